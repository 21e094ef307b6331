"""Exercises that only older copies of lesson 1 hold.

The lesson's own package imports this file, so each judge imports from that package only when it runs.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import cvxpy as cp
import numpy as np

from course_lib.exercises import answers, models
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray


def _pattern_cases(_: np.random.Generator) -> Iterator[Case]:
    """Any n from 1, and any break from 1 to n + 1."""
    return ({"n": n, "k": k} for n in (*range(1, 8), 12, 110) for k in range(1, n + 2) if k < 14 or k > 108)


def _judge_pattern(answer: Answer, n: int, k: int) -> None:
    from course_lib.exercises.partition.patterns import disorder

    got = tuple(answers.whole_numbers(answer(n, k), "The pattern", (n,)).tolist())
    expected = (0,) * (k - 1) + (1,) * (n + 1 - k)
    if got == expected:
        return
    if flaw := disorder(got):
        fault = f"That is no split: {flaw}."
    else:
        fault = f"Item {np.not_equal(got, expected).argmax() + 1} is on the wrong side."
    rule = "0 means left and 1 means right, and item k, counted from 1, is the first on the right."
    raise Wrong(f"{fault} Here {rule}", got=got, expected=expected)


def _ratio_cases(rng: np.random.Generator) -> Iterator[Case]:
    """One or more jobs from 0 to 10,000, whole or not, and any positive r. Either side may be empty."""
    for v, r in (
        ([3], 2),
        ([2, 1], 2),
        ([1, 9], 3),
        ([9, 1], 0.25),  # nothing on the left
        ([4, 1], 13),  # nothing on the right
        ([1, 1, 38], 0.04),
        ([1, 2, 1], 1),
        ([1, 8, 1], 4),
        ([2, 0, 1, 3], 0.5),
        ([3, 1, 3, 2], 2),
        ([1, 1, 1, 1, 1], 1.5),
        ([0.3, 0.1, 0.2, 0.4], 1.4),  # every mismatch is below 1
        ([0.004, 0.004], 1),
        ([0, 0], 2),
        ([1] * 30, 14.5),
        ([1] * 30, 0.07),
        ([4000, 9000, 2000], 1.2),
        ([7, 4, 4], 1.7),  # the best split does not have the nearest ratio
    ):
        yield {"v": np.array(v), "r": r}
    for n in (4, 5, 6, 7, 8):
        yield {"v": rng.integers(1, 40, n) / 4, "r": int(rng.integers(2, 30)) / 10}


def _judge_ratio(answer: Answer, v: FloatArray, r: float) -> None:
    from course_lib.exercises.partition.models import judge_model
    from course_lib.exercises.partition.patterns import disorder, splits

    costs = {delta: abs(v[:left].sum() - r * v[left:].sum()) for left, delta in enumerate(splits(len(v)))}
    judge_model(answer, v, r, costs=costs, symbol="δ", noun="split", measure="mismatch", flaw=disorder)


def _long_cases(_: np.random.Generator) -> Iterator[Case]:
    """Any r from 1, with exactly 2r items or more, odd or even."""
    sizes = [(n, r) for n in range(2, 8) for r in range(1, n // 2 + 1)]
    for n, r in (*sizes, (9, 4), (15, 6), (30, 1), (110, 1)):
        yield {"delta": cp.Variable(n, boolean=True), "r": r}


def _judge_long(answer: Answer, delta: cp.Variable, r: int) -> None:
    from course_lib.exercises.partition.patterns import disorder, splits

    def flaw(pattern: models.Pattern) -> str:
        return disorder(pattern) or f"it has {pattern.count(0)} on the left and {pattern.count(1)} on the right"

    valid = {pattern for pattern in splits(delta.size) if r <= sum(pattern) <= delta.size - r}
    with answers.excusing_extremes(delta.size):
        rules = models.constraints(answer(delta, r))
        models.judge_constraints(
            rules, delta, valid, symbol="δ", noun=f"split with {r} or more on each side", flaw=flaw
        )


def _weight_cases(_: np.random.Generator) -> Iterator[Case]:
    """Any n from 10, odd or even. The values may have any sign and size."""
    return ({"n": n} for n in (*range(10, 32), 41, 64, 100, 101, 250))


def _judge_weight(answer: Answer, n: int) -> None:
    from course_lib.exercises.partition.walk import values_and_gaps

    v, gaps = values_and_gaps(answer, n)
    scores = [gap + Fraction(3, n) * abs(2 * left - n) for left, gap in enumerate(gaps)]
    least_score, least_gap = min(scores), min(gaps)
    for left, (gap, score) in enumerate(zip(gaps, scores, strict=True)):
        if score == least_score and gap == least_gap:
            raise Wrong(
                f"The weight is not fooled: z + εd is least at k = {left + 1}, whose gap {gap} is also the least. "
                f"The gaps are {show(gaps)}.",
                got=v,
            )


def _count_nodes(c: Sequence[int], b: Sequence[int], demand: int, most: int) -> int:
    """How many nodes the search solves, up to `most`. A node's LP buys the cheapest power first."""
    by_price = sorted(range(len(c)), key=lambda j: Fraction(c[j], b[j]))
    waiting: list[dict[int, int]] = [{}]
    incumbent, nodes = math.inf, 0
    while waiting and nodes < most:
        fixed, nodes = waiting.pop(), nodes + 1
        cost = sum(c[j] * side for j, side in fixed.items())
        short = demand - sum(b[j] * side for j, side in fixed.items())
        for j in (j for j in by_price if j not in fixed):
            if 0 < short < b[j]:
                if cost + Fraction(c[j] * short, b[j]) < incumbent:
                    waiting += [fixed | {j: 1}, fixed | {j: 0}]
                break
            if short > 0:
                cost, short = cost + c[j], short - b[j]
        if short <= 0:
            incumbent = min(incumbent, cost)
    return nodes


def _station_cases(_: np.random.Generator) -> Iterator[Case]:
    """Every n that the task permits."""
    return ({"n": n} for n in range(10, 21))


def _judge_station(answer: Answer, n: int) -> None:
    costs, sizes, total = answers.parts(answer(n), "c", "b", "D")
    c, b = answers.whole_numbers(costs, "c", (n,)).tolist(), answers.whole_numbers(sizes, "b", (n,)).tolist()
    demand = answers.whole_numbers(total, "D").item()
    if min(c + b) < 1:
        raise Wrong("Every cost and every capacity must be positive.", got=(c, b, demand))
    if not 1 <= demand <= sum(b):
        raise Wrong(f"D must lie from 1 to sum(b), which is {sum(b)}.", got=(c, b, demand))
    needed = math.ceil(2 ** (n / 2))
    if (nodes := _count_nodes(c, b, demand, needed)) < needed:
        why = "The first LP is already whole" if nodes == 1 else f"The search ends after {nodes} nodes"
        raise Wrong(f"{why}, but the task asks for at least {needed:,} nodes.", got=(c, b, demand))


EXERCISES = [
    Exercise("pattern", "From a break to its pattern", "warm-up", _pattern_cases, _judge_pattern),
    Exercise("in_ratio", "One worker is faster", "standard", _ratio_cases, _judge_ratio),
    Exercise("long_sides", "Long enough on both sides", "standard", _long_cases, _judge_long),
    Exercise("fool_the_weight", "A weight too heavy", "challenge", _weight_cases, _judge_weight),
    Exercise("stubborn_station", "A tree that will not stop", "standard", _station_cases, _judge_station),
]
