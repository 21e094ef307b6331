"""The `optcourse` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may hold letters that its code page lacks
        sys.stdout.reconfigure(errors="backslashreplace")  # as stderr always does
    options = _parser().parse_args(arguments)
    try:
        return int(options.run(options))
    except (ValueError, OSError, ImportError) as error:
        print(f"optcourse {options.command}: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(f"optcourse {options.command}: interrupted.", file=sys.stderr)
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="optcourse", description="A short course on integer optimisation.")
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser("lab", help="copy the lessons to a folder and open JupyterLab there")
    lab.add_argument("folder", nargs="?", type=Path, default=Path("workbook"), metavar="DIR", help="default: workbook")
    lab.add_argument("--no-browser", action="store_true", help="only print the address")
    lab.add_argument("--port", type=int, help="default: the first free port from 8888")
    lab.add_argument("--copy-only", action="store_true", help="copy the lessons, and do not start JupyterLab")
    lab.add_argument("--update", action="store_true", help="bring the lessons up to date first, keeping your work")
    lab.set_defaults(run=_lab)

    mark = commands.add_parser(
        "mark",
        help="check the answers in notebooks, and write marks.csv, grades.csv and a feedback page for each",
        epilog="This runs the notebooks' code as you, and is no sandbox. The worked solutions are public.",
    )
    mark.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="a notebook, or a folder or zip of them")
    mark.add_argument("--out", type=Path, default=Path("marks"), metavar="DIR", help="default: marks")
    mark.add_argument("--only", metavar="1.1,1.3", help="the exercises that count, by number or key; default: all")
    mark.add_argument("--gradebook", type=Path, metavar="FILE", help="fill in a copy of your platform's exported sheet")
    mark.add_argument("--column", metavar="NAME", help="the column of that sheet to fill; default: Grade")
    mark.set_defaults(run=_mark)

    build = commands.add_parser("build", help="write the site, the slides and the handouts")
    build.add_argument("folder", nargs="?", type=Path, default=Path("site"), metavar="DIR", help="default: site")
    build.add_argument("--repository", metavar="URL", help="the course's address, for links to it and to Binder")
    build.set_defaults(run=_build)

    for command in (lab, build):
        command.add_argument("--no-solutions", action="store_true", help="leave out the worked solutions")

    commands.add_parser("doctor", help="check the installation").set_defaults(run=_doctor)

    refresh = commands.add_parser("refresh", help="for authors: run the notebooks again and rewrite figures/")
    refresh.add_argument("notebooks", nargs="*", type=Path, metavar="NOTEBOOK", help="default: all lessons")
    refresh.set_defaults(run=_refresh)
    return parser


# Each command imports what it needs when it runs, so that `doctor` still works when a package is missing.


def _lab(options: argparse.Namespace) -> int:
    from optcourse import workbook

    done = workbook.prepare(options.folder, solutions=not options.no_solutions, update=options.update)
    if options.copy_only:
        return 0 if done else 1
    from optcourse import lab

    return lab.serve(options.folder, browser=not options.no_browser, port=options.port)


def _mark(options: argparse.Namespace) -> int:
    from optcourse.mark import mark

    if options.column and not options.gradebook:
        raise ValueError("--column names a column of your platform's sheet. Give that sheet as --gradebook FILE.")
    mark(options.paths, options.out, only=options.only, sheet=options.gradebook, column=options.column or "Grade")
    return 0


def _build(options: argparse.Namespace) -> int:
    from optcourse.publish import build

    build(options.folder, solutions=not options.no_solutions, repository=options.repository)
    return 0


def _doctor(options: argparse.Namespace) -> int:
    from optcourse.doctor import doctor

    return 0 if doctor() else 1


def _refresh(options: argparse.Namespace) -> int:
    from optcourse.refresh import refresh

    refresh(options.notebooks)
    return 0
