"""What the search looks through: the text of each section of the finished pages. `static/searchtools.js` reads it.

Sphinx's own index knows only which page has a word, and fetches that page for a snippet, which file:// forbids.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path

from bs4 import BeautifulSoup, Tag

# Code is known by its box, because the copy button gives a <pre> an id of its own.
_PASSAGES = "p, li, tr, div.highlight, .oc-printed, summary, dt.sig"
_UNSEARCHED = ".oc-offers, .oc-aside, .oc-kicker, .oc-stepper, .oc-explorer, .toctree-wrapper"
_ONE_LETTER = re.compile(r"\\\((\w)\\\)")  # so that "big-M" finds big-$M$


def write(site: Path) -> None:
    """Replace Sphinx's index, and give each passage of the pages an id for a result to lead to."""
    sections: list[dict[str, object]] = []
    for path in [*sorted(site.glob("lessons/*.html")), *sorted(site.glob("reference/*.html")), site / "index.html"]:
        page = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
        sections += _sections(page, path.relative_to(site).as_posix())
        path.write_text(str(page), encoding="utf-8", newline="\n")
    index = json.dumps(sections, separators=(",", ":"))
    (site / "searchindex.js").write_text(f"const SECTIONS = {index};\n", encoding="utf-8", newline="\n")


def _sections(page: BeautifulSoup, address: str) -> Iterator[dict[str, object]]:
    """A section is what lies under a heading, or an entry of the reference. Its first passage is its heading."""
    found: dict[str, list[tuple[str, str, bool]]] = {}
    article = page("article")[0]
    unsearched = {id(tag) for box in article.select(_UNSEARCHED) for tag in (box, *box.descendants)}
    for number, tag in enumerate(article.select(f"h1, h2, h3, h4, {_PASSAGES}")):
        if id(tag) in unsearched or (tag.name == "li" and tag.p) or not (text := _text(tag)):
            continue
        anchor = str(tag.attrs.setdefault("id", f"passage-{number}"))
        if heading := _heading(tag):
            passages = found[anchor] = [(anchor, heading, False)]
        if not re.fullmatch(r"h\d", tag.name):
            passages.append((anchor, text, tag.find_parent("details") is not None))
    title = next(iter(found.values()))[0][1]
    for passages in found.values():
        yield {"address": address, "page": title, "passages": passages}


def _heading(tag: Tag) -> str:
    """The name of the section that this tag starts, or "" if it starts none."""
    if tag.name == "dt":
        return str(tag["id"]).removeprefix("course_lib.")
    return _text(tag) if re.fullmatch(r"h\d", tag.name) else ""


def _text(tag: Tag) -> str:
    """Its words on one line, with inline mathematics left for MathJax."""
    return " ".join(_ONE_LETTER.sub(r"\1", "".join(_strings(tag))).split())


def _strings(tag: Tag) -> Iterator[str]:
    for child in tag.children:
        if not isinstance(child, Tag):
            yield child.get_text()
        elif not _is_unread(child):
            yield from _strings(child)
    if tag.name in ("td", "th"):
        yield " "


def _is_unread(tag: Tag) -> bool:
    """A heading's link to itself, or a displayed formula."""
    classes = tag.get_attribute_list("class")
    return "headerlink" in classes or (tag.name == "div" and "math" in classes)
