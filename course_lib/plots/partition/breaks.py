"""One break in a row of values, and the gap that it leaves."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.container import BarContainer
from numpy.typing import ArrayLike

from course_lib import inputs
from course_lib.inputs import FloatArray
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture
from course_lib.plots.stepper import Stepper
from course_lib.plots.style import listed, number


@style.styled
def boxes(weights: ArrayLike) -> Picture:
    """Square boxes in a row, whose areas are their weights."""
    v = inputs.array(weights, "weights")
    sides = np.sqrt(v)
    middles = np.cumsum(sides + 0.3) - sides / 2
    figure, ax = style.canvas(height=2.4)
    drawn = ax.bar(middles, sides, sides, color=(style.MUTED, 0.35), edgecolor=style.INK, linewidth=1.5)
    ax.bar_label(drawn, list(map(number, v)), label_type="center", fontsize=18, weight="bold")
    ax.set_xticks(middles, range(1, len(v) + 1))
    ax.set(aspect="equal", yticks=[], xlabel="box", xmargin=0.01)
    ax.spines["left"].set_visible(False)
    figure.suptitle(f"The boxes weigh {number(v.sum())} kg in all, and must stay in this order", x=0.02, ha="left")
    return picture(figure, "boxes", f"A row of {len(v)} boxes, each marked with its weight in kg: {listed(v)}.")


@style.styled
def two_sides(values: ArrayLike, k: int, *, delta: ArrayLike | None = None) -> Picture:
    """A few values as bars, broken before item k, with `delta` written underneath if it is given."""
    v = inputs.array(values, "values")
    figure, ax = style.chart(f"Breaking at k = {k} leaves a gap of {_gap(v, k)}", height=4.0)
    _labelled_bars(ax, v, k)
    alt = f"Bars of height {listed(v)}, blue on the left of the break and orange on the right. {_caption(v, k)}"
    if delta is None:
        return picture(figure, "two_sides", alt)
    ax.set_xticks(range(1, len(v) + 1), [f"{i}\nδ = {d}" for i, d in enumerate(np.asarray(delta), start=1)])
    return picture(figure, "two_sides_with_pattern", f"{alt} Under the bars, δ reads {listed(np.asarray(delta))}.")


@style.styled
def break_and_gaps(values: ArrayLike, gaps: ArrayLike, k: int) -> Picture:
    """A few values as bars, broken before item k, above the gaps of all breaks."""
    v, g = inputs.array(values, "values"), inputs.array(gaps, "gaps")
    figure, (top, ax) = style.canvas(2, height=4.4, height_ratios=(3, 2))
    figure.set_layout_engine(None)  # quicker, and every frame has the same margins
    figure.subplots_adjust(0.08, 0.13, 0.99, 0.9, hspace=0.08)
    _labelled_bars(top, v, k)
    top.set(xticks=[], yticks=[], xlabel="")
    best = g[k - 1] == g.min()
    top.set_title(f"Breaking at k = {k} leaves a gap of {_gap(v, k)}{', the least of all' if best else ''}", y=1)
    _gap_line(ax, g, marker="o")
    ax.plot(k - 0.5, g[k - 1], "o", color=style.BEST if best else style.INK, markersize=12, clip_on=False, zorder=3)
    ax.set_xticks(np.arange(len(g)) + 0.5, range(1, len(g) + 1))
    ax.set(xlim=top.get_xlim(), ylim=(0, 1.1 * g.max()))
    alt = f"The values {listed(v)} as bars, above the gap of every break. {_caption(v, k)}"
    return picture(figure, "break_and_gaps", alt)


def sliding_break(values: ArrayLike, gaps: ArrayLike) -> Stepper:
    """The break at each k in turn, above the gaps of all breaks."""
    v, g = inputs.array(values, "values"), inputs.array(gaps, "gaps")
    frames = [(break_and_gaps(v, g, k), _caption(v, k)) for k in range(1, len(g) + 1)]
    return Stepper("The break slides along the values", frames, key=int(g.argmin()))


@style.styled
def gap_landscape(values: ArrayLike, gaps: ArrayLike, k: int) -> Picture:
    """Many values above the gap of every break, with the valleys and the chosen break k marked."""
    v, g = inputs.array(values, "values"), inputs.array(gaps, "gaps")
    figure, (top, ax) = style.canvas(2, height=4.4, sharex=True, height_ratios=(2, 3))
    _bars(top, v, k)
    top.set_xlabel("")
    _gap_line(ax, g, marker="", linewidth=1.8)
    walled = np.pad(g, 1, constant_values=np.inf)  # so that the first or last break can be a valley
    valleys = np.flatnonzero((g < walled[:-2]) & (g < walled[2:]))
    ax.plot(valleys + 0.5, g[valleys], "o", color=style.INK, markersize=4)
    ax.plot(k - 0.5, g[k - 1], "o", color=style.BEST, markersize=11, clip_on=False)
    style.label(ax, f"k = {k}, gap {_gap(v, k)}", (k - 0.5, g[k - 1]), (0, -9), color=style.BEST, weight="bold")
    ax.set_ylim(bottom=-0.22 * g.max())
    ticks = np.arange(10, len(g), 10)
    ax.set_xticks(ticks - 0.5, ticks)
    top.set_title(f"With negative values the gap has {len(valleys)} valleys, not one")
    alt = (
        f"Above, {len(v)} positive and negative bars. Below, the gap of each break is a jagged line with "
        f"{len(valleys)} local minima, marked by dots. {_caption(v, k)}"
    )
    return picture(figure, "gap_landscape", alt)


def _bars(ax: Axes, v: FloatArray, k: int) -> BarContainer:
    items = np.arange(1, len(v) + 1)
    ax.axvline(k - 0.5, color=style.INK, linestyle="--", linewidth=1.8)
    ax.set(xlabel="item i", ylabel="value", xlim=(0.2, len(v) + 0.8))
    return ax.bar(items, v, color=np.where(items < k, style.MAIN, style.OTHER))


def _labelled_bars(ax: Axes, v: FloatArray, k: int) -> None:
    """Bars with their values on top, and each side's sum in a top corner."""
    ax.bar_label(_bars(ax, v, k), list(map(number, v)), padding=2)
    ax.set_xticks(range(1, len(v) + 1))
    low, high = min(v.min(), 0), max(v.max(), 0)
    span = high - low or 1
    ax.set_ylim(low - 0.25 * span if low else 0, high + 0.6 * span)  # room for the values and the sums
    for name, part, x, colour in (("left", v[: k - 1], 0.05, style.MAIN), ("right", v[k - 1 :], 0.95, style.OTHER)):
        box = {"facecolor": "white", "edgecolor": colour, "linewidth": 2, "boxstyle": "round"}
        ax.text(x, 0.93, f"{name} sum {number(part.sum())}", transform=ax.transAxes, ha=name, va="top", bbox=box)


def _gap_line(ax: Axes, gaps: FloatArray, *, marker: str, linewidth: float = 2.4) -> None:
    """Break k is drawn at k − ½, between the two items that it parts."""
    ax.plot(np.arange(len(gaps)) + 0.5, gaps, color=style.MUTED, marker=marker, linewidth=linewidth)
    ax.set(xlabel="break k", ylabel="gap")


def _gap(v: FloatArray, k: int) -> str:
    return number(abs(v[: k - 1].sum() - v[k - 1 :].sum()))


def _caption(v: FloatArray, k: int) -> str:
    left, right = number(v[: k - 1].sum()), number(v[k - 1 :].sum())
    return f"At k = {k} the left sum is {left} and the right sum is {right}, so the gap is {_gap(v, k)}."
