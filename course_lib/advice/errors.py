"""The slip behind an error, found from its message and from the part of the student's code that failed.

A cure names a cause only where those two show it. Where they do not, it states a rule, or there is none.
"""

import contextlib
import difflib
import inspect
import re
import traceback
from collections.abc import Callable, Iterable
from types import FrameType, TracebackType
from typing import Any

import cvxpy as cp

from course_lib import names
from course_lib.advice import models

_NO_VALUE = "A CVXPY variable has no value while the model is being built"
_PAIRWISE = "`cp.maximum(a, b)` and `cp.minimum(a, b)` compare two expressions; `cp.max(x)`, the entries of one."
_SWITCH = "let a binary `b` stand for the condition, and add `M * (1 - b)` to the larger side of the constraint"
_WHOLE = "Use an integer variable `n`: `n >= x` rounds up, `n <= x` down, and `x == 5 * n` makes a multiple of 5."
_ONE_HOT = "Use a binary for each position, with `cp.sum(u) == 1`, and then `v @ u`."
_LOGIC = f"`a + b >= 1` for `or`, and `1 - a` for `not`. For `and`, {models.BOTH}"
_INDEX = f"{_NO_VALUE}, so it cannot be an index, or the end of a slice or range. {_ONE_HOT}"
_ENTRY = "An entry is `x[i]`, and after solving its number is `x.value[i]`, with no round brackets."
_FLAT = "Constraints go in one flat list. Use `append` for one, and `+=` for a list of them, as in `+= [x <= 1]`."
_NUMBER = f"A constraint is not a number. To count or multiply by one, {_SWITCH}. Otherwise check the brackets."
_IF = (
    f"{_NO_VALUE}, so a constraint is not true or false, and `if` cannot test it. Multiply by the binary, as in "
    f"`cost * y` or `p <= M * y`, or {_SWITCH}. After solving, test `.value`."
)
_AND = (
    "A CVXPY constraint is not true or false, so `if`, `and`, `all` and chains such as `a <= x <= b` do not work on "
    "it. Write each constraint on its own. `x <= b` holds for every entry, if `x` is one `cp.Variable`."
)
_OR = (
    f"{_NO_VALUE}, so `or`, `not`, `in` and `!=` do not work on it. For binaries, write `a + b >= 1` for `or`, and "
    "`a + b == 1` for `!=`. Otherwise let a binary `b` choose: `u <= low + M * b` and `u >= high - M * (1 - b)`. "
    "For one of several values, give each a binary, with `cp.sum(b) == 1` and `u == values @ b`."
)
AS_CONDITION = (
    f"{_NO_VALUE}, so `if`, `and`, `or` and `not` always take it as true. With a binary `y`, write `cost * y` or "
    f"`p <= M * y` for `if`, {_LOGIC} After solving, test its `.value`."
)
NONE = "`None` is no list or constraint. Write `append` with no `=` before it, and end a function with `return`."
PANDAS = "pandas cannot work on a CVXPY expression. Give a model `.to_numpy()` of the data, and a table `x.value`."
SIZE = "`cp.Variable` takes a size first, such as `len(data)` or `(3, 4)`. A name goes in `name=`."

_OTHERWISE = {  # for the functions that CVXPY does not have under the same name
    "dot|inner|vdot": "Use `@`.",
    "where": "Multiply by the binary instead, as in `cp.multiply(cost, x)`.",
    "argmax|argmin|argsort|select": _ONE_HOT,
    "count_nonzero|any|all|nonzero": "Use a binary for each entry, with `p <= M * x`, and then `cp.sum(x)`.",
    "a?round|rint|floor|ceil|int|astype": f"{_WHOLE} After solving, use `solver.rounded(x)`.",
    "append|concatenate|stack": "Use `cp.hstack` or `cp.vstack`.",
    "clip|amax|amin": _PAIRWISE,
    "transpose": "Use `.T`.",
    "values?|x|X|varValue|tolist|to_numpy|item|solution": "After solving, its numbers are in `.value`.",
    "lb|ub|lower|upper": "Declare it with `bounds=[low, high]`, or add a constraint.",
}
_RENAMED = {  # in old code online
    "(sum|max|min)_entries": "Use `cp.sum`, `cp.max` or `cp.min`, with no `_entries`.",
    "(mul|max|min)_elemwise": "Entry by entry, use `cp.multiply`, `cp.maximum` or `cp.minimum`.",
    "Bool|Binary|Int|Integer|NonNegative": "Use `cp.Variable` with `boolean=True`, `integer=True` or `nonneg=True`.",
}

