"""Read each square, root and norm in CVXPY's data as r'r <= u v, and write it back.

CVXPY writes r'r <= t as the cone |(1 - t, 2 r)| <= 1 + t, whose 1 is lost beside a t of 1e10, and swamps one of 1e-7.
As r'r <= u v, it holds in any units in which r's unit squared is the product of the other two.
"""

import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from course_lib.inputs import IntArray


@dataclass(frozen=True)
class Rows:
    """A model's expressions, with a column for each variable and a last one for the constant.

    A square has u = 1, a root has u = 1 and its argument in v, and a norm has u = v.
    """

    linear: sparse.csr_array  # each is 0, or at least 0
    u: sparse.csr_array  # one row for each cone
    v: sparse.csr_array
    r: sparse.csr_array
    cone: IntArray  # to which each row of r belongs

    @cached_property
    def has_constant_u(self) -> Any:
        return abs(self.u[:, :-1]).sum(axis=1) == 0

    @cached_property
    def is_norm(self) -> Any:
        return abs(self.u - self.v).sum(axis=1) == 0


def read(data: dict[str, Any]) -> Rows:
    """The rows of b - A x in CVXPY's data, where each cone's rows follow the linear ones."""
    rows = sparse.csr_array(sparse.hstack([-data["A"], sparse.csr_array(data["b"][:, None])]))
    lengths = np.array(data["dims"].soc, dtype=np.int64)
    start = rows.shape[0] - lengths.sum()
    top = start + np.cumsum(lengths) - lengths
    first, second = rows[top], rows[top + (lengths > 1)]

    # Where the first two rows share a term, they are u + v and u - v, and the others are 2 r. Otherwise it is a norm.
    is_product = (lengths > 1) & (abs(first.multiply(second)).sum(axis=1) > 0)
    is_constant = abs(first - second)[:, :-1].sum(axis=1) == 0  # of the two factors, a constant one becomes u
    difference = scaled(second, is_product * np.where(is_constant, -1, 1))
    inside = np.setdiff1d(np.arange(start, rows.shape[0]), [*top, *top[is_product] + 1]).astype(np.int64)
    cone = np.searchsorted(top, inside) - 1
    half = np.where(is_product, 0.5, 1)
    u, v = scaled(first + difference, half), scaled(first - difference, half)
    return Rows(rows[:start], u, v, scaled(rows[inside], half[cone]), cone)


def write(rows: Rows, data: dict[str, Any]) -> dict[str, Any]:
    """CVXPY's data with these rows in place of its own."""
    cones = np.arange(rows.u.shape[0])
    owner = np.concatenate([cones, cones, rows.cone])
    curved = sparse.vstack([rows.u + rows.v, rows.u - rows.v, 2 * rows.r], format="csr")
    table = sparse.vstack([rows.linear, curved[np.argsort(owner, kind="stable")]], format="csc")
    dims = copy.copy(data["dims"])
    dims.soc = np.bincount(owner).tolist()
    return data | {"A": -table[:, :-1], "b": table[:, [-1]].toarray().ravel(), "dims": dims}


def with_equalities(data: dict[str, Any], zeros: sparse.csr_array) -> dict[str, Any]:
    """CVXPY's data, with further rows that must be 0."""
    dims = copy.copy(data["dims"])
    dims.zero += zeros.shape[0]
    A, b = sparse.vstack([-zeros[:, :-1], data["A"]]), np.append(zeros[:, [-1]].toarray(), data["b"])
    return data | {"A": sparse.csc_array(A), "b": b, "dims": dims}


def scaled(matrix: sparse.csr_array, factors: Any) -> sparse.csr_array:
    """Each row times its factor."""
    return sparse.csr_array(matrix.multiply(np.reshape(factors, (-1, 1))))
