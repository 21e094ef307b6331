"""Solve a model, test the solution, and say what was proved."""

import math
import time
import warnings
from collections.abc import Mapping
from functools import partial
from typing import Any

import cvxpy as cp
import numpy as np

from course_lib import advice, inputs
from course_lib.deadline import Deadline
from course_lib.solver import attempts, clash, listing, runaway, scip
from course_lib.solver.model import Model
from course_lib.solver.results import (
    InaccurateError,
    InfeasibleError,
    NoSolutionError,
    Outcome,
    ScaleWarning,
    Status,
    UnboundedError,
)

_SECONDS_TO_EXPLAIN = 10
_TINY = 3e-3  # the square of anything smaller is lost in SCIP's tolerance
_DOUBTED = (
    "This solution may be wrong: SCIP could not confirm it in any units. Check that the model is bounded. Then rescale "
    "or shift the data, so that no difference that matters is tiny beside its largest numbers, bounds and big-Ms."
)
_RESCALED = (
    "This was solved in other units: its squares, roots or norms are so small that SCIP can hardly tell them from 0. "
    "The answer holds, but problem.solve() and other solvers may give a wrong one until you rescale the model."
)


def solve(
    problem: cp.Problem,
    *,
    time_limit: float = 30,
    node_limit: int | None = None,
    params: Mapping[str, Any] | None = None,
    verify: bool = True,
) -> Outcome:
    """Solve a CVXPY problem with SCIP, and leave the solution in its variables' `.value`.

    The model may be in any units: SCIP gets it in units that suit it, and the answer comes back in yours. The
    solution is rounded, and tested against the constraints and SCIP's bound. If it fails, SCIP solves again in other
    units, or with a tolerance of 1e-9 in place of 1e-6. If doubt remains, the status is "feasible", with a
    `ScaleWarning`. Constraints get no `dual_value`, since SCIP's are unreliable.

    Args:
        problem: A linear or convex quadratic model, with or without integer variables.
        time_limit: Seconds for the call. CVXPY's translation of the model cannot be cut short.
        node_limit: Stop after this many nodes. Unlike a time limit, it stops at the same place on every run.
        params: Further SCIP parameters, such as `{"misc/usesymmetry": 0}`.
        verify: False leaves the units as they are, and returns SCIP's first answer untested, as "unverified".

    Raises:
        InfeasibleError, UnboundedError, NoSolutionError: The model gave no solution, for that reason.
        InaccurateError: The solution breaks a constraint, even with the tighter tolerance.
        ScipMissingError: SCIP is not installed.

    >>> x = cp.Variable(integer=True)
    >>> outcome = solve(cp.Problem(cp.Maximize(x), [2 * x <= 7]))
    >>> outcome.status, outcome.objective, outcome.bound
    ('optimal', 3.0, 3.0)
    """
    start = time.perf_counter()
    time_limit, verify = inputs.positive(time_limit, "time_limit"), inputs.flag(verify, "verify")
    deadline = Deadline(time_limit)
    settings = scip.checked_settings(params)
    if node_limit is not None:
        settings["limits/totalnodes"] = min(inputs.whole(node_limit, "node_limit", least=1), 2**62)
    model = Model(problem)

    if verify:
        attempt = attempts.best(model, settings, deadline)
    else:
        answer = model.optimise(settings, deadline)
        attempt = attempts.Attempt(model, settings, answer, answer.x)
    model, answer, point = attempt.model, attempt.answer, attempt.point
    if point is None or attempt.fault:
        raise _failure(attempt, time_limit, deadline)

    proved = answer.reason == "optimal" and not attempt.is_doubtful
    model.store(point, cp.OPTIMAL if proved else cp.USER_LIMIT)
    objective = float(problem.objective.value)
    bound = model.sense * (model.unit * answer.bound + model.constant)
    if verify:
        listing.let_pass(problem, attempt.breaches)
        if attempt.is_zero:
            objective = model.sense * model.constant + 0.0
        if abs(objective) <= 1e-14 * model.unit * np.abs(model.c) @ np.abs(point):  # its terms cancel
            objective = 0.0
        if proved:
            bound = objective
        elif attempt.is_doubtful or model.sense * (bound - objective) > 0:
            bound = -model.sense * math.inf
    if attempt.is_doubtful and answer.reason in ("optimal", "numerical trouble"):
        warnings.warn(_DOUBTED, ScaleWarning, stacklevel=2)
    elif objective and model.units and 0 < model.units.sizes.r.max(initial=0) < _TINY:
        warnings.warn(_RESCALED, ScaleWarning, stacklevel=2)
    advice.solved(problem)
    status: Status = "optimal" if proved else "feasible"
    seconds = time.perf_counter() - start
    return Outcome(status if verify else "unverified", answer.reason, objective, bound, answer.nodes, seconds)


def rounded(variable: cp.Expression) -> inputs.IntArray:
    """The value of a solved integer variable as true integers. SCIP may return 0.9999999 for 1.

    It warns if an entry is not whole, since a rounded plan may break the constraints.

    >>> x = cp.Variable(2, boolean=True)
    >>> _ = solve(cp.Problem(cp.Maximize(x[0] - x[1])))
    >>> rounded(x)
    array([1, 0])
    """
    if not isinstance(variable, cp.Expression):
        raise ValueError(
            f"variable must be a CVXPY variable, but it is a {type(variable).__name__}. "
            "Write rounded(x), with no .value, and round the variables of a list or dict one by one."
        )
    if (value := variable.value) is None:
        raise ValueError("variable has no value yet. Solve a problem that uses it first.")
    whole = np.rint(value)
    if (off := np.ravel(np.abs(value - whole) > 1e-3)).any():
        warnings.warn(
            f"variable is not whole: it holds {np.ravel(value)[off][0]:.4g}, and the rounded plan may break a "
            "constraint. Declare it with integer=True or boolean=True, or, if fractions are meant, read its .value.",
            stacklevel=2,
        )
    return whole.astype(np.int64)


def _failure(attempt: attempts.Attempt, time_limit: float, deadline: Deadline) -> ValueError:
    """The error that says why there is no solution. It leaves the problem with none."""
    model, reason = attempt.model, attempt.answer.reason
    seconds = min(deadline.seconds_left(), _SECONDS_TO_EXPLAIN)
    cause = runaway.explain(model, attempt.answer.direction, seconds) if reason == "unbounded" else ""
    model.store_failure(reason)
    if attempt.fault:
        retry = "There was no time to" if deadline.has_passed() else "A tighter tolerance did not"
        return InaccurateError(
            f"SCIP's solution {attempt.fault}\n{retry} mend it. Beside a large number, such as a big-M, SCIP takes a "
            "real difference for rounding. Make M as small as the data allows, or shift and rescale the data."
        )
    if reason == "too large":
        return ValueError("problem holds a number past 1e20, which SCIP takes for infinity. Check or rescale its data.")
    if reason == "infeasible":
        explain = partial(clash.explain, model, attempt.settings, seconds)
        return InfeasibleError("The model is infeasible: no point satisfies all its constraints.", explain=explain)
    if reason == "unbounded":
        advice.solved(model.problem)
        return UnboundedError(f"The model is unbounded: its objective improves without limit. {cause}")
    if reason == "timelimit":
        return NoSolutionError(
            f"SCIP found no solution within time_limit={time_limit:g} seconds. "
            "Raise the limit, or use a smaller or stronger model."
        )
    return NoSolutionError(f"SCIP stopped with status {reason!r} before it found a solution.")
