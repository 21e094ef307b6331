"""Show a model row by row, and mark the rows that its variables' values make tight or break."""

import html
import re
import sys
import weakref
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.atoms.affine.add_expr import AddExpression

from course_lib import names as naming
from course_lib.inputs import FloatArray
from course_lib.solver import rows
from course_lib.solver.rows import END, NAME, number

_MOST_ROWS, _MOST_CONSTRAINTS = 12, 30
_RELATIONS = {"Inequality": "≤", "Equality": "="}
_PLAIN = str.maketrans({NAME: None, END: None, "−": "-"})

Line = tuple[str, str, str]  # a heading or nothing, the mathematics, and a remark

# By how much `solve` has let a solution break each constraint. `show` then calls no more than that broken.
_PASSED: weakref.WeakKeyDictionary[cp.Constraint, float] = weakref.WeakKeyDictionary()


class Listing:
    """A model row by row. A notebook sets it as mathematics, and `str` gives plain text.

    If nothing has done either by the time that it is dropped, as in mid-cell or in a function, it shows itself.
    """

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines, self._is_seen = lines, False

    def __del__(self) -> None:
        if self._is_seen or sys.is_finalizing():
            return
        if type(sys.stdout).__module__.startswith("ipykernel"):  # and not caught by a check
            sys.modules["IPython"].display.display(self)
        else:
            print(self)

    def __repr__(self) -> str:
        self._is_seen = True
        text = []
        for heading, maths, remark in self.lines:
            text += [heading] if heading else []
            text += [f"  {maths}{f'    ({remark})' if remark else ''}"] if maths else []
        return "\n".join(text).translate(_PLAIN)

    def _repr_html_(self) -> str:
        self._is_seen = True
        cell = "text-align:left;vertical-align:baseline;padding:0.1em 0.6em"
        body = ""
        for line in self.lines:
            heading, maths, remark = (html.escape(s).replace(NAME, "<var>").replace(END, "</var>") for s in line)
            maths = re.sub(r"(?<=[\d,]) (?=<var>|\d+\])", "&nbsp;", maths)  # a line breaks between terms only
            remark = f"<strong>✗ {remark}</strong>" if remark.startswith("broken") else remark
            if maths:
                body += (
                    f'<tr><td style="{cell};font-weight:bold">{heading}</td>'
                    f'<td style="{cell};font-family:Cambria,Times,serif;font-size:1.2em">{maths}</td>'
                    f'<td style="{cell}">{remark}</td></tr>'
                )
            else:
                body += f'<tr><td colspan="3" style="{cell}">{heading}</td></tr>'
        # The classes keep MathJax away from a dollar sign in a name.
        style = "margin-left:0;table-layout:auto"
        return f'<table class="oc-model tex2jax_ignore mathjax_ignore" style="{style}">{body}</table>'


def show(problem: cp.Problem) -> Listing:
    """The model row by row: its objective, its constraints, and each variable's kind and bounds.

    A constraint stands under its label, or else its number. Variables have the names that your code gives them.
    Where they hold values, from a solve or set by hand as `x.value = ...`, each row that is tight or broken is
    marked. So to learn why a plan is not allowed, set it and show the model.

    The model may be infeasible or not convex. Long rows and long constraints are cut short, with broken rows
    kept in sight. CVXPY stores `a >= b` as `b <= a`, so a row with variables on both sides reads with ≤.

    >>> x = cp.Variable(2, boolean=True, name="x")
    >>> problem = cp.Problem(cp.Maximize(3 * x[0] + 2 * x[1]), [(cp.sum(x) <= 1).set_label("one oven")])
    >>> x.value = [1, 1]
    >>> print(show(problem))
    maximise
      3 x[0] + 2 x[1]    (now 5)
    one oven
      x[0] + x[1] ≤ 1    (broken by 1)
    variables
      x: 2 binary    (now [1, 1])
    These values break 1 row.
    """
    if not isinstance(problem, cp.Problem):
        raise ValueError(f"show takes a cp.Problem(objective, constraints), but this is a {type(problem).__name__}.")
    variables, constraints = problem.variables(), problem.constraints
    names = naming.of(variables)
    unset = [names[v.id] for v in variables if v.value is None]
    valued = len(unset) < len(variables)
    with np.errstate(all="ignore"):
        gaps = [_gaps(constraint) if valued else None for constraint in constraints]
        broken = np.array([0 if gap is None else np.count_nonzero(~(gap <= 0)) for gap in gaps])
        sense = "minimise" if isinstance(problem.objective, cp.Minimize) else "maximise"
        lines = [(sense, rows.row(problem.objective.expr, 0, names), _now(problem.objective.expr))]
        for k in _chosen(broken, _MOST_CONSTRAINTS, "constraints"):
            lines += [("", k, "")] if isinstance(k, str) else _lines(constraints[k], k, gaps[k], names)
    for place, k in enumerate(_chosen(np.zeros(len(variables)), _MOST_CONSTRAINTS, "variables")):
        declared = (k, "") if isinstance(k, str) else (_declaration(variables[k], names), _now(variables[k]))
        lines.append(("" if place else "variables", *declared))
    if broken.any():
        lines.append((f"These values break {broken.sum():,} row{'s' if broken.sum() > 1 else ''}.", "", ""))
    if valued and unset:
        lines.append(
            (f"Rows that hold {rows.listing(unset, len(unset))[1:-1]} are not marked: no value is set.", "", "")
        )
    return Listing(lines)


