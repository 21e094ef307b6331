"""The picture under a wrong answer: the student's choice beside the best."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from course_lib.exercises.verdict import show
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture


@style.styled
def side_by_side(values: ArrayLike, name: str, yours: Sequence[int], best: Sequence[int], *, first: int = 0) -> Picture:
    """The values twice, with a number called `name` under each item. From `first`, they go blue and orange in turn."""
    v = np.asarray(values)
    items = np.arange(1, len(v) + 1)
    figure, axes = style.canvas(1, 2, height=2.6, sharey=True)
    for ax, groups, title in zip(axes, (yours, best), ("Yours", "Best"), strict=True):
        colours = np.where((np.asarray(groups) - first) % 2, style.OTHER, style.MAIN)
        ax.axhline(0, color=style.MUTED, linewidth=1, zorder=0)
        ax.bar(items, v, color=colours, edgecolor=colours, linewidth=4)  # the edge shows the colour of a 0
        ax.use_sticky_edges = False
        ax.set(title=title, xticks=items, xticklabels=groups, xlabel=f"{name} of each item")
    axes[0].set_ylabel("value")
    alt = f"The values {show(v)} as bars, coloured by your choice {show(yours)} and by the best, {show(best)}."
    return picture(figure, "side_by_side", alt)
