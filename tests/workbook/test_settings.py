"""A student's settings under "Your own data" still run after an update."""

import pytest
from nbformat.v4 import new_code_cell

from tests.workbook.tiny import COPY, at, code, editing, lab, release, run, second, sources, text

pytestmark = pytest.mark.usefixtures("course")

TOP = [*second(), code("tools", "import types"), text("own", "## Your own data")]
OLD = """path = "sample.csv"
budget, parts = 10, 4
ran = types.SimpleNamespace(path=path, columns=["A", "B"], budget=budget)"""
SETTINGS = 'path = "sample.csv"  # or your “own”\nfirst, second = "A", "B"\nbudget = 10\nparts = 4'
USER = "ran = types.SimpleNamespace(path=path, columns=[first, second], budget=budget, parts=parts)"
SAMPLE = {"path": "sample.csv", "columns": ["A", "B"], "budget": 10, "parts": 4}


def today(settings=SETTINGS):
    return [*TOP, code("settings", settings, "settings"), code("user", USER)]


def start(cells):
    COPY.unlink()
    release(cells)
    lab()


def ran_after_update(cells):
    release(cells)
    assert lab("--update") == 0
    return vars(run()["ran"])


@pytest.mark.parametrize(
    ("old", "new", "changed"),
    [
        ('"sample.csv"', "'Zoë\\'s.csv'", {"path": "Zoë's.csv"}),
        ("10, 4", "2_500, 3", {"budget": 2500, "parts": 3}),
        ('["A", "B"]', '["Cost", "B"]', {"columns": ["Cost", "B"]}),
        ("budget=budget", "budget=99", {"budget": 99}),
        ('path = "sample.csv"', 'import posixpath\nd = "a"\npath = posixpath.join(d, "b")', {"path": "a/b"}),
        ('path = "sample.csv"\n', "", {"path": "above.csv"}),
    ],
)
def test_settings_move_into_their_own_cell_and_survive_later_updates(old, new, changed, capsys):
    start([*TOP, code("user", OLD)])
    with editing() as cells:
        cells[-1].source = OLD.replace(old, new)
        cells.insert(-1, new_code_cell('path, first = "above.csv", None'))
    assert ran_after_update(today()) == SAMPLE | changed
    assert "Your settings are carried over" in capsys.readouterr().out
    assert OLD.replace(old, new) in sources()[-2] and "# or your “own”" in sources()[-3]
    assert ran_after_update([*today(), text("more", "More")]) == SAMPLE | changed
    assert ran_after_update(today(SETTINGS + "\nsheet = 0")) == SAMPLE | changed
    assert run()["sheet"] == 0


def test_settings_are_found_though_an_editor_has_changed_the_ids():
    start([*TOP, code("user", OLD)])
    with editing() as cells:
        cells[-1].update(id="changed", source=OLD.replace("sample", "mine"))
    assert ran_after_update(today()) == SAMPLE | {"path": "mine.csv"}


def test_the_notebook_says_when_nothing_could_be_carried_over():
    start([*TOP, code("user", OLD)])
    with editing() as cells:
        cells[-1].source = "ran = dict(mine=1)"
    assert ran_after_update(today()) == SAMPLE
    assert "the lesson's own data runs" in sources()[-2] and "mine=1" in sources()[-2]


READER = "data = types.SimpleNamespace(read_table=lambda path, **options: types.SimpleNamespace(path=path, **options))"


@pytest.mark.parametrize("settings", [None, 'path = "sample.csv"\nfirst = 0', SETTINGS])
def test_reading_options_are_carried_over_with_or_without_a_setting_for_them(settings, capsys):
    def lesson(settings, user):
        return [*TOP, code("reader", READER), *([code("settings", settings, "settings")] if settings else []), user]

    start(lesson(settings, code("user", "ran = data.read_table(path)")))
    with editing() as cells:
        cells[-1].source = 'tab = 2\nran = data.read_table(path, labels="Name", numbers=["N"], sheet=tab)'
        if settings:
            cells[-2].source = settings.replace("sample.csv", "a.xlsx")
        else:
            cells[-1].source = f'path = "a.xlsx"\n{cells[-1].source}'
    for comment in ("", "  # and in a later version"):
        user = code("user", f'ran = data.read_table(path, labels=first, numbers="all"){comment}')
        expected = {"path": "a.xlsx", "labels": "Name", "numbers": ["N"], "sheet": 2}
        assert ran_after_update(lesson(SETTINGS, user)) == expected
        assert "carried over: path, first, numbers, sheet." in capsys.readouterr().out


@pytest.mark.parametrize("options", ["", ", sheet=2"])
def test_the_lesson_s_cells_below_the_settings_need_nothing_put_back(options):
    start([*TOP, code("reader", READER), code("user", 'path = "sample.csv"\nold = data.read_table(path)')])
    with editing() as cells:
        cells[-1].source = f'path = "a.xlsx"\nold = data.read_table(path{options})'
    below = [code("user", "table = data.read_table(path)"), code("figure", "ran = table")]
    ran = ran_after_update([*TOP, code("reader", READER), code("settings", SETTINGS, "settings"), *below])
    assert ran == {"path": "a.xlsx"} | ({"sheet": 2} if options else {})
    assert sources()[-2:] == [f"table = data.read_table(path{options})", "ran = table"]


def test_untouched_settings_become_today_s():
    start([*TOP, code("user", OLD)])
    assert ran_after_update(today(SETTINGS.replace("10", "20"))) == SAMPLE | {"budget": 20}
    assert not any("Your version" in source for source in sources())


def test_a_setting_in_an_added_cell_is_not_undone():
    start(today())
    with editing() as cells:
        cells.insert(at(cells, "user"), new_code_cell("budget = 7"))
    assert ran_after_update([*today(), text("more", "More")]) == SAMPLE | {"budget": 7}
