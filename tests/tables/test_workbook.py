import io
import sys
from datetime import date, datetime, timedelta

import openpyxl
import pytest

from pyboxjen import InputError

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
    with pytest.raises(InputError, match=r"'First', 'Second'.*--sheet"):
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
    [(None, "empty"), ("#N/A", "missing"), (True, "not a finite"), ("=1+1", "no saved result")],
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
