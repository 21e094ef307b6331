"""`balance`: check the request, run the chosen method, and label its answer."""

import math
import time
from typing import Any

import numpy as np
import pandas as pd

from course_lib import checks, solver
from course_lib.balancing import bounds, patterns, permutation, rearrange
from course_lib.balancing.problem import ROUNDING, Problem, meets
from course_lib.balancing.result import Balance
from course_lib.balancing.tables import as_table
from course_lib.checks import FloatArray

OBJECTIVES = ("squared", "absolute", "relative")
METHODS = ("auto", "permutation", "patterns", "rearrange")

_FARTHEST_TARGET = 1e30  # times the largest entry


def balance(
    matrix: Any,
    target: float,
    *,
    objective: str = "squared",
    method: str = "auto",
    keep_bounds: bool = False,
    time_limit: float = 30,
) -> Balance:
    """Permute each column to get y, and add the cheapest deviations d that make every row sum to `target`.

    Args:
        matrix: A table of numbers: a DataFrame, an array, a list of rows or a dict of columns.
        target: What every row must add up to.
        objective: "squared" is sum((d / mu)^2), "absolute" is sum(|d / mu|) and "relative" is
            sum((d / y)^2), where mu = (column min + column max) / 2. Where the divisor is 0, d is 0.
        method: "permutation" is the model with permutation matrices, which cannot serve "relative".
            "patterns" is the model with one variable for each possible row. "rearrange" is a fast
            heuristic. "auto" runs the heuristic, and then the pattern model where that is quick.
        keep_bounds: Keep final values within their column's min and max.
        time_limit: Seconds for the whole call. Unless it is reached, every run gives the same answer.

    Raises:
        ValueError: The input is bad, too large for the method, or cannot be balanced.

    >>> balance([[1, 1, 1], [2, 2, 2], [3, 3, 3]], target=6).objective
    0.0
    >>> balance({"a": [1, 3], "b": [5, 7]}, target=10)
    optimal: objective 0.2, lower bound 0.2
        a   b
    0 1.2 8.8
    1 3.2 6.8
    """
    deadline = time.perf_counter() + checks.positive(time_limit, "time_limit")
    method = checks.option(method, "method", METHODS)
    objective = checks.option(objective, "objective", OBJECTIVES)
    keep_bounds = checks.flag(keep_bounds, "keep_bounds")
    target = checks.number(target, "target")
    table = as_table(matrix)

    values = np.sort(np.asfortranarray(table), axis=0)
    unit = _unit(values, target)
    problem = Problem(values / unit, target / unit, objective, keep_bounds)
    _check_reach(problem, unit)
    y, bound = _arrange(problem, method, deadline)
    return _report(problem, _in_order_of(table.iloc[:, 0].to_numpy(), y), bound, table, unit)


def _unit(values: FloatArray, target: float) -> float:
    """A power of two near the largest entry, so that dividing by it changes no digit."""
    largest = float(np.abs(values[[0, -1]]).max()) or abs(target)
    if abs(target) > _FARTHEST_TARGET * largest:
        raise ValueError(
            f"target={target:g} is out of all proportion to matrix, whose entries are at most {largest:g} "
            "in size. Give both in the same units."
        )
    return math.ldexp(0.5, math.frexp(largest)[1])


def _check_reach(problem: Problem, unit: float) -> None:
    if problem.depends_on_sums_alone:
        return
    least, most = bounds.reachable_range(problem)
    slack = ROUNDING * (np.abs(problem.values[[0, -1]]).max(axis=0).sum() + abs(problem.target))
    if least - slack <= problem.target <= most + slack:
        return
    if least > most + slack:
        raise solver.InfeasibleError(f"No target can be reached in every row. {_obstacles(problem)}")
    raise solver.InfeasibleError(
        f"target={problem.target * unit:.12g} is out of reach: the rows can only be balanced at sums from "
        f"{least * unit + 0.0:.12g} to {most * unit + 0.0:.12g}. {_obstacles(problem)}"
    )


def _obstacles(problem: Problem) -> str:
    """Why entries cannot move freely, and what would free them."""
    reasons = []
    if problem.keep_bounds:
        reasons.append("keep_bounds=True holds each value within its column's range; False lifts that.")
    frozen = np.flatnonzero((problem.scales(problem.values) == 0).any(axis=0))
    if len(frozen):
        cause = (
            "y, and there is a 0" if problem.objective == "relative" else "mu = (min + max) / 2, which is 0"
        )
        reasons.append(
            f"objective={problem.objective!r} divides by {cause} in matrix[:, {frozen[0]}]. "
            "Such entries cannot be adjusted, so change them or the objective."
        )
    return " ".join(reasons)


def _arrange(problem: Problem, method: str, deadline: float) -> tuple[FloatArray, float]:
    """An arrangement, and a lower bound on the cost of all arrangements."""
    bound = bounds.lower_bound(problem)
    if method == "permutation":
        y, proved = permutation.solve(problem, deadline)
        return y, max(bound, proved)
    if method == "patterns":
        patterns.check_size(problem)
    y = rearrange.search(problem, bound, deadline)
    if method == "patterns":
        return patterns.solve(problem, y, bound, deadline, quick=False)
    if method == "auto" and patterns.count(problem) <= 20_000 and not meets(problem.cost(y), bound):
        return patterns.solve(problem, y, bound, deadline, quick=True)
    return y, bound


def _in_order_of(first: FloatArray, y: FloatArray) -> FloatArray:
    """The rows of y in the order that makes its first column read as `first`. Ties go by later columns."""
    tied = len(np.unique(first)) < len(first)
    rising = np.lexsort(y.T[::-1]) if tied else np.argsort(y[:, 0])
    rows = np.empty_like(rising)
    rows[np.argsort(first, kind="stable" if tied else None)] = rising
    return np.take(y.T, rows, axis=1).T


def _report(problem: Problem, y: FloatArray, bound: float, table: pd.DataFrame, unit: float) -> Balance:
    cost = problem.cost(y)
    if math.isinf(cost):
        raise solver.NoSolutionError(f"No arrangement was found. {_obstacles(problem)}")
    d = problem.deviations(y) + 0.0  # adding 0.0 turns -0.0 into 0.0
    x = np.clip(y + d, problem.values[0], problem.values[-1]) if problem.keep_bounds else y + d
    permuted, final, deviations = (
        pd.DataFrame(part * unit, index=table.index, columns=table.columns, copy=False) for part in (y, x, d)
    )
    if meets(cost, bound):
        return Balance(permuted, final, deviations, cost, cost, "optimal")
    return Balance(permuted, final, deviations, cost, bound, "feasible")
