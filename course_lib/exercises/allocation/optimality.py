"""Exercises on integer-convexity and on the tests for a minimum and for efficiency."""

import itertools
import operator
from collections.abc import Iterator
from fractions import Fraction
from functools import partial

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.allocation.meter import Meter
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import Code, show
from course_lib.plots.allocation.convexity import differences

Table = list[list[int]]


def _convex_cases(rng: np.random.Generator) -> Iterator[Case]:
    """One or more whole numbers of any sign. The function may rise, fall or stay, and bend anywhere."""
    yield from ({"values": values} for values in ([40], [40, 25], [25, 40]))  # large, so that they are tried later
    for n in (3, 4):
        for values in itertools.product((0, 1, 2, 4) if n < 4 else (0, 1, 3), repeat=n):
            yield {"values": list(values)}
    yield {"values": [*range(120), 119]}
    for n in (5, 6, 8, 13, 40):
        for offset, slope in ((0, 0), (-50, 0), (5000, 0), (0, 300), (0, -300)):
            steps = slope + np.sort(rng.integers(-5, 6, n - 1))
            yield {"values": np.cumsum([offset, *steps]).tolist()}
            for k in (0, int(rng.integers(n - 2)), n - 3):  # one difference falls, by just 1
                yield {"values": np.cumsum([offset, *steps[:k], steps[k + 1] + 1, *steps[k + 1 :]]).tolist()}


def _judge_convex(answer: Answer, values: list[int]) -> None:
    convex = all(2 * values[x] <= values[x - 1] + values[x + 1] for x in range(1, len(values) - 1))
    with answers.excusing_extremes(len(values)):
        verdict = answers.yes_or_no(answer(values))
    if verdict != convex:
        truth = "is integer-convex: no difference is" if convex else "is not integer-convex: one difference is"
        raise Wrong(
            f"This function {truth} smaller than the one before it.",
            got=not convex,
            expected=convex,
            picture=partial(differences, values),
        )


def _bottom_cases(rng: np.random.Generator) -> Iterator[Case]:
    """A bottom anywhere from 0 to 10⁹, which may be flat, even for ever. The sides may be gentle or steep."""
    yield {"h": Code("lambda x: 7")}
    far = [*rng.integers(10**5, 10**9, 8).tolist(), 5 * 10**8, 2**29, 2**29 + 1, 10**9 - 2, 10**9 - 1, 10**9]
    for k in (*range(10), 37, 1000, *far):
        for formula in (
            f"abs(x - {k})",
            f"(x - {k}) ** 2 - 50",
            f"max({k} - x, 0)",
            f"max({k} - x, 0) ** 2 + max(x - {k + 4}, 0)",  # no parabola through three values finds this one
            f"max({k} - x, 1000 * (x - {k}))",
            f"max(1000 * ({k} - x), x - {k}) + 5000",
            f"max({k} - x, 0, x - {3 * k}) / 64",
        ):
            yield {"h": Code(f"lambda x: {formula}")}


def _judge_bottom(answer: Answer, h: Code) -> None:
    valley, meter = eval(h), Meter(200, "Each step must cut away a good share of the range, also where h is flat.")
    with meter:
        x = int(answers.whole_numbers(answer(meter.wrap(valley)), "x"))
    if x < 0:
        raise Wrong("Your x is negative, but h is defined only at 0, 1, 2, …", got=x)
    if valley(x + 1) < valley(x):
        raise Wrong(f"Your x is too small: h still falls from {x} to {x + 1}.", got=x)
    if x > 0 and valley(x - 1) < valley(x):
        raise Wrong(f"Your x is too large: h is lower at {x - 1} than at {x}.", got=x)


def _efficient_cases(rng: np.random.Generator) -> Iterator[Case]:
    """One or more items, whose rows may differ in length and start anywhere. Quotients may tie, or nearly.

    The costs are powers of 2, so that no right answer loses a tie to rounding.
    """
    items = [  # the gains of each item's steps, and their costs
        ([[4, 2, 1]] * 2, [[1, 1, 2]] * 2),
        ([list(range(30, 0, -1)), [3, 2]], [[1] * 30, [1, 1]]),
        ([[513, 1], [514, 1]], [[512, 512], [512, 512]]),
        ([[3, 1], [6, 1]], [[64, 64], [128, 128]]),
        ([[3000, 1500], [2000, 1200]], [[1, 1], [1, 1]]),
        ([[3, 1], [2, 1]], [[512, 512], [512, 512]]),
    ]
    for lengths in ((6,), (1, 3), (3, 3), (3, 3), (3, 3), (3, 3), (2, 4), (5, 3), (3, 3, 3), (2, 3, 2), (2, 2, 2, 2)):
        gains = [sorted(rng.integers(1, 7, length).tolist(), reverse=True) for length in lengths]
        items.append((gains, [sorted((2 ** rng.integers(3, size=length)).tolist()) for length in lengths]))
    for gains, costs in items:
        shift = 0 if gains[0] == gains[-1] else 1  # so that identical items have identical rows
        f = [
            list(itertools.accumulate(row, operator.sub, initial=sum(row) + shift * int(rng.integers(-3, 4))))
            for row in gains
        ]
        g = [list(itertools.accumulate(row, initial=shift * int(rng.integers(3)))) for row in costs]
        for x in itertools.product(*(range(len(row)) for row in gains)):
            yield {"f": f, "g": g, "x": list(x)}


def _judge_efficient(answer: Answer, f: Table, g: Table, x: list[int]) -> None:
    efficient, reason = _compare_with_all(f, g, x)
    if answers.yes_or_no(answer(f, g, x)) != efficient:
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
