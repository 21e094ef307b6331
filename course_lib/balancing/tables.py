"""Labelled matrices: the even spread, and a user's own table."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from course_lib import checks

MAX_ENTRIES = 10_000_000
"""The most entries in a matrix. Balancing one of this size takes about a gigabyte."""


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
    rows = checks.whole(rows, "rows", least=1)
    low, high = (pd.Series(dict(end)) if isinstance(end, Mapping) else end for end in (low, high))
    if isinstance(low, pd.Series) and isinstance(high, pd.Series):
        high = _in_order_of(low, high)
    first, last = checks.array(low, "low"), checks.array(high, "high")
    if len(first) != len(last):
        raise ValueError(f"low has {len(first)} values but high has {len(last)}. Give one of each a column.")
    _check_size(rows * len(first), f"rows={rows:,} gives")
    labelled = [end.index for end in (low, high) if isinstance(end, pd.Series)]
    columns = labelled[0].copy() if labelled else _numbered("c", len(first))
    if (first > last).any():
        j = int(np.argmax(first > last))
        raise ValueError(
            f"low[{j}] = {first[j]} is above high[{j}] = {last[j]} (column {columns[j]}). Swap them."
        )
    return pd.DataFrame(np.linspace(first, last, rows), index=_numbered("r", rows), columns=columns)


def as_table(matrix: Any) -> pd.DataFrame:
    """`matrix` as checked numbers, with its own labels if it has any."""
    if isinstance(matrix, Mapping):
        try:
            matrix = pd.DataFrame(dict(matrix))
        except (TypeError, ValueError):
            raise ValueError("matrix is a dict, so its values must be columns of equal length.") from None
    if isinstance(matrix, np.ndarray | pd.DataFrame):
        _check_size(matrix.size, "matrix has")
    elif isinstance(matrix, list | tuple):
        _check_size(sum(len(row) for row in matrix if isinstance(row, list | tuple | range)), "matrix has")
    values = checks.array(matrix, "matrix", ndim=2)
    _check_size(values.size, "matrix has")
    if isinstance(matrix, pd.DataFrame):
        return pd.DataFrame(values, index=matrix.index.copy(), columns=matrix.columns.copy())
    return pd.DataFrame(values, index=_numbered("r", len(values)), columns=_numbered("c", values.shape[1]))


def _in_order_of(low: pd.Series, high: pd.Series) -> pd.Series:
    if low.index.equals(high.index):
        return high
    unmatched = low.index.symmetric_difference(high.index, sort=False)
    if len(unmatched):
        raise ValueError(f"low and high must have the same labels, but only one has {unmatched[0]!r}.")
    if not (low.index.is_unique and high.index.is_unique):
        raise ValueError("low and high repeat a label, so they must list their labels in the same order.")
    return high.reindex(low.index)


def _numbered(letter: str, count: int) -> pd.Index:
    return pd.Index([f"{letter}{k}" for k in range(1, count + 1)])


def _check_size(entries: int, subject: str) -> None:
    if entries > MAX_ENTRIES:
        raise checks.TooLargeError(
            f"{subject} {entries:,} entries, and the limit is {MAX_ENTRIES:,}. "
            'Use fewer rows, or balance them in batches with method="rearrange".'
        )
