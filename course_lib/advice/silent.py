"""Notice the slips that CVXPY lets pass, by listening in on some of its methods. They still do just what they did."""

import contextlib
import functools
import re
import sys
import weakref
from collections import deque
from collections.abc import Callable, Iterator
from types import CodeType, FrameType
from typing import Any

import cvxpy as cp

from course_lib import names
from course_lib.advice import errors, models

_Written = tuple[weakref.ref[cp.Constraint], set[int], CodeType, int]  # a constraint, its variables, and its place

_LISTENERS: list["_Listener"] = []  # only the last one hears, so a check keeps its slips to itself
_LOST_LATELY: deque[set[int]] = deque(maxlen=20)  # the variables of constraints that went unused, in any cell
_LATE = "This constraint joined the list after `cp.Problem` was made, so the problem lacks it. Make the problem last."
_NEVER_USED = (
    "This constraint never reached the problem. Append it to the list that `cp.Problem` gets, before the problem is "
    "made, and do not make that list again with `=`."
)


@contextlib.contextmanager
def noticing() -> Iterator[dict[str, str]]:
    """Gathers advice, by place, on slips that raise no error or hide its cause. Never decide anything by it."""
    with contextlib.ExitStack() as undo:
        for owner, name, method in [] if _LISTENERS else _stand_ins():
            if name in vars(owner):
                undo.callback(setattr, owner, name, vars(owner)[name])
            else:
                undo.callback(delattr, owner, name)
            setattr(owner, name, method)
        _LISTENERS.append(listener := _Listener())
        undo.callback(_LISTENERS.pop)
        yield listener.slips
        listener.look_for_lost_constraints()


def solved(problem: cp.Problem) -> None:
    """Hear of a problem that `solver.solve` has solved, or found unbounded."""
    _hear(_Listener.solve, sys._getframe(1), None, problem)


def _stand_ins() -> Iterator[tuple[type, str, Any]]:
    """Each method to put in place while anyone listens, with its class and name."""

    def in_numpy(_: Any, function: Any, __: Any, args: Any, options: Any) -> Any:
        return function._implementation(*args, **options)

    for owner, name, event in (
        (cp.Expression, "__array_ufunc__", _Listener.pandas),
        (cp.Expression, "__mul__", _Listener.star),
        (cp.Expression, "__getitem__", _Listener.index),
        (cp.Variable, "__init__", _Listener.variable),
        (cp.Constraint, "__init__", _Listener.constraint),
        (cp.Problem, "__init__", _Listener.problem),
        (cp.Problem, "solve", _Listener.solve),
        (cp.Problem, "unpack", _Listener.unpack),
    ):
        yield owner, name, _listened(getattr(owner, name), event)
    for owner in (cp.Variable, cp.atoms.atom.Atom, cp.Problem):
        yield owner, "value", owner.value.getter(_listened(owner.value.fget, _Listener.value))
    yield cp.Expression, "broadcast", staticmethod(_listened(cp.Expression.broadcast, _Listener.broadcast))
    # CVXPY defines neither of these, so the stand-ins do what Python and NumPy then do.
    yield cp.Expression, "__bool__", _listened(lambda _: True, _Listener.condition)
    yield cp.Expression, "__array_function__", _listened(in_numpy, _Listener.numpy)


def _listened(method: Any, event: Callable[..., str | None]) -> Any:
    """The same method, whose `event` is heard once it has returned or raised."""

    def listened(*args: Any, **options: Any) -> Any:
        __tracebackhide__, result = True, None  # IPython leaves this frame out of a traceback
        try:
            return (result := method(*args, **options))
        finally:
            _hear(event, sys._getframe(1), result, *args, *options.values())

    # CVXPY gives a warning to the first frame outside its own files. That must still be the student's, and not this.
    listened.__code__ = listened.__code__.replace(co_filename=f"{cp.__file__} (advice)")
    return functools.wraps(method)(listened)


