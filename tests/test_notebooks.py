"""What a stored notebook must be like. nbval checks that the outputs are current.

The rules of form hold for every lesson. The quotas hold only for the released ones, and so bind no draft.
"""

import ast
import functools
import re

import nbformat
import pytest

from optcourse import lessons, origin
from optcourse.publish import live
from tests.released.pinned import RELEASES

FOLD = re.compile(r"<details>\s*<summary>(.*?)</summary>\n\n.*?\n\n</details>", re.DOTALL)
RELEASED = [path for path in lessons.paths() if (RELEASES[-1] / path.name).exists()]

every_lesson = pytest.mark.parametrize("path", lessons.paths(), ids=lambda path: path.stem)
released_lessons = pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
read = functools.cache(lessons.read)


def outputs(path):
    return [output for cell in read(path).cells for output in cell.get("outputs", [])]


def figures(path):
    return [output for output in outputs(path) if "image/png" in output.get("data", {})]


@every_lesson
def test_it_is_valid_small_and_run_from_the_top(path):
    notebook = read(path)
    nbformat.validate(notebook)
    assert path.stat().st_size < 2_000_000
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1)) or (path not in RELEASED and not any(counts))


@every_lesson
def test_no_output_is_a_warning_or_names_a_local_path(path):
    assert not [out for out in outputs(path) if out.output_type == "error" or out.get("name") == "stderr"]
    text = re.sub(r"[A-Za-z0-9+/=]{200,}", "", path.read_text(encoding="utf-8"))
    assert not re.search(r"site-packages|/(tmp|home|Users|root|work)/", text)


@every_lesson
def test_figures_have_alt_text_and_files(path):
    for figure in figures(path):
        assert len(figure.metadata["image/png"]["alt"]) >= 60
    assert len(list((path.parents[1] / "figures" / path.stem).glob("*.png"))) == len(figures(path))


@every_lesson
def test_no_cell_opts_out_of_the_comparison_or_goes_round_the_solver(path):
    for cell in read(path).cells:
        assert "nbval" not in (cell.source + str(cell.metadata)).lower()
        if cell.cell_type == "code":
            assert not re.search(r"(?<!solver)\.solve\(", cell.source), cell.source


@every_lesson
def test_hints_and_solutions_are_folded_and_tagged(path):
    for cell in read(path).cells:
        summaries = FOLD.findall(cell.source)
        if lessons.tags(cell) & {"hint", "solution"}:
            assert summaries and not FOLD.sub("", cell.source).strip(), cell.source
        assert ("Solution" in summaries) == ("solution" in lessons.tags(cell)), cell.source


@every_lesson
def test_the_hints_of_a_case_come_in_steps(path):
    cells = read(path).cells
    cases = [k for k, cell in enumerate(cells) if re.match(r"### Exercise \S+ \(case\)", cell.source)]
    for k in cases:
        assert FOLD.findall(cells[k + 3].source) == ["Hint 1: the decisions", "Hint 2: the rules", "Hint 3: the code"]


def tagged(path, tag):
    return [cell for cell in read(path).cells if tag in lessons.tags(cell)]


def on_slide(cell):
    return cell.metadata.get("slideshow", {}).get("slide_type") in ("slide", "-", "fragment")


@every_lesson
def test_each_choice_of_a_prediction_has_feedback_and_one_is_right(path):
    for cell in tagged(path, "prediction"):
        verdicts = re.findall(r"<details>\s*<summary>[^$]*?</summary>\n\n(✓ \*\*Yes|✗ \*\*No)\b", cell.source)
        assert 2 <= len(verdicts) == cell.source.count("<details>") <= 4, cell.source
        assert verdicts.count("✓ **Yes") == 1, cell.source


@every_lesson
def test_what_answers_a_prediction_is_folded(path):
    for cell in tagged(path, "reveal"):
        if cell.cell_type == "code":
            assert cell.metadata["jupyter"]["outputs_hidden"]
        else:
            assert cell.source.startswith("<details>")


