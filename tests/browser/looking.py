"""What the browser tests do and look for on a page."""

import contextlib
import itertools
import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from optcourse import lessons

LESSONS = [path.stem for path in lessons.paths()]
FINISHED = LESSONS[:3]  # any other may be a draft, which need have no explorer, prediction or exercise
LAPTOP, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 844}
COLOUR_RULES = ["color-contrast", "link-in-text-block"]
OUTSIDE = re.compile(r"^(?!file:|data:|blob:|about:|(http|ws)://127\.0\.0\.1[:/])")
RAW_TEX = re.compile(r".{0,30}(?:\\[a-zA-Z]{2,}|\\[(\[]|\$\$|\$[^\s$\d][^$\n]*\$|[_^]\{).{0,30}")

_PROSE = """root => {
    const copy = root.cloneNode(true);
    copy.querySelectorAll('pre, code, script, style, mjx-container').forEach(node => node.remove());
    return copy.textContent;
}"""
# axe is slow on a lesson's many elements. No rule is about the insides of its mathematics, and one word of code stands
# for all of its kind.
_THIN_OUT = """() => {
    document.querySelectorAll('mjx-container > svg, math').forEach(maths => maths.replaceChildren());
    const seen = new Set();
    for (const word of document.querySelectorAll('.highlight pre > span')) {
        const look = `${word.className} ${word.closest('details, .oc-task, .doctest')?.className}`;
        if (seen.has(look)) word.replaceWith(word.textContent);
        else if (word.textContent.trim().length > 1) seen.add(look);
    }
    document.querySelectorAll('.highlight pre').forEach(code => code.normalize());
}"""
# Remove each part of an article whose every text has the colour, size and backgrounds of one that came before.
_KEEP_ONE_OF_EACH_LOOK = """() => {
    const seen = new Set(), spare = [];
    const isKept = (node, behind) => {
        const {color, font, backgroundColor} = getComputedStyle(node);
        const look = `${color} ${font} ${behind} ${backgroundColor}`;
        const hasText = [...node.childNodes].some(child => child.data?.trim().length > 1);
        const isNew = hasText && node.checkVisibility() && !seen.has(look) && Boolean(seen.add(look));
        const ground = backgroundColor == 'rgba(0, 0, 0, 0)' ? behind : `${behind} ${backgroundColor}`;
        const kept = [...node.children].filter(child => isKept(child, ground));
        if (isNew || kept.length) spare.push(...[...node.children].filter(child => !kept.includes(child)));
        return isNew || kept.length > 0;
    };
    isKept(document.querySelector('article'), '');
    spare.forEach(node => node.remove());
}"""
_MATHS_ERRORS = "nodes => nodes.map(node => node.dataset.mjxError)"
_BAD_IMAGES = "images => images.filter(image => image.alt.length < 20 || !image.naturalWidth).map(image => image.src)"


@contextlib.contextmanager
def strict_tab(browser, *, touch=False):
    """A tab whose `faults` lists whatever it, or a window it opens, asks for outside or logs as an error."""
    context = browser.new_context(viewport=LAPTOP, reduced_motion="reduce", has_touch=touch)
    context.set_default_timeout(120_000)
    faults = []
    context.route(OUTSIDE, lambda route: route.abort())
    context.on("request", lambda request: OUTSIDE.match(request.url) and faults.append(f"outside: {request.url}"))
    context.on("console", lambda line: line.type == "error" and faults.append(f"{line.text} {line.location['url']}"))
    context.on("weberror", lambda event: faults.append(f"uncaught: {event.error}"))
    with context:
        tab = context.new_page()
        tab.faults = faults
        yield tab
        assert not faults


def visit(page, path):
    """Open a built page, and wait for its mathematics."""
    page.goto(path.as_uri())
    page.evaluate("async () => { await window.MathJax?.startup.promise }")


def assert_rendered(page):
    """No raw TeX and no maths error, hidden parts included, and every image is there with its description."""
    assert not RAW_TEX.findall(page.locator("body").evaluate(_PROSE))
    assert not page.locator("[data-mjx-error]").evaluate_all(_MATHS_ERRORS)
    assert not page.locator("img").evaluate_all(_BAD_IMAGES)


def assert_accessible(page, *, within="html", colours=True, only=None):
    """axe-core finds nothing serious or critical, by all its rules or `only` some. Colours take most of its time."""
    page.evaluate(_THIN_OUT)
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    options = {"resultTypes": ["violations"], "preload": False}
    options |= {"runOnly": only} if only else {"rules": {rule: {"enabled": colours} for rule in COLOUR_RULES}}
    found = page.evaluate("async given => (await axe.run(...given)).violations", [within, options])
    grave = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    assert not [(fault["id"], node["html"][:120], node["failureSummary"]) for fault in grave for node in fault["nodes"]]


