"""`doctor` tries what a student's kernel will do. `test_installed.py` has the healthy case."""

import json
import subprocess
import sys

import pytest

from optcourse import doctor
from optcourse.cli import main


def test_doctor_says_what_to_do_about_each_missing_package():
    hide = "import sys; sys.modules.update(cvxpy=None, pyscipopt=None)"
    script = f"{hide}; from optcourse.cli import main; sys.exit(main(['doctor']))"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.returncode == 1
    assert all(f"pip install --force-reinstall {package}" in run.stdout for package in ("cvxpy", "pyscipopt"))
    assert "Traceback" not in run.stderr


def use_kernel(folder, monkeypatch, *command):
    spec = folder / "kernels" / "python3"
    spec.mkdir(parents=True)
    (spec / "kernel.json").write_text(json.dumps({"argv": command, "display_name": "Python", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(folder))


def test_a_library_that_the_kernel_cannot_import_is_reported(tmp_path, monkeypatch, capsys):
    launch = (
        "import sys; sys.modules['course_lib'] = None; from ipykernel import kernelapp as k; k.launch_new_instance()"
    )
    use_kernel(tmp_path, monkeypatch, sys.executable, "-c", launch, "-f", "{connection_file}")
    assert main(["doctor"]) == 1
    said = capsys.readouterr().out
    assert "another folder fails with ModuleNotFoundError" in said and "course_lib" in said
    assert "ready to run" not in said


def test_a_kernel_whose_python_has_gone_is_reported(tmp_path, monkeypatch, capsys):
    use_kernel(tmp_path, monkeypatch, str(tmp_path / "gone"), "{connection_file}")
    assert main(["doctor"]) == 1
    assert "kernel does not start" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("installed", "advice"),
    [
        ({"ipywidgets": "8.1.2", "jupyterlab-rise": "0.43.1"}, None),
        ({"ipywidgets": "8.1.2"}, 'install "jupyterlab-rise>=0.43"`'),
        ({"ipywidgets": "8.1.8", "jupyterlab-rise": "0.43.1"}, 'install "ipywidgets<8.1.3"`'),
    ],
)
def test_what_the_live_slide_show_lacks_is_named(monkeypatch, capsys, installed, advice):
    needs = ["numpy>=2", "ipywidgets<8.1.3; extra == 'live'", "jupyterlab-rise>=0.43; extra == 'live'"]
    monkeypatch.setattr(doctor.metadata, "requires", lambda _: [*needs, "ruff>=1; extra == 'lint'"])
    monkeypatch.setattr(doctor, "_version", installed.get)
    doctor._note_optional_parts()
    said = capsys.readouterr().out
    assert advice in said if advice else "slides" not in said


@pytest.mark.parametrize(
    ("kernel", "page", "clash"), [("7.7.1", "3.0.16", 1), ("7.8.5", "1.1.11", 0), ("8.1.2", "3.0.10", 0)]
)
def test_widgets_that_jupyterlab_cannot_show_are_named(monkeypatch, capsys, kernel, page, clash):
    monkeypatch.setattr(doctor, "_version", {"ipywidgets": kernel, "jupyterlab-widgets": page}.get)
    doctor._note_optional_parts()
    assert capsys.readouterr().out.count("For explorers to move") == clash
