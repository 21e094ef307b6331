"""Write marks.csv, with a row for each file, and grades.csv, with one for each student and lesson."""

import csv
import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from optcourse.mark import notes, results
from optcourse.mark.course import Lesson
from optcourse.mark.grades import Grade
from optcourse.mark.handins import Handin


def write(handins: Sequence[Handin], grades: Sequence[Grade], out: Path) -> None:
    columns = _columns(handins)
    heading = ["file", "lesson", "passed", "note", *(lesson.column(key) for lesson, key in columns)]
    _write(out / results.MARKS, [heading, *_marks(handins, columns)])
    rows = [[one.student, one.lesson and one.lesson.name, one.passed, one.out_of, one.note, one.id] for one in grades]
    _write(out / results.GRADES, [["student", "lesson", "passed", "out_of", "note", "id"], *rows])


def _columns(handins: Sequence[Handin]) -> list[tuple[Lesson, str]]:
    """Today's exercises, and any others that a notebook holds. The released ones come first, to keep their places."""
    lessons = sorted({handin.lesson for handin in handins if handin.lesson}, key=lambda lesson: lesson.name)
    held = {(handin.lesson, step.key) for handin in handins for step in handin.steps}
    columns = [(lesson, key) for lesson in lessons for key in dict.fromkeys([*lesson.released, *lesson.titles])]
    columns.sort(key=lambda column: column[0].released.get(column[1], math.inf))
    return [(lesson, key) for lesson, key in columns if key in lesson.numbers or (lesson, key) in held]


def _marks(handins: Sequence[Handin], columns: Sequence[tuple[Lesson, str]]) -> Iterator[list[object]]:
    for file, group in itertools.groupby(handins, key=lambda handin: handin.file):
        parts = list(group)
        passed = {(part.lesson, key) for part in parts for key in part.passed}
        first, *others = [part.lesson.name if part.lesson else "" for part in parts]
        said = [f"It also holds {name}, whose passes are counted in this row too." for name in others]
        said += dict.fromkeys(note for part in parts for note in notes.on(part))
        yield [file.name, first, len(passed), " ".join(said), *(int(column in passed) for column in columns)]


def _write(path: Path, rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:  # Excel needs the signature
        csv.writer(file).writerows([_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)


def _text(text: str) -> str:
    """Keep a spreadsheet from reading a formula, also one that splits its columns at semicolons or tabs."""
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])", r"\1'", text.replace("\0", ""))
