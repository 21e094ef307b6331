"""The shared checker, on two tiny exercises of its own."""

import cvxpy as cp
import numpy as np
import pandas as pd
import pytest

from course_lib import solver
from course_lib.exercises import answers, models
from course_lib.exercises.checker import Checker, Exercise, Wrong, verdict_on
from course_lib.exercises.verdict import as_python
from course_lib.retired import COPIES


def cases(rng):
    return [{"v": rng.integers(-5, 9, n)} for n in (4, 3, 2) for _ in range(6)]


def judge_total(answer, v):
    if (total := answers.numbers(answer(v), "The total")) != v.sum():
        raise Wrong("That is not the total.", got=total, expected=v.sum())


def judge_least(answer, v):
    model, u = models.problem_and_decision(answer(v), "u", v.shape)
    costs = {tuple(row): cost for row, cost in zip(np.eye(len(v), dtype=int).tolist(), v, strict=True)}
    models.judge_optimum(model, u, costs, symbol="u", noun="choice", measure="value")


@pytest.fixture
def checker():
    return Checker(
        9,
        [
            Exercise("total", "Add", "warm-up", cases, judge_total),
            Exercise("least", "Choose", "challenge", cases, judge_least),
        ],
    )


def model(rules=lambda u: [cp.sum(u) == 1], objective=lambda v, u: cp.Minimize(v @ u), extra=0, **kind):
    def answer(v):
        u = cp.Variable(len(v) + extra, **(kind or {"boolean": True}))
        return cp.Problem(objective(v, u[: len(v)]), rules(u)), u

    return answer


def test_the_smallest_failing_case_is_shown(checker):
    verdict = checker.check("total", lambda v: v.sum() + (len(v) >= 3))
    failing = [case["v"] for case in cases(np.random.default_rng(0)) if len(case["v"]) == 3]
    smallest = min(failing, key=lambda v: np.abs(v).sum())
    assert verdict.details == {
        "Smallest failing case": f"v = np.array({smallest.tolist()})",
        "Yours": str(smallest.sum() + 1),
        "Expected": str(smallest.sum()),
    }


def crashes(v):
    first = v[0]
    return first + np.concatenate(v[99])


