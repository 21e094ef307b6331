"""Name the variables that run away in an unbounded model."""

import cvxpy as cp
import numpy as np

from course_lib import names
from course_lib.deadline import Deadline
from course_lib.inputs import FloatArray
from course_lib.solver import rows
from course_lib.solver.model import Model

_UNKNOWN = "Is a constraint or a bound missing?"
_LIMIT = "Give it an upper limit."
_OTHERWISE = "Or is a constraint or a cp.abs missing, or are <= and >=, or Minimize and Maximize, swapped?"
_MOST_NAMED = 4
_FAR = 1000  # steps along the direction, so that rounding an integer variable does not hide its move


def explain(model: Model, direction: FloatArray | None, seconds: float) -> str:
    """Which entries can move for ever, and what would stop them. It overwrites the problem's values.

    `direction` is the way in which they move, if SCIP has shown it.
    """
    if direction is None and (direction := model.runaway(Deadline(seconds))) is None:
        return _UNKNOWN
    variables, start = model.problem.variables(), np.clip(0, model.lower, model.upper)
    model.store(start, cp.OPTIMAL)
    before = [variable.value for variable in variables]
    model.store(start + _FAR * direction, cp.OPTIMAL)
    called, falling, rising = names.of(variables), list[str](), list[str]()
    for variable, old in zip(variables, before, strict=True):
        move = np.ravel(variable.value - old)
        for moved, which in ((falling, move < -1e-3), (rising, move > 1e-3)):
            moved += [
                called[variable.id] + rows.position(variable.shape, k) for k in np.flatnonzero(which)[:_MOST_NAMED]
            ]
    facts = [
        f"{', '.join(moved[:_MOST_NAMED])} can {verb} for ever"
        for moved, verb in ((falling, "fall"), (rising, "grow"))
        if moved
    ]
    cure = "Declare a quantity with nonneg=True, and a yes or no with boolean=True." if falling else _LIMIT
    return f"{', while '.join(facts)}. {cure} {_OTHERWISE}" if facts else _UNKNOWN
