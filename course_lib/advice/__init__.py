"""Plain words for the slips that beginners make in CVXPY, each with its cure."""

# The lessons' cells, `solver.solve` and the exercises' checks all get their advice here. `errors.py` explains an
# error, `silent.py` notices slips that raise none, and `models.py` looks at a finished model.

import contextlib
import sys
import traceback
from types import TracebackType
from typing import Any

from course_lib import card, names
from course_lib.advice.errors import explain
from course_lib.advice.models import always_false, not_convex
from course_lib.advice.silent import noticing, solved

__all__ = ["always_false", "explain", "not_convex", "noticing", "solved", "switch_on"]

_MOST_SLIPS, _MOST_LINES = 3, 8  # under one cell, and of an error's message above the advice


def switch_on() -> None:
    """From here on, explain common slips in modelling on a card under the notebook cell that makes them.

    Advice only adds words: the same code gives the same values, warnings and errors without it. Above a card, a
    traceback shows only your own lines; `%tb` shows it whole. Advice lasts until the kernel restarts, and does
    nothing outside a notebook. No advice does not mean that a model is right, so read it with `solver.show`.
    """
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell and not hasattr(shell, "_adviser"):
        shell._adviser = _Adviser(shell)


class _Adviser:
    """Notices slips while a cell runs, and shows its advice when the cell ends or fails."""

    def __init__(self, shell: Any) -> None:
        self._shell, self._show_error = shell, shell.showtraceback
        self._noticing = contextlib.ExitStack()
        shell.showtraceback = self.fail
        shell.events.register("pre_run_cell", self.begin)
        shell.events.register("post_run_cell", self.end)
        self.begin()

    def begin(self, *_: Any) -> None:
        self._noticing.close()
        self._slips = self._noticing.enter_context(noticing())

    def end(self, *_: Any) -> None:
        if slips := self._take_slips():
            self._show_card(slips)

    def fail(self, *arguments: Any, **options: Any) -> None:
        """Stands in for IPython's `showtraceback`. Under `%tb` no error is being handled, so nothing is folded."""
        error: Any = sys.exception()
        steps = list(names.own_steps(error)) if isinstance(error, Exception) else []
        places = [names.place(step.tb_frame.f_code, step.tb_lineno) for step in steps]
        slips = self._take_slips() if steps else {}
        if steps and slips.keys().isdisjoint(places) and (cure := explain(error)):  # else its cause has been named
            slips[places[-1]] = cure
        if not slips:
            self._show_error(*arguments, **options)
            return
        vars(error)["_render_traceback_"] = lambda: self._folded(error, steps)  # IPython asks an error for this first
        self._show_error(*arguments, **options)
        del vars(error)["_render_traceback_"]
        self._show_card(slips, "".join(traceback.format_exception(type(error), error, steps[0])))

    def _take_slips(self) -> dict[str, str]:
        self._noticing.close()
        slips, self._slips = self._slips, {}
        return dict(list(slips.items())[:_MOST_SLIPS])

    def _folded(self, error: Exception, steps: list[TracebackType]) -> Any:
        """IPython's traceback of the student's own lines alone, with the start of the message."""
        own = None
        for step in reversed(steps):
            own = TracebackType(own, step.tb_frame, step.tb_lasti, step.tb_lineno)
        lines = str(error).strip().splitlines()
        start = Exception("\n".join(lines if len(lines) <= _MOST_LINES else [*lines[:_MOST_LINES], "…"]))
        return self._shell.InteractiveTB.structured_traceback(type(error), start, own, tb_offset=0)

    def _show_card(self, slips: dict[str, str], whole_error: str = "") -> None:
        text = [f"Advice on {place}: {cure}" for place, cure in slips.items()]
        body = "".join(
            f"<div><strong>Advice on {card.prose(place)}</strong><br>{card.prose(cure)}</div>"
            for place, cure in slips.items()
        )
        if whole_error:
            text.append("`%tb` shows the whole traceback.")
            body += f"<details><summary>The whole traceback</summary>{card.code(whole_error)}</details>"
        forms = {"text/plain": "\n".join(text), "text/html": card.card(body, "#E69F00")}
        self._shell.display_pub.publish(forms, metadata={"advice": True})  # by which `refresh` knows it
