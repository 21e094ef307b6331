import pytest

from course_lib import inputs
from course_lib.allocation import best_within, cheapest_for, efficient_curve, greedy, models
from tests.allocation.examples import hyperbolas, lines
from tests.memory import memory_cap


def test_input_past_a_limit_spends_no_memory():
    f = lines([1, 3])
    with memory_cap(300):
        with pytest.raises(inputs.TooLargeError, match="Use best_within"):
            efficient_curve(f, [1, 3], 1e12)
        with pytest.raises(inputs.TooLargeError, match='Use method="auto"'):
            best_within(f, [1, 3], 1e12, method="mip")
        with pytest.raises(inputs.TooLargeError, match='Use method="auto"'):
            cheapest_for(f, [1, 3], -1e12, method="mip")


def test_a_hard_search_stays_within_its_memory():
    """A subset sum with 2^80 states, none of which a bound can rule out."""
    costs = [(j + 2) ** 0.501 for j in range(80)]
    with memory_cap(300):
        best = best_within(lines(costs), costs, 200, upper=1, time_limit=3)
    assert best.lower_bound <= best.f < -199


def test_the_curve_limit_counts_the_steps_really_taken(monkeypatch):
    monkeypatch.setattr(greedy, "MAX_CURVE_STEPS", 100)
    assert len(efficient_curve(hyperbolas([1, 2]), 1, 100.5)) == 101
    assert len(efficient_curve(hyperbolas([1, 2]), 1, 1e9, upper=50)) == 101
    with pytest.raises(inputs.TooLargeError):
        efficient_curve(hyperbolas([1, 2]), 1, 101)


@pytest.mark.parametrize("gain", [1, 0.5])
def test_a_level_past_the_limit_is_refused(gain):
    with pytest.raises(inputs.TooLargeError, match="Set upper"):
        best_within(lines([gain]), [1], 1e300)


def test_the_level_limit_is_no_error_when_more_would_gain_nothing_visible():
    assert best_within(hyperbolas([1, 1]), [1e-9, 1e12], 2.5e12).f == pytest.approx(1 / 3, rel=1e-15)


def test_hopeless_steps_do_not_count_towards_the_limit_on_binaries(monkeypatch):
    monkeypatch.setattr(models, "MAX_BINARIES", 10_000)
    f = [lambda x: 2.0**-x, *hyperbolas([3])]
    best = best_within(f, 1, 15_000, method="mip")
    least = min(f[0](x) + f[1](15_000 - x) for x in range(100))
    assert best.f == pytest.approx(least, rel=1e-9)
