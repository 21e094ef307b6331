"""Zeros, single rows and targets out of reach."""

from itertools import product

import numpy as np
import pytest

from course_lib import solver
from course_lib.balancing import balance, rearrangement
from tests.balancing.referee import OBJECTIVES, SOURCE, check_answer, close_to, methods_for, optimum

METHODS = methods_for("squared")
CASES = {
    "a column of zeros": ([[1, 0, 4], [2, 0, 6], [4, 0, 5]], 7.5),
    "mu = 0": ([[1, -1, 4], [2, 0, 6], [4, 1, 5]], 7.5),
    "all zeros": ([[0, 0], [0, 0]], 0),
    "every mu = 0": ([[-1, -1, -1], [0, 0, 0], [1, 1, 1]], 0),
    "zeros that must not share a row": ([[0, 0], [1, 2], [3, 3]], 3),
    "negative values": ([[-5, -1], [-3, -2], [-4, -7]], -7),
    "duplicates": ([[1, 2, 2], [1, 2, 2], [1, 5, 3]], 6),
    "one row": ([[1, 2, 3]], 6),
    "one column": ([[1], [2], [4]], 3),
}


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("name", CASES)
def test_each_kind_against_enumeration(name, objective):
    matrix, target = CASES[name]
    for keep_bounds in (False, True):
        best = optimum(matrix, target, objective, keep_bounds)
        # The permutation model is slow, and on so few patterns "auto" takes the same steps as "patterns".
        left_out = ("auto", "permutation") if keep_bounds else ("patterns",)
        for method in (method for method in methods_for(objective) if method not in left_out):
            result = balance(matrix, target, objective=objective, keep_bounds=keep_bounds, method=method)
            check_answer(result, matrix, target, objective, keep_bounds)
            assert result.objective == close_to(best)


@pytest.mark.parametrize(("unit", "method"), [*product([1, 0.1, 1e-6, 1e6], METHODS[:3]), (0.1, "permutation")])
def test_the_case_on_which_plain_rearrangement_sticks(unit, method):
    result = balance(np.array([[1, 1, 1], [2, 2, 2], [3, 3, 3]]) * unit, 6 * unit, method=method)
    assert (result.status, result.objective) == ("optimal", 0)


def test_one_row_shares_its_residual_by_the_squares():
    np.testing.assert_allclose(balance([[1, 2]], 8).final, [[2, 6]])


def test_a_mu_that_is_only_rounding_error_is_zero():
    assert balance([[-0.3], [0.1 + 0.2]] * np.ones(2), 0).objective == 0
    with pytest.raises(solver.InfeasibleError):
        balance([[-0.3], [0.1 + 0.2]], 1)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("target", [200, 83, 121.51])
def test_impossible_bounds_give_the_reachable_range(target, method):
    with pytest.raises(ValueError, match=rf"target={target} .* from 83\.05 to 121\.5\. keep_bounds"):
        balance(SOURCE, target, keep_bounds=True, method=method)


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize(("target", "row"), [(83.05, "r1"), (121.5, "r7")])
def test_the_ends_of_the_range_can_be_reached(target, row, objective):
    result = balance(SOURCE.iloc[::3], target, objective=objective, keep_bounds=True)
    np.testing.assert_allclose(result.final, np.tile(SOURCE.loc[row], (3, 1)))


@pytest.mark.parametrize(
    ("matrix", "target", "options", "message"),
    [
        ([[0, 0], [0, 0]], 5, {}, r"from 0 to 0.*mu.*matrix\[:, 0\]"),
        ([[1, -1], [3, 1]], 3, {"keep_bounds": True}, r"from 2 to 2.*matrix\[:, 1\]"),
        ([[-1], [1]], 0, {}, "No target can be reached"),
        ([[1, 2]], 4, {"keep_bounds": True}, "from 3 to 3"),
        ([[0, 0], [0, 0], [1, 2]], 1, {"objective": "relative"}, "No arrangement.*divides by y"),
    ],
)
def test_entries_that_cannot_move_are_named(matrix, target, options, message):
    with pytest.raises(solver.InfeasibleError, match=message):
        balance(matrix, target, **options)


def test_only_an_exact_method_claims_that_nothing_works():
    matrix = [[-1, -1, -1], [1, 1, 1]]  # nothing can move, and every row sum is odd
    for method in ("auto", "patterns", "permutation"):
        with pytest.raises(solver.InfeasibleError, match="No arrangement"):
            balance(matrix, 0, method=method)
    with pytest.raises(solver.NoSolutionError, match='method="patterns"'):
        balance(matrix, 0, method="rearrange")


def test_auto_recovers_when_the_heuristic_cannot_repair_its_rows(monkeypatch):
    monkeypatch.setattr(rearrangement, "rearrange", lambda a, *_: a)
    matrix = [[0, 0], [1, 2], [3, 3]]
    result = balance(matrix, 3, objective="relative")
    assert (result.status, result.objective) == ("optimal", close_to(optimum(matrix, 3, "relative")))


def test_the_heuristic_mends_rows_of_zeros_in_a_large_matrix():
    """With values of both signs, evening out the sums puts the zeros together, where they cannot move."""
    rng = np.random.default_rng(0)
    matrix = rng.standard_normal((300, 3)) * (rng.random((300, 3)) < 0.4)
    result = balance(matrix, 1, objective="relative", method="rearrange")
    check_answer(result, matrix, 1, "relative")
