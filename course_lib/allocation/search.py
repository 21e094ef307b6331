"""The direct exact method: merge ever more levels until the bound meets the best solution.

That is enough unless some items cost thousands of times as much as others. Then one dear unit is worth more
cheap levels than can be listed, so the search branches on the dearest item and finds a new multiplier.
"""

from course_lib.allocation.core import Core
from course_lib.allocation.items import Levels
from course_lib.allocation.pareto import merge
from course_lib.allocation.problem import Relaxation, relax

_EFFORTS = [(2**5, 2**8), (2**8, 2**10), (2**11, 2**12), (2**14, 2**15), (2**17, 2**18), (2**20, 2**20)]
"""How many levels each attempt lists, and how many states it keeps."""

_DEAR = 1000

_Branch = tuple[float, Levels, Levels]  # a bound on the objective, and the lowest and highest levels


def search(root: Relaxation) -> bool:
    """Make the problem's best solution optimal. Its bound stays true throughout, in case time runs out."""
    problem = root.problem
    branches = _settle(root, [])
    while branches:
        problem.bound = max(problem.bound, min(bound for bound, _, _ in branches))
        _, lower, upper = branches.pop()
        crossing = problem.cross(lower, upper)
        if crossing and (relaxation := relax(problem, lower, upper, crossing)):
            branches += _settle(relaxation, branches)
    return True


def _settle(relaxation: Relaxation, others: list[_Branch]) -> list[_Branch]:
    """Find the best solution in the relaxation's ranges, or return the branches that remain of them."""
    if relaxation.settles(0):
        return []
    problem, core, least_loss = relaxation.problem, Core(relaxation), 0.0
    for levels, states in _EFFORTS:
        core.grow(levels)
        x, dropped_loss = merge(relaxation, core.options(), states)
        if not problem.offer(x):  # it misses the limit by a rounding error, so the merge proves nothing
            break
        least_loss = max(least_loss, min(dropped_loss, core.unlisted_loss()))
        if relaxation.settles(least_loss):
            return []
        if not others:
            problem.bound = max(problem.bound, relaxation.bound(least_loss))
        if levels > 1000 + 20 * len(x) and _scales_differ(core):
            break
    return _split(relaxation, max(_open_items(core), key=lambda j: _next_cost(relaxation, j)), least_loss)


def _open_items(core: Core) -> list[int]:
    unfinished = core.unfinished()
    return [j for j, (a, b) in enumerate(zip(core.low, core.high, strict=True)) if a < b or j in unfinished]


def _next_cost(relaxation: Relaxation, j: int) -> float:
    level = min(relaxation.anchor[j], relaxation.upper[j] - 1)
    return relaxation.problem.items.g[j].change(level, level + 1)


def _scales_differ(core: Core) -> bool:
    dearest = max(_next_cost(core.relaxation, j) for j in _open_items(core))
    return any(dearest > _DEAR * _next_cost(core.relaxation, j) for j in core.unfinished())


def _split(relaxation: Relaxation, j: int, least_loss: float) -> list[_Branch]:
    """Item j below, above or at its level in the anchor."""
    lower, upper, level = relaxation.lower, relaxation.upper, relaxation.anchor[j]
    return [
        (relaxation.bound(least_loss), [*lower[:j], low, *lower[j + 1 :]], [*upper[:j], high, *upper[j + 1 :]])
        for low, high in ((lower[j], level - 1), (level + 1, upper[j]), (level, level))
        if low <= high
    ]
