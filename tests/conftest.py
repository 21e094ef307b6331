"""Fixtures that tests in several folders share."""

import copy
import hashlib
import os

import pytest
import scipy.sparse

from course_lib.solver import scip
from optcourse.publish import browser


@pytest.fixture(scope="session")
def chromium():
    """The browser's path. Without one a test is skipped, or fails if OPTCOURSE_REQUIRE_BROWSER is set."""
    found = browser.find_browser()
    if found is None:
        stop = pytest.fail if os.environ.get("OPTCOURSE_REQUIRE_BROWSER") else pytest.skip
        stop(f"This test needs a browser. {browser.why_not_found()}")
    return found


_SOLVED = {}


@pytest.fixture
def shared_solves(monkeypatch):
    """SCIP gives the same matrices the same answer, so it is asked once, unless a limit stopped it."""
    run = scip.run

    def run_once(data, settings, deadline):
        A = scipy.sparse.coo_array(data["A"])
        arrays = [A.row, A.col, A.data, *(data[key] for key in ("b", "c", "lower_bounds", "upper_bounds"))]
        rest = repr([data["dims"], sorted(data["bool_vars_idx"]), sorted(data["int_vars_idx"]), dict(settings)])
        key = (rest, *(hashlib.sha256(array.tobytes()).digest() for array in arrays))
        if key not in _SOLVED or _SOLVED[key].reason not in ("optimal", "infeasible"):
            _SOLVED[key] = run(data, settings, deadline)
        return copy.deepcopy(_SOLVED[key])

    monkeypatch.setattr(scip, "run", run_once)
