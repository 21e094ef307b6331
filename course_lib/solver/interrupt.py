"""Share the process with other threads while SCIP runs. One of them may interrupt it, as Jupyter does on Windows.

SCIP hears a real Ctrl-C by itself, but no other thread runs while it does. Solving without Python's lock is no way
out, since PySCIPOpt then crashes on printing an error.
"""

import contextlib
import signal
import sys
import threading
from collections.abc import Iterator
from typing import Any

ONE_THREAD = threading.RLock()  # held while a setting of the whole process is changed, so that it is put back


class _Muffled:
    """Standard error, but deaf to the thread that made it."""

    def __init__(self) -> None:
        self._stream, self._thread = sys.stderr, threading.current_thread()

    def write(self, text: str) -> int:
        return len(text) if threading.current_thread() is self._thread else self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextlib.contextmanager
def quiet() -> Iterator[None]:
    """Drop SCIP's error lines. They mean nothing to a student, and the status tells of the trouble."""
    with ONE_THREAD, contextlib.redirect_stderr(_Muffled()):
        yield


@contextlib.contextmanager
def heard_by(model: Any) -> Iterator[None]:
    """While this lasts, an interrupt stops SCIP's search, and is raised once SCIP has returned."""
    if threading.current_thread() is not threading.main_thread() or not callable(signal.getsignal(signal.SIGINT)):
        yield
        return
    from pyscipopt import SCIP_PROPTIMING, SCIP_RESULT, Prop

    heard: list[Any] = []

    def breathe(*_: Any) -> dict[str, Any]:
        """SCIP calls this often, as a propagator. Any line of Python lets other threads and signal handlers run."""
        if heard:
            model.interruptSolve()
        return {"result": SCIP_RESULT.DIDNOTRUN}

    pause = type("Pause", (Prop,), {"propexec": breathe})()
    model.includeProp(
        pause,
        "pause",
        "",
        0,
        0,
        SCIP_PROPTIMING.BEFORELP | SCIP_PROPTIMING.DURINGLPLOOP,
        priority=10**8,
        freq=1,
        delay=False,
    )
    usual: Any = signal.signal(signal.SIGINT, lambda *what: heard.append(what))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
        if heard:
            usual(*heard[0])
