"""Students keep their copies, so the notebooks of every release must run against today's library."""

import ast
import re
import warnings

import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from course_lib.exercises import allocation, balancing, partition
from optcourse import lessons
from tests.released import sharing
from tests.released.pinned import NOTEBOOKS


@pytest.fixture
def run(tmp_path, monkeypatch, shared_solves):
    """Runs a cell as a kernel would, and returns its value. It must not warn."""
    monkeypatch.chdir(tmp_path)
    for topic in (partition, balancing, allocation):
        monkeypatch.setattr(topic.check.__self__, "_states", {})
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}), ipython_dir=str(tmp_path))

    def run(source):
        with capture_output() as shown, warnings.catch_warnings(record=True, action="default") as warned:
            outcome = shell.run_cell(source)
        outcome.raise_error()
        assert "Traceback" not in shown.stdout, shown.stdout
        assert not warned, warned[0]
        return outcome.result

    yield run
    shell.cleanup()
    shell.restore_sys_module_state()
    InteractiveShell.clear_instance()


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_every_cell_runs_and_every_worked_solution_passes(path, run, monkeypatch):
    cells, later = sharing.cells_of(path), sharing.later_cells(path)
    later_sources = {cell.source for cell in later}
    later_solutions = {solution_in(cell) for cell in later if "solution" in lessons.tags(cell)}
    drawing, exercises = sharing.Drawing(monkeypatch), 0
    for k, cell in enumerate(cells):
        if cell.cell_type != "code":
            continue
        drawing.render = cell.source not in later_sources
        value = run(cell.source)
        if "check" in lessons.tags(cell):
            assert value.state == "not tried yet"
            solution = solution_in(cells[k + 2])
            if solution in later_solutions and cell.source in later_sources:
                sharing.check_one_case(monkeypatch, run("check.__self__"), key=cell.source.split('"')[1])
            run(solution)
            verdict = run(cell.source)
            assert verdict.passed, verdict
            assert_names_the_same_exercise(repr(verdict), heading=cells[k - 2].source.splitlines()[0])
            exercises += 1
        if "progress" in lessons.tags(cell):
            assert f"{exercises} of {exercises} exercises passed" in repr(value)
    assert exercises >= 8


def solution_in(cell):
    """The first Python block, without its comments and layout."""
    block = re.search(r"```python\n(.*?)```", cell.source, re.DOTALL)
    return block and ast.unparse(ast.parse(block[1]))


def assert_names_the_same_exercise(verdict, heading):
    number, title = re.fullmatch(r"### Exercise (\S+) \(.*?\): (.*)", heading).groups()
    numbers = re.findall(r"Exercise (\d+\.\d+)", verdict)
    assert numbers == [number] if numbers else title in verdict
