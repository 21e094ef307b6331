"""The exported decks, as a presenter meets them."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser import hall
from tests.browser.looking import (
    LESSONS,
    RAW_TEX,
    assert_accessible,
    assert_explores,
    assert_rendered,
    assert_steps_by_keyboard,
    assert_the_next_key_answers,
    assert_walks_through_frames,
    strict_tab,
)


@pytest.fixture(scope="module", params=LESSONS)
def deck(browser, site, request):
    with strict_tab(browser) as tab:
        tab.goto((site / "slides" / f"{request.param}.html").as_uri())
        tab.wait_for_selector(".reveal.ready")
        yield tab


def go_to(deck, selector):
    """Show the first slide that has a match, and return that slide."""
    deck.locator(selector).first.evaluate("node => Reveal.slide(Reveal.getIndices(node.closest('section')).h, 0, -1)")
    return deck.locator(f".slides > section >> nth={place(deck)}")


def place(deck):
    return deck.evaluate("Reveal.getIndices().h")


def test_every_slide_is_rendered_and_fits_and_can_be_read_in_a_hall(deck):
    assert deck.locator("mjx-container").count() > 10
    assert_rendered(deck)
    assert hall.faults(deck) == []


def test_no_slide_shows_a_check(deck):
    code = "\n".join(deck.locator(".oc-slide pre:not(.oc-solution *)").all_text_contents())
    assert not re.findall(r"(?m)^\s*(?:assert\b|check\(|np\.testing).*", code)


def test_the_explorer_moves_and_the_slide_stays(deck):
    explorer, before = go_to(deck, ".oc-slide .oc-explorer").locator(".oc-explorer"), place(deck)
    deck.evaluate("Reveal.navigateFragment(1000)")
    assert_explores(deck, explorer)
    assert place(deck) == before
    deck.keyboard.press("PageDown")  # a clicker works even while a slider has the focus
    assert place(deck) == before + 1


def test_the_keys_walk_through_a_stepper(deck):
    slide = go_to(deck, ".oc-slide:not(:has(.oc-piece.fragment)) .oc-stepper")
    stepper, before = slide.locator(".oc-stepper"), place(deck)
    assert_walks_through_frames(deck.keyboard, stepper, deck.locator(".slides > section").nth(before + 1))
    assert_steps_by_keyboard(deck, stepper)
    assert place(deck) == before
    stepper.locator("input").press("PageDown")  # a clicker works even while the slider has the focus
    expect(stepper.locator(".oc-frame").nth(1)).to_be_visible()


def test_a_prediction_keeps_its_answer_until_after_the_vote(deck):
    prediction = go_to(deck, ".oc-piece:not(.fragment) > .oc-prediction").locator(".oc-prediction")
    assert_the_next_key_answers(deck.keyboard, prediction)
    assert_accessible(deck)


def test_a_clicker_alone_brings_every_answer(deck):
    deck.evaluate("Reveal.slide(0, 0, -1)")
    answered = deck.evaluate("""() => {
        const seen = new Set();
        while (!Reveal.isLastSlide() || Reveal.availableFragments().next) {
            Reveal.next();
            Reveal.getCurrentSlide().querySelectorAll('.oc-right[open] > .oc-yes').forEach(why => seen.add(why));
        }
        return seen.size;
    }""")
    assert answered == deck.locator(".oc-slide .oc-prediction").count() >= 3


@pytest.mark.parametrize("deck", LESSONS[:1], indirect=True)  # the view loads the deck twice more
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
