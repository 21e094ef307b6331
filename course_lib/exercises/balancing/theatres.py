"""The case of lesson 2. Only the plan is judged: by the story's rules, and against the cheapest of all plans."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.inputs import IntArray

Plan = list[list[int]]

_MOST_OPERATIONS = 4
_SET_UP, _NORMAL_DAY, _LONGEST_DAY = 30, 480, 600  # minutes
_OPENING, _OVERTIME = 900, 8  # for a theatre, and for a minute


def _cases(_: np.random.Generator) -> Iterator[Case]:
    """Up to 9 operations, which can always be fitted in. Each rule decides a case, from either side of its limit."""
    for minutes, kinds, theatres in (
        ([300, 262], "hip hip", 2),  # 112 minutes of overtime cost less than a theatre
        ([300, 233], "hip eye", 2),  # and 113 cost more
        ([330, 240], "hip hip", 1),  # the longest day, with no second theatre to be had
        ([200, 160, 143], "hip eye knee", 2),  # a third kind is set up too
        ([286, 285, 250, 250], "hip hip eye eye", 2),  # a day of 601 minutes would save two set-ups
        ([60, 60, 60, 60], "eye eye eye eye", 2),
        ([60, 60, 60, 60, 60], "eye eye eye eye eye", 3),
        ([320, 190, 120, 380], "hip eye hip eye", 2),  # all the overtime counts, and not only the longest
        ([280, 260, 150, 130], "hip hip eye eye", 2),  # a short day earns nothing, so kinds are better mixed
        ([270, 210, 190, 150, 110, 100], "knee hip hip knee eye knee", 3),
        ([260, 240, 210, 170, 150, 130, 70, 60, 50], "hip hip hip knee knee knee eye eye eye", 4),  # the story's
    ):
        yield {"minutes": np.array(minutes), "kinds": kinds.split(), "theatres": theatres}


def _judge(answer: Answer, minutes: IntArray, kinds: list[str], theatres: int) -> None:
    def day(operations: Sequence[int]) -> int:
        return int(sum(minutes[i] for i in operations)) + _SET_UP * len({kinds[i] for i in operations})

    def cost(plan: Plan) -> int:
        return sum(_OPENING + _OVERTIME * max(day(operations) - _NORMAL_DAY, 0) for operations in plan)

    @functools.cache
    def cheapest(waiting: tuple[int, ...], free: int) -> Plan | None:
        """Try every list for the theatre that takes the first of the waiting operations."""
        if not waiting or not free:
            return None if waiting else []
        plans = []
        for size in range(_MOST_OPERATIONS):
            for others in itertools.combinations(waiting[1:], size):
                rest = cheapest(tuple(i for i in waiting[1:] if i not in others), free - 1)
                if rest is not None and day([waiting[0], *others]) <= _LONGEST_DAY:
                    plans.append([[waiting[0], *others], *rest])
        return min(plans, key=cost, default=None)

    def told(plan: Plan) -> str:
        return f"{plan}, with days of {show([day(operations) for operations in plan])} minutes"

    with answers.excusing_extremes(len(minutes), large=6):
        plan = _plan(answer(minutes, kinds, theatres), len(minutes))
    for i in range(len(minutes)):
        if (times := sum(operations.count(i) for operations in plan)) != 1:
            raise Wrong(f"Every operation is done once, but operation {i} is done {times} times.", got=str(plan))
    if len(plan) > theatres:
        raise Wrong(f"Your plan opens {len(plan)} theatres, but the hospital has only {theatres}.", got=str(plan))
    for operations in plan:
        if len(operations) > _MOST_OPERATIONS:
            fault = f"A theatre takes at most {_MOST_OPERATIONS} operations, but one of yours has {operations}."
            raise Wrong(fault, got=str(plan))
        if day(operations) > _LONGEST_DAY:
            fault = f"No day may exceed {_LONGEST_DAY} minutes, but {operations} takes {day(operations)} with set-up."
            raise Wrong(fault, got=str(plan))
    if (best := cheapest(tuple(range(len(minutes))), theatres)) and cost(best) < cost(plan):
        fault = f"Your plan keeps every rule and costs {cost(plan):,}, but another costs only {cost(best):,}."
        raise Wrong(fault, got=told(plan), expected=told(best))


def _plan(result: Any, count: int) -> Plan:
    """The lists of the theatres that open. An empty list is a closed theatre."""
    try:
        lists = [list(operations) for operations in result]
    except TypeError:
        fault = "Return one list of operations for each theatre, such as [[0, 2], [1]], once you have solved the model."
        raise Wrong(fault, got=result) from None
    plan = [answers.whole_numbers(operations, "A theatre's list", (None,)).tolist() for operations in lists]
    if strays := [i for operations in plan for i in operations if not 0 <= i < count]:
        raise Wrong(f"The operations are numbered from 0 to {count - 1}, so there is no {strays[0]}.", got=str(plan))
    return [operations for operations in plan if operations]


THEATRES = Exercise("theatres", "Tomorrow's operations", "case", _cases, _judge)
