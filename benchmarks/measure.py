"""How a job is timed, and the two kinds of row that a benchmark reports."""

import math
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Race:
    """Our time against a baseline's, from one run. `target` is the least speed-up: 0.1 is "within 10×"."""

    job: str
    against: str
    ours: float
    theirs: float
    target: float
    answers: str  # how the two answers were found to compare

    @property
    def met(self) -> bool:
        return self.theirs / self.ours >= self.target


@dataclass(frozen=True)
class Growth:
    """Time and peak memory of one job at its size, and at ten times that size."""

    job: str
    seconds: tuple[float, float]
    peak_bytes: tuple[int, int]


def timed(job: Callable[[], T], repeats: int = 5) -> tuple[float, T]:
    """The least wall-clock time of `repeats` runs, and the last run's answer."""
    best = math.inf
    for _ in range(repeats):
        start = time.perf_counter()
        answer = job()
        best = min(best, time.perf_counter() - start)
    return best, answer


def peak_bytes(job: Callable[[], object]) -> int:
    """The most memory that Python and NumPy hold for one run, beyond its input."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def growth(job: str, small: Callable[[], object], large: Callable[[], object]) -> Growth:
    """Measure a job at two sizes. Memory is traced in runs of its own, because tracing is slow."""
    return Growth(job, (timed(small, 3)[0], timed(large, 3)[0]), (peak_bytes(small), peak_bytes(large)))


def require(condition: object, claim: str) -> None:
    """A fast wrong answer is no result: stop the benchmark."""
    if not condition:
        raise AssertionError(f"Wrong answer: expected that {claim}.")
