"""Small made-up models in any units, each with its true optimum by enumeration or a closed form.

`python -m tests.solver.referee [SEEDS]` solves every family in every unit, and counts the verdicts.
"""

import itertools
import sys
import warnings
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import cvxpy as cp
import numpy as np

from course_lib import solver

UNITS = [1e-9, 1e-6, 1e-3, 1, 1e3, 1e6, 1e9]
PLANS = np.array(list(itertools.product((0, 1), repeat=7)))


class Case(NamedTuple):
    problem: cp.Problem
    best: float
    score: Callable[[], float]  # of the plan in the variables, by NumPy alone; NaN if it is not allowed
    zero: float = 0  # how near an optimum of 0 is near enough


# How large a vector of misses is, for CVXPY and for NumPy. `s` is the size of a typical miss.
PENALTIES = {
    "sum_squares": (lambda r, s: cp.sum_squares(r), lambda r, s: (r**2).sum(-1)),
    "square": (lambda r, s: cp.sum(cp.square(r)), lambda r, s: (r**2).sum(-1)),
    "pos": (lambda r, s: cp.sum(cp.pos(r) ** 2 + 2 * cp.neg(r) ** 2), lambda r, s: (r**2 * (1 + (r < 0))).sum(-1)),
    "quad_form": (lambda r, s: cp.quad_form(r, np.eye(3) + 1), lambda r, s: (r**2).sum(-1) + r.sum(-1) ** 2),
    "abs": (lambda r, s: cp.sum(cp.abs(r)), lambda r, s: np.abs(r).sum(-1)),
    "max": (lambda r, s: cp.max(cp.abs(r)), lambda r, s: np.abs(r).max(-1)),
    "norm": (lambda r, s: cp.norm(r), lambda r, s: np.sqrt((r**2).sum(-1))),
    "fourth": (lambda r, s: cp.sum(r**4), lambda r, s: (r**4).sum(-1)),
    "three_halves": (lambda r, s: cp.sum(cp.abs(r) ** 1.5), lambda r, s: (np.abs(r) ** 1.5).sum(-1)),
    "huber": (
        lambda r, s: cp.sum(cp.huber(r, s)),
        lambda r, s: np.where(np.abs(r) <= s, r**2, 2 * s * np.abs(r) - s**2).sum(-1),
    ),
}
# Concave benefits of positive amounts.
BENEFITS = {
    "sqrt": (lambda y: cp.sum(cp.sqrt(y)), lambda y: np.sqrt(y).sum(-1)),
    "cube_root": (lambda y: cp.sum(y ** (1 / 3)), lambda y: np.cbrt(y).sum(-1)),
    "geo_mean": (cp.geo_mean, lambda y: np.cbrt(y.prod(-1))),
    "inv_pos": (lambda y: -cp.sum(cp.inv_pos(y)), lambda y: -(1 / y).sum(-1)),
    "min": (cp.min, lambda y: y.min(-1)),
}


def limit_between(values, share):
    """A limit that about `share` of the values meet, and that none of them is close to."""
    values = np.unique(values)
    k = int(share * len(values))
    k += np.argmax(np.diff(values[k : k + 6]))
    return (values[k] + values[k + 1]) / 2


def misses(rng, unit, penalty, form, *, exact=False, offset=0, loose=None):
    """Choose three of seven columns so that they add up to a goal."""
    size, true_size = (partial(f, s=unit) for f in PENALTIES[penalty])
    a, plans = unit * (offset + rng.uniform(1, 9, (3, 7))), PLANS[PLANS.sum(axis=1) == 3]
    goal = a @ plans[rng.integers(len(plans))] + (0 if exact else unit * rng.uniform(-3, 3, 3))
    x, r, z = cp.Variable(7, boolean=True), cp.Variable(3), cp.Variable()
    sizes, rules, miss = true_size(plans @ a.T - goal), [cp.sum(x) == 3], a @ x - goal
    if form == "through a variable" or loose:
        rules, miss = [*rules, r == miss, *([r <= loose, r >= -loose] if loose else [])], r

    def found():
        return true_size(a @ np.rint(x.value) - goal)

    if form == "limited":
        worth, limit = rng.uniform(1, 9, 7), limit_between(sizes, 0.2)
        problem = cp.Problem(cp.Maximize(worth @ x), [*rules, size(miss) <= limit])
        return Case(
            problem, max(plans[sizes <= limit] @ worth), lambda: worth @ x.value if found() <= limit else np.nan
        )
    if form == "in a constraint":
        problem = cp.Problem(cp.Minimize(z), [*rules, size(miss) <= z])
    else:
        problem = cp.Problem(cp.Minimize(size(miss)), rules)
    return Case(problem, sizes.min(), found, true_size(np.full(3, 1e-4 * unit)) if exact else 0)


