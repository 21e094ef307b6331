"""Set the course up on first use, and start it.

The set-up makes a private environment, installs the pinned packages into it, and points it to this clone. Each step
ends by writing a stamp, a small file in the environment, so that a later start can skip it.

This file uses only the standard library, and syntax old enough for an old Python to look for a newer one.
"""

import contextlib
import errno
import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

USAGE = """\
python start.py               open the lessons in JupyterLab
python start.py test          run all tests and notebooks
python start.py test --quick  run only the quick tests
python start.py ARGS          run `optcourse ARGS`, such as `build` or `doctor`"""

ROOT = Path(__file__).resolve().parent
MINOR_VERSIONS = range(11, 15)  # the Pythons 3.x for which every pinned package has a wheel
NO_WHEELS = ("win-arm64", "win32")  # the builds of Python for which CVXPY and PySCIPOpt have none

# The pinned files that every command needs, and those of the commands that need more.
BASE = ["requirements.txt", "requirements/live.txt"]
NEEDS = {
    "build": [*BASE, "requirements/publish.txt"],
    "test": [*BASE, "requirements/publish.txt", "requirements/test.txt"],
}
TOOL_PINS = ["-c", "requirements/test.txt"]  # for uv and pip themselves

# The two ways in which the environment finds the clone: see `point_to_the_clone`.
PATH_FILE = """\
import os, sys; sys.path.insert(-1, os.path.dirname(sys.prefix))
{clone}
"""
FORWARDER = """\
# Written by start.py. It puts the clone's package of this name in its own place.
import importlib.util, os, sys

path = os.path.normpath(os.path.join(os.path.dirname(__file__), os.pardir, {clone!r}, __name__, "__init__.py"))
spec = importlib.util.spec_from_file_location(__name__, path)
sys.modules[__name__] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[__name__])
"""


class SetupError(Exception):
    """The set-up cannot go on. The message says what to do."""


def is_ours(folder: Path) -> bool:
    """Whether this script made the folder. Only then may it be changed or removed."""
    return os.path.isfile(folder / "venv.stamp") and not folder.is_symlink()


def is_free(folder: Path) -> bool:
    """Whether nothing has that name, or only an empty folder."""
    if not os.path.lexists(folder):
        return True
    is_plain_folder = folder.is_dir() and not folder.is_symlink() and os.access(folder, os.R_OK)
    return is_plain_folder and not any(folder.iterdir())


def choose_place(places: "list[Path]") -> Path:
    """Where the environment is already, or else the first free place. With none, `make_venv` will refuse the last."""
    for suits in (is_ours, is_free):
        for place in places:
            if suits(place):
                return place
    return places[-1]


# Editors and other tools make a .venv too. If the user has one, the course's environment goes beside it.
PLACES = [ROOT / ".venv", ROOT / ".venv-optcourse"]
VENV = choose_place(PLACES)
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")


def main(arguments: "list[str]") -> int:
    if arguments in (["-h"], ["--help"]):
        print(USAGE)
        return 0
    if not arguments or arguments[0].startswith("-"):
        arguments = ["lab", *arguments]
    try:
        set_up(NEEDS.get(arguments[0], BASE))
    except KeyboardInterrupt:
        print("\nSet-up was interrupted. Run the same command again to carry on.")
        return 130
    except (SetupError, OSError) as error:
        print(f"\nSet-up failed: {explain(error)}", file=sys.stderr)
        return 1
    if arguments[0] == "test":
        os.chdir(ROOT)
        return hand_over(["-m", "pytest", "-n", "2", "--dist", "loadscope", *arguments[1:]])
    return hand_over(["-m", "optcourse", *arguments])


def explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return f"{error.filename or ROOT} is read-only or in use. Copy the course to a folder that you can write to."
    return str(error)


