"""Brute force passes, a guessed big-M draws a remark, and no message names a slip that the answer does not have."""

from functools import partial

import cvxpy as cp
import numpy as np
import pytest

from tests.exercises.answers_allocation_bound import lost
from tests.exercises.answers_partition_switches import cart
from tests.exercises.course import TASKS

EVERY_ASSIGNMENT = """
def plan_theatres(minutes, kinds, theatres):
    best, least = None, np.inf
    for places in itertools.product(range(theatres), repeat=len(minutes)):
        plan = [[i for i, place in enumerate(places) if place == t] for t in set(places)]
        days = [sum(minutes[i] for i in group) + 30 * len({kinds[i] for i in group}) for group in plan]
        cost = sum(900 + 8 * max(day - 480, 0) for day in days)
        if max(days) <= 600 and max(map(len, plan)) <= 4 and cost < least:
            best, least = plan, cost
    return best
"""
EVERY_LEVEL = """
def plan_search(chance, spot, packs, minutes, stock, daylight):
    best, most = None, 0
    for x in itertools.product(*(range(1, stock // each + 1) for each in packs)):
        x = np.array(x)
        if packs @ x <= stock and all(minutes * x <= daylight):
            found = np.sum(chance * (1 - (1 - spot) ** x))
            if found > most:
                best, most = x, found
    return best
"""
SCALAR_PRICE = """
def post_parcels(items, limits, fees):
    def price(rows):
        return fees[min(np.searchsorted(limits, rows.sum()), len(fees) - 1)]

    patterns = np.array(list(itertools.product(*items.T)))
    return price(patterns) @ cp.Variable(len(patterns), boolean=True)
"""


def verdict(name, code):
    return TASKS[name].verdict(TASKS[name].function(code))


def test_trying_every_assignment_passes():
    assert verdict("balancing-theatres", EVERY_ASSIGNMENT).passed


def test_trying_every_level_passes_on_every_case():
    found = verdict("allocation-search", EVERY_LEVEL)
    assert found.passed and "more would be" not in found.message, found


def test_brute_force_that_bends_a_rule_fails():
    assert "at most 4" in verdict("balancing-theatres", EVERY_ASSIGNMENT.replace("<= 4", "<= 5")).message


def test_a_guessed_big_m_passes_with_a_remark():
    task = TASKS["partition-load_cart"]
    guessed = task.verdict(partial(cart, M=lambda kilos, litres: 1_000_000))
    assert guessed.passed and "the number 1,000,000" in guessed.message


def test_a_guessed_big_m_draws_the_remark_in_other_models_too():
    def change_point(y, before, after):
        delta, error = cp.Variable(len(y), boolean=True), cp.Variable(len(y))
        rules = [error >= abs(y - before) - 50_000 * delta, error >= abs(y - after) - 50_000 * (1 - delta)]
        return cp.Problem(cp.Minimize(cp.sum(error)), [*rules, delta[1:] >= delta[:-1]]), delta

    guessed = TASKS["partition-change_point"].verdict(change_point)
    assert guessed.passed and "the number 50,000" in guessed.message, guessed


def test_a_range_that_is_one_short_is_not_taken_for_another_slip():
    message = TASKS["allocation-guarantee"].verdict(partial(lost, levels=slice(-1))).message
    assert "scores best" in message and "affordable" not in message


def test_an_equality_is_not_taken_for_a_whole_variable():
    code = TASKS["balancing-pairs_or_groups"].solution.replace("]) <= 1", "]) == 1")
    message = verdict("balancing-pairs_or_groups", code).message
    assert "too low" in message and "fraction" not in message


def test_one_price_for_all_parcels_is_not_taken_for_the_wrong_operator():
    assert "single number" in verdict("balancing-parcels", SCALAR_PRICE).message


def into_an_array_like_y(y, s, sigma):
    d = np.zeros_like(y)
    d[:] = -s * (s @ y) * sigma**2 / np.sum(sigma**2)
    return d


@pytest.mark.parametrize(("answer", "cut_off"), [(into_an_array_like_y, True), (lambda y, s, _: -s * (s @ y), False)])
def test_integers_are_blamed_only_where_decimals_are_lost(answer, cut_off):
    message = TASKS["balancing-meters"].verdict(answer).message
    assert "does not balance" in message and ("dtype=float" in message) == cut_off
