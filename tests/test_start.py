"""start.py's decisions, with a real environment and a stand-in for the installer. `.ci/run` runs the real one."""

import ast
import errno
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture
def clone(tmp_path):
    clone = tmp_path / "a clone é Ł"
    shutil.copytree(ROOT / "requirements", clone / "requirements")
    for name in ("start.py", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, clone)
    return clone


def load(clone):
    spec = importlib.util.spec_from_file_location("start", clone / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.installs, module.ran = [], []
    module.real_install = module.install
    module.install = module.installs.append
    module.warm_up = lambda: None
    module.hand_over = lambda arguments: module.ran.append(arguments) or 0
    return module


@pytest.fixture
def start(clone, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return load(clone)


def packages(start):
    return next(start.VENV.glob("**/site-packages"))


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
    assert start.installs == [
        ["-r", "requirements.txt", "-r", "requirements/live.txt"],
        ["-r", "requirements/publish.txt"],
    ]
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
    stand_in, start.install = start.install, failing(KeyboardInterrupt)
    assert start.main([]) == 130
    assert "same command again" in capsys.readouterr().out
    (start.VENV / "half_a_package").touch()
    start.install = stand_in
    assert start.main([]) == 0
    assert len(start.installs) == len(start.ran) == 1
    assert not (start.VENV / "half_a_package").exists()


def test_a_failed_download_leaves_the_lessons_working(start, capsys):
    start.main([])
    start.install = start.real_install
    start.fetch_uv = lambda: False
    assert start.main(["build"]) == 1
    assert "network" in capsys.readouterr().err
    assert start.main([]) == 0


def modules_run_by_an_install(start, working):
    """What `python -m` runs, in an environment that has neither uv nor pip, if only the `working` succeed."""
    start.main([])
    tried = []

    def succeeds(command, **_):
        if "-m" not in command:
            return command[-1].endswith("('pip'))") and "ensurepip" in tried
        tried.append(command[2] if command[0] == str(start.PYTHON) else f"outer {command[2]}")
        return tried[-1] in working

    start.succeeds = succeeds
    start.real_install([])
    return tried


@pytest.mark.parametrize(
    ("working", "expected"),
    [
        (["outer pip", "uv"], ["outer pip", "uv"]),
        (["ensurepip", "pip", "uv"], ["outer pip", "ensurepip", "pip", "uv"]),
        (["outer pip", "ensurepip", "pip"], ["outer pip", "uv", "ensurepip", "pip"]),
    ],
    ids=["as a rule", "no pip outside", "uv fails"],
)
def test_the_environment_makes_its_own_pip_only_when_it_must(start, working, expected):
    assert modules_run_by_an_install(start, working) == expected


def test_a_python_with_no_means_to_get_pip_names_the_system_s_package(start):
    with pytest.raises(start.SetupError, match="python3-venv"):
        modules_run_by_an_install(start, working=[])


def test_the_clone_is_found_when_python_skips_the_pth_file(start, clone, tmp_path):
    for name in ("course_lib", "optcourse"):
        (clone / name).mkdir()
        (clone / name / "__init__.py").write_text("real = True")
    (clone / "optcourse" / "__main__.py").write_text(
        "import course_lib, optcourse; print(ascii([course_lib.real, optcourse.real, course_lib.__file__]))"
    )
    assert start.main([]) == 0
    assert not list(start.VENV.rglob("*.pth"))
    done = subprocess.run([start.PYTHON, "-I", "-m", "optcourse"], cwd=tmp_path, capture_output=True, text=True)
    assert ast.literal_eval(done.stdout) == [True, True, str(clone / "course_lib" / "__init__.py")]


def test_an_editor_finds_the_clone_s_package_and_not_its_forwarder(start, clone):
    (clone / "course_lib").mkdir()
    (clone / "course_lib" / "__init__.py").write_text("real = True")
    start.install = lambda _: (packages(start) / "_editable_impl_optcourse.pth").touch()
    assert start.main([]) == 0
    # pyright and jedi ask the environment's Python for its path, and take the first package of that name.
    script = "import importlib.util; print(ascii(importlib.util.find_spec('course_lib').origin))"
    done = subprocess.run([start.PYTHON, "-I", "-c", script], capture_output=True, text=True)
    assert ast.literal_eval(done.stdout) == str(clone / "course_lib" / "__init__.py")


def test_the_warm_up_compiles_what_a_lesson_imports():
    script = "import runpy, sys; runpy.run_module('optcourse.warm_up', run_name='__main__'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert {"ipykernel", "ipywidgets", "matplotlib.font_manager", "course_lib.plots.partition"} <= set(loaded.split())


def files_in(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("kind", ["environment", "folder", "link"])
def test_a_venv_that_the_user_made_is_left_alone(start, clone, tmp_path, kind):
    theirs = tmp_path / "elsewhere" if kind == "link" else clone / ".venv"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", theirs]) if kind != "folder" else theirs.mkdir()
    (theirs / "notes.txt").write_text("mine")
    if kind == "link":
        if os.name == "nt":
            pytest.skip("links need a privilege on Windows")
        (clone / ".venv").symlink_to(theirs)
    before = files_in(theirs)
    first, second = load(clone), load(clone)
    assert first.main([]) == second.main([]) == 0
    assert (first.VENV.name, len(first.installs), len(second.installs)) == (".venv-optcourse", 1, 0)
    assert files_in(theirs) == before


def test_with_both_places_taken_nothing_is_touched(start, clone, capsys):
    for place in start.PLACES:
        place.mkdir()
        (place / "pyvenv.cfg").write_text("mine")
    assert load(clone).main([]) == 1
    assert "Move one of them away" in capsys.readouterr().err
    assert all((place / "pyvenv.cfg").read_text() == "mine" for place in start.PLACES)


@pytest.mark.skipif(os.name == "nt", reason="puts a link on PATH")
@pytest.mark.parametrize("minor", [9, 15])
def test_an_unsupported_python_finds_another_or_names_the_range(start, tmp_path, monkeypatch, capsys, minor):
    start.sys = SimpleNamespace(version_info=(3, minor, 0), stderr=sys.stderr)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert start.main([]) == 1
    assert f"Python 3.11 to 3.14, and this is Python 3.{minor}" in capsys.readouterr().err
    assert not start.VENV.exists()
    (tmp_path / "python3.12").symlink_to(os.path.realpath(sys.executable))
    assert start.main([]) == 0
    assert start.starts()


@pytest.mark.skipif(os.name == "nt", reason="imitates Windows and its launcher with a shell script")
@pytest.mark.parametrize("platform", ["win-arm64", "win32"])
def test_a_python_with_no_wheels_asks_for_the_x64_one_and_then_finds_it(start, tmp_path, monkeypatch, capsys, platform):
    python = os.path.realpath(sys.executable)
    unfit = f'_PYTHON_HOST_PLATFORM={platform} exec "{python}"'  # which sets what sysconfig.get_platform() says

    def script(path, text):
        path.unlink(missing_ok=True)
        path.write_text(f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)

    start.main([])
    script(start.PYTHON, f'{unfit} "$@"')  # an environment that the unfit Python has made
    script(tmp_path / "py", f'shift; {unfit} "$@"')
    start.sysconfig = SimpleNamespace(get_platform=lambda: platform)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert start.main([]) == 1
    assert "Install the x64 Python" in capsys.readouterr().err

    script(tmp_path / "py", f'[ "$1" = -V:3.13 ] && shift && exec "{python}" "$@"\nshift; {unfit} "$@"')
    assert start.main([]) == 0
    assert start.starts() and len(start.installs) == 2


@pytest.mark.skipif(not shutil.which("localedef"), reason="imitates a Windows code page with localedef")
def test_the_library_imports_from_a_folder_with_any_name_under_a_code_page(start, clone, tmp_path):
    if subprocess.run(["localedef", "-i", "en_US", "-f", "CP1252", tmp_path / "western"]).returncode:
        pytest.skip("the locale's sources are not installed")

    def install(what):
        (packages(start) / "_editable_impl_optcourse.pth").write_bytes(bytes(clone))

    start.install = install
    (clone / "lesson.py").touch()
    assert start.main([]) == 0
    environment = {"LOCPATH": str(tmp_path), "LC_ALL": "western"}
    script = "import lesson, locale; print(locale.getencoding())"
    assert subprocess.run([start.PYTHON, "-c", script], env=environment, capture_output=True).stdout == b"CP1252\n"


def test_pip_s_settings_cannot_send_packages_elsewhere(start, monkeypatch):
    start.main([])
    monkeypatch.setenv("PIP_USER", "1")
    monkeypatch.setenv("PIP_TARGET", "elsewhere")
    assert start.run(["-c", "import os; assert os.environ['PIP_USER'] == '0' and 'PIP_TARGET' not in os.environ"])


@pytest.mark.parametrize("code", [errno.EACCES, errno.EROFS])
def test_a_read_only_folder_is_named(start, monkeypatch, capsys, code):
    monkeypatch.setattr(Path, "mkdir", lambda path, **_: failing(OSError(code, os.strerror(code), str(path)))(None))
    assert start.main([]) == 1
    said = capsys.readouterr().err
    assert "read-only" in said and "network" not in said and "again" not in said
