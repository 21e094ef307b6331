"""A column of cells as numbers or as text, and which decimal mark it is written with."""

import re
from collections.abc import Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from course_lib.data.cells import Rows
from course_lib.data.numerals import data_readings
from course_lib.inputs import FloatArray, IntArray


class Cells:
    """One column, with the number of each of its rows. `cells` holds objects, or numbers that are already read."""

    def __init__(self, cells: NDArray, rows: IntArray) -> None:
        self.cells, self.rows = cells, rows

    @cached_property
    def values(self) -> dict[str, FloatArray]:
        """Each cell's value under each decimal mark, or NaN."""
        if self.cells.dtype != object:
            return dict.fromkeys(".,", self.cells.astype(float, copy=False))
        values = {mark: np.full(len(self.cells), np.nan) for mark in ".,"}
        for k, cell in enumerate(self.cells):
            for mark, value in data_readings(cell).items():
                values[mark][k] = value
        return values

    @cached_property
    def is_number(self) -> NDArray[np.bool_]:
        return ~(np.isnan(self.values["."]) & np.isnan(self.values[","]))

    def holds_numbers(self) -> bool:
        """At least half of the filled cells are numbers, and none is a code such as 007."""
        if self.cells.dtype != object:
            return True
        mostly = 2 * self.is_number.sum() >= np.sum(self.cells != "") > 0
        return bool(mostly) and not any(isinstance(cell, str) and re.fullmatch(r"0\d+", cell) for cell in self.cells)

    def counts_rows(self, step: int) -> bool:
        """In order, each number is from 1 to `step` more than the last."""
        return bool(np.isin(np.diff(np.sort(self.values["."])), range(1, step + 1)).all())

    def certain_marks(self) -> dict[str, int]:
        """For each decimal mark, how many cells are a number with it alone, if any are."""
        counts = {mark: int(np.sum(self.is_number & np.isnan(self.values[other]))) for mark, other in (".,", ",.")}
        return {mark: count for mark, count in counts.items() if count}

    def to_add(self, decimal: str | None = None) -> FloatArray:
        """The numbers, with 0 for a blank. If the mark is in doubt, a total is most likely in thousands."""
        mark = decimal or max((marks := self.certain_marks()), key=marks.__getitem__, default=None)
        return np.where(np.isnan(x := self.values[mark] if mark else np.fmax(*self.values.values())), 0, x)

    @cached_property
    def text(self) -> list[str]:
        return list(map(str, self.cells))

    def numbers(self, title: str, mark: str | None) -> NDArray:
        """The values, as integers if they are all whole. With `mark` None they must not depend on it."""
        values = self.values[mark or "."]
        faulty = np.isnan(values) if mark else values != self.values[","]
        if faulty.any():
            k = int(faulty.argmax())
            if mark:
                raise ValueError(f"write all its numbers with the decimal mark {mark!r}: {self.place(k, title)}.")
            point, comma = (f"decimal={each!r} for {self.values[each][k]:g}" for each in ".,")
            raise ValueError(f"pass {point}, or {comma}: {self.place(k, title)}.")
        whole = np.all(values == np.rint(values)) and np.abs(values).max() < 2**53
        return values.astype(np.int64) if whole else values

    def place(self, k: int, title: str) -> str:
        content = "is blank" if self.cells[k] == "" else f"holds {self.cells[k]!r}"
        return f"row {self.rows[k]}, column {title!r} {content}"


def columns_of(rows: Rows) -> list[Cells]:
    """The same table, column by column."""
    numbers = np.array(list(rows))
    return [Cells(column, numbers) for column in np.array(list(rows.values()), dtype=object).T]


def check_numbers(read: dict[int, Cells], titles: list[str], skipped: set[int], end: int | None, named: bool) -> None:
    """Refuse a cell that is no number. The remedy leaves out its row, or a column of text unless that was `named`."""
    if not (faulty := [j for j, column in read.items() if not column.is_number.all()]):
        return
    rows = read[faulty[0]].rows
    sound = [j for j, column in read.items() if column.is_number[rows <= max(end or rows[-1], rows[0])].mean() >= 0.5]
    j = next((j for j in faulty if j not in sound), faulty[0])
    k = int(read[j].is_number.argmin())
    gaps = rows[np.any([~column.is_number for column in read.values()], axis=0)]
    remedy = f"write a number there, or pass skip_rows={sorted([*skipped, *gaps[:100].tolist()])}"
    if sound and j not in sound and not named:
        remedy = f"pass numbers={[titles[i] if titles.count(titles[i]) == 1 else i for i in sound]}, or some of those"
    elif len(gaps) == len(rows):
        remedy = "write plain numbers there, or name other columns as numbers="
    elif end and gaps[0] > end >= rows[0]:
        remedy = f"pass last_row={end} if the rows below it are notes"
    elif k == 0 and read[j].cells[0] != "":
        remedy += f" (header={rows[0]} if that row names the columns)"
    raise ValueError(f"{remedy}: {read[j].place(k, titles[j])}{', which is not a number' * (read[j].cells[k] != '')}.")


def check_not_shifted(columns: list[Cells], strays: list[Cells], read: Mapping[int, Cells], last_is_text: bool) -> None:
    """Refuse a row with stray cells at its end, if a comma in a value may have pushed what is read to the right."""
    extra = np.max([(column.cells != "") * n for n, column in enumerate(strays, start=1)], axis=0)
    others = [column.is_number[(extra == 0) & (column.cells != "")] for column in columns]
    last = max([0, *read, *(j for j, is_number in enumerate(others) if is_number.any() and is_number.all())])
    # A row that lacks a number and fills few cells, as a count below the table does, is left to `check_numbers`.
    filled = np.sum([column.cells != "" for column in (*columns, *strays)], axis=0)
    extra[(filled <= len(columns)) & np.any([~column.is_number for column in read.values()], axis=0)] = 0
    for k in np.flatnonzero(extra):  # a number that was pushed out of the last column of numbers would lie just past it
        if last_is_text or any(column.is_number[k] for column in [*columns, *strays][last + 1 : last + 1 + extra[k]]):
            fault = f"row {columns[0].rows[k]} holds {strays[extra[k] - 1].cells[k]!r} past the last heading"
            raise ValueError(f"put quotes round a value with a comma, delete a stray cell, or add a heading: {fault}.")


def decimal_marks(columns: Mapping[int, Cells], delimiter: str | None) -> Mapping[int, str | None]:
    """Each column's own evidence comes first, then the other columns', then custom. None leaves the mark open."""
    evidence = {j: column.certain_marks() for j, column in columns.items()}
    in_file = {mark for counts in evidence.values() for mark in counts}
    marks: dict[int, str | None] = {}
    for j, column in columns.items():
        if evidence[j] or len(in_file) == 1:
            marks[j] = max(evidence[j] or in_file, key=lambda mark: evidence[j].get(mark, 0))
            continue
        # All that is left is like 1,234 or 1.234, or whole. A point is a decimal point, unless the file has the
        # semicolons of a decimal-comma country, or mixes 1.234 with whole numbers as a column of counts would.
        point, comma = np.abs(column.values["."]), np.abs(column.values[","])
        is_open = np.any(point > comma) or delimiter == ";" or (np.any(point == comma) and delimiter != ",")
        marks[j] = None if is_open else "."
    return marks
