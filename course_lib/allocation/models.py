"""The unit-step model for SCIP, with one binary for each step of each item.

No constraint makes an item take its steps in order. By convexity an earlier step gains no less and costs no
more than a later one, so the first x_j steps are always as good as any other x_j.
"""

import cvxpy as cp
import numpy as np

from course_lib import inputs, solver
from course_lib.allocation.bound import Bound
from course_lib.allocation.functions import Function, change
from course_lib.allocation.question import Best, levels_around
from course_lib.deadline import OutOfTimeError

MAX_BINARIES = 100_000
_HOPELESS = 1e4  # an excess, in steps of the curve; the gap is less than one
_OBJECTIVE_SCALE = 1e3  # lifts small gains clear of SCIP's tolerance


def improve(best: Best, bound: Bound) -> None:
    """Make the best plan optimal with SCIP, or offer its plan and lower bound and raise `OutOfTimeError`."""
    question, greedy = bound.question, bound.greedy
    step = abs(change(question.objective, bound.step.before, bound.step.after))
    ranges = [_steps(bound, j, step) for j in range(len(greedy))]
    size = sum(map(len, ranges))
    subject = 'method="mip" needs {} binaries, one for each unit step'
    inputs.within_limit(size, MAX_BINARIES, subject, 'Use method="auto", or set upper.')
    steps = [(j, s) for j, levels in enumerate(ranges) for s in levels]
    # z is 1 where a step differs from the greedy answer. That keeps the totals, and so the errors, small.
    z = cp.Variable(size, boolean=True)
    sign = np.array([1 if s >= greedy[j] else -1 for j, s in steps])

    def differences(functions: list[Function]) -> inputs.FloatArray:
        return sign * [functions[j].change(s, s + 1) for j, s in steps]

    f_unit, g_unit = step / _OBJECTIVE_SCALE, step / bound.price
    objective = cp.Minimize(differences(question.objective) / f_unit @ z)
    constraints = [differences(question.limited) / g_unit @ z <= bound.room / g_unit]
    question.check_convex()
    while (seconds := question.deadline.seconds_left()) > 0:
        try:  # `best` tests the plan against the exact limit, so the solver need not
            problem = cp.Problem(objective, constraints)
            outcome = solver.solve(problem, time_limit=seconds, params={"numerics/feastol": 1e-9}, verify=False)
        except solver.NoSolutionError:
            break
        chosen = solver.rounded(z)
        moves = np.bincount([j for j, _ in steps], sign * chosen, len(greedy))
        best.lower_bound = max(best.lower_bound, bound.value(outcome.bound * f_unit + bound.price * bound.room))
        if best.offer([level + int(move) for level, move in zip(greedy, moves, strict=True)]):
            if outcome.scip_status == "optimal":
                return
            break
        # SCIP's tolerance let through a plan that is just past the limit: forbid it, and ask again.
        constraints.append((2 * chosen - 1) @ z <= chosen.sum() - 1)
    raise OutOfTimeError


def _steps(bound: Bound, j: int, step: float) -> range:
    """The levels from which item j has a step in the model.

    Steps that gain nothing are left out. So are those that their excess rules out, if their numbers would dwarf
    the rest or be too small for SCIP to see.
    """
    f, greedy = bound.question.f[j], bound.greedy[j]
    invisible = 1e-9 * (step if bound.question.has_budget else step / bound.price)

    def worth_having(level: int) -> bool:
        excess = bound.excess(j, level) / step
        if level < greedy:
            return excess < _HOPELESS
        return f.gains(level) and excess < (_HOPELESS if f.change(level, level - 1) > invisible else 2)

    return range(*levels_around(greedy, bound.lower[j], bound.upper[j], worth_having))
