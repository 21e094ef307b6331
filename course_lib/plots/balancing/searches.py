"""Where searches end. The alt texts give no figures from a stopped solve, since those vary between machines."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from course_lib.inputs import FloatArray
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture


@style.styled
def race(found: Mapping[str, FloatArray], target: float) -> Picture:
    """The residuals of the arrangement that each named model found."""
    figure, least, _ = _residuals(found, target)
    figure.suptitle(f"The best that any search found has Σ r² = {least:.2f}")
    alt = f"The residual of each row in the best arrangement found, in one panel for each model: {'; '.join(found)}."
    return picture(figure, "race", alt)


@style.styled
def units(found: Mapping[str, FloatArray], target: float) -> Picture:
    """The residuals of the arrangement that one model gave in each of the named units."""
    figure, least, most = _residuals(found, target)
    figure.suptitle("In badly chosen units, SCIP misses the best" if most > least else "Here the answers tie")
    alt = f"The residual of each row, in one panel for each solve: {'; '.join(found)}. The best has Σ r² = {least:.2f}."
    return picture(figure, "units", alt)


def _residuals(found: Mapping[str, FloatArray], target: float) -> tuple[Figure, float, float]:
    """A panel for each named arrangement, and the least and the greatest Σ r² among them."""
    figure, (axes,) = style.canvas(1, len(found), squeeze=False, sharey=True, height=4.2)
    squares = {name: round(np.sum((target - y.sum(axis=1)) ** 2), 9) for name, y in found.items()}
    for ax, (name, y) in zip(axes, found.items(), strict=True):
        r, rows = np.sort(target - y.sum(axis=1)), np.arange(1, len(y) + 1)
        colour = style.BEST if squares[name] == min(squares.values()) else style.OTHER
        ax.axhline(0, color=style.INK, linewidth=1)
        ax.vlines(rows, 0, r, color=colour)
        ax.plot(rows, r, "o", color=colour, markersize=10)
        ax.set(xlabel="row, by residual", xticks=rows, xmargin=0.1)
        ax.set_title(f"{name}\nΣ r² = {squares[name]:.2f}", fontsize=13)
    axes[0].set_ylabel("residual r")
    return figure, min(squares.values()), max(squares.values())


@style.styled
def restarts(costs: Sequence[float], bound: float, name: str = "lower bound") -> Picture:
    """The costs at which the heuristic stops from many starts, against a lower bound that is called `name`."""
    point = f"{np.isclose(costs, bound).sum()} of {len(costs)} random starts reach the {name}"
    figure, ax = style.chart(point)
    ax.hist(costs, bins=30, color=style.MAIN, edgecolor="white")
    colour = style.BEST if name == "optimum" else style.BOUND
    ax.axvline(bound, color=colour)
    ax.set_xlim(left=bound - 0.03 * (max(costs) - bound))
    ax.set(ymargin=0.12, xlabel="cost at which the heuristic stops", ylabel="number of starts")
    style.label(ax, name, (bound, ax.get_ylim()[1]), (6, -2), color=colour, weight="bold")
    alt = f"A histogram of the heuristic's final cost from random starts, beside a line at the {name}: {point}."
    return picture(figure, "restarts", alt)
