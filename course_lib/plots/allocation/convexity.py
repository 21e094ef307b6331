"""Integer-convexity in one variable and in two."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from course_lib.inputs import FloatArray
from course_lib.plots import style
from course_lib.plots.allocation.plane import tag, vector
from course_lib.plots.picture import Picture, picture

_SHADES = LinearSegmentedColormap.from_list("shades", ["#EEF3F7", "#9CC7E0"])


@style.styled
def valleys(convex: ArrayLike, other: ArrayLike) -> Picture:
    """The points that pass the test of Proposition 1.1, for an integer-convex function and for another."""
    figure, axes = style.canvas(2, 2, height=4.4, sharex="col", height_ratios=(3, 2))
    found = []
    for (top, bottom), values, title in zip(axes.T, (convex, other), ("Integer-convex", "Not convex"), strict=True):
        h = np.asarray(values, dtype=float)
        levels, stops = np.arange(len(h)), [k for (k,) in _local_minima(h)]
        top.plot(levels, h, "o-", color=style.MAIN)
        for k in stops:
            word, colour = ("minimum", style.BEST) if h[k] == h.min() else ("trap", style.WRONG)
            top.plot(k, h[k], "o", ms=13, color=colour)
            tag(top, word, (k, h[k]), (0, -10), colour)
        top.set_title(title, size=13, weight="normal")
        top.set(ylabel="h(s)", ylim=(h.min() - 0.3 * np.ptp(h), None))
        bottom.bar(levels[:-1], np.diff(h), color=np.where(np.diff(h) < 0, style.MAIN, style.OTHER))
        bottom.axhline(0, color=style.INK, lw=1)
        bottom.set(xlabel="s", ylabel="Δh(s)", xticks=levels)
        found.append(" and ".join(map(str, stops)))
    figure.suptitle("Rising differences change sign at most once, so there is no trap")
    alt = (
        f"Two functions above their differences. The integer-convex one stops falling only at s = {found[0]}. "
        f"The other stops falling at s = {found[1]}, and only the lowest of these is a minimum."
    )
    return picture(figure, "valleys", alt)


@style.styled
def coupling(separable: ArrayLike, coupled: ArrayLike) -> Picture:
    """Two tables h[x₁, x₂], with the cells marked that no change of one variable by 1 improves."""
    figure, (left, right) = style.canvas(1, 2, height=4.4)
    stops = _grid(left, np.asarray(separable), "Separable: one column is best in every row")
    traps = _grid(right, np.asarray(coupled), "Not separable")
    column = int(np.argmin(np.min(separable, axis=1)))
    left.add_patch(Rectangle((column - 0.5, -0.5), 1, len(np.transpose(separable)), fill=False, ec=style.BEST, lw=3))
    figure.suptitle("Without separability, one variable at a time can get stuck")
    alt = (
        f"Two tables of values. In the separable one, only {stops} has no better neighbour. "
        f"In the other, {traps} have no better neighbour, though only one of them is the minimum."
    )
    return picture(figure, "coupling", alt)


@style.styled
def differences(values: Sequence[int]) -> Picture:
    """For an exercise's verdict: a function with each difference written on its segment, and any that falls marked."""
    steps = np.diff(values)
    figure, ax = style.chart("Does a difference ever fall?", height=3.0)
    ax.plot(values, "o-", color=style.MAIN)
    for x, step in enumerate(steps):
        colour = style.WRONG if x > 0 and step < steps[x - 1] else style.MAIN
        ax.plot([x, x + 1], values[x : x + 2], color=colour)
        style.label(ax, f"Δh = {step}", (x + 0.5, values[x] + step / 2), (0, 12), color=colour)
    ax.set(xlabel="x", ylabel="h(x)", xticks=range(len(values)), ymargin=0.3)
    return picture(figure, "differences", f"The values {list(values)}, with the differences {steps.tolist()}.")


def _grid(ax: Axes, h: FloatArray, title: str) -> str:
    """Draw one table, and name its marked cells."""
    stops = _local_minima(h)
    ax.imshow(h.T, origin="lower", cmap=_SHADES, aspect="auto")
    ax.autoscale(False)
    for x in np.ndindex(h.shape):
        text, ink, weight = f"{np.round(h[x], 2):g}", style.INK, "normal"
        if x in stops:
            word, colour = ("best", style.BEST) if h[x] == h.min() else ("stuck", style.WRONG)
            ax.bar(x[0], 1, 1, x[1] - 0.5, color=colour)
            text, ink, weight = f"{text}\n{word}", "white", "bold"
        ax.annotate(text, (x[0], x[1]), ha="center", va="center", color=ink, weight=weight)
    ax.set(xlabel="x₁", ylabel="x₂", xticks=range(h.shape[0]), yticks=range(h.shape[1]))
    ax.set_title(title, size=13, weight="normal")
    return ", ".join(map(vector, stops))


def _local_minima(h: FloatArray) -> list[tuple[int, ...]]:
    """The positions from which no step of 1 along an axis goes down."""
    stuck = np.ones(h.shape, dtype=bool)
    for axis in range(h.ndim):
        stuck &= (np.diff(h, axis=axis, prepend=np.inf) <= 0) & (np.diff(h, axis=axis, append=np.inf) >= 0)
    return [tuple(position) for position in np.argwhere(stuck).tolist()]
