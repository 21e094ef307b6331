"""Cells as a beginner writes them, run in a shell with advice on. The data is made up."""

import pickle
import re
import sys
import warnings

import cvxpy as cp
import nbformat
import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from course_lib import names
from optcourse import refresh

SET_UP = """
import math, cvxpy as cp, numpy as np, pandas as pd
from course_lib import advice, solver
x, p, z = cp.Variable(3, boolean=True), cp.Variable(3, nonneg=True), cp.Variable()
X, v, s = cp.Variable((2, 3), nonneg=True), np.array([4.0, 6, 2]), pd.Series([4.0, 6, 2])
def least(cost, *rules):
    return solver.solve(cp.Problem(cp.Minimize(cost), list(rules))).objective
"""
SLIPS = {
    "sum(v[i] for i in range(3) if x[i])": "always take it as true",
    "least(v @ x, (x[0] or x[1]) >= 1)": "a + b >= 1 for or",
    "z <= 1 or z >= 5": "let a binary b choose",
    "x[0] != x[1]": "a + b == 1 for !=",
    "if p[0] >= 1: pass": "if cannot test it",
    "5 if p[0] > 0 else 0": "if cannot test it",
    "0 <= z <= 1": "each constraint on its own",
    "sum(p[i] >= 1 for i in range(3))": "A constraint is not a number",
    "sum(z[i] for i in range(3))": "cp.Variable() is one number",
    "v @ (p >= 1)": "A constraint is not a number",
    "z == (x[0] and x[1])": "c >= a + b - 1",
    "v[z]": "cannot be an index",
    "v[:z]": "cannot be an index",
    "z % 5": "multiple of 5",
    "max(z, 0)": "cp.maximum(a, b)",
    "np.sum(x)": "Use cp.sum.",
    "np.concatenate([p, x])": "cp.hstack",
    "math.sqrt(z)": "Use cp.sqrt.",
    "v.dot(x)": "Use @.",
    "len(x)": ".size",
    "s @ x": ".to_numpy()",
    "s * x": ".to_numpy()",
    "v * x": "cp.multiply",
    "sum(v @ x)": "Leave the sum out",
    "least((p - v) @ (p - v))": "cp.sum_squares(r)",
    "least(5 / z)": "cp.inv_pos",
    "least(x[0] * x[2])": "c >= a + b - 1",
    "least(x[0] * p[0])": "p <= M * x",
    "least(z, p[0] / p[1] <= 2)": "Multiply out",
    "least(z, z == cp.abs(p[0]))": "z >= cp.abs(u)",
    "least(z, cp.abs(z) >= 1)": "either-or",
    "least(cp.sqrt(cp.sum_squares(p)))": "cp.norm",
    "cp.Problem(cp.Minimize(p @ p)).solve()": "cp.sum_squares(r)",
    "cp.Variable((3, 1)) <= v": "(3, 1) and (3,) pair every entry with every other, which makes 9 constraints",
    "np.eye(3) @ p <= np.ones((3, 1))": "pair every entry",
    "cp.sum(X) <= v": "axis=",
    "X <= np.ones(2)": "v[:, None]",
    "rules = []\nrules += cp.sum(x) <= 1": "append",
    "rules = [cp.sum(x) >= 1]\nleast(v @ x)": "no constraints",
    "rules = [cp.sum(x) >= 1]\nx = cp.Variable(3, boolean=True)\nleast(v @ x, *rules)": "made again",
    "rules = [z >= 1]\nrules = [z >= 0]\nleast(z, *rules)": "line 1, rules = [z >= 1]: This constraint never reached",
    "z >= 1\nleast(z, z >= 0)": "never reached",
    "rules = [z >= 0]\nm = cp.Problem(cp.Minimize(z), rules)\nrules += [z >= 1]\nsolver.solve(m).objective": "last",
    "cp.Variable(3, binary=True)": "boolean=True",
    "[cp.Variable(boolean=True)] * 3": "one and the same variable",
    "y = [z, z]\ny.value": "[v.value for v in x]",
    "least(-z * (9 - z))": "Multiply out",
    "rules = [z >= 0].append(z >= 1)\ncp.Problem(cp.Minimize(z), rules)": "no = before it",
    "cp.Variable(3, 3)": "cp.Variable((3, 4))",
    "least(cp.sum(cp.Variable(3, integer=[(1,), (2,)], nonneg=True)))": "integer=[(1, 2)]",
    "solver.solve(cp.Minimize(z), [z >= 0])": "solver.solve(problem)",
    "cp.minimize(z)": "cp.Minimize",
    "print(x.value)": "no solve has given it one",
    "v @ x.value": "no solve has given it one",
    "def rules():\n    z >= 1\ncp.Problem(cp.Minimize(z), rules())": "end a function with return",
    "rules = [z >= 0].append(z >= 1)\nrules.append(z <= 2)": "no = before it",
    "cp.Variable(3.0)": "a whole number for its size",
    "cp.Variable(v)": "takes a size first",
    "any(x == 1)": "a + b >= 1 for or",
    "range(cp.sum(x))": "the end of a slice or range",
    "pd.DataFrame({'plan': x})": "x.value",
    "least(z, z >= 1)\nv[z.value]": "solver.rounded",
    "least(z, z >= 1)\nf'{z:.2f}'": "x.value[i]",
    "np.ones((2, 3)).T @ p": "A.T",
    "cp.sum(X, axis=0) <= np.ones(2)": "the other axis=",
    "%%time\nnp.abs(p)": "CVXPY's own functions",
    "%%time\ncp.Variable(3, binary=True)": "boolean=True",
    "cp.sum_entries(p)": "cp.sum",
    "from cvxpy import mul_elemwise": "cp.multiply",
    "cp.Bool(3)": "boolean=True",
    "from cvxpy import Variable\nInt(3)": "integer=True",
}
TRUE_CAUSES = {  # each looks like another slip: what the advice must say, and what it must not
    "cp.Problem(cp.Minimize(z), [z >= 1, z <= 0]).solve()\nz.value": ("infeasible", "solver.solve"),
    "cp.Problem(cp.Minimize(z), [z <= 0]).solve()\n(z + 1).value": ("unbounded", "solver.solve"),
    "try: least(z, z >= 1, z <= 0)\nexcept ValueError: z.value + 1": ("infeasible", "solver.solve"),
    "try: least(z, z <= 0)\nexcept ValueError: z.value": ("unbounded", "solver.solve"),
    "least(cp.quad_form(p, np.diag([1.0, -1, 1])))": ("negative eigenvalue", "signs"),
    "least(cp.quad_form(p, -np.eye(3)))": ("negative eigenvalue", "signs"),
    "least(-cp.quad_form(p, np.eye(3)))": ("signs", "eigenvalue"),
    "least(cp.prod(p))": ("cannot show", "signs"),
    "v @ cp.Variable(9)": ("(3,) and (9,)", "axis"),
    "cp.multiply(np.ones((2, 3)), cp.Variable((9, 3)))": ("(2, 3) and (9, 3)", "axis"),
    "[0 <= p[i] <= 1 for i in range(3) if v[i]]": ("each constraint on its own", "cannot test"),
    "[p[i] > 0 for i in range(3) if v[i]]": ("cannot use < or >", "cannot test"),
    "0 <= z <= 1  # if not open": ("each constraint on its own", "binary"),
    "max(v) > z": ("cannot use < or >", "cp.maximum"),
    "np.sqrt(2) * np.abs(p)": ("Use cp.abs", "Use cp.sqrt"),
    "least(z, z >= 1)\nv[cp.sum(z).value]": ("solver.rounded", "no value"),
    "cp.max(X, axis=2)": ("count from 0", "cp.maximum"),
}
OTHER_ERRORS = [  # whatever else their line holds, no slip in modelling caused them
    "v[7]",
    "len(5)",
    "np.ones(2) + v <= p",
    "max([])",
    "s['a']",
    "int('a') * x[0]",
    "v.values",
    "kinds, g = ['a'], (0,)\nmax(0, len(set(kinds[g])))",
    "[cp.Variable() for i in 5]",
    "x[0] <= v[1.5]",
    "p <= s.costs",
    "np.array([[1, 2], [3]]) @ p",
    "def solve(a): pass\nsolve(1, 2)",
    "least(z, z >= 0)\nrules = [z >= 1, 1 / 0]",
    "total = v.sum()\ntotal(x)",
    "cp.nothing_like_it",
    "1 +",
]
SOUND = [
    "least(cp.sum(X), X >= v)",
    "least(cp.sum(X), X >= np.ones(2)[:, None])",
    "least(cp.abs(v @ x - 5))",
    "least(z, z >= v)",
    "least((v - 3) @ x)",
    "δ = cp.Variable(); b = cp.Variable()\nleast(δ + b, δ >= 0, b >= 0)",
    "y = cp.Variable()\nfirst = y\ny = cp.Variable()\nleast(first + y, first >= 0, y >= 0)",
    "least(z - x[0], z >= 0)",
    "cp.Variable((2, 1)) + cp.Variable((1, 2)) <= 1",
    "least(z + 4 * cp.inv_pos(z), z >= 0)",
    "least(cp.sum(p), p[:, None] - p <= 1, cp.multiply(s, x) <= p)",
    "least(sum(v[i] * x[i] for i in range(3)), sum(x) >= 1, x <= s)",
    "y = [cp.Variable(boolean=True) for _ in v]\nleast(np.dot(v, y), np.sum(y) >= 1)",
    "rules = [z >= 0]\nlater = z >= 1\nleast(z, *rules)",
    "rules = [z >= 0]\nfirst = least(z, *rules)\nrules.append(z >= 1)\nleast(z, *rules)",
    "x.value is None, np.shape(x), least(z, z >= 0), (z >= 1).violation()",
    "least(v @ x, cp.sum(x) >= 1)\n[i for i in range(3) if x.value[i] > 0.5]",
    "cp.Problem(cp.Minimize(z), None)",
    "def model(rules=None):\n    return cp.Problem(cp.Minimize(z), rules)\nrules = [z >= 0]\nmodel(), model(rules)",
    "least(z, z >= 0), (z * cp.Parameter()).value",
    "sum(2 * w for w in pd.Series([z, p[0]])).shape",
]


