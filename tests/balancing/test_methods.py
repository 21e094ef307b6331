"""Every method against enumeration, against the others, and against itself on the same data in disguise."""

import math

import numpy as np
import pandas as pd
import pytest

from course_lib import solver
from course_lib.balancing import api, assignment, balance, rearrangement, shortlist
from tests.balancing.referee import (
    OBJECTIVES,
    SOURCE,
    VARIANTS,
    check_answer,
    close_to,
    hard,
    methods_for,
    optimum,
    random_case,
)


def check_against_enumeration(matrix, target, objective, keep_bounds, methods):
    best = optimum(matrix, target, objective, keep_bounds)
    for method in methods:
        options = {"objective": objective, "keep_bounds": keep_bounds, "method": method}
        if math.isinf(best):
            with pytest.raises(solver.SolveError if method == "rearrange" else solver.InfeasibleError):
                balance(matrix, target, **options)
            continue
        result = balance(matrix, target, **options)
        check_answer(result, matrix, target, objective, keep_bounds)
        assert result.lower_bound <= best * (1 + 1e-8)
        if method != "rearrange":
            assert (result.status, result.objective) == ("optimal", close_to(best))


@pytest.mark.parametrize(("objective", "keep_bounds"), VARIANTS)
def test_awkward_matrices_against_enumeration(objective, keep_bounds):
    rng = np.random.default_rng(VARIANTS.index((objective, keep_bounds)))
    for k, shape in enumerate([(2, 3), (4, 2), (4, 3), (2, 4), (3, 3)]):
        methods = methods_for(objective)[: 4 if k == 0 else 3]  # the permutation model is slow
        check_against_enumeration(*random_case(rng, *shape), objective, keep_bounds, methods)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_costs_that_span_many_orders_of_magnitude(objective):
    """The first two columns cancel, so the optimum turns on differences a million times smaller."""
    rng = np.random.default_rng(1)
    matrix = rng.random((4, 3)) + np.outer([1, 2, 4, 8], [1e6, -1e6, 0]) + [0, 9e6, 0]
    best = optimum(matrix, 9e6 + 1.5, objective)
    for method in methods_for(objective):
        result = balance(matrix, 9e6 + 1.5, objective=objective, method=method)
        assert result.lower_bound <= best * (1 + 1e-6)
        assert result.status == "optimal" or method in ("rearrange", "permutation")


@pytest.mark.parametrize(("objective", "keep_bounds"), VARIANTS)
def test_bounds_stay_true_when_shortlists_are_too_short(objective, keep_bounds, monkeypatch):
    matrix = np.random.default_rng(3).random((9, 4))
    options = {"objective": objective, "keep_bounds": keep_bounds, "method": "patterns"}
    best = balance(matrix, matrix.sum() / 9, **options)
    monkeypatch.setattr(shortlist, "THOROUGH", ((30, 1), (60, 1)))
    cut_short = balance(matrix, matrix.sum() / 9, **options)
    assert best.status == "optimal"
    assert cut_short.lower_bound <= best.objective * (1 + 1e-9) <= cut_short.objective * (1 + 2e-9)


@pytest.mark.parametrize("method", ["auto", "patterns", "permutation", "rearrange"])
@pytest.mark.parametrize("unit", [1e-250, 1e-6, 1e6, 1e250])
def test_units_do_not_matter(unit, method):
    result = balance(SOURCE * unit, 100 * unit, method=method)
    assert (result.status, result.objective) == ("optimal", close_to(0.01057615398))
    np.testing.assert_allclose(result.final / unit, balance(SOURCE, 100).final, rtol=1e-12)


@pytest.mark.parametrize(("objective", "keep_bounds"), VARIANTS)
@pytest.mark.parametrize("rows", [6, 40])
def test_units_and_order_do_not_matter_even_to_a_heuristic(rows, objective, keep_bounds, monkeypatch):
    monkeypatch.setattr(rearrangement, "_ANNEALING_MOVES", 500)
    matrix, rng = hard(rows).to_numpy(), np.random.default_rng(0)
    disguises = [(matrix, 1), (matrix, 1e-6), (rng.permuted(matrix, axis=0)[:, ::-1], 1e6)]
    first, *others = (
        balance(a * unit, 101 * unit, objective=objective, keep_bounds=keep_bounds) for a, unit in disguises
    )
    for other in others:
        assert (other.status, other.objective) == (first.status, close_to(first.objective))


