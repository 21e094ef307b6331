"""Check the caller's arguments and turn them into a `Question`. Some faults show only during the search."""

import math
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from typing import Any

import numpy as np
import pandas as pd

from course_lib import inputs, loop_variables, solver
from course_lib.allocation import functions, tables
from course_lib.allocation.functions import EPSILON, FIRST_LEVELS, Forgiven, Function, UnitCost, total, values_at
from course_lib.allocation.question import MAX_LEVEL, Levels, Question
from course_lib.deadline import Deadline

Formula = Callable[[int], float] | Iterable[float]
Functions = Iterable[Formula] | Mapping[Any, Formula]
Costs = Iterable[float | Callable[[int], float]] | Mapping[Any, float | Callable[[int], float]] | float
Bounds = Iterable[int | None] | Mapping[Any, int | None] | int | None

_NARROW_FLOATS = (np.float32, np.float16)


def read(f: Functions, g: Costs, limit: float, lower: Bounds, upper: Bounds, *, has_budget: bool) -> Question:
    """Check the arguments. Those with labels are matched by label, and the others by position."""
    deadline = Deadline()
    labels, columns = _align({"f": tables.rows(f), "g": g, "lower": lower, "upper": upper})
    names = _names(labels, columns)

    def each(name: str, check: Callable[[Any, str], Any]) -> list[Any]:
        if not isinstance(columns[name], list):
            return [check(columns[name], name)] * len(names)
        return [check(value, f"{name}[{label!r}]") for value, label in zip(columns[name], names, strict=True)]

    formulas, costs, lows = each("f", tables.function_or_table), each("g", _cost), each("lower", _level)
    highs = each("upper", lambda value, name: MAX_LEVEL if value is None else _level(value, name))
    f_terms, g_terms, cheapest = [], [], math.inf
    for j, (label, formula, (cost, _), low) in enumerate(zip(names, formulas, costs, lows, strict=True)):
        if low > highs[j]:
            raise ValueError(f"lower is above upper for item {label!r}: {low} against {highs[j]}.")
        if isinstance(formula, tables.Table):
            if low >= len(formula):
                raise ValueError(f"lower is {low} for item {label!r}, but its table ends at level {len(formula) - 1}.")
            highs[j] = min(highs[j], len(formula) - 1)
        high = highs[j]
        f_terms.append(Function(formula, "f", label, low, high, deadline))
        g_terms.append(Function(cost, "g", label, low, high, deadline) if callable(cost) else UnitCost(cost, label))
        if isinstance(formula, tables.Table):
            f_terms[-1].look_up_to(high)
            f_terms[-1].check_convex()
        if low < high or not callable(cost):
            cheapest = min(cheapest, g_terms[-1].cost(low, low + 1))

    limit, doubt = _as_typed(limit, "budget" if has_budget else "goal")
    limited: list[Function]
    if has_budget:
        objective, limited = f_terms, [h if isinstance(h, UnitCost) else Forgiven(h) for h in g_terms]
        doubt += max(cost_doubt for _, cost_doubt in costs)
        most = cheapest / 4 if doubt or cheapest.is_integer() else math.inf  # too little to buy a unit
    else:
        objective, limited = g_terms, [Forgiven(h) for h in f_terms]
        most = 0.25 if all(map(functions.is_exact, [limit, *values_at(f_terms, lows)])) else math.inf
    grace = min((4 * EPSILON + doubt) * abs(limit), most)
    # A straight f_j would be followed without end, but twice the way to the goal is enough to reach it.
    enough = math.inf if has_budget else 2 * total([*values_at(f_terms, lows), -limit])
    question = Question(
        f_terms, g_terms, lows, highs, has_budget, objective, limited, limit, grace, cheapest, enough, labels, deadline
    )
    if has_budget and question.room(lows) < 0:
        raise ValueError(
            f"budget is {float(limit):.15g}, but the lowest levels (lower) already cost "
            f"{total(values_at(g_terms, lows)):.15g}. Raise the budget to that at least."
        )
    return question


def warn_of_slips(question: Question, stacklevel: int) -> None:
    """Warn of input that has an answer, but is hardly what was meant."""
    for letter, terms in ("f", question.f), ("g", question.g):
        loop_variables.warn_if_shared((h.formula for h in terms if not isinstance(h, UnitCost)), letter, stacklevel)
    if (benefit := _like_a_benefit(question)) is not None:
        question.check_convex()
        advice = functions.NEGATE if benefit[benefit.lower] >= 0 else functions.TOTALS  # below 0, it may be negated
        warnings.warn(f"No unit lowers f, so none is bought. {advice}", stacklevel=stacklevel)
    needless = not question.has_budget and total(values_at(question.f, question.lower)) <= 0 < question.limit
    if needless and question.best_quotient(question.lower, question.upper) > 0:
        warnings.warn("Buying nothing meets the goal. If f is minus a benefit, negate the goal.", stacklevel=stacklevel)


def _like_a_benefit(question: Question) -> Function | None:
    """An f_j that rises without bending upwards, as a cost past its minimum would, if no f_j starts by falling."""
    found = None
    for f, low, high in zip(question.f, question.lower, question.upper, strict=True):
        try:
            if (first := f.change(low, min(low + 1, high))) < 0:
                return None
            if first > 0 and f.change(low + 1, min(low + 2, high)) < first * (1 + 1e-9):
                found = f
        except ValueError:  # the search reports it, if it needs that level
            return None
    return found


