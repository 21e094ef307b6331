"""The largest jobs that `split` takes on. Anything larger is refused before memory is spent."""

from course_lib.checks import TooLargeError

MAX_PARTS = 1_000_000
"""The most parts, by any method."""

MAX_ORDERED_BINARIES = 50_000
"""The most values × breaks in the ordered model. SCIP seldom finishes beyond a few thousand."""

MAX_ONE_HOT_BINARIES = 200_000
"""The most values in the one-hot model."""

MAX_SIGNED_CELLS = 200_000_000
"""The most values × parts when some value is negative and there are more than two parts."""


def check_size(n: int, parts: int, method: str, negatives: bool) -> None:
    """Refuse to split n values if that is past a limit."""
    if parts > MAX_PARTS:
        raise TooLargeError(f"parts is {parts:,}, and the limit is {MAX_PARTS:,}. Ask for fewer parts.")
    limit = MAX_ORDERED_BINARIES if method == "ordered" else MAX_ONE_HOT_BINARIES
    if method != "auto" and n * (parts - 1) > limit:
        raise TooLargeError(
            f'method="{method}" needs {n * (parts - 1):,} binary variables for {n:,} values in {parts:,} '
            f'parts, and the limit is {limit:,}. Use method="auto", which needs no solver.'
        )
    if negatives and parts > 2 and n * min(parts, n + 1) > MAX_SIGNED_CELLS:
        raise TooLargeError(
            f"values has negative entries, so {n:,} values in {parts:,} parts need a table of "
            f"{n * min(parts, n + 1):,} cells, and the limit is {MAX_SIGNED_CELLS:,}. "
            "Ask for fewer parts, or add up neighbouring values first."
        )
