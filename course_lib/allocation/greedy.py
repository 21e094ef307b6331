"""Marginal allocation: always buy the unit with the largest quotient."""

import heapq
from array import array
from collections.abc import Iterator

import numpy as np

from course_lib import inputs
from course_lib.allocation.functions import UnitCost, running_sums, total, values_at
from course_lib.allocation.price import crossing
from course_lib.allocation.question import Best, Levels, Question
from course_lib.allocation.results import Curve

MAX_CURVE_STEPS = 2_000_000


def marginal_allocation(question: Question) -> Curve:
    """Cancel the largest quotient left in the table, until its unit does not fit the budget."""
    x, money = list(question.lower), question.room(question.lower)
    _check_length(question, money)
    columns = [_column(question, j) for j in range(len(x))]
    offers = [unit for column in columns if (unit := next(column, None))]  # the top of each column
    heapq.heapify(offers)

    steps = array("d")  # laid end to end, in a fifth of the memory of a list
    spent, still_to_gain = 0.0, 0.0
    nearly_all = money * (1 - 1e-9)  # `spent` gathers rounding errors, so from here on the exact total decides
    while offers:
        _, j, cost, before, after = offers[0]
        x[j] += 1
        spent += cost
        if spent > nearly_all and question.room(x) < 0:
            x[j] -= 1
            share_that_fits = max(question.room(x) - question.grace, 0) / cost
            still_to_gain = share_that_fits * (before - after)
            break
        steps.fromlist([j, cost, before, after])
        if unit := next(columns[j], None):
            heapq.heapreplace(offers, unit)
        else:
            heapq.heappop(offers)

    for column in columns:  # check one more row, in case a poor unit hides a better one behind it
        next(column, None)
    return _curve(question, np.asarray(steps).reshape(-1, 4), x, still_to_gain)


def _column(question: Question, j: int) -> Iterator[tuple[float, int, float, float, float]]:
    """Item j's units, worked out as they are needed: −quotient, j, the cost, and f_j before and after."""
    f, g, lower, upper = question.f[j], question.g[j], question.lower[j], question.upper[j]
    unit_cost = float(g.c) if isinstance(g, UnitCost) else None
    before, last_gain, last_cost = f[lower], 0.0, 0.0
    for x in range(lower + 1, upper + 1):
        after = f.evaluate(x)  # f[x] would store every level
        gain = before - after
        # A gain that grows, or all but vanishes, gets a closer look.
        if (gain > last_gain > 0 or gain <= last_gain / 64) and not f.still_gains(x, upper):
            return
        cost = unit_cost or g.cost(x - 1, x)
        if cost < last_cost:
            g.check_bend(x - 2, x - 1, x)
        yield -gain / cost, j, cost, before, after
        before, last_gain, last_cost = after, gain, cost


def _curve(question: Question, steps: inputs.FloatArray, last: Levels, still_to_gain: float) -> Curve:
    """Add the steps up. f is summed from the last point back, so that its tiny last values keep their digits."""
    bought, costs, before, after = steps.T
    g = running_sums(np.append(total(values_at(question.g, question.lower)), costs))
    g = np.minimum(g, float(question.limit))
    undone = np.column_stack([-after, before])[::-1]
    sums = running_sums(np.append(np.array(values_at(question.f, last), dtype=float), undone))
    f = sums[len(last) - 1 :: 2][::-1].copy()
    g.flags.writeable = f.flags.writeable = False
    lower = np.array(question.lower, dtype=np.int64)
    return Curve(g, f, float(f[-1] - still_to_gain), _lower=lower, _bought=bought.astype(int), _labels=question.labels)


def _check_length(question: Question, money: float) -> None:
    """Refuse a curve that is too long before taking a step, by finding its last point from the price."""
    lower = question.lower
    if money > MAX_CURVE_STEPS * question.cheapest_unit:
        last = crossing(Best(question), lower, question.affordable(money)).before
        if sum(last) - sum(lower) > MAX_CURVE_STEPS:
            question.check_convex()
            raise inputs.TooLargeError(
                f"budget buys more than {MAX_CURVE_STEPS:,} units, the limit for one curve. "
                "Use best_within, which finds the best allocation without stepping, or a smaller budget."
            )
