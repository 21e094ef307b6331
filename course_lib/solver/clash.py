"""Find a small set of constraints that cannot hold together."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from course_lib import advice
from course_lib.deadline import Deadline
from course_lib.solver import listing
from course_lib.solver.model import Model

_MOST_NAMED = 10


def explain(model: Model, settings: Mapping[str, Any], seconds: float) -> str:
    """Lines that name clashing constraints of an infeasible model, found within about `seconds`."""
    if slip := advice.always_false(model.problem):
        return f"\n{slip}"
    owners = model.owners()
    rows, finished = _clashing_rows(model, np.flatnonzero(owners >= 0).tolist(), settings, Deadline(seconds))
    if not rows:
        return "\nThe variables' own bounds leave them no value. Is there a whole number between an integer's bounds?"
    lines = [listing.quote(model.problem, *model.source(row)) for row in sorted(rows, key=owners.item)[:_MOST_NAMED]]
    if len(rows) > _MOST_NAMED:
        lines.append(f"and {len(rows) - _MOST_NAMED} more")
    note = "" if finished else "\nThere was no time to narrow them down further."
    return "\nWith the variables as they are declared, these cannot all hold:\n  " + "\n  ".join(lines) + note


def _clashing_rows(
    model: Model, rows: list[int], settings: Mapping[str, Any], deadline: Deadline
) -> tuple[list[int], bool]:
    """Rows that clash, and whether each of them is known to be needed.

    Leave a block of rows out. If the model is still infeasible, they are not needed. If it is not, try each
    half of the block. So k needed rows among n are found in about 2k log n solves.
    """
    dropped: list[int] = []
    blocks, finished = [rows], True
    while blocks and not deadline.has_passed():
        block = blocks.pop()
        share = Deadline(deadline.seconds_left() / 3)  # one hard model must not take all the time
        answer = model.satisfy(settings, share, without=dropped + block)
        if answer.reason == "infeasible":
            dropped += block
        elif len(block) > 1:
            blocks += [block[len(block) // 2 :], block[: len(block) // 2]]
        elif answer.x is None:
            finished = False
    return sorted(set(rows) - set(dropped)), finished and not blocks
