"""The quick form of `mutants.py`: a seeded sample of each worked solution's mutants, and a shorter search."""

import dataclasses
import itertools

import numpy as np
import pytest

from tests.exercises import mutants
from tests.exercises.course import TASKS, listing


@pytest.mark.parametrize("task", listing("WIDE"), ids=str)
def test_a_mutant_that_is_wrong_on_wider_cases_is_caught(task):
    """The few wide cases come first, since a mutant that is right on them need not sit the whole check."""
    sample, count = (6, 8) if mutants.uses_solver(task) else (16, 60)
    cases = mutants.wide_cases(task, count)
    caught = 0
    for code in itertools.islice(mutants.mutants(task, cases[:5]), sample):
        answer = task.function(code, bend=mutants.bend)
        if not (wide := mutants.on_wide_cases(task, answer, cases)).passed:
            assert not task.verdict(answer).passed, f"{code}\n{wide}"
            caught += 1
    assert caught or not cases


def test_the_search_finds_what_a_weak_check_misses():
    task = TASKS["balancing-meters"]
    case = {"y": np.array([9.0, 4.0]), "s": np.array([1.0, -1.0]), "sigma": np.array([2.0, 1.0])}
    weak = dataclasses.replace(task.exercise, cases=lambda _: [case])
    task = dataclasses.replace(task, checker=type(task.checker)(2, [weak]))
    cases = mutants.wide_cases(task, 20)
    code = next(code for code in mutants.mutants(task, cases) if "y = bend('cast to integers', y)" in code)
    assert "does not balance" in mutants.fate(task, code, cases)