@pytest.fixture(scope="module")
def ipython(tmp_path_factory):
    shell = InteractiveShell(
        config=Config(HistoryManager={"enabled": False}), ipython_dir=str(tmp_path_factory.mktemp("ipython"))
    )
    yield shell
    shell.restore_sys_module_state()


@pytest.fixture
def shell(ipython, monkeypatch):
    """A shell with advice off, which keeps its cards and writes no tracebacks, since those are slow."""

    def keep(forms, metadata):
        ipython.cards.append(nbformat.v4.new_output("display_data", forms, metadata=metadata))

    ipython.cards = []
    ipython.user_ns.pop("rules", None)
    ipython.user_ns.pop("Variable", None)
    ipython.events.callbacks = {event: [] for event in ipython.events.callbacks}
    vars(ipython).pop("_adviser", None)
    ipython.showtraceback = ipython.showsyntaxerror = lambda *_, **__: None
    monkeypatch.setattr("IPython.get_ipython", lambda: ipython)
    monkeypatch.setattr(ipython.display_pub, "publish", keep)
    return ipython


@pytest.fixture
def run(shell):
    """Runs cells after the set-up, and gives their advice with no backticks, and what came of the last."""

    def run(*cells, advised=True):
        shell.run_cell(SET_UP + "advice.switch_on(); advice.switch_on()" * advised).raise_error()
        with warnings.catch_warnings(record=True, action="always") as warned:
            for cell in cells[:-1]:
                shell.run_cell(cell).raise_error()
            outcome = shell.run_cell(cells[-1])
        error = outcome.error_in_exec or outcome.error_before_exec
        value = outcome.result if isinstance(outcome.result, float) else type(outcome.result)
        places = [(w.category, names.is_students(w.filename) or w.filename, w.lineno) for w in warned]
        advice = "\n".join(card.data["text/plain"] for card in shell.cards).replace("`", "")
        return advice, (value, re.sub(r"var\d+", "", repr(error)), places), error

    return run


