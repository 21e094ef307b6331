"""What a relaxation may do that an arrangement may not, and the bounds that result."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from course_lib.plots import style
from course_lib.plots.picture import Picture, picture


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
def blending(residuals: Sequence[float], weights: Sequence[float]) -> Picture:
    """Jensen's inequality: what each relaxation pays for a blend of two rows with these residuals."""
    figure, ax = style.canvas(height=4.2)
    r = np.array(residuals)
    mean, price = round(r @ weights, 9), r**2 @ weights
    grid = np.linspace(r.min() - 0.5, r.max() + 0.5, 100)
    ax.plot(grid, grid**2, color=style.INK, linewidth=1.5)
    ax.plot(r, r**2, "o--", color=style.MUTED, markersize=11, markerfacecolor=style.INK)
    for end, weight in zip(r, weights, strict=True):
        style.label(ax, f"pattern,\nweight {weight:.2f}", (end, end**2), (12 * np.sign(end - mean), -2))
    for text, cost, side in (("Patterns pay", price, (-8, 8)), ("Permutations pay", mean**2, (0, -12))):
        ax.plot(mean, cost, "D", color=style.BOUND, markersize=12)
        style.label(ax, f"{text} {cost:g}", (mean, cost), side, weight="bold")
    ax.vlines(mean, mean**2, price, color=style.BOUND, linestyle=":")
    ax.set(xlabel="residual r", ylabel="cost r²", xmargin=0.12, ymargin=0.15)
    ax.set_title("In one blended row, the mean square exceeds the squared mean")
    alt = f"A chord joins two rows on a parabola. Their blend costs {price:g} on the chord, and {mean**2:g} below it."
    return picture(figure, "blending", alt)


@style.styled
def birkhoff(weights: Sequence[float], choices: Sequence[Sequence[int]]) -> Picture:
    """A fractional matrix as a weighted average of permutation matrices. A choice lists each row's value."""
    figure, axes = style.canvas(1, len(choices) + 1, height=3, gridspec_kw={"wspace": 0.12})
    parts = np.eye(len(choices[0]))[np.array(choices)]
    titles = ["A blend", *(f"{'+' if k else '='} {weight:g} ×" for k, weight in enumerate(weights))]
    for ax, P, title in zip(axes, [np.tensordot(weights, parts, 1), *parts], titles, strict=True):
        ax.imshow(P, cmap="Blues", vmin=-0.1, vmax=1.3)
        for (i, k), entry in np.ndenumerate(P):
            ax.text(k, i, f"{entry:g}", ha="center", va="center", size=16, color="white" if entry == 1 else style.INK)
        ax.set_title(title, loc="center")
        ax.set_axis_off()
    point = "A blend is a weighted average of permutation matrices"
    figure.suptitle(point)
    return picture(figure, "birkhoff", f"{point}: here {len(weights)}, with weights {', '.join(map(str, weights))}.")
