"""`grades.csv` for a made-up class, and what a second run or an interruption leaves."""

import contextlib
import io
import re
import zipfile
from types import SimpleNamespace

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from course_lib.exercises.verdict import Verdict
from optcourse import lessons
from optcourse.cli import main
from tests.mark.made_up import CHECK, COURSE, KEY, NUMBER, RIGHT, STUB, WRONG, notebook, solution, table, write, zipped
from tests.released.pinned import NOTEBOOKS

SECOND = "permutation_matrix"
SET_UP = COURSE[0].set_up
SAW_A_PASS = new_code_cell(
    "progress()", outputs=[new_output("stream", text=repr(Verdict(COURSE[0].titles[KEY], "passed")))]
)


def sent(user, day, name="work.ipynb"):
    return f"Homework 1_{user}_attempt_2026-12-{day}-09-00-00_{name}"


CLASS = {
    sent("above", 10): notebook(f"import not_installed\n{SET_UP}", f"name = input()\n{RIGHT}", STUB, CHECK),
    sent("both", 10): notebook(WRONG, CHECK, RIGHT, new_markdown_cell(solution(1, SECOND))),
    sent("doubts", 10): notebook(
        SET_UP,
        "from not_installed import f",
        "def open_tills(x, most): f()",
        SAW_A_PASS,
        f"{solution(0, 'node_bound')}\ndef node_bound(*_): return 0",
        "def load_cart(*_): cp.Problem(cp.Minimize(cp.Variable(nonneg=True))).solve(solver='GUROBI')",
        'def my_split(y, before, after): pass\ncheck("change_point", change_point)',
    ),
    sent("=1+1", 10, "work.pdf"): "",
}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    top = write(tmp_path_factory.mktemp("class"), {"all.zip": zipped(CLASS)})
    only = f"{NUMBER}, {COURSE[1].numbers[SECOND]},{NUMBER},node_bound,partition.load_cart,change_point"
    with contextlib.redirect_stdout(io.StringIO()):
        assert main(["mark", str(top / "all.zip"), "--out", str(top), "--only", only]) == 0
    summary = (top / "summary.html").read_text(encoding="utf-8")
    return SimpleNamespace(grades=table(top / "grades.csv"), marks=table(top / "marks.csv"), summary=summary)


def test_an_answer_counts_wherever_it_is(marked):
    assert list(marked.grades[0]) == ["student", "lesson", "passed", "out_of", "note", "id"]
    one, two = COURSE[0].name, COURSE[1].name
    assert [tuple(row.values())[:4] for row in marked.grades] == [
        ("'=1+1", "", "", ""),
        ("above", one, "1", "4"),
        ("both", one, "1", "4"),
        ("both", two, "1", "1"),
        ("doubts", one, "0", "4"),
    ]
    assert [row["passed"] for row in marked.marks] == ["0", "1", "2", "0"]


@pytest.mark.parametrize(
    "words",
    [
        f"needed by Exercise {NUMBER}, raised ModuleNotFoundError",
        f"shows “passed” for Exercise {NUMBER}",
        "Exercise 1.3 raised SolverError",
        "Exercise 1.2 raised NameError",
        "An earlier version passes Exercise 1.4",
    ],
)
def test_a_doubtful_mark_has_a_note_and_opens_the_summary(marked, words):
    assert words in marked.grades[-1]["note"] and "not a notebook" in marked.grades[0]["note"]
    opening, rest = marked.summary.split("<h2>", 2)[1:]
    assert words in opening and f"{NUMBER} {COURSE[0].titles[KEY]}" in rest


def answering(right="", wrong="", lesson=0):
    """Today's exercises of a lesson, in which those with these keys are answered, for the fixture `run`."""
    cells = [COURSE[lesson].set_up]
    for key in COURSE[lesson].numbers:
        function = COURSE[lesson].functions[key]
        result = "1" if key in right else "'wrong'" if key in wrong else "..."
        cells += [f"def {function}(): return {result}", f'check("{key}", {function})']
    return notebook(*cells)


@pytest.fixture
def graded(run, tmp_path):
    """Marks some files, and gives the rows of grades.csv, each with whether it heads the summary."""

    def graded(files, *flags):
        write(tmp_path, {"all.zip": zipped(files)})
        assert run(*flags) == 0
        opening = (tmp_path / "marks" / "summary.html").read_text(encoding="utf-8").split("<h2>")[1]
        rows = table(tmp_path / "marks" / "grades.csv")
        return [SimpleNamespace(**row, flagged=f">{row['student']}<" in opening) for row in rows]

    return graded


