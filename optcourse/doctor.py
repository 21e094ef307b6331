"""Check the installation, and say what to do about anything that is missing."""

import importlib
import platform
import sys
from importlib import metadata
from pathlib import Path

from optcourse import version

_NEEDED = (
    "cvxpy",
    "pyscipopt",
    "numpy",
    "scipy",
    "pandas",
    "openpyxl",
    "matplotlib",
    "ipywidgets",
    "jupyterlab",
    "nbclient",
)
_FOR_BUILD = (
    "sphinx",
    "myst-parser",
    "sphinx-book-theme",
    "sphinx-copybutton",
    "sphinx-mathjax-offline",
    "sphinx-revealjs",
)
_TINY_LESSON = """
import sys
print(sys.prefix, flush=True)
import cvxpy as cp
from course_lib import data, solver
from course_lib.plots import explorer
x = cp.Variable(integer=True)
outcome = solver.solve(cp.Problem(cp.Maximize(x), [2 * x <= 7]))
assert (outcome.status, outcome.objective) == ("optimal", 3), f"SCIP gave {outcome} on a tiny model"
print(solver.scip_version())
"""
_MADE_BY_START = (Path(sys.prefix) / "venv.stamp").is_file()
_START_AFRESH = f"Delete {sys.prefix} and run `python start.py`."
_REINSTALL = (
    _START_AFRESH if _MADE_BY_START else "Install the course into this Python: `python -m pip install .` in the clone."
)
_OTHER_KERNEL = (
    "Jupyter's python3 kernel runs {}, not this Python. Remove that kernel with `jupyter kernelspec remove python3`."
)


def doctor() -> bool:
    """Print a report, and return whether the lessons can run. What only `build` needs is a note, not a fault."""
    ours = version.of_source() if _MADE_BY_START else _version("optcourse")  # a clone changes after it is installed
    print(f"Python {platform.python_version()} on {platform.system()}, optcourse {ours}")
    healthy = all([_check_package(name) for name in _NEEDED])  # noqa: C419 (report every package)
    healthy = healthy and _check_kernel()
    healthy = _check_lessons() and healthy
    _note_optional_parts()
    print("The lessons are ready to run." if healthy else "Fix each PROBLEM above, then run this again.")
    return healthy


def _check_package(name: str) -> bool:
    try:
        importlib.import_module(name)
    except Exception as error:  # a broken install can raise anything
        remedy = f"Run `python -m pip install --force-reinstall {name}` with this Python."
        return _report(
            False, f"{name} does not load ({error}). {_START_AFRESH + ' Or: ' if _MADE_BY_START else ''}{remedy}"
        )
    return _report(True, f"{name} {_version(name)}")


def _check_kernel() -> bool:
    """Do what a student's notebook does: start its kernel in another folder, import the library, and solve."""
    from nbclient.exceptions import CellExecutionError
    from nbformat.v4 import new_code_cell, new_notebook

    from optcourse.refresh import execute

    notebook = new_notebook(cells=[new_code_cell(_TINY_LESSON)])
    try:
        execute(notebook)
    except CellExecutionError as error:
        python = notebook.cells[0].outputs[0].get("text", "").strip()
        remedy = _REINSTALL if Path(python).resolve() == Path(sys.prefix).resolve() else _OTHER_KERNEL.format(python)
        return _report(False, f"a notebook in another folder fails with {error.ename}: {error.evalue}. {remedy}")
    except Exception as error:  # a missing or dying kernel fails in several ways
        return _report(
            False, f"a notebook's kernel does not start ({error}). {_OTHER_KERNEL.format('a broken Python')}"
        )
    scip = [output.text for output in notebook.cells[0].outputs if output.get("name") == "stdout"][-1].split()[-1]
    return _report(True, f"SCIP {scip} solved a tiny model in a notebook")


def _check_lessons() -> bool:
    try:
        from optcourse import lessons

        return _report(True, f"{len(lessons.paths())} lessons")
    except (ImportError, OSError) as error:
        return _report(False, f"the lessons cannot be read: {error}")


def _note_optional_parts() -> None:
    if (_version("ipywidgets") or "").startswith("7.") and (_version("jupyterlab-widgets") or "").startswith("3."):
        print('note     For explorers to move in JupyterLab, run `python -m pip install "ipywidgets>=8"`.')
    if lacking := " ".join(f'"{need}"' for need in _lacking_for_live_slides()):
        print(f"note     To present slides in JupyterLab, run `python -m pip install {lacking}`.")
    if missing := [name for name in _FOR_BUILD if not _version(name)]:
        print(
            f"note     `optcourse build` needs {', '.join(missing)}. "
            "`python start.py build` installs them, and so does the extra `publish`."
        )
        return
    from optcourse.publish import find_browser

    if find_browser():
        _report(True, "everything for `optcourse build`, with a browser for the handouts")
    else:
        print("note     For PDF handouts, install Chromium or Chrome, or set OPTCOURSE_BROWSER to its path.")


def _lacking_for_live_slides() -> list[str]:
    """The requirements of the extra `live` that are not met. A widget package can be too new for the show."""
    try:
        from packaging.requirements import Requirement

        needs = [Requirement(line) for line in metadata.requires("optcourse") or []]
    except ImportError:  # the checks above report an install as broken as this
        return []
    live = [need for need in needs if need.marker and need.marker.evaluate({"extra": "live"})]
    return [f"{need.name}{need.specifier}" for need in live if (_version(need.name) or "0") not in need.specifier]


def _version(distribution: str) -> str | None:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return None


def _report(good: bool, text: str) -> bool:
    print(f"{'ok' if good else 'PROBLEM':<8} {text}")
    return good
