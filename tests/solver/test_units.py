"""The right answer in any units, and no false warning. Enumeration is the referee."""

import itertools
import warnings

import cvxpy as cp
import numpy as np
import pytest

from course_lib import solver
from course_lib.solver import scip
from course_lib.solver.model import Model
from tests.solver import referee

pytestmark = pytest.mark.filterwarnings("error::course_lib.solver.ScaleWarning")
PLANS = np.array(list(itertools.product((0, 1), repeat=8)))


def in_turn(families, units):
    """Each family once, with the units taken in turn. `python -m tests.solver.referee` tries them all."""
    return list(zip(families, itertools.cycle(units)))


@pytest.mark.parametrize(("family", "unit"), in_turn(referee.FAMILIES, [1e-9, 1e6, 1e-5, 1e9, 1]))
def test_the_optimum_is_found_and_proved_in_any_units(family, unit):
    assert referee.verdict(family, unit, seed=0) == "right"


@pytest.mark.parametrize(("family", "unit"), in_turn(referee.AWKWARD, [1e-9, 1e-6, 1]))
def test_a_second_extreme_gives_no_wrong_answer_in_silence(family, unit):
    assert referee.verdict(family, unit, seed=0) in ("right", "not proved", "InaccurateError")


@pytest.mark.parametrize("unit", [1e-9, 1])
def test_a_small_optimum_beside_a_large_offset_is_not_called_0(unit):
    assert referee.verdict("late_fit", unit, seed=101) in ("right", "not proved")


def test_large_squares_are_right_and_draw_no_warning():
    sums, x = 1000 * np.array([740, 390, 310, 980, 250, 380, 670]), cp.Variable((3, 7), boolean=True)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x @ sums - sums.sum() / 3)), [cp.sum(x, axis=0) == 1])
    outcome = solver.solve(problem)
    assert (outcome.status, outcome.objective) == ("optimal", pytest.approx(1.82e10))

    a = 10_000 * np.array([[194, 202, 251], [290, 106, 128], [264, 289, 149], [162, 273, 184]])
    P = [cp.Variable((4, 4), boolean=True) for _ in range(3)]
    rules = [P[0] == np.eye(4), *(cp.sum(p, axis=axis) == 1 for p in P for axis in (0, 1))]
    misses = a.sum() / 4 - sum(P[j] @ a[:, j] for j in range(3))
    assert solver.solve(cp.Problem(cp.Minimize(cp.sum_squares(misses)), rules)).objective == pytest.approx(1.1e10)


def test_a_well_scaled_linear_model_goes_to_scip_as_it_is():
    x = cp.Variable(2, integer=True)
    model = Model(cp.Problem(cp.Maximize(x[0]), [x >= 0, 0.5 * x[0] + 300 * x[1] <= 1000]))
    assert model.is_moderate()


def test_moderate_numbers_may_still_give_a_tiny_optimum():
    x = cp.Variable()
    outcome = solver.solve(cp.Problem(cp.Minimize(x), [1e6 * x >= 0.1]))
    assert (outcome.status, outcome.objective) == ("optimal", pytest.approx(1e-7, rel=1e-9, abs=0))


def test_what_rounding_leaves_of_0_is_not_magnified():
    x = cp.Variable(2, boolean=True)
    rules = [np.zeros(2) @ x <= 0.3 - 0.1 - 0.2, x[0] - x[1] == 0.3 - 0.1 - 0.2]
    assert solver.solve(cp.Problem(cp.Maximize(cp.sum(x)), rules)).objective == 2


def test_a_bound_on_the_wrong_side_is_no_proof(monkeypatch):
    run = scip.run
    monkeypatch.setattr(scip, "run", lambda *arguments: scip.Answer("optimal", run(*arguments).x, bound=5))
    x = cp.Variable(integer=True)
    with pytest.warns(solver.ScaleWarning, match="may be wrong"):
        outcome = solver.solve(cp.Problem(cp.Minimize(x), [x >= 3]))
    assert (outcome.status, outcome.objective, outcome.bound) == ("feasible", 3, -np.inf)


def test_a_second_solve_that_runs_out_of_time_does_not_replace_a_better_answer(monkeypatch):
    answers = iter([scip.Answer("optimal", np.array([3.0]), bound=0)])
    monkeypatch.setattr(scip, "run", lambda *_: next(answers, scip.Answer("timelimit", np.array([8.0]))))
    x = cp.Variable(integer=True)
    with pytest.warns(solver.ScaleWarning):
        assert solver.solve(cp.Problem(cp.Minimize(x), [x >= 3])).objective == x.value == 3


@pytest.mark.parametrize("unit", [1e-15, 1e-9, 1e-6, 1e-3, 1e6, 1e12])
def test_a_linear_objective_may_be_in_any_units(unit):
    for seed in range(3):
        worth, weight = np.random.default_rng(seed).uniform(1, 30, (2, 8))
        x = cp.Variable(8, boolean=True)
        outcome = solver.solve(cp.Problem(cp.Maximize(unit * (worth @ x + 7)), [weight @ x <= 50]))
        best = unit * (max(PLANS[PLANS @ weight <= 50] @ worth) + 7)
        assert outcome.status == "optimal"
        assert [outcome.objective, outcome.bound] == pytest.approx([best, best], rel=1e-9, abs=0)


