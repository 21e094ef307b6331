"""Jobs laid out in time, for a crew of a given size."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from course_lib.plots import style
from course_lib.plots.partition.text import listed
from course_lib.plots.picture import Picture, picture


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
