"""What the constraints allow, and what their relaxation allows."""

import numpy as np
from matplotlib.colors import ListedColormap
from numpy.typing import ArrayLike

from course_lib import inputs
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture
from course_lib.plots.style import listed, number

_CORNERS = np.array([(1, 1), (0, 1), (0, 0)])  # δ at the breaks k = 1, 2, 3 of two items


@style.styled
def staircase(patterns: ArrayLike) -> Picture:
    """The ordered 0-1 patterns, one a row, each named by its break."""
    rows = inputs.array(patterns, "patterns", 2)
    rows = rows[np.argsort(-rows.sum(axis=1))]
    count, n = rows.shape
    figure, ax = style.chart(f"Only {count} of the {2**n} patterns are ordered: one for each break")
    ax.pcolormesh(rows, cmap=ListedColormap([style.MAIN, style.OTHER]), edgecolors="white", linewidth=2)
    for (row, i), value in np.ndenumerate(rows):
        ax.text(i + 0.5, row + 0.55, number(value), ha="center", va="center", color=style.INK if value else "white")
    ax.set_xticks(np.arange(n) + 0.5, [str(i + 1) for i in range(n)])
    ax.set_yticks(np.arange(count) + 0.5, [number(1 + n - row.sum()) for row in rows])
    ax.set(xlabel="item i", ylabel="break k", ylim=(count, 0))
    ax.spines[:].set_visible(False)
    alt = f"A grid of {count} patterns of {n} binary digits. Each row is zeros and then ones, so they form a staircase."
    return picture(figure, "ordered_patterns", alt)


@style.styled
def absolute_value(x: float) -> Picture:
    """The region z ≥ x and z ≥ −x, and how minimising z at the given x lands on |x|."""
    reach = 2 * abs(inputs.number(x, "x"))
    ends = np.array([-reach, 0, reach])
    figure, ax = style.chart("Two straight lines hold z up, and minimising pushes it down to |x|")
    ax.fill_between(ends, np.abs(ends), reach, color=style.MAIN, alpha=0.12, linewidth=0)
    for sign, name, colour in ((1, "z = x", style.MAIN), (-1, "z = −x", style.OTHER)):
        ax.plot(ends, sign * ends, color=colour)
        style.label(ax, name, (sign * 0.8 * reach, 0.8 * reach), (sign * 8, -6))
    ax.annotate("", (x, 1.08 * abs(x)), (x, 0.95 * reach), arrowprops={"arrowstyle": "-|>", "color": style.INK})
    style.label(ax, "minimise z", (x, 0.88 * reach))
    ax.plot(x, abs(x), "o", color=style.BEST, markersize=12)
    style.label(ax, f"x = {number(x)}, z = {number(abs(x))}", (x, abs(x)), (8 * np.sign(x), -8), color=style.BEST)
    ax.text(0, 0.5 * reach, "allowed:\nz ≥ x and z ≥ −x", ha="center")
    ax.set(xlabel="x = left sum − right sum", ylabel="z", xlim=(-reach, reach), ylim=(-0.2 * reach, reach))
    alt = (
        "The lines z = x and z = −x form a V, and the region above both is shaded. "
        f"At x = {number(x)}, an arrow pushes z down until it meets the V at {number(abs(x))}."
    )
    return picture(figure, "absolute_value", alt)


@style.styled
def averaged_splits(differences: ArrayLike, weights: ArrayLike) -> Picture:
    """Each break's left − right on the V of |x|, and the two prices of a weighted average of breaks."""
    s, u = inputs.array(differences, "differences"), inputs.array(weights, "weights")
    mean, mean_gap = float(s @ u), float(np.abs(s) @ u)
    figure, ax = style.chart("The relaxation averages bad splits, and their errors cancel")
    ax.plot([s.min(), 0, s.max()], [-s.min(), 0, s.max()], color=style.MUTED, linewidth=1.5)
    ax.plot(s, np.abs(s), "o", color=style.MUTED)
    ax.plot(s[u > 0], np.abs(s[u > 0]), "o--", color=style.INK, linewidth=1.5, markersize=9)
    for k in np.flatnonzero(u):
        style.label(ax, f"k = {k + 1}", (s[k], abs(s[k])), (0, 9))
    ax.plot([mean, mean], [abs(mean), mean_gap], ":", color=style.INK, linewidth=1.5)
    for height, name, offset, colour in (
        (mean_gap, "average of the gaps", (0, 10), style.MAIN),
        (abs(mean), "gap of the average", (0, -10), style.BOUND),
    ):
        ax.plot(mean, height, "D", color=colour, markersize=10)
        style.label(ax, f"{name}: {number(height)}", (mean, height), offset, color=colour, weight="bold")
    style.label(ax, "each dot is a true split", (s.max() / 2, s.max() / 2), (8, -12), color="#555555")
    ax.set(xlabel="left sum − right sum", ylabel="gap", xmargin=0.08, ymargin=0.16)
    alt = (
        f"The {len(s)} splits lie on a V. A dashed line joins those that are averaged. The average of their gaps "
        f"is {number(mean_gap)}, but straight below it the gap of their average is {number(abs(mean))}."
    )
    return picture(figure, "averaged_splits", alt)


