"""What each further unit gains, and which units are worth their cost."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from course_lib.plots import style
from course_lib.plots.allocation.plane import tag, vector
from course_lib.plots.picture import Picture, picture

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
