"""Small inputs that are easy to get wrong, put to every way of spending a budget."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from course_lib import data
from course_lib.allocation import backorders, best_within, efficient_curve
from tests.allocation.examples import METHODS, hyperbolas, lines, tables


@pytest.fixture(params=["curve", *METHODS])
def spend(request):
    def levels(*args, **options):
        if request.param == "curve":
            return efficient_curve(*args, **options).x(-1).tolist()
        best = best_within(*args, method=request.param, **options)
        assert best.status == "optimal"
        return best.x.tolist()

    return levels


def test_ties_go_to_the_lowest_index(spend):
    assert spend(hyperbolas([1, 1, 1]), [1, 1, 1], 2) == [1, 1, 0]
    assert spend(hyperbolas([1] * 5), 2.5, 19) == [2, 2, 1, 1, 1]
    assert spend(lines([1, 1, 1]), 1, 7, upper=5) == [5, 2, 0]


def test_a_worthless_item_stays_with_no_units(spend):
    assert spend([lambda x: 5.0, *hyperbolas([1]), backorders(0)], [1, 3, 1], 8) == [0, 2, 0]
    assert spend([lambda x: 5], [1], 8, lower=2) == [2]


def test_a_fractional_budget(spend):
    f = hyperbolas([3, 8, 20])
    assert spend(f, [1, 2, 4], 10.5) == spend(f, [1, 2, 4], 10)


@pytest.mark.parametrize(
    ("cost", "budget", "units"),
    [
        (0.1, 0.3, 3),
        (0.1, 0.3 - 1e-12, 2),
        (0.07, 7, 100),
        (1.1e-9, 3.3e-9, 3),
        (1.1e22, 3.3e22, 3),
        (lambda x: 0.1 * x, 0.3, 3),
        (Decimal("0.1"), Decimal("0.3"), 3),
        (Fraction(1, 3), 1, 3),
        (10**12, 3 * 10**12 - 1, 2),
    ],
)
def test_rounding_at_the_budget(spend, cost, budget, units):
    assert spend(hyperbolas([1]), [cost], budget) == [units]


def test_the_reported_cost_is_never_over_budget():
    assert best_within(hyperbolas([1]), [0.1], 0.3).g == 0.3
    assert efficient_curve(hyperbolas([1]), [0.1], 0.3).g[-1] == 0.3


@pytest.mark.parametrize(
    "f", [backorders(1000), backorders(12345.6), lambda x: -0.1 * x, lambda x: 1e9 - x / 3, lambda x: 100 - x / 11]
)
def test_rounding_is_not_mistaken_for_a_bend(spend, f):
    assert spend([f], [lambda x: x * 0.7], 0.7 * 1100) == [1100]


def test_exhausted_gains(spend):
    f = backorders(1)
    (level,) = spend([f], [1], 1e9)
    assert f(level) == 0 < f(level - 1)


def test_a_function_that_falls_and_then_rises(spend):
    assert spend([lambda x: (x - 3) ** 2, lambda x: abs(x - 20.5), lambda x: x], [1, 2, 3], 1e9) == [3, 20, 0]


def test_a_bend_is_named_with_its_item_and_level(spend):
    rows = [[9, 8.5, 8.2, 8, 7.9, 7.9]] * 2 + [[20, 15, 11, 8, 7, 4.5]]
    with pytest.raises(ValueError) as error:
        spend(tables(rows), 1, 9, upper=5)
    assert str(error.value) == (
        "f[2] is not integer-convex: it falls by 1.0 from x=3 to 4, then by 2.5. "
        "Marginal allocation needs shrinking gains. Where f is not convex, use the ordered step model."
    )


@pytest.mark.parametrize(
    "f",
    [
        lambda x: -(x**2),
        lambda x: 1e-20 * -(x**2),
        lambda x: 1e12 - x**2,
        lambda x: 10 if x < 2 else 0,
        lambda x: -min(x, 300) - 2 * max(x - 300, 0),
    ],
)
def test_other_bends_are_found(spend, f):
    with pytest.raises(ValueError, match=r"f\[0\] is not integer-convex.*x=\d"):
        spend([f], [1], 1000)


@pytest.mark.parametrize(
    ("cost", "message"),
    [
        (0, r"g\[1\] must rise.*x=0 to 1 costs 0"),
        (-2, r"g\[1\] must rise.*x=0 to 1 costs -2"),
        (lambda x: 4, r"g\[1\] must rise.*x=0 to 1"),
        (lambda x: min(x, 2), r"g\[1\] (must rise|is not integer-convex).*x=\d"),
        (math.sqrt, r"g\[1\] is not integer-convex.*x=0"),
    ],
)
def test_costs_that_break_the_assumptions(spend, cost, message):
    with pytest.raises(ValueError, match=message):
        spend(hyperbolas([1, 1]), [1, cost], 10)


@pytest.mark.parametrize("value", [math.nan, -math.inf, None, "3", [1.0], 1j, True, 10**400])
def test_a_function_that_gives_no_number(spend, value):
    with pytest.raises(ValueError, match=r"f\[1\] at x=2"):
        spend([lambda x: 0, lambda x: value if x == 2 else -x], 1, 5)


def test_a_function_that_raises(spend):
    with pytest.raises(ValueError, match=r"f\[0\] failed at x=0 with ZeroDivisionError.*lower") as error:
        spend([lambda x: 1 / x], 1, 5)
    assert isinstance(error.value.__cause__, ZeroDivisionError)
    with pytest.raises(ValueError, match=r"f\[0\] failed at x=\d with IndexError.*upper"):
        spend([[3.0, 1.0].__getitem__], 1, 5)


def test_a_budget_below_the_cost_of_lower(spend):
    with pytest.raises(ValueError, match=r"budget is 5, but .*lower.* cost 6"):
        spend(hyperbolas([1, 1]), [1, 2], 5, lower=2)
    assert spend(hyperbolas([1, 1]), [1, 2], 6, lower=2) == [2, 2]


def house(populations):
    return [lambda seats, p=int(p): p**2 / seats for p in populations]


@pytest.mark.parametrize("year", [2000, 2020])
def test_the_us_house(spend, year):
    census = data.census(year)
    assert spend(house(census["population"]), 1, 435, lower=1) == census["seats"].tolist()


def test_new_york_missed_a_seat_by_89_people():
    census = data.census(2020)
    for extra, seats in [(88, 26), (89, 27)]:
        populations = census["population"] + np.where(census.index == "New York", extra, 0)
        f = dict(zip(census.index, house(populations), strict=True))
        assert best_within(f, 1, 435, lower=1).x["New York"] == seats
