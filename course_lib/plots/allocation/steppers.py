"""The supporting line rolling round the hull, and the table of quotients being cancelled."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from course_lib.plots import style
from course_lib.plots.allocation import plane
from course_lib.plots.allocation.plane import at, vector
from course_lib.plots.picture import Picture, picture
from course_lib.plots.stepper import Stepper


def rolling_line(points: pd.DataFrame, budget: float) -> Stepper:
    """Lower the price until the supporting line reaches a point over the budget. `points` must hold such a point."""
    corners, slopes = _corners(points, budget)
    frames = []
    for k, (steeper, slope) in enumerate(zip([2 * slopes[0], *slopes], slopes, strict=False)):
        prices = f"between {slope:.3f} and {steeper:.3f}" if k else f"above {slope:.3f}"
        caption = f"At any price {prices}, the line rests on one corner: {vector(corners.index[k])} scores best."
        frames.append((_line_frame(points, corners.iloc[: k + 1], (steeper + slope) / 2, budget), caption))
    tie = " and ".join(map(vector, corners.index[-2:]))
    caption = f"At the price {slopes[-1]:.3f} the line lies along an edge: {tie} tie. The second is over the budget."
    frames.append((_line_frame(points, corners, slopes[-1], budget), caption))
    return Stepper("The supporting line rolls round the hull", frames, key=len(frames) - 2)


def cancelling(table: pd.DataFrame, path: pd.DataFrame, points: pd.DataFrame, budget: float) -> Stepper:
    """The algorithm's steps: the table of quotients beside the growing curve. The last step is over the budget."""
    frames = []
    for k, x in enumerate(path.index):
        g, f = at(path.iloc[k])
        state = f"x = {vector(x)}, g = {g:g} and f = {f:.2f}."
        if k == 0:
            latest, title = None, "Start with nothing bought"
            caption = f"Nothing is cancelled: {state}"
        else:
            j = int(np.argmax(np.subtract(x, path.index[k - 1])))
            latest, name = (x[j] - 1, j), table.columns[j]
            title = f"Step {k}: the largest quotient left " + ("breaks the budget" if g > budget else f"buys a {name}")
            caption = f"Step {k} cancels {table.iloc[latest]:.3f} in the {name} column. Now {state}"
        if g > budget:
            caption += " That is over the budget, so the algorithm stops."
        frames.append((_table_frame(table, latest, path, k, points, budget, title), caption))
    return Stepper("The quotients are cancelled as the curve grows", frames, key=len(frames) - 2)


def _corners(points: pd.DataFrame, budget: float) -> tuple[pd.DataFrame, list[float]]:
    """Walk round the hull by the steepest descent to a dearer point, until one is over the budget."""
    walked, slopes = [points["g"].idxmin()], []
    while (here := points.loc[walked[-1]])["g"] <= budget:
        dearer = points[points["g"] > here["g"]]
        descent = (here["f"] - dearer["f"]) / (dearer["g"] - here["g"])
        walked.append(descent.idxmax())
        slopes.append(descent.max())
    return points.loc[walked], slopes


@style.styled
def _line_frame(points: pd.DataFrame, walked: pd.DataFrame, price: float, budget: float) -> Picture:
    figure, ax = style.canvas(height=4.0)
    shown, last = points[points["g"] <= 1.16 * budget], walked.iloc[-1]
    plane.frame(ax, shown, 1.18 * budget)
    plane.dots(ax, shown, "#D9D9D9", 4)
    plane.dots(ax, shown[shown["g"] <= budget], size=4)
    plane.budget_line(ax, budget)
    plane.supporting_line(ax, last, price)
    plane.curve(ax, walked[walked["g"] <= budget])
    if last["g"] > budget:
        plane.overshoot(ax, walked.iloc[-2:])
    offset = (13, 0) if last["g"] < 0.1 * budget else (-8, -9) if last["g"] <= budget else (0, -14)
    plane.tag(ax, vector(last.name), at(last), offset, style.MAIN)
    ax.set_title(f"At the price λ = {price:.3f}, the supporting line touches {vector(last.name)}")
    alt = f"A line of slope −{price:.3f} touches the cloud of plans from below at {vector(last.name)}."
    return picture(figure, "rolling_line", alt)


@style.styled
def _table_frame(
    table: pd.DataFrame,
    latest: tuple[int, int] | None,
    path: pd.DataFrame,
    k: int,
    points: pd.DataFrame,
    budget: float,
    title: str,
) -> Picture:
    figure, (left, right) = style.canvas(1, 2, height=4.0, width_ratios=(4, 5))
    over = path["g"].iloc[k] > budget
    _table(left, table, path.index[k], latest, style.WRONG if over else style.MAIN)
    plane.frame(right, pd.concat([points, path]), 1.06 * path["g"].max())
    plane.dots(right, points, "#CCCCCC", 3.5)
    plane.budget_line(right, budget)
    plane.curve(right, path.iloc[: k if over else k + 1])
    if over:
        plane.overshoot(right, path.iloc[-2:])
    right.text(0.04, 0.05, f"x = {vector(path.index[k])}", transform=right.transAxes, weight="bold", size=15)
    figure.suptitle(title)
    alt = f"The table with {k} of its quotients cancelled, beside the curve as far as {vector(path.index[k])}."
    return picture(figure, "cancelling", alt)


def _table(ax: Axes, table: pd.DataFrame, x: tuple[int, ...], latest: tuple[int, int] | None, colour: str) -> None:
    """The quotients, with the top x_j of column j struck out and the latest one highlighted."""
    rows, columns = table.shape
    ax.set(xlim=(-1, columns - 0.4), ylim=(rows - 0.4, -1.5))
    ax.set_axis_off()
    ax.axhline(-0.55, xmax=0.96, color=style.INK, lw=1)
    centred: dict[str, Any] = {"ha": "center", "va": "center"}
    for j, name in enumerate(table.columns):
        ax.annotate(name, (j, -1), weight="bold", **centred)
    for s in range(rows):
        ax.annotate(f"s = {s}", (-0.8, s), color="#666666", size=12, **centred)
    for s, j in np.ndindex(rows, columns):
        look: dict[str, Any] = {"color": colour, "weight": "bold"} if (s, j) == latest else {"color": style.INK}
        ax.annotate(f"{table.iloc[s, j]:.3f}", (j, s), size=15, **centred, **look)
        if s < x[j]:
            ax.bar(j, 0.8, 0.92, s - 0.4, color=colour if (s, j) == latest else style.MUTED, alpha=0.2)
            ax.plot([j - 0.4, j + 0.4], [s + 0.25, s - 0.25], color=look["color"], lw=1, alpha=0.5)
