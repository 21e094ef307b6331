"""Read plain values out of a student's answer, and say so when its form is wrong."""

import contextlib
import math
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray

from course_lib.exercises.verdict import Skipped, Wrong
from course_lib.inputs import FloatArray, IntArray

Shape = tuple[int | None, ...]  # None stands for any length

LONG = 20  # a case with more items than this is there only to catch a limit on the size


def parts(result: Any, *names: str) -> tuple[Any, ...]:
    """The several things that the task asks to be returned, in order."""
    if isinstance(result, np.ndarray) and result.ndim:
        result = list(result)
    if not isinstance(result, tuple | list) or len(result) != len(names):
        raise Wrong(f"Your function must return {len(names)} things: return {', '.join(names)}.")
    return tuple(result)


def yes_or_no(result: Any) -> bool:
    """True or False, for which 1 and 0 may stand."""
    if not isinstance(result, Integral | np.bool_) or result not in (0, 1):
        raise Wrong("Return one value, True or False.", got=result)
    return bool(result)


def exact(result: Any, name: str, shape: Shape = ()) -> NDArray[Any]:
    """Finite numbers of the given shape, as Python's own integers, fractions and floats. The default is one number."""
    try:
        values = np.frompyfunc(_number, 1, 1)(np.array(result, dtype=object))
    except (TypeError, ValueError):
        if any(isinstance(part, cp.Expression) for part in (result if isinstance(result, list) else [result])):
            raise Wrong(
                f"{name} is a CVXPY expression, but the task asks for numbers. Solve, then read .value."
            ) from None
        raise Wrong(f"{name} must be {_describe(shape)}.", got=result) from None
    values = np.array(values, dtype=object)
    if values.shape == (0,) and shape[:1] == (None,):  # an empty list is also an empty table
        values = values.reshape([length or 0 for length in shape])
    if len(shape) == 1 and values.ndim == 2 and 1 in values.shape:  # a column or a row is as good as a flat list
        values = values.ravel()
    if values.ndim != len(shape) or any(
        want not in (None, have) for want, have in zip(shape, values.shape, strict=True)
    ):
        raise Wrong(
            f"{name} has the wrong shape: it must be {_describe(shape)}, but it is {_describe(values.shape)}.",
            got=values,
        )
    if any(isinstance(value, float) and not math.isfinite(value) for value in values.flat):
        raise Wrong(f"{name} holds a NaN or an infinity.", got=values)
    return values


def numbers(result: Any, name: str, shape: Shape = ()) -> FloatArray:
    """Finite numbers of the given shape, as floats."""
    return exact(result, name, shape).astype(float)


def whole_numbers(result: Any, name: str, shape: Shape = ()) -> IntArray:
    """Whole numbers of the given shape, give or take a solver's tolerance.

    Large ones stay Python's integers inside the array, so that no sum or square of them overflows.
    """
    values = exact(result, name, shape)
    whole = [round(value) for value in values.flat]
    if any(abs(value - nearest) > 1e-6 for value, nearest in zip(values.flat, whole, strict=True)):
        raise Wrong(f"{name} must be {'whole numbers' if shape else 'a whole number'}.", got=values)
    small = all(abs(value) < 10**6 for value in whole)
    return np.array(whole, dtype=np.int64 if small else object).reshape(values.shape)


def close(a: Any, b: Any, tolerance: float = 1e-6) -> bool:
    """Equal, up to rounding."""
    return bool(np.allclose(a, b, rtol=tolerance, atol=tolerance))


@contextlib.contextmanager
def excusing_extremes(size: int, large: int = LONG) -> Iterator[None]:
    """Skip a case that is so small or so large that a right answer may fail on it. The others judge that answer.

    cp.diff and the like refuse a vector of one entry. Above the size `large`, brute force may be stopped as too slow.
    """
    try:
        yield
    except Wrong as wrong:
        short = size <= 1 and re.search("< k elements|solved: (zero-size array|problem has no variables)", str(wrong))
        no_neighbours = size == 1 and "No arguments given to" in str(wrong)
        if short or no_neighbours or (size > large and "too much work" in str(wrong)):
            raise Skipped from None
        raise


def on_truncation(answer: Callable[..., Any], *arguments: Any) -> str:
    """A sentence to add to a fault, if the answer's array holds integers, and floats as arguments show the loss."""
    with contextlib.suppress(Wrong):
        result, again = np.array(answer(*arguments)), np.array(answer(*(1.0 * value for value in arguments)))
        if result.dtype.kind == "i" and (again.dtype.kind == "i" or not close(again, result)):
            return " Your array holds integers, so NumPy cuts off any decimals. Make it with dtype=float."
    return ""


def _number(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray) and not value.ndim:
        value = value.item()
    if isinstance(value, Decimal):
        return Fraction(value)
    if not isinstance(value, Real):
        raise TypeError
    return int(value) if isinstance(value, Integral) else value


def _describe(shape: Shape) -> str:
    if not shape:
        return "one number"
    if None in shape:
        return "a list of numbers" if len(shape) == 1 else "a table of numbers"
    if len(shape) == 1:
        return f"a list of {shape[0]} number{'' if shape[0] == 1 else 's'}"
    return f"a {' × '.join(map(str, shape))} table of numbers"
