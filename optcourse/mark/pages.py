"""Write a feedback page for each hand-in and the summary of the class, and print the gist."""

import itertools
import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import jinja2

from course_lib import card
from optcourse.mark import notes, results
from optcourse.mark.course import Lesson
from optcourse.mark.grades import Grade
from optcourse.mark.handins import Handin
from optcourse.mark.unpack import File

_PAGES = jinja2.Environment(
    loader=jinja2.PackageLoader("optcourse.mark"), autoescape=True, trim_blocks=True, lstrip_blocks=True
)
_PAGES.filters["prose"] = card.prose
_MOST_PRINTED = 10  # notes


class _Tally(NamedTuple):
    """How the students whose notebooks hold one exercise fared on it."""

    lesson: Lesson
    key: str
    passed: int
    wrong: int
    untried: int

    @property
    def total(self) -> int:
        return self.passed + self.wrong + self.untried

    def ease(self) -> tuple[bool, float, int]:
        """Least for the hardest. An exercise that nobody tried was most likely not set, and comes last."""
        return self.untried == self.total, self.passed / self.total, -self.wrong


def write(
    handins: Sequence[Handin],
    grades: Sequence[Grade],
    others: Sequence[File],
    left_out: Mapping[str, str],
    out: Path,
    earlier: Path | None,
) -> None:
    """`others` are the files that got no row, `left_out` says why students are not in the instructor's gradebook,
    and `earlier` is where the last run's results went.
    """
    pages = dict(zip(handins, _page_names(handins, out), strict=True))
    grade_of = {handin: grade for grade in grades for handin in grade.handins}
    for handin, name in pages.items():
        _write_page(out / name, "feedback.html", handin=handin, notes=notes.on(handin), grade=grade_of.get(handin))
    tallies = sorted(_tallies(grades), key=_Tally.ease)
    doubts = [grade for grade in grades if grade.needs_a_look]
    values = {"grades": grades, "doubts": doubts, "pages": pages, "tallies": tallies, "others": others}
    _write_page(out / results.SUMMARY, "summary.html", earlier=earlier, left_out=left_out, **values)

    if doubts:
        print(f"\nMarks that need a look: {len(doubts)}.")
    for grade in doubts[:_MOST_PRINTED]:
        print("".join(filter(str.isprintable, f"  {grade.student}: {grade.note}")))
    if len(doubts) > _MOST_PRINTED:
        print("  The summary has the rest.")
    if tallies:
        print("\nThe exercises, hardest first:\nPassed  Not right  Not tried")
    for lesson, key, passed, wrong, untried in tallies:
        print(f"{passed:6}  {wrong:9}  {untried:9}  {lesson.heading(key)} ({lesson.column(key)})")
    if others:
        print(f"\nOther files, which are not marked: {len(others)}, such as {others[0].name!r}.")
    print(f"\nHand-ins: {len({handin.file for handin in handins})}. Their marks are in {out / results.MARKS}.")
    print(f"Students: {len({grade.student for grade in grades})}. Their grades are in {out / results.GRADES}.")
    print(f"{out / results.SUMMARY} links to each feedback page.")
    if for_moodle := {handin: out / pages[handin] for handin in grade_of if handin.sender.is_moodle}:
        _zip_for_moodle(for_moodle, out / results.FEEDBACK)
        print(f"{out / results.FEEDBACK} holds the pages as Moodle takes them.")


def _zip_for_moodle(pages: Mapping[Handin, Path], path: Path) -> None:
    """Moodle reads the id as the second field between underscores, so the name may hold none."""
    counts: Counter[str] = Counter()
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for handin, page in pages.items():
            folder = f"{handin.sender.name.replace('_', ' ')}_{handin.sender.id}_assignsubmission_file"
            counts[folder] += 1
            archive.write(page, f"{folder}/feedback{f'-{counts[folder]}' if counts[folder] > 1 else ''}.html")


def _tallies(grades: Sequence[Grade]) -> Iterator[_Tally]:
    states = defaultdict(list)
    for grade in grades:
        for key, handin in (grade.sources or {}).items():
            states[grade.lesson, key].append(handin.verdicts[key]["state"])
    for lesson in sorted({grade.lesson for grade in grades if grade.lesson}, key=lambda lesson: lesson.name):
        for key in lesson.counted:
            if said := states[lesson, key]:
                passed, untried = said.count("passed"), said.count("not tried yet")
                yield _Tally(lesson, key, passed, len(said) - passed - untried, untried)


def _page_names(handins: Sequence[Handin], out: Path) -> Iterator[str]:
    """Names that any system accepts, and that differ by more than their case from all others in the folder."""
    taken = {results.SUMMARY, *(path.name.casefold() for path in out.iterdir())}
    for handin in handins:
        stem = re.sub(r"[^\w-]+", "_", handin.file.name.rsplit(".", 1)[0]).encode()[:150].decode(errors="ignore")
        options = (f"{stem}-{number}.html" if number > 1 else f"{stem}.html" for number in itertools.count(1))
        name = next(name for name in options if name.casefold() not in taken)
        taken.add(name.casefold())
        yield name


def _write_page(path: Path, template: str, **values: object) -> None:
    path.write_text(_PAGES.get_template(template).render(values), encoding="utf-8", errors="replace")
