"""A CVXPY problem as the matrices that SCIP is given. It relies on CVXPY's internals."""

import copy
import math
import warnings
from collections.abc import Mapping
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse
from cvxpy.problems.problem_form import ProblemForm
from cvxpy.reductions.solution import Solution

from course_lib import advice, inputs
from course_lib.deadline import Deadline
from course_lib.inputs import FloatArray, IntArray
from course_lib.solver import cones, interrupt, scip, units
from course_lib.solver.scip import INFINITY, MAX_VARIABLES, Answer
from course_lib.solver.units import Sizes

_RELAXED: dict[str, Any] = {"bool_vars_idx": set(), "int_vars_idx": set()}


class Model:
    """Minimise c x over lower <= x <= upper, with x[whole] whole numbers, subject to linear rows and cones.

    The linear rows are A x == b for the first `equalities` of them, and A x <= b for the rest. Beside the
    problem's own, CVXPY adds variables and rows that stand for abs, max and the like. The problem's objective
    is `sense * (unit * c x + constant)`, and its variables are x times `column_unit`.
    """

    def __init__(self, problem: cp.Problem) -> None:
        _prepare(problem)
        self.problem = problem
        data, self._chain, self._inverse = _translated(problem)
        self.sense = 1 if isinstance(problem.objective, cp.Minimize) else -1
        self.constant = float(self._inverse[-1]["offset"])
        if not np.isfinite(np.concatenate([data["c"], data["A"].data, data["b"], [self.constant]])).all():
            raise ValueError("problem holds an infinity. Check its data.")
        self.equalities, self.is_curved = data["dims"].zero, bool(data["dims"].soc)
        self.whole = np.array(sorted(data["bool_vars_idx"] | data["int_vars_idx"]), dtype=np.int64)
        self.units: units.Units | None = None
        self.column_unit = np.ones(len(data["c"]))
        self._given = _with_bounds(data, problem)
        self._load(self._given)

    def _load(self, data: dict[str, Any]) -> None:
        self.unit = _unit_of(data["c"], curved=self.is_curved, least=1 if self.units else 2**-10)
        self.c = data["c"] / self.unit
        self._data = data | {"c": self.c}
        rows = self.equalities + data["dims"].nonneg
        self.A, self.b = scipy.sparse.csr_array(data["A"])[:rows], data["b"][:rows]
        self.lower, self.upper = data["lower_bounds"], data["upper_bounds"]

    def is_moderate(self) -> bool:
        """Whether it is linear, and its numbers suit SCIP as they are."""
        sizes = np.abs(np.concatenate([self.A.data, self.b, self.lower, self.upper]))
        sizes = sizes[(sizes > 0) & np.isfinite(sizes)]
        return not self.is_curved and bool(((sizes >= 0.01) & (sizes <= units.LARGEST)).all())

    def in_units(self, measured: Sizes | None = None) -> "Model":
        """The same model in units that suit SCIP. `measured` is what a solution has shown of its cones."""
        data = self._given
        bounds = np.array([data["lower_bounds"], data["upper_bounds"]])
        model = copy.copy(self)
        model.units = units.choose(cones.read(data), self.whole, bounds, measured or Sizes())
        unit = model.column_unit = model.units.variable[:-1]
        columns = {"c": data["c"] * unit, "lower_bounds": bounds[0] / unit, "upper_bounds": bounds[1] / unit}
        model._load(cones.write(model.units.converted(), data) | columns)
        return model

    def holding(self, point: FloatArray) -> "Model":
        """The same model with its integer variables held where the point has them."""
        model = copy.copy(self)
        model._given = self._held(self._given, point)
        return model.in_units()

    def flatten(self, point: FloatArray, deadline: Deadline) -> FloatArray | None:
        """The best point with the same integers at which each blurred cone's r is exactly 0, if there is one."""
        if self.units is None or not (is_blurred := self.units.blurred(point)).any():
            return None
        data, rows = self._held(self._data, point), self.units.converted()
        return scip.run(cones.with_equalities(data, rows.r[is_blurred[rows.cone]]), {}, deadline).x

    def _held(self, data: dict[str, Any], point: FloatArray) -> dict[str, Any]:
        lower, upper = data["lower_bounds"].copy(), data["upper_bounds"].copy()
        lower[self.whole] = upper[self.whole] = point[self.whole]
        return data | _RELAXED | {"lower_bounds": lower, "upper_bounds": upper}

    def has_choices(self) -> bool:
        """Whether an integer variable is free to move."""
        return bool((self.lower < self.upper)[self.whole].any())

    def is_astray(self, point: FloatArray) -> bool:
        """Whether to give up a search in these units. Without choices to make, starting again costs little."""
        if self.units is None:
            return False
        return self.units.are_too_fine(point) if self.has_choices() else self.units.corrected(point) is not None

    def owners(self) -> IntArray:
        """For each linear row, its constraint's place in `problem.constraints`, or -1 if CVXPY added the row."""
        places = {constraint.id: k for k, constraint in enumerate(self.problem.constraints)}
        blocks = [*self._inverse[-1][scip.SCIP.EQ_CONSTR], *self._inverse[-1][scip.SCIP.NEQ_CONSTR]]
        owners = [places.get(block.id, -1) for block in blocks for _ in range(block.size)]
        return np.array(owners[: len(self.b)], dtype=np.int64)

    def source(self, row: int) -> tuple[int, int]:
        """A linear row's constraint, by its place in `problem.constraints`, and its entry, counted row by row."""
        owners = self.owners()
        shape = self.problem.constraints[owners[row]].shape
        entry = np.unravel_index(row - np.argmax(owners == owners[row]), shape, order="F")
        return int(owners[row]), int(np.ravel_multi_index(entry, shape)) if shape else 0

    def optimise(self, settings: Mapping[str, Any], deadline: Deadline) -> Answer:
        """Let SCIP search for the optimum."""
        if np.abs(np.concatenate([self._data["A"].data, self._data["b"]])).max(initial=0) >= INFINITY:
            return Answer("too large")
        settings = dict(settings)
        if self.is_curved and not all(side.is_pwl() for c in self.problem.constraints for side in c.args):
            # This shortcut of SCIP's can lose an optimum that meets a curved constraint exactly, such as 4 / x <= 4.
            settings.setdefault("propagating/pseudoobj/freq", -1)
            settings.setdefault("propagating/pseudoobj/maxprerounds", 0)
        for name in settings.keys() & {"limits/primal", "limits/dual"}:  # SCIP minimises, and sees no constant
            settings[name] = (self.sense * settings[name] - self.constant) / self.unit
        if "limits/absgap" in settings:
            settings["limits/absgap"] /= self.unit
        is_astray = self.is_astray if self.units and self.is_curved else None
        answer = scip.run(self._data | {"is_astray": is_astray}, settings, deadline)
        if answer.reason != "inforunbd":
            return answer
        # Presolve cannot tell the two apart. Without its objective, an unbounded model has a solution.
        retry = self.satisfy(settings, deadline)
        return retry if retry.x is None else Answer("unbounded")

    def satisfy(self, settings: Mapping[str, Any], deadline: Deadline, *, without: Any = ()) -> Answer:
        """Let SCIP search for any solution, leaving out the linear rows `without`."""
        kept = np.ones(len(self._data["b"]))
        kept[list(without)] = 0
        rows = {"A": scipy.sparse.diags_array(kept) @ self._data["A"], "b": kept * self._data["b"]}
        return scip.run(self._data | rows | {"c": np.zeros_like(self.c)}, settings, deadline)

    def runaway(self, deadline: Deadline) -> FloatArray | None:
        """A direction in which the point can move for ever while its objective improves, if one is found."""
        free = {"lower_bounds": -1.0 * np.isinf(self.lower), "upper_bounds": 1.0 * np.isinf(self.upper)}
        direction = scip.run(self._data | _RELAXED | free | {"b": np.zeros_like(self._data["b"])}, {}, deadline).x
        return direction if direction is not None and self.c @ direction < 0 else None

    def store(self, x: FloatArray, status: str) -> None:
        """Put a point into the problem's variables. They get no duals, since SCIP's are often wrong."""
        value, x = self.unit * self.c @ x, x * self.column_unit
        answer = {"status": status, "value": value, "primal": x, "solve_time": None, "num_iters": None}
        self.problem.unpack(self._chain.invert(answer, self._inverse))

    def store_failure(self, reason: str) -> None:
        """Leave the problem with no solution, and with the status and value that CVXPY would give it."""
        self.problem._clear_solution()
        if reason in (cp.INFEASIBLE, cp.UNBOUNDED):
            value = self.sense * (math.inf if reason == cp.INFEASIBLE else -math.inf)
            self.problem.unpack(Solution(reason, value, {}, {}, {}))


