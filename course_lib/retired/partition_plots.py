"""Figures that only older copies of lesson 1 draw."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from course_lib import inputs
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture
from course_lib.plots.stepper import Stepper


def search_tree(root: tuple[float, ArrayLike], children: Mapping[str, tuple[float, ArrayLike]]) -> Picture:
    """A relaxation and its two branches, of which the better has a whole solution. Keys name the branches."""
    # That package imports this file, so it is imported only here.
    from course_lib.plots.partition.branching import Node, Path, draw_tree

    best = min(bound for bound, _ in children.values())
    tree: dict[Path, Node] = {(): (*root, "branch")}
    tree |= {(name,): (bound, x, "keep" if bound == best else "prune") for name, (bound, x) in children.items()}
    return draw_tree(tree, len(tree), f"Three LPs prove that no split has a gap below {style.number(best)}")


@style.styled
def tie_break(gaps: ArrayLike, penalties: ArrayLike) -> Picture:
    """Each break's gap, with its small penalty for being off-centre stacked on top."""
    g, extra = inputs.array(gaps, "gaps"), inputs.array(penalties, "penalties")
    ks, best = np.arange(1, len(g) + 1), int(np.argmin(g + extra))
    tied = int(np.sum(g == g.min()))
    figure, ax = style.chart(f"A small weight picks k = {best + 1} out of {tied} tied breaks")
    ax.bar_label(ax.bar(ks, g, color=style.MAIN), ["gap z" if x else "" for x in g], label_type="center", color="white")
    stacked = ax.bar(ks, extra, bottom=g, color=style.OTHER)
    ax.bar_label(stacked, ["εd" if x else "" for x in extra], label_type="center")
    ax.bar_label(stacked, [f"{x:.2f}" if k != best else "" for k, x in enumerate(g + extra)], padding=3)
    ax.plot(best + 1, g[best] + extra[best], "o", color=style.BEST, markersize=12, clip_on=False, zorder=3)
    style.label(ax, "best", (best + 1, g[best] + extra[best]), (0, 10), color=style.BEST, weight="bold")
    ax.set(xticks=ks, xlabel="break k", ylabel="weighted objective z + εd", ylim=(0, 1.12 * (g + extra).max()))
    alt = (
        f"Stacked bars of the gap and the penalty for {len(g)} breaks. {tied} breaks share the least gap, and "
        f"their penalties form a V whose lowest point is k = {best + 1}."
    )
    return picture(figure, "tie_break", alt)


@style.styled
def cap_search(values: ArrayLike, days: int, trials: Sequence[tuple[int, int, int, Sequence[int]]]) -> Stepper:
    """A frame for each trial (low, high, cap, bounds) of the bisection on a day's reading."""
    from course_lib.plots.partition.many_parts import _rows, _series

    rows = max(len(bounds) - 1 for *_, bounds in trials)
    widest = max(cap for _, _, cap, _ in trials)
    frames = []
    for low, high, cap, bounds in trials:
        needed = len(bounds) - 1
        least, most = (low, cap) if needed <= days else (cap + 1, high)
        finding = f"exactly {most:,}" if least == most else f"at most {most:,}" if most < high else f"above {cap:,}"
        caption = (
            f"The answer lies from {low:,} to {high:,}, so try {cap:,}. That takes {needed} days, so "
            f"the answer is {finding}."
        )
        figure, ax = style.canvas(height=4.2)
        figure.set_layout_engine(None)  # quicker, and every frame has the same margins
        figure.subplots_adjust(0.07, 0.14, 0.99, 0.85)
        ax.set(xlim=(0, 1.16 * widest), ylim=(rows + 0.6, 0.4), yticks=range(1, rows + 1), ylabel="day")
        _rows(ax, _series(values), bounds, [style.MAIN if day < days else style.WRONG for day in range(needed)], cap)
        title = f"A cap of {cap:,} takes {needed} days: {'it fits' if needed <= days else 'too many'}"
        figure.suptitle(title, x=0.02, ha="left")
        alt = f"Each day is a bar of chapters that stops short of a dashed line. {title}."
        frames.append((picture(figure, "cap_search", alt), caption))
    return Stepper("Bisection closes in on the least cap", frames)
