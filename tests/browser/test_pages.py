"""The site's pages, as a reader meets them."""

import functools
import http.server
import re
import threading

import pytest
from playwright.sync_api import expect

from course_lib import allocation, balancing, data, partition
from tests.browser.looking import LESSONS, assert_rendered, assert_steps_by_keyboard, visit

REFERENCE = [f"reference/{name}" for name in ("partition", "balancing", "allocation", "data", "solver")]


@pytest.mark.parametrize("name", ["index", "search", *REFERENCE, *(f"lessons/{name}" for name in LESSONS)])
def test_a_page_is_rendered_and_fits_a_phone(page, site, name):
    page.set_viewport_size({"width": 390, "height": 844})
    visit(page, site / f"{name}.html")
    page.locator("article details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    assert_rendered(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    # The theme would let the article scroll sideways as a whole, which is no better.
    assert page.locator(".bd-article-container").evaluate("box => box.scrollWidth <= box.clientWidth")


@pytest.mark.parametrize("name", LESSONS)
def test_steppers_move_and_a_solution_unfolds(page, site, name):
    visit(page, site / "lessons" / f"{name}.html")
    assert "not tried yet" not in page.locator("article").inner_text().lower()
    steppers = page.locator(".oc-stepper").all()
    assert len(steppers) >= 2
    for stepper in steppers:
        assert_steps_by_keyboard(page, stepper)
        stepper.get_by_role("button", name="Next").click()
        expect(stepper.locator(".oc-frame").nth(1)).to_be_visible()
    assert page.url.endswith(f"{name}.html")  # Sphinx also turns pages with the arrow keys
    solution = page.locator("details:has(> summary:text-is('Solution')):has(pre)").first
    expect(solution.locator("pre").first).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("pre").first).to_be_visible()


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        """A request can arrive after the test has ended, when its line would land in pytest's report."""


@pytest.fixture
def hosted(site):
    """The site's address on a static host, below the root as on GitHub Pages."""
    handler = functools.partial(QuietHandler, directory=site.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}"
        server.shutdown()


@pytest.mark.parametrize("where", ["file", "host"])
def test_search_finds_the_convex_hull(page, site, hosted, where):
    page.goto(f"{hosted if where == 'host' else site.as_uri()}/index.html")
    page.locator(".search-button-field:visible").click()
    page.keyboard.type("convex hull")
    page.keyboard.press("Enter")
    page.wait_for_url("**/search.html?q=convex+hull")
    page.locator("#search-results a[href*='lessons/03_']").first.click()
    expect(page.locator("article")).to_contain_text("convex hull")


def test_dark_mode_follows_the_system_and_the_switch_and_leaves_figures_legible(page, site):
    def brightness(selector, colour):
        value = page.locator(selector).first.evaluate(f"node => getComputedStyle(node).{colour}")
        return sum(map(int, re.findall(r"\d+", value)[:3])) / 3

    page.emulate_media(color_scheme="dark")
    visit(page, site / "lessons" / f"{LESSONS[0]}.html")
    assert brightness("body", "backgroundColor") < 50
    for text in ("article mjx-container", ".oc-printed", ".oc-code .n", ".oc-caption", ".oc-controls button"):
        assert brightness(text, "color") > 150, text
    expect(page.locator(".oc-figure img").first).to_have_css("filter", "brightness(0.92)")
    page.locator(".theme-switch-button:visible").click()
    page.locator(".theme-change-button[data-mode=light]:visible").click()
    assert brightness("body", "backgroundColor") > 200


def test_the_home_page_offers_every_form_of_every_lesson(page, site):
    visit(page, site / "index.html")
    for name, card in zip(LESSONS, page.locator(".oc-card").all(), strict=True):
        expect(card.locator("img")).to_be_visible()
        links = set(card.locator("a").evaluate_all("links => links.map(link => link.getAttribute('href'))"))
        assert links == {
            f"lessons/{name}.html",
            f"slides/{name}.html",
            f"handouts/{name}.pdf",
            f"downloads/{name}.ipynb",
        }


@pytest.mark.parametrize("module", [partition, balancing, allocation, data], ids=lambda module: module.__name__)
def test_the_reference_describes_every_public_name(page, site, module):
    visit(page, site / "reference" / f"{module.__name__.split('.')[-1]}.html")
    for name in module.__all__:
        assert page.locator(f"[id='{module.__name__}.{name}'] + dd").inner_text().strip()
