"""Measured effort. It varies between machines, so no alt text here quotes it."""

from collections.abc import Mapping

import numpy as np

from course_lib.plots import style
from course_lib.plots.picture import Picture, picture


@style.styled
def symmetry(nodes: Mapping[tuple[bool, bool], int]) -> Picture:
    """Node counts, keyed by (SCIP looks for symmetry, the model has ordering constraints)."""
    figure, ax = style.canvas(height=4.0)
    for ordered, name, shift, colour in ((False, "no ordering", -0.2, style.OTHER), (True, "ordered", 0.2, style.MAIN)):
        counts = [nodes[detect, ordered] for detect in (False, True)]
        bars = ax.barh(np.arange(2) + shift, counts, height=0.36, color=colour)
        ax.bar_label(bars, [f"{name}: {count:,}" for count in counts], padding=5)
    ax.set_yticks([0, 1], ["SCIP's detection\nswitched off", "SCIP's detection\non (the default)"])
    ax.set(xlabel="branch-and-bound nodes, all demands together", xlim=(0, 1.4 * max(nodes.values())))
    ax.invert_yaxis()
    ax.set_title("Ordering helps most when SCIP ignores symmetry")
    alt = (
        "Four bars compare the nodes that SCIP searched, with and without ordering constraints, "
        "and with its own symmetry detection off and on."
    )
    return picture(figure, "symmetry", alt)


@style.styled
def race(seconds: Mapping[str, Mapping[int, float]]) -> Picture:
    """For each of three named methods, its time at each size n."""
    figure, ax = style.canvas()
    for (name, times), colour in zip(seconds.items(), (style.OTHER, style.MAIN, style.INK), strict=True):
        sizes = sorted(times)
        ax.plot(sizes, [1000 * times[n] for n in sizes], "o-", color=colour)
        style.label(ax, name, (sizes[-1], 1000 * times[sizes[-1]]), (10, 0), weight="bold")
    style.log_scale(ax, "x")
    style.log_scale(ax, "y")
    ax.set(xlabel="number of values n", ylabel="milliseconds")
    ax.grid(axis="y")
    ax.set_title("The same answers, at very different speeds")
    alt = f"Running time against the number of values, on logarithmic axes. Its lines are: {', '.join(seconds)}."
    return picture(figure, "race", alt)