def assert_legible_colours(page, *, within):
    """This leaves little of the page, so it comes last."""
    page.evaluate(_KEEP_ONE_OF_EACH_LOOK)
    assert_accessible(page, within=within, only=COLOUR_RULES)


def assert_steps_by_keyboard(page, stepper):
    """The slider's keys change the frame that shows, and so does Enter on a button."""
    frames = stepper.locator(".oc-frame")
    stepper.locator("input").focus()
    for key, shown in (("End", frames.count() - 1), ("Home", 0), ("ArrowRight", 1)):
        page.keyboard.press(key)
        expect(frames.nth(shown).locator("img")).to_be_visible()
        expect(stepper.locator("img:visible")).to_have_count(1)
        expect(stepper.locator(".oc-count")).to_have_text(f"{shown + 1} / {frames.count()}")
    stepper.get_by_role("button", name="Back").press("Enter")
    expect(frames.first).to_be_visible()


def assert_explores(page, explorer):
    """Each slider has a label, and its keys change the picture, the description and the value that is shown."""
    picture = explorer.locator("img")
    for row in explorer.locator("label").all():
        slider = row.get_by_role("slider", name=row.locator("span").first.inner_text())
        slider.press("Home")
        before = picture.get_attribute("src"), picture.get_attribute("alt")
        stops = slider.get_attribute("data-stops").split()
        page.keyboard.press("ArrowRight")
        expect(row.locator(".oc-value")).to_have_text(stops[1])
        page.keyboard.press("End")
        expect(slider).to_have_attribute("aria-valuetext", stops[-1])
        assert picture.get_attribute("src") != before[0] and picture.get_attribute("alt") != before[1]
        picture.evaluate("image => image.decode()")


def assert_the_next_key_answers(keyboard, prediction):
    """After a vote for a wrong choice, one key marks the right one and shows why. A key back hides it again."""
    choices, feedback = prediction.locator("details"), prediction.locator("details > p:first-of-type:visible")
    expect(feedback).to_have_count(0)
    choices.filter(has_text="✗ No").first.locator("summary").click()
    expect(feedback).to_have_text(re.compile("^✗ No"))
    keyboard.press("PageDown")
    expect(feedback).to_have_text(re.compile("^✓ Yes"))
    expect(prediction.locator(".oc-right")).to_contain_text("✓ Yes")
    keyboard.press("PageUp")
    expect(feedback).to_have_count(0)
    expect(prediction.locator(".oc-right")).to_have_count(0)
    keyboard.press("Space")
    expect(feedback).to_have_text(re.compile("^✓ Yes"))


def assert_walks_through_frames(keyboard, stepper, after):
    """In a show, the presenter's keys pass every frame of a stepper before `after` appears, and go back as well."""
    count, last = stepper.locator(".oc-count"), stepper.locator(".oc-frame").count()
    expect(count).to_have_text(f"1 / {last}")
    for frame, key in zip(range(2, last + 1), itertools.cycle(["Space", "PageDown", "ArrowRight"])):
        keyboard.press(key)
        expect(count).to_have_text(f"{frame} / {last}")
    expect(stepper.locator(".oc-frame").last).to_be_visible()
    expect(after).to_be_hidden()
    keyboard.press("Space")
    expect(after).to_be_visible()
    keyboard.press("PageUp")
    expect(after).to_be_hidden()
    expect(count).to_have_text(f"{last} / {last}")
    keyboard.press("ArrowLeft")
    expect(count).to_have_text(f"{last - 1} / {last}")

    stepper.locator("input").click(position={"x": 2, "y": 8})  # the keys go on from a frame chosen by hand
    expect(count).to_have_text(f"1 / {last}")
    keyboard.press("Space")
    expect(count).to_have_text(f"2 / {last}")
    stepper.get_by_role("button", name="Back").click()
    keyboard.press("PageDown")
    expect(count).to_have_text(f"2 / {last}")


def go_to(deck, selector):
    """Show the first slide that has a match, and return that slide."""
    deck.locator(selector).first.evaluate("node => Reveal.slide(Reveal.getIndices(node.closest('section')).h, 0, -1)")
    return deck.locator(f".slides > section >> nth={place(deck)}")


def place(deck):
    return deck.evaluate("Reveal.getIndices().h")
