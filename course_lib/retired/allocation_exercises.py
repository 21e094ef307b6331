"""The exercises that only older copies of lesson 3 hold."""

import itertools
import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from scipy.special import pdtr, xlogy

from course_lib.exercises import answers, models
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray

_MOST_ITEMS = 8
_ROUNDING = 1e-9
_LIBRARY = {"course_lib.allocation": "allocation"}


def _pairs_cases(rng: np.random.Generator) -> Iterator[Case]:
    """One or more falling rows of any sign, whole or not, as are the costs. K ≥ 1, and any budget from 0."""
    for F, c, budget in (
        ([[3, 1, 0]], [2], 2),
        ([[3, 2, 0], [9, 8, 1]], [2, 1], 0),
        ([[3, 2, 0]], [2], 3),  # one and a half units would fit
        ([[2, 1], [3, 0]], [1, 1], 1),
        ([[6, 5, 0], [4, 1, 0]], [1, 1], 1),
        ([[4, 1, 0], [6, 5, 0]], [1, 1], 1),
        ([[6, 5, 0], [4, 1, 0]], [1, 1], 2),
        ([[3, 2, 1], [5, 4, 2]], [1, 2], 9),
        ([[9, 6, 5, 0], [5, 3, 2, 1]], [1, 1], 2),  # the last step is the one not earned
        ([[0, -1, -2, -9], [1, -2, -4, -5]], [1, 1], 2),
        ([[-1, -5, -6], [-1, -2, -4]], [1, 1], 3),
        ([[0.9, 0.8, 0.1], [0.7, 0.4, 0.3]], [0.75, 0.5], 1.5),
        ([[5, 4, 1], [9, 5, 4]], [1.25, 1.5], 2.75),
        ([[0.04, 0.035, 0], [0.04, 0.005, 0]], [1, 1], 1),
        ([[9, 8, 7, 0]], [0.1], 0.3),  # in floats, 3 * 0.1 is a hair above 0.3
        ([[900, 800, 100], [700, 300, 200]], [2000, 3000], 5000),
        ([[*range(90, 60, -1), 0], [*range(62, 0, -2)]], [1, 1], 30),
        ([[7, 6, 0], [7, 6, 0]], [1, 1], 3),
    ):
        yield {"F": np.array(F), "c": np.array(c), "budget": budget}
    for n, levels in ((2, 4), (2, 5), (3, 3), (3, 4), (4, 2), (4, 3)):
        gains, costs = rng.integers(1, 10, (n, levels + 1)), rng.integers(1, 5, n)
        yield {"F": np.cumsum(gains, axis=1)[:, ::-1], "c": costs, "budget": int(costs.sum() * levels // 2)}


def _judge_pairs(answer: Answer, F: FloatArray, c: FloatArray, budget: float) -> None:
    def flaw(x: models.Pattern) -> str | None:
        over = f"it costs {show(c @ x)}, which is over the budget" if c @ x > budget + _ROUNDING else None
        outside = (f"x[{j}] = {s} is not from 0 to {levels - 1}" for j, s in enumerate(x) if not 0 <= s < levels)
        return next(outside, over)

    n, levels = F.shape
    totals = {plan: F[range(n), plan].sum() for plan in itertools.product(range(levels), repeat=n) if not flaw(plan)}
    with answers.excusing_extremes(levels - 1):
        model, x = models.problem_and_decision(answer(F, c, budget), "x", (n,))
        models.judge_optimum(model, x, totals, symbol="x", noun="affordable allocation", measure="true f", flaw=flaw)


def queue(load: float, clerks: int) -> float:
    """The mean number waiting in an M/M/s queue, by Erlang's delay formula."""
    if clerks != int(clerks) or clerks <= load:
        raise ValueError(f"a desk with load {load:g} needs a whole number of clerks above {load:g}, not {clerks}.")
    blocked = math.exp(xlogy(clerks, load) - load - math.lgamma(clerks + 1)) / float(pdtr(clerks, load))
    delayed = clerks * blocked / (clerks - load * (1 - blocked))
    return delayed * load / (clerks - load)


def _staffing_cases(rng: np.random.Generator) -> Iterator[Case]:
    """One or more desks in any order, with loads that may repeat, be whole or be 0. No clerks may be spare, or many."""
    lists: list[tuple[list[float], int]] = [
        ([1.5], 4),
        ([0.5, 1.5], 3),
        ([0.5, 2.0], 5),
        ([0, 4], 8),
        ([0.99, 1.999], 4),
        ([0.999, 0.5], 2),
        ([2, 3, 2], 15),
        ([1.5, 1.5, 1.5], 10),
        ([0.6, 6.0], 10),  # the longer queue is not the one that a clerk shortens most
        ([0.5, 1.5], 11),  # hardly anybody waits
        ([2.5, 0.5], 14),
        ([0.2, 0.4], 40),
        ([40, 110.5], 165),
        ([1.5], 130),
        ([0.3, 0.9, 0.5, 1.2, 0.8], 8),
    ]
    for k in range(150):  # rules of thumb are often right, so it takes many cases to catch them all
        loads = (rng.integers(2, 160, 2) / 10 if k % 10 else rng.integers(2, 50, 3) / 10).tolist()
        lists.append((loads, sum(int(load) + 1 for load in loads) + k % 9))
    return ({"queue": queue, "loads": loads, "headcount": headcount} for loads, headcount in lists)


def _judge_staffing(answer: Answer, queue: Answer, loads: list[float], headcount: int) -> None:
    x = answers.whole_numbers(answer(queue, loads, headcount), "x", (len(loads),)).tolist()
    if sum(x) != headcount:
        raise Wrong(f"You place {sum(x)} clerks, but there are {headcount}.", got=x)
    for j, load in enumerate(loads):
        if x[j] <= load:
            raise Wrong(f"Desk {j} has too few clerks for its load, so its queue grows without end.", got=x)
    least = [math.floor(load) + 1 for load in loads]
    extras = itertools.combinations_with_replacement(range(len(loads)), headcount - sum(least))
    plans = (tuple(clerks + desks.count(j) for j, clerks in enumerate(least)) for desks in extras)
    waiting = {plan: sum(map(queue, loads, plan)) for plan in plans}
    best = min(waiting, key=waiting.__getitem__)
    if not answers.close(waiting[tuple(x)], waiting[best]):
        raise Wrong(
            "Another plan has fewer people waiting. Does each clerk go where the queue would shrink most?",
            got=f"{show(x)}, with {show(waiting[tuple(x)])} waiting",
            expected=f"{show(best)}, with {show(waiting[best])} waiting",
        )


def _trap_cases(_: np.random.Generator) -> Iterator[Case]:
    """Any whole r from 2. The numbers returned may be whole, fractions or decimals."""
    return ({"r": r} for r in (*range(2, 13), 49, 77, 100, 101, 1000))


def _judge_trap(answer: Answer, r: int) -> None:
    raw_gains, raw_costs, raw_budget = answers.parts(answer(r), "gains", "costs", "budget")
    given = answers.exact(raw_gains, "gains", (None,)).tolist()
    lists = (
        given,
        answers.exact(raw_costs, "costs", (len(given),)).tolist(),
        [answers.exact(raw_budget, "budget").item()],
    )
    yours = f"gains {lists[0]}, costs {lists[1]}, budget {lists[2][0]}"
    gains, costs, (budget,) = ([Fraction(value) for value in values] for values in lists)
    if not 1 <= len(gains) <= _MOST_ITEMS or min(gains + costs) <= 0:
        raise Wrong(f"Give from 1 to {_MOST_ITEMS} items, with every gain and cost above 0.", got=yours)
    # Decimals are inexact, so allow for rounding: 0.1 + 0.2 fits in 0.3, and 0.3 / 3 ties with 0.1.
    inexact = any(isinstance(value, float) for values in lists for value in values)
    margin = 1 + Fraction(inexact, 10**15)
    if max(costs) > budget * margin:
        raise Wrong("Each item must be affordable on its own.", got=yours)
    quotients = {j: gain / costs[j] for j, gain in enumerate(gains)}
    spent = greedy = Fraction(0)
    while quotients:
        j = next(j for j, quotient in quotients.items() if quotient * margin >= max(quotients.values()))
        del quotients[j]
        if spent + costs[j] <= budget * margin:
            spent, greedy = spent + costs[j], greedy + gains[j]
    choices = itertools.product((0, 1), repeat=len(gains))
    best = max(
        sum(itertools.compress(gains, x)) for x in choices if sum(itertools.compress(costs, x)) <= budget * margin
    )
    if not r / margin**10 <= best / greedy <= r * margin**10:
        outcome = "which is optimal" if best == greedy else f"and the optimum gains {show(best)}"
        fault = f"The patched algorithm gains {show(greedy)}, {outcome}."
        raise Wrong(f"{fault} The ratio is {float(best / greedy):.15g}, not {r}.", got=yours)


EXERCISES = [
    Exercise("pairs", "When gains do not shrink", "standard", _pairs_cases, _judge_pairs),
    Exercise("staffing", "Staff the ticket desks", "standard", _staffing_cases, _judge_staffing, forbidden=_LIBRARY),
    Exercise("trap", "Make greed as bad as you like", "standard", _trap_cases, _judge_trap),
]
