"""One item's f_j or g_j: its values, checked as they are used, and how much rounding they carry."""

import contextlib
import itertools
import math
import sys
from collections.abc import Callable, Hashable, Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from course_lib import inputs
from course_lib.allocation.tables import Table
from course_lib.deadline import Deadline

EPSILON = sys.float_info.epsilon  # the relative spacing of floats, about 2e-16
FIRST_LEVELS = 16  # how many are checked, of a function that has too many to check them all

NEGATE = "f is minimised: to maximise a benefit, pass its negative."
TOTALS = "f is minimised, and is the total at each level, not the gain of each unit."


def exact(value: Any, name: str) -> float:
    """One finite number. Integers and fractions stay as they are, so that 10**20 + 1 keeps its 1."""
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    rounded = inputs.number(value, name)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Fraction | Decimal):
        return Fraction(value)  # type: ignore[return-value]
    return rounded


def is_exact(value: float, epsilon: float = EPSILON) -> bool:
    """Whole numbers and fractions carry no rounding."""
    return type(value) is not float or (value.is_integer() and abs(value) * epsilon < 2)


def total(values: Iterable[float]) -> float:
    """A sum with one rounding error, however many terms it has and however they cancel."""
    values = list(values)
    floats = [value for value in values if type(value) is float]
    rest = sum(value for value in values if type(value) is not float)  # integers and fractions add up exactly
    try:
        return math.fsum([*floats, rest, rest - Fraction(float(rest))] if rest else floats)
    except OverflowError:
        raise ValueError("f or g adds up to more than a float can hold. Use larger units.") from None


