"""Kettelle's algorithm: merge the items one by one, and keep only the front of undominated pairs (g, f).

Here g and f are changes from the greedy answer. Two things make it faster than the lesson's version. A pair is also
dropped when the efficient curve of the other items shows that it cannot win. And the items are shared between two
fronts, since each then needs only about the square root of the pairs of one front for all.
"""

import math
from typing import NamedTuple

import numpy as np

from course_lib.allocation.bound import Bound
from course_lib.allocation.functions import EPSILON
from course_lib.allocation.question import Levels, differing
from course_lib.inputs import FloatArray, IntArray

MAX_SUMS = 2**21  # formed in merging one item
MAX_STORED_PAIRS = 2**25  # remembered, at four bytes each, to trace the best plan back


class Item(NamedTuple):
    """The levels of item j that are left, and their pairs by rising g."""

    j: int
    levels: range
    g: FloatArray
    f: FloatArray


def undominated(g: FloatArray, f: FloatArray) -> IntArray:
    """The positions, by rising g, of the pairs whose f is below that of every pair before them."""
    order = np.argsort(g, kind="stable")
    least_before = np.minimum.accumulate(np.append(math.inf, f[order]))[:-1]
    return order[f[order] < least_before]


class Front:
    """The undominated pairs of the items merged so far that could still be part of a plan within the gap."""

    def __init__(self, bound: Bound, others: "Others", gap: float) -> None:
        self.bound, self.others, self.gap = bound, others, gap
        self.g, self.f = np.zeros(1), np.zeros(1)
        self.above = np.zeros(1)  # how far above L, at least, lies a plan that is built on each pair
        self.source = np.zeros(1, dtype=np.int32)  # which sum of the last merge each pair is
        self.stages: list[tuple[Item, np.ndarray]] = []  # each item, and `source` just before it was merged
        self.least_dropped = math.inf

    def merge(self, item: Item) -> None:
        """Add each level of the item to each pair, and keep the sums that could still win."""
        g, f = np.add.outer(item.g, self.g).ravel(), np.add.outer(item.f, self.f).ravel()
        self.others.remove(item)
        above = f + self.others.least_f(g) + self.bound.price * self.bound.room
        kept = np.flatnonzero(above <= self.gap)
        kept = kept[undominated(g[kept], f[kept])]
        self.stages.append((item, self.source))
        self.g, self.f, self.above, self.source = g[kept], f[kept], above[kept], kept.astype(np.int32)

    def trim(self, width: int) -> None:
        """Keep only the `width` most promising pairs."""
        if len(self.g) <= width:
            return
        distance = np.abs(self.g - self.others.likeliest_g())
        tie_break = self.bound.tolerance * (distance / (distance.max() or 1))
        order = np.argpartition(np.maximum(self.above, self.bound.tolerance) + tie_break, width)
        self.least_dropped = min(self.least_dropped, self.above[order[width:]].min())
        kept = np.sort(order[:width])
        self.g, self.f, self.above, self.source = self.g[kept], self.f[kept], self.above[kept], self.source[kept]

    def levels(self, pair: int) -> dict[int, int]:
        """The level of each item in one of the pairs."""
        levels, source = {}, self.source[pair]
        for item, earlier in reversed(self.stages):
            position, pair = divmod(int(source), len(earlier))
            levels[item.j], source = item.levels[position], earlier[pair]
        return levels


def merge_all(bound: Bound, lower: Levels, upper: Levels, gap: float, width: int) -> tuple[Levels, float]:
    """The best plan in these ranges, with `width` pairs to a front, and the least `above` that was trimmed."""
    items = [_item(bound, j, lower[j], upper[j]) for j in differing(lower, upper)]
    if not items:
        return bound.greedy, math.inf
    # One front starts from the dearest item and the other from the cheapest, which keeps their bounds tight.
    items.sort(key=lambda item: item.g[0] - item.g[1])
    # Sums in another order round differently. The caller checks the answer against the true limit.
    room = bound.room + 4 * EPSILON * max(abs(item.g).max() for item in items)
    left, right = (Front(bound, Others(items, room, bound.price), gap) for _ in range(2))
    width = min(width, MAX_STORED_PAIRS // len(items))
    while items and len(left.g) and len(right.g):
        bound.question.deadline.check()
        front, item = (left, items.pop(0)) if len(left.g) <= len(right.g) else (right, items.pop())
        front.trim(max(min(width, MAX_SUMS // len(item.levels)), 1))
        front.merge(item)
    levels = _best_partners(left, right, room)
    x = [levels.get(j, level) for j, level in enumerate(bound.greedy)]
    return x, min(left.least_dropped, right.least_dropped)


def _item(bound: Bound, j: int, low: int, high: int) -> Item:
    question, greedy = bound.question, bound.greedy[j]
    levels = range(low, high + 1) if question.has_budget else range(high, low - 1, -1)
    g = [question.limited[j].change(greedy, level) for level in levels]
    f = [question.objective[j].change(greedy, level) for level in levels]
    return Item(j, levels, np.array(g), np.array(f))


def _best_partners(left: Front, right: Front, room: float) -> dict[int, int]:
    """The levels in the best sum of a pair from each front. f falls along a front, so take the last that fits."""
    partner = np.searchsorted(right.g, room - left.g, side="right") - 1
    fits = np.flatnonzero(partner >= 0)
    if len(fits) == 0:
        return {}
    g, f = left.g[fits] + right.g[partner[fits]], left.f[fits] + right.f[partner[fits]]
    winner = fits[np.lexsort((g, f))[0]]
    return left.levels(winner) | right.levels(partner[winner])


class Others:
    """The items that are not yet in a front, as their unit steps in the order of their quotients."""

    def __init__(self, items: list[Item], room: float, price: float) -> None:
        self.room, self.j, self.waiting = room, np.array([item.j for item in items]), np.ones(len(items), dtype=bool)
        self.first_g, self.last_g, self.first_f = np.array([(item.g[0], item.g[-1], item.f[0]) for item in items]).T
        dg = np.concatenate([item.g[1:] - item.g[:-1] for item in items])
        df = np.concatenate([item.f[1:] - item.f[:-1] for item in items])
        order = np.argsort(np.arctan2(df, price * dg), kind="stable")  # by df / dg, even where dg is 0
        self.dg, self.df = dg[order], df[order]
        self.owner = np.repeat(range(len(items)), [len(item.g) - 1 for item in items])[order]

    def remove(self, item: Item) -> None:
        self.waiting &= self.j != item.j

    def least_f(self, spent: FloatArray) -> FloatArray:
        """The lesson's bound on their f: the height of their efficient curve at the room that is left."""
        steps = self.waiting[self.owner]
        g = np.append(self.first_g[self.waiting].sum(), self.dg[steps]).cumsum()
        f = np.append(self.first_f[self.waiting].sum(), self.df[steps]).cumsum()
        rounding = 2 * len(g) * EPSILON  # of the running sums, given in the pair's favour
        room = self.room - spent + rounding * (g[-1] - g[0])
        return np.interp(room, g, f - rounding * abs(f[0] - f[-1]), left=math.inf)

    def likeliest_g(self) -> float:
        """The g that has most partners: its items at mid-range, and half of what all at mid-range leave over."""
        middle = (self.first_g + self.last_g) / 2
        return middle[~self.waiting].sum() + (self.room - middle.sum()) / 2
