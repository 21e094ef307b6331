"""`spread` makes a matrix. `balance` checks the input, runs a method, and labels the result."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from course_lib import inputs
from course_lib.balancing import bounds, models, patterns, rearrangement, shortlist, tables
from course_lib.balancing.prices import Prices, meets, without_noise
from course_lib.balancing.results import Balance
from course_lib.deadline import Deadline
from course_lib.inputs import FloatArray

_CLASS_ROWS, _CLASS_ENTRIES = 100, 500  # on a table this small, "auto" spends seconds before it gives up
_FEW_PATTERNS, _FEW_VALUES = 500_000, 105  # on a larger one, it tries for a proof only within these
_USUAL_SECONDS = 30
_FARTHEST_TARGET = 1e30  # times the largest entry


def spread(low: Any, high: Any, rows: int) -> pd.DataFrame:
    """A matrix whose column j rises from `low[j]` to `high[j]` in equal steps.

    Columns take their labels from a dict or a pandas Series, and are otherwise c1, c2, ... When `low` and
    `high` both have labels, they are matched by label. A single row holds `low`.

    >>> spread({"sand": 60, "clay": 10}, {"sand": 80, "clay": 40}, rows=3)
        sand  clay
    r1  60.0  10.0
    r2  70.0  25.0
    r3  80.0  40.0
    """
    rows = inputs.whole(rows, "rows", least=1)
    low, high = (pd.Series(dict(end)) if isinstance(end, Mapping) else end for end in (low, high))
    if isinstance(low, pd.Series) and isinstance(high, pd.Series):
        high = inputs.matched(high, "high", low.index, "low")
    first, last = inputs.array(low, "low"), inputs.array(high, "high")
    if len(first) != len(last):
        raise ValueError(f"low has {len(first)} values but high has {len(last)}. Give one of each a column.")
    tables.check_size(rows * len(first), f"rows={rows:,} gives")
    tables.check_magnitude(first, "low")
    tables.check_magnitude(last, "high")
    labelled = [end.index for end in (low, high) if isinstance(end, pd.Series)]
    columns = labelled[0].copy() if labelled else tables.numbered("c", len(first))
    if (first > last).any():
        j = int(np.argmax(first > last))
        raise ValueError(f"low[{j}] = {first[j]} is above high[{j}] = {last[j]} (column {columns[j]}). Swap them.")
    values = np.linspace(first, last, rows)
    values[1:-1] = without_noise(values[1:-1], last - first)  # a step that lands on 0 is exactly 0
    return pd.DataFrame(values, index=tables.numbered("r", rows), columns=columns)


def balance(
    matrix: Any,
    target: float,
    *,
    objective: str = "squared",
    method: str = "auto",
    keep_bounds: bool = False,
    time_limit: float = _USUAL_SECONDS,
) -> Balance:
    """Reorder each column, and then adjust the entries as cheaply as possible, so that every row sums to `target`.

    "optimal" is proved to a relative gap of 10^-9, or 10^-6 for "permutation". A miss below 10^-14 of a row's
    entries is rounding, and costs nothing. Of tied arrangements you get one, the same on every run that ends in time.

    Args:
        matrix: A table of numbers: a DataFrame, an array, a list of rows or a dict of columns.
        target: What every row must add up to.
        objective: What it costs to change an entry y by d: (d / μ)^2 if "squared", |d / μ| if "absolute", and
            (d / y)^2 if "relative". μ is the middle of the column's range. An entry whose divisor is 0 cannot change.
        method: "permutation" is the model with permutation matrices, which cannot serve "relative". "patterns" has a
            variable for each possible row, up to 2 million. "rearrange" is a fast heuristic. "auto" runs that, and
            then patterns if they are few. Up to 100 rows and 500 entries, it searches on for some seconds. Even so,
            random data of 20 × 4 or more is often "feasible".
        keep_bounds: Keep final values within their column's min and max.
        time_limit: Seconds for the call. Above 30, "auto" spends them on a full search, if "patterns" takes the matrix.

    Raises:
        ValueError: The input is bad, too large for the method, or cannot be balanced.

    >>> balance([[1, 1, 1], [2, 2, 2], [3, 3, 3]], target=6).objective
    0.0
    >>> balance({"a": [1, 3], "b": [5, 7]}, target=10)
    optimal: objective 0.2, lower bound 0.2
         a   b
    r1 1.2 8.8
    r2 3.2 6.8
    """
    deadline = Deadline(inputs.positive(time_limit, "time_limit"))
    method = inputs.option(method, "method", ("auto", "permutation", "patterns", "rearrange"))
    objective = inputs.option(objective, "objective", ("squared", "absolute", "relative"))
    keep_bounds = inputs.flag(keep_bounds, "keep_bounds")
    target = inputs.number(target, "target")
    tables.check_magnitude(target, "target")
    table = tables.as_table(matrix)

    a = np.array(table.to_numpy(), order="F")  # column by column, which is how they are worked on
    a.sort(axis=0)
    unit = _unit(a, target)
    a /= unit
    prices = Prices(a[0], a[-1], target / unit, objective, keep_bounds)
    bounds.check_reach(a, prices, unit)

    # Taking the columns in order of their values gives the same answer however they were listed.
    # Only the source's model takes them as they come.
    order = np.arange(a.shape[1]) if method == "permutation" else np.lexsort(a[:: 1 + len(a) // 64])
    reordered = replace(prices, low=a[0, order], high=a[-1, order])
    y, bound = _arrange(a[:, order], reordered, method, time_limit > _USUAL_SECONDS, deadline)
    cost = reordered.total(y)
    if math.isinf(cost):
        raise bounds.failure(a, prices, proved=math.isinf(bound))

    y = _in_order_of(table.iloc[:, 0].to_numpy(), y[:, np.argsort(order)])
    permuted, final, deviations = _labelled(y, prices, table, unit)
    proved = meets(cost, bound)
    return Balance(permuted, final, deviations, cost, cost if proved else bound, "optimal" if proved else "feasible")


def _arrange(a: FloatArray, prices: Prices, method: str, patient: bool, deadline: Deadline) -> tuple[FloatArray, float]:
    """An arrangement of the sorted columns of `a`, and a lower bound on the cost of all arrangements."""
    bound = bounds.lower_bound(a, prices)
    if method == "permutation":
        return models.solve_permutation(a, prices, bound, deadline)
    if method == "patterns":
        patterns.check_size(a)

    class_sized = method == "auto" and len(a) <= _CLASS_ROWS and a.size <= _CLASS_ENTRIES
    values = a.size if class_sized else _FEW_VALUES
    # With two columns the pattern model is an assignment problem, which needs no branching.
    few_patterns = patterns.fit(a) if a.shape[1] == 2 else patterns.fit(a, _FEW_PATTERNS, values)
    effort = rearrangement.THOROUGH if method == "auto" and not few_patterns else rearrangement.QUICK
    y = rearrangement.rearrange(a, prices, bound, effort, deadline)
    proof_is_likely = few_patterns or (patient and patterns.fit(a))
    if class_sized and prices.depend_on_sums_alone and not (proof_is_likely or meets(prices.total(y), bound)):
        y = prices.better(y, rearrangement.anneal(a, deadline))

    cost = prices.total(y)
    thorough = method == "patterns" or patient or math.isinf(cost)  # having no answer is worth a long search
    worth_trying = patterns.fit(a) if thorough or class_sized else few_patterns
    if method == "rearrange" or meets(cost, bound) or not worth_trying or deadline.has_passed():
        return y, bound
    rounds = shortlist.THOROUGH if thorough else shortlist.QUICK
    return shortlist.solve(patterns.Patterns(a, prices), prices, y, bound, rounds, deadline)


def _unit(a: FloatArray, target: float) -> float:
    """A power of two near the largest entry, so that dividing by it changes no digit."""
    largest = float(np.abs(a[[0, -1]]).max()) or abs(target)
    if abs(target) > _FARTHEST_TARGET * largest:
        raise ValueError(
            f"target={target:g} is out of all proportion to matrix, whose entries are at most {largest:g} "
            "in size. Give both in the same units."
        )
    return math.ldexp(0.5, math.frexp(largest)[1])


def _in_order_of(first: FloatArray, y: FloatArray) -> FloatArray:
    """The rows of y in the order that makes its first column read as `first`. Ties go by later columns."""
    tied = len(np.unique(first)) < len(first)
    rising = np.lexsort(y.T[::-1]) if tied else np.argsort(y[:, 0])
    rows = np.empty_like(rising)
    rows[np.argsort(first, kind="stable" if tied else None)] = rising
    return np.take(y.T, rows, axis=1).T


def _labelled(y: FloatArray, prices: Prices, table: pd.DataFrame, unit: float) -> list[pd.DataFrame]:
    """y, x and d, in the user's units and with the user's labels."""
    d = prices.deviations(y)
    d += 0.0  # turns -0.0 into 0.0
    x = np.clip(y + d, prices.low, prices.high) if prices.keep_bounds else y + d
    for part in (y, x, d):
        part *= unit
    return [pd.DataFrame(part, index=table.index, columns=table.columns, copy=False) for part in (y, x, d)]
