"""The rearrangement heuristic (Puccetti and Rüschendorf), which evens out the row sums by sorting.

With the other columns held still, the best order for a column is opposite to their sums. Doing that for
each column in turn soon sticks. Two things help: moving a block of columns as if it were one, and starting
again from another shuffle.
"""

import time

import numpy as np

from course_lib.balancing.problem import Problem, meets
from course_lib.balancing.reassign import badness, reassign
from course_lib.checks import FloatArray, IntArray

_GRID = 2**36  # row sums as whole numbers up to this leave an int64 room for a row number beside them
_LEAST_GAIN = 1e-3  # a round of sorting that gains less than this fraction is the last
_MOST_ROUNDS = 12
_MOST_STARTS = 50
_ENTRIES_IN_ALL_STARTS = 20_000


def search(problem: Problem, bound: float, deadline: float) -> FloatArray:
    """The best arrangement from several seeded starts. It may hold rows that cannot be repaired."""
    rng = np.random.default_rng(0)
    starts = int(np.clip(_ENTRIES_IN_ALL_STARTS // problem.values.size, 1, _MOST_STARTS))
    best = even_out(problem.values, rng, deadline)
    for _ in range(starts - 1):
        if meets(problem.cost(best), bound) or time.perf_counter() > deadline:
            break
        best = min(best, even_out(problem.values, rng, deadline), key=lambda y: badness(problem, y))
    if problem.depends_on_sums_alone or meets(problem.cost(best), bound):
        return best
    return reassign(problem, best, rng, deadline)


def even_out(values: FloatArray, rng: np.random.Generator, deadline: float) -> FloatArray:
    """Shuffle the sorted columns of `values`, then rearrange them until that stops paying."""
    levels = _on_grid(values)
    m, n = levels.shape
    ranks = rng.permuted(np.tile(np.arange(n), (m, 1)), axis=1)
    columns = np.take_along_axis(levels, ranks, axis=1)
    sums = columns.sum(axis=0)
    for _ in range(_MOST_ROUNDS):
        before = sums.var()
        for j in range(m):
            if time.perf_counter() > deadline:
                break
            sums -= columns[j]
            rows = _argsort(-sums)
            columns[j, rows], ranks[j, rows] = levels[j], np.arange(n)
            sums += columns[j]
        if sums.var() >= before * (1 - _LEAST_GAIN):
            break
    return np.take_along_axis(values.T, ranks, axis=1).T


def _on_grid(values: FloatArray) -> IntArray:
    """The columns as whole numbers, so that sums are exact and ties fall the same way in any units."""
    heights = values - values[0]
    return np.rint(heights.T / (heights[-1].sum() or 1) * _GRID).astype(np.int64, order="C")


def _argsort(keys: IntArray) -> IntArray:
    """A stable argsort, several times faster than NumPy's: each key carries its position in its low bits."""
    bits = len(keys).bit_length()
    return np.sort(keys << bits | np.arange(len(keys))) & (2**bits - 1)