class Function(dict[int, float]):
    """A user's function of a level, read as `function[x]`. The dict holds the levels seen so far."""

    __slots__ = ("deadline", "epsilon", "formula", "label", "letter", "lower", "upper")

    def __init__(
        self, formula: Callable[[int], Any], letter: str, label: Hashable, lower: int, upper: int, deadline: Deadline
    ) -> None:
        self.formula, self.letter, self.label = formula, letter, label
        self.lower, self.upper, self.deadline = lower, upper, deadline
        self.epsilon = EPSILON  # larger if the formula works in float32 or float16

    @property
    def name(self) -> str:
        return f"{self.letter}[{self.label!r}]"

    def __missing__(self, x: int) -> float:
        self.deadline.check()
        self[x] = value = self.evaluate(x)
        return value

    def evaluate(self, x: int) -> float:
        """What the formula gives at x, as a plain finite number."""
        try:
            value = self.formula(x)
        except Exception as error:
            raise ValueError(
                f"{self.name} failed at x={x} with {type(error).__name__}: {error}. "
                "If it is not defined there, set lower or upper to keep x away."
            ) from error
        if (type(value) is float or type(value) is int) and -1e307 < value < 1e307:  # the usual case
            return value
        if getattr(value, "dtype", None) in ("float32", "float16"):
            self.epsilon = max(self.epsilon, float(np.finfo(value.dtype).eps))
        if isinstance(self.formula, Table) and x > self.lower and pd.isna(value) is True:
            raise ValueError(f"{self.name} at x={x} is missing. Give it a value, or set the item's upper to {x - 1}.")
        return exact(value, f"{self.name} at x={x}")

    def change(self, start: int, end: int) -> float:
        return float(self[end] - self[start])

    def cost(self, start: int, end: int) -> float:
        """The change in a g_j, which must rise."""
        cost = self.change(start, end)
        if cost <= 0:
            raise ValueError(
                f"{self.name} must rise with x, but going from x={start} to {end} costs {cost:g}. "
                "Every unit needs a cost above 0."
            )
        return cost

    def rounding(self, x: int) -> float:
        """How far rounding may have pushed up the value at x.

        A small value can be what is left of large terms: 5 − 0.7 · 7 carries the rounding of 4.9. Such terms
        show in two ways. One is about x times the last step. The other is that the values end in binary zeros.
        """
        value = self[x]
        if is_exact(value, self.epsilon):
            return 0
        previous = float(self[max(x - 1, self.lower)])
        step = abs(value - previous)
        last_digit = 1 / max(value.as_integer_ratio()[1], previous.as_integer_ratio()[1])
        if last_digit > 1e-10 * (step or min(abs(value), 1)):  # a round number, such as 0.5
            last_digit = 0
        cancelled = max(min(2 * self.epsilon * x * step, step / 4), 2 * last_digit)
        return min(self.epsilon * abs(value) + cancelled, abs(value))

    def gains(self, x: int) -> bool:
        """Does the unit that leads to x gain anything? Not if it only clears what cancellation left behind."""
        gain = self[x - 1] - self[x]
        if 0 < gain < 4 * self.epsilon * self.change(x, self.lower) and gain < self.change(x - 1, x - 2) / 64:
            return gain > self.rounding(x - 1)
        return gain > 0

    def still_gains(self, x: int, upper: int) -> bool:
        """Like `gains`, but first check the bends before and after the unit."""
        if x - 2 >= self.lower:
            self.check_bend(x - 2, x - 1, x)
        if self.gains(x):
            return True
        if x < upper:  # a flat step before a fall is the commonest way not to be convex
            self.check_bend(x - 1, x, x + 1)
        return False

    def may_hide_a_fall(self, start: int, end: int) -> bool:
        """Might the function look flat only because of a large constant, as 1e12 − x / 1e6 does?"""
        value = self.get(end)
        if type(value) is not float:
            return False
        return abs(value - self[start]) < 1e-13 * abs(value) and abs(value - self[self.lower]) < 1e-6 * abs(value)

    def look_up_to(self, high: int, *, may_end: bool = False) -> None:
        """See each level up to this one. If the formula `may_end`, stop where it fails: no plan need go there."""
        with contextlib.suppress(ValueError) if may_end else contextlib.nullcontext():
            for level in range(self.lower, high + 1):
                self[level]

    def check_convex(self) -> None:
        """Raise unless the slope never drops among the levels seen."""
        levels = sorted(self)
        for a, b, c in zip(levels, levels[1:], levels[2:], strict=False):
            if (self[b] - self[a]) / (b - a) > (self[c] - self[b]) / (c - b):
                self.check_bend(a, b, c)

    def check_bend(self, a: int, b: int, c: int) -> None:
        """Raise if the value at b lies above the chord from a to c by more than rounding explains."""
        first, second = self.change(a, b) / (b - a), self.change(b, c) / (c - b)
        height = (first - second) * ((b - a) * (c - b) / (c - a))
        values = self[a], self[b], self[c]
        # A small value is often the difference of large ones, so the whole fall from `lower` counts too.
        # Those may grow with the level, as in mean − x + …. That shows far out, where only a check in full goes.
        growth = min(c - self.lower, 1000) if FIRST_LEVELS < c - self.lower < len(self) else 1
        rounding = max(1e-12 * growth, 4 * self.epsilon) * abs(self.change(self.lower, b))
        if any(type(value) is float for value in values):
            rounding += 4 * self.epsilon * max(map(abs, values))
        if height > rounding:
            each = "" if c - a == 2 else " a unit"
            verbs = ["rises " if slope > 0 else "falls " for slope in (first, second)]
            raise ValueError(
                f"{self.name} is not integer-convex: it {verbs[0]}by {_show(first)}{each} from x={a} to {b}, "
                f"then {verbs[1] if verbs[0] != verbs[1] else ''}by {_show(second)}{each}"
                f"{f' up to {c}' if each else ''}. {self.advice_on_bend()}"
            )

    def advice_on_bend(self) -> str:
        """What to do about a function that is not convex. Its sign is blamed only if the other sign would do."""
        need = "shrinking gains" if self.letter == "f" else "unit costs that never shrink"
        cure = f"Marginal allocation needs {need}. Where {self.letter} is not convex, use the ordered step model."
        self.look_up_to(min(self.lower + FIRST_LEVELS, self.upper), may_end=True)
        slopes = [self.change(a, b) / (b - a) for a, b in itertools.pairwise(sorted(self))]
        if self.letter == "g" or slopes[0] <= 0:
            return cure
        concave = all(second <= first + 1e-9 * slopes[0] for first, second in itertools.pairwise(slopes))
        if concave and min(self.values()) == self[self.lower] >= 0:
            return NEGATE
        return f"{TOTALS} {cure}"


class UnitCost(Function):
    """g_j(x) = c · x. Its changes are exact multiples of c, so that ties stay ties."""

    __slots__ = ("c",)

    def __init__(self, c: float, label: Hashable) -> None:
        self.c, self.letter, self.label, self.epsilon = c, "g", label, EPSILON

    def __missing__(self, x: int) -> float:
        return self.c * x

    def change(self, start: int, end: int) -> float:
        return float(self.c * (end - start))


class Forgiven(Function):
    """A function less its rounding. This is what a budget or a goal is held against."""

    def __init__(self, function: Function) -> None:
        self.function = function

    def __missing__(self, x: int) -> float:
        self[x] = self.function[x] - self.function.rounding(x)
        return self[x]


def values_at(functions: list[Function], x: list[int]) -> list[float]:
    return [function[level] for function, level in zip(functions, x, strict=True)]


def change(functions: list[Function], start: list[int], end: list[int]) -> float:
    """The change in a total. It is summed item by item, so that a large constant costs no digits."""
    return total(h.change(a, b) for h, a, b in zip(functions, start, end, strict=True) if a != b)


def running_sums(terms: inputs.FloatArray) -> inputs.FloatArray:
    """`np.cumsum` with the rounding error of each addition put back (Knuth's two-sum)."""
    sums = np.cumsum(terms)
    previous = np.append(0, sums[:-1])
    added = sums - previous
    return sums + np.cumsum((previous - (sums - added)) + (terms - added))


def _show(slope: float) -> float:
    return float(f"{abs(slope):.12g}")
