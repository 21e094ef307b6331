"""Instances and referees that the allocation tests share."""

import numpy as np

METHODS = ["auto", "mip"]


def hyperbolas(weights, offset=0):
    return [lambda x, w=float(w): offset + w / (x + 1) for w in weights]


def lines(gains):
    return [lambda x, gain=gain: -gain * x for gain in gains]


def tables(rows):
    """Functions that fail outside their table, and on anything but a Python int."""

    def lookup(row):
        def function(x):
            assert type(x) is int
            return dict(enumerate(row))[x]

        return function

    return [lookup(list(row)) for row in rows]


def random_tables(seed, items=4, levels=5):
    """Convex tables of f and g. By turns: full of ties, irrational, in tenths, and of very mixed scale."""
    rng = np.random.default_rng(seed)
    shape = (rng.integers(1, items + 1), levels)
    scale = 10 ** rng.uniform(0, 5, (shape[0], 1))
    gains, costs = [
        (rng.integers(-2, 6, shape), rng.integers(1, 5, shape)),
        (rng.uniform(-0.1, 1, shape), rng.uniform(0.1, 5, shape)),
        (rng.integers(0, 9, shape) / 10, rng.integers(1, 30, shape) / 10),
        (rng.exponential(1, shape) * scale, rng.uniform(1, 2, shape) * scale),
    ][seed % 4]
    costs = np.sort(costs) if seed % 3 == 0 else np.repeat(costs[:, :1], levels, axis=1)
    f, g = (np.pad(steps.cumsum(axis=1), [(0, 0), (1, 0)]) for steps in (np.sort(-gains), costs))
    return f + 7, g


def every_total(rows, lower=None):
    """The total at every combination of levels."""
    totals = np.zeros(1)
    for j, row in enumerate(rows):
        totals = np.add.outer(totals, row[0 if lower is None else lower[j] :]).ravel()
    return totals


def least_f_by_cost(f, prices, budget):
    """The textbook dynamic programme for whole prices: the least f for each budget up to this one."""
    least = np.zeros(budget + 1)
    for function, price in zip(f, prices, strict=True):
        previous, least = least, np.full(budget + 1, np.inf)
        for x in range(min(budget // price, 40) + 1):
            spent = price * x
            least[spent:] = np.minimum(least[spent:], previous[: budget + 1 - spent] + function(x))
    return least
