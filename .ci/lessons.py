"""Run each lesson with its worked solutions as the answers. Nothing may fail or warn, and every check must pass."""

import re
import sys
from collections.abc import Iterator

from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from optcourse import lessons
from optcourse.refresh import execute, warning_in


def write_in_the_solutions(notebook: NotebookNode) -> None:
    for k, cell in enumerate(notebook.cells):
        if "exercise" in lessons.tags(cell):
            cell.source = re.findall(r"```python\n(.*?)```", notebook.cells[k + 3].source, re.DOTALL)[0]
        elif "check" in lessons.tags(cell):
            cell.source = f"_verdict = {cell.source}\nassert _verdict.passed, _verdict\n_verdict"


def faults(notebook: NotebookNode) -> Iterator[str]:
    try:
        execute(notebook)
    except CellExecutionError as error:
        yield str(error)
        return
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if warning := warning_in(output):
                yield f"{cell.source}\nwarned: {warning}"
            elif output.output_type == "error":  # a result that cannot be displayed need not stop the run
                yield f"{cell.source}\nfailed: {output.ename}: {output.evalue}"


def main() -> int:
    status = 0
    for path in lessons.paths():
        notebook = lessons.read(path)
        write_in_the_solutions(notebook)
        found = list(faults(notebook))
        print(f"{'FAILED' if found else 'ok':<8} {path.name}", *found, sep="\n", flush=True)
        status |= bool(found)
    return status


if __name__ == "__main__":
    sys.exit(main())