@pytest.mark.parametrize(
    ("key", "answer", "words"),
    [
        ("total", lambda v: print(v.sum()), "returned nothing"),
        ("total", lambda v: v, "wrong shape"),
        ("total", lambda v: "7", "must be one number"),
        ("total", lambda v: np.float64(0) / 0, "NaN"),
        ("total", lambda: 0, "must take 1 argument"),
        ("total", 7, "the function itself"),
        ("total", crashes, "IndexError at line"),
        ("total", crashes, "`return first + np.concatenate(v[99])`"),
        ("least", lambda v: model()(v)[0], "must return 2 things"),
        ("least", lambda v: model()(v)[::-1], "must be a cp.Problem"),
        ("least", model(lambda u: [cp.sum(u) == 1, u <= 0.5], nonneg=True), "not declared boolean"),
        ("least", lambda v: (model()(v)[0], [0] * len(v)), "the CVXPY variable itself"),
        ("least", lambda v: (model()(v)[0], model()(v)[1]), "does not appear"),
        ("least", model(lambda u: [cp.sum(u) == 1, 2 <= 1]), "constraints[1] is just False"),
        ("least", model(objective=lambda v, u: cp.Minimize(0 * cp.sum(u))), "cannot tell the best choice"),
        ("total", lambda v: eval("np.sum(v)", {}), "Run the set-up cell"),
        ("total", lambda v: eval("all_gaps(v)", {}), "run that cell first"),
        ("total", lambda v: eval("math.fsum(v)", {}), "`import math`"),
        ("least", model(extra=1), "wrong shape"),
        ("least", model(objective=lambda v, u: cp.Minimize(u[0] * u[1])), "not convex"),
        ("least", model(lambda u: [cp.abs(u[0]) == 1]), "not convex"),
        ("least", model(lambda u: [cp.sum(u) == 7]), "infeasible"),
        ("least", model(integer=True), "unbounded"),
        ("least", model(lambda u: [cp.sum(u) <= 1]), "allows u = (0, 0), which is no choice"),
        ("least", model(lambda u: [cp.sum(u) == 1, u[1] == 0]), "forbids the best choice, u = (0, 1)"),
        ("least", model(objective=lambda v, u: cp.Maximize(v @ u)), "not the value"),
    ],
)
def test_a_slip_is_named(checker, key, answer, words):
    verdict = checker.check(key, answer)
    assert verdict.state == "not right yet"
    assert words in verdict.message


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda v, u: max(v @ u, -v @ u), "Use cp.maximum(a, b)"),
        (lambda v, u: min([v @ u, 0]), "Use cp.maximum(a, b)"),
        (lambda v, u: cp.max(v @ u, -v @ u), "Use cp.maximum(a, b)"),
        (lambda v, u: cp.max(v @ u, 0), "Use cp.maximum(a, b)"),
        (lambda v, u: cp.maximum(u), "cp.max(x)"),
        (lambda v, u: cp.max([u[0], u[1]]), "cp.hstack"),
        (lambda v, u: max(v) * (u[0] > 0), "cannot use < or >"),
        (lambda v, u: sum(v * u), "Use @ for a sum of products, or cp.multiply"),
        (lambda v, u: sum(v @ u), "Leave the sum out"),
        (lambda v, u: np.dot(v, u), "np.dot does not work on a CVXPY expression. Use @."),
        (lambda v, u: v @ np.cumsum(u), "Use cp.cumsum"),
        (lambda v, u: np.sum(u), "Use cp.sum"),
        (lambda v, u: np.abs(u), "cp.abs"),
        (lambda v, u: abs(v @ u), "cp.abs"),
        (lambda v, u: u.dot(v), "Use @"),
        (lambda v, u: pd.Series(v) @ u, ".to_numpy()"),
        (lambda v, u: v[: cp.Variable(integer=True)].sum(), "the end of a slice"),
        (lambda v, u: v[cp.Variable(integer=True)], "cannot be an index"),
        (lambda v, u: cp.sum(u[: cp.Variable(integer=True)]), "the end of a slice"),
        (lambda v, u: sum(v[i] for i in range(len(v)) if u[i]), "always take it as true"),
        (lambda v, u: sum(v[i] for i in range(len(v)) if u[i] == 1), "not true or false"),
        (lambda v, u: 0 <= cp.sum(u) <= 1, "Write each constraint on its own"),
        (lambda v, u: cp.sum(u) / len(u), "Use its .size"),
        (lambda v, u: cp.multiply(v, u), "Add its entries up"),
        (lambda v, u: u[0] * u[1], "use a new binary c"),
        (lambda v, u: -cp.abs(v @ u), "Check the signs"),
    ],
)
def test_a_cvxpy_slip_is_named(checker, slip, words):
    verdict = checker.check("least", model(objective=lambda v, u: cp.Minimize(slip(v, u))))
    assert words in verdict.message.replace("`", "")
    assert not hasattr(cp.Expression, "__bool__")


def test_sound_cvxpy_gets_no_word_of_a_slip(checker):
    def objective(v, u):
        stack = cp.vstack([cp.multiply(v, u), cp.hstack([2 * entry for entry in u])]) + np.zeros((2, u.size))
        return cp.Minimize(
            cp.max(cp.abs(stack)) + sum(u) + u @ pd.Series(v) + cp.sum(u[[0, 1]]) + cp.sum(np.ones(1) * u[0])
        )

    verdict = checker.check("least", model(lambda u: [cp.sum(u) == 0, cp.diff(u) >= 0], objective))
    assert verdict.message.endswith("which is no choice.")


@pytest.mark.parametrize("favourite", [0, 1])
def test_a_wrong_tie_fails_whichever_solution_scip_picks(favourite):
    u = cp.Variable(2, boolean=True)
    blind = cp.Problem(cp.Minimize(0), [cp.sum(u) == 1])
    costs = {(1, 0): 1 + favourite, (0, 1): 2 - favourite}
    with pytest.raises(Wrong, match="cannot tell"):
        models.judge_optimum(blind, u, costs, symbol="u", noun="choice", measure="value")


def test_a_model_may_take_any_clear_form(checker):
    def listed(v):
        u = [cp.Variable(nonneg=True) for _ in v]
        return cp.Problem(cp.Minimize(v @ cp.hstack(u)), [sum(u) == 1, True]), (entry for entry in u)

    assert checker.check("least", listed).passed


