"""Several parts, each drawn as one bar made of its items."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from course_lib import inputs
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture
from course_lib.plots.style import number

_MOST_ITEMS_DRAWN = 300
_LETTERS_ACROSS = 58  # about this many letters of an item's label span the axis


@style.styled
def parts(values: ArrayLike, bounds: Sequence[int], *, noun: str = "part") -> Picture:
    """The sum of each part `values[bounds[j]:bounds[j + 1]]`, with the labels of a pandas Series.

    `noun` is what a part is called, such as "day".
    """
    series = _series(values)
    _check_bounds(bounds, len(series))
    sums = _sums(series, bounds)
    figure, ax = style.canvas(height=4.4)
    reach = max(sums.max(), 0) - min(sums.min(), 0) or 1
    ax.set_xlim(min(sums.min(), 0), max(sums.max(), 0) + 0.2 * reach)
    _rows(ax, series, bounds, [style.OTHER if total == sums.max() else style.MAIN for total in sums], sums.max())
    spans = [_span(series.index[start:stop]) for start, stop in pairwise(bounds)]
    style.name_rows(ax, [f"{noun} {j}: {span}" for j, span in enumerate(spans, start=1)], first=1)
    ax.set(ylim=(len(sums) + 0.6, 0.4), ylabel=f"first and last {style.short(series.index.name or 'item')}")
    figure.suptitle(f"No {noun} adds up to more than {number(sums.max())}", x=0.02, ha="left")
    alt = (
        f"A bar for the sum of each {noun}: {len(sums):,} in all, made of {len(series):,} items in order. "
        f"The sums run from {number(sums.min())} to {number(sums.max())}. The largest, in orange, sets the cap."
    )
    return picture(figure, f"{noun}s", alt)


def _rows(ax: Axes, series: pd.Series, bounds: Sequence[int], colours: Sequence[str], cap: float) -> None:
    sums = _sums(series, bounds)
    rows = range(1, len(sums) + 1)
    ax.barh(rows, sums, color=colours, height=0.8 if len(sums) <= style.MOST_ROWS else 1)
    ax.axvline(cap, color=style.INK, linestyle="--", linewidth=1.5)
    style.label(ax, f"cap {number(cap)}", (cap, 0.4), (0, 1), fontsize=12, annotation_clip=False)
    ax.set_xlabel(style.short(series.name or "sum", 50))
    ax.xaxis.set_major_formatter(lambda x, _: number(x))
    ax.locator_params(axis="x", nbins=4)
    if len(sums) > style.MOST_ROWS:
        return
    for row, total in zip(rows, sums, strict=True):
        end = cap if total > 0.88 * cap else max(total, 0)  # a total must not lie across the cap's line
        style.label(ax, number(total), (max(end, 0), row), (5, 0), fontsize=12)
    # Negative items would double back along their bar, and very many would blur into one.
    if series.min() >= 0 and len(series) <= _MOST_ITEMS_DRAWN:
        for row, (start, stop), colour in zip(rows, pairwise(bounds), colours, strict=True):
            _items(ax, series.iloc[start:stop], row, style.INK if colour == style.OTHER else "white")


def _items(ax: Axes, part: pd.Series, row: int, text_colour: str) -> None:
    """Divide a bar into its items, and name each that has room."""
    ends = part.cumsum()
    ax.vlines(ends.iloc[:-1], row - 0.4, row + 0.4, color="white", linewidth=1.5)
    for (label, value), end in zip(part.items(), ends, strict=True):
        room = int(_LETTERS_ACROSS * value / ax.get_xlim()[1])
        if room >= min(len(str(label)), 4):
            text = ax.text(end - value / 2, row, style.short(label, room), ha="center", va="center")
            text.set(color=text_colour, fontsize=12, in_layout=False)  # measuring each for the layout is slow


def _span(labels: pd.Index) -> str:
    if len(labels) < 2:
        return style.short(labels[0]) if len(labels) else "empty"
    return f"{style.short(labels[0], 12)} to {style.short(labels[-1], 12)}"


def _series(values: ArrayLike) -> pd.Series:
    v = inputs.array(values, "values")
    return pd.Series(v, values.index, name=values.name) if isinstance(values, pd.Series) else pd.Series(v)


def _sums(series: pd.Series, bounds: Sequence[int]) -> inputs.FloatArray:
    v = series.to_numpy()
    return np.array([math.fsum(v[start:stop]) for start, stop in pairwise(bounds)])


def _check_bounds(bounds: Sequence[int], n: int) -> None:
    b = inputs.array(bounds, "bounds")
    if b[0] != 0 or b[-1] != n or (np.diff(b) < 0).any() or np.asarray(bounds).dtype.kind not in "iu":
        raise ValueError(f"bounds must be whole numbers that rise from 0 to {n:,}. Pass the .bounds of a split.")
