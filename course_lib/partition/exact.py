"""Exact arithmetic, so that rounding never decides which split is best. Floats fail in two ways.

After 1e18, adding 1 changes nothing. So `PrefixSums` adds in whole numbers, as wide as the data needs.
And 0.1 + 0.2 > 0.3, although 1 + 2 = 3. So `in_common_unit` first counts such values in tenths.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from course_lib.inputs import FloatArray, IntArray

_BLOCK = 2**15
_LAST_BIT = -1074  # every float is a multiple of 2 to this power
_ROUNDING = 4 * np.finfo(float).eps  # the relative error that a few float operations leave
_FINEST = 2**24  # past this denominator, some fraction fits any float by chance
_DECIMAL_DIGITS = 14

Bounds = list[int]
WholeArray = NDArray[Any]
"""Whole numbers: 64-bit, or Python's own (dtype object), which have no limit."""


class PrefixSums:
    """P[k] = v[0] + ... + v[k-1] for k from 0 to n, so that the part `v[i:k]` sums to P[k] − P[i].

    Every float is a whole number times a power of two. As in addition by hand, each value is cut into digits,
    and each column of digits is summed alone. A digit has so many bits that most data needs one or two columns.

    Attributes:
        unit: The power of two in which P is counted.
        rough: P from the leading column alone. It is quick, and wrong by less than n of its own units.

    >>> prefix = PrefixSums(np.array([1e18, 1.0, -1e18]))
    >>> prefix[3] * prefix.unit
    1.0
    """

    def __init__(self, values: FloatArray) -> None:
        self.n = len(values)
        bits, top = _digit_bits(self.n), math.frexp(_largest_size(values))[1]
        columns: defaultdict[int, IntArray] = defaultdict(lambda: np.zeros(self.n + 1, dtype=np.int64))
        for number, rest in enumerate(_blocks(values)):
            while size := _largest_size(rest):
                # The place value of the next column that is not all zeros.
                exponent = max(top - bits * ((top - math.frexp(size)[1]) // bits + 1), _LAST_BIT)
                digits = np.trunc(rest / 2.0**exponent)
                columns[exponent][1 + number * _BLOCK :][:_BLOCK] = digits
                rest = rest - digits * 2.0**exponent
        self.rough = columns[max(top - bits, _LAST_BIT)]
        self._columns = [(np.cumsum(column, out=column), place - min(columns)) for place, column in columns.items()]
        self.unit = 2.0 ** min(columns)

    def __len__(self) -> int:
        return self.n + 1

    def __getitem__(self, k: int) -> int:
        return sum(column.item(k) << shift for column, shift in self._columns)

    def at(self, positions: IntArray | Bounds) -> WholeArray:
        """P[k] for many k."""
        return np.sum([column[positions].astype(object) << shift for column, shift in self._columns], axis=0)

    def part_sums(self, bounds: Bounds) -> tuple[float, ...]:
        """Each part's exact sum, rounded once."""
        top, bottom = self.unit.as_integer_ratio()
        return tuple(np.diff(self.at(bounds)) * top / bottom)


Heights = Sequence[int] | PrefixSums | WholeArray
"""Prefix sums in any of their forms."""


def largest_sum(heights: Heights, bounds: Bounds) -> int:
    """The objective: the largest P[k] − P[i] over the parts."""
    return int(max(heights[k] - heights[i] for i, k in pairwise(bounds)))


def most_digits(values: FloatArray) -> int:
    """How many digits `PrefixSums` could need, from the top bit of the largest value to the last of the least."""
    span = math.frexp(_largest_size(values))[1] - math.frexp(_least_size(values))[1] + 53
    return len(values) * math.ceil(span / _digit_bits(len(values)))


def in_common_unit(values: FloatArray) -> FloatArray:
    """Whole numbers proportional to `values` up to rounding, or `values` itself if there are none to find.

    >>> in_common_unit(np.array([0.2, 0.3, -0.7]) / 3)
    array([ 2.,  3., -7.])
    """
    largest, least = _largest_size(values), _least_size(values)
    # Whole numbers are exact as they stand. But a huge float is always whole, however it was rounded.
    whole = (largest <= 2**53 or least <= 2**40) and all((v == np.rint(v)).all() for v in _blocks(values))
    if whole or math.isinf(largest / least * _FINEST):
        return values

    # Try the least value as the unit, and subdivide it for each value that is not yet a multiple.
    unit, subdivisions = least, 1
    while subdivisions <= _FINEST and (misfit := _misfit(values, unit, subdivisions)):
        subdivisions *= max(_denominator(misfit), 2)
    if subdivisions > _FINEST:  # as for a long decimal, such as 123456789.01, so try a power of ten
        unit, subdivisions = 10.0 ** math.floor(math.log10(largest)), 10 ** (_DECIMAL_DIGITS - 1)
        if unit == 0 or _misfit(values, unit, subdivisions):
            return values
    return np.rint(values / unit * subdivisions)


def _misfit(values: FloatArray, unit: float, subdivisions: int) -> float | None:
    """The size of a value, in subdivisions of the unit, that is not whole up to rounding."""
    for block in _blocks(values):
        counts = np.abs(block) / unit * subdivisions
        misfits = np.abs(counts - np.rint(counts)) > _ROUNDING * counts
        if misfits.any():
            return float(counts[misfits].min())  # the least has the most digits after the point
    return None


def _denominator(x: float) -> int:
    """The denominator of a simple fraction that equals x up to rounding."""
    limit = 2
    while abs((fraction := Fraction(x).limit_denominator(limit)) - Fraction(x)) > _ROUNDING * x:
        limit *= 2
    return fraction.denominator


def _digit_bits(n: int) -> int:
    """n digits of this many bits add up within 61 bits, which leaves room for a sign and a difference."""
    return min(61 - n.bit_length(), 52)


def _largest_size(values: FloatArray) -> float:
    return float(max(values.max(), -values.min()))


def _least_size(values: FloatArray) -> float:
    """The least absolute value other than zero, or infinity if there is none."""
    return min(float(np.abs(block).min(where=block != 0, initial=np.inf)) for block in _blocks(values))


def _blocks(values: FloatArray) -> list[FloatArray]:
    """Views that cover the values. Working on one at a time keeps NumPy's temporary arrays small and fast."""
    return [values[start : start + _BLOCK] for start in range(0, len(values), _BLOCK)]
