"""The site's search, judged against the text of the pages themselves."""

import functools
import http.server
import re
import threading
from urllib.parse import urlencode, urlsplit

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tests.browser.looking import PHONE, assert_accessible, assert_rendered, visit

MARKED = "[...CSS.highlights.get('oc-match') ?? []].map(String)"
SEARCH_AGAIN = """(box, query) => {
    box.replaceChildren();
    CSS.highlights.get('oc-match').clear();
    return showResults(box, parse(query));
}"""
HEADING = """match =>
    match.closest('dl.py')?.firstElementChild.id ?? match.closest('section').innerText.split('\\n')[0]"""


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


def search(page, site, query):
    """Each result's title, snippet and address. The search page is loaded once, and then asked again."""
    if "search.html" in page.url:
        page.locator("#search-results").evaluate(SEARCH_AGAIN, query)
    else:
        page.goto(f"{site.as_uri()}/search.html?{urlencode({'q': query})}")
    expect(page.locator("#search-results [role=status]")).to_contain_text(query)
    return page.locator("#search-results li").evaluate_all(
        "items => items.map(({children: [a, p]}) => [a.textContent, p.textContent, a.getAttribute('href')])"
    )


@pytest.mark.parametrize(
    ("where", "word", "within"), [("host", "convex", "reference/"), ("file", "unimodular", "/01_")]
)
def test_a_result_names_its_section_and_lands_on_the_match(page, site, hosted, where, word, within):
    page.goto(f"{hosted if where == 'host' else site.as_uri()}/index.html")
    page.locator(".search-button-field:visible").click()
    page.keyboard.type(word)
    page.keyboard.press("Enter")
    result = page.locator(f"#search-results li:has(a[href*='{within}'])").last
    expect(result.locator("p")).to_contain_text(word, ignore_case=True)
    section = result.locator("a").inner_text().split(" › ")[1]
    result.locator("a").click()
    page.wait_for_function(f"location.hash && CSS.highlights.size && {MARKED}.length")
    expect(page.locator(":target")).to_be_in_viewport()
    assert all(marked.lower().startswith(word) for marked in page.evaluate(MARKED))
    assert section in page.locator(":target").evaluate(HEADING)


def test_a_match_in_a_fold_is_unfolded(page, site):
    lesson = min(site.glob("lessons/*.html"))
    if lesson.name not in page.url:
        visit(page, lesson)
    solution = page.locator("details .highlight[id]", has_text="return ").last
    expect(solution).to_be_hidden()
    solution.evaluate("passage => { CSS.highlights.set('oc-match', new Highlight()); land(passage, parse('return')) }")
    expect(solution).to_be_in_viewport()
    assert set(page.evaluate(MARKED)) == {"return"}


def test_it_finds_just_the_pages_that_have_the_words(page, site):
    paths = [site / "index.html", *site.glob("lessons/*.html"), *site.glob("reference/*.html")]
    texts = {path: BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser").article.text for path in paths}
    big_m = r"\bbig[- ](\\\()?M\b"
    for query, pattern in {
        "big-M": big_m,
        "big M": big_m,
        '"convex hull"': r"convex\s+hull",
        "Relaxations": "relax",
        "time_limit": r"time[_\s]limit",
        "frac": r"(?<!\\)\bfrac",  # but not TeX's \frac
        "<b>zebra (*": "zebra",
    }.items():
        found = {site / urlsplit(address).path for *_, address in search(page, site, query)}
        assert found == {path for path, text in texts.items() if re.search(pattern, text, re.IGNORECASE)}, query


def test_a_function_is_found_first_at_its_entry(page, site):
    for name in ("allocation.best_within", "solver.solve", "data.read_table"):
        for query in (name, name.split(".")[1]):
            title, _, address = search(page, site, query)[0]
            assert title.endswith(name) and address.endswith(f"#course_lib.{name}")


def test_the_results_fit_a_phone_with_their_mathematics_drawn(page, site):
    page.set_viewport_size(PHONE)
    search(page, site, "optimum")
    page.wait_for_function(f"{MARKED}.length")
    assert page.locator("#search-results mjx-container").count()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert_rendered(page)
    assert_accessible(page)
