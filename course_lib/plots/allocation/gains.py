"""What each further unit gains, which units are worth their cost, and the order in which greed buys them."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from course_lib.plots import style
from course_lib.plots.allocation import plane
from course_lib.plots.allocation.plane import at, tag, vector
from course_lib.plots.picture import Picture, picture
from course_lib.plots.stepper import Stepper

Terms = Sequence[Callable[[int], float]]


def backorders(f: Terms, names: Sequence[str], most: int = 6) -> Picture:
    """Each part's expected backorders against its stock, and what each spare removes."""
    return _gains(f, names, most, "backorders", "expected backorders", "Each spare helps less than the one before")


def fill_rate(f: Terms, names: Sequence[str], most: int = 6) -> Picture:
    """The same for failures that find the shelf empty, where a later spare can gain more."""
    return _gains(f, names, most, "fill_rate", "misses per repair time", "A later spare can help more than the first")


@style.styled
def benefit(tables: Sequence[Sequence[float]], names: Sequence[str]) -> Picture:
    """Each medium's bookings from 0, 1, 2, … campaigns, beside their negatives."""
    figure, axes = style.canvas(1, 2, height=4.4)
    sides = (1, "bookings", "Concave: maximise it"), (-1, "f = −bookings", "Convex: minimise it")
    for ax, (sign, measure, title) in zip(axes, sides, strict=True):
        for row, name, colour in zip(tables, names, style.SERIES, strict=False):
            ax.plot(sign * np.array(row), "o-", color=colour)
            tag(ax, name, (len(row) - 1, sign * row[-1]), (9, 0), colour)
        levels = max(map(len, tables))
        ax.set(xlabel="campaigns, s", ylabel=measure, xticks=range(levels), xlim=(-0.2, levels + 0.1))
        ax.set_title(title, size=13, weight="normal")
    figure.suptitle("Turned upside down, a benefit is an f like any other")
    alt = (
        f"Left: bookings from {', '.join(names)} rise with each campaign, but ever more slowly. "
        "Right: their negatives fall ever more slowly, as backorders do."
    )
    return picture(figure, "benefit", alt)


@style.styled
def offers(quotients: pd.DataFrame, price: float) -> Picture:
    """Each item's quotients (one column an item), with those above the price in colour."""
    figure, axes = style.canvas(1, quotients.shape[1], height=4.0, sharey=True)
    bought = quotients > price
    for ax, name, colour in zip(axes, quotients, style.SERIES, strict=False):
        ax.bar(quotients.index + 1, quotients[name], color=np.where(bought[name], colour, "#CCCCCC"))
        ax.axhline(price, color=style.BOUND)
        ax.set(xlabel="which spare", xticks=quotients.index + 1)
        ax.set_title(f"{name}: buy {bought[name].sum()}", size=13, weight="normal")
    axes[0].set_ylabel("quotient: gain per €1,000")
    tag(axes[0], f"λ = {price:g}", (len(quotients) + 0.5, price), (-1, 4), style.BOUND)
    figure.suptitle("Buy every spare whose bar is above the price")
    alt = f"Bars of each spare's quotient. Those above the price {price:g} make the plan {vector(bought.sum())}."
    return picture(figure, "offers", alt)


@style.styled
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
        figure, (left, right) = style.canvas(1, 2, height=4.0, width_ratios=(4, 5))
        figure.suptitle(title)
        _table(left, table, x, latest, style.WRONG if g > budget else style.MAIN)
        plane.frame(right, pd.concat([points, path]), 1.06 * path["g"].max(), budget)
        plane.dots(right, points, "#CCCCCC", 3.5)
        plane.walk(right, path.iloc[: k + 1], budget)
        right.text(0.04, 0.05, f"x = {vector(x)}", transform=right.transAxes, weight="bold", size=15)
        alt = f"The table with {k} of its quotients cancelled, beside the curve as far as {vector(x)}."
        frames.append((picture(figure, "cancelling", alt), caption))
    return Stepper("The quotients are cancelled as the curve grows", frames, key=len(frames) - 2)


@style.styled
def _gains(terms: Terms, names: Sequence[str], most: int, file: str, measure: str, title: str) -> Picture:
    figure, (left, right) = style.canvas(1, 2, height=4.4)
    stock, width = np.arange(most + 1), 0.8 / len(terms)
    for j, (f_j, name) in enumerate(zip(terms, names, strict=True)):
        values, colour = np.array([f_j(s) for s in range(most + 1)]), style.SERIES[j]
        left.plot(stock, values, "o-", color=colour)
        tag(left, name, (0, values[0]), (-9, 0), colour)
        right.bar(stock[1:] + (j - (len(terms) - 1) / 2) * width, -np.diff(values), width, color=colour)
    left.set(xlabel="spares in stock, s", ylabel=measure, xticks=stock, xlim=(-2.6, most + 0.3))
    right.set(xlabel="which spare", ylabel="how many it removes", xticks=stock[1:])
    figure.suptitle(title)
    alt = f"{title}. Left: {measure} for {', '.join(names)}, with 0 to {most} spares. Right: bars of each spare's gain."
    return picture(figure, file, alt)


def _table(ax: Axes, table: pd.DataFrame, x: tuple[int, ...], latest: tuple[int, int] | None, colour: str) -> None:
    """The quotients, with the top x_j of column j struck out and the latest one highlighted."""
    rows, columns = table.shape
    ax.set(xlim=(-1, columns - 0.4), ylim=(rows - 0.4, -1.5))
    ax.set_axis_off()
    ax.axhline(-0.55, xmax=0.96, color=style.INK, lw=1)
    for j, name in enumerate(table.columns):
        style.label(ax, name, (j, -1), (0, 0), weight="bold")
    for s in range(rows):
        style.label(ax, f"s = {s}", (-0.8, s), (0, 0), color="#666666", size=12)
    for s, j in np.ndindex(rows, columns):
        ink, weight = (colour, "bold") if (s, j) == latest else (style.INK, "normal")
        style.label(ax, f"{table.iloc[s, j]:.3f}", (j, s), (0, 0), size=15, color=ink, weight=weight)
        if s < x[j]:
            ax.bar(j, 0.8, 0.92, s - 0.4, color=colour if (s, j) == latest else style.MUTED, alpha=0.2)
            ax.plot([j - 0.4, j + 0.4], [s + 0.25, s - 0.25], color=ink, lw=1, alpha=0.5)
