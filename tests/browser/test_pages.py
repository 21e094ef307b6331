"""The site's pages, as a reader meets them."""

import doctest
import re
import typing

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from course_lib import allocation, balancing, data, partition, solver
from course_lib.plots import style
from optcourse import lessons, workbook
from tests.browser.looking import (
    FINISHED,
    LAPTOP,
    LESSONS,
    PHONE,
    assert_accessible,
    assert_explores,
    assert_legible_colours,
    assert_rendered,
    assert_steps_by_keyboard,
    visit,
)
from tests.publish.reading import names_this_computer

MODULES = {module.__name__.split(".")[-1]: module for module in (partition, balancing, allocation, data, solver)}
REFERENCE = [f"reference/{name}" for name in (*MODULES, "advice", "errors")]
TOO_WIDE = "boxes => boxes.filter(box => box.scrollWidth > box.clientWidth).map(box => box.innerText.slice(0, 60))"
JUST_WHAT_SCROLLS_SAYS_SO = """[...document.querySelectorAll('article :is(pre, div.math, .oc-scroll)')]
    .every(box => box.scrollWidth > box.clientWidth == getComputedStyle(box, '::after').content.includes('Scroll'))"""
WITHOUT_CODE = """article => {
    const copy = article.cloneNode(true);
    copy.querySelectorAll('pre, code, dt.sig').forEach(node => node.remove());
    return copy.textContent;
}"""


def assert_fits_and_is_accessible(page, *, theme=False):
    """With everything unfolded, on a laptop and on a phone. The `theme` round the article is much the same anywhere."""
    page.locator("article details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    assert_rendered(page)
    assert page.locator("article :is(pre, .math)").evaluate_all(TOO_WIDE) == []
    assert_accessible(page, within="html" if theme else "article", colours=False)
    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    # The theme would let the article scroll sideways as a whole, which is no better.
    assert page.locator(".bd-article-container").evaluate(f"box => ({TOO_WIDE})([box])") == []
    page.wait_for_function(JUST_WHAT_SCROLLS_SAYS_SO, timeout=40_000)
    if theme:
        assert_accessible(page, colours=False)
    else:  # a narrow window adds boxes that scroll, and a button to each figure
        assert_accessible(page, within="article", only=["scrollable-region-focusable", "button-name"])
    page.set_viewport_size(LAPTOP)
    assert_legible_colours(page, within="html" if theme else "article")


@pytest.mark.parametrize("name", ["index", *REFERENCE])
def test_a_page_fits_and_is_accessible_and_describes_every_public_name(page, site, name):
    visit(page, site / f"{name}.html")
    if module := MODULES.get(name.removeprefix("reference/")):
        described = page.locator("dt:has(+ dd p) > .sig-name").all_text_contents()
        assert {each for each in module.__all__ if not typing.get_origin(getattr(module, each))} <= set(described)
    prose = page.locator("article").evaluate(WITHOUT_CODE)
    assert not re.findall(r".{0,30}(?:\b\w_\w\b|\^|:\w+:`).{0,30}", prose)  # such as a raw f_j(x_j)
    assert module is None or not re.findall(r"\w+\.py\b", page.locator("article").inner_text())
    assert not names_this_computer((site / f"{name}.html").read_text(encoding="utf-8"), site.parent)
    assert_fits_and_is_accessible(page, theme=name in ("index", "reference/errors"))


@pytest.mark.parametrize("name", MODULES)
def test_the_references_examples_run_as_they_are_shown(site, name):
    article = BeautifulSoup((site / f"reference/{name}.html").read_text(encoding="utf-8"), "html.parser").article
    imports, *examples = (code.text for code in article("pre"))
    exec(imports, names := {})
    outcome = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest("\n".join(examples), names, name, None, 0)
    )
    assert outcome.attempted and not outcome.failed


def test_the_home_page_offers_every_form_of_every_lesson(site):
    home = BeautifulSoup((site / "index.html").read_text(encoding="utf-8"), "html.parser")
    cards = dict(zip(LESSONS, home.select(".oc-card"), strict=True))
    for name in FINISHED:
        forms = ("lessons/{}.html", "slides/{}.html", "handouts/{}.pdf", "handouts/{}_core.pdf", "downloads/{}.ipynb")
        assert {link["href"] for link in cards[name]("a")} == {form.format(name) for form in forms}
        assert cards[name].img and cards[name].select_one("h3 + p").text


