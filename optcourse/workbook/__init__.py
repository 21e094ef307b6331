"""A student's own copies of the lessons: hand them out, and bring them up to date.

`match` finds the student's work in a copy, `merge` puts it into today's lesson, `settings` carries their own data
over, `supply` keeps it all running from the top, and `files` writes it safely.
"""

import contextlib
import hashlib
import sqlite3
import sys
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.sign import NotebookNotary

from optcourse import lessons
from optcourse.workbook import files, match, merge

START_PAGE = "START_HERE.md"
_UNSEALED = ("8c2b0c08da70", "7c49cfd763b9")  # the digests of the start pages of e9b67e4 and dc53b1c


def prepare(folder: Path, *, solutions: bool = True, update: bool = False) -> bool:
    """Copy what `folder` lacks, and update its lessons if asked to. Return False if one could not be updated."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give a folder for your copies of the lessons.")
    if folder.resolve() == lessons.folder().resolve():
        print("These are the course's own notebooks, not copies.")
        return True
    folder.mkdir(parents=True, exist_ok=True)
    done = True
    for lesson in lessons.paths():
        path, fresh = folder / lesson.name, lessons.student_copy(lesson, solutions=solutions)
        if files.create(path, _content(fresh)):
            print(f"Copied {path.name}")
            _trust(fresh)
        elif update:
            done = _update(path, lesson, solutions) and done
        else:
            print(f"Kept your {path.name}. {_advice(path, lesson, solutions)}")
    with contextlib.suppress(OSError):  # lessons in a read-only folder still open
        _write_start_page(folder / START_PAGE, update)
        (folder / "samples").mkdir(exist_ok=True)
        for sample in sorted(lessons.SAMPLES.glob("*.csv")):
            files.create(folder / "samples" / sample.name, sample.read_bytes())
    return done


def _advice(path: Path, lesson: Path, solutions: bool) -> str:
    """What plain `lab` says of a file that is there already."""
    with contextlib.suppress(ValueError):
        copy = match.Copy(path, lesson)
        if copy.is_behind(solutions=False):
            return "An update is waiting: add --update to bring it in and keep your work."
        if copy.is_behind(solutions=solutions):
            return "It has no worked solutions: add --update to bring them in."
    return "Rename it to get a fresh copy." + ("" if solutions else " It keeps any solutions that it has.")


def _update(path: Path, lesson: Path, solutions: bool) -> bool:
    try:
        copy = match.Copy(path, lesson)
        if not copy.is_behind(solutions=solutions):
            print(f"{path.name} is up to date.")
            return True
        notebook, notes = merge.merge(copy, solutions=solutions)
        backup = files.back_up_and_replace(path, _content(notebook))
    except (ValueError, OSError) as error:
        print(f"{path.name} is left as it was, because of this: {error}.", file=sys.stderr)
        return False
    print(f"Updated {path.name}. The old file is {backup}.", *notes, sep="\n  ")
    if not any(cell.get("outputs") for cell in notebook.cells):
        _trust(notebook)
    return True


def _write_start_page(path: Path, update: bool) -> None:
    """A page ends with the digest of its text, so an update can tell that the student has not written in it."""
    page = _sealed(_start_page())
    if not files.create(path, page.encode()) and update:
        old = path.read_text("utf-8", "replace")
        if old != page and (_digest(old) in _UNSEALED or old == _sealed(old.rpartition("\n<!--")[0])):
            path.write_bytes(page.encode())
            print(f"Updated {path.name}.")


def _sealed(text: str) -> str:
    return f"{text}\n<!-- {_digest(text)} -->\n"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def _start_page() -> str:
    links = "\n".join(f"- [{lessons.title(lessons.read(path))}]({path.name})" for path in lessons.paths())
    return Path(__file__).with_name("start.md").read_text(encoding="utf-8").format(lessons=links)


def _content(notebook: NotebookNode) -> bytes:
    return (nbformat.writes(notebook) + "\n").encode("utf-8", "backslashreplace")


def _trust(notebook: NotebookNode) -> None:
    """Sign a notebook that has no outputs, as `jupyter trust` does. Unsigned, it only makes Jupyter warn."""
    with contextlib.suppress(OSError, sqlite3.Error, UnicodeError), NotebookNotary() as notary:
        notary.sign(notebook)