def benefits(rng, unit, benefit, limited):
    """Choose columns that make three amounts large, at a price."""
    worth, true_worth = BENEFITS[benefit]
    a, price, x = unit * rng.uniform(1, 9, (3, 7)), rng.uniform(1, 9, 7), cp.Variable(7, boolean=True)
    worths, amounts = true_worth(PLANS @ a.T + unit), a @ x + unit

    def found():
        return true_worth(a @ np.rint(x.value) + unit)

    if limited:
        least = limit_between(worths, 0.6)
        problem = cp.Problem(cp.Minimize(price @ x), [worth(amounts) >= least])
        return Case(
            problem, min(PLANS[worths >= least] @ price), lambda: price @ x.value if found() >= least else np.nan
        )
    return Case(cp.Problem(cp.Maximize(worth(amounts)), [price @ x <= 15]), max(worths[PLANS @ price <= 15]), found)


def knapsack(rng, unit, *, bypass=False):
    """The weights are in `unit`. A bypass lifts the limit by a big-M, at a price that nobody would pay."""
    worth, weight = rng.uniform(1, 30, (2, 7))
    x, lifted = cp.Variable(7, boolean=True), cp.Variable(boolean=True)
    room = unit * 50 + (max(1, 1000 * unit) * lifted if bypass else 0)
    problem = cp.Problem(cp.Maximize(worth @ x - 1000 * lifted), [unit * weight @ x <= room])
    best = max(PLANS[PLANS @ weight <= 50] @ worth)
    return Case(problem, best, lambda: worth @ x.value if weight @ x.value <= 50 else np.nan)


def ovens(rng, unit, *, loose=None, crumb=False):
    """Fixed charges, with the amounts in `unit`. A crumb is a right-hand side that ought to be 0."""
    fee, price, most = rng.uniform(10, 50, 7), np.sort(rng.uniform(1, 3, 7)), rng.uniform(20, 60, 7)
    x, p = cp.Variable(7, boolean=True), cp.Variable(7, nonneg=True)
    rules = [p <= cp.multiply(unit * most, x), cp.sum(p) >= unit * 100, *([p <= loose] if loose else [])]
    rules += [p >= unit * (0.1 + 0.2) - unit * 0.3] if crumb else []

    def cost(plan):
        baked = np.diff(np.minimum(np.cumsum(most * plan), 100), prepend=0)
        return fee @ plan + price @ baked if most @ plan >= 100 else np.nan

    problem = cp.Problem(cp.Minimize(fee @ x + price / unit @ p), rules)
    return Case(problem, np.nanmin([cost(plan) for plan in PLANS]), lambda: cost(np.rint(x.value)))


def jobs(rng, unit):
    """Four jobs on one machine, for the least sum of their ends: the shortest goes first."""
    lengths, start, rules = unit * rng.uniform(1, 9, 4), cp.Variable(4, nonneg=True), []
    for i, j in itertools.combinations(range(4), 2):
        first = cp.Variable(boolean=True)
        rules += [start[i] + lengths[i] <= start[j] + 100 * unit * (1 - first)]
        rules += [start[j] + lengths[j] <= start[i] + 100 * unit * first]
    problem = cp.Problem(cp.Minimize(cp.sum(start + lengths)), rules)
    return Case(problem, np.cumsum(np.sort(lengths)).sum(), lambda: np.cumsum(lengths[np.argsort(start.value)]).sum())


def fit(rng, unit, *, exact=False):
    """Least squares on the best two of four columns, with continuous coefficients in `unit`."""
    a = rng.normal(size=(6, 4))
    b = unit * (a @ [2, 0, -3, 0] + (0 if exact else rng.normal(size=6)))
    w, used = cp.Variable(4), cp.Variable(4, boolean=True)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(a @ w - b)), [cp.abs(w) <= 50 * unit * used, cp.sum(used) <= 2])
    best = min(np.linalg.lstsq(a[:, pair], b)[1][0] for pair in itertools.combinations(range(4), 2))
    return Case(problem, best, lambda: np.sum((a @ w.value - b) ** 2), (1e-4 * unit) ** 2 if exact else 0)


def bounded(rng, unit, *, curved):
    """The scale is only in `bounds=`."""
    low, weight = unit * rng.uniform(1, 9, 3), rng.uniform(1, 9, 3)
    y = cp.Variable(3, bounds=[low, 20 * unit])
    problem = cp.Problem(cp.Minimize(weight @ (y**2 if curved else y)), [y[0] >= y[1]])
    power, best = 2 if curved else 1, np.array([max(low[:2]), *low[1:]])
    return Case(problem, weight @ best**power, lambda: weight @ y.value**power)