def test_the_start_page_leads_to_the_table_of_patterns(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    workbook.prepare(tmp_path)
    [(name, anchor)] = re.findall(r"\((\w+\.ipynb)#([\w-]+)\)", (tmp_path / workbook.START_PAGE).read_text("utf-8"))
    lines = [line for cell in lessons.read(tmp_path / name).cells for line in cell.source.splitlines()]
    assert f"### {anchor.replace('-', ' ')}" in lines


finished = pytest.mark.parametrize("lesson", FINISHED, indirect=True)
first = pytest.mark.parametrize("lesson", LESSONS[:1], indirect=True)


@pytest.fixture(scope="module", params=LESSONS)
def lesson(request, tab, site):
    """Each lesson is loaded once for all the tests below. The first is reached by the home page's link to its table."""
    tab.set_viewport_size(LAPTOP)
    if request.param == LESSONS[0]:
        visit(tab, site / "index.html")
        tab.get_by_role("link", name="Ten modelling patterns").click()
        tab.wait_for_url(f"**/lessons/{request.param}.html#*")
        tab.evaluate("async () => { await window.MathJax.startup.promise }")
    else:
        visit(tab, site / "lessons" / f"{request.param}.html")
    return request.param


@first
def test_the_home_page_leads_to_the_table_of_patterns(page, lesson):
    expect(page.get_by_role("heading", name="Ten modelling patterns")).to_be_in_viewport()


def test_a_lesson_asks_for_nothing_that_a_reader_cannot_do(page, lesson):
    prose = " ".join(page.locator("article :is(p, li)").all_text_contents())
    assert not re.findall(r"(?i).{0,40}(?:not tried yet|shift\+enter|\brun (?:\w+ ){1,2}cell).{0,40}", prose)


@finished
def test_steppers_move(page, lesson):
    steppers = page.locator(".oc-stepper").all()
    assert len(steppers) >= 2
    for stepper in steppers:
        stepper.evaluate("box => box.closest('details')?.setAttribute('open', '')")
        expect(stepper.locator("img:visible")).to_have_count(1)
        assert_steps_by_keyboard(page, stepper)
    steppers[0].get_by_role("button", name="Next").click()
    expect(steppers[0].locator(".oc-frame").nth(1)).to_be_visible()
    assert f"{lesson}.html" in page.url  # Sphinx also turns pages with the arrow keys


@finished
def test_the_explorer_moves(page, lesson):
    page.locator(".oc-explorer").evaluate("box => box.closest('details')?.setAttribute('open', '')")
    assert_explores(page, page.locator(".oc-explorer"))


@finished
def test_a_solution_unfolds_and_can_be_copied(page, lesson):
    solution = page.locator("details:has(> summary:text-is('Solution')):has(pre)").first
    code = solution.locator("pre").first
    expect(code).to_be_hidden()
    solution.locator("summary").click()
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    code.hover()
    solution.locator(".copybtn").first.click()
    assert page.evaluate("navigator.clipboard.readText()").splitlines() == code.inner_text().strip().splitlines()


@first
def test_a_tap_or_a_key_enlarges_every_kind_of_figure_on_a_phone(page, lesson):
    page.set_viewport_size(PHONE)
    figures = page.locator(".oc-figure:visible")
    stepper = figures.filter(has=page.locator(".oc-stepper")).first
    explorer = figures.filter(has=page.locator(".oc-explorer")).first
    for figure in (figures.filter(has_not=page.locator("input")).first, stepper, explorer):
        image, box = figure.locator("img:visible"), figure.locator(".oc-pan:visible")
        small = image.bounding_box()["width"]
        image.click(position={"x": small - 5, "y": 20})
        assert image.bounding_box()["width"] / (72 * style.WIDTH) * 12 >= 14  # a label of 12 pt, in pixels
        assert box.evaluate("box => box.scrollLeft") > 350  # what was tapped is still in view
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        expect(box).to_have_attribute("tabindex", "0")  # so the arrow keys can move the picture
        figure.get_by_role("button", name="Shrink").press("Enter")
        assert image.bounding_box()["width"] == small
        figure.get_by_role("button", name="Enlarge").press("Enter")

    stepper.locator(".oc-pan:visible").evaluate("box => box.scrollTo(100, 0)")
    expect(stepper.locator(".oc-pan").last).to_have_js_property("scrollLeft", 100)
    assert_steps_by_keyboard(page, stepper)
    explorer.locator("input").first.press("End")
    before = explorer.locator("img").get_attribute("src")
    explorer.locator("input").first.press("Home")
    expect(explorer.locator(".oc-pan img")).not_to_have_attribute("src", before)


@first
def test_a_formula_that_is_too_wide_shrinks_a_little_and_then_says_that_it_scrolls(page, lesson):
    page.set_viewport_size(PHONE)
    formula = page.locator("div.math:visible").first
    width = formula.locator("svg").first.bounding_box()["width"]
    formula.evaluate(f"box => box.style.width = '{width / 2}px'")
    expect(formula).to_have_attribute("tabindex", "0")
    assert "Scroll" in formula.evaluate("box => getComputedStyle(box, '::after').content")
    formula.evaluate(f"box => box.style.width = '{width * 0.9}px'")
    expect(formula).not_to_have_attribute("tabindex", "0")
    assert formula.evaluate("box => box.scrollWidth == box.clientWidth")
    formula.evaluate("box => box.style.width = ''")


@first
def test_dark_mode_follows_the_system_and_the_switch_and_leaves_figures_legible(page, lesson):
    def brightness(selector, colour):
        value = page.locator(selector).first.evaluate(f"node => getComputedStyle(node).{colour}")
        return sum(map(int, re.findall(r"\d+", value)[:3])) / 3

    page.emulate_media(color_scheme="dark")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    assert brightness("body", "backgroundColor") < 50
    for text in ("article mjx-container", ".oc-printed", ".oc-code .n", ".oc-caption", ".oc-controls button"):
        assert brightness(text, "color") > 150, text
    expect(page.locator(".oc-figure img").first).to_have_css("filter", "brightness(0.92)")
    page.locator(".theme-switch-button:visible").click()
    page.locator(".theme-change-button[data-mode=light]:visible").click()
    assert brightness("body", "backgroundColor") > 200
    page.emulate_media(color_scheme="light")


def test_a_lesson_fits_and_is_accessible(page, lesson):
    assert_fits_and_is_accessible(page)
