"""Which tests are slow, and how the tests are shared between the workers."""

import gc
import os

import pytest

# The slow tests, by the start of their ids, longest first. They run first, and `--quick` leaves them out.
SLOW = (
    "tests/browser/",
    "tests/exercises/test_lessons.py::test_a_different_right_answer",
    "tests/exercises/test_lessons.py::test_plausible_wrong_answers",
    "tests/released/test_notebooks.py",
    "tests/exercises/test_mutants.py",
    "tests/test_installed.py",
    "tests/test_start.py",
    "tests/publish/test_build.py",
    "tests/mark/",
    "notebooks/",
)

# The workers fill the cores already, and the matrices are small.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow tests, which conftest.py lists")


def rank(item):
    return next((k for k, start in enumerate(SLOW) if item.nodeid.startswith(start)), len(SLOW))


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    items.sort(key=rank)
    if config.option.quick:
        config.hook.pytest_deselected(items=[item for item in items if rank(item) < len(SLOW)])
        items[:] = [item for item in items if rank(item) == len(SLOW)]
    gc.freeze()  # the libraries stay loaded, so the garbage collector need not go through them again and again


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    from xdist.scheduler import LoadScopeScheduling  # nbval runs the notebooks without xdist too

    class ByFile(LoadScopeScheduling):
        """A worker takes a file at a time. The browser's tests go together, to share one site and one JupyterLab."""

        def _split_scope(self, nodeid):
            return "browser" if nodeid.startswith("tests/browser/") else nodeid.partition("::")[0]

    config.option.loadscopereorder = False  # keep the order above, so that short files fill the gaps at the end
    return ByFile(config, log) if config.option.dist == "loadscope" else None
