"""A short cut for long, tidy text files: their first lines show what they are like, and pandas reads them all."""

import io
import re
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from course_lib.data.cells import Rows, check_cell_count, same_name, text_rows
from course_lib.data.columns import Cells, columns_of
from course_lib.data.header import end_of_data, take_header

_FIRST_LINES = re.compile(r"(?:.*\n){1000}")


def read(
    text: Rows | str,
    delimiter: str | None,
    decimal: str | None,
    header: int | bool | None,
    names: Sequence[str],
    labels: str | int | None,
    last_row: int | None,
) -> tuple[list[str] | None, list[Cells], str | None] | None:
    """The titles, columns and delimiter, or None at the least doubt. The file is then read cell by cell."""
    if not isinstance(text, str) or not (first := _FIRST_LINES.match(text)) or (last_row and last_row <= 1000):
        return None
    try:
        with warnings.catch_warnings(action="error"):
            rows, delimiter = text_rows(first[0], delimiter, decimal)
            start, titles, rows, width = take_header(rows, {}, header, names)
            sample, top = columns_of(rows), start + bool(titles)
            check_cell_count(text.count("\n") * len(sample))
            as_text = {labels, *(j for j, title in enumerate(titles or []) if same_name(labels, title))}
            numeric = [j for j, cells in enumerate(sample) if j not in as_text and cells.holds_numbers()]
            marks = {mark for j in numeric for mark in sample[j].certain_marks()}
            mark = decimal or (marks.pop() if len(marks) == 1 else "." if delimiter == "," else None)
            table = pd.read_csv(
                io.BytesIO(text.rstrip("\n").replace("\u00a0", " ").encode()),
                sep=delimiter or "\0",
                decimal=mark or ".",
                header=None,
                skiprows=top - 1,
                nrows=last_row and last_row - top + 1,
                dtype={j: object for j in range(len(sample)) if j not in numeric},
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
            )
            notes = end_of_data(dict(enumerate(table.tail(50).to_numpy(dtype=object).tolist(), start=1)))
    except (ValueError, Warning):
        return None
    if notes or not numeric or not table.shape[1] == len(sample) == width:
        return None
    kinds = {table[j].dtype.kind for j in numeric}  # with no known mark, only whole numbers are safe
    if not kinds <= set("if" if mark else "i") or not all(np.isfinite(table[j]).all() for j in numeric):
        return None
    edge = re.escape(delimiter or "") + '\n "'
    if "i" in kinds and re.search(rf"0(?<![^{edge}]0)\d+[{edge}]", text):  # pandas takes 007 for 7
        return None
    trim, numbers = np.frompyfunc(str.strip, 1, 1), np.arange(top, top + len(table))
    columns = [table[j].to_numpy(copy=True) if j in numeric else trim(table[j].to_numpy()) for j in table]
    return titles, [Cells(column, numbers) for column in columns], delimiter
