"""Run SCIP on a model's matrices, and read what it found."""

import functools
import importlib
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from cvxpy.reductions.solvers.conic_solvers.scip_conif import SCIP

from course_lib.deadline import Deadline
from course_lib.inputs import FloatArray
from course_lib.solver import interrupt
from course_lib.solver.results import ScipMissingError

MAX_VARIABLES = 1_000_000
"""The most scalar variables in one model. SCIP needs a few kilobytes for each."""

TOLERANCE = 1e-6  # SCIP's own, by default
INFINITY = 1e20
_GAP = 1e-7  # SCIP can search for ever for the last digits of a curved model's bound
_FIRST_LOOK = 30  # nodes


@dataclass(frozen=True)
class Answer:
    """Why SCIP stopped, its best point if it has one, and the least that c x can be."""

    reason: str
    x: FloatArray | None = None
    bound: float = -math.inf
    nodes: int = 0
    direction: FloatArray | None = None  # in which an unbounded model's point ran away


class _Interface(SCIP):
    """CVXPY builds SCIP's model, and we read the result: its own reading fails on empty rows and on some limits."""

    def _solve(self, model: Any, variables: list[Any], constraints: Any, data: dict[str, Any], dims: Any) -> Answer:
        try:
            with interrupt.quiet(), interrupt.heard_by(model):
                variables = variables[: len(data["c"])]
                return self._read(model, variables, _search(model, variables, data.get("is_astray")))
        finally:
            model.free()

    def _read(self, model: Any, variables: list[Any], reason: str) -> Answer:
        if reason == "userinterrupt":
            raise KeyboardInterrupt
        if reason in ("infeasible", "unbounded", "inforunbd") or not model.getNSols():
            return Answer(reason)
        x, bound = _best(model, variables), model.getDualbound()
        if np.abs(x).max() >= 0.99 * INFINITY:  # SCIP stops there, and calls it optimal
            return Answer("unbounded", direction=x / INFINITY)
        if reason == "numerical trouble" or bound <= -INFINITY:
            bound = -math.inf
        return Answer(reason, x, bound, model.getNTotalNodes())


def _search(model: Any, variables: list[Any], is_astray: Callable[[FloatArray], bool] | None) -> str:
    """Run SCIP, and say why it stopped. After a few nodes, it goes on only if the units suit its best point."""
    try:
        if is_astray and model.getParam("limits/nodes") < 0:
            model.setParam("limits/nodes", _FIRST_LOOK)
            model.optimize()
            if model.getStatus() == "nodelimit" and model.getNSols() and is_astray(_best(model, variables)):
                return "numerical trouble"
            model.setParams({"limits/nodes": -1, "limits/gap": max(model.getParam("limits/gap"), _GAP)})
        model.optimize()
    except Exception:  # PySCIPOpt has no class of its own for errors
        return "numerical trouble"
    is_closed = model.getStatus() == "gaplimit" and model.getGap() <= _GAP
    return "optimal" if is_closed else str(model.getStatus())


def _best(model: Any, variables: list[Any]) -> FloatArray:
    best = model.getBestSol()
    return np.array([best[variable] for variable in variables])


def run(data: dict[str, Any], settings: Mapping[str, Any], deadline: Deadline) -> Answer:
    # CVXPY drops a row that has no variables, even one that reads 0 >= 1, so test those rows here.
    equalities, linear = data["dims"].zero, data["dims"].zero + data["dims"].nonneg
    empty = np.ravel(abs(data["A"]).sum(axis=1))[:linear] == 0
    slack = np.concatenate([-np.abs(data["b"][:equalities]), data["b"][equalities:linear]])
    if (slack[empty] < -TOLERANCE).any():
        return Answer("infeasible")
    limit = {"limits/time": min(max(deadline.seconds_left(), 0.0), INFINITY)}
    answer: Answer = _Interface().solve_via_data(dict(data), False, False, {"scip_params": {**settings, **limit}})
    return answer


def checked_settings(params: Mapping[str, Any] | None) -> dict[str, Any]:
    """A copy of `params`, once SCIP has accepted each of them."""
    _pyscipopt()
    if params is None:
        return {}
    if not isinstance(params, Mapping):
        raise ValueError("params must be a dict from SCIP's parameter names to values.")
    if "limits/time" in params:
        raise ValueError('params["limits/time"] would clash with time_limit. Pass the seconds as time_limit= instead.')
    for name, value in params.items():
        try:
            _spare_model().setParam(name, value)
        except (KeyError, TypeError, ValueError) as error:
            raise ValueError(f"params[{name!r}] = {value!r} is not a setting that SCIP takes.") from error
    return dict(params)


@functools.cache
def _spare_model() -> Any:
    """An empty model to try settings on. Making one takes as long as a small solve."""
    return _pyscipopt().Model()


def scip_version() -> str:
    """SCIP's version, such as "10.0.2"."""
    scip = _spare_model()
    return f"{scip.getMajorVersion()}.{scip.getMinorVersion()}.{scip.getTechVersion()}"


def _pyscipopt() -> Any:
    try:
        return importlib.import_module("pyscipopt")
    except ImportError as error:
        raise ScipMissingError(
            f"The SCIP solver is missing ({error}). Start the course with `python start.py`, "
            "or run `python -m pip install pyscipopt` and restart the kernel."
        ) from error
