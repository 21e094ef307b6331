"""What happens at budgets that are not the cost of an efficient point."""

import numpy as np
import pandas as pd

from course_lib.plots import style
from course_lib.plots.allocation import plane
from course_lib.plots.allocation.plane import at, vector
from course_lib.plots.picture import Picture, picture


@style.styled
def equal_costs(points: pd.DataFrame, path: pd.DataFrame) -> Picture:
    """With equal unit costs M is a row of columns, and the algorithm visits the foot of each."""
    figure, ax = style.canvas()
    plane.frame(ax, points, 1.06 * points["g"].max())
    plane.dots(ax, points)
    plane.curve(ax, path)
    for x, point in path.iloc[1:].iterrows():
        style.label(ax, vector(x), at(point), (-1, -9), color=style.MAIN, size=12)
    ax.set(xlabel="number of spares, g", xticks=path["g"])
    ax.set_title("With equal costs, the algorithm finds the foot of every column")
    alt = (
        f"Allocations of up to {points['g'].max():g} spares form vertical columns, one for each total. The efficient "
        f"curve joins the lowest point of every column, and ends at {vector(path.index[-1])}."
    )
    return picture(figure, "equal_costs", alt)


@style.styled
def between(answers: pd.DataFrame, budget: float) -> Picture:
    """The columns `greedy`, `exact` and `bound` against the budgets in the index, read off at one budget."""
    figure, ax = style.canvas(height=4.9)
    budgets, here = answers.index.to_numpy(), answers.loc[budget]
    ax.fill_between(budgets, answers["exact"], answers["greedy"], step="post", color=plane.HULL_FILL)
    ax.step(budgets, answers["greedy"], where="post", color=style.MAIN, lw=4.5)
    ax.step(budgets, answers["exact"], where="post", color=style.BEST)
    ax.plot(budgets, answers["bound"], color=style.BOUND)
    ax.plot([budget, budget], [here["bound"], here["greedy"]], ":", color=style.INK, lw=1.2)
    for column, name, colour, offset in (
        ("greedy", "greedy answer", style.MAIN, (0, 11)),
        ("exact", "exact optimum", style.BEST, (48, 0)),
        ("bound", "lower bound", style.BOUND, (-8, -8)),
    ):
        ax.plot(budget, here[column], "o", ms=10, color=colour, mec="white", zorder=5)
        leader = {"arrowstyle": "-", "color": colour, "lw": 1} if column == "exact" else None
        text = f"{name}: {here[column]:.2f}"
        style.label(ax, text, (budget, here[column]), offset, color=colour, weight="bold", arrowprops=leader)
    ax.set(xlabel="budget (€1,000)", ylabel=plane.BACKORDERS, xlim=(budgets[0], budgets[-1] + 0.06 * np.ptp(budgets)))
    ax.set_title("The optimum lies between the greedy answer and the bound")
    alt = (
        "Backorders against the budget. The greedy answer is a coarse staircase, the exact optimum a finer one below "
        f"it, and the lower bound a convex curve; all meet at efficient points. At a budget of {budget:g} they are "
        f"{here['greedy']:.2f}, {here['exact']:.2f} and {here['bound']:.2f}."
    )
    return picture(figure, "between", alt)


@style.styled
def excess(table: pd.DataFrame, gap: float) -> Picture:
    """Each item's excess at each level (one column an item), against the gap that rules levels out."""
    figure, axes = style.canvas(1, table.shape[1], sharey=True)
    for ax, (name, column) in zip(axes, table.items(), strict=True):
        kept = column <= gap
        ax.axhspan(-gap, gap, color=plane.HULL_FILL)
        ax.axhline(gap, color=style.BOUND)
        ax.plot(column, color=style.MUTED, lw=1.5)
        ax.plot(column[kept], "o", ms=9, color=style.MAIN)
        ax.plot(column[~kept], "X", ms=9, color=style.WRONG)
        ax.set(xlabel="stock level s", xticks=table.index, ylim=(-0.15 * gap, 3.6 * gap))
        ax.set_title(f"{name}: {kept.sum()} levels left", size=13, weight="normal")
    axes[0].set_ylabel("excess e(s), in backorders")
    style.label(axes[-1], f"gap {gap:.2f}", (table.index[-1], gap), (-1, 4), color=style.BOUND, weight="bold")
    figure.suptitle("A level whose excess is above the gap cannot be in an optimum")
    left = ", ".join(f"{count} for the {name}" for name, count in (table <= gap).sum().items())
    alt = f"Each part's excess against its stock level is a valley. Levels at or below the gap of {gap:.2f}: {left}."
    return picture(figure, "excess", alt)
