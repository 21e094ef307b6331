"""Figures and steppers for lesson 3, marginal allocation.

A set of allocations is passed as a DataFrame with the columns `g` and `f`, indexed by the tuples x.
"""

# ruff: noqa: F401 (these imports are the list of figures)
from course_lib.plots.allocation.applications import fleet, last_seats, stock_plan
from course_lib.plots.allocation.bound import between, dual, loss, price_bound, rolling_line
from course_lib.plots.allocation.convexity import coupling, valleys
from course_lib.plots.allocation.gains import backorders, benefit, cancelling, fill_rate, offers
from course_lib.plots.allocation.geometry import cloud, equal_costs, hull, pareto, quadrants
from course_lib.plots.allocation.merge import excess, merging
