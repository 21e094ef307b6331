"""The public functions: check the input, run a method, and label the result."""

import contextlib
import math

import numpy as np

from course_lib import inputs, solver
from course_lib.allocation import arguments, branch, greedy, models, ties
from course_lib.allocation.arguments import Bounds, Costs, Functions, read
from course_lib.allocation.bound import Bound
from course_lib.allocation.functions import change, total, values_at
from course_lib.allocation.price import crossing
from course_lib.allocation.question import MAX_LEVEL, Best, Levels, Question
from course_lib.allocation.results import Allocation, Curve, labelled
from course_lib.deadline import OutOfTimeError

_METHODS = {"auto": branch.improve, "mip": models.improve}
_FIRST_ANSWER_SECONDS = 0.5  # even a tiny time limit allows this long for the greedy answer and its bound


def efficient_curve(f: Functions, g: Costs, budget: float, *, lower: Bounds = 0, upper: Bounds = None) -> Curve:
    """The plans that greedy buying passes through, from `lower` until the budget runs out.

    Each step buys the unit with the largest gain for its cost; a tie goes to the first item. It stops when that
    unit does not fit, or when no unit gains anything. Each plan is the best for its own cost, but for the whole
    budget `best_within` may do better than the last. The arguments are those of `best_within`.

    If f has a huge constant term, subtract it: rounding would hide the gains.

    >>> curve = efficient_curve([lambda x: 12 / (x + 1), lambda x: 40 / (x + 1)], [1, 5], budget=9)
    >>> curve.x(-1), curve.g, curve.f
    (array([2, 1]), array([0., 1., 6., 7.]), array([52., 46., 26., 24.]))
    """
    question = read(f, g, budget, lower, upper, has_budget=True)
    arguments.warn_of_slips(question, stacklevel=3)
    curve = greedy.marginal_allocation(question)
    if min(question.upper) < MAX_LEVEL:
        arguments.check_levels(question, question.affordable(question.room(question.lower)), all_items=False)
    return curve


def best_within(
    f: Functions,
    g: Costs,
    budget: float,
    *,
    lower: Bounds = 0,
    upper: Bounds = None,
    method: str = "auto",
    time_limit: float = 30,
) -> Allocation:
    """How many units of each item to buy, so that the total of f is least and the cost is within the budget.

    Args:
        f: For each item, an integer-convex function of its level, or a table of its values from level 0. A 2-D
            table has a row for each item. To maximise a benefit, pass its negative.
        g: For each item, a unit cost or a rising integer-convex function. One number serves all items.
        budget: The most that the total of g may be.
        lower: The lowest level: one number, or one for each item.
        upper: The highest level, likewise. None is no bound. The end of a table is a bound too.
        method: "auto" is a direct algorithm, exact up to the rounding of f. "mip" gives SCIP one binary for each
            unit, and is exact up to SCIP's tolerance.
        time_limit: Seconds for the call. A search that is stopped returns status "feasible".

    A Series, a DataFrame or a dict gives the items labels, and arguments with labels are matched by them. No unit
    that gains nothing is bought, and of two equal units the first item's is. Rounding does not decide what fits:
    three units at 0.1 fit a budget of 0.3, in float32 too.

    >>> benefit = np.array([[0, 30, 52, 68], [0, 44, 72, 84]])  # of 0 to 3 units
    >>> best = best_within(-benefit, [3, 5], budget=14)
    >>> best.x, -best.f, best.g, best.status
    (array([3, 1]), 112.0, 14.0, 'optimal')
    """
    return _solve(read(f, g, budget, lower, upper, has_budget=True), method, time_limit)


def cheapest_for(
    f: Functions,
    g: Costs,
    goal: float,
    *,
    lower: Bounds = 0,
    upper: Bounds = None,
    method: str = "auto",
    time_limit: float = 30,
) -> Allocation:
    """How many units of each item to buy, so that the cost is least and the total of f is at most the goal.

    The other arguments are those of `best_within`. For a benefit of at least 100, pass its negative and
    `goal=-100`. A goal that no levels reach raises a `ValueError`; one that is missed only by rounding is met.

    >>> cheapest = cheapest_for([lambda x: 12 / (x + 1), lambda x: 40 / (x + 1)], [1, 5], goal=23)
    >>> cheapest.x, cheapest.f, cheapest.g, cheapest.status
    (array([3, 1]), 23.0, 8.0, 'optimal')
    """
    return _solve(read(f, g, goal, lower, upper, has_budget=False), method, time_limit)


def _solve(question: Question, method: str, time_limit: float) -> Allocation:
    """Find the price and its bound, and then let the method improve on the greedy answer."""
    time_limit = inputs.positive(time_limit, "time_limit")
    improve = _METHODS[inputs.option(method, "method", list(_METHODS))]
    arguments.warn_of_slips(question, stacklevel=4)
    best, optimal = Best(question), False
    best.offer(question.lower)
    with contextlib.suppress(OutOfTimeError):
        question.deadline.seconds = max(time_limit, _FIRST_ANSWER_SECONDS)
        if bound := _first_bound(question, best):
            question.deadline.seconds = time_limit
            improve(best, bound)
        optimal = True
    question.deadline.seconds = math.inf  # the answer is checked and reported however late it is
    question.check_convex()
    if not best.x:
        raise solver.NoSolutionError(
            f"No levels that reach the goal were found within time_limit={time_limit:g} seconds. "
            "Raise the limit, or make f quicker to evaluate."
        )
    if question.has_budget:
        arguments.check_level_limit(question, best.x)
    else:
        best.lower_bound = max(best.lower_bound, total(values_at(question.g, question.lower)))
    return _allocation(question, ties.favour_low_indices(question, best.x), optimal, best.lower_bound)


def _first_bound(question: Question, best: Best) -> Bound | None:
    """Offer the greedy answer, and bound it. There is no need where the limit does not bind, since greed is exact."""
    lower = question.lower
    upper = question.affordable(question.room(lower)) if question.has_budget else question.upper
    step = crossing(best, lower, upper)
    if not best.x:
        raise arguments.unreachable(question, step.before)
    if not question.has_budget:  # nothing dearer than the greedy answer is of interest
        upper = question.affordable(change(question.g, lower, step.after))
    question.best_quotient(step.before, upper)  # raises unless the next units are defined
    arguments.check_levels(question, upper, all_items=True)
    if step.price <= 0:
        return None
    bound = Bound(question, lower, upper, step)
    best.lower_bound = bound.value()
    return bound


def _allocation(question: Question, x: Levels, optimal: bool, lower_bound: float) -> Allocation:
    f, g = total(values_at(question.f, x)), total(values_at(question.g, x))
    limit = float(question.limit)  # a total that is over it by rounding alone is reported as the limit
    f, g, objective = (f, min(g, limit), f) if question.has_budget else (min(f, limit), g, g)
    levels = np.array(x, dtype=np.int64)
    levels.flags.writeable = False
    bound = objective if optimal else min(lower_bound, objective)
    return Allocation(labelled(levels, question.labels), f, g, "optimal" if optimal else "feasible", bound)
