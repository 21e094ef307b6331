"""Call a student's function on copies of its data and under watch, and put its errors in plain words."""

import contextlib
import inspect
import io
import itertools
import warnings
from collections import deque
from collections.abc import Callable, ItemsView, Iterator, KeysView, Mapping, ValuesView
from typing import Any

import numpy as np

from course_lib import advice, names
from course_lib.exercises.verdict import Wrong
from course_lib.exercises.watch import Stopped, Watch

_MOST_ITEMS = 100_000


class NotTried(Exception):
    """The function still returns the `...` that it came with."""


class Attempt:
    """The student's function, as a judge gets it. `unchanged` holds the data that it may not alter, by name."""

    def __init__(self, answer: Callable[..., Any], watch: Watch, unchanged: Mapping[str, Any]) -> None:
        self._answer, self._watch, self._unchanged = answer, watch, unchanged
        self._finished: tuple[Any, ...] | None = None  # the arguments of the last call that came to an end
        self.error = ""  # the message of the error that it raised, in whose place the student may get advice

    def __call__(self, *arguments: Any) -> Any:
        try:
            inspect.signature(self._answer).bind(*arguments)
        except TypeError:
            raise Wrong(
                f"Your function must take {len(arguments)} argument(s). Keep the def line that it came with."
            ) from None
        copies = _copy(list(arguments))
        self._finished = arguments
        try:
            result = self._run(copies)
        except Stopped as stop:
            self._finished = None
            raise Wrong(str(stop)) from None
        except (Exception, SystemExit) as error:
            self.error = "" if isinstance(error, NameError) else str(error).strip()
            raise Wrong(_crash(error)) from error
        if any(part is ... for part in (result if isinstance(result, tuple | list) else [result])):
            raise NotTried
        if result is None:
            raise Wrong("Your function returned nothing. End it with a return statement; print is not enough.")
        copy_of = dict(zip(map(id, arguments), copies, strict=True))
        for name, kept in self._unchanged.items():
            if id(kept) in copy_of and not np.array_equal(kept, copy_of[id(kept)]):
                raise Wrong(f"Your function changes the {name} that it is given. Work on {name}.copy().")
        return result

    def with_slip(self, message: str) -> str:
        """`message`, with the first CVXPY slip that shows when the last call is made again."""
        if self._finished is None:
            return message
        with quietly(), advice.noticing() as slips, contextlib.suppress(Exception, SystemExit, Stopped):
            self._run(_copy(list(self._finished)))
        if not slips:
            return message
        where, text = next(iter(slips.items()))
        start, same_line, _ = message.partition(f"{where}: ")
        return f"{start}{where}: {text}" if same_line else f"{message} Look at {where}: {text}"

    def _run(self, arguments: list[Any]) -> Any:
        return self._watch.run(lambda: _unfold(self._answer(*arguments)))


@contextlib.contextmanager
def quietly() -> Iterator[io.StringIO]:
    """Keep what is printed, and drop warnings."""
    with contextlib.redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings(action="ignore"):
        yield printed


def _copy(value: Any) -> Any:
    """Data is copied; a CVXPY variable or a function is handed over as it is."""
    if isinstance(value, list):
        return [_copy(entry) for entry in value]
    return value.copy() if isinstance(value, np.ndarray | dict | set) else value


def _unfold(result: Any) -> Any:
    """The result with every generator, range and the like made a list, while the watch is still on."""
    if isinstance(result, Iterator | range | deque | KeysView | ValuesView | ItemsView):
        result = list(itertools.islice(result, _MOST_ITEMS))
        if len(result) == _MOST_ITEMS:
            raise Stopped("Your function returns a generator that does not end. Return a list.")
    if type(result) in (list, tuple):
        return type(result)(map(_unfold, result))
    return result


def _crash(error: BaseException) -> str:
    """An exception, with the deepest line of the student's own code that led to it."""
    own = [names.place(step.tb_frame.f_code, step.tb_lineno) for step in names.own_steps(error)]
    where = f" at {own[-1]}" if own else ""
    text = advice.explain(error) or str(error).strip()
    if type(error) is NameError and error.name:
        text = f"{error.name} is not defined. {_what_to_run(error.name)}"
    if isinstance(error, MemoryError):
        text = "that is too large to store. Does its size grow with the numbers, or with all their combinations?"
    return f"Your code raised {type(error).__name__}{where}: {text}"


def _what_to_run(name: str) -> str:
    if name in ("cp", "np", "data", "plots", "solver"):
        return "Run the set-up cell at the top of the lesson, then this check again."
    if name in ("collections", "functools", "heapq", "itertools", "math"):
        return f"Put `import {name}` above your function."
    return (
        "If a cell of the lesson or of your own defines it, run that cell first: "
        "Run > Run All Above Selected Cell runs them all. Otherwise check its spelling."
    )
