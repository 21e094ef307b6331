"""The exercise that runs marginal allocation."""

import functools
from collections.abc import Iterator

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.allocation.meter import Meter
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import Code


def _purchase_cases(rng: np.random.Generator) -> Iterator[Case]:
    """One or more items, with small and large gains and costs, whole or not, with ties. Any steps from 0."""
    lists: list[tuple[list[float], list[float], int]] = [
        ([60], [1], 9),
        ([4, 6], [1, 3], 3),
        ([6, 6], [1, 1], 3),
        ([1, 3, 2], [1, 1, 1], 0),
        ([10, 10], [0.75, 0.5], 4),
        ([10, 10], [0.029, 0.025], 14),
        ([1, 1], [700, 200], 4),
        ([1, 900], [1, 1], 35),  # one item is bought again and again
        ([0.01, 0.03], [10, 20], 4),
        ([300, 301, 299], [1, 1, 1], 5),
        ([2, 3], [1, 1], 220),
    ]
    for n, steps in ((2, 6), (3, 5), (3, 9), (4, 12), (6, 20), (12, 3), (25, 150), (120, 30)):
        lists.append((rng.integers(5, 60, n).tolist(), (rng.integers(1, 16, n) / 2).tolist(), steps))
    yield {"w": [6, 6], "f": Code("[lambda s: 6 / (s + 1)] * 2"), "c": [1, 2], "steps": 4}  # one function, twice
    for formula in ("wj * 2 ** (1 - s)", "max(-wj * s, -wj - s)"):  # integers and then floats; straight and negative
        f = Code(f"[lambda s, wj=wj: {formula} for wj in w]")
        yield {"w": [3, 6, 3, 5], "f": f, "c": [1, 3, 1, 2], "steps": 14}
    for w, c, steps in lists:
        yield {"w": w, "f": Code("[lambda s, wj=wj: wj / (s + 1) for wj in w]"), "c": c, "steps": steps}


def _judge_purchases(answer: Answer, w: list[float], f: Code, c: list[float], steps: int) -> None:
    meter = Meter(2 * (len(w) + steps), "That is two for each item's first quotient, and two for each step.")
    terms = eval(f, {"w": w})
    with meter:
        result = answer(list(map(functools.cache(meter.wrap), terms)), c, steps)
    bought = answers.whole_numbers(result, "The result", (None,)).tolist()
    if len(bought) != steps:
        levels = ", not the levels reached" if len(bought) == len(w) and sum(bought) == steps > 0 else ""
        raise Wrong(f"List one item for each of the {steps} steps{levels}. You list {len(bought)}.", got=bought)
    if unknown := [j for j in bought if not 0 <= j < len(w)]:
        raise Wrong(f"You buy item {unknown[0]}, but there is no such item. They are numbered from 0.", got=bought)
    x = [0] * len(w)
    for k, j in enumerate(bought, start=1):
        quotients = [(terms[i](s) - terms[i](s + 1)) / c[i] for i, s in enumerate(x)]
        if quotients[j] < (largest := max(quotients)) * (1 - 1e-9):
            raise Wrong(
                f"Step {k} buys item {j}, whose quotient is {quotients[j]:.8g}, "
                f"but item {quotients.index(largest)} offers {largest:.8g}.",
                got=bought,
            )
        x[j] += 1


PURCHASES = Exercise("purchases", "Work out each quotient once", "standard", _purchase_cases, _judge_purchases)
