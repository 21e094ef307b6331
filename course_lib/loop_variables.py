"""Notice functions that were made in a loop, and that all read the value which the loop left behind.

In `[lambda s: a * s for a in (1, 2)]` both functions use a = 2. Their values cannot show this, since functions may
rightly be alike, or share a constant. So we look at the code that made them: does a loop there change the name?
"""

import contextlib
import dis
import functools
import itertools
import linecache
import traceback
import warnings
from collections.abc import Iterable, Iterator
from inspect import ismodule
from types import CodeType, FunctionType


def warn_if_shared(functions: Iterable[object], argument: str, stacklevel: int) -> None:
    """Warn, as the caller would at this `stacklevel`, if the functions of that argument share a loop's variable."""
    if name := shared_by(functions):
        warnings.warn(
            f"The functions in {argument} share the loop's variable {name}, so they all use its last value. "
            f"Give each its own: lambda s, {name}={name}: ...",
            stacklevel=stacklevel + 1,
        )


def shared_by(functions: Iterable[object]) -> str | None:
    """The name of a loop's variable that two of the functions share, if there is one.

    >>> shared_by([lambda s: a * s for a in (1, 2)]), shared_by([lambda s, a=a: a * s for a in (1, 2)])
    ('a', None)
    """
    twins: dict[int, list[FunctionType]] = {}  # the first two functions that each piece of code has made
    for function in functions:
        if type(function) is FunctionType:
            made = twins.setdefault(id(function.__code__), [])
            if len(made) < 2 and function not in made:
                made.append(function)
    for first, second in (made for made in twins.values() if len(made) == 2):
        shared = _read_by_both(first, second)
        if shared and (names := shared & _assigned_in_loops(first.__code__)):
            return min(names)
        if name := shared_by([*(first.__defaults__ or ()), *(second.__defaults__ or ())]):  # lambda s, h=h: -h(s)
            return name
    return None


def _read_by_both(first: FunctionType, second: FunctionType) -> set[str]:
    """The names that two functions of the same code look up in the same place, leaving out modules and built-ins."""
    cells = zip(first.__code__.co_freevars, first.__closure__ or (), second.__closure__ or (), strict=True)
    found = _globals_read(first.__code__) & first.__globals__.keys()
    return {name for name, a, b in cells if a is b} | {name for name in found if not ismodule(first.__globals__[name])}


def _assigned_in_loops(code: CodeType) -> set[str]:
    """What the loops round a function's definition assign. One that is still running holds the value that is meant."""
    frames = [frame for frame, _ in traceback.walk_stack(None) if frame.f_code.co_filename == code.co_filename]
    running = {frame.f_code: frame.f_lasti for frame in frames}
    for root in (*running, *_compiled("".join(linecache.getlines(code.co_filename)))):
        for maker in _within(root):
            if any(_is_same(constant, code) for constant in maker.co_consts):
                return {name for loop, name in _loop_assignments(maker, code) if running.get(maker, -1) not in loop}
    return set()


@functools.lru_cache
def _loop_assignments(maker: CodeType, code: CodeType) -> list[tuple[range, str]]:
    """Each name that varies in a loop of `maker` that defines `code`, with the span of that loop."""
    steps = list(dis.get_instructions(maker))
    made = next(step.offset for step in steps if _is_same(step.argval, code))
    loops = [range(step.argval, step.offset) for step in steps if "JUMP_BACKWARD" in step.opname]
    loops = [loop for loop in loops if made in loop]
    innermost = max((loop.start for loop in loops), default=0)
    found = []
    for loop in loops:
        body = [step for step in steps if step.offset in loop]
        # An outer loop that starts an empty list or dict makes a new set of functions on each pass.
        if not any(s.opname in ("BUILD_LIST", "BUILD_MAP") and s.arg == 0 and s.offset < innermost for s in body):
            found += [(loop, name) for name in _varying(body) - {code.co_name}]
    return found


def _varying(body: list[dis.Instruction]) -> set[str]:
    """The loop's targets, and the names worked out from them or from themselves. `rate = 0.9` is neither."""
    varying: set[str] = set()
    for _, steps in itertools.groupby(body, lambda step: step.positions and step.positions.lineno):
        line = list(steps)
        stored = {name for step in line if step.opname.startswith("STORE_") for name in _names(step)}
        read = {name for step in line if step.opname.startswith("LOAD_") for name in _names(step)}
        if read & (varying | stored) or any(step.opname == "FOR_ITER" for step in line):
            varying |= stored
    return varying


def _names(step: dis.Instruction) -> set[str]:
    """The variables that an instruction uses. A function's code uses those that it reads from outside."""
    if isinstance(step.argval, CodeType):
        return _globals_read(step.argval) | set(step.argval.co_freevars)
    if not any(kind in step.opname for kind in ("NAME", "GLOBAL", "DEREF", "FAST")):
        return set()
    return set(step.argval) if isinstance(step.argval, tuple) else {step.argval}


@functools.lru_cache
def _globals_read(code: CodeType) -> set[str]:
    return {s.argval for part in _within(code) for s in dis.get_instructions(part) if s.opname == "LOAD_GLOBAL"}


@functools.lru_cache
def _compiled(source: str) -> list[CodeType]:
    """A notebook cell that has finished leaves only its source behind."""
    with contextlib.suppress(SyntaxError):
        return [compile(source, "<source>", "exec")]
    return []


def _within(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _within(constant)


def _is_same(constant: object, code: CodeType) -> bool:
    """Compiling again may give other instructions, but gives the same place and names."""
    fields = "co_firstlineno", "co_qualname", "co_names", "co_varnames", "co_freevars"
    return isinstance(constant, CodeType) and all(getattr(constant, key) == getattr(code, key) for key in fields)
