import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from course_lib import data, inputs
from course_lib.data import cells
from tests.memory import memory_cap

CLEAN = "Part,Cost,Mean\nPompe à eau,1200.5,3\nDüse,80,0.25\n<b>$x$,1234567,12\n"
EXPECTED = pd.DataFrame(
    {"Part": ["Pompe à eau", "Düse", "<b>$x$"], "Cost": [1200.5, 80, 1234567], "Mean": [3, 0.25, 12]}
)
SEMICOLONS = "Part;Cost;Mean\nPompe à eau;1.200,5;3\nDüse;80;0,25\n<b>$x$;1.234.567;12\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return data.read_table(path, **options)

    return read


def workbook(path, *sheets, corner=(1, 1)):
    book = openpyxl.Workbook()
    for k, rows in enumerate(sheets):
        page = book.create_sheet(f"Page {k}")
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                page.cell(corner[0] + i, corner[1] + j, value)
    book.save(path)
    return path


SAVED_AS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "crcrlf": CLEAN.replace("\n", "\r\r\n"),
    "no last newline": CLEAN.strip(),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": SEMICOLONS,
    "space groups": SEMICOLONS.replace(".", "\u00a0"),
    "sep line": "sep=;\n" + SEMICOLONS,
    "thousands": CLEAN.replace("1200.5", '"1,200.5"').replace("1234567", '"1,234,567"'),
    "currency": CLEAN.replace("1200.5", '"$1,200.50"').replace("80", "80 €"),
    "title": "Spares\n" + CLEAN,
    "padded title": "Spares,,\n,,\n" + CLEAN,
    "title with commas": "Spares, north, spring\n\n" + CLEAN,
    "title with a date": "Spares, north, 2026\n" + CLEAN,
    "title with a number": "Spares\nYear,2026\n" + CLEAN,
    "title over semicolons": "Spares, north\n" + SEMICOLONS,
    "empty rows": "\n\n" + CLEAN.replace("\n", "\n,,\n") + "\n",
    "empty columns": "".join(f",{line.replace(',', ',,')},\n" for line in CLEAN.splitlines()),
    "spaces": CLEAN.replace(",", " , ").replace("\n", " \n "),
    "quotes and spaces": "".join(' "' + '" , "'.join(line.split(",")) + '" \n' for line in CLEAN.splitlines()),
}


@pytest.mark.parametrize("name", SAVED_AS)
def test_every_way_of_saving_gives_the_clean_table(read, name):
    pd.testing.assert_frame_equal(read(SAVED_AS[name]), EXPECTED)
    picked = read(SAVED_AS[name], labels="PART", numbers=["mean", "Cost"])
    assert picked.to_dict("list") == {"mean": [3, 0.25, 12], "Cost": [1200.5, 80, 1234567]}
    assert picked.index.tolist() == EXPECTED["Part"].tolist()


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Pompe à eau", "Düse"]),
        ("cp1251", ["Топливный насос", "Воздушный фильтр"]),
        ("cp932", ["燃料ポンプ", "エアフィルター"]),
    ],
)
def test_a_code_page_is_read_and_named(read, encoding, names):
    content = f"Part;Cost\n{names[0]};1,5\n{names[1]};2\n".encode(encoding)
    with pytest.warns(UserWarning, match=f"read as {encoding}, and row 2.*encoding="):
        assert read(content).to_dict("list") == {"Part": names, "Cost": [1.5, 2]}
    assert read(content, encoding=encoding)["Part"].tolist() == names


def test_no_header(read):
    body = CLEAN.split("\n", 1)[1]
    assert read(body).to_numpy().tolist() == EXPECTED.to_numpy().tolist()
    for content in (body, "Spares\n\n" + body):
        pd.testing.assert_frame_equal(
            read(content, labels="Part", numbers=["Cost", "Mean"]), EXPECTED.set_index("Part")
        )
    assert read(body, labels="Part", numbers="all").shape == (3, 2)
    assert read("A matrix\n1,2,3\n4,5,6\n").to_numpy().tolist() == [[1, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("1\n−2\n3e2\n", [1, -2, 300]),
        ("Wert\n1,5\n2,25\n", [1.5, 2.25]),
        ("1,5\n2\n", [1.5, 2]),
        ("My values, March\n\nvalue\n1.234\n5.678\n", [1.234, 5.678]),
        ('value\n"1,234.5"\n7\n', [1234.5, 7]),
        ("\nvalue\n12,34,567\n1'000\n\n\n", [1234567, 1000]),
    ],
)
def test_one_column(read, content, values):
    assert read(content).squeeze(axis=1).tolist() == values


