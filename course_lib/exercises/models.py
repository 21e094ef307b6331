"""Judge a student's CVXPY model by what it allows and what it chooses, never by how it is written."""

import itertools
from collections.abc import Callable, Collection, Mapping
from typing import Any

import cvxpy as cp
import numpy as np

from course_lib import solver
from course_lib.exercises.answers import close, parts
from course_lib.exercises.checker import Wrong
from course_lib.exercises.verdict import show
from course_lib.plots.picture import Picture

Pattern = tuple[int, ...]  # a variable's values, flattened row by row

_TIME_LIMIT = 2
_NOT_CONVEX = (
    "is not convex, so it cannot be solved. Look for a product or quotient of variables, or abs, max or a square "
    "that is maximised or stands in an == or on the large side of a >=."
)


def constraints(result: Any) -> list[cp.Constraint]:
    """A constraint, or a list of them, as a flat list."""
    if isinstance(result, list | tuple):
        return [constraint for entry in result for constraint in constraints(entry)]
    if isinstance(result, bool | np.bool_):
        raise Wrong(f"One of your constraints is just {result}: it compares numbers, and holds no CVXPY variable.")
    if not isinstance(result, cp.Constraint):
        raise Wrong(f"Return a list of constraints, each with <=, >= or ==. This is a {type(result).__name__}.")
    if not result.is_dcp():
        raise Wrong(f"One of your constraints {_NOT_CONVEX}")
    return [result]


def problem_and_decision(result: Any, name: str, shape: tuple[int, ...]) -> tuple[cp.Problem, cp.Expression]:
    """The two things in `return problem, name`. Messages write `delta` as δ, like the lessons."""
    first, second = parts(result, "problem", name)
    model = _problem(first)
    return model, _variable(second, name.replace("delta", "δ"), shape, model)


def _problem(result: Any) -> cp.Problem:
    """A convex `cp.Problem`."""
    if not isinstance(result, cp.Problem):
        raise Wrong(f"The model must be a cp.Problem(objective, constraints), but it is a {type(result).__name__}.")
    if not result.objective.is_dcp():
        raise Wrong(f"Your objective {_NOT_CONVEX}")
    constraints(result.constraints)
    return result


def _variable(result: Any, name: str, shape: tuple[int, ...], model: cp.Problem) -> cp.Expression:
    """A decision of `model`: one of its variables, or an expression in them."""
    if not isinstance(result, cp.Expression) or not result.variables():
        raise Wrong(f"{name} must be the CVXPY variable itself, not its value.")
    if result.shape != shape:
        raise Wrong(f"{name} has the wrong shape.", got=f"shape {result.shape}", expected=f"shape {shape}")
    if not {part.id for part in result.variables()} <= {part.id for part in model.variables()}:
        raise Wrong(f"{name} does not appear in your problem's objective or constraints.")
    if not model.is_mixed_integer():
        raise Wrong(
            "Your variables are not declared boolean or integer, so they may take values such as 0.5. "
            "Make a yes-or-no variable with cp.Variable(..., boolean=True)."
        )
    return result


def optimum(model: cp.Problem) -> float | None:
    """The model's optimal value, or None when it is infeasible."""
    try:
        outcome = solver.solve(model, time_limit=_TIME_LIMIT)
    except solver.InfeasibleError:
        return None
    except solver.UnboundedError:
        raise Wrong("Your model is unbounded: its objective improves without limit. Is a constraint missing?") from None
    except solver.NoSolutionError:
        outcome = None
    except ValueError as error:
        raise Wrong(f"Your model cannot be solved: {error}") from None
    if outcome is None or outcome.status != "optimal":
        raise Wrong(f"SCIP did not finish this small case in {_TIME_LIMIT} seconds. Look for a simpler model.")
    return outcome.objective


def value_at(model: cp.Problem, decision: cp.Expression, values: Any) -> float | None:
    """The model's best objective with `decision` held at `values`, or None when it forbids them."""
    held = decision == np.reshape(values, decision.shape)
    return optimum(cp.Problem(model.objective, [*model.constraints, held]))


def allows(rules: list[cp.Constraint], decision: cp.Variable, values: Any) -> bool:
    """Whether the constraints can all hold with `decision` at `values`."""
    if any(part.id != decision.id for rule in rules for part in rule.variables()):
        return value_at(cp.Problem(cp.Minimize(0), rules), decision, values) is not None
    decision.value = np.reshape(values, decision.shape)  # no other variables, so no solver is needed
    return all(np.all(rule.violation() <= 1e-6) for rule in rules)


def judge_constraints(
    rules: list[cp.Constraint], decision: cp.Variable, valid: Collection[Pattern], *, symbol: str, noun: str
) -> None:
    """The constraints must allow exactly the valid 0-1 patterns of `decision`. `noun` is what a valid one is."""
    for pattern in itertools.product((0, 1), repeat=decision.size):
        if (allowed := allows(rules, decision, pattern)) != (pattern in valid):
            shown = f"{symbol} = {show(np.reshape(pattern, decision.shape))}"
            fault = f"allows {shown}, which is no {noun}" if allowed else f"forbids {shown}, which is a valid {noun}"
            raise Wrong(f"Your model is too {'loose' if allowed else 'tight'}: it {fault}.")


def judge_optimum(
    model: cp.Problem,
    decision: cp.Expression,
    costs: Mapping[Pattern, float],
    *,
    symbol: str,
    noun: str,
    measure: str,
    draw: Callable[[Pattern, Pattern], Picture] | None = None,
) -> None:
    """The model must choose a pattern of least cost. Any tied optimum passes, and so does any equivalent objective.

    `costs` holds every valid pattern with its true cost, and `measure` names that cost. `draw(chosen, best)`
    draws the case.
    """
    best = min(costs, key=costs.__getitem__)

    def named(pattern: Any) -> str:
        return f"{symbol} = {show(np.reshape(pattern, decision.shape))}"

    expected = f"{named(best)}, with {measure} {show(costs[best])}"
    if optimum(model) is None:
        raise Wrong(f"Your model is infeasible: it forbids everything, even the best {noun}.", expected=expected)
    if not close(decision.value, np.rint(decision.value), 1e-5):
        raise Wrong(
            f"Your model allows {named(decision.value)}, which is fractional. Is it declared boolean or integer?"
        )
    chosen = tuple(solver.rounded(decision).ravel().tolist())
    if chosen in costs and close(costs[chosen], costs[best]):
        return
    got = named(chosen)
    if chosen not in costs:
        fault = f"Your model is too loose: it allows {named(chosen)}, which is no {noun}."
    else:
        got += f", with {measure} {show(costs[chosen])}"
        if value_at(model, decision, best) is None:
            fault = f"Your model is too tight: it forbids the best {noun}, {named(best)}."
        else:
            fault = f"Your model allows the best {noun} but picks a worse one: its objective is not the {measure}."
    raise Wrong(fault, got=got, expected=expected, picture=draw(chosen, best) if draw else None)