@pytest.mark.parametrize("source", SLIPS)
def test_a_slip_gets_its_cure_and_nothing_else_changes(run, source):
    silence, plain, _ = run(source, advised=False)
    advice, advised, _ = run(source)
    assert SLIPS[source] in advice
    assert advice.count("Advice on") == 1
    assert not silence
    assert advised == plain


@pytest.mark.parametrize("source", TRUE_CAUSES)
def test_only_the_true_cause_is_named(run, source):
    true, false = TRUE_CAUSES[source]
    cure = run(source)[0].replace(source.splitlines()[-1], "")
    assert true in cure
    assert false not in cure


@pytest.mark.parametrize("source", SOUND)
def test_a_sound_cell_is_left_alone(run, source):
    advice, _, error = run(source)
    assert (advice, error) == ("", None)


@pytest.mark.parametrize("source", OTHER_ERRORS)
def test_an_error_that_is_not_about_a_model_gets_no_advice(run, source):
    advice, _, error = run(source)
    assert error
    assert not advice


def test_a_slip_in_an_earlier_cell(run):
    again = "y = cp.Variable(3, boolean=True)\n"
    assert "two different variables called y" in run(again + "rules = [y <= 1]", again + "least(-v @ y, *rules)")[0]
    assert "no = before it" in run("rules = [].append(z >= 1)", "cp.Problem(cp.Minimize(z), rules)")[0]


