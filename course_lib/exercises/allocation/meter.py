"""Count how often a student's code calls the functions that it is given."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real


@dataclass
class Meter:
    """An allowance of calls, shared by the functions that it wraps. `advice` is shown when it runs out."""

    allowed: int
    advice: str
    used: int = 0

    def wrap(self, function: Callable[[int], float]) -> Callable[[int], float]:
        """`function`, counted, and defined only at 0, 1, 2, …"""

        def counted(x: int) -> float:
            if not isinstance(x, Real) or x < 0 or x != int(x):
                raise ValueError(f"the function is defined only at 0, 1, 2, …, but you called it at {x}.")
            self.used += 1
            if self.used > self.allowed:
                raise RuntimeError(f"you have used more than the {self.allowed} calls allowed. {self.advice}")
            return function(int(x))

        return counted
