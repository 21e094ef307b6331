import _thread
import itertools
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import cvxpy as cp
import numpy as np
import pytest

from course_lib import inputs, solver
from course_lib.solver import api, interrupt, scip
from course_lib.solver import clash as clashes
from course_lib.solver.model import Model


def market_split(seed=0, rows=5, columns=45):
    """A model that has easy solutions and no quick proof."""
    a = np.random.default_rng(seed).integers(0, 100, (rows, columns))
    x = cp.Variable(columns, boolean=True)
    return cp.Problem(cp.Minimize(cp.norm1(a @ x - a.sum(axis=1) // 2) + 1000))


@pytest.mark.parametrize("seed", range(5))
def test_knapsack_agrees_with_enumeration(seed):
    worth, weight = np.random.default_rng(seed).integers(1, 30, (2, 8))
    x = cp.Variable(8, boolean=True)
    outcome = solver.solve(cp.Problem(cp.Maximize(worth @ x + 7), [weight @ x <= 50]))
    best = max(worth @ p + 7 for p in itertools.product((0, 1), repeat=8) if weight @ p <= 50)
    assert outcome.status == outcome.scip_status == "optimal"
    assert outcome.objective == pytest.approx(best)
    assert outcome.bound == pytest.approx(best)
    assert worth @ solver.rounded(x) + 7 == best


@pytest.mark.parametrize(
    ("limit", "reason"),
    [
        ({"time_limit": 1}, "timelimit"),
        ({"node_limit": 5}, "totalnodelimit"),
        ({"params": {"limits/solutions": 1}}, "sollimit"),
    ],
)
def test_a_stopped_solve_is_feasible_with_a_true_bound(limit, reason):
    outcome = solver.solve(market_split(), **limit)
    assert (outcome.status, outcome.scip_status) == ("feasible", reason)
    assert outcome.bound < outcome.objective
    assert repr(outcome).startswith(f"feasible, stopped by {reason}")


def test_the_bound_carries_the_constant_and_the_sense():
    low = market_split()
    high = cp.Problem(cp.Maximize(-low.objective.expr))
    assert solver.solve(low, node_limit=5).bound == pytest.approx(1000)
    assert solver.solve(high, node_limit=5).bound == pytest.approx(-1000)


def test_infeasible_clears_the_last_solution():
    x = cp.Variable(integer=True)
    solver.solve(cp.Problem(cp.Minimize(x), [x >= 1]))
    with pytest.raises(solver.InfeasibleError, match="infeasible"):
        solver.solve(cp.Problem(cp.Minimize(x), [x >= 0.2, x <= 0.8]))
    assert x.value is None


@pytest.mark.parametrize("integer", [True, False])
def test_unbounded_is_told_from_infeasible(integer):
    x, y = cp.Variable(integer=integer), cp.Variable(2)
    with pytest.raises(solver.UnboundedError):
        solver.solve(cp.Problem(cp.Minimize(x), [x <= 3]))
    with pytest.raises(solver.InfeasibleError):
        solver.solve(cp.Problem(cp.Minimize(x), [x <= 3, cp.sum(y) >= 1, cp.sum(y) <= 0]))


def test_no_solution_in_time():
    with pytest.raises(solver.NoSolutionError, match="time_limit=1e-09"):
        solver.solve(market_split(), time_limit=1e-9)


def test_a_row_without_variables_still_counts():
    x = cp.Variable(2, boolean=True)
    for impossible in (np.zeros(2) @ x >= 1, np.zeros(2) @ x == -1, np.zeros(2) @ x == 1):
        with pytest.raises(solver.InfeasibleError):
            solver.solve(cp.Problem(cp.Minimize(cp.sum(x)), [impossible]))
    assert solver.solve(cp.Problem(cp.Minimize(cp.sum(x)), [np.zeros(2) @ x <= 1])).objective == 0


def test_bounds_on_a_boolean_variable_hold():
    x = cp.Variable(3, boolean=True, bounds=[np.array([1, 0, 0]), np.array([1, 0, 5])])
    solver.solve(cp.Problem(cp.Maximize(x[1] + x[2] - x[0])))
    assert solver.rounded(x).tolist() == [1, 0, 1]


def test_missing_scip_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyscipopt", None)
    with pytest.raises(solver.ScipMissingError, match="pip install pyscipopt"):
        solver.solve(market_split())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"time_limit": None}, "time_limit must be a number"),
        ({"time_limit": np.inf}, "time_limit is infinite"),
        ({"time_limit": 0}, "time_limit must be above 0"),
        ({"node_limit": 1.5}, "node_limit must be a whole number"),
        ({"params": {"no/such": 1}}, "not a setting"),
        ({"params": {"limits/time": 0.5}}, "Pass the seconds as time_limit="),
    ],
)
def test_bad_options(arguments, message):
    with pytest.raises(ValueError, match=message):
        solver.solve(market_split(), **arguments)


