"""The exercise on the bound: what one price proves about a plan."""

import contextlib
import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show

Table = list[list[float]]


def _cases(rng: np.random.Generator) -> Iterator[Case]:
    """Falling, convex rows of any length and sign, whole or not. The price may buy nothing, or more than the budget."""
    for f, c, budget, x, price in (
        ([[9, 4, 2], [7, 3, 2]], [1, 2], 4, [1, 1], 1.5),
        ([[9, 4, 2], [7, 3, 2]], [1, 2], 4, [2, 1], 2),  # the plan is proved optimal
        ([[9, 4, 2], [7, 3, 2]], [1, 2], 5, [0, 2], 6),
        ([[19, 9, 4], [8, 3, 1]], [2, 3], 3, [1, 0], 0.125),
        ([[40, 22, 12, 7, 5, 4]], [2], 7, [3], 2),
        ([[0, -30, -52, -68], [0, -44, -72]], [3, 5], 9, [1, 1], 6),
        ([[1.5, 0.625, 0.25], [0.875, 0.375, 0.125]], [1.125, 2.25], 3.625, [1, 1], 0.1875),
        ([[900, 500, 300], [700, 400, 350]], [150, 200], 450, [1, 1], 1.25),
        ([[900, 500, 300], [700, 400, 350]], [1, 2], 4, [1, 1], 160),
    ):
        yield {"f": f, "c": c, "budget": budget, "x": x, "price": price}
    for lengths in ((3, 4), (5, 3), (3, 3, 4), (4, 2, 5), (3, 4, 2, 3), (14, 3)):
        rows = [np.cumsum(np.sort(rng.integers(1, 20, length)))[::-1].tolist() for length in lengths]
        costs, plan = rng.integers(1, 6, len(lengths)), rng.integers(lengths) // 2
        money, rate = int(costs @ plan + rng.integers(1, 5)), int(rng.integers(2, 20)) / 4
        yield {"f": rows, "c": costs.tolist(), "budget": money, "x": plan.tolist(), "price": rate}


def _heights(f: Table, c: list[float], budget: float, price: float) -> dict[tuple[int, ...], float]:
    """Each plan's f + λ(g − budget)."""
    plans = itertools.product(*(range(len(row)) for row in f))
    return {plan: _total(f, plan) + price * (np.dot(c, plan) - budget) for plan in plans}


def _total(f: Table, plan: Iterable[int]) -> float:
    return sum(row[s] for row, s in zip(f, plan, strict=True))


def _judge(answer: Answer, f: Table, c: list[float], budget: float, x: list[int], price: float) -> None:
    heights = _heights(f, c, budget, price)
    touched = min(heights, key=heights.__getitem__)
    yours, bound = _total(f, x), heights[touched]
    got = float(answers.numbers(answer(f, c, budget, x, price), "The result"))
    if not answers.close(got, yours - bound):
        working = f"Here f(x) = {show(yours)}, and the plan {show(touched)} scores best, so L(λ) = {show(bound)}."
        raise Wrong(f"That is not f(x) − L(λ). {working} {_slip(answer)}".strip(), got=got, expected=yours - bound)


def _slip(answer: Answer) -> str:
    """The slip that the answer shows on numbers so odd that no other slip gives the same result."""
    f = [[97.1, 61.3, 38.9, 25.7, 19.4, 17.8], [83.6, 47.2, 29.5, 21.1, 18.3]]
    c, budget, x, price = [3.1, 4.7], 14.3, [1, 1], 1.37
    heights, yours = _heights(f, c, budget, price), _total(f, x)
    bound, within = min(heights.values()), min(heights[plan] for plan in heights if np.dot(c, plan) <= budget)
    slips = {
        "Yours is the bound L(λ) itself. Return how far f(x) lies above it.": bound,
        "The sign is wrong: the bound lies below f(x).": bound - yours,
        "The budget is missing: L(λ) charges only for g − budget.": yours - bound - price * budget,
        "L(λ) is taken at the plan that scores best at this price, which need not be x.": yours - heights[tuple(x)],
        "The minimum in L(λ) is over all plans, affordable or not.": yours - within,
    }
    with contextlib.suppress(Wrong):
        got = answers.numbers(answer(f, c, budget, x, price), "The result")
        return next((words for words, value in slips.items() if answers.close(got, value)), "")
    return ""


GUARANTEE = Exercise("guarantee", "How far from the best?", "standard", _cases, _judge)
