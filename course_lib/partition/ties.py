"""The most even of the optimal splits: the least Σ sum², then the least Σ length², then the lowest bounds.

A split is a path from position 0 to position n with one step a part, and its unevenness is a sum over the
steps. So the most even split is a cheapest path. With negative values, dynamic programming finds it. Without
them, one large item can leave every other break free, and there are far too many steps to try them all.
"""

import math
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from course_lib.deadline import Deadline
from course_lib.inputs import IntArray
from course_lib.partition import greedy, limits
from course_lib.partition.exact import Bounds, Heights, PrefixSums, WholeArray, largest_sum

Cost = Callable[[int, int], int]

_NARROW = 50  # windows of this width are quicker to search than to narrow
_STEPS_PER_VALUE, _MOST_STEPS = 0.25, 30_000  # stop narrowing before it costs more than it can save


def with_negatives(
    prefix: PrefixSums, best: Bounds, layers: list[IntArray], allow_empty: bool, deadline: Deadline
) -> tuple[Bounds, bool]:
    """The most even split tied with `best`, given that bound j is one of `layers[j]`: usually a handful.

    Also returns False if they were too many, and only a sample was searched.
    """
    pairs = sum(len(starts) * len(ends) for starts, ends in pairwise(layers))
    complete = pairs <= limits.MAX_TIED_PAIRS
    if not complete:
        stride = math.ceil(10 * math.sqrt(pairs / limits.MAX_TIED_PAIRS))
        layers = [np.union1d(layer[::stride], np.intersect1d(layer, best)) for layer in layers]
    per_sum = prefix.n**2 + 1  # more than any Σ length²
    heights = _small_heights(prefix, layers, per_sum * len(layers))
    cap = np.diff(heights[best]).max()

    # From the right: the least cost of finishing from each position, and the next bound on the way.
    ends, to_finish = layers[-1], np.zeros(1, dtype=heights.dtype)
    next_bounds = []
    for starts in layers[-2::-1]:
        end_heights, least, next_bound = heights[ends], [], {}
        for start in starts:
            deadline.check()
            first = np.searchsorted(ends, start if allow_empty else start + 1)
            options = first + np.flatnonzero(end_heights[first:] <= heights[start] + cap)
            if options.size:
                sums, lengths = end_heights[options] - heights[start], ends[options] - start
                costs = per_sum * sums * sums + lengths * lengths + to_finish[options]
                cheapest = costs.argmin()
                least.append(costs[cheapest])
                next_bound[start] = int(ends[options[cheapest]])
        ends, to_finish = np.array(list(next_bound)), np.array(least, dtype=heights.dtype)
        next_bounds.append(next_bound)

    bounds = [0]
    for next_bound in reversed(next_bounds):
        bounds.append(next_bound[bounds[-1]])
    return bounds, complete


def _small_heights(prefix: PrefixSums, layers: list[IntArray], weight: int) -> WholeArray:
    """The prefix sums at these positions in lowest terms, as fast 64-bit numbers if weight × sum² fits."""
    used = np.zeros(len(prefix), dtype=bool)
    for layer in layers:
        used[layer] = True
    exact = prefix.at(np.flatnonzero(used))
    exact //= math.gcd(*exact) or 1
    fits = weight * (exact.max() - exact.min() + 1) ** 2 < 2**63
    heights = np.zeros(len(prefix), dtype=np.int64 if fits else object)
    heights[used] = exact
    return heights


def without_negatives(heights: Heights, best: Bounds, deadline: Deadline) -> tuple[Bounds, bool]:
    """The most even split tied with `best`, and False if only a sample of the possible breaks was searched.

    A step's cost is convex in its sum and its length, so two steps that overlap never cost more than the same
    ends paired one inside the other (the Monge property). Every shortcut below follows from that.
    """
    parts, cap = len(best) - 1, largest_sum(heights, best)
    possible = _possible_breaks(heights, parts, cap, deadline)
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


def _possible_breaks(heights: Heights, parts: int, cap: int, deadline: Deadline) -> IntArray:
    """Positions that include every bound of the most even split within the cap.

    Each of its breaks is the best one between its two neighbours, and that best break moves right when they do.
    So if every break has a window, the best break between the neighbours' earliest places is a new earliest
    place, and likewise for the latest. When the windows stop shrinking, branch: halve one and narrow both cases.
    """
    possible = np.zeros(len(heights), dtype=bool)
    cases = [(greedy.from_right(heights, parts, cap), greedy.from_left(heights, parts, cap))]
    sweeps_left = min(int(_STEPS_PER_VALUE * len(heights)), _MOST_STEPS) // parts
    while cases:
        deadline.check()
        early, late = cases.pop()
        width = sum(late) - sum(early)
        if width <= _NARROW * parts or sweeps_left == 0:
            for first, last in zip(early, late, strict=True):
                possible[first : last + 1] = True
            continue
        sweeps_left -= 1
        if _narrow(heights, early, late):
            shrinking = sum(late) - sum(early) < 0.95 * width
            cases += [(early, late)] if shrinking else _halves(heights, early, late)
    return np.flatnonzero(possible)


def _narrow(heights: Heights, early: Bounds, late: Bounds) -> bool:
    """Shrink each window once, in place. False if one closes, so that the answer is not in this case."""
    for j in range(1, len(early) - 1):
        early[j] = max(early[j], _best_break(heights, early[j - 1], max(early[j + 1], early[j - 1] + 2)))
        late[j] = min(late[j], _best_break(heights, min(late[j - 1], late[j + 1] - 2), late[j + 1]))
        if early[j] > late[j]:
            return False
    return True


def _halves(heights: Heights, early: Bounds, late: Bounds) -> list[tuple[Bounds, Bounds]]:
    """Two cases: a break lies in the left half of its window, or in the right half.

    Take the window that holds the largest sum. Which side of a huge item a break lies on decides the most.
    """
    j = max(range(len(early)), key=lambda j: (heights[late[j]] - heights[early[j]], late[j] - early[j]))
    low, high = heights[early[j]], heights[late[j]]
    middle = bisect_right(heights, (low + high) // 2) - 1 if low < high else (early[j] + late[j]) // 2
    return [(early, [*late[:j], middle, *late[j + 1 :]]), ([*early[:j], middle + 1, *early[j + 1 :]], late)]


def _best_break(heights: Heights, start: int, stop: int) -> int:
    """`scan.best_break` for the items from `start` to `stop`, by binary search, which rising heights allow."""
    ends, middle = heights[start] + heights[stop], (start + stop) // 2
    above = bisect_right(heights, ends // 2, start + 1, stop - 1)

    def nearest_middle(level: int) -> int:
        """Zeros give a run of breaks at one level."""
        first = bisect_left(heights, level, start + 1, stop)
        return min(max(middle, first), bisect_right(heights, level, first, stop) - 1)

    breaks = [nearest_middle(heights[k]) for k in (above - 1, above) if k > start]
    return min(breaks, key=lambda k: (abs(2 * heights[k] - ends), abs(2 * k - start - stop), k))
