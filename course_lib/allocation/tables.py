"""An item's f as a table of its values from level 0, in place of a function."""

import re
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
import pandas as pd


class Table(list[Any]):
    """The values, to be called like a function. They are checked as a function's are."""

    __call__ = list.__getitem__


def function_or_table(value: Any, name: str) -> Any:
    """One item's f, in a form that can be called."""
    if callable(value):
        return value
    if isinstance(value, str | bytes | Set) or not isinstance(value, Iterable) or getattr(value, "ndim", 1) != 1:
        raise ValueError(
            f"{name} must be a function of the level, or a table of its values from level 0, but it is of type "
            f"{type(value).__name__}. f has one entry an item, so for a single item write [[9, 5, 3]], not [9, 5, 3]."
        )
    if isinstance(value, Mapping | pd.Series):
        labels = list(value.keys())
        if any(map(_numbers, labels)):
            _check_levels(labels, f"The labels of {name}", "pass them as a list")
        value = value.values() if isinstance(value, Mapping) else value.to_numpy()
    if not (table := Table(value.tolist() if isinstance(value, np.ma.MaskedArray) else value)):
        raise ValueError(f"{name} is empty. Give its value at level 0 at least.")
    return table


def rows(f: Any) -> Any:
    """A table with a row for each item, as its rows. A DataFrame's keep their labels."""
    if isinstance(f, pd.DataFrame):
        if any(map(_numbers, [*f.columns, *f.index])):  # with words alone, there is nothing to contradict the order
            cure = f"pass f.set_axis(range({f.shape[1]}), axis=1). If each column is an item, pass f.T"
            _check_levels(list(f.columns), "The columns of f", cure)
        return pd.Series(list(f.to_numpy()), f.index, dtype=object)
    return list(np.asanyarray(f)) if getattr(f, "ndim", 1) == 2 else f


def _check_levels(labels: list[Any], subject: str, cure: str) -> None:
    """Refuse labels such as 1, 2, 3, which say that a value's position is not its level. "0 ads" is level 0."""
    for level, label in enumerate(labels):
        if _numbers(label) != [level]:
            raise ValueError(
                f"{subject} must be the levels 0, 1, 2, …, but {label!r} stands where {level} should. "
                f"If the values are those of these levels all the same, {cure}."
            )


def _numbers(label: Any) -> list[float]:
    return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", str(label))]
