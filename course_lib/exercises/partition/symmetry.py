"""The exercise on removing copies. Its referee sorts every loading by which boxes travel together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import cvxpy as cp
import numpy as np

from course_lib import solver
from course_lib.exercises import models
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show


def _cases(_: np.random.Generator) -> Iterator[Case]:
    """Every size that the task permits."""
    return ({"x": cp.Variable((boxes, vans), boolean=True)} for boxes in range(2, 6) for vans in (2, 3))


def _judge(answer: Answer, x: cp.Variable) -> None:
    boxes, vans = x.shape
    rules = models.constraints(answer(x))
    copies = defaultdict(list)
    for loading in product(range(vans), repeat=boxes):
        copies[_companions(loading)].append(np.eye(vans, dtype=int)[list(loading)])
    kept = {}
    for key, group in copies.items():
        if (allowed := next((matrix for matrix in group if models.allows(rules, {x: matrix})), None)) is None:
            raise Wrong(f"Your model is too tight: it forbids x = {show(group[0])}, and every copy of it too.")
        kept[key] = allowed
    # One solve looks among all the other loadings.
    differs = np.reshape(list(kept.values()), (len(kept), -1)) @ cp.vec(x, order="C") <= boxes - 1
    if models.optimum(cp.Problem(cp.Minimize(0), [*rules, cp.sum(x, axis=1) == 1, differs])) is not None:
        other = solver.rounded(x)
        first = kept[_companions(other.argmax(axis=1).tolist())]
        raise Wrong(f"Your model is too loose: it allows x = {show(first)} and also its copy, {show(other)}.")


def _companions(loading: Sequence[int]) -> tuple[int, ...]:
    """For each box, the first box in its van. Renumbering the vans leaves this alone."""
    return tuple(map(loading.index, loading))


ONE_OF_EACH = Exercise("one_of_each", "Identical vans", "challenge", _cases, _judge)
