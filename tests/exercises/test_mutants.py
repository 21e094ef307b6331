"""The quick form of `mutants.py`: a seeded sample of each worked solution's mutants, and a shorter search."""

import dataclasses

import numpy as np
import pytest

from tests.exercises import mutants, shortcuts
from tests.exercises.course import TASKS, listing

pytestmark = pytest.mark.usefixtures("shared_solves")


@pytest.mark.parametrize("task", listing("WIDE"), ids=str)
def test_a_mutant_is_caught_or_equivalent(task):
    """A mutant that is right on the few wide cases need not sit the whole check."""
    codes, cases = mutants.sample(task)
    caught = 0
    for code in codes:
        answer = task.function(code, bend=mutants.bend)
        if shortcuts.fault(task, shortcuts.name_of(code), answer):
            caught += 1
        elif not (wide := mutants.on_wide_cases(task, answer, cases)).passed:
            assert not task.verdict(answer).passed, f"{code}\n{wide}"
            caught += 1
    assert caught or any(not task.verdict(task.function(code, bend=mutants.bend)).passed for code in codes)


def test_the_search_finds_what_a_weak_check_misses():
    task = TASKS["balancing-meters"]
    case = {"y": np.array([9.0, 4.0]), "s": np.array([1.0, -1.0]), "sigma": np.array([2.0, 1.0])}
    weak = dataclasses.replace(task.exercise, cases=lambda _: [case])
    task = dataclasses.replace(task, checker=type(task.checker)(2, [weak]))
    cases = mutants.wide_cases(task, 20)
    code = next(code for code in mutants.mutants(task, cases) if "y = bend('cast to integers', y)" in code)
    assert "does not balance" in mutants.fate(task, code, cases)
