"""Lesson 3: share a budget among items whose gains shrink.

Each item has a whole-number level. One function of it, f, is what we want to be rid of, and another, g, is its cost.
Both are integer-convex, and g rises. A unit's *quotient* is its gain for its cost, −Δf/Δg.
"""

# Read api.py first, then the lesson's steps: greedy.py, price.py, bound.py, merge.py and branch.py. You can skip
# arguments.py, tables.py, functions.py and ties.py, which check the input and allow for rounding and ties.

from course_lib.allocation.api import best_within, cheapest_for, efficient_curve
from course_lib.allocation.results import Allocation, Curve
from course_lib.allocation.spares import backorders

__all__ = ["Allocation", "Curve", "backorders", "best_within", "cheapest_for", "efficient_curve"]
