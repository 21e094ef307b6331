"""`optcourse mark` on a made-up class in which every answer is right, so that every check runs all its cases."""

import csv
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import nbformat

from benchmarks.measure import Growth, Race, require, timed
from optcourse import lessons

_CORE_SECONDS = 12  # for each notebook, which makes 10 minutes for 100 on 2 cores


def races(notebooks: int = 100) -> Iterator[Race]:
    with tempfile.TemporaryDirectory() as folder:
        paths, marks = lessons.paths()[:3], Path(folder, "marks")
        answers = [_hand_in(paths[k % len(paths)], Path(folder, f"{k:05}.ipynb")) for k in range(notebooks)]
        command = [sys.executable, "-m", "optcourse", "mark", folder, "--out", str(marks)]
        ours, _ = timed(lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL), repeats=1)
        with (marks / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
            require([int(row["passed"]) for row in csv.DictReader(file)] == answers, "every answer passes")
    allowed = _CORE_SECONDS * notebooks / min(notebooks, os.cpu_count() or 1)
    job, against = f"`mark`, {notebooks} full notebooks", f"an allowance of {_CORE_SECONDS} s a notebook on each core"
    yield Race(job, against, ours, allowed, 1, f"all {sum(answers):,} answers run, and pass")


def growths() -> Iterator[Growth]:
    return iter(())


def _hand_in(lesson: Path, path: Path) -> int:
    """Write the lesson, outputs and all, with its worked solutions as the answers. Return their number."""
    notebook = lessons.read(lesson)
    stubs = [k for k, cell in enumerate(notebook.cells) if "exercise" in lessons.tags(cell)]
    for k in stubs:
        solution = re.findall(r"```python\n(.*?)```", notebook.cells[k + 3].source, re.DOTALL)[0]
        notebook.cells[k].source = f"# Student {path.stem}\n{solution}"
    nbformat.write(notebook, path)
    return len(stubs)
