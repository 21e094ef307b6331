"""Exercises on splitting and on pricing patterns, refereed by listing every arrangement."""

import functools
import itertools
import math
from collections.abc import Iterator

import numpy as np

from course_lib.exercises import answers, models
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.models import Pattern
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray, IntArray


def arrangements(a: FloatArray | IntArray) -> FloatArray:
    """Every matrix that holds each column of `a` in some order."""
    return np.array(list(itertools.product(*map(itertools.permutations, a.T.tolist())))).transpose(0, 2, 1)


def misused(a: FloatArray | IntArray, pattern: Pattern) -> str | None:
    """Which column of the flattened matrix does not hold the values of that column of `a`."""
    for j, column in enumerate(np.reshape(pattern, a.shape).T):
        if not np.allclose(np.sort(column), np.sort(a[:, j])):
            return f"column {j} (counting from 0) does not use each of {show(a[:, j])} once"
    return None


def _box_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Up to 4 boxes and 4 kinds. Weights and prices are whole or decimal, from 0 into the thousands."""
    for pieces, wanted, short, over in (
        ([[0, 4], [1, 2]], [0, 6], [0, 1], [3, 1]),
        ([[1], [5]], [5, 1], [1, 1], [1, 1]),  # pinning the column is wrong
        ([[1], [2]], [3, 3], [2, 1], [1, 2]),  # only the prices of a shortfall decide
        ([[2], [3]], [1, 1], [2, 1], [1, 2]),  # and here those of an excess
        ([[0.2], [0.1]], [0.9, 0.9], [0.1, 0.3], [0, 0]),  # in whole grams both misses would be 1
        ([[0.8], [0.9]], [0.1, 0.1], [0, 0], [0.3, 0.1]),
        ([[2, 2], [2, 1], [0, 2]], [4, 2, 3], [1, 0, 2], [0, 3, 1]),
        ([[1], [9]], [1, 1], [1, 1], [0, 0.01]),  # a price of 0 is not a missing price
        ([[1], [9]], [9, 9], [0, 0.01], [1, 1]),
        ([[1], [2], [3]], [2, 2, 2], [1, 1, 1], [1, 1, 1]),  # one piece three times would have the right total
        ([[1], [2]], [1.6, 1.4], [1, 1], [1, 1]),
        ([[1], [2]], [3, 3], [0.004, 0.001], [0, 0]),
        ([[0.001], [0.004]], [0.004, 0.001], [9, 9], [9, 9]),
        ([[500, 900], [700, 0]], [200, 1000], [3.5, 0], [3, 3]),  # large orders that differ
        ([[9000, 100], [2000, 7000]], [500, 40000], [2, 1], [3, 1]),  # misses beyond any guessed limit
    ):
        yield {"pieces": np.array(pieces), "wanted": np.array(wanted), "short": np.array(short), "over": np.array(over)}
    for n, m in ((2, 2), (2, 4), (3, 2), (3, 2), (3, 3), (4, 1), (4, 2)):
        weights, prices = rng.integers(1, 100, (n, m)) / 10, rng.integers(1, 10, (2, n))
        yield {"pieces": weights, "wanted": rng.integers(3 * m, 7 * m, n), "short": prices[0], "over": prices[1]}


def _judge_boxes(answer: Answer, pieces: FloatArray, wanted: FloatArray, short: FloatArray, over: FloatArray) -> str:
    model, y = models.problem_and_decision(answer(pieces, wanted, short, over), "y", pieces.shape)
    packings = arrangements(pieces)
    lack = wanted - packings.sum(axis=2)
    totals = np.maximum(lack, 0) @ short + np.maximum(-lack, 0) @ over
    costs = {tuple(packing.ravel().tolist()): total for packing, total in zip(packings, totals, strict=True)}
    flaw = functools.partial(misused, pieces)
    return models.judge_optimum(model, y, costs, symbol="y", noun="packing", measure="total cost", flaw=flaw)


def _parcel_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Up to 4 parcels and 4 kinds of whole weights, with up to 4 bands. Each case costs the answer a solve."""
    for items, limits, fees in (
        ([[1, 3], [3, 8]], [4, 10, 20], [5, 8, 10]),  # a parcel on a limit is in the cheaper band
        ([[1, 1], [2, 2]], [3, 4], [1, 2]),
        ([[1, 1], [3, 3]], [2, 4, 6], [1.9, 2, 2.2]),  # only the decimals decide
        ([[1, 1], [3, 3]], [2, 4, 6], [200, 500, 600]),  # the same items, packed one way and then the other
        ([[1, 1], [3, 3]], [2, 4, 6], [200, 300, 600]),
        ([[2, 2], [2, 5], [6, 5]], [4, 8, 11], [2, 3, 7]),  # weights repeat
        ([[2, 1], [4, 5], [7, 9]], [7, 12, 20], [3, 8, 11]),  # the most even parcels are not the cheapest
        ([[1, 1, 1], [2, 2, 2]], [3, 5, 6], [4, 7, 8]),
        ([[7, 1, 9], [5, 8, 6], [2, 4, 5]], [13, 18, 30], [4, 9, 13]),
        ([[5, 9, 2, 6], [7, 3, 7, 5]], [15, 25, 40], [4, 9, 12]),
    ):
        yield {"items": np.array(items), "limits": np.array(limits), "fees": np.array(fees)}
    for n, m in ((3, 4), (4, 2), (4, 3), (4, 3)):
        limits, fees = m * np.array([350, 500, 600, 900]), rng.integers(1, 9, 4).cumsum() / 2
        yield {"items": 10 * rng.integers(10, 90, (n, m)), "limits": limits, "fees": fees}


