"""Tested answers to lesson 1's exercises on switches, and to its case."""

from functools import partial

import cvxpy as cp
import numpy as np
from scipy.optimize import linprog

from course_lib import solver
from tests.exercises.wide import whole


def cart(profit, fee, size, kilos, litres, *, M=None, boolean=True, integer=False, sense=cp.Maximize, **changes):
    x = cp.Variable(len(fee), integer=boolean, bounds=[0, 1])
    p = cp.Variable(len(fee), integer=integer)
    M = np.full(len(fee), M(kilos, litres) if M else kilos)
    rules = {
        "sign": p >= 0,
        "weight": cp.sum(p) <= kilos,
        "volume": size @ p <= litres,
        "switch": p <= cp.multiply(M, x),
    }
    rules |= {name: change(p, x, M) for name, change in changes.items()}
    return cp.Problem(sense(profit @ p - fee @ x), list(rules.values())), p


def nothing(p, x, M):
    return x >= 0


def node_by_price(fixed, unit, M, demand, decided, *, price=lambda f, c, m: c + f / m, short=np.inf):
    free = np.array([j not in decided for j in range(len(M))])
    is_open = np.array([decided.get(j) == 1 for j in range(len(M))])
    prices, room = np.where(free, price(fixed, unit, M), unit), M * (free | is_open)
    order = np.argsort(prices)
    trays = np.diff(np.minimum(np.cumsum(room[order]), demand), prepend=0)
    return fixed @ is_open + prices[order] @ trays if room.sum() >= demand else short


def node_by_a_solver(fixed, unit, M, demand, decided):
    return linprog(unit + fixed / M, A_eq=[np.ones(len(M))], b_eq=[demand]).fun


def farm(profit, least, most, machine, hire, land, grant, **changes):
    """The right model, but for `changes`: each replaces a rule or the income, and is given all the names here."""
    area, grown = cp.Variable(len(profit), nonneg=True), cp.Variable(len(profit), boolean=True)
    hired, both = cp.Variable(len(hire), boolean=True), cp.Variable(boolean=True)
    parts = {
        "least_rule": area >= cp.multiply(least, grown),
        "most_rule": area <= cp.multiply(most, grown),
        "land_rule": cp.sum(area) <= land,
        "hire_rule": grown <= hired[machine],
        "grant_rule": 2 * both <= grown[0] + grown[1],
        "clash": cp.sum(grown[-2:]) <= 1,
        "extra": True,
        "income": profit @ area + grant * both - hire @ hired,
    }
    names = {"cp": cp, "np": np} | locals()
    parts |= {name: eval(change, names) for name, change in changes.items()}
    income = parts.pop("income")
    solver.solve(cp.Problem(cp.Maximize(income), [rule for rule in parts.values() if rule is not True]))
    return area.value


def farm_in_loops(profit, least, most, machine, hire, land, grant):
    """Scalar variables, a generous M, every row of "and" and "or", and a rounded answer."""
    crops = range(len(profit))
    area, grown = [cp.Variable(nonneg=True) for _ in crops], [cp.Variable(boolean=True) for _ in crops]
    both = cp.Variable(boolean=True)
    rules = [sum(area) <= land, grown[-1] + grown[-2] <= 1]
    rules += [both <= grown[0], both <= grown[1], both >= grown[0] + grown[1] - 1]
    loss = -grant * both
    for j in crops:
        rules += [area[j] <= 100_000 * grown[j], area[j] <= most[j], area[j] >= least[j] * grown[j]]
        loss -= profit[j] * area[j]
    for m, cost in enumerate(hire):
        hired, users = cp.Variable(boolean=True), [grown[j] for j in crops if machine[j] == m]
        rules += [hired <= sum(users), *(hired >= user for user in users)]
        loss += cost * hired
    solver.solve(cp.Problem(cp.Minimize(loss), rules))
    return [round(float(part.value), 2) for part in area]