def quote(problem: cp.Problem, place: int, entry: int | None = None) -> str:
    """One row of a constraint as `show` writes it, after its heading. By default it is the one most broken."""
    constraint = problem.constraints[place]
    if entry is None:
        entry = int(np.argmax(constraint.violation()))
    maths = _written(constraint, entry, naming.of(problem.variables()))
    return f"{_heading(constraint, place)}: {maths}".translate(_PLAIN)


def let_pass(problem: cp.Problem, breaches: Mapping[int, float]) -> None:
    """Note what `solve` took for rounding."""
    _PASSED.update({problem.constraints[k]: breach for k, breach in breaches.items()})


def size(constraint: cp.Constraint) -> FloatArray:
    """How large each row is: the largest of the parts that its sides add up."""
    sides = constraint.args[:1] if isinstance(constraint, cp.SOC) else constraint.args  # a cone's limit has its rows
    parts = [part for side in sides for part in (side.args if isinstance(side, AddExpression) else [side])]
    return np.ravel(np.max(np.broadcast_arrays(*(np.abs(rows.dense(part.value)) for part in parts)), axis=0))


def _gaps(constraint: cp.Constraint) -> FloatArray | None:
    """For each row, by how much it is broken. That is 0 if it is tight, and below 0 if it has room."""
    if type(constraint).__name__ not in _RELATIONS or (value := constraint.expr.value) is None:
        return None
    gap, sizes = np.ravel(rows.dense(value)).copy(), size(constraint)
    rounding = np.minimum(1e-6 * sizes, 1e-4) + 1e-13 * sizes + 1e-9 * min(sizes.max(initial=0), 1)
    gap[np.isfinite(gap) & (np.abs(gap) <= np.maximum(rounding, _PASSED.get(constraint, 0)))] = 0
    return np.abs(gap) if isinstance(constraint, cp.constraints.Equality) else gap


def _chosen(broken: Any, most: int, what: str) -> Iterator[int | str]:
    """Which of many to show: the first, the last and those that are broken, with a note for each stretch left out."""
    n, last = len(broken), -1
    kept = range(n) if n <= most else {*range(most // 2), *np.flatnonzero(broken)[: most // 2].tolist(), n - 1}
    for k in sorted(kept):
        if k == last + 2:
            yield k - 1
        elif k > last + 1:
            hidden = np.count_nonzero(broken[last + 1 : k])
            yield f"… {k - last - 1:,} more {what}{f', {hidden:,} of them broken' if hidden else ''}"
        yield (last := k)


def _lines(constraint: cp.Constraint, place: int, gaps: FloatArray | None, names: Mapping[int, str]) -> Iterator[Line]:
    heading, count = _heading(constraint, place), constraint.size if type(constraint).__name__ in _RELATIONS else 1
    if not count:
        yield heading, "no rows", ""
    for k in _chosen(np.zeros(count) if gaps is None else ~(gaps <= 0), _MOST_ROWS, "rows"):
        if isinstance(k, str):
            yield heading, k, ""
        else:
            gap = -1 if gaps is None else gaps[k]
            mark = "" if gap < 0 else "tight" if gap == 0 else f"broken by {number(gap)}"
            yield heading, _written(constraint, k, names), mark
        heading = ""


def _heading(constraint: cp.Constraint, place: int) -> str:
    return " ".join((constraint.label or f"constraints[{place}]").split())


def _written(constraint: cp.Constraint, k: int, names: Mapping[int, str]) -> str:
    if not (relation := _RELATIONS.get(kind := type(constraint).__name__)):
        return f"{kind}({', '.join(rows.whole(arg, names) for arg in constraint.args)})"
    sides = [side if side.size == constraint.size else side + np.zeros(constraint.shape) for side in constraint.args]
    if sides[0].is_constant() and not sides[1].is_constant():
        sides, relation = sides[::-1], relation.replace("≤", "≥")
    return f" {relation} ".join(rows.row(side, k, names) for side in sides)


def _declaration(variable: cp.Variable, names: Mapping[int, str]) -> str:
    given = variable.attributes
    kinds = [(word, given[key]) for key, word in (("boolean", "binary"), ("integer", "integer")) if given[key]]
    kind = " and ".join(word if which is True else f"{word} at {which}" for word, which in kinds) or "continuous"
    facts = [f"{' × '.join(map(str, variable.shape))} {kind}".strip()]
    facts += ["≥ 0"] * (given["nonneg"] or given["pos"]) + ["≤ 0"] * (given["nonpos"] or given["neg"])
    for sign, bound in zip("≥≤", given["bounds"] or (), strict=False):
        if isinstance(bound, cp.Expression):
            facts.append(f"{sign} {rows.whole(bound, names)}")
        elif np.isfinite(bound).any():
            facts.append(f"{sign} {_numbers(np.max(bound) if np.min(bound) == np.max(bound) else bound)}")
    if len(facts) == 1 and given["boolean"] is not True:
        facts.append("of any sign")
    return f"{rows.whole(variable, names)}: {', '.join(facts)}"


def _now(expression: cp.Expression) -> str:
    return "" if (value := expression.value) is None else f"now {_numbers(value)}"


def _numbers(values: Any) -> str:
    values = np.asarray(values)
    return rows.listing(map(_numbers, values), len(values)) if values.ndim else number(float(values))
