"""Any number of parts, when no value is negative.

The prefix sums P never fall, so a part that takes all it can under the cap is never a mistake. Binary search
finds its end, and a cap is tested in O(m log n).
"""

from bisect import bisect_left, bisect_right
from functools import partial
from itertools import pairwise

from course_lib.deadline import Deadline
from course_lib.partition.prefix import Bounds, Heights
from course_lib.partition.search import least_cap


def least_largest(heights: Heights, start: Bounds, deadline: Deadline) -> tuple[Bounds, bool]:
    """Improve `start` to a split with the least largest sum. Also says whether that was proved in time."""
    return least_cap(heights, partial(_attempt, heights, len(start) - 1), start, deadline)


def latest_bounds(heights: Heights, parts: int, cap: int) -> Bounds:
    """Fill parts from the left, leaving an item for each part to come. No split within the cap cuts later."""
    n, bounds = len(heights) - 1, [0]
    for to_come in reversed(range(parts)):
        bounds.append(bisect_right(heights, heights[bounds[-1]] + cap, bounds[-1], n - to_come + 1) - 1)
    return bounds


def earliest_bounds(heights: Heights, parts: int, cap: int) -> Bounds:
    """The same from the right. No split within the cap cuts earlier."""
    bounds = [len(heights) - 1]
    for to_come in reversed(range(parts)):
        bounds.append(bisect_left(heights, heights[bounds[-1]] - cap, to_come, bounds[-1]))
    return bounds[::-1]


def _attempt(heights: Heights, parts: int, cap: int) -> Bounds | int:
    bounds = latest_bounds(heights, parts, cap)
    if bounds[-1] == len(heights) - 1:
        return bounds
    # Nothing changes until some part that the cap stopped can take one more item.
    return min(more for i, k in pairwise(bounds) if (more := heights[k + 1] - heights[i]) > cap)
