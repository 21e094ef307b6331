"""Plausible wrong answers to lesson 1's exercises on ordered patterns, and right ones that differ."""

import functools
from fractions import Fraction
from itertools import combinations, pairwise, product

import cvxpy as cp
import numpy as np

from course_lib import partition, solver
from tests.exercises.wide import values, whole

EVERYDAY = (1, 1, 1, 0.5, 0.1, 0.001, 37, 200)


def rising(delta):
    return delta[1:] >= delta[:-1]


def model(n, objective, rules=lambda delta: [rising(delta)], boolean=True):
    delta = cp.Variable(n, boolean=boolean)
    return cp.Problem(cp.Minimize(objective(delta)), [*rules(delta), delta >= 0, delta <= 1]), delta


def pick_one(patterns, cost):
    """A one-hot model over listed patterns."""
    patterns = np.array(patterns)
    u = cp.Variable(len(patterns), boolean=True)
    return cp.Problem(cp.Minimize(np.array([cost(row) for row in patterns]) @ u), [cp.sum(u) == 1]), u @ patterns


def splits(n):
    return np.triu(np.ones((n + 1, n), dtype=int))


def mismatch(v, r):
    return lambda delta: v @ (1 - delta) - r * (v @ delta)


def ratio_model(v, r, **options):
    return model(len(v), lambda delta: cp.abs(mismatch(v, r)(delta)), **options)


def change_model(y, before, after, power=1, **options):
    first, second = np.abs(y - before) ** power, np.abs(y - after) ** power
    return model(len(y), lambda delta: first @ (1 - delta) + second @ delta, **options)


def count_starts(c, shortest, first_hour_counts=True):
    x, start = cp.Variable(len(c), boolean=True), cp.Variable(len(c), nonneg=True)
    rules = [start[1:] >= x[1:] - x[:-1], cp.sum(start) <= 1, cp.sum(x) >= shortest]
    return cp.Problem(cp.Minimize(c @ x), rules + [start[0] >= x[0]] * first_hour_counts), x


def level_costs(y, error):
    return np.array([error(y[:b]) + error(y[b:]) for b in range(1, len(y))])


def squares(side):
    return len(side) * side.var()


def levels_model(y, error, rules=lambda u: [cp.sum(u) == 1]):
    return model(len(y) - 1, lambda u: level_costs(y, error) @ u, rules)


def levels_from_slices(y, left, right):
    errors = [sum(squares(side) for side in (y[: j + left], y[j + right :]) if len(side)) for j in range(len(y) - 1)]
    return model(len(errors), lambda u: np.array(errors) @ u, lambda u: [cp.sum(u) == 1])


def levels_by_ordering(y):
    inner = cp.Variable(len(y) - 2, boolean=True)
    u = cp.diff(cp.hstack([0, inner, 1]))
    return cp.Problem(cp.Minimize(level_costs(y, squares) @ u), [u >= 0]), u


def best_cuts(v, m, score):
    options = ([0, *cuts, len(v)] for cuts in combinations(range(1, len(v)), m - 1))
    return min(options, key=lambda bounds: score([v[a:b].sum() for a, b in pairwise(bounds)]))


def ratio_under_a_ceiling(v, r, **kind):
    delta, z = cp.Variable(len(v), boolean=True), cp.Variable(**kind)
    return cp.Problem(cp.Minimize(z), [rising(delta), cp.abs(mismatch(v, r)(delta)) <= z]), delta


def change_by_votes(y, before, after):
    nearer_after = np.abs(y - after) < np.abs(y - before)
    return model(len(y), lambda delta: 1.0 * nearer_after @ (1 - delta) + 1.0 * ~nearer_after @ delta)


def change_as_an_lp(y, before, after):
    delta = cp.Variable(len(y), bounds=[0, 1])
    error = np.abs(y - before) @ (1 - delta) + np.abs(y - after) @ delta
    return cp.Problem(cp.Minimize(error), [rising(delta)]), delta


