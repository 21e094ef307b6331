"""Lesson 1: cut a sequence into consecutive parts so that the largest part sum is least.

Start reading at `api.py`. `models.py` has the two integer models, and `direct.py` leads to the algorithms
that need no solver.
"""

from course_lib.partition.api import split
from course_lib.partition.result import Split

__all__ = ["Split", "split"]
