"""Test SCIP's solution, once its integer variables are rounded.

SCIP lets a row be broken by a millionth of its size, and takes 0.999999 for 1. Beside a big-M of a million,
either is a whole unit. So here a large number in a row earns it no more than room for rounding errors.
"""

from collections.abc import Callable
from typing import Any

import cvxpy as cp
import numpy as np

from course_lib.inputs import FloatArray
from course_lib.solver import listing
from course_lib.solver.model import Model
from course_lib.solver.scip import TOLERANCE

_RESOLUTION = 1e-9  # SCIP takes two objectives that are closer than this for equal
_EPSILON = np.finfo(float).eps


def rounded_point(model: Model, x: FloatArray) -> FloatArray:
    """The point with its integer variables whole, and every variable within its bounds."""
    point = np.clip(x, model.lower, model.upper)
    point[model.whole] = np.rint(point[model.whole]) + 0.0  # no -0.0
    return point


def breaches(problem: cp.Problem) -> dict[int, float]:
    """By how much the variables' values break each constraint that they do not meet exactly, by its place."""
    found = (float(np.max(constraint.violation(), initial=0)) for constraint in problem.constraints)
    return {k: breach for k, breach in enumerate(found) if breach != 0}


def fault(model: Model, point: FloatArray, breached: dict[int, float]) -> str | None:
    """Which constraint the stored point plainly breaks, in words, or None."""
    excess = model.A @ point - model.b
    excess[: model.equalities] = np.abs(excess[: model.equalities])
    rows = np.flatnonzero(excess > _allowance(model, point))
    broken = set(model.owners()[rows].tolist()) if len(rows) else set()
    # The rows do not tell all: a square is no row, and in a row M - 1 is just M when M is past 1e16.
    for k, breach in breached.items():
        if breach > 0.01 * max(listing.size(model.problem.constraints[k]).max(), 1):
            broken.add(k)
    if guilty := broken & breached.keys():
        k = max(guilty, key=breached.__getitem__)
        return f"is out by {breached[k]:.3g} in {listing.quote(model.problem, k)}"
    return "misjudges a max, min or abs" if broken and not model.is_curved else None


def strain(model: Model, point: FloatArray, breached: dict[int, float]) -> float:
    """The largest share of its size by which the stored point breaks a constraint that is not linear."""
    shares = [0.0]
    for k, breach in breached.items():
        rule = model.problem.constraints[k]
        if not all(side.is_affine() for side in rule.args):
            share = breach / listing.size(rule).max()
            shares.append(0 if share > 0.5 and breach <= _rounding(model, point, rule.violation) else share)
    return float(np.max(shares))


def gap(model: Model, point: FloatArray, bound: float) -> float:
    """How far the objective at the stored point is from SCIP's bound, as a share of its terms. 0 is a proof.

    SCIP's own value of the objective can fall short by its tolerance, which is all of it where a square is tiny.
    """
    distance = abs(_varying(model) - bound) - 4 * _EPSILON * abs(model.constant) / model.unit
    return float((max(distance, 0) + _RESOLUTION) / (np.abs(model.c) @ np.abs(point)))


def vanishes(model: Model, point: FloatArray, bound: float) -> bool:
    """Whether the objective's varying part at the stored point is 0 but for rounding, and so is SCIP's bound on it."""
    # A bound just below 0 hides nothing if the objective cannot go there.
    weights = np.abs(model.c[model.c != 0]) if model.c.any() else np.ones(1)
    weight = weights.max() if (model.sense * model.problem.objective.expr).is_nonneg() else max(weights.min(), 1)
    value = abs(_varying(model))
    is_blurred = model.units and model.units.blurred(point).any()  # it may be a small value beside a large offset
    if is_blurred or abs(bound) > 100 * TOLERANCE * weight or not value <= TOLERANCE:
        return False
    return value <= _EPSILON * weights.max() or value <= _rounding(model, point, lambda: _varying(model))


def _varying(model: Model) -> float:
    """What c x stands for, worked out from the problem's own variables."""
    return float(model.sense * model.problem.objective.value - model.constant) / model.unit


def _rounding(model: Model, point: FloatArray, value: Callable[[], Any]) -> float:
    """How much a value changes when continuous variables do in their eighth digit, and integers in their last."""
    before, rng = value(), np.random.default_rng(0)
    likely = model.units.variable_size[:-1] / model.column_unit if model.units else 1
    nudge = np.maximum(np.abs(point), likely) * rng.uniform(1e-8, 1e-7, len(point))
    nudge[model.whole] = 0
    model.store(point + nudge, cp.OPTIMAL)
    for variable in model.problem.variables():
        variable.save_value(variable.value * (1 + rng.uniform(1e-14, 1e-13, variable.shape)))
    change = np.max(np.abs(value() - before))
    model.store(point, cp.OPTIMAL)
    return float(change)


def _allowance(model: Model, point: FloatArray) -> FloatArray:
    """How far each row may be out."""
    sizes = abs(model.A)
    continuous = np.abs(point)
    continuous[model.whole] = 0
    noise = TOLERANCE * np.clip(sizes @ continuous, 2, 100)
    precision = 2e-8 if model.is_curved else 500 * _EPSILON  # SCIP's method for curves keeps to eight digits
    return noise + precision * (sizes @ continuous) + 2 * _EPSILON * (sizes @ np.abs(point) + np.abs(model.b))
