"""The course's version, which changes with its content. pip skips an upgrade to the version that it has already.

It is `1.TIME.SOLUTIONS.CHECKSUM`: when the course last changed, 1 or 0 for with or without the worked solutions, and
a number made from the files. The build runs this file by itself, so it uses only the standard library.
"""

import contextlib
import hashlib
import re
import subprocess
import time
from collections.abc import Mapping
from pathlib import Path

_ROOT = Path(__file__).parents[1]  # a clone, or the folder that the course is installed in
_PARTS = ("course_lib", "optcourse", "notebooks", "pyproject.toml")


def of_source() -> str:
    """The version that a build of these files gets."""
    return of({path.relative_to(_ROOT).as_posix(): path.read_bytes() for path in _files()}, solutions=True)


def of(files: Mapping[str, bytes], *, solutions: bool) -> str:
    """The version of a package with these files, by name."""
    digest = hashlib.sha256()
    for name in sorted(files):
        digest.update(name.encode() + files[name])
    checksum = int(digest.hexdigest(), 16) % 10**6
    return f"1.{time.strftime('%Y%m%d%H%M%S', time.gmtime(_last_change()))}.{int(solutions)}.{checksum}"


def _last_change() -> float:
    """The time of the last commit. If files were edited since, or there is no git to ask, it is the newest file's."""
    newest = max(path.stat().st_mtime for path in _files())
    if (_ROOT / ".git").exists():
        with contextlib.suppress(OSError, subprocess.CalledProcessError):
            committed = int(_git("log", "-1", "--no-show-signature", "--format=%ct"))
            return max(committed, newest) if _git("status", "--porcelain", "--", *_PARTS) else committed
    return newest


def _git(*arguments: str) -> bytes:
    return subprocess.run(["git", *arguments], cwd=_ROOT, capture_output=True, check=True).stdout


def _files() -> list[Path]:
    """The course's files, without caches and hidden files."""
    found = (path for part in _PARTS for path in (_ROOT / part, *(_ROOT / part).rglob("*")) if path.is_file())
    return [path for path in found if not re.search(r"/(\.|__pycache__)", path.relative_to(_ROOT).as_posix())]
