"""Exercises that ask for a whole model. Each referee prices every valid pattern."""

import contextlib
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import combinations, groupby
from typing import Any

import numpy as np

from course_lib.exercises import answers, models
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.partition.drawing import side_by_side
from course_lib.exercises.partition.patterns import disorder, splits
from course_lib.inputs import FloatArray


def judge_model(
    answer: Answer, values: FloatArray, *others: float, costs: Mapping[models.Pattern, float], **words: Any
) -> str:
    """The answer must be a problem and its decision, which has one entry for each of `values`."""
    symbol = words["symbol"]
    with answers.excusing_extremes(len(values)):
        model, decision = models.problem_and_decision(
            answer(values, *others), symbol.replace("δ", "delta"), values.shape
        )
        return models.judge_optimum(model, decision, costs, draw=partial(side_by_side, values, symbol), **words)


def _change_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Readings and two levels of any sign and everyday size, whole or not. The slip may be up, down or absent."""
    for y, before, after in (
        ([2], 0, 3),
        ([0, 2], 0, 2),
        ([1, 1], 1, 3),  # no change at all
        ([3, 3], 1, 3),
        ([2, 0], 0, 3),
        ([2, 0, 2], 0, 2),
        ([5, 4, 1], 5, 1),
        ([10, 4, 4], 0, 10),  # most readings are nearer the other level
        ([9, 0, 0, 2], 0, 2),  # one wild reading, which squared errors would follow
        ([0, 5, 5, -9, 4], 0, 4),
        ([10, 3, 3, 3], 0, 10),
        ([-3, -2, 1, 3], -3, 2),
        ([-1, -4, -3], -1, -4),
        ([1, 1, 2, 2], 0.6, 1.6),  # whole readings, between levels that are not
        ([0.4, 0.6, 0.3, 0.9], 0.2, 0.7),
        ([0.501, 0.504], 0.501, 0.504),
        ([0.504, 0.501], 0.504, 0.501),
        ([0.4, 0.9, 0.3, 0.8], 0, 1),
        ([9000, 4000, 4000], 1000, 9000),
        ([7, 7, 0], -20, 30),  # both levels are far from the readings
        ([0, 0, 7], 30, -20),
        ([1, 3], 2, 2),
        ([520, 380, 310], 500, 300),
        ([5] * 28 + [2] * 2, 5, 2),
        ([2] * 2 + [5] * 28, 2, 5),
    ):
        yield {"y": np.array(y), "before": before, "after": after}
    for n in (5, 6, 7, 8, 9, 10):
        before, after = (rng.choice(12, 2, replace=False) / 2).tolist()
        y = np.where(np.arange(n) < rng.integers(1, n), before, after) + rng.integers(-16, 17, n) / 4
        yield {"y": y, "before": before, "after": after}


def _judge_change(answer: Answer, y: FloatArray, before: float, after: float) -> str:
    costs = {delta: np.abs(y - np.where(delta, after, before)).sum() for delta in splits(len(y))}
    noun, measure = "single change", "total absolute error"
    return judge_model(answer, y, before, after, costs=costs, symbol="δ", noun=noun, measure=measure, flaw=disorder)


def _shift_cases(rng: np.random.Generator) -> Iterator[Case]:
    """One or more costs of any sign and everyday size, whole or not, and any `shortest` up to the whole day."""
    for c, shortest in (
        ([2], 1),
        ([1, 2], 1),  # every hour loses money
        ([-1, -1], 1),
        ([0, 0], 1),
        ([1, -2], 1),
        ([1, 2], 2),
        ([1, -1, 1], 1),
        ([-2, 3, -1], 1),  # two blocks would pay, and so would a shift round midnight
        ([1, -3, 2], 2),
        ([2, 1, -3], 2),  # a shift cut short by closing time would pay
        ([-3, 1, 2, 1], 3),
        ([-2, 1, -2, 1], 1),  # it pays to work through a bad hour
        ([2, -3, 5, -2], 1),
        ([-1, -1, 9, -2, -1], 2),
        ([3, -2, 5, -1, 3], 1),
        ([0.4, -0.3, 0.2, -0.4, 0.1], 1),
        ([0.004, -0.004, -0.004, 0.004], 1),
        ([3000, 2000, 4000], 2),
        ([1, *[-1] * 28, 1], 2),
        ([-2, *[1] * 26, -1], 1),
    ):
        yield {"c": np.array(c), "shortest": shortest}
    for n in (6, 7, 8, 9):
        yield {"c": rng.integers(-20, 21, n) / 2, "shortest": int(rng.integers(2, n))}


def _judge_shift(answer: Answer, c: FloatArray, shortest: int) -> str:
    def flaw(x: models.Pattern) -> str:
        if not set(x) <= {0, 1}:
            return "every entry must be 0 or 1"
        blocks = sum(working for working, _ in groupby(x))
        return f"it has {blocks} separate blocks" if blocks > 1 else f"its length is {sum(x)}"

    costs = {
        tuple(int(start <= i < stop) for i in range(len(c))): c[start:stop].sum()
        for start, stop in combinations(range(len(c) + 1), 2)
        if stop - start >= shortest
    }
    noun = f"unbroken shift of length {shortest} or more"
    return judge_model(answer, c, shortest, costs=costs, symbol="x", noun=noun, measure="net cost", flaw=flaw)


def _levels_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Three or more readings of any sign and everyday size, whole or not, and all equal or not."""
    for y in (
        [0, 0, 1],  # whole readings, whose costs are not
        [0, 1, 1],
        [2, 2, 2],
        [1, 1, 4, 4],
        [4, 1, 1, 1],
        [-3, 3, 2, -2, -3],
        [0.2, 0.3, 0.9, 0.7],
        [0, 0, 0, 0.007],
        [0.01, 0.02, 0.06, 0.05, 0.07],
        [1] * 28 + [4, 3],
        [4, 3] + [1] * 28,
        [9000, 1000, 8000, 2000, 1000],
    ):
        yield {"y": np.array(y)}
    for n in (5, 6, 7, 8, 9, 14):
        yield {"y": rng.integers(0, 10, n)}
        yield {"y": rng.integers(-20, 21, n) / 4}


