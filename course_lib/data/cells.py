"""From the bytes of a CSV, TSV or xlsx file to its non-empty rows of cells."""

import csv
import io
import itertools
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import openpyxl

from course_lib import inputs
from course_lib.data.decoding import text_of
from course_lib.data.numerals import readings

Cell = str | int | float  # numbers come from xlsx only; "" is a blank
Rows = dict[int, list[Cell]]  # by the row number that a spreadsheet shows

MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 5_000_000

_TOO_LARGE = "Save just the table that you need, or load it with pandas and pass the result to the lesson's function."
# A first line with a space after each comma, above a header with none, is a sentence and not a row of cells.
_PROSE_TITLE = re.compile(r"\s*+[^,\n]++(?:, [^,\n]++)++(?=\n\s*+[^,\n]*+(?:,[^\W\d][^,\n]*+)++\n)")


def load(path: Path, encoding: str | None, sheet: str | int | None) -> Rows | str:
    """A workbook's rows, or a text file's text. The file's ending is not trusted."""
    if not path.is_file():
        raise ValueError(f"there is no such file. A relative path starts from {Path.cwd()}.")
    inputs.within_limit(path.stat().st_size, MAX_FILE_BYTES, "it has {} bytes", _TOO_LARGE)
    content = path.read_bytes()
    if content.startswith(b"PK\x03\x04"):
        return _workbook_rows(content, sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("save it as plain .xlsx or CSV: it is an old .xls workbook, or has a password.")
    return text_of(content, encoding)


def text_rows(text: str, delimiter: str | None, decimal: str | None) -> tuple[Rows, str | None]:
    """A text's rows, and its delimiter if it has several columns."""
    if declared := re.match(r'"?sep=(.)"?\n', text):  # Excel's way to name the delimiter
        delimiter, text = delimiter or declared[1], text[declared.end() - 1 :]
    check_cell_count(text.count("\n") + max(map(text.count, delimiter or ",;\t|")))
    delimiter = delimiter or _find_delimiter(text, decimal)
    if delimiter == "," and (title := _PROSE_TITLE.match(text)):
        text = title[0].replace(",", "") + text[title.end() :]
    # Spaces after a closing quote are stray; any other slip in the quotes could swallow rows, so it is an error.
    text = re.sub(r'" +(?=[,;\t|\n]|$)', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter or "\0", skipinitialspace=True, strict=True)
    try:
        return _tidy(reader), delimiter
    except csv.Error as error:
        cure = "look for an unmatched quote, or pass delimiter=' ' if spaces separate its cells"
        raise ValueError(f"{cure}: line {reader.line_num} cannot be read ({error}).") from None


def _find_delimiter(text: str, decimal: str | None) -> str | None:
    """Commas come last, because they also stand inside numbers. None means that there is one column."""
    lines = {k: line.strip() for k, line in enumerate(re.sub(r'"[^"]*"', "Q", text).split("\n"), 1) if line.strip()}
    for delimiter in "\t;|":
        holders = [line for line in lines.values() if delimiter in line]
        parts = (part.strip() for line in holders for part in line.split(delimiter))
        if sum("," in line for line in lines.values()) > len(holders) and not any(
            p == "Q" or readings(p) for p in parts
        ):
            continue  # with no number or quoted cell beside it, it is punctuation
        # Notes below a short table may outnumber its rows, so a header with no comma above numbers counts too.
        numbers = (line for line in holders if readings(line.rpartition(delimiter)[2].strip()))
        if 2 * len(holders) >= len(lines) or (len(list(numbers)) > 1 and "," not in holders[0]):
            return delimiter
    # The commas separate columns, unless every line that has one reads as a single number.
    body = list(itertools.dropwhile(lambda k: not readings(lines[k]), lines))
    if not body or not all(readings(lines[k]) for k in body if "," in lines[k]):
        return ","
    above = [line for k, line in lines.items() if k < body[0]]
    if above and "," in above[-1]:
        return ","
    if above or decimal == "," or not all("," in lines[k] for k in body):
        return None
    if all(re.fullmatch(r"-?[\d.]+,\d+", lines[k]) for k in body):
        doubt = f"in row {body[0]}, {lines[body[0]]!r} may be one number or two"
        raise ValueError(f"pass delimiter=',' for two columns, or delimiter=';' for one: {doubt}.")
    return ","


def _workbook_rows(content: bytes, sheet: str | int | None) -> Rows:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(part.file_size for part in archive.infolist())
        inputs.within_limit(size, MAX_UNPACKED_BYTES, "it unpacks to {} bytes", _TOO_LARGE)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            pages = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets
            tables = {}
            for k, page in enumerate(pages):
                if page.sheet_state == "visible" if sheet is None else sheet == k or same_name(sheet, page.title):
                    check_cell_count(_count_values(page))
                    page.reset_dimensions()  # the stored ones may be wrong, or take in a million formatted rows
                    tables[page.title] = _tidy(page.iter_rows(values_only=True))
    except inputs.TooLargeError:
        raise
    except Exception as error:  # a damaged workbook fails in zipfile, zlib, the XML parser or openpyxl
        raise ValueError(f"save it again as .xlsx or CSV: it is not a readable xlsx workbook ({error}).") from error
    filled = [title for title, rows in tables.items() if rows]
    if not tables or len(filled) > 1:
        titles = ", ".join(map(repr, filled or [page.title for page in pages]))
        raise ValueError(f"pass sheet= to choose one of its sheets: {titles}.")
    return tables[filled[0]] if filled else {}


def _count_values(page: Any) -> int:
    """A sheet's filled cells, counted by their closing tags which is far quicker than reading them."""
    with page._get_source() as xml:
        return sum(chunk.count(b"</v>") + chunk.count(b"</is>") for chunk in iter(lambda: xml.read(2**20), b""))


def same_name(a: object, b: object) -> bool:
    """Whether two names are equal, apart from letter case, spacing and how their accents are stored."""
    first, second = (" ".join(unicodedata.normalize("NFKC", str(name)).casefold().split()) for name in (a, b))
    return first == second


def row_name(number: int, cells: Iterable[Cell]) -> str:
    """A row as a message names it: by its number, and its first filled cell."""
    return next((f"row {number} ({str(cell)[:40]!r})" for cell in cells if cell != ""), f"row {number}")


def listing(items: list[str], most: int) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def _tidy(source: Iterable[Iterable[Any]]) -> Rows:
    """Trim the cells, and drop the rows and columns that are wholly empty."""
    rows: Rows = {}
    width = 0
    for number, raw in enumerate(source, start=1):
        cells = [cell if type(cell) in (int, float) else _trimmed(cell) for cell in raw]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows[number] = cells
            width = max(width, len(cells))
        check_cell_count(max(len(rows) * width, number))
    used = sorted({j for cells in rows.values() for j, cell in enumerate(cells) if cell != ""})
    return {number: [cells[j] if j < len(cells) else "" for j in used] for number, cells in rows.items()}


def _trimmed(cell: object) -> str:
    return "" if cell is None else str(cell).replace("\u00a0", " ").strip()


def check_cell_count(count: int) -> None:
    if count > MAX_CELLS:
        raise inputs.TooLargeError(f"it has more than the limit of {MAX_CELLS:,} cells. {_TOO_LARGE}")
