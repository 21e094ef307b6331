"""Plausible wrong answers to lesson 2's exercises, and right ones that differ from the worked solutions."""

import itertools

import cvxpy as cp
import numpy as np
from scipy.optimize import brentq

from course_lib import solver
from tests.exercises.wide import values, whole


def first_unused(a, y):
    P = np.zeros((len(a), len(a)), dtype=int)
    for i, value in enumerate(y):
        P[i, next(k for k in range(len(a)) if a[k] == value and not P[:, k].any())] = 1
    return P


def matrix_by_solver(a, y):
    P = cp.Variable((len(a), len(a)), boolean=True)
    solver.solve(cp.Problem(cp.Minimize(0), [*assignment(P), P @ a == y]))
    return P.value


def crossing_off(a, y, mark=0):
    P = np.zeros((len(a), len(a)))
    for i, value in enumerate(y):
        k = list(a).index(value)
        P[i, k], a[k] = 1, mark
    return P


def moves_by_sums(P, reach):
    """For n = 1 the last sum is empty, so its constraint is a plain True."""
    far = [(i, k) for i, k in np.ndindex(P.shape) if abs(i - k) > reach]
    return [*assignment(P), sum(P[i, k] for i, k in far) == 0]


def distances(P):
    return np.abs(np.subtract(*np.indices(P.shape)))


def assignment(P, axes=(0, 1)):
    return [cp.sum(P, axis=axis) == 1 for axis in axes]


def near(P, reach):
    return cp.multiply(distances(P), P) <= reach


def meters_by_least_squares(y, s, sigma):
    return sigma * np.linalg.lstsq([s * sigma], [-s @ y])[0]


def meters_by_solver(y, s, sigma):
    """With the weights outside the squares, where SCIP is least accurate."""
    d = cp.Variable(len(y))
    solver.solve(cp.Problem(cp.Minimize(cp.square(d) @ (1 / sigma**2)), [s @ (y + d) == 0]))
    return d.value


def assembly(measure, axes=(0, 1), boolean=True, pinned=0):
    def model(parts, target):
        n, m = parts.shape
        P = [cp.Variable((n, n), boolean=boolean) for _ in range(m)]
        y = cp.vstack([P[j] @ parts[:, j] for j in range(m)]).T
        rules = [rule for p in P for rule in assignment(p, axes)] + [p == np.eye(n) for p in P[:pinned]]
        return cp.Problem(cp.Minimize(measure(target - cp.sum(y, axis=1))), rules), y

    return model


def assembly_under_a_whole_ceiling(parts, target):
    problem, y = assembly(cp.norm_inf)(parts, target)
    worst = cp.Variable(integer=True)
    return cp.Problem(cp.Minimize(worst), [*problem.constraints, problem.objective.expr <= worst]), y


def transposed_assembly(parts, target):
    problem, y = assembly(cp.norm_inf)(parts, target)
    return problem, y.T


def assembly_by_patterns(parts, target):
    """Shaft i takes part i of the first kind, and one pattern that starts with it."""
    n, m = parts.shape
    picks = np.array(list(itertools.product(range(n), repeat=m)))
    rows = parts[picks, range(m)]
    z = cp.Variable(len(rows), boolean=True)
    once = [cp.sum(z[picks[:, j] == k]) == 1 for k in range(n) for j in range(m)]
    y = cp.vstack([z[picks[:, 0] == i] @ rows[picks[:, 0] == i] for i in range(n)])
    return cp.Problem(cp.Minimize(cp.max(cp.multiply(np.abs(target - rows.sum(axis=1)), z))), once), y


def crews_with(roles=(0, 1, 2), everyone=False, counted=True):
    def model(crews, prices, wanted):
        z = cp.Variable(len(crews), boolean=True)
        people = sorted({crew[role] for crew in crews for role in roles})
        duties = np.array([[person in crew for crew in crews] for person in people], dtype=float) @ z
        rules = [duties == 1 if everyone else duties <= 1] + [cp.sum(z) == wanted] * counted
        return cp.Problem(cp.Minimize(prices @ z), rules), z

    return model


def crews_by_conflicts(crews, prices, wanted):
    z = cp.Variable(len(crews), boolean=True)
    pairs = itertools.combinations(range(len(crews)), 2)
    conflicts = [z[p] + z[q] <= 1 for p, q in pairs if set(crews[p]) & set(crews[q])]
    return cp.Problem(cp.Maximize(-prices @ z), [*conflicts, cp.sum(z) >= wanted]), z


def unlimited(y, low, high, target):
    return (target - y.sum()) * (low + high) ** 2 / np.sum((low + high) ** 2)


def by_room(y, low, high, target):
    room = high - y if target > y.sum() else y - low
    return (target - y.sum()) * room / (room.sum() or 1)


def halving(reach, times=80):
    def share(y, low, high, target):
        level, step = 0, reach / 2
        for _ in range(times):
            d = np.clip(level * ((low + high) / 2) ** 2, low - y, high - y)
            level, step = level + step * np.sign(target - np.sum(y + d)), step / 2
        return d

    return share


