"""Numbers and labels as lesson 1's figures write them."""

from collections.abc import Iterable


def number(value: float) -> str:
    """Ten digits at most, with a true minus sign.

    >>> number(-18826.0), number(0.1 + 0.2)
    ('−18,826', '0.3')
    """
    return f"{value:z,.10g}".replace("-", "−")


def listed(values: Iterable[float]) -> str:
    """Numbers with commas between them."""
    return ", ".join(map(number, values))
