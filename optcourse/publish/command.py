"""`build`: make everything in a temporary folder, check it, and only then touch the user's folder."""

import importlib.util
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from optcourse.publish import browser, destination, links
from optcourse.publish.repository import Repository, parse

_PRINTERS = 3  # browsers at work at once
_EXTRA = (
    "sphinx",
    "myst_parser",
    "sphinx_book_theme",
    "sphinx_copybutton",
    "sphinx-mathjax-offline",
    "sphinx_revealjs",
    "pypdf",
)


def build(folder: Path, *, solutions: bool = True, repository: str | None = None) -> None:
    """Write the site, a deck for each lesson and, where a browser is found, its PDF handouts.

    Args:
        folder: Where to write. An earlier build there is replaced, and all other files are left alone.
        solutions: Whether to publish the worked solutions.
        repository: The course's public git address. With it, pages link there and to Binder, and offer each lesson
            for Colab. Without it, the site offers the course as a file to install.

    Raises:
        ImportError: The `publish` extra is not installed.
        ValueError: The address is bad, a lesson breaks a rule of `docs/authoring.md`, or a user's file is in the way.
        OSError: The folder cannot be written, or the browser cannot print.
    """
    if missing := [name for name in _EXTRA if importlib.util.find_spec(name) is None]:
        raise ImportError(
            f"The publishing tools are not installed ({missing[0]} is missing). In a clone, run "
            "`python start.py build`. Otherwise install optcourse again with its extra, as optcourse[publish]."
        )
    source = None if repository is None else parse(repository)
    folder = Path(folder).resolve()
    destination.check(folder)
    with tempfile.TemporaryDirectory(prefix="optcourse-", ignore_cleanup_errors=True) as work:
        fresh = Path(work) / "site"
        _make(fresh, Path(work), solutions, source)
        links.check(fresh)
        destination.install(fresh, folder)
    print(f"Built{'' if solutions else ' without solutions'}. Open {folder / 'index.html'}")


def _make(fresh: Path, work: Path, solutions: bool, repository: Repository | None) -> None:
    # Imported only now, because these need the `publish` extra and `find_browser` does not.
    from optcourse.publish import assets, handouts, lesson, site, slides

    for name in ("downloads", "handouts", "pictures", "slides"):
        (fresh / name).mkdir(parents=True)
    print("Drawing the explorers' frames", flush=True)
    course = lesson.load(fresh / "pictures", solutions=solutions)
    printer = browser.find_browser()
    print("Writing the site and the slides", flush=True)
    site.write(course, fresh, work, handouts=printer is not None, solutions=solutions, repository=repository)
    assets.write(fresh / "_static")
    for each in course:
        slides.write(each, fresh)
    if printer is None:
        print(f"No PDF handouts: {browser.why_not_found()}")
        return
    print("Printing the handouts", flush=True)
    with ThreadPoolExecutor(_PRINTERS) as pool:
        list(pool.map(lambda each: handouts.write(each, fresh, printer), course))
