"""`optcourse lab` as a student meets it, and its live slide show as docs/teaching.md opens it."""

import re

import nbformat
import pytest
from playwright.sync_api import expect

from optcourse.publish import live
from tests.browser.looking import (
    LAPTOP,
    assert_steps_by_keyboard,
    assert_the_next_key_answers,
    assert_walks_through_frames,
)
from tests.browser.server import serving
from tests.publish.tiny import box, code, details, text

SETUP = """
from PIL import Image
from io import BytesIO
from course_lib.plots.explorer import Explorer, slider
from course_lib.plots.picture import Picture
from course_lib.plots.stepper import Stepper

def grey(level):
    Image.new("L", (1080, 528), level).save(png := BytesIO(), format="png")
    return Picture("grey", f"Grey {level}", png.getvalue())

steps = Stepper("Greys", [(grey(level), "Paler") for level in range(0, 200, 50)])
"""
CHOICES = details("It is", "✗ **No.** Look again."), details("It is not", "✓ **Yes.** Only grey.")
TALK = [
    text("# A talk", "slide"),
    code(SETUP, "skip"),
    code("steps", "skip"),  # on no slide, so it must take no key presses
    text("## Greys\n\nEach is paler than the last.", "slide"),
    code("steps"),
    text("That was the palest.", "fragment"),
    text(box("prediction", "**Predict.** Is it white?", *CHOICES), "slide"),
    code("print('It stops at', 150)", "fragment", "reveal"),
    code("Explorer(grey, level=slider('Level', 0, 9, start=3))", "slide", "explorer"),
    code("print('The', 'end')", "skip"),
]


@pytest.fixture(scope="module")
def lab(chromium, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("lab")) as running:
        yield running


def shorten(path):
    """Cut a lesson down to its title and a solution, then tall outputs between cells that fill the screen."""
    lesson = nbformat.read(path, as_version=4)
    solution = next(cell for cell in lesson.cells if "<summary>Solution" in cell.source and "$" in cell.source)
    library = "from course_lib import partition\nprint(partition.split([1, 2, 3], method='ordered').bounds)"
    explorer = "Explorer(lambda a, b: grey(a + b), a=slider('A', 0, 9, start=3), b=slider('B', 0, 9, start=3))"
    prose = "A line.\n\n" * 12
    lesson.cells[1:] = [solution, code(SETUP + library), text(prose), code("steps"), text(prose), code(explorer)]
    lesson.cells += [text(prose), text(prose)]
    nbformat.write(lesson, path)


def test_from_the_start_page_to_a_saved_lesson(page, lab):
    shorten(path := next(lab.folder.glob("01_*.ipynb")))
    page.set_viewport_size({"width": 1366, "height": 650})  # what a browser leaves of a screen of 1366×768
    page.goto(lab("lab"))
    expect(page.get_by_role("heading", name="Start here")).to_be_visible()
    expect(page.locator("#jp-main-dock-panel .lm-TabBar-tabLabel")).to_have_text(["START_HERE.md"])
    page.get_by_role("link", name="Lesson 1").click()
    page.get_by_text("| Idle").wait_for()
    expect(page.locator(".jp-OutputArea-output")).to_have_count(0)
    expect(page.get_by_text("Jupyter news")).to_have_count(0)

    solution = page.locator("details:has(> summary:text-is('Solution')):has(mjx-container)").first
    expect(solution.locator("mjx-container").first).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("mjx-container").first).to_be_visible()

    setup, cell, explorer = (page.locator(".jp-CodeCell").nth(k) for k in range(3))
    setup.locator(".cm-content").click()
    page.keyboard.press("Shift+Enter")
    expect(setup.locator(".jp-OutputArea-output")).to_have_text("(0, 2, 3)")
    for tall, controls in ((cell, ".oc-controls"), (explorer, ".widget-slider >> nth=1")):
        page.keyboard.press("Shift+Enter")  # past the prose
        expect(tall).to_contain_class("jp-mod-active")
        page.keyboard.press("Shift+Enter")
        expect(tall.locator(controls)).to_be_in_viewport(ratio=0.95)
        expect(tall.locator("img:visible")).to_be_in_viewport(ratio=0.99)
    assert_steps_by_keyboard(page, cell.locator(".oc-stepper"))

    # After a click on a stepper, JupyterLab's shortcuts work as anywhere else.
    count, prompt = cell.locator(".oc-count"), cell.locator(".jp-InputPrompt")
    for runs, control in enumerate([cell.get_by_role("button", name="Next"), cell.get_by_label("Step")], 4):
        control.click()
        expect(count).to_have_text("2 / 4")
        with page.expect_response(lambda reply: reply.request.method == "PUT" and "/api/contents/" in reply.url):
            page.keyboard.press("ControlOrMeta+s")
        page.keyboard.press("Shift+Enter")
        expect(prompt).to_have_text(f"[{runs}]:")
        expect(count).to_have_text("1 / 4")
    saved = nbformat.read(path, as_version=4)
    [still] = [one for one in saved.cells if one.cell_type == "code"][-1].outputs
    assert set(still.data) == {"image/png", "text/html", "text/plain"}  # and no widget, which needs its kernel
    assert "workbook" in saved.metadata.optcourse
    page.goto("about:blank")  # or it would log errors once the server has gone


