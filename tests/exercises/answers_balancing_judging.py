"""Answers to lesson 2's exercises on judging: a model by its relaxation, and an optimum by the question."""

import itertools

import cvxpy as cp
import numpy as np

from course_lib import solver
from tests.exercises.wide import values, whole


def bounds(pairs_of=lambda group: itertools.combinations(group, 2), top=1, **kind):
    def both(worth, groups):
        x = cp.Variable(len(worth), **(kind or {"nonneg": True}))
        pairs = [x[i] + x[k] <= 1 for group in groups for i, k in pairs_of(group)]
        whole_groups = [sum(x[i] for i in group) <= 1 for group in groups]
        problems = (cp.Problem(cp.Maximize(worth @ x), [*rules, x <= top]) for rules in (pairs, whole_groups))
        return [solver.solve(problem).objective for problem in problems]

    return both


def audit(slack=1e-6, sort=np.sort, rows=np.max, top=lambda high: high, steps=slice(None)):
    def answer(x, low, high, target):
        sums = rows(np.abs(x.sum(axis=1) - target)) <= slack
        ranges = np.abs(x - np.clip(x, low, top(high))).max() <= slack
        return sums, ranges, all(np.ptp(np.diff(sort(column))[steps]) <= slack for column in x.T)

    return answer


def audit_by_allclose(x, low, high, target):
    straight = np.linspace(x.min(axis=0), x.max(axis=0), len(x))
    return np.allclose(x.sum(axis=1), target), np.allclose(x.clip(low, high), x), np.allclose(np.sort(x.T).T, straight)


def wide_groups(rng):
    n = whole(rng, 2, 8)
    groups = [rng.permutation(n)[: whole(rng, 2, n)].tolist() for _ in range(whole(rng, 1, 4))]
    return {"values": values(rng, n, signed=False, least=1, scales=(1, 0.125, 37)), "groups": groups}


def wide_audit(rng):
    """An answer that meets all three wishes, and then up to two of its numbers moved."""
    n, m, unit = whole(rng, 3, 7), whole(rng, 2, 4), rng.choice([1, 0.1, 30])
    x = np.linspace(*rng.integers(-3, 12, (2, m)), n) * unit
    x[:, 0] = 20 * unit - x[:, 1:].sum(axis=1)
    case = {"x": rng.permutation(x), "low": x.min(axis=0), "high": x.max(axis=0)}
    for name in rng.choice(list(case), whole(rng, 0, 2)):
        case[name].flat[rng.integers(case[name].size)] += rng.choice([-2, -0.05, 0.05, 2])
    return case | {"target": float(20 * unit)}


WRONG = {
    "pairs_or_groups": [
        (bounds(boolean=True), "by_pairs is too low"),
        (bounds(top=9), "too high"),
        (bounds(bounds=[-1, 1]), "too high"),
        (bounds(pairs_of=itertools.pairwise), "by_pairs is too high"),
        (lambda worth, groups: bounds()(worth, groups)[::-1], "swapped"),
    ],
    "audit": [
        (audit(slack=0), "You say False"),
        (audit(slack=0.01), "You say True"),
        (audit(sort=list), "False for even"),
        (audit(rows=np.min), "a row adds up to"),
        (audit(top=max), "leaves its range"),
        (audit(steps=[0, -1]), "True for even"),
        (audit(steps=[0, 1, -2, -1]), "True for even"),
        (audit(rows=lambda misses: max(*misses[:3], *misses[-3:])), "a row adds up to"),
    ],
}
OTHER = {"pairs_or_groups": [bounds()], "audit": [audit_by_allclose]}
WIDE = {"pairs_or_groups": wide_groups, "audit": wide_audit}
