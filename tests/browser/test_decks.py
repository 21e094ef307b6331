"""The exported decks, as a presenter meets them."""

import re

import pytest
from playwright.sync_api import expect

from optcourse import lessons
from tests.browser import hall
from tests.browser.looking import (
    FINISHED,
    LESSONS,
    assert_accessible,
    assert_explores,
    assert_rendered,
    assert_steps_by_keyboard,
    assert_the_next_key_answers,
    assert_walks_through_frames,
    go_to,
    place,
)

finished = pytest.mark.parametrize("name", FINISHED, indirect=True)


@pytest.fixture(scope="module", params=LESSONS)
def name(request, tab, site):
    """Each deck is loaded once for all its tests."""
    tab.goto((site / "slides" / f"{request.param}.html").as_uri())
    tab.wait_for_selector(".reveal.ready")
    return request.param


@pytest.fixture
def deck(name, page):
    return page


def test_every_slide_is_rendered_and_fits_and_can_be_read_in_a_hall(deck, name):
    assert_rendered(deck)
    if deck.locator(".oc-slide").count() > 1:  # a draft may not have been cut into slides yet
        assert hall.faults(deck) == []


@finished
def test_it_opens_two_classes_tells_the_case_and_goes_over_the_exercises(deck, name):
    assert deck.locator("mjx-container").count() > 10
    expect(deck.locator(".oc-class .oc-kicker")).to_contain_text(["Class 1", "Class 2"])
    headings = " ".join(deck.locator(".oc-slide:not(.oc-continued) > h3").all_text_contents())
    tasks = [cell for cell in lessons.read(lessons.folder() / f"{name}.ipynb").cells if "task" in lessons.tags(cell)]
    in_class = [lessons.exercise_number(cell) for cell in tasks if cell.metadata.slideshow.slide_type == "slide"]
    assert re.findall(r"Exercise (\S+) .*?Going over \1:", headings) == in_class and "(case)" in headings


def test_no_slide_shows_a_check(deck):
    code = "\n".join(deck.locator(".oc-slide pre:not(.oc-solution *)").all_text_contents())
    assert not re.findall(r"(?m)^\s*(?:assert\b|check\(|np\.testing).*", code)


@finished
def test_the_explorer_moves_and_the_slide_stays(deck):
    explorer, before = go_to(deck, ".oc-slide .oc-explorer").locator(".oc-explorer"), place(deck)
    deck.evaluate("Reveal.navigateFragment(1000)")
    assert_explores(deck, explorer)
    assert place(deck) == before
    deck.keyboard.press("PageDown")  # a clicker works even while a slider has the focus
    assert place(deck) == before + 1


@finished
def test_the_keys_walk_through_a_stepper(deck):
    slide = go_to(deck, ".oc-slide:not(:has(.oc-piece.fragment)) .oc-stepper")
    stepper, before = slide.locator(".oc-stepper"), place(deck)
    assert_walks_through_frames(deck.keyboard, stepper, deck.locator(".slides > section").nth(before + 1))
    assert_steps_by_keyboard(deck, stepper)
    assert place(deck) == before
    stepper.locator("input").press("PageDown")  # a clicker works even while the slider has the focus
    expect(stepper.locator(".oc-frame").nth(1)).to_be_visible()


@finished
def test_a_prediction_keeps_its_answer_until_after_the_vote(deck, name):
    prediction = go_to(deck, ".oc-piece:not(.fragment) > .oc-prediction").locator(".oc-prediction")
    assert_the_next_key_answers(deck.keyboard, prediction)
    assert_accessible(deck, within="html" if name == LESSONS[0] else ".slides > .present")


@finished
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
