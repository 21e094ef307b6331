"""The bound that a price gives, and how far the greedy answer can be from the optimum."""

import numpy as np
import pandas as pd

from course_lib.allocation import Curve
from course_lib.plots import style
from course_lib.plots.allocation import plane
from course_lib.plots.allocation.plane import at, tag, vector
from course_lib.plots.picture import Picture, picture


@style.styled
def price_bound(points: pd.DataFrame, budget: float, price: float, greedy: tuple[int, ...]) -> Picture:
    """The supporting line's height at the budget, below the optimum. `points` must hold the plan that it touches."""
    figure, ax = style.canvas(height=4.1)
    within, touched = points[points["g"] <= budget], plane.touching(points, price)
    best, bound = within.iloc[within["f"].argmin()], touched["f"] + price * (touched["g"] - budget)
    plane.frame(ax, points, points["g"].max())
    ax.set_ylim(bottom=min(ax.get_ylim()[0], bound - 0.1 * np.ptp(points["f"])))  # a poor bound stays in view
    plane.dots(ax, points, "#CCCCCC", 3.5)
    plane.dots(ax, within, "#777777", 3.5)
    plane.budget_line(ax, budget)
    plane.supporting_line(ax, touched, price)
    ax.plot([], [], "o", ms=13, color=style.BOUND, mfc="none", mew=2.2, label="best score")
    ax.plot(budget, bound, "D", ms=10, color=style.BOUND, label="bound")
    plane.star(ax, at(best), label=f"optimum {vector(best.name)}: {best['f']:.3f}")
    plane.curve(ax, points.loc[[greedy]], lw=0, label=f"greedy {vector(greedy)}: {points.at[greedy, 'f']:.3f}")
    figure.legend(loc="outside lower center", ncols=4, fontsize=13, handletextpad=0.1, columnspacing=0.5)
    short = round(best["f"], 3) - round(bound, 3)  # of the numbers as they are shown
    verdict = f"{short:.3f} below the optimum" if short else "the optimum"
    ax.set_title(f"The price {price:.3f} proves f ≥ {bound:.3f}: that is {verdict}".replace("-", "−"))
    alt = (
        f"A supporting line of slope −{price:.3f} crosses the budget of {budget:g} at the height {bound:.3f}. "
        f"Every affordable plan lies at least that high; the best, {vector(best.name)}, is at {best['f']:.3f}."
    )
    return picture(figure, "price_bound", alt)


@style.styled
def dual(bounds: pd.Series, path: pd.DataFrame, budget: float, optimum: float) -> Picture:
    """The bound at each price in the index, under the lines of the last two plans of the algorithm's `path`."""
    figure, ax = style.canvas(height=4.4)
    prices, peak = bounds.index.to_numpy(), (bounds.idxmax(), bounds.max())
    for (x, (g, f)), end, offset in zip(path.iloc[-2:].iterrows(), (0, -1), ((4, 3), (-4, -18)), strict=True):
        line = f + prices * (g - budget)
        ax.plot(prices, line, color=style.MAIN, lw=1.3, linestyle="--")
        tag(ax, f"{vector(x)}: slope {g - budget:+g}".replace("-", "−"), (prices[end], line[end]), offset, style.MAIN)
    ax.plot(bounds, color=style.BOUND, lw=3.5)
    ax.plot(*peak, "D", ms=10, color=style.BOUND)
    tag(ax, f"best bound {peak[1]:.3f}\nat λ = {peak[0]:.4f}", peak, (0, -32), style.BOUND, leader=True)
    ax.axhline(optimum, color=style.BEST)
    tag(ax, f"optimum {optimum:.3f}", (peak[0], optimum), (1, 4), style.BEST)
    ax.set(xlabel="price λ (backorders per €1,000)", ylabel="bound L(λ), in backorders", xmargin=0, ymargin=0.12)
    ax.set_title("Even the best price leaves a gap below the optimum")
    alt = (
        f"The dual function is concave and made of straight pieces. It peaks at {peak[1]:.3f}, at the price "
        f"{peak[0]:.4f}, where the lines of two plans cross. The optimum, {optimum:.3f}, is higher."
    )
    return picture(figure, "dual", alt)


@style.styled
def between(answers: pd.DataFrame, budget: float) -> Picture:
    """The columns `greedy`, `exact` and `bound` against the budgets in the index, read off at one budget."""
    figure, ax = style.canvas(height=4.4)
    budgets, here = answers.index.to_numpy(), answers.loc[budget]
    ax.fill_between(budgets, answers["exact"], answers["greedy"], step="post", color=plane.HULL_FILL)
    ax.step(budgets, answers["greedy"], where="post", color=style.MAIN, lw=4.5)
    ax.step(budgets, answers["exact"], where="post", color=style.BEST)
    ax.plot(budgets, answers["bound"], color=style.BOUND)
    for column, name, colour, offset in (
        ("greedy", "greedy answer", style.MAIN, (0, 11)),
        ("exact", "exact optimum", style.BEST, (48, 10)),
        ("bound", "lower bound", style.BOUND, (-8, -8)),
    ):
        ax.plot(budget, here[column], "o", ms=10, color=colour, mec="white", zorder=5)
        tag(ax, f"{name}: {here[column]:.2f}", (budget, here[column]), offset, colour, leader=column == "exact")
    ax.set(xlabel="budget (€1,000)", ylabel=plane.BACKORDERS, xlim=(budgets[0], budgets[-1] + 0.06 * np.ptp(budgets)))
    ax.set_title("The optimum lies between the greedy answer and the bound")
    alt = (
        "Backorders against the budget. The greedy answer is a coarse staircase, the exact optimum a finer one below "
        f"it, and the lower bound a convex curve; all meet at efficient points. At a budget of {budget:g} they are "
        f"{here['greedy']:.2f}, {here['exact']:.2f} and {here['bound']:.2f}."
    )
    return picture(figure, "between", alt)


@style.styled
def loss(curve: Curve, losses: dict[int, float]) -> Picture:
    """The share by which the greedy answer exceeds the bound, and its true losses at some budgets."""
    figure, ax = style.canvas(height=4.4)
    budgets = np.arange(0.9 * min(losses), curve.g[-1])
    greedy = curve.f[np.searchsorted(curve.g, budgets, side="right") - 1]
    ax.plot(budgets, greedy / np.interp(budgets, curve.g, curve.f) - 1, color=style.BOUND, lw=1.3)
    for budget, share in losses.items():
        ax.plot(budget, share, "o", ms=10, color=style.MAIN, mec="white")
        tag(ax, f"true loss at {budget:,}: {share:.2%}", (budget, share), (0, 62), style.MAIN, leader=True)
    ax.set(xlabel="budget (€1,000)", ylabel="greedy answer above the bound", ylim=(0, 1.55 * max(losses.values())))
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.yaxis.set_major_formatter("{x:.0%}")
    ax.set_title("Greed loses most just before a large step")
    marked = " and ".join(f"{share:.2%} at {budget:,}" for budget, share in losses.items())
    alt = f"The gap from greed to the bound is a saw, with one tooth for each step. The true loss is {marked}."
    return picture(figure, "loss", alt)
