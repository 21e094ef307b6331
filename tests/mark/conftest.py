import functools
import signal

import pytest

from optcourse import mark
from optcourse.cli import main
from optcourse.mark import course, watch

LESSON = functools.cache(course._lesson)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Marks `tmp_path` into a folder inside it, one notebook at a time, and starts no process.

    An answer passes, unless it is the stub or holds the word "wrong".
    """

    def attempt(handin, steps, limits, stop):
        if handin.student == "interrupts":
            signal.raise_signal(signal.SIGINT)
            assert stop.wait(60)
        results = [{}]
        for k, step in enumerate(steps):
            versions = [one.source for one in steps[:k] if f"def {step.source}(" in one.source]
            answer = versions[-1] if versions else "return ..."
            state = "not tried yet" if "return ..." in answer else "not right yet" if "wrong" in answer else "passed"
            results.append({"state": state, "message": ""})
        return results, ""

    monkeypatch.setattr(watch, "_attempt", attempt)
    monkeypatch.setattr(course, "_lesson", LESSON)
    monkeypatch.setattr(mark, "_cores", lambda: 1)
    monkeypatch.chdir(tmp_path)
    return lambda *flags: main(["mark", ".", *flags])
