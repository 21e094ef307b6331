"""Lesson 1's figures. Each draws what the notebook computed; k counts from 1, as in the mathematics."""

# ruff: noqa: F401 (these imports are the list of figures)
from course_lib.plots.partition.branching import cheapest_first, growing_tree
from course_lib.plots.partition.breaks import boxes, break_and_gaps, gap_landscape, sliding_break, two_sides
from course_lib.plots.partition.formulations import absolute_value, averaged_splits, four_models, staircase, triangle
from course_lib.plots.partition.many_parts import parts
from course_lib.plots.partition.measurements import race, symmetry
from course_lib.plots.partition.switches import ovens, schedules, switch
from course_lib.retired.partition_plots import cap_search, search_tree, tie_break
