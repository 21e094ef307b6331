"""The exercise on merging two fronts."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.plots.allocation.merge import wrong_front

Pair = tuple[int, int]


def _merge_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Lists in any order, with costs from 0 and any f. The budget may allow no sum, some or all."""
    two = [(0, 2), (1, 1)]
    for front, levels, budget in (
        ([(2, 3), (3, 1)], two, 1),
        ([(0, 5), (2, 3)], two, 0),
        ([(0, 3)], two, 1),
        (two, two, 2),
        (two, [(0, 3), (1, 0)], 2),
        (two, [(0, 1), (2, 0)], 3),
        (two, [(0, 6), (3, 0)], 4),
        ([(0, 900), (1500, 5)], two, 2000),
    ):
        yield {"front": front, "levels": levels, "budget": budget}
    yield {"front": _staircase(rng, 120), "levels": two, "budget": 999}
    for size in (2, 3, 3, 4, 4, 5, 6, 12):
        front, levels = _staircase(rng, size), _staircase(rng, 4)
        yield {"front": front, "levels": levels, "budget": 3 * size + 2}
        yield {"front": front[::-1], "levels": [(g, f - 20) for g, f in levels[::-1]], "budget": 2 * size + 2}
        front, levels = ([(g, f - 3) for g, f in pairs] for pairs in rng.integers(0, 7, (2, size, 2)).tolist())
        yield {"front": front, "levels": levels, "budget": int(rng.integers(4, 13))}


def _staircase(rng: np.random.Generator, size: int) -> list[Pair]:
    g, f = np.cumsum(rng.integers(1, 6, (2, size)), axis=1)
    return list(zip((g - g[0]).tolist(), f[::-1].tolist(), strict=True))


def _judge_merge(answer: Answer, front: list[Pair], levels: list[Pair], budget: int) -> None:
    result = answer(front, levels, budget)
    rows = list(result) if isinstance(result, set | frozenset) else result
    pairs = [(g, f) for g, f in answers.whole_numbers(rows, "The result", (None, 2)).tolist()]
    sums = {(a[0] + b[0], a[1] + b[1]) for a in front for b in levels}
    rivals = {p: sorted(q for q in sums if q != p and q[0] <= p[0] and q[1] <= p[1]) for p in sums}
    kept = sorted(p for p in sums if p[0] <= budget and not rivals[p])
    for p in [*pairs, *kept]:
        if p not in sums:
            fault = f"{p} is not the sum of a pair from front and a pair from levels."
        elif p[0] > budget:
            fault = f"You keep {p}, which is over the budget."
        elif rivals[p]:
            fault = f"You keep {p}, which is dominated by {rivals[p][0]}."
        elif pairs.count(p) != 1:
            fault = f"You list {p} more than once." if p in pairs else f"You drop {p}, which nothing dominates."
        else:
            continue
        raise Wrong(fault, got=pairs, expected=kept, picture=partial(wrong_front, sums, kept, p) if kept else None)


MERGE = Exercise("merge", "Merge two fronts", "standard", _merge_cases, _judge_merge)
