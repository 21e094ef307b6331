"""What docs/authoring.md promises an instructor: an exercise of their own, as written there, and a draft lesson."""

import copy
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from course_lib.exercises.checker import verdict_on
from optcourse import lessons
from optcourse.cli import main
from optcourse.mark import course
from optcourse.publish import wheel
from tests import test_notebooks as rules
from tests.mark.made_up import COURSE, KEY, check_of, notebook, table, write

ROOT = Path(__file__).parents[2]
RECIPE = (ROOT / "docs" / "authoring.md").read_text("utf-8").split("## Add an exercise of your own")[1]
JUDGE, *CELLS, _, MARK = (text for _, text in re.findall(r"(?ms)^(```+)\w+\n(.*?)\n\1$", RECIPE))
SOLUTION = re.search(r"(?s)```python\n(.*?)```", CELLS[-1])[1]

as_handed_out = pytest.mark.skipif(len(COURSE[0].numbers) > 11, reason="the recipe's number has been taken")


@pytest.fixture
def clone(tmp_path, monkeypatch):
    for name in ("course_lib", "optcourse", "notebooks"):
        shutil.copytree(ROOT / name, tmp_path / name)
    monkeypatch.setattr(lessons, "folder", lambda: tmp_path / "notebooks")
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def follow_the_recipe(clone):
    module = clone / re.search(r"as `(course_lib/\S+\.py)`", RECIPE)[1]
    module.write_text(JUDGE + "\n", "utf-8")
    listing, entry = module.with_name("__init__.py"), re.search(r"`(\S+)` last in `_EXERCISES`", RECIPE)[1]
    text = f"from course_lib.exercises.partition import {module.stem}\n" + listing.read_text("utf-8")
    listing.write_text(text.replace("\n]\n", f"\n    {entry},\n]\n", 1), "utf-8")
    lesson = lessons.read(lessons.paths()[0])
    k = check_of(lesson.cells, KEY)
    pasted = copy.deepcopy(lesson.cells[k - 2 : k + 3])
    for cell, source in zip(pasted, CELLS, strict=True):
        cell.update(source=source, id=f"own-{cell.id}")
    lesson.cells[k + 3 : k + 3] = pasted
    nbformat.write(lesson, lessons.paths()[0])


@as_handed_out
def test_an_exercise_of_one_s_own_goes_from_its_judge_to_a_mark(clone):
    first = lessons.paths()[0]
    assert main(["lab", "handed_in/al", "--copy-only"]) == 0
    follow_the_recipe(clone)
    lessons.check_numbers(lessons.paths())
    rules.test_the_released_exercises_keep_their_numbers_titles_and_keys(first)
    rules.test_it_has_no_more_words_than_at_its_last_release_but_for_added_exercises(first)
    rules.test_hints_and_solutions_are_folded_and_tagged(first)
    rules.test_it_stands_out_from_running_text(first, "task")

    with zipfile.ZipFile(wheel.write(clone, solutions=False)) as archive:
        handed_out = archive.read(f"optcourse/notebooks/{first.name}").decode()
    assert "Sit apart" in handed_out and SOLUTION.splitlines()[-1].strip() not in handed_out

    assert main(["lab", "handed_in/al", "--copy-only", "--update"]) == 0
    work = lessons.read(clone / "handed_in" / "al" / first.name)
    work.cells[check_of(work.cells, "sit_apart") - 1].source = SOLUTION
    shutil.rmtree("handed_in")
    write(clone, {"handed_in/al.ipynb": nbformat.writes(work)})
    command = [sys.executable, "-m", "optcourse", *MARK.removeprefix("python start.py").split()]
    done = subprocess.run(command, env=os.environ | {"PYTHONPATH": str(clone)}, capture_output=True, text=True)
    assert "1.12 Sit apart" in done.stdout, done.stderr
    assert [(row["passed"], row["out_of"], row["note"]) for row in table(clone / "marks" / "grades.csv")] == [
        ("1", "1", "")
    ]


def test_the_recipe_s_judge_fails_a_wrong_model():
    exec(JUDGE, names := {})
    assert verdict_on(names["APART"], lambda x: [sum(x) <= 1], draw=False).state == "not right yet"


DRAFTS = {
    "empty": [],
    "new": [new_code_cell()],
    "with no exercises": [
        new_markdown_cell("# Lesson 4"),
        new_code_cell(COURSE[0].set_up, metadata={"tags": ["setup"]}),
    ],
    "with no checks yet": [new_code_cell("from course_lib.exercises.flows import check", metadata={"tags": ["setup"]})],
}


@pytest.mark.parametrize("kind", DRAFTS)
def test_a_draft_lesson_breaks_no_command_and_no_rule(tmp_path, monkeypatch, kind):
    draft = tmp_path / "04_draft.ipynb"
    nbformat.write(new_notebook(cells=DRAFTS[kind]), draft)
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    monkeypatch.setattr(lessons, "paths", lambda: [draft])
    for flags in ([], ["--update"]):
        assert main(["lab", str(tmp_path / "workbook"), "--copy-only", *flags]) == 0
    assert course.read() == []
    for name, rule in vars(rules).items():
        if name.startswith("test_") and rules.every_lesson.mark in rule.pytestmark:
            rule(draft, *["task"][: rule.__code__.co_argcount - 1])


def test_a_draft_that_began_as_a_copy_changes_no_mark(run, tmp_path, monkeypatch):
    draft = write(tmp_path, {".draft/04_draft.ipynb": lessons.paths()[0].read_bytes()}) / ".draft" / "04_draft.ipynb"
    monkeypatch.setattr(lessons, "paths", lambda paths=lessons.paths: [*paths(), draft])
    write(tmp_path, {"al.ipynb": notebook("def open_tills(x, most): return 1")})
    assert run("--only", "1.1") == 0
    assert [(row["lesson"], row["passed"]) for row in table(tmp_path / "marks" / "grades.csv")] == [
        (COURSE[0].name, "1")
    ]
