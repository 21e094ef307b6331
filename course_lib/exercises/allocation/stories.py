"""Exercises that tell a story and ask for a plan. Only the plan is judged, against all the others."""

import itertools
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray, IntArray

_MANY_PLANS = 10_000  # for an answer that tries every level up to the whole stock or budget


def _search_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Two to five areas. Each rule decides some plan, where it is met exactly and where it is just missed."""
    for chance, spot, packs, minutes, stock, daylight in (
        ([0.6, 0.4], [0.5, 0.4], [1, 2], [10, 10], 6, 60),  # only the packs run out
        ([0.6, 0.4], [0.5, 0.4], [1, 2], [20, 25], 20, 60),  # only the daylight does
        ([0.9, 0.1], [0.5, 0.1], [1, 3], [10, 10], 6, 60),  # the second area is not worth its one sweep
        ([0.7, 0.3], [0.4, 0.5], [1, 1], [21, 10], 7, 62),  # a third sweep would end a minute after dark
        ([0.5, 0.5], [0.4, 0.4], [2, 2], [15, 15], 11, 60),  # two plans tie, and a pack is left over
        ([0.3, 0.7], [0.6, 0.5], [1, 4], [10, 15], 9, 60),  # greed is beaten, even if it is topped up
        ([0.5, 0.3, 0.2], [0.5, 0.6, 0.7], [2, 3, 1], [30, 60, 20], 6, 60),  # one sweep each is all there is
        ([0.8, 0.2], [0.125, 0.25], [1, 2], [5, 30], 19, 90),  # many sweeps of one area
        ([0.9, 0.1], [0.02, 0.25], [1, 20], [2, 60], 80, 120),
        ([0.996, 0.004], [0.3, 0.3], [60, 180], [110, 130], 620, 480),
        ([0.1, 0.3, 0.15, 0.2, 0.25], [0.3, 0.5, 0.6, 0.25, 0.4], [4, 6, 4, 5, 4], [40, 30, 60, 40, 50], 31, 120),
    ):
        arrays = {"chance": chance, "spot": spot, "packs": packs, "minutes": minutes}
        yield {name: np.array(values) for name, values in arrays.items()} | {"stock": stock, "daylight": daylight}
    for n in (2, 3, 3, 3, 3, 3, 4, 4, 4, 4):
        packs_each, most = rng.integers(1, 7, n), rng.integers(2, 6, n)
        yield {
            "chance": (1 + rng.multinomial(20 - n, rng.dirichlet(np.ones(n)))) / 20,
            "spot": rng.integers(3, 13, n) / 20,
            "packs": packs_each,
            "minutes": 120 // most - rng.integers(4, size=n),
            "stock": int(packs_each @ (1 + most) // 2 + rng.integers(3)),
            "daylight": 120,
        }


def _judge_search(
    answer: Answer, chance: FloatArray, spot: FloatArray, packs: IntArray, minutes: IntArray, stock: int, daylight: int
) -> None:
    def broken_rule(x: IntArray) -> str | None:
        for j, sweeps in enumerate(x):
            if sweeps < 1:
                return f"Every area must be swept at least once, but area {j} gets {sweeps} sweeps."
            if (time := sweeps * minutes[j]) > daylight:
                return f"No drone flies after dark, but area {j} takes {time} minutes, and there are {daylight}."
        return f"Your plan uses {packs @ x} batteries, but there are {stock}." if packs @ x > stock else None

    def found(x: IntArray) -> float:
        return float(chance @ (1 - (1 - spot) ** x))

    arguments = chance, spot, packs, minutes, stock, daylight
    with answers.excusing_extremes(stock ** len(packs), large=_MANY_PLANS):
        _judge_plan(answer, arguments, daylight // minutes, broken_rule, found, "finds the walker")


def _satellite_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Two to four systems. Money, mass or both run out, and copies fail so often that no sum mimics the product."""
    for fail, cost, mass, budget, payload in (
        ([0.5, 0.25], [1, 2], [1, 1], 7, 9),
        ([0.5, 0.25], [1, 1], [2, 1], 9, 7),
        ([0.5, 0.5], [2, 2], [1, 1], 7, 9),  # two plans tie
        ([0.875, 0.5], [1, 1], [1, 1], 5, 6),  # the sum of the chances of failing picks another plan
        ([0.63, 0.84, 0.23], [1, 2, 6], [3, 4, 2], 20, 22),
        ([0.875, 0.25], [1, 2], [1, 3], 17, 19),  # many copies of one system
        ([0.96, 0.7], [1, 9], [1, 2], 70, 75),
        ([0.3, 0.1, 0.2], [2, 3, 1], [1, 2, 4], 6, 30),  # one copy each is all there is
        ([0.4, 0.6], [110, 190], [130, 120], 700, 990),
        ([0.4, 0.6], [110, 120], [130, 190], 990, 700),
        ([0.401, 0.399], [1, 1], [1, 1], 5, 9),
        ([0.399, 0.401], [1, 1], [1, 1], 5, 9),
    ):
        arrays = {"fail": np.array(fail), "cost": np.array(cost), "mass": np.array(mass)}
        yield arrays | {"budget": budget, "payload": payload}
    for n in (2, 3, 3, 3, 3, 3, 3, 4, 4, 4):
        costs, masses = rng.integers(2, 8, (2, n))
        arrays = {"fail": rng.integers(4, 16, n) / 20, "cost": costs, "mass": masses}
        yield arrays | {"budget": int(2.3 * costs.sum()), "payload": int(2.3 * masses.sum())}


def _judge_satellite(
    answer: Answer, fail: FloatArray, cost: IntArray, mass: IntArray, budget: int, payload: int
) -> None:
    def broken_rule(x: IntArray) -> str | None:
        if x.min() < 1:
            return f"The satellite needs every system, but system {x.argmin()} gets {x.min()} copies."
        if cost @ x > budget:
            return f"Your plan costs {cost @ x}, but the budget is {budget}."
        return f"Your plan weighs {mass @ x}, but the payload is {payload}." if mass @ x > payload else None

    def works(x: IntArray) -> float:
        return float(np.prod(1 - fail**x))

    arguments, most = (fail, cost, mass, budget, payload), 1 + (budget - cost.sum()) // cost
    with answers.excusing_extremes(budget ** len(cost), large=_MANY_PLANS):
        _judge_plan(answer, arguments, most, broken_rule, works, "keeps the satellite working")


def _judge_plan(
    answer: Answer,
    arguments: tuple[Any, ...],
    most: IntArray,
    broken_rule: Callable[[IntArray], str | None],
    chance: Callable[[IntArray], float],
    success: str,
) -> None:
    """The plan must break no rule, and have the highest chance among the levels from 1 to `most` that break none."""
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        x = answers.whole_numbers(answer(*arguments), "The plan", (len(most),))
    warned = f" Your code drew a warning: {caught[0].message}" if caught else ""
    if rule := broken_rule(x):
        raise Wrong(rule + warned, got=x)
    plans = map(np.array, itertools.product(*(range(1, level + 1) for level in most)))
    best = max((plan for plan in plans if not broken_rule(plan)), key=chance)
    if not answers.close(chance(x), chance(best)):
        raise Wrong(
            f"Your plan keeps every rule, but so does one that {success} more often.{warned}",
            got=f"{show(x)}, with the chance {show(chance(x))}",
            expected=f"{show(best)}, with the chance {show(chance(best))}",
        )


SEARCH = Exercise("search", "Find the lost walker", "case", _search_cases, _judge_search)
SATELLITE = Exercise("satellite", "Keep a satellite working", "challenge", _satellite_cases, _judge_satellite)
