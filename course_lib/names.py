"""The student's own code: which it is, what its lines say, and what it calls a variable that CVXPY calls "var123"."""

import ast
import contextlib
import functools
import itertools
import linecache
import re
import sys
import traceback
import weakref
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import CodeType, FrameType, TracebackType
from typing import Any

import cvxpy as cp
import numpy as np

MADE_AT: dict[int, tuple[CodeType, int]] = {}  # the instruction that made each living variable, while advice is on

# The course, CVXPY and the standard library. Links are followed, since Homebrew reaches the last by two paths.
_LIBRARIES = [Path(file).resolve().parent for file in (__file__, cp.__file__, ast.__file__)]


@functools.lru_cache(maxsize=4096)
def is_students(filename: str) -> bool:
    """Whether code from this file is the student's own, and not a library's."""
    compiled = filename.startswith("<frozen") or filename.endswith((".pyx", ".pxi"))
    installed = "site-packages" in filename or "dist-packages" in filename
    path = Path(filename)
    in_library = path.is_absolute() and any(map(path.resolve().is_relative_to, _LIBRARIES))
    return not (compiled or installed or in_library)


def own_frames() -> list[FrameType]:
    """The student's code that is running now, innermost first."""
    return [frame for frame, _ in traceback.walk_stack(sys._getframe()) if is_students(frame.f_code.co_filename)]


def own_steps(error: BaseException) -> Iterator[TracebackType]:
    """The student's part of an error's traceback, outermost first."""
    step = error.__traceback__
    while step:
        if is_students(step.tb_frame.f_code.co_filename):
            yield step
        step = step.tb_next


def line(code: CodeType, number: int) -> str:
    """A line of the source, or "" where Python has kept none."""
    return linecache.getline(code.co_filename, number)


def place(code: CodeType, number: int) -> str:
    """Such as "line 4, `while low < high:`"."""
    text = line(code, number).strip()
    return f"line {number}, `{text}`" if text else f"line {number}"


def part(code: CodeType, instruction: int) -> tuple[str, str]:
    """The part of the source that an instruction carries out, such as `v[i]`, after what precedes it on its line."""
    first, last, start, end = next(itertools.islice(code.co_positions(), instruction // 2, None))
    lines = [line(code, number).encode() for number in range(first or 0, (last or 0) + 1)]  # columns count bytes
    source = b"".join([*lines[:-1], lines[-1][:end]])
    return source[:start].decode(), " ".join(source[start:].decode().split())


def called(code: CodeType, instruction: int) -> str:
    """The function that an instruction calls, such as "np.sum", or "" if it is no call."""
    with contextlib.suppress(SyntaxError):
        if isinstance(node := ast.parse(part(code, instruction)[1], mode="eval").body, ast.Call):
            return ast.unparse(node.func)
    return ""


def used_in(frame: FrameType, source: str) -> Iterator[Any]:
    """The values of the names in some of the frame's source, and the first variable in each list or dict of them."""
    for word in re.findall(r"(?<![\w.])[^\W\d]\w*", source):
        value = frame.f_locals.get(word, frame.f_globals.get(word))
        yield value
        yield from (variable for variable, _ in itertools.islice(_entries(word, value), 1))


def of(variables: Sequence[cp.Variable]) -> dict[int, str]:
    """A different name for each variable, by its id: its `name=`, or else the Python name that holds it."""
    own = held()
    names = {
        v.id: v.name() if v.name() != f"var{v.id}" else own.get(v.id) or assigned(v) or "unnamed" for v in variables
    }
    times, seen = Counter(names.values()), Counter[str]()
    for key, name in sorted(names.items()):
        seen[name] += 1
        names[key] += f"#{seen[name]}" if times[name] > 1 else ""
    return names


def note_made(variable: cp.Variable, frame: FrameType) -> None:
    """Remember where a variable was made, for as long as it lives."""
    MADE_AT[variable.id] = frame.f_code, frame.f_lasti
    weakref.finalize(variable, MADE_AT.pop, variable.id, None)


def assigned(variable: cp.Variable) -> str | None:
    """The name on the left of the line that made the variable. It outlives the function that built a model."""
    if variable.id not in MADE_AT:
        return None
    before = part(*MADE_AT[variable.id])[0].rpartition(";")[2]
    if not (found := re.match(r"\s*(?:self\.)?([\w, ]+?)(\[.*?\])?\s*(=|\.append)", before)):
        return None
    targets, index, verb = found.groups()
    name = targets.split(",")[: before.count("Variable(") + 1][-1].strip()  # as in x, y = Variable(), Variable()
    return f"{name}[…]" if index or verb == ".append" else name


def held() -> dict[int, str]:
    """The Python name that holds each variable in the student's running code, by id. The innermost name wins."""
    found: dict[int, str] = {}
    for frame in reversed(own_frames()):
        found |= _held_in(frame.f_globals) | _held_in(frame.f_locals)
    return found


def _held_in(namespace: Any) -> dict[int, str]:
    public = [(name, value) for name, value in dict(namespace).items() if name[0] not in "_." and name != "Out"]
    plain = {value.id: name for name, value in reversed(public) if isinstance(value, cp.Variable)}
    listed: dict[int, str] = {}
    for name, value in public:
        inside = {variable.id: entry for variable, entry in _entries(name, value)}
        if not inside.keys() <= plain.keys():  # [x, y] renames nothing, but the last item of a loop is still x[2]
            listed = inside | listed
    return plain | listed


def _entries(name: str, value: Any, depth: int = 3) -> Iterator[tuple[cp.Variable, str]]:
    """The variables in a list, dict or array of them. A dict is copied, since another thread may be filling it."""
    if isinstance(value, cp.Variable):
        yield value, name
    elif depth and (isinstance(value, dict | list | tuple) or (isinstance(value, np.ndarray) and value.ndim)):
        for count, (key, entry) in enumerate(dict(value).items() if isinstance(value, dict) else enumerate(value)):
            label = ", ".join(map(str, key)) if isinstance(key, tuple) else key
            found = list(_entries(f"{name}[{label}]", entry, depth - 1))
            if not found and count >= 2:
                return  # it holds data, and may be long
            yield from found
