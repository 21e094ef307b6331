"""Permutation matrices: one acting on a column, and several blended."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from course_lib.inputs import FloatArray
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture
from course_lib.plots.stepper import Stepper


def permuting(a: FloatArray, choices: Mapping[str, Sequence[int]], start: int = 0) -> Stepper:
    """One frame for each named choice, which lists the position in `a` that each row takes."""
    frames = []
    for name, taken in choices.items():
        P = np.eye(len(a))[list(taken)]
        caption = f"{name}. The 1 in each row picks out the value above it, so y = ({_listed(P @ a)})."
        frames.append((product(P, a, name), caption))
    return Stepper("A permutation matrix acting on a column", frames, start)


@style.styled
def product(P: FloatArray, a: FloatArray, title: str) -> Picture:
    """P with `a` above it and y = P a beside it. A row or column that does not add up to 1 is marked."""
    figure, ax = style.chart(title)
    n = len(a)
    for (i, k), entry in np.ndenumerate(P):
        sound = P[i].sum() == 1 and P[:, k].sum() == 1
        _cell(ax, k, i, entry, (style.MAIN if sound else style.WRONG) if entry else None)
        if entry:
            ax.plot([k, k, n + 0.5], [-0.9, i, i], color=style.MUTED, linewidth=1.2, zorder=0)
    for k, (value, result) in enumerate(zip(a, P @ a, strict=True)):
        _cell(ax, k, -1.4, value, style.OTHER)
        _cell(ax, n + 1, k, result, style.OTHER)
    style.label(ax, "the values a", (-0.5, -1.4), (-8, 0))
    style.label(ax, "the matrix P", (-0.5, (n - 1) / 2), (-8, 0))
    style.label(ax, "y = P a", (n + 1.5, (n - 1) / 2))
    ax.set(xlim=(-0.5 - n / 3, n + 1.5 + n / 4), ylim=(n - 0.4, -2))
    ax.set_axis_off()
    alt = f"A {n} by {n} grid of zeros and ones turns the column ({_listed(a)}) into ({_listed(P @ a)})."
    return picture(figure, "permutation", alt)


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


def _cell(ax: Axes, x: float, y: float, value: float, colour: str | None) -> None:
    ax.add_patch(Rectangle((x - 0.46, y - 0.44), 0.92, 0.88, facecolor=colour or "none", edgecolor="#DDDDDD"))
    ink = {None: "#777777", style.OTHER: style.INK}.get(colour, "white")
    paper = {"facecolor": colour or "white", "linewidth": 0, "pad": 1}  # hides a guide line behind the digit
    ax.text(x, y, f"{value:g}", ha="center", va="center", color=ink, weight="bold" if colour else None, bbox=paper)


def _listed(values: FloatArray) -> str:
    return ", ".join(f"{value:g}" for value in values)
