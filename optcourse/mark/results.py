"""The folder of results. Nothing in it is ever written over."""

import contextlib
import itertools
import os
import re
from pathlib import Path

MARKS, GRADES, SUMMARY = "marks.csv", "grades.csv", "summary.html"
GRADEBOOK, FEEDBACK = "gradebook.csv", "feedback.zip"
_OUR_TITLE = re.compile(rb"<title>(Feedback on |Summary of the class<)")


def is_ours(path: Path) -> bool:
    """Whether a run of `mark` wrote this file."""
    if path.suffix == ".html" and os.path.isfile(path):
        with contextlib.suppress(OSError), path.open("rb") as file:
            return bool(_OUR_TITLE.search(file.read(300)))
    if path.name in (GRADEBOOK, FEEDBACK):  # a student's file may have such a name
        return is_ours(path.with_name(SUMMARY))
    return path.name in (MARKS, GRADES)


def is_in_the_way(path: Path) -> bool:
    """Whether a run would move this file aside, if it lay in the folder of results."""
    return path.name in (SUMMARY, GRADEBOOK, FEEDBACK) or is_ours(path)


def make_room(out: Path) -> Path | None:
    """Move any earlier results into a folder of their own, and return that.

    This is done before marking, so that a folder that cannot be written costs no wait.
    """
    if out.exists() and not out.is_dir():
        raise ValueError(f"{out} is a file. Give --out a folder for the marks.")
    try:
        out.mkdir(parents=True, exist_ok=True)
        old = [path for path in sorted(out.iterdir()) if is_in_the_way(path)]
        if not old:
            (out / MARKS).touch()
            (out / MARKS).unlink()
            return None
        for path in old:
            path.rename(path)  # on Windows this fails for an open file, before anything has moved
        earlier = next(folder for k in itertools.count(1) if not (folder := out / f"earlier-{k}").exists())
        earlier.mkdir()
        for path in old:
            path.rename(earlier / path.name)
    except OSError as error:
        advice = "Close it if it is open in Excel, or give --out another folder."
        raise ValueError(f"{error.filename} cannot be written ({error.strerror}). {advice}") from None
    return earlier
