"""Exercises on sharing out a residual.

Both costs are convex, so an answer is optimal exactly when no transfer between two entries makes it cheaper.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray

_TOLERANCE = 1e-6  # of each deviation, or else of their cost, which is all that a solver can promise
_RETURN_D = " It looks as if you returned y + d. Return d alone."


def _refuse_if_improvable(
    d: FloatArray, scale: FloatArray, signs: FloatArray, least: FloatArray, most: FloatArray, blur: float
) -> None:
    """Try the best transfer between each two entries that keeps signs @ d, and keeps d from `least` to `most`.

    Each entry may be out by `blur`.
    """
    cost = np.sum((d / scale) ** 2)
    for pair in itertools.combinations(range(len(d)), 2):
        moved = list(pair)
        direction = np.zeros(len(d))
        direction[moved] = signs[moved] * [1, -1]
        ends = np.sort([(end - d)[moved] * direction[moved] for end in (least, most)], axis=0)
        step = -np.sum(d * direction / scale**2) / np.sum((direction / scale) ** 2)
        better = d + np.clip(step, ends[0].max(), ends[1].min()) * direction
        lower = np.sum((better / scale) ** 2)
        if lower < cost - 2 * _TOLERANCE * (1 + cost) and np.abs(better - d).max() > 2 * blur:
            raise Wrong(
                f"Your d is allowed, but it is not the cheapest: d = {show(better)} costs only {show(lower)}.",
                got=f"d = {show(d)}, which costs {show(cost)}",
            )


def _meter_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Readings of either sign, with too much flowing in or out or neither. The arrays may hold integers."""
    for y, s, sigma in (
        ([9, 4], [1, -1], [2, 1]),
        ([1, 2], [1, -1], [1, 1]),
        ([3, 3], [-1, 1], [1, 2]),
        ([1, 2], [1, 1], [1, 2]),
        ([5, 2, 3], [1, -1, -1], [1, 1, 2]),
        ([0, -2, 7], [-1, -1, 1], [3, 1, 2]),
        ([1, 9, 1], [1, -1, -1], [1, 1, 5]),  # a correction takes a flow below 0
        ([0.0031, 0.0012, 0.0015], [1, -1, -1], [0.024, 0.006, 0.033]),
        ([0.3, 0.2], [1, -1], [0.001, 0.002]),
        ([4, 1], [1, -1], [0.5, 1.5]),
        ([4.5, 1.25], [1, -1], [1, 3]),
        ([5000.02, 2000, 3000], [1, -1, -1], [0.01, 0.02, 0.04]),  # nearly in balance
        ([700, 1500], [1, -1], [30, 20]),
        ([52_000, 31_000, 17_000], [1, -1, -1], [900, 40, 2500]),
    ):
        yield {"y": np.array(y), "s": np.array(s), "sigma": np.array(sigma)}
    for m in (3, 4, 4, 5, 6, 12, 30):
        signs = rng.permutation([1.0, -1.0, *rng.choice([1.0, -1.0], m - 2)])
        yield {"y": rng.integers(10, 300, m) / 10, "s": signs, "sigma": rng.integers(1, 30, m) / 10}


def _judge_meters(answer: Answer, y: FloatArray, s: FloatArray, sigma: FloatArray) -> None:
    d = answers.numbers(answer(y, s, sigma), "d", y.shape)
    slack = len(y) * _TOLERANCE * max(0.1, abs(float(s @ y)))
    if abs(s @ (y + d)) > slack:
        advice = _RETURN_D if abs(s @ d) <= slack and np.abs(d - y).sum() < np.abs(d).sum() else ""
        advice = advice or answers.on_truncation(answer, y, s, sigma)
        raise Wrong(f"The junction does not balance: inflow minus outflow is {show(s @ (y + d))}.{advice}", got=d)
    unlimited = np.full(len(y), np.inf)
    _refuse_if_improvable(d, sigma, s, -unlimited, unlimited, blur=_TOLERANCE**0.5)  # a solver's tolerance is on d²


