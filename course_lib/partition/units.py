"""Take the units out of the data, so that rounding does not decide a tie.

In floats 0.1 + 0.2 > 0.3, although 1 + 2 = 3. Counted in their common unit, 0.1, the two are the same data.
"""

import math
from fractions import Fraction

import numpy as np

from course_lib.checks import FloatArray

_ROUNDING = 4 * np.finfo(float).eps  # the relative error that a few float operations leave
_FINEST = 2**24  # past this denominator, some fraction fits any float by chance
_DIGITS = 14
_SAMPLE = 1000


def in_common_unit(values: FloatArray) -> FloatArray:
    """Whole numbers proportional to `values` up to rounding, or `values` itself if there are none to find.

    >>> in_common_unit(np.array([0.2, 0.3, -0.7]) / 3)
    array([ 2.,  3., -7.])
    """
    if np.abs(values).max() <= 2**53 and (values == np.rint(values)).all():
        return values
    for count in (_by_fractions, _by_decimals):
        # Most data with no common unit shows that in its first few values.
        if count(values[:_SAMPLE]) is not None and (counts := count(values)) is not None:
            return counts
    return values


def _by_fractions(values: FloatArray) -> FloatArray | None:
    """Try the smallest value as the unit, and subdivide it for each value that is not yet a multiple."""
    smallest = float(np.abs(values).min(where=values != 0, initial=math.inf))
    if math.isinf(float(np.abs(values).max()) / smallest * _FINEST):
        return None
    ratios, pieces = values / smallest, 1
    while pieces <= _FINEST:
        counts = ratios * pieces
        misfits = _not_whole(counts)
        if not misfits.any():
            return np.rint(counts)
        pieces *= max(_denominator(float(np.abs(counts[misfits]).min())), 2)
    return None


def _by_decimals(values: FloatArray) -> FloatArray | None:
    """Try a power of ten as the unit. This serves long decimals, such as 123456789.01."""
    unit = 10.0 ** (math.floor(math.log10(np.abs(values).max() or 1)) + 1 - _DIGITS)
    if unit < np.finfo(float).smallest_normal:
        return None
    with np.errstate(under="ignore"):
        counts = values / unit
    return None if _not_whole(counts).any() or values[counts == 0].any() else np.rint(counts)


def _not_whole(counts: FloatArray) -> np.ndarray:
    return np.abs(counts - np.rint(counts)) > _ROUNDING * np.abs(counts)


def _denominator(x: float) -> int:
    """The denominator of a simple fraction that equals x up to rounding."""
    limit = 2
    while abs((fraction := Fraction(x).limit_denominator(limit)) - Fraction(x)) > _ROUNDING * x:
        limit *= 2
    return fraction.denominator
