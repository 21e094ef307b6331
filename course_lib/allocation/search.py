"""The direct exact method: merge ever more levels until the bound meets the best solution.

That is enough unless some items cost thousands of times as much as others. Then one dear unit is worth more
cheap levels than can be listed, so the search branches on the dearest item and finds a new multiplier.
"""

import heapq
import itertools
from collections.abc import Iterator

from course_lib.allocation.core import Core
from course_lib.allocation.pareto import merge
from course_lib.allocation.problem import Relaxation, relax

_EFFORTS = [(2**5, 2**8), (2**8, 2**10), (2**11, 2**12), (2**14, 2**15), (2**17, 2**18), (2**20, 2**20)]
"""How many levels each attempt lists, and how many states it keeps."""

_DEAR = 1000


def search(root: Relaxation) -> bool:
    """Make the problem's best solution optimal. Its bound stays true throughout, in case time runs out."""
    problem, serial = root.problem, itertools.count()
    waiting = [(root.bound(0), next(serial), root)]
    while waiting:
        problem.bound, _, relaxation = heapq.heappop(waiting)
        if relaxation.settles(0):
            continue
        core = Core(relaxation)
        for least_loss in _attempts(core):
            if relaxation.settles(least_loss):
                break
            bound = max(problem.bound, relaxation.bound(least_loss))
            problem.bound = min(bound, waiting[0][0]) if waiting else bound
        else:
            for branch in _branches(core):
                heapq.heappush(waiting, (max(problem.bound, branch.bound(0)), next(serial), branch))
    return True


def _attempts(core: Core) -> Iterator[float]:
    """Merge with growing effort. After each merge, yield the least loss of a solution it may have missed."""
    relaxation = core.relaxation
    for levels, states in _EFFORTS:
        core.grow(levels)
        x, dropped_loss = merge(relaxation, core.options(), states)
        if not relaxation.problem.offer(x):  # past the limit by a rounding error, so nothing is proved
            return
        yield min(dropped_loss, core.unlisted_loss())
        if levels > 4 * len(core.open_items()) and _scales_differ(core):
            return


def _scales_differ(core: Core) -> bool:
    dearest = max(map(core.relaxation.unit_cost, core.open_items()))
    return any(dearest > _DEAR * core.relaxation.unit_cost(j) for j in core.unfinished())


def _branches(core: Core) -> Iterator[Relaxation]:
    """What remains, in three parts: the dearest item at, below or above its level in the anchor."""
    problem, (lowest, highest) = core.relaxation.problem, core.ranges()
    j = max(core.open_items(), key=core.relaxation.unit_cost)
    level = core.relaxation.anchor[j]
    for low, high in ((level, level), (lowest[j], level - 1), (level + 1, highest[j])):
        lower, upper = [*lowest[:j], low, *lowest[j + 1 :]], [*highest[:j], high, *highest[j + 1 :]]
        crossing = problem.cross(lower, upper) if low <= high else None
        if crossing and (branch := relax(problem, lower, upper, crossing)):
            yield branch
