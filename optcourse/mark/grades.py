"""One mark for each student and lesson. Each exercise counts from the latest notebook that tries it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from optcourse.mark import notes, students
from optcourse.mark.course import Lesson
from optcourse.mark.handins import Handin
from optcourse.workbook.files import backed_up


class Grade(NamedTuple):
    student: str
    lesson: Lesson | None
    handins: list[Handin]  # all that the student sent for it, the latest first
    sources: dict[str, Handin] | None  # the notebook that each exercise counts from, or None if there is no mark
    note: str
    needs_a_look: bool

    @property
    def tried(self) -> list[str]:
        return [key for key, handin in (self.sources or {}).items() if key in handin.tried]

    @property
    def passes(self) -> set[str]:
        return {key for key, handin in (self.sources or {}).items() if key in handin.passed}

    @property
    def passed(self) -> int | None:
        return None if self.sources is None else len(self.passes)

    @property
    def out_of(self) -> int | None:
        return len(self.lesson.counted) if self.lesson else None

    @property
    def counting(self) -> set[Handin]:
        """The notebooks that hold an answer which counts."""
        return {handin for key, handin in (self.sources or {}).items() if key in handin.tried}

    @property
    def id(self) -> str:
        return self.handins[0].sender.id


def of_class(handins: Sequence[Handin], course: Sequence[Lesson]) -> list[Grade]:
    """The rows of the gradebook, by student and then by lesson."""
    by_student = defaultdict(list)
    for handin in sorted(handins, key=_lateness, reverse=True):
        by_student[handin.student].append(handin)
    worked_on = {handin.lesson for handin in handins if handin.lesson and handin.lesson.counted and _is_due(handin)}
    usual = worked_on.pop() if len(worked_on) == 1 else None
    names = sorted(by_student, key=str.casefold)
    grades = [grade for student in names for grade in _of_student(by_student[student], course, usual)]
    doubles = {lesson: _doubles([grade for grade in grades if grade.lesson is lesson], course) for lesson in course}
    for k, grade in enumerate(grades):
        if grade.lesson and (other := doubles[grade.lesson].get(grade.student)):
            note = f"{grade.note} If {other} is the same student, the two marks belong together."
            grades[k] = grade._replace(note=note.strip(), needs_a_look=True)
    return grades


def _doubles(grades: Sequence[Grade], course: Sequence[Lesson]) -> dict[str, str]:
    """Where no platform named the files: for a student, another who may be the same and passes what they do not."""
    passes = {grade.student: grade.passes for grade in grades}
    groups = students.alike({grade.student: grade.tried for grade in grades if grade.sources and not grade.id}, course)
    return {name: other for same in groups for name in same for other in same if passes[other] - passes[name]}


def _is_due(handin: Handin) -> bool:
    """Whether its lesson was set, or there is any sign of work in it. A whole workbook holds untouched lessons too."""
    return bool(handin.tried or notes.on(handin) or (handin.lesson and handin.lesson.is_set))


def _of_student(handins: Sequence[Handin], course: Sequence[Lesson], usual: Lesson | None) -> Iterator[Grade]:
    """A file of no known lesson goes with each of the student's lessons, or else with the class's `usual` one."""
    meant = {handin: handin.meant(course) for handin in handins}
    sent = [lesson for lesson in course if lesson in meant.values()]
    due = [lesson for lesson in sent if any(_is_due(handin) for handin in handins if meant[handin] is lesson)]
    last_resort = usual if usual in sent or not sent else (due or sent)[0]  # everyone gets a row
    for lesson in [lesson for lesson in due if lesson.counted] or (last_resort,):
        yield _grade(lesson, [handin for handin in handins if meant[handin] in (lesson, None)])


def _grade(lesson: Lesson | None, sent: list[Handin]) -> Grade:
    marked = [handin for handin in sent if not handin.fault]
    is_cut_short = any(handin.fault and handin.steps for handin in sent)  # and that one may be the one to count
    if not (lesson and lesson.counted and marked) or is_cut_short:
        why = ["No mark: --only names no exercise of this lesson."] if lesson and not lesson.counted else []
        return Grade(sent[0].student, lesson, sent, None, " ".join(why + _unmarked(sent, "")), True)

    sources = {}
    for key in lesson.counted:
        trying = [handin for handin in marked if key in handin.tried]
        if holding := trying or [handin for handin in marked if key in handin.verdicts]:
            sources[key] = holding[0]
    is_whole = all(any(key in handin.tried for handin in marked) for key in lesson.counted)
    since = marked[0].sender.attempt if is_whole else ""  # an earlier file may hold what is missing
    doubts = notes.on_grade(lesson, marked, sources) + _unmarked(sent, since)
    note = " ".join(doubts + notes.on_choice(lesson, marked, sources))
    return Grade(sent[0].student, lesson, sent, sources, note, bool(doubts))


def _unmarked(sent: Sequence[Handin], since: str) -> list[str]:
    """Why each file from this attempt on has no mark."""
    return [
        notes.on(handin)[0] if len(sent) == 1 else f"{handin.file.name} is not marked: {handin.fault}."
        for handin in sent
        if handin.fault and handin.sender.attempt >= since
    ]


def _lateness(handin: Handin) -> tuple[object, ...]:
    """Within one attempt, an untouched copy or a backup never displaces the work. A tie goes to the better mark."""
    sender, is_backup = handin.sender, bool(backed_up(handin.file.place[-1]))
    return sender.attempt, bool(handin.tried), not is_backup, sender.upload, int(handin.file.time), handin.grade
