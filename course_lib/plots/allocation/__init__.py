"""Figures and steppers for lesson 3, marginal allocation.

A set of allocations is passed as a DataFrame with the columns `g` and `f`, indexed by the tuples x.
"""

from course_lib.plots.allocation.applications import fleet, last_seats, stock_plan
from course_lib.plots.allocation.budgets import between, equal_costs, excess
from course_lib.plots.allocation.convexity import backorders, coupling, valleys
from course_lib.plots.allocation.geometry import cloud, hull, quadrants
from course_lib.plots.allocation.steppers import cancelling, rolling_line

__all__ = [
    "backorders",
    "between",
    "cancelling",
    "cloud",
    "coupling",
    "equal_costs",
    "excess",
    "fleet",
    "hull",
    "last_seats",
    "quadrants",
    "rolling_line",
    "stock_plan",
    "valleys",
]
