"""Say whose each file is: by the platform's name for it, or else by its folder or its own name.

Where that leaves a doubt, two files are two students'. A spare row is seen at once, and a lost student is not.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import PurePosixPath

from optcourse.mark.course import Lesson
from optcourse.mark.platforms import Sender
from optcourse.mark.unpack import File, shared_parts
from optcourse.workbook import START_PAGE

_Place = tuple[str, ...]

_NOBODY = (
    r"(hw|homework|assignment|lesson|week|attempt|version|v|copy|backup|untitled)[ _-]?\d{0,2}|\(\d+\)|of|my|checkpoint"
    r"|work|workbook|notebooks?|backups|optcourse|code|answers|solutions?|draft|final|old|new|first|second|late"
    r"|(part|ex|exercises?|task)[ ._\d-]*|rest|extra|forgotten"
)


def whose(name: str, course: Sequence[Lesson]) -> str:
    """The words of a name that may be a person's.

    >>> whose("Ann_HW2 final (1)", []), whose("Untitled-Copy1", []), whose("student_2", [])
    ('ann', '', 'student 2')
    """
    words = [re.escape(word) for lesson in course for word in (lesson.name, lesson.topic)]
    rest = re.sub(rf"(?<![^\W_])({'|'.join([*words, _NOBODY])})(?![^\W_])", " ", name.casefold())
    return " ".join(re.findall(r"[^\W_]+", rest))


def by_platform(senders: Mapping[File, Sender]) -> dict[File, str]:
    """Each student's name, with the platform's number if two share it."""
    counts = Counter(name.casefold() for name, _ in {sender[:2] for sender in senders.values()})
    return {
        file: sender.name if counts[sender.name.casefold()] == 1 else f"{sender.name} ({sender.id})"
        for file, sender in senders.items()
    }


def alike(tried: Mapping[str, Sequence[str]], course: Sequence[Lesson]) -> list[list[str]]:
    """The students, in groups that may each be one person. `tried` has each one's exercises.

    Their names differ only by words such as "final", or they share a folder where others have one to themselves.
    Or the whole class looks like one student's work, since no two try the same exercise.
    """
    keys = [key for some in tried.values() for key in some]
    if all(tried.values()) and len(keys) == len(set(keys)):
        return [list(tried)]
    top = min(name.count("/") for name in tried)
    groups = defaultdict(list)
    for name in tried:
        groups[name.rpartition("/")[0] if name.count("/") > top else whose(name, course) or name].append(name)
    return list(groups.values())


class Folders:
    """The students of files that no platform named. `held` has the lessons of each notebook."""

    def __init__(self, files: Sequence[File], held: Mapping[File, Sequence[Lesson]], course: Sequence[Lesson]) -> None:
        self._course, self._held = course, held
        self._folder = {file: self._folder_of(file) for file in files}
        self._files: dict[_Place, list[File]] = defaultdict(list)
        for file, folder in self._folder.items():
            self._files[folder].append(file)
        self._homes = {self._folder[file] for file in files if held.get(file)}
        self._above = {home[:k] for home in self._homes for k in range(len(home))}
        self._common = shared_parts(self._files)
        self._shared = {folder for folder in self._files if self._is_shared(folder)}
        self._nameless = {folder for folder in self._homes - self._above if self._names_nobody(folder)}

    def names(self) -> dict[File, str]:
        """Each student's name: their path, without the folders that the whole class lies in."""
        places = {file: self._home(file) or self._loose(file) for file in self._folder}
        common = shared_parts(places.values())
        return {file: "/".join(place[common:] or place[-1:]) for file, place in places.items()}

    def is_loose(self, file: File) -> bool:
        """Whether it lies among the files of several students."""
        return file in self._folder and not self._home(file)

    def _folder_of(self, file: File) -> _Place:
        """Its folder, without parts such as "workbook" or "old" inside a student's."""
        parts = [re.sub(r"(?i)\.zip$", "", part) for part in file.place[:-1]]
        kept = parts[: file.depth]
        for k, part in enumerate(parts[file.depth :], start=file.depth):
            is_inner = k > file.depth and self._words(part) <= self._words(kept[-1])
            if not is_inner and file.place[k] not in ("workbook", "backups"):
                kept.append(part)
        return tuple(kept)

    def _is_shared(self, folder: _Place) -> bool:
        """It is one student's only if it holds no other's folder, and any two notebooks of a lesson are named alike."""
        files = self._files[folder]
        lessons = self._by_lesson(folder)
        if folder in self._above:
            return True
        if any(len({self._words(_stem(file)) - self._words(folder[-1]) for file in same}) > 1 for same in lessons):
            return True
        if any(file.place[-1] == START_PAGE for file in files):
            return False
        holds_all = len(self._folder) > 1 and len(folder) == self._common
        return any(len(folder) <= file.depth for file in files) or (holds_all and not self._names_nobody(folder))

    def _names_nobody(self, folder: _Place) -> bool:
        """Whether it has one notebook of each lesson at most, with no name in theirs but its own."""
        named = self._words(folder[-1])
        return all(len(same) == 1 and self._words(_stem(same[0])) <= named for same in self._by_lesson(folder))

    def _by_lesson(self, folder: _Place) -> list[list[File]]:
        groups = ([file for file in self._files[folder] if one in self._held.get(file, ())] for one in self._course)
        return list(filter(None, groups))

    def _home(self, file: File) -> _Place | None:
        """The topmost folder around the file that is one student's."""
        folder = self._folder[file]
        around = (folder[:k] for k in range(1, len(folder) + 1))
        return next((place for place in around if place in self._files and place not in self._shared), None)

    def _loose(self, file: File) -> _Place:
        folder, stem = self._folder[file], _stem(file)
        if self._words(stem):
            return *folder, re.sub("|".join(re.escape(one.name) for one in self._course), "", stem).strip(" _-")
        return folder if folder in self._nameless else (*folder, *file.place[len(folder) : -1], stem)

    def _words(self, name: str) -> frozenset[str]:
        return frozenset(whose(name, self._course).split())


def _stem(file: File) -> str:
    return re.sub(r"(?i)\.(ipynb|tar)$", "", PurePosixPath(file.place[-1]).stem)
