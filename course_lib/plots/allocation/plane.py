"""The (g, f) plane, on which most of the lesson's figures are drawn."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from scipy.spatial import ConvexHull

from course_lib.plots import style

COST = "cost g (€1,000)"
BACKORDERS = "expected backorders f"
HULL_FILL = "#EEF3F7"

XY = tuple[float, float]


def vector(x: Iterable[int]) -> str:
    """An allocation as the lesson writes it, such as (2, 2, 1)."""
    return f"({', '.join(str(units) for units in x)})"


def at(point: pd.Series) -> XY:
    """Where one allocation lies in the plane."""
    return point["g"], point["f"]


def tag(ax: Axes, text: str, where: XY, offset: XY, colour: str, *, leader: bool = False, **options: Any) -> None:
    """A bold label in a darker shade of what it names, joined to that by a thin line if `leader` is set."""
    line = {"arrowstyle": "-", "color": colour, "lw": 1.2, "shrinkB": 5} if leader else None
    shade = [0.75 * part for part in to_rgb(colour)]  # a projector washes out pale text
    style.label(ax, text, where, offset, color=shade, weight="bold", arrowprops=line, **options)


def star(ax: Axes, where: XY, **options: Any) -> None:
    """The mark of an optimum."""
    ax.plot(*where, "*", ms=21, color=style.BEST, mec="white", zorder=6, **options)


def frame(ax: Axes, points: pd.DataFrame, right: float, budget: float | None = None) -> None:
    """Name the axes, and fit them to the points with room below for labels. A dotted line marks a `budget`."""
    low, high = points["f"].min(), points["f"].max()
    ax.set(xlabel=COST, ylabel=BACKORDERS, xlim=(-0.04 * right, right))
    ax.set_ylim(low - 0.22 * (high - low), high + 0.12 * (high - low))
    if budget is not None:
        ax.axvline(budget, color=style.INK, lw=1.2, linestyle=":", zorder=1)
        style.label(ax, "budget", (budget, 1), (-5, -2), xycoords=ax.get_xaxis_transform())


def dots(ax: Axes, points: pd.DataFrame, colour: str = style.MUTED, size: float = 4.5, **options: Any) -> None:
    """One dot an allocation, joined only if `linestyle` is given."""
    look: dict[str, Any] = {"marker": "o", "ms": size, "linestyle": "none"} | options
    ax.plot(points["g"], points["f"], color=colour, **look)


def curve(ax: Axes, points: pd.DataFrame, colour: str = style.MAIN, **options: Any) -> None:
    """Large dots joined from left to right."""
    dots(ax, points, colour, 9.5, **({"linestyle": "-", "lw": 3, "mec": "white", "zorder": 4} | options))


def walk(ax: Axes, path: pd.DataFrame, budget: float, **options: Any) -> None:
    """The greedy path as a curve. A last step that breaks the budget is a dashed segment to a hollow point."""
    curve(ax, path[path["g"] <= budget], **options)
    if path["g"].iloc[-1] > budget:
        ax.plot(path["g"].iloc[-2:], path["f"].iloc[-2:], color=style.MAIN, linestyle=(0, (3, 2)), lw=2, zorder=3)
        dots(ax, path.iloc[-1:], style.WRONG, 9, mfc="white", mew=2, zorder=4)


def rope(ax: Axes, points: pd.DataFrame, colour: str, width: float) -> None:
    """The convex hull, filled."""
    corners = points.iloc[ConvexHull(points[["g", "f"]]).vertices]
    ax.fill(corners["g"], corners["f"], facecolor=HULL_FILL, edgecolor=colour, lw=width, zorder=0)


def touching(points: pd.DataFrame, price: float) -> pd.Series:
    """The point that a line of slope −price meets first as it rises from below."""
    return points.iloc[(points["f"] + price * points["g"]).argmin()]


def supporting_line(ax: Axes, point: pd.Series, price: float) -> None:
    """The line of slope −price through a point, with a ring round that point."""
    ax.axline(at(point), slope=-price, color=style.BOUND, zorder=2)
    ax.plot(*at(point), "o", ms=18, color=style.BOUND, mfc="none", mew=2.2, zorder=5)
