"""The time limit of a call, shared by all the steps that it takes."""

import math
import time


class OutOfTimeError(Exception):
    """The deadline has passed. The search catches this and reports what it has, so users never see it."""


class Deadline:
    """A call must stop so many `seconds` after it started. By default, never."""

    def __init__(self, seconds: float = math.inf) -> None:
        self.start, self.seconds = time.perf_counter(), seconds

    def seconds_left(self) -> float:
        return self.start + self.seconds - time.perf_counter()

    def time_limit(self) -> float:
        """The seconds left, as a `time_limit` for `solver.solve`, which must be above 0."""
        return max(self.seconds_left(), 1e-9)

    def has_passed(self) -> bool:
        return self.seconds_left() <= 0

    def check(self) -> None:
        if self.has_passed():
            raise OutOfTimeError