def within_by_solver(y, low, high, target):
    d = cp.Variable(len(y))
    cost = cp.sum_squares(d / ((low + high) / 2))
    solver.solve(cp.Problem(cp.Minimize(cost), [cp.sum(y + d) == target, y + d >= low, y + d <= high]))
    return d.value


def reordered(y, block, order):
    new = y.copy()
    new[:, block] = y[list(order)][:, block]
    return new


def block_by_enumeration(y, block):
    candidates = (reordered(y, block, order) for order in itertools.permutations(range(len(y))))
    return min(candidates, key=lambda new: np.sum(new.sum(axis=1) ** 2))


def block_by_solver(y, block):
    inside = y[:, block].sum(axis=1)
    P = cp.Variable((len(y), len(y)), boolean=True)
    solver.solve(cp.Problem(cp.Minimize((y.sum(axis=1) - inside) @ (P @ inside)), assignment(P)))
    return reordered(y, block, P.value.argmax(axis=1))


def block_in_place(y, block):
    y[:] = block_by_enumeration(y, block)
    return y


def column_by_column(y, block):
    for j in block:
        y = block_by_enumeration(y, [j])
    return y


STUCK, PERFECT = [[1, 1, 3], [2, 2, 2], [3, 3, 1]], [[1, 3, 2], [2, 1, 3], [3, 2, 1]]


def padded(row, stuck=STUCK, perfect=PERFECT):
    def trap(n):
        padding = [row(k) for k in range(1, n - 2)]
        return padding + stuck, padding + perfect

    return trap


def far_row(k):
    return [-10 * k, 2 - 10 * k, 4 + 20 * k]


def meters_with_an_epsilon(y, s, sigma):
    return -s * sigma**2 * (s @ y) / (sigma @ sigma + 1e-9)


def within_three_rounds(y, low, high, target):
    w = ((low + high) / 2) ** 2
    d, free = np.zeros(len(y)), np.ones(len(y), bool)
    for _ in range(3):
        d[free] = (target - y.sum() - d[~free].sum()) * w[free] / w[free].sum()
        c = np.clip(d, low - y, high - y)
        hit = free & (c != d)
        d[:] = c
        if not hit.any():
            break
        free &= ~hit
    return d


def within_a_tolerance_on_lambda(y, low, high, target):
    w = ((low + high) / 2) ** 2
    hi = max((high - low) / w) + 1
    lo = -hi
    while hi - lo > 1e-12:
        t = (lo + hi) / 2
        lo, hi = (t, hi) if np.clip(t * w, low - y, high - y).sum() < target - sum(y) else (lo, t)
    return np.clip(lo * w, low - y, high - y)


def within_by_halving(times):
    def share(y, low, high, target):
        w = ((low + high) / 2) ** 2
        lo, hi = min((low - y) / w), max((high - y) / w)
        for _ in range(times):
            t = (lo + hi) / 2
            lo, hi = (t, hi) if np.clip(t * w, low - y, high - y).sum() < target - sum(y) else (lo, t)
        return np.clip(t * w, low - y, high - y)

    return share


def within_a_tight_bracket(y, low, high, target):
    w = ((low + high) / 2) ** 2
    t = brentq(
        lambda t: np.clip(t * w, low - y, high - y).sum() - (target - y.sum()),
        min((low - y) / w),
        max((high - y) / w),
        xtol=1e-22,
        maxiter=900,
    )
    return np.clip(t * w, low - y, high - y)


