"""The price at which the money runs out, found by bisection.

At any price, the levels that minimise f + price · g make an efficient point (Proposition 3.1). A lower price buys
more, so a few trials find where the efficient curve crosses the limit, however many steps away that is.
"""

import math
import sys
from typing import NamedTuple

from course_lib.allocation.question import Best, Levels, Question, differing, last_level

_SAME_PRICE = 1 - 1e-13


class Crossing(NamedTuple):
    """The step of the efficient curve that goes over the budget, or reaches the goal."""

    before: Levels
    after: Levels
    price: float  # the step's quotient, or its inverse for a goal. If there is no such step it is 0


def best_at(price: float, question: Question, lower: Levels, upper: Levels) -> Levels:
    """Each item's best level at this price."""
    question.deadline.check()
    return [best_level(price, question, j, low, upper[j]) if low < upper[j] else low for j, low in enumerate(lower)]


def best_level(price: float, question: Question, j: int, low: int, high: int) -> int:
    """The lowest level from low to high that minimises f_j + price · g_j.

    The lesson walks downhill one unit at a time. Here the stride doubles until it overshoots, and then halves.
    It starts as long as the way already come, because at a high level rounding can hide the gain of one unit.
    """
    f, level = question.f[j], low
    stride = 2 ** min(low - f.lower, (high - low) // 2).bit_length()
    while level + stride <= high:
        if question.worth_buying(j, level, level + stride, price):
            level += stride
        elif not f.may_hide_a_fall(level, level + stride):
            break
        stride *= 2
    while stride := stride // 2:
        if level + stride <= high and question.worth_buying(j, level, level + stride, price):
            level += stride
        elif level - stride >= low and not question.worth_buying(j, level - stride, level, price):
            level -= stride
    return level - 1 if level > low and not f.gains(level) else level


def crossing(best: Best, lower: Levels, upper: Levels) -> Crossing:
    """Where the efficient curve crosses the limit. The points on the way are offered to `best`."""
    question = best.question
    if _crosses(best, lower):
        return Crossing(lower, lower, 0)

    # Start from the best quotient, and lower the price ever faster until it buys enough to cross.
    high, before = sys.float_info.max, lower
    low, factor = min(question.best_quotient(lower, upper), high) or 1.0, 4
    while not _crosses(best, after := best_at(low, question, before, upper)):
        if low == 0 or after == upper:
            return Crossing(after, after, 0)
        high, before = low, after
        low, factor = low / factor, 2 * factor

    # Close in from both sides, until the points are one unit apart or the units between them tie.
    while sum(after) - sum(before) > 1 and low < high * _SAME_PRICE:
        spare, over = question.room(before), question.room(after)
        share = min(max(spare / (spare - over), 1 / 16), 15 / 16)  # faster than always a half
        price = high ** (1 - share) * max(low, math.ulp(0)) ** share
        if not low < price < high:
            break
        x = best_at(price, question, before, after)
        if _crosses(best, x):
            low, after = price, x
        else:
            high, before = price, x
    return _crossing_among_ties(best, before, after)


def _crossing_among_ties(best: Best, before: Levels, after: Levels) -> Crossing:
    """Buy the units between two points as the greedy algorithm would, up to the one that crosses the limit."""
    quotients = {j: best.question.quotient(j, before[j], after[j]) for j in differing(before, after)}
    order = sorted(quotients, key=lambda j: -quotients[j])

    def point(units: int) -> Levels:
        x = list(before)
        for j in order:
            x[j] = min(before[j] + units, after[j])
            units -= x[j] - before[j]
        return x

    units = last_level(0, sum(after) - sum(before) - 1, lambda units: not _crosses(best, point(units)))
    (j,) = differing(point(units), point(units + 1))
    price = quotients[j] if best.question.has_budget or quotients[j] == 0 else 1 / quotients[j]
    return Crossing(point(units), point(units + 1), price if price < math.inf else 0)


def _crosses(best: Best, x: Levels) -> bool:
    """Is x over the budget, or has it reached the goal?"""
    fits = best.offer(x)
    return not fits if best.question.has_budget else fits
