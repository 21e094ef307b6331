"""What `lab --update` does with each kind of work."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from tests.workbook.tiny import COPY, at, code, editing, is_trusted, lab, release, run, second, sources, strip, text

pytestmark = pytest.mark.usefixtures("course")

TODAY = [cell.source for cell in second()]
HEADING = "## Your work from an earlier version"


def updated():
    assert lab("--update") == 0
    return sources()


def test_an_untouched_copy_becomes_today_s_lesson():
    assert updated() == TODAY
    assert is_trusted(COPY)


@pytest.mark.parametrize("lose", [None, "ids", "ids and tags"])
def test_answers_go_by_key_and_added_cells_follow_what_they_followed(lose):
    answer = "def double(x):\n    return x + x"
    with editing() as cells:
        cells[at(cells, "a-stub")].source = answer
        cells[at(cells, "data")].source += "\nm = n"
        cells.insert(at(cells, "claim") + 1, new_markdown_cell("Is it?"))
        cells.insert(0, new_markdown_cell("My name"))
        cells.append(new_code_cell(""))
        for cell in cells if lose else []:
            del cell["id"]
            cell.metadata = {} if "tags" in lose else cell.metadata
    expected = ["My name", *TODAY[:2], TODAY[2] + "\nm = n", TODAY[3], "Is it?", *TODAY[4:]]
    expected[expected.index("def double(x):\n    return ...")] = answer
    assert updated() == expected


def test_where_both_changed_a_cell_the_correction_runs_and_the_edit_is_quoted():
    with editing() as cells:
        cells[at(cells, "total")].source += "\nprint('```')"
        claim = cells[at(cells, "claim")]
        claim.update(source="Wrong! ![sum](attachment:a.png)", attachments={"a.png": {"image/png": "AAAA"}})
    after = updated()
    assert "````python\ntotal = sum(v)\nassert total == 6\nprint('```')\n````" in after[after.index(TODAY[-1]) + 1]
    quoted = nbformat.read(COPY, as_version=4).cells[after.index(TODAY[3]) + 1]
    assert quoted.source.endswith(claim.source) and quoted.attachments == claim.attachments
    assert run()["total"] == 7


def test_an_answer_keeps_what_it_uses():
    with editing() as cells:
        cells[at(cells, "setup")].source += "\nimport math"
        cells[at(cells, "b-stub")].source = "def square(x):\n    return power(twice(x)) / 4"
        cells.insert(at(cells, "a-solution") + 1, new_code_cell("def power(x):\n    return math.pow(x, 2)"))
    assert sum("def power" in source for source in updated()) == 1
    assert run()["results"]["square"] == 9


def test_a_star_import_in_a_changed_set_up_cell_is_put_back():
    with editing() as cells:
        cells[at(cells, "setup")].source += "\nfrom math import *\nfrom statistics import *"
        cells[at(cells, "b-stub")].source = "def square(x):\n    return floor(mean([x * x]))"
    updated()
    assert run()["results"]["square"] == 9


def test_a_stripped_copy_of_an_unknown_version_gets_the_corrections_and_then_is_up_to_date(capsys):
    with editing() as cells:
        cells[at(cells, "a-stub")].source = "def double(x):\n    return 6"
    strip()
    after = updated()
    assert "has dropped the notebook's record" in capsys.readouterr().out
    assert after[after.index(TODAY[3]) + 1].endswith("The sum of all these values is 7.")
    assert run()["results"]["double"] == 6 and set(TODAY) - set(after) == {"def double(x):\n    return ..."}
    strip()
    assert updated() == after and "is up to date" in capsys.readouterr().out


def test_a_name_that_the_student_and_the_new_lesson_both_use_keeps_both_meanings():
    with editing() as cells:
        cells[at(cells, "a-stub")].source = "def double(x):\n    return gap * x"
        cells.insert(0, new_code_cell("gap = 2"))
    updated()
    assert (run()["results"]["double"], run()["total"]) == (6, 7)


def test_a_cell_that_reads_changed_data_cannot_stop_the_run_and_one_at_the_end_gets_the_old_data():
    with editing() as cells:
        cells.append(new_code_cell("assert total == 6", id="mine"))
        cells.insert(at(cells, "inside"), new_code_cell("last = v[n - 1]"))
    release([*second(), code("empty", "v = []")])
    updated()
    with editing() as cells:
        assert cells.pop(at(cells, "mine")).metadata.tags == ["raises-exception"]
    assert run()["last"] == 3


def test_a_renamed_function_is_still_the_one_checked():
    with editing() as cells:
        cells[at(cells, "a-stub")].source = "def mine(x):\n    return 6"
        cells[at(cells, "a-check")].source = 'check("double", mine)'
    updated()
    assert run()["results"]["double"] == 6


def test_work_with_no_place_left_goes_to_the_end_and_stays_there():
    with editing() as cells:
        cells[at(cells, "c-stub")].source = "def cube(x):\n    return x**3"
        cells[at(cells, "aside")].source += " Why?"
        cells.insert(at(cells, "section") + 1, new_markdown_cell("A reply"))
    after = updated()
    assert after[: len(TODAY)] == TODAY
    heading, aside, *rest = after[len(TODAY) :]
    assert heading.startswith(HEADING) and aside.endswith("An aside. Why?")
    assert rest[:4] == ["## A question", "A reply", "### Exercise: cube", "def cube(x):\n    return x**3"]
    assert run()["results"]["cube"] == 27

    release([*second(), text("more", "More")])
    assert updated() == [*TODAY, "More", heading, aside, *rest]


def test_deleted_moved_and_split_cells_return_as_the_lesson_has_them():
    with editing() as cells:
        del cells[at(cells, "data")]
        cells.append(cells.pop(at(cells, "claim")))
        k = at(cells, "total")
        cells[k : k + 1] = map(new_code_cell, cells[k].source.splitlines())
    assert updated() == TODAY


def test_a_duplicated_answer_keeps_its_order():
    with editing() as cells:
        k = at(cells, "a-stub")
        cells[k].source = "def double(x):\n    return 5"
        cells.insert(k + 1, nbformat.NotebookNode(cells[k], source="def double(x):\n    return 6"))  # id and all
    after = updated()
    assert after.index("def double(x):\n    return 5") + 1 == after.index("def double(x):\n    return 6")


def test_only_the_student_s_outputs_stay_and_they_are_not_trusted():
    output = new_output("display_data", {"text/html": "<script>alert(1)</script>"})
    with editing() as cells:
        cells[at(cells, "data")].outputs = [output]
        cells.append(new_code_cell("mine = 1", outputs=[output]))
    updated()
    assert [cell.source for cell in nbformat.read(COPY, as_version=4).cells if cell.get("outputs")] == ["mine = 1"]
    assert not is_trusted(COPY)


def test_solutions_come_when_the_flag_is_dropped_and_never_go():
    COPY.unlink()
    lab("--no-solutions")
    release([*second(), text("more", "More")])
    assert lab("--update", "--no-solutions") == 0
    assert sources() == [source for source in [*TODAY, "More"] if "solution" not in source]
    assert updated() == [*TODAY, "More"]
    release(second())
    assert lab("--update", "--no-solutions") == 0
    assert sources() == TODAY


def test_a_course_without_solutions_leaves_the_copy_s_own_in_their_places(capsys):
    with editing() as cells:
        cells[at(cells, "a-stub")].source = "def double(x):\n    return 2 * x"
    release([cell for cell in second() if "solution" not in cell.metadata.tags])
    assert lab("--update") == lab("--update") == 0
    assert "is up to date" in capsys.readouterr().out
    after = sources()
    assert [after[after.index(f"A hint on {key}") + 1] for key in ("double", "square")] == [
        "The solution of double",
        "The solution of square",
    ]
    release(second())
    assert lab("--update") == 0
    assert sum(source.startswith("The solution of") for source in sources()) == 3
