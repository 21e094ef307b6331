"""Solve a CVXPY model with SCIP, and see it row by row.

CVXPY's own `Problem.solve` has no time limit, calls a stopped search "optimal_inaccurate" however poor its
solution is, and believes whatever SCIP says. `solve` always sets a limit, tests the solution, and reports what
was really proved.
"""

# Start reading at `api.py`. `model.py` holds the matrices, `units.py` and `cones.py` rescale them, and `scip.py` runs
# SCIP. `accuracy.py` tests what comes back, and `attempts.py` tries again if need be.
# `clash.py` and `runaway.py` explain an infeasible and an unbounded model. `listing.py` and `rows.py` are `show`.

from course_lib.solver.api import rounded, solve
from course_lib.solver.listing import show
from course_lib.solver.results import (
    InaccurateError,
    InfeasibleError,
    NoSolutionError,
    Outcome,
    ScaleWarning,
    ScipMissingError,
    SolveError,
    Status,
    UnboundedError,
)
from course_lib.solver.scip import MAX_VARIABLES, scip_version

__all__ = [
    "MAX_VARIABLES",
    "InaccurateError",
    "InfeasibleError",
    "NoSolutionError",
    "Outcome",
    "ScaleWarning",
    "ScipMissingError",
    "SolveError",
    "Status",
    "UnboundedError",
    "rounded",
    "scip_version",
    "show",
    "solve",
]
