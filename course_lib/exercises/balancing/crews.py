"""The exercise on set packing, refereed by listing every choice of crews."""

import itertools
from collections.abc import Iterator

import numpy as np

from course_lib.exercises import models
from course_lib.exercises.checker import Answer, Case, Exercise
from course_lib.exercises.models import Pattern
from course_lib.inputs import FloatArray

Crew = tuple[str, ...]


def _crew_cases(rng: np.random.Generator) -> Iterator[Case]:
    """Crews in any order, even listed twice, at whole or decimal prices. From one crew is wanted to all that can go."""
    for crews, prices, wanted in (
        ("P1 N1 E1, P2 N2 E2", [2, 1], 1),
        ("P1 N1 E1, P2 N2 E2", [1, 2], 2),
        ("P1 N1 E1, P1 N2 E2, P2 N2 E2", [1, 1, 5], 2),  # each role in turn is double-booked
        ("P2 N1 E2, P2 N2 E2, P1 N1 E1", [1, 5, 1], 2),
        ("P2 N2 E2, P1 N1 E1, P2 N2 E1", [5, 1, 1], 2),
        ("P1 N1 E1, P1 N1 E1, P2 N2 E2, P1 N1 E1", [2, 1, 9, 3], 2),
        ("P1 N1 E1, P10 N11 E12, P2 N2 E2", [1, 2, 9], 2),  # one name begins with another
        ("P3 N1 E1, P12 N2 E2, P12 N3 E3", [9, 1, 2], 2),
        ("P1 N1 E1, P1 N2 E2, P2 N2 E1, P3 N3 E3", [1, 2, 2, 9], 2),  # half of each of three crews would pay
        ("P1 N1 E3, P1 N2 E1, P2 N1 E2, P3 N3 E4", [1, 4, 5, 9], 2),  # the cheapest crew is in the way
        ("P1 N1 E3, P1 N2 E1, P2 N1 E2, P3 N3 E4", [1, 5, 6, 9], 2),
        ("P1 N1 E1, P2 N2 E2, P3 N3 E3", [0.004, 0.001, 0.001], 2),
        ("P1 N1 E1, P2 N2 E2, P3 N3 E3", [3000, 5000, 2000], 2),
    ):
        trios = [tuple(crew.split()) for crew in crews.split(",")]
        yield {"crews": trios, "prices": np.array(prices), "wanted": wanted}
    fleet = [(f"P{k // 2}", f"N{k}", f"E{k}") for k in range(30)]
    yield {"crews": fleet, "prices": np.arange(30, 0, -1), "wanted": 2}
    for size, wanted in ((3, 2), (3, 3), (4, 3), (5, 4)):
        people = [[f"{role}{k + 1}" for k in rng.permutation(size)] for role in "PNE"]
        others = [tuple(str(rng.choice(names)) for names in people) for _ in range(7)]
        listed = [*others, *zip(*people, strict=True)]
        yield {"crews": listed, "prices": rng.integers(2, 40, len(listed)) / 4, "wanted": wanted}


def _judge_crews(answer: Answer, crews: list[Crew], prices: FloatArray, wanted: int) -> str:
    def flaw(z: Pattern) -> str | None:
        if not set(z) <= {0, 1}:
            return "every entry must be 0 or 1"
        people = [person for crew in itertools.compress(crews, z) for person in crew]
        if twice := [person for person in people if people.count(person) > 1]:
            return f"{twice[0]} is booked twice"
        return f"it calls out {sum(z)}, and not {wanted}" if sum(z) != wanted else None

    model, z = models.problem_and_decision(answer(crews, prices, wanted), "z", (len(crews),))
    choices = (
        tuple(int(p in chosen) for p in range(z.size)) for chosen in itertools.combinations(range(z.size), wanted)
    )
    costs = {choice: float(prices @ choice) for choice in choices if not flaw(choice)}
    return models.judge_optimum(model, z, costs, symbol="z", noun="choice of crews", measure="total price", flaw=flaw)


CREWS = Exercise("crews", "Choose the crews", "standard", _crew_cases, _judge_crews)