def test_units_do_not_matter_to_a_search_that_is_cut_short(monkeypatch):
    monkeypatch.setattr(shortlist, "QUICK", ((300, 3),))
    matrix = np.random.default_rng(2).random((16, 4))
    first, *others = (balance(matrix * unit, matrix.sum() / 16 * unit) for unit in (1, 1e-6, 1e6))
    assert first.status == "feasible"
    assert [other.objective for other in others] == [close_to(first.objective)] * 2


@pytest.mark.parametrize(("objective", "keep_bounds"), VARIANTS)
def test_a_large_matrix_gets_a_repeatable_answer_and_a_bound(objective, keep_bounds, monkeypatch):
    monkeypatch.setattr(assignment, "_PATIENCE", 3)
    matrix = np.random.default_rng(0).uniform(1, 2, (100, 6))
    result, again = (balance(matrix, 9.5, objective=objective, keep_bounds=keep_bounds) for _ in range(2))
    check_answer(result, matrix, 9.5, objective, keep_bounds)
    pd.testing.assert_frame_equal(result.final, again.final, check_exact=True)
    assert result.lower_bound > 0.8 * result.objective


@pytest.mark.parametrize(("n", "m"), [(37, 3), (35, 4), (101, 3), (301, 3), (100, 4), (200, 6)])
def test_columns_of_consecutive_numbers_put_every_row_on_target(n, m):
    matrix, target = np.tile(np.arange(1, n + 1)[:, None], m), m * (n + 1) / 2
    result = balance(matrix, target)
    check_answer(result, matrix, target)
    assert (result.status, set(result.permuted.sum(axis=1))) == ("optimal", {target})


@pytest.mark.parametrize(("n", "m", "top"), [(40, 3, 100), (40, 3, 1000), (30, 5, 100)])
def test_a_class_sized_table_gets_its_perfect_answer(n, m, top):
    """The columns are shuffled from rows that each add up to the target."""
    rng = np.random.default_rng(0)
    others = rng.integers(1, top, (n, m - 1))
    matrix = rng.permuted(np.column_stack([others, m * top - others.sum(axis=1)]), axis=0)
    assert balance(matrix, m * top, method="rearrange").status == "feasible"
    result = balance(matrix, m * top)
    check_answer(result, matrix, m * top)
    assert (result.status, set(result.permuted.sum(axis=1))) == ("optimal", {m * top})


def test_on_a_larger_table_a_longer_time_limit_buys_a_proof(monkeypatch):
    monkeypatch.setattr(api, "_CLASS_ROWS", 10)
    rng = np.random.default_rng(0)
    two = rng.integers(1, 1000, (40, 2))
    matrix = rng.permuted(np.column_stack([two, 3000 - two.sum(axis=1)]), axis=0)
    assert balance(matrix, 3000).status == "feasible"
    assert balance(matrix, 3000, time_limit=600).status == "optimal"


def test_the_bound_is_no_weaker_than_equal_row_sums():
    matrix = np.random.default_rng(0).lognormal(size=(500, 5))
    mu = (matrix.min(axis=0) + matrix.max(axis=0)) / 2
    result = balance(matrix, 12, method="rearrange")
    assert result.status == "feasible"
    assert result.lower_bound >= 500 * (12 - matrix.sum() / 500) ** 2 / np.sum(mu**2)


def test_two_columns_are_best_in_opposite_orders():
    matrix = np.sort(np.random.default_rng(0).random((5_000, 2)), axis=0)
    result = balance(matrix, 1)
    assert result.status == "optimal"
    np.testing.assert_array_equal(result.permuted["c2"], matrix[::-1, 1])


@pytest.mark.parametrize("method", ["auto", "patterns", "permutation", "rearrange"])
def test_a_stopped_search_gives_its_best_and_is_not_called_optimal(method):
    result = balance(hard(10), 100, method=method, time_limit=1e-9)
    check_answer(result, hard(10), 100)
    assert (result.status, result.lower_bound) == ("feasible", 0)


def test_the_permutation_model_stalls_on_the_hard_case():
    result = balance(hard(14), 100, method="permutation", time_limit=0.5)
    check_answer(result, hard(14), 100)
    assert (result.status, result.lower_bound) == ("feasible", 0)


@pytest.mark.parametrize("method", ["auto", "patterns", "permutation", "rearrange"])
def test_ties_in_the_first_column_are_ordered_by_the_others(method):
    result = balance([[2, 5], [1, 1], [2, 3], [1, 7]], 6, objective="absolute", method=method)
    rows = result.permuted.to_numpy().tolist()
    assert [row[0] for row in rows] == [2, 1, 2, 1]
    assert rows[0] <= rows[2] and rows[1] <= rows[3]
