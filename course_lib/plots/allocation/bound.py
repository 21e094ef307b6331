"""The plan and the bound that a price gives, and how far the greedy answer can be from the optimum."""

import numpy as np
import pandas as pd

from course_lib.allocation import Curve
from course_lib.plots import style
from course_lib.plots.allocation import plane
from course_lib.plots.allocation.plane import at, tag, vector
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


@style.styled
def price_bound(points: pd.DataFrame, budget: float, price: float, greedy: tuple[int, ...]) -> Picture:
    """The supporting line's height at the budget, below the optimum. `points` must hold the plan that it touches."""
    within, touched = points[points["g"] <= budget], plane.touching(points, price)
    best, bound = within.iloc[within["f"].argmin()], touched["f"] + price * (touched["g"] - budget)
    short = round(best["f"], 3) - round(bound, 3)  # of the numbers as they are shown
    verdict = f"{short:.3f} below the optimum" if short else "the optimum"
    title = f"The price {price:.3f} proves f ≥ {bound:.3f}: that is {verdict}".replace("-", "−")
    figure, ax = style.chart(title, height=4.1)
    plane.frame(ax, points, points["g"].max(), budget)
    ax.set_ylim(bottom=min(ax.get_ylim()[0], bound - 0.1 * np.ptp(points["f"])))  # a poor bound stays in view
    plane.dots(ax, points, "#CCCCCC", 3.5)
    plane.dots(ax, within, "#777777", 3.5)
    plane.supporting_line(ax, touched, price)
    ax.plot([], [], "o", ms=13, color=style.BOUND, mfc="none", mew=2.2, label="best score")
    ax.plot(budget, bound, "D", ms=10, color=style.BOUND, label="bound")
    plane.star(ax, at(best), label=f"optimum {vector(best.name)}: {best['f']:.3f}")
    plane.curve(ax, points.loc[[greedy]], lw=0, label=f"greedy {vector(greedy)}: {points.at[greedy, 'f']:.3f}")
    figure.legend(loc="outside lower center", ncols=4, fontsize=13, handletextpad=0.1, columnspacing=0.5)
    alt = (
        f"A supporting line of slope −{price:.3f} crosses the budget of {budget:g} at the height {bound:.3f}. "
        f"Every affordable plan lies at least that high; the best, {vector(best.name)}, is at {best['f']:.3f}."
    )
    return picture(figure, "price_bound", alt)


@style.styled
def dual(bounds: pd.Series, path: pd.DataFrame, budget: float, optimum: float) -> Picture:
    """The bound at each price in the index, under the lines of the last two plans of the algorithm's `path`."""
    prices, peak = bounds.index.to_numpy(), (bounds.idxmax(), bounds.max())
    figure, ax = style.chart("Even the best price leaves a gap below the optimum", height=4.4)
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
    alt = (
        f"The dual function is concave and made of straight pieces. It peaks at {peak[1]:.3f}, at the price "
        f"{peak[0]:.4f}, where the lines of two plans cross. The optimum, {optimum:.3f}, is higher."
    )
    return picture(figure, "dual", alt)


@style.styled
def between(answers: pd.DataFrame, budget: float) -> Picture:
    """The columns `greedy`, `exact` and `bound` against the budgets in the index, read off at one budget."""
    budgets, here = answers.index.to_numpy(), answers.loc[budget]
    figure, ax = style.chart("The optimum lies between the greedy answer and the bound", height=4.4)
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
    alt = (
        "Backorders against the budget. The greedy answer is a coarse staircase, the exact optimum a finer one below "
        f"it, and the lower bound a convex curve; all meet at efficient points. At a budget of {budget:g} they are "
        f"{here['greedy']:.2f}, {here['exact']:.2f} and {here['bound']:.2f}."
    )
    return picture(figure, "between", alt)


@style.styled
def loss(curve: Curve, losses: dict[int, float]) -> Picture:
    """The share by which the greedy answer exceeds the bound, and its true losses at some budgets."""
    budgets = np.arange(0.9 * min(losses), curve.g[-1])
    greedy = curve.f[np.searchsorted(curve.g, budgets, side="right") - 1]
    figure, ax = style.chart("Greed loses most just before a large step", height=4.4)
    ax.plot(budgets, greedy / np.interp(budgets, curve.g, curve.f) - 1, color=style.BOUND, lw=1.3)
    for budget, share in losses.items():
        ax.plot(budget, share, "o", ms=10, color=style.MAIN, mec="white")
        tag(ax, f"true loss at {budget:,}: {share:.2%}", (budget, share), (0, 62), style.MAIN, leader=True)
    ax.set(xlabel="budget (€1,000)", ylabel="greedy answer above the bound", ylim=(0, 1.55 * max(losses.values())))
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.yaxis.set_major_formatter("{x:.0%}")
    marked = " and ".join(f"{share:.2%} at {budget:,}" for budget, share in losses.items())
    alt = f"The gap from greed to the bound is a saw, with one tooth for each step. The true loss is {marked}."
    return picture(figure, "loss", alt)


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
    shown, last = points[points["g"] <= 1.16 * budget], walked.iloc[-1]
    plan = vector(last.name)
    figure, ax = style.chart(f"At the price λ = {price:.3f}, the supporting line touches {plan}", height=4.0)
    plane.frame(ax, shown, 1.18 * budget, budget)
    plane.dots(ax, shown, "#D9D9D9", 4)
    plane.dots(ax, shown[shown["g"] <= budget], size=4)
    plane.supporting_line(ax, last, price)
    plane.walk(ax, walked, budget)
    offset = (13, 0) if last["g"] < 0.1 * budget else (-8, -9) if last["g"] <= budget else (0, -14)
    tag(ax, plan, at(last), offset, style.MAIN)
    alt = f"A line of slope −{price:.3f} touches the cloud of plans from below at {plan}."
    return picture(figure, "rolling_line", alt)
