"""A matrix row by row, against the target. Stacked bars have one colour a column, and take no negative entries."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from course_lib.inputs import FloatArray
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture
from course_lib.plots.stepper import Stepper

_DARK = (style.MAIN, *style.SERIES[3:])  # the colours that need white text


@style.styled
def row_sums(a: FloatArray, target: float) -> Picture:
    """How far the rows of the even spread are from the target."""
    figure = _stacks({f"Evenly spread, the rows add up to anything from {_span(a)}": a}, target)
    alt = f"One stacked bar for each of {len(a)} rows. Their sums run from {_span(a)}, against a target of {target:g}."
    return picture(figure, "even_spread", alt)


@style.styled
def three_steps(a: FloatArray, y: FloatArray, x: FloatArray, target: float) -> Picture:
    """How far the rows of the spread, permuted and final matrices are from the target."""
    figure, axes = style.canvas(1, 3, sharey=True, height=4.2)
    steps = {"1. Spread": a, "2. Permute": y, "3. Adjust": x}
    for ax, (name, matrix), colour in zip(axes, steps.items(), (style.OTHER, style.MAIN, style.BEST), strict=True):
        misses(ax, matrix.sum(axis=1), target, np.abs(a.sum(axis=1) - target).max(), colour)
        ax.set_title(name, fontsize=13, loc="center")
    axes[0].set(ylabel="row", yticks=range(1, len(a) + 1), ylim=(len(a) + 0.6, 0.4))
    work = 1 - np.abs(y.sum(axis=1) - target).sum() / np.abs(a.sum(axis=1) - target).sum()
    figure.suptitle(f"Permuting removes {work:.0%} of the total miss. Adjusting removes the rest")
    alt = (
        f"Bars run from the target to each row sum. The sums are {_span(a)} when evenly spread, {_span(y)} "
        f"after permuting, and all {target:g} after adjusting."
    )
    return picture(figure, "three_steps", alt)


@style.styled
def opposite(a: FloatArray, target: float) -> Picture:
    """Two rising columns, and the same with the second reversed."""
    y = np.column_stack([a[:, 0], a[::-1, 1]])
    figure = _stacks({"The same order": a, "Opposite orders": y}, target, height=3.1)
    figure.suptitle("Two columns are most even in opposite orders")
    alt = f"Stacked bars of two columns. The row sums are {_listed(a)} in the same order, and {_listed(y)} if opposed."
    return picture(figure, "opposite", alt)


@style.styled
def stuck(found: FloatArray, best: FloatArray, target: float) -> Picture:
    """Where the heuristic stops, beside an optimum."""
    figure = _stacks({"Where sorting stops": found, "An optimum": best}, target)
    figure.suptitle("No single column can do better, but the matrix can")
    alt = f"Two panels of stacked bars. Sorting stops at row sums {_listed(found)}. An optimum has {_listed(best)}."
    return picture(figure, "stuck", alt)


@style.styled
def comparison(matrices: Mapping[str, FloatArray], target: float) -> Picture:
    """Named arrangements side by side, for an exercise's verdict."""
    alt = " ".join(f"{name}: row sums {_listed(matrix)}." for name, matrix in matrices.items())
    return picture(_stacks(matrices, target), "comparison", f"Stacked bars against a target of {target:g}. {alt}")


@style.styled
def rearranging(a: FloatArray, steps: Sequence[tuple[int, FloatArray]], target: float) -> Stepper:
    """The matrix `a`, and then each step: the column that was sorted, and the matrix after it."""
    longest = max(y.sum(axis=1).max() for y in [a, *(y for _, y in steps)])
    frames = []
    for count, (j, y) in enumerate([(None, a), *steps]):
        action = "The start" if j is None else f"Step {count} sorts column {j + 1} against the rest"
        title = f"{action}: Σ r² = {np.sum((target - y.sum(axis=1)) ** 2):,.1f}"
        figure = _stacks({title: y}, target, reach=longest, moved=j)
        caption = f"{action}. The row sums run from {_span(y)}."
        if count == len(steps):
            caption += " No column can now be improved, so the heuristic stops."
        frames.append((picture(figure, "rearranging", f"One stacked bar a row. {caption}"), caption))
    return Stepper("Columns being rearranged", frames)


