"""A finished figure: a PNG with its alt text, which displays itself in Jupyter."""

import base64
import html
import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image
from PIL.PngImagePlugin import PngInfo

SMALLEST_TEXT = "Smallest text"  # each PNG records this size, in its own pixels, so that slides can be checked
_DPI = 120
_SHOWN_WIDTH = 860  # CSS pixels
# Shift+Enter keeps JupyterLab's next cell in view, which can hide a tall output. So that scrolls itself back in.
_COME_INTO_VIEW = (
    "new ResizeObserver((_,watch)=>{if(this.offsetHeight){watch.disconnect();"
    "this.closest('.jp-Cell:has(+.jp-mod-active) .jp-OutputArea>*')?.scrollIntoView({block:'nearest'})}}).observe(this)"
)


@dataclass(frozen=True)
class Picture:
    """A drawn figure. `name` is its file name under `figures/`, and `alt` says what it shows."""

    name: str
    alt: str
    png: bytes = field(repr=False)

    def save(self, path: str | Path) -> None:
        """Write the picture to a PNG file."""
        Path(path).write_bytes(self.png)

    def _repr_html_(self) -> str:
        return (
            f'<img class="oc-picture" alt="{html.escape(self.alt)}" width="{_SHOWN_WIDTH}" onload="{_COME_INTO_VIEW}" '
            f'style="max-width:100%;height:auto" src="data:image/png;base64,{self._base64()}">'
        )

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        # JupyterLab gives alt text to an HTML image only. The plain PNG serves viewers that show no HTML.
        bundle = {
            "text/html": f" \n{self._repr_html_()}",  # a folded output shows its first line, so that one is blank
            "image/png": self._base64(),
            "text/plain": f"Figure: {self.alt}",
        }
        return bundle, {"image/png": {"alt": self.alt, "name": self.name, "width": _SHOWN_WIDTH}}

    def _base64(self) -> str:
        return base64.b64encode(self.png).decode("ascii")


def picture(figure: Figure, name: str, alt: str) -> Picture:
    """Render a figure. Call it inside a `styled` function, because text is laid out only now."""
    figure.set_dpi(_DPI)
    canvas, packed = FigureCanvasAgg(figure), io.BytesIO()
    canvas.draw()  # once, where `savefig` would go through the figure twice
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image = image.quantize(256, Image.Quantize.FASTOCTREE)  # a third of the size in full colour
    # Quantising averages the background with the palest greys, so make it white again.
    image.putpalette([255 if level > 247 else level for level in image.getpalette() or []])
    image.save(packed, format="png", pnginfo=_record(figure))
    return Picture(name, alt, packed.getvalue())


def _record(figure: Figure) -> PngInfo:
    texts = [text for text in figure.findobj(Text) if text.get_visible() and text.get_text().strip()]
    points = min((float(text.get_fontsize()) for text in texts), default=float("inf"))
    record = PngInfo()
    record.add_text(SMALLEST_TEXT, f"{points * _DPI / 72:.2f}")
    return record
