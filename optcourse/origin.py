"""What a student's copy held when it was handed out. That tells a cell they edited from one that is out of date."""

import hashlib
import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode

FORMAT = 2
_RECORDS = Path(__file__).with_name("records")  # one for each release, named after its commit
_EXERCISE = ("task", "exercise", "check", "hint", "solution")
_CHECK = r"""check\(["'](\w+)["'], *(\w+)\)"""


class Original(NamedTuple):
    """One cell as it was handed out."""

    id: str
    fingerprint: str
    role: str = ""  # its tag, if it is part of an exercise or a solution
    key: str = ""  # of its exercise
    function: str = ""  # that the exercise asks for

    @property
    def place(self) -> str:
        """What names this cell in every version of the lesson."""
        return f"{self.key}/{self.role}" if self.key else self.id


def fingerprint(*cells: NotebookNode) -> str:
    """Identifies the text of a cell, or of the pieces that one was split into. Blank lines do not count."""
    lines = [line.rstrip() for cell in cells for line in cell.source.splitlines() if line.strip()]
    text = "\n".join([cells[0].cell_type, *lines])
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:12]


def describe(cells: Sequence[NotebookNode]) -> list[Original]:
    """The record of a lesson's cells."""
    originals = []
    for cell in cells:
        role = next((tag for tag in cell.metadata.get("tags", []) if tag in _EXERCISE), "")
        originals.append(Original(cell.id, fingerprint(cell), role))
    for k, cell in enumerate(cells):
        if originals[k].role == "check" and (call := re.search(_CHECK, cell.source)):
            for near, role in enumerate(_EXERCISE, start=k - _EXERCISE.index("check")):
                if 0 <= near < len(cells) and originals[near].role == role:
                    originals[near] = originals[near]._replace(key=call[1], function=call[2])
    return originals


def record(notebook: NotebookNode, originals: Sequence[Original]) -> None:
    """Write the record into the notebook's metadata."""
    lines = [" ".join(original).strip() for original in originals]
    notebook.metadata.setdefault("optcourse", {})
    notebook.metadata.optcourse["workbook"] = {"format": FORMAT, "cells": lines}


def recorded(notebook: NotebookNode) -> list[Original] | None:
    """The notebook's own record, or None if it has none that can be read."""
    try:
        workbook = notebook.metadata["optcourse"]["workbook"]
        if workbook["format"] > FORMAT:
            raise ValueError("it was made by a newer version of the course. Install that version")
        return [Original(*line.split()) for line in workbook["cells"]]
    except (KeyError, TypeError, AttributeError):
        return None


def released(name: str) -> list[list[Original]]:
    """Each release's record of the lesson with this file name. Format 1 held none, and an editor may drop one."""
    releases = (json.loads(path.read_text(encoding="utf-8")) for path in sorted(_RECORDS.glob("*.json")))
    return [[Original(*line.split()) for line in release[name]] for release in releases if name in release]