WRONG = {
    "permutation_matrix": [
        (lambda a, y: first_unused(a, y).T, "rows and columns swapped"),
        (lambda a, y: y[:, None] == a, "no permutation matrix"),
        (lambda a, y: np.diag(y / a), "0 or 1"),
        (lambda a, y: np.argsort(y), "wrong shape"),
        (crossing_off, "no permutation matrix"),
        (lambda a, y: crossing_off(a, y, mark=-1), "no permutation matrix"),
    ],
    "short_moves": [
        (lambda P, reach: assignment(P), "a value moves by 1"),
        (lambda P, reach: [*assignment(P, [1]), near(P, reach)], ": column 0"),
        (lambda P, reach: [*assignment(P, [0]), near(P, reach)], ": row 0"),
        (lambda P, reach: [*assignment(P), near(P, max(reach - 1, 0))], "too tight"),
        (lambda P, reach: [*assignment(P), cp.multiply(np.triu(distances(P)), P) <= reach], "moves by 2"),
    ],
    "meters": [
        (meters_with_an_epsilon, "does not balance"),
        (lambda y, s, sigma: -s * (s @ y) * sigma / sigma.sum(), "not the cheapest"),
        (lambda y, s, sigma: -(s @ y) * sigma**2 / np.sum(sigma**2), "does not balance"),
        (lambda y, s, sigma: y + meters_by_least_squares(y, s, sigma), "Return d alone"),
    ],
    "assembly": [
        (assembly(cp.norm1), "not the worst miss"),
        (assembly(cp.sum_squares, pinned=1), "not the worst miss"),
        (assembly(cp.max), "not the worst miss"),
        (assembly(lambda r: cp.max(-r)), "not the worst miss"),
        (assembly(cp.norm_inf, axes=[1]), "does not use each of"),
        (assembly(cp.norm_inf, pinned=2), "too tight"),
        (assembly(cp.norm_inf, boolean=False), "not declared boolean"),
        (assembly_under_a_whole_ceiling, "declared and constrained"),
        (transposed_assembly, "does not use each of"),
    ],
    "crews": [
        (crews_with(everyone=True), "wanted = 1"),
        (crews_with(counted=False), "it calls out 0, and not 1"),
        (crews_with(roles=(0, 1)), "E1 is booked twice"),
    ],
    "within_limits": [
        (within_a_tight_bracket, "different signs"),
        (within_a_tolerance_on_lambda, "The task allows 1e-6"),
        (within_by_halving(40), "misses the target"),
        (within_three_rounds, "misses the target"),
        (unlimited, "leaves its range"),
        (lambda y, low, high, target: np.clip(unlimited(y, low, high, target), low - y, high - y), "misses the target"),
        (by_room, "not the cheapest"),
        (halving(10), "misses the target"),
        (halving(1000), "misses the target"),
        (halving(4, times=20), "The task allows 1e-6"),
        (lambda y, low, high, target: y + halving(1e6)(y, low, high, target), "Return d alone"),
    ],
    "block": [
        (block_in_place, "changes the y that it is given"),
        (column_by_column, "come apart"),
        (lambda y, block: reordered(y, block, np.argsort(-y[:, block].sum(axis=1))), "more even"),
        (lambda y, block: y[::-1], "outside the block"),
    ],
    "trap": [
        (lambda n: (STUCK, PERFECT), "wrong shape"),
        (padded(lambda k: [2, 2, 2]), "repeats a value"),
        (padded(lambda k: [3 + k] * 3), "must have equal sums"),
        (padded(far_row, stuck=[[1, 1, 1], [2, 2, 2], [3, 3, 3]]), "not stuck"),
        (padded(far_row, stuck=PERFECT), "no counterexample"),
        (padded(far_row, perfect=[[2, 2, 2]] * 3), "same values"),
    ],
}

OTHER = {
    "permutation_matrix": [first_unused, matrix_by_solver],
    "short_moves": [
        moves_by_sums,
        lambda P, reach: [*assignment(P), cp.abs(P @ np.arange(P.shape[0]) - np.arange(P.shape[0])) <= reach],
    ],
    "meters": [meters_by_least_squares, meters_by_solver],
    "assembly": [assembly_by_patterns, assembly(lambda r: cp.max(cp.square(r)))],
    "crews": [crews_by_conflicts],
    "within_limits": [within_by_solver, halving(1e6), within_by_halving(100)],
    "block": [block_by_enumeration, block_by_solver],
    "trap": [padded(far_row)],
}


def wide_meters(rng):
    m = whole(rng, 2, 15)
    return {"y": values(rng, m), "s": rng.choice([1, -1], m), "sigma": values(rng, m, signed=False, least=1)}


def wide_assembly(rng):
    target, *parts = values(rng, 13, signed=False, least=1).tolist()
    n, m = ((1, 3), (2, 2), (2, 5), (3, 2), (3, 3), (4, 2))[rng.integers(6)]
    return {"parts": np.reshape(parts[: n * m], (n, m)), "target": target * whole(rng, 1, m + 1)}


def wide_crews(rng):
    size = whole(rng, 1, 5)
    crews = [tuple(f"{role}{whole(rng, 1, size)}" for role in "PNE") for _ in range(whole(rng, 0, 9))]
    crews += [(f"P{k}", f"N{k}", f"E{k}") for k in range(1, size + 1)]
    return {"crews": crews, "prices": values(rng, len(crews), signed=False, least=1), "wanted": whole(rng, 0, size)}


def wide_limits(rng):
    m = whole(rng, 1, 10)
    low, y, high = np.sort(rng.integers(1, 30, (3, m)), axis=0) * 10.0 ** rng.integers(-3, 2, m)
    share = rng.choice([0, 1, *rng.random(6)])
    return {"y": y, "low": low, "high": high, "target": (1 - share) * low.sum() + share * high.sum()}


def wide_block(rng):
    m = whole(rng, 2, 7)
    return {"y": values(rng, (whole(rng, 1, 6), m)), "block": rng.permutation(m)[: whole(rng, 1, m - 1)].tolist()}


WIDE = {
    "permutation_matrix": lambda rng: {"a": (a := values(rng, whole(rng, 1, 40))), "y": rng.permutation(a)},
    "short_moves": lambda rng: {
        "P": cp.Variable((n := whole(rng, 1, 6), n), boolean=True),
        "reach": whole(rng, 0, 8 - n),
    },
    "meters": wide_meters,
    "assembly": wide_assembly,
    "crews": wide_crews,
    "within_limits": wide_limits,
    "block": wide_block,
    "trap": lambda rng: {"n": whole(rng, 3, 40) if rng.random() < 0.98 else whole(rng, 41, 200)},
}
