"""The time limit of a direct algorithm, shared by all the parts of one search."""

import math
import time


class OutOfTimeError(Exception):
    """The deadline has passed. The search catches this and reports what it has, so users never see it."""


class Deadline:
    """The moment at which a call must stop: `end`, on the clock of `time.perf_counter`. By default, never."""

    def __init__(self, seconds: float = math.inf) -> None:
        self.end = time.perf_counter() + seconds

    def seconds_left(self) -> float:
        return self.end - time.perf_counter()

    def check(self) -> None:
        if self.seconds_left() <= 0:
            raise OutOfTimeError
