"""Explorers for readers with no kernel. Every build draws a frame for each setting of the sliders, so none is stale."""

import gc
import html
import itertools
from typing import TYPE_CHECKING, Any

from IPython.display import HTML
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode, v4

from optcourse import lessons, refresh
from optcourse.names import names_in

if TYPE_CHECKING:
    from course_lib.plots.explorer import Explorer

# `Out` holds the cells' values. IPython's `_` would not do, because a lesson may assign to it.
_DRAW = f"import {__name__}; {__name__}.as_html(Out.get(len(In) - 2))"


def add(notebook: NotebookNode, name: str) -> None:
    """Run the lesson as far as its explorers, and put their frames in place of their stored pictures."""
    explorers = [cell for cell in notebook.cells if "explorer" in lessons.tags(cell)]
    if not explorers:
        return
    script = v4.new_notebook()
    for cell in filter(_may_be_needed, notebook.cells[: notebook.cells.index(explorers[-1]) + 1]):
        script.cells.append(v4.new_code_cell(cell.source))
        if cell in explorers:
            script.cells.append(v4.new_code_cell(_DRAW))
    try:
        refresh.execute(script)
    except CellExecutionError as error:
        raise ValueError(f"{name}.ipynb failed while its explorer's frames were drawn.\n{error}") from None
    for cell, drawn in zip(explorers, (each for each in script.cells if each.source == _DRAW), strict=True):
        cell.outputs[-1:] = [output for output in drawn.outputs if output.output_type == "execute_result"]


def _may_be_needed(cell: NotebookNode) -> bool:
    """Other figures take nearly half of a lesson's time, so those that define nothing are left out."""
    tags = lessons.tags(cell)
    if cell.cell_type != "code" or "check" in tags:
        return False
    return "explorer" in tags or "figure" not in tags or bool(names_in(cell.source).sets)


def as_html(explorer: "Explorer") -> HTML:
    """The first picture, the sliders and all the frames. `static/explorer.js` brings them to life.

    This runs in the lesson's kernel.
    """
    if not hasattr(explorer, "sliders"):
        raise ValueError("A cell with the tag `explorer` must end in Explorer(...).")
    gc.freeze()  # or clearing away each figure would search all that the lesson has imported
    settings = itertools.product(*(slider.stops for slider in explorer.sliders.values()))
    frames = [explorer.draw(**dict(zip(explorer.sliders, values, strict=True))) for values in settings]
    return HTML(
        f'<div class="oc-explorer">{explorer.first._repr_html_()}'
        f'<div class="oc-controls">{"".join(map(_control, explorer.sliders.values()))}</div>'
        f"<template>{''.join(frame._repr_html_() for frame in frames)}</template></div>"
    )


def _control(slider: Any) -> str:
    """A slider over the places 0, 1, 2, … of the stops, which need not be evenly spaced."""
    texts = [format(stop, slider.readout_format).replace("-", "−") for stop in slider.stops]
    start = slider.stops.index(round(slider.value, 12))
    label = html.escape(slider.description)
    return (
        f'<label><span>{label}</span> <input type="range" max="{len(texts) - 1}" value="{start}" autocomplete="off" '
        f'aria-label="{label}" aria-valuetext="{texts[start]}" data-stops="{" ".join(texts)}">'
        f'<span class="oc-value">{texts[start]}</span></label>'
    )
