"""The exercise on several parts. Its referee is `partition.split`, which the tests hold to enumeration."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from course_lib import partition
from course_lib.exercises import answers
from course_lib.exercises.checker import SOLVERS, Answer, Case, Exercise, Wrong
from course_lib.exercises.partition.drawing import side_by_side
from course_lib.exercises.verdict import show
from course_lib.inputs import IntArray


def _cases(rng: np.random.Generator) -> Iterator[Case]:
    """Whole numbers of any sign up to a million, with zeros and repeats, in 1 to len(v) parts."""
    for v, m in (([3], 1), ([1, -2], 1), ([2, -2], 2), ([-1, -1, -2], 2), ([0, 0, 0], 3), ([2, 1, -1, 2], 2)):
        yield {"v": np.array(v), "m": m}
    for n in range(2, 10):
        for low, high in ((-9, 9), (-9, 9), (-3, 3), (-9, 0), (0, 9), (-99, 99)) * 2:
            yield {"v": rng.integers(low, high + 1, n), "m": int(rng.integers(2, n + 1))}
    for unit in (20_000, 999_990):  # past a low guess at infinity
        for signs in ([1, 1, 1, 1, 1], [-1, -1, -1, -1, -1], [1, 1, -1, 1, 1], [1, 0, 0, 0, 1]):
            for m in (2, 3):
                yield {"v": unit * np.array(signs) + rng.integers(-9, 10, 5), "m": m}
    for long in ([40] + [1] * 29, [1] * 29 + [40]):  # one part holds nearly everything
        yield {"v": np.array(long), "m": 2}
    for n, m in ((12, 2), (12, 4), (12, 7), (13, 11), (14, 3), (30, 10)):  # the last has ten million splits
        yield {"v": rng.integers(-20, 21, n), "m": m}


def _judge(answer: Answer, v: IntArray, m: int) -> None:
    n = len(v)
    bounds = answers.whole_numbers(answer(v, m), "Your list of slice positions", (m + 1,)).tolist()
    large = " These sums are large: for infinity, use np.inf." if np.abs(v).max() > 1000 else ""
    if (bounds[0], bounds[-1]) != (0, n):
        raise Wrong(f"The slice positions must start at 0 and end at len(v), which is {n}.", got=bounds)
    if (np.diff(bounds) <= 0).any():
        raise Wrong(f"The slice positions must rise at every step, so that no part is empty.{large}", got=bounds)

    sums = [0, *np.cumsum(v).tolist()]

    def largest(cuts: Sequence[int]) -> int:
        return max(sums[stop] - sums[start] for start, stop in pairwise(cuts))

    best = partition.split(v, m).bounds
    if largest(bounds) > largest(best):
        got, expected = (f"{show(cuts)}, with largest sum {largest(cuts)}" for cuts in (bounds, best))
        groups = (np.repeat(range(1, m + 1), np.diff(cuts)).tolist() for cuts in (bounds, best))
        raise Wrong(
            f"Your split is valid, but another has a smaller largest sum.{large}",
            got=got,
            expected=expected,
            picture=partial(side_by_side, v, "part", *groups, first=1),
        )


_FORBIDDEN = SOLVERS | {"course_lib.partition": "partition.split"}
ANY_SIGNS = Exercise("any_signs", "Many parts, any signs", "challenge", _cases, _judge, forbidden=_FORBIDDEN)
