"""The exercise that asks for a step model: the cheapest survey."""

import itertools
from collections.abc import Iterator

import numpy as np

from course_lib.exercises import answers, models
from course_lib.exercises.checker import Answer, Case, Exercise
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray

ROUNDING = 1e-9


def _survey_cases(rng: np.random.Generator) -> Iterator[Case]:
    """One or more regions, with any positive a and c, whole or not. The goal can be met, and `most` is 2 or more."""
    for a, c, goal, most in (
        ([6], [1], 2, 4),
        ([3], [2], 2, 2),
        ([2, 3], [1, 2], 6, 3),  # one interview each is enough
        ([1, 9], [5, 1], 4, 3),  # a region would do with none
        ([4, 8], [1, 2], 3, 4),
        ([6, 6], [1, 9], 5, 3),  # the cheap region would take more than the most
        ([4.04, 2], [1, 2], 3, 4),  # (2, 2) misses the goal by a hair
        ([1.5, 2.5], [0.4, 0.3], 2, 5),
        ([5, 5], [0.006, 0.014], 4, 6),
        ([0.9, 0.8, 0.7], [1.25, 1.5, 1.75], 1, 4),
        ([9000, 4000], [3000, 1000], 4000, 6),
        ([6, 6], [2, 2], 5, 4),
        ([50, 7], [1, 2], 3, 30),
        ([230], [1], 2, 120),
    ):
        yield {"a": np.array(a), "c": np.array(c), "goal": goal, "most": most}
    for n in (2, 3, 3, 3, 4, 4):
        sizes = rng.integers(4, 40, n)
        yield {"a": sizes, "c": rng.integers(1, 10, n), "goal": int(sizes.sum() * rng.uniform(0.3, 0.5)) + 1, "most": 5}


def _judge_survey(answer: Answer, a: FloatArray, c: FloatArray, goal: int, most: int) -> str:
    def flaw(x: models.Pattern) -> str | None:
        if outside := [j for j, s in enumerate(x) if not 1 <= s <= most]:
            return f"x[{outside[0]}] = {x[outside[0]]} is not from 1 to {most}"
        variance = np.sum(a / x)
        return f"its variance is {show(variance)}, which is above the goal" if variance > goal + ROUNDING else None

    costs = {plan: float(c @ plan) for plan in itertools.product(range(1, most + 1), repeat=len(a)) if not flaw(plan)}
    with answers.excusing_extremes(most - 1):
        model, x = models.problem_and_decision(answer(a, c, goal, most), "x", (len(a),))
        return models.judge_optimum(model, x, costs, symbol="x", noun="acceptable survey", measure="cost", flaw=flaw)


SURVEY = Exercise("survey", "The cheapest survey", "standard", _survey_cases, _judge_survey)
