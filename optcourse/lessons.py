"""Where the lesson notebooks are, and what their cell tags mean."""

import json
import re
from collections.abc import Iterable
from pathlib import Path

import nbformat
from nbformat import NotebookNode

import course_lib
from optcourse import origin

_PACKAGE = Path(__file__).parent
SAMPLES = Path(course_lib.__file__).parent / "data" / "samples"  # `course_lib.data` knows too, but imports pandas
_WIDGET = "application/vnd.jupyter.widget-view+json"


def folder() -> Path:
    """The notebooks' folder: inside the package when installed from a wheel, and beside it in a clone."""
    packaged = _PACKAGE / "notebooks"
    return packaged if packaged.is_dir() else _PACKAGE.parent / "notebooks"


def paths() -> list[Path]:
    """The lessons, in order."""
    found = sorted(folder().glob("[0-9][0-9]_*.ipynb"))
    if not found:
        raise FileNotFoundError(f"There are no lesson notebooks in {folder()}. Install optcourse again.")
    return found


def read(path: Path, *, solutions: bool = True) -> NotebookNode:
    """One lesson, with or without its worked solutions."""
    notebook: NotebookNode = nbformat.read(path, as_version=4)
    if not solutions:
        notebook.cells = [cell for cell in notebook.cells if "solution" not in tags(cell)]
    return notebook


def read_saved(path: Path) -> NotebookNode:
    """A notebook that a student saved, with whichever editor. A `ValueError` says why it cannot be read."""
    if not path.is_file():
        raise ValueError("it is not an ordinary file, or is a broken link")
    try:
        content = json.loads(path.read_bytes())
        if content["nbformat"] != 4:
            raise nbformat.NBFormatError(f"it is in notebook format {content['nbformat']}, and only 4 can be read")
        for part in (content, *content["cells"]):
            part["metadata"] = dict(part.get("metadata") or {})
        for cell in content["cells"]:
            cell["cell_type"], cell["source"] = str(cell["cell_type"]), "".join(cell.get("source", ""))
        notebook: NotebookNode = nbformat.v4.to_notebook_json(content)
    except OSError as error:
        raise ValueError(f"it cannot be read ({error.strerror})") from None
    except nbformat.NBFormatError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise ValueError("it is damaged, or is not a notebook") from None
    return notebook


def student_copy(path: Path, *, solutions: bool = True) -> NotebookNode:
    """One lesson as a student gets it: with no outputs, and with the record that `lab --update` goes by."""
    notebook = read(path, solutions=solutions)
    for cell in notebook.cells:
        drop_outputs(cell)
    origin.record(notebook, origin.describe(notebook.cells))
    return notebook


def title(notebook: NotebookNode) -> str:
    """The heading that a lesson starts with."""
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    return text.strip().partition("\n")[0].lstrip("# ") or "Untitled"


def exercise_number(cell: NotebookNode) -> str | None:
    """The number in an exercise's heading, such as "1.2", if the cell has one."""
    heading = cell.cell_type == "markdown" and re.search(r"(?m)^#+ Exercise (\d+\.\w+)", cell.source)
    return heading[1] if heading else None


def check_numbers(notebooks: Iterable[Path]) -> None:
    """Raise a `ValueError` if two exercises have one number, which homework and `mark --only` go by."""
    seen: dict[str, str] = {}
    for path in notebooks:
        for k, cell in enumerate(read(path).cells, start=1):
            if number := exercise_number(cell):
                place = f"cell {k} of {path.name}"
                if seen.setdefault(number, place) != place:
                    raise ValueError(f"Exercise {number} is in {seen[number]} and in {place}. Give one a free number.")


def tags(cell: NotebookNode) -> set[str]:
    """A cell's tags. `docs/authoring.md` says what each one does."""
    return set(cell.metadata.get("tags") or [])


def drop_outputs(cell: NotebookNode) -> None:
    """Make a cell look as if it had never been run."""
    if cell.cell_type == "code":
        cell.outputs, cell.execution_count = [], None
        cell.metadata.get("jupyter", {}).pop("outputs_hidden", None)


def drop_widgets(notebook: NotebookNode) -> None:
    """Leave only the still picture of each explorer. A stored widget shows an error once its kernel has gone."""
    notebook["metadata"].pop("widgets", None)
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                output["data"].pop(_WIDGET, None)