def shift_as_a_list(c, shortest):
    problem, x = count_starts(c, shortest)
    return problem, [x[i] for i in range(len(c))]


def levels_in_an_integer_array(y):
    costs = np.zeros_like(y[1:])
    costs[:] = level_costs(y, squares)
    return model(len(costs), lambda u: costs @ u, lambda u: [cp.sum(u) == 1])


def cuts_below(v, m, infinity):
    """Recursion with a memory. Where no split beats `infinity`, it falls back on the earliest cuts."""

    @functools.cache
    def best(start, parts):
        if parts == 1:
            return np.sum(v[start:]), [start, len(v)]
        found = infinity, [*range(start, start + parts), len(v)]
        for stop in range(start + 1, len(v) - parts + 2):
            rest, cuts = best(stop, parts - 1)
            if (largest := max(sum(v[start:stop]), rest)) < found[0]:
                found = largest, [start, *cuts]
        return found

    return best(0, m)[1]


def cuts_by_a_solver(v, m):
    solver.solve(cp.Problem(cp.Minimize(cp.abs(cp.Variable()))))
    return best_cuts(v, m, max)


def change_with_m_from_the_readings(y, before, after):
    n = len(y)
    d, e = cp.Variable(n, boolean=True), cp.Variable(n)
    M = np.abs(y).max()
    cons = [e >= np.abs(y - before) - M * d, e >= np.abs(y - after) - M * (1 - d)]
    cons += [d[i - 1] <= d[i] for i in range(1, n)]
    return cp.Problem(cp.Minimize(cp.sum(e)), cons), d


def shift_of_24_hours_at_most(c, shortest):
    n = len(c)
    spans = [(i, j) for i in range(n) for j in range(i + shortest, min(n, i + max(24, shortest)) + 1)]
    A = np.array([[i <= t < j for i, j in spans] for t in range(n)], dtype=int)
    u = cp.Variable(len(spans), boolean=True)
    return cp.Problem(cp.Minimize(c @ A @ u), [cp.sum(u) == 1]), A @ u


def sides_with_a_guessed_m(delta, r):
    k = cp.Variable(integer=True)
    n = delta.size
    i = np.arange(n)
    return [k >= r, k <= n - r, i - k + 1 <= 10 * delta, k - i <= 10 * (1 - delta)]


def levels_to_four_decimals(y):
    n = len(y)
    c = np.round([k * np.var(y[:k]) + (n - k) * np.var(y[k:]) for k in range(1, n)], 4)
    u = cp.Variable(n - 1, boolean=True)
    return cp.Problem(cp.Minimize(c @ u), [cp.sum(u) == 1]), u


def weight_by_search(n):
    for h in product(range(4), repeat=3):
        v = list(h) + [0] * (n - 3)
        g = [abs(2 * sum(v[:k]) - sum(v)) for k in range(n + 1)]
        s = [g[k] + Fraction(3 * abs(2 * k - n), n) for k in range(n + 1)]
        if all(g[k] > min(g) for k in range(n + 1) if s[k] == min(s)):
            return v


