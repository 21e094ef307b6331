"""Workbooks of formats 1 and 2, as each release handed them out, are brought up to today's real lessons."""

import ast
import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest

from optcourse import lessons, origin
from tests.released.pinned import NOTEBOOKS
from tests.workbook.tiny import editing, lab, sources, strip


@pytest.fixture(params=NOTEBOOKS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def released(request, monkeypatch):
    monkeypatch.setattr(lessons, "paths", lambda: [lessons.folder() / request.param.name])
    Path("workbook").mkdir()
    return request.param


def test_the_package_knows_the_released_text(released):
    assert origin.describe(lessons.read(released).cells) in origin.released(released.name)


@pytest.mark.parametrize(("solutions", "stripped"), [(True, False), (False, True)])
def test_every_answer_and_all_of_today_s_text_are_there(released, solutions, stripped):
    copy = Path("workbook", released.name)
    nbformat.write(lessons.read(released, solutions=solutions), copy)
    with editing(copy) as cells:
        answers = [cell for cell in cells if "exercise" in lessons.tags(cell)]
        for answer in answers:
            answer.source = answer.source.replace("return ...", "return 42")
        pairs = [(cell.source, cells[cells.index(cell) + 1].source) for cell in answers]
    if stripped:
        strip(copy)
    assert lab("--update", *([] if solutions else ["--no-solutions"])) == 0

    after = sources(copy)
    assert [(answer, after[after.index(answer) + 1]) for answer, _ in pairs] == pairs  # each above its own check
    today = lessons.read(lessons.paths()[0], solutions=solutions).cells
    for cell, source in zip(today, after[: len(today)], strict=True):
        assert source == cell.source or ("exercise" in lessons.tags(cell) and "return 42" in source)
    assert solutions or not any("<summary>Solution" in source for source in after)


@pytest.mark.parametrize("stripped", [False, True])
def test_the_student_s_own_file_and_labels_are_the_ones_that_are_read(released, stripped):
    copy = Path(shutil.copy(released, "workbook"))
    with editing(copy) as cells:
        for cell in (cell for cell in cells if cell.cell_type == "code"):
            cell.source = re.sub(r"data\.sample\(.*?\)", '"mine.csv"', cell.source)
            cell.source = re.sub(r"(read_table\(\w+, labels=)[^,]+", r'\1"Year"', cell.source)
    if stripped:
        strip(copy)
    assert lab("--update") == 0
    code = [cell for cell in lessons.read(copy).cells if cell.cell_type == "code"]
    k = next(k for k, cell in enumerate(code) if "settings" in lessons.tags(cell))
    call = next(node for node in ast.walk(ast.parse(code[k + 1].source)) if reads_a_table(node))
    names = {"data": SimpleNamespace(read_table=lambda path, labels, **_: (path, labels))}
    exec(code[k].source, names)
    assert eval(ast.unparse(call), names) == ("mine.csv", "Year")


def reads_a_table(node):
    return isinstance(node, ast.Call) and ast.unparse(node.func) == "data.read_table"


def test_a_plain_copy_of_today_s_notebook_is_up_to_date(capsys):
    Path("workbook").mkdir()
    with editing(Path(shutil.copy(lessons.paths()[0], "workbook"))) as cells:
        cells[0].source += " Mine."
    lab("--update")
    assert "is up to date" in capsys.readouterr().out
