"""A figure to step through: ready-made frames behind a slider. It needs no kernel and no network."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from course_lib.plots.picture import Picture

SCRIPT = Path(__file__).with_suffix(".js")  # lets a slide show step through frames and predictions

# Handlers are inline because every host runs those, and they need no ids that two steppers could share.
_SHOW_FRAME = (
    "const box=this.closest('.oc-stepper'),frames=box.querySelectorAll('.oc-frame');"
    "frames.forEach((frame,k)=>{frame.style.display=k==this.value?'block':'none'});"
    "box.querySelector('.oc-count').textContent=(+this.value+1)+' / '+frames.length;"
    "this.setAttribute('aria-valuetext',frames[this.value].textContent)"
)
_MOVE = "const slider=this.parentNode.querySelector('input');slider.step{}();slider.oninput()"
# Without this, the arrow keys would also change the cell in JupyterLab, the slide in a deck, or the site's page.
# Shift+Enter, Ctrl+S and all other shortcuts pass.
_KEEP_KEYS = (
    "if(/^(Arrow|Home|End|Enter| )/.test(event.key)&&!(event.shiftKey||event.ctrlKey||event.metaKey||event.altKey))"
    "event.stopPropagation()"
)
_BUTTON_STYLE = "font:inherit;color:inherit;background:none;border:1px solid #888;border-radius:4px;padding:2px 12px"


@dataclass(frozen=True, repr=False)
class Stepper:
    """Frames of one size, each with a caption that says what changed.

    Frame `start` is shown first, and is all that an untrusted notebook shows. A slide show walks through all
    the frames from the first. A handout prints every caption and a few pictures, always with frame `key`'s.
    """

    title: str
    frames: Sequence[tuple[Picture, str]]
    start: int = 0
    key: int = 0

    def __post_init__(self) -> None:
        for name, k in (("start", self.start), ("key", self.key)):
            if not 0 <= k < len(self.frames):
                raise ValueError(f"{name} must pick one of the {len(self.frames)} frames, but it is {k}.")

    def __repr__(self) -> str:
        return f"Stepper of {len(self.frames)} frames: {self.title}. {self.frames[self.start][1]}"

    def _repr_html_(self) -> str:
        frames = "".join(
            f'<div class="oc-frame" style="display:{"block" if k == self.start else "none"}">{frame._repr_html_()}'
            f'<p class="oc-caption" style="min-height:2.8em;margin:0.3em 0">{html.escape(caption)}</p></div>'
            for k, (frame, caption) in enumerate(self.frames)
        )
        return (
            f'<div class="oc-stepper" role="group" aria-label="{html.escape(self.title)}" data-key="{self.key}" '
            f'style="max-width:860px">{frames}'
            f'<div class="oc-controls" onkeydown="{_KEEP_KEYS}" style="display:flex;gap:0.6em;align-items:center">'
            f'<button type="button" style="{_BUTTON_STYLE}" onclick="{_MOVE.format("Down")}">Back</button>'
            f'<input type="range" min="0" max="{len(self.frames) - 1}" value="{self.start}" autocomplete="off" '
            f'aria-label="Step" style="flex:1;min-width:0" oninput="{_SHOW_FRAME}">'
            f'<button type="button" style="{_BUTTON_STYLE}" onclick="{_MOVE.format("Up")}">Next</button>'
            f'<span class="oc-count" style="white-space:nowrap">{self.start + 1} / {len(self.frames)}</span></div>'
            f"</div><script>{SCRIPT.read_text(encoding='utf-8')}</script>"
        )