def test_an_unnamed_corner_and_codes(read):
    assert read(",2025,2026\nnorth,1,2\nsouth,3,4\n", labels=0).to_dict("list") == {"2025": [1, 3], "2026": [2, 4]}
    assert read(",value\nnorth,1\nsouth,3\n", labels=0)["value"].tolist() == [1, 3]
    assert read("code,n\n007,1\n12,2\n")["code"].tolist() == ["007", "12"]
    assert read("code,n\nNA,1\n12,2\n", labels="code").index.tolist() == ["NA", "12"]


@pytest.mark.parametrize(
    ("content", "message", "options", "values"),
    [
        ('a,b\nx,"1,234"\n', "pass decimal=.*row 2, column 'b'", {"decimal": "."}, [1234]),
        ("a;b\nx;7\ny;1,234\n", "pass decimal=.*row 3, column 'b'", {"decimal": ","}, [7, 1.234]),
        ("a;b\nx;1.234\n", "pass decimal=.*row 2, column 'b'", {"decimal": ","}, [1234]),
        ("a\tb\nx\t853\ny\t1.702\n", "pass decimal=.*row 3, column 'b'", {"decimal": ","}, [853, 1702]),
        ("1,5\n2,5\n", "pass delimiter=.*row 1", {"delimiter": ","}, [5, 5]),
        ("1,5\n2,5\n", "pass delimiter=.*row 1", {"delimiter": ";"}, [1.5, 2.5]),
        ("v\n1\n\n2\n", "pass skip_empty_rows=.*row 3 is blank", {"skip_empty_rows": True}, [1, 2]),
        ("Title\nv\n1\n2\n", "header=2.*row 2", {"header": 2}, [1, 2]),
        ("Title\nv\n1\n2\n", "header=2.*row 2", {"numbers": "V"}, [1, 2]),
        ("area,2025,2026\nnorth,1,2\n", "pass header=1.*row 1, column 2", {"header": 1}, [2]),
    ],
)
def test_ambiguity_names_the_place_and_the_argument_that_settles_it(read, content, message, options, values):
    with pytest.raises(ValueError, match=message):
        read(content)
    assert read(content, **options).iloc[:, -1].tolist() == values


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("a,b\nx,1\ny,\nz,3\n", {}, "row 3, column 'b' is blank"),
        ("a,b\nx,\ny,2\nz,3\n", {}, "row 2, column 'b' is blank"),
        ("a,b\nx,1\ny,\nz,\n", {}, "row 3, column 'b' is blank"),
        ("a,b\nx,lots\ny,2\nz,3\n", {}, "row 2, column 'b' holds 'lots'"),
        ("a,b\n\nx,lots\n\ny,2\n\nz,3\n", {}, "row 3, column 'b' holds 'lots'"),
        ("x,n/a\ny,2\nz,3\n", {}, "row 1, column 'c2' holds 'n/a'"),
        ("x,\ny,2\nz,3\n", {}, "row 1 has fewer cells"),
        ("1,,3\n4,5,6\n7,8,9\n", {}, "row 1 has fewer cells"),
        ("a,b\nx,1\ny,inf\n", {}, "holds 'inf'"),
        ("a,b\nx,1\ny,1e999\n", {}, "holds '1e999'"),
        ("a,b\nx,one\ny,two\n", {"numbers": "b"}, "holds 'one'"),
        ("a;b\nx;1.5\ny;2,5\nz;3.5\n", {}, "row 3, column 'b' holds '2,5'"),
        ("a,b\nx,1,234\ny,2\nz,3\n", {"numbers": "b"}, "row 2 holds '234' past the last heading"),
        ("a,b\nx,1,234\ny,2,345\n", {}, "row 1 has fewer cells"),
        ('a,b\n"x,1\ny,2\n', {}, "unmatched quote"),
        ("a,b\nx,1\n", {"numbers": "c"}, "one of 'a', 'b', or a position counted from 0: it has no column named 'c'"),
        ("a,A\n1,2\n", {"numbers": "a"}, "more than one column named"),
        ("a,b\nx,1\n", {"labels": 2}, "past its last column"),
        ("a\n1\n", {"labels": 0}, "labels=None"),
        ("a,b\nx,1\ny,2\nTotal,3\n", {}, "row 4 is a total"),
        ("v\n\n1\n2\n", {}, "row 2 is blank"),
        ("a,b\n", {}, "no data"),
        (" \n", {}, "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1", {}, "not a CSV"),
        (b"\xd0\xcf\x11\xe0", {}, "old .xls"),
        (b"PK\x03\x04 cut short", {}, "not a readable xlsx"),
        (b"a\n\xe9\n", {"encoding": "utf-8"}, "row 2 is not utf-8"),
        ("a\n1\n", {"encoding": "martian"}, "unknown"),
        ("a\n1\n", {"decimal": ";"}, "decimal must be one of"),
        ("a\n1\n", {"delimiter": "tab"}, "one character"),
        ("a\n1\n", {"header": 0}, "header must be at least 1"),
    ],
)
def test_a_fault_is_named(read, content, options, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        read(content, **options)


def test_a_missing_file(tmp_path):
    with pytest.raises(ValueError, match=r"nothing\.csv: there is no such file"):
        data.read_table(tmp_path / "nothing.csv")


def test_workbooks(tmp_path):
    rows = [list(EXPECTED), *EXPECTED.to_numpy().tolist()]
    path = tmp_path / "book.xlsx"
    pd.testing.assert_frame_equal(data.read_table(workbook(path, [["Spares"], [], *rows], corner=(3, 2))), EXPECTED)
    assert data.read_table(workbook(path, [["v"], [1.234], [5], ["2,5"]]))["v"].tolist() == [1.234, 5, 2.5]
    with pytest.raises(ValueError, match="row 3, column 'b' is blank"):  # a formula that was never calculated
        data.read_table(workbook(path, [["a", "b"], ["x", 1], ["y", "=B2"]]))
    with pytest.raises(ValueError, match=r"sheet=.*'Page 0', 'Page 1'"):
        data.read_table(workbook(path, [["Notes"]], rows))
    pd.testing.assert_frame_equal(data.read_table(path, sheet="page 1"), EXPECTED)


@pytest.mark.parametrize("seed", range(20))
def test_what_pandas_writes_is_read_back(tmp_path, seed):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame(rng.normal(size=(4, 3)) * 10.0 ** rng.integers(-8, 9), columns=["a", "b b", "c, d"])
    table.index = pd.Index(["x; y", 'a "q"', "é, ü", "two\nlines"], name="name")
    separator, decimal = [(",", "."), (";", ","), ("\t", "."), ("\t", ","), (",", ",")][seed % 5]
    table.to_csv(tmp_path / "t.csv", sep=separator, decimal=decimal, encoding=["utf-8", "utf-16"][seed % 2])
    pd.testing.assert_frame_equal(data.read_table(tmp_path / "t.csv", labels="name"), table)


def test_a_sparse_sheet_is_too_large(tmp_path):
    book = openpyxl.Workbook()
    book.active.cell(1, 16000, 1)
    for row in range(2, 400):
        book.active.cell(row, 1, 1)
    book.save(tmp_path / "wide.xlsx")
    with pytest.raises(inputs.TooLargeError, match="5,000,000 cells"):
        data.read_table(tmp_path / "wide.xlsx")


def test_oversized_files_are_refused_under_a_memory_cap(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(20 * cells.MAX_FILE_BYTES)
    (tmp_path / "many.csv").write_text("1,2\n" * (cells.MAX_CELLS // 2 + 1))
    with (
        zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(cells.MAX_UNPACKED_BYTES // 10**6 + 1):
            part.write(b" " * 10**6)
    for name in ("big.csv", "many.csv", "packed.xlsx"):
        with memory_cap(140), pytest.raises(inputs.TooLargeError, match="load it with pandas"):
            data.read_table(tmp_path / name)


def test_a_full_sheet_is_refused_before_its_cells_are_read(tmp_path, monkeypatch):
    path = workbook(tmp_path / "book.xlsx", [["v", "w"], [1, 2], [3, 4]], [[1] * 3] * 4)
    book = openpyxl.load_workbook(path)
    book["Page 0"].cell(9, 9).number_format = "0.0"  # formats add to the stored size, but are no cells
    book.save(path)
    monkeypatch.setattr(cells, "MAX_CELLS", 10)
    assert data.read_table(path, sheet="Page 0").shape == (2, 2)
    monkeypatch.delattr(cells, "_tidy")
    with pytest.raises(inputs.TooLargeError, match="10 cells"):
        data.read_table(path, sheet="Page 1")
