"""Who gets a row, and under which name. No notebook is run here."""

import struct
from pathlib import Path

import pytest

from optcourse.mark import platforms, roll, unpack
from tests.mark.made_up import CHECK, COURSE, WRONG, notebook, write, zipped

ONE, TWO = notebook(WRONG, CHECK), notebook("def permutation_matrix(a, y): pass")
L1, L2 = (f"{lesson.name}.ipynb" for lesson in COURSE[:2])
MOODLE, BLACKBOARD = "{}_assignsubmission_file/{}", "HW_1_{}_attempt_2026-12-{}-09-00-00{}"
RECEIPT = "Name: A Student ({})\n\nSubmission Field:\n{}\n\nComments:\nThere are no student comments.\n\nFiles:\n"
NO_TEXT = "There is no student submission text data for this assignment."


def taken(tmp_path, files, given="in"):
    write(tmp_path / "in", files)
    (tmp_path / "spare").mkdir(exist_ok=True)
    return roll.take(unpack.find([tmp_path / given], tmp_path / "spare"), COURSE)[0]


def students(handins):
    """A "?" follows the student of a file that cannot be marked."""
    return sorted(handin.student + "?" * bool(handin.fault) for handin in handins)


CLASSES = {
    "Moodle": (
        {
            MOODLE.format("Zoë Ng_1", L1): ONE,
            MOODLE.format("Zoë Ng_1", "print.pdf"): "",
            MOODLE.format("Al Li_2", "x.ipynb.json"): ONE,
            MOODLE.format("Al Li_3", "work.zip"): zipped({"w/x.ipynb.txt": ONE, "__MACOSX/w/._x.ipynb": ""}),
            MOODLE.format("Bo_4", "x.html"): "",
            MOODLE.format("Bo_4", "x.pdf"): "",
            MOODLE.format("Cy_5", "x.backup-1.ipynb"): ONE,
            MOODLE.format("Di_6", "x.zip"): "half a zip",
            MOODLE.format("Ed_7", "x.zip"): zipped({}),
            MOODLE.format("Hal_10", "START_HERE.md"): "",
            "Fay_8_assignsubmission_onlinetext/onlinetext.html": "",
            "Gus_9_assignsubmission_file_no suffix": ONE,
        },
        ["Al Li (2)", "Al Li (3)", "Bo?", "Cy", "Di?", "Ed?", "Fay?", "Gus", "Hal?", "Zoë Ng"],
    ),
    "Canvas": (
        {
            f"ngzoe_101_5001_{L1}": ONE,
            "ngzoe_101_5002_data.csv": "",
            f"lial_LATE_102_5003_{L1}": ONE,
            "lial_103_5004_hw_1_2026_al.zip": zipped({"hw_1_2026_al.ipynb": ONE}),
            "bo_104_text.html": "",
            "cy_105_5005_x.7z": "",
        },
        ["bo?", "cy?", "lial (102)", "lial (103)", "ngzoe"],
    ),
    "anonymous Canvas": (
        {
            f"anon_aB3xZ_5001_{L1}": ONE,
            "anon_aB3xZ_5002_tills.ipynb": ONE,
            f"LATE_anon_12345_5003_{L1}": ONE,
            "anon_Qq7Qq_text.html": "",
        },
        ["anon_12345", "anon_Qq7Qq?", "anon_aB3xZ", "anon_aB3xZ"],
    ),
    "Brightspace": (
        {
            f"2712-44 - Ann Lee - Dec 5, 2026 1149 AM/{L1}": ONE,
            "2712-44 - Ann Lee - Dec 5, 2026 110 PM - Lee - again.ipynb": ONE,
            "2713-44 - Bo Li-Ng - 05 December 2026 0949 - x.pdf": "",
            "2714-44 - Cy - 5 déc. 2026 949/x.ipynb": ONE,
            "2715-44 - Cy - 2026-12-05 0949 - x.zip": zipped({L1: ONE}),
            "index.html": "",
        },
        ["Ann Lee", "Ann Lee", "Bo Li-Ng?", "Cy (2714)", "Cy (2715)"],
    ),
    "Blackboard": (
        {
            BLACKBOARD.format("al_li", 10, ".txt"): RECEIPT.format("al_li", NO_TEXT),
            BLACKBOARD.format("al_li", 10, f"_{L1}"): ONE,
            BLACKBOARD.format("al_li", 11, "_x.pdf"): "",
            BLACKBOARD.format("bo_li", 10, ".txt"): RECEIPT.format("bo_li", NO_TEXT),
            BLACKBOARD.format("bo_li", 10, "_x.ipynb.txt"): ONE,
            BLACKBOARD.format("cy", 10, ".txt"): RECEIPT.format("cy", "def open_tills(): ..."),
            BLACKBOARD.format("di", 10, ".txt"): RECEIPT.format("di", NO_TEXT),
        },
        ["al_li", "al_li?", "bo_li", "cy?"],
    ),
    "files": (
        {"al.ipynb": ONE, "al.pdf": "", f"bo_{L1}": ONE, f"bo_{L2}": TWO, "cy.pdf": "", "list.csv": "", L1: ONE},
        [L1[:-6], "al", "bo", "bo", "cy?"],
    ),
    "downloads": ({L1: ONE, L1.replace(".", " (1)."): ONE}, [L1[:-6], L1[:-6] + " (1)"]),
    "folders": (
        {
            f"al/workbook/{L1}": ONE,
            "al/workbook/backups/" + L1.replace(".", ".backup-1."): ONE,
            "al/report/x.pdf": "",
            f"bo/{L1}": ONE,
            "bo/Bo HW1 final.ipynb": ONE,
            "bo/" + L2.replace("ipynb", "pdf"): "",
            "cy.zip": zipped({"cy/x.ipynb": "{", "cy/backups/x.backup-1.ipynb": ONE}),
            "di/x.pdf": "",
            "ed/part1.ipynb": ONE,
            "ed/Exercise 1.3.ipynb": ONE,
            "di/figures/x.png": "",
        },
        ["al", "bo", "bo", "bo?", "cy", "cy?", "di?", "ed", "ed"],
    ),
    "groups": (
        {f"A/al/{L1}": ONE, f"B/al/{L1}": ONE, "B/bo/x.pdf": "", "C/cy.ipynb": ONE, "C/di.ipynb": ONE, "C/ed.pdf": ""},
        ["A/al", "B/al", "B/bo?", "C/cy", "C/di", "C/ed?"],
    ),
    "like Canvas": (
        dict.fromkeys(["hw_1_2026_al.ipynb", "hw_1_2026_bo.ipynb", "cy_2_345_x.ipynb", "di_3_456_x.ipynb"], ONE),
        ["cy", "di", "hw_1_2026_al", "hw_1_2026_bo"],
    ),
    "like Canvas, with numbers": (
        dict.fromkeys(["or_301_5001_al.ipynb", "or_301_5002_bo.ipynb"], ONE),
        ["or_301_5001_al", "or_301_5002_bo"],
    ),
}