_KIND = r"(Variable|\w*Expression|\w*index|Sum|multiply|reshape|abs|max|maximum|Hstack)"
_EXPRESSION = rf"('{_KIND}'|(not|type|passed to) '?{_KIND}\b)"  # where a message names an expression's type
_CONSTRAINT = r"""['"](Inequality|Equality)['"]"""
_NO_TRUTH = "truth value of a constraint|Strict inequalities"
_BAD_INDEX = r"only integers|slice indices|arrays used as indices|non-integer key|^int\(\) argument"
# (What Python or CVXPY says, the code that failed), and what to say instead. Under %%time that code is blank.
_BY_CODE = {
    (r"(Leaf|Variable).__init__|Bounds should be|'(float|int|bool)' object is not iter", r"^[\w.]*Variable\(|^$"): (
        "Declare a variable as `cp.Variable(3)`, with a whole number for its size, and with `boolean=True` for a "
        "binary, `integer=True`, `nonneg=True` or `bounds=[low, high]`. `low` and `high` may be arrays."
    ),
    ("Invalid dimensions (?!.* value)", r"Variable\(|^$"): SIZE,
    (r"^solve\(\) (takes|got|missing)|^'(module|Minimize|Maximize)' object", r"^solver[.(]|\.solve$"): (
        "Make `problem = cp.Problem(objective, constraints)`, and call `solver.solve(problem)`. Its options go by "
        "name: `time_limit`, `node_limit`, `params` and `verify`. It always uses SCIP."
    ),
    ("^$", r"^\w+ *\+=.*[<>=]="): "A problem cannot be added to. Gather the constraints in a list, and make it last.",
    (r"(append|extend)\(\) takes", "[<>=]="): _FLAT,
    (f"{_CONSTRAINT} object is not iterable", r"^sum\("): _NUMBER,
    (f"{_CONSTRAINT} object is not iterable", r"^all\("): _AND,
    ("^matmul: ", r"@ *\([^()]*[<>=]="): _NUMBER,
    (_NO_TRUTH, r"^np\.where\("): _IF,
    (f"truth value of a constraint|{_CONSTRAINT} object is not it", r"!=|\b(or|not|any)\b|^(?!.*\bfor\b).* in "): _OR,
    (_NO_TRUTH, r"^(np\.)?(max|min|sorted)\([^<>]*$|\.sort\("): (
        f"Python's `max`, `min` and `sorted` do not work on CVXPY expressions. {_PAIRWISE}"
    ),
    (r"^axis \S+ is out of bounds|second argument to", r"\.(max|min)\((?!.*axis)"): (
        f"The second argument of `cp.max` or `cp.min` is an axis, and not a value. {_PAIRWISE}"
    ),
    (r"not a list|[hv]stack\(\) takes|not '(generator|dict_values)'", r"^(?!np\.)\w+\.\w+\(|^$"): (
        "This function takes one expression. Join several into one first, as in `cp.hstack([a, b])`."
    ),
    ("invalid literal for int", r"\]$"): "A variable is indexed by position, and not by label. Use `enumerate`.",
    ("only integer|indices must|as indices|as an integer|multiply seq", r"[\[(*].*\.value[^<>=]*$|\.value.*\*"): (
        "`.value` holds floats, even for an integer variable. `solver.rounded(x)` gives whole numbers."
    ),
    ("'method' object is not subscriptable|'numpy.ndarray' object is not callable", r"\.x[\[(]"): (
        "A curve holds many plans, so `curve.x(-1)` picks one. `best_within` gives one, so `best.x` is the plan."
    ),
    ("object is not callable", r"\.value\([^()]*\)$"): _ENTRY,
}
_BY_MESSAGE = {  # the same, where the message is enough
    "Variable name .* must be a string": (
        "The second argument is the name, a string. A table's shape has brackets of its own: `cp.Variable((3, 4))`."
    ),
    "Invalid dimensions .* value": "Give `.value` one number for each entry, in the shape that was declared.",
    "bounds must not depend on Variables": "`bounds=` takes numbers. Write a constraint, such as `p <= M * x`.",
    "multi_index must be|invalid entry in coordinates": (
        "`integer=` and `boolean=` take `True`, or one tuple of places for each axis, as in `integer=[(1, 2)]` for "
        "entries 1 and 2. Two variables, one of each kind, are simpler."
    ),
    r"objective must be Minimize or Maximize|(Problem|Objective).__init__\(\)|'(Minimize|Maximize)'": (
        "Write `cp.Problem(cp.Minimize(cost), [first, second])`, or with `cp.Maximize`: the objective first, wrapped "
        "once and whole, and then all the constraints in one list."
    ),
    "objective must resolve to a scalar": "An objective is one number. Add its entries up with `cp.sum`, or use `@`.",
    "'Problem' object has no": "A problem is fixed once it is made, so make it last. Its optimum is `problem.value`.",
    rf"{_CONSTRAINT}( object is not iterable| and 'list'|\) to list)|of type <class '(list|tuple|gen|str|dict)": _FLAT,
    "invalid constraint of type <class 'NoneType|'NoneType' object has no attribute '(append|extend)'": NONE,
    "invalid constraint of type <class 'numpy": "One constraint is a NumPy value, as when only numbers are compared.",
    "invalid constraint of type <class 'cvxpy": "One of the constraints has no `<=`, `>=` or `==`.",
    rf"for (\||unary ~): {_CONSTRAINT}": _OR,
    f"truth value of a constraint|for &: {_CONSTRAINT}": _AND,
    f"(operand type|real number|instances of|multiply).*{_CONSTRAINT}": _NUMBER,
    "Strict inequalities": (
        "A model cannot use `<` or `>`, nor Python's `max` and `min`, which rely on them. Use `<=` or `>=`: for whole "
        "numbers, `x > 3` is `x >= 4`."
    ),
    "arguments to Xor": "`^` is not a power in Python. Write `x ** 2`, or `cp.sum_squares(x)`.",
    "arguments to (And|Or|Not)": f"For binaries, write {_LOGIC}",
    f"{_EXPRESSION} object does not support item": "`=` does not fix a CVXPY variable. Add a constraint with `==`.",
    rf"slices, {_EXPRESSION}|{_EXPRESSION} object cannot be interpreted|^(Variable|Expression)\(": _INDEX,
    r"(maximum|minimum)\.__init__\(\) missing": _PAIRWISE,
    f"{_EXPRESSION}(.__format__| object is not callable)": _ENTRY,
    f"{_EXPRESSION} has no len": "`len` does not work on a CVXPY expression. Use its `.size` or `.shape`.",
    f"for (%|//).*{_EXPRESSION}": f"`%` and `//` do not work on a CVXPY expression. {_WHOLE}",
    "Scalar operands are not allowed": (
        "One side of `@` is a single number. If it should be a vector, look at how it is worked out. If not, use `*`."
    ),
    "'(list|dict|tuple|numpy.ndarray)' object has no attribute 'value'": (
        "Only a CVXPY expression has a `.value`. For a list or dict of them, write `[v.value for v in x]`."
    ),
    r"\bOutcome\b": "`solver.solve` gives `.status`, `.objective` and `.bound`. The plan is in `x.value`.",
    "out of bounds for (axis|array)|Too many indices": (
        "Indices and axes count from 0, so the last of `n` is `n - 1`. Check the `.shape`: `cp.Variable()` is one "
        "number, `cp.Variable(3)` a vector, and `cp.Variable((3, 4))` a table."
    ),
    r"element with a sequence\.$": "An entry of an array is one number. For expressions, use a list and `cp.hstack`.",
    "instances of '(list|dict)'|for @: .*'(list|dict)'|not 'dict'": (
        "A list or dict is no vector. Join variables with `cp.hstack([a, b])`, and data with `np.array(numbers)`."
    ),
}


