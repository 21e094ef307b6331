"""What a binary can switch: a quantity on and off, or which of two jobs goes first."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from course_lib import inputs
from course_lib.plots import style
from course_lib.plots.picture import Picture, picture
from course_lib.plots.style import listed, number


@style.styled
def switch(capacity: float, loose: float | None = None) -> Picture:
    """What p ≤ M x allows when M is the capacity. Given a `loose` M, it compares the two relaxations."""
    figure, ax = style.canvas(height=4.2)
    ax.plot([0, 1], [0, capacity], "--", color=style.INK, linewidth=1.5)
    ax.plot([1, 1], [0, capacity], color=style.MAIN, linewidth=9, solid_capstyle="butt")
    ax.plot(0, 0, "o", color=style.MAIN, markersize=14, zorder=3)
    ax.set_xticks([0, 1], ["0: closed", "1: open"])
    ax.set(xlabel="switch x", ylabel="trays p", xlim=(-0.08, 1.3), ylim=(-0.13 * capacity, 1.15 * capacity))
    style.label(ax, f"p = {number(capacity)} x", (0.6, 0.6 * capacity), (8, -8))
    style.label(ax, f"open: any p\nfrom 0 to {number(capacity)}", (1, capacity / 2), (12, 0), color=style.MAIN)
    style.label(ax, "closed: only p = 0", (0, 0), (12, -4), color=style.MAIN)
    alt = f"Trays p against the switch x. The plans are p = 0 at x = 0, and p up to {number(capacity)} at x = 1."
    if loose is None:
        ax.set_title(f"One constraint, p ≤ {number(capacity)} x, covers both cases")
        return picture(figure, "switch", f"{alt} They lie on or under a line from the origin.")
    corner = capacity / loose
    ax.fill([0, 1, 1], [0, 0, capacity], color=style.MAIN, alpha=0.1, linewidth=0)
    ax.fill([0, 1, corner], [0, capacity, capacity], color=style.BOUND, alpha=0.3, linewidth=0)
    ax.text(0.12, 0.72 * capacity, f"allowed only\nwith M = {number(loose)}")
    ax.plot(corner, capacity, "D", color=style.BOUND, markersize=11)
    style.label(ax, f"a full oven, at x = {number(round(corner, 3))}", (corner, capacity), (8, 5))
    ax.set_title("The larger M is, the more fractional points the relaxation allows")
    return picture(figure, "switch_relaxed", f"{alt} The tight M adds a triangle, and the loose M nearly a rectangle.")


@style.styled
def ovens(capacities: ArrayLike, x: ArrayLike, p: ArrayLike, cost: float) -> Picture:
    """Each oven's trays within its capacity. Trays in a closed oven are marked as wrong."""
    hi, trays = inputs.array(capacities, "capacities"), inputs.array(p, "p").round(4)
    is_open, places = inputs.array(x, "x") > 0.5, np.arange(1, len(hi) + 1)
    wrong = ~is_open & (trays > 0)
    finding = f"but oven {places[wrong][0]} bakes while it is closed" if wrong.any() else "and only open ovens bake"
    title = f"The plan costs {number(round(cost, 4))}, {finding}"
    figure, ax = style.chart(title)
    filled = ax.bar(places, trays, 0.6, color=np.where(wrong, style.WRONG, style.MAIN))
    labels = [f"bakes {number(count)}" if count else "" for count in trays]
    ax.bar_label(filled, labels, label_type="center", color="white", weight="bold")
    frames = ax.bar(places, hi, 0.6, fill=False, edgecolor=style.INK, linewidth=1.5)
    ax.bar_label(frames, [f"holds {number(count)}" for count in hi], padding=3)
    states = ["open" if state else "closed" for state in is_open]
    ax.set_xticks(places, [f"oven {j}: {state}" for j, state in zip(places, states, strict=True)], fontsize=14)
    ax.set(ylabel="trays", ylim=(0, 1.12 * hi.max()))
    return picture(figure, "ovens", f"The ovens are {', '.join(states)}, and bake {listed(trays)} trays. {title}.")


@style.styled
def schedules(plans: Mapping[str, ArrayLike], hours: ArrayLike, people: ArrayLike = 1, crew: int = 1) -> Picture:
    """Two named lists of start times on the hour, side by side. An hour that needs more than the crew is shaded."""
    h = np.asarray(hours)
    r, jobs = np.broadcast_to(people, h.shape), np.arange(1, len(h) + 1)
    ends = {name: round(max(np.asarray(plan) + h)) for name, plan in plans.items()}
    horizon, soonest = max(ends.values()), min(ends, key=ends.__getitem__)
    title = f"The {soonest} is done in {ends[soonest]} hours, not {horizon}"
    figure, axes = style.canvas(1, 2, height=2.6 + 0.25 * len(h), sharey=True, gridspec_kw={"wspace": 0.08})
    for ax, (name, plan) in zip(axes, plans.items(), strict=True):
        starts = np.rint(plan)
        ax.barh(jobs, h, left=starts, color=style.MAIN)
        for hour in range(horizon):
            if r @ ((starts <= hour) & (hour < starts + h)) > crew:
                ax.axvspan(hour, hour + 1, color=style.WRONG, alpha=0.45, linewidth=0, zorder=0)
                style.label(ax, "clash", (hour + 0.5, 0.5), (0, 1), weight="bold")
                title = f"With {name}, jobs overlap"
        ax.set(xlabel="time (hours)", xticks=range(horizon + 1), xlim=(0, horizon), ylim=(len(h) + 0.6, 0))
        ax.set_title(f"{name}: done at {ends[name]}", fontsize=13, fontweight="normal")
        ax.grid(axis="x")
    axes[0].set_yticks(jobs, [f"job {j}" + (f" needs {r[j - 1]}" if crew > 1 else "") for j in jobs])
    figure.suptitle(title, x=0.02, ha="left")
    # Tied schedules differ between solvers, so the alt text gives only their lengths.
    lengths = "; ".join(ax.get_title("left") for ax in axes)
    return picture(figure, "schedule", f"Jobs of {listed(h)} hours, as bars along a time axis. {title}. {lengths}.")
