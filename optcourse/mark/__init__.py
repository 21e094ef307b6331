"""Check the answers in handed-in notebooks, by running them again.

1. `unpack` finds the files. `platforms` and `students` say whose each is, and `roll` which of them get a row.
2. `handins` reads a notebook, `answers` finds the student's functions in it, and `plan` picks the cells to run.
3. `watch` has `session` run those in a process of their own, beside the notebook's `belongings`.
4. `notes` says what needs a person's eye, and `grades` picks each student's mark.
5. `results` keeps what an earlier run wrote, and `tables` and `pages` write this one's.
6. `gradebook` fills in the instructor's own sheet.
"""

import contextlib
import os
import signal
import tempfile
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from tqdm import tqdm

from optcourse.mark import course, gradebook, grades, pages, results, roll, tables, unpack, watch
from optcourse.mark.handins import Handin


def mark(
    paths: Sequence[Path], out: Path, *, only: str | None = None, sheet: Path | None = None, column: str = "Grade"
) -> None:
    """Mark the notebooks at `paths`, which are files, folders or zips, and write the results into the folder `out`.

    `only` lists the exercises that the grades count, as in "1.1,1.3". A copy of the gradebook `sheet` gets them in its
    `column`. An interrupted run writes what it has finished, and then raises `KeyboardInterrupt`.
    """
    lessons = course.read(only)
    book = gradebook.Sheet(sheet, column) if sheet else None
    if sheet and sheet.resolve().parent == out.resolve() and results.is_in_the_way(sheet):
        raise ValueError(f"{sheet} is where the results go. Rename it, or give --out another folder.")
    with tempfile.TemporaryDirectory(prefix="optcourse-", ignore_cleanup_errors=True) as temporary:
        files = [file for file in unpack.find(paths, Path(temporary)) if not sheet or file.path != sheet.absolute()]
        handins, others = roll.take(files, lessons)
        if not handins:
            raise ValueError(f"There is no .ipynb file in {', '.join(map(str, paths))}.")
        if earlier := results.make_room(out):
            print(f"The earlier results are kept in {earlier}.")
        print("This runs the code in the notebooks, with your rights. It is no sandbox.")
        print("The worked solutions are public, so a pass does not show who wrote the answer.", flush=True)
        with _stopped_by_signals() as stop:
            _run_all([handin for handin in handins if handin.steps], stop)
            rows = grades.of_class(handins, lessons)
            tables.write(handins, rows, out)
            left_out = book.fill(rows) if book else {}
            pages.write(handins, rows, others, left_out, out, earlier)
            if book:
                book.write(out / results.GRADEBOOK)
                missing = f" Students not entered, whom the summary lists: {len(left_out)}." if left_out else ""
                print(f"{out / results.GRADEBOOK} is your sheet, with {column!r} filled in.{missing}")
    if stop.is_set():
        print("The run was interrupted. What it finished is written, and the other rows say that they have no mark.")
        raise KeyboardInterrupt


def _run_all(handins: Sequence[Handin], stop: threading.Event) -> None:
    progress = tqdm(total=len(handins), desc="Marking", unit="notebook")
    with ThreadPoolExecutor(_cores()) as pool, progress:  # each thread only watches a process
        waiting = {pool.submit(_run, handin, stop) for handin in handins}
        while waiting:
            done, waiting = wait(waiting, timeout=0.2)  # on Windows, an endless wait would not hear Ctrl+C
            if done and not stop.is_set():
                progress.update(len(done))


def _run(handin: Handin, stop: threading.Event) -> None:
    try:
        watch.run(handin, stop)
    except Exception as error:  # one hand-in must not cost the class its marks
        handin.fault = f"marking it raised {type(error).__name__}: {error}"


@contextlib.contextmanager
def _stopped_by_signals() -> Iterator[threading.Event]:
    """An event that Ctrl+C or `kill` sets, so that not even a second one cuts the writing short."""
    stop = threading.Event()
    with contextlib.ExitStack() as restore:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                restore.callback(signal.signal, number, signal.signal(number, lambda *_: stop.set()))
        yield stop


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
