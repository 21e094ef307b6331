"""Argument checks shared by the whole library.

Each returns its argument in a plain form, or raises a `ValueError` that names the argument, the position
and the cause.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]


class TooLargeError(ValueError):
    """The input is past a stated limit. The message says what to use instead."""


def within_limit(count: float, limit: int, subject: str, cure: str) -> None:
    """Refuse a job that is too large. `subject` has {} where the count goes."""
    if count > limit:
        raise TooLargeError(f"{subject.format(f'{count:,}')}, and the limit is {limit:,}. {cure}")


def number(value: Any, name: str) -> float:
    """One finite number."""
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise ValueError(f"{name} must be a number, but it is {_brief(value)}.")
    try:
        result = float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large for a float. Express it in larger units.") from None
    if math.isnan(result):
        raise ValueError(f"{name} is missing (NaN). Give it a value.")
    if math.isinf(result):
        raise ValueError(f"{name} is infinite. Give it a finite value.")
    return result


def positive(value: Any, name: str) -> float:
    """One finite number above zero."""
    result = number(value, name)
    if result <= 0:
        raise ValueError(f"{name} must be above 0, but it is {result:g}.")
    return result


def whole(value: Any, name: str, least: int = 0) -> int:
    """One whole number that is at least `least`. 3.0 counts as 3."""
    result = number(value, name)
    if not result.is_integer():
        raise ValueError(f"{name} must be a whole number, but it is {result}.")
    if result < least:
        raise ValueError(f"{name} must be at least {least}, but it is {result:g}.")
    return int(value) if isinstance(value, Integral) else int(result)


def flag(value: Any, name: str) -> bool:
    """True or False. Text such as "no" is refused, because Python would read it as true."""
    if not isinstance(value, Integral | np.bool_) or value not in (0, 1):
        raise ValueError(f"{name} must be True or False, but it is {_brief(value)}.")
    return bool(value)


def option(value: Any, name: str, choices: Sequence[str]) -> str:
    """One of `choices`."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, but it is {_brief(value)}.")
    return value


def array(values: Any, name: str, ndim: int = 1) -> FloatArray:
    """A non-empty vector (`ndim=1`) or matrix (`ndim=2`) of finite numbers. It may share memory, so is read-only."""
    kind = "a flat list of numbers" if ndim == 1 else "a table of numbers with rows of equal length"
    try:
        raw = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} must be {kind}, but its entries differ in length.") from None
    if raw.ndim == 0:
        raise ValueError(f"{name} must be {kind}, but it is {_brief(values)}.")
    if raw.size == 0:
        raise ValueError(f"{name} is empty. Give at least one number.")
    if raw.ndim != ndim:
        raise ValueError(f"{name} must be {kind}, but it has shape {raw.shape}.")
    if raw.dtype.kind in "mM":
        raise ValueError(f"{name} holds dates or durations. Convert them to numbers, such as minutes.")
    if np.ma.is_masked(values):
        raw = np.ma.filled(values.astype(float), np.nan)
    if raw.dtype.kind not in "biuf":
        raw = np.asarray(values, dtype=object)
        for position in np.ndindex(raw.shape):
            number(raw[position], _entry(values, name, position))
    result = raw.astype(np.float64, copy=False).view()
    result.flags.writeable = False
    if not np.isfinite(result).all():
        position = tuple(np.argwhere(~np.isfinite(result))[0])
        number(result[position], _entry(values, name, position))
    return result


def matched(series: pd.Series, name: str, labels: pd.Index, source: str) -> pd.Series:
    """`series`, in the order of the labels that the argument `source` has."""
    if series.index.equals(labels):
        return series
    for own, owner, other, other_name in ((labels, source, series.index, name), (series.index, name, labels, source)):
        if own.has_duplicates:
            twice = own[own.duplicated()].tolist()[0]
            raise ValueError(f"{owner} has the label {twice!r} twice, so {other_name} cannot be matched.")
        known = set(other)
        for label in own.tolist():
            if label not in known:
                raise ValueError(f"{owner} has the label {label!r}, but {other_name} does not. Use the same labels.")
    position = {label: k for k, label in enumerate(series.index)}
    return series.iloc[[position[label] for label in labels]]


def _entry(values: Any, name: str, position: tuple[int, ...]) -> str:
    """How a message names one entry: by position, and by its pandas labels when it has some."""
    text = f"{name}[{', '.join(map(str, position))}]"
    if isinstance(values, pd.DataFrame):
        return f"{text} (row {values.index[position[0]]}, column {values.columns[position[1]]})"
    if isinstance(values, pd.Series) and str(values.index[position[0]]) != str(position[0]):
        return f"{text} (label {values.index[position[0]]})"
    return text


def _brief(value: Any) -> str:
    text = repr(value)
    return text if len(text) <= 40 and "\n" not in text else f"a {type(value).__name__}"
