"""The real site, and a browser tab that can reach nothing but this computer."""

import pytest

from optcourse.publish import build
from optcourse.publish.browser import FRUGAL_OPTIONS
from tests.browser.looking import LAPTOP, strict_tab


@pytest.fixture(scope="session")
def site(chromium, tmp_path_factory):
    """The site of the real lessons. One worker runs all these tests, so it is built once."""
    folder = tmp_path_factory.mktemp("built") / "site"
    build(folder)
    return folder


# Not for the whole session: while Playwright runs it holds the thread's event loop, which Jupyter's client needs.
@pytest.fixture(scope="package")
def browser(chromium):
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        offline = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        yield playwright.chromium.launch(executable_path=chromium, args=[*offline, "--disable-gpu", *FRUGAL_OPTIONS])


@pytest.fixture(scope="module")
def tab(browser):
    """One for a whole file of tests, since a new one would have to compile MathJax again."""
    with strict_tab(browser) as opened:
        yield opened


@pytest.fixture
def page(tab):
    """The tab at a laptop's size. The test fails if it asks for anything outside, or logs an error."""
    tab.set_viewport_size(LAPTOP)
    yield tab
    faults, tab.faults[:] = list(tab.faults), []
    assert not faults
