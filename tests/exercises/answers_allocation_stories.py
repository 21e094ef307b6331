"""Model-written answers to lesson 3's stories. Most wrong ones leave out or bend one rule."""

import itertools

import cvxpy as cp
import numpy as np

from course_lib import allocation, solver


def found(chance, spot, s):
    return chance * (1 - (1 - spot) ** s)


def search(value=found, least=1, most=lambda time, minutes: time // minutes, fits=lambda used, stock: used <= stock):
    """The best plan by listing them, or the last of those that tie, with one thing changed."""

    def plan(chance, spot, packs, minutes, stock, daylight):
        plans = map(np.array, itertools.product(*(range(least, top + 1) for top in most(daylight, minutes))))
        allowed = [x for x in plans if fits(packs @ x, stock)][::-1]
        return max(allowed, key=lambda x: value(chance, spot, x).sum(), default=[1] * len(chance))

    return plan


def misses(chance, spot):
    return [lambda s, p=p, d=d: p * (1 - d) ** s for p, d in zip(chance, spot, strict=True)]


def search_greedily(chance, spot, packs, minutes, stock, daylight):
    return allocation.efficient_curve(misses(chance, spot), packs, stock, lower=1, upper=daylight // minutes).x(-1)


def search_and_top_up(chance, spot, packs, minutes, stock, daylight):
    x = np.ones(len(chance), int)
    while (fits := (packs <= stock - packs @ x) & ((x + 1) * minutes <= daylight)).any():
        x[np.argmax(fits * chance * spot * (1 - spot) ** x / packs)] += 1
    return x


def search_with_one_area(chance, spot, packs, minutes, stock, daylight):
    f = [lambda s: -found(chance[j], spot[j], s) for j in range(len(chance))]  # noqa: B023
    return allocation.best_within(f, packs, stock, lower=1, upper=daylight // minutes).x


def search_without_the_minus(chance, spot, packs, minutes, stock, daylight):
    f = [lambda s, j=j: found(chance[j], spot[j], s) for j in range(len(chance))]
    return allocation.best_within(f, packs, stock, lower=1, upper=daylight // minutes).x


def search_in_steps(one_drone=False):
    def plan(chance, spot, packs, minutes, stock, daylight):
        gains = np.diff(found(chance[:, None], spot[:, None], np.arange(daylight // minutes.min() + 1)))
        z = cp.Variable(gains.shape, boolean=True)
        x = cp.sum(z, axis=1)
        time = minutes @ x if one_drone else cp.multiply(minutes, x)
        rules = [x >= 1, packs @ x <= stock, time <= daylight]
        solver.solve(cp.Problem(cp.Maximize(cp.sum(cp.multiply(gains, z))), rules))
        return x.value

    return plan


def satellite(value=lambda fail, x: np.prod(1 - fail**x), least=1, money=0, weight=0):
    """The best plan by listing them, with another objective or with limits that are off."""

    def plan(fail, cost, mass, budget, payload):
        plans = map(np.array, itertools.product(*(range(least, 3 + (budget - cost.sum()) // c) for c in cost)))
        allowed = [x for x in plans if cost @ x <= budget + money and mass @ x <= payload + weight][::-1]
        return max(allowed, key=lambda x: value(fail, x), default=[1] * len(fail))

    return plan


BETTER = "keeps every rule, but so does"

WRONG = {
    "search": [
        (search(least=0), "at least once"),
        (search(most=lambda time, minutes: np.full(len(minutes), 9)), "after dark"),
        (search(most=lambda time, minutes: -(-time // minutes)), "after dark"),
        (search(most=lambda time, minutes: (time + 1) // minutes), "after dark"),
        (search(most=lambda time, minutes: np.full(len(minutes), time // minutes.min())), "after dark"),
        (search(most=lambda time, minutes: np.full(len(minutes), time // minutes.max())), BETTER),
        (search(most=lambda time, minutes: (time - 1) // minutes), BETTER),
        (search(most=lambda time, minutes: np.minimum(time // minutes, 50)), BETTER),
        (search(fits=lambda used, stock: True), "batteries"),
        (search(fits=lambda used, stock: used <= stock + 1), "batteries"),
        (search(fits=lambda used, stock: used < stock), BETTER),
        (search(fits=lambda used, stock: used == stock), BETTER),
        (search(value=lambda chance, spot, s: chance * spot * s), BETTER),
        (search(value=lambda chance, spot, s: found(1, spot, s)), BETTER),
        (search(value=lambda chance, spot, s: found(chance, 1 - spot, s)), BETTER),
        (search(value=lambda chance, spot, s: found(chance, spot, s - 1)), BETTER),
        (search(value=lambda chance, spot, s: found(chance, spot, s + 1)), BETTER),
        (search(value=lambda chance, spot, s: found(1, chance * spot, s)), BETTER),
        (search(value=lambda chance, spot, s: np.log(found(chance, spot, s))), BETTER),
        (search_greedily, BETTER),
        (search_and_top_up, BETTER),
        (search_with_one_area, "share the loop's variable j"),
        (search_without_the_minus, "pass its negative"),
        (search_in_steps(one_drone=True), BETTER),
    ],
    "satellite": [
        (satellite(money=1), "the budget is"),
        (satellite(weight=1), "the payload is"),
        (satellite(weight=1000), "the payload is"),
        (satellite(money=-1), BETTER),
        (satellite(weight=-1), BETTER),
        (satellite(value=lambda fail, x: np.prod(1 - fail**x) * (x.max() <= 30)), BETTER),
        (satellite(value=lambda fail, x: -np.sum(fail**x)), BETTER),
        (satellite(value=lambda fail, x: np.min(1 - fail**x)), BETTER),
        (satellite(value=lambda fail, x: np.prod(1 - (1 - fail) ** x)), BETTER),
        (satellite(value=lambda fail, x: -np.prod(fail**x), least=0), "needs every system"),
    ],
}

OTHER = {"search": [search(), search_in_steps()], "satellite": [satellite()]}


def wide_search(rng):
    n = int(rng.integers(1, 5))
    packs, minutes = rng.integers(1, 9, n) * rng.choice([1, 30]), rng.integers(20, 90, n)
    case = {"chance": rng.dirichlet(np.ones(n)), "spot": rng.uniform(0.05, 0.8, n), "packs": packs, "minutes": minutes}
    return case | {"stock": int(packs.sum() * rng.uniform(1, 4)), "daylight": int(rng.integers(90, 200))}


def wide_satellite(rng):
    n = int(rng.integers(2, 4))
    cost, mass = rng.integers(1, 7, (2, n)) * rng.choice([1, 30])
    budget, payload = (int(each.sum() * rng.uniform(1.5, 3)) for each in (cost, mass))
    return {"fail": rng.uniform(0.2, 0.9, n), "cost": cost, "mass": mass, "budget": budget, "payload": payload}


WIDE = {"search": wide_search, "satellite": wide_satellite}
