"""Choose units that suit SCIP. It takes a difference under 1e-6 for none, and goes astray on large squares.

1. `_guess` how large each variable, and the inside of each square or norm, is likely to be.
2. `choose` units in which those sizes are moderate. Each is a power of two, so no digit is lost.
3. If the solution shows that a guess was far out, `Units.corrected` gives the sizes to choose again with.
"""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from course_lib.inputs import FloatArray
from course_lib.solver.cones import Rows, scaled

LARGEST = 2.0**20  # a linear term is brought to between 1 and this
_INSIDE = (16, 256)  # the inside of a square or a norm is brought to between these
_SEEN = (1, 4096)  # and SCIP still sees it well between these


class Sizes(NamedTuple):
    """How large each cone's u and r are, in the student's units. A size of 0 is unknown."""

    u: Any = 0
    r: Any = 0


@dataclass(frozen=True)
class Units:
    """SCIP's units in terms of the student's, with the sizes that they were chosen for."""

    rows: Rows  # in the student's units
    variable: FloatArray  # and last the constant, whose unit is 1
    row: FloatArray
    u: FloatArray
    r: FloatArray
    variable_size: FloatArray
    sizes: Sizes

    def converted(self) -> Rows:
        """The rows in these units."""
        rows, v_unit = self.rows, self.r**2 / self.u
        blocks = (rows.linear, self.row), (rows.u, self.u), (rows.v, v_unit), (rows.r, self.r[rows.cone])
        linear, u, v, r = (scaled(block @ sparse.diags_array(self.variable), 1 / unit) for block, unit in blocks)
        return Rows(linear, u, v, r, rows.cone)

    def measured(self, point: FloatArray) -> Sizes:
        """The sizes at SCIP's point. An r that is only rounding is 0, and so is a u that takes its size from r."""
        rows, values = self.rows, np.append(point, 1) * self.variable
        r = _by_cone(rows, np.abs(rows.r @ values))
        terms = _by_cone(rows, abs(rows.r) @ np.maximum(np.abs(values), self.variable_size / 1000))
        u = np.abs(rows.u @ values) * ~(rows.has_constant_u | rows.is_norm)
        return Sizes(u, np.where(r > 1e-12 * terms, r, 0))

    def blurred(self, point: FloatArray) -> Any:
        """For each cone, whether its r is not 0, yet so small in these units that SCIP takes its square for 0."""
        seen = self.measured(point).r / self.r
        return (seen > 0) & (seen < 0.01)

    def are_too_fine(self, point: FloatArray) -> bool:
        """Whether the point makes a cone so large in these units that SCIP's bound may be false. No test shows that."""
        measured = self.measured(point)
        return bool(((measured.r > _SEEN[1] * self.r) | self._is_lopsided(measured)).any())

    def corrected(self, point: FloatArray) -> Sizes | None:
        """The sizes to choose units for next, or None if SCIP saw every cone well in these."""
        measured = self.measured(point)
        seen, is_lopsided = measured.r / self.r, self._is_lopsided(measured)
        is_off = is_lopsided | (seen > _SEEN[1]) | ((seen > 0) & (seen < _SEEN[0]))
        if not is_off.any():
            return None
        r = self.r * np.maximum(seen, seen.max() / 100)  # one far smaller than the rest may not be so at the optimum
        return Sizes(np.where(is_lopsided, measured.u, self.sizes.u), np.where(is_off, r, self.sizes.r))

    def _is_lopsided(self, measured: Sizes) -> Any:
        """For each cone, whether u or v is too large in these units, as x or 1 / x can be."""
        u, r = measured.u / self.u, measured.r / self.r
        return (r > 0) & (np.maximum(u, r**2 / _known(u, np.inf)) > 4 * _SEEN[1])


def choose(rows: Rows, whole: Any, bounds: FloatArray, measured: Sizes) -> Units:
    """Units for the model. What is moderate already keeps its own. `measured` overrules the guesses."""
    linear = _without_residues(rows.linear)
    size = _guess(replace(rows, linear=linear), whole, bounds, measured)
    u, v, r = (_known(sizes, 1) for sizes in _cone_sizes(rows, size, measured))

    # A row's smallest term should be at least 1, and its largest at most LARGEST. If they are too far apart for that,
    # as beside a big-M, the row changes as little as will bring one of them there.
    row, column, entry = sparse.find(abs(linear))
    smallest, largest = _extremes(entry * _known(size, 1)[column], row, rows.linear.shape[0])
    row_unit = np.median([np.ones_like(largest), smallest, largest / LARGEST], axis=0)

    # A constant u becomes 1, as CVXPY has it. Otherwise u and v become equally large.
    r_unit = _power_of_two(r / np.clip(r, *_INSIDE))
    u_unit = np.where(rows.has_constant_u, u, r_unit * np.sqrt(u / v))
    variable_unit = _power_of_two(size / np.clip(size, 1, LARGEST))
    return Units(rows, variable_unit, _power_of_two(row_unit), _power_of_two(u_unit), r_unit, size, Sizes(u, r))


