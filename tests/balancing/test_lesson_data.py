"""The figures of Kalvelagen's "Permuted Matrix Balancing", and the lesson's hard case."""

import numpy as np
import pytest

from course_lib.balancing import balance
from tests.balancing.referee import SOURCE, check_answer, hard

# His tables, with the rows in order of the first column.
INITIAL_SUMS = [83.050, 89.458, 95.867, 102.275, 108.683, 115.092, 121.500]
PERMUTED = [
    [75.000, 15.0, 8, 0.500],
    [78.833, 13.5, 7, 0.425],
    [82.667, 12.0, 6, 0.350],
    [86.500, 10.5, 5, 0.275],
    [90.333, 9.0, 4, 0.200],
    [94.167, 7.5, 3, 0.125],
    [98.000, 6.0, 2, 0.050],
]
FINAL = [
    [76.473, 15.022, 8.005, 0.500],
    [79.071, 13.503, 7.001, 0.425],
    [81.668, 11.985, 5.997, 0.350],
    [84.265, 10.467, 4.993, 0.275],
    [86.863, 8.949, 3.988, 0.200],
    [89.460, 7.431, 2.984, 0.125],
    [92.057, 5.912, 1.980, 0.050],
]
DEVIATIONS = [
    [1.473, 0.022, 0.005, 1.489155e-5],
    [0.237, 0.003, 7.931220e-4, 2.399194e-6],
    [-0.999, -0.015, -0.003, -1.00932e-5],
    [-2.235, -0.033, -0.007, -2.25855e-5],
    [-3.471, -0.051, -0.012, -3.50779e-5],
    [-4.707, -0.069, -0.016, -4.75702e-5],
    [-5.943, -0.088, -0.020, -6.00626e-5],
]
OPTIMA = [
    ("squared", False, 0.01057615),
    ("absolute", False, 0.22437380),
    ("relative", False, 0.00909398),
    ("squared", True, 0.01066840),
]


def test_the_initial_table():
    np.testing.assert_allclose(SOURCE.sum(axis=1), INITIAL_SUMS, atol=5e-4)


@pytest.mark.parametrize("method", ["auto", "patterns", "permutation", "rearrange"])
def test_the_other_three_tables(method):
    result = balance(SOURCE, 100, method=method)
    np.testing.assert_allclose(result.permuted, PERMUTED, atol=5e-4)
    np.testing.assert_allclose(result.final, FINAL, atol=5e-4)
    np.testing.assert_allclose(result.deviations, DEVIATIONS, atol=5e-4)
    np.testing.assert_allclose(result.deviations["c4"], np.array(DEVIATIONS)[:, 3], rtol=5e-6)


@pytest.mark.parametrize(
    ("method", "objective", "keep_bounds", "optimum"),
    [
        (method, *case)
        for method in ("auto", "patterns", "permutation")
        for case in OPTIMA
        if (method, case[0]) != ("permutation", "relative")
    ],
)
def test_the_four_optima(method, objective, keep_bounds, optimum):
    result = balance(SOURCE, 100, objective=objective, method=method, keep_bounds=keep_bounds)
    check_answer(result, SOURCE, 100, objective, keep_bounds)
    assert (result.status, result.objective) == ("optimal", pytest.approx(optimum, abs=5e-9))


@pytest.mark.parametrize("method", ["auto", "patterns"])
@pytest.mark.parametrize("rows", [7, 10, 14])
def test_the_hard_case_balances_with_no_deviation(rows, method):
    result = balance(hard(rows), 100, method=method)
    check_answer(result, hard(rows), 100)
    assert (result.status, result.objective) == ("optimal", 0)