def test_bad_models():
    x = cp.Variable(2)
    for problem, message in [
        ([x >= 0], "must be a cp.Problem"),
        (cp.Problem(cp.Minimize(3)), "no variables"),
        (cp.Problem(cp.Minimize(x[0] * x[1])), "not convex"),
        (cp.Problem(cp.Minimize(cp.exp(x[0]))), "no exp or log"),
        (cp.Problem(cp.Minimize(cp.trace(cp.Variable((2, 2), PSD=True)))), "no semidefinite"),
        (cp.Problem(cp.Minimize(x[0]), [cp.Variable(integer=True) >= 1e25]), "rescale"),
        (cp.Problem(cp.Minimize(x[0]), [x[0] >= np.nan]), "NaN"),
    ]:
        with pytest.raises(ValueError, match=message):
            solver.solve(problem)
    with pytest.raises(inputs.TooLargeError, match="limit is 1,000,000"):
        solver.solve(cp.Problem(cp.Minimize(cp.sum(cp.Variable(solver.MAX_VARIABLES + 1)))))
    with pytest.raises(ValueError, match="no value yet"):
        solver.rounded(cp.Variable())


@pytest.mark.skipif(os.name == "nt", reason="sends SIGINT")
def test_an_interrupt_reaches_python():
    script = (
        "import runpy; from course_lib import solver\n"
        f"problem = runpy.run_path({__file__!r})['market_split'](); print('go', flush=True)\n"
        "solver.solve(problem, time_limit=60)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        child.stdout.readline()
        time.sleep(1)
        child.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in child.communicate()[1]


def jobs(lengths, big, due=None):
    """Jobs on one machine, kept apart by either-or constraints. The last ends at the sum of the lengths."""
    start, end = cp.Variable(len(lengths), nonneg=True, name="start"), cp.Variable(name="end")
    rules = [end >= start + np.array(lengths)]
    for i, j in itertools.combinations(range(len(lengths)), 2):
        first = cp.Variable(boolean=True)
        rules += [
            start[i] + lengths[i] <= start[j] + big * (1 - first),
            start[j] + lengths[j] <= start[i] + big * first,
        ]
    return cp.Problem(cp.Minimize(end), rules + ([end <= due] if due else []))


@pytest.mark.parametrize("big", [10, 1e6, 1e8])
def test_a_big_m_gives_the_true_optimum(big):
    problem = jobs([1, 2, 3], big)
    outcome = solver.solve(problem)
    assert (outcome.status, outcome.objective, outcome.bound) == ("optimal", pytest.approx(6), pytest.approx(6))
    assert all(np.all(rule.violation() <= 1e-6) for rule in problem.constraints)


@pytest.mark.parametrize("big", [1e6, 1e7, 1e8, 1e9, 1e10, 1e13, 1e17])
def test_any_big_m_gives_the_optimum_or_names_a_broken_constraint(big):
    rng = np.random.default_rng(0)
    for n in (3, 4, 3, 4):
        lengths = rng.integers(1, 10, n).tolist()
        problem = jobs(lengths, big)
        try:
            assert solver.solve(problem).objective == pytest.approx(sum(lengths))
        except solver.InaccurateError as error:
            assert big >= 1e9
            assert re.search(r"(?s)out by \d.* in constraints\[\d+\]: start\[.*≤.*big-M", str(error))
            assert problem.status is None and all(variable.value is None for variable in problem.variables())


def test_an_untested_solution_is_not_called_optimal():
    outcome = solver.solve(jobs([1, 2, 3], 1e6), verify=False)
    assert outcome.objective < 5.5
    assert repr(outcome).startswith("unverified, SCIP says optimal")


def test_a_big_m_does_not_hide_that_there_is_no_solution():
    with pytest.raises(solver.InfeasibleError, match=r"end ≤ 5"):
        solver.solve(jobs([1, 2, 3], 1e6, due=5))


def test_a_large_offset_does_not_hide_a_unit():
    t, x = cp.Variable(bounds=[7e7, 7e7 + 7]), cp.Variable(boolean=True)
    outcome = solver.solve(cp.Problem(cp.Maximize(t), [t - x <= 7e7]))
    assert outcome.objective == 7e7 + 1
    assert "objective 70000001," in repr(outcome)
    assert solver.solve(cp.Problem(cp.Maximize(cp.minimum(t, 7e7 + x)))).objective == 7e7 + 1


@pytest.mark.parametrize("seed", range(8))
def test_an_optimum_that_just_meets_a_curved_constraint_is_kept(seed):
    rng = np.random.default_rng(seed)
    a, c = rng.integers(1, 9, (2, 1 + seed % 2))
    goal, x = (a / rng.integers(1, 3, len(a))).sum(), cp.Variable(len(a), integer=True)
    best = min(c @ plan for plan in itertools.product((1, 2, 3), repeat=len(a)) if (a / plan).sum() <= goal)
    problem = cp.Problem(cp.Minimize(c @ x), [x >= 1, x <= 3, a @ cp.inv_pos(x) <= goal])
    assert solver.solve(problem).objective == pytest.approx(best)


def test_tiny_weights_still_count():
    x = cp.Variable(3, boolean=True)
    assert solver.solve(cp.Problem(cp.Maximize(cp.sum(x)), [np.array([1e-7, 2e-7, 3e-7]) @ x <= 3.5e-7])).objective == 2
    assert solver.solve(cp.Problem(cp.Maximize(cp.sum(x)), [np.array([1, 2, 3]) / 1e12 @ x <= 3.5e-12])).objective == 2


@pytest.mark.parametrize("scale", [1e-3, 1, 1e3, 1e6])
def test_ordinary_rounding_is_no_fault(scale):
    rng = np.random.default_rng(1)
    a, x = rng.random((3, 6)), cp.Variable(6)
    b = a @ rng.random(6) * scale
    outcome = solver.solve(cp.Problem(cp.Minimize(cp.sum_squares(x / scale)), [a @ x == b]))
    assert outcome.objective == pytest.approx(np.sum((np.linalg.pinv(a) @ b / scale) ** 2), rel=1e-2)


def test_duals_are_absent_even_after_another_solver_gave_some():
    a, b = cp.Variable(nonneg=True), cp.Variable(nonneg=True)
    problem = cp.Problem(cp.Maximize(3 * a + 2 * b), [a + b <= 4, a <= 3])
    problem.solve(solver=cp.HIGHS)
    assert solver.solve(problem).objective == pytest.approx(11)
    assert [rule.dual_value for rule in problem.constraints] == [None, None]


def test_an_lp_with_an_empty_row():
    w = cp.Variable(2, nonneg=True)
    problem = cp.Problem(cp.Maximize(2 * w[0] + 3 * w[1]), [np.array([[0, 0], [1, 1], [1, 2]]) @ w <= [1, 4, 6]])
    assert solver.solve(problem).objective == pytest.approx(10)


def clash(*rules, **options):
    with pytest.raises(solver.InfeasibleError) as caught:
        solver.solve(cp.Problem(cp.Minimize(0), list(rules)), **options)
    return str(caught.value)


def test_infeasible_names_just_the_constraints_that_clash():
    x, table = cp.Variable(name="x"), cp.Variable((3, 4), integer=True, name="X")
    assert re.findall(r"constraints.*", clash(x >= 0, x <= 1, x >= 2)) == [
        "constraints.",
        "constraints[1]: x ≤ 1",
        "constraints[2]: x ≥ 2",
    ]
    said = clash(table >= 0, cp.abs(table) <= 3, cp.sum_squares(table) <= 400, table[1, 2] + table[2, 0] >= 7)
    assert re.findall(r"constraints\[.*", said) == [
        "constraints[1]: abs(X[2, 0]) ≤ 3",
        "constraints[1]: abs(X[1, 2]) ≤ 3",
        "constraints[3]: X[1, 2] + X[2, 0] ≥ 7",
    ]
    p = cp.Variable(3, bounds=[0, 60])
    assert clash((cp.sum(p) >= 200).set_label("demand")).endswith("\n  demand: p[0] + p[1] + p[2] ≥ 200")
    assert re.findall(r"constraints\[\d\]", clash(table >= 0, 2 * cp.sum(table) == 5)) == ["constraints[1]"]
    assert re.findall(r"constraints\[\d\]", clash(x >= 0, 0 * x >= 1)) == ["constraints[1]"]
    assert "False" in clash(x >= 0, 1 >= 2)
    assert "own bounds" in clash(cp.Variable(integer=True, bounds=[0.2, 0.8]) >= 0)


def test_a_clash_among_many_is_found_in_few_solves_and_only_when_it_is_read(monkeypatch):
    monkeypatch.setattr(api, "_SECONDS_TO_EXPLAIN", 600)  # however busy the machine is
    calls, run = [], scip.run
    monkeypatch.setattr(scip, "run", lambda *arguments: calls.append(1) or run(*arguments))
    x = cp.Variable(300)
    with pytest.raises(solver.InfeasibleError) as caught:
        solver.solve(cp.Problem(cp.Minimize(0), [x >= 0, x[217] <= -1, x <= 9]), time_limit=600)
    assert len(calls) == 1
    assert re.findall(r"\]: (.*)", str(caught.value)) == ["x[217] ≥ 0", "x[217] ≤ -1"]
    assert len(calls) < 45
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), solver.InfeasibleError)


