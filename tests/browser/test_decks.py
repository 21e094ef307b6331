"""The exported decks, as a presenter meets them."""

import pytest
from playwright.sync_api import expect

from tests.browser.looking import LESSONS, RAW_TEX, assert_rendered, assert_steps_by_keyboard

pytestmark = pytest.mark.parametrize("name", LESSONS)

# With all fragments shown, and each frame of a stepper in turn, nothing may stick out of a slide's margins.
OVERFLOWING = """() => Reveal.getSlides().flatMap((section, k) => {
    Reveal.slide(k, 0, 1000);
    const slide = section.querySelector('.oc-slide'), room = slide.getBoundingClientRect();
    const excess = () => Math.max(
        slide.scrollHeight - slide.clientHeight, slide.scrollWidth - slide.clientWidth,
        room.top - (slide.firstElementChild ?? slide).getBoundingClientRect().top,
        room.bottom - 720, room.right - 1280);
    let worst = excess();
    for (const slider of slide.querySelectorAll('.oc-controls input'))
        for (let frame = 0; frame <= slider.max; frame++) {
            slider.value = frame;
            slider.oninput();
            worst = Math.max(worst, excess());
        }
    return worst > 1 ? [`slide ${k + 1} is ${Math.round(worst)} px over: ${slide.innerText.slice(0, 60)}`] : [];
})"""


@pytest.fixture
def deck(page, site, name):
    page.goto((site / "slides" / f"{name}.html").as_uri())
    page.wait_for_selector(".reveal.ready")
    return page


def go_to(deck, selector):
    """Show the first slide that has a match, and return that slide."""
    deck.locator(selector).first.evaluate("node => Reveal.slide(Reveal.getIndices(node.closest('section')).h, 0, -1)")
    return deck.locator(f".slides > section >> nth={place(deck)}")


def place(deck):
    return deck.evaluate("Reveal.getIndices().h")


def test_every_slide_is_rendered_and_fits(deck):
    assert deck.locator("mjx-container").count() > 10
    assert_rendered(deck)
    assert deck.evaluate(OVERFLOWING) == []


def test_a_fragment_waits_for_a_key_and_a_stepper_keeps_its_slide(deck):
    fragment = go_to(deck, ".fragment").locator(".fragment").first
    expect(fragment).to_be_hidden()
    deck.keyboard.press("ArrowRight")
    expect(fragment).to_be_visible()

    stepper = go_to(deck, ".oc-piece:not(.fragment) .oc-stepper").locator(".oc-stepper")
    before = deck.evaluate("Reveal.getIndices()")
    assert_steps_by_keyboard(deck, stepper)
    assert deck.evaluate("Reveal.getIndices()") == before
    stepper.locator("input").press("PageDown")  # what a clicker sends
    assert deck.evaluate("Reveal.getIndices()") != before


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