def shares(rng, unit):
    """Share out a whole number, which may be large, as evenly as can be."""
    total, x = int(rng.integers(20, 90) * max(unit, 1) ** (2 / 3)), cp.Variable(3, integer=True)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x)), [cp.sum(x) == total])
    return Case(problem, sum(((total + k) // 3) ** 2 for k in range(3)), lambda: np.sum(x.value**2))


def profit(rng, unit):
    """The scale is only in the objective: each amount is best at half its price."""
    price, y = unit * rng.uniform(1, 9, 3), cp.Variable(3, nonneg=True)
    problem = cp.Problem(cp.Maximize(price @ y - cp.sum_squares(y)))
    return Case(problem, price @ price / 4, lambda: (price - y.value) @ y.value)


def batches(rng, unit):
    """The scale is only in the objective: each batch is best at the root of its fee over its rent."""
    fee, rent, y = rng.uniform(100, 900, 2), rng.uniform(1, 5, 2), cp.Variable(2, nonneg=True)
    problem = cp.Problem(cp.Minimize(unit * fee @ cp.inv_pos(y) + rent / unit @ y))
    return Case(problem, 2 * np.sqrt(fee * rent).sum(), lambda: fee @ (unit / y.value) + rent @ y.value / unit)


def halves(rng, unit):
    """Six weights that split evenly, but for rounding."""
    weights, x = unit * rng.uniform(3, 9, 6), cp.Variable(6, boolean=True)
    weights[5] = weights[:4].sum() - weights[4]
    gap = weights @ (2 * x - 1)
    return Case(cp.Problem(cp.Minimize(cp.abs(gap))), 0, lambda: abs(gap.value), 1e-9 * unit)


def late_fit(rng, unit):
    """The mean of readings that differ in their ninth digit, as times do."""
    readings, mean = unit * (1e9 + rng.uniform(0, 9, 5)), cp.Variable()
    problem = cp.Problem(cp.Minimize(cp.sum_squares(readings - mean)))
    return Case(problem, 5 * np.var(readings), lambda: np.sum((readings - mean.value) ** 2))


def switched_roots(rng, unit):
    """Share an amount between two of four, for its roots. The best shares go by the weights' squares."""
    weight, on, y = rng.uniform(1, 9, 4), cp.Variable(4, boolean=True), cp.Variable(4, nonneg=True)
    problem = cp.Problem(cp.Maximize(weight @ cp.sqrt(y)), [y <= 9 * unit * on, cp.sum(y) <= 7 * unit, cp.sum(on) <= 2])
    return Case(problem, np.sqrt(7 * unit * np.sum(np.sort(weight)[2:] ** 2)), lambda: weight @ np.sqrt(y.value))


FORMS = ["direct", "through a variable", "in a constraint", "limited"]
FAMILIES = {
    **{f"{p}, {form}": partial(misses, penalty=p, form=form) for p in PENALTIES for form in FORMS},
    **{f"{p}, optimum 0": partial(misses, penalty=p, form="direct", exact=True) for p in PENALTIES},
    **{f"{p}, offset 100": partial(misses, penalty=p, form="direct", offset=100) for p in PENALTIES},
    **{f"{b}{', limited' * on}": partial(benefits, benefit=b, limited=on) for b in BENEFITS for on in (False, True)},
    **{
        family.__name__: family
        for family in (knapsack, ovens, jobs, fit, shares, profit, switched_roots, batches, halves)
    },
    "fit, optimum 0": partial(fit, exact=True),
    "ovens, with a crumb": partial(ovens, crumb=True),
    "bounded": partial(bounded, curved=False),
    "bounded, curved": partial(bounded, curved=True),
}
# These hold a second extreme, which no choice of units removes. They may warn, but must not be wrong in silence.
AWKWARD = {
    **{
        f"{p}, {form}, {name}": partial(misses, penalty=p, form=form, **twist)
        for p in ("sum_squares", "abs", "norm")
        for form in ("direct", "limited")
        for name, twist in (("offset 1e6", {"offset": 1e6}), ("loose bound", {"loose": 1e12}))
    },
    "knapsack, with a bypass": partial(knapsack, bypass=True),
    "late_fit": late_fit,
    "ovens, loose bound": partial(ovens, loose=1e12),
}


def verdict(name, unit, seed):
    """One of "right", "not proved", "wrong in silence" and the name of an error."""
    case = (FAMILIES | AWKWARD)[name](np.random.default_rng([seed, *name.encode()]), unit)
    try:
        with warnings.catch_warnings(action="ignore", category=solver.ScaleWarning):
            outcome = solver.solve(case.problem)
    except ValueError as error:
        return type(error).__name__
    if outcome.status != "optimal":
        return "not proved"
    claims = [case.score(), outcome.objective, outcome.bound]
    return "right" if np.allclose(claims, case.best, rtol=1e-4, atol=case.zero) else "wrong in silence"


if __name__ == "__main__":
    for families in (FAMILIES, AWKWARD):
        counts = Counter()
        for key in itertools.product(families, UNITS, range(int(sys.argv[1]) if sys.argv[1:] else 1)):
            counts[found := verdict(*key)] += 1
            if found != "right":
                print(*key, found, sep=" | ", flush=True)
        print(dict(counts))
