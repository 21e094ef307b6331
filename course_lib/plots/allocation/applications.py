"""A fleet's parts list, the House of Representatives, and the student's own list."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from course_lib.allocation import Allocation, Curve
from course_lib.plots import style
from course_lib.plots.allocation import plane
from course_lib.plots.picture import Picture, picture

_LONGEST_LABEL = 22


@style.styled
def fleet(curve: Curve, rule: pd.DataFrame, chosen: float, cheapest: Allocation) -> Picture:
    """The efficient curve against a rule of thumb, whose row `chosen` is matched by `cheapest` at a lower cost."""
    g, f = plane.at(rule.loc[chosen])
    saving = 1 - cheapest.g / g
    figure, ax = style.chart(f"Protecting every part alike wastes {saving:.0%} of the money", height=4.4)
    ax.plot(curve.g, curve.f, color=style.MAIN, lw=3)
    plane.dots(ax, rule, style.OTHER, 7, linestyle="-")
    ax.annotate("", (cheapest.g, f), (g, f), arrowprops={"arrowstyle": "-|>", "color": style.BEST, "lw": 2.4})
    plane.tag(ax, f"{saving:.0%} cheaper", (cheapest.g, f), (-8, -4), style.BEST)
    style.label(ax, f"{chosen:.0%} for every part", (g, f), (8, 4))
    left, top = plane.at(rule.iloc[0])
    plane.tag(ax, "the same protection for every part", (left, top), (8, 4), style.OTHER)
    plane.tag(ax, "efficient curve", (left, float(np.interp(left, curve.g, curve.f))), (-4, -8), style.MAIN)
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.set(xlabel=plane.COST, ylabel=plane.BACKORDERS, xlim=(0.5 * left, None), ylim=(0, 1.4 * top))
    alt = (
        "Expected backorders against cost for a fleet. The efficient curve lies below the rule that protects every "
        f"part alike. It matches the backorders of the {chosen:.0%} rule at a cost that is {saving:.0%} lower."
    )
    return picture(figure, "fleet", alt)


@style.styled
def last_seats(claims: pd.DataFrame, size: int) -> Picture:
    """The `state` and `priority` of the seats numbered in the index, either side of the last seat, `size`."""
    winner, loser = claims.loc[size], claims.loc[size + 1]
    margin = winner["priority"] / loser["priority"] - 1
    figure, ax = style.chart(f"{winner['state']} takes the last seat from {loser['state']} by {margin:.4%}", height=4.4)
    for seat, (state, priority) in claims[["state", "priority"]].iterrows():
        colour = style.MAIN if seat <= size else style.OTHER
        ax.plot(priority, seat, "o", ms=11, color=colour)
        style.label(ax, f"{state}  {priority:,.0f}", (priority, seat), (11, 0))
    ax.axhline(size + 0.5, color=style.INK, lw=1.2, linestyle=":")
    style.label(ax, "the House is full", (1, size + 0.5), (-2, 3), xycoords=ax.get_yaxis_transform())
    low, span = claims["priority"].min(), np.ptp(claims["priority"])
    ax.set(xlabel="priority value (people)", ylabel="seat", yticks=claims.index)
    ax.set_xlim(low - 0.05 * span, low + 1.5 * span)
    ax.invert_yaxis()
    ax.xaxis.set_major_formatter("{x:,.0f}")
    alt = (
        f"Priority values of seats {claims.index[0]} to {claims.index[-1]}. Seat {size} goes to {winner['state']} "
        f"with {winner['priority']:,.0f}, just ahead of {loser['state']} with {loser['priority']:,.0f}."
    )
    return picture(figure, "last_seats", alt)


@style.styled
def stock_plan(curve: Curve, best: Allocation, budget: float) -> Picture:
    """The efficient curve with the best allocation within the budget, beside that allocation's stock levels."""
    figure, (left, right) = style.canvas(1, 2, height=4.9, width_ratios=(3, 2))
    reach = min(budget, 3 * best.g or budget)  # a far larger budget would squash the curve against the axis
    g, f = curve.g[curve.g <= reach], curve.f[curve.g <= reach]
    left.plot(g, f, "o-" if len(g) <= 60 else "-", ms=5, color=style.MAIN, label="efficient curve")
    plane.star(left, (best.g, best.f), label="your plan")
    if reach == budget:
        left.axvline(budget, color=style.INK, lw=1.2, linestyle=":", label="budget")
    left.legend(loc="upper center")
    _cost_axis(left, reach)
    left.set_ylabel(plane.BACKORDERS)
    stock = pd.Series(best.x)
    _stock_bars(right, stock)
    figure.suptitle(f"The plan takes expected backorders from {curve.f[0]:,.2f} to {best.f:,.2f}")
    alt = (
        f"Left: the efficient curve up to a cost of {reach:,.14g}, with the plan at cost {best.g:,.14g} and "
        f"{best.f:,.2f} expected backorders. Right: bars of the plan's stock levels, {stock.sum():,} spares in all."
    )
    return picture(figure, "stock_plan", alt)


def _cost_axis(ax: Axes, reach: float) -> None:
    """Count very large or small costs in a power of 1,000, so that the ticks stay short and in one notation."""
    plain = reach <= 0 or 0.01 <= reach < 1e6
    unit = 1 if plain else 1000.0 ** (math.log10(reach) // 3)
    ax.xaxis.set_major_locator(MaxNLocator(4))
    ax.xaxis.set_major_formatter(lambda g, _: f"{g / unit:,.10g}")
    ax.set_xlabel("cost g" if plain else f"cost g (in units of {unit:,.14g})")


def _stock_bars(ax: Axes, stock: pd.Series) -> None:
    """One bar a part, or only the largest when there are too many to read."""
    shown = stock.sort_values(ascending=False, kind="stable").iloc[: style.MOST_ROWS]
    ax.bar_label(ax.barh(range(len(shown)), shown, color=style.BEST), padding=3, size=12)
    style.name_rows(ax, [style.short(name, _LONGEST_LABEL) for name in shown.index])
    ax.set(xlim=(0, 1.25 * max(shown.max(), 1)), ylim=(max(len(shown), 4) - 0.4, -0.6))
    ax.set_xlabel("spares" if len(shown) == len(stock) else f"spares (top {len(shown)} of {len(stock):,})")
    ax.xaxis.set_major_locator(MaxNLocator(3, integer=True))
