"""`read_table`: a file as people really save it, as a clean DataFrame."""

import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from course_lib import inputs
from course_lib.data import bulk, cells
from course_lib.data.columns import Cells, check_not_shifted, check_numbers, columns_of, decimal_marks
from course_lib.data.header import check_not_short, end_of_data, take_header
from course_lib.data.totals import total_column, total_rows

Column = str | int

_UNNAMED = re.compile(r"|Unnamed: 0(\.\d+)?|\.\.\.\d+")  # blank, or what pandas and R make of a blank heading


def read_table(
    path: str | os.PathLike[str],
    *,
    labels: Column | None = None,
    numbers: Column | Sequence[Column] | None = None,
    header: int | bool | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    skip_empty_rows: bool = False,
    totals: str | None = None,
    last_row: int | None = None,
    skip_rows: int | Sequence[int] = (),
) -> pd.DataFrame:
    """Read a CSV, TSV or xlsx file as a DataFrame, however it was saved.

    Name the columns that you need, as in `read_table("parts.xlsx", labels="Part", numbers=["Cost", "Mean"])`. Add the
    other arguments only when a message asks for one. `summary(table)` says what was read, and what was left out.

    Args:
        path: The file.
        labels: The column that names the rows: its name in any letter case, or its position from 0. It becomes the
            index, as text. "auto" takes the first column, if that holds text or has no heading.
        numbers: The columns to keep, named as you type them, or "all" for all but the labels. A blank or a word in
            one is an error. By default all columns are kept, as numbers where at least half of the cells are.
            In a file with no header, `labels` and then `numbers` name the columns in order.
        header: The row that names the columns, counted from 1 as a spreadsheet does, or False if there is none.
        decimal: The decimal mark, "." or ",".
        delimiter: The character between the cells of a text file.
        encoding: A text file's encoding, such as "cp1250".
        sheet: A workbook's sheet, by name or by position from 0.
        skip_empty_rows: In a table of one column, take an empty row as spacing rather than a missing value.
        totals: "drop" leaves out totals and subtotals, and "keep" reads them as data. By default one is an error
            if both its label and its numbers show it, and a warning if only one of them does.
            With numbers="all", it also applies to a column that is headed as the total of the others.
        last_row: The table's last row, where notes follow it. Rows are counted as for `header`.
        skip_rows: Other rows to leave out, such as the headings of sections.
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be a file name in quotes, but it is a {type(path).__name__}.")
    if decimal is not None:
        inputs.option(decimal, "decimal", (".", ","))
    if delimiter is not None and not (isinstance(delimiter, str) and re.fullmatch(r'[^\w"\r\n]', delimiter)):
        raise ValueError(f"delimiter must be one character such as ',' or ';', but it is {delimiter!r}.")
    if encoding is not None and not isinstance(encoding, str):
        raise ValueError(f"encoding must be a name such as 'cp1252', but it is {encoding!r}.")
    inputs.flag(skip_empty_rows, "skip_empty_rows")
    if totals is not None:
        inputs.option(totals, "totals", ("drop", "keep"))
    if last_row is not None:
        last_row = inputs.whole(last_row, "last_row", least=1)
    skipped = {inputs.whole(k, "skip_rows", least=1) for k in np.ravel(skip_rows)}
    wanted = _listed(numbers)
    names = [column for column in (labels, *(wanted or [])) if isinstance(column, str) and column != "auto"]
    try:
        source = cells.load(Path(path).expanduser(), encoding, sheet)
        if not skipped and (found := bulk.read(source, delimiter, decimal, header, names, labels, last_row)):
            titles, columns, delimiter = found
            width, end, left_out = len(columns), None, [f"any rows below row {last_row}"] if last_row else []
        else:
            rows, delimiter = cells.text_rows(source, delimiter, decimal) if isinstance(source, str) else (source, None)
            unwanted = {k: rows.pop(k) for k in list(rows) if k in skipped or k > (last_row or k)}
            left_out = [cells.row_name(k, row) for k, row in unwanted.items()]
            end = None if last_row else end_of_data(rows)
            start, titles, rows, width = take_header(rows, unwanted, header, names)
            if titles and (delimiter or not wanted):  # in a workbook, a named column is the one below its name
                check_not_short(titles, start, rows, skipped, labels)
            columns = columns_of(rows)
            gaps = (k for k in range(start + 1, end or max(rows)) if k not in rows and k not in skipped)
            if width == 1 and not skip_empty_rows and (gap := next(gaps, None)):
                raise ValueError(f"pass skip_empty_rows=True, unless a value is missing: row {gap} is blank.")

        columns, strays, numbering = columns[:width], columns[width:], 0
        if labels == "auto" and not any(cells.same_name(labels, title) for title in titles or []):
            labels, numbering = _auto_labels(titles or [], columns)
        titles = [title or f"c{j}" for j, title in enumerate(titles or _default_titles(columns, labels, wanted), 1)]
        index, kept = _choose(titles, labels, wanted, numbering)
        left_out += [f"the row numbers in {titles[j]!r}" for j in range(numbering) if j != index]
        read = {j: columns[j] for j in kept if numbers is not None or columns[j].holds_numbers()}
        if strays and (delimiter or not wanted):
            check_not_shifted(columns, strays, read, delimiter == "," and width - 1 in {index, *kept} - {*read})
        addends = {j: column.to_add(decimal) for j, column in read.items()}
        if totals != "keep" and (dropped := total_rows(columns, index, kept, addends, drop=totals == "drop")):
            left_out += dropped.values()
            columns = [Cells(*(np.delete(each, list(dropped)) for each in (c.cells, c.rows))) for c in columns]
            read = {j: columns[j] for j in read}
        check_numbers(read, titles, skipped, end, named=bool(wanted))

        marks = dict.fromkeys(read, decimal) if decimal else decimal_marks(read, delimiter)
        values = [columns[j].numbers(titles[j], marks[j]) if j in read else columns[j].text for j in kept]
        table = pd.DataFrame(dict(enumerate(values)), copy=False)
        table.columns = [column if isinstance(column, str) else titles[int(column)] for column in wanted or kept]
        if index is not None:
            table.index = pd.Index(columns[index].text, name=labels if isinstance(labels, str) else titles[index])
        if numbers is not None and not wanted:
            step = 20 if numbering else 1  # a table that was filtered keeps its old row numbers
            if labels == 0 and columns[0].holds_numbers() and not columns[0].counts_rows(step):
                doubt = f"the labels come from {titles[0]!r}, which holds numbers that do not just count the rows"
                warnings.warn(f"Pass labels=None, or else labels={titles[0]!r}: {doubt}.", stacklevel=2)
            if totals != "keep" and (title := total_column(table, drop=totals == "drop")):
                left_out.append(f"the column {title!r}")
                del table[title]
    except ValueError as error:
        raise type(error)(f"{Path(path).name}: {error}") from None
    left_out += [f"the stray cell {str(cell)!r}" for column in strays for cell in column.cells if cell != ""]
    table.attrs = {"left out": cells.listing(left_out, 60)} if left_out else {}
    return table


def summary(table: pd.DataFrame | pd.Series) -> str:
    """One line on what `read_table` read and left out, so that you can see whether it is what you meant.

    >>> from course_lib.data import sample
    >>> summary(read_table(sample("hampers.csv"), labels="auto"))
    "Read 6 rows of the columns 'Cheese', 'Ham', 'Fudge', with labels from the column 'Hamper'."
    """
    names = list(map(repr, pd.DataFrame(table).columns))
    labels = "no labels" if table.index.name is None else f"labels from the column {table.index.name!r}"
    rows, columns = "row" if len(table) == 1 else "rows", "column" if len(names) == 1 else "columns"
    left_out = f" Left out {table.attrs['left out']}." if "left out" in table.attrs else ""
    return f"Read {len(table):,} {rows} of the {columns} {cells.listing(names, 12)}, with {labels}.{left_out}"


def _listed(numbers: Column | Sequence[Column] | None) -> list[Column] | None:
    """The columns that `numbers` picks out, or None for all of them."""
    if numbers is None or (isinstance(numbers, str) and numbers == "all"):
        return None
    columns = list(numbers) if np.ndim(numbers) == 1 else [numbers]  # type: ignore[arg-type]
    if not columns:
        raise ValueError('numbers is empty. Name at least one column, or pass numbers="all".')
    return columns  # type: ignore[return-value]


def _auto_labels(titles: list[str], columns: list[Cells]) -> tuple[int | None, int]:
    """The position of the labels, and how many columns of row numbers come first, under a blank heading."""
    k = 0
    while k < len(titles) - 1 and _UNNAMED.fullmatch(titles[k]) and columns[k].holds_numbers():
        k += 1
    if not columns[k].holds_numbers():
        return k, k
    return 0 if k else None, k


def _default_titles(columns: list[Cells], labels: Column | None, wanted: list[Column] | None) -> list[str]:
    """Names for a file with no header: the caller's, if they cover it, and otherwise c1, c2, …"""
    titles = [f"c{j}" for j in range(1, len(columns) + 1)]
    asked = [column for column in (labels, *(wanted or [])) if column is not None]
    labels_first = wanted is None and not columns[0].is_number.all()
    if (len(asked) == len(titles) or labels_first) and not any(cells.same_name(a, b) for a in asked for b in titles):
        for j, name in enumerate(asked):
            titles[j] = name if isinstance(name, str) else titles[j]
    return titles


def _choose(
    titles: list[str], labels: Column | None, wanted: list[Column] | None, first: int
) -> tuple[int | None, list[int]]:
    """The positions of the labels, and of the columns to keep: by default, those from `first` on."""
    index = None if labels is None else _position(labels, titles, "labels")
    if wanted:
        return index, [_position(column, titles, "numbers") for column in wanted]
    if index == first == len(titles) - 1:
        raise ValueError(f"pass labels=None: its only column is {titles[first]!r}.")
    return index, [j for j in range(first, len(titles)) if j != index]


def _position(column: Column, titles: list[str], argument: str) -> int:
    choose = f"give {argument}= one of {cells.listing(list(map(repr, titles)), 20)}, or a position counted from 0"
    if not isinstance(column, str):
        if inputs.whole(column, argument) >= len(titles):
            raise ValueError(f"{choose}: {argument}={column} is past its last column.")
        return int(column)
    matches = [j for j, title in enumerate(titles) if cells.same_name(column, title)]
    if len(matches) != 1:
        raise ValueError(f"{choose}: it has {'more than one' if matches else 'no'} column named {column!r}.")
    return matches[0]