def explain(error: BaseException) -> str | None:
    """The slip behind an error and its cure, if it is a known one."""
    steps = list(names.own_steps(error))
    if steps and not type(error).__module__.startswith("course_lib"):
        with contextlib.suppress(Exception):  # advice must never be the cause of an error
            return _explain(error, steps[-1])
    return None


def _explain(error: BaseException, step: TracebackType) -> str | None:
    frame, message = step.tb_frame, " ".join(str(error).split())
    before, part = names.part(frame.f_code, step.tb_lasti)
    line = f"{names.line(frame.f_code, step.tb_lineno)} {part}"
    below = [library for library, _ in traceback.walk_tb(step.tb_next)]
    inside = [value for library in below for value in library.f_locals.values()]

    if isinstance(error, NameError) and frame.f_globals.get("Variable") is cp.Variable:  # from cvxpy import *
        return _matching(_RENAMED, str(error.name), re.fullmatch)
    if missing := re.match(r"(module 'cvxpy' has no attribute|cannot import name(?=.*from 'cvxpy')) '(\w+)'", message):
        return _not_in_cvxpy(missing[2])
    values = [*inside, *names.used_in(frame, line)]
    if not any(map(_is_ours, values)) and not re.search(f"{_EXPRESSION}|{_CONSTRAINT}", message):
        return None  # nothing shows that a model is involved

    if re.search("does not follow DCP|not convex by CVXPY", message):
        return models.not_convex(next(value for value in inside if isinstance(value, cp.Problem)))
    if isinstance(error, AttributeError) and isinstance(error.obj, cp.Expression) and not below:
        return instead_of(f".{error.name}")
    if re.search(_BAD_INDEX, message) and part.endswith("]") and _uses_expression(frame, part.partition("[")[2]):
        return _INDEX
    if below and below[0].f_globals["__name__"].startswith("pandas") and not isinstance(error, KeyError):
        return PANDAS if _uses_expression(frame, part) else None
    if re.search(_NO_TRUTH, message) and re.search(r"\b(if|while)\b(?!.*(: |else ))", before):
        return _IF
    if re.search("Incompatible (dimensions|shapes)|cannot be broadcast|Cannot broadcast", message):
        return _misfit(message, names.used_in(frame, part))

    for (said, written), advice in _BY_CODE.items():
        if re.search(said, message) and re.search(written, part):
            return advice
    cure = _matching(_BY_MESSAGE, message)
    if not cure and re.search(rf"function on a CVXPY|Expression\.\w+\(\) got an|(not|type) '?{_KIND}\b", message):
        return instead_of(names.called(frame.f_code, step.tb_lasti) or part or "this function")
    return cure


