"""Measured effort. It varies between machines, so no alt text here quotes it."""

from collections.abc import Mapping

import numpy as np

from course_lib.plots import style
from course_lib.plots.picture import Picture, picture


@style.styled
def symmetry(nodes: Mapping[tuple[bool, bool | str], int]) -> Picture:
    """Node counts, keyed by whether SCIP looks for symmetry, and by the model's name or whether it is ordered."""
    models = list(dict.fromkeys(model for _, model in nodes))
    figure, ax = style.chart("Removing copies helps most when SCIP ignores them")
    for j, (model, colour) in enumerate(zip(models, (style.OTHER, style.MAIN, style.INK), strict=False)):
        name = model if isinstance(model, str) else "ordered" if model else "no ordering"
        counts = [max(nodes[detect, model], 1) for detect in (False, True)]
        bars = ax.barh(np.arange(2) + 0.28 * (j - (len(models) - 1) / 2), counts, height=0.25, color=colour)
        ax.bar_label(bars, [f"{name}: {count:,}" for count in counts], padding=5)
    style.log_scale(ax, "x")
    ax.set_yticks([0, 1], ["SCIP's detection\nswitched off", "SCIP's detection\non (the default)"])
    ax.set(xlabel="nodes, all demands together (logarithmic)", xlim=(0.7, 30 * max(nodes.values())))
    ax.invert_yaxis()
    alt = (
        "Bars on a logarithmic axis compare the nodes that SCIP searched, with and without symmetric copies, "
        "and with its own symmetry detection off and on."
    )
    return picture(figure, "symmetry", alt)


@style.styled
def race(seconds: Mapping[str, Mapping[int, float]]) -> Picture:
    """For each named method, its time at each size n."""
    colours, height = dict(zip(seconds, style.SERIES, strict=False)), 0.0
    figure, ax = style.chart("The same answers, at very different speeds", height=4.4)
    for name, times in sorted(seconds.items(), key=lambda line: line[1][max(line[1])]):
        sizes = sorted(times)
        ax.plot(sizes, [1000 * times[n] for n in sizes], "o-", color=colours[name])
        height = max(1000 * times[sizes[-1]], 2.2 * height)  # clear of the label below
        style.label(ax, name, (sizes[-1], height), (10, 0), weight="bold", annotation_clip=False)
    style.log_scale(ax, "x")
    style.log_scale(ax, "y")
    ax.set(xlabel="number of values n", ylabel="milliseconds")
    ax.grid(axis="y")
    alt = f"Running time against the number of values, on logarithmic axes. Its lines are: {', '.join(seconds)}."
    return picture(figure, "race", alt)
