import re
import warnings

import cvxpy as cp
import numpy as np
import pytest
import scipy.sparse

from course_lib import solver


def shown(objective, *rules):
    return str(solver.show(cp.Problem(cp.Minimize(objective), list(rules))))


def test_the_ovens_slip_can_be_seen_and_a_plan_can_be_tried():
    hi, x, p = np.array([40, 60, 25]), cp.Variable(3, boolean=True), cp.Variable(3, nonneg=True)
    rules = [(cp.sum(p) >= 70).set_label("demand"), p <= hi @ x]
    text = shown(np.array([30, 50, 15]) @ x + np.array([1.5, 1, 2]) @ p, *rules)
    assert "demand\n  p[0] + p[1] + p[2] ≥ 70\nconstraints[1]\n" in text
    assert "  p[1] ≤ 40 x[0] + 60 x[1] + 25 x[2]\n" in text
    assert text.endswith("x: 3 binary\n  p: 3 continuous, ≥ 0")
    p.value = [25, 45, 0]
    assert "≥ 70    (tight)" in shown(0, *rules)
    assert "Rows that hold x are not marked" in shown(0, *rules)
    x.value = [0, 0, 1]
    assert re.findall(r"\((tight|broken.*)\)", shown(0, *rules)) == ["tight", "tight", "broken by 20"]


A, B = np.arange(6.0).reshape(2, 3) - 2, np.arange(6.0).reshape(3, 2) % 4
LINEAR = [
    lambda x, X: A @ x + 1,
    lambda x, X: x @ B - X @ A[0],
    lambda x, X: A[0, :2] @ X / 4,
    lambda x, X: B[:2] @ X + (X @ B)[:, :1],
    lambda x, X: scipy.sparse.csr_array(A) @ x + X.T[1] - cp.sum(scipy.sparse.csr_array(B[:2]) @ X),
    lambda x, X: cp.multiply(A, X) - x + x[1],
    lambda x, X: cp.multiply(X, A[:, :1]) / B[:, 0].clip(1) + cp.sum(X, axis=1, keepdims=True),
    lambda x, X: cp.sum(X, axis=0) - cp.cumsum(x)[::-1],
    lambda x, X: cp.hstack([3, cp.diff(x), X[[1, 0], [2, 2]]]),
    lambda x, X: cp.vstack([x, X + 2]).T[1:],
    lambda x, X: cp.reshape(X, (3, 2), order="F") + cp.reshape(X, (3, 2), order="C"),
    lambda x, X: cp.diag(x) + cp.trace(X[:, :2]) - cp.mean(x) * 3,
    lambda x, X: cp.kron(np.eye(2), X)[1] + X[A > -5],
    lambda x, X: sum(k * x[k] for k in range(3)) - x[2] * 2 + cp.Parameter(value=3) * x[0],
    lambda x, X: cp.abs(X - x) + cp.square(x[0] - 1) - cp.maximum(x, 2) + x[0] * (x[1] + 1) / X[0, 0],
]


@pytest.mark.parametrize("build", LINEAR)
def test_a_row_read_as_python_has_cvxpy_s_value(build):
    x, X, rng = cp.Variable(3), cp.Variable((2, 3)), np.random.default_rng(0)
    expression = build(x, X)
    printed = re.findall(r"  (.*) ≤ 99", shown(0, expression <= 99))
    x.value, X.value = rng.uniform(1, 5, 3), rng.uniform(1, 5, (2, 3))
    known = {"x": x.value, "X": X.value, "square": np.square, "maximum": max}
    values = [eval(re.sub(r"(\d) (?=[a-zX])", r"\1 * ", row), known) for row in printed]
    assert values == pytest.approx(np.ravel(expression.value), rel=1e-4)


