"""The course as a file for pip, so that a site with no repository can still hand it out.

It is packed from the installed files, because an installed course has no `pyproject.toml` to build from.
"""

import base64
import hashlib
import importlib.metadata
import re
import zipfile
from pathlib import Path

import nbformat

import course_lib
import optcourse
from optcourse import lessons, version

_WHEEL = "Wheel-Version: 1.0\nGenerator: optcourse\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def write(folder: Path, *, solutions: bool) -> str:
    """Write the wheel into `folder`, and return its file name."""
    installed = importlib.metadata.distribution("optcourse")
    files = _packages()
    for path in lessons.paths():
        files[f"optcourse/notebooks/{path.name}"] = nbformat.writes(lessons.read(path, solutions=solutions)).encode()
    about = {name: installed.read_text(name) or "" for name in ("METADATA", "entry_points.txt", "licenses/LICENSE")}
    needs = "\n".join(installed.requires or []).encode()
    number = version.of(files | {"requirements": needs}, solutions=solutions)
    about["METADATA"] = re.sub(r"(?m)^Version: .*", f"Version: {number}", about["METADATA"], count=1)
    stem = f"optcourse-{number}"
    files |= {f"{stem}.dist-info/{name}": text.encode() for name, text in about.items()}
    files[f"{stem}.dist-info/WHEEL"] = _WHEEL.encode()
    record = f"{stem}.dist-info/RECORD"
    lines = [f"{name},sha256={_digest(content)},{len(content)}\n" for name, content in files.items()]
    files[record] = "".join([*lines, f"{record},,\n"]).encode()

    wheel = folder / f"{stem}-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # with no date, so that the same course gives the same file
            entry.external_attr = 0o100644 << 16  # an ordinary file that all may read
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel.name


def _packages() -> dict[str, bytes]:
    """The files of both packages, without the notebooks, caches and hidden files."""
    files = {}
    for package in (Path(course_lib.__file__).parent, Path(optcourse.__file__).parent):
        for path in sorted(filter(Path.is_file, package.rglob("*"))):
            name = path.relative_to(package.parent)
            if not any(part in ("notebooks", "__pycache__") or part.startswith(".") for part in name.parts):
                files[name.as_posix()] = path.read_bytes()
    return files


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