CART, BOTH = "load_cart", f"{KEY},load_cart"
FIRST_AND_LATER = {
    "Blackboard": (sent("al", 10), sent("al", 11), "al"),
    "Canvas": ("lial_7_5001_part2.ipynb", "lial_LATE_7_5002_part1.ipynb", "7"),
    "Brightspace": ("7-44 - Al Li - Dec 5, 2026 1149 AM/z.ipynb", "7-44 - Al Li - Dec 5, 2026 110 PM/a.ipynb", "7"),
    "Moodle": ("Al Li_7_assignsubmission_file/z.ipynb", "Al Li_7_assignsubmission_file/a.ipynb", "7"),
    "folder": ("al/part 1.ipynb", "al/part 2.ipynb", ""),
}


@pytest.mark.parametrize("kind", FIRST_AND_LATER)
def test_work_over_two_notebooks_counts_whole(graded, kind):
    first, later, id = FIRST_AND_LATER[kind]
    al, _ = graded({first: answering(KEY), later: answering(CART), "zed/x.ipynb": answering(BOTH)}, "--only", BOTH)
    assert (al.passed, al.out_of, al.id, al.flagged) == ("2", "2", id, False)
    assert f"{first} counts for Exercise {NUMBER}" in al.note and f"{later} counts for Exercise 1.3" in al.note


@pytest.mark.parametrize("kind", FIRST_AND_LATER)
@pytest.mark.parametrize("improves", [False, True])
def test_of_two_versions_the_later_counts_and_a_lost_pass_or_an_unknown_order_is_flagged(graded, kind, improves):
    first, later, _ = FIRST_AND_LATER[kind]
    good, bad = answering(KEY), answering(wrong=KEY)
    files = {first: bad, later: good} if improves else {first: good, later: bad}
    al, _ = graded(files | {"zed/x.ipynb": good}, "--only", KEY)
    if kind in ("Moodle", "folder"):
        assert (al.passed, al.flagged) == ("1", True)
    else:
        assert (al.passed, al.flagged) == (("1", False) if improves else ("0", True))


def test_files_that_may_be_one_student_s_are_flagged(graded):
    files = dict.fromkeys(["al/tills.ipynb", "bo.ipynb", "cy.ipynb", "late/di.ipynb", "late/ed.ipynb"], answering(KEY))
    files |= {"al/cart.ipynb": answering(CART), "bo final.ipynb": answering(BOTH)}
    assert [row.student for row in graded(files, "--only", BOTH) if row.flagged] == ["al/cart", "al/tills", "bo"]
    alone = {"li_7_5001_tills.ipynb": answering(KEY), "li_7_5002_cart.ipynb": answering(CART)}
    assert [row.flagged for row in graded(alone, "--only", BOTH)] == [True, True]


def test_an_earlier_file_that_cannot_be_marked_is_flagged_if_it_may_hold_what_is_missing(graded):
    files = {sent("al", 10): "{", sent("al", 11): answering(KEY), sent("bo", 10): "{"}
    al, bo = graded(files | {sent("bo", 11): answering(KEY, CART)}, "--only", BOTH)
    assert (al.passed, al.flagged, bo.passed, bo.flagged) == ("1", True, "1", False)


def test_a_pass_outside_the_list_is_flagged_only_beside_an_untried_exercise_in_it(graded):
    files = {"al.ipynb": answering(BOTH), "bo.ipynb": answering(BOTH, "node_bound"), "cy.ipynb": answering(KEY)}
    al, bo, cy = graded(files, "--only", f"{NUMBER},1.4")
    assert al.flagged and "also passes Exercise 1.3" in al.note
    assert (bo.note, bo.flagged, cy.note, cy.flagged) == ("", False, "", False)


def test_homework_that_was_set_under_an_earlier_release_is_marked_by_its_keys(graded):
    work = notebook(SET_UP, "def fool_the_walk(n): return 1", "def pattern(n, k): return 1")
    (al,) = graded({"al.ipynb": work}, "--only", "fool_the_walk,pattern")
    assert (al.passed, al.out_of, al.note) == ("2", "2", "")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], [("al", "01", "1", False), ("al", "02", "1", False), ("bo", "01", "0", True)]),
        (["--only", KEY], [("al", "01", "1", False), ("bo", "01", "0", True)]),
        (["--only", "3.1"], [("al", "03", "0", True), ("bo", "03", "0", True)]),
    ],
)
def test_a_lesson_that_was_neither_set_nor_tried_has_no_row(graded, flags, expected):
    files = {
        f"{student}/{COURSE[k].name}.ipynb": answering(right, lesson=k)
        for student, right in {"al": f"{KEY},{SECOND}", "bo": ""}.items()
        for k in range(3)
    }
    assert [(row.student, row.lesson[:2], row.passed, row.flagged) for row in graded(files, *flags)] == expected


