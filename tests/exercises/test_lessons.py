"""Every exercise of every lesson, against the notebook's own stub and worked solution, and the listed answers."""

import inspect
import itertools

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from course_lib.exercises.verdict import as_python
from optcourse import lessons
from tests.exercises import shortcuts
from tests.exercises.course import RELEASED, TASKS, listing, tasks_in

pytestmark = pytest.mark.usefixtures("shared_solves")
every_exercise = pytest.mark.parametrize("task", TASKS.values(), ids=str)


@pytest.mark.parametrize("path", list(filter(tasks_in, lessons.paths())), ids=lambda path: path.stem)
def test_the_notebook_and_the_checker_list_the_same_exercises(path):
    tasks = tasks_in(path)
    checker = tasks[0].checker
    assert sorted(task.key for task in tasks) == sorted(checker.current)
    assert {f"{tasks[0].topic}-{key}" for key in checker.exercises} <= TASKS.keys()
    for task in tasks:
        assert all(tag in lessons.tags(cell) for tag, cell in task.cells.items()), task.key
        assert task.cells["task"].source.startswith(f"### {checker.heading(task.key)}\n")
    if released := [task for task in tasks if str(task) in RELEASED]:
        assert [task.key for task in released] == sorted((task.key for task in released), key=checker.current.index)
        assert len(released) >= 8
        assert (released[0].exercise.level, released[-1].exercise.level) == ("warm-up", "challenge")


def test_a_draft_lesson_has_no_exercises(tmp_path):
    nbformat.write(new_notebook(cells=[new_markdown_cell("# A draft")]), tmp_path / "04_draft.ipynb")
    assert tasks_in(tmp_path / "04_draft.ipynb") == []


@every_exercise
def test_an_untouched_exercise_is_not_tried_yet(task):
    assert task.verdict(task.function(task.cells["exercise"].source)).state == "not tried yet"


@every_exercise
def test_the_worked_solution_passes(task):
    verdict = task.verdict(task.function(task.solution))
    assert verdict.passed and "big-M" not in verdict.message, verdict


@pytest.mark.parametrize("task", listing("WRONG"), ids=str)
def test_plausible_wrong_answers_are_told_why(task):
    listed = list(itertools.chain(*task.listed("WRONG")))
    assert len(listed) >= 2
    for k, (wrong, words) in enumerate(listed):
        if words in shortcuts.fault(task, k, wrong, draw=k == 0):
            continue
        verdict = task.verdict(wrong, draw=k == 0)
        assert verdict.state == "not right yet", (k, words)
        assert words in repr(verdict)


@pytest.mark.parametrize("task", listing("OTHER"), ids=str)
def test_a_different_right_answer_passes(task):
    listed = list(itertools.chain(*task.listed("OTHER")))
    assert listed
    for k, other in enumerate(listed):
        verdict = task.verdict(other)
        assert verdict.passed, (k, verdict)


@pytest.mark.parametrize("task", listing("WRONG"), ids=str)
def test_an_answer_memorised_from_other_cases_fails(task):
    """It knows the right answers to the first three cases that it meets, and repeats the last of them."""
    right, seen = task.function(task.solution), []

    def memorised(*arguments):
        if len(seen) < 3:
            seen.append(right(*arguments))
        return seen[-1]

    assert task.verdict(memorised).state == "not right yet"


@every_exercise
def test_every_case_can_be_pasted_and_given_to_the_answer(task):
    parameters = inspect.signature(task.function(task.solution)).parameters
    for case in task.exercise.cases(np.random.default_rng(0)):
        pasted = dict(task.names)
        exec(as_python(case), pasted)
        assert parameters.keys() <= case.keys()
        for name, value in case.items():
            if isinstance(value, np.ndarray):
                np.testing.assert_array_equal(pasted[name], value, strict=bool(value.size))
            elif isinstance(value, int | float | list | tuple):
                assert pasted[name] == value
