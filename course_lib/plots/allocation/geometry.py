"""The set M, its convex hull and its supporting lines."""

import numpy as np
import pandas as pd

from course_lib.plots import style
from course_lib.plots.allocation import plane
from course_lib.plots.allocation.plane import at, tag, vector
from course_lib.plots.picture import Picture, picture


@style.styled
def cloud(points: pd.DataFrame, budget: float) -> Picture:
    """Every allocation within the budget, and their convex hull."""
    figure, ax = style.chart(f"Of {len(points)} ways to spend the budget, few lie on the south-west edge", height=4.4)
    plane.frame(ax, points, 1.18 * budget, budget)
    plane.rope(ax, points, style.MAIN, 2)
    plane.dots(ax, points, "#777777")
    dearest = points[points["g"] > 0.95 * budget]
    cheapest, worst = points["g"].idxmin(), dearest["f"].idxmax()
    for x, offset in ((cheapest, (6, 6)), (worst, (22, 0))):
        plane.dots(ax, points.loc[[x]], style.INK, 8)
        style.label(ax, vector(x), at(points.loc[x]), offset)
    top = (at(points.loc[cheapest])[1] + at(points.loc[worst])[1]) / 2
    tag(ax, "convex hull of M", (budget / 2, top), (8, 6), style.MAIN)
    arrow = {"arrowstyle": "-|>", "color": style.BEST, "lw": 2.4}
    ax.annotate("", (0.06, 0.16), (0.17, 0.38), xycoords="axes fraction", arrowprops=arrow)
    ax.text(0.03, 0.07, "cheaper and better", transform=ax.transAxes, color=style.BEST, weight="bold")
    alt = (
        f"The set M: {len(points)} plans plotted by cost and expected backorders, inside their convex hull. "
        f"Near the budget, backorders run from {points['f'].min():.2f} to {dearest['f'].max():.2f}."
    )
    return picture(figure, "cloud", alt)


@style.styled
def quadrants(points: pd.DataFrame, price: float) -> Picture:
    """Proposition 3.3: the quadrant south-west of an efficient point lies below its supporting line."""
    figure, ax = style.chart("To beat an efficient point, a plan would have to lie below its line", height=4.4)
    plane.frame(ax, points, 1.03 * points["g"].max())
    point = plane.touching(points, price)
    (g, f), left, bottom = at(point), ax.get_xlim()[0], ax.get_ylim()[0]
    ax.fill_between([left, g], bottom, f, facecolor="#E0F3ED", edgecolor=style.BEST, lw=1.5)
    ax.text((left + g) / 2, (bottom + f) / 2, "no dearer and no worse:\nno other point is here", ha="center")
    plane.dots(ax, points)
    plane.supporting_line(ax, point, price)
    plane.curve(ax, point.to_frame().T, ms=13)
    tag(ax, f"efficient: {vector(point.name)}", (g, f), (-10, -8), style.MAIN)
    low = bottom + 0.2 * (f - bottom)
    tag(ax, "supporting line", (g + (f - low) / price, low), (-16, -2), style.BOUND)
    alt = (
        f"The set M with a supporting line through {vector(point.name)}. The shaded quadrant of points that are "
        "no dearer and no worse lies below the line, so it holds no other point of M."
    )
    return picture(figure, "quadrants", alt)


@style.styled
def pareto(points: pd.DataFrame, front: pd.DataFrame, efficient: pd.DataFrame, label: tuple[int, ...]) -> Picture:
    """The undominated plans, `front`, against the efficient ones. The plan `label` is named."""
    within = efficient[efficient["g"] <= points["g"].max()]
    title = f"{len(front)} affordable plans are Pareto-optimal, but only {len(within)} are efficient"
    figure, ax = style.chart(title, height=4.4)
    plane.frame(ax, points, 1.03 * points["g"].max())
    plane.dots(ax, points, "#CCCCCC")
    plane.dots(ax, front, style.OTHER, 8, linestyle="-", lw=1.5, drawstyle="steps-post", marker="s")
    plane.curve(ax, efficient)
    text = f"{vector(label)}: Pareto-optimal,\nbut above the curve"
    tag(ax, text, at(front.loc[label]), (30, 62), style.OTHER, leader=True)
    tag(ax, "efficient curve", at(within.iloc[-2:].mean()), (-10, -8), style.MAIN)
    alt = f"{title}. They form a staircase that touches the efficient curve at its corners, and lies above it between."
    return picture(figure, "pareto", alt)


