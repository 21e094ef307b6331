"""Rearrangement for costs that depend on more than a row's sum.

Sorting no longer gives a column's best order, but an assignment problem does: price every value in every
row, and match them at least cost. That takes n^2 prices, so it is done for a few rows at a time.
"""

import time

import numpy as np
from scipy.optimize import linear_sum_assignment

from course_lib.balancing.problem import Problem
from course_lib.checks import FloatArray

_GROUP = 32


def badness(problem: Problem, y: FloatArray) -> tuple[float, float]:
    """Orders arrangements: first by how far they are from being repairable, then by cost."""
    return float(problem.shortfalls(y).sum()), problem.cost(y)


def reassign(problem: Problem, y: FloatArray, rng: np.random.Generator, deadline: float) -> FloatArray:
    """Improve an arrangement, one column of one group of rows at a time."""
    y = y.copy()
    n, m = y.shape
    for step in range(4 * m):
        if time.perf_counter() > deadline:
            break
        rows = rng.choice(n, min(n, _GROUP), replace=False)
        j, k = step % m, len(rows)
        trials = np.repeat(y[rows], k, axis=0)
        trials[:, j] = np.tile(y[rows, j], k)
        prices = np.minimum(problem.costs(trials), 1e280)
        y[rows, j] = y[rows, j][linear_sum_assignment(prices.reshape(k, k))[1]]
    return y
