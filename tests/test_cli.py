"""`lab` and `refresh`. tests/browser starts JupyterLab for real, and tests/publish covers `build`."""

import io
import os
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from optcourse import lessons
from optcourse.cli import main
from tests.workbook.tiny import is_trusted


@pytest.fixture(autouse=True)
def private_jupyter(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    monkeypatch.chdir(tmp_path)


def test_lab_keeps_a_student_s_file_and_trusts_only_its_own_copies(tmp_path):
    first, *others = (tmp_path / "workbook" / path.name for path in lessons.paths())
    first.parent.mkdir()
    nbformat.write(new_notebook(cells=[new_code_cell("mine = 1")]), first)
    (first.parent / "START_HERE.md").write_text("my notes")
    before = first.read_bytes()
    assert main(["lab", "--copy-only"]) == 0
    assert first.read_bytes() == before
    assert not is_trusted(first)
    assert [is_trusted(path) for path in others] == [True] * len(others)
    cells = lessons.read(others[0]).cells
    assert [cell.source for cell in cells] == [cell.source for cell in lessons.read(lessons.paths()[1]).cells]
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)
    assert (first.parent / "START_HERE.md").read_text() == "my notes"
    assert len(list((tmp_path / "workbook" / "samples").iterdir())) >= 3


def test_lab_without_solutions(tmp_path):
    assert main(["lab", "class", "--copy-only", "--no-solutions"]) == 0
    for path in lessons.paths():
        copy = tmp_path / "class" / path.name
        assert "<summary>Solution" not in copy.read_text(encoding="utf-8")
        assert copy.read_text("utf-8").count("<summary>Hint") == path.read_text("utf-8").count("<summary>Hint")
        assert is_trusted(copy)


def test_lab_on_a_file(tmp_path, capsys):
    (tmp_path / "workbook").write_text("mine")
    assert main(["lab"]) == 1
    assert "is a file" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_lab_as_root_with_no_display_stays_on_loopback_with_a_token(monkeypatch):
    def execv(_, command):
        raise SystemExit(command)

    monkeypatch.setattr(os, "execv", execv)
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", "mine")
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    with pytest.raises(SystemExit) as stop:
        main(["lab"])
    assert {"--allow-root", "--no-browser", "--ip=127.0.0.1"} <= set(stop.value.code)
    assert not any("token" in word.split("=")[0] for word in stop.value.code)
    assert os.environ["JUPYTER_CONFIG_PATH"].startswith("mine" + os.pathsep)


def test_a_name_that_the_console_cannot_show_is_escaped(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True))
    (tmp_path / "Łukasz.ipynb").touch()
    assert main(["mark", "Łukasz.ipynb", "--out", "Łukasz"]) == 0
    assert rb"\u0141ukasz" in console.buffer.getvalue()


def notebook_with(tmp_path, source):
    path = tmp_path / "notebooks" / "01_tiny.ipynb"
    path.parent.mkdir()
    nbformat.write(new_notebook(cells=[new_code_cell(source)]), path)
    return path


def test_refresh_stores_outputs_and_replaces_the_figures(tmp_path):
    path = notebook_with(
        tmp_path,
        "from course_lib.plots import picture, style\n"
        "print(6 * 7)\npicture.picture(style.canvas()[0], 'empty', 'Axes')",
    )
    figures = tmp_path / "figures" / "01_tiny"
    figures.mkdir(parents=True)
    (figures / "old.png").touch()
    assert main(["refresh", str(path)]) == 0
    assert lessons.read(path).cells[0].outputs[0].text == "42\n"
    assert [file.name for file in figures.iterdir()] == ["empty.png"]
    assert (figures / "empty.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("source", ["1 / 0", "import warnings; warnings.warn('careful')"])
def test_refresh_leaves_a_notebook_that_fails_or_warns(tmp_path, capsys, source):
    path = notebook_with(tmp_path, source)
    before = path.read_bytes()
    assert main(["refresh", str(path)]) == 1
    assert "is unchanged" in capsys.readouterr().err
    assert path.read_bytes() == before


def test_refresh_refuses_two_exercises_with_one_number(tmp_path, capsys):
    headings = [
        "### Exercise 1.1 (case): A",
        "### Exercise 1.10 (case): B",
        "As in Exercise 1.1",
        "### Exercise 1.1: C",
    ]
    nbformat.write(new_notebook(cells=list(map(new_markdown_cell, headings))), tmp_path / "01_tiny.ipynb")
    assert main(["refresh", "01_tiny.ipynb"]) == 1
    assert "Exercise 1.1 is in cell 1 of 01_tiny.ipynb and in cell 4" in capsys.readouterr().err