@style.styled
def four_models(differences: ArrayLike) -> Picture:
    """Two items' three breaks as corners, in δ and in u, with the points between shaded by each objective."""
    s = inputs.array(differences, "differences")
    a, b = np.meshgrid(*2 * [np.linspace(0, 1, 41)])
    u = np.stack([a * b, a * (1 - b), 1 - a], axis=-1)  # weights that cover the triangle
    best = np.abs(s).argmin()
    # Where an edge joins differences of opposite sign, one average of its ends cancels.
    cancel = [
        (s[j] * np.eye(3)[i] - s[i] * np.eye(3)[j]) / (s[j] - s[i]) for i, j in np.argwhere(np.outer(s < 0, s > 0))
    ]
    rows = {
        "gap of the average": (np.abs(u @ s), np.array(cancel), 0, style.BOUND),
        "average of the gaps": (u @ np.abs(s), np.eye(3)[[best]], abs(s[best]), style.BEST),
    }
    columns = {"ordered δ": _CORNERS, "one-hot u": np.array([(1, 0), (0.5, 1), (0, 0)])}
    figure, axes = style.canvas(2, 2, height=4.4)
    for pair, (objective, (cost, optima, bound, colour)) in zip(axes, rows.items(), strict=True):
        for ax, (variables, corners) in zip(pair, columns.items(), strict=True):
            ax.contourf(*(u @ corners).T, cost.T, np.linspace(0, np.abs(s).max() + 1e-9, 9), cmap="Greys", alpha=0.45)
            ax.fill(*corners.T, fill=False, edgecolor=style.INK)
            ax.plot(*(optima @ corners).T, "o-", color=colour, linewidth=5, markersize=11)
            for (x, y), gap in zip(corners, np.abs(s), strict=True):
                style.label(ax, f"gap {number(gap)}", (x, y), (10 if x else -10, 0))
            ax.text(1.05, 0.5, f"bound {number(bound)}", color=colour, weight="bold", va="center")
            ax.set(xlim=(-0.4, 1.6), ylim=(-0.15, 1.15))
            ax.set_axis_off()
            ax.set_title(f"{variables}, {objective}", loc="center", fontsize=13, fontweight="normal")
    figure.supxlabel("darker points cost more, and the cheapest are in colour", fontsize=13)
    figure.suptitle("For this problem, pricing lifts the bound in either set of variables", x=0.02, ha="left")
    alt = (
        f"Four triangles whose corners are splits with gaps {listed(np.abs(s))}. In δ and in u alike, the gap of the "
        f"average is 0 along a line. The average of the gaps is least, {number(abs(s[best]))}, at a corner."
    )
    return picture(figure, "four_models", alt)


@style.styled
def triangle(values: ArrayLike, most: float) -> Picture:
    """What the ordering of two items allows, and what is left if the right side may weigh `most`, less than item 2."""
    v = inputs.array(values, "values")
    cut = np.array([(most / v.sum(), most / v.sum()), (0, most / v[1]), (0, 0)])
    titles = ("δ₁ ≤ δ₂", f"δ₁ ≤ δ₂ and {number(v[0])}δ₁ + {number(v[1])}δ₂ ≤ {number(most)}")
    figure, axes = style.canvas(1, 2, height=3.9)
    for ax, corners, title in zip(axes, (_CORNERS, cut), titles, strict=True):
        ax.fill([0, 1, 1, 0], [0, 0, 1, 1], fill=False, edgecolor=style.MUTED, linestyle=":")
        ax.fill(*corners.T, facecolor=(style.MAIN, 0.2), edgecolor=style.MAIN, linewidth=2)
        for x, y in corners:
            whole = x % 1 == y % 1 == 0
            ax.plot(x, y, "o" if whole else "D", color=style.MAIN if whole else style.BOUND, markersize=11)
            style.label(ax, f"k = {3 - x - y:.0f}" if whole else "fractional", (x, y), (4, 7 if y else -7))
        ax.set(xticks=[0, 1], yticks=[0, 1], xlabel="δ₁", ylabel="δ₂", xlim=(-0.15, 1.3), ylim=(-0.2, 1.2))
        ax.set_title(title, loc="center", fontweight="normal")
    figure.suptitle("Ordering leaves whole corners, but a row of weights need not", x=0.02, ha="left")
    alt = f"Left, a triangle whose corners are the three splits. Right, {titles[1]} leave two fractional corners."
    return picture(figure, "triangle", alt)