def _hear(event: Callable[..., str | None], frame: FrameType, *what: Any) -> None:
    """Tell the listener what the student's own line has done. What a library does for itself is no slip."""
    with contextlib.suppress(Exception):  # advice must never be the cause of an error
        listener = _LISTENERS[-1]  # with advice off there is none, and that ends it
        while frame.f_back and not names.is_students(frame.f_code.co_filename) and _passes_on(frame, event.__name__):
            frame = frame.f_back
        if names.is_students(frame.f_code.co_filename):
            listener.report(event(listener, frame, *what), frame.f_code, frame.f_lineno)
        elif event in (_Listener.problem, _Listener.unpack):  # these keep the books, whoever calls
            event(listener, frame, *what)


def _passes_on(frame: FrameType, event: str) -> bool:
    """Whether a library's frame only stands between the student's line and the method that is listened to."""
    module, function = str(frame.f_globals.get("__name__")), frame.f_code.co_name
    if event == "solve":
        return module.startswith("course_lib.solver")
    if event == "pandas" and module.startswith("pandas."):
        return True
    is_operator = function.startswith("__") or function in ("cast_op", "listened", "<lambda>")
    return is_operator and event in ("broadcast", "constraint", "star", "pandas")


def _line(frame: FrameType) -> str:
    return names.line(frame.f_code, frame.f_lineno)


