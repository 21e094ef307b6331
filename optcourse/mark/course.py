"""What marking knows of each lesson, in today's version and in the released ones."""

import importlib.util
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from course_lib.retired import COPIES
from optcourse import lessons, origin


@dataclass(frozen=True, eq=False)
class Lesson:
    name: str  # of its file, with no suffix
    title: str
    topic: str  # its module in course_lib.exercises
    titles: dict[str, str]  # of every exercise that can be checked, by key
    numbers: dict[str, str]  # of those in today's version, such as "1.2"
    functions: dict[str, str]  # the name that each exercise's function comes with
    counted: tuple[str, ...] = ()  # the keys that a grade counts
    is_set: bool = False  # whether `--only` names any of them
    released: dict[str, int] = field(default_factory=dict)  # the block of columns in marks.csv that a key came with
    shared: frozenset[str] = frozenset()  # the keys that another lesson has too
    fingerprints: frozenset[str] = frozenset()  # of its cells as they are handed out
    set_up: str = ""
    signatures: tuple[str, ...] = ()  # the `def` lines of today's stubs

    def column(self, key: str) -> str:
        """An exercise's number changes from one version to the next. Its key does not, but two lessons may share it."""
        return f"{self.topic}.{key}"

    def heading(self, key: str) -> str:
        return f"{self.numbers[key]} {self.titles[key]}" if key in self.numbers else f"{self.titles[key]} (dropped)"


def read(only: str | None = None) -> list[Lesson]:
    """The lessons that have exercises. A grade counts those that `only` lists, or else all of today's."""
    by_topic: dict[str, Lesson] = {}
    for lesson in filter(None, map(_lesson, lessons.paths())):
        by_topic.setdefault(lesson.topic, lesson)  # a draft may have begun as a copy of an earlier lesson
    course = list(by_topic.values())
    if only is None:
        wanted = [(lesson, key) for lesson in course for key in lesson.numbers]
    else:
        wanted = [_named(word, course) for word in only.replace(",", " ").split() or [only]]
    return [
        replace(
            lesson,
            counted=tuple(key for key in lesson.titles if (lesson, key) in wanted),
            is_set=only is not None and lesson in dict(wanted),
            shared=frozenset(key for other in course if other is not lesson for key in other.titles),
        )
        for lesson in course
    ]


def _named(word: str, course: list[Lesson]) -> tuple[Lesson, str]:
    """The exercise with this number, key or column."""
    exercises = [(lesson, key) for lesson in course for key in lesson.titles]
    found = [(lesson, key) for lesson, key in exercises if word in (lesson.numbers.get(key), key, lesson.column(key))]
    if len(found) > 1:
        options = " or ".join(lesson.column(key) for lesson, key in found)
        raise ValueError(f"--only: more than one exercise is called {word!r}. Write {options}.")
    if not found:
        known = ", ".join(f"{number} {key}" for lesson in course for key, number in lesson.numbers.items())
        raise ValueError(f"--only takes numbers or keys, as in 1.1,1.3, and there is no {word!r}. There are {known}.")
    return found[0]


def _lesson(path: Path) -> Lesson | None:
    """None for a draft, which has no exercise yet that can be checked."""
    notebook = lessons.read(path)
    cells, today = notebook.cells, origin.describe(notebook.cells)
    originals = [original for record in (*origin.released(path.name), today) for original in record]
    set_up = "\n".join(cell.source for cell in cells if "setup" in lessons.tags(cell))
    stubs = "\n".join(cell.source for cell in cells if "exercise" in lessons.tags(cell))
    imported = re.search(r"from (course_lib\.exercises\.(\w+)) import .*\bcheck\b", set_up)
    if not imported or not importlib.util.find_spec(imported[1]):
        return None
    checker = importlib.import_module(imported[1]).check.__self__
    numbers, number = {}, None  # as the students see them, in the headings
    for cell, original in zip(cells, today, strict=True):
        number = lessons.exercise_number(cell) or number
        if number and original.role == "check" and original.key in checker.exercises:
            numbers[original.key] = number
    if not numbers:
        return None
    return Lesson(
        name=path.stem,
        title=lessons.title(notebook),
        topic=imported[2],
        titles={key: exercise.title for key, exercise in checker.exercises.items()},
        numbers=numbers,
        functions={original.key: original.function for original in originals if original.key in checker.exercises},
        released=_blocks(COPIES.get(checker.lesson, [])),
        fingerprints=frozenset(original.fingerprint for original in originals),
        set_up=set_up,
        signatures=tuple(re.findall(r"^def .+", stubs, re.MULTILINE)),
    )


def _blocks(copies: list[str]) -> dict[str, int]:
    """marks.csv came with the second release, whose exercises lead the first's. Each later release adds a block."""
    blocks: dict[str, int] = {}
    for block, keys in enumerate([" ".join(reversed(copies[:2])), *copies[2:]]):
        for key in keys.split():
            blocks.setdefault(key, block)
    return blocks
