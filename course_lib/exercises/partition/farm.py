"""The case that ends the core. Only the plan is judged, and the referee tries every set of crops."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from course_lib.exercises import answers
from course_lib.exercises.checker import Answer, Case, Exercise, Wrong
from course_lib.exercises.verdict import show
from course_lib.inputs import FloatArray, IntArray

_NOISE = 1e-4  # a solver's rounding, in hectares


@dataclass(frozen=True)
class _Farm:
    profit: FloatArray
    least: FloatArray
    most: FloatArray
    machine: IntArray
    hire: FloatArray
    land: float
    grant: float

    def broken_rule(self, area: FloatArray) -> str | None:
        """The first rule of the story that a plan breaks."""
        for j, (sown, least, most) in enumerate(zip(area, self.least, self.most, strict=True)):
            if sown < -_NOISE:
                return f"crop {j} gets a negative area"
            if _NOISE < sown < least - _NOISE:
                return f"crop {j} gets {show(sown)} ha, but a crop that is grown needs its least area, {show(least)}"
            if sown > most + _NOISE:
                return f"crop {j} gets {show(sown)} ha, but its buyer takes at most {show(most)}"
        if area.sum() > self.land + _NOISE:
            return f"it sows {show(area.sum())} ha, but the farm has only {show(self.land)}"
        if min(area[-2:]) > _NOISE:
            return f"the last two crops, {len(area) - 2} and {len(area) - 1}, must not both be grown"
        return None

    def accounts(self, area: FloatArray) -> tuple[float, float, float]:
        """What the crops earn, the grant, and minus the hire of the machines."""
        grown = area > _NOISE
        hire = self.hire[np.unique(self.machine[grown])].sum()
        return float(self.profit @ area), self.grant * all(grown[:2]), -hire

    def income(self, area: FloatArray) -> float:
        return sum(self.accounts(area))

    def describe(self, area: FloatArray) -> str:
        crops, grant, hire = (round(float(entry), 2) for entry in self.accounts(area))
        sums = f"{show(crops)} from crops + {show(grant)} grant − {show(-hire)} hire"
        return f"{show(area.round(4))}, which earns {sums} = {show(crops + grant + hire)}"

    def plans(self) -> Iterator[FloatArray]:
        """The best plan for each allowed set of crops: their least areas, then spare land to the most profitable."""
        for grown in product([0.0, 1.0], repeat=len(self.profit)):
            area = self.least * grown
            if not self.broken_rule(area):
                for j in np.argsort(-self.profit):
                    if grown[j] and self.profit[j] > 0:
                        area[j] += min(self.most[j] - area[j], self.land - area.sum())
                yield area


def _cases(_: np.random.Generator) -> Iterator[Case]:
    """Four to eight crops and one to three machines. Each farm is here for a rule that decides its best plan."""
    farms: list[tuple[Any, ...]] = [
        # profit, least, most, machine, hire, land, grant
        ([2, 1, 4, 3], [1, 1, 1, 1], [2, 2, 3, 3], [0, 0, 0, 0], [1], 6, 1),  # the limits; the last two clash
        ([1, 2, 3, 4], [1, 1, 1, 1], [2, 2, 3, 3], [0, 0, 1, 1], [1, 2], 20, 1),  # land is left over
        ([3, 1, 5, 1], [3, 2, 2, 1], [4, 3, 4, 2], [0, 0, 0, 0], [2], 5, 1),  # too little is left for a second crop
        ([1, -1, 4, 1], [1, 2, 1, 1], [2, 3, 6, 2], [0, 0, 0, 0], [1], 6, 15),  # the grant pays for a loss
        ([1, -1, 4, 1], [1, 2, 1, 1], [2, 3, 6, 2], [0, 0, 0, 0], [1], 6, 11),  # and here it does not
        ([-1, -1, 3, 1], [1, 2, 1, 1], [3, 4, 2, 2], [0, 0, 0, 0], [1], 12, 9),  # two losses, kept small on spare land
        ([5, 1, 2, 1], [7, 1, 2, 1], [9, 2, 2, 3], [0, 0, 0, 0], [1], 5, 9),  # a least area is larger than the farm
        ([-1, 3, 4, 1], [2, 1, 1, 1], [3, 2, 5, 2], [0, 0, 0, 0], [1], 5, 9),  # one of the two earns no grant
        ([5, -2, -1, -1], [1, 3, 1, 1], [4, 4, 2, 2], [0, 1, 1, 1], [1, 2], 8, 5),  # neither of the last two
        ([2, 1, 2, 3], [1, 1, 1, 1], [2, 2, 2, 4], [0, 0, 0, 1], [7, 9], 6, 1),  # three crops share one hire
        ([4, 1, 3, 1], [1, 1, 1, 1], [4, 2, 4, 2], [1, 0, 0, 1], [1, 6], 4, 1),  # one crop pays the whole hire
        ([1, 1, 2, 1], [1, 1, 1, 1], [2, 2, 2, 2], [0, 1, 1, 0], [8, 9], 5, 2),  # it is best to grow nothing
        ([1, 1, 1, 3], [1, 1, 1, 1], [2, 2, 2, 4], [0, 0, 0, 2], [9, 1, 5], 4, 2),  # nothing needs one machine
        ([1, 2, 5, 1], [1.5, 0.5, 1, 1], [2, 2.5, 2.5, 2], [0, 0, 0, 0], [1], 5.5, 3),  # halves
        ([1, 1, 2.1, 2.2], [1, 1, 1, 1], [2, 2, 4, 4], [0, 0, 0, 1], [1, 1.9], 4, 2.5),  # decimals decide
        ([1.2, 1.9, 0.4, 0.8], [1, 1, 1, 1], [4, 4, 3, 3], [0, 1, 0, 1], [0.1, 0.9], 4, 1.75),
        ([6, 0, 4, 3], [4, 3, 1, 4], [5, 6, 4, 5], [0, 0, 2, 0], [5, 8, 8], 6, 1),  # the later crops' least areas
        ([7, 0, 4, 6, 2], [1, 4, 2, 2, 2], [3, 5, 5, 3, 3], [0, 1, 1, 1, 2], [4, 8, 1], 7, 3),
        ([1, 7, 0, 6, 0], [2, 2, 4, 3, 1], [5, 3, 5, 4, 3], [0, 2, 1, 0, 2], [7, 7, 7], 5, 8),
        ([7, -2, 7, 6], [4, 1, 1, 2], [6, 2, 3, 5], [2, 0, 2, 1], [7, 6, 7], 12, 8),  # a close call on a machine
        ([1, 1, 1, 1], [1, 1, 1, 1], [4, 4, 4, 4], [0, 0, 1, 1], [2, 2], 4, 0),  # many ties
        ([2, 3, 6, 5, 4], [1, 1, 2, 1, 1], [2, 2, 3, 2, 3], [0, 0, 1, 1, 1], [2, 3], 9, 1),  # crop 2 clashes with none
        ([2, 1, 3, 1, 2, 1, 2, 3], [1] * 8, [2] * 8, [0] * 8, [9], 15, 1),  # seven crops share one hire
        ([200, 300, 500, 450], [150, 120, 200, 110], [400, 300, 1200, 900], [0, 0, 1, 1], [9000, 8000], 1500, 20000),
        (  # the story's own farm
            [300, -100, 500, 900, 700, 650],
            [5, 4, 10, 8, 6, 6],
            [12, 10, 30, 10, 14, 20],
            [0, 0, 0, 1, 2, 2],
            [1500, 5000, 2000],
            40,
            4000,
        ),
    ]
    for *columns, land, grant in farms:
        arrays = zip(("profit", "least", "most", "machine", "hire"), map(np.array, columns), strict=True)
        yield dict(arrays, land=land, grant=grant)


def _judge(answer: Answer, **case: Any) -> None:
    farm = _Farm(**case)
    with answers.excusing_extremes(len(farm.profit), large=6):
        area = answers.numbers(answer(*case.values()), "Your plan", farm.profit.shape)
    if rule := farm.broken_rule(area):
        raise Wrong(f"Your plan breaks a rule of the story: {rule}.", got=area.round(4))
    best = max(farm.plans(), key=farm.income)
    if farm.income(area) < farm.income(best) - _NOISE * np.abs(farm.profit).sum():
        raise Wrong(
            "Your plan keeps every rule, but another earns more. Does your model forbid that plan, or miscount "
            "either plan's money? To see, give your variables its values and read solver.show(problem).",
            got=farm.describe(area),
            expected=farm.describe(best),
        )


PLAN_FARM = Exercise("plan_farm", "The farm's next season", "case", _cases, _judge)
