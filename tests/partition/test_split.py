"""Known answers, and the definition of the best split checked by enumeration."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest

from course_lib import data
from course_lib.partition import split
from tests.partition.referee import best_bounds, best_bounds_by_table

NINE = [1, 3, 6, 4, 7, 9, 6, 2, 3]
METHODS = ["auto", "ordered", "one_hot"]
POOLS = {
    "digits": range(10),
    "mostly zeros": [0, 0, 0, 1, 2, 3],
    "one large": [1, 1, 1, 2, 50],
    "signed": range(-3, 4),
    "plus or minus one": [-1, 1],
    "never positive": [-2, -1, 0],
    "signed and one large": [0, 0, 0, 1, -1, 30],
}
DWARFING = {"dwarfing": [3, 6, 7, 10**18, 2 * 10**18, 3 * 10**18], "cancelling": [-1, 1, 2, 2**70, -(2**70)]}


def lengths(result):
    return np.diff(result.bounds).tolist()


@pytest.mark.parametrize("method", METHODS)
def test_the_figures_of_the_lesson(method):
    nine = split(NINE, method=method)
    assert (nine.bounds, nine.sums, nine.largest, nine.status) == ((0, 5, 9), (21, 20), 21, "optimal")
    hundred = split(data.hundred_values(), method=method)
    assert hundred.bounds == (0, 61, 100)
    assert hundred.sums == pytest.approx((-689.649, -676.176), abs=1e-9)
    assert split([5, -5], method=method).sums == (5, -5)
    assert split([5, -5], method=method, allow_empty=True).bounds == (0, 0, 2)
    assert split([1, 0, 0, 0, 0, 1], method=method).bounds == (0, 3, 6)


def test_chapter_words():
    words = data.chapter_words()
    assert [split(words, parts).largest for parts in (2, 3, 7)] == [61_642, 41_159, 18_826]
    assert split(words).labels == ((1, 34), (35, 61))
    assert split(words, 7).bounds == best_bounds_by_table(words.tolist(), 7)


@pytest.mark.parametrize("method", ["auto", "ordered"])
@pytest.mark.parametrize(
    ("values", "parts", "largest"),
    [([1] * 5, 4, 2), ([2, 2, 8, 2, 9], 3, 10), ([10, 10, 10, 10, 11, 11], 2, 32), ([1, 7, 3, 4, 2], 4, 7)],
)
def test_cases_that_greedy_splitters_get_wrong(values, parts, largest, method):
    result = split(values, parts, method=method)
    assert (result.largest, result.status) == (largest, "optimal")
    assert len(result.sums) == parts
    assert min(lengths(result)) >= 1


@pytest.mark.parametrize("value", [1, 0.1, 1 / 3, 1e-9, 1e300, 0, -1, -0.1])
def test_equal_values_are_shared_evenly(value):
    assert lengths(split([value] * 42, 16)) == [2] * 6 + [3] * 10


@pytest.mark.parametrize("huge", [100, 1e9, 1e18, 1e300])
def test_the_rest_is_even_when_one_item_fixes_the_largest_sum(huge):
    assert lengths(split([huge] + [0.1] * 42, 17)) == [1] + [2] * 6 + [3] * 10
    assert lengths(split([0.1] * 30 + [huge] + [0.1] * 12, 8)) == [6] * 5 + [1] + [6] * 2
    assert split([huge] + [3, -1] * 12, 5).sums == (huge, 6, 6, 6, 6)


@pytest.mark.parametrize("allow_empty", [False, True])
@pytest.mark.parametrize("pool", POOLS | DWARFING)
def test_matches_enumeration(pool, allow_empty):
    rng = random.Random(pool)
    for _ in range(60):
        values = rng.choices((POOLS | DWARFING)[pool], k=rng.randint(1, 8))
        parts = rng.randint(1, 5 if allow_empty else len(values))
        result = split(values, parts, allow_empty=allow_empty)
        assert result.bounds == best_bounds(values, parts, allow_empty), (values, parts)
        assert (result.status, result.ties_settled) == ("optimal", True)


@pytest.mark.parametrize("pool", POOLS | DWARFING)
def test_matches_the_textbook_recurrence(pool):
    rng = random.Random(pool)
    for _ in range(8):
        values, parts = rng.choices((POOLS | DWARFING)[pool], k=rng.randint(20, 60)), rng.randint(3, 14)
        assert split(values, parts).bounds == best_bounds_by_table(values, parts), (values, parts)


@pytest.mark.parametrize("low", [0, -1])
@pytest.mark.parametrize("decades", [0, 20, 300])
def test_floats_of_any_range_are_split_and_summed_exactly(low, decades):
    rng = random.Random(decades)
    for _ in range(15):
        values = [rng.uniform(low, 1) * 10 ** rng.uniform(-decades, decades) for _ in range(8)]
        parts = rng.randint(2, 4)
        result = split(values, parts)
        assert result.bounds == best_bounds(values, parts), (values, parts)
        assert result.sums == tuple(math.fsum(values[i:k]) for i, k in pairwise(result.bounds))


@pytest.mark.parametrize("scale", [1e-300, 1e-9, 0.1, 1 / 3, math.pi, 1e9, 1e23, 1e300])
def test_units_change_nothing(scale):
    rng = random.Random(1)
    for pool in POOLS.values():
        for parts in (2, 3, 5):
            values = np.array(rng.choices(pool, k=14))
            assert split(values * scale, parts).bounds == split(values, parts).bounds, (values, parts)


def test_rounding_does_not_decide_a_tie():
    assert split([0.1, 0.2, 0.5, 0.3]).bounds == (0, 2, 4)
    assert split([0.3, 0.5, 0.1, 0.2]).bounds == (0, 2, 4)
    prices = [123456789.01, 234567890.12, 0.0, 987654321.99, 358024679.13]
    for values in (prices, prices[::-1]):
        assert split(values).bounds == best_bounds([round(100 * v) for v in values], 2)


@pytest.mark.parametrize("pool", POOLS)
def test_reversal_keeps_the_largest_sum_and_the_evenness(pool):
    rng = random.Random(pool)
    for parts in (2, 3, 9):
        values = rng.choices(POOLS[pool], k=150)
        one, other = split(values, parts), split(values[::-1], parts)
        assert one.largest == other.largest
        assert np.sum(np.square(one.sums)) == np.sum(np.square(other.sums))
        assert np.sum(np.square(lengths(one))) == np.sum(np.square(lengths(other)))


def test_extreme_sizes():
    assert split([1e18, 1, 1, 1, 5, 1e18]).bounds == (0, 4, 6)
    assert split([1e18, 1, -1e18], 1).sums == (1,)
    assert split([1e308] * 3, 3).sums == (1e308,) * 3  # only the total overflows
    assert split([1e308, 1e308, -1e308, 1e308]).sums == (1e308, 1e308)
    assert split([5e-324] * 4).sums == (1e-323, 1e-323)
    assert split([1.7e308, 5e-324, 5e-324, 5e-324, 1.5e-323], 3).bounds == (0, 1, 4, 5)


def test_more_parts_than_values_puts_the_empty_parts_first():
    assert split([4, 2], 1000, allow_empty=True).bounds == (0,) * 999 + (1, 2)
    assert split([4, -2], 1000, allow_empty=True).bounds == (0,) * 1000 + (2,)


def test_long_inputs_with_closed_forms():
    assert lengths(split(np.full(100_003, 0.1), 8)) == [12_500] * 5 + [12_501] * 3
    assert lengths(split(np.ones(1000), 300)) == [3] * 200 + [4] * 100
    spiked = np.concatenate([np.ones(30_000), [1e12], np.ones(40_000)])
    assert lengths(split(spiked, 8)) == [10_000] * 3 + [1] + [10_000] * 4
    assert lengths(split(np.tile([2, -1], 40_000), 8)) == [10_000] * 8
