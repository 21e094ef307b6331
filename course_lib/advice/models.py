"""What a finished model shows of the slips that went into it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import cvxpy as cp
import numpy as np

from course_lib import names

BOTH = "use a new binary `c`, with `c <= a`, `c <= b` and `c >= a + b - 1`."


def not_convex(problem: cp.Problem) -> str:
    """Which part of a problem breaks CVXPY's rules of convexity, and the cure for that form.

    >>> x = cp.Variable(2)
    >>> print(not_convex(cp.Problem(cp.Minimize(x[0]), [x >= 0, x @ x <= 1])))  # doctest: +ELLIPSIS
    constraints[1] is not convex by CVXPY's rules. It multiplies an expression by itself. Write `cp.sum_squares(r)`...
    """
    named = {"The objective": problem.objective, **{f"constraints[{k}]": c for k, c in enumerate(problem.constraints)}}
    name, part = next((name, part) for name, part in named.items() if not part.is_dcp())
    label = f" ({part.label})" if getattr(part, "label", None) else ""
    return f"{name}{label} is not convex by CVXPY's rules. {_cure(part)}"


def _cure(part: Any) -> str:
    culprit = part  # the innermost piece that breaks the rules
    while deeper := [arg for arg in culprit.args if not arg.is_dcp()]:
        culprit = deeper[0]
    kind, curved = type(culprit).__name__, list(_curved(culprit))
    if kind == "DivExpression" and not culprit.args[1].is_constant():
        if culprit.args[0].is_constant():
            return "It divides by a variable. For a positive `x`, write `c / x` as `c * cp.inv_pos(x)`."
        if isinstance(part, cp.Constraint):
            return "It holds a ratio of variables. Multiply out: for a positive `b`, `a / b <= c` is `a <= c * b`."
        return "It is a ratio of variables. Fix a target `c`, multiply out to `a - c * b`, and try several targets."
    if kind in ("multiply", "MulExpression") and not any(arg.is_constant() for arg in culprit.args):
        return _product(*map(_unscaled, culprit.args))
    if kind in ("ceil", "floor"):
        return "It rounds. Use an integer variable `n` instead: `n >= x` to round up, or `n <= x` to round down."
    if kind.startswith("Power") and culprit.p.value == 0.5:
        return "It takes the root of a convex expression. For the root of a sum of squares, write `cp.norm(r)`."
    if curved and all(isinstance(atom, cp.QuadForm) and not atom.args[1].is_psd() for atom in curved):
        return (
            "The matrix of its quadratic form is not known to be positive semidefinite. Look for a negative "
            "eigenvalue with `np.linalg.eigvalsh`. If that is only rounding, wrap the matrix in `cp.psd_wrap`."
        )
    if any(isinstance(atom, cp.exp | cp.log) for atom in curved):
        return "It holds a log or a variable exponent. For `a ** x >= b`, take logs by hand, which makes it linear."
    if kind == "Equality":
        return (
            "Something curved, such as `abs`, `max` or a square, stands in an `==`. Write `z >= cp.abs(u)`, or "
            "`z <= cp.min(u)`, and let the objective press `z` against it. If it does not, let a binary choose."
        )
    if kind == "Inequality":
        return (
            "Something convex, such as `abs` or `max`, is held from below, or something concave from above: an "
            "either-or. Let a binary `b` choose the side: `u >= low - M * b` and `u <= high + M * (1 - b)`."
        )
    if curved and curved[0] is culprit:
        return f"Those rules cannot show that `{kind}` is convex or concave here."
    return (
        "Something convex, such as `abs`, `max` or a square, is maximised or may count negatively, or something "
        "concave is minimised. Check the signs, and `cp.Minimize` against `cp.Maximize`. If it is meant, use a binary "
        "to choose the case, or the piece of a curve."
    )


def _product(left: cp.Expression, right: cp.Expression) -> str:
    if str(left) == str(right):
        return "It multiplies an expression by itself. Write `cp.sum_squares(r)` for `r @ r`, or `cp.square(r)`."
    if len(_unknowns(left) | _unknowns(right)) == 1:
        return (
            "Both factors hold the same variable. Multiply out, as in `9 * x - cp.square(x)` for `x * (9 - x)`. "
            "To make `x` 0 or 1, declare it with `boolean=True`."
        )
    binary = [all(v.attributes["boolean"] for v in side.variables()) for side in (left, right)]
    if all(binary):
        return f"It multiplies two variables. For the product of binaries `a` and `b`, {BOTH}"
    if any(binary):
        return (
            "It multiplies two variables. To switch a quantity `p` off with a binary `x`, leave the product out and "
            "add `p <= M * x`, where `M` is a number, the most that `p` can be. To switch a constraint off, add "
            "`M * (1 - x)` to its larger side."
        )
    return (
        "It multiplies two variables. Make one of them data, or give each of its values a binary and switch the other "
        "with `p <= M * x`. To make a product of positive amounts large, use `cp.geo_mean(cp.hstack([a, b]))`."
    )


def _unknowns(part: Any) -> set[str]:
    """The variables in it, where x[0] and x[1] count as two."""
    if isinstance(part, cp.Variable) or (type(part).__name__.endswith("index") and not part.is_constant()):
        return {str(part)}
    return set().union(*map(_unknowns, part.args))


def _unscaled(factor: Any) -> Any:
    """The r of 2 * r or of r.T."""
    moving = [arg for arg in factor.args if not arg.is_constant()]
    plain = type(factor).__name__ in ("multiply", "transpose", "NegExpression") and len(moving) == 1
    return _unscaled(moving[0]) if plain else factor


def _curved(part: Any) -> Iterator[Any]:
    """The functions of variables in it that are not linear, outermost first."""
    if isinstance(part, cp.atoms.atom.Atom) and not part.is_constant() and not part.is_atom_affine():
        yield part
    for arg in part.args:
        yield from _curved(arg)


def always_false(problem: cp.Problem) -> str | None:
    """Names a constraint that holds no variable and is false, if there is one. CVXPY takes a plain False in silence.

    >>> print(always_false(cp.Problem(cp.Minimize(0), [1 <= 2, 2 <= 1])))
    constraints[1] is just False: it compares numbers, and holds no CVXPY variable.
    """
    for k, rule in enumerate(problem.constraints):
        if rule.size and not rule.variables() and not rule.parameters() and not rule.value():
            return f"constraints[{k}] is just False: it compares numbers, and holds no CVXPY variable."
    return None


def made_twice(problem: cp.Problem) -> str | None:
    """Names a variable that lost its name to a new one, while the model still holds both."""
    namesakes = defaultdict(list)
    for variable in problem.variables():
        if (name := names.assigned(variable)) and "[" not in name:
            function = names.MADE_AT[variable.id][0].co_name
            namesakes[name, "<a cell>" if function.startswith("<") else function].append(variable.id)
    for (name, _), ids in namesakes.items():
        sites = {(id(code), instruction) for code, instruction in (names.MADE_AT[key] for key in ids)}
        if len(sites) == len(ids) > 1 and set(ids) - names.held().keys():  # a loop makes many at one site
            return (
                f"The model holds two different variables called `{name}`, because it was made again. "
                "Make each variable once, and then build the objective and the list of constraints afresh."
            )
    return None


def loose_ends(problem: cp.Problem, at_hand: Iterable[Any]) -> str | None:
    """Names a variable that only the objective holds. `at_hand` is all that the student's names hold."""
    objective, constraints = problem.objective.expr, problem.constraints
    held = _constrained_by(constraints)
    loose = [v for v in objective.variables() if v.id not in held]
    if not constraints or len(loose) < len(objective.variables()) or objective.is_affine():
        # A variable has a job if it is inside an abs or a square, or if it pays and has a bound of its own.
        busy = {v.id for atom in _curved(objective) for v in atom.variables()}
        loose = [v for v in loose if v.id not in busy and not (constraints and np.any(v.value))]
    if not loose:
        return None
    name = f"`{names.of(problem.variables())[loose[0].id]}`"
    if not constraints:
        kept = [entry for value in at_hand for entry in (value[:50] if type(value) is list else [value])]
        if _constrained_by(kept).isdisjoint(v.id for v in loose):
            return None  # it may well need none
        return f"The problem has no constraints, though you wrote some on {name}. Pass them to `cp.Problem`."
    if empty := [k for k, rule in enumerate(constraints) if not rule.variables()]:
        return (
            f"{name} is in no constraint, and `constraints[{empty[0]}]` compares plain numbers. "
            "Put the variable in it. For a dict of variables, sum its `.values()`."
        )
    return (
        f"{name} is in the objective, but in no constraint. If that is not meant, add the one that ties it to the "
        f"rest, or, if {name} was made again, build the constraints again too."
    )


def _constrained_by(values: Iterable[Any]) -> set[int]:
    return {v.id for rule in values if isinstance(rule, cp.Constraint) for v in rule.variables()}
