"""`split`: check the input, run a method, and label the result."""

from collections.abc import Hashable
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from course_lib import inputs, solver
from course_lib.deadline import Deadline, OutOfTimeError
from course_lib.inputs import FloatArray
from course_lib.partition import any_signs, bisection, greedy, limits, models, scan, ties
from course_lib.partition.exact import Bounds, Heights, PrefixSums, in_common_unit
from course_lib.partition.results import Split

Progress = Literal["feasible", "optimal", "settled"]  # "settled" is optimal, and the most even of the ties


def split(
    values: ArrayLike,
    parts: int = 2,
    *,
    method: str = "auto",
    allow_empty: bool = False,
    time_limit: float = 30,
) -> Split:
    """Cut `values` into consecutive parts so that the largest part sum is least.

    With two parts the largest sum is (total + |left − right|) / 2, so this also minimises |left − right|.

    **Ties.** Of the optimal splits, every method returns the most even: the one with the least sum of squared
    part sums, then the least sum of squared part lengths, then the lowest `bounds`. For two parts, that is
    the break nearest the middle, then the lower one. If the tied splits are too many to compare, or
    time runs out among them, the result is still optimal, and its `ties_settled` is False.

    **Rounding.** Sums are compared exactly. Values that are whole multiples of one unit, up to float rounding
    (1 part in 10^15), count as those multiples. So 0.1 + 0.2 ties with 0.3, in any units. The unit is found
    for values of up to 7 digits, or 14 if it is a power of ten. Past that, rounding may decide a tie.

    Args:
        values: A list, array, Series or one-column DataFrame of numbers. They may be negative.
        parts: How many parts to make.
        method: "auto" is a direct exact algorithm. "ordered" (ordered binary variables) and "one_hot" (one
            binary for each break; two parts only) are integer models for SCIP. SCIP cannot tell sums apart
            that differ by a millionth, so when it finishes, the direct algorithm starts from its answer,
            proves or corrects it, and settles ties.
        allow_empty: Whether a part may have no items. Its sum is then 0.
        time_limit: Seconds for the call. When they run out you get the best split so far, which is
            "feasible" unless only ties were left to settle. Building a model for SCIP cannot be cut short.

    Raises:
        ValueError: An argument is wrong, or there are fewer values than parts.
        TooLargeError: The job is past a size limit. The message says which, and what to do instead.

    >>> split([1, 3, 6, 4, 7, 9, 6, 2, 3])
    Split(bounds=(0, 5, 9), sums=(21, 20), status='optimal')
    >>> split([50, 1, 1, 1, 1, 4], parts=3).sums
    (50.0, 4.0, 4.0)
    """
    deadline = Deadline(inputs.positive(time_limit, "time_limit"))
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:  # as read from a file of one column
        values = values.iloc[:, 0]
    v = inputs.array(values, "values")
    parts = inputs.whole(parts, "parts", least=1)
    method = inputs.option(method, "method", ("auto", "ordered", "one_hot"))
    allow_empty = inputs.flag(allow_empty, "allow_empty")
    if method == "one_hot" and parts > 2:
        raise ValueError(
            f'method="one_hot" picks one break, so it makes two parts, but parts is {parts}. '
            'Use method="auto" or method="ordered".'
        )
    if parts > len(v) and not allow_empty:
        raise ValueError(
            f"parts is {parts:,}, but values has only {len(v):,} to share out, so a part would be empty. "
            "Ask for fewer parts, or pass allow_empty=True."
        )
    limits.check_size(v, parts, method)

    # Beyond n + 1 parts, each further part is one more empty part, and those go first.
    spare = max(parts - len(v) - 1, 0)
    bounds, progress = _run(in_common_unit(v), parts - spare, method, allow_empty, deadline)
    bounds = [0] * spare + bounds
    return Split(
        bounds=tuple(bounds),
        sums=_sums(v, bounds),
        status="feasible" if progress == "feasible" else "optimal",
        labels=_labels(values.index if isinstance(values, pd.Series) else pd.RangeIndex(len(v)), bounds),
        ties_settled=progress == "settled",
    )


def _run(v: FloatArray, parts: int, method: str, allow_empty: bool, deadline: Deadline) -> tuple[Bounds, Progress]:
    """Solve the model, if one was asked for, and then let the direct algorithm have the last word."""
    n = len(v)
    start = [j * n // parts for j in range(parts + 1)]  # parts of equal length, until we know better
    if parts == 1:
        return start, "settled"
    if method != "auto":
        finished = False
        with suppress(solver.NoSolutionError):
            if method == "ordered":
                start, finished = models.ordered(v, parts, allow_empty, deadline)
            else:
                start, finished = models.one_hot(v, allow_empty, deadline)
        if not finished:
            return start, "feasible"
    if parts == 2:
        return [0, scan.best_break(PrefixSums(v), allow_empty), n], "settled"
    # Without negatives, cutting a part in two never hurts. So no part is empty unless the items run out.
    if parts >= n and v.min() >= 0:
        return [0] * (parts - n) + list(range(n + 1)), "settled"
    return _many_parts(v, start, allow_empty, deadline)


def _many_parts(v: FloatArray, start: Bounds, allow_empty: bool, deadline: Deadline) -> tuple[Bounds, Progress]:
    """First find the least cap by bisection, and then the most even split within it."""
    prefix, n, parts = PrefixSums(v), len(v), len(start) - 1
    if v.min() < 0:
        best, layers = any_signs.least_largest(prefix, start, allow_empty, deadline)
        optimal, most_even = bool(layers), partial(ties.with_negatives, prefix, best, layers, allow_empty)
    else:
        # Few parts read few prefix sums. Many parts read them so often that a plain list pays for itself.
        heights: Heights = prefix if n > 1000 * len(start) else prefix.at(np.arange(n + 1)).tolist()
        best, optimal = bisection.least_cap(heights, partial(greedy.attempt, heights, parts), start, deadline)
        most_even = partial(ties.without_negatives, heights, best)
    if not optimal:
        return best, "feasible"
    try:
        best, all_compared = most_even(deadline)
    except OutOfTimeError:
        return best, "optimal"
    return best, "settled" if all_compared else "optimal"


def _sums(values: FloatArray, bounds: Bounds) -> tuple[float, ...]:
    try:
        return PrefixSums(values).part_sums(bounds)
    except OverflowError:
        raise ValueError("values has a part whose sum is too large for a float. Use larger units.") from None


def _labels(index: pd.Index, bounds: Bounds) -> tuple[tuple[Hashable, Hashable] | None, ...]:
    filled = [(i, k) for i, k in pairwise(bounds) if i < k]
    firsts, lasts = index[[i for i, _ in filled]], index[[k - 1 for _, k in filled]]
    ends = zip(firsts.tolist(), lasts.tolist(), strict=True)
    return tuple(next(ends) if i < k else None for i, k in pairwise(bounds))