def check_levels(question: Question, reach: Levels, *, all_items: bool) -> None:
    """Greed and bisection skip levels, and may miss a large gain behind poor ones. So look for one, up to `reach`.

    An item with a small upper bound is checked all the way, and any other at its first levels. Without `all_items`,
    those with no bound are left out.
    """
    small = 1000 if len(reach) <= 100 else 100
    for f, g, low, high in zip(question.f, question.g, question.lower, reach, strict=True):
        bounded, first_levels = f.upper < MAX_LEVEL, min(low + FIRST_LEVELS, high)
        for function in (f,) if isinstance(g, UnitCost) else (f, g):
            if all_items:
                function.look_up_to(first_levels)
            if bounded:
                function.look_up_to(high if high - low <= small else first_levels, may_end=True)
            function.check_convex()


def unreachable(question: Question, x: Levels) -> ValueError:
    """The error for a goal that is below f at x, where the gains end. A fault in f would be the better reason."""
    known = [high if high < MAX_LEVEL else min(level + 1, high) for level, high in zip(x, question.upper, strict=True)]
    question.best_quotient(x, known)  # raises unless the next units are defined
    check_levels(question, known, all_items=True)
    endless = f", even with {MAX_LEVEL:.0e} units of an item" if max(x) > MAX_LEVEL // 2 else ""
    bounds = ", or allow higher levels" if any(isinstance(f.formula, tables.Table) for f in question.f) else " or upper"
    return solver.InfeasibleError(
        f"goal is {float(question.limit):.15g}, which cannot be reached: f falls no lower than "
        f"{total(values_at(question.f, x)):.15g}{endless}. Raise the goal{'' if endless else bounds}."
    )


def check_level_limit(question: Question, x: Levels) -> None:
    """Refuse an answer to a budget that would be visibly better but for `MAX_LEVEL`."""
    half = MAX_LEVEL // 2
    for j, (lower, level, upper) in enumerate(zip(question.lower, x, question.upper, strict=True)):
        if upper == MAX_LEVEL and level > half >= lower:
            beyond = question.room(question.lower) - question.g[j].change(lower, upper)
            if question.quotient(j, half, level) * beyond > 1e-12 * abs(total(values_at(question.f, x))):
                raise inputs.TooLargeError(
                    f"budget buys more than {MAX_LEVEL:.0e} units of item {question.f[j].label!r}, the limit for "
                    "one item. Set upper, or count in larger units."
                )


def _align(arguments: dict[str, Any]) -> tuple[pd.Index | None, dict[str, Any]]:
    """The first labels found, and each argument as a list in their order, or as the single value it is."""
    labels, source, columns = None, "", {}
    for name, value in arguments.items():
        if isinstance(value, Mapping):
            value = pd.Series(list(value.values()), pd.Index(list(value), tupleize_cols=False), dtype=object)
        if isinstance(value, pd.Series):
            if labels is None:
                labels, source = value.index.copy(), name
            value = inputs.matched(value, name, labels, source)
        if isinstance(value, pd.DataFrame | Set) or getattr(value, "ndim", 1) > 1:
            raise ValueError(f"{name} must be a flat list, a Series or a dict, with one entry an item.")
        if isinstance(value, np.ndarray | pd.Series):
            narrow = value.dtype.type in _NARROW_FLOATS  # tolist would hide how few digits they have
            value = (list(getattr(value, "array", value)) if value.ndim else value[()]) if narrow else value.tolist()
        several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
        columns[name] = list(value) if several else value
    return labels, columns


def _names(labels: pd.Index | None, columns: dict[str, Any]) -> list[Hashable]:
    """What messages call the items, once it is clear that every list has one entry for each."""
    for name in "fg":
        if callable(columns[name]):
            raise ValueError(f"{name} must be a list with one entry for each item, even for one item.")
    f = columns["f"]
    if not isinstance(f, list):
        raise ValueError(f"f must be a list of functions or tables, one for each item, but it is {f!r}.")
    if not f:
        raise ValueError("f is empty. Give one function or table for each item.")
    for name, column in columns.items():
        if isinstance(column, list) and len(column) != len(f):
            raise ValueError(f"{name} has {len(column)} entries, but f has {len(f)} items.")
    return list(range(len(f))) if labels is None else labels.tolist()


def _cost(value: Any, name: str) -> tuple[Any, float]:
    """A function or a unit cost, and the relative doubt in it."""
    if callable(value):
        return value, 0
    c, doubt = _as_typed(value, name)
    return int(c) if c % 1 == 0 and abs(c) < MAX_LEVEL else c, doubt  # whole costs add up exactly


def _as_typed(value: Any, name: str) -> tuple[float, float]:
    """A number as its author meant it, and the relative doubt in it beyond that of an ordinary float.

    A float32 holds 0.1 as 0.10000000149. A short decimal like that is restored. Any other, such as a third,
    keeps the doubt of its type.
    """
    number = functions.exact(value, name)
    if getattr(value, "dtype", None) not in _NARROW_FLOATS:
        return number, 0
    kind = np.finfo(value.dtype)
    short = float(f"{number:.{kind.precision}g}")
    if value.dtype.type(short) == value:
        return short, 0
    return number, 0 if float(str(value)) == number else float(kind.eps)


def _level(value: Any, name: str) -> int:
    if isinstance(value, float) and value == np.inf:
        raise ValueError(f"{name} is infinite. Give a whole number, or None for no upper bound.")
    level = inputs.whole(value, name)
    if level > MAX_LEVEL:
        raise inputs.TooLargeError(f"{name} is past the limit of {MAX_LEVEL:.0e}. Count in larger units.")
    return level
