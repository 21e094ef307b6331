"""Exercises on permutation matrices."""

import itertools
from collections.abc import Iterator
from functools import partial

import cvxpy as cp
import numpy as np

from course_lib.exercises import answers, models
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray
from course_lib.plots.balancing.permutations import product
from course_lib.plots.picture import Picture


def _flaw(P: FloatArray) -> str | None:
    """Why a 0-1 matrix is no permutation matrix."""
    for name, sums in (("row", P.sum(axis=1)), ("column", P.sum(axis=0))):
        for position, total in enumerate(sums):
            if total != 1:
                return f"{name} {position} (counting from 0) adds up to {total:g}, not 1"
    return None


def _matrix_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Values of either sign, whole or not, with zeros and repeats. They are few enough to be solved as models."""
    yield {"a": np.array([1, 2, 3]), "y": np.array([2, 3, 1])}  # not its own inverse
    yield {"a": np.arange(20), "y": np.array([*range(17), 18, 19, 17])}
    # Each of these may be taken for a mark that a value is used up, or for its neighbour.
    for pair in ([5, 0], [5, -1], [5, -999], [5, 999], [0.25, 0.5], [0.002, 0.001], [1001, 1000], [2, -2]):
        yield {"a": np.array(pair), "y": np.array(pair)}
        yield {"a": np.array(pair), "y": np.array(pair[::-1])}
    for a, y in (([4, 4, 7], [4, 7, 4]), ([7, 4, 4], [4, 4, 7]), ([0, 0, 0], [0, 0, 0])):
        yield {"a": np.array(a), "y": np.array(y)}
    for n in (5, 7):
        for drawn in (rng.integers(-2, 3, n), rng.integers(-30, 30, n) / 10):
            yield {"a": drawn, "y": rng.permutation(drawn)}


def _judge_matrix(answer: Answer, a: FloatArray, y: FloatArray) -> None:
    entries = answers.numbers(answer(a, y), "P", (len(a), len(a)))
    P = (entries > 0.5).astype(float)
    if not answers.close(entries, P):
        raise Wrong("Every entry of P must be 0 or 1.", got=entries)
    picture = partial(product, P, a, "Your matrix")
    if flaw := _flaw(P):
        raise Wrong(f"This is no permutation matrix: {flaw}.", got=P, picture=picture)
    if not np.array_equal(P @ a, y):
        advice = " With rows and columns swapped, as P.T, it would be." if np.array_equal(P.T @ a, y) else ""
        fault = f"P is a permutation matrix, but P @ a is {show(P @ a)}, and not y.{advice}"
        raise Wrong(fault, got=P, picture=picture)


def _move_cases(_: np.random.Generator) -> Iterator[Case]:
    """Any size from 2, and any reach from 0 to beyond the size."""
    sizes = [(n, reach) for n in (2, 3) for reach in range(n + 1)]
    for n, reach in (*sizes, (2, 5), (4, 1), (4, 2), (4, 3), (5, 2), (7, 1)):
        yield {"P": cp.Variable((n, n), boolean=True), "reach": reach}


def _judge_moves(answer: Answer, P: cp.Variable, reach: int) -> None:
    def flaw(pattern: models.Pattern) -> str:
        matrix = np.reshape(pattern, P.shape)
        return _flaw(matrix) or f"a value moves by {np.abs(np.subtract(*np.nonzero(matrix))).max()}"

    def draw(pattern: models.Pattern) -> Picture:
        title = "Forbidden, but it should not be" if pattern in valid else "Allowed, but it should not be"
        return product(np.reshape(pattern, P.shape), 10.0 * np.arange(1, n + 1), title)

    n = P.shape[0]
    orders = (
        order for order in itertools.permutations(range(n)) if all(abs(i - k) <= reach for i, k in enumerate(order))
    )
    valid = {tuple(int(k == source) for source in order for k in range(n)) for order in orders}
    rules = models.constraints(answer(P, reach))
    models.judge_constraints(rules, P, valid, symbol="P", noun="permutation within reach", flaw=flaw, draw=draw)


MATRIX = Exercise("permutation_matrix", "Find the matrix", "warm-up", _matrix_cases, _judge_matrix)
SHORT_MOVES = Exercise("short_moves", "Short moves only", "warm-up", _move_cases, _judge_moves)
