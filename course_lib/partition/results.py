"""The result of a split, and how it is shown."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from html import escape

from course_lib.solver import Status

_MOST_SHOWN = 20


@dataclass(frozen=True)
class Split:
    """Consecutive parts of a sequence: part j is `values[bounds[j]:bounds[j + 1]]`.

    Attributes:
        bounds: Slice positions, from 0 to `len(values)`.
        sums: The sum of each part, correctly rounded.
        status: "optimal" when it is proved that no split has a smaller largest sum, otherwise "feasible".
        labels: The first and last label of each part, or None for an empty part. Labels come from the index
            of a pandas Series; other input is labelled by position, from 0.
        ties_settled: Whether this is the most even of the optimal splits, as `split` defines it.
    """

    bounds: tuple[int, ...]
    sums: tuple[float, ...]
    status: Status
    labels: tuple[tuple[Hashable, Hashable] | None, ...]
    ties_settled: bool

    @property
    def largest(self) -> float:
        """The largest part sum: the number that `split` minimises."""
        return max(self.sums)

    def __repr__(self) -> str:
        bounds = ", ".join("..." if j is None else str(self.bounds[j]) for j in _shown(self.bounds))
        sums = ", ".join("..." if j is None else f"{self.sums[j]:.12g}" for j in _shown(self.sums))
        note = ", ties_settled=False" if self._uneven else ""
        return f"Split(bounds=({bounds}), sums=({sums}), status={self.status!r}{note})"

    def _repr_html_(self) -> str:
        note = ", ties not settled" if self._uneven else ""
        head = "".join(f"<th>{name}</th>" for name in ("part", "first", "last", "items", "sum"))
        rows = "".join(f"<tr>{self._cells(j)}</tr>" for j in _shown(self.sums))
        # The two classes stop MathJax from reading a label such as $x$ as mathematics.
        return (
            '<table class="dataframe tex2jax_ignore mathjax_ignore">'
            f"<caption>Largest sum {self.largest:,.12g} ({self.status}{note})</caption>"
            f"<thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>"
        )

    @property
    def _uneven(self) -> bool:
        return self.status == "optimal" and not self.ties_settled

    def _cells(self, j: int | None) -> str:
        if j is None:
            return "<td>…</td>" * 5
        first, last = self.labels[j] or ("", "")
        cells = (j + 1, first, last, f"{self.bounds[j + 1] - self.bounds[j]:,}", f"{self.sums[j]:,.12g}")
        return "".join(f"<td>{escape(str(cell))}</td>" for cell in cells)


def _shown(entries: Sequence[object]) -> list[int | None]:
    """The positions to display, with None for the middle of a long list."""
    count = len(entries)
    return [*range(count)] if count <= _MOST_SHOWN else [*range(5), None, *range(count - 5, count)]
