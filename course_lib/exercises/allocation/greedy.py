"""Exercises that run marginal allocation."""

import functools
import itertools
import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.allocation.meter import Meter
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show


def _purchase_cases(rng: np.random.Generator) -> Iterator[Case]:
    yield {"w": [6], "c": [1], "steps": 2}
    yield {"w": [4, 6], "c": [1, 3], "steps": 1}
    yield {"w": [6, 6], "c": [1, 1], "steps": 3}
    for n, steps in ((2, 4), (2, 6), (3, 5), (3, 9), (4, 12), (6, 20), (25, 200)):
        yield {"w": rng.integers(5, 60, n).tolist(), "c": rng.integers(1, 8, n).tolist(), "steps": steps}


def _share(weight: int, s: int) -> float:
    return weight / (s + 1)


def _judge_purchases(answer: Answer, w: list[int], c: list[int], steps: int) -> None:
    meter = Meter(2 * (len(w) + steps), "A purchase changes only one item's next quotient, so keep the others.")
    f = [meter.wrap(functools.partial(_share, weight)) for weight in w]
    bought = answers.whole_numbers(answer(f, c, steps), "The result", (None,)).tolist()
    if len(bought) != steps:
        raise Wrong(f"List the item bought at each of the {steps} steps, not the levels reached.", got=bought)
    x = [0] * len(w)
    for k, j in enumerate(bought, start=1):
        if not 0 <= j < len(w):
            raise Wrong(f"Step {k} buys item {j}, but there is no such item. They are numbered from 0.", got=bought)
        quotients = [Fraction(w[i], (s + 1) * (s + 2) * c[i]) for i, s in enumerate(x)]
        if quotients[j] < (largest := max(quotients)):
            raise Wrong(
                f"Step {k} buys item {j}, whose quotient is {show(quotients[j])}, "
                f"but item {quotients.index(largest)} offers {show(largest)}.",
                got=bought,
            )
        x[j] += 1


def _queue(load: float, clerks: int) -> float:
    """The mean number waiting in an M/M/s queue, by Erlang's delay formula."""
    if clerks != int(clerks) or clerks <= load:
        raise ValueError(f"a desk with load {load:g} needs a whole number of clerks above {load:g}, not {clerks}.")
    blocked = 1.0
    for s in range(1, int(clerks) + 1):
        blocked = load * blocked / (s + load * blocked)
    delayed = clerks * blocked / (clerks - load * (1 - blocked))
    return delayed * load / (clerks - load)


def _staffing_cases(rng: np.random.Generator) -> Iterator[Case]:
    yield {"loads": [0.5, 1.5], "headcount": 3}
    yield {"loads": [0.5, 2.0], "headcount": 5}
    yield {"loads": [0.6, 8.0], "headcount": 12}
    yield {"loads": [0.6, 12.0], "headcount": 18}
    for k in range(16):
        loads = (rng.integers(2, 90, 2 + k % 2) / 10).tolist()
        yield {"loads": loads, "headcount": sum(int(load) + 1 for load in loads) + k % 7}


def _judge_staffing(answer: Answer, loads: list[float], headcount: int) -> None:
    x = answers.whole_numbers(answer(_queue, loads, headcount), "x", (len(loads),)).tolist()
    if sum(x) != headcount:
        raise Wrong(f"You place {sum(x)} clerks, but there are {headcount}.", got=x)
    for j, load in enumerate(loads):
        if x[j] <= load:
            raise Wrong(f"Desk {j} has too few clerks for its load, so its queue grows without end.", got=x)
    choices = itertools.product(*(range(math.floor(load) + 1, headcount + 1) for load in loads))
    waiting = {y: sum(map(_queue, loads, y)) for y in choices if sum(y) == headcount}
    best = min(waiting, key=waiting.__getitem__)
    if not answers.close(waiting[tuple(x)], waiting[best], 1e-9):
        raise Wrong(
            "Another plan has fewer people waiting. Does each clerk go where the queue would shrink most?",
            got=f"{show(x)}, with {show(waiting[tuple(x)])} waiting",
            expected=f"{show(best)}, with {show(waiting[best])} waiting",
        )


PURCHASES = Exercise("purchases", "Work out each quotient once", "standard", _purchase_cases, _judge_purchases)
STAFFING = Exercise("staffing", "Staff the ticket desks", "standard", _staffing_cases, _judge_staffing)