def _unit_of(c: FloatArray, *, curved: bool, least: float) -> float:
    """The power of two to divide an objective by, since SCIP takes a small difference for none.

    It lifts a coefficient under `least` to about 1, but keeps the largest under 2^30. Dividing by the largest would
    lose the costs beside a big penalty. A large weight on a square only magnifies SCIP's tolerance, so that goes too.
    """
    sizes = np.abs(c[np.isfinite(c) & (c != 0)])
    if not len(sizes):
        return 1.0
    smallest = sizes.min() if sizes.min() < least or (curved and sizes.min() > 2**10) else 1
    return float(2.0 ** round(math.log2(max(smallest, sizes.max() / 2**30))))


def _translated(problem: cp.Problem) -> tuple[dict[str, Any], Any, Any]:
    """CVXPY's data for SCIP, and what it needs to read a solution back."""
    try:
        # CVXPY multiplies and divides by zero while it infers bounds, and recovers.
        with interrupt.ONE_THREAD, warnings.catch_warnings(), np.errstate(invalid="ignore", divide="ignore"):
            warnings.filterwarnings("ignore", ".*(CPP|SCIPY|COO) backend")  # how it goes about its work
            return problem.get_problem_data(cp.SCIP)
    except cp.SolverError as error:
        cones_needed = ProblemForm(problem).cones()
        if cones_needed & {cp.constraints.PSD}:
            cure = "SCIP takes no semidefinite matrix, as from PSD=True, >> or an eigenvalue."
        elif cones_needed & {cp.constraints.ExpCone}:
            cure = "It takes no exp or log: work the function out at each whole level, and give each step a binary."
        else:
            cure = str(error)
        raise ValueError(f"problem must be linear or convex quadratic for SCIP. {cure}") from error


