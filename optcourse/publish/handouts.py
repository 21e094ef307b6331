"""A lesson's PDF handouts, with nothing left to click: the whole lesson, and its core by itself."""

import re
from dataclasses import replace
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from pypdf import PdfReader

from optcourse.publish import appendix, browser, templating
from optcourse.publish.lesson import CLASS_HEADING, Cell, Lesson

_KEY_FRAMES = 4
_PAGE_NUMBER = re.compile(r'class="oc-page">(\d*)<')


def write(lesson: Lesson, site: Path, printer: Path) -> None:
    """Print the lesson's handouts with the browser `printer`."""
    _print(lesson, lesson.cells, site / "handouts" / f"{lesson.name}.pdf", printer)
    if lesson.core:
        _print(lesson, lesson.core, site / "handouts" / f"{lesson.name}_core.pdf", printer)


def _print(lesson: Lesson, cells: list[Cell], pdf: Path, printer: Path) -> None:
    page = pdf.with_suffix(".html")
    text, problems = appendix.separate([_for_paper(cell) for cell in cells])
    is_core = len(cells) < len(lesson.cells)
    templating.write("handout.html", page, lesson=lesson, text=text, problems=problems, is_core=is_core)
    handout = BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser")
    _list_contents(handout)
    for _ in range(2):  # `static/handout.js` forecasts the page numbers. If it errs, the PDF itself gives them
        page.write_text(str(handout), encoding="utf-8")
        shown = _PAGE_NUMBER.findall(browser.print_page(printer, page, pdf))
        _number_links(handout, PdfReader(pdf))
        if shown == _PAGE_NUMBER.findall(str(handout)):
            break
    page.unlink()


def _list_contents(handout: BeautifulSoup) -> None:
    """Fill the contents with a link to each section."""
    entries = []
    for number, heading in enumerate(handout.select("h2"), start=1):
        kind = "oc-class" if CLASS_HEADING.match(str(heading)) else "oc-section"
        heading.attrs = {"id": f"section-{number}", "class": kind}
        title = f"<span>{heading.decode_contents()}</span>"
        entries.append(f'<li class="{kind}"><a href="#section-{number}">{title} <span class="oc-page"></span></a></li>')
    handout.select(".oc-contents ol")[0].append(BeautifulSoup("".join(entries), "html.parser"))


def _number_links(handout: BeautifulSoup, printed: PdfReader) -> None:
    """Write in the page numbers. Each has a blank of fixed width kept for it, so nothing moves."""
    places = printed.named_destinations
    for link in handout.select("a:has(.oc-page)"):
        index = printed.get_destination_page_number(places[str(link["href"]).replace("#", "/")])
        link.select(".oc-page")[0].string = "" if index is None else str(index + 1)


def _for_paper(cell: Cell) -> Cell:
    body = "" if "explorer" in cell.tags else _still(cell.body)  # an explorer's code is about its sliders
    return replace(cell, body=body, outputs=[_still(output) for output in cell.outputs])


def _still(html: str) -> str:
    """The HTML with nothing in it that opens, moves or leads to another file."""
    soup = BeautifulSoup(html, "html.parser")
    for fold in soup.select("details"):
        fold["open"] = ""
    for stepper in soup.select(".oc-stepper"):
        _keep_key_frames(stepper)
    for explorer in soup.select(".oc-explorer"):
        _keep_first_setting(explorer)
    for link in soup.select('a:not([href^="http"])'):  # in a PDF it would become a path on this computer
        link.unwrap()
    return str(soup)


def _keep_key_frames(stepper: Tag) -> None:
    """Leave every caption with its number, and the pictures of a few frames: the ends, the key frame and others."""
    frames, key = stepper.select(".oc-frame"), int(str(stepper.get("data-key", "0")))
    last = len(frames) - 1
    between = {round(k * last / (_KEY_FRAMES - 1)) for k in range(1, _KEY_FRAMES - 1)}
    if len(frames) == _KEY_FRAMES + 1:  # one picture is not worth leaving out
        between = set(range(1, last))
    elif 0 < key < last:
        between.remove(min(between, key=lambda k: abs(k - key)))
    stepper.clear()
    for k, frame in enumerate(frames):
        frame.attrs = {"class": "oc-frame"}
        frame.select(".oc-caption")[0]["data-number"] = f"Frame {k + 1} of {len(frames)}."
        if k not in {0, key, last, *between}:
            frame.select("img")[0].decompose()
        stepper.append(frame)


def _keep_first_setting(explorer: Tag) -> None:
    """Leave the picture, over a line that says where its sliders stand."""
    settings = ", ".join(label.get_text(" = ", strip=True) for label in explorer.select("label"))
    caption = Tag(name="p", attrs={"class": "oc-setting"})
    caption.string = f"Shown for {settings}. The sliders move on the site and in the notebook."
    explorer.replace_with(explorer.select("img")[0], caption)
