"""The exercise on checking an answer against the question."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray

_ROUNDING = 1e-6


def _cases(rng: np.random.Generator) -> Iterator[Case]:
    """Three or more rows in any order. A wish is either met up to rounding, or missed by 0.004 or more."""
    sound = np.array([[1, 8], [2, 7], [3, 6]])
    for x, low, high, target in (
        (sound, [1, 6], [3, 8], 9),  # values may lie on the ends of their ranges
        (sound, [0, 0], [9, 9], 10),  # and need not reach them
        (sound, [0, 0], [9, 9], 8),
        (sound, [1, 7], [3, 8], 9),
        (sound, [1, 6], [2, 8], 9),
        (sound, [1.5, 6], [3, 8.5], 9),
        (sound, [1.004, 6], [3, 8], 9.004),
        (sound, [1, 6], [3, 7.996], 9),
        ([[2, 7], [1, 8], [3, 6]], [1, 6], [3, 8], 9),  # even only once it is sorted
        ([[1, 6], [2, 7], [3, 8]], [1, 6], [3, 8], 9),  # the mean row is on target
        ([[1, 8], [2, 7], [4, 5]], [1, 5], [4, 8], 9),
        ([[1, 8], [2.004, 6.996], [3, 6]], [1, 6], [3, 8], 9),
        ([[1, 1, 7], [2, 4, 3], [3, 2, 4]], [1, 1, 3], [3, 4, 7], 9),  # only the first column is even
        ([[1, 5, 3], [2, 5, 2], [3, 5, 1]], [1, 5, 1], [3, 5, 3], 9),  # steps of 0 are equal
        ([[1, 9], [2, 8], [3, 7], [5, 5]], [1, 5], [5, 9], 10),  # only the last step differs
        ([[1, 9], [2, 8], [4, 6], [5, 5]], [1, 5], [5, 9], 10),  # and here the middle one
        ([[-2, 1], [-1, 0], [0, -1]], [-2, -1], [0, 1], -1),
        ([[1, 2], [2, 3], [3, 1]], [1, 1], [3, 3], 3),  # only the first row is on target
        ([[-3, 1], [-2, 3], [-1, 4]], [-3, 1], [-1.5, 4], 1),  # the only odd step is a smaller one
        (sound * 50, [50, 300], [150, 400], 450),
        ([[200, 700], [400, 500], [700, 200]], [250, 200], [700, 700], 900),
        (sound * 0.1, [0.1, 0.6], [0.3, 0.8], 0.9),  # 3 * 0.1 exceeds 0.3 by rounding alone
        (sound * 0.3, [0.3, 1.8], [0.9, 2.4], 2.7),  # and 6 * 0.3 falls short of 1.8
    ):
        yield {"x": np.array(x), "low": np.array(low), "high": np.array(high), "target": target}
    recipes = rng.permutation(np.linspace([76.5, 15, 8, 0.5], [91.95, 6, 2, 0.05], 7))
    wishes = {"low": recipes.min(axis=0), "high": recipes.max(axis=0), "target": 100}
    yield {"x": recipes, **wishes}
    for entry, error in product(np.ndindex(recipes.shape), (0.02, -0.02)):  # so that every entry must be looked at
        spoilt = recipes.copy()
        spoilt[entry] += error
        yield {"x": spoilt, **wishes}


def _judge(answer: Answer, x: FloatArray, low: FloatArray, high: FloatArray, target: float) -> None:
    sums, steps = x.sum(axis=1), np.diff(np.sort(x, axis=0), axis=0).T
    faults = {
        "sums": [f"a row adds up to {show(total)}" for total in sums if abs(total - target) > _ROUNDING],
        "ranges": [
            f"x[{i}, {j}] = {show(x[i, j])} leaves its range, {show(low[j])} to {show(high[j])}"
            for i, j in np.argwhere((x < low - _ROUNDING) | (x > high + _ROUNDING))
        ],
        "even": [f"a sorted column has the steps {show(column)}" for column in steps if np.ptp(column) > _ROUNDING],
    }
    verdicts = answers.parts(answer(x, low, high, target), *faults)
    for verdict, (wish, found) in zip(map(answers.yes_or_no, verdicts), faults.items(), strict=True):
        if verdict and found:
            raise Wrong(f"You say True for {wish}, but {found[0]}.")
        if not verdict and not found:
            raise Wrong(f"You say False for {wish}, but that wish is met, give or take 1e-6.")


AUDIT = Exercise("audit", "Audit an answer", "warm-up", _cases, _judge)
