"""A lesson as it is published: the cells that readers see, each rendered once for page, deck and handout."""

import contextlib
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import nbformat
from jupyter_core.utils import ensure_event_loop
from nbformat import NotebookNode

from optcourse import lessons
from optcourse.publish import frames, markdown, outputs

CLASS_HEADING = re.compile(r"<h2>Class (?P<number>\d+): (?P<question>.+?)</h2>")
_UNPUBLISHED = {"check", "progress", "notebook-only"}
_PROGRESS_SECTION = re.compile(r"^#+ Your progress\b.*", re.MULTILINE | re.DOTALL)  # goes with its cell


@dataclass(frozen=True)
class Cell:
    """A rendered cell. `body` is its text or code. `markdown` is the source of a Markdown cell, and None for code."""

    body: str
    outputs: list[str]
    markdown: str | None
    tags: set[str]
    slide_type: str

    @property
    def html(self) -> str:
        """The whole cell, in plain view."""
        return self.body + "".join(self.outputs)


@dataclass(frozen=True)
class Lesson:
    """`name` is the notebook's file name without its ending. `cells` start after the title."""

    name: str
    title: str
    summary: str
    cells: list[Cell]
    download: str

    @property
    def number(self) -> int:
        """The lesson's place in the course."""
        return int(self.name[:2])

    @property
    def core(self) -> list[Cell] | None:
        """The cells before the first "Going further", or None if the lesson goes no further."""
        further = (k for k, cell in enumerate(self.cells) if cell.body.startswith("<h2>Going further"))
        return next((self.cells[:k] for k in further), None)

    @property
    def cover(self) -> dict[str, str] | None:
        """The HTML attributes of the picture that stands for the lesson. A draft may have none."""
        return outputs.first_picture("".join(cell.html for cell in self.cells if "cover" in cell.tags))


def load(pictures: Path, *, solutions: bool) -> list[Lesson]:
    """All the lessons. Their pictures are written to `pictures`."""
    lessons.check_numbers(lessons.paths())
    notebooks = {path: lessons.read(path, solutions=solutions) for path in lessons.paths()}
    with ThreadPoolExecutor() as pool:  # each lesson draws in a kernel of its own
        list(pool.map(_add_frames, notebooks.values(), [path.stem for path in notebooks]))
    return [_lesson(path, notebook, pictures, solutions) for path, notebook in notebooks.items()]


def _add_frames(notebook: NotebookNode, name: str) -> None:
    with contextlib.closing(ensure_event_loop()):  # Jupyter would leave this thread's loop open
        frames.add(notebook, name)


def _lesson(path: Path, notebook: NotebookNode, pictures: Path, solutions: bool) -> Lesson:
    name = path.stem
    download = nbformat.writes(lessons.student_copy(path, solutions=solutions)) + "\n"
    opening = re.match(r"# (.+)\n*", notebook.cells[0].source if notebook.cells else "")
    if not opening:
        raise ValueError(f"{name}.ipynb must start with its title, as `# Title`.")
    summary = notebook.metadata.get("optcourse", {}).get("summary", "")
    notebook.cells[0].source = notebook.cells[0].source[opening.end() :]
    for cell, after in pairwise(notebook.cells):
        if cell.cell_type == "markdown" and "progress" in lessons.tags(after):
            cell.source = _PROGRESS_SECTION.sub("", cell.source)
    shown = [cell for cell in notebook.cells if cell.cell_type != "raw" and not lessons.tags(cell) & _UNPUBLISHED]
    title = re.sub(r"^Lesson \d+\W+", "", opening[1].strip())  # every output gives the number in its own way
    return Lesson(name, title, summary, [_cell(cell, name, pictures) for cell in shown], download)


def _cell(cell: NotebookNode, name: str, pictures: Path) -> Cell:
    tags = lessons.tags(cell)
    slide_type = cell.metadata.get("slideshow", {}).get("slide_type", "-")
    if cell.cell_type == "markdown":
        return Cell(markdown.render(cell.source, name), [], cell.source, tags, slide_type)
    code = "" if "figure" in tags or not cell.source.strip() else markdown.code(cell.source)
    if "setup" in tags:
        code = markdown.fold("The set-up cell", code)
    elif code and cell.metadata.get("jupyter", {}).get("source_hidden"):
        code = markdown.fold("The code", code, "oc-hidden-code")
    return Cell(code, [outputs.render(output, name, pictures) for output in cell.outputs], None, tags, slide_type)