def set_up(files: "list[str]") -> None:
    """Install the pins in those of the `files` that are new or have changed."""
    if not (is_ours(VENV) and is_stamped("venv", str(ROOT)) and starts()):
        make_venv()
    stale = [name for name in files if not is_stamped(Path(name).stem, fingerprint(name))]
    if not stale:
        return
    say("Installing the course's packages. This needs the network, and may take a minute")
    if is_stamped("installing", "yes"):  # broken off: a package may be half there, yet look installed
        make_venv()
        stale = files
    pins = []
    for name in stale:
        pins += ["-r", name]
    stamp("installing", "yes")
    try:
        install(pins)
    except SetupError:
        stamp("installing", "no")  # the installer stopped in good order
        raise
    point_to_the_clone()
    for name in stale:
        stamp(Path(name).stem, fingerprint(name))
    stamp("installing", "no")
    say("Set-up is done. Later starts skip it, and need no network")
    warm_up()


def make_venv() -> None:
    if not (is_ours(VENV) or is_free(VENV)):
        raise SetupError(f"{PLACES[0]} and {VENV} both hold files of yours. Move one of them away.")
    python = find_python()
    say(f"Making a private Python environment in {VENV.name}")
    VENV.mkdir(exist_ok=True)
    stamp("venv", "")  # it stays while the rest is cleared, so that an interruption leaves the folder ours
    for path in VENV.iterdir():
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        elif path.name != "venv.stamp":
            path.unlink()
    run_or_blame_venv([*python, "-m", "venv", "--without-pip", str(VENV)])  # uv adds pip in a fraction of the time
    stamp("venv", str(ROOT))  # an environment stops working when its folder moves


def run_or_blame_venv(command: "list[str]") -> None:
    """Run a command that fails on a system which ships Python without its venv and ensurepip."""
    if not succeeds(command):
        raise SetupError("Python could not make an environment. On Debian or Ubuntu, install python3-venv.")


def find_python() -> "list[str]":
    """The command for this Python if the packages have wheels for it, or else for another that is installed."""
    fits_the_wheels = sysconfig.get_platform() not in NO_WHEELS
    if sys.version_info[1] in MINOR_VERSIONS and fits_the_wheels:
        return [getattr(sys, "_base_executable", sys.executable)]  # not the copy in the environment, which may go
    for minor in reversed(MINOR_VERSIONS):
        for command in ([f"python3.{minor}"], ["py", f"-3.{minor}"], ["py", f"-V:3.{minor}"]):
            if starts(command):
                return command
    if not fits_the_wheels:
        raise SetupError(
            "the solver has no package for an ARM64 or 32-bit Python on Windows. Install the x64 Python "
            f"3.{MINOR_VERSIONS[-1]}, which python.org calls 'Windows installer (64-bit)' and which runs on ARM "
            "computers too. Then run the same command again."
        )
    raise SetupError(
        f"this course needs Python 3.{MINOR_VERSIONS[0]} to 3.{MINOR_VERSIONS[-1]}, and this is Python "
        f"3.{sys.version_info[1]}. Install one of those beside it, then run the same command again."
    )


def install(pins: "list[str]") -> None:
    """Install the pins, pip and the course. The pins are complete, so nothing else is looked for.

    uv is many times faster than pip. pip is the fallback, because only it knows a user's pip settings.
    """
    what = ["--no-deps", *pins, *TOOL_PINS, "pip", "-e", "."]
    if has("uv") or fetch_uv():
        if run(["-m", "uv", "pip", "install", "--python", str(PYTHON), *what]):
            return
        say("Trying again with pip, which is slower")
        if run_pip(["install", *what]):
            return
    raise SetupError(
        "the packages could not be installed, for the reason given above. If that is the network, connect and run "
        "the same command again. Otherwise see docs/troubleshooting.md."
    )


def fetch_uv() -> bool:
    """Borrow the pip of the Python outside if it has one that works, which spares us making our own first."""
    request = ["install", "--quiet", "--retries", "1", *TOOL_PINS, "uv"]
    borrowed = [*find_python(), "-m", "pip", "--python", str(PYTHON)]
    return succeeds([*borrowed, *request], quietly=True) or run_pip(request)


def run_pip(arguments: "list[str]") -> bool:
    if not has("pip"):
        run_or_blame_venv([str(PYTHON), "-m", "ensurepip", "--default-pip"])
    return run(["-m", "pip", *arguments])