WRONG = {
    "pattern": [
        (lambda n, k: [int(i >= k) for i in range(n)], "Item 1 is on the wrong side"),
        (lambda n, k: [int(i < k) for i in range(1, n + 1)] if n > 1 else [2 - k], "0 means left"),
        (lambda n, k: [int(i == k) for i in range(1, n + 1)], "no split"),
        (lambda n, k: [0] * k + [1] * n, "wrong shape"),
    ],
    "open_tills": [
        (lambda x, most: [rising(x), cp.sum(x) <= most], "till 2 is open, though till 1 is not"),
        (lambda x, most: [x[1:] <= x[:-1]], "it opens 1, with staff for 0"),
        (lambda x, most: [x[1:] <= x[:-1], cp.sum(x) == most], "forbids x = (0, 0)"),
        (lambda x, most: [x[i] <= x[i - 1] for i in range(x.size)] + [cp.sum(x) <= most], "forbids x = (1, 0)"),
    ],
    "in_ratio": [
        (lambda v, r: ratio_model(v, r, rules=lambda delta: []), "which is no split"),
        (lambda v, r: ratio_model(v, r, boolean=False), "not declared boolean"),
        (lambda v, r: ratio_model(v, 1), "not the mismatch"),
        (lambda v, r: ratio_model(v, r, rules=lambda d: [rising(d), d[0] == 0]), "forbids the best split"),
        (lambda v, r: ratio_under_a_ceiling(v, r, integer=True), "declared and constrained"),
        (lambda v, r: ratio_under_a_ceiling(v, r, bounds=[0, 1000]), "infeasible"),
        (lambda v, r: model(len(v), mismatch(v, r)), "picks a worse one"),
        (lambda v, r: ratio_model(v, r, rules=lambda d: [rising(d), d[-1] == 1]), "forbids the best split"),
    ],
    "fool_the_walk": [
        (lambda n: list(range(n)), "With no negative value"),
        (lambda n: [(-1) ** i for i in range(n)], "not fooled"),
        (lambda n: [-1, 3, 2], "wrong shape"),
    ],
    "long_sides": [
        (sides_with_a_guessed_m, "too tight"),
        (lambda delta, r: [cp.sum(delta) >= r, cp.sum(1 - delta) >= r], "allows δ = (1, 0)"),
        (lambda delta, r: [rising(delta), delta[0] == 0, delta[-1] == 1], "allows δ = (0, 0, 0, 1)"),
        (lambda delta, r: [rising(delta), delta[r] == 0, delta[-r] == 1], "forbids δ = (0, 1)"),
    ],
    "change_point": [
        (change_with_m_from_the_readings, "how each variable behind it"),
        (change_by_votes, "not the total absolute error"),
        (lambda *case: change_model(*case, rules=lambda delta: []), "which is no single change"),
        (lambda *case: change_model(*case, power=2), "not the total absolute error"),
        (lambda y, before, after: change_model(y, after, before), "picks a worse one"),
        (lambda *case: change_model(*case, rules=lambda d: [rising(d), d[-1] == 1]), "forbids the best"),
    ],
    "one_shift": [
        (shift_of_24_hours_at_most, "too tight"),
        (lambda c, shortest: count_starts(c, shortest, first_hour_counts=False), "allows x = (1, 0, 1)"),
        (lambda c, shortest: count_starts(c, 0), "its length is 0"),
        (lambda c, shortest: count_starts(c, 1), "length 2 or more"),
        (lambda c, s: model(len(c), lambda x: c @ x, lambda x: [rising(x), cp.sum(x) >= s]), "forbids the best"),
    ],
    "fool_the_weight": [
        (lambda n: [1] + [0] * (n - 2) + [1], "not fooled"),
        (lambda n: [4, 2] + [0] * (n - 3) + [2], "not fooled"),
        (lambda n: [0.2, 0.1] + [0] * (n - 3) + [0.1], "whole numbers"),
    ],
    "unknown_levels": [
        (lambda y: levels_from_slices(y, 0, 1), "as if the sides were y[:j] and y[j + 1:]"),
        (lambda y: levels_from_slices(y, 0, 0), "as if the sides were y[:j] and y[j:]"),
        (levels_to_four_decimals, "cannot tell"),
        (levels_in_an_integer_array, "y = np.array([0, 0, 1])"),
        (lambda y: levels_model(y, np.var), "not the total squared error"),
        (lambda y: levels_model(y, lambda side: np.abs(side - side.mean()).sum()), "not the total squared error"),
        (lambda y: levels_model(y, squares, rules=lambda u: [cp.sum(u) <= 1]), "no one-hot vector"),
        (lambda y: model(len(y) + 1, cp.sum), "wrong shape"),
    ],
    "any_signs": [
        (lambda v, m: best_cuts(np.abs(v), m, max), "smaller largest sum"),
        (lambda v, m: [0] * m + [len(v)], "no part is empty"),
        (lambda v, m: cuts_below(v, m, 20), "smaller largest sum"),
        (lambda v, m: cuts_below(v, m, 999_999), "smaller largest sum"),
        (lambda v, m: best_cuts(v, m, max), "far too much work"),
        (lambda v, m: partition.split(v, m).bounds, "do without partition.split"),
        (cuts_by_a_solver, "do without a solver"),
        (lambda v, m: best_cuts(v, m, np.ptp), "smaller largest sum"),
        (lambda v, m: best_cuts(v, m, lambda sums: max(0, *sums)), "smaller largest sum"),
        (lambda v, m: [*best_cuts(v, m, max)[:-1], len(v) - 1], "end at len(v)"),
        (lambda v, m: best_cuts(v, m, max)[1:-1], "list of slice positions has the wrong shape"),
    ],
}

