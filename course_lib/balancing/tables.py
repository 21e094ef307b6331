"""Matrices as pandas tables: whatever the user gives becomes checked numbers with labels."""

from collections.abc import Mapping
from operator import length_hint
from typing import Any

import numpy as np
import pandas as pd

from course_lib import inputs
from course_lib.inputs import FloatArray

MAX_ENTRIES = 10_000_000  # balancing a matrix of this size takes about a gigabyte
_LARGEST = 1e300


def as_table(matrix: Any) -> pd.DataFrame:
    """`matrix` as checked numbers, with its own labels if it has any."""
    check_size(_count_entries(matrix), "matrix has")
    if isinstance(matrix, Mapping):
        matrix = _from_columns(matrix)
    values = inputs.array(matrix, "matrix", ndim=2)
    check_magnitude(values, "matrix")
    if isinstance(matrix, pd.DataFrame):
        index, columns = matrix.index.copy(), matrix.columns.copy()
    else:
        index, columns = numbered("r", len(values)), numbered("c", values.shape[1])
    return pd.DataFrame(values, index=index, columns=columns, copy=False)


def check_magnitude(values: FloatArray | float, name: str) -> None:
    """Refuse numbers so near the largest float that their sums could overflow."""
    if max(np.max(values), -np.min(values)) > _LARGEST:
        raise ValueError(f"{name} goes past {_LARGEST:g} in size. Express it in larger units.")


def _count_entries(matrix: Any) -> int:
    """How large `matrix` is, found without copying it."""
    if isinstance(matrix, np.ndarray | pd.DataFrame):
        return int(matrix.size)
    if isinstance(matrix, Mapping | list | tuple):
        return sum(map(length_hint, matrix.values() if isinstance(matrix, Mapping) else matrix))
    return length_hint(matrix)


def _from_columns(columns: Mapping[Any, Any]) -> pd.DataFrame:
    try:
        table = pd.DataFrame(dict(columns))
    except (TypeError, ValueError):
        raise ValueError("matrix is a dict, so its values must be columns of equal length.") from None
    labelled = any(isinstance(column, pd.Series | Mapping) for column in columns.values())
    return table if labelled else table.set_axis(numbered("r", len(table)))


def numbered(letter: str, count: int) -> pd.Index:
    """Labels for what has none: r1, r2, ... or c1, c2, ..."""
    return pd.Index([f"{letter}{k}" for k in range(1, count + 1)], dtype="str")


def check_size(entries: int, subject: str) -> None:
    """Refuse a matrix with too many entries."""
    cure = 'Use fewer rows, or balance them in batches with method="rearrange".'
    inputs.within_limit(entries, MAX_ENTRIES, subject + " {} entries", cure)