def test_small_costs_count_beside_a_large_penalty():
    cost, x, missing = np.array([3e-9, 1e-9, 2e-9]), cp.Variable(3, boolean=True), cp.Variable(nonneg=True)
    solver.solve(cp.Problem(cp.Minimize(cost @ x + 1e-2 * missing), [cp.sum(x) + missing >= 2]))
    assert solver.rounded(x).tolist() == [0, 1, 1]


def test_the_pattern_model_with_tiny_prices():
    a = np.array([[25.02, 39.97, 35.01], [24.98, 40.03, 34.96], [25.04, 40.01, 35.03], [24.97, 39.98, 34.99]])
    patterns = np.array(list(itertools.product(range(4), repeat=3)))
    y, z = a[patterns, range(3)], cp.Variable(64, boolean=True)
    once = [(patterns[:, j] == k) @ z == 1 for j in range(3) for k in range(4)]
    outcome = solver.solve(cp.Problem(cp.Minimize((100 - y.sum(axis=1)) ** 2 / (y**2).sum(axis=1) @ z), once))
    assert outcome.objective == pytest.approx(8.696e-8, rel=1e-3, abs=0)


def test_a_limit_on_the_objective_is_in_the_model_s_own_units():
    a, x = np.random.default_rng(0).integers(0, 100, (5, 45)), cp.Variable(45, boolean=True)
    problem = cp.Problem(cp.Minimize(1e-9 * cp.norm1(a @ x - a.sum(axis=1) // 2)))
    outcome = solver.solve(problem, params={"limits/primal": 1e-7})
    assert outcome.scip_status == "primallimit"
    assert outcome.bound <= outcome.objective <= 1e-7


def balancing(a, target, factor=1):
    """Lesson 2's first model, and its rows' residuals."""
    n, m = a.shape
    P, d = [cp.Variable((n, n), boolean=True) for _ in range(m)], cp.Variable((n, m))
    residual = target - sum(P[j] @ a[:, j] for j in range(m))
    rules = [cp.sum(d, axis=1) == residual, *(cp.sum(p, axis=axis) == 1 for p in P for axis in (0, 1))]
    cost = cp.sum_squares(factor * d / a.mean(axis=0))
    return cp.Problem(cp.Minimize(cost), [*rules, P[0] == np.eye(n)]), residual


def test_tiny_squares_are_right_and_the_warning_s_advice_works():
    a = 10000 + np.array([[1.2, 7.5, 3.3], [8.9, 0.4, 6.1], [4.6, 9.8, 1.7], [2.5, 5.2, 8.4]])
    problem, residual = balancing(a, 30014.9)
    with pytest.warns(solver.ScaleWarning, match="solved in other units"):
        assert solver.solve(problem).status == "optimal"
    assert np.sum(residual.value**2) == pytest.approx(1.32)
    problem, residual = balancing(a, 30014.9, factor=10_000)
    solver.solve(problem)
    assert np.sum(residual.value**2) == pytest.approx(1.32)


def test_a_large_weight_on_a_square_in_a_constraint():
    a, x, z = np.random.default_rng(3).uniform(1, 9, (3, 8)), cp.Variable(8, boolean=True), cp.Variable()
    b = a.sum(axis=1) / 2
    outcome = solver.solve(cp.Problem(cp.Minimize(z), [1e9 * cp.sum(cp.square(a @ x - b)) <= z]))
    assert outcome.objective == pytest.approx(1e9 * ((PLANS @ a.T - b) ** 2).sum(axis=1).min(), rel=1e-4)


SIZES = [
    cp.norm1,
    cp.norm_inf,
    cp.norm,
    cp.sum_squares,
    lambda r: 1e9 * cp.sum(cp.square(r)),
    lambda r: cp.sum(cp.pos(r) ** 2),
]


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize("unit", [1e-2, 100])
def test_a_true_optimum_of_0_draws_no_warning(size, integer, unit):
    a, x = unit * np.random.default_rng(0).uniform(0, 1, (4, 3)), cp.Variable(3, integer=integer, bounds=[0, 9])
    outcome = solver.solve(cp.Problem(cp.Minimize(size(a @ x - a @ [1, 4, 2]))))
    assert repr(outcome).startswith("optimal: objective 0, bound 0 ")


@pytest.mark.parametrize("size", [cp.sum_squares, cp.norm1, cp.norm])
def test_a_true_0_in_a_constraint_draws_no_warning(size):
    a, x, z = np.random.default_rng(0).uniform(0, 1, (4, 3)), cp.Variable(3), cp.Variable()
    outcome = solver.solve(cp.Problem(cp.Minimize(z), [size(a @ x - a @ [1, 4, 2]) <= z]))
    assert (outcome.status, outcome.objective) == ("optimal", pytest.approx(0, abs=1e-6))


def test_an_optimum_of_0_takes_one_search(monkeypatch):
    searches, run = [], scip.run
    monkeypatch.setattr(scip, "run", lambda data, *rest: searches.append(data["bool_vars_idx"]) or run(data, *rest))
    outcome = solver.solve(balancing(np.linspace([10, 15, 5], [30, 25, 15], 3), 50)[0])
    assert (outcome.status, outcome.objective, sum(map(bool, searches))) == ("optimal", 0, 1)


def test_a_relaxation_s_optimum_of_0_is_not_chased(monkeypatch):
    nodes, read = [], scip._Interface._read
    monkeypatch.setattr(
        scip._Interface, "_read", lambda *given: nodes.append(given[1].getNTotalNodes()) or read(*given)
    )
    a = np.linspace([10, 15, 5, 21], [37, 38, 24, 50], 7)
    P = [cp.Variable((7, 7), nonneg=True) for _ in range(4)]
    rules = [P[0] == np.eye(7), *(cp.sum(p, axis=axis) == 1 for p in P for axis in (0, 1))]
    outcome = solver.solve(cp.Problem(cp.Minimize(cp.sum_squares(100 - sum(map(cp.matmul, P, a.T)))), rules))
    assert (outcome.status, outcome.objective) == ("optimal", 0)
    assert len(nodes) <= 2


def test_prices_that_are_0_but_for_rounding_draw_no_warning():
    x = cp.Variable(3, boolean=True)
    outcome = solver.solve(cp.Problem(cp.Minimize([2e-28, 8e-28, 900] @ x), [cp.sum(x) == 2]))
    assert (outcome.status, outcome.objective) == ("optimal", 0)


def test_terms_that_cancel_give_0():
    x = cp.Variable(3, boolean=True)
    assert solver.solve(cp.Problem(cp.Minimize([0.1, 0.2, -0.3] @ x), [x == 1])).objective == 0


def test_a_balanced_table_draws_no_warning():
    problem, residual = balancing(np.array([[1.1, 10, 0.3], [2.1, 11, 1.3], [3.1, 12, 2.3]]), 14.4)
    assert solver.solve(problem).objective == 0
    assert residual.value == pytest.approx(0)


def test_a_tiny_objective_is_printed_as_it_is():
    x = cp.Variable(integer=True)
    assert "objective 6e-10, bound 6e-10" in repr(solver.solve(cp.Problem(cp.Minimize(2e-10 * x), [x >= 3])))


@pytest.mark.parametrize("integer", [True, False])
def test_roots_that_grow_for_ever_get_no_finite_bound(integer, capfd):
    x = cp.Variable(3, integer=integer)
    try:
        with warnings.catch_warnings(action="ignore", category=solver.ScaleWarning):
            outcome = solver.solve(cp.Problem(cp.Maximize(cp.sum(cp.sqrt(x))), [x >= 0]), time_limit=5)
        assert (outcome.status, outcome.bound) == ("feasible", np.inf)
    except solver.UnboundedError as error:
        assert "x[0]" in str(error)
    assert "ERROR" not in "".join(capfd.readouterr())


@pytest.mark.parametrize("unit", [1e-15, 1e-10, 1e-5])
@pytest.mark.parametrize("by_hand", [False, True])
def test_the_larger_of_two_tiny_loads(unit, by_hand):
    v, x, z = np.random.default_rng(1).uniform(1, 9, 8), cp.Variable(8, boolean=True), cp.Variable()
    loads = unit * v @ x, unit * v @ (1 - x)
    parts = (cp.Minimize(z), [z >= load for load in loads]) if by_hand else (cp.Minimize(cp.maximum(*loads)),)
    solver.solve(cp.Problem(*parts))
    assert max(v @ x.value, v @ (1 - x.value)) == pytest.approx(np.maximum(PLANS @ v, (1 - PLANS) @ v).min())


def test_tiny_data_under_a_rescaled_objective():
    nanofarads = np.array([[10.3, 4.9], [9.6, 4.5], [10.9, 5.2]])
    problem, residual = balancing(1e-9 * nanofarads, 15e-9, factor=10)
    solver.solve(problem)
    assert np.sort(1e9 * residual.value) == pytest.approx([-0.4, -0.2, 0.2])


def test_a_cone_for_each_row_of_a_table():
    towns, depot, distance = np.array([[0, 0], [4, 0], [2, 9]]), cp.Variable(2), cp.Variable(3)
    within = cp.SOC(distance, towns - cp.vstack([depot] * 3), axis=1)
    outcome = solver.solve(cp.Problem(cp.Minimize(cp.sum(distance)), [within]))
    assert (outcome.status, outcome.objective) == ("optimal", pytest.approx(9 + 2 * np.sqrt(3), rel=1e-4))  # Fermat