def _with_bounds(data: dict[str, Any], problem: cp.Problem) -> dict[str, Any]:
    """CVXPY ignores `bounds=` on a boolean variable, so declare those as integers within their bounds."""
    booleans = sorted(data["bool_vars_idx"])
    lower, upper = (
        np.full(len(data["c"]), infinity) if data[side] is None else data[side].copy()
        for side, infinity in (("lower_bounds", -np.inf), ("upper_bounds", np.inf))
    )
    lower[booleans], upper[booleans] = np.maximum(lower[booleans], 0), np.minimum(upper[booleans], 1)
    data = data | {"lower_bounds": lower, "upper_bounds": upper}
    if any(v.attributes["boolean"] and v.attributes["bounds"] is not None for v in problem.variables()):
        data |= {"int_vars_idx": data["int_vars_idx"] | data["bool_vars_idx"], "bool_vars_idx": set()}
    return data


def _prepare(problem: cp.Problem) -> None:
    if not isinstance(problem, cp.Problem):
        raise ValueError(f"problem must be a cp.Problem(objective, constraints), but it is a {type(problem).__name__}.")
    problem._clear_solution()  # a failed solve must not leave the last solution behind
    size = sum(variable.size for variable in problem.variables())
    if size == 0:
        raise ValueError("problem has no variables, so there is nothing to solve for.")
    if size > MAX_VARIABLES:
        raise inputs.TooLargeError(
            f"problem has {size:,} variables, and the limit is {MAX_VARIABLES:,}. "
            'Use a smaller model, or a direct algorithm (method="auto").'
        )
    for parameter in problem.parameters():
        if parameter.value is None:
            raise ValueError(f"The Parameter {parameter.name()} has no value. Set its .value before you solve.")
    parts = {"The objective": problem.objective} | {f"constraints[{k}]": c for k, c in enumerate(problem.constraints)}
    for name, part in parts.items():
        values = (leaf.value for leaf in (*part.constants(), *part.parameters()))
        if any(np.isnan(value.data if scipy.sparse.issparse(value) else value).any() for value in values):
            raise ValueError(f"{name} holds a NaN. Is a value missing from its data, or an unsolved .value in it?")
    if not problem.is_dcp():
        raise ValueError(advice.not_convex(problem))
