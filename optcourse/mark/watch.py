"""Run a notebook's steps in a new process. If one kills it or overruns, start again without that step."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import psutil

from optcourse.mark import belongings
from optcourse.mark.handins import Handin
from optcourse.mark.plan import Step

# The checks stop a Python loop by themselves. These limits, for each step, catch what they cannot.
CPU_SECONDS = 30.0
SPARE_CPU_SECONDS = 5.0  # for a cell that no answer is seen to need
MEMORY = 2 * 10**9  # bytes, on top of what the step started with
_START_SECONDS = 120.0
_LEAST_SHARE = 0.04  # of a core. Code that gets less is asleep, and its waiting counts against its time
_PAUSE = 0.1
_ENVIRONMENT = {"MPLBACKEND": "agg", "PYTHONHASHSEED": "0", "PYTHONIOENCODING": "utf-8:replace"} | dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"
)


def run(handin: Handin, stop: threading.Event) -> None:
    """Fill in the hand-in's verdicts, or its fault. Give up as soon as `stop` is set."""
    handin.verdicts = _verdicts(handin, handin.steps, stop)
    lost = set(handin.tried) - set(handin.passed)
    again = _verdicts(handin, [step for step in handin.earlier_steps if not step.key or step.key in lost], stop)
    handin.once_passed = {key for key, verdict in again.items() if verdict["state"] == "passed"}


def _verdicts(handin: Handin, plan: Sequence[Step], stop: threading.Event) -> dict[str, dict[str, Any]]:
    steps = list(plan)
    verdicts: dict[str, dict[str, Any]] = {}
    faults: dict[int, str] = {}  # what went wrong in each cell
    needed = set().union(*(step.needs for step in steps))
    while any(step.key for step in steps):
        limits = [CPU_SECONDS if step.key or step.cell in needed else SPARE_CPU_SECONDS for step in steps]
        results, cause = ([], "") if stop.is_set() else _attempt(handin, steps, [_START_SECONDS, *limits], stop)
        if stop.is_set():
            handin.fault = "the run was interrupted"
            return {}
        if not results:
            handin.fault = f"Python {cause} as it started. Run `optcourse doctor`"
            return {}
        finished = list(zip(steps, results[1:], strict=False))
        if len(finished) < len(steps):
            fatal = steps.pop(len(finished))
            finished.append((fatal, {"state": "not right yet", "message": f"Your code {cause}.", "fault": cause}))
        for step, result in finished:
            if not step.key:
                faults |= {step.cell: result["fault"]} if "fault" in result else {}
            elif step.key not in verdicts or result["state"] == "passed" != verdicts[step.key]["state"]:
                failed = {cell: faults[cell] for cell in sorted(step.needs) if cell in faults}
                verdicts[step.key] = result | {"faults": failed, "remark": step.remark}
        checked = [step for step, _ in finished if step.key]
        steps = [step for step in steps if step not in checked]
    return verdicts


def _attempt(
    handin: Handin, steps: Sequence[Step], limits: Sequence[float], stop: threading.Event
) -> tuple[list[dict[str, Any]], str]:
    """What one process reported, and why it went no further."""
    assert handin.lesson
    with tempfile.TemporaryDirectory(prefix="optcourse-", ignore_cleanup_errors=True) as temporary:
        job, results, folder = (Path(temporary, name) for name in ("job.json", "results.jsonl", "workbook"))
        job.write_text(json.dumps([handin.lesson.topic, [(step.source, step.key) for step in steps]]), "utf-8")
        results.touch()
        belongings.copy(handin.belongings, folder)
        places = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), "IPYTHONDIR": temporary}
        process = psutil.Popen(
            [sys.executable, "-P", Path(__file__).with_name("session.py"), job, results],
            cwd=folder,
            env=os.environ | _ENVIRONMENT | places,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        try:
            lines, cause = _watch(process, results, limits, stop)
        finally:
            _end(process)
        return [json.loads(line) for line in lines], cause


def _watch(
    process: psutil.Popen, results: Path, limits: Sequence[float], stop: threading.Event
) -> tuple[list[bytes], str]:
    """Wait until the process ends or breaks a limit. Time is CPU time, so a busy computer changes no mark."""
    step, polls, memory, family = -1, 0, 0, [process]
    while process.poll() is None and not stop.wait(_PAUSE):
        if polls % 10 == 0:  # looking for children is slow
            family = _family(process)
        earlier, (cpu, memory) = memory, _usage(family)
        lines = _lines(results)
        if (done := min(len(lines), len(limits) - 1)) > step:
            step, polls, first_cpu, first_memory = done, 0, cpu, earlier
        polls += 1
        if memory - first_memory > MEMORY:
            return lines, f"took more than {MEMORY / 1e9:g} GB of memory"
        if max(cpu - first_cpu, polls * _PAUSE - (cpu - first_cpu) / _LEAST_SHARE) > limits[step]:
            return lines, f"did not end within {limits[step]:g} s"
    return _lines(results), "crashed or ended the process"


def _lines(results: Path) -> list[bytes]:
    """The lines that are complete."""
    with contextlib.suppress(OSError):
        return results.read_bytes().split(b"\n")[:-1]
    return []


def _family(process: psutil.Popen) -> list[psutil.Process]:
    with contextlib.suppress(psutil.Error):
        return [process, *process.children(recursive=True)]
    return []


def _usage(family: Sequence[psutil.Process]) -> tuple[float, int]:
    cpu, memory = 0.0, 0
    for member in family:
        with contextlib.suppress(psutil.Error):
            cpu += sum(member.cpu_times()[:4])
            memory += member.memory_info().rss
    return cpu, memory


def _end(process: psutil.Popen) -> None:
    for member in _family(process):
        with contextlib.suppress(psutil.Error):
            member.kill()
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)  # its own group, which holds any children that it left behind
    process.wait()
