"""A cap on memory, so that a test of a size limit fails at once if the memory is spent."""

import contextlib
import sys
from pathlib import Path

import pytest


@contextlib.contextmanager
def memory_cap(megabytes):
    """Let this process grow by no more than this."""
    if sys.platform != "linux":
        pytest.skip("Only Linux enforces the cap.")
    import resource

    in_use = int(Path("/proc/self/statm").read_text(encoding="ascii").split()[0]) * resource.getpagesize()
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (in_use + megabytes * 2**20, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (soft, hard))