@pytest.mark.parametrize("tag", ["task", "proposition", "prediction"])
@every_lesson
def test_it_stands_out_from_running_text(path, tag):
    for cell in tagged(path, tag):
        assert f'<div class="oc-{tag}" style=' in cell.source


@every_lesson
def test_an_explorer_is_stored_as_its_still_picture(path):
    for explorer in tagged(path, "explorer"):
        assert "image/png" in explorer.outputs[-1].data
    assert "jupyter.widget" not in path.read_text(encoding="utf-8")


@every_lesson
def test_a_student_s_settings_are_plain_assignments(path):
    for cell in tagged(path, "settings"):
        assert all(isinstance(statement, ast.Assign) for statement in ast.parse(cell.source).body), cell.source


@every_lesson
def test_no_slide_shows_a_check_or_gives_an_answer_away(path):
    for cell in filter(on_slide, read(path).cells):
        assert not re.search(r"(?m)^\s*assert ", cell.source), cell.source
        assert not lessons.tags(cell) & {"hint", "solution", "check", "progress"}, cell.source


@released_lessons
def test_it_has_its_share_of_everything(path):
    cells = read(path).cells
    assert len(figures(path)) >= 6 and len(tagged(path, "prediction")) >= 5
    assert sum('class="oc-stepper"' in out.get("data", {}).get("text/html", "") for out in outputs(path)) >= 2
    assert len(tagged(path, "cover")) == len(tagged(path, "explorer")) == 1
    assert all(tagged(path, tag) for tag in ("question", "reveal", "proposition", "settings"))
    assert any(re.match(r"### Exercise \S+ \(case\)", cell.source) for cell in cells)
    assert "progress" in lessons.tags([cell for cell in cells if cell.cell_type == "code"][-1])
    assert read(path).metadata["optcourse"]["summary"]


@released_lessons
def test_every_cell_has_its_place_in_the_deck(path):
    cells = read(path).cells
    kinds = [cell.metadata["slideshow"]["slide_type"] for cell in cells]
    assert {"slide", "fragment", "notes", "skip"} <= set(kinds) <= {"slide", "fragment", "notes", "skip", "-"}
    for cell, kind in zip(cells, kinds, strict=True):
        if lessons.tags(cell) & {"hint", "solution", "check", "progress"}:
            assert kind == "skip"
    assert any(map(on_slide, tagged(path, "task")))
    assert read(path).metadata["rise"] == live.metadata()


@released_lessons
def test_the_core_is_two_classes_each_with_its_recap(path):
    expected = ["## Class 1:", "## Recap of class 1", "## Class 2:", "## Recap of class 2", "## Going further"]
    found = [start for cell in read(path).cells for start in expected if cell.source.startswith(start)]
    assert found[: len(expected)] == expected and set(found[len(expected) :]) <= {"## Going further"}


def with_keys(path):
    """Each cell, with the key of the exercise that it belongs to, if any."""
    cells = read(path).cells
    return [(cell, original.key) for cell, original in zip(cells, origin.describe(cells), strict=True)]


def exercises(path):
    """Each exercise's number and title, by key."""
    tasks = [(cell, key) for cell, key in with_keys(path) if key and "task" in lessons.tags(cell)]
    return {key: re.match(r"### Exercise (\S+) \S+: (.*)", cell.source).groups() for cell, key in tasks}


@released_lessons
def test_the_released_exercises_keep_their_numbers_titles_and_keys(path):
    assert exercises(path).items() >= exercises(RELEASES[-1] / path.name).items()


@released_lessons
def test_it_has_no_more_words_than_at_its_last_release_but_for_added_exercises(path):
    then = RELEASES[-1] / path.name
    keys = {"", *exercises(then)}

    def words(notebook):
        cells = [cell for cell, key in with_keys(notebook) if key in keys]
        return sum(len(cell.source.split()) for cell in cells if cell.cell_type == "markdown")

    assert words(path) <= words(then)
