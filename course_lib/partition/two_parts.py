"""Two parts: one scan of the prefix sums, O(n), whatever the signs."""

import numpy as np

from course_lib.partition.prefix import PrefixSums


def best_break(prefix: PrefixSums, start: int, stop: int, allow_empty: bool) -> int:
    """The k that minimises |left − right| for `v[start:k]` and `v[k:stop]`.

    left − right = 2 P[k] − P[start] − P[stop]. Ties go to the k nearest the middle, then to the lower k.
    """
    first, last = (start, stop) if allow_empty else (start + 1, stop - 1)
    rough = prefix.rough
    rough_gaps = np.abs(2 * rough[first : last + 1] - (rough[start] + rough[stop]))
    # A rough gap is wrong by less than n, so only the breaks that come this close need exact arithmetic.
    close = first + np.flatnonzero(rough_gaps <= rough_gaps.min() + 2 * prefix.n)
    gaps = np.abs(2 * prefix.at(close) - (prefix[start] + prefix[stop]))
    tied = close[gaps == gaps.min()]
    return int(tied[np.argmin(np.abs(2 * tied - (start + stop)))])