@style.styled
def equal_costs(points: pd.DataFrame, path: pd.DataFrame) -> Picture:
    """With equal unit costs M is a row of columns, and the algorithm visits the foot of each."""
    figure, ax = style.chart("With equal costs, the algorithm finds the foot of every column", height=4.4)
    plane.frame(ax, points, 1.06 * points["g"].max())
    plane.dots(ax, points)
    plane.curve(ax, path)
    for x, point in path.iloc[1:].iterrows():
        style.label(ax, vector(x), at(point), (-1, -9), color=style.MAIN)
    ax.set(xlabel="number of spares, g", xticks=path["g"])
    alt = (
        f"Plans of up to {points['g'].max():g} spares form vertical columns, one for each total. The efficient "
        f"curve joins the lowest point of every column, and ends at {vector(path.index[-1])}."
    )
    return picture(figure, "equal_costs", alt)


@style.styled
def hull(points: pd.DataFrame, path: pd.DataFrame, boundary: pd.DataFrame, budget: float, price: float) -> Picture:
    """The efficient curve against the south-west boundary of the hull, with one supporting line.

    `path` is the algorithm's points, of which the last is over the budget.
    """
    efficient, over = path.iloc[:-1], path.iloc[-1]
    tail = boundary[boundary["g"] >= efficient["g"].iloc[-1]]
    best, touched = tail.iloc[-1], plane.touching(points, price)
    figure, ax = style.chart("Greedy buying traces the convex hull, until the budget cuts in", height=4.4)
    plane.frame(ax, points, 1.3 * budget, budget)
    ax.set_ylim(top=1.05 * points["f"].max(), bottom=0.55 * over["f"])
    plane.rope(ax, points, "#C9D6E0", 1.2)
    plane.dots(ax, points)
    reach = np.array([-0.2, 0.17]) * budget
    ax.plot(touched["g"] + reach, touched["f"] - price * reach, color=style.BOUND)
    plane.curve(ax, tail, style.OTHER, marker="s", ms=8)
    plane.walk(ax, path, budget, zorder=5)
    plane.dots(ax, touched.to_frame().T, style.BOUND, 18, mfc="none", mew=2.2, zorder=6)
    plane.star(ax, at(best))

    dearest = points[points["g"] == points["g"].max()]
    dots = f"M: a dot for\neach of the {len(points)}\naffordable\nplans"
    tag(ax, dots, at(dearest.loc[dearest["f"].idxmax()]), (16, 0), "#666666", leader=True)
    tag(ax, "convex hull of M", (budget / 2, points["f"].max()), (1, -12), "#5B7F99")
    tag(ax, "efficient\ncurve", at(efficient.iloc[-2:].mean()), (-46, -20), style.MAIN, leader=True)
    tag(ax, "supporting line,\nslope −λ", at(touched), (36, -54), style.BOUND, ha="right")
    greedy = efficient.iloc[-1]
    tag(ax, f"greedy answer\n{vector(greedy.name)}", at(greedy), (-30, -36), style.MAIN, leader=True)
    tag(ax, "the hull's tail", at(tail.iloc[1]), (-6, -46), style.OTHER, leader=True, ha="center")
    tag(ax, f"optimum\n{vector(best.name)}", at(best), (13, 1), style.BEST)
    tag(ax, f"next step\n{vector(over.name)}", at(over), (9, -1), style.WRONG)
    alt = (
        f"{len(points)} plans plotted by cost and expected backorders, inside their convex hull. The "
        f"efficient curve follows the hull's lower left edge through {len(efficient)} points, and a supporting line "
        f"of slope −λ touches it at {vector(touched.name)}. The algorithm's next step is over the budget of "
        f"{budget:g}. The hull goes on along a tail of {len(tail) - 1} points that the algorithm misses, ending at "
        f"the best affordable plan, {vector(best.name)}."
    )
    return picture(figure, "hull", alt)
