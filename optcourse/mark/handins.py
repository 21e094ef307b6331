"""Read a handed-in file: which lessons it holds, what to run, and which passes it shows."""

import contextlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from optcourse import lessons, origin
from optcourse.mark import answers, belongings, plan
from optcourse.mark.course import Lesson
from optcourse.mark.platforms import NO_SENDER, Sender
from optcourse.mark.unpack import File

_NOTEBOOK = re.compile(r"(?i).*\.ipynb(\.json|\.txt)?")  # a browser may add the second suffix


@dataclass(eq=False)
class Handin:
    """One lesson in one file, or a file with the `fault` that keeps it from being marked."""

    file: File
    lesson: Lesson | None = None
    fault: str = ""
    steps: list[plan.Step] = field(default_factory=list)
    earlier_steps: list[plan.Step] = field(default_factory=list)  # to check the versions that do not count
    mentions: set[str] = field(default_factory=set)  # what its code may look for beside it
    shown: set[str] = field(default_factory=set)  # the keys that its saved outputs show as passed
    # `roll` fills these in.
    student: str = ""
    sender: Sender = NO_SENDER
    belongings: dict[Path, Path] = field(default_factory=dict)
    # `watch` fills these in, by key, with what `session` reports.
    verdicts: dict[str, dict[str, Any]] = field(default_factory=dict)
    once_passed: set[str] = field(default_factory=set)  # by a version that does not count

    @property
    def passed(self) -> list[str]:
        return [key for key, verdict in self.verdicts.items() if verdict["state"] == "passed"]

    @property
    def tried(self) -> list[str]:
        return [key for key, verdict in self.verdicts.items() if verdict["state"] != "not tried yet"]

    @property
    def grade(self) -> int:
        """How many of the exercises that count it passed."""
        return sum(key in self.lesson.counted for key in self.passed) if self.lesson else 0

    def meant(self, course: Sequence[Lesson]) -> Lesson | None:
        """Its lesson, or else the one that its file is named after."""
        return self.lesson or next((lesson for lesson in course if lesson.name in self.file.place[-1]), None)


def read(file: File, course: Sequence[Lesson]) -> list[Handin]:
    """A hand-in for each lesson in the file, or one with a fault. There is none if it is not meant as a notebook."""
    is_meant = bool(_NOTEBOOK.fullmatch(file.place[-1]))
    if file.fault or not (is_meant or _may_be_json(file.path)):
        return [Handin(file, fault=file.fault)] if is_meant else []
    try:
        notebook = lessons.read_saved(file.path)
        return _in_notebook(file, notebook, course) or [Handin(file, fault="it holds no exercise of this course")]
    except (ValueError, RecursionError) as error:
        return [Handin(file, fault=str(error))] if is_meant else []


def _may_be_json(path: Path) -> bool:
    with contextlib.suppress(OSError), path.open("rb") as file:
        return file.read(20).lstrip(b"\xef\xbb\xbf \r\n").startswith(b"{")
    return False


def _in_notebook(file: File, notebook: NotebookNode, course: Sequence[Lesson]) -> list[Handin]:
    cells = dict(enumerate(notebook.cells, start=1))
    known = _recorded(notebook).union(*(lesson.fingerprints for lesson in course))
    own = {number for number, cell in cells.items() if origin.fingerprint(cell) not in known}
    code = {number: cell.source for number, cell in cells.items() if cell.cell_type == "code"}
    texts = {number: _code_in(cells[number].source) for number in sorted(own - code.keys())}
    written = [(code | texts)[number] for number in own]
    mentions = set(belongings.named(written))
    found = []
    for lesson in answers.held(code, written, course):
        has_set_up = any(f"course_lib.exercises.{lesson.topic}" in source for source in code.values())
        with_set_up = code if has_set_up else {0: lesson.set_up} | code
        sources, checks = answers.find(with_set_up, own & code.keys(), lesson, texts)
        if checks:
            handin, edited = Handin(file, lesson, mentions=mentions), own & sources.keys()
            handin.steps, handin.shown = plan.steps(sources, edited, checks), _shown(cells, code, lesson)
            sources, checks = answers.earlier(sources, edited, lesson, checks)
            handin.earlier_steps = plan.steps(sources, edited, checks) if checks else []
            found.append(handin)
    return found


def _recorded(notebook: NotebookNode) -> set[str]:
    """The cells of a version between two releases. A false record only keeps unneeded cells from running."""
    with contextlib.suppress(ValueError):
        return {original.fingerprint for original in origin.recorded(notebook) or []}
    return set()


def _code_in(text: str) -> str:
    """What may be code in a text cell. The lesson's hints and solutions are folded, and are never the student's."""
    return "" if "<details" in text else "\n".join(re.findall(r"```\w*\n(.*?)```", text, re.DOTALL)) or text


def _shown(cells: Mapping[int, NotebookNode], code: Mapping[int, str], lesson: Lesson) -> set[str]:
    """The passes under the checks, where the first release gave no titles, and in the list of `progress()`."""
    saved = {number: _text(cells[number].get("outputs")) for number in code}
    last = {call.key: call.cell for call in answers.checks(code, lesson)}
    alone = {key: saved[cell] for key, cell in last.items() if list(last.values()).count(cell) == 1}
    keys = {key for key, text in alone.items() if re.search(r"(Exercise [^:]+: |^)passed\b", text)}
    everything = "\n".join(text for text in saved.values() if "passed" in text)
    titles = {key: re.escape(title) for key, title in lesson.titles.items()}
    return keys | {key for key, title in titles.items() if re.search(rf"(“|✓ |: ){title}”?: passed", everything)}


def _text(outputs: Any) -> str:
    """The saved text of a cell, with no pictures. An editor may have left its outputs in any state."""
    try:
        data = [output.get("data") or {} for output in outputs]
        parts = [output.get("text", "") for output in outputs]
        parts += [one.get("text/plain") or one.get("text/html", "") for one in data]
        return "\n".join(filter(None, map("".join, parts)))
    except (TypeError, AttributeError):
        return ""