class _Listener:
    """Each method hears of one event: the student's frame, the result, and the arguments. It may return advice.

    It holds on to no part of a model, so that a sweep over many takes no more memory for being listened to.
    """

    def __init__(self) -> None:
        self.slips: dict[str, str] = {}
        self._unused: dict[int, _Written] = {}  # constraints that are in no problem, by id
        self._given = weakref.WeakKeyDictionary[cp.Problem, Any]()  # what each problem got as its constraints
        self._missed: dict[int, str] = {}  # the advice on each unused constraint whose variables were then solved for

    def report(self, text: str | None, code: CodeType, line: int) -> None:
        if text and text not in self.slips.values():
            self.slips.setdefault(names.place(code, line), text)

    def condition(self, frame: FrameType, result: bool, expression: cp.Expression) -> str | None:
        return errors.AS_CONDITION if expression.variables() else None

    def numpy(self, frame: FrameType, result: Any, *call: Any) -> str | None:
        _, function, _, args, _ = call
        parts = [part for arg in args for part in (arg if isinstance(arg, list | tuple) else [arg])]
        vectors = [part for part in parts if isinstance(part, cp.Expression) and part.size > 1]
        if not vectors or isinstance(result, cp.Expression) or function.__name__ in ("shape", "size", "ndim"):
            return None
        return errors.instead_of(f"{function.__module__.replace('numpy', 'np')}.{function.__name__}")

    def pandas(self, frame: FrameType, *_: Any) -> str | None:
        caller = sys._getframe(3)  # past this method, `_hear` and the stand-in
        return errors.PANDAS if caller.f_globals["__name__"].startswith("pandas.") else None

    def star(self, frame: FrameType, result: Any, left: cp.Expression, right: Any) -> str | None:
        if cp.Expression.cast(right).size == 1:
            return None
        if left.size == 1:  # which is sound, unless an array's .dot is multiplying entry by entry
            dot = ".dot(" in _line(frame) and names.called(frame.f_code, frame.f_lasti).endswith(".dot")
            return errors.instead_of(".dot") if dot else None
        return (
            "CVXPY reads `*` between two vectors or matrices as a matrix product. "
            "Use `@` for a sum of products, or `cp.multiply` to multiply entry by entry."
        )

    def index(self, frame: FrameType, result: Any, expression: cp.Expression, key: Any) -> str | None:
        if result is None and not expression.shape and names.called(frame.f_code, frame.f_lasti) == "sum":
            return "This expression is one number already, and Python's `sum` makes 0 of it. Leave the sum out."
        return None

    def value(self, frame: FrameType, result: Any, owner: Any) -> str | None:
        if result is not None or "None" in _line(frame):
            return None
        if not (empty := [v for v in owner.variables() if v.value is None]):
            return None  # only a parameter has no value
        if (status := vars(empty[0]).get("_last_status")) in cp.settings.INF_OR_UNB:
            return f"`.value` is `None`, because the last solve found the model {status.replace('_', ' ')}."
        return (
            "`.value` is `None`, because no solve has given it one. Call `solver.solve(problem)` first, on a problem "
            "that holds it. Inside a model, use the variable itself and not its `.value`."
        )

    def broadcast(self, frame: FrameType, result: Any, left: Any, right: Any) -> str | None:
        left, right = cp.Expression.cast(left), cp.Expression.cast(right)
        n = left.size
        if n == 1 or {left.shape, right.shape} != {(n, 1), (n,)}:
            return None
        line = re.sub(r"[\w.]+ *@|@ *\w+|sum\(\w+", "", _line(frame))  # without the tables that are made into vectors
        square = any(getattr(value, "shape", ()) == (n, n) for value in names.used_in(frame, line))
        if square or re.search("None|newaxis", _line(frame)) or _ids(left) & _ids(right):
            return None  # every pair is meant
        return (
            f"Shapes `{left.shape}` and `{right.shape}` pair every entry with every other, which makes {n * n} "
            f"constraints or terms, and not {n}. Make both flat: `cp.Variable({n})`, or `.ravel()` for data."
        )

    def variable(self, frame: FrameType, result: None, variable: cp.Variable, *_: Any) -> str | None:
        names.note_made(variable, frame)
        if re.search(r"\[cp\.Variable\([^()]*\)\] *\*|\* *\[cp\.Variable\([^()]*\)\]|fromkeys\(", _line(frame)):
            return "This repeats one and the same variable. Write `cp.Variable(n)`, or `[cp.Variable() for _ in ...]`."
        return errors.SIZE if "Variable(range(" in _line(frame) else None

    def constraint(self, frame: FrameType, result: None, rule: cp.Constraint, *_: Any) -> str | None:
        if not re.search(r"print|display|assert|violation|\)\.(?!set_label)\w", _line(frame)):  # made to be looked at
            self._unused[rule.id] = weakref.ref(rule), _ids(rule), frame.f_code, frame.f_lineno
        total, data = sorted(rule.args, key=lambda side: side.size)[:2]
        if total.size == 1 < data.size and type(total).__name__ in ("Sum", "MulExpression") and data.is_constant():
            return (
                f"One total is compared with each of {data.size} numbers. For a sum of each row or column, give "
                "`cp.sum` `axis=1` or `axis=0`. For a product entry by entry, use `cp.multiply` in place of `@`."
            )
        return None

    def problem(self, frame: FrameType, result: None, problem: cp.Problem, *given: Any) -> str | None:
        for rule in problem.constraints:
            self._unused.pop(rule.id, None)
        self._given[problem] = given[-1] if isinstance(given[-1], list) else []
        if given[-1] is not None or "None" in _line(frame):
            return None
        lost = [variables for rule, variables, _, _ in self._unused.copy().values() if rule() is None]
        if _ids(problem).isdisjoint(set().union(*lost, *_LOST_LATELY)):
            return None  # CVXPY takes None for no constraints, and none went astray
        self._unused.clear()
        return errors.NONE

    def unpack(self, frame: FrameType, result: None, problem: cp.Problem, solution: Any) -> None:
        for variable in problem.variables():
            vars(variable)["_last_status"] = solution.status

    def solve(self, frame: FrameType, result: Any, problem: cp.Problem, *options: Any) -> str | None:
        held, listed = _ids(problem), {getattr(rule, "id", None) for rule in self._given.get(problem, [])}
        for key, (_, variables, _, _) in self._unused.copy().items():
            if variables & held:
                self._missed[key] = _LATE if key in listed else _NEVER_USED
        if problem.status is None:
            return None  # it raised an error, which has its own advice
        at_hand = [*frame.f_globals.values(), *frame.f_locals.values()]
        return models.made_twice(problem) or models.loose_ends(problem, at_hand)

    def look_for_lost_constraints(self) -> None:
        """A constraint that the student still holds may be for a later cell. One that is gone was never used."""
        for key, (rule, variables, code, line) in self._unused.copy().items():
            if key in self._missed and (rule() is None or self._missed[key] == _LATE):
                self.report(self._missed[key], code, line)
            elif rule() is None:
                _LOST_LATELY.append(variables)


def _ids(part: Any) -> set[int]:
    return {variable.id for variable in part.variables()}
