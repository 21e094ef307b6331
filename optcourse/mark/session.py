"""The process in which one notebook's code runs, as in a Jupyter kernel. `watch` starts it as a script.

It reads its steps from a file, and adds a line to another as it finishes each one, the first for starting up.
"""

import base64
import faulthandler
import importlib
import json
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

_ABANDONED = 1800  # seconds in one step, after which nobody can be watching
_LONGEST = 5000  # characters of one text
_ONLY_HERE = (ImportError, EOFError, OSError, UsageError)  # a package, a keyboard, a file or a magic is missing


class _Shell(InteractiveShell):
    first_error: BaseException | None = None  # of the cell that is running

    async def run_code(self, code_obj: Any, result: Any = None, *, async_: bool = False) -> bool:
        """Run one statement, and say whether its cell ends there. It goes on if it may have run for the student."""
        failed = await super().run_code(code_obj, result, async_=async_)
        if failed and result:
            self.first_error = self.first_error or result.error_in_exec
        return failed and not isinstance(self.first_error, _ONLY_HERE)

    def enable_gui(self, gui: str | None = None) -> None:
        """Let `%matplotlib` pass, as a kernel does."""

    def system(self, command: str) -> None:
        """Skip `!command` and `%pip`, which would change the marker's own environment."""

    def showtraceback(self, *_: Any, **__: Any) -> None:
        """Nobody reads them, and they are slow to write."""


def main(job: Path, results: Path) -> None:
    def report(result: dict[str, Any]) -> None:
        with results.open("a", encoding="utf-8") as file:
            file.write(json.dumps(result) + "\n")
        faulthandler.dump_traceback_later(_ABANDONED, exit=True, file=sys.__stderr__ or 2)

    topic, steps = json.loads(job.read_text(encoding="utf-8"))
    check = importlib.import_module(f"course_lib.exercises.{topic}").check  # whatever the notebook calls `check`
    shell = _Shell.instance(config=Config(HistoryManager={"enabled": False}))
    sys.path.append("")  # the working folder
    report({})
    for source, key in steps:
        report(_verdict(shell, check, source, key) if key else _run(shell, source))
    os._exit(0)  # do not wait for threads that the notebook left running


def _run(shell: _Shell, source: str) -> dict[str, Any]:
    shell.first_error = None
    outcome = shell.run_cell(source, store_history=True)
    error = outcome.error_before_exec or shell.first_error
    return {} if error is None else {"fault": _raised(error)}


def _verdict(shell: InteractiveShell, check: Callable[..., Any], source: str, key: str) -> dict[str, Any]:
    try:
        with shell.builtin_trap:  # which provides `display`
            verdict = check(key, shell.ev(source))
    except BaseException as error:
        fault = _raised(error)  # before the answer was called: it may be there under another name
        return {"state": "not right yet", "message": f"Checking it {fault}.", "fault": fault}
    result = {
        "state": verdict.state,
        "message": verdict.message[:_LONGEST],
        "details": {name: text[:_LONGEST] for name, text in verdict.details.items()},
    }
    if verdict.picture:
        result |= {"png": base64.b64encode(verdict.picture.png).decode("ascii"), "alt": verdict.picture.alt}
    return result


def _raised(error: BaseException) -> str:
    if isinstance(error, EOFError):
        return "raised EOFError: nobody is there to answer input()"
    text = f"{error.msg}, at line {error.lineno}" if isinstance(error, SyntaxError) else str(error)
    return f"raised {type(error).__name__}: {text}"[:_LONGEST].rstrip(": .")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
