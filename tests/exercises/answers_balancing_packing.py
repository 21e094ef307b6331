"""Plausible wrong answers to lesson 2's packing exercises, and right ones that differ from the worked solutions."""

import itertools

import cvxpy as cp
import numpy as np

from course_lib import solver


def arranged(a, pinned=False, boolean=True):
    n, m = a.shape
    P = [cp.Variable((n, n), boolean=boolean, nonneg=not boolean) for _ in range(m)]
    rules = [cp.sum(p, axis=axis) == 1 for p in P for axis in (0, 1)] + [P[0] == np.eye(n)] * pinned
    return cp.vstack([P[j] @ a[:, j] for j in range(m)]).T, rules


def boxes(cost, **options):
    def model(pieces, wanted, short, over):
        y, rules = arranged(pieces, **options)
        return cp.Problem(cp.Minimize(cost(wanted - cp.sum(y, axis=1), short, over)), rules), y

    return model


def ceilings(r, short, over):
    return cp.sum(cp.maximum(cp.multiply(short, r), -cp.multiply(over, r)))


def split_boxes(**kind):
    def model(pieces, wanted, short, over):
        y, rules = arranged(pieces)
        lack, excess = cp.Variable(len(wanted), **kind), cp.Variable(len(wanted), **kind)
        rules += [lack - excess == wanted - cp.sum(y, axis=1)]
        return cp.Problem(cp.Minimize(short @ lack + over @ excess), rules), y

    return model


def cuts(shed=lambda weight: weight / 2, heaviest_first=True, light=None, charge=lambda count: count):
    def price(row, target):
        if row.sum() < target:
            return light
        spare = np.cumsum([0, *map(shed, sorted(row, reverse=heaviest_first))])
        return next((charge(count) for count, most in enumerate(spare) if most >= row.sum() - target), None)

    def model(items, target):
        n, m = items.shape
        picks = np.array(list(itertools.product(range(n), repeat=m)))
        rows = items[picks, range(m)]
        prices = np.array([price(row, target) for row in rows], dtype=float)  # None becomes NaN
        z = cp.Variable(len(rows), boolean=True)
        rules = [z <= np.isfinite(prices), *(cp.sum(z[picks[:, j] == k]) == 1 for k in range(n) for j in range(m))]
        y = cp.vstack([z[picks[:, -1] == i] @ rows[picks[:, -1] == i] for i in range(n)])
        return cp.Problem(cp.Minimize(np.nan_to_num(prices) @ z), rules), y

    return model


def cuts_by_switches(items, target):
    y, rules = arranged(items, pinned=True)
    shed, cut = cp.Variable(items.shape, nonneg=True), cp.Variable(items.shape, boolean=True)
    rules += [cp.sum(y - shed, axis=1) == target, shed <= y / 2, shed <= items.max() / 2 * cut]
    return cp.Problem(cp.Minimize(cp.sum(cut)), rules), y


def cuts_of_whole_grams(items, target):
    problem, y = cuts_by_switches(items, target)
    (shed,) = (part for part in problem.variables() if part.attributes["nonneg"])
    return cp.Problem(problem.objective, [*problem.constraints, shed == cp.Variable(shed.shape, integer=True)]), y


def parcels(price, columns=slice(None)):
    """By patterns, at `price(weights, limits, fees)`. Only the values of `columns` must be used once."""

    def pack(items, limits, fees):
        n, m = items.shape
        picks = np.array(list(itertools.product(range(n), repeat=m)))
        rows = items[picks, range(m)]
        z = cp.Variable(len(rows), boolean=True)
        once = [(picks[:, j] == k) @ z == 1 for k in range(n) for j in range(m)[columns]]
        solver.solve(cp.Problem(cp.Minimize(price(rows.sum(axis=1), limits, fees) @ z), once))
        return rows[z.value > 0.5]

    return pack


def parcels_by_bands(items, limits, fees):
    y, rules = arranged(items)
    band = cp.Variable((len(items), len(limits)), boolean=True)
    rules += [cp.sum(band, axis=1) == 1, cp.sum(y, axis=1) <= band @ limits]
    solver.solve(cp.Problem(cp.Minimize(cp.sum(band @ fees)), rules))
    return y.value


def wide_parcels(rng):
    n, m = rng.integers(2, 4), rng.integers(1, 5)
    unit = rng.choice([1, 1, 50])
    limits = np.append(np.unique(rng.integers(2 * m, 8 * m, 3)), 9 * m) * unit
    fees = rng.integers(1, 30, len(limits)).cumsum() * rng.choice([1, 0.1, 20])
    return {"items": rng.integers(1, 10, (n, m)) * unit, "limits": limits, "fees": fees}


def wide_boxes(rng):
    n, m = rng.integers(1, 4, 2)
    unit = rng.choice([1, 0.1, 100])
    pieces, wanted = rng.integers(0, 10, (n, m)) * unit, rng.integers(0, 10 * m, n) * unit
    return {"pieces": pieces, "wanted": wanted, "short": rng.integers(0, 9, n) / 2, "over": rng.integers(0, 9, n) / 2}