@pytest.mark.parametrize("kind", CLASSES)
@pytest.mark.parametrize("packing", ["folder", "zip", "zipped folder"])
def test_every_student_has_a_row_of_their_own(tmp_path, kind, packing):
    files, expected = CLASSES[kind]
    if packing == "folder":
        assert students(taken(tmp_path, files)) == expected
    else:
        files = {f"class/{name}" if packing == "zipped folder" else name: text for name, text in files.items()}
        assert students(taken(tmp_path, {"all.zip": zipped(files)}, "in/all.zip")) == expected


@pytest.mark.parametrize(
    ("name", "student"), [(MOODLE.format("Al Li_2", L1), "Al Li"), (f"al/{L1}", "al"), (f"li_LATE_1_234_{L1}", "li")]
)
def test_one_late_file_has_its_student(tmp_path, name, student):
    assert students(taken(tmp_path, {name: ONE}, f"in/{name}")) == [student]


def test_brightspace_s_times_are_put_in_order():
    dates = [
        "Sep 30, 2026 1159 PM",
        "Dec 5, 2026 1205 AM",
        "Dec 5, 2026 949 AM",
        "5 Dec 2026 1149",
        "Dec 5, 2026 110 PM",
    ]
    times = [platforms._time(date) for date in dates]
    assert times == sorted(set(times)) and times[-1] == "2026-12-05 13:10:00"


def test_a_workbook_is_one_student_s(tmp_path):
    files = {L1: ONE, L2: TWO, L1.replace(".", "-Copy1."): ONE, "START_HERE.md": "", "samples/a.csv": "", "b.py": ""}
    assert students(taken(tmp_path, files)) == ["in"] * 3


def test_a_notebook_finds_its_own_files_under_the_names_that_they_were_sent_with(tmp_path):
    files = {"al_1_101_x.ipynb": notebook("import mine", WRONG), "al_1_102_mine.py": "AL", "bo_2_103_mine.py": "BO"}
    al, bo = taken(tmp_path, {"all.zip": zipped(files)})
    assert {name: path.read_text() for name, path in al.belongings.items()} == {Path("mine.py"): "AL"}
    assert "not a notebook" in bo.fault


def test_no_name_in_a_zip_leads_outside_the_temporary_folder(tmp_path):
    names = ["../../al.ipynb", f"{tmp_path}/bo.ipynb", "..\\cy.ipynb", "d" * 300 + ".ipynb"]
    handins = taken(tmp_path, {"all.zip": zipped(dict.fromkeys(names, ONE))})
    assert len(handins) == 4 and not any(handin.fault for handin in handins)
    assert {path.parent.name for path in tmp_path.rglob("*") if path.is_file()} == {"in", "spare"}


def declaring(size, names):
    """A zip whose directory says that each file has this size."""
    first, *entries = zipped(dict.fromkeys(names, ONE)).split(b"PK\1\2")
    return b"PK\1\2".join([first, *(entry[:20] + struct.pack("<I", size) + entry[24:] for entry in entries)])


def nested(depth):
    return zipped({"x.zip": nested(depth - 1)} if depth else {"x.ipynb": ONE})


@pytest.mark.parametrize(
    "content",
    [
        declaring(4 * 10**9, ["x.ipynb"]),
        declaring(150 * 10**6, [f"{k}.ipynb" for k in range(100)]),
        zipped({f"{k}.txt": "" for k in range(201)}),
        nested(20),
    ],
    ids=["one file", "size", "count", "nesting"],
)
def test_past_a_limit_a_zip_is_refused_and_costs_no_other_student(tmp_path, monkeypatch, content):
    monkeypatch.setattr(unpack, "ZIP_LIMITS", (200, unpack.ZIP_LIMITS[1]))
    with pytest.raises(ValueError, match=r"refused.*limit"):
        taken(tmp_path, {"all.zip": content})
    al, bo = taken(tmp_path, {"all.zip": zipped({"al.ipynb": ONE, "bo.zip": content})})
    assert not al.fault and "limit" in bo.fault and bo.student.startswith("bo")
