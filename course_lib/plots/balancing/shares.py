"""How one row's residual is shared among its columns."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from course_lib.inputs import FloatArray
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture
from course_lib.plots.stepper import Stepper


@style.styled
def sharing(r: float, mu: Sequence[float], firsts: Sequence[float]) -> Stepper:
    """Two columns share the residual r. Each frame gives the first column one of the amounts in `firsts`."""
    grid = np.linspace(min(firsts) - 0.4, max(firsts) + 0.4, 200)
    curve, costs = ((d1 / mu[0]) ** 2 + ((r - d1) / mu[1]) ** 2 for d1 in (grid, np.array(firsts)))
    best = int(costs.argmin())
    frames = []
    for k, (d1, cost) in enumerate(zip(firsts, costs, strict=True)):
        colour = style.BEST if k == best else style.MAIN
        figure, (plane, graph) = style.canvas(1, 2, height=4.2)
        _plane(plane, r, mu, d1, cost, colour)
        graph.plot(grid, curve, color=style.INK, linewidth=1.5)
        graph.plot(d1, cost, "o", color=colour, markersize=11)
        graph.set(xlabel="d₁, the share of column 1", ylabel="cost of the row", ylim=(0, None))
        caption = f"Sharing {r:g} as {d1:.3g} + {r - d1:.3g} costs {cost:.3g}"
        figure.suptitle(caption + (", the least" if k == best else ""))
        caption += (
            ". The ellipse only touches the line, so no way of sharing is cheaper."
            if k == best
            else ". The line passes through the ellipse, and the points inside are cheaper."
        )
        alt = f"An ellipse of equal cost meets the line of possible shares, beside a parabola of cost. {caption}"
        frames.append((picture(figure, "sharing", alt), caption))
    return Stepper("A residual being shared out", frames)


def _plane(ax: Axes, r: float, mu: Sequence[float], d1: float, cost: float, colour: str) -> None:
    angle = np.linspace(0, 2 * np.pi, 200)
    ellipse = np.sqrt(cost) * mu[0] * np.cos(angle), np.sqrt(cost) * mu[1] * np.sin(angle)
    ax.fill(*ellipse, facecolor=(colour, 0.15), edgecolor=colour, linewidth=2)
    ax.axline((0, r), (r, 0), color=style.INK, linewidth=1.5)
    ax.plot(d1, r - d1, "o", color=colour, markersize=11)
    style.label(ax, f"d₁ + d₂ = {r:g}", (0, r), (10, 2))
    style.label(ax, "cheaper inside", (0, 0), (0, 0), color=colour)
    ax.set(xlim=(-0.5 * r, 1.5 * r), ylim=(-0.5 * r, 1.2 * r), xlabel="d₁", ylabel="d₂")


@style.styled
def splitting(term: float) -> Picture:
    """The two linear stand-ins for the absolute value of a positive `term`."""
    figure, (split, bound) = style.canvas(1, 2, height=4.2)
    most = 2.5 * term
    split.plot([term, term + most], [0, most], color=style.MAIN)
    bound.fill([-most, 0, most], [most, 0, most], facecolor=(style.MUTED, 0.25), edgecolor=style.MUTED)
    bound.plot([term, term], [term, most], color=style.MAIN)
    for spare, colour in ((0, style.BEST), (term / 2, style.MAIN)):
        for ax, at in ((split, (term + spare, spare)), (bound, (term, term + 2 * spare))):
            ax.plot(*at, "o", color=colour, markersize=12, clip_on=False, zorder=3)
            style.label(ax, f"cost {term + 2 * spare:g}", at, (-10, 4), color=colour, weight="bold")
    split.set(xlim=(0, term + most), ylim=(0, most), xlabel="rise", ylabel="fall")
    bound.set(ylim=(0, most), xlabel="term", ylabel="ceiling")
    split.set_title(f"Splitting: rise − fall = {term:g}", fontsize=13)
    bound.set_title("Bounding: ceiling ≥ ± term", fontsize=13)
    point = f"Minimising slides down the blue line, and stops at a cost of |{term:g}|"
    figure.suptitle(point)
    return picture(figure, "splitting", f"A line of rises and falls, and a line of ceilings inside a V. {point}.")


@style.styled
def objectives(y: FloatArray, deviations: Mapping[str, FloatArray]) -> Picture:
    """One row y, and its best deviations under each named objective, as percentages of the entries."""
    figure, axes = style.canvas(1, len(deviations), sharey=True, height=4.2)
    columns = np.arange(1, len(y) + 1)
    for ax, (name, d) in zip(axes, deviations.items(), strict=True):
        percent = 100 * np.abs(d / y)
        bars = ax.bar(columns, percent, color=style.SERIES[: len(y)])
        ax.bar_label(bars, ["<0.01" if 0 < value < 0.01 else f"{value:.2f}" for value in percent], padding=3)
        ax.set(xticks=columns, xlabel="column", ymargin=0.12)
        ax.set_title(name, fontsize=13)
    axes[0].set_ylabel("change in the entry (%)")
    leader = int(np.abs(list(deviations.values())).sum(axis=0).argmax()) + 1
    figure.suptitle(f"Column {leader} does most of the work under every objective")
    moves = ", ".join(f"{100 * abs(d[leader - 1] / y[leader - 1]):.2f}% ({name})" for name, d in deviations.items())
    return picture(figure, "objectives", f"Bar charts of the change in one row's entries. Column {leader}: {moves}.")