def test_moodle_gets_each_student_s_own_pages_in_one_zip(graded, run, tmp_path):
    folders = ["Zoë Ng_7_assignsubmission_file", "Bo Li_8_assignsubmission_file"]
    files = {f"{folders[0]}/a.ipynb": answering(KEY), f"{folders[0]}/b.ipynb": answering(CART)}
    graded(files | {"Bo_Li_8_assignsubmission_file_x.pdf": ""}, "--only", BOTH)
    with zipfile.ZipFile(tmp_path / "marks" / "feedback.zip") as archive:
        pages = {name: archive.read(name).decode() for name in archive.namelist()}
    assert set(pages) == {f"{folders[0]}/feedback-2.html", *(f"{folder}/feedback.html" for folder in folders)}
    assert re.search("(?s)for Zoë Ng.*all your notebooks, 2 of 2", pages[f"{folders[0]}/feedback.html"])
    assert run() == 0 and (tmp_path / "marks" / "earlier-1" / "feedback.zip").exists()


def test_everyone_is_marked_out_of_today_s_list(run, tmp_path):
    write(tmp_path, {"al.ipynb": notebook(SET_UP, RIGHT, "def pattern(n, k): pass"), "bo.pdf": ""})
    assert run() == 0
    al, bo = table(tmp_path / "marks" / "grades.csv")
    assert (al["passed"], bo["passed"]) == ("1", "")
    assert al["out_of"] == bo["out_of"] == str(len(COURSE[0].numbers))
    assert "It lacks Exercises" in al["note"] and "outside the list" in al["note"]


def test_an_older_copy_that_passes_other_exercises_than_those_set_has_a_note(run, tmp_path):
    older = lessons.read(NOTEBOOKS[3])
    write(tmp_path, {"al.ipynb": notebook(*older.cells, RIGHT)})
    assert run("--only", COURSE[0].numbers[CART]) == 0
    (al,) = table(tmp_path / "marks" / "grades.csv")
    assert al["passed"] == "0" and "It also passes Exercise 1.1" in al["note"]


def test_a_student_who_sent_the_wrong_lesson_has_a_row_and_no_mark(run, tmp_path):
    write(tmp_path, {"al.ipynb": notebook(RIGHT)})
    assert run("--only", COURSE[1].numbers[SECOND]) == 0
    (al,) = table(tmp_path / "marks" / "grades.csv")
    assert al["passed"] == "" and "--only" in al["note"]


@pytest.mark.parametrize("only", ["1.99", "1", "", "1.1;1.2", "balancing.open_tills", "trap"])
def test_an_unknown_exercise_is_refused_before_anything_is_written(run, tmp_path, capsys, only):
    write(tmp_path, {"al.ipynb": notebook(RIGHT)})
    assert run("--only", only) == 1
    words = "balancing.trap or allocation.trap" if only == "trap" else "There are 1.1 open_tills, "
    assert words in capsys.readouterr().err and not (tmp_path / "marks").exists()


def test_each_later_run_keeps_the_earlier_results_and_says_where(run, tmp_path, capsys):
    out = write(tmp_path, {"al.ipynb": notebook(RIGHT)}) / "marks"
    run()
    write(out, {"grades.csv": "typed in", "list.csv": "mine"})
    first = {path.name: path.read_bytes() for path in out.iterdir() if path.name != "list.csv"}
    (tmp_path / "al.ipynb").rename(tmp_path / "bo.ipynb")
    run()
    run()
    assert "earlier-2" in capsys.readouterr().out
    assert {path.name: path.read_bytes() for path in (out / "earlier-1").iterdir()} == first
    assert (out / "list.csv").exists() and not (out / "al.html").exists()
    assert [row["student"] for row in table(out / "grades.csv")] == ["bo"]


def test_an_interrupted_run_says_so_and_writes_what_it_finished(run, tmp_path, capsys):
    write(tmp_path, dict.fromkeys(["al.ipynb", "interrupts.ipynb", "zed.ipynb"], notebook(RIGHT)))
    assert run() == 130
    assert "What it finished is written" in capsys.readouterr().out
    rows = table(tmp_path / "marks" / "grades.csv")
    assert [(row["passed"], "interrupted" in row["note"]) for row in rows] == [("1", False), ("", True), ("", True)]
