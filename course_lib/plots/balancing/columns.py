"""A matrix column by column: its order, its range and its width."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from course_lib.inputs import FloatArray
from course_lib.plots import style
from course_lib.plots.balancing.rows import misses
from course_lib.plots.picture import Picture, picture


@style.styled
def orders(y: FloatArray, target: float | None = None) -> Picture:
    """Which way each column of an optimum runs down the rows. Given a target, the row sums stand beside them."""
    m, rows = y.shape[1], np.arange(1, len(y) + 1)
    figure, axes = style.canvas(1, m + (target is not None), sharey=True, height=4.2)
    for j, (ax, column) in enumerate(zip(axes[:m], y.T, strict=True)):
        ax.plot(column, rows, "o-", color=style.SERIES[j], markersize=9)
        ax.set(xlabel="value", xticks=[column.min(), column.max()], xmargin=0.15)
        ax.set_title(f"Column {j + 1}", fontsize=13)
    axes[0].set(ylabel="row", yticks=rows, ylim=(len(y) + 0.5, 0.5))
    point = _directions(np.diff(y, axis=0))
    figure.suptitle(f"At the optimum, {point}")
    alt = "One panel a column, plotting its value in each row of the optimum"
    if target is None:
        return picture(figure, "orders", f"{alt}: {point}.")
    misses(axes[m], y.sum(axis=1), target, reach=np.abs(y.sum(axis=1) - target).max() + 1)
    axes[m].set_title("Row sums", fontsize=13)
    squares = np.sum((target - y.sum(axis=1)) ** 2)  # the same for all tied optima, as the orders may not be
    spans = ", ".join(f"{column.min():g} to {column.max():g}" for column in y.T)
    alt += f". The columns span {spans}. A last panel shows the row sums, with Σ r² = {squares:.1f}."
    return picture(figure, "explorer", alt)


def _directions(steps: FloatArray) -> str:
    """What the steps from each row to the next say about the columns."""
    if zigzags := np.count_nonzero((steps > 0).any(axis=0) & (steps < 0).any(axis=0)):
        return "one column zigzags" if zigzags == 1 else f"{zigzags} columns zigzag"
    if (steps[:, 1:] * steps[:, :1] < 0).all():
        return "all the other columns lean against column 1"
    return "no column zigzags"


@style.styled
def ranges(x: FloatArray, low: FloatArray, high: FloatArray) -> Picture:
    """Each column of x, sorted, against the range that was asked for. Any overshoot is magnified underneath."""
    x, ranks = np.sort(x, axis=0), np.arange(1, len(x) + 1)
    beyond = (x - np.clip(x, low, high)).round(9)
    strays = np.count_nonzero(beyond)
    figure, axes = style.canvas(2 if strays else 1, x.shape[1], squeeze=False, sharex=True, height=4.4)
    for j, ax in enumerate(axes[0]):
        ax.axhspan(low[j], high[j], color="#EBEBEB")
        ax.plot(ranks, x[:, j], "o-", color=style.SERIES[j], linewidth=1.5)
        ax.set(yticks=[low[j], high[j]], xticks=ranks[::2], xmargin=0.08, ymargin=0.08)
        ax.set_title(f"Column {j + 1}", fontsize=13)
        axes[-1, j].set_xlabel("rank")
        if strays:
            _overshoot(axes[1, j], x[:, j], beyond[:, j])
    axes[0, 0].set_ylabel("value\n(grey: range)")
    if strays:
        axes[1, 0].set_ylabel("overshoot,\nmagnified")
    point = f"{strays} values leave their ranges" if strays else "Every value is within its range"
    figure.suptitle(point)
    alt = f"One panel a column, with its sorted final values rising across a grey band, the range asked for. {point}."
    return picture(figure, "ranges_left" if strays else "ranges_kept", alt)


def _overshoot(ax: Axes, column: FloatArray, beyond: FloatArray) -> None:
    """Bars for how far each value lies beyond its range, on a scale of their own, labelled with the value."""
    ax.bar(np.arange(1, len(column) + 1), beyond, color=style.WRONG)
    ax.axhline(0, color=style.MUTED)
    for i in np.flatnonzero(beyond):
        sign, offset = (">", (-1, 4)) if beyond[i] > 0 else ("<", (1, -4))
        text = f"{column[i]:.5g} {sign} {column[i] - beyond[i]:g}"
        style.label(ax, text, (i + 1 + 0.4 * np.sign(beyond[i]), beyond[i]), offset, color=style.WRONG, fontsize=12)
    reach = 1.6 * np.abs(beyond).max() or 1
    ax.set(ylim=(-reach, reach), yticks=[])


@style.styled
def widths(matrices: Mapping[str, FloatArray]) -> Picture:
    """For each named matrix, its widest column against all the others laid end to end."""
    figure, axes = style.canvas(len(matrices), 1, sharex=True, height=4.2)
    facts = []
    for ax, (name, a) in zip(axes, matrices.items(), strict=True):
        width = np.ptp(a, axis=0)
        widest, ends = width.argmax(), [0.0, 0.0]
        for j, size in enumerate(width):
            side = int(j != widest)
            bar = ax.barh(side, size, 0.75, ends[side], color=style.SERIES[j])
            text = f"column {j + 1}" if size > 8 else ""
            ax.bar_label(bar, [text], label_type="center", fontsize=12, color=style.INK if j in (1, 2) else "white")
            ends[side] += size
        for side, end in enumerate(ends):
            style.label(ax, f"{end:g}", (end, side), weight="bold")
        ax.set(yticks=[0, 1], yticklabels=["the widest", "the others"], ylim=(1.6, -0.6), xmargin=0.08)
        ax.set_title(name, fontsize=13)
        facts.append(f"{name}: {ends[0]:g} against {ends[1]:g}.")
    axes[-1].set_xlabel("width of the range, U − L")
    figure.suptitle("The best order is plain when one column outweighs the rest")
    return picture(figure, "widths", f"Bars set the widest column's range against the others' total. {' '.join(facts)}")
