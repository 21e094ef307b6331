import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from course_lib.partition.exact import PrefixSums, most_digits


@pytest.mark.parametrize("decades", [0, 10, 300])
def test_sums_are_exact_across_blocks(decades):
    rng = np.random.default_rng(decades)
    values = rng.normal(size=70_000) * 10 ** rng.uniform(-decades, decades, 70_000)
    bounds = [0, 0, 1, 32_767, 32_768, 32_768, 40_000, 70_000, 70_000]
    expected = [math.fsum(values[i:k]) for i, k in pairwise(bounds)]
    prefix = PrefixSums(values)
    assert list(prefix.part_sums(bounds)) == expected
    unit = Fraction(values[0]) / prefix[1]
    assert [float((prefix[k] - prefix[i]) * unit) for i, k in pairwise(bounds)] == expected
    assert prefix.at(bounds).tolist() == [prefix[k] for k in bounds]


def test_columns_grow_with_the_range_of_sizes():
    assert most_digits(np.array([0.0, 1.0, 2.0])) == 3 * 2
    assert most_digits(np.array([5e-324, -1e308])) == 2 * 42


def test_a_block_of_zeros_comes_before_tiny_values():
    values = np.concatenate([np.zeros(40_000), [3e-300, 1e-300, 2e-300]])
    assert PrefixSums(values).part_sums([0, 40_000, 40_001, 40_003]) == (0, 3e-300, math.fsum(values[-2:]))
    assert PrefixSums(values).rough[-1] > 0
