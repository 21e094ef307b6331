"""Where marginal allocation crosses a limit, found by a search on the multiplier instead of by stepping.

Marginal allocation buys units in order of falling quotient. So for any multiplier λ = α/β, the units whose
quotient is at least λ make one of its points, and each item finds its share of them by bisection.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from course_lib.allocation.functions import Function, quotient
from course_lib.allocation.items import Items, Levels


@dataclass(frozen=True)
class Crossing:
    """The last point before the limit, and the first one past it.

    `after` is None when the gains run out first. Otherwise it has one more unit of `item`, unless the gain
    of a single unit is lost in the rounding of f: then `item` is None.
    """

    before: Levels
    after: Levels | None = None
    item: int | None = None


class _Probe(NamedTuple):
    """A stretch of one item's levels. Probes sort in the order of buying: best quotient, lowest index."""

    minus_quotient: float
    item: int
    start: int
    end: int


def cross(items: Items, lower: Levels, upper: Levels, is_before: Callable[[Levels], bool]) -> Crossing:
    """The last point of marginal allocation from `lower` for which `is_before` holds, as it must at `lower`.

    That point stays between `low` and `high`. Each round takes the median of the items' middle quotients
    as the multiplier, which nearly halves the range of half of them. So the work grows with log(budget).
    """
    low, high = list(lower), list(upper)
    past, too_far = None, _Probe(0.0, 0, 0, 0)  # a point past the limit, and the pivot that led there
    while undecided := [j for j in range(len(low)) if low[j] < high[j]]:
        items.deadline.check()
        probes = []
        for j in undecided:
            probe = _probe(items, j, low[j], high[j])
            # With rounding, a probe can seem to rule out a unit of `past`, which is needed to cross.
            if probe.minus_quotient == 0 or (past and probe > too_far and probe.end > past[j]):
                high[j] = probe.end - 1
            else:
                probes.append(probe)
        if not probes:
            continue
        pivot = sorted(probes)[len(probes) // 2]
        least, most, passed = _locate(items, low, high, probes, pivot, is_before)
        if passed:
            high, past, too_far = most, least, pivot
            high[pivot.item] = pivot.end - 1
        else:
            low = least
    if past is None:
        return Crossing(low)
    item = too_far.item
    after = [level + (j == item) for j, level in enumerate(low)]
    f = items.f[item]
    last_digit = math.ulp(f[low[item]]) if type(f[low[item]]) is float else 0
    if is_before(after):
        return Crossing(low, _first_past(low, past, is_before))
    return Crossing(low, after, item if f[low[item]] - f[after[item]] > last_digit else None)


def _first_past(before: Levels, past: Levels, is_before: Callable[[Levels], bool]) -> Levels:
    """The first point past the limit on the straight line between two points."""
    length = max(abs(b - a) for a, b in zip(before, past, strict=True))

    def point(k: int) -> Levels:
        return [a + (b - a) * k // length for a, b in zip(before, past, strict=True)]

    return point(last_level(0, length - 1, lambda k: is_before(point(k))) + 1)


def _locate(
    items: Items,
    low: Levels,
    high: Levels,
    probes: list[_Probe],
    pivot: _Probe,
    is_before: Callable[[Levels], bool],
) -> tuple[Levels, Levels, bool]:
    """Close in on the point that buys every unit up to the pivot, until it is clear which side it is on.

    Returns bounds on that point's levels, and whether it has passed the limit.
    """
    least, most = list(low), list(high)
    most[pivot.item] = max(pivot.start + 1, pivot.end - 1)
    undecided = [j for j, (a, b) in enumerate(zip(low, high, strict=True)) if a < b]
    while True:
        for probe in probes:
            if probe <= pivot:  # by convexity, its first unit is at least as good as the stretch
                least[probe.item] = probe.start + 1
            else:  # and its last unit is no better
                most[probe.item] = probe.end - 1
        if not is_before(least):
            return least, most, True
        undecided = [j for j in undecided if least[j] < most[j]]
        if not undecided or (all(_falls_at(items, j, least[j], most[j]) for j in undecided) and is_before(most)):
            return least, most, False
        probes = [_probe(items, j, least[j], most[j]) for j in undecided]


def _probe(items: Items, j: int, low: int, high: int) -> _Probe:
    """A stretch in the middle of item j's range.

    A wide range gets a wide stretch, because rounding can hide the gain of one unit in a million.
    """
    f, span = items.f[j], _reach(items, j, low)
    while True:
        span = min(span, high - low)
        width = 1 + span // 16
        start = low + (span - width) // 2
        if f[start] != f[start + width] or not _mostly_constant(f, items.lower[j], start):
            break
        if span == high - low:
            if f[low] == f[start] == f[high]:
                start, width = low, 1  # flat throughout
            break
        span *= 16
    return _Probe(-quotient(f, items.g[j], start, start + width), j, start, start + width)


def still_falls(items: Items, j: int, level: int, upper: int) -> bool:
    """Does f_j fall on its way to this level, or later? Rounding can make a slow fall look flat at first."""
    step = items.f[j].change(level - 1, level)
    return step < 0 or (step == 0 and _probe(items, j, level - 1, upper).minus_quotient < 0)


def _mostly_constant(f: Function, lower: int, level: int) -> bool:
    """Might a large constant be hiding a slow fall, as in 1e12 − x / 1e6?"""
    return type(f[level]) is float and abs(f.change(lower, level)) < 1e-6 * abs(f[level])


def _reach(items: Items, j: int, level: int) -> int:
    """How far to look past a level that is surely bought. Far beyond it, a user's formula may overflow."""
    return 2 * (level - items.lower[j]) + 8


def _falls_at(items: Items, j: int, least: int, most: int) -> bool:
    """Is f_j still falling at `most`? Only then does that level bound the gain as well as the cost."""
    return most - least <= _reach(items, j, least) and items.f[j][most] < items.f[j][most - 1]


def last_level(low: int, high: int, holds: Callable[[int], bool]) -> int:
    """The last level from low to high at which a condition holds, if it holds at low and fails only once."""
    stride = 1
    while low < high:
        level = min(low + stride, (low + high + 1) // 2)
        if holds(level):
            low, stride = level, 2 * stride
        else:
            high = level - 1
    return low