def misses(ax: Axes, sums: FloatArray, target: float, reach: float, colour: str = style.BEST) -> None:
    """Draw a bar from the target to each row's sum, with the sum across the line from it. `reach` sets the scale."""
    rows = np.arange(1, len(sums) + 1)
    ax.axvline(target, color=style.INK, linestyle="--", linewidth=1.5)
    ax.hlines(rows, target, sums, color=colour, linewidth=6)
    ax.plot(sums, rows, "o", color=colour, markersize=11)
    for row, total in enumerate(sums.round(9), start=1):
        style.label(ax, _short(total), (target, row), (-9 if total > target else 9, 0), fontsize=12)
    ax.set(xlim=(target - 1.15 * reach, target + 1.15 * reach), xlabel="row sum")


def _stacks(
    matrices: Mapping[str, FloatArray], target: float, height: float = 4.2, reach: float = 0, moved: int | None = None
) -> Figure:
    """A panel of stacked bars for each named matrix, with room up to `reach` at least. Column `moved` is outlined."""
    figure, (axes,) = style.canvas(1, len(matrices), squeeze=False, sharey=True, height=height)
    longest = max(reach, target, *(y.sum(axis=1).max() for y in matrices.values()))
    for ax, (name, y) in zip(axes, matrices.items(), strict=True):
        _stack(ax, y, target, longest, len(axes), moved)
        ax.set_title(name, fontsize=13 if len(axes) > 1 else 15)
    axes[0].set_ylabel("row")
    handles, names = axes[0].get_legend_handles_labels()
    figure.legend(handles, names, loc="outside lower center", ncols=len(names), columnspacing=1.4)
    return figure


def _stack(ax: Axes, y: FloatArray, target: float, longest: float, panels: int, moved: int | None) -> None:
    """Draw the bars, with each value that has room, and the row sums in a margin."""
    rows, ends = np.arange(1, len(y) + 1), y.cumsum(axis=1)
    for j, column in enumerate(y.T):
        colour = style.SERIES[j % len(style.SERIES)]
        edge = {"edgecolor": style.INK, "linewidth": 2, "zorder": 2} if j == moved else {"linewidth": 0}
        bars = ax.barh(rows, column, 0.74, ends[:, j] - column, color=colour, label=f"column {j + 1}", **edge)
        texts = [_short(value, 1) if value > 0.045 * panels * longest else "" for value in column]
        paper = {"facecolor": colour, "linewidth": 0, "pad": 2}  # hides the target line behind a number
        ink = "white" if colour in _DARK else style.INK
        ax.bar_label(bars, texts, label_type="center", fontsize=12, color=ink, bbox=paper, zorder=4)
    ax.axvline(target, color=style.INK, linestyle="--", linewidth=1.5, label=f"target {target:g}", zorder=2.5)
    for row, total in enumerate(ends[:, -1], start=1):
        colour = style.BEST if np.isclose(total, target) else style.INK
        style.label(ax, _short(total), (longest, row), color=colour, weight="bold")
    ax.set(xlim=(0, longest * (1 + 0.14 * panels)), ylim=(len(y) + 0.6, 0.4), yticks=rows, xlabel="row sum")


def _short(value: float, decimals: int = 2) -> str:
    return f"{round(round(float(value), 9), decimals):g}"  # the inner rounding settles which way a 5 goes


def _span(y: FloatArray) -> str:
    return f"{_short(y.sum(axis=1).min())} to {_short(y.sum(axis=1).max())}"


def _listed(y: FloatArray) -> str:
    return ", ".join(map(_short, np.sort(y.sum(axis=1))))
