"""Input that is hardly what was meant draws a warning or an error that names the cure. Sound input stays quiet."""

import math
import warnings

import pytest

from course_lib.allocation import best_within, cheapest_for, efficient_curve

every_function = pytest.mark.parametrize("function", [efficient_curve, best_within, cheapest_for])


@every_function
@pytest.mark.parametrize("argument", "fg")
def test_functions_that_share_a_loop_s_variable_draw_a_warning_at_the_call(function, argument):
    f = [lambda s: a / (s + 1) for a in (1, 2)] if argument == "f" else [[2, 1], [3, 1]]  # noqa: B023
    g = [lambda s: a * s for a in (1, 2)] if argument == "g" else 1  # noqa: B023
    with pytest.warns(UserWarning, match=f"in {argument} share the loop's variable a") as caught:
        function(f, g, 5)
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
