"""How a solve can end: with an `Outcome`, or with an error that says why there is none."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from course_lib.solver.rows import number

Status = Literal["optimal", "feasible"]


@dataclass(frozen=True)
class Outcome:
    """What one solve found, and what it proved.

    Attributes:
        status: "optimal" when SCIP proved it, otherwise "feasible". With `verify=False` it is "unverified".
        scip_status: SCIP's own word for why it stopped, such as "optimal" or "timelimit".
        objective: The objective at the solution found.
        bound: No solution is better than this. It is infinite when SCIP has proved nothing yet.
        nodes: How many branch-and-bound nodes SCIP solved.
        seconds: Wall-clock time, with CVXPY's translation of the model.
    """

    status: Status | Literal["unverified"]
    scip_status: str
    objective: float
    bound: float
    nodes: int
    seconds: float

    def __repr__(self) -> str:
        stop = "not proved at this scale" if self.scip_status == "optimal" else f"stopped by {self.scip_status}"
        remarks = {"feasible": f", {stop}", "unverified": f", SCIP says {self.scip_status}"}
        values = f"objective {number(self.objective)}, bound {number(self.bound)}"
        return f"{self.status}{remarks.get(self.status, '')}: {values} ({self.nodes:,} nodes, {self.seconds:.2f} s)"


class ScaleWarning(UserWarning):
    """The model's numbers are at the edge of what SCIP can see. The text says whether the solution is in doubt."""


class SolveError(ValueError):
    """The model gave no solution."""


class InfeasibleError(SolveError):
    """No point satisfies all the constraints. The message names a few that clash.

    They are sought when the message is first read, so code that only catches the error does not wait for them.
    """

    def __init__(self, *args: object, explain: Callable[[], str] = str) -> None:
        super().__init__(*args)
        self._explain = functools.cache(explain)

    def __str__(self) -> str:
        return super().__str__() + self._explain()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.args  # another process gets the error without the search


class UnboundedError(SolveError):
    """The objective improves without limit. The message names the variables that run away."""


class NoSolutionError(SolveError):
    """SCIP stopped before it found any solution."""


class InaccurateError(SolveError):
    """SCIP's solution breaks a constraint, and a tighter tolerance did not mend it."""


class ScipMissingError(ImportError):
    """PySCIPOpt is not installed, or does not load."""
