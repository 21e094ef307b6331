"""Input that is hardly what was meant draws a warning or an error that names the cure. Sound input stays quiet."""

import linecache
import math
import warnings

import pytest

from course_lib.allocation import best_within, cheapest_for, efficient_curve

every_function = pytest.mark.parametrize("function", [efficient_curve, best_within, cheapest_for])

SHARED = [
    "f = [lambda s: a / (s + 1) for a in w]",
    "f = {a: lambda s: a / (s + 1) for a in w}",
    "f = (lambda s: a / (s + 1) for a in w)",
    "f = [lambda s: a / (s + 1) for a in w if a for _ in 'x']",
    "f = [lambda s, b=b: a * b / (s + 1) for a, b in zip(w, w)]",
    "h = [lambda s: a * s for a in w]\nf = [lambda s, b=b: 1 - b(s) / 9 for b in h]",
    "g = [lambda s: a * s for a in w]",
    "f = []\nfor a in range(3):\n    f.append(lambda s: w[a] / (s + 1))",
    "f = []\nfor b in w:\n    a = 2 * b\n    def h(s):\n        return sum(a / (s + 1) for _ in 'x')\n    f.append(h)",
    "f, a = [], 0\nwhile a < 3:\n    f.append(lambda s: a / (s + 1))\n    a += 1",
    "def make():\n    f = []\n    for a in w:\n        f.append(lambda s: a / (s + 1))\n    return f\nf = make()",
    "f = []\nfor a in w:\n    for b in w:\n        f.append(lambda s, b=b: a * b / (s + 1))",
    "def make():\n    f = []\n    for b in w:\n        a = 2 * b\n        f.append(lambda s: a / (s + 1))\n"
    "    return f\nf = make()",
]
SOUND = [
    "f = []\nfor b in w:\n    a = 0.9\n    c = abs(a)\n    f.append(lambda s, b=b: b * c * a**s)",
    "f = []\nfor b in w:\n    def a(s):\n        return 1 / (s + 1)\n    f.append(lambda s, b=b: b * a(s))",
    "f = []\nfor b in w:\n    def a(s, b=b):\n        return a(s - 1, b) / 2 if s else b\n    f.append(a)",
    "for a in w:\n    f = []\n    for b in w:\n        f.append(lambda s, b=b: a * b / (s + 1))",
    "for a in w:\n    f = [lambda s, b=b: a * b / (s + 1) for b in w]",
    "f = [lambda s, a=a: a / (s + 1) for a in w]",
    "f = [lambda s: 1 / (s + 1) for a in w]",
    "a = 2\nf = [lambda s: a / (s + 1)] * 3",
    "a = 2\nf = [lambda s: a / (s + 1) for _ in w]",
    "def make(a):\n    return [lambda s: a / (s + 1) for _ in w]\nf = make(2)",
    "def make(a):\n    return lambda s: a / (s + 1)\nf = [make(a) for a in w]",
    "f = [(lambda a: lambda s: a / (s + 1))(a) for a in w]",
    "for a in w:\n    pass\nf = [lambda s, b=b: a * b / (s + 1) for b in w]",
    "f = []\nfor real in w:\n    f.append(lambda s, b=real: b.real / (s + 1))",
    "for a in w:\n    f = []\n    for b in w:\n        f.append(lambda s, b=b: a * b / (s + 1))\n    solve(f, g, 30)\n"
    "f = f[:1] * 3",
]


@pytest.fixture(params=["a script with no source", "an earlier cell"])
def run(request, monkeypatch):
    """Runs the code that makes f or g, and then solves."""

    def run(code, solve):
        names = {"w": [1, 2, 3], "f": [lambda s: 1 / (s + 1)] * 3, "g": 1, "solve": solve}
        if request.param == "an earlier cell":
            monkeypatch.setitem(linecache.cache, "<cell>", (len(code), None, code.splitlines(True), "<cell>"))
            exec(compile(code, "<cell>", "exec"), names)
            solve(names["f"], names["g"], 30)
        else:
            exec(f"{code}\nsolve(f, g, 30)", names)

    return run


@pytest.mark.parametrize("code", SHARED)
def test_functions_that_share_a_loop_s_variable_draw_a_warning(code, run):
    with pytest.warns(UserWarning, match="share the loop's variable a.*a=a"):
        run(code, efficient_curve)


@pytest.mark.parametrize("code", SOUND)
def test_functions_that_are_rightly_alike_do_not(code, run):
    with warnings.catch_warnings(record=True, action="always") as caught:
        run(code, best_within)
    assert not caught


@every_function
def test_the_warning_points_at_the_call(function):
    with pytest.warns(UserWarning, match="share the loop's variable a") as caught:
        function([lambda s: a / (s + 1) for a in (1, 2)], 1, 5)  # noqa: B023
    assert caught[0].filename == __file__


def test_following_the_warning_gives_the_optimum():
    f = [lambda s, a=a: -math.log(1 - a**s) for a in (0.3, 0.1, 0.2, 0.4)]
    assert best_within(f, [2, 5, 3, 4], 33, lower=1).x.tolist() == [3, 1, 2, 4]


@every_function
@pytest.mark.parametrize("benefit", [[0, 30, 52, 68, 78, 82].__getitem__, math.sqrt])
def test_a_concave_benefit_is_told_to_change_its_sign(function, benefit):
    with pytest.raises(ValueError, match="f is minimised: to maximise a benefit, pass its negative"):
        function([benefit, benefit], [1, 2], 6, upper=5)


@every_function
@pytest.mark.parametrize(("benefit", "upper"), [(lambda s: 0.1 * s, None), ([0, 7].__getitem__, 1)])
def test_so_is_a_straight_one(function, benefit, upper):
    with pytest.warns(UserWarning, match="none is bought.*pass its negative"):
        function([lambda s: 0, benefit], [1, 2], 6, upper=upper)


def test_the_goal_for_a_benefit_changes_its_sign_too():
    f = [lambda s: -10 * math.sqrt(s)]
    with pytest.warns(UserWarning, match="negate the goal"):
        cheapest_for(f, 1, goal=30)
    with warnings.catch_warnings(action="error"):
        assert cheapest_for(f, 1, goal=-30).x[0] == 9


@pytest.mark.parametrize("f", [[lambda s: s**2], [lambda s: s, lambda s: -s], [lambda s: 0]])
def test_a_cost_that_rises_or_stays_is_no_benefit(f):
    with warnings.catch_warnings(action="error"):
        assert best_within(f, 1, 3).x[0] == 0


@pytest.mark.parametrize("function", [efficient_curve, best_within])
def test_a_large_gain_that_hides_late_in_a_table_is_refused(function):
    f = [lambda s, row=row: -row[s] for row in ([0, 9, 10, 11, 90, 91], [0, 15, 28, 38, 45, 49])]
    with pytest.raises(ValueError, match=r"f\[0\] is not integer-convex"):
        function(f, [4, 3], 18, upper=5)


def test_a_table_may_end_where_greed_does_not_need_it():
    f = [lambda s, row=row: -row[s] for row in ([0, 9, 10, 10.5], [0, 15, 28, 38, 45, 49, 52])]
    assert efficient_curve(f, 1, 5, upper=6).x(-1).tolist() == [1, 4]
