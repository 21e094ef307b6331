"""Run a student's function on many small cases, smallest first, and report the first that it gets wrong."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Literal

import numpy as np

from course_lib import inputs
from course_lib.exercises.attempt import Attempt, NotTried, quietly
from course_lib.exercises.verdict import Progress, Skipped, State, Verdict, Wrong, as_python
from course_lib.exercises.watch import Watch
from course_lib.retired import COPIES

__all__ = ["SOLVERS", "Answer", "Case", "Checker", "Exercise", "Wrong", "verdict_on"]

Case = dict[str, Any]
Answer = Callable[..., Any]

SOLVERS = dict.fromkeys(("course_lib.solver", "cvxpy", "scipy.optimize"), "a solver")
"""The `forbidden` of a task that says to use no solver."""

_MOST_PRINTED = 4000  # characters, which is enough for `solver.show` of a small case


@dataclass(frozen=True)
class Exercise:
    """One exercise.

    Attributes:
        key: The name that notebooks pass to `check`. Students' saved notebooks hold it, so it never changes.
        title: The title in the lesson.
        level: How hard it is. A "case" is a story, and only its plan is judged.
        cases: Makes the instances from a seeded generator. Each is a dict of named, printable values.
        judge: Called as `judge(answer, **case)`. It calls the student's function and raises `Wrong` at a fault.
            It may return a remark on an answer that is right.
        forbidden: The packages that the task rules out, each with the task's word for it.
        unchanged: The names in a case whose values the task says to leave as they are.
    """

    key: str
    title: str
    level: Literal["warm-up", "standard", "challenge", "case"]
    cases: Callable[[np.random.Generator], Iterable[Case]]
    judge: Callable[..., str | None]
    forbidden: Mapping[str, str] = field(default_factory=dict)
    unchanged: Sequence[str] = ()


class Checker:
    """The exercises of one lesson, with the student's latest result on each.

    Students keep older copies of a lesson, in which the exercises have other numbers. So a verdict names an
    exercise by its title, which never changes.

    Args:
        lesson: The lesson's number.
        exercises: Those in today's lesson, in order.
        retired: Those that only older copies of the lesson hold.
    """

    def __init__(self, lesson: int, exercises: Sequence[Exercise], retired: Sequence[Exercise] = ()) -> None:
        self.lesson = lesson
        self.exercises = {exercise.key: exercise for exercise in (*exercises, *retired)}
        self.current = [exercise.key for exercise in exercises]
        self._states: dict[str, State] = {}

    def check(self, key: str, answer: Answer) -> Verdict:
        """Try `answer`, a function, on the exercise named `key`."""
        exercise = self.exercises[inputs.option(key, "key", list(self.exercises))]
        verdict = verdict_on(exercise, answer)
        self._states[key] = verdict.state
        return verdict

    def progress(self) -> Progress:
        """Which exercises have passed since the kernel started."""
        checked = list(self._states)
        copies = [self.current, *(keys.split() for keys in reversed(COPIES.get(self.lesson, [])))]
        # The student's copy of the lesson is one whose checks have all run, or else the newest that has those that ran.
        fitting = (keys for keys in copies if set(checked) <= set(keys))
        copy = checked if checked in copies else next(fitting, self.current)
        return Progress({self.exercises[key].title: self._states.get(key) for key in copy + checked})

    def heading(self, key: str) -> str:
        """The exercise's heading in today's lesson, such as "Exercise 1.2 (warm-up): Order the switches"."""
        exercise = self.exercises[key]
        return f"Exercise {self.lesson}.{self.current.index(key) + 1} ({exercise.level}): {exercise.title}"


def verdict_on(exercise: Exercise, answer: Answer, *, seed: int = 0, draw: bool = True) -> Verdict:
    """The verdict on the cases that `seed` gives, with a picture of the fault unless `draw` is false."""
    title = exercise.title
    if not callable(answer):
        return Verdict(title, "not right yet", "Give check the function itself: its name, with no brackets after it.")
    cases = sorted(exercise.cases(np.random.default_rng(seed)), key=_size)
    watch, skipped, remark = Watch(exercise.forbidden), 0, ""
    for case in cases:
        attempt = Attempt(answer, watch, {name: case[name] for name in exercise.unchanged})
        try:
            with quietly() as printed:  # a print in the answer is shown for the failing case only
                said = exercise.judge(attempt, **case)
            remark = remark or said or ""
        except NotTried:
            return Verdict(title, "not tried yet", "Replace the ... with your answer, then run both cells.")
        except Skipped:
            skipped += 1
        except Exception as error:
            wrong = error if isinstance(error, Wrong) else _unusable(error)
            message = attempt.with_slip(str(wrong))
            details = {
                "Smallest failing case": as_python(case),
                **wrong.details,
                "The error itself": "" if attempt.error in message else _cut(attempt.error, 200),
                "Your code printed": _cut(printed.getvalue().strip(), _MOST_PRINTED),
            }
            shown = {name: text for name, text in details.items() if text}
            picture = wrong.picture if draw else None
            return Verdict(title, "not right yet", message, shown, picture() if callable(picture) else picture)
    aside = f" that suit it; {skipped} more would be too small or too large for it" if skipped else ""
    count = f"Right on all {len(cases) - skipped} cases{aside}." if len(cases) > 1 else ""
    return Verdict(title, "passed", f"{count} {remark}".strip())


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}…"


def _unusable(error: Exception) -> Wrong:
    """An answer of a form that no judge foresaw must still not stop Run All."""
    return Wrong(
        f"The check could not use what your function returned ({type(error).__name__}: {error}). "
        "Compare it with the form that the task asks for."
    )


def _size(case: Case) -> tuple[bool, bool, int, float]:
    """Everyday numbers come first, and a lone item or nothing but zeros late. Then fewer, and then smaller numbers."""
    sizes = list(_magnitudes(list(case.values())))
    lists = [value for value in case.values() if isinstance(value, list | np.ndarray)]
    degenerate = any(not any(_magnitudes(value)) for value in lists) or {len(value) for value in lists} == {1}
    extreme = any(size > 10_000 or 0 < size < 0.01 for size in sizes)
    return extreme, degenerate, len(sizes), sum(sizes)


def _magnitudes(value: Any) -> Iterator[float]:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        for entry in value:
            yield from _magnitudes(entry)
    elif isinstance(value, Real):
        yield abs(float(value))
    else:
        yield from [0.0] * getattr(value, "size", 1)