def test_the_search_for_a_clash_keeps_to_the_time_limit():
    x = cp.Variable()
    model = Model(cp.Problem(cp.Minimize(0), [x >= 0, x <= 1, x >= 2]))
    assert "no time to narrow" in clashes.explain(model, {}, seconds=0)


def test_the_problem_s_status_follows_its_parameter():
    x, least = cp.Variable(), cp.Parameter(value=0, name="least")
    problem = cp.Problem(cp.Maximize(x), [x <= 1, x >= least])
    solver.solve(problem)
    assert problem.status == "optimal"
    least.value = 2
    with pytest.raises(solver.InfeasibleError):
        solver.solve(problem)
    assert (problem.status, problem.value) == ("infeasible", -np.inf)
    least.value = None
    with pytest.raises(ValueError, match="Parameter least has no value"):
        solver.solve(problem)
    assert problem.status is None


def test_a_missing_number_is_located():
    x = cp.Variable(bounds=[0, 1])
    with pytest.raises(ValueError, match="objective holds a NaN"):
        solver.solve(cp.Problem(cp.Maximize(x + np.nan)))
    with pytest.raises(ValueError, match=r"constraints\[1\] holds a NaN"):
        solver.solve(cp.Problem(cp.Maximize(x), [x >= 0, np.nan * x <= 1]))
    with pytest.raises(ValueError, match="infinity"):
        solver.solve(cp.Problem(cp.Maximize(x + np.inf)))


