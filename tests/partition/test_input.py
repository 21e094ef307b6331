"""Bad input, the time limit and the size limits."""

import itertools

import numpy as np
import pandas as pd
import pytest

from course_lib.deadline import Deadline
from course_lib.inputs import TooLargeError
from course_lib.partition import limits, split
from tests.memory import memory_cap


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ([1, np.nan, 1, 1], {}, r"values\[1\] is missing"),
        ([1, None, 1], {}, r"values\[1\] must be a number"),
        (pd.Series([1, np.inf], index=["a", "b"]), {}, r"values\[1\] \(label b\) is infinite"),
        ([1, "two"], {}, r"values\[1\] must be a number"),
        ([[1, 2], [3, 4]], {}, "values must be a flat list"),
        ([], {}, "values is empty"),
        ([42], {}, "parts is 2, but values has only 1.*allow_empty=True"),
        ([1, 2], {"parts": 0}, "parts must be at least 1"),
        ([1, 2], {"parts": 1.5}, "parts must be a whole number"),
        ([1, 2], {"method": "fast"}, "method must be one of 'auto', 'ordered', 'one_hot'"),
        ([1, 2, 3], {"parts": 3, "method": "one_hot"}, 'two parts.*method="auto"'),
        ([1, 2], {"allow_empty": "no"}, "allow_empty must be True or False"),
        ([1, 2], {"time_limit": 0}, "time_limit must be above 0"),
        ([1e308] * 4, {}, "too large for a float"),
    ],
)
def test_bad_input_is_explained(values, options, message):
    with pytest.raises(ValueError, match=message):
        split(values, **options)


@pytest.mark.parametrize("method", ["auto", "ordered", "one_hot"])
@pytest.mark.parametrize("kind", [list, np.array, pd.Series])
def test_input_is_unchanged(kind, method):
    values = kind([0.3, -0.1, 0.4, 0.1])
    split(values, method=method)
    assert list(values) == [0.3, -0.1, 0.4, 0.1]
    values[0] = 1  # and is still writeable


@pytest.mark.parametrize("method", ["auto", "ordered"])
def test_no_time_still_gives_a_split(method):
    result = split(np.arange(30), 3, method=method, time_limit=1e-9)
    assert result.status == "feasible"
    assert (len(result.sums), sum(result.sums)) == (3, 435)


@pytest.mark.parametrize("low", [0, -5])
def test_the_result_is_honest_wherever_time_runs_out(low, monkeypatch):
    values = np.random.default_rng(0).integers(low, 10, 20)
    values[7] = 60
    best, seen = split(values, 5), set()
    for checks_allowed in itertools.count():
        clock = itertools.count(checks_allowed, -1)
        monkeypatch.setattr(Deadline, "seconds_left", lambda _, clock=clock: next(clock))
        result = split(values, 5)
        seen.add((result.status, result.ties_settled))
        assert len(result.sums) == 5
        assert np.diff(result.bounds).min() >= 1
        assert result.status == "feasible" or result.largest == best.largest
        if result.ties_settled:
            break
    assert result == best
    assert seen == {("feasible", False), ("optimal", False), ("optimal", True)}


@pytest.mark.parametrize("pattern", [[1, 1], [3, -1]])
def test_too_many_ties_give_an_optimal_and_nearly_even_split(pattern, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TIED_BREAKS", 500)
    monkeypatch.setattr(limits, "MAX_TIED_PAIRS", 4_000_000)
    result = split([1e6, *pattern * 400], 21 if min(pattern) < 0 else 41)
    assert (result.largest, result.status, result.ties_settled) == (1e6, "optimal", False)
    assert max(result.sums[1:]) <= 2 * np.mean(result.sums[1:])
    assert "ties_settled=False" in repr(result)
    assert "ties not settled" in result._repr_html_()


def test_too_large_is_refused_before_memory_is_spent():
    ones, wide = np.ones(10**6), np.tile([1e-300, 1e300], 4 * 10**6)
    for values, options, advice in [
        (ones, {"method": "ordered"}, 'method="auto"'),
        (ones[:5000], {"method": "ordered", "parts": 5000}, 'method="auto"'),
        (ones, {"method": "one_hot"}, 'method="auto"'),
        (-ones, {"parts": 10**4}, "fewer parts"),
        (ones[:2], {"parts": 10**12, "allow_empty": True}, "fewer parts"),
        (wide, {}, "Round the tiniest"),
    ]:
        with memory_cap(100), pytest.raises(TooLargeError, match=f"the limit is.*{advice}"):
            split(values, **options)
