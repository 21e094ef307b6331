"""An item's f as a table of its values, and the check of convexity in full."""

import math

import numpy as np
import pandas as pd
import pytest

from course_lib.allocation import best_within, cheapest_for, efficient_curve
from tests.allocation.examples import METHODS, every_total, random_tables

ROWS = [[0, -30, -52, -68], [0, -44, -72, -84]]
FRAME = pd.DataFrame(ROWS, index=["radio", "web"])
every_function = pytest.mark.parametrize("function", [efficient_curve, best_within, cheapest_for])


@pytest.mark.parametrize("seed", range(12))
def test_tables_of_any_length_against_enumeration(seed):
    f = [row[: 6 - (seed + j) % 6] for j, row in enumerate(random_tables(seed)[0])]
    costs = [2, 3, 5, 7][: len(f)]
    totals, spent = every_total(f), every_total([c * np.arange(len(row)) for c, row in zip(costs, f, strict=True)])
    least = totals[spent <= 11].min()
    for method in METHODS:
        assert best_within(f, costs, 11, method=method).f == pytest.approx(least)
        assert cheapest_for(f, costs, least + 1e-7, method=method).g == spent[totals <= least + 1e-7].min()
    curve = efficient_curve(f, costs, 11)
    assert curve.f == pytest.approx([totals[spent <= cost].min() for cost in curve.g])


@pytest.mark.parametrize(
    "f",
    [
        ROWS,
        np.array(ROWS),
        np.array(ROWS, dtype=np.float32) / 10,
        [pd.Series(ROWS[0]), tuple(ROWS[1])],
        [dict(enumerate(ROWS[0])), lambda s: ROWS[1][min(s, 3)]],
        {"radio": ROWS[0], "web": np.array(ROWS[1])},
        FRAME,
        FRAME.astype("Int64"),
        FRAME.set_axis(["0 ads", "1 ad", "2 ads", "3 ads"], axis=1),
        FRAME.set_axis(["none", "one", "two", "three"], axis=1),
    ],
)
def test_every_form_of_table(f):
    assert list(best_within(f, [3, 5], 14).x) == [3, 1]
    assert list(best_within(f, [3, 5], 1000, upper=[2, 50]).x) == [2, 3]


def test_the_rows_of_a_frame_are_matched_by_label():
    assert best_within(FRAME, {"web": 5, "radio": 3}, 14).x.to_dict() == {"radio": 3, "web": 1}


@pytest.mark.parametrize(
    ("f", "message"),
    [
        (ROWS[0], r"f\[0\] must be a function .* or a table.*single item"),
        (["0 1", ROWS[1]], r"f\[0\] must be a function"),
        (np.zeros((2, 2, 2)), "f must be a flat list"),
        ([ROWS[0], []], r"f\[1\] is empty"),
        ([ROWS[0], [0, "3"]], r"f\[1\] at x=1 must be a number"),
        ([ROWS[0], [0, -1, -2, -math.inf]], r"f\[1\] at x=3 is infinite"),
        ([ROWS[0], np.ma.masked_equal(ROWS[1], -84)], r"f\[1\] at x=3"),
        ([ROWS[0], pd.Series([-44, -72], [1, 2])], r"labels of f\[1\] .* 1 stands where 0 should"),
        ([ROWS[0], pd.Series(ROWS[1])[::-1]], "3 stands where 0 should"),
        (FRAME.iloc[:, 1:], "columns of f .* 1 stands where 0 should"),
        (FRAME.assign(fee=[3, 5]), "'fee' stands where 4 should"),
        (FRAME.T, r"pass f\.T"),
    ],
)
def test_what_is_no_table_from_level_0_is_refused(f, message):
    with pytest.raises(ValueError, match=message):
        best_within(f, 1, 1)


def test_only_the_levels_from_lower_to_upper_are_read():
    padded = pd.DataFrame([[math.inf, 9, 5, 3], [None, 8, 1, None]])
    with pytest.raises(ValueError, match=r"f\[1\] at x=3 is missing.*upper to 2"):
        best_within(padded, 1, 3, lower=1)
    assert best_within(padded, 1, 9, lower=1, upper=[None, 2]).x.tolist() == [3, 2]
    with pytest.raises(ValueError, match="lower is 4 for item 0, but its table ends at level 3"):
        best_within(ROWS, 1, 9, lower=4)


@every_function
@pytest.mark.parametrize(("bonus_at", "upper"), [(15, 24), (20, 24), (24, 24), (700, 1000)])
@pytest.mark.parametrize("as_table", [False, True])
def test_a_late_bonus_is_refused(function, bonus_at, upper, as_table):
    f = [lambda s: -100 * (1 - 0.5**s) - 3000 * (s >= bonus_at), lambda s: -60 * math.sqrt(s)]
    if as_table:
        f = [[h(s) for s in range(upper + 1)] for h in f]
    with pytest.raises(ValueError, match=r"f\[0\] is not integer-convex.*ordered step model"):
        function(f, 1, -3000 if function is cheapest_for else upper, upper=upper)


@pytest.mark.parametrize("function", [efficient_curve, best_within])
def test_so_is_a_late_discount(function):
    with pytest.raises(ValueError, match=r"g\[0\] (is not integer-convex|must rise)"):
        function([lambda s: -s, lambda s: -2 * s], [lambda s: s - 0.5 * (s >= 20), 1], 24, upper=24)


@pytest.mark.parametrize(("mean", "upper"), [(0.003, 30), (0.05, 1000)])
def test_rounding_in_a_flat_tail_is_no_bend(mean, upper):
    def shortage(s):
        return mean - s + sum((s - k) * math.exp(-mean) * mean**k / math.factorial(k) for k in range(min(s, 20)))

    for f in (shortage, [shortage(s) for s in range(upper + 1)]):
        assert best_within([f], 1, upper, upper=upper).f == pytest.approx(0, abs=1e-12)


def test_a_function_may_bend_where_the_money_cannot_reach():
    assert best_within([lambda s: -s - 300 * (s >= 20)], 1, 10, upper=24).f == -10


@pytest.mark.parametrize("row", [[0, 5, 3, -10], [0, -1, -9, -10], [-30, -22, -16, -12], [100, 105, 103, 90]])
@pytest.mark.parametrize("as_table", [False, True])
def test_a_benefit_that_is_negated_already_is_not_told_to_change_its_sign(row, as_table):
    with pytest.raises(ValueError, match="not convex, use the ordered step model") as error:
        efficient_curve([row if as_table else row.__getitem__], 1, 3)
    assert "negative" not in str(error.value)


def test_a_table_of_benefits_is():
    with pytest.raises(ValueError, match="pass its negative"):
        best_within(-FRAME, [3, 5], 14)
