"""The pattern model: list every possible row, price it, and choose rows that use each value once.

The prices are constants, so the model is linear whatever the objective. Its weakness is its size, n^m.
"""

import math
import time

import cvxpy as cp
import numpy as np
from scipy import sparse

from course_lib import checks, solver
from course_lib.balancing.problem import Problem
from course_lib.checks import FloatArray

MAX_PATTERNS = 2_000_000
"""The most patterns that are priced: 37 rows of 4 columns, or 11 rows of 6."""


def count(problem: Problem) -> int:
    """How many different rows can be made. Equal values in a column count once."""
    return math.prod((1 + np.count_nonzero(np.diff(problem.values, axis=0), axis=0)).tolist())


def check_size(problem: Problem) -> None:
    """Refuse a problem with too many patterns."""
    if count(problem) > MAX_PATTERNS:
        raise checks.TooLargeError(f'matrix has over {MAX_PATTERNS:,} patterns. Use method="auto".')


def solve(
    problem: Problem, best: FloatArray, bound: float, deadline: float, quick: bool
) -> tuple[FloatArray, float]:
    """The best arrangement found, and a lower bound."""
    levels, counts = zip(*(np.unique(c, return_counts=True) for c in problem.values.T), strict=True)
    sizes = [len(level) for level in levels]
    picks = np.indices(sizes).reshape(len(sizes), -1).T + np.cumsum([0, *sizes[:-1]])
    rows = np.concatenate(levels)[picks]
    costs, ceiling = problem.costs(rows), problem.cost(best)
    kept = np.flatnonzero(np.isfinite(costs) & (costs <= ceiling * (1 + 1e-9)))
    m = len(sizes)
    uses = sparse.csc_array((np.ones(m * len(kept)), picks[kept].ravel(), m * np.arange(len(kept) + 1)))
    z = cp.Variable(len(kept), integer=True, nonneg=True)
    unit = (costs[kept].max() or 1) / 1e4
    model = cp.Problem(cp.Minimize(costs[kept] / unit @ z), [uses @ z == np.concatenate(counts)])
    try:
        outcome = solver.solve(model, time_limit=max(deadline - time.perf_counter(), 1e-3))
    except solver.NoSolutionError:
        return best, bound
    y = np.repeat(rows[kept], solver.rounded(z), axis=0)
    if outcome.status == "optimal":
        return y, problem.cost(y)
    return min(y, best, key=problem.cost), max(bound, outcome.bound * unit)
