"""Fill one column of the sheet that an instructor exported. Every other byte stays, so its platform takes it back.

One rule serves all platforms. If some column has a student's id in the row that has their name, it is the column of
ids, and students go by it. Otherwise they go by name. A row is filled only if it and the student fit no other.
"""

import codecs
import contextlib
import difflib
import itertools
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from optcourse.mark.grades import Grade
from optcourse.mark.platforms import Sender

_GROUP = re.compile(r"(?i)\b(gr(ou|u|oe)p|team)")  # a heading, in several languages. A group's name is nobody's
_SCORE = re.compile(r"\d{0,3}([.,]\d+)?")


class Sheet:
    """A table as it was written. Each row has its cells with their quotes, and then its line end."""

    def __init__(self, path: Path, column: str) -> None:
        if not path.is_file():
            raise ValueError(f"There is no file {path}. Give --gradebook the sheet that your platform exported.")
        content = path.read_bytes()
        self._encoding = _encoding(content)
        text = content.decode(self._encoding, "surrogateescape")
        if "\0" in text:
            raise ValueError(f"{path} is not a CSV file. Export the sheet as CSV, and not as a workbook.")
        self._signature = "\ufeff" if text.startswith("\ufeff") else ""
        text = text.removeprefix(self._signature)
        first_line = re.sub(r'"[^"]*"', "", text).partition("\n")[0]
        self._delimiter = max(",;\t", key=first_line.count)
        self._rows = _split(text, self._delimiter)
        self._headings = _values(self._rows[0])
        if self._headings.count(column.strip()) != 1:
            many, known = "more than one" if column in self._headings else "no", ", ".join(map(repr, self._headings))
            raise ValueError(f"{path} has {many} column {column!r}. Give --column one of these: {known}.")
        self._column = self._headings.index(column.strip())

    def fill(self, grades: Sequence[Grade]) -> dict[str, str]:
        """Enter each student's number passed, over all their lessons. Return why not, for those who are left out."""
        marks, senders = defaultdict(list), {}
        for grade in grades:
            marks[grade.student].append(grade.passed)
            senders[grade.student] = grade.handins[0].sender if grade.id else Sender(grade.student.rpartition("/")[2])
        fits = self._fitting(senders)
        claims = Counter(rows[0] for rows in fits.values() if len(rows) == 1)
        left_out = {}
        for student, rows in fits.items():
            if len(rows) != 1:
                left_out[student] = f"rows {' and '.join(str(k + 1) for k in rows)} fit" if rows else "no row fits"
            elif claims[rows[0]] > 1:
                left_out[student] = f"row {rows[0] + 1} fits another student too"
            elif None in marks[student]:
                left_out[student] = "there is no mark"
            else:
                self._enter(rows[0], sum(filter(None, marks[student])))
        return left_out

    def write(self, path: Path) -> None:
        text = "".join(self._delimiter.join(cells) + end for *cells, end in self._rows)
        path.write_bytes((self._signature + text).encode(self._encoding, "surrogateescape"))

    def _fitting(self, senders: dict[str, Sender]) -> dict[str, list[int]]:
        """The rows that fit each student."""
        columns = [j for j, heading in enumerate(self._headings) if j != self._column and not _GROUP.search(heading)]
        rows = {k: dict(enumerate(_values(row))) for k, row in enumerate(self._rows) if k > 0}
        names = {k: _names([row.get(j, "") for j in columns]) for k, row in rows.items()}

        def by_name(sender: Sender) -> list[int]:
            """In blind marking, Moodle's name for a student ends in their id."""
            return [k for k in rows if names[k] & {_letters(sender.name), _letters(sender.name + sender.id)}]

        def has_id(k: int, j: int, sender: Sender) -> bool:
            cell = rows[k].get(j, "")
            return bool(sender.id) and sender.id in (cell, re.sub(r"^\D+(?=\d+$)", "", cell))  # or "Participant 11"

        def by_likeness(sender: Sender) -> list[int]:
            return [k for k in rows if difflib.get_close_matches(_letters(sender.name), names[k], cutoff=0.5)]

        fits = {student: by_name(sender) for student, sender in senders.items()}
        votes = Counter(j for j in columns for one in fits for k in fits[one] if has_id(k, j, senders[one]))
        for id_column, _ in votes.most_common(1):
            for student, sender in senders.items():
                if sender.id:  # the name must not speak against it: a Moodle group's id may be a student's too
                    fits[student] = [k for k in fits[student] or by_likeness(sender) if has_id(k, id_column, sender)]
        return fits

    def _enter(self, k: int, passed: int) -> None:
        *cells, end = self._rows[k]
        cells += [""] * (self._column + 1 - len(cells))
        cells[self._column] = f'"{passed}"' if cells[self._column].startswith('"') else str(passed)
        self._rows[k] = [*cells, end]


def _encoding(content: bytes) -> str:
    """An encoding that gives the same bytes back."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16-le" if content.startswith(codecs.BOM_UTF16_LE) else "utf-16-be"
    with contextlib.suppress(UnicodeDecodeError):
        content.decode("utf-8")
        return "utf-8"
    return "cp1252"


def _split(text: str, delimiter: str) -> list[list[str]]:
    """The rows. The csv module would lose each cell's quotes and each line's end."""
    rows: list[list[str]] = [[]]
    for cell, end in re.findall(rf'((?:"[^"]*")*[^{delimiter}\r\n]*)({delimiter}|\r\n|\r|\n|\Z)', text):
        rows[-1].append(cell)
        if end != delimiter:
            rows[-1].append(end)
            rows.append([])
    return rows[:-1]


def _values(row: Sequence[str]) -> list[str]:
    return [re.sub(r'(?s)^"(.*)"$', r"\1", cell).replace('""', '"').strip() for cell in row[:-1]]


def _names(cells: Sequence[str]) -> set[str]:
    """The names that a row spells: in one cell, or in two parts side by side, whichever comes first."""
    texts = [cell for cell in cells if not _SCORE.fullmatch(cell)]
    pairs = list(itertools.pairwise(part for text in texts for part in text.split(",")))
    return set(map(_letters, [*texts, *(a + b for a, b in pairs), *(b + a for a, b in pairs)])) - {""}


def _letters(name: str) -> str:
    """A name without its spaces, punctuation, accents and capitals, which a file's name may have lost."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))
