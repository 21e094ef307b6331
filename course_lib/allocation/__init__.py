"""Lesson 3: share a budget among items whose gains shrink.

Item j at the whole-number level x_j adds f_j(x_j) to what we want to be rid of, and g_j(x_j) to the cost.
Each f_j and g_j is integer-convex, and each g_j rises. A unit's *quotient* is its gain for its cost, −Δf/Δg.

A good order to read the code in: `curve` (marginal allocation), `multiplier` (the same point without
stepping), `problem` (the bound it gives), then `core`, `pareto` and `search` (from the bound to the optimum).
"""

from course_lib.allocation.curve import efficient_curve
from course_lib.allocation.exact import best_within, cheapest_for
from course_lib.allocation.results import Allocation, Curve
from course_lib.allocation.spares import backorders

__all__ = ["Allocation", "Curve", "backorders", "best_within", "cheapest_for", "efficient_curve"]
