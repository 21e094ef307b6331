"""The most even split within a cap, with negative values: dynamic programming over the tied positions."""


import numpy as np

from course_lib.checks import IntArray
from course_lib.partition.prefix import Bounds, PrefixSums
from course_lib.partition.search import Deadline


def most_even(prefix: PrefixSums, layers: list[IntArray], cap: int, allow_empty: bool, deadline: Deadline) -> Bounds:
    """Of the splits within the cap, the one with least Σ sum², then least Σ length², then lowest bounds.

    Bound j is one of `layers[j]`. Working from the right, find the cheapest way to finish from each.
    """
    ends, end_heights = layers[-1], prefix.at(layers[-1])
    per_sum = prefix.n**2 + 1  # more than any Σ length²
    to_finish = np.zeros(1, dtype=object)
    choices = []
    for starts in layers[-2::-1]:
        start_heights = prefix.at(starts)
        least, choice = np.empty(len(starts), dtype=object), np.empty(len(starts), dtype=np.int64)
        for row, (start, height) in enumerate(zip(starts, start_heights, strict=True)):
            deadline.check()
            options = np.flatnonzero((ends >= start + (not allow_empty)) & (end_heights <= height + cap))
            costs = per_sum * (end_heights[options] - height) ** 2 + (ends[options] - start) ** 2
            costs += to_finish[options]
            least[row], choice[row] = costs.min(), options[costs.argmin()]
        choices.append(choice)
        ends, end_heights, to_finish = starts, start_heights, least
    bounds, row = [0], 0
    for choice, layer in zip(reversed(choices), layers[1:], strict=True):
        row = choice[row]
        bounds.append(int(layer[row]))
    return bounds
