"""Lesson 2: permute each column of a matrix, then adjust it as little as possible to give equal row sums.

Read `problem` first: it prices one row, and every method builds on that. `permutation` and `patterns` are
the two exact models, `rearrange` and `reassign` are the heuristic, and `bounds` says what cannot be beaten.
"""

from course_lib.balancing.methods import balance
from course_lib.balancing.result import Balance
from course_lib.balancing.tables import spread

__all__ = ["Balance", "balance", "spread"]