def point_to_the_clone() -> None:
    """Let the environment find the clone's packages, whatever becomes of the installer's .pth file.

    - Python skips that file once iCloud has marked it as hidden, so each package gets a forwarder in site-packages.
    - Editors do not run a forwarder, and would take it for the package. So the file's first line puts the clone just
      ahead of site-packages, which is last on the path at that moment.
    - Python before 3.12.4 reads the file in the system's code page, so its address is relative: no letter is misread.
    """
    for packages in (*VENV.glob("lib/python*/site-packages"), *VENV.glob("Lib/site-packages")):
        clone = os.path.relpath(ROOT, packages)
        for path in packages.glob("*optcourse*.pth"):
            path.write_text(PATH_FILE.format(clone=clone), encoding="ascii")
        for name in ("course_lib", "optcourse"):
            (packages / name).mkdir(exist_ok=True)
            (packages / name / "__init__.py").write_text(FORWARDER.format(clone=clone), encoding="ascii")


def warm_up() -> None:
    """Compile what the lessons import, in the background. Compiling every package would double the set-up's time."""
    nowhere = subprocess.DEVNULL
    command = [str(PYTHON), "-m", "optcourse.warm_up"]
    subprocess.Popen(command, cwd=ROOT, env=plain_settings(), stdin=nowhere, stdout=nowhere, stderr=nowhere)


def has(module: str) -> bool:
    """Whether the environment has this module."""
    return run(["-c", f"import importlib.util; exit(not importlib.util.find_spec({module!r}))"])


def starts(python: "list[str] | None" = None) -> bool:
    """Whether a Python runs, and has wheels. The environment's stops when the one that it came from is removed."""
    if python is None:
        python = [str(PYTHON)]
    probe = f"import sysconfig; exit(sysconfig.get_platform() in {NO_WHEELS})"
    return succeeds([*python, "-c", probe], quietly=True)


def run(arguments: "list[str]") -> bool:
    """Run the environment's Python, and say whether that went well."""
    return succeeds([str(PYTHON), *arguments])


def succeeds(command: "list[str]", quietly: bool = False) -> bool:
    """Run a command in the clone. `quietly` hides its output, and takes a missing program for a plain failure."""
    output = subprocess.DEVNULL if quietly else None
    try:
        return subprocess.run(command, cwd=ROOT, env=plain_settings(), stdout=output, stderr=output).returncode == 0
    except OSError:
        if quietly:
            return False
        raise


def plain_settings() -> "dict[str, str]":
    """The environment variables, without those that send packages somewhere else or leave them uncompiled."""
    unwanted = ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PYTHONPATH", "PYTHONDONTWRITEBYTECODE")
    kept = {name: value for name, value in os.environ.items() if name not in unwanted}
    return {**kept, "PIP_USER": "0", "PIP_DISABLE_PIP_VERSION_CHECK": "1", "PYTHONUTF8": "1"}


def hand_over(arguments: "list[str]") -> int:
    """Run the environment's Python in our place, as if the environment were activated."""
    os.environ["PATH"] = str(BIN) + os.pathsep + os.environ.get("PATH", "")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # set-up compiles nothing, so Python must keep what it compiles
    os.environ.setdefault("PYTHONUTF8", "1")  # so that any folder name can be printed and loaded from
    command = [str(PYTHON), *arguments]
    sys.stdout.flush()
    if os.name == "posix":
        os.execv(PYTHON, command)
    with subprocess.Popen(command) as child:
        while child.returncode is None:
            with contextlib.suppress(KeyboardInterrupt):  # the child gets Ctrl-C too, and decides when to stop
                child.wait()
    return child.returncode


def fingerprint(name: str) -> str:
    """Changes when that file of pins does, or the course's own package."""
    return hashlib.sha256((ROOT / name).read_bytes() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()


def stamp(step: str, value: str) -> None:
    (VENV / f"{step}.stamp").write_bytes(value.encode("utf-8", "surrogateescape"))


def is_stamped(step: str, value: str) -> bool:
    path = VENV / f"{step}.stamp"
    return path.is_file() and path.read_bytes() == value.encode("utf-8", "surrogateescape")


def say(message: str) -> None:
    print(f"==> {message}.", flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
