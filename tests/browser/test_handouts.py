"""The real lessons on paper. `tests/publish/test_build.py` reads a tiny one word for word."""

import re

import pytest
from pypdf import PdfReader

from tests.browser.looking import FINISHED

# Where a line of text or a picture is put on a page, or where the axes for that are changed, saved or restored.
PLACING = re.compile(rb"(?m)^(?:((?:[-.\d]+ ){6})(cm|Tm)|(q|Q|/\w+ Do))$")
FOOT = 38  # points from the bottom edge, under which only the page's number stands


def fill(page):
    """How far down the page its lowest text or picture reaches, from 0 to 1. pypdf's own parser would be slow."""
    height = float(page.mediabox.height)
    scale, shift, saved, levels = 1.0, 0.0, [], [height]
    for numbers, operator, other in PLACING.findall(page.get_contents().get_data()):
        if operator:
            *_, stretch, _, level = map(float, numbers.split())
            if operator == b"cm":
                scale, shift = scale * stretch, shift + scale * level
            else:
                levels.append(shift + scale * level)
        elif other == b"q":
            saved.append((scale, shift))
        elif other == b"Q":
            scale, shift = saved.pop()
        else:
            levels.append(shift)
    return 1 - min(level for level in levels if level > FOOT) / height


@pytest.mark.parametrize("name", FINISHED)
def test_the_core_is_short_and_no_page_is_nearly_blank(site, name):
    core, whole = (PdfReader(site / "handouts" / f"{name}{ending}.pdf").pages for ending in ("_core", ""))
    assert len(core) <= 26 < len(whole)
    for pages in (core, whole):
        assert {number: fill(page) for number, page in enumerate(pages, 1) if fill(page) < 0.35} == {}


def test_a_handout_shows_an_explorer_at_its_first_setting(site):
    pages = PdfReader(site / "handouts" / f"{FINISHED[0]}.pdf").pages
    texts = (" ".join(page.extract_text().split()) for page in pages)
    assert any(re.search(r"Shown for [^=]+ = [\d.−]+.*?\. The sliders move on the site", text) for text in texts)
