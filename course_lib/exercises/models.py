"""Judge a student's CVXPY model by what it allows and what it chooses, never by how it is written."""

import contextlib
import functools
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any

import cvxpy as cp
import numpy as np

from course_lib import advice, solver
from course_lib.exercises.answers import LONG, close, parts
from course_lib.exercises.verdict import Skipped, Wrong, show
from course_lib.plots.picture import Picture

Pattern = tuple[Any, ...]  # a decision's values, flattened row by row
Flaw = Callable[[Pattern], str | None]  # the rule that a pattern breaks, as a clause such as "P1 is booked twice"

# These limits count work, so they give the same verdict on a busy machine.
_NODE_LIMIT = 5_000
_SETTINGS = {
    "separating/maxroundsroot": 5,
    "separating/maxrounds": 1,
    "presolving/maxrestarts": 0,
    "nlp/disable": True,
    "conflict/enable": False,  # it spends many seconds in one node on unbounded integers with x - y == 0.3
}
_MANY = 400  # a long decision is not tried under so many constraints, which would take seconds
_LAST_RESORT = 120  # seconds, for a solve that should take a hundredth of one


def constraints(result: Any) -> list[cp.Constraint]:
    """A constraint, or lists of them, as one flat list. A plain True, such as an empty sum's `0 == 0`, says nothing."""
    rules = _flat(result)
    if wrong := [rule for rule in rules if not isinstance(rule, cp.Constraint | bool)]:
        raise Wrong(f"Return a list of constraints, each with <=, >= or ==. This is a {type(wrong[0]).__name__}.")
    return _sound(cp.Problem(cp.Minimize(0), rules)).constraints


def _flat(result: Any) -> list[Any]:
    if isinstance(result, np.ndarray | np.bool_):
        result = result.tolist()
    return [rule for entry in result for rule in _flat(entry)] if isinstance(result, list | tuple | set) else [result]


def _sound(model: cp.Problem) -> cp.Problem:
    """A model that SCIP can take, without its constraints that have no entries."""
    if not model.is_dcp():
        raise Wrong(advice.not_convex(model))
    if fault := advice.always_false(model):
        raise Wrong(fault)
    return cp.Problem(model.objective, [rule for rule in model.constraints if rule.size])


def problem_and_decision(result: Any, name: str, shape: tuple[int, ...]) -> tuple[cp.Problem, cp.Expression]:
    """The two things in `return problem, name`. Messages write `delta` as δ, like the lessons."""
    model, decision = parts(result, "problem", name)
    name = name.replace("delta", "δ")
    if not isinstance(model, cp.Problem):
        raise Wrong(f"The model must be a cp.Problem(objective, constraints), but it is a {type(model).__name__}.")
    try:
        decision = _expression(decision)
    except (TypeError, ValueError):
        raise Wrong(f"{name} must be the CVXPY variable itself, or an expression, and not its value.") from None
    if decision.shape != shape and [n for n in decision.shape if n != 1] == [n for n in shape if n != 1]:
        decision = cp.reshape(decision, shape, order="C")  # a column or a row is as good as a flat vector
    if decision.shape != shape:
        raise Wrong(f"{name} has the wrong shape.", got=f"shape {decision.shape}", expected=f"shape {shape}")
    if not {part.id for part in decision.variables() if part.size} <= {part.id for part in model.variables()}:
        raise Wrong(f"{name} does not appear in your problem's objective or constraints.")
    return _sound(model), decision


def _expression(result: Any) -> cp.Expression:
    """An expression, or a list or table of them, as one expression."""
    if isinstance(result, cp.Expression):
        return result
    if not any(isinstance(entry, cp.Expression) for entry in _flat(result)):
        raise TypeError
    rows = [cp.hstack(list(row)) if isinstance(row, list | tuple | np.ndarray) else row for row in result]
    return cp.vstack(rows) if any(np.prod(np.shape(row)) > 1 for row in rows) else cp.hstack(rows)


def optimum(model: cp.Problem) -> float | None:
    """The model's optimal value, or None when it is infeasible."""
    if not any(part.size for part in model.variables()):  # a small case may leave nothing to decide
        return None if advice.always_false(model) else float(model.objective.value)
    try:
        outcome = solver.solve(model, time_limit=_LAST_RESORT, node_limit=_NODE_LIMIT, params=_SETTINGS)
    except solver.InfeasibleError:
        return None
    except solver.UnboundedError:
        raise Wrong("Your model is unbounded: its objective improves without limit.") from None
    except solver.NoSolutionError:
        outcome = None
    except ValueError as error:
        raise Wrong(f"Your model cannot be solved: {error}") from None
    if outcome is None or outcome.scip_status != "optimal":
        raise Wrong(
            "SCIP gave up on this small case, after far more work than it should need. Look for a simpler model."
        )
    return outcome.objective


