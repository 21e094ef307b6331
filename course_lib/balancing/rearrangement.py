"""The rearrangement heuristic (Puccetti and Rüschendorf), which evens out the row sums by sorting.

With the other columns held still, the best order for a column is opposite to their sums. Doing that for
each column in turn soon sticks. It helps to move a block of columns as one, to break ties at random, and to start
again from another shuffle. Effort is counted in entries, not seconds, so every run gives the same answer.
"""

import numpy as np

from course_lib.balancing.assignment import reassign
from course_lib.balancing.prices import Prices, meets
from course_lib.deadline import Deadline
from course_lib.inputs import FloatArray, IntArray

QUICK, THOROUGH = 100_000, 2_000_000
"""How hard to try, as the number of entries moved in blocks. A larger matrix gets fewer rounds and starts."""

_GRID = 2**36  # row sums are whole numbers up to this, which leaves an int64 room for a row number
_MOST_STARTS, _MOST_ROUNDS = 20, 30
_ANNEALING_MOVES = 40_000  # a few seconds' worth
_BLUR = 0.6  # in standard deviations of the most even row sums so far
_LEAST_GAIN = 1e-4  # a move that lowers the variance of the row sums by less than this fraction is idle


def rearrange(a: FloatArray, prices: Prices, bound: float, effort: int, deadline: Deadline) -> FloatArray:
    """A good arrangement of the sorted columns of `a`. It may hold rows that cannot be repaired."""
    rng = np.random.default_rng(0)
    rounds = min(max(effort // a.size, 1), _MOST_ROUNDS)
    starts = min(effort // (rounds * a.size), _MOST_STARTS)
    wander = min(50 * len(a), 6_000) if len(a) <= 1_500 else 0  # sorts. A longer table would need too many
    best = _even_out(a, rounds, wander, rng, deadline)
    for _ in range(starts - 1):
        if meets(prices.total(best), bound) or deadline.has_passed():
            break
        best = prices.better(best, _even_out(a, rounds, 0, rng, deadline))
    if prices.depend_on_sums_alone or meets(prices.total(best), bound):
        return best
    return reassign(best, prices, rng, deadline)


def anneal(a: FloatArray, deadline: Deadline) -> FloatArray:
    """The most even arrangement met while sorting against blurred sums. A move may do harm, so it cannot stick."""
    rng, columns = np.random.default_rng(0), _on_grid(a)
    (m, n), sums, finest = columns.shape, columns.sum(axis=0), _finest_gap(columns)
    best, least = columns.copy(), sums.std()
    for _ in range(_ANNEALING_MOVES):
        block = rng.permutation(m)[: rng.integers(m // 2) + 1].tolist()
        _oppose(columns, sums, block, blur=rng.normal(0, _BLUR * least, n).astype(np.int64))
        if (spread := sums.std()) < least * (1 - _LEAST_GAIN):
            best, least = columns.copy(), spread
        if np.ptp(sums) <= finest + m or deadline.has_passed():
            break
    return _off_grid(best, a)


def _even_out(a: FloatArray, rounds: int, wander: int, rng: np.random.Generator, deadline: Deadline) -> FloatArray:
    """Shuffle the columns, then rearrange them until that stops paying."""
    levels = _on_grid(a)
    columns = rng.permuted(levels, axis=1)
    _move_columns(columns, levels, deadline)
    _move_blocks(columns, rounds, rng, deadline)
    if wander:
        _wander(columns, levels, wander, rng, deadline)
    return _off_grid(columns, a)


def _move_columns(columns: IntArray, levels: IntArray, deadline: Deadline) -> None:
    """Sort each column against the others, for as long as a round halves the variance of the row sums."""
    sums, before = columns.sum(axis=0), np.inf
    while (variance := sums.var()) < before / 2:
        before = variance
        for column, rising in zip(columns, levels, strict=True):
            if deadline.has_passed():
                return
            sums -= column
            column[_argsort(-sums)] = rising
            sums += column


def _move_blocks(columns: IntArray, rounds: int, rng: np.random.Generator, deadline: Deadline) -> None:
    """Sort each column with up to two random partners against the others, until many moves in a row idle."""
    sums, m = columns.sum(axis=0), len(columns)
    variance, idle = sums.var(), 0
    for move in range(rounds * m):
        if idle > 1 + rounds * m // 8 or deadline.has_passed():
            return
        partners = rng.integers(m, size=rng.integers(3)).tolist()
        _oppose(columns, sums, block=list({move % m, *partners}))
        before, variance = variance, sums.var()
        idle = 0 if variance < before * (1 - _LEAST_GAIN) else idle + 1


def _wander(columns: IntArray, levels: IntArray, sorts: int, rng: np.random.Generator, deadline: Deadline) -> None:
    """Sort with ties broken at random, so that one row's excess drifts until it meets another's shortfall."""
    sums, m, idle, finest = columns.sum(axis=0), len(columns), 0, _finest_gap(levels)
    for _ in range(sorts // m):
        before = sums.copy()
        for column, rising in zip(columns, levels, strict=True):
            sums -= column
            column[_argsort(rng.integers(64 * m, size=len(sums)) - sums)] = rising  # the grid blurs a tie by up to m
            sums += column
        idle = idle + 1 if np.abs(sums - before).max() <= m else 0
        if np.ptp(sums) <= finest + m or idle > 12 or deadline.has_passed():
            return


def _oppose(columns: IntArray, sums: IntArray, block: list[int], blur: IntArray | int = 0) -> None:
    """Move a block of columns together, so that its sums are opposite in order to the others' sums."""
    moving = columns[block]
    part = moving.sum(axis=0)
    sums -= part
    source = np.empty_like(sums)
    source[_argsort(blur - sums)] = _argsort(part)
    columns[block] = moving.take(source, axis=1)
    sums += part[source]


def _on_grid(a: FloatArray) -> IntArray:
    """The columns as whole numbers, so that sums are exact and ties fall the same way in any units."""
    heights = (a - a[0]).T
    heights /= (heights[:, -1].sum() or 1) / _GRID
    return np.rint(heights, out=heights).astype(np.int64, order="C")


def _off_grid(columns: IntArray, a: FloatArray) -> FloatArray:
    """The values of `a`, in the order of these columns."""
    y = np.empty_like(a, order="F")
    for j, column in enumerate(columns):
        y[:, j][_argsort(column)] = a[:, j]
    return y


def _finest_gap(levels: IntArray) -> int:
    """No swap can mend a smaller difference between two rows."""
    gaps = np.diff(levels)
    return int(gaps[gaps > 0].min(initial=_GRID))


def _argsort(keys: IntArray) -> IntArray:
    """A stable argsort, several times faster than NumPy's: each key carries its position in its low bits."""
    bits = len(keys).bit_length()
    tagged = keys << bits
    tagged |= np.arange(len(keys))
    tagged.sort()
    return tagged & (2**bits - 1)
