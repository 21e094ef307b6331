"""Lesson 1's figures. Each draws what the notebook computed; k counts from 1, as in the mathematics."""

from course_lib.plots.partition.breaks import gap_landscape, sliding_break, tie_break, two_sides
from course_lib.plots.partition.formulations import absolute_value, averaged_splits, search_tree, staircase
from course_lib.plots.partition.many_parts import cap_search, parts
from course_lib.plots.partition.measurements import race, symmetry

__all__ = [
    "absolute_value",
    "averaged_splits",
    "cap_search",
    "gap_landscape",
    "parts",
    "race",
    "search_tree",
    "sliding_break",
    "staircase",
    "symmetry",
    "tie_break",
    "two_sides",
]
