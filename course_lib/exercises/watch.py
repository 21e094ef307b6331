"""Stop a student's code that does not end. It counts work and reads no clock, so a busy machine changes nothing.

A line of the student's own code costs one step, a call inside a library two, and 500 bytes of new data one.
"""

import dis
import functools
import sys
import tracemalloc
import weakref
from collections.abc import Callable, Mapping
from types import CodeType, FrameType
from typing import Any

import numpy as np

from course_lib.names import is_students, own_frames, place

MOST_STEPS = 1_200_000  # on one case
MOST_STEPS_IN_ALL = 8_000_000  # on all the cases of one check
MOST_DEPTH = 300  # below Python's own limit, which would switch the tracing off

_MOST_CALLS_A_LINE = MOST_STEPS // 40  # so that a first import costs an answer little
_BYTES_A_STEP = 500
# Measuring memory is slow, so it is done on each of the first lines, and after those on a sample.
_FIRST_LINES, _SAMPLE = 200, 47


class Stopped(BaseException):
    """The answer was stopped, for the reason given."""


@functools.lru_cache
def _spins(code: CodeType) -> bool:
    """Whether an instruction jumps to itself, as in `while True: pass`. Python starts no new line there."""
    return any("JUMP" in step.opname and step.argval == step.offset for step in dis.get_instructions(code))


class Watch:
    """The allowance of one check. `forbidden` maps the packages that an answer may not call to the task's words."""

    def __init__(self, forbidden: Mapping[str, str]) -> None:
        self._forbidden = forbidden
        self._left = MOST_STEPS_IN_ALL

    def run(self, function: Callable[[], Any]) -> Any:
        """What `function` returns, or `Stopped`."""
        self._limit = min(MOST_STEPS, self._left)
        self._steps = self._lines = self._depth = 0
        self._calls = 0  # inside libraries, since the student's last line
        self._fault = ""
        self._loops: dict[CodeType, int] = {}  # the topmost line that each function runs once half the steps are spent
        self._weight = 0  # how many lines the one being measured stands for
        earlier = sys.gettrace()
        sys.settrace(self._on_call)
        try:
            return function()
        finally:
            sys.settrace(earlier)
            self._stop_measuring()
            self._left -= self._steps
            if self._fault:  # whatever the answer made of the first Stopped
                raise Stopped(self._fault)

    def _on_call(self, frame: FrameType, _event: str, _value: Any) -> Any:
        if is_students(frame.f_code.co_filename):
            self._depth += 1
            if _spins(frame.f_code):
                frame.f_trace_opcodes = True
            return self._on_line
        self._calls += 1
        if self._calls == 100:  # such a line is charged for its calls
            self._stop_measuring()
        if self._forbidden and (caller := frame.f_back) and is_students(caller.f_code.co_filename):
            for package, rule in self._forbidden.items():
                if f"{frame.f_globals.get('__name__')}.".startswith(f"{package}."):
                    where = place(caller.f_code, caller.f_lineno)
                    self._fault = self._fault or f"The task says to do without {rule}, but you use it at {where}."
        return None

    def _on_line(self, frame: FrameType, event: str, _value: Any) -> Any:
        if event == "return":
            self._depth -= 1
        elif event != "exception":
            self._count(frame)
            if self._fault:
                # When a trace function raises, Python switches tracing off and then drops the frame's `f_trace`.
                # That is the moment to switch it on again, so that a bare `except:` is stopped in its turn.
                frame.f_trace = lambda *_: None
                weakref.finalize(frame.f_trace, self._trace_again, frame)
                raise Stopped
        return self._on_line

    def _trace_again(self, frame: FrameType) -> None:
        sys.settrace(self._on_call)
        frame.f_trace = self._on_line

    def _count(self, frame: FrameType) -> None:
        """Charge for the work since the last line, and note a fault if the allowance is spent."""
        self._lines += 1
        self._steps += 1
        if self._calls:
            self._steps += 2 * min(self._calls, _MOST_CALLS_A_LINE)
            self._calls = 0
        if self._weight:
            self._stop_measuring()
        if self._lines % _SAMPLE == 0:  # work on a large array need allocate nothing, so charge for having it at hand
            held = sum(value.nbytes for value in frame.f_locals.values() if isinstance(value, np.ndarray))
            self._steps += 2 * held // _BYTES_A_STEP
        if self._steps > self._limit / 2:
            self._loops[frame.f_code] = min(frame.f_lineno, self._loops.get(frame.f_code, frame.f_lineno))
        if self._fault:
            return
        if self._depth > MOST_DEPTH:
            call = own_frames()[1]
            self._fault = f"Your function calls itself without end, at {place(call.f_code, call.f_lineno)}."
        elif self._steps > self._limit:
            outermost = next(own.f_code for own in reversed(own_frames()) if own.f_code in self._loops)
            loop = place(outermost, self._loops[outermost])
            self._fault = (
                f"Your code does not end, or does far too much work, and was stopped at {loop}. "
                "If each turn does bring the end nearer, look for a quicker way."
            )
        elif (self._lines < _FIRST_LINES or self._lines % _SAMPLE == 0) and not tracemalloc.is_tracing():
            self._weight = 1 if self._lines < _FIRST_LINES else _SAMPLE
            tracemalloc.start()

    def _stop_measuring(self) -> None:
        if self._weight:
            self._steps += self._weight * (tracemalloc.get_traced_memory()[1] // _BYTES_A_STEP)
            self._weight = 0
            tracemalloc.stop()
