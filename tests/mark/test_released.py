"""`marks.csv` keeps its layout. Each `marks_COMMIT.csv` is what that release wrote for the class that is made here."""

import re
from pathlib import Path

import nbformat

from optcourse import lessons
from optcourse.cli import main
from tests.mark.made_up import table
from tests.released.pinned import NOTEBOOKS

PINNED = [Path(__file__).with_name(f"marks_{commit}.csv") for commit in ("e9b67e4", "dc53b1c")]
HANDED_IN = [NOTEBOOKS[0], *NOTEBOOKS[3:6]]
ANSWERED = {"pattern", "open_tills", "permutation_matrix", "convex", "tail"}


def hand_in(folder):
    """Lesson 1 of the first release, the lessons of the second, and a damaged file. A few answers are the solutions."""
    for path in HANDED_IN:
        notebook = lessons.read(path)
        for k, cell in enumerate(notebook.cells):
            if "check" in lessons.tags(cell) and cell.source.split('"')[1] in ANSWERED:
                notebook.cells[k - 1].source = re.findall(r"```python\n(.*?)```", notebook.cells[k + 2].source, re.S)[0]
        (folder / path.parent.name).mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, folder / path.parent.name / path.name)
    (folder / "damaged.ipynb").write_text("{")


def test_the_released_columns_hold_the_same_marks_in_the_same_order(tmp_path):
    hand_in(tmp_path / "in")
    assert main(["mark", str(tmp_path / "in"), "--out", str(tmp_path)]) == 0
    for pinned in PINNED:
        for then, now in zip(table(pinned), table(tmp_path / "marks.csv"), strict=True):
            assert list(now.items())[: len(then)] == list(then.items())
            assert all(re.fullmatch(r"[a-z]+\.\w+", added) and now[added] == "0" for added in now.keys() - then.keys())

    today = {path.stem: re.findall(r'check\(\\"(\w+)', path.read_text(encoding="utf-8")) for path in lessons.paths()}
    grades = [(row["student"], row["lesson"], row["passed"], row["out_of"]) for row in table(tmp_path / "grades.csv")]
    expected = [
        (path.parent.name, path.stem, str(len(ANSWERED & set(today[path.stem]))), str(len(today[path.stem])))
        for path in HANDED_IN
    ]
    assert grades == [expected[0], ("damaged", "", "", ""), *expected[1:]]
