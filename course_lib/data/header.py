"""Tell a table's header and data from the title above them and the notes below.

A row that could be data is never dropped.
"""

import itertools
import re
import statistics
import warnings
from collections.abc import Sequence

from course_lib import inputs
from course_lib.data.cells import Cell, Rows, same_name
from course_lib.data.numerals import data_readings, readings

_MISSING = re.compile(r"(?i)n/?a|nan|null|none|missing|-?inf|[-–?]|#.+[!?]|#n/a")
_YEAR = re.compile(r"(19|20)\d\d|1[78]\d[01]")  # the earlier ones are census years
_HEADING = re.compile(r"(?i)(name|label|item|part|task|product|place|town|city|county|state|region|area|country)s?")
_NOTE = re.compile(r"(?i)(data )?(source|note|footnote|quelle|fuente)s?( \d+)? ?:")
_DATED = re.compile(
    r"(?i)^([*†‡©]|(source|note)s?\b)|\b(as of|updated|published|released?|retrieved|accessed|census)\b"
)
_MOST_TITLE_ROWS = 50


def take_header(
    rows: Rows, skipped: Rows, header: int | bool | None, names: Sequence[str]
) -> tuple[int, list[str] | None, Rows, int]:
    """The table's first row number, the columns' headings if it has them, the rows of data, and its width."""
    if not rows:
        raise ValueError("it is empty.")
    if header is None:
        start, has_header = _find_start(rows, names)
    elif isinstance(header, bool):
        start, has_header = min(rows), header
    else:
        start, has_header = inputs.whole(header, "header", least=1), True
        if start not in rows:
            raise ValueError(f"header={header} points at an empty row.")
    second = rows.get(start + 1) or skipped.get(start + 1, [])
    rows = {k: cells for k, cells in rows.items() if k >= start}
    used = [j for j in range(len(rows[start])) if any(cells[j] != "" for cells in rows.values())]
    if len(used) < len(rows[start]):
        rows, second = {k: [cells[j] for j in used] for k, cells in rows.items()}, second and [second[j] for j in used]
    width = _length(rows[start])
    if not has_header:
        return start, None, rows, width
    if header is None:
        _check_single_header(rows, start)
    if _all_words(second) or _are_years(second[1:]):  # the last heading may span several in a second row
        width = max(width, min(_length(second), _usual_width(rows)))
    titles = list(map(str, rows.pop(start)[:width]))
    if not rows:
        raise ValueError(f"it has no data below row {start}, which was read as the header.")
    return start, titles, rows, width


def check_not_short(titles: list[str], start: int, rows: Rows, skipped: set[int], labels: object) -> None:
    """Refuse a header that is one cell short. Nothing shows whether it lacks its first heading or its last."""
    if _is_one_short([*titles], rows, start) and not (same_name(labels, titles[0]) or _HEADING.fullmatch(titles[0])):
        skip = f"skip_rows={sorted({*range(1, start + 1), *skipped})}, header=False"
        raise ValueError(
            f"pass {skip}, labels='Row', numbers={titles} if {titles[0]!r} names the second column, as R saves it, "
            f"or just {skip} if it is a title. Otherwise add the last heading, or put quotes round a value with a "
            f"comma: row {start} has fewer cells than the rest."
        )


def end_of_data(rows: Rows) -> int | None:
    """The last row of data, if others follow it. A note that would pass for data is an error."""
    width = _usual_width(rows)
    deceptive = False
    for k, above in itertools.pairwise([*reversed(rows), 0]):
        label, *others = [cell for cell in rows[k] if cell != ""]
        if not any(map(data_readings, others if width > 1 else [label])):
            continue
        # "Source: the census, 2020" has a label and a number, as a row of data does.
        apart = above < k - 1 and above - 1 in rows
        dated = others and _YEAR.fullmatch(str(others[-1])) and not readings(label)
        if not (_NOTE.match(str(label)) or (dated and (_DATED.search(str(label)) or (apart and " " in str(label))))):
            if deceptive:
                raise ValueError(f"pass last_row={k} if the rows below it are notes, or last_row={max(rows)} if not.")
            return k if k < max(rows) else None
        deceptive = True
    return None


