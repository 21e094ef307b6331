"""The exercise that asks for values on which a plausible claim fails."""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show


def values_and_gaps(answer: Answer, n: int) -> tuple[list[int], list[int]]:
    """The student's n whole numbers, and the gap of each break k = 1, …, n + 1."""
    with answers.excusing_extremes(n):
        v = answers.whole_numbers(answer(n), "Your answer", (n,)).tolist()
    total = sum(v)
    return v, [abs(2 * left - total) for left in accumulate(v, initial=0)]


def _walk_cases(_: np.random.Generator) -> Iterator[Case]:
    """Any n from 3. The values may have any sign and size."""
    return ({"n": n} for n in (*range(3, 22), 50, 101, 250))


def _judge_walk(answer: Answer, n: int) -> None:
    v, gaps = values_and_gaps(answer, n)
    stop = next((left for left in range(n) if gaps[left + 1] > gaps[left]), n)
    if gaps[stop] == min(gaps):
        advice = " With no negative value, it always does." if min(v) >= 0 else ""
        raise Wrong(
            f"The walk is not fooled: the gaps are {show(gaps)}, and it stops at k = {stop + 1}, "
            f"where it finds the least.{advice}",
            got=v,
        )


FOOL_THE_WALK = Exercise("fool_the_walk", "Fool the downhill walk", "standard", _walk_cases, _judge_walk)
