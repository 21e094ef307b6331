"""start.py's decisions, with a real environment and a stand-in for the installer. `.ci/run` runs the real one."""

import ast
import importlib.util
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture
def start(tmp_path, monkeypatch):
    clone = tmp_path / "a clone é"
    shutil.copytree(ROOT / "requirements", clone / "requirements")
    for name in ("start.py", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, clone)
    spec = importlib.util.spec_from_file_location("start", clone / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.installs, module.ran = [], []
    module.real_install, module.install = module.install, module.installs.append
    module.hand_over = lambda arguments: module.ran.append(arguments) or 0
    run = subprocess.run
    monkeypatch.setattr(  # installing pip takes seconds, and the stand-in does not use it
        subprocess,
        "run",
        lambda command, **kw: run([*command, "--without-pip"] if "venv" in command else command, **kw),
    )
    monkeypatch.chdir(tmp_path)
    return module


def failing(error):
    def install(_):
        raise error

    return install


def test_it_uses_only_the_standard_library_and_old_syntax():
    tree = ast.parse((ROOT / "start.py").read_text(encoding="utf-8"), feature_version=(3, 6))
    imports = {alias.name for node in ast.walk(tree) if isinstance(node, ast.Import) for alias in node.names}
    imports |= {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert imports <= sys.stdlib_module_names


def test_set_up_happens_once_and_each_command_adds_what_it_needs(start):
    for arguments in ([], ["--no-solutions"], ["build", "out"], ["build"], ["doctor"]):
        assert start.main(arguments) == 0
    assert start.installs == [["-r", "requirements.txt", "-e", "."], ["-r", "requirements/publish.txt", "-e", "."]]
    assert [command[2:] for command in start.ran[:3]] == [["lab"], ["lab", "--no-solutions"], ["build", "out"]]


def test_changed_pins_or_a_lost_python_set_up_again(start):
    start.main([])
    (start.ROOT / "requirements.txt").write_text("cvxpy==2.0\n")
    start.main([])
    start.PYTHON.unlink()
    start.main([])
    assert len(start.installs) == 3
    assert start.starts()


def test_an_interrupted_set_up_starts_clean(start, capsys):
    start.install = failing(KeyboardInterrupt)
    assert start.main([]) == 130
    assert "same command again" in capsys.readouterr().out
    (start.VENV / "half_a_package").touch()
    start.install = start.installs.append
    assert start.main([]) == 0
    assert len(start.installs) == len(start.ran) == 1
    assert not (start.VENV / "half_a_package").exists()


def test_a_failed_download_leaves_the_lessons_working(start, capsys):
    start.main([])
    start.install = start.real_install
    start.run = lambda _: False
    assert start.main(["build"]) == 1
    assert "network" in capsys.readouterr().err
    assert start.main([]) == 0


def test_pip_takes_over_when_uv_fails(start):
    tried = []
    start.run = lambda arguments: tried.append(arguments) or arguments[1] == "pip"
    start.real_install(["-e", "."])
    assert [(arguments[1], arguments[-1]) for arguments in tried] == [("pip", "uv"), ("uv", "."), ("pip", ".")]


def test_a_folder_that_is_no_environment_is_not_deleted(start, capsys):
    start.VENV.mkdir()
    (start.VENV / "notes.txt").write_text("mine")
    assert start.main([]) == 1
    assert "Move it away" in capsys.readouterr().err
    assert (start.VENV / "notes.txt").read_text() == "mine"
