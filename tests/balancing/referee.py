"""Answers found without the library: row costs by bisection, and optima by trying every arrangement."""

import functools
import itertools
import math

import numpy as np
import pytest

from course_lib.balancing import spread

SOURCE = spread([75, 6, 2, 0.05], [98, 15, 8, 0.5], 7)
OBJECTIVES = ("squared", "absolute", "relative")
VARIANTS = list(itertools.product(OBJECTIVES, (False, True)))


def hard(rows):
    return spread([10, 15, 5, 20], [37, 38, 24, 51], rows)


def methods_for(objective):
    return ["auto", "patterns", "rearrange"] + ["permutation"] * (objective != "relative")


def row_cost(row, low, high, target, objective, keep_bounds):
    y, r = np.array(row), target - math.fsum(row)
    if abs(r) <= 1e-14 * (np.abs(y).sum() + abs(target)):
        return 0.0
    scale = np.abs(y if objective == "relative" else (low + high) / 2)
    room = (high - y if r > 0 else y - low) if keep_bounds else np.full(len(y), abs(r))
    scale, room, need = scale[scale > 0], room[scale > 0], abs(r)
    if room.sum() < need * (1 - 1e-12):
        return math.inf
    if objective == "absolute":
        cost = 0.0
        for s, most in sorted(zip(scale, room, strict=True), reverse=True):
            cost, need = cost + min(need, most) / s, need - min(need, most)
        return cost
    below, above = 0.0, (room / scale**2).max()
    for _ in range(70 if keep_bounds else 0):
        middle = (below + above) / 2
        below, above = (middle, above) if np.minimum(room, middle * scale**2).sum() < need else (below, middle)
    level = above if keep_bounds else need / (scale**2).sum()
    return float(((np.minimum(room, level * scale**2) / scale) ** 2).sum())


def optimum(matrix, target, objective="squared", keep_bounds=False):
    """The least cost over all (n!)^(m-1) arrangements: infinite if none can be repaired."""
    a = np.asarray(matrix, dtype=float)
    cost = functools.cache(lambda row: row_cost(row, a.min(0), a.max(0), target, objective, keep_bounds))
    first, *others = a.T.tolist()
    orders = itertools.product(*(set(itertools.permutations(column)) for column in others))
    return min(sum(map(cost, zip(first, *order, strict=True))) for order in orders)


def check_answer(result, matrix, target, objective="squared", keep_bounds=False):
    """Everything that must hold of any result, optimal or not."""
    a = np.asarray(matrix, dtype=float)
    y, x, d = (table.to_numpy() for table in (result.permuted, result.final, result.deviations))
    noise = 1e-12 * (np.abs(a).max() + abs(target))
    assert (np.sort(y, axis=0) == np.sort(a, axis=0)).all()
    assert (y[:, 0] == a[:, 0]).all()
    assert np.abs(x.sum(axis=1) - target).max() <= noise
    assert np.abs(x - y - d).max() <= noise
    if keep_bounds:
        assert (a.min(axis=0) <= x).all() and (x <= a.max(axis=0)).all()
    scale = y if objective == "relative" else np.broadcast_to((a.min(axis=0) + a.max(axis=0)) / 2, a.shape)
    assert (d[scale == 0] == 0).all()
    sizes = np.abs(d[scale != 0] / scale[scale != 0])
    assert result.objective == close_to((sizes if objective == "absolute" else sizes**2).sum())
    assert 0 <= result.lower_bound <= result.objective < math.inf
    assert result.status == ("optimal" if result.lower_bound == result.objective else "feasible")


def close_to(value, rel=1e-8):
    """Like pytest.approx, but with no absolute allowance to hide an error in a tiny objective."""
    return pytest.approx(value, rel=rel, abs=0)


def random_case(rng, n, m):
    """A small matrix of one of several awkward kinds, and a target near its mean row sum."""
    kind = rng.integers(5)
    if kind == 0:
        a = rng.integers(-2, 3, (n, m)).astype(float)  # zeros, duplicates and mu = 0
        return a, float(rng.integers(-2, 3))
    if kind == 1:
        a = rng.integers(0, 4, (n, m)).astype(float)
        return a, float(round(a.sum() / n))
    a = (rng.random, rng.standard_normal, lambda shape: rng.lognormal(0, 3, shape))[kind - 2]((n, m))
    return a, a.sum() / n * rng.choice([1, 0.9, 1.1])
