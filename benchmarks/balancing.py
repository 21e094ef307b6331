"""Lesson 2: the pattern model against the source's, and our rearrangement against a published one."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from rearrangement_algorithm import basic_rearrange

from benchmarks.measure import Growth, Race, growth, require, timed
from course_lib.balancing import Balance, balance, spread
from course_lib.checks import FloatArray

DISTRIBUTIONS = ("uniform", "lognormal")
BASELINE_SECONDS = 120


def races() -> Iterator[Race]:
    yield _patterns_race()
    for distribution in DISTRIBUTIONS:
        yield _rearrangement_race(distribution)


def growths() -> Iterator[Growth]:
    for distribution in DISTRIBUTIONS:
        small, large = _sample(distribution, 10_000), _sample(distribution, 100_000)
        _squared_objective(_rearrange(large).permuted.to_numpy(), large)
        job = f"Rearrangement, {distribution}, 10,000×10 to 100,000×10"
        yield growth(job, partial(_rearrange, small), partial(_rearrange, large))


def _patterns_race() -> Race:
    hard = spread([10, 15, 5, 20], [37, 38, 24, 51], rows=7)
    ours, patterns = timed(lambda: balance(hard, 100, method="patterns"))
    theirs, source = timed(lambda: balance(hard, 100, method="permutation", time_limit=BASELINE_SECONDS), 1)
    require((patterns.status, patterns.objective) == ("optimal", 0), "patterns proves the optimum of 0")
    require(np.allclose(patterns.permuted.sum(axis=1), 100), "its rows add up to 100 unaided")
    if source.status == "optimal":
        require(source.objective == 0, "the source's model finds the same optimum")
        answers = "both prove the optimum of 0"
    else:
        answers = f"patterns proves 0; the source's model was stopped at {source.objective:.2g}"
    return Race("Patterns, the hard 7×4 case", "the source's model", ours, theirs, 50, answers)


def _rearrangement_race(distribution: str) -> Race:
    """The peer is told to watch the variance of the row sums, which is our objective up to a constant.

    Its other settings are its defaults, under which it stops once a round changes nothing. It can also be
    told to stop once a round gains under 1%, so that time is reported too.
    """
    matrix = _sample(distribution, 10_000)
    ours, result = timed(lambda: _rearrange(matrix), 10)
    theirs, peer = timed(lambda: basic_rearrange(matrix, np.var), 10)
    hurried, _ = timed(lambda: basic_rearrange(matrix, np.var, tol=0.01, tol_type="relative"), 10)
    objective = _squared_objective(result.permuted.to_numpy(), matrix)
    require(np.isclose(objective, result.objective, rtol=1e-6, atol=0), "the reported objective is right")
    share = objective / _squared_objective(peer, matrix)
    require(share <= 1.01, "our objective is within 1% of the peer's, or better")
    answers = f"our objective is {share:.4f} of theirs; {hurried / ours:.1f}× if they stop at a 1% gain"
    against = "rearrangement-algorithm (optim_func=numpy.var)"
    return Race(f"Rearrangement, 10,000×10, {distribution}", against, ours, theirs, 2, answers)


def _sample(distribution: str, rows: int) -> FloatArray:
    return getattr(np.random.default_rng(0), distribution)(size=(rows, 10))


def _rearrange(matrix: FloatArray) -> Balance:
    """The target is the mean row sum, so that no constant term hides a difference between arrangements."""
    return balance(matrix, matrix.sum() / len(matrix), method="rearrange")


def _squared_objective(y: FloatArray, matrix: FloatArray) -> float:
    """sum(r^2) / sum(mu^2), once y is seen to be a rearrangement of the matrix."""
    require(np.array_equal(np.sort(y, axis=0), np.sort(matrix, axis=0)), "each column keeps its values")
    mu = (matrix.min(axis=0) + matrix.max(axis=0)) / 2
    return float(np.sum((matrix.sum() / len(matrix) - y.sum(axis=1)) ** 2) / np.sum(mu**2))
