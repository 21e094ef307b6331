"""The exercise on comparing two relaxations, refereed by another LP solver."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.optimize import linprog

from course_lib.exercises import answers
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray


def _cases(_: np.random.Generator) -> Iterator[Case]:
    """Positive values, whole or not, and groups of two or more that may overlap. A talk may be in no group."""
    for values, groups in (
        ([2, 2, 2], [[0, 1, 2]]),
        ([3, 3, 3], [[0, 1], [1, 2], [0, 2]]),  # both relaxations are fractional
        ([4, 1, 4], [[0, 1], [1, 2]]),  # a negative share of the middle talk would pay
        ([1, 5, 3], [[0, 1], [1, 2]]),
        ([5, 2, 3, 4], [[1, 2, 3]]),  # only its own limit of 1 holds the first talk
        ([1, 9, 1, 1], [[0, 1, 2], [3, 1]]),  # a group may go without
        ([1.125, 1.5, 1.25, 1.625], [[3, 0, 2, 1]]),
        ([300, 200, 250, 150, 280], [[0, 1, 2], [1, 2, 3], [3, 4]]),  # a pair lies in two groups
        ([6, 5, 7, 6, 4, 8, 3], [[0, 1, 2], [2, 3, 4], [4, 5, 0], [1, 6]]),
    ):
        yield {"values": np.array(values), "groups": groups}


def _bound(values: FloatArray, groups: Sequence[Sequence[int]]) -> tuple[float, FloatArray]:
    """The LP's optimum with one constraint for each of these groups, and a point that attains it."""
    rows = [np.isin(range(len(values)), group) for group in groups]
    lp = linprog(-values, A_ub=rows, b_ub=np.ones(len(rows)), bounds=(0, 1))
    return -lp.fun, lp.x


def _judge(answer: Answer, values: FloatArray, groups: list[list[int]]) -> None:
    pairs = [pair for group in groups for pair in itertools.combinations(group, 2)]
    right = {"by_pairs": _bound(values, pairs), "by_groups": _bound(values, groups)}
    parts = answers.parts(answer(values, groups), *right)
    given = [float(answers.numbers(part, name)) for part, name in zip(parts, right, strict=True)]
    for yours, (name, (bound, x)) in zip(given, right.items(), strict=True):
        if answers.close(yours, bound, 1e-4):
            continue
        if answers.close(given[::-1], [bound for bound, _ in right.values()], 1e-4):
            raise Wrong("Your two bounds are swapped. Return by_pairs first.", got=given)
        if yours < bound:
            raise Wrong(f"{name} is too low: that relaxation allows x = {show(x)}.", got=yours, expected=bound)
        raise Wrong(
            f"{name} is too high: no x that this relaxation allows is worth so much.", got=yours, expected=bound
        )


PAIRS_OR_GROUPS = Exercise("pairs_or_groups", "Pairs or groups?", "standard", _cases, _judge)
