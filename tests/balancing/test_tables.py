"""What goes in and what comes out: spread, labels, display, bad input and limits."""

import dataclasses

import numpy as np
import pandas as pd
import pytest

from course_lib.balancing import balance, spread
from course_lib.inputs import TooLargeError
from tests.balancing.referee import SOURCE, methods_for
from tests.memory import memory_cap


def test_spread_rises_in_equal_steps():
    expected = pd.DataFrame({"c1": [0.0, 2, 4], "c2": [-1.0, -1, -1]}, index=["r1", "r2", "r3"])
    pd.testing.assert_frame_equal(spread([0, -1], [4, -1], 3), expected)
    assert spread([1], [2], 1).to_numpy().tolist() == [[1]]
    assert spread([-0.1], [0.2], 4).loc["r2", "c1"] == 0


@pytest.mark.parametrize("high", [{"b": 9, "a": 3}, pd.Series({"b": 9, "a": 3}), [3, 9]])
def test_spread_matches_labels(high):
    assert spread({"a": 1, "b": 5}, high, 2).to_dict("list") == {"a": [1, 3], "b": [5, 9]}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 5], [2, 4], 3), r"low\[1\] = 5.0 is above high\[1\] = 4.0"),
        (([1, 2], [3], 3), "low has 2 values but high has 1"),
        (([1, np.nan], [3, 4], 3), r"low\[1\] is missing"),
        (([1], [np.inf], 3), r"high\[0\] is infinite"),
        (({"a": 1}, {"a": "x"}, 3), r"high\[0\] \(label a\) must be a number"),
        (({"a": 1}, {"b": 2}, 3), "same labels"),
        (([], [], 3), "low is empty"),
        ((1, 2, 3), "low must be a flat list"),
        (([1], [2], 0), "rows must be at least 1"),
        (([1], [2], 2.5), "rows must be a whole number"),
        (([-1e308], [1e308], 3), "low goes past"),
    ],
)
def test_spread_refuses_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        spread(*arguments)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"matrix": [[1, 2], [np.nan, 4]]}, r"matrix\[1, 0\] is missing"),
        ({"matrix": {"a": [1, 2], "b": [np.inf, 4]}}, r"row r1, column b\) is infinite"),
        ({"matrix": [[1, "two"]]}, r"matrix\[0, 1\] must be a number"),
        ({"matrix": [[1, 2], [3]]}, "differ in length"),
        ({"matrix": {"a": [1, 2], "b": [3]}}, "columns of equal length"),
        ({"matrix": [1, 2]}, r"shape \(2,\)"),
        ({"matrix": []}, "matrix is empty"),
        ({"matrix": None}, "matrix must be a table"),
        ({"matrix": [[1e308, 1e308]]}, "matrix goes past"),
        ({"target": np.nan}, "target is missing"),
        ({"target": [1, 2]}, "target must be a number"),
        ({"target": 1e200}, "same units"),
        ({"objective": "cubed"}, "objective must be one of"),
        ({"method": "magic"}, "method must be one of"),
        ({"keep_bounds": "no"}, "keep_bounds must be True or False"),
        ({"time_limit": 0}, "time_limit must be above 0"),
        ({"method": "permutation", "objective": "relative"}, 'cannot serve.*method="patterns"'),
    ],
)
def test_balance_refuses_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        balance(**{"matrix": [[1, 2], [3, 4]], "target": 5} | change)


@pytest.mark.parametrize("method", methods_for("squared"))
def test_labels_carry_through_and_the_input_is_unchanged(method):
    matrix = pd.DataFrame([[3.0, 7], [1, 5], [2, 9]], index=["x", "y", "x"], columns=["a", "a"])
    before = matrix.copy()
    result = balance(matrix, 9, method=method)
    for table in (result.permuted, result.final, result.deviations):
        assert (list(table.index), list(table.columns)) == (["x", "y", "x"], ["a", "a"])
        table.iloc[0, 0] = -1
        table.index.name = "changed"
    pd.testing.assert_frame_equal(matrix, before)


@pytest.mark.parametrize("layout", ["C", "F"])
def test_an_array_is_unchanged_and_gets_plain_labels(layout):
    matrix = np.array([[3.0, 7], [1, 5]], order=layout)
    result = balance(matrix, 9)
    assert matrix.tolist() == [[3, 7], [1, 5]]
    assert (list(result.final.index), list(result.final.columns)) == (["r1", "r2"], ["c1", "c2"])


def test_a_result_is_frozen_and_shows_labels_as_text():
    result = balance(SOURCE.rename(columns={"c1": "<b>"}, index={"r1": "<i>"}), 100)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.objective = 0
    page = result._repr_html_()
    assert "&lt;b&gt;" in page and "<b>" not in page and "<i>" not in page
    for shown in (page, repr(result)):
        assert "optimal: objective 0.01057615, lower bound 0.01057615" in shown and "76.4734" in shown


def test_a_long_result_is_shown_in_part():
    assert len(repr(balance(spread([1, 2], [3, 4], 1_000), 5)).splitlines()) < 25


def test_input_past_a_limit_is_refused_before_memory_is_spent():
    wide = np.arange(100_000.0).reshape(1_000, 100)
    for job in [
        lambda: spread([0], [1], 10**12),
        lambda: balance(np.broadcast_to(1, (10**6, 10**6)), 1),
        lambda: balance([[1] * 10**5] * 10**5, 1),
        lambda: balance({"a": range(10**10)}, 1),
        lambda: balance(wide, 1, method="patterns"),
        lambda: balance(wide[:38, :4], 1, method="patterns"),
        lambda: balance(wide, 1, method="permutation"),
    ]:
        with memory_cap(100), pytest.raises(TooLargeError, match=r'limit.*method="rearrange"'):
            job()
