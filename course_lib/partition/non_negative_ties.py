"""The most even split within a cap, when no value is negative.

A split is a path from position 0 to position n with one step a part, and unevenness is a sum over the steps.
A step's cost is convex in its sum and its length, so two steps that overlap never cost more than the same
ends paired one inside the other (the Monge property). Every shortcut here follows from that.
"""

import math
from bisect import bisect_left
from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from course_lib.deadline import Deadline
from course_lib.partition import limits
from course_lib.partition.narrowing import possible_breaks
from course_lib.partition.prefix import Bounds, Heights, largest_sum

Cost = Callable[[int, int], int]


def most_even(heights: Heights, best: Bounds, deadline: Deadline) -> tuple[Bounds, bool]:
    """Of the splits tied with `best`, the one with least Σ sum², then least Σ length², then lowest bounds.

    Also returns False if there were too many possible breaks, and only a sample of them was searched.
    """
    parts, cap = len(best) - 1, largest_sum(heights, best)
    possible = possible_breaks(heights, parts, cap, deadline)
    if len(possible) == parts + 1:
        return possible.tolist(), True
    complete = len(possible) <= limits.MAX_TIED_BREAKS
    if not complete:
        possible = np.union1d(possible[:: math.ceil(10 * len(possible) / limits.MAX_TIED_BREAKS)], best)
    places = possible.tolist()
    levels = [heights[k] for k in places]

    # Each weight exceeds all that the lighter terms can add up to, so one number ranks the criteria in order.
    per_length = 2 * len(heights) ** 2
    per_sum = per_length**2
    per_step = per_sum * (levels[-1] + 1) ** 2
    per_excess = per_step * len(heights)

    def cost(i: int, k: int) -> int:
        total, length = levels[k] - levels[i], places[k] - places[i]
        # Counting positions twice keeps a whole-number price between any two that tie paths.
        uneven = per_sum * total * total + per_length * length * length + 2 * places[k]
        return uneven if total <= cap else uneven + per_excess * (total - cap)

    fewest_steps = _cheapest_path(cost, len(places), per_step, deadline)
    return [places[i] for i in _path_with(parts, cost, fewest_steps, deadline)], complete


def _path_with(steps: int, cost: Cost, short: list[int], deadline: Deadline) -> list[int]:
    """The cheapest path with exactly so many steps, given a cheapest path `short` with no more.

    Charge a price for each step instead of counting them: lesson 3's multiplier. The least cost is strictly
    convex in the number of steps, so the price at which a short and a long path tie yields one in between.
    """
    count = short[-1] + 1
    path, long = short, list(range(count))
    while len(path) != steps + 1:
        saving = sum(cost(*step) for step in pairwise(short)) - sum(cost(*step) for step in pairwise(long))
        path = _cheapest_path(cost, count, saving // (len(long) - len(short)), deadline)
        short, long = (path, long) if len(path) <= steps else (short, path)
    return path


def _cheapest_path(cost: Cost, count: int, price: int, deadline: Deadline) -> list[int]:
    """The cheapest path from 0 to `count - 1` when each step also costs `price`, in O(count log count).

    Once a later start beats an earlier one as the way to reach k, it does so for every k beyond. So a queue
    holds the starts that can still be best, each with the first k at which it is.
    """
    least, previous = [0] * count, [0] * count
    queue = deque([(0, 1)])

    def beats(late: int, early: int, k: int) -> bool:
        return least[late] + cost(late, k) < least[early] + cost(early, k)

    for k in range(1, count):
        deadline.check()
        if len(queue) > 1 and queue[1][1] <= k:
            queue.popleft()
        previous[k] = queue[0][0]
        least[k] = least[previous[k]] + cost(previous[k], k) + price
        while queue[-1][1] > k and beats(k, *queue[-1]):
            queue.pop()
        rival, since = queue[-1]
        takes_over = _first(partial(beats, k, rival), max(since, k) + 1, count)
        if takes_over < count:
            queue.append((k, takes_over))
    path = [count - 1]
    while path[-1]:
        path.append(previous[path[-1]])
    return path[::-1]


def _first(holds: Callable[[int], bool], start: int, stop: int) -> int:
    """The first k in range(start, stop) from which `holds`, or else `stop`. Quick when k is near `start`."""
    stride = 1
    while start + stride <= stop and not holds(start + stride - 1):
        start, stride = start + stride, 2 * stride
    return bisect_left(range(stop), True, start, min(start + stride - 1, stop), key=holds)
