"""The case on which each listed wrong answer and each sampled mutant first fails, so that the tests can try it first.

    python -m tests.exercises.shortcuts

writes shortcuts.json again. An entry that is missing or stale costs only time: the answer then sits the whole check.
"""

import dataclasses
import itertools
import json
import zlib
from pathlib import Path

import numpy as np

from course_lib.exercises.checker import verdict_on
from course_lib.exercises.verdict import as_python
from tests.exercises import mutants
from tests.exercises.course import TASKS

FILE = Path(__file__).with_suffix(".json")
KNOWN = json.loads(FILE.read_text(encoding="utf-8"))


def name_of(code):
    return f"{zlib.crc32(code.encode()):08x}"


def fault(task, name, answer, *, draw=False):
    """What the answer is told if it fails on the case that is recorded under `name`, or else nothing."""
    if (place := KNOWN.get(str(task), {}).get(str(name))) is None:
        return ""
    cases = list(task.exercise.cases(np.random.default_rng(0)))[place : place + 1]
    verdict = verdict_on(dataclasses.replace(task.exercise, cases=lambda _: cases), answer, draw=draw)
    return repr(verdict) if verdict.state == "not right yet" else ""


def first_failures(task):
    """The place of that case among the check's own. A wrong answer goes by its number, and a mutant by its code."""
    answers = {k: wrong for k, (wrong, _) in enumerate(itertools.chain(*task.listed("WRONG")))}
    answers |= {name_of(code): task.function(code, bend=mutants.bend) for code in mutants.sample(task)[0]}
    places = {as_python(case): k for k, case in enumerate(task.exercise.cases(np.random.default_rng(0)))}
    failing = {name: task.verdict(answer).details.get("Smallest failing case") for name, answer in answers.items()}
    return {name: places[case] for name, case in failing.items() if case}


if __name__ == "__main__":
    lines = [f'"{name}": {json.dumps(first_failures(task))}' for name, task in TASKS.items()]
    FILE.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
