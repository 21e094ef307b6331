"""Lesson 1's figures must draw whatever `split` accepts, and what they work out for a title must be true."""

import numpy as np
import pandas as pd
import pytest

from course_lib import partition
from course_lib.plots import partition as plots
from course_lib.plots.partition import many_parts

pytestmark = pytest.mark.filterwarnings("error")

AWKWARD = {
    "markup": (pd.Series([3, 4, 5], ["$x$", "<b>", r"$\frac$"], name="$5 to $10"), 3),
    "long labels": (pd.Series(range(1, 7), [f"{k} very long\nlabel " * 20 for k in range(6)], name="unit " * 60), 3),
    "one row": (pd.Series([7.5], ["only"]), 1),
    "hundreds of rows": (np.arange(700), 5),
    "hundreds of parts": (np.arange(700), 300),
    "mixed signs": ([5, -9, 2, -1, 4, -8], 3),
    "all negative": ([-1, -2, -3], 2),
    "all zero": ([0, 0, 0], 2),
    "huge": ([1e15, 2e15, 4e15], 2),
    "tiny": ([1e-9, 2e-9, 4e-9], 2),
    "empty parts": ([1, 2], 4),
}


@pytest.fixture
def figures(monkeypatch):
    """Each Matplotlib figure that gets rendered."""
    drawn, render = [], many_parts.picture

    def record(figure, name, alt):
        drawn.append(figure)
        return render(figure, name, alt)

    monkeypatch.setattr(many_parts, "picture", record)
    return drawn


@pytest.mark.parametrize(("values", "parts"), AWKWARD.values(), ids=AWKWARD)
def test_the_bars_are_the_sums_and_keep_their_room(figures, values, parts):
    result = partition.split(values, parts, allow_empty=parts > len(values))
    assert plots.parts(values, result.bounds).png.startswith(b"\x89PNG")
    (ax,) = figures[0].axes
    assert [bar.get_width() for bar in ax.patches] == pytest.approx(result.sums, abs=0)
    assert ax.get_position().width > 0.5
    assert all(ax.get_xlim()[0] <= total <= ax.get_xlim()[1] for total in result.sums)


def test_labels_stay_text(figures):
    values, _ = AWKWARD["markup"]
    plots.parts(values, (0, 1, 2, 3))
    (ax,) = figures[0].axes
    assert [tick.get_text() for tick in ax.get_yticklabels()] == ["part 1: $x$", "part 2: <b>", r"part 3: $\frac$"]
    assert not any(text.get_parse_math() for text in [*ax.get_yticklabels(), *ax.texts, ax.xaxis.label])


@pytest.mark.parametrize("bounds", [(1, 3), (0, 2), (0, 2, 1, 3), (0, 1.5, 3)])
def test_bounds_that_are_no_split_are_refused(bounds):
    with pytest.raises(ValueError, match="bounds must be whole numbers that rise from 0 to 3"):
        plots.parts([1, 2, 3], bounds)


def test_a_valley_at_either_end_counts():
    values = [-1, 3, -1]  # the gaps are 1, 3, 3, 1
    assert "with 2 local minima" in plots.gap_landscape(values, [1, 3, 3, 1], 1).alt


def test_the_lower_bound_is_the_least_among_the_waiting_nodes_and_the_incumbent():
    log = [({}, 4, [0.5], "branch"), ({0: 0}, 7, [0], "keep"), ({0: 1}, np.inf, None, "prune")]
    (root, _), (kept, _), (last, caption) = plots.growing_tree(log).frames
    assert "Lower bound 4, and no incumbent yet" in root.alt
    assert "Lower bound 4, incumbent 7: optimality gap 3" in kept.alt
    assert "Lower bound 7, incumbent 7: optimality gap 0" in last.alt
    assert caption == "Node 3, with x₁ = 1: its LP is infeasible, so prune."


def test_a_question_gives_away_neither_the_verdict_nor_what_follows_from_it():
    log = [([], -3.5, [3.5], "branch"), ([(0, "≤", 3)], -3, [3], "keep"), ([(0, "≥", 4)], np.inf, None, "prune")]
    stepper = plots.growing_tree(log, ask=True)
    (asked, question), (answered, _) = stepper.frames[2:4]
    assert question == "Node 2, with x₁ ≤ 3: its LP costs −3. Branch, keep or prune?"
    assert "end in: branch, ?. Lower bound −3.5, and no incumbent yet" in asked.alt
    assert "end in: branch, keep. Lower bound −3.5, incumbent −3" in answered.alt
    assert (len(stepper.frames), stepper.key) == (6, 3)


def test_the_least_gap_is_the_frame_that_is_sure_to_be_printed():
    assert plots.sliding_break([2, 3], [5, 1, 5]).key == 1


@pytest.mark.parametrize(("crew", "words"), [(2, "With rush, jobs overlap"), (3, "The rush is done in 2 hours, not 3")])
def test_a_schedule_clashes_only_if_it_needs_more_than_the_crew(crew, words):
    assert words in plots.schedules({"queue": [0, 1], "rush": [0, 0]}, [1, 2], [1, 2], crew).alt


@pytest.mark.parametrize(
    ("x", "words"), [([1, 0, 0], "but oven 2 bakes while it is closed"), ([1, 1, 0], "and only open ovens bake")]
)
def test_trays_in_a_closed_oven_are_named_but_a_solver_s_rounding_is_not(x, words):
    assert words in plots.ovens([40, 60, 25], x, [30, 40, 1e-9], 115).alt
