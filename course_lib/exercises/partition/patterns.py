"""Exercises on which 0-1 patterns stand for a split."""

from collections.abc import Iterator

import cvxpy as cp
import numpy as np

from course_lib.exercises import answers, models
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong


def splits(n: int) -> list[models.Pattern]:
    """The pattern δ of each break k = 1, …, n + 1."""
    return [(0,) * left + (1,) * (n - left) for left in range(n + 1)]


def _pattern_cases(_: np.random.Generator) -> Iterator[Case]:
    return ({"n": n, "k": k} for n in range(2, 7) for k in range(1, n + 2))


def _judge_pattern(answer: Answer, n: int, k: int) -> None:
    got, expected = tuple(answers.whole_numbers(answer(n, k), "The pattern", (n,)).tolist()), splits(n)[k - 1]
    if got == expected:
        return
    if got == tuple(1 - digit for digit in expected):
        fault = "Your zeros and ones are swapped: 0 means left, and 1 means right."
    elif got in splits(n):
        fault = f"That is the pattern of k = {splits(n).index(got) + 1}. Item k, counted from 1, is the first with a 1."
    else:
        fault = "That is no split: a split is some zeros and then some ones."
    raise Wrong(fault, got=got, expected=expected)


def _tills_cases(_: np.random.Generator) -> Iterator[Case]:
    return ({"n": n, "most": most} for n, most in ((2, 1), (2, 2), (3, 0), (3, 2), (3, 3), (4, 2), (5, 3)))


def _judge_tills(answer: Answer, n: int, most: int) -> None:
    x = cp.Variable(n, boolean=True)
    valid = {pattern[::-1] for pattern in splits(n) if sum(pattern) <= most}
    rules = models.constraints(answer(x, most))
    models.judge_constraints(rules, x, valid, symbol="x", noun="way to open the tills")


def _long_cases(_: np.random.Generator) -> Iterator[Case]:
    return ({"n": n, "r": r} for n, r in ((2, 1), (3, 1), (4, 1), (4, 2), (5, 2), (6, 3)))


def _judge_long(answer: Answer, n: int, r: int) -> None:
    delta = cp.Variable(n, boolean=True)
    valid = {pattern for pattern in splits(n) if r <= sum(pattern) <= n - r}
    rules = models.constraints(answer(delta, r))
    models.judge_constraints(rules, delta, valid, symbol="δ", noun=f"split with {r} or more on each side")


PATTERN = Exercise("pattern", "From a break to its pattern", "warm-up", _pattern_cases, _judge_pattern)
OPEN_TILLS = Exercise("open_tills", "Open the tills in order", "warm-up", _tills_cases, _judge_tills)
LONG_SIDES = Exercise("long_sides", "Long enough on both sides", "standard", _long_cases, _judge_long)
