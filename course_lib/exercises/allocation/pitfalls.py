"""Exercises on budgets between efficient points: how the greedy answer fails, and the merge that does not."""

import itertools
from collections.abc import Iterator

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.plots.allocation import feedback

Pair = tuple[int, int]

_MOST_ITEMS = 8


def _trap_cases(_: np.random.Generator) -> Iterator[Case]:
    return ({"r": r} for r in (2, 3, 5, 10, 77, 1000))


def _judge_trap(answer: Answer, r: int) -> None:
    raw_gains, raw_costs, raw_budget = answers.parts(answer(r), "gains", "costs", "budget")
    gains = answers.numbers(raw_gains, "gains", (None,))
    costs, budget = answers.numbers(raw_costs, "costs", gains.shape), float(answers.numbers(raw_budget, "budget"))
    yours = f"gains {show(gains)}, costs {show(costs)}, budget {show(budget)}"
    if not 1 <= len(gains) <= _MOST_ITEMS or min(gains.min(), costs.min()) <= 0:
        raise Wrong(f"Give from 1 to {_MOST_ITEMS} items, with every gain and cost above 0.", got=yours)
    # Decimals are inexact, so allow for rounding: 0.1 + 0.2 fits in 0.3, and 0.3 / 3 ties with 0.1.
    limit = budget * (1 + 1e-12)
    quotients = np.array([float(f"{q:.12g}") for q in gains / costs])
    if costs.max() > limit:
        raise Wrong("Each item must be affordable on its own.", got=yours)
    spent = greedy = 0.0
    for j in np.argsort(-quotients, kind="stable"):
        if spent + costs[j] <= limit:
            spent, greedy = spent + costs[j], greedy + gains[j]
    best = max(gains @ x for x in itertools.product((0, 1), repeat=len(gains)) if costs @ x <= limit)
    if not answers.close(best / greedy, r):
        outcome = "which is optimal" if answers.close(best / greedy, 1) else f"and the optimum gains {show(best)}"
        raise Wrong(
            f"The patched algorithm gains {show(greedy)}, {outcome}. The ratio is {show(best / greedy)}, not {r}.",
            got=yours,
        )


def _merge_cases(rng: np.random.Generator) -> Iterator[Case]:
    two = [(0, 2), (1, 1)]
    yield {"front": [(0, 3)], "levels": two, "budget": 0}
    yield {"front": [(0, 3)], "levels": two, "budget": 1}
    yield {"front": two, "levels": two, "budget": 2}
    yield {"front": two, "levels": [(0, 3), (1, 0)], "budget": 2}
    yield {"front": two, "levels": [(0, 1), (2, 0)], "budget": 3}
    yield {"front": two, "levels": [(0, 6), (3, 0)], "budget": 4}
    for size in (2, 3, 3, 4, 4, 5, 6, 8):
        yield {"front": _staircase(rng, size), "levels": _staircase(rng, 3), "budget": 3 * size + 2}


def _staircase(rng: np.random.Generator, size: int) -> list[Pair]:
    g, f = np.cumsum(rng.integers(1, 6, (2, size)), axis=1)
    return list(zip((g - g[0]).tolist(), f[::-1].tolist(), strict=True))


def _judge_merge(answer: Answer, front: list[Pair], levels: list[Pair], budget: int) -> None:
    result = answer(front, levels, budget)
    rows = list(result) if isinstance(result, set) else result
    empty = isinstance(rows, list) and not rows
    pairs = [] if empty else [(g, f) for g, f in answers.whole_numbers(rows, "The result", (None, 2)).tolist()]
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
        raise Wrong(fault, got=pairs, expected=kept, picture=feedback.front(sums, kept, p))


TRAP = Exercise("trap", "Make greed as bad as you like", "challenge", _trap_cases, _judge_trap)
MERGE = Exercise("merge", "Merge two fronts", "challenge", _merge_cases, _judge_merge)
