"""Small drawings that an exercise's check shows with a failing case."""

from collections.abc import Collection, Sequence

import numpy as np

from course_lib.plots import style
from course_lib.plots.picture import Picture, picture


@style.styled
def differences(values: Sequence[int]) -> Picture:
    """A function with each difference written on its segment, and any that falls marked."""
    figure, ax = style.canvas(height=3.0)
    steps = np.diff(values)
    ax.plot(values, "o-", color=style.MAIN)
    for x, step in enumerate(steps):
        colour = style.WRONG if x > 0 and step < steps[x - 1] else style.MAIN
        ax.plot([x, x + 1], values[x : x + 2], color=colour)
        style.label(ax, f"Δh = {step}", (x + 0.5, values[x] + step / 2), (0, 12), color=colour)
    ax.set(xlabel="x", ylabel="h(x)", xticks=range(len(values)), ymargin=0.3)
    ax.set_title("Does a difference ever fall?")
    return picture(figure, "differences", f"The values {list(values)}, with the differences {steps.tolist()}.")


@style.styled
def front(sums: Collection[tuple[int, int]], kept: Collection[tuple[int, int]], fault: tuple[int, int]) -> Picture:
    """All the sums of a merge, those to keep, and the one that an answer got wrong."""
    figure, ax = style.canvas(height=3.2)
    ax.plot(*np.transpose(list(sums)), "o", color=style.MUTED)
    ax.plot(*np.transpose(list(kept)), "o", ms=10, color=style.BEST)
    ax.plot(*fault, "o", ms=17, mfc="none", mew=2, color=style.WRONG)
    ax.set(xlabel="g", ylabel="f", xmargin=0.1, ymargin=0.2)
    ax.locator_params(integer=True, min_n_ticks=1)
    ax.set_title(f"Keep the large green dots, and look again at {fault}")
    return picture(figure, "front", f"All sums, with large dots at {sorted(kept)} and a ring round {fault}.")
