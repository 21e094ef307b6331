"""Expected backorders: the function f of a spare part."""

import math
from collections.abc import Callable

import numpy as np

from course_lib import inputs

MAX_MEAN = 10**9
"""The largest Poisson mean. Its table takes 20 MB."""


def backorders(mean: float) -> Callable[[int], float]:
    """The expected shortage at stock s, f(s) = E[max(N − s, 0)], when N is Poisson with this mean.

    One more spare helps exactly when N > s, so Δf(s) = −P(N > s). That shrinks, so f is integer-convex.

    >>> f = backorders(2)
    >>> [round(f(s), 4) for s in range(4)]
    [2.0, 1.1353, 0.5413, 0.218]
    """
    mean = inputs.number(mean, "mean")
    if mean < 0:
        raise ValueError(f"mean must be at least 0, but it is {mean:g}.")
    inputs.within_limit(mean, MAX_MEAN, "mean is {}", "Use a normal approximation as f instead.")
    return _Backorders(mean)


class _Backorders:
    """f as a table, built from sums of positive terms alone, so that nothing cancels in either tail."""

    def __init__(self, mean: float) -> None:
        self.mean = mean
        self.first, p = _poisson(mean)
        stock = self.first + np.arange(len(p))
        short = np.append(p[:0:-1].cumsum().cumsum()[::-1], 0)  # E[max(N − s, 0)]
        idle = np.append(0, p[:-1].cumsum().cumsum())  # E[max(s − N, 0)]
        self.table = np.where(stock < mean, mean - stock + idle, short)

    def __call__(self, stock: int) -> float:
        if type(stock) is not int or stock < 0:
            stock = inputs.whole(stock, "stock")
        if stock < self.first:
            return self.mean - stock
        return self.table.item(stock - self.first) if stock - self.first < len(self.table) else 0.0

    def __repr__(self) -> str:
        return f"backorders({self.mean:g})"


def _poisson(mean: float) -> tuple[int, inputs.FloatArray]:
    """The first k whose probability a float can hold, and P(N = k) from there on.

    It works outwards from the mode with P(k) / P(k − 1) = mean / k, because exp(−mean) underflows.
    """
    mode, reach = int(mean), int(40 * math.sqrt(mean)) + 250
    first = max(mode - reach, 0)
    with np.errstate(under="ignore"):
        below = np.cumprod(np.arange(mode, first, -1) / mean)
        above = np.cumprod(mean / np.arange(mode + 1, mode + reach))
        weights = np.concatenate([below[::-1], [1], above[above > 0]])
        return first, weights / weights.sum()
