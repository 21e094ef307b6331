"""The releases, earliest first. Each has a folder here, named after its commit, whose files are never edited.

A folder holds the notebooks as `lab` handed them out, and in `interface.json` the names that were new or changed.
"""

from pathlib import Path

RELEASES = [Path(__file__).with_name(commit) for commit in ("7b82308", "e9b67e4", "dc53b1c")]
NOTEBOOKS = [path for release in RELEASES for path in sorted(release.glob("*.ipynb"))]
