"""A code cell's stored outputs as HTML. Their pictures become files, which the pages and slides share."""

import base64
import hashlib
import html
import re
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from nbformat import NotebookNode
from PIL import Image

from optcourse import refresh
from optcourse.publish import markdown

_PNG = "data:image/png;base64,"
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


def render(output: NotebookNode, lesson: str, pictures: Path) -> str:
    """The richest form of one output, and only that one."""
    if output.output_type == "error" or refresh.warning_in(output):
        raise ValueError(f"{lesson}.ipynb has an error or a warning among its outputs. Mend it, then run `refresh`.")
    data = output.get("data", {"text/plain": output.get("text", "")})
    if "text/html" in data:
        return _rich(data["text/html"], pictures)
    if "image/png" in data:
        alt = output.metadata.get("image/png", {}).get("alt", "")
        return _rich(f'<img alt="{html.escape(alt)}" src="{_PNG}{data["image/png"]}">', pictures)
    if "text/markdown" in data:
        return markdown.render(data["text/markdown"], lesson)
    text = _COLOUR_CODE.sub("", data.get("text/plain", "")).rstrip()
    return f'<pre class="oc-printed">{html.escape(text)}</pre>'


def first_picture(rendered: str) -> dict[str, str] | None:
    """The attributes of the first picture that shows in rendered outputs, if there is one."""
    image = BeautifulSoup(rendered, "html.parser").select_one('img:not([style*="display:none"] img)')
    return {name: str(value) for name, value in image.attrs.items()} if image else None


def _rich(source: str, pictures: Path) -> str:
    soup = BeautifulSoup(source.strip(), "html.parser")
    for image in soup.find_all("img", src=re.compile(f"^{_PNG}")):  # `select` would miss those in a <template>
        _store(image, pictures)
    # No browser scopes pandas's rules, and a deck loads the steppers' script once for all.
    for unused in soup.select("style[scoped], .oc-stepper + script"):
        unused.decompose()
    kind = "oc-figure" if soup.img else "oc-scroll"
    return f'<div class="{kind} mathjax_ignore" data-prevent-swipe>{soup}</div>'


def _store(image: Tag, pictures: Path) -> None:
    png = base64.b64decode(str(image["src"]).removeprefix(_PNG))
    path = pictures / f"{hashlib.sha256(png).hexdigest()[:16]}.png"
    path.write_bytes(png)
    with Image.open(path) as opened:  # with its size given, the page does not jump as the picture loads
        size = {"width": str(opened.width), "height": str(opened.height)}
    image.attrs = {"src": f"../pictures/{path.name}", "alt": image.get("alt") or "", **size}
