"""A reader's own table, balanced, with its own labels."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from course_lib.balancing import Balance
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture

_LONGEST_LABEL = 16


@style.styled
def balanced(table: pd.DataFrame, result: Balance, target: float) -> Picture:
    """Row sums before and after permuting, and how much each column is then adjusted."""
    figure, (left, right) = style.canvas(1, 2, height=5, width_ratios=(3, 2))
    given, permuted = table.to_numpy().sum(axis=1), result.permuted.to_numpy().sum(axis=1)
    rows, size = np.arange(len(table)), 10 if len(table) <= 2 * style.MOST_ROWS else 3
    left.plot(given, rows, "s", color=style.OTHER, markersize=size, label="as given")
    left.plot(permuted, rows, "o", color=style.MAIN, markersize=size, label="permuted")
    left.axvline(target, color=style.INK, linestyle="--", linewidth=1.5, label=f"target {target:g}")
    left.set(xlabel="row sum", xmargin=0.08)
    _name(left, table.index)

    right.barh(range(table.shape[1]), result.deviations.abs().mean(), 0.6, color=style.MAIN)
    right.set(xlabel="mean adjustment", xlim=(0, None))
    _name(right, table.columns)

    before, after = (_size(sums - target, np.abs(table.to_numpy()).max()) for sums in (given, permuted))
    point = f"The largest miss is {before} as given, and {after} after permuting"
    figure.suptitle(point)
    figure.legend(loc="outside lower center", ncols=3, markerscale=10 / size)
    alt = f"Dots set each row's sum against the target {target:g}, and bars give each column's adjustment. {point}."
    return picture(figure, "own_data", alt)


def _size(misses: np.ndarray, scale: float) -> str:
    """The largest miss, with rounding error shown as 0."""
    largest = np.abs(misses).max()
    return f"{largest:.4g}" if largest > 1e-12 * scale else "0"


def _name(ax: Axes, labels: pd.Index) -> None:
    """Write the labels down the axis. They leave room for few numbers along the other."""
    style.name_rows(ax, [style.short(label, _LONGEST_LABEL) for label in labels])
    margin = 0.5 + 0.02 * len(labels)
    ax.set_ylim(len(labels) - 1 + margin, -margin)
    ax.xaxis.set_major_locator(MaxNLocator(3))
