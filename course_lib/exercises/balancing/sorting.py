"""Exercises on the rearrangement heuristic."""

import itertools
from collections.abc import Iterator
from functools import partial

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.balancing.packing import misused
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray
from course_lib.plots.balancing.rows import comparison


def _block_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Values of either sign, whole or not, with ties. The block is any columns, in any order."""
    yield {"y": np.array([[1, 1], [2, 2]]), "block": [1]}
    yield {"y": np.array([[1, 4, 3], [2, 1, 1]]), "block": [0, 1]}
    yield {"y": np.array([[0, 0.501], [5, 0.504]]), "block": [1]}  # rounding would make these tie
    yield {"y": np.array([[0.504, 5], [0.501, 0]]), "block": [1]}
    for n, m in ((3, 2), (3, 3), (4, 3), (4, 4), (5, 5), (6, 4)):
        tied, wide = rng.integers(0, 3, (n, m)), rng.integers(-9, 10, (3, n, m))
        for y in (tied, wide[0], wide[1] / 10, 100 + wide[2]):
            yield {"y": y, "block": rng.permutation(m)[: rng.integers(1, m)].tolist()}
    yield {"y": rng.integers(-9, 10, (6, 5)) / 7, "block": [3, 1]}  # no rounding leaves these alone


def _judge_block(answer: Answer, y: FloatArray, block: list[int]) -> None:
    new = answers.numbers(answer(y, block), "The new matrix", y.shape)
    old, moved = y - y.min(), new - y.min()  # the same shift of every value changes no order, and keeps sums exact
    rest = np.delete(old, block, axis=1)
    if not answers.close(np.delete(moved, block, axis=1), rest):
        cause = " Its decimals are lost." if answers.close(np.delete(new - np.trunc(y), block, axis=1), 0) else ""
        raise Wrong(f"A column outside the block has changed.{cause} Only the block may move.", got=new)
    before, after = (sorted(matrix[:, block].round(5).tolist()) for matrix in (old, moved))
    if not answers.close(after, before, 1e-5):
        fault = misused(y, tuple(new.flat)) or "a row of the block has come apart, or is lost or repeated"
        raise Wrong(f"Each row of the block must appear once, whole, but {fault}.", got=new)
    orders = np.array(list(itertools.permutations(range(len(y)))))
    squares = ((old[:, block].sum(axis=1)[orders] + rest.sum(axis=1)) ** 2).sum(axis=1)
    if np.sum(moved.sum(axis=1) ** 2) > squares.min() * (1 + 1e-6):
        best = y.astype(float)
        best[:, block] = best[orders[squares.argmin()]][:, block]
        picture = partial(comparison, {"Your order": new, "A best order": best}, y.sum() / len(y))
        fault = "Another order of the block makes the row sums more even."
        raise Wrong(fault, got=new, expected=best, picture=picture if y.min() >= 0 else None)  # bars cannot be negative


def _trap_cases(_: np.random.Generator) -> Iterator[Case]:
    """Any n from 3. The values may have any sign and size."""
    return ({"n": n} for n in (*range(3, 14), 20, 33, 60, 120))


def _judge_trap(answer: Answer, n: int) -> None:
    with answers.excusing_extremes(n):
        stuck, perfect = answers.parts(answer(n), "stuck", "perfect")
    stuck = answers.whole_numbers(stuck, "stuck", (n, 3))
    perfect = answers.whole_numbers(perfect, "perfect", (n, 3))
    sums = stuck.sum(axis=1).tolist()
    for j, column in enumerate(stuck.T):
        if len(set(column)) < n:
            raise Wrong(f"Column {j} of stuck repeats a value. Each column needs {n} different ones.", got=stuck)
        if sorted(column) != sorted(perfect[:, j]):
            raise Wrong(f"Column {j} of perfect does not hold the same values as column {j} of stuck.", got=perfect)
    if len(set(perfect.sum(axis=1))) > 1:
        cause = " NumPy's integers overflow past 9e18." if np.abs(perfect).max() > 10**18 else ""
        raise Wrong(f"The rows of perfect must have equal sums, not {show(perfect.sum(axis=1))}.{cause}", got=perfect)
    if len(set(sums)) == 1:
        raise Wrong("The rows of stuck already have equal sums, so it is no counterexample.", got=stuck)
    for j, column in enumerate(stuck.T.tolist()):
        for i, k in itertools.combinations(range(n), 2):
            change = column[k] - column[i]
            if (sums[i] + change) ** 2 + (sums[k] - change) ** 2 < sums[i] ** 2 + sums[k] ** 2:
                raise Wrong(
                    f"The heuristic is not stuck: swapping rows {i} and {k} of column {j} turns their sums from "
                    f"{show([sums[i], sums[k]])} into {show([sums[i] + change, sums[k] - change])}.",
                    got=stuck,
                )


BLOCK = Exercise("block", "Move a block", "standard", _block_cases, _judge_block, unchanged=["y"])
TRAP = Exercise("trap", "Set a trap of any size", "challenge", _trap_cases, _judge_trap)
