"""Tell a table's header and data from the title above them. A row that could be data is never dropped."""

import itertools
import re
import statistics
from collections.abc import Sequence

from course_lib.data.cells import Cell, Rows, same_name
from course_lib.data.numerals import readings

HEADER_HINT = "pass header= with the number of the row that names the columns, or header=False if none does"

_MISSING = re.compile(r"(?i)n/?a|nan|null|none|missing|-?inf|[-–?]|#.+[!?]|#n/a")
_MOST_TITLE_ROWS = 50


def find_start(rows: Rows, names: Sequence[str]) -> tuple[int, bool]:
    """The number of the table's first row, and whether it is a header. `names` are columns known to be there."""
    top = list(rows)[:_MOST_TITLE_ROWS]
    widths = [_filled(cells) for cells in rows.values()]
    usual = max(statistics.multimode(widths[len(widths) // 2 :]))
    # The first of these is the header or the first data. A header may leave the labels' column unnamed.
    wide = [k for k in top if _filled(rows[k]) + (rows[k][0] == "") >= usual] or top
    if names:
        named = [k for k in top if all(any(same_name(name, cell) for cell in rows[k]) for name in names)]
        if named:  # a title may repeat the name of the only column
            return max(named, key=lambda k: (_filled(rows[k]), k if usual == 1 else -k)), True

    start = wide[0]
    if usual == 1:  # a title is as wide as the header, and only an empty row between them tells them apart
        words = list(itertools.takewhile(lambda k: _all_words(rows[k]), top))
        start = max((k for k in words if k - 1 not in rows), default=start)
    is_header = _all_words(rows[start]) or _is_header_of_numbers(rows, start)
    for k in top[: top.index(start)]:
        lone_words = _filled(rows[k]) == 1 and _all_words(rows[k]) and k == top[0] and readings(rows[start][0])
        if not is_header and start - 1 in rows and not lone_words:
            raise ValueError(f"row {k} has fewer cells than row {start}. Fill in its blanks, or {HEADER_HINT}.")
    return start, is_header


def _is_header_of_numbers(rows: Rows, start: int) -> bool:
    """Columns may be named by numbers, most often years. An empty corner cell gives that away."""
    first, *others = rows[start]
    if first == "" and all(cells[0] != "" and not readings(cells[0]) for k, cells in rows.items() if k > start):
        return True
    if len(others) > 1 and all(re.fullmatch(r"(19|20)\d\d", str(cell)) for cell in others):
        raise ValueError(
            f"row {start}, column 2: {others[0]} may be a year that names a column. To say, {HEADER_HINT}."
        )
    return False


def _filled(cells: list[Cell]) -> int:
    return sum(cell != "" for cell in cells)


def _all_words(cells: list[Cell]) -> bool:
    return not any(readings(cell) or _MISSING.fullmatch(str(cell)) for cell in cells)
