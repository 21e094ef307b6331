"""Write one entry of a CVXPY expression as a sum of terms, such as "40 x[0] + 60 x[1] - abs(y)".

The entry's weight is handed down the expression until it reaches the variables, so only what is shown is worked out.
"""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse
from cvxpy.atoms.affine.affine_atom import AffAtom
from cvxpy.atoms.elementwise.elementwise import Elementwise

from course_lib.inputs import FloatArray, IntArray

NAME, END = "\x02", "\x03"  # they enclose a name, so that it can be set in italics
_MOST = 10  # terms of a row, or entries of a list
_WIDTH = 100  # characters, near which a list or a long row is cut short
_MOVES = {"index", "special_index", "reshape", "transpose", "Promote", "broadcast_to"}  # they only rearrange entries
_POWERS = {2: "square", 0.5: "sqrt", -1: "inv_pos"}

Share = tuple[cp.Expression, IntArray, FloatArray]  # some entries of an expression, counted row by row, with weights


def number(value: float) -> str:
    """Six digits, or every digit before the point."""
    return f"{value:.0f}" if 1e6 <= abs(value) < 1e16 else f"{value + 0.0:.6g}"


def position(shape: tuple[int, ...], k: int) -> str:
    """Entry k, counted row by row, as an index such as "[0, 2]"."""
    return f"[{', '.join(map(str, np.unravel_index(k, shape)))}]" if shape else ""


def listing(entries: Iterable[str], size: int) -> str:
    """The first few of `size` entries, as a list. If they are long, that may be only one."""
    shown: list[str] = []
    for entry in itertools.islice(entries, _MOST):
        if shown and sum(map(len, shown)) + len(entry) > _WIDTH:
            break
        shown.append(entry)
    return f"[{', '.join(shown)}{', …' if size > len(shown) else ''}]"


def row(expression: cp.Expression, k: int, names: Mapping[int, str]) -> str:
    """Entry k of the expression, with like terms gathered. A long row keeps its first terms and its last."""
    constant, parts = 0.0, dict[int, list[Share]]()
    pending: list[Share] = [(expression, np.array([k]), np.ones(1))]
    while pending:
        part, at, weights = share = pending.pop()
        if not len(at):
            continue
        if _is_known(part):
            constant += float(weights @ dense(part.value).flat[at])
        elif (shares := _hand_down(part, at, weights)) is not None:
            pending += reversed(shares)
        else:
            parts.setdefault(id(part), []).append(share)
    gathered = []
    for shares in parts.values():
        at, weights = np.concatenate([share[1] for share in shares]), np.concatenate([share[2] for share in shares])
        if (np.diff(at) <= 0).any():
            at, where = np.unique(at, return_inverse=True)
            weights = np.bincount(where, weights).astype(float)
        gathered.append((shares[0][0], at[weights != 0], weights[weights != 0]))
    count = sum(len(at) for _, at, _ in gathered)
    first = ((part, *term) for part, at, weights in gathered for term in zip(at, weights, strict=True))
    terms = [_signed(*term, names) for term in itertools.islice(first, _MOST)]
    if count > _MOST or (count > 2 and sum(map(len, terms)) > 2 * _WIDTH):
        fitting = int(np.searchsorted(np.cumsum([len(term) for term in terms]), _WIDTH, side="right"))
        kept = min(max(fitting, 1), _MOST - 3, count - 2)
        part, at, weights = next(share for share in reversed(gathered) if len(share[1]))
        terms = [*terms[:kept], f"+ … ({count - kept - 1:,} more)", _signed(part, at[-1], weights[-1], names)]
    if constant or not terms:
        terms.append(f"{'−' if constant < 0 else '+'} {number(abs(constant))}")
    text = " ".join(terms)
    return text[2:] if text[0] == "+" else "−" + text[2:]


def whole(expression: cp.Expression, names: Mapping[int, str]) -> str:
    """All of an expression: its name, its one entry, or a list of its entries."""
    if isinstance(expression, cp.Variable | cp.Parameter):
        return f"{NAME}{names.get(expression.id) or expression.name()}{END}"
    entries = (row(expression, k, names) for k in range(expression.size))
    return listing(entries, expression.size) if expression.shape else next(entries)


def _signed(part: cp.Expression, k: int, weight: float, names: Mapping[int, str]) -> str:
    factor = "" if abs(weight) == 1 else f"{number(abs(weight))} "
    return f"{'−' if weight < 0 else '+'} {factor}{_term(part, k, names)}"


