"""The definition of the best split, by trying every one in exact arithmetic."""

from fractions import Fraction
from itertools import accumulate, combinations, combinations_with_replacement, pairwise


def every_split(n, parts, allow_empty):
    if allow_empty:
        breaks = combinations_with_replacement(range(n + 1), parts - 1)
    else:
        breaks = combinations(range(1, n), parts - 1)
    return ((0, *inner, n) for inner in breaks)


def prefix_sums(values):
    return [0, *accumulate(v if isinstance(v, int) else Fraction(v) for v in values)]


def rank(prefix, bounds):
    sums = [prefix[k] - prefix[i] for i, k in pairwise(bounds)]
    return max(sums), sum(s * s for s in sums), sum((k - i) ** 2 for i, k in pairwise(bounds)), tuple(bounds)


def best_bounds(values, parts, allow_empty=False):
    prefix = prefix_sums(values)
    return min(every_split(len(values), parts, allow_empty), key=lambda bounds: rank(prefix, bounds))


def best_bounds_by_table(values, parts):
    """The same by the textbook O(m n²) recurrences, for cases too large to enumerate."""
    prefix, n = prefix_sums(values), len(values)
    largest = {k: prefix[k] for k in range(1, n + 1)}
    for j in range(2, parts + 1):
        largest = {k: min(max(largest[i], prefix[k] - prefix[i]) for i in range(j - 1, k)) for k in range(j, n + 1)}
    best = {0: (0, 0, (0,))}
    for _ in range(parts):
        reached = {}
        for i, (squares, lengths, bounds) in best.items():
            for k in range(i + 1, n + 1):
                if (total := prefix[k] - prefix[i]) <= largest[n]:
                    entry = (squares + total**2, lengths + (k - i) ** 2, (*bounds, k))
                    reached[k] = min(reached.get(k, entry), entry)
        best = reached
    return best[n][2]
