"""Tell, for each cell of a student's copy, which cell of the lesson it began as, and whether they changed it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from nbformat import NotebookNode

from optcourse import lessons, origin
from optcourse.names import names_in
from optcourse.origin import Original

_MOST_PIECES = 5


@dataclass(eq=False)
class Found:
    """A cell of the copy. It has no original if the student added it."""

    cell: NotebookNode
    original: Original | None = None

    @cached_property
    def fingerprint(self) -> str:
        return origin.fingerprint(self.cell)

    @property
    def is_work(self) -> bool:
        return self.original is None or self.original.fingerprint != self.fingerprint


class Copy:
    """A student's copy of a lesson. A `ValueError` says why a file is not one.

    It `is_unsure` if an editor has stripped it, and it is of no release. Then a cell that differs from today's may be
    edited, or may be out of date.
    """

    def __init__(self, path: Path, lesson: Path) -> None:
        self.notebook, self.lesson = lessons.read_saved(path), lessons.student_copy(lesson)
        self.today = dict(zip(origin.describe(self.lesson.cells), self.lesson.cells, strict=True))
        recorded = origin.recorded(self.notebook)
        base = recorded or self._likeliest(list(self.today), *origin.released(lesson.name))
        self.cells = _rejoined(self.notebook.cells, {original.fingerprint for original in base})
        self._identify(base)
        held = {found.original for found in self.cells} - {None}
        shared = {original.place for original in base} & {original.place for original in self.today}
        if base and not (held and shared):  # an empty draft has no cells to go by
            raise ValueError("it is not a copy of this lesson. Rename it to get one")
        self.is_unsure = not recorded and base == list(self.today) and any(map(self._is_stripped, self.cells))
        self._had_solutions = any(original.role == "solution" for original in base if recorded or original in held)
        self._base = [original for original in base if self._had_solutions or original.role != "solution"]
        if not any(original.role == "solution" for original in self.today):
            self._keep_solutions()

    def target(self, *, solutions: bool) -> list[Original]:
        """The cells that an update brings. It never takes the solutions away."""
        return [original for original in self.today if solutions or self._had_solutions or original.role != "solution"]

    def is_behind(self, *, solutions: bool) -> bool:
        target = self.target(solutions=solutions)
        if not self.is_unsure:
            return self._base != target
        return not {found.original for found in self.cells if not self.may_be_outdated(found)}.issuperset(target)

    def may_be_outdated(self, found: Found) -> bool:
        """Whether a cell that seems edited may only be old. The cells that are there to be edited never count."""
        if not (self.is_unsure and found.original and found.is_work):
            return False
        return not lessons.tags(self.today[found.original]) & {"exercise", "check", "settings"}

    def _keep_solutions(self) -> None:
        """A course that is installed without solutions has none to bring. The copy's own stand in for them."""
        known = [(found.original, found.cell) for found in self.cells if found.original]
        below = {above.place: (one, cell) for (above, _), (one, cell) in pairwise(known) if one.role == "solution"}
        cells = []
        for original, cell in self.today.items():
            cells.append((original, cell))
            if original.place in below:
                cells.append(below[original.place])
        self.today = dict(cells)

    def _is_stripped(self, found: Found) -> bool:
        if found.original is None:
            return False
        ours = self.today[found.original]
        return found.cell.get("id") != ours.id or (not found.cell.metadata and bool(ours.metadata))

    def _likeliest(self, *records: list[Original]) -> list[Original]:
        texts = {origin.fingerprint(cell) for cell in self.notebook.cells}
        return max(records, key=lambda record: sum(original.fingerprint in texts for original in record))

    def _identify(self, base: Sequence[Original]) -> None:
        """Go by the surest sign first. Editors drop and change ids, and a duplicated cell has its twin's tags."""
        by_place = {original.place: cell for original, cell in self.today.items()}

        def is_like(found: Found, original: Original) -> bool:
            if (ours := by_place.get(original.place)) is None or original.role == "exercise":
                return False
            words = SequenceMatcher(None, found.cell.source.split(), ours.source.split())
            return found.cell.cell_type == ours.cell_type and words.quick_ratio() > 0.6 and words.ratio() > 0.6

        above, before = dict(zip(self.cells[1:], self.cells, strict=False)), dict(zip(base[1:], base, strict=False))

        def stands_in(found: Found, original: Original) -> bool:
            """It stands where that cell stood, and sets one of the names that it sets today."""
            if found not in above or original not in before or above[found].original != before[original]:
                return False
            ours = by_place.get(original.place)
            is_code = ours is not None and found.cell.cell_type == ours.cell_type == "code"
            return is_code and bool(names_in(found.cell.source).sets & names_in(by_place[original.place].source).sets)

        signs: list[Callable[[Found, Original], bool]] = [
            lambda found, original: found.cell.get("id") == original.id,
            lambda found, original: found.fingerprint == original.fingerprint,
            _answers,
            is_like,
            stands_in,
        ]
        left = list(base)
        for sign in signs:
            for found in self.cells:
                if not found.original and (original := next((one for one in left if sign(found, one)), None)):
                    found.original = original
                    left.remove(original)


def _answers(found: Found, original: Original) -> bool:
    is_code = found.cell.cell_type == "code"
    return original.role == "exercise" and is_code and original.function in names_in(found.cell.source).sets


def _rejoined(cells: Sequence[NotebookNode], known: set[str]) -> list[Found]:
    """The cells, with any lesson cell that was only split put together again."""
    found, k = [], 0
    while k < len(cells):
        runs = (cells[k : k + count] for count in range(1, _MOST_PIECES + 1))
        pieces = next((run for run in runs if origin.fingerprint(*run) in known), [cells[k]])
        found.append(Found(NotebookNode(cells[k], source="\n".join(piece.source for piece in pieces))))
        k += len(pieces)
    return found