def wide_cuts(rng):
    """Rows that can each be cut to the target, with their columns then shuffled."""
    n, m, target = rng.integers(1, 4), rng.integers(1, 5), int(rng.integers(4, 30))
    rows = [1 + rng.multinomial(rng.integers(target, 2 * target + 1) - m, rng.dirichlet(np.ones(m))) for _ in range(n)]
    return {"items": rng.permuted(rows, axis=0), "target": target}


def boxes_with_no_free_excess(pieces, wanted, short, over):
    n, m = pieces.shape
    over = np.where(over > 0, over, 1)
    Ps = [cp.Variable((n, n), boolean=True) for _ in range(m)]
    y = cp.vstack([P @ pieces[:, j] for j, P in enumerate(Ps)]).T
    cons = [cp.sum(P, axis=a) == 1 for P in Ps for a in (0, 1)]
    r = cp.sum(y, axis=1) - wanted
    cost = short @ cp.neg(r) + over @ cp.pos(r)
    return cp.Problem(cp.Minimize(cost), cons), y


def cuts_by_half_of_the_unmoved_item(items, target):
    n, m = items.shape
    Ps = [cp.Variable((n, n), boolean=True) for _ in range(m)]
    y = cp.vstack([P @ items[:, j] for j, P in enumerate(Ps)]).T
    cons = [cp.sum(P, axis=a) == 1 for P in Ps for a in (0, 1)]
    d, z = cp.Variable((n, m), nonneg=True), cp.Variable((n, m), boolean=True)
    M = items.max() / 2
    cons += [d <= items / 2, d <= M * z, cp.sum(y - d, axis=1) == target]
    return cp.Problem(cp.Minimize(cp.sum(z)), cons), y


def boxes_with_the_right_totals(pieces, wanted, short, over):
    n, m = pieces.shape
    y = cp.Variable((n, m))
    C = [cp.sum(y, axis=0) == pieces.sum(0)]
    for j in range(m):
        P = cp.Variable((n, n), boolean=True)
        C += [cp.sum(P, axis=1) == 1, y[:, j] == P @ pieces[:, j]]
    e = cp.sum(y, axis=1) - wanted
    return cp.Problem(cp.Minimize(over @ cp.pos(e) + short @ cp.pos(-e)), C), y


WRONG = {
    "boxes": [
        (boxes_with_the_right_totals, "does not use each of"),
        (boxes_with_no_free_excess, "not the total cost"),
        (boxes(ceilings, pinned=True), "too tight"),
        (boxes(ceilings, boolean=False), "boolean"),
        (boxes(lambda r, short, over: cp.norm1(r)), "not the total cost"),
        (boxes(lambda r, short, over: ceilings(-r, short, over)), "not the total cost"),
        (boxes(lambda r, short, over: short @ cp.pos(r)), "not the total cost"),
        (boxes(lambda r, short, over: over @ cp.neg(r)), "not the total cost"),
        (boxes(lambda r, short, over: short @ cp.pos(r) ** 2 + over @ cp.neg(r) ** 2), "not the total cost"),
        (boxes(lambda r, short, over: (short + over) @ cp.abs(r)), "not the total cost"),
        (split_boxes(), "unbounded"),
        (split_boxes(integer=True, nonneg=True), "infeasible"),
        (split_boxes(bounds=[0, 10_000]), "infeasible"),
    ],
    "parcels": [
        (parcels(lambda w, limits, fees: (w - w.mean()) ** 2), "another packing costs only"),
        (parcels(lambda w, limits, fees: fees[np.searchsorted(limits[:-1], w, "right")]), "another packing"),
        (parcels(lambda w, limits, fees: np.searchsorted(limits, w)), "another packing"),
        (parcels(lambda w, limits, fees: w * fees[np.searchsorted(limits, w)]), "another packing"),
        (parcels(lambda w, limits, fees: fees[np.searchsorted(limits, w)], slice(1)), "does not use each of"),
        (lambda items, limits, fees: items, "another packing"),
    ],
    "cuts": [
        (cuts_of_whole_grams, "Your model"),
        (cuts_by_half_of_the_unmoved_item, "Your model"),
        (cuts(heaviest_first=False), "not the number of cuts"),
        (cuts(charge=bool), "not the number of cuts"),
        (cuts(charge=lambda count: max(count, 1)), "not the number of cuts"),
        (cuts(shed=lambda weight: weight // 2), "infeasible"),
        (cuts(shed=lambda weight: weight), "not the number of cuts"),
        (cuts(light=0), "is too light"),
    ],
}
OTHER = {"boxes": [boxes(ceilings)], "parcels": [parcels_by_bands], "cuts": [cuts(), cuts_by_switches]}
WIDE = {"boxes": wide_boxes, "parcels": wide_parcels, "cuts": wide_cuts}