def test_a_limit_on_the_objective_is_in_the_model_s_own_terms():
    problem = cp.Problem(cp.Maximize(-market_split().objective.expr))
    outcome = solver.solve(problem, params={"limits/primal": -1100})
    assert (outcome.status, outcome.scip_status) == ("feasible", "primallimit")
    assert outcome.objective >= -1100


def test_an_interrupt_from_a_thread_stops_the_search(monkeypatch):
    stops, read = [], scip._Interface._read
    monkeypatch.setattr(scip._Interface, "_read", lambda *arguments: stops.append(arguments[-1]) or read(*arguments))
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)

    def interrupt_once_scip_runs():
        while signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            time.sleep(0.01)
        time.sleep(0.3)
        _thread.interrupt_main()

    threading.Thread(target=interrupt_once_scip_runs, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        solver.solve(market_split(), time_limit=60)
    assert signal.signal(signal.SIGINT, usual) is signal.default_int_handler
    assert stops == ["userinterrupt"]


def test_threads_leave_standard_error_and_the_warning_filters_as_they_were():
    before = sys.stderr, list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        outcomes = list(pool.map(lambda seed: solver.solve(market_split(seed, 2, 6)), range(16)))
    assert {outcome.status for outcome in outcomes} == {"optimal"}
    assert (sys.stderr, warnings.filters) == before


def test_only_the_solving_thread_is_kept_quiet(capsys):
    with interrupt.quiet(), ThreadPoolExecutor(1) as pool:
        sys.stderr.write("SCIP's")
        pool.submit(lambda: print("another's", file=sys.stderr)).result()
    assert capsys.readouterr().err == "another's\n"


def test_unbounded_names_what_runs_away():
    opened, baked, spare = cp.Variable(2, boolean=True), cp.Variable(2), cp.Variable(integer=True, nonneg=True)
    with pytest.raises(solver.UnboundedError, match=r"baked\[1\] can fall for ever\. .*nonneg=True"):
        solver.solve(cp.Problem(cp.Minimize(cp.sum(baked)), [baked <= 5 * opened, baked[0] >= 1]))
    assert baked.value is None
    with pytest.raises(solver.UnboundedError, match=r"spare can grow for ever\. .*upper limit"):
        solver.solve(cp.Problem(cp.Maximize(spare + cp.sum(opened)), [spare >= cp.sum(opened)]))


def test_rounding_a_fraction_warns():
    x = cp.Variable(4)
    x.value = [1, 0.43, 0, 0]
    with pytest.warns(UserWarning, match="not whole: it holds 0.43"):
        assert solver.rounded(x).tolist() == [1, 0, 0, 0]


@pytest.mark.filterwarnings("error")
def test_a_matrix_against_a_flat_vector_is_quiet():
    table = cp.Variable((2, 3))
    assert solver.solve(cp.Problem(cp.Maximize(cp.sum(table)), [table <= np.arange(3)])).objective == 6
