"""With the project's own settings, nbval fails a wrong stored number and forgives only what varies."""

import subprocess
import sys
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_notebook, new_output

ROOT = Path(__file__).parents[1]

FRESH = "z = 13.473 with 26 seats (7 nodes, 0.25 s, 50× faster)"
STORED = {
    "z = 13.473 with 26 seats (1,234 nodes, 12.00 s, 3.5× faster)": "PASSED",
    "z = 13.469 with 26 seats (7 nodes, 0.25 s, 50× faster)": "FAILED",
    "z = 13.473 with 27 seats (7 nodes, 0.25 s, 50× faster)": "FAILED",
}


def test_a_wrong_stored_number_fails(tmp_path):
    cells = [
        new_code_cell(f"print({FRESH!r})", execution_count=k, outputs=[new_output("stream", text=text + "\n")])
        for k, text in enumerate(STORED, start=1)
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "stored.ipynb")
    command = [sys.executable, "-m", "pytest", "-v", "-c", "pyproject.toml", str(tmp_path / "stored.ipynb")]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")
    for k, result in enumerate(STORED.values()):
        assert f"Cell {k} {result}" in run.stdout, run.stdout
