"""Lesson 3's own-data figure on awkward parts lists, and the figures that work out what they show."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from course_lib import allocation, data
from course_lib.plots import allocation as plots
from course_lib.plots.allocation import applications, bound, merge
from optcourse import lessons

LISTS = {
    "markup": (["$x$", "<b>", r"$\nonsense{$"], 1, 20),
    "long labels": (["Seal for the forward port bilge pump " * 6, "two\nlines"], 1, 20),
    "one row": (["pump"], 1, 20),
    "hundreds of rows": ([f"part {k}" for k in range(400)], 1, 3000),
    "nothing affordable": (["pump", "radar"], 1, 0),
    "huge costs": (["pump", "radar"], 1e9, 2e10),
    "tiny costs": (["pump", "radar"], 1e-6, 2e-5),
}


@pytest.mark.parametrize(("labels", "unit", "budget"), LISTS.values(), ids=LISTS)
def test_the_stock_plan_draws_any_parts_list(labels, unit, budget):
    rng = np.random.default_rng(0)
    f = pd.Series(rng.uniform(0.5, 3, len(labels)), labels).map(allocation.backorders)
    c = pd.Series(unit * rng.integers(1, 9, len(labels)), labels)
    best = allocation.best_within(f, c, budget)
    with warnings.catch_warnings(action="error"):  # Matplotlib warns when labels leave the axes no room
        drawn = plots.stock_plan(allocation.efficient_curve(f, c, budget), best, budget)
    assert f"{best.f:,.2f} expected backorders" in drawn.alt
    assert f"{best.x.sum():,} spares" in drawn.alt
    pixels = np.asarray(Image.open(io.BytesIO(drawn.png)).convert("L"))
    edges = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    assert edges.min() > 240, "something is cut off at the edge"


@pytest.mark.parametrize(
    ("budget", "unit"), [(2e-4, "1e-06"), (60_000, None), (9e9, "1,000,000,000"), (2e10, "1,000,000,000")]
)
def test_the_cost_ticks_are_short_and_in_one_notation(budget, unit, monkeypatch):
    monkeypatch.setattr(applications, "picture", lambda figure, *_: figure)
    f, c = [allocation.backorders(2)], [budget / 4]
    ax = plots.stock_plan(allocation.efficient_curve(f, c, budget), allocation.best_within(f, c, budget), budget).axes[
        0
    ]
    assert ax.get_xlabel() == (f"cost g (in units of {unit})" if unit else "cost g")
    for tick in ax.get_xticklabels():
        text = tick.get_text().replace(",", "")
        assert len(text) <= 6 and "e" not in text
        assert float(text) * float((unit or "1").replace(",", "")) == pytest.approx(tick.get_position()[0])


def test_the_stock_plan_draws_negative_values_without_labels():
    f, c = [lambda s: (s - 3) ** 2 - 20, lambda s: (s - 1) ** 2 - 5], [1, 2]
    drawn = plots.stock_plan(allocation.efficient_curve(f, c, 5), allocation.best_within(f, c, 5), 5)
    assert "-25.00 expected backorders" in drawn.alt


@pytest.mark.parametrize(("budget", "price"), [(3, 0.5), (9, 1.5), (9, 5)])
def test_the_supporting_line_crosses_the_budget_at_the_lagrangian_bound(budget, price):
    plans = pd.MultiIndex.from_product([range(9), range(9)])
    rows = [(s + 5 * t, 12 / (s + 1) + 40 / (t + 1)) for s, t in plans]
    drawn = plots.price_bound(pd.DataFrame(rows, plans, ["g", "f"]), budget, price, greedy=(0, 0))
    least = sum(min(w / (s + 1) + price * c * s for s in range(99)) for w, c in ((12, 1), (40, 5)))
    assert f"at the height {least - price * budget:.3f}" in drawn.alt
    assert f"the best, {(3, 0) if budget == 3 else (4, 1)}," in drawn.alt


@pytest.mark.parametrize(("budget", "verdict"), [(2, "6.000: that is the optimum"), (3, "2.000 below the optimum")])
def test_the_title_says_whether_the_bound_reaches_the_optimum(budget, verdict, monkeypatch):
    monkeypatch.setattr(bound, "picture", lambda figure, *_: figure)
    points = pd.DataFrame({"g": [0, 2, 4], "f": [12, 6, 4]}, pd.MultiIndex.from_product([range(3)]))
    assert plots.price_bound(points, budget, 2, greedy=(1,)).axes[0].get_title("left").endswith(verdict)


def test_a_level_over_the_budget_does_not_survive_the_excess_test(monkeypatch):
    monkeypatch.setattr(merge, "picture", lambda figure, *_: figure)
    table = pd.DataFrame({"cheap": [2, 0, 0.5, 1], "dear": [2, 0, 0.5, 1]})
    titles = [ax.get_title("left") for ax in plots.excess(table, 1, most=[9, 2], best=(1, 1)).axes]
    assert titles == ["cheap: 3 levels left", "dear: 2 levels left"]


def test_a_budget_far_beyond_the_plan_does_not_squash_the_curve(monkeypatch):
    monkeypatch.setattr(applications, "picture", lambda figure, *_: figure)
    f, c = [allocation.backorders(mean) for mean in (1.2, 2, 0.4)], [4.5, 10, 30]
    enough = allocation.cheapest_for(f, c, goal=0.001)
    ax = plots.stock_plan(allocation.efficient_curve(f, c, 60_000), enough, 60_000).axes[0]
    assert enough.g < ax.get_xlim()[1] < 4 * enough.g


@pytest.mark.parametrize(
    ("own_file", "budget", "ample"), [(True, 60_000, True), (True, 29, False), (False, 60_000, False)]
)
def test_the_own_data_cell_says_when_the_budget_is_more_than_enough(own_file, budget, ample, tmp_path, capsys):
    cells = {cell.id: cell.source for cell in lessons.read(lessons.folder() / "03_marginal_allocation.ipynb").cells}
    names = {"allocation": allocation, "data": data}
    exec(cells["own-settings"], names)
    if own_file:
        names["file"] = tmp_path / "mine.csv"
        names["file"].write_text("Part,Mean in repair,Unit cost\nSeal,1.2,4.5\nValve,2,10\nMotor,0.4,30\n")
    names["my_budget"] = budget
    exec(cells["a03ca153"], names)
    assert ("more than enough" in capsys.readouterr().out) == ample
    assert names["my_plan"].x.max() < 20