def _term(part: cp.Expression, k: int, names: Mapping[int, str]) -> str:
    """An entry of a variable, or of a part that is not linear, which keeps the form that it was written in."""
    kind, args = type(part).__name__.removesuffix("Approx").lower(), part.args
    if not args:
        return whole(part, names) + position(part.shape, k)
    if isinstance(part, Elementwise) or kind in ("multiply", "divexpression"):
        inside, index = [row(arg, _spread(arg, part).flat[k], names) for arg in args], ""
    else:
        inside, index = [whole(arg, names) for arg in args], position(part.shape, k)
    if sign := {"multiply": " * ", "divexpression": " / ", "mulexpression": " @ "}.get(kind):
        text = sign.join(f"({side})" if " " in side.replace(", ", "") else side for side in inside)
        return f"({text}){index}" if index else text
    if kind == "power" and (p := float(part.p.value)) in _POWERS:
        kind = _POWERS[p]
    elif kind in ("power", "pnorm"):
        kind, inside = kind.replace("pnorm", "norm"), [*inside, number(float(getattr(part.p, "value", part.p)))]
    elif kind == "quad_over_lin" and inside[1] == "1":
        kind, inside = "sum_squares", inside[:1]
    inside += [f"{key}={value}" for key in ("k", "axis") if (value := getattr(part, key, None)) is not None]
    return f"{kind.replace('quadform', 'quad_form')}({', '.join(inside)}){index}"


def _hand_down(part: cp.Expression, at: IntArray, weights: FloatArray) -> list[Share] | None:
    """The same weighted sum in terms of the part's arguments, or None if the part is not linear in them."""
    kind, args = type(part).__name__, part.args
    if kind in ("AddExpression", "NegExpression"):
        return [(arg, _spread(arg, part).flat[at], -weights if kind == "NegExpression" else weights) for arg in args]
    if kind in _MOVES:
        return [(args[0], np.asarray(part.numeric([_places(args[0].shape)])).flat[at].astype(np.int64), weights)]
    if kind == "Sum" and part.size == 1:
        return [(args[0], np.arange(args[0].size), np.full(args[0].size, weights.sum()))]
    if kind == "Sum" and args[0].ndim == 2:
        lines = np.moveaxis(_places(args[0].shape), part.axis, -1)[at]
        return [(args[0], lines.ravel(), np.repeat(weights, lines.shape[1]))]
    if not isinstance(part, AffAtom):
        return None
    known = [_is_known(arg) for arg in args]
    if kind in ("multiply", "DivExpression", "MulExpression"):
        if not known[1] and (kind == "DivExpression" or not known[0]):
            return None
        factor, rest = args if known[0] else args[::-1]
        if kind != "MulExpression":
            by = np.broadcast_to(dense(factor.value), part.shape).flat[at]
            return [(rest, _spread(rest, part).flat[at], weights * by if kind == "multiply" else weights / by)]
        if max(factor.ndim, rest.ndim) <= 2:
            outer = part.size * args[0].shape[-1] // args[0].size  # columns of the product; a vector is one line
            table = scipy.sparse.csr_array((weights, np.divmod(at, outer)), (part.size // outer, outer))
            matrix = factor.value if factor.ndim == 2 else dense(factor.value).reshape((1, -1) if known[0] else (-1, 1))
            handed = dense(matrix.T @ table if known[0] else table @ matrix.T).ravel()
            return [(rest, np.flatnonzero(handed), handed[handed != 0])]
    return list(_by_gradient(part, at, weights, known))


def _by_gradient(part: cp.Expression, at: IntArray, weights: FloatArray, known: list[bool]) -> Iterator[Share]:
    """For any other linear operation, such as cumsum or hstack, CVXPY supplies the matrix. It counts by columns."""
    stand_ins = [
        cp.Constant(dense(arg.value)) if k else cp.Variable(arg.shape) for arg, k in zip(part.args, known, strict=True)
    ]
    free = [(arg, new) for arg, new, k in zip(part.args, stand_ins, known, strict=True) if not k]
    for _, stand_in in free:
        stand_in.value = np.zeros(stand_in.shape)
    copy = part.copy(stand_ins)
    yield cp.Constant(copy.value), at, weights
    slopes, wanted = copy.grad, np.bincount(at, weights, part.size).reshape(part.shape).ravel("F")
    for arg, stand_in in free:
        slope = slopes[stand_in]
        handed = np.ravel(slope @ wanted if np.ndim(slope) else slope * wanted).reshape(arg.shape, order="F").ravel()
        yield arg, np.flatnonzero(handed), handed[handed != 0]


def _is_known(part: cp.Expression) -> bool:
    return bool(part.is_constant() and part.value is not None)


def dense(value: Any) -> FloatArray:
    """A value of CVXPY's, which may be sparse, as an array."""
    return np.asarray(value.toarray() if scipy.sparse.issparse(value) else value, dtype=float)


@functools.lru_cache(maxsize=8)
def _places(shape: tuple[int, ...]) -> IntArray:
    return np.arange(math.prod(shape)).reshape(shape)


def _spread(arg: cp.Expression, part: cp.Expression) -> Any:
    """For each entry of an entrywise operation, the entry of its argument that goes into it."""
    return _places(arg.shape) if arg.size == part.size else np.broadcast_to(_places(arg.shape), part.shape)
