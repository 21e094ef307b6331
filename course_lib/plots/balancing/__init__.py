"""Figures and steppers for lesson 2, permuted matrix balancing.

Matrices are NumPy arrays. Figures number their rows and columns from 1, as the mathematics does.
"""

# ruff: noqa: F401 (these imports are the list of figures)
from course_lib.plots.balancing.columns import orders, ranges, widths
from course_lib.plots.balancing.own_data import balanced
from course_lib.plots.balancing.patterns import blending, bounds, growth, pattern_table
from course_lib.plots.balancing.permutations import birkhoff, permuting
from course_lib.plots.balancing.rows import opposite, rearranging, row_sums, stuck, three_steps
from course_lib.plots.balancing.searches import race, restarts, units
from course_lib.plots.balancing.shares import objectives, sharing, splitting