def test_a_column_is_as_good_as_a_flat_vector(checker):
    def column(v):
        u = cp.Variable((len(v), 1), boolean=True)
        return cp.Problem(cp.Minimize(v @ u), [cp.sum(u) == 1]), u

    assert checker.check("least", column).passed


def test_a_model_with_nothing_to_decide_has_its_constant_as_its_optimum():
    assert models.optimum(cp.Problem(cp.Minimize(7), [True])) == 7
    assert models.optimum(cp.Problem(cp.Minimize(7), [False])) is None


def test_any_equivalent_objective_passes(checker):
    assert checker.check("least", model(objective=lambda v, u: cp.Maximize(3 - 2 * v @ u))).passed


def test_an_answer_cannot_change_its_case(checker):
    assert not checker.check("total", lambda v: v.fill(0) or 0).passed


def test_an_interrupt_is_not_swallowed(checker):
    def interrupted(v):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        checker.check("total", interrupted)


def test_prints_are_kept_for_the_failing_case_and_shown_as_text(checker, capsys):
    verdict = checker.check("total", lambda v: print("<b>") or 99)
    assert capsys.readouterr().out == ""
    assert "&lt;b&gt;" in verdict._repr_html_()


@pytest.mark.parametrize("crash", [False, True])
def test_a_model_is_shown_once_for_the_failing_case_only(checker, capsys, crash):
    def answer(v):
        u = cp.Variable(len(v), boolean=True)
        problem = cp.Problem(cp.Minimize(v @ u), [cp.sum(u) == (1 if len(v) < 4 else 0), *[u <= 1] * 25])
        solver.show(problem)
        if crash and len(v) == 4:
            raise RuntimeError
        return problem, u

    verdict = checker.check("least", answer)
    printed = verdict.details["Your code printed"]
    assert printed.count("minimise") == 1
    assert "u[0] + u[1] + u[2] + u[3] = 0" in printed
    assert printed.endswith("u: 4 binary")
    assert "display:block" in verdict._repr_html_()
    assert capsys.readouterr().out == ""


def test_a_judge_s_first_remark_joins_a_pass():
    exercise = Exercise("any", "Any", "warm-up", cases, lambda answer, v: f"Length {len(v)}." if len(v) > 2 else None)
    verdict = verdict_on(exercise, sum)
    assert (verdict.state, verdict.message) == ("passed", "Right on all 18 cases. Length 3.")


def test_advice_never_hides_the_error(checker):
    verdict = checker.check("least", model(lambda u: [0 <= cp.sum(u) <= 1]))
    assert "<code>and</code>" in verdict._repr_html_()
    assert verdict.details["The error itself"].startswith("Cannot evaluate the truth value")
    verdict = checker.check("total", lambda v: max(0, len(set(list(v)[0, 1]))))
    assert verdict.message.endswith("list indices must be integers or slices, not tuple")
    assert "The error itself" not in verdict.details


def test_progress_follows_the_latest_check(checker):
    checker.check("least", lambda v: ...)
    checker.check("total", lambda v: 0)
    checker.check("total", lambda v: sum(v))
    assert repr(checker.progress()).splitlines() == [
        "1 of 2 exercises passed.",
        "✓ Add: passed",
        "○ Choose: not tried yet",
    ]


def test_after_a_restart_progress_says_how_to_catch_up(checker):
    checker.check("total", lambda v: sum(v))
    assert "○ Choose: not checked since the kernel started" in repr(checker.progress())
    assert "Run All Cells" in checker.progress()._repr_html_()


def test_progress_lists_the_exercises_of_the_students_own_copy(monkeypatch):
    monkeypatch.setitem(COPIES, 9, ["dropped kept", "kept"])
    kept, dropped, new = (Exercise(key, key, "standard", cases, judge_total) for key in ("kept", "dropped", "new"))
    checker = Checker(9, [new, kept], retired=[dropped])
    assert list(checker.progress().states) == ["new", "kept"]
    checker.check("kept", sum)
    assert list(checker.progress().states) == ["kept"]
    checker.check("dropped", sum)
    assert list(checker.progress().states) == ["dropped", "kept"]
    checker.check("new", sum)
    assert list(checker.progress().states) == ["new", "kept", "dropped"]


def test_a_one_item_case_is_shown_as_python():
    assert as_python({"values": [3], "pair": (0.1 + 0.2,)}) == "values = [3]; pair = (0.30000000000000004,)"
