"""The course works when installed, away from the checkout, and pip brings each newer one.

One environment goes from the last release to a git URL, to a wheel built from a download, and to the site's wheel.
It borrows the third-party packages of this one. pip and the build backend are among them, so no network is needed.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from packaging.version import Version

from optcourse import lessons, version
from optcourse.publish import wheel
from tests.publish import tiny

ROOT = Path(__file__).parents[1]
RELEASE = "dc53b1c"
CORRECTION = "A corrected title"

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


def run(*command, cwd, **settings):
    environment = os.environ | {"JUPYTER_DATA_DIR": str(cwd / "jupyter"), "PYTHONUTF8": "1", "PYTHONPATH": ""}
    environment["OPTCOURSE_BROWSER"] = "none"  # the handouts have tests of their own
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, env=environment | settings, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def commit(repository, files, date):
    """Commit what the folder `files` holds, in a repository of its own."""
    run("git", "init", "--quiet", repository, cwd=repository.parent)
    git = ["git", f"--git-dir={repository / '.git'}", f"--work-tree={files}", "-c", "commit.gpgsign=false"]
    git += ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run(*git, "add", "--all", cwd=repository)
    run(*git, "commit", "--quiet", "--no-verify", "-m", "As they are", cwd=repository, GIT_COMMITTER_DATE=date)


def download(repository, revision, folder):
    """The files of a commit, with no .git."""
    run("git", "-C", repository, "archive", "-o", folder.with_suffix(".zip"), revision, cwd=folder.parent)
    shutil.unpack_archive(folder.with_suffix(".zip"), folder)
    return folder


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*.*") if path.suffix != ".pyc" and path.name[0] != "."}


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    """What each install left, by its source, and what the commands printed. All sources give the same files, so the
    slower commands are shared out between them.
    """
    top = tmp_path_factory.mktemp("installed")
    venv.create(top / "env", symlinks=os.name == "posix")
    scripts, packages = (
        Path(sysconfig.get_path(kind, "venv", {"base": top / "env"})) for kind in ("scripts", "purelib")
    )
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    seen = SimpleNamespace(top=top, versions={}, files={}, said={})

    def upgrade(name, source):
        flags = ["--upgrade", "--no-deps", "--no-build-isolation", "--no-index", "--no-compile", "--no-cache-dir"]
        run(scripts / "python", "-m", "pip", "install", *flags, source, cwd=top, PIP_USER="0")
        (installed,) = metadata.distributions(name="optcourse", path=[str(packages)])
        seen.versions[name] = Version(installed.version)
        seen.files[name] = {package: files_in(packages / package) for package in ("course_lib", "optcourse")}

    def optcourse(command, *arguments):
        seen.said[command] = run(scripts / "optcourse", command, *arguments, cwd=top)

    if subprocess.run(["git", "cat-file", "-e", RELEASE], cwd=ROOT, capture_output=True).returncode == 0:
        upgrade("release", download(ROOT, RELEASE, top / "release"))
    commit(top / "repository", ROOT, "2020-01-01T00:00:00Z")
    upgrade("git", f"git+{(top / 'repository').as_uri()}")
    optcourse("lab", "--copy-only")
    optcourse("doctor")
    optcourse("mark", top / "workbook" / lessons.paths()[0].name)
    nbformat.write(new_notebook(cells=[new_code_cell("import course_lib")]), top / "workbook" / "mine.ipynb")
    optcourse("refresh", top / "workbook" / "mine.ipynb")

    first = download(top / "repository", "HEAD", top / "download") / "notebooks" / lessons.paths()[0].name
    first.write_text(first.read_text("utf-8").replace("# Lesson 1", f"# {CORRECTION}", 1), "utf-8")
    build = [sys.executable, "-m", "uv", "build", "--no-build-isolation", "--python", sys.executable]
    run(*build, "--out-dir", top / "dist", top / "download", cwd=top)
    upgrade("wheel", *(top / "dist").glob("*.whl"))
    optcourse("lab", "--copy-only", "--update")

    shutil.rmtree(packages / "optcourse" / "notebooks")  # the real lessons' frames are slow to draw
    tiny.write(packages / "optcourse" / "notebooks", first=tiny.explorer_cells())
    optcourse("build", "--no-solutions")
    upgrade("site", *(top / "site" / "downloads").glob("*.whl"))
    return seen


def test_pip_upgrades_the_last_release(seen):
    if "release" not in seen.versions:
        pytest.skip(f"this copy has no history, and so no commit {RELEASE}")
    assert Version("1.0.0") == seen.versions["release"] < seen.versions["git"]


def test_each_newer_course_arrives_and_reaches_the_workbook(seen):
    assert seen.versions["git"] < seen.versions["wheel"] < seen.versions["site"]
    assert lessons.title(lessons.read(seen.top / "workbook" / lessons.paths()[0].name)).startswith(CORRECTION)


@pytest.mark.parametrize("source", ["git", "wheel"])
def test_every_file_is_installed(seen, source):
    notebooks = {Path("notebooks", path.name) for path in lessons.paths()}
    assert seen.files[source]["course_lib"] == files_in(ROOT / "course_lib")
    assert seen.files[source]["optcourse"] == files_in(ROOT / "optcourse") | notebooks


def test_the_installed_commands_work(seen):
    assert all((seen.top / "workbook" / path.name).exists() for path in lessons.paths())
    assert all(words in seen.said["doctor"] for words in (str(seen.versions["git"]), "solved a tiny", "ready to run"))
    assert "ran in" in seen.said["refresh"]
    assert "Hand-ins: 1." in seen.said["mark"] and "Not marked" not in seen.said["mark"]
    assert "A weight of -9 kg at 0.25" in (seen.top / "site" / "lessons" / f"{tiny.NAME}.html").read_text("utf-8")


def test_the_site_s_wheel_has_a_version_for_each_content_and_a_higher_one_with_solutions(tmp_path, monkeypatch):
    def written(solutions):
        return Version(wheel.write(tmp_path, solutions=solutions).split("-")[1])

    monkeypatch.setattr(lessons, "folder", lambda: tmp_path / "notebooks")
    tiny.write(tmp_path / "notebooks")
    without, full = written(False), written(True)
    assert without < full == written(True)
    lessons.paths()[0].write_text(lessons.paths()[0].read_text("utf-8").replace("Double", "Treble"), "utf-8")
    assert written(True) != full


def test_the_version_follows_commits_and_edits_but_not_the_time_of_cloning(tmp_path, monkeypatch):
    monkeypatch.setattr(version, "_ROOT", tmp_path)
    (tmp_path / "notebooks").mkdir()
    versions = []
    for day in ("01", "02"):
        (tmp_path / "notebooks" / "lesson.ipynb").write_text(day)
        commit(tmp_path, tmp_path, f"2020-01-{day}T00:00:00Z")
        versions.append(version.of_source())
    (tmp_path / "notebooks" / "lesson.ipynb").write_text("edited")
    assert [text[:19] for text in versions] == ["1.20200101000000.1.", "1.20200102000000.1."]
    assert Version(version.of_source()) > Version(versions[-1])
