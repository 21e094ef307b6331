"""Kalvelagen's model: a permutation matrix for every column, and a variable for every deviation.

It is left as weak as it comes, with all its n! equal solutions, because the lesson measures against it.
"""

import time

import cvxpy as cp
import numpy as np

from course_lib import checks, solver
from course_lib.balancing.problem import Problem
from course_lib.checks import FloatArray

MAX_BINARIES = 20_000
"""The most binary variables, n^2 m: 70 rows of 4 columns. The model stalls long before that."""


def solve(problem: Problem, deadline: float) -> tuple[FloatArray, float]:
    """The best arrangement that SCIP finds, and a lower bound."""
    a = problem.values * 100
    n, m = a.shape
    if problem.objective == "relative":
        raise ValueError('method="permutation" cannot serve objective="relative". Use method="patterns".')
    if n * n * m > MAX_BINARIES:
        raise checks.TooLargeError('matrix is too large. Use method="auto".')
    P = [cp.Variable((n, n), boolean=True) for _ in range(m)]
    e = cp.Variable((n, m))
    y = cp.vstack([P[j] @ a[:, j] for j in range(m)]).T
    x = y + e @ np.diag(problem.mu)
    constraints = [cp.sum(p, axis=axis) == 1 for p in P for axis in (0, 1)]
    constraints.append(cp.sum(x, axis=1) == problem.target * 100)
    if problem.keep_bounds:
        constraints += [x >= a[:1], x <= a[-1:]]
    size, unit = (cp.sum(cp.abs(e)), 1e-2) if problem.objective == "absolute" else (cp.sum_squares(e), 1e-4)
    outcome = solver.solve(
        cp.Problem(cp.Minimize(size), constraints), time_limit=max(deadline - time.perf_counter(), 1e-3)
    )
    found = np.column_stack([solver.rounded(P[j]) @ problem.values[:, j] for j in range(m)])
    return found, problem.cost(found) if outcome.status == "optimal" else outcome.bound * unit
