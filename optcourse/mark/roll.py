"""Take the roll: a hand-in for each notebook, and one for each student who sent only something else."""

import functools
import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from optcourse.mark import belongings, handins, platforms, students
from optcourse.mark.course import Lesson
from optcourse.mark.handins import Handin
from optcourse.mark.platforms import NO_SENDER, Sender
from optcourse.mark.unpack import File, is_zip
from optcourse.workbook import START_PAGE
from optcourse.workbook.files import backed_up

_PAPERWORK = re.compile(r"(?i)(\.|readme|index\.).*|.*\.(csv|tsv|xlsx?|md)")  # nobody's, if loose among the hand-ins


def take(files: Sequence[File], course: Sequence[Lesson]) -> tuple[list[Handin], list[File]]:
    """The hand-ins, in order, and the other files that no notebook uses."""
    senders = platforms.senders(files, functools.partial(students.whose, course=course))
    read, spare = _read(files, course)
    files = [file for file in files if file not in spare]
    held = {file: [handin.lesson for handin in found if handin.lesson] for file, found in read.items()}
    folders = students.Folders([file for file in files if file not in senders], held, course)
    names = students.by_platform(senders)
    taken = set(names.values())
    names |= {file: f"{name} ({file.name})" if name in taken else name for file, name in folders.names().items()}

    marked = [handin for found in read.values() for handin in found]
    _find_belongings(marked, files, senders)
    used = {path for handin in marked for path in handin.belongings.values()}
    others = [file for file in files if file not in read and file.path not in used]
    platform_folders = {file.place[:k] for file in senders for k in range(len(file.place))}

    def may_be_work(file: File) -> bool:
        if file in senders:
            return not senders[file].is_receipt
        is_loose = folders.is_loose(file) or file.place[:-1] in platform_folders
        return file.place[-2] != "samples" and not (is_loose and _PAPERWORK.fullmatch(file.place[-1]))

    sent = [Handin(file, fault=file.fault or "it is not a notebook") for file in others if may_be_work(file)]
    for handin in (*marked, *sent):
        handin.student, handin.sender = names[handin.file], senders.get(handin.file, NO_SENDER)
    marked += _in_place_of_notebooks(sent, marked, course)

    rows = {handin.file for handin in marked}
    attempts = {(handin.student, handin.sender.attempt) for handin in marked}
    receipts = {file for file, one in senders.items() if one.is_receipt and (names[file], one.attempt) in attempts}
    others = [file for file in others if not (file in rows or file in receipts or _is_furniture(file))]
    return sorted(marked, key=lambda handin: handin.file.place), others


def _read(files: Sequence[File], course: Sequence[Lesson]) -> tuple[dict[File, list[Handin]], set[File]]:
    """The notebooks and broken zips, and the backups that an update left beside a notebook that can be marked."""
    backups = {
        file: (*file.place[:-2], name)
        for file in files
        if file.place[-2] == "backups" and (name := backed_up(file.place[-1]))
    }
    read = {file: found for file in files if file not in backups and (found := handins.read(file, course))}
    sound = {file.place for file, found in read.items() if found[0].steps}
    read |= {file: handins.read(file, course) for file, place in backups.items() if place not in sound}
    read |= {file: [Handin(file, fault=file.fault)] for file in files if is_zip(file.place[-1])}
    return read, backups.keys() - read.keys()


def _find_belongings(marked: Sequence[Handin], files: Sequence[File], senders: Mapping[File, Sender]) -> None:
    """Look beside each notebook as it was on the student's computer, before a platform renamed their files."""
    places = {
        file: (*senders[file][:3], *senders[file].place) if file in senders else file.place
        for file in files
        if not file.fault
    }
    paths = {place: file.path for file, place in places.items()}

    def beside(file: File, name: Path) -> Path | None:
        if not file.zipped and os.path.isfile(file.path.parent / name):
            return file.path.parent / name
        return paths.get((*places[file][:-1], *name.parts))

    for handin in marked:
        handin.belongings = belongings.find(handin.mentions, functools.partial(beside, handin.file))


def _is_furniture(file: File) -> bool:
    """Whether it is one of the files that every workbook has."""
    return file.place[-1] == START_PAGE or file.place[-2] == "samples"


def _in_place_of_notebooks(
    sent: Sequence[Handin], marked: Sequence[Handin], course: Sequence[Lesson]
) -> Iterator[Handin]:
    """One of the other files from each attempt that has no notebook, or none of the lesson that the file names."""
    covered = {(one.student, one.sender.attempt, lesson) for one in marked for lesson in (None, one.meant(course))}
    groups = defaultdict(list)
    for handin in sent:
        groups[handin.student, handin.sender.attempt, handin.meant(course)].append(handin)
    for key, (first, *rest) in groups.items():
        if key not in covered:
            if rest:
                first.fault += f". Nor is {rest[0].file.place[-1]}" + ", or any other file sent" * (len(rest) > 1)
            first.fault += ". Ask for the .ipynb file"
            yield first
