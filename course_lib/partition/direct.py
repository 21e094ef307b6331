"""The exact split with no solver: first the least largest sum, then the most even split that has it."""

from typing import NamedTuple

from course_lib.partition import non_negative, non_negative_ties, signed, signed_ties
from course_lib.partition.prefix import Bounds, Heights, PrefixSums, largest_sum
from course_lib.partition.search import Deadline, OutOfTimeError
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
    parts = len(start) - 1
    # Few parts read few prefix sums. Many parts read them so often that a plain list pays for itself.
    heights: Heights = prefix if prefix.n > 1000 * parts else prefix.at(range(len(prefix))).tolist()
    best, optimal = non_negative.least_largest(heights, start, deadline)
    try:
        deadline.check()
        return Found(non_negative_ties.most_even(heights, parts, largest_sum(heights, best), deadline), True, True)
    except OutOfTimeError:
        return Found(best, optimal, False)


def _with_negatives(prefix: PrefixSums, start: Bounds, allow_empty: bool, deadline: Deadline) -> Found:
    best, layers = signed.least_largest(prefix, start, allow_empty, deadline)
    if not layers:
        return Found(best, False, False)
    try:
        return Found(
            signed_ties.most_even(prefix, layers, largest_sum(prefix, best), allow_empty, deadline), True, True
        )
    except OutOfTimeError:
        return Found(best, True, False)