OTHER = {
    "pattern": [lambda n, k: np.arange(n) >= k - 1, lambda n, k: (int(i >= k - 1) for i in range(n))],
    "open_tills": [lambda x, most: [x[i] <= (x[i - 1] if i else 1) * (i < most) for i in range(x.size)]],
    "in_ratio": [lambda v, r: model(len(v), lambda d: cp.square(mismatch(v, r)(d)), lambda d: [cp.diff(d) >= 0])],
    "fool_the_walk": [
        lambda n: [0] * (n - 3) + [2, -5, -3],
        lambda n: [-(10**n), 3 * 10**n + 1, 2 * 10**n] + [0] * (n - 3),
    ],
    "long_sides": [lambda delta, r: [cp.diff(delta) >= 0, cp.sum(delta) >= r, cp.sum(delta) <= delta.size - r]],
    "change_point": [
        lambda y, before, after: model(len(y), lambda delta: cp.norm1(y - before - (after - before) * delta)),
        change_as_an_lp,
    ],
    "one_shift": [
        shift_as_a_list,
        lambda c, s: pick_one([a - b for a, b in combinations(splits(len(c)), 2) if (a - b).sum() >= s], c.dot),
    ],
    "fool_the_weight": [weight_by_search, lambda n: [-3] + [0] * (n - 3) + [-1, -4]],
    "unknown_levels": [levels_by_ordering],
    "any_signs": [lambda v, m: cuts_below(v, m, np.inf), lambda v, m: iter(cuts_below(v, m, 10**9))],
}


def wide_sides(rng):
    n = whole(rng, 2, 20)
    return {"delta": cp.Variable(n, boolean=True), "r": whole(rng, 1, n // 2)}


def wide_change(rng):
    before, after, *y = values(rng, whole(rng, 3, 18), scales=EVERYDAY).tolist()
    return {"y": np.array(y), "before": before, "after": after}


WIDE = {
    "pattern": lambda rng: {"n": (n := whole(rng, 1, 300)), "k": whole(rng, 1, n + 1)},
    "open_tills": lambda rng: {"x": cp.Variable(whole(rng, 2, 20), boolean=True), "most": whole(rng, 0, 22)},
    "in_ratio": lambda rng: {
        "v": values(rng, whole(rng, 1, 16), signed=False, scales=EVERYDAY),
        "r": whole(rng, 1, 60) ** 2 / 400,
    },
    "fool_the_walk": lambda rng: {"n": whole(rng, 3, 400)},
    "long_sides": wide_sides,
    "change_point": wide_change,
    "one_shift": lambda rng: {"c": values(rng, n := whole(rng, 1, 16), scales=EVERYDAY), "shortest": whole(rng, 1, n)},
    "fool_the_weight": lambda rng: {"n": whole(rng, 10, 300)},
    "unknown_levels": lambda rng: {"y": values(rng, whole(rng, 3, 20), scales=(1, 1, 0.5, 0.01, 300))},
    "any_signs": lambda rng: {"v": values(rng, n := whole(rng, 1, 13), scales=(1, 25_000)), "m": whole(rng, 1, n)},
}
