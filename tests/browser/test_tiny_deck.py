"""The deck of a made-up lesson, whose every frame is known, and whose slides are as full as they may be, or fuller."""

import itertools
import re
import shutil
from pathlib import Path

import nbformat
import pytest
from PIL import Image
from playwright.sync_api import expect

from course_lib.plots import style
from course_lib.plots.picture import picture
from course_lib.plots.stepper import Stepper
from optcourse import lessons
from optcourse.publish import assets, lesson, slides
from tests.browser import hall
from tests.browser.looking import RAW_TEX, go_to, place, strict_tab
from tests.publish import tiny

LINE = "This sentence has just about as many letters in it as one line of a crowded slide can hold. "
RULES = [f"Rule {k}. {LINE * 2}".strip() for k in range(14)]


@style.styled
def labelled(height, points=12):
    figure, ax = style.canvas(height=height)
    ax.text(0, 0, "a label", fontsize=points)
    return picture(figure, "label", "One label")


def showing(thing, slide_type="slide"):
    output = nbformat.v4.new_output("display_data", {"text/html": thing._repr_html_()})
    return tiny.code("", slide_type, "figure", output=output)


def full_slides():
    lead = f"## A heading\n\n{LINE * 2}\n\n$$\n\\sum_{{i=1}}^n x_i \\le 1\n$$"
    story = tiny.box("task", "The rules are:", "\n".join(f"- {rule}" for rule in RULES), "Find a plan.")
    return [
        tiny.text(lead, "slide"),
        showing(labelled(4.4), "-"),
        tiny.text("A remark on $x_i$.", "notes"),
        tiny.text(f"## A heading\n\n{LINE * 4}", "slide"),
        showing(Stepper("Steps", [(labelled(4.4), LINE * 2)] * 2), "-"),
        tiny.text(f"### Exercise 1.1 (case): A long story\n\n{story}", "slide", "task"),
        tiny.code("def plan(): ...", "-", "exercise"),
        tiny.fold("Solution", "```python\n" + "step()\n" * 22 + f"```\n\n{LINE * 6}"),
    ]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A deck: the title, the explorer, a sound figure, three slides that no hall could read, and the full slides."""
    folder = tmp_path_factory.mktemp("deck")
    others = [showing(labelled(5.2)), showing(labelled(4, 9)), showing(labelled(7)), tiny.text("Hi.\n\n" * 30, "slide")]
    notebooks = tiny.write(folder / "notebooks", *others, *full_slides(), first=tiny.explorer_cells())
    assets.write(shutil.copytree(Path(assets.__file__).parent / "static", folder / "_static"))
    (folder / "pictures").mkdir()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lessons, "folder", lambda: notebooks)
        slides.write(*lesson.load(folder / "pictures", solutions=True), folder)
    return folder


@pytest.fixture(scope="module")
def deck(browser, folder):
    with strict_tab(browser, touch=True) as tab:
        tab.goto((folder / "slides" / f"{tiny.NAME}.html").as_uri() + "#/1")
        tab.wait_for_selector(".reveal.ready")
        yield tab


def test_each_setting_of_the_sliders_shows_its_own_frame(deck, folder):
    image = deck.locator(".oc-explorer img")
    expect(image).to_have_attribute("alt", "A weight of 2 kg at 0.5")
    for (i, weight), (j, price) in itertools.product(enumerate([-9, 2, 3]), enumerate([0.25, 0.5])):
        deck.get_by_role("slider", name="Weight <w>").fill(str(i))
        deck.get_by_role("slider", name="Price").fill(str(j))
        expect(image).to_have_attribute("alt", f"A weight of {weight} kg at {price}")
        expect(deck.locator(".oc-value")).to_have_text([str(weight).replace("-", "−"), f"{price:.2f}"])
        with Image.open(folder / "slides" / image.get_attribute("src")) as shown:
            assert shown.getpixel((0, 0)) == (100 + weight, 100 * price, 0)


def test_a_tap_moves_a_slider(deck):
    go_to(deck, ".oc-explorer")
    deck.get_by_role("slider", name="Weight").tap(position={"x": 5, "y": 15})
    expect(deck.locator(".oc-explorer img")).to_have_attribute("alt", "A weight of -9 kg at 0.5")


def test_small_labels_and_overflow_are_noticed_and_the_full_slides_fit(deck):
    found = [re.fullmatch(r"slide (\d+) .*\) (has a label of \d+|is).*", fault).groups() for fault in hall.faults(deck)]
    # The made-up frames record no size. Then 9 points at a width of 1192 px, and 12 points at a height of 690 px.
    assert found == [("2", "has a label of 0"), ("4", "has a label of 16"), ("5", "has a label of 16"), ("6", "is")]


def test_a_long_story_and_its_solution_continue_with_nothing_lost_or_repeated(deck):
    assert deck.locator(".oc-slide:has(.oc-task)").count() > 1 and deck.locator(".oc-solution").count() == 2
    told = deck.locator(".oc-task :is(p, li), .oc-slide pre, .oc-solution p").all_text_contents()
    expected = ["The rules are:", *RULES, "Find a plan.", "def plan(): ...", "step()\n" * 22, LINE * 6]
    assert [text.strip() for text in told] == [text.strip() for text in expected]


def test_a_cases_solution_waits_for_a_key_and_can_be_passed_over(deck):
    solution = go_to(deck, ".oc-solution").locator(".oc-solution")
    before = place(deck)
    expect(solution).to_be_hidden()
    deck.keyboard.press("Space")
    expect(solution).to_be_visible()
    go_to(deck, ".oc-solution")
    deck.keyboard.press("Alt+ArrowRight")
    assert place(deck) == before + 1


def test_the_speaker_view_shows_notes_with_their_mathematics(deck):
    expect(go_to(deck, "aside.notes mjx-container").locator("aside.notes")).to_be_hidden()
    before = place(deck)
    with deck.expect_popup() as opened:
        deck.keyboard.press("s")
    for view in ("current", "upcoming"):
        expect(opened.value.frame_locator(f"#{view}-slide iframe").locator(".ready section.present")).to_be_visible()
    notes = opened.value.locator(".speaker-controls-notes .value")
    expect(notes.locator("mjx-container svg").first).to_be_visible()
    assert not RAW_TEX.findall(notes.inner_text())
    assert place(deck) == before
    opened.value.close()