def value_at(model: cp.Problem, decision: cp.Expression, values: Any) -> float | None:
    """The model's best objective with `decision` held at `values`, or None when it forbids them."""
    held = decision == np.reshape(values, decision.shape)
    return optimum(cp.Problem(model.objective, [*model.constraints, held]))


def allows(rules: list[cp.Constraint], held: Mapping[cp.Variable, Any]) -> bool:
    """Whether the constraints can all hold with each variable of `held` at its values."""
    for variable, values in held.items():
        variable.value = np.reshape(values, variable.shape)
    if {part.id for rule in rules for part in rule.variables()} <= {part.id for part in held}:  # no solver is needed
        return all(np.all(rule.violation() <= 1e-6) for rule in rules)
    return optimum(cp.Problem(cp.Minimize(0), [*rules, *(part == part.value for part in held)])) is not None


def on_big_m(model: cp.Problem, size: float) -> str:
    """A remark on a right model whose constraints hold a number far beyond `size`, that of the case's own."""
    leaves = (leaf for rule in model.constraints for leaf in rule.constants() + rule.parameters() if leaf.size)
    largest = max((np.max(abs(leaf.value)) for leaf in leaves), default=0)
    if largest < 1000 * size:
        return ""
    return (
        f"But your constraints hold the number {largest:,.0f}, far more than the case needs. If that is a big-M, work "
        "it out from the data: a guess is too small for some larger case, and weakens the relaxation of this one."
    )