def _judge_levels(answer: Answer, y: FloatArray) -> str:
    def flaw(u: models.Pattern) -> str:
        return "exactly one entry must be 1, and the rest 0"

    model, u = models.problem_and_decision(answer(y), "u", (len(y) - 1,))
    costs = dict(zip(_one_hots(u.size), _squared_errors(y), strict=True))
    try:
        measure = "total squared error"
        return models.judge_optimum(model, u, costs, symbol="u", noun="one-hot vector", measure=measure, flaw=flaw)
    except Wrong as wrong:
        with contextlib.suppress(Wrong):
            wrong.args = (_slipped_slices(answer) or str(wrong),)
        raise


def _one_hots(n: int) -> list[models.Pattern]:
    return [tuple(row) for row in np.eye(n, dtype=int).tolist()]


def _squared_errors(y: FloatArray, left: int = 1, right: int = 1) -> list[float]:
    """For each j, the cost of the sides y[:j + left] and y[j + right:]."""
    pairs = ((y[: j + left], y[j + right :]) for j in range(len(y) - 1))
    return [sum(len(side) * side.var() for side in sides if len(side)) for sides in pairs]


def _slipped_slices(answer: Answer) -> str | None:
    """Words for slices that are out by one, if the model's scores show that."""
    y = np.array([0.5, 3, 1, 8, 4])  # here no two such slips give the same scores
    model, u = models.problem_and_decision(answer(y), "u", (4,))
    scores = np.array([models.value_at(model, u, pattern) for pattern in _one_hots(4)], dtype=float)
    for slip in ((0, 0), (0, 1), (1, 0), (1, 2), (2, 2)):
        if answers.close(scores, _squared_errors(y, *slip)):
            stop, start = (f"j + {shift}" if shift else "j" for shift in slip)
            return f"Your model prices u[j] as if the sides were y[:{stop}] and y[{start}:]. Cut both at j + 1."
    return None


CHANGE_POINT = Exercise("change_point", "When did the machine drift?", "standard", _change_cases, _judge_change)
ONE_SHIFT = Exercise("one_shift", "A shift with one start and one end", "standard", _shift_cases, _judge_shift)
UNKNOWN_LEVELS = Exercise("unknown_levels", "A change between unknown levels", "standard", _levels_cases, _judge_levels)