BETTER = "another earns more"
BENT_FARMS = [
    ("least_rule", "True", BETTER),  # it claims the grant for a crop with no area
    ("least_rule", "area[:2] >= cp.multiply(least, grown)[:2]", "needs its least area"),
    ("most_rule", "area <= land * grown", "its buyer takes at most"),
    ("most_rule", "area <= most @ grown", BETTER),
    ("most_rule", "area <= most", BETTER),
    ("land_rule", "True", "the farm has only"),
    ("land_rule", "cp.sum(area) == min(land, most[:-1].sum())", BETTER),
    ("hire_rule", "grown == hired[machine]", BETTER),
    ("hire_rule", "np.eye(len(hire))[machine].T @ grown <= hired", BETTER),
    ("hire_rule", "np.eye(len(hire))[machine].T @ grown <= 3 * hired", BETTER),
    ("hire_rule", "np.eye(len(hire))[machine].T @ grown <= 6 * hired", BETTER),
    ("grant_rule", "both <= grown[0] + grown[1]", BETTER),
    ("grant_rule", "both <= grown[0]", BETTER),
    ("grant_rule", "both <= grown[1]", BETTER),
    ("grant_rule", "both >= grown[0] + grown[1] - 1", BETTER),
    ("clash", "True", "must not both be grown"),
    ("clash", "cp.sum(grown[-2:]) == 1", BETTER),
    ("clash", "cp.sum(grown[2:]) <= 1", BETTER),
    ("extra", "grown[0] == grown[1]", BETTER),
    ("extra", "area == cp.Variable(area.size, integer=True)", BETTER),
    ("extra", "area >= cp.multiply(most if most.sum() <= land else least, grown)", BETTER),
    ("extra", "area <= 1000", BETTER),
    ("income", "profit @ area + grant * both", BETTER),
    ("income", "profit @ area + grant * both - hire[machine] @ grown", BETTER),
    ("income", "profit @ area + 2 * grant * both - hire @ hired", BETTER),
]

WRONG = {
    "load_cart": [
        (partial(cart, switch=lambda p, x, M: p <= M @ x), "not what they earn"),
        (partial(cart, switch=nothing), "not what they earn"),
        (partial(cart, boolean=False), "not what they earn"),
        (partial(cart, M=lambda kilos, litres: 1000), "any M, must follow from the data"),
        (partial(cart, M=lambda kilos, litres: litres), "any M, must follow from the data"),
        (partial(cart, integer=True), "Your p is integer"),
        (partial(cart, weight=nothing), "the cart takes"),
        (partial(cart, volume=nothing), "the cart holds"),
        (partial(cart, sign=nothing), "negative"),
        (partial(cart, sense=cp.Minimize), "use cp.Maximize"),
    ],
    "node_bound": [
        (partial(node_by_price, price=lambda f, c, m: c), "too low"),
        (partial(node_by_price, price=lambda f, c, m: c + f), "too high"),
        (partial(node_by_price, short=0), "return np.inf"),
        (lambda *ovens: node_by_price(*ovens[:4], {j: 0 for j, side in ovens[4].items() if not side}), "The LP's best"),
        (node_by_a_solver, "do without a solver"),
    ],
    "plan_farm": [
        *((partial(farm, **{name: change}), words) for name, change, words in BENT_FARMS),
        (lambda profit, *_: -np.ones(len(profit)), "negative area"),
    ],
}

OTHER = {
    "load_cart": [partial(cart, sense=lambda gain: cp.Minimize(-gain), M=lambda kilos, litres: kilos + litres)],
    "node_bound": [node_by_price],
    "plan_farm": [farm_in_loops],
}


def wide_cart(rng):
    profit, fee, size = rng.integers(1, 12, (3, whole(rng, 2, 6))) * rng.choice([0.25, 1, 30], (3, 1))
    return {"profit": profit, "fee": fee, "size": size, "kilos": whole(rng, 1, 40), "litres": whole(rng, 1, 200)}


def wide_farm(rng):
    n, machines = whole(rng, 4, 8), whole(rng, 1, 3)
    least = rng.integers(1, 8, n) / 2
    return {
        "profit": rng.integers(-6, 20, n) / 2,
        "least": least,
        "most": least + rng.integers(0, 6, n),
        "machine": rng.integers(machines, size=n),
        "hire": rng.integers(1, 60, machines) / 2,
        "land": whole(rng, 4, 40) / 2,
        "grant": whole(rng, 0, 40) / 2,
    }


WIDE = {"load_cart": wide_cart, "plan_farm": wide_farm}
