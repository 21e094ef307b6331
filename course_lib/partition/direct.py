"""The exact split with no solver: first the least largest sum, then the most even split that has it.

For n values in m parts:

- `two_parts` scans the prefix sums once, in O(n).
- `non_negative` tests each cap of a bisection in O(m log n). `narrowing` and `non_negative_ties` settle ties.
- `signed` tests each cap in O(m n). `signed_ties` settles ties.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from course_lib.deadline import Deadline, OutOfTimeError
from course_lib.partition import non_negative, non_negative_ties, signed, signed_ties
from course_lib.partition.prefix import Bounds, Heights, PrefixSums
from course_lib.partition.two_parts import best_break


class Found(NamedTuple):
    """A split, and how much is proved about it."""

    bounds: Bounds
    optimal: bool
    ties_settled: bool


def improve(prefix: PrefixSums, start: Bounds, negatives: bool, allow_empty: bool, deadline: Deadline) -> Found:
    """The best split into as many parts as `start` has, or the best found by the deadline."""
    parts, n = len(start) - 1, prefix.n
    if parts == 1:
        return Found([0, n], True, True)
    if parts == 2:
        return Found([0, best_break(prefix, 0, n, allow_empty), n], True, True)
    if negatives:
        return _with_negatives(prefix, start, allow_empty, deadline)
    if parts >= n:
        return Found([0] * (parts - n) + list(range(n + 1)), True, True)
    # Cutting a part in two never hurts here, so the answer has no empty part even where one is allowed.
    return _without_negatives(prefix, start, deadline)


def _without_negatives(prefix: PrefixSums, start: Bounds, deadline: Deadline) -> Found:
    # Few parts read few prefix sums. Many parts read them so often that a plain list pays for itself.
    heights: Heights = prefix if prefix.n > 1000 * len(start) else prefix.at(np.arange(len(prefix))).tolist()
    best, optimal = non_negative.least_largest(heights, start, deadline)
    settled = False
    if optimal:
        with suppress(OutOfTimeError):
            best, settled = non_negative_ties.most_even(heights, best, deadline)
    return Found(best, optimal, settled)


def _with_negatives(prefix: PrefixSums, start: Bounds, allow_empty: bool, deadline: Deadline) -> Found:
    best, layers = signed.least_largest(prefix, start, allow_empty, deadline)
    optimal, settled = bool(layers), False
    if optimal:
        with suppress(OutOfTimeError):
            best, settled = signed_ties.most_even(prefix, best, layers, allow_empty, deadline)
    return Found(best, optimal, settled)
