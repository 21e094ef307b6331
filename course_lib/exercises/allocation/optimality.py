"""Exercises on integer-convexity and on the tests for a minimum and for efficiency."""

import itertools
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.allocation.meter import Meter
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.plots.allocation import feedback

Table = list[list[int]]


def _yes_or_no(result: Any) -> bool:
    if not isinstance(result, bool | np.bool_):
        raise Wrong("Return one value, True or False.", got=result)
    return bool(result)


def _convex_cases(rng: np.random.Generator) -> Iterator[Case]:
    for values in ([3], [2, 1], [1, 2], [0, 1, 2], [1, 0, 1], [0, 2, 3], [4, 3, 0], [4, 1, 0], [9, 4, 3, 0]):
        yield {"values": values}
    for k in range(20):
        steps = rng.integers(-5, 6, 3 + k % 4)
        yield {"values": np.cumsum([20, *(steps if k % 3 == 0 else np.sort(steps))]).tolist()}


def _judge_convex(answer: Answer, values: list[int]) -> None:
    triples = itertools.combinations(range(len(values)), 3)
    convex = all((c - a) * values[b] <= (c - b) * values[a] + (b - a) * values[c] for a, b, c in triples)
    if _yes_or_no(answer(values)) != convex:
        truth = "is integer-convex: no difference is" if convex else "is not integer-convex: one difference is"
        raise Wrong(
            f"This function {truth} smaller than the one before it.",
            got=not convex,
            expected=convex,
            picture=feedback.differences(values),
        )


def _bottom_cases(rng: np.random.Generator) -> Iterator[Case]:
    for first in (0, 1, 2, 3, 5, 8, 37, 1000, *rng.integers(10**5, 10**9, 6).tolist(), 10**9):
        yield {"first_minimiser": first, "last_minimiser": first}
        yield {"first_minimiser": first, "last_minimiser": first + 4}


def _judge_bottom(answer: Answer, first_minimiser: int, last_minimiser: int) -> None:
    def valley(x: int) -> int:
        """Steeper on the left, so that no parabola through three values finds the bottom."""
        return 7 + max(first_minimiser - x, 0) ** 3 + max(x - last_minimiser, 0) ** 2

    h = Meter(200, "Halve the range that is left, instead of walking along it.").wrap(valley)
    x = int(answers.whole_numbers(answer(h), "x"))
    if x < first_minimiser:
        raise Wrong(f"Your x is too small: h still falls from {x} to {x + 1}.", got=x, expected=first_minimiser)
    if x > last_minimiser:
        raise Wrong(f"Your x is too large: h is lower at {x - 1} than at {x}.", got=x, expected=last_minimiser)


def _efficient_cases(rng: np.random.Generator) -> Iterator[Case]:
    for n in (1, 2, 2, 2, 2, 2, 2, 3, 3):
        gains, costs = -np.sort(-rng.integers(1, 7, (n, 3))), np.sort(rng.integers(1, 4, (n, 3)))
        f = [[*np.cumsum(row[::-1])[::-1].tolist(), 0] for row in gains]
        g = [[0, *np.cumsum(row).tolist()] for row in costs]
        for x in itertools.product(range(3), repeat=n):
            yield {"f": f, "g": g, "x": list(x)}


def _judge_efficient(answer: Answer, f: Table, g: Table, x: list[int]) -> None:
    efficient, reason = _compare_with_all(f, g, x)
    if _yes_or_no(answer(f, g, x)) != efficient:
        verdict = "efficient" if efficient else "not efficient"
        raise Wrong(f"This x is {verdict}: {reason}.", got=not efficient, expected=efficient)


def _compare_with_all(f: Table, g: Table, x: list[int]) -> tuple[bool, str]:
    """Whether x is efficient, and why. A dearer rival puts a floor under the price, and a cheaper one a ceiling."""
    floors, ceilings = [], []
    for y in itertools.product(*(range(len(row)) for row in f)):
        gain = sum(row[a] - row[b] for row, a, b in zip(f, x, y, strict=True))
        cost = sum(row[b] - row[a] for row, a, b in zip(g, x, y, strict=True))
        if cost > 0:
            floors.append((Fraction(gain, cost), y))
        elif cost < 0:
            ceilings.append((Fraction(gain, cost), y))
        elif gain > 0:
            return False, f"{show(y)} costs the same and has a smaller f"
    floor, dearer = max(floors)
    ceiling, cheaper = min(ceilings, default=(floor, ()))
    if floor <= ceiling:
        return True, f"at the price λ = {floor}, nothing has a smaller f + λg"
    return False, f"{show(dearer)} beats it at any price below {floor}, and {show(cheaper)} at any above {ceiling}"


CONVEX = Exercise("convex", "Spot a convex function", "warm-up", _convex_cases, _judge_convex)
BOTTOM = Exercise("bottom", "Find the bottom of a long valley", "standard", _bottom_cases, _judge_bottom)
EFFICIENT = Exercise("efficient", "Is it efficient?", "standard", _efficient_cases, _judge_efficient)
