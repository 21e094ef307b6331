"""Rearrangement for prices that depend on more than a row's sum.

Sorting no longer gives a column's best order, but an assignment problem does: price every value in every
row, and match them at least cost. That takes n^2 prices, so it is done for a group of rows at a time.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize import linear_sum_assignment

from course_lib.balancing.prices import Prices
from course_lib.deadline import Deadline
from course_lib.inputs import FloatArray, IntArray

_GROUP = 32
_PATIENCE = 12  # how many times, on average, each entry is given the chance to move
_ENTRIES_PRICED = 4_000_000


def reassign(y: FloatArray, prices: Prices, rng: np.random.Generator, deadline: Deadline) -> FloatArray:
    """Mend the rows that cannot be repaired, as far as possible, and then lower the cost."""
    y, (n, m) = y.copy(), y.shape
    size = min(n, _GROUP)
    affordable_steps = _ENTRIES_PRICED // (size**2 * m)

    # Trade values between broken rows and others, until none is broken or trading has stopped helping.
    broken = prices.shortfalls(y) > 0
    patience = min(_PATIENCE * m * (1 + n // _GROUP), affordable_steps)
    fewest, idle, step = n, 0, 0
    while broken.any():
        if idle >= patience or deadline.has_passed():
            return y
        needy = rng.permutation(np.flatnonzero(broken))[: _GROUP // 2]
        rows = rng.permutation(np.union1d(needy, rng.choice(n, size, replace=False)))
        _match(y, rows, step % m, prices.shortfalls)
        broken[rows] = prices.shortfalls(y[rows]) > 0
        idle = 0 if broken.sum() < fewest else idle + 1
        fewest, step = min(fewest, int(broken.sum())), step + 1

    for step in range(min(_PATIENCE * m * n // size, affordable_steps)):
        if deadline.has_passed():
            break
        _match(y, rng.choice(n, size, replace=False), step % m, prices.of_rows)
    return y


def _match(y: FloatArray, rows: IntArray, j: int, price: Callable[[FloatArray], FloatArray]) -> None:
    """Reorder column j within `rows` at the least total price."""
    trials = np.asfortranarray(np.repeat(y[rows], len(rows), axis=0))  # NumPy adds short rows faster this way
    trials[:, j] = np.tile(y[rows, j], len(rows))  # each row with each of the values
    prices = price(trials).reshape(len(rows), len(rows))
    present = float(np.trace(prices))
    if present > 0:
        # A value dearer than the whole present order is never chosen, so capping its price changes nothing.
        # Whole numbers stop rounding error from deciding a tie, so the choice is the same in any units.
        _, chosen = linear_sum_assignment(np.rint(np.minimum(prices, 2 * present) / present * 2**24))
        y[rows, j] = y[rows[chosen], j]
