"""Find a browser of the Chromium family, and have it print a page."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

_VARIABLE = "OPTCOURSE_BROWSER"
# Chrome comes first, because Ubuntu's Chromium is a snap, which cannot read the temporary folder.
_COMMANDS = (
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "microsoft-edge",
    "msedge",
    "chromium",
    "chromium-browser",
)
_MAC_APPS = ("Google Chrome", "Chromium", "Microsoft Edge")
_WINDOWS_ROOTS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
_WINDOWS_APPS = (
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
)
_PRINT_SECONDS = 300
# Together these save a third of the work: no address bar is made ready, and no script that runs once is optimised.
FRUGAL_OPTIONS = (
    "--disable-features=InitialWebUI,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,WebUIReloadButton",
    "--js-flags=--no-opt --no-maglev --single-threaded-gc",
)
_PRINT_OPTIONS = (
    *FRUGAL_OPTIONS,
    "--headless",
    "--no-sandbox",  # it cannot start as root or in most containers, and the page is the course's own
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--use-mock-keychain",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-pdf-header-footer",  # the footer would hold the page's path on this computer
    "--generate-pdf-document-outline",
    "--dump-dom",
    "--virtual-time-budget=60000",  # lets MathJax finish; an idle page skips the wait
)


def find_browser() -> Path | None:
    """Chromium, Chrome or Edge, or None if there is none.

    If the environment variable OPTCOURSE_BROWSER is set, only the command or path in it is tried.
    So `OPTCOURSE_BROWSER=none` builds without handouts.
    """
    chosen = os.environ.get(_VARIABLE)
    candidates = [chosen] if chosen else [*_COMMANDS, *map(str, _usual_places())]
    return next((Path(found).absolute() for found in map(shutil.which, candidates) if found), None)


def why_not_found() -> str:
    """What to tell a user for whom `find_browser` gave None."""
    if chosen := os.environ.get(_VARIABLE):
        return f"{_VARIABLE} is {chosen!r}, which is not a program."
    return f"Chromium, Chrome and Edge were not found. Install one, or set {_VARIABLE} to its path."


def print_page(browser: Path, page: Path, pdf: Path) -> str:
    """Print a local page to a PDF file, offline and without the user's profile. Return the HTML that was printed."""
    advice = f"Set {_VARIABLE} to another Chromium, Chrome or Edge, or to `none` to build without handouts."
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [str(browser), *_PRINT_OPTIONS, f"--user-data-dir={profile}", f"--print-to-pdf={pdf}"]
        try:
            run = subprocess.run([*command, page.as_uri()], capture_output=True, timeout=_PRINT_SECONDS)
        except subprocess.TimeoutExpired:
            raise OSError(f"{browser} did not print {pdf.name} within {_PRINT_SECONDS} s. {advice}") from None
    if run.returncode or not pdf.is_file():
        said = run.stderr.decode(errors="replace").strip()[-600:]
        raise OSError(f"{browser} could not print {pdf.name}. {advice}\n{said}".strip())
    return run.stdout.decode(errors="replace")


def _usual_places() -> list[Path]:
    mac_roots = (Path("/Applications"), Path(os.path.expanduser("~/Applications")))
    mac = [root / f"{app}.app/Contents/MacOS/{app}" for app in _MAC_APPS for root in mac_roots]
    windows = [Path(os.environ[root], app) for app in _WINDOWS_APPS for root in _WINDOWS_ROOTS if root in os.environ]
    return mac + windows
