"""The most even split within a cap, when no value is negative.

A split is a path from position 0 to position n with one step a part, and unevenness is a sum over the steps.
A step's cost is convex in its sum and its length, so two steps that overlap never cost more than the same
ends paired one inside the other (the Monge property). Every shortcut here follows from that.
"""

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import pairwise

from course_lib.partition.non_negative import earliest_bounds, latest_bounds
from course_lib.partition.prefix import Bounds, Heights
from course_lib.partition.search import Deadline

Cost = Callable[[int, int], int]


def most_even(heights: Heights, parts: int, cap: int, deadline: Deadline) -> Bounds:
    """Of the splits within the cap, the one with least Σ sum², then least Σ length², then lowest bounds."""
    places = _possible_breaks(heights, parts, cap, deadline)
    if len(places) == parts + 1:
        return places
    levels = [heights[k] for k in places]
    # Each weight exceeds all that the criteria after it can add up to, so one number ranks them in order.
    per_length = 2 * (places[-1] + 1) ** 2
    per_sum = per_length**2
    per_excess = per_sum * (levels[-1] + 1) ** 2

    def cost(i: int, k: int) -> int:
        total, length = levels[k] - levels[i], places[k] - places[i]
        uneven = per_sum * total * total + per_length * length * length + 2 * places[k]
        return uneven if total <= cap else uneven + per_excess * (total - cap)

    # At this price a step is dearer than any unevenness, but cheaper than going over the cap.
    fewest = _cheapest_path(cost, len(places), per_excess - per_sum // 2, deadline)
    return [places[i] for i in _path_with(parts, cost, fewest, deadline)]


def _possible_breaks(heights: Heights, parts: int, cap: int, deadline: Deadline) -> list[int]:
    """Positions that include every bound of the answer.

    Each break of the answer is the best one between its neighbours, and the best break moves right when they
    do. So re-placing the earliest breaks keeps them at or before the answer, and likewise for the latest.
    """
    early, late = earliest_bounds(heights, parts, cap), latest_bounds(heights, parts, cap)
    sweeps = 0
    # Stop once narrowing has cost about as much as searching what is left.
    while 4 * sweeps * parts < min(sum(late) - sum(early), late[-1]):
        before = sum(late) - sum(early)
        for j in range(1, parts):
            deadline.check()
            early[j] = max(early[j], _best_break(heights, early[j - 1], early[j + 1]))
            late[j] = min(late[j], _best_break(heights, late[j - 1], late[j + 1]))
        if sum(late) - sum(early) == before:
            break
        sweeps += 1
    places = [0]
    for first, last in zip(early, late, strict=True):
        places.extend(range(max(first, places[-1] + 1), last + 1))
    return places


def _best_break(heights: Heights, start: int, stop: int) -> int:
    """`two_parts.best_break` by binary search, which rising heights allow."""
    ends, middle = heights[start] + heights[stop], (start + stop) // 2
    above = bisect_right(heights, ends // 2, start + 1, stop - 1)

    def nearest_middle(level: int) -> int:
        """Zeros give a run of breaks at one level."""
        first = bisect_left(heights, level, start + 1, stop)
        return min(max(middle, first), bisect_right(heights, level, first, stop) - 1)

    breaks = [nearest_middle(heights[k]) for k in (above - 1, above) if k > start]
    return min(breaks, key=lambda k: (abs(2 * heights[k] - ends), abs(2 * k - start - stop), k))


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
