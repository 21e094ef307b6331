"""Solve, test the answer, and try again in other units or with a tighter tolerance until it can be believed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import cvxpy as cp
import numpy as np

from course_lib.deadline import Deadline
from course_lib.inputs import FloatArray
from course_lib.solver import accuracy, units
from course_lib.solver.model import Model
from course_lib.solver.scip import Answer

_RETRIES = 6
_SURE, _DOUBTFUL = 1e-5, 1e-4  # errors from which it is worth trying again, and from which nothing is proved
_TIGHT = {
    "numerics/feastol": 1e-9,
    "separating/maxrounds": 0,  # a cut made from badly scaled rows can cut off the optimum itself
    "separating/maxroundsroot": 0,
    "lp/checkprimfeas": False,  # it would ask the LP solver for more digits than there are, and print complaints
    "constraints/nonlinear/tightenlpfeastol": False,  # and so would this
}


@dataclass(frozen=True)
class Attempt:
    """One of SCIP's answers, and what testing it showed."""

    model: Model
    settings: Mapping[str, Any]
    answer: Answer
    point: FloatArray | None = None  # the answer's, rounded
    cost: float = math.inf  # the objective there, negated if it is maximised
    breaches: dict[int, float] = field(default_factory=dict)
    fault: str | None = None  # what rules the point out, in words
    strain: float = 0  # how far it is from meeting the constraints that are not linear, as a share
    error: float = 0  # that, or how far it is from being proved the best
    is_zero: bool = False  # the objective, but for its constant, is 0 as far as rounding lets anyone tell

    @property
    def is_sure(self) -> bool:
        return not self.fault and self.error <= _SURE

    @property
    def is_doubtful(self) -> bool:
        return not self.error <= _DOUBTFUL


def best(model: Model, settings: Mapping[str, Any], deadline: Deadline) -> Attempt:
    """The first attempt that passes every test, or else the best of those that there was time for."""
    attempt = first = _attempt(model if model.is_moderate() else model.in_units(), settings, deadline)
    if attempt.point is None and attempt.model.units and model.is_curved:
        # To SCIP, a square far larger than its guess looks impossible. Coarser units only allow more.
        larger = units.Sizes(r=attempt.model.units.sizes.r * units.LARGEST)
        coarse = _attempt(model.in_units(larger), settings, deadline)
        if coarse.point is not None:
            attempt = coarse

    kept = attempt
    for _ in range(_RETRIES):
        if kept.is_sure or deadline.has_passed() or not (again := _next(attempt, deadline)):
            break
        attempt = again
        if _replaces(attempt, kept):
            kept = attempt
    return first if first.answer.reason == "unbounded" and kept.is_doubtful else kept


def _next(attempt: Attempt, deadline: Deadline) -> Attempt | None:
    """An attempt in units that suit the last one's point, or else with the tighter tolerance, or else None."""
    model, settings = attempt.model, attempt.settings
    if attempt.point is None:
        return None
    if not model.units and not attempt.fault:
        return _attempt(model.in_units(), settings, deadline)
    if model.units and (measured := model.units.corrected(attempt.point)) is not None:
        return _attempt(model.in_units(measured), settings, deadline)
    is_worth_it = attempt.fault or attempt.is_doubtful or not model.is_curved  # it makes a curved model slow
    if is_worth_it and not _TIGHT.items() <= settings.items():
        return _attempt(model, {**settings, **_TIGHT}, deadline)
    return None


def _attempt(model: Model, settings: Mapping[str, Any], deadline: Deadline) -> Attempt:
    answer = model.optimise(settings, deadline)
    if answer.x is None:
        return Attempt(model, settings, answer)
    attempt, point = _tested(model, settings, answer, answer.x), accuracy.rounded_point(model, answer.x)
    if attempt.is_sure or not (model.units and model.is_curved):
        return attempt

    # A true 0 comes back as SCIP's tolerance, and no units cure that. Can the blurred squares be exactly 0?
    if (x := model.flatten(point, deadline)) is not None:
        flat = _tested(model, settings, answer, x)
        if flat.is_zero and flat.is_sure:
            return flat

    # The integers may be right, and only the rest blurred. With them held, it is quick to work out precisely.
    if model.has_choices():
        held = best(model.holding(point), {}, deadline)
        if held.point is not None and not held.fault:
            return _tested(model, settings, answer, held.point * held.model.column_unit / model.column_unit)
    return attempt


def _tested(model: Model, settings: Mapping[str, Any], answer: Answer, x: FloatArray) -> Attempt:
    point = accuracy.rounded_point(model, x)
    model.store(point, cp.OPTIMAL)
    with np.errstate(all="ignore"):
        cost = model.sense * float(model.problem.objective.value)
        breaches = accuracy.breaches(model.problem)
        fault, strain = accuracy.fault(model, point, breaches), accuracy.strain(model, point, breaches)
        gap = accuracy.gap(model, point, answer.bound) if answer.reason == "optimal" else 0
        is_zero = gap > _SURE and accuracy.vanishes(model, point, answer.bound)
    is_lost = answer.reason == "numerical trouble" or (model.units and model.units.are_too_fine(point))
    error = math.inf if is_lost else float(np.max([strain, 0 if is_zero else gap]))
    return Attempt(model, settings, answer, point, cost, breaches, fault, strain, error, is_zero)


def _replaces(again: Attempt, attempt: Attempt) -> bool:
    """A sound point gives way to no worse one, as from a solve that ran out of time."""
    if attempt.fault or not attempt.strain <= _DOUBTFUL:
        return again.point is not None or again.answer.reason == "infeasible"
    is_no_worse = again.cost <= attempt.cost + _DOUBTFUL * abs(attempt.cost)
    return is_no_worse and not again.fault and (attempt.is_doubtful or again.answer.reason == "optimal")
