"""Run the lesson notebooks again, store their outputs, and write their figures as files."""

import base64
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from optcourse import lessons
from optcourse.publish import live


def refresh(paths: Sequence[Path] = ()) -> None:
    """Refresh the given notebooks, or all lessons. A notebook that fails or warns is left as it was."""
    if not paths and not (lessons.folder().parent / "pyproject.toml").is_file():
        raise ValueError("refresh rewrites the course's own notebooks, so it needs a clone of the repository.")
    lessons.check_numbers(paths or lessons.paths())
    for path in paths or lessons.paths():
        start = time.perf_counter()
        notebook = _executed(path)
        nbformat.write(notebook, path)
        count = _write_figures(notebook, path.resolve().parents[1] / "figures" / path.stem)
        print(f"{path.name}: ran in {time.perf_counter() - start:.0f} s, {count} figures")


def execute(notebook: NotebookNode) -> None:
    """Run a notebook in a new kernel and an empty folder, and put the outputs in it."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        client = NotebookClient(
            notebook, kernel_name="python3", timeout=300, record_timing=False, coalesce_streams=True
        )
        client.config.KernelManager.transport_encryption = "auto"  # otherwise the kernel warns at every start
        client.execute(cwd=empty)


def warning_in(output: NotebookNode) -> str:
    """The text of an output that is a warning or a card of advice, neither of which a lesson may draw."""
    if output.get("metadata", {}).get("advice"):
        return str(output.data["text/plain"])
    return str(output.text) if output.get("name") == "stderr" else ""


def _executed(path: Path) -> NotebookNode:
    notebook = lessons.read(path)
    try:
        execute(notebook)
    except CellExecutionError as error:
        raise ValueError(f"{path.name} failed, and is unchanged.\n{error}") from None
    for cell in notebook.cells:
        if "reveal" in lessons.tags(cell) and cell.cell_type == "code":
            cell.metadata["jupyter"] = {"outputs_hidden": True}  # JupyterLab unfolds it when the cell is run
        for output in cell.get("outputs", []):
            if warning := warning_in(output):
                raise ValueError(f"{path.name} printed a warning, and is unchanged.\n{warning}")
    lessons.drop_widgets(notebook)
    notebook.metadata.rise = live.metadata()
    notebook.metadata.kernelspec = {
        "display_name": "Python 3 (ipykernel)",
        "language": "python",
        "name": "python3",
    }
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    return notebook


def _write_figures(notebook: NotebookNode, folder: Path) -> int:
    """Replace the folder's PNG files by the notebook's figures, each under the name that its plot gave it."""
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("*.png"):
        old.unlink()
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                name = output.metadata.get("image/png", {}).get("name", "figure")
                seen[name] += 1
                suffix = f"_{seen[name]}" if seen[name] > 1 else ""
                (folder / f"{name}{suffix}.png").write_bytes(base64.b64decode(output.data["image/png"]))
    return seen.total()
