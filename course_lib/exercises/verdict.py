"""What a check says to the student, as text and as HTML."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any, Literal

import cvxpy as cp
import numpy as np

from course_lib.card import card, code, prose
from course_lib.plots.picture import Picture

State = Literal["passed", "not right yet", "not tried yet"]
Drawing = Picture | Callable[[], Picture]  # a function is called only when a student will see its picture

_LOOK = {"passed": ("✓", "#009E73"), "not right yet": ("✗", "#D55E00"), "not tried yet": ("○", "#888888")}
_CATCH_UP = "This list forgets when the kernel restarts. To bring it up to date, choose Run > Run All Cells."


class Wrong(Exception):
    """Raised by a judge: what is wrong, what came out, what should have, and a drawing where that helps."""

    def __init__(self, message: str, *, got: Any = None, expected: Any = None, picture: Drawing | None = None) -> None:
        super().__init__(message)
        pairs = (("Yours", got), ("Expected", expected))
        self.details = {name: show(value) for name, value in pairs if value is not None}
        self.picture = picture


class Skipped(Exception):
    """Raised by a judge: this case is no fair test of this kind of answer, so the other cases decide."""


class Code(str):
    """A value in a case that is written as Python, such as a lambda."""

    __repr__ = str.__str__


def show(value: Any) -> str:
    """A value for a message: short numbers, and vectors in round brackets as the lessons write them.

    >>> show(np.array([[1.0, 0.5], [-0.0, 1 / 3]])), show([3])
    ('((1, 0.5), (0, 0.333333))', '(3,)')
    """
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        entries = ", ".join(map(show, value[:30])) + (", …" if len(value) > 30 else "")
        return f"({entries}{',' if len(value) == 1 else ''})" if value else "[]"
    if isinstance(value, Real) and not isinstance(value, Integral):
        if 0 < abs(float(value)) < 1e-6:
            return f"{float(value):.3g}"
        return np.format_float_positional(float(value) + 0.0, 6, fractional=abs(float(value)) >= 1, trim="-")
    return str(value)


def as_python(case: Mapping[str, Any]) -> str:
    """A case as a line that can be pasted into a cell, with every value exact.

    >>> as_python({"v": np.array([0.1, 2]), "k": [np.int64(3)]})
    'v = np.array([0.1, 2.0]); k = [3]'
    """
    return "; ".join(
        f"from {value.__module__} import {name}" if inspect.isfunction(value) else f"{name} = {_literal(value)}"
        for name, value in case.items()
    )


def _literal(value: Any) -> str:
    if isinstance(value, cp.Variable):
        kinds = "".join(f", {kind}=True" for kind, holds in value.attributes.items() if holds is True)
        if bounds := value.attributes["bounds"]:
            kinds += f", bounds={[float(np.ravel(end)[0]) for end in bounds]}"
        return f"cp.Variable({value.shape[0] if value.ndim == 1 else value.shape}{kinds})"
    if isinstance(value, np.ndarray):
        return f"np.array({_literal(value.tolist())})"
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))}{',' if len(value) == 1 else ''})"
    if isinstance(value, float) and not np.isfinite(value):
        return f"float('{value}')"
    return repr(value.item() if isinstance(value, np.generic) else value)


@dataclass(frozen=True, repr=False)
class Verdict:
    """The result of one check. `details` holds the failing case, what came out and what should have."""

    exercise: str
    state: State
    message: str = ""
    details: Mapping[str, str] = field(default_factory=dict)
    picture: Picture | None = None

    @property
    def passed(self) -> bool:
        return self.state == "passed"

    def __repr__(self) -> str:
        lines = [f"{self._headline()} {self.message}".strip()]
        return "\n".join(lines + [f"  {name}: {text}".replace("\n", "\n    ") for name, text in self.details.items()])

    def _repr_html_(self) -> str:
        body = f"<strong>{prose(self._headline())}</strong> {prose(self.message)}"
        body += "".join(f"<div>{name}: {code(text)}</div>" for name, text in self.details.items())
        if self.picture:
            body += f"<div>{self.picture._repr_html_()}</div>"
        return card(body, _LOOK[self.state][1])

    def _headline(self) -> str:
        return f"{_LOOK[self.state][0]} Exercise “{self.exercise}”: {self.state}."


@dataclass(frozen=True, repr=False)
class Progress:
    """The latest state of each exercise of a lesson, by its title. None means that its check has not been run."""

    states: Mapping[str, State | None]

    def __repr__(self) -> str:
        passed = sum(state == "passed" for state in self.states.values())
        lines = [
            f"{_LOOK[state or 'not tried yet'][0]} {title}: {state or 'not checked since the kernel started'}"
            for title, state in self.states.items()
        ]
        if None in self.states.values():
            lines.append(_CATCH_UP)
        return "\n".join([f"{passed} of {len(self.states)} exercises passed.", *lines])

    def _repr_html_(self) -> str:
        total, *lines = prose(repr(self)).splitlines()
        done = all(state == "passed" for state in self.states.values())
        colour = _LOOK["passed" if done else "not tried yet"][1]
        return card("<br>".join([f"<strong>{total}</strong>", *lines]), colour)