def test_what_is_not_linear_is_shown_as_written():
    r, z, limit = cp.Variable(2), cp.Variable(integer=True, bounds=[0, 5]), cp.Parameter(name="limit")
    text = shown(cp.sum_squares(r) + r @ r + 5 / z - cp.norm(r), r[0] * r[1] >= 1, cp.max(r) == limit, cp.SOC(z, r))
    assert "sum_squares(r) + r @ r + 5 / z - norm(r, 2)" in text
    for part in ("r[0] * r[1] ≥ 1", "max(r) = limit", "SOC([z], r)", "z: integer, ≥ 0, ≤ 5"):
        assert part in text


def test_variables_have_the_student_s_names():
    opened, named = {(town, 1): cp.Variable() for town in "AB"}, cp.Variable(name="given")
    P = [cp.Variable(2) for _ in range(2)]
    both = [named, named]
    total = sum(opened.values()) + both[0] + cp.Variable(name="given") + cp.Variable()
    for last in P:
        total += last[1]
    assert "opened[A, 1] + opened[B, 1] + given#1 + given#2 + unnamed + P[0][1] + P[1][1]" in shown(total)


def test_names_stay_text():
    x = cp.Variable(name="$a_b$ <i>")
    page = solver.show(cp.Problem(cp.Minimize(x), [(x >= 0).set_label("<script>")]))._repr_html_()
    assert "<var>$a_b$ &lt;i&gt;</var>" in page and "&lt;script&gt;" in page and "mathjax_ignore" in page


def test_a_large_model_is_cut_short_but_keeps_its_broken_rows():
    x = cp.Variable(5000)
    x.value = np.arange(5000) == 3210
    text = shown(cp.sum(x), x <= 0.5, *(x[k] <= 0.75 for k in range(3000, 3300)))
    assert "x[6] + … (4,992 more) + x[4999]" in text
    assert "x[3210] ≤ 0.5    (broken by 0.5)" in text and "x[3210] ≤ 0.75    (broken by 0.25)" in text
    assert len(text.splitlines()) < 60


def test_it_leaves_the_model_alone_and_refuses_anything_else():
    x = cp.Variable(3)
    shown(0, cp.cumsum(x) <= 1, cp.sum(x) >= 2)
    assert x.value is None
    with pytest.raises(ValueError, match=r"takes a cp\.Problem"):
        solver.show([x >= 0])


def test_it_shows_itself_once_unless_it_has_been_read(capsys):
    x = cp.Variable(name="x")
    problem = cp.Problem(cp.Minimize(x), [x >= 1])
    str(solver.show(problem))
    solver.show(problem)._repr_html_()
    assert capsys.readouterr().out == ""
    solver.show(problem)
    assert capsys.readouterr().out.count("x ≥ 1") == 1
    print(solver.show(problem))
    assert capsys.readouterr().out.count("x ≥ 1") == 1


@pytest.mark.parametrize("unit", [1e-6, 1, 1e9])
def test_it_agrees_with_solve_on_what_is_broken(unit):
    w = cp.Variable(4)
    gain = np.array([7, 6, 5, 3]) @ w - cp.quad_form(w, np.diag([2, 1, 1, 1]) / unit)
    problem = cp.Problem(cp.Maximize(gain), [cp.sum(w) == unit, w[:3] >= 0, w[3] >= 0])
    with warnings.catch_warnings(action="ignore", category=solver.ScaleWarning):
        assert solver.solve(problem).status == "optimal"
    assert "broken" not in str(solver.show(problem))
    w.value = unit * np.array([0.5, 0.5, 0.001, -0.001])
    assert re.findall(r"(w\S*) ≥ 0 +\(broken", str(solver.show(problem))) == ["w[3]"]


@pytest.mark.parametrize("size", [cp.sum_squares, cp.norm1, lambda r: cp.sum(r**2), lambda r: cp.sum(cp.pos(r) ** 2)])
@pytest.mark.parametrize("shape", [(3, 3), (8, 10), (40, 30)])
def test_a_least_squares_objective_fits_a_page(size, shape):
    a, weights = np.random.default_rng(0).normal(size=shape), cp.Variable(shape[1])
    assert len(shown(size(a @ weights - 1)).splitlines()[1]) <= 320
