"""Tables as they are published: with totals, years for headers, and notes. Made up, but for the census."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest

from course_lib import data
from course_lib.data import bulk

pytestmark = pytest.mark.filterwarnings("error")

TOWNS = "Town,People/A,10/B,20/C,35"
CENSUS = data.census(2020)["population"]
STATES = "/".join(f'{state},"{people:,}"' for state, people in CENSUS.items())
OFFER = r"""totals="drop"|(last_row|header)=\w+|(skip_rows|numbers)=\[.*?\]|decimal='\.'|labels='Row'|delimiter=' '"""


@pytest.fixture
def read(tmp_path):
    def read(rows, saved_as="utf-8", **options):
        path = tmp_path / "table.csv"
        path.write_text(rows.replace("/", "\n") + "\n", encoding=saved_as)
        return data.read_table(path, **options)

    return read


def follow_advice(read, rows, **options):
    """Read a table as a student would, passing what each message offers."""
    for _ in range(4):
        try:
            return read(rows, **options)
        except (ValueError, UserWarning) as message:
            options |= eval(f"dict({re.search(f'({OFFER})(, ({OFFER}))*', str(message))[0]})")
    raise AssertionError(options)


@pytest.mark.parametrize("place", [1, 2, 4])
@pytest.mark.parametrize(
    "label",
    ["Total", "TOTAL RESIDENTS 2020", "County total", "Total1", "All towns", "Insgesamt", "Итого", "合計", "Sum:", ""],
)
def test_a_labelled_total_is_named_wherever_it_stands(read, label, place):
    rows = TOWNS.split("/")
    rows.insert(place, f"{label},65")
    with pytest.raises(ValueError, match=f'csv: pass totals="drop".*row {place + 1} is a total'):
        read("/".join(rows))
    pd.testing.assert_frame_equal(read("/".join(rows), totals="drop"), read(TOWNS))
    assert len(read("/".join(rows), totals="keep")) == 4


@pytest.mark.parametrize(
    "rows",
    [
        "Country,65/A,10/B,20/C,35",
        "A,10/B,20/Country,65/C,35",
        "North,30/A,10/B,20/South,75/C,35/D,40",
        "A,10/B,20/North,30/C,35/D,40/South,75/Country,105",
        "A,10457/B,20311/North,30768/C,35003",
        "A,10/B,20/C,35/Total,70",
    ],
)
def test_a_likely_total_is_a_warning(read, rows):
    with pytest.warns(UserWarning, match="is a total"):
        assert len(read("Area,People/" + rows)) == rows.count("/") + 1
    assert read("Area,People/" + rows, labels=0, totals="drop").index.tolist() == re.findall(r"\b[A-D]\b", rows)


@pytest.mark.parametrize(
    "rows",
    [
        "Part,Qty,Cost/A,1,10/B,2,20/Subtotal,3,/C,1,35/Subtotal,1,/Grand total,4,",
        "Part,Qty,Cost/Pumps total,,30/A,1,10/B,2,20/C,1,35/Total,,65",
        "No,Part,Cost/1,A,10/2,B,20/3,C,35/,Total,65",
        "Part,Cost/Pumps,/A,10/B,20/C,35",
        "Part,Cost/A,10/B,20/C,35/Source: the stores, 2020",
        "Part,Cost/A,10/B,20/C,35//As of April 1, 2020",
        "Part,Cost/A,10/B,20/C,35//Prices in euros, net of tax, as quoted/1,Includes delivery",
        "Part;Cost/A;10/B;20/C;35/Notes/* Estimated/† Rounded/Prices are net/See over",
    ],
)
def test_a_parts_list_is_read_without_editing(read, rows):
    with pytest.raises((ValueError, UserWarning)):
        read(rows, labels="Part", numbers="Cost")
    assert follow_advice(read, rows, labels="Part", numbers="Cost")["Cost"].to_dict() == {"A": 10, "B": 20, "C": 35}


def test_the_census_gives_its_fifty_states(read):
    regions = "/".join(f'Region {k},"{CENSUS.iloc[k::4].sum():,}"' for k in range(4))
    total, notes = f'"{CENSUS.sum():,}"', '/"1 Includes people overseas, by home state."/Source: Census Bureau'
    for body in (
        f"{STATES}/TOTAL APPORTIONMENT POPULATION1,{total}/{notes}",
        f"United States,{total}/{STATES}",
        f"United States,{total}/{regions}/{STATES}",
        f"Total,{total}/{regions}/{STATES}",
    ):
        table = follow_advice(read, f"Table 1. Population//State,People/{body}", labels="State", numbers="People")
        assert table["People"].to_dict() == CENSUS.to_dict()


@pytest.mark.parametrize(
    "rows",
    [
        "Part,Cost/A,10/B,20/C,30",
        "Part,Cost/Tripod,850/Prism,320/Total station,4200",
        "Part,Qty,Cost/Tripod,1,850/Total station,1,4200/Prism,2,320",
        "Part,Cost/A,10/B,20/Totalizer,30",
        "Part,Cost/Pen,4/Sticky notes,2000/Power source,1950",
        "Town,People/Totnes,90/Sumner,30/Allen,20/Notestown,1999",
        "Town,People/" + STATES,
    ],
)
def test_ordinary_rows_pass_in_silence(read, rows):
    assert len(read(rows, labels=0, numbers="all")) == rows.count("/")


def test_random_tables_seldom_raise_a_false_alarm(read):
    rng, alarms = np.random.default_rng(0), 0
    for _ in range(200):
        values = rng.integers(1, 10 ** rng.integers(2, 7), (rng.integers(4, 40), rng.integers(1, 4)))
        with warnings.catch_warnings(record=True, action="always") as caught:
            read("/".join(["name" + ",v" * values.shape[1], *("x," + ",".join(map(str, row)) for row in values)]))
        alarms += bool(caught)
    assert alarms <= 2


@pytest.mark.parametrize("header", ["Town,1990", "Gemeinde,2020", "Town,5", "Ort,1790"])
def test_a_header_that_looks_like_data_is_asked_for(read, header):
    rows = f"{header}/A,3200/B,220/C,1300"
    with pytest.raises(ValueError, match="header="):
        read(rows)
    assert len(read(rows, header=1)) == len(read(rows, labels=header.split(",")[0])) == 3
    assert len(read(rows, header=False)) == 4


def test_other_numbers_in_a_first_row(read):
    assert len(read("A,1990/B,1985/C,2003")) == 3
    for rows in ("Shop,1,2,3/A,9,4,7/B,5,1,8", "2020/5/7"):
        with pytest.warns(UserWarning, match="header="):
            assert len(read(rows)) == 3


def test_labels_are_taken_only_from_text(read):
    rows = "Cheese,Ham,Fudge/412,655,238/538,702,305"
    assert data.summary(read(rows, labels="auto", numbers="all")) == (
        "Read 2 rows of the columns 'Cheese', 'Ham', 'Fudge', with no labels."
    )
    assert read(TOWNS, labels="auto", numbers="all").index.tolist() == ["A", "B", "C"]
    with pytest.warns(UserWarning, match="'Cheese', which holds numbers"):
        read(rows, labels=0, numbers="all")


@pytest.mark.parametrize(("page", "name"), [("gbk", "北京"), ("cp949", "서울"), ("cp1250", "Łódź"), ("cp1251", "Уфа")])
def test_the_right_code_page_is_used_or_offered(read, page, name):
    with pytest.warns(UserWarning) as caught:
        table = read(f"Town,People/{name},5/B,7", saved_as=page)
    said = str(caught[0].message)
    assert table["Town"][0] == name or f"encoding={page!r} for {name!r}" in said
    assert f"encoding={re.search(r'read as ([^,]+)', said)[1]!r}" not in said


LONG = [f"part {k},{k * 7919 % 1009},{k * 104729 % 10007 / 64}" for k in range(1500)]
CHANGES = {
    "tidy": None,
    "spaces": " part x , 3 , 2.5 ",
    "hard spaces": "\u00a0part\u00a0x\u00a0,3,2.5",
    "quotes": '"x, y",3,"2.5"',
    "thousands": 'x,"1,234",2.5',
    "code": "x,007,2.5",
    "blank": "x,,2.5",
    "infinite": "x,3,inf",
    "word": "x,True,2.5",
    "huge": "x,123456789012345678901,2.5",
    "wide": "x,3,2.5,9",
    "empty row": "",
    "note": "Source: the stores,1,2020",
    "total": f"Total,{sum(int(row.split(',')[1]) for row in LONG)},0",
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("semicolons", [False, True])
def test_the_short_cut_agrees_with_reading_cell_by_cell(read, monkeypatch, change, semicolons):
    rows = "/".join(["Stores", "Part,Count,Cost", *LONG, *([] if change == "tidy" else [CHANGES[change]])])
    rows = rows.replace(",", ";").replace(".", ",") if semicolons else rows

    def outcome():
        try:
            table = read(rows, labels="Part")
        except ValueError as error:
            return str(error)
        return table.index.tolist(), table.to_dict("list"), list(table.dtypes)

    taken, short_cut = [], bulk.read
    monkeypatch.setattr(bulk, "read", lambda *arguments: taken.append(short_cut(*arguments)) or taken[0])
    quick = outcome()
    monkeypatch.setattr(bulk, "read", lambda *_: None)
    assert quick == outcome()
    assert taken[0] or change != "tidy"


@pytest.mark.parametrize(
    "rows",
    [
        "Area,People/Country,4721/A,3200/B,220/C,1300",
        "Area,People,Density/Country,4720,12.5/A,3200,67.8/B,220,4.7/C,1300,27.5",
        "Area,People/A,3200/B,220/Net,3420/C,1300/Amount due,4720",
        "Area,People/A,3200/B,220/C,1300/Total,4720/Average,1573",
        "Area,People/A,3200/B,220/C,1300/Total (all 50 towns),94720",
        "Area,People/Total population 2020,94720/A,3200/B,220/C,1300",
        "Area,People/A,3200/B,220/Total north,3420/C,1300/Total south,1300",
        "Area,People/Name,2020/A,3200/B,220/C,1300",
        "Area,People,Change/,2020,2010/A,3200,5/B,220,7/C,1300,1",
        "Area,People,Seats/1,2,3/A,3200,3/B,220,1/C,1300,5",
        "Area,People/A,3200¹/B,220 [a]/C,1300*/* Estimated",
    ],
)
def test_no_row_of_a_published_table_is_misread(read, rows):
    table = follow_advice(read, rows, labels="Area", numbers="People")
    assert table["People"].to_dict() == {"A": 3200, "B": 220, "C": 1300}


def test_a_second_header_row_can_name_the_columns_or_be_data(read):
    rows = "Area,People,People/,2010,2020/A,3200,3300/B,220,250"
    with pytest.raises(ValueError, match="header=2 if it names"):
        read(rows)
    assert read(rows, header=2, labels=0)["2020"].tolist() == [3300, 250]
    assert len(read(rows, header=1)) == 3
    assert len(read("Part,Cost/A,2000/B,35/C,7")) == 3


def test_a_total_may_take_in_a_row_that_begins_like_one(read):
    rows = "Part,Cost/Total station,420/Tripod,150/Total spent,570"
    with pytest.raises(ValueError, match="row 4 is a total"):
        read(rows)
    assert read(rows, totals="drop")["Cost"].tolist() == [420, 150]


def test_a_power_is_no_footnote(read):
    with pytest.raises(ValueError, match="not a number"):
        read("Part,Cost/A,10²/B,35/C,7")


def test_one_message_names_every_row_to_skip(read):
    rows = "Town,People/North,/A,3200/South,/B,220/West,/C,1300"
    with pytest.raises(ValueError, match=r"skip_rows=\[2, 4, 6\]"):
        read(rows, skip_rows=[2])


@pytest.mark.parametrize("options", [{}, {"labels": "Town"}, {"labels": "Town", "numbers": "People"}, {"numbers": 2}])
@pytest.mark.parametrize(
    "rows",
    [
        "A,Total,120/B,Total,345/C,Total,78/Total,Total,543",
        "A,net,120/B,gross,345/C,mean,78/Total,all,543",
        "A,men,120/A,women,345/A,Total,465/B,men,78/B,Total,78",
    ],
)
def test_another_column_joins_the_label_only_where_that_is_repeated(read, rows, options):
    table = read("Town,Sex,People/" + rows, totals="drop", **options)
    assert table["People"].tolist() == [120, 345, 78]


@pytest.mark.parametrize("totals", [None, "drop"])
@pytest.mark.parametrize(
    "rows",
    [
        "Part,Cost,Note/A,14,new/B,9,new/C,23,net price/D,31,new",
        "Part,Note,Cost/A,new,14/B,new,9/C,total,23/D,new,31",
        "Part,Cost,Code/A,14,10457/B,9,20311/C,23,30768/D,31,35003",
        "Part,Cost,Note/A,14,new; boxed/B,9,old; worn/C,23,a; b/D,31,",
        "Part,Cost/A,14/B,9,check this/C,23/D,31",
        "Part,Cost,Qty/A,14,1/B,9,2,,see me/C,23,7/D,31,4",
        "Part,Cost,Note/A,14,new/B,9,old, worn/C,23,/D,31,",
    ],
)
def test_columns_that_were_not_asked_for_change_nothing(read, rows, totals):
    table = read(rows, labels="Part", numbers="Cost", totals=totals)
    assert table["Cost"].to_dict() == {"A": 14, "B": 9, "C": 23, "D": 31}


@pytest.mark.parametrize(
    ("rows", "mended"),
    [
        ("Part,Cost,Note/A,1,234.5,new/B,9,old", '"1,234.5"'),
        ("Part,Cost,Qty/A,1,234.5,7/B,9,2", '"1,234.5"'),
        ("Part,Size,Cost,Note/A,8,5,1234.5,new/B,6,9,old", '"8,5"'),
    ],
)
def test_a_row_that_a_comma_may_have_shifted_is_refused(read, rows, mended):
    with pytest.raises(ValueError, match=r"csv: put quotes.*row 2"):
        read(rows, labels="Part", numbers="Cost")
    table = read(rows.replace(mended.strip('"'), mended), labels="Part", numbers="Cost")
    assert table["Cost"].tolist() == [1234.5, 9]


def test_a_column_of_text_among_all_is_answered_with_the_columns_of_numbers(read):
    rows = "Player,Side,Speed,Skill/A,red,7,4/B,blue,5,9/C,red,6,6"
    table = follow_advice(read, rows, labels="auto", numbers="all")
    assert table.to_dict("list") == {"Speed": [7, 5, 6], "Skill": [4, 9, 6]}


@pytest.mark.parametrize("place", [1, 2, 3])
def test_a_stray_cell_does_not_hide_the_header(read, place):
    rows = TOWNS.split("/")
    rows[place] += ",check"
    assert read("/".join(rows), labels="auto", numbers="all")["People"].to_dict() == {"A": 10, "B": 20, "C": 35}


def test_a_total_vouches_for_the_rows_that_it_adds_up(read):
    rows = "Part,Cost/A,14/B,9/Net curtain,23/D,31/Total,77"
    assert read(rows, totals="drop")["Cost"].tolist() == [14, 9, 23, 31]


def test_a_total_that_only_another_column_shows_is_kept_with_a_warning(read):
    rows, options = "Town,People,Age/A,3200,41/B,220,38/C,1300,45/All towns,4720,42", {"labels": 0, "numbers": "Age"}
    with pytest.warns(UserWarning, match=r"Add \[5\] to skip_rows="):
        assert len(read(rows, totals="drop", **options)) == 4
    assert read(rows, skip_rows=[5], **options)["Age"].tolist() == [41, 38, 45]


def test_the_summary_names_whatever_was_left_out(read):
    rows = "Town,People/North,/A,10,check/B,20/C,35/Total,65/Source: the office"
    table = read(rows, labels="Town", numbers="People", skip_rows=2, last_row=6, totals="drop")
    assert data.summary(table).endswith(
        "Left out row 2 ('North'), row 7 ('Source: the office'), row 6 ('Total'), the stray cell 'check'."
    )


def test_a_column_of_totals_is_named(read):
    rows, options = "Row,a,b,Total/x,1,2,3/y,4,7,11", {"labels": "auto", "numbers": "all"}
    with pytest.warns(UserWarning, match="'Total' is the total"):
        read(rows, **options)
    assert list(read(rows, totals="drop", **options)) == ["a", "b"]
    assert list(read(rows, totals="keep", **options)) == ["a", "b", "Total"]
    assert data.summary(read(rows, totals="drop", **options)).endswith("Left out the column 'Total'.")
    assert read("Row,Qty,Cost,Total/x,3,2,6/y,4,7,28", **options).shape == (2, 3)


LESSON_2 = {"labels": "auto", "numbers": "all"}
MUESLI = pd.DataFrame({"Oats": [31, 44, 38], "Nuts": [72, 65, 81], "Figs": [25, 19, 22]})
NAMED = MUESLI.set_axis(["Red", "Blue", "Green"])


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (MUESLI.to_csv(), "0 1 2"),
        (MUESLI.to_csv(sep=";"), "0 1 2"),
        (MUESLI.set_axis([10, 20, 50], axis=1).to_csv(), "0 1 2"),
        (MUESLI.set_axis([7, 0, 3]).to_csv(), "7 0 3"),
        (pd.DataFrame(MUESLI.to_numpy()).to_csv(), "0 1 2"),
        (MUESLI.rename_axis("Unnamed: 0").reset_index().to_csv(), "0 1 2"),
        (NAMED.reset_index(names="Mix").to_csv(), "Red Blue Green"),
        ('"","Oats","Nuts","Figs"/"1",31,72,25/"2",44,65,19/"3",38,81,22', "1 2 3"),
    ],
)
def test_row_numbers_under_a_blank_heading_are_no_data(read, text, labels):
    table = read(text, **LESSON_2)
    assert (table.to_numpy().tolist(), table.index.tolist()) == (MUESLI.to_numpy().tolist(), labels.split())


def test_other_numbers_under_a_blank_heading_draw_a_warning(read):
    rows = ",Ham,Fudge/412,655,238/538,702,305"
    with pytest.warns(UserWarning, match="Pass labels=None, or else labels='c1'"):
        read(rows, **LESSON_2)
    assert read(rows, labels=None, numbers="all").shape == (2, 3)
    assert read(rows, labels="c1", numbers="all").shape == (2, 2)
    assert read("c1,c2/1,5/2,7", **LESSON_2).shape == (2, 2)


@pytest.mark.parametrize("numbers", ["all", list(MUESLI)])
@pytest.mark.parametrize("table", [MUESLI, NAMED])
@pytest.mark.parametrize("title", ["", "Muesli/"])
def test_a_header_that_is_one_cell_short(read, title, table, numbers):
    rows = title + table.to_csv(index_label=False)
    found = follow_advice(read, rows, labels="auto", numbers=numbers)
    assert found.to_dict("split") == table.rename(index=str).to_dict("split")


def test_a_table_from_r_with_spaces_between_its_cells(read):
    rows = '"Oats" "Nuts" "Figs"/"Red" 31 72 25/"Blue" 44 65 19/"Green" 38 81 22'
    assert follow_advice(read, rows, **LESSON_2).to_dict("split") == NAMED.to_dict("split")


@pytest.mark.parametrize("header", [None, 1, True])
@pytest.mark.parametrize("options", [{}, LESSON_2, {"numbers": "Nuts"}])
def test_a_missing_last_heading_never_moves_the_others(read, header, options):
    with pytest.raises(ValueError, match="add the last heading"):
        read("Mix,Oats,Nuts/Red,31,72,25/Blue,44,65,19", header=header, **options)


@pytest.mark.parametrize(("heading", "labels"), [("Town", "auto"), ("Sku", "Sku")])
def test_a_heading_that_names_the_labels_is_never_moved(read, heading, labels):
    with pytest.raises(ValueError, match="csv: put quotes"):
        read(f"{heading},Count/A,1,234/B,2,345", header=1, labels=labels)


@pytest.mark.parametrize("top", ["Spares", "Spares/North depot"])
def test_a_title_straight_above_data_with_no_header(read, top):
    rows = f"{top}/A,10,1/B,20,5"
    with pytest.raises(ValueError, match="if it is a title") as error:
        read(rows)
    assert read(rows, skip_rows=eval(re.search(r"\[.*?\]", str(error.value))[0])).shape == (2, 3)


def test_the_remedy_and_the_cause_speak_of_the_same_row(read):
    rows = "Part,Cost/A,10/X,/B,20/C,35/Prices are net"
    with pytest.raises(ValueError, match=r"skip_rows=\[3, 6\]: row 3, column 'Cost' is blank"):
        read(rows)
    with pytest.raises(ValueError, match=r"last_row=5 .*: row 6,"):
        read(rows.replace("X,", "X,4"))
    assert follow_advice(read, rows)["Cost"].tolist() == [10, 20, 35]


@pytest.mark.parametrize("options", [{"labels": "Part", "numbers": "Cost"}, LESSON_2])
@pytest.mark.parametrize(
    "rows",
    [
        "Part,Cost,Demand,/,,low,high/A,10,1,4/B,20,2,3/C,35,2,9",
        "Part,Cost,Demand/,,2019,2020/A,10,1,4/B,20,2,3/C,35,2,9",
        "Part,Cost,Demand/name,euros,low,high/A,10,1,4/B,20,2,3/C,35,2,9",
        "Part,Cost/A,10/B,20/C,35/,,3",
        "Part,Cost/A,10/B,20/C,35//Count,,3",
        "Part,Cost/A,10/B,20/C,35//,Count,3",
        "Part,Cost,,/A,10,,/B,20,,/C,35,,/,,,/,,Parts,3",
    ],
)
def test_cells_past_the_last_heading_that_no_comma_put_there(read, rows, options):
    table = follow_advice(read, rows, **options)
    assert dict(zip(table.index, table.iloc[:, 0], strict=True)) == {"A": 10, "B": 20, "C": 35}
