import io
import sys
import zipfile
from datetime import date, datetime, timedelta

import numpy as np
import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference

from pyboxjen import InputError, read_table
from tests.support import FIXTURES

TABLES = FIXTURES / "tables"
ROWS = [["Date", "a", "b"], *([date(2024, at, 1), 1.234 + at, 10 * at] for at in range(1, 6))]
VALUES = [row[1:] for row in ROWS[1:]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "sheets",
    [
        {"data": ROWS},
        {"about": [["Version", 2], ["Read me"]], "data": ROWS, "empty": []},
        {"data": [["Title"], [], *([None, *row] for row in ROWS), [None, "Total", "=SUM(C4:C8)"]]},
        {"data": [*ROWS, [None, *map(sum, zip(*VALUES, strict=True))]]},
        {
            "data": [
                [str(cell).replace(".", ",") + "0" * (type(cell) is float) for cell in row]
                for row in ROWS
            ]
        },
    ],
)
def test_workbooks(read, sheets):
    table = read(workbook(**sheets))
    assert (table.names, table.values.tolist()) == (("a", "b"), VALUES)
    assert table.index[-1] == "2024-05-01"


def test_several_sheets_of_data(read):
    content = workbook(First=ROWS, Second=[["c"], [1], [2], [3], [4]])
    with pytest.raises(InputError, match=r"'First', 'Second'.*sheet='First'"):
        read(content)
    for options in ({"sheet": "second"}, {"sheet": 2}, {"sheet": "2"}, {"columns": "C"}):
        assert read(content, **options).names == ("c",)
    with pytest.raises(InputError, match="no sheet 'Third'"):
        read(content, sheet="Third")


def test_stored_numbers_ignore_the_decimal_option(read):
    content = workbook(data=[["a"], [1.234], ["1.234"]])
    assert read(content, decimal="comma").values.tolist() == [[1.234], [1234]]


def test_times_that_drift_by_a_millisecond(read):
    rows = [[datetime(2024, 1, 1, at) - timedelta(milliseconds=at), at] for at in range(4)]
    assert read(workbook(data=[["time", "a"], *rows])).index[-1] == "2024-01-01 03:00"


@pytest.mark.parametrize(
    ("cell", "message"),
    [(True, "not a finite"), ("=1+1", "no saved result")],
)
def test_a_faulty_cell(read, cell, message):
    with pytest.raises(InputError, match=f"sheet 'data', row 7, column 'a'.*{message}"):
        read(workbook(data=[*ROWS, [date(2024, 6, 1), cell, 1]]))


def test_a_damaged_workbook(read):
    with pytest.raises(InputError, match="damaged"):
        read(workbook(data=ROWS)[:-100])


def test_without_openpyxl(read, monkeypatch):
    content = workbook(data=ROWS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match="pip install openpyxl"):
        read(content)


def test_missing_values_and_truth_values(read):
    table = read(workbook(data=[["a", "b"], [1, True], ["#N/A", False], [None, True], [4, False]]))
    np.testing.assert_array_equal(table.values, [[1, 1], [np.nan, 0], [np.nan, 1], [4, 0]])


def test_tabs_count_as_people_see_them(read):
    sheets = {name: [[name], [1], [2], [3], [4]] for name in ("hidden", "second", "third")}
    book = openpyxl.load_workbook(io.BytesIO(workbook(**sheets)))
    chart = BarChart()
    chart.add_data(Reference(book["second"], 1, 2, 1, 5))
    book.create_chartsheet("picture", 0).add_chart(chart)
    book["hidden"].sheet_state = "hidden"
    book.save(content := io.BytesIO())
    for sheet, name in ((2, "second"), ("3", "third"), ("hidden", "hidden")):
        assert read(content.getvalue(), sheet=sheet).names == (name,)
    with pytest.raises(InputError, match="tab 'picture' is a chart"):
        read(content.getvalue(), sheet=1)


def edited(content, part, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as given,
        zipfile.ZipFile(copy := io.BytesIO(), "w") as book,
    ):
        assert old in given.read(part)
        for name in given.namelist():
            book.writestr(name, given.read(name).replace(old, new if name == part else old))
    return copy.getvalue()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        ("xl/styles.xml", b"cellStyles", b"otherStyles"),
        (
            "xl/worksheets/sheet1.xml",
            b"</worksheet>",
            b'<extLst><ext uri="x"/></extLst></worksheet>',
        ),
        (
            "xl/workbook.xml",
            b"<calcPr",
            b'<definedNames><definedName name="x" localSheetId="7">1</definedName>'
            b"</definedNames><calcPr",
        ),
    ],
)
def test_parts_that_hold_no_values_give_no_warning(read, part, old, new):
    table = read(edited(workbook(data=ROWS), part, old, new))
    assert (table.values.tolist(), table.index[-1]) == (VALUES, "2024-05-01")


def test_zeros_that_stand_for_formulas_not_worked_out(read):
    content = (TABLES / "uncalculated.xlsx").read_bytes()
    with pytest.raises(InputError, match=r"'=B2\*1.2' has no saved result.*columns=\['sales'\]"):
        read(content)
    unmarked = edited(content, "xl/workbook.xml", b' fullCalcOnLoad="1"', b"")
    assert read(unmarked)["gross"].values.tolist() == [[0]] * 8
    one = edited(content, "xl/worksheets/sheet1.xml", b"B2*1.2</f><v>0", b"B2*1.2</f><v>4.2")
    assert read(one)["gross"].values[:2].tolist() == [[4.2], [0]]


def test_days_from_1904_and_hidden_cells():
    assert read_table(TABLES / "days_from_1904.xlsx").index[0] == "2020-01-01"
    assert read_table(TABLES / "hidden.xlsx").notes == (
        "Hidden rows are read like the others: 32, 33, 34, 35, 36, 37.",
        "Hidden columns are read like the others: C.",
    )


def test_an_xls_workbook(read, monkeypatch):
    """xlwt wrote it, with its days numbered from 1904."""
    content = (TABLES / "old_book.xls").read_bytes()
    table = read(content)
    expected = [[np.nan if row == 3 else 10 + row * row / 4, row % 2 == 0] for row in range(1, 7)]
    np.testing.assert_array_equal(table.values, expected)
    assert (table.names, table.index[-1]) == (("sales", "open"), "2020-06-01")
    assert [note.split(": ")[1] for note in table.notes[:2]] == ["3.", "C."]
    assert read(content, sheet="years").index.labels[::4] == ("2001", "2005")
    assert read(content, sheet="hours").index.labels[::4] == ("01:00", "05:00")
    with pytest.raises(InputError, match="damaged"):
        read(content[:1000])
    monkeypatch.setitem(sys.modules, "xlrd", None)
    with pytest.raises(InputError, match="pip install xlrd"):
        read(content)


def test_a_workbook_has_no_comments_and_no_row_names(read):
    table = read(workbook(data=[["# sold", "shop"], [5, "a"], [7, "b"]]))
    assert table.names == ("# sold",)
    assert len(read(workbook(data=[["shop", "y"], ["# 1", 5], ["b", 7], ["c", 4]]))) == 3
    table = read(workbook(data=[["x", "y", "z"], *([at, 2.5, 3.5, at * at] for at in range(1, 5))]))
    assert table.names[0] == "x"