def instead_of(function: str) -> str:
    """CVXPY's own way to do what a function of NumPy's or Python's does.

    >>> instead_of("np.cumsum")
    '`np.cumsum` does not work on a CVXPY expression. Use `cp.cumsum`.'
    """
    name = function.rpartition(".")[2]
    own = f"Use `cp.{name}`." if hasattr(cp, name) else "Use CVXPY's own functions, or, after solving, its `.value`."
    return f"`{function}` does not work on a CVXPY expression. {_matching(_OTHERWISE, name, re.fullmatch) or own}"


def _not_in_cvxpy(name: str) -> str | None:
    spellings = {known.lower(): known for known in dir(cp)}
    close = difflib.get_close_matches(name.lower(), spellings, n=1, cutoff=0.8)
    cure = _matching(_RENAMED | _OTHERWISE, name, re.fullmatch) or (close and f"Is it `cp.{spellings[close[0]]}`?")
    return f"CVXPY has no `{name}`. {cure}" if cure else None


def _misfit(message: str, used: Iterable[Any]) -> str:
    """The two shapes. If one table has all their sizes, it matters which way round it lies."""
    first, second = re.findall(r"\([\d, ]*\)", message)[:2]
    shapes = [first, second, *(str(getattr(value, "shape", "")) for value in used)]
    sizes = [set(re.findall(r"\d+", shape)) for shape in shapes]
    if not any(sizes[0] | sizes[1] <= table for table in sizes):
        return f"The shapes `{first}` and `{second}` do not fit."
    return (
        f"The shapes `{first}` and `{second}` do not fit. `A @ x` needs a column of `A` for each entry of `x`, so it "
        "may take `A.T` or the other `axis=`. `cp.multiply`, `+` and `<=` match a flat vector with a table's columns, "
        "and `v[:, None]` with its rows. CVXPY turns a list of lists on its side, but not an `np.array`."
    )


def _is_ours(value: Any) -> bool:
    """Whether it is CVXPY's or the course's, be it an object, a function or a module."""
    return getattr(inspect.getmodule(value), "__name__", "").startswith(("cvxpy", "course_lib"))


def _uses_expression(frame: FrameType, source: str) -> bool:
    """Whether the source names an expression, other than to read its value or size."""
    used = names.used_in(frame, source)
    read = re.search(r"\.(value|size|shape)\b|len\(", source)
    return not read and any(value is cp or isinstance(value, cp.Expression) for value in used)


def _matching(table: dict[str, str], text: str, match: Callable[[str, str], Any] = re.search) -> str | None:
    return next((cure for pattern, cure in table.items() if match(pattern, text)), None)
