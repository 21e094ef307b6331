"""The pattern model: what it chooses from, why its bound is the higher, and how large it grows."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from course_lib.inputs import FloatArray
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture


@style.styled
def pattern_table(patterns: FloatArray, prices: FloatArray, chosen: FloatArray) -> Picture:
    """Which values each pattern uses, with the `chosen` patterns marked. No column may repeat a value.

    If twice as many are chosen as there are rows, each counts as a half.
    """
    figure, ax = style.canvas(height=4.2)
    values = [(j, value) for j, column in enumerate(patterns.T) for value in np.unique(column)]
    names = [f"({', '.join(f'{value:g}' for value in pattern)})" for pattern in patterns]
    taken = (patterns[:, None] == chosen).all(axis=2).any(axis=1)
    for p, pattern in enumerate(patterns):
        used = [values.index(entry) for entry in enumerate(pattern)]
        ax.plot([p] * len(used), used, "o-", color=style.BEST if taken[p] else style.MUTED, markersize=16)
    priced = [f"{name}\n{round(price, 3):g}" for name, price in zip(names, prices, strict=True)]
    ax.set_xticks(range(len(names)), priced)
    ax.set_yticks(range(len(values)), [f"column {j + 1}: {value:g}" for j, value in values])
    for tick, bold in zip(ax.get_xticklabels(), taken, strict=True):
        tick.set(color=style.BEST if bold else style.INK, weight="bold" if bold else "normal")
    ax.set(xlabel="pattern, and its price", ylabel="value to be used", ylim=(len(values) - 0.5, -0.5))
    ax.grid(axis="y")
    halves = len(chosen) * patterns.shape[1] == 2 * len(values)
    point = "Half of each green pattern uses" if halves else "The green patterns use"
    figure.suptitle(f"{point} every value once, at the least total price")
    picked = ", ".join(np.array(names)[taken])
    alt = f"A grid joins each of {len(names)} patterns to its values. {point} every value once: {picked}."
    return picture(figure, "halves" if halves else "patterns", alt)


@style.styled
def blending(residuals: Sequence[float], weights: Sequence[float]) -> Picture:
    """Jensen's inequality: what each relaxation pays for a blend of two rows with these residuals."""
    r = np.array(residuals)
    mean, price = round(r @ weights, 9), r**2 @ weights
    grid = np.linspace(r.min() - 0.5, r.max() + 0.5, 100)
    figure, ax = style.chart("In one blended row, the mean square exceeds the squared mean")
    ax.plot(grid, grid**2, color=style.INK, linewidth=1.5)
    ax.plot(r, r**2, "o--", color=style.MUTED, markersize=11, markerfacecolor=style.INK)
    for end, weight in zip(r, weights, strict=True):
        style.label(ax, f"pattern,\nweight {weight:.2f}", (end, end**2), (12 * np.sign(end - mean), -2))
    for text, cost, side in (("Patterns pay", price, (-8, 8)), ("Permutations pay", mean**2, (0, -12))):
        ax.plot(mean, cost, "D", color=style.BOUND, markersize=12)
        style.label(ax, f"{text} {cost:g}", (mean, cost), side, weight="bold")
    ax.vlines(mean, mean**2, price, color=style.BOUND, linestyle=":")
    ax.set(xlabel="residual r", ylabel="cost r²", xmargin=0.12, ymargin=0.15)
    alt = f"A chord joins two rows on a parabola. Their blend costs {price:g} on the chord, and {mean**2:g} below it."
    return picture(figure, "blending", alt)


@style.styled
def bounds(table: pd.DataFrame) -> Picture:
    """One panel for each column of `table`, a data set. Its rows are named lower bounds, and last the optimum."""
    figure, axes = style.canvas(1, table.shape[1], sharey=True, height=4, gridspec_kw={"wspace": 0.08})
    facts = []
    for ax, (name, values) in zip(axes, table.abs().items(), strict=True):
        texts = [f"{round(value, 3):.4g}" for value in values]
        bars = ax.barh(table.index, values, 0.6, color=[style.BOUND] * (len(table) - 1) + [style.BEST])
        ax.bar_label(bars, texts, padding=4, weight="bold")
        ax.set(xlabel="Σ r²", xlim=(0, 1.3 * values.max()), ylim=(len(table) - 0.5, -0.5))
        ax.set_title(str(name), fontsize=13)
        facts.append(f"{name}: {', '.join(texts)}.")
    figure.suptitle("Each bound is at least as high as the one before it")
    return picture(figure, "bounds", f"Bars for {'; '.join(table.index)}. {' '.join(facts)}")


@style.styled
def growth(columns: Sequence[int], most_rows: int, limit: int) -> Picture:
    """The n^m patterns for each number of columns m, against a limit."""
    n = np.arange(2.0, most_rows + 1)
    facts = []
    figure, ax = style.chart("Each extra column multiplies the patterns by n")
    for m, colour in zip(columns, style.SERIES, strict=False):
        last = n[n**m <= limit][-1]
        ax.plot(n, n**m, color=colour, linewidth=1, linestyle=":")
        ax.plot(n[n <= last], n[n <= last] ** m, "o-", color=colour, markevery=[-1])
        style.label(ax, f"m = {m}", (last, last**m), (5, -8), weight="bold")
        if last < most_rows:
            style.label(ax, f"{last:g} rows", (last, limit), (-4, 6), weight="bold")
            facts.append(f"{last:g} rows of {m} columns")
    ax.axhline(limit, color=style.WRONG, linestyle="--", linewidth=1.5)
    style.label(ax, f"limit: {limit:,}", (1.1 * most_rows, limit), (-1, -4), color=style.WRONG)
    style.log_scale(ax, "y")
    ax.set(xlabel="rows, n", ylabel="patterns (log scale)", xlim=(0, 1.12 * most_rows), ylim=(1, 100 * limit))
    alt = f"Curves of n to the power m on a log scale. A limit of {limit:,} patterns allows {', '.join(facts)}."
    return picture(figure, "growth", alt)
