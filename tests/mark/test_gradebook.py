"""`--gradebook`, on made-up sheets in each platform's form. In a sheet, <old|new> is a cell before and after."""

import re

import pytest

from tests.mark.made_up import KEY, RIGHT, notebook, write, zipped

PASS, FAIL = notebook(RIGHT), notebook("def open_tills(): return 'wrong'")


def moodle(*names):
    return {f"{name}_assignsubmission_file/x.ipynb": PASS for name in names}


# The files, the column, the encoding, the sheet, and the students who are listed as not entered.
CLASSES = {
    "Moodle": (
        moodle("Ann Lee_11", "Zoë OBrien_1", "Di Ng_14", "Gone_15", "Team A_16")
        | {"Ann Lee_12_assignsubmission_file/x.ipynb": FAIL, "Cy_13_assignsubmission_file/x.pdf": ""},
        "Grade",
        "utf-8",
        '\ufeffIdentifier,"Full name",Grade,"Maximum Grade","Feedback comments"\n'
        '"Participant 12","Ann Lee",<|0>,11,"Two\r\nlines, and ""quotes"""\n'
        '"Participant 11","Ann Lee",<0.50|1>,11,\n"Participant 1","Zoë O\'Brien",<|1>,11,\n'
        '"Participant 13",Cy,7,11,\n"Participant 14","Di Ng-Ode",<|1>,11,\n"Participant 16",Ed,,11,\n'
        '"Participant 17",Gone,,11,\n',
        ["Cy", "Gone", "Team A"],
    ),
    "Moodle, blind and in German": (
        moodle("Teilnehmerin_11", "Teilnehmerin_1"),
        "Bewertung",
        "cp1252",
        "ID;Geändert;Bewertung\r\nTeilnehmer/in1;1,5;<|1>\r\nTeilnehmer/in111;;\r\nTeilnehmer/in11;;<|1>",
        [],
    ),
    "Moodle's groups": (
        moodle("Group 1_1", "Red_2"),
        "Grade",
        "utf-8",
        "Identifier,Full name,Group,Grade\nParticipant 1,Al,Group 1,\nParticipant 2,Bo,Group 1,\nParticipant 3,Cy,Red,",
        ["Group 1", "Red"],
    ),
    "Canvas": (
        {"leeann_101_5001_x.ipynb": PASS, "leeann_LATE_102_5002_x.ipynb": FAIL, "anon_aB3xZ_5003_x.ipynb": PASS},
        "Homework 1 (77)",
        "utf-8",
        "Student,ID,SIS User ID,Homework 1 (77),Quiz (78)\n    Points Possible,,,1.00,102\n"
        '"Lee, Ann",102,101,<|0>,\n"Lee, Ann",101,555,<|1>,102\n"Li, Bo",103,102,0.50,\n',
        ["anon_aB3xZ"],
    ),
    "Blackboard": (
        {f"HW_{user}_attempt_2026-12-10-09-00-00_x.ipynb": PASS for user in ("lee", "ann2", "bo")},
        "HW [Total Pts: 1, Score] |9",
        "utf-16-le",
        '\ufeff"Last Name"\t"First Name"\t"Username"\t"HW [Total Pts: 1, Score] |9"\r\n'
        '"Lee"\t"Ann"\t"ann2"\t<"Needs Grading"|"1">\r\n"Ng"\t"Bo"\t"lee"\t<""|"1">\r\n',
        ["bo"],
    ),
    "Brightspace": (
        {
            f"{id}-44 - {name} - Dec 5, 2026 1149 AM - x.ipynb": PASS
            for id, name in {2712: "Ann Lee", 2713: "Bo Li", 2714: "Cy Ng", 2715: "Cy Ng"}.items()
        },
        "HW Points Grade",
        "utf-8",
        "OrgDefinedId,Last Name,First Name,HW Points Grade,End-of-Line Indicator\r\n"
        "#2713,Lee,Ann,<|1>,#\r\n#2712,Li,Bo,,#\r\n#9001,Li,Bo,,#\r\n#9002,Ng,Cy,,#\r\n",
        ["Bo Li", "Cy Ng (2714)", "Cy Ng (2715)"],
    ),
    "a list of one's own": (
        {"ann_lee.ipynb": PASS, "3.ipynb": PASS},
        "Grade",
        "utf-8",
        'Name,Quiz,Grade\n"Lee, Ann",2<|,1>\nBo,3,\n\n',
        ["3"],
    ),
}


@pytest.mark.parametrize("kind", CLASSES)
def test_only_the_cells_of_students_who_are_surely_found_change(run, tmp_path, kind):
    files, column, encoding, sheet, left_out = CLASSES[kind]
    before, after = (re.sub(r"<(.*?)\|(.*?)>", part, sheet).encode(encoding) for part in (r"\1", r"\2"))
    write(tmp_path, {"all.zip": zipped(files), "sheet.csv": before})
    assert run("--only", KEY, "--gradebook", "sheet.csv", *(["--column", column] if column != "Grade" else [])) == 0
    assert (tmp_path / "marks" / "gradebook.csv").read_bytes() == after
    assert (tmp_path / "sheet.csv").read_bytes() == before
    summary = (tmp_path / "marks" / "summary.html").read_text(encoding="utf-8")
    assert re.findall(r"<li>(.*): ", summary) == left_out


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--gradebook", "sheet.csv"], "no column 'Grade'. Give --column one of these: 'Name', 'HW', 'HW'"),
        (["--gradebook", "sheet.csv", "--column", "HW"], "more than one column"),
        (["--gradebook", "sheet.xlsx"], "Export the sheet as CSV"),
        (["--gradebook", "gone.csv"], "no file gone.csv"),
        (["--gradebook", "gradebook.csv", "--out", "."], "is where the results go"),
        (["--column", "HW"], "--gradebook FILE"),
    ],
)
def test_a_sheet_that_cannot_be_filled_is_refused_before_anything_is_marked(run, tmp_path, capsys, flags, words):
    sheets = {"sheet.csv": "Name,HW,HW", "sheet.xlsx": zipped({"a": ""}), "gradebook.csv": "Name,Grade"}
    write(tmp_path, sheets | {"al.ipynb": PASS})
    assert run(*flags) == 1
    assert words in capsys.readouterr().err and len(list(tmp_path.iterdir())) == 4
