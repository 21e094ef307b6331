"""The largest jobs that `split` takes on.

Past either limit on ties, the split is still optimal, but it is the most even of a sample, and its
`ties_settled` is False. Past any other limit, the job is refused before memory is spent.
"""

from course_lib.inputs import FloatArray, within_limit
from course_lib.partition.exact import most_digits

MAX_PARTS = 1_000_000
MAX_ORDERED_BINARIES = 50_000  # values × breaks. SCIP seldom finishes beyond a few thousand
MAX_ONE_HOT_BINARIES = 100_000  # values
MAX_DIGITS = 300_000_000  # of 64 bits, in the exact prefix sums: 2 or 3 a value as a rule, and 60 at the very most
MAX_SIGNED_CELLS = 100_000_000  # values × parts, when some value is negative and there are more than two parts
MAX_TIED_BREAKS = 200_000  # among which ties are settled exactly, with no negative values
MAX_TIED_PAIRS = 200_000_000  # the same with negative values, counted in pairs of neighbouring breaks


def check_size(values: FloatArray, parts: int, method: str) -> None:
    """Refuse a job that is past a limit."""
    n = len(values)
    job = f"{n:,} values in {parts:,} parts"
    within_limit(parts, MAX_PARTS, "parts is {}", "Ask for fewer parts.")
    if method != "auto":
        limit = MAX_ORDERED_BINARIES if method == "ordered" else MAX_ONE_HOT_BINARIES
        subject = f'method="{method}" needs {{}} binary variables for {job}'
        within_limit(n * (parts - 1), limit, subject, 'Use method="auto", which needs no solver.')
    if parts > 2 and values.min() < 0:
        subject = f"values has negative entries, so {job} need a table of {{}} cells"
        cure = "Ask for fewer parts, or add up neighbouring values first."
        within_limit(n * min(parts, n + 1), MAX_SIGNED_CELLS, subject, cure)
    if 60 * n > MAX_DIGITS:
        subject = "values is too long for its range of sizes: exact sums need {} digits"
        cure = "Round the tiniest values to 0, or add up neighbouring values first."
        within_limit(most_digits(values), MAX_DIGITS, subject, cure)
