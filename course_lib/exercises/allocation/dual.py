"""The exercise on the best price: the Lagrangian dual as a linear programme."""

import itertools
from collections.abc import Iterator

import numpy as np

from course_lib.exercises import answers, models
from course_lib.exercises.checker import Answer, Case, Exercise
from course_lib.exercises.verdict import Wrong, show
from course_lib.inputs import FloatArray


def _cases(rng: np.random.Generator) -> Iterator[Case]:
    """Rows that fall, rise or wander; whole, decimal, negative, small and large numbers; no money, and too much."""
    for rows, costs, budget in (
        ([[3, 0]], [2], 1),
        ([[3, 1]], [2], 5),
        ([[1, 4]], [2], 1),
        ([[6, 5, 0]], [1], 1),
        ([[-1.5, -2.25, -2.5]], [0.4], 0.5),
        ([[0.04, 0.01, 0.005]], [50], 20),
        ([[6, 5, 6, 11, 3]], [0.3], 0),  # a table of integers, beside costs or a budget that are not
        ([[7, 2, 0]], [1.5], 2),
        ([[7, 2, 0]], [2], 2.5),
        ([[1 / 3, 1 / 7]], [1 / 9], 0.05),
        ([[900, 0]], [0.25], 0.1),  # a price beyond any guessed limit
        ([[5, 2, 1], [5, 2, 1]], [2, 2], 5),
        ([[900, 400, 300], [-200, -800, -900]], [0.5, 2], 1),
    ):
        yield {"table": np.array(rows), "c": np.array(costs), "budget": budget}
    for n, levels in ((2, 2), (3, 2), (3, 3), (2, 5), (4, 3), (2, 30), (8, 2)):  # few enough plans to list
        table = (rng.uniform(-9, 9, (n, levels)) - 3 * np.arange(levels)).round(1)
        c = rng.uniform(0.5, 5, n).round(1)
        yield {"table": table, "c": c, "budget": round(float(c.sum() * (levels - 1) * rng.uniform(0.3, 0.9)), 2)}


def _judge(answer: Answer, table: FloatArray, c: FloatArray, budget: float) -> None:
    def bound(price: float) -> float:
        return float((table + price * np.outer(c, range(table.shape[1]))).min(axis=1).sum() - price * budget)

    # L is concave, and bends only at a price where two levels of one item tie.
    pairs = itertools.combinations(range(table.shape[1]), 2)
    best = max([0.0, *(p for s, t in pairs for p in (table[:, s] - table[:, t]) / (c * (t - s)) if p > 0)], key=bound)
    expected = f"the bound {show(bound(best))}, at the price {show(best)}"

    model, variable = models.problem_and_decision(answer(table, c, budget), "price", ())
    if (value := models.optimum(model)) is None:
        raise Wrong("Your model is infeasible, yet every price from 0 up gives a bound.", expected=expected)
    price = float(variable.value)
    if price < -1e-6:
        fault = "Your model allows a negative price, which gives no bound."
    elif not answers.close(value, bound(price)):
        fault = (
            f"Your value is not L at your price: L({show(price)}) is {show(bound(price))}, and not {show(value)}. "
            "Look at each term of L, and at every level's constraint."
        )
    elif not answers.close(value, bound(best)):
        fault = "Your bound is true, but not the highest. Another price gives a larger L."
    else:
        return
    raise Wrong(fault, got=f"the value {show(value)}, at the price {show(price)}", expected=expected)


DUAL = Exercise("dual", "Let an LP find the price", "challenge", _cases, _judge)