@pytest.fixture
def lenient_page(browser):
    """Not the strict `page`: RISE logs errors of its own for any notebook, even an empty one."""
    with browser.new_context(viewport=LAPTOP) as context:
        context.set_default_timeout(120_000)
        yield context.new_page()


def test_the_documented_steps_open_a_show_that_a_clicker_can_give(lenient_page, lab):
    notebook = nbformat.v4.new_notebook(cells=TALK, metadata={"rise": live.metadata()})
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    notebook.cells[7].metadata.jupyter = {"outputs_hidden": True}
    nbformat.write(notebook, lab.folder / "talk.ipynb")
    page = lenient_page
    page.goto(lab("lab/workspaces/talk/tree/talk.ipynb"))
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    page.get_by_text("The end").wait_for()
    page.locator("[data-command='RISE:preview']").click()
    show = page.frame_locator("iframe[src*='/rise/']")
    slide = show.locator("section.present > section.present")
    expect(slide.locator("h1")).to_be_visible()
    page.get_by_title("Open the slideshow in full screen").click()
    expect(show.locator(".reveal:fullscreen")).to_be_visible()
    expect(slide).to_have_css("width", "1280px")
    slide.locator("h1").click()  # which gives the show the keyboard

    page.keyboard.press("Space")
    stepper, claim = slide.locator(".oc-stepper"), slide.get_by_text("Each is paler").last
    expect(stepper).to_be_visible()
    words, picture = claim.bounding_box(), stepper.bounding_box()
    assert words["y"] + words["height"] <= picture["y"] and picture["y"] + picture["height"] <= 720
    caption, controls = (stepper.locator(part).first.bounding_box() for part in (".oc-caption", ".oc-controls"))
    assert caption["y"] + caption["height"] <= controls["y"]
    assert_walks_through_frames(page.keyboard, stepper, slide.locator("p", has_text="That was the palest"))
    assert_steps_by_keyboard(page, stepper)

    for _ in range(5):
        page.keyboard.press("PageDown")
    result = slide.locator(".jp-OutputArea-output")
    assert_the_next_key_answers(page.keyboard, slide.locator(".oc-prediction"))
    expect(result).to_be_hidden()
    page.keyboard.press("Space")
    expect(result).to_be_visible()

    page.keyboard.press("Space")
    slide.locator(".cm-content").first.click()
    page.keyboard.press("ControlOrMeta+Enter")  # the show has the lesson's kernel, so this brings the explorer to life
    slide.locator(".noUi-target").click()
    expect(slide.locator(".jupyter-widgets img")).to_have_attribute("alt", re.compile("Grey [45]"))
