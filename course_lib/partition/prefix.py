"""Prefix sums with no rounding and no overflow.

With P[k] = v[0] + ... + v[k-1], the part `v[i:k]` sums to P[k] − P[i]. In floats that fails: after 1e18,
adding 1 changes nothing. But every float is a whole number times a power of two, so the sums can be exact.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from course_lib.checks import FloatArray, IntArray

Bounds = list[int]
WholeArray = NDArray[Any]
"""Whole numbers: 64-bit, or Python's own (dtype object), which have no limit."""


class PrefixSums:
    """P[0], ..., P[n] as whole numbers of `unit`.

    As in addition by hand, each value is cut into digits and each column of digits is summed alone. A digit
    has as many bits as lets a column's sum fit 64 bits, so most data needs only one or two columns.

    >>> prefix = PrefixSums(np.array([1e18, 1.0, -1e18]))
    >>> prefix[3] * prefix.unit
    Fraction(1, 1)
    """

    def __init__(self, values: FloatArray) -> None:
        self.n = len(values)
        bits = min(61 - self.n.bit_length(), 52)
        columns, rest = [], values
        while (size := max(rest.max(), -rest.min())) > 0 or not columns:
            exponent = math.frexp(size)[1] - bits
            digits = np.trunc(_times_power_of_two(rest, -exponent))
            column = np.zeros(self.n + 1, dtype=np.int64)
            column[1:] = digits
            columns.append((np.cumsum(column, out=column), exponent))
            rest = rest - _times_power_of_two(digits, exponent)
        self.unit = Fraction(2) ** exponent
        self._columns = [(column, power - exponent) for column, power in columns]

    @property
    def rough(self) -> IntArray:
        """The leading column alone. It is quick, and wrong by less than n of its own units in any part."""
        return self._columns[0][0]

    def __len__(self) -> int:
        return self.n + 1

    def __getitem__(self, k: int) -> int:
        total = 0
        for column, shift in self._columns:
            total += column.item(k) << shift
        return total

    def at(self, positions: IntArray | Sequence[int]) -> WholeArray:
        """P[k] for many k."""
        return np.sum([column[positions].astype(object) << shift for column, shift in self._columns], axis=0)


Heights = Sequence[int] | PrefixSums | WholeArray
"""Prefix sums in any of their forms."""


def largest_sum(heights: Heights, bounds: Bounds) -> int:
    """The objective: the largest P[k] − P[i] over the parts."""
    return int(max(heights[k] - heights[i] for i, k in pairwise(bounds)))


def _times_power_of_two(values: FloatArray, exponent: int) -> FloatArray:
    """Multiplying is faster than `ldexp`, but needs the power itself to fit a float."""
    with np.errstate(under="ignore"):
        return values * 2.0**exponent if abs(exponent) < 1000 else np.ldexp(values, exponent)