def _guess(rows: Rows, whole: Any, bounds: FloatArray, measured: Sizes) -> FloatArray:
    """Each variable's likely size, or 0 if nothing tells.

    Integers and the constant have size 1, and the others follow, row by row. A variable may have to balance the other
    terms of a row, or reach a bound. Of these hints it takes the smallest, so that a big-M counts for nothing.
    """
    row, column, entry = sparse.find(abs(sparse.vstack([rows.linear, rows.u, rows.v, rows.r])))
    size, known = np.zeros(rows.linear.shape[1]), 0
    size[whole] = size[-1] = 1
    constant = np.bincount(row, entry * (column == len(size) - 1))[row]
    hinted = np.concatenate([column, np.indices(bounds.shape)[1].ravel()])
    while np.count_nonzero(size) > known:
        known = int(np.count_nonzero(size))
        terms = entry * size[column]
        others = np.bincount(row, terms)[row] - terms
        u, v, r = _cone_sizes(rows, size, measured)
        from_cone = np.concatenate([np.zeros(rows.linear.shape[0]), u, v, r[rows.cone]])[row]
        hints = np.concatenate([_known(others, from_cone) / entry, np.abs(bounds).ravel()])

        # A lone number, such as a small lower bound, may not magnify a variable far beyond its other hints.
        floor = np.minimum(_extremes(hints, hinted, len(size))[1] / LARGEST, 1)[hinted]
        is_lone = np.append((constant > 0) & (others <= 1.001 * constant), np.full(bounds.size, True)) & (hints > 0)
        size = _extremes(np.where(is_lone, np.maximum(hints, floor), hints), hinted, len(size))[0]
        size[whole] = size[-1] = 1
    return size


def _without_residues(linear: sparse.csr_array) -> sparse.csr_array:
    """Drop each constant that is like what is left of 0.3 - 0.1 - 0.2: tiny, or small with few binary digits."""
    linear, size = linear.copy(), np.abs(linear.data)
    is_residue = (size < 1e-14) | ((size < 1e-5) & (np.frexp(size)[0] * 2**24 % 1 == 0))
    linear.data[is_residue & (linear.indices == linear.shape[1] - 1)] = 0
    return linear


def _cone_sizes(rows: Rows, size: FloatArray, measured: Sizes) -> tuple[FloatArray, ...]:
    """The sizes of each cone's u, v and r. As r'r is about u v, any two of them give the third."""
    u, v = _known(measured.u, abs(rows.u) @ size), abs(rows.v) @ size
    r = _known(measured.r, _known(_by_cone(rows, abs(rows.r) @ size), np.sqrt(u * v)))
    r = _known(r, np.where(rows.has_constant_u, 0, u + v))  # in a geometric mean, the cones wait for one another
    u = np.where(rows.is_norm, r, _known(u, r**2 / _known(v, np.inf)))
    return u, _known(r**2 / _known(u, np.inf), v), r


def _by_cone(rows: Rows, r: FloatArray) -> FloatArray:
    return _extremes(r, rows.cone, rows.u.shape[0])[1]


def _extremes(values: FloatArray, group: Any, groups: int) -> tuple[FloatArray, FloatArray]:
    """The smallest and the largest of each group's positive, finite values. Both are 0 if it has none."""
    counted = (values > 0) & np.isfinite(values)
    smallest, largest = np.full(groups, np.inf), np.zeros(groups)
    np.minimum.at(smallest, group[counted], values[counted])
    np.maximum.at(largest, group[counted], values[counted])
    return np.minimum(smallest, largest), largest


def _known(size: FloatArray | float, otherwise: FloatArray | float) -> FloatArray:
    """A size of 0 is unknown, and gives way."""
    return np.where(size > 0, size, otherwise)


def _power_of_two(size: FloatArray) -> FloatArray:
    return np.exp2(np.round(np.log2(_known(size, 1))))