def judge_constraints(
    rules: list[cp.Constraint],
    decision: cp.Variable,
    valid: Collection[Pattern],
    *,
    symbol: str,
    noun: str,
    flaw: Flaw | None = None,
    draw: Callable[[Pattern], Picture] | None = None,
) -> None:
    """The constraints must allow exactly the valid 0-1 patterns of `decision`. `noun` is what a valid one is."""

    def wrong(fault: str, pattern: Pattern) -> Wrong:
        return Wrong(fault, picture=functools.partial(draw, pattern) if draw else None)

    if decision.size > LONG and len(rules) > _MANY:
        raise Skipped
    # One solve looks among all the other patterns: each row asks for a difference from one valid pattern.
    x, table = cp.vec(decision, order="C"), np.reshape(list(valid), (len(valid), decision.size))
    differs = [(1 - 2 * table) @ x + table.sum(axis=1) >= 1] if valid else []
    if optimum(cp.Problem(cp.Minimize(np.arange(x.size, 0, -1) @ x), [*rules, *differs])) is not None:
        pattern = tuple(solver.rounded(x).tolist())
        raise wrong(_too_loose(_named(symbol, decision, pattern), noun, flaw and flaw(pattern)), pattern)
    listed = sorted(valid)
    for pattern in listed[:-1][:: 1 + len(listed) // 40] + listed[-1:]:  # of a long list, a sample with both ends
        if not allows(rules, {decision: pattern}):
            shown = _named(symbol, decision, pattern)
            raise wrong(f"Your model is too tight: it forbids {shown}, which is a valid {noun}.", pattern)


def judge_optimum(
    model: cp.Problem,
    decision: cp.Expression,
    costs: Mapping[Pattern, float],
    *,
    symbol: str,
    noun: str,
    measure: str,
    flaw: Flaw | None = None,
    draw: Callable[[Pattern, Pattern], Picture] | None = None,
) -> str:
    """The model's optima must be patterns of least cost, so any equivalent objective or constraints pass.

    `costs` holds every valid pattern with its true cost, and `measure` names that cost. `flaw(pattern)` says which
    rule an invalid pattern breaks, and `draw(chosen, best)` draws the case. It returns any remark on a big-M.
    """
    if not 0.1 <= max(map(abs, costs.values())) <= 1e4 and not _is_linear(model):
        raise Skipped  # SCIP cannot be trusted with the squares of such numbers
    if decision.size > LONG and len(model.constraints) > _MANY:
        raise Skipped
    best = min(costs, key=costs.__getitem__)
    expected = f"{_named(symbol, decision, best)}, with {measure} {show(costs[best])}"
    large = max(map(abs, (*best, costs[best]))) > 1000 and _has_helpers(model, decision)
    bounds = " The numbers here are large: any bound or big-M must be worked out from the data." if large else ""
    if (value := optimum(model)) is None:
        fault = f"Your model is infeasible: it forbids everything, even the best {noun}.{bounds}"
        raise Wrong(fault, expected=expected)
    for found in _optima(model, decision, value, _slants(costs)):
        chosen = _nearest(found, costs)
        if chosen in costs and close(costs[chosen], costs[best], 1e-5):
            continue
        got = _named(symbol, decision, chosen)
        if chosen in costs:
            got += f", with {measure} {show(costs[chosen])}"
            fault = _why_worse(model, decision, value, best, _named(symbol, decision, best), noun, measure) + bounds
            fault += _on_the_scores(model, costs)
        else:
            fractional = _is_whole(list(costs)) and not _is_whole(chosen)
            fault = _too_loose(got, noun, "it is fractional" if fractional else flaw and flaw(chosen))
            if fractional or not (model.is_mixed_integer() or set(chosen) <= {0, 1}):
                fault += " A variable that is not declared boolean or integer may take values such as 0.5."
        raise Wrong(fault, got=got, expected=expected, picture=functools.partial(draw, chosen, best) if draw else None)
    return on_big_m(model, max(map(abs, (1, *best, *costs.values())))) if _has_helpers(model, decision) else ""


def _is_linear(model: cp.Problem) -> bool:
    return all(side.is_pwl() for part in (model.objective, *model.constraints) for side in part.args)


def _slants(costs: Mapping[Pattern, float]) -> list[Any]:
    """Directions in which to look for a model's other optima: away from the one best 0-1 pattern, or else two ways."""
    least = min(costs.values())
    best = [pattern for pattern, cost in costs.items() if cost <= least + 1e-5 * (1 + abs(least))]
    slant = np.random.default_rng(0).uniform(1, 2, len(best[0]))
    if len(best) == 1 and set(best[0]) <= {0, 1} and np.isin(list(costs), (0, 1)).all():
        return [np.where(best[0], slant, -slant)]
    return [slant, -slant]


def _optima(model: cp.Problem, decision: cp.Expression, value: float, slants: list[Any]) -> Iterator[Any]:
    """The solution at hand, then the model's lowest tie along each slant. So a verdict does not rest on SCIP's pick.

    With continuous variables SCIP may pick a blend of tied optima, so there the ties' corners speak for the model.
    """
    at_hand, spoken = np.ravel(decision.value), False
    if all(part.attributes["boolean"] or part.attributes["integer"] for part in decision.variables()):
        yield at_hand
    excess = (model.objective.expr - value) * (1 if isinstance(model.objective, cp.Minimize) else -1)
    slack = 1e-8 + 1e-10 * abs(value)
    for slant in slants:
        lowest = cp.Problem(cp.Minimize(slant @ cp.vec(decision, order="C")), [*model.constraints, excess <= slack])
        with contextlib.suppress(Wrong):  # the extra row is on a knife's edge, and is not the student's fault
            if optimum(lowest) is not None and excess.value <= 100 * slack:
                spoken = True
                yield np.ravel(decision.value)
    if not spoken:
        yield at_hand


def _nearest(values: Any, patterns: Collection[Pattern]) -> Pattern:
    """The pattern that a solver's values stand for, or else the values without their noise."""
    listed = list(patterns)
    distances = np.abs(np.array(listed) - values).max(axis=1)
    if distances.min() <= 1e-3:
        return listed[distances.argmin()]
    return tuple(round(value) if _is_whole(value) else round(value, 4) for value in values.tolist())


def _is_whole(values: Any) -> bool:
    return bool(np.all(np.abs(values - np.rint(values)) <= 1e-3))


def _why_worse(
    model: cp.Problem, decision: cp.Expression, value: float, best: Pattern, shown: str, noun: str, measure: str
) -> str:
    """Why a model whose optimum is `value` has an optimum that is valid, but worse than the best."""
    if (at_best := value_at(model, decision, best)) is None:
        return f"Your model is too tight: it forbids the best {noun}, {shown}."
    if close(at_best, value):
        fault = f"Your model cannot tell the best {noun} from a worse one: its objective equals {show(value)} for both"
    else:
        fault = (
            f"Your model misses the best {noun} and picks a worse one: its objective equals {show(value)} for that, "
            f"and {show(at_best)} for the best"
        )
    behind = ", and at how each variable behind it is declared and constrained" if _has_helpers(model, decision) else ""
    return f"{fault}. That score is not the {measure}. Look at the objective{behind}."


def _has_helpers(model: cp.Problem, decision: cp.Expression) -> bool:
    """Whether the model has variables that are no part of the decision."""
    return not {part.id for part in model.variables()} <= {part.id for part in decision.variables()}


def _on_the_scores(model: cp.Problem, costs: Mapping[Pattern, float]) -> str:
    """A sentence to add, if the objective holds a score for each pattern and they show a slip."""
    scores = np.array(list(costs.values()))
    for held in (np.ravel(part.value) for part in model.objective.constants() if part.size == len(scores)):
        if not held.any():
            return " On this case every score in it is 0: print them, and work one out by hand."
        if np.mod(scores, 1).any() and np.array_equal(np.sort(held), np.sort(np.trunc(scores))):
            return " It holds the true scores without their decimals, as an array of integers would."
    return ""


def _named(symbol: str, decision: cp.Expression, pattern: Pattern) -> str:
    return f"{symbol} = {show(np.reshape(pattern, decision.shape))}"


def _too_loose(shown: str, noun: str, flaw: str | None) -> str:
    return f"Your model is too loose: it allows {shown}, which is no {noun}{f': {flaw}' if flaw else ''}."
