"""The lesson's two integer models, solved by SCIP.

SCIP only picks the arrangement. Its cost is then worked out exactly, so `solver.solve` need not verify it.
"""

import math

import cvxpy as cp
import numpy as np
from scipy import sparse

from course_lib import inputs, solver
from course_lib.balancing.prices import Prices, meets, ratio
from course_lib.deadline import Deadline
from course_lib.inputs import FloatArray, IntArray

MAX_BINARIES = 20_000  # in the permutation model, n^2 m: 70 rows of 4 columns. It stalls long before
MAX_DEVIATIONS = 2_000  # in the same model, n m

TOLERANCE = 1e-6  # SCIP's. It is absolute, so SCIP is always shown residuals and prices of these sizes:
TYPICAL_RESIDUAL, DEAREST_PRICE = 100, 1e4

# The pattern model is tight already and has no symmetry, so SCIP does best to get on with branching.
_PATTERN_SETTINGS = {
    "presolving/maxrounds": 0,
    "separating/maxroundsroot": 0,
    "separating/maxrounds": 0,
    "misc/usesymmetry": 0,
    "conflict/enable": False,
    "branching/relpscost/maxreliable": 1,
    "branching/relpscost/initcand": 10,
    "branching/relpscost/inititer": 20,
    "branching/relpscost/sbiterofs": 2_000,
}


def permutation(a: FloatArray, prices: Prices, unit: float, deadline: Deadline) -> tuple[FloatArray, float, bool]:
    """Kalvelagen's model: a permutation matrix for every column, and a variable for every deviation.

    It is left as weak as it comes, with all its n! equal solutions, because the lesson measures against it.
    SCIP sees the values in this `unit`. Gives an arrangement, a lower bound, and whether SCIP finished.
    """
    (n, m), mu = a.shape, np.abs(prices.mu)
    # Rounding far below SCIP's tolerance gives it the same model, and so the same search, in any units.
    heights = np.round((a - prices.low) / unit, 9)
    target = round((prices.target - prices.low.sum()) / unit, 9)

    P = [cp.Variable((n, n), boolean=True) for _ in range(m)]
    e = cp.Variable((n, m))  # d / mu, as a product, so that a column with mu = 0 takes no deviation
    y = cp.vstack([P[j] @ heights[:, j] for j in range(m)]).T
    x = y + cp.multiply(e, np.tile(ratio(mu, mu.max()).round(12), (n, 1)))
    constraints = [cp.sum(P_j, axis=axis) == 1 for P_j in P for axis in (0, 1)]
    constraints.append(cp.sum(x, axis=1) == target)
    if prices.keep_bounds:
        constraints += [x >= 0, x <= np.tile(heights[-1], (n, 1))]
    size, power = (cp.sum(cp.abs(e)), 1) if prices.objective == "absolute" else (cp.sum_squares(e), 2)

    outcome = solver.solve(cp.Problem(cp.Minimize(size), constraints), time_limit=deadline.time_limit(), verify=False)
    found = np.column_stack([solver.rounded(P[j]) @ a[:, j] for j in range(m)])
    cost, cost_unit = prices.total(found), float(ratio(unit, mu.max())) ** power
    proved = max(outcome.bound - TOLERANCE / 10, 0) * cost_unit
    finished = outcome.scip_status == "optimal"
    if finished and cost <= proved * (1 + TOLERANCE):
        proved = cost
    return found, min(proved, cost), finished


def patterns(
    costs: FloatArray, uses: sparse.csc_array, supply: IntArray, nodes: int | None, deadline: Deadline
) -> tuple[IntArray | None, float]:
    """Choose patterns that use each value as often as it occurs. The model is linear whatever the objective.

    Gives how often each pattern is chosen (None if SCIP finds no way), and a lower bound on their cost.
    """
    if not uses.sum(axis=1).all():  # some value is in no pattern
        return None, math.inf
    if deadline.has_passed():
        return None, 0.0
    unit = (costs.max() or 1) / DEAREST_PRICE
    z = cp.Variable(len(costs), integer=True, bounds=[0, supply.max()])
    model = cp.Problem(cp.Minimize(costs / unit @ z), [uses @ z == supply])
    try:
        outcome = solver.solve(
            model, time_limit=deadline.time_limit(), node_limit=nodes, params=_PATTERN_SETTINGS, verify=False
        )
    except solver.InfeasibleError:
        return None, math.inf
    except solver.NoSolutionError:
        return None, 0.0
    times = solver.rounded(z)
    least = float(costs @ times) if outcome.scip_status == "optimal" else outcome.bound * unit
    return times, max(least - TOLERANCE * unit, 0.0)


def solve_permutation(a: FloatArray, prices: Prices, bound: float, deadline: Deadline) -> tuple[FloatArray, float]:
    """Run the permutation model in units that suit SCIP. The bound is infinite if nothing can be repaired."""
    if prices.objective == "relative":
        raise ValueError(
            'method="permutation" cannot serve objective="relative": dividing by the variable y makes the '
            'model non-convex. Use method="patterns" or method="auto".'
        )
    needs, cure = 'matrix is too large for method="permutation": it needs', 'Use method="auto" or method="rearrange".'
    inputs.within_limit(len(a) * a.size, MAX_BINARIES, needs + " {} binary variables", cure)
    inputs.within_limit(a.size, MAX_DEVIATIONS, needs + " {} deviations", cure)
    best = a
    lowest, highest = prices.target - a[[0, -1]].sum(axis=1)
    typical = max(abs(lowest), abs(highest), lowest - highest) or 1.0
    for _ in range(3):
        try:
            found, proved, finished = permutation(a, prices, typical / TYPICAL_RESIDUAL, deadline)
        except solver.NoSolutionError:
            break
        except solver.InfeasibleError:
            return best, (bound if math.isfinite(prices.total(best)) else math.inf)
        best, bound = prices.better(found, best), max(bound, proved)
        if meets(prices.total(best), bound) or not finished:
            break
        # SCIP thinks it is done, but the residuals were too small for it to tell apart. Magnify them.
        typical = float(np.abs(prices.residuals(best)).max()) or typical
    return best, bound
