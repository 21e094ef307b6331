"""Every exercise that can be checked, with its cells and its tested answers.

An exercise's cells come from today's lesson, or from the released one if the lesson has dropped it. Each
`answers_<topic>*.py` beside this file may hold, by key:

- `WRONG`: wrong answers, each with words that its verdict must contain;
- `OTHER`: right answers that differ from the worked solution;
- `WIDE`: a function that makes one random case, from a wider range than the check's own.

A released exercise must have such answers. One that an instructor adds need not.
"""

import functools
import importlib
import linecache
import re
from dataclasses import dataclass
from pathlib import Path

from course_lib.exercises.checker import Checker, verdict_on
from optcourse import lessons
from tests.released.pinned import NOTEBOOKS

HERE = Path(__file__).parent
TAGS = ["task", "exercise", "check", "hint", "solution"]


@dataclass(frozen=True)
class Task:
    topic: str
    key: str
    checker: Checker
    names: dict  # what the set-up cell defines
    cells: dict  # by tag

    def __str__(self):
        return f"{self.topic}-{self.key}"

    @property
    def exercise(self):
        return self.checker.exercises[self.key]

    @property
    def solution(self):
        return re.search(r"```python\n(.*?)```", self.cells["solution"].source, re.DOTALL)[1]

    def function(self, code, **more):
        """The function that the check cell passes, defined by `code` after the set-up cell alone."""
        names, filename = self.names | more, f"<cell {hash(code)}>"
        linecache.cache[filename] = len(code), None, code.splitlines(keepends=True), filename
        exec(compile(code, filename, "exec"), names)
        return names[re.fullmatch(r'check\("\w+", (\w+)\)', self.cells["check"].source)[1]]

    def verdict(self, answer, *, draw=False):
        return verdict_on(self.exercise, answer, draw=draw)

    def listed(self, table):
        """This exercise's entries in the tables of that name."""
        files = sorted(HERE.glob(f"answers_{self.topic}*.py"))
        tables = (getattr(importlib.import_module(f"tests.exercises.{file.stem}"), table, {}) for file in files)
        return [entries[self.key] for entries in tables if self.key in entries]


@functools.cache
def tasks_in(path):
    """The exercises of one notebook, in order. A draft may have none."""
    cells = lessons.read(path).cells
    if not any("check" in lessons.tags(cell) for cell in cells):
        return []
    setup = "\n".join(cell.source for cell in cells if "setup" in lessons.tags(cell))
    topic = re.search(r"from course_lib\.exercises\.(\w+) import", setup)[1]
    names = {}
    exec(setup, names)
    return [
        Task(topic, key[1], names["check"].__self__, names, dict(zip(TAGS, cells[k - 2 : k + 3], strict=True)))
        for k, cell in enumerate(cells)
        if "check" in lessons.tags(cell) and (key := re.match(r'check\("(\w+)"', cell.source))
    ]


TASKS = {str(task): task for path in (*NOTEBOOKS, *lessons.paths()) for task in tasks_in(path)}
RELEASED = {str(task) for path in NOTEBOOKS for task in tasks_in(path)}


def listing(table):
    """The exercises that are released, or that have entries in the tables of that name."""
    return [task for name, task in TASKS.items() if name in RELEASED or task.listed(table)]
