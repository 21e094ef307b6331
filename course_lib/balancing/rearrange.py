"""The rearrangement heuristic (Puccetti and Rüschendorf), which evens out the row sums by sorting.

With the other columns held still, the best order for a column is opposite to their sums. Doing that for
each column in turn soon sticks. Two things help: moving a block of columns as if it were one, and starting
again from another shuffle. Effort is counted in entries, not seconds, so every run gives the same answer.
"""

import time
from dataclasses import replace

import numpy as np

from course_lib.balancing.problem import Problem, meets
from course_lib.balancing.reassign import reassign
from course_lib.checks import FloatArray, IntArray

_GRID = 2**36  # row sums are whole numbers up to this, which leaves an int64 room for a row number
_MOST_STARTS = 50
_ENTRIES_IN_ALL_STARTS = 20_000
_MOST_BLOCK_ROUNDS = 20
_ENTRIES_IN_ALL_BLOCK_ROUNDS = 100_000
_LEAST_GAIN = 0.01  # the fraction of the variance that a round must remove to be worth another


def search(problem: Problem, bound: float, deadline: float) -> FloatArray:
    """A good arrangement. It may hold rows that cannot be repaired."""
    # Taking the columns in order of their values makes the answer the same however they were listed.
    order = np.lexsort(problem.values[:: 1 + len(problem.values) // 64])
    problem = replace(problem, values=problem.values[:, order])
    rng = np.random.default_rng(0)
    best = even_out(problem.values, rng, deadline)
    for _ in range(min(_ENTRIES_IN_ALL_STARTS // best.size, _MOST_STARTS) - 1):
        if meets(problem.cost(best), bound) or time.perf_counter() > deadline:
            break
        best = problem.better(best, even_out(problem.values, rng, deadline))
    if not problem.depends_on_sums_alone and not meets(problem.cost(best), bound):
        best = reassign(problem, best, rng, deadline)
    return best[:, np.argsort(order)]


def even_out(values: FloatArray, rng: np.random.Generator, deadline: float) -> FloatArray:
    """Shuffle the sorted columns of `values`, then rearrange them until that stops paying."""
    levels = _on_grid(values)
    columns = rng.permuted(levels, axis=1)
    sums = columns.sum(axis=0)
    m = len(columns)

    before = np.inf
    while sums.var() < 0.7 * before:  # single columns are the quickest, for as long as they gain much
        before = sums.var()
        for j in range(m):
            if time.perf_counter() < deadline:
                sums -= columns[j]
                columns[j][_argsort(-sums)] = levels[j]
                sums += columns[j]

    for _ in range(np.clip(_ENTRIES_IN_ALL_BLOCK_ROUNDS // values.size, 1, _MOST_BLOCK_ROUNDS)):
        if sums.var() >= (1 - _LEAST_GAIN) * before and values.size > _ENTRIES_IN_ALL_STARTS:
            break
        before = sums.var()
        for _ in range(m):
            if time.perf_counter() < deadline:
                _oppose(columns, sums, block=rng.choice(m, min(rng.integers(1, 4), m), replace=False))

    y = np.empty_like(values, order="F")
    for j in range(m):
        y[:, j][_argsort(columns[j])] = values[:, j]
    return y


def _oppose(columns: IntArray, sums: IntArray, block: IntArray) -> None:
    """Move a block of columns together, so that its sums are opposite in order to the others' sums."""
    part = columns[block].sum(axis=0)
    sums -= part
    source = np.empty_like(sums)
    source[_argsort(-sums)] = _argsort(part)
    columns[block] = columns[block].take(source, axis=1)
    sums += part[source]


def _on_grid(values: FloatArray) -> IntArray:
    """The columns as whole numbers, so that sums are exact and ties fall the same way in any units."""
    heights = (values - values[0]).T
    heights /= (heights[:, -1].sum() or 1) / _GRID
    return np.rint(heights, out=heights).astype(np.int64, order="C")


def _argsort(keys: IntArray) -> IntArray:
    """A stable argsort, several times faster than NumPy's: each key carries its position in its low bits."""
    bits = len(keys).bit_length()
    tagged = keys << bits
    tagged |= np.arange(len(keys))
    tagged.sort()
    return tagged & (2**bits - 1)
