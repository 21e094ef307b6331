"""A running `optcourse lab`."""

import contextlib
import os
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

ADDRESS = re.compile(r"(http://127\.0\.0\.1:\d+)/lab\S*\?(token=\w+)\s")


@dataclass(frozen=True)
class Lab:
    """A running JupyterLab. Call it with a path, such as "lab/tree/a.ipynb", to get that path's address."""

    folder: Path
    server: str
    token: str

    def __call__(self, path):
        return f"{self.server}/{path}?{self.token}"


@contextlib.contextmanager
def serving(home):
    """A fresh `optcourse lab`, which knows nothing of the user's Jupyter."""
    places = ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {place: str(home / place.lower()) for place in places}
    log = home / "log.txt"
    with log.open("wb") as output:
        command = [sys.executable, "-m", "optcourse", "lab", str(home / "workbook"), "--no-browser"]
        server = psutil.Popen(command, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 180
        while not (address := ADDRESS.search(said := log.read_text(encoding="utf-8", errors="replace"))):
            assert server.poll() is None and time.monotonic() < deadline, said
            time.sleep(0.2)
        yield Lab(home / "workbook", *address.groups())
    finally:
        family = [*server.children(recursive=True), server] if server.poll() is None else []
        for process in family:
            process.kill()
        psutil.wait_procs(family, timeout=30)
