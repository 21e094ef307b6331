"""The exercise on an exact relaxation. Its referee knows the faces of the valid plans' convex hull."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import cvxpy as cp
import numpy as np

from course_lib.exercises import models
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show


def _cases(_: np.random.Generator) -> Iterator[Case]:
    """Every length and wait that the task permits."""
    for wait, n in combinations(range(1, 8), 2):
        yield {"a": cp.Variable(n, bounds=[0, 1]), "b": cp.Variable(n, bounds=[0, 1]), "wait": wait}


def _judge(answer: Answer, a: cp.Variable, b: cp.Variable, wait: int) -> None:
    model = cp.Problem(cp.Minimize(0), models.constraints(answer(a, b, wait)))
    if model.is_mixed_integer():
        raise Wrong("Your constraints hold a boolean or integer variable, but a relaxation has none.")
    plan, days = cp.vstack([a, b]), np.arange(a.size)
    for primed, painted in combinations(days, 2):
        valid = 1.0 * (days >= [[primed], [painted]])
        if painted - primed >= wait and not models.allows(model.constraints, {a: valid[0], b: valid[1]}):
            raise Wrong(f"Your model is too tight: it forbids {_named(valid)}, which is a valid plan.")

    # A point is an average of valid plans unless one of these is positive. One solve picks the largest.
    faces = cp.hstack([a[:-1] - a[1:], b[:-1] - b[1:], b[wait:] - a[:-wait], b[:wait], 1 - b[-1:]])
    pick, excess = cp.Variable(faces.size, boolean=True), cp.Variable()
    search = [*model.constraints, cp.sum(pick) == 1, excess <= faces + 2 * (1 - pick)]

    def stray(*extra: cp.Constraint) -> str | None:
        worst = models.optimum(cp.Problem(cp.Maximize(excess), [*search, *extra])) or 0
        return _named(plan.value) if worst > 1e-4 else None

    if point := stray():
        if whole := stray(plan == cp.Variable(plan.shape, boolean=True)):
            raise Wrong(
                f"Your model is too loose: it allows {whole}, which is no valid plan: {_flaw(plan.value, wait)}."
            )
        raise Wrong(f"Your model is correct but weak: it allows {point}, which is no average of valid plans.")


def _flaw(plan: Any, wait: int) -> str:
    """The rule that a 0-1 plan breaks."""
    for name, row in zip("ab", np.rint(plan), strict=True):
        if (np.diff(row) < 0).any():
            return f"{name} steps down, but what is done stays done"
        if not row[-1]:
            return f"{name} does not end in 1, so the job is never done"
    return f"the paint does not come {wait} or more days after the primer"


def _named(plan: Any) -> str:
    a, b = np.round(plan, 3) + 0.0
    return f"a = {show(a)}, b = {show(b)}"


DRYING_TIME = Exercise("drying_time", "Let the primer dry", "challenge", _cases, _judge)
