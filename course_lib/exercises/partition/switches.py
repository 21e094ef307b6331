"""Exercises on switching a quantity on and off. Their referees try every corner."""

import math
from collections.abc import Iterator
from itertools import combinations, permutations

import cvxpy as cp
import numpy as np

from course_lib.exercises import answers, models
from course_lib.exercises.checker import SOLVERS, Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray

_NOISE = 1e-4  # a solver's rounding, in kilos or litres


def _cart_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Two to five goods, whose numbers are positive, whole or not. The cart takes from 1 to 5,000 kilos."""
    for profit, fee, size, kilos, litres in (
        ([2, 3], [1, 9], [1, 1], 4, 6),  # the fee decides
        ([2, 3], [1, 2], [1, 4], 4, 8),
        ([3, 5], [1, 1], [1, 3], 4, 7),  # a mixture fills both limits, with half kilos
        ([3, 5], [1, 4], [1, 3], 4, 7),
        ([1, 2], [5, 9], [1, 2], 3, 9),  # it is best to stay at home
        ([4, 1], [2, 1], [0.5, 0.25], 8, 3),  # more kilos than litres
        ([5, 1], [1, 1], [3, 1], 9, 2),
        ([0.9, 0.4], [0.2, 0.1], [2, 1], 1.5, 2.5),
        ([1, 1.1], [1.1, 1.9], [1, 1], 3, 3),
        ([0.014, 0.011], [3, 2], [1.125, 1.125], 800, 810),
        ([130, 110, 20], [900, 400, 150], [2, 1.5, 1], 5000, 9000),  # past a guess at M
        ([150, 140], [7, 3], [120, 130], 20, 100),
    ):
        goods = {"profit": np.array(profit), "fee": np.array(fee), "size": np.array(size)}
        yield goods | {"kilos": kilos, "litres": litres}
    for n in (3, 4, 4, 5):
        sizes = rng.permutation(np.arange(1, 7))[:n]
        profits, fees = sizes + rng.integers(2, 6, n), rng.integers(5, 30, n)
        yield {"profit": profits, "fee": fees, "size": sizes, "kilos": 30, "litres": int(30 * sizes.mean())}


def _corners(size: FloatArray, kilos: float, litres: float) -> Iterator[FloatArray]:
    """The loads among which a best one lies: nothing, all that fits of one good, or two that fill both limits."""
    only = np.eye(len(size))
    yield np.zeros(len(size))
    yield from only * np.minimum(kilos, litres / size)
    for i, j in combinations(range(len(size)), 2):
        if size[i] != size[j] and 0 < (first := (litres - size[j] * kilos) / (size[i] - size[j])) < kilos:
            yield first * only[i] + (kilos - first) * only[j]


def _judge_cart(
    answer: Answer, profit: FloatArray, fee: FloatArray, size: FloatArray, kilos: float, litres: float
) -> str:
    def earned(load: FloatArray) -> float:
        return float(profit @ load - fee @ (load > _NOISE))

    def named(load: FloatArray) -> str:
        return f"p = {show(load.round(4))}, which earns {show(round(earned(load), 4))} after fees"

    model, p = models.problem_and_decision(answer(profit, fee, size, kilos, litres), "p", profit.shape)
    best = max(_corners(size, kilos, litres), key=earned)
    if (score := models.optimum(model)) is None:
        raise Wrong("Your model is infeasible: it forbids everything, even an empty cart.", expected=named(best))
    load = np.ravel(p.value)
    for broken, flaw in (
        (load.min() < -_NOISE, "an amount is negative"),
        (load.sum() > kilos + _NOISE, f"it weighs {show(load.sum())} kilos, and the cart takes {show(kilos)}"),
        (size @ load > litres + _NOISE, f"it fills {show(size @ load)} litres, and the cart holds {show(litres)}"),
    ):
        if broken:
            raise Wrong(f"Your model is too loose: it allows p = {show(load.round(4))}, but {flaw}.")
    if answers.close(earned(load), earned(best), _NOISE):
        return models.on_big_m(model, kilos)
    if (at_best := models.value_at(model, p, best)) is None:
        fault = "Your model is too tight: it forbids the best load. Every bound, and any M, must follow from the data."
        if any(part.attributes["integer"] for part in p.variables()):
            fault = "Your model is too tight: it forbids the best load. Your p is integer, but kilos need not be whole."
    elif isinstance(model.objective, cp.Minimize) and earned(load) <= 0 and score < 0 < at_best:
        fault = "Your model minimises, and its load earns nothing. For the most profit, use cp.Maximize."
    else:
        scores = f"its own load {show(round(score, 4))}, and the best load {show(round(at_best, 4))}"
        fault = f"Your model scores {scores}. That is not what they earn. Read its rows with solver.show(problem)."
    raise Wrong(fault, got=named(load), expected=named(best))


def _node_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Two to four ovens, whose numbers are positive, whole or not, with none, some or all of them decided."""
    for decided in ({}, {0: 1}, {1: 0}, {2: 1}, {1: 1, 2: 0}, {0: 0, 1: 1, 2: 1}):
        ovens = {"fixed": np.array([30, 50, 15]), "unit": np.array([1.5, 1, 2]), "M": np.array([40, 60, 25])}
        yield ovens | {"demand": 70, "decided": decided}
    for n in (2, 3, 4):
        for scale in (1, 1, 1, 0.5, 40) * 3:
            fixed, unit, M = scale * rng.integers(1, 10, (3, n))
            decided = {int(j): int(rng.integers(2)) for j in rng.permutation(n)[: rng.integers(n + 1)]}
            usable = sum(M[j] for j in range(n) if decided.get(j, 1))
            for demand in (scale * int(rng.integers(1, M.sum() / scale + 1)), usable or scale):  # the last just fits
                yield {"fixed": fixed, "unit": unit, "M": M, "demand": demand, "decided": decided}


def _judge_node(
    answer: Answer, fixed: FloatArray, unit: FloatArray, M: FloatArray, demand: float, decided: dict[int, int]
) -> None:
    corners = []
    for order in permutations(j for j in range(len(M)) if decided.get(j, 1)):
        p = np.zeros(len(M))
        for j in order:
            p[j] = min(M[j], demand - p.sum())
        if answers.close(p.sum(), demand):
            x = np.array([decided.get(j, p[j] / M[j]) for j in range(len(M))])
            corners.append((fixed @ x + unit @ p, f"x = {show(x)} and p = {show(p)}"))
    result = answer(fixed, unit, M, demand, decided)
    got = math.inf if isinstance(result, float) and result == math.inf else float(answers.numbers(result, "The bound"))
    if not corners:
        if got < math.inf:
            raise Wrong("The ovens that may open cannot meet the demand, so return np.inf.", got=got, expected="inf")
        return
    bound, solution = min(corners)
    if not answers.close(got, bound):
        fault = "too low: no solution of the LP costs so little" if got < bound else "too high to be safe"
        raise Wrong(f"Your bound is {fault}. The LP's best is {solution}.", got=got, expected=bound)


LOAD_CART = Exercise("load_cart", "What goes to market?", "standard", _cart_cases, _judge_cart)
NODE_BOUND = Exercise("node_bound", "One node's bound", "standard", _node_cases, _judge_node, forbidden=SOLVERS)
