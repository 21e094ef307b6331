"""From the bound to the optimum: rule levels out by their excess, then merge fronts."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from course_lib.plots import style
from course_lib.plots.allocation import plane
from course_lib.plots.allocation.plane import at, tag, vector
from course_lib.plots.picture import Picture, picture
from course_lib.plots.stepper import Stepper


@style.styled
def excess(table: pd.DataFrame, gap: float, most: Sequence[int] = (), best: Sequence[int] = ()) -> Picture:
    """Each item's excess at each level (one column an item), against the gap that rules levels out.

    `most` holds the highest level of each item that the budget can buy, and `best` the optimum.
    """
    figure, axes = style.canvas(1, table.shape[1], height=4.4, sharey=True)
    for j, (ax, (name, column)) in enumerate(zip(axes, table.items(), strict=True)):
        affordable = table.index <= (most[j] if most else table.index[-1])
        kept = (column <= gap) & affordable
        ax.axhline(gap, color=style.BOUND)
        ax.plot(column, color=style.MUTED, lw=1.5)
        ax.plot(column[kept], "o", ms=9, color=style.MAIN)
        ax.plot(column[~kept], "X", ms=10, color=style.WRONG)
        if not affordable.all():
            ax.axvspan(most[j] + 0.5, table.index[-1] + 0.3, color=style.WRONG, alpha=0.1, lw=0)
            tag(ax, "over\nbudget", (table.index[-1], 0), (-1, 1), style.WRONG)
        if best:
            plane.star(ax, (best[j], column[best[j]]))
        ax.set(xlabel="stock level s", xticks=table.index, ylim=(-0.2 * gap, 3.6 * gap))
        ax.set_title(f"{name}: {kept.sum()} levels left", size=13, weight="normal")
    axes[0].set_ylabel("excess, in backorders")
    tag(axes[0], f"gap {gap:.2f}", (1, gap), (1, 4), style.BOUND)
    figure.suptitle("The optimum" + (" (stars)" if best else "") + " uses no level whose excess is above the gap")
    alt = f"Each part's excess against its stock level is a valley. Levels above the gap, {gap:.2f}, are crossed out."
    return picture(figure, "excess", alt)


def merging(stages: Sequence[tuple[pd.DataFrame, pd.DataFrame]], names: Sequence[str], budget: float) -> Stepper:
    """Each item's stage of the merge: all the sums, and then the front, in order of cost."""
    frames = []
    for name, (sums, front) in zip(names, stages, strict=True):
        title = f"Add each {name} level: {len(sums)} plans"
        caption = f"{title}. Each line joins the plans that share a {name} level: a shifted copy of the last front."
        if len(front) < len(sums):
            frames.append((_frame(sums, None, budget, title), caption))
            over = (sums["g"] > budget).sum()
            dear = f" and {over} over the budget" if over else ""
            title = f"Drop {len(sums) - over - len(front)} dominated plans{dear}: {len(front)} remain"
        final = name == names[-1]
        caption = f"The front after the {name} has {len(front)} plans."
        if final:
            caption += f" The lowest, {vector(front.index[-1])}, is the optimum."
        frames.append((_frame(sums, front, budget, title, final), caption))
    return Stepper("The fronts are merged, one item at a time", frames)


@style.styled
def wrong_front(sums: Collection[plane.XY], kept: Collection[plane.XY], fault: plane.XY) -> Picture:
    """For an exercise's verdict: all the sums of a merge, those to keep, and the one that an answer got wrong."""
    figure, ax = style.chart(f"Keep the large green dots, and look again at {fault}", height=3.2)
    ax.plot(*np.transpose(list(sums)), "o", color=style.MUTED)
    ax.plot(*np.transpose(list(kept)), "o", ms=10, color=style.BEST)
    ax.plot(*fault, "o", ms=17, mfc="none", mew=2, color=style.WRONG)
    ax.set(xlabel="g", ylabel="f", xmargin=0.1, ymargin=0.2)
    ax.locator_params(integer=True, min_n_ticks=1)
    return picture(figure, "front", f"All sums, with large dots at {sorted(kept)} and a ring round {fault}.")


@style.styled
def _frame(sums: pd.DataFrame, front: pd.DataFrame | None, budget: float, title: str, final: bool = False) -> Picture:
    figure, ax = style.chart(title, height=4.0)
    plane.frame(ax, sums, 1.1 * sums["g"].max(), budget if sums["g"].max() > budget else None)
    ax.set_ylabel("backorders so far")
    if front is None:
        for (level, copy), colour in zip(sums.groupby(level=-1), style.SERIES, strict=False):
            plane.dots(ax, copy, colour, 7, linestyle="-", lw=1, label=f"level {level}")
        ax.legend(loc="upper right")
    else:
        plane.dots(ax, sums.drop(front.index), style.WRONG, 7, marker="x", mew=2)
        plane.curve(ax, front, lw=1.5, drawstyle="steps-post")
        for x, point in front.iloc[-1 if final else 0 :].iterrows():
            tag(ax, vector(x), at(point), (-5, -5), style.BEST if final else style.MAIN, rotation=0 if final else 30)
        if final:
            plane.star(ax, at(front.iloc[-1]))
    return picture(figure, "merging", f"Plans for the items so far, plotted by cost and backorders. {title}.")
