"""Lesson 1's exercises, in the lesson's order."""

from course_lib.exercises.checker import Checker
from course_lib.exercises.partition import farm, many_parts, models, patterns, relaxations, switches, symmetry, walk
from course_lib.retired import partition_exercises

__all__ = ["check", "progress"]

_EXERCISES = [
    patterns.OPEN_TILLS,
    models.CHANGE_POINT,
    switches.LOAD_CART,
    switches.NODE_BOUND,
    farm.PLAN_FARM,
    models.ONE_SHIFT,
    walk.FOOL_THE_WALK,
    models.UNKNOWN_LEVELS,
    relaxations.DRYING_TIME,
    symmetry.ONE_OF_EACH,
    many_parts.ANY_SIGNS,
]
_CHECKER = Checker(1, _EXERCISES, retired=partition_exercises.EXERCISES)
check, progress = _CHECKER.check, _CHECKER.progress
