"""The question that every step is given, and the best answer to it so far."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import pandas as pd

from course_lib.allocation.functions import Function, UnitCost, change, total, values_at
from course_lib.deadline import Deadline

MAX_LEVEL = 10**18
"""The highest level of one item. It fits a 64-bit integer."""

Levels = list[int]


@dataclass(frozen=True)
class Question:
    """Minimise the total of `objective`, with the total of `limited` at most `limit`.

    With a budget, the objective is f and g is limited. With a goal they change places.
    """

    f: list[Function]  # f[j][x] is f_j(x)
    g: list[Function]
    lower: Levels
    upper: Levels  # MAX_LEVEL where there is no bound
    has_budget: bool
    objective: list[Function]
    limited: list[Function]
    limit: float
    grace: float  # forgives rounding in the limit and in unit costs: 0.1 + 0.1 + 0.1 fits 0.3
    cheapest_unit: float
    enough: float  # no f_j need fall by more than this
    labels: pd.Index | None
    deadline: Deadline  # calls of f and g are held to it too

    def room(self, x: Levels) -> float:
        """How much of the limit x leaves unused. It is negative when x breaks the limit."""
        return self.grace - total([*values_at(self.limited, x), -self.limit])

    def quotient(self, j: int, start: int, end: int) -> float:
        """Item j's gain for its cost, −Δf/Δg, between two levels."""
        return -self.f[j].change(start, end) / self.g[j].cost(start, end)

    def best_quotient(self, x: Levels, upper: Levels) -> float:
        """The largest quotient among the next units, or 0 if none gains anything."""
        return max([0.0, *(self.quotient(j, x[j], x[j] + 1) for j in differing(x, upper))])

    def worth_buying(self, j: int, start: int, end: int, price: float) -> bool:
        """Do these units of item j lower f + price · g?"""
        f = self.f[j]
        try:
            gain = f[start] - f[end]
            return gain > 0 and gain > price * self.g[j].change(start, end) and f[f.lower] - f[start] < self.enough
        except ValueError:  # a trial may look past the end of a table. The answer's next units are checked later
            return False

    def affordable(self, money: float) -> Levels:
        """Each item's highest level, if it alone may spend the money."""
        money *= 1 + 1e-12  # too high a level is harmless, and one too low from rounding is not

        def highest(g: Function, low: int, high: int) -> int:
            if isinstance(g, UnitCost):
                return min(low + int(min(money / g.c, MAX_LEVEL)), high)
            return last_level(low, high, lambda x: g.cost(low, x) - g.rounding(x) <= money)

        return list(map(highest, self.g, self.lower, self.upper))

    def check_convex(self) -> None:
        for function in self.f + self.g:
            function.check_convex()


@dataclass
class Best:
    """The best plan so far, and a lower bound on the objective. They are the answer if time runs out."""

    question: Question
    x: Levels = field(default_factory=list)
    lower_bound: float = -math.inf

    def offer(self, x: Levels) -> bool:
        """Does x meet the limit? If so, keep it if it is better, or as good with more room."""
        fits = self.question.room(x) >= 0
        totals = self.question.objective, self.question.g if self.question.has_budget else self.question.f
        if fits and (not self.x or [change(terms, self.x, x) for terms in totals] < [0, 0]):
            self.x = x
        return fits


def differing(before: Levels, after: Levels) -> list[int]:
    """The items whose level is higher in the second list."""
    return [j for j, (a, b) in enumerate(zip(before, after, strict=True)) if a < b]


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


def levels_around(level: int, low: int, high: int, holds: Callable[[int], bool]) -> tuple[int, int]:
    """The ends of the range round a level, from low to high at most, in which a condition holds."""
    return -last_level(-level, -low, lambda x: holds(-x)), last_level(level, high, holds)
