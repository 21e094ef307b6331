"""Say where a mark may be unfair, so that a person looks."""

import itertools
import re
import textwrap
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from optcourse.mark.course import Lesson
from optcourse.mark.handins import Handin
from optcourse.workbook.files import backed_up

_ONLY_HERE = re.compile(r"raised (ModuleNotFoundError|ImportError|EOFError|FileNotFoundError|\w*SolverError)\b.*")


def on(handin: Handin, keys: Collection[str] | None = None) -> list[str]:
    """The notes on one hand-in, for the exercises with these keys or else for all."""
    lesson = handin.lesson
    if handin.fault or not lesson:
        return [f"Not marked: {handin.fault}."]
    lost = [key for key in (lesson.titles if keys is None else keys) if key not in handin.passed]
    notes = ["It is a backup, and may not hold the latest work."] if backed_up(handin.file.place[-1]) else []
    needing = defaultdict(list)
    for key in (key for key in lost if key in handin.tried):
        verdict = handin.verdicts[key]
        for cell, fault in verdict["faults"].items():
            needing[cell, fault].append(key)
        if "fault" in verdict:
            notes.append(f"{exercises(lesson, [key])} {verdict['fault']}.")
        elif error := _ONLY_HERE.search(verdict["message"]):
            notes.append(f"{exercises(lesson, [key])} {_short(error[0])}.")
    for (cell, fault), some in sorted(needing.items()):
        notes.append(f"Cell {cell}, needed by {exercises(lesson, some)}, {_short(fault)}.")
    if undone := [key for key in lost if key in handin.once_passed]:
        notes.append(f"An earlier version passes {exercises(lesson, undone)}, but code below it takes its place.")
    if contradicted := [key for key in lost if key in handin.shown]:
        notes.append(f"The saved notebook shows “passed” for {exercises(lesson, contradicted)}, but this run does not.")
    return notes


def on_grade(lesson: Lesson, marked: Sequence[Handin], sources: Mapping[str, Handin]) -> list[str]:
    """Every sign that a student solved more than their grade counts. `sources` has each exercise's notebook."""
    lost = [key for key in lesson.counted if key not in sources or key not in sources[key].passed]
    notes = []
    for handin in marked:
        counts = [key for key in sources if sources[key] is handin]
        if counts or handin.shown.intersection(lost):
            notes += on(handin, [key for key in lost if key in counts or key in handin.shown])
        if displaced := [key for key in lost if key in handin.passed]:
            notes.append(f"{handin.file.name} passes {exercises(lesson, displaced)}, but a later notebook does not.")
    if any(_are_rivals(*pair, lesson) for pair in itertools.combinations(marked, 2)):
        notes.append("Two versions have different marks, and no platform says which is the later.")
    return list(dict.fromkeys(notes)) + (_on_list(lesson, marked) if lost else [])


def _are_rivals(one: Handin, other: Handin, lesson: Lesson) -> bool:
    """Whether they try the same exercise, differ in what they pass, and have only the files' dates, which may lie."""
    counted = set(lesson.counted)
    is_undated = (one.sender.attempt, one.sender.upload) == (other.sender.attempt, other.sender.upload)
    do_overlap = bool(counted & set(one.tried) & set(other.tried))
    return is_undated and do_overlap and counted & set(one.passed) != counted & set(other.passed)


def _on_list(lesson: Lesson, marked: Sequence[Handin]) -> list[str]:
    """Where the student's exercises differ from those that the grade counts."""
    held = {key for handin in marked for key in handin.verdicts}
    tried = {key for handin in marked for key in handin.tried}
    passed = {key for handin in marked for key in handin.passed}
    notes = [] if tried.intersection(lesson.counted) else ["No exercise that counts is tried."]
    if missing := [key for key in lesson.counted if key not in held]:
        notes.append(f"It lacks {exercises(lesson, missing)}: it is an older copy, or cells were left out.")
    # A pass outside the list may be the homework under another number, unless this is today's copy and all is tried.
    is_as_set = held.issuperset(lesson.numbers) and tried.issuperset(lesson.counted)
    expected = [*lesson.counted, *lesson.numbers] if is_as_set else lesson.counted
    if aside := [key for key in lesson.titles if key in passed and key not in expected]:
        notes.append(f"It also passes {exercises(lesson, aside)}, outside the list that counts today.")
    return notes


def on_choice(lesson: Lesson, marked: Sequence[Handin], sources: Mapping[str, Handin]) -> list[str]:
    """Which notebook counts for what, if the student worked in several."""
    worked = [handin for handin in marked if handin.tried]
    if len(worked) < 2:
        return []
    parts = []
    for handin in worked:
        if keys := [key for key in sources if sources[key] is handin and key in handin.tried]:
            parts.append(f"{handin.file.name} counts for {exercises(lesson, keys)}")
        else:
            parts.append(f"{handin.file.name} passes {handin.grade}, and does not count")
    return [f"Of several notebooks, {'; '.join(parts)}."]


def exercises(lesson: Lesson, keys: Sequence[str]) -> str:
    """Such as "Exercises 1.2 and 1.4". One that the lesson has dropped has no number, and goes by its title."""
    *others, last = (lesson.numbers.get(key, f"“{lesson.titles[key]}”") for key in keys)
    return f"Exercises {', '.join(others)} and {last}" if others else f"Exercise {last}"


def _short(text: str) -> str:
    return textwrap.shorten(text, 200, placeholder=" …").rstrip(".")