def _usual_width(rows: Rows) -> int:
    """How many cells a row of data fills. Titles and notes seldom hold numbers."""
    first = list(itertools.islice(rows.values(), 1000))
    widths = [_filled(cells) for cells in first if any(map(readings, cells))] or list(map(_filled, first))
    usual = max(statistics.multimode(widths[len(widths) // 2 :]), default=1)
    return min(usual, sorted(widths)[-2]) if len(widths) > 2 else usual  # one row alone may hold a stray cell


def _find_start(rows: Rows, names: Sequence[str]) -> tuple[int, bool]:
    """The number of the table's first row, and whether it is a header. `names` are columns known to be there."""
    top = list(rows)[:_MOST_TITLE_ROWS]
    usual = _usual_width(rows)
    widths = {k: _filled(rows[k]) + (rows[k][0] == "") for k in top}  # a header may leave the labels' column unnamed
    if names:
        named = [k for k in top if all(any(same_name(name, cell) for cell in rows[k]) for name in names)]
        if named:  # a title may repeat the name of the only column
            return max(named, key=lambda k: (_filled(rows[k]), k if usual == 1 else -k)), True

    start = next((k for k in top if widths[k] >= usual), top[0])  # the header, or the first data
    if usual == 1:  # a title is as wide as the header, and only an empty row between them tells them apart
        words = list(itertools.takewhile(lambda k: _all_words(rows[k]), top))
        start = max((k for k in words if k - 1 not in rows), default=start)
    is_header = _all_words(rows[start]) or _is_header_of_numbers(rows, start, names)
    above = top[: top.index(start)]
    if above and not is_header and start - 1 in rows:
        k = max(above, key=widths.__getitem__)
        if not (len(above) == _filled(rows[k]) == 1 and _all_words(rows[k]) and readings(rows[start][0])):
            if _is_one_short(rows[k], rows, k):
                return k, True
            cure = f"header={k} if that row names the columns" if _all_words(rows[k]) else "header=False if it is data"
            fault = f"row {k} has fewer cells than row {start}"
            raise ValueError(f"pass {cure}, or skip_rows={above} if it is a title, or fill in its blanks: {fault}.")
    return start, is_header


def _is_one_short(top: list[Cell], rows: Rows, start: int) -> bool:
    """Whether this row has a word for each number of the rows below it, and so none for their first cell."""
    numbers = next(cells for k, cells in rows.items() if k > start)[1:]
    fits = _filled(top) == _length(top) == _length(numbers) == _usual_width(rows) - 1
    return fits and _all_words(top) and all(map(readings, numbers[: _length(top)]))


def _is_header_of_numbers(rows: Rows, start: int, names: Sequence[str]) -> bool:
    """Columns may be named by numbers, most often years. Only an empty or a known corner cell settles that."""
    top, below = rows[start], [cells for k, cells in itertools.islice(rows.items(), 1000) if k > start]
    labelled = all(cells[0] != "" and not readings(cells[0]) for cells in below)
    if top[0] == "" and (labelled or _from_zero(top[1:]) or _from_zero([cells[0] for cells in below])):
        return True
    if any(same_name(name, top[0]) for name in names):
        return True
    numbers = [j for j, cell in enumerate(top) if readings(cell)]
    if not numbers:
        return False
    years = [j for j in numbers if _YEAR.fullmatch(str(top[j]))]
    lone_year = any(2 * sum(bool(_YEAR.fullmatch(str(cells[j]))) for cells in below) < len(below) for j in years)
    ask = f"pass header={start} if that row names the columns, or header=False if none does"
    doubt = f"{ask}: in row {start}, column {numbers[0] + 1}, {top[numbers[0]]} may be a name."
    many_years = len(top) > 2 and set(range(1, len(top))) <= set(years)
    if many_years or _HEADING.fullmatch(str(top[0])) or (years == numbers and lone_year and 0 not in numbers):
        raise ValueError(doubt)
    lone_count = 0 not in numbers and _counts_up(top[1:]) and not any(_counts_up(cells[1:]) for cells in below)
    if lone_count or (years == numbers and lone_year):
        warnings.warn(f"{doubt[0].upper()}{doubt[1:]} It was read as data.", stacklevel=5)
    return False


def _check_single_header(rows: Rows, start: int) -> None:
    """A header's second row would pass for data if it holds years, or numbers the columns 1, 2, 3."""
    if not (second := rows.get(start + 1)) or not (third := rows.get(start + 2)):
        return
    corner = str(second[0])
    spanned = corner == "" or _HEADING.fullmatch(corner) or len(set(rows[start])) < len(second)
    numbered = corner == "1" and _counts_up(second) and not readings(third[0])
    if numbered or (spanned and _are_years(second[1:]) and not _YEAR.fullmatch(str(third[-1]))):
        raise ValueError(
            f"pass skip_rows=[{start + 1}]: row {start + 1} may be part of the header. "
            f"Or pass header={start + 1} if it names the columns, or header={start} if it is data."
        )


def _counts_up(cells: list[Cell]) -> bool:
    """Whether they are three or more whole numbers in equal steps, as weeks or sizes would be."""
    if len(cells) < 3 or not all(str(cell).isdecimal() for cell in cells):
        return False
    steps = {int(b) - int(a) for a, b in itertools.pairwise(cells)}
    return len(steps) == 1 and steps.pop() > 0


def _from_zero(cells: list[Cell]) -> bool:
    """Whether they are 0, 1, 2, …, as pandas numbers rows and columns."""
    return all(str(cell) == str(k) for k, cell in enumerate(cells))


def _are_years(cells: list[Cell]) -> bool:
    return any(cells) and all(_YEAR.fullmatch(str(cell)) for cell in cells if cell != "")


def _filled(cells: list[Cell]) -> int:
    return sum(cell != "" for cell in cells)


def _length(cells: list[Cell]) -> int:
    return max((j for j, cell in enumerate(cells, start=1) if cell != ""), default=0)


def _all_words(cells: list[Cell]) -> bool:
    return not any(readings(cell) or _MISSING.fullmatch(str(cell)) for cell in cells)
