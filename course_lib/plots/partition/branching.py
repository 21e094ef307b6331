"""A relaxation, and the tree of relaxations that branch and bound grows from it."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from course_lib import inputs
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture
from course_lib.plots.stepper import Stepper
from course_lib.plots.style import listed, number

Branches = Sequence[tuple[int, str, int]] | Mapping[int, int]  # such as [(1, "≤", 0)], or {1: 0} for x₂ = 0
Path = tuple[str, ...]  # the branches that lead to a node, such as ("x₂ ≤ 0", "x₃ ≥ 1")
Node = tuple[float, ArrayLike | None, str]  # its LP's value and solution, and "branch", "keep" or "prune"

_COLOURS = {"branch": style.BOUND, "keep": style.BEST, "prune": style.MUTED}
_REASONS = {
    "branch": " and is fractional, so branch.",
    "keep": " and is whole, so keep it as the incumbent.",
    "prune": ", which cannot beat {}, so prune.",
}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@style.styled
def cheapest_first(costs: ArrayLike, sizes: ArrayLike, x: ArrayLike) -> Picture:
    """Generators as blocks whose areas are their costs, with the share x of each that the relaxation buys."""
    c, b, share = inputs.array(costs, "costs"), inputs.array(sizes, "sizes"), inputs.array(x, "x").round(9)
    lefts, demand, bound = np.cumsum(b) - b, round(float(b @ share), 4), number(round(float(c @ share), 4))
    figure, ax = style.chart(f"The relaxation buys the cheapest power first, and pays {bound}", height=4.0)
    ax.bar(lefts, c / b, b * share, align="edge", color=style.BOUND)
    ax.bar(lefts, c / b, b, align="edge", fill=False, edgecolor=style.INK)
    for j, part in enumerate(share):
        style.label(ax, f"{_name(j)} = {number(round(part, 2))}", (lefts[j], c[j] / b[j]), (5, 3))
    ax.vlines(demand, 0, max(c / b), color=style.INK, linestyle="--", linewidth=1.8)
    style.label(ax, f"demand {number(demand)}", (demand, max(c / b)), (0, 3))
    ax.set(xlabel="capacity (MW)", ylabel="cost per MW", xlim=(0, 1.01 * b.sum()), ylim=(0, 1.15 * max(c / b)))
    alt = f"The generators as blocks, shaded up to the demand. The shares are {listed(share.round(2))}, for {bound}."
    return picture(figure, "cheapest_first", alt)


def growing_tree(log: Sequence[tuple[Branches, float, ArrayLike | None, str]], *, ask: bool = False) -> Stepper:
    """A frame for each node's branches, bound, solution and action. With `ask`, a frame without the action leads."""
    tree = {_path(branches): (round(bound, 4), x, action) for branches, bound, x, action in log}
    paths, frames, incumbent, key = list(tree), [], math.inf, 0
    title = "No incumbent yet"
    for count, (path, (bound, x, action)) in enumerate(tree.items(), start=1):
        caption = f"Node {count}, {'with ' + ', '.join(path) if path else 'the root'}: its LP "
        caption += "is infeasible" if x is None else f"costs {number(bound)}"
        if ask:
            frames.append((draw_tree(tree, count, title, ask=True), f"{caption}. Branch, keep or prune?"))
        if action == "keep":
            incumbent, key = bound, len(frames)
        # Until its own LP is solved, a waiting node has its parent's bound.
        lowest = min([incumbent, *(tree[later[:-1]][0] for later in paths[count:] if later[:-1] in paths[:count])])
        state = f"incumbent {number(incumbent)}: optimality gap {number(incumbent - lowest)}"
        title = f"Lower bound {number(lowest)}, {state if incumbent < math.inf else 'and no incumbent yet'}"
        caption += ", so prune." if x is None else _REASONS[action].format(number(incumbent))
        frames.append((draw_tree(tree, count, title), caption))
    return Stepper("Branch and bound grows its tree", frames, key=key)


@style.styled
def draw_tree(tree: Mapping[Path, Node], count: int, title: str, *, ask: bool = False) -> Picture:
    """The first `count` nodes, and those that wait below them, each in its place in the finished tree."""
    leaves = sorted(path for path, (*_, action) in tree.items() if action != "branch")
    solved = list(tree)[:count]
    verdicts = {path: "?" if ask and path == solved[-1] else tree[path][2] for path in solved}

    def place(path: Path) -> tuple[float, float]:
        return float(np.mean([j for j, leaf in enumerate(leaves) if leaf[: len(path)] == path])), -len(path)

    figure, ax = style.canvas(height=4.4)
    figure.set_layout_engine(None)  # quicker, and every frame has the same margins
    ax.set(position=(0.02, 0, 0.96, 0.9), xlim=(-0.5, len(leaves) - 0.5), ylim=(-max(map(len, tree)) - 0.4, 0.35))
    ax.set_axis_off()
    figure.suptitle(title, x=0.02, ha="left")
    for path, (bound, x, _) in tree.items():
        if path and verdicts.get(path[:-1]) != "branch":
            continue
        text, box = "waiting", {"boxstyle": "round", "facecolor": "white", "edgecolor": style.MUTED, "linestyle": ":"}
        if path in solved:
            text = f"{'infeasible' if x is None else number(bound)}: {verdicts[path]}"
            text += "" if x is None else f"\n({listed(np.asarray(x).round(2))})"
            box |= {"edgecolor": _COLOURS.get(verdicts[path], style.INK), "linestyle": "-"}
        width = 4 if path == solved[-1] else 1.8
        ax.text(*place(path), text, ha="center", va="center", bbox=box | {"linewidth": width})
        if path:
            ends = np.array([place(path[:-1]), place(path)])
            ax.plot(*ends.T, color=style.MUTED, linewidth=1.5)
            style.label(ax, path[-1], ends.mean(axis=0), (math.copysign(22, ends[1, 0] - ends[0, 0]), 0), fontsize=12)
    outcomes = ", ".join(verdicts.values())
    return picture(figure, "search_tree", f"A search tree whose nodes so far end in: {outcomes}. {title}.")


def _path(branches: Branches) -> Path:
    if isinstance(branches, Mapping):
        branches = [(i, "=", side) for i, side in branches.items()]
    return tuple(f"{_name(i)} {sign} {at}" for i, sign, at in branches)


def _name(i: int) -> str:
    return f"x{i + 1}".translate(_SUBSCRIPTS)
