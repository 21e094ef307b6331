"""The exercises of lesson 3, marginal allocation."""

from course_lib.exercises.allocation import bound, dual, greedy, merge, optimality, stories, survey, tail
from course_lib.exercises.checker import Checker
from course_lib.retired import allocation_exercises

__all__ = ["check", "progress"]

_EXERCISES = [
    optimality.CONVEX,
    optimality.EFFICIENT,
    bound.GUARANTEE,
    stories.SEARCH,
    optimality.BOTTOM,
    greedy.PURCHASES,
    survey.SURVEY,
    tail.TAIL,
    merge.MERGE,
    dual.DUAL,
    stories.SATELLITE,
]
_CHECKER = Checker(3, _EXERCISES, retired=allocation_exercises.EXERCISES)
check, progress = _CHECKER.check, _CHECKER.progress