def test_a_card_sets_code_as_code_and_escapes_it(run, shell):
    run("0 <= z <= 1")
    (card,) = shell.cards
    assert "<code>0 &lt;= z &lt;= 1</code>" in card.data["text/html"]
    assert "<code>and</code>, <code>all</code> and chains" in card.data["text/html"]
    assert "`and`, `all` and chains" in card.data["text/plain"]
    assert refresh.warning_in(card) == card.data["text/plain"]  # so a lesson that draws advice is refused


def test_a_traceback_is_folded_above_advice_and_only_there(run, shell, monkeypatch):
    shown = []
    del shell.showtraceback
    monkeypatch.setattr(shell, "_showtraceback", lambda _, error, lines: shown.append((error, "\n".join(lines))))
    _, _, error = run("def f():\n    cp.Problem(cp.Minimize(z), [z * p[0] <= k for k in range(30)]).solve()\nf()")
    assert sys.last_value is error
    shell.run_cell("%tb")
    shell.run_cell("s['a']")
    (same, folded), (_, whole), (_, other) = shown
    assert same is error
    assert not vars(error)
    assert "DCPError" in folded
    assert "site-packages" not in folded
    assert len(folded.splitlines()) < 30
    assert "solving_chain.py" in whole
    assert "solving_chain.py" in shell.cards[0].data["text/html"]
    assert "pandas" in other


def test_cvxpy_s_warnings_stay_at_the_student_s_line(run):
    source = "cp.Problem(cp.Minimize(cp.norm(p - v)), [cp.sum(p) == 1]).solve(solver=cp.SCS, max_iters=2)"
    _, (_, _, warned), _ = run(source, f"pass\n{source}")
    assert warned == [(UserWarning, True, 1), (UserWarning, True, 2)]


def test_no_model_is_kept_alive(run, shell):
    made = len(names.MADE_AT)
    _, _, error = run(
        "import gc, weakref\n"
        "def solve(k):\n"
        "    y = cp.Variable(3, nonneg=True)\n"
        "    rules, spare = [v @ y >= k], y <= k\n"
        "    cp.Problem(cp.Minimize(cp.sum(y)), rules).solve()\n"
        "    return weakref.ref(y)\n"
        "gone = [solve(k) for k in range(3)]\n"
        "gc.collect()\n"
        "assert not any(y() is not None for y in gone)"
    )
    assert error is None
    assert len(names.MADE_AT) <= made


def test_a_model_can_still_be_pickled(run, shell):
    run("y = cp.Variable()\nproblem = cp.Problem(cp.Minimize(y), [y >= 2])\nproblem.solve()")
    assert pickle.loads(pickle.dumps(shell.user_ns["y"])).value == pytest.approx(2)


def test_warnings_and_advice_outlive_solves_in_threads(run):
    stderr = sys.stderr
    advice, (_, _, warned), error = run(
        "from concurrent.futures import ThreadPoolExecutor\n"
        "def solve(k):\n"
        "    y = cp.Variable(integer=True)\n"
        "    return least(y, 2 * y >= k)\n"
        "with ThreadPoolExecutor(4) as pool:\n"
        "    assert list(pool.map(solve, range(12))) == [math.ceil(k / 2) for k in range(12)]",
        "import warnings; warnings.warn('later'); bool(z)",
    )
    assert sys.stderr is stderr
    assert (advice.count("Advice on"), warned, error) == (1, [(UserWarning, True, 1)], None)


def test_cvxpy_is_as_it_was_between_cells(run):
    before = dict(vars(cp.Expression)), dict(vars(cp.Variable))
    run("x[0] or x[1]")
    assert (dict(vars(cp.Expression)), dict(vars(cp.Variable))) == before


def test_show_knows_the_names_in_a_function_that_has_returned(run, shell):
    run(
        "def model():\n"
        "    gap, on = cp.Variable(), cp.Variable(2, boolean=True)\n"
        "    return cp.Problem(cp.Minimize(gap), [gap >= on[1]])\n"
        "text = str(solver.show(model()))"
    )
    assert "on[1] ≤ gap" in shell.user_ns["text"]
