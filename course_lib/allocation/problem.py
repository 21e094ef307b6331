"""Both questions as one problem: the least total of an objective, with the total of a resource limited.

For `best_within` the objective is f and the resource g. For `cheapest_for` they change places.
"""

import math
from dataclasses import dataclass, field
from fractions import Fraction

from course_lib.allocation.functions import EPSILON, Function, UnitCost, total
from course_lib.allocation.items import Items, Levels, Limit, values_at
from course_lib.allocation.multiplier import Crossing, cross

_MAX_DENOMINATOR = 10**7


@dataclass
class Problem:
    """The problem, with the best solution found so far and a lower bound on the objective."""

    items: Items
    objective: list[Function]
    limit: Limit
    best: Levels = field(default_factory=list)
    bound: float = -math.inf

    @property
    def has_budget(self) -> bool:
        return self.limit.functions is self.items.g

    def offer(self, x: Levels) -> bool:
        """Keep x if it is feasible and better, or as good with less resource. Returns its feasibility."""
        if self.limit.room(x) < 0:
            return False
        if not self.best or (
            (change(self.objective, self.best, x), change(self.limit.functions, self.best, x)) < (0, 0)
        ):
            self.best = x
        return True

    def cross(self, lower: Levels, upper: Levels) -> Crossing | None:
        """Where marginal allocation crosses the limit. None if the limit cannot be met in these ranges."""
        feasible = None

        def is_before(x: Levels) -> bool:
            nonlocal feasible
            fits = self.limit.room(x) >= 0
            feasible = list(x) if fits else feasible
            return fits == self.has_budget

        if not is_before(lower):
            return Crossing(lower) if self.offer(lower) else None
        try:
            crossing = cross(self.items, lower, upper, is_before)
        finally:
            self.best = self.best or feasible or []  # something to show if time runs out
        return crossing


def change(functions: list[Function], start: Levels, end: Levels) -> float:
    """The change in a total. It is summed item by item, so that a large constant costs no digits."""
    return total(h.change(a, b) for h, a, b in zip(functions, start, end, strict=True) if a != b)


@dataclass(frozen=True)
class Relaxation:
    """The bound from the segment of the efficient curve that crosses the limit.

    The *anchor* is the segment's feasible end. Along the segment, `objective_step` is traded for
    `resource_step`. At that rate no item can do better than its level in the anchor (Proposition 3.1), so
    any other level has a *loss* of 0 or more. Losses are counted in segments, which frees them from the
    data's units. A solution lies above the bound by its items' losses plus the resource it leaves unused.
    """

    problem: Problem
    lower: Levels
    upper: Levels
    anchor: Levels
    objective_step: float
    resource_step: float
    room: float  # the resource that the anchor leaves unused
    tolerance: float  # a loss that rounding in the costs could explain
    cost_unit: float  # every cost is a multiple of this; 0 if there is no such number

    def loss(self, j: int, level: int) -> float:
        objective = self.problem.objective[j].change(self.anchor[j], level)
        resource = self.problem.limit.functions[j].change(self.anchor[j], level)
        return objective / self.objective_step + resource / self.resource_step

    def unit_cost(self, j: int) -> float:
        """What a unit of item j costs at the anchor."""
        level = min(self.anchor[j], self.upper[j] - 1)
        return self.problem.items.g[j].change(level, level + 1)

    def gap(self) -> float:
        """The most loss that a solution can have, if it is to be as good as the best so far."""
        above_anchor = change(self.problem.objective, self.anchor, self.problem.best)
        return above_anchor / self.objective_step + self.room / self.resource_step

    def settles(self, least_loss: float) -> bool:
        """Is the best solution unbeatable, if all that remain have at least this loss?"""
        # A cheaper solution is cheaper by a whole unit of cost.
        step = 0.0 if self.problem.has_budget else self.cost_unit / self.objective_step
        return self.gap() <= least_loss + max(self.tolerance, step * (1 - 1e-6) - self.tolerance)

    def bound(self, least_loss: float) -> float:
        """The least objective of a solution with at least this loss."""
        below_anchor = (self.room / self.resource_step - least_loss) * self.objective_step
        return total([*values_at(self.problem.objective, self.anchor), -below_anchor])


def relax(problem: Problem, lower: Levels, upper: Levels, crossing: Crossing) -> Relaxation | None:
    """Offer the crossing's feasible end, and return its bound. None if nothing in the ranges can beat it."""
    items, before, after = problem.items, crossing.before, crossing.after
    anchor = before if problem.has_budget or after is None else after
    if not problem.offer(anchor) or after is None:
        return None
    if (j := crossing.item) is None:
        return None  # one unit moves f by its last digit at most, so f cannot tell better from worse
    gain, cost = -items.f[j].change(before[j], after[j]), items.g[j].change(before[j], after[j])
    rounding = 4 * EPSILON * change(items.g, items.lower, after)
    unit, room = _cost_unit(items, lower, upper), problem.limit.room(anchor)
    if unit and problem.has_budget:
        room = min(room, room // unit * unit + min(rounding, unit / 4))  # the rest cannot be spent
    steps = (gain, cost) if problem.has_budget else (cost, gain)
    return Relaxation(problem, lower, upper, anchor, *steps, room, min(4 * rounding / cost, 1e-3), unit)


def _cost_unit(items: Items, lower: Levels, upper: Levels) -> float:
    """The greatest common divisor of the unit costs, such as 0.05 for 0.1 and 0.25, or 0 if there is none."""
    prices = {_price(g, a, b) for g, a, b in zip(items.g, lower, upper, strict=True) if a < b}
    least, parts = min(prices), 1
    if least == 0 or max(prices) / least * EPSILON > 1:
        return 0.0
    if all(price.is_integer() and price < 2**53 for price in prices):
        return float(math.gcd(*map(int, prices)))
    for price in prices:
        ratio = price / least
        if not math.isclose(ratio * parts, round(ratio * parts), rel_tol=2 * EPSILON):
            fraction = Fraction(ratio).limit_denominator(_MAX_DENOMINATOR)
            parts = math.lcm(parts, fraction.denominator)
            if parts > _MAX_DENOMINATOR or not math.isclose(fraction, ratio, rel_tol=2 * EPSILON):
                return 0.0
    return least / parts


def _price(g: Function, low: int, high: int) -> float:
    """The cost of each unit from low to high, or 0 if they differ."""
    if isinstance(g, UnitCost):
        return float(g.price)
    price, middle = g.change(low, high) / (high - low), (low + high + 1) // 2
    # A convex function that meets its chord in between is straight.
    return price if math.isclose(g.change(low, middle), price * (middle - low), rel_tol=2 * EPSILON) else 0.0