def _judge_parcels(answer: Answer, items: IntArray, limits: IntArray, fees: FloatArray) -> None:
    def postage(y: FloatArray) -> FloatArray:
        return fees[np.searchsorted(limits, y.sum(axis=-1))]

    def told(y: FloatArray) -> str:
        return f"y = {show(y)}, with weights {show(y.sum(axis=1))} and fees {show(postage(y))}"

    with answers.excusing_extremes(items.size, large=9):
        y = answers.numbers(answer(items, limits, fees), "y", items.shape).round(3)
    if fault := misused(items, tuple(y.flat)):
        raise Wrong(f"This is no packing: {fault}.", got=y)
    packings = arrangements(items)
    best = packings[postage(packings).sum(axis=1).argmin()]
    if (paid := postage(y).sum()) > (least := postage(best).sum()) + 1e-9:
        fault = f"Your parcels cost {show(paid)} to post, but another packing costs only {show(least)}."
        raise Wrong(fault, got=told(y), expected=told(best))


def _cut_cases(_: np.random.Generator) -> Iterator[Case]:
    """Up to 4 hampers and 4 kinds of whole weights, with a target that can be met."""
    for items, target in (
        ([[5], [6], [3]], 3),  # an item may lose exactly half
        ([[3, 3], [3, 3]], 5),  # patterns that look alike
        ([[17, 4], [10, 13]], 15),  # a light hamper would save a cut
        ([[12, 10, 4], [15, 4, 8]], 20),  # the heaviest items must be cut first
        ([[3, 8, 8, 7], [5, 8, 2, 8]], 13),  # all four are cut, and halves of odd weights matter
        ([[9, 4, 7], [6, 6, 6], [7, 2, 3]], 14),  # a hamper on target is free
        ([[9, 5, 5], [7, 11, 5], [7, 5, 7]], 17),  # half of what a hamper gets, and not of what stood in its row
        ([[2, 3], [12, 9], [5, 2]], 8),
        ([[1, 1], [1, 1]], 1),
        ([[2, 10], [3, 10], [5, 10], [6, 10]], 12),  # two items twice would have the right total
        ([[8, 3, 3], [2, 9, 4]], 10),
        ([[9000, 4000], [2000, 7000], [6000, 6000], [3000, 9000]], 9000),
    ):
        yield {"items": np.array(items), "target": target}


def _cuts(row: tuple[int, ...], target: int) -> float:
    """The size of the smallest set of items that can shed the excess, or infinity if there is none."""
    sets = (chosen for size in range(len(row) + 1) for chosen in itertools.combinations(row, size))
    return next((len(chosen) for chosen in sets if 0 <= sum(row) - target <= sum(chosen) / 2), math.inf)


def _judge_cuts(answer: Answer, items: IntArray, target: int) -> str:
    model, y = models.problem_and_decision(answer(items, target), "y", items.shape)
    costs = {}
    for packing in arrangements(items):
        if (total := sum(_cuts(tuple(row), target) for row in packing.tolist())) < math.inf:
            costs[tuple(packing.ravel().tolist())] = total

    def flaw(pattern: Pattern) -> str | None:
        for row in np.reshape(pattern, items.shape):
            if _cuts(tuple(row), target) == math.inf:
                fault = "is too light" if row.sum() < target else "is too heavy even with every item halved"
                return misused(items, pattern) or f"the hamper {show(row)} {fault}"
        return misused(items, pattern)

    return models.judge_optimum(model, y, costs, symbol="y", noun="valid packing", measure="number of cuts", flaw=flaw)


BOXES = Exercise("boxes", "Fill the orders", "standard", _box_cases, _judge_boxes)
PARCELS = Exercise("parcels", "Post the parcels", "standard", _parcel_cases, _judge_parcels)
CUTS = Exercise("cuts", "Cut as few as you can", "challenge", _cut_cases, _judge_cuts)