def _limit_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Entries from 0.0001 to 30,000, of which one may have no room to move. The arrays may hold integers.

    The target may be the row's own sum, or either end of what is possible.
    """
    for y, low, high, targets in (
        ([3, 2], [1, 1], [9, 4], (2, 4, 5, 6, 12.5, 13)),
        ([9, 1], [1, 1], [9, 4], (7, 11)),  # each starts on a limit
        ([3, 2, 5], [1, 2, 4], [6, 2, 9], (8, 12)),
        ([8, 5, 1], [1, 1, 1], [9, 6, 3], (17.9, 14.001)),  # what one full entry cannot take fills a second
        ([2, 2, 3], [1, 1, 1], [9, 6, 3], (3.2,)),
        ([98, 15, 8, 0.5], [80, 5, 0.5, 0.05], [120, 15, 8, 0.5], (86, 100, 130)),
        ([300, 150, 20], [100, 120, 10], [400, 180, 50], (333, 620)),
        ([110, 20], [70, 10], [340, 60], (350,)),
        ([2, 3], [1.5, 0.5], [2.5, 6.5], (8,)),
        ([2.5, 3.5], [1, 1], [3, 9], (9,)),
        ([21_000, 7000, 18_000], [14_000, 2000, 9000], [23_000, 8000, 27_000], (41_234.5, 50_000, 55_555)),
        ([0.002, 0.003], [0.001, 0.001], [0.004, 0.009], (0.0055,)),
        # A small column must finish the job, so λ is far from 0 and a guessed interval for it falls short.
        ([8, 5, 0.0001], [1, 1, 0.0001], [9, 6, 0.0007], (15.0004,)),
        ([2, 2, 0.0007], [1, 1, 0.0001], [9, 6, 0.0007], (2.0004,)),
        # The small entry makes the interval for λ wide, and the large one magnifies any error in λ.
        ([20_000, 0.0004], [10_000, 0.0001], [30_000, 0.0007], (23_456.7,)),
    ):
        for target in targets:
            yield {"y": np.array(y), "low": np.array(low), "high": np.array(high), "target": target}
    sizes = 2.0 ** np.arange(8)  # the entries reach their limits one after another
    for target in (1.5 * 255 - 0.125, 0.5 * 255 + 0.125):
        yield {"y": sizes, "low": 0.5 * sizes, "high": 1.5 * sizes, "target": target}
    for scale in (10, 100, 10_000) * 4:  # the very ends, where decimals round one way or the other
        ends = np.sort(rng.integers(1, 30, (3, 2)), axis=0) / scale
        for end in (ends[0], ends[2]):
            yield {"y": ends[1], "low": ends[0], "high": ends[2], "target": float(end.sum())}
    for m in (3, 4, 4, 5, 5, 6, 7):
        ends = np.sort(rng.integers(1, 80, (3, m)), axis=0) / 4
        target = int(rng.integers(4 * ends[0].sum(), 4 * ends[2].sum() + 1)) / 4
        yield {"y": ends[1], "low": ends[0], "high": ends[2], "target": target}


def _judge_limits(answer: Answer, y: FloatArray, low: FloatArray, high: FloatArray, target: float) -> None:
    d = answers.numbers(answer(y, low, high, target), "d", y.shape)
    x = y + d
    if (miss := abs(x.sum() - target)) > len(y) * _TOLERANCE:
        advice = _RETURN_D if answers.close(d.sum(), target) else " The task allows 1e-6." if miss < 0.1 else ""
        advice = answers.on_truncation(answer, y, low, high, target) or advice
        fault = f"The row y + d adds up to {x.sum():.9g}, and misses the target by {miss:.2g}.{advice}"
        raise Wrong(fault, got=f"d = {show(d)}")
    for j in np.flatnonzero(~np.isclose(x, np.clip(x, low, high), rtol=1e-8, atol=_TOLERANCE)):  # a solver's 8 digits
        fault = f"y[{j}] + d[{j}] = {x[j]:.9g} leaves its range, {show(low[j])} to {show(high[j])}."
        raise Wrong(fault, got=f"d = {show(d)}")
    _refuse_if_improvable(np.clip(x, low, high) - y, (low + high) / 2, np.ones(len(y)), low - y, high - y, _TOLERANCE)


METERS = Exercise("meters", "Meters that disagree", "standard", _meter_cases, _judge_meters)
WITHIN_LIMITS = Exercise("within_limits", "Share within limits", "standard", _limit_cases, _judge_limits)
