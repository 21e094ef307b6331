"""The look that all figures share, and how they write labels and numbers.

A colour means the same in every lesson. The colours are Okabe and Ito's, which readers with any common colour
blindness can tell apart.
"""

import functools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, ParamSpec, TypeVar

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter

P = ParamSpec("P")
T = TypeVar("T")

MAIN = "#0072B2"  # blue: what is being taught, and the first of two groups
OTHER = "#E69F00"  # orange: what it is compared with, and the second of two groups
BEST = "#009E73"  # green: an optimum
WRONG = "#D55E00"  # vermilion: infeasible, over a limit, or mistaken
BOUND = "#CC79A7"  # purple: a bound, a relaxation or a supporting line
MUTED = "#A6A6A6"  # grey: context, and candidates not chosen
INK = "#222222"  # text, targets and budgets
SERIES = (MAIN, OTHER, "#56B4E9", "#8C6D31", "#555555", "#332288")  # columns or items, in order

WIDTH = 9.0  # inches
MOST_ROWS = 14  # about this many names fit down an axis

_SETTINGS: dict[Any, Any] = {
    "font.size": 13,
    "text.color": INK,
    "text.parse_math": False,  # a user's label such as "$5 to $10" stays text
    "figure.facecolor": "white",  # opaque, so that a figure stays legible on a dark page
    "figure.titlesize": 15,
    "figure.titleweight": "bold",
    "axes.titlesize": 15,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titlepad": 10,
    "axes.edgecolor": "#666666",
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=SERIES),
    "grid.color": "#E6E6E6",
    "xtick.labelsize": 12,
    "ytick.labelsize": 12,
    "lines.linewidth": 2.4,
    "legend.frameon": False,
    "legend.fontsize": 12,
}


def styled(draw: Callable[P, T]) -> Callable[P, T]:
    """Run a drawing function in the course's style, and leave the user's own Matplotlib settings alone."""

    @functools.wraps(draw)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        with matplotlib.style.context(_SETTINGS, after_reset=True):
            return draw(*args, **kwargs)

    return wrapper


def canvas(rows: int = 1, columns: int = 1, *, height: float = 4.6, **options: Any) -> tuple[Figure, Any]:
    """A figure of the standard width with its axes. At the default height it fills a slide under a heading."""
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def chart(title: str, *, height: float = 4.2) -> tuple[Figure, Axes]:
    """A canvas with one pair of axes, under a title that states its point."""
    figure, ax = canvas(height=height)
    ax.set_title(title)
    return figure, ax


def label(ax: Axes, text: str, at: tuple[float, float], offset: tuple[float, float] = (8, 0), **options: Any) -> None:
    """Write `text` beside the data point `at`, `offset` points away, aligned so that it grows away from it."""
    dx, dy = offset
    placement: dict[str, Any] = {
        "ha": "left" if dx > 0 else "right" if dx < 0 else "center",
        "va": "bottom" if dy > 0 else "top" if dy < 0 else "center",
    }
    ax.annotate(text, at, xytext=offset, textcoords="offset points", **(placement | options))


def log_scale(ax: Axes, which: Literal["x", "y"]) -> None:
    """A logarithmic axis with plain numbers. Matplotlib's own labels need the maths text that is turned off."""
    ax.set(**{f"{which}scale": "log"})
    axis = ax.xaxis if which == "x" else ax.yaxis
    axis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:,.0f}" if 1 <= x < 1e10 else f"{x:g}"))
    axis.minorticks_off()


def name_rows(ax: Axes, names: Sequence[str], first: int = 0) -> None:
    """Name the rows `first`, `first` + 1, … down the axis, or as many of them as there is room for."""
    step = math.ceil(len(names) / MOST_ROWS)
    ax.set_yticks(range(first, first + len(names), step), names[::step])


def short(label: object, most: int = 18) -> str:
    """A user's label on one line of at most `most` characters."""
    text = " ".join(str(label).split())
    return text if len(text) <= most else text[: most - 1] + "…"


def number(value: float) -> str:
    """Ten digits at most, with a true minus sign.

    >>> number(-18826.0), number(0.1 + 0.2)
    ('−18,826', '0.3')
    """
    return f"{value:z,.10g}".replace("-", "−")


def listed(values: Iterable[float]) -> str:
    """Numbers with commas between them."""
    return ", ".join(map(number, values))
