"""Layouts, separators and numbers. Expected values are those that each file spells."""

import re

import numpy as np
import pytest

from pyboxjen import InputError, read_table

TWO = [[1.5, 10], [2.25, -20], [3, 30]]


@pytest.mark.parametrize(
    "text",
    [
        "a,b\n1.5,10\n2.25,-20\n3,30\n",
        "a,b\r\n1.5,10\r2.25,-20\n3,30",
        "a, b\n1.5, 10\n2.25, -20\n3, 30\n",
        "a,\tb\n1.5,\t10\n2.25,\t-20\n3,\t30\n",
        '"a","b"\n"1.5","10"\n"2.25","-20"\n"3","30"\n',
        'a,b\n"1,5",10\n"2,25",-20\n3,30\n',
        "a;b\n1,5;10\n2,25;-20\n3;30\n",
        "a\tb\n1,5\t10\n2,25\t-20\n3\t30\n",
        "a b\n1,5 10\n2,25 -20\n3 30\n",
        "   a     b\n 1.5    10\n2.25\t-20\n   3    30\n",
        "# a b\n1.5 10\n# a remark\n2.25 -20\n3 30\n",
        "sep=;\na;b\n1.5;10\n2.25;-20\n3;30\n",
        "```csv\na,b\n1.5,10\n2.25,-20\n3,30\n```\n",
        "| a | b |\n|---|--:|\n| 1.5 | 10 |\n| 2.25 | -20 |\n| 3 | 30 |\n",
        "a,b,\n1.5,10,\n\n2.25,-20,\n,,\n3,30,\n,,\n",
        ",,\n,a,b\n,1.5,10\n,2.25,-20\n,3,30\n",
        "Sales, 2020 to 2024\n\na,b\n1.5,10\n2.25,-20\n3,30\n",
        "Source,ONS\nRows,3\nExported,2024-01-31\na,b\n1.5,10\n2.25,-20\n3,30\n",
        "Report\n2024\na,b\n1.5,10\n2.25,-20\n3,30\n",
        "a,b\n(kg),EUR\n1.5,10\n2.25,-20\n3,30\n",
        "date,a,b\n,-,-\n2024-01,1.5,10\n2024-02,2.25,-20\n2024-03,3,30\n",
        "who,a,b\nAnn,1.5,10\nBob,2.25,-20\nMax,3,30\n",
        "Results,\na,b\n1.5,10\n2.25,-20\n3,30\n",
        "a,b\n1.5,10\n2.25,-20\n3,30\nTotal,20\n",
        "a,b\n1.5,10\n2.25,-20\n3,30\n\nSource: ONS, 2024\n",
        "a,note,b\n1.5,,10\n2.25,late; see 5,-20\n3,ok,30\n",
        "a,b,note\n1.5,10\n2.25,-20,late, very\n3,30,\n",
        'a,b,note\n1.5,10,"two\nlines"\n2.25,-20,\n3,30,\n',
        "shop,a,b\nStore 12345,1.5,10\nStore 12345,2.25,-20\nStore 12345,3,30\n",
        "a,b\n$1.50,10\n$2.25,(20)\n$3.00,30\n",
        "a;b\n1,50 €;+10\n2,25 €;20-\n3,00 €;３０\n",
        "a,b\n.15D1,1E1\n225e-2,−20\n3.,30.0\n",
        "a,b\n150%,10\n225%,-20\n300%,30\n",
        '"","a","b"\n"1",1.5,10\n"2",2.25,-20\n"3",3,30\n',
        '"a" "b"\n"1" 1.5 10\n"2" 2.25 -20\n"3" 3 30\n',
        "      a   b\n0  1.50  10\n1  2.25 -20\n2  3.00  30\n",
    ],
)
def test_the_same_table_saved_many_ways(read, text):
    table = read(text)
    assert (table.names, table.values.tolist()) == (("a", "b"), TWO)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(read, encoding):
    assert read("température\n1.5\n2\n".encode(encoding)).names == ("température",)


def test_another_code_page_is_named(read):
    content = "цена\n1.5\n2\n".encode("cp1251")
    assert "encoding=" in read(content).notes[0]
    assert read(content, encoding="cp1251").names == ("цена",)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("y\n1,5\n2\n3,25\n", [1.5, 2, 3.25]),
        ("y\n110,94\n110,69\n111,43\n", [110.94, 110.69, 111.43]),
        ("Total sales\n110,94\n110,69\n111,43\n", [110.94, 110.69, 111.43]),
        ("110,94\n110,05\n111\n", [110.94, 110.05, 111]),
        ("y\n1,234.5\n987\n", [1234.5, 987]),
        ('y\n"1,234,567"\n"2,000"\n', [1234567, 2000]),
        ('y\n987\n"1,004"\n', [987, 1004]),
        ("y\n1.234,5\n2.000\n", [1234.5, 2000]),
        ("y\n1\u00a0234,5\n987\n", [1234.5, 987]),
        ("y\n1 234,5\n987\n", [1234.5, 987]),
        ("y\n1'234.5\n987\n", [1234.5, 987]),
        ('y\n"12,34,567.5"\n1\n', [1234567.5, 1]),
        ("y\n1.234\n2.345\n987\n", [1.234, 2.345, 987]),
        ("Title\n\ny\n1\n\n2\n\nSource: us\n", [1, 2]),
        ("Sales, net\n1.5\n2\n", [1.5, 2]),
        ("Title\nSeries 1\n1.5\n2\n", [1.5, 2]),
        ("10y\n1.5\n2\n", [1.5, 2]),
        ("x\n1.5\n2\n", [1.5, 2]),
        ("y\n7\n", [7]),
        ("1949\n1950\n1951\n", [1949, 1950, 1951]),
        ("t\n1\n2\n3\n", [1, 2, 3]),
        ("y\n1\n1\n2\n4\n8\n16\n32\n64\n", [1, 1, 2, 4, 8, 16, 32, 64]),
    ],
)
def test_one_column(read, text, values):
    table = read(text)
    assert (table.values.tolist(), table.index) == ([[value] for value in values], None)


@pytest.mark.parametrize(
    "text",
    [
        "a,b\n1,234\n2,345\n3,456\n",
        "a,b\n1,05\n7,06\n3,07\n",
        "price,stock\n1949,1\n1950,2\n1951,3\n",
        "sales_per_year,year_to_date\n1949,12\n1950,11\n1951,10\n",
        "index,time\n100,3.1\n101,2.7\n102,3.3\n",
        "x,n\n1.234,1\n2.345,2\n3.456,3\n",
        "z1,z2\n20240101,0.1\n20240102,0.30000000000000004\n20240103,1e-320\n",
        "a,b,c,d\n2001,2002,2003,2004\n1,2,3,4\n",
        "min,max\n1,2\n3,4\n",
        "3 month,10 year\n1.5,2.5\n3.5,4.5\n",
        "Q1,M1\n1,2\n3,4\n",
        "x,y\n1,2\n3,4\n",
        "dose 0.5,dose 1.5\n1,2\n3,4\n",
    ],
)
def test_a_plain_headed_csv_comes_back_whole(read, text):
    header, *rows = (line.split(",") for line in text.splitlines())
    table = read(text)
    assert (list(table.names), table.index) == (header, None)
    assert table.values.tolist() == [[float(cell) for cell in row] for row in rows]


@pytest.mark.parametrize(
    "text",
    ["1.5,10\n2.25,-20\n3,30\n", "Title\n1.5 10\n2.25 -20\n3 30\n", "1,5;10\n2,25;-20\n3;30\n"],
)
def test_no_header(read, text):
    table = read(text)
    assert (table.names, table.values.tolist()) == (("z1", "z2"), TWO)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("date,101,102\n2024-01,1,2\n2024-02,3,4\n", ("101", "102")),
        ("Month     Net sales\nJan 2024        1.5\nFeb 2024        2.5\n", ("Net sales",)),
        (",UK,,US,\nyear,in,out,in,out\n2001,1,2,3,4\n", ("UK in", "UK out", "US in", "US out")),
        ("Price,Close,Open\nTicker,AB,AB\nDate,,\n2024-01-02,1,2\n", ("Close", "Open")),
        (",0,1\n0,1.5,2\n1,3.5,4\n2,1,1\n", ("0", "1")),
    ],
)
def test_names(read, text, names):
    assert read(text).names == names


@pytest.mark.parametrize(
    ("text", "message", "options", "values"),
    [
        (
            "a;b\n1.234;5\n2.345;6\n",
            "row 2.*'1.234'.*--decimal",
            {"decimal": "comma"},
            [1234, 2345],
        ),
        ("a;b\n1,234;5\n2,345;6\n", "row 2.*--decimal", {"decimal": ","}, [1.234, 2.345]),
        ("a\n1,234\n2,345\n", "row 2.*--decimal", {"decimal": "point"}, [1234, 2345]),
        ("a\n987\n1.020\n", "row 3.*--decimal", {"decimal": "comma"}, [987, 1020]),
        ("a\tb\n987\t1\n1.021\t2\n", "row 3.*--decimal", {"decimal": "comma"}, [987, 1021]),
        ("3,5\n7,25\n", "row 1.*--separator", {"separator": "none"}, [3.5, 7.25]),
        ("3,5\n7,25\n", "row 1.*--separator", {"separator": "comma"}, [3, 7]),
        ("a,2020\n1,2\n3,4\n", "row 1.*--header 1", {"header": 1}, [1, 3]),
        ("a\n1\n2\noops\n", "row 4.*--footer 1", {"footer": 1}, [1, 2]),
        ("a\n3\n1\n4\n5\n9\n2\n24\n", "row 8.*sum.*--footer 1", {"footer": 1}, [3, 1, 4, 5, 9, 2]),
        ("a,b\n1,x1\n2,5\n3,6\n", "row 2.*--columns", {"columns": "A"}, [1, 2, 3]),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(read, refusal, text, message, options, values):
    assert re.search(message, refusal(text))
    assert read(text, **options).values[:, 0].tolist() == values


def test_other_columns_show_the_decimal_mark(read):
    assert read("a;b\n1.234;0,5\n2.345;1\n", columns="a").values.tolist() == [[1234], [2345]]


@pytest.mark.parametrize("fault", ["approx 12", "1O.5", "12k", "1.2 m"])
@pytest.mark.parametrize("row", [2, 3, 5])
@pytest.mark.parametrize("before", ["", "7.5,", "2024-0{},"])
def test_a_faulty_cell_is_never_passed_over(read, fault, row, before):
    lines = ["a,y" if before else "y"]
    lines += [before.format(at) + (fault if at == row else "1.5") for at in range(2, 6)]
    with pytest.raises(InputError, match=f"row {row}, column 'y'"):
        read("\n".join(lines))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows of numbers"),
        ("a,b\n", "no rows of numbers"),
        ("date\n2024-01-01\n", "no series"),
        ("a,b\n1.5,2\n1,234,5\n4,5\n", "row 3: has 3 cells"),
        ("date,a\n2024-01,1,5\n2024-02,2,5\n", "row 2: has 3 cells"),
        ("a b c\n1 2 3\n4 6\n7 8 9\n", "row 3: has 2 cells"),
        ("Airline\n112 118 132\n129 121 135\n148 148\n", "row 2.*one number or several"),
        ('a,note\n1,"oops\n2,fine\n3,fine"\n4,\n', "row 2: a quotation mark"),
        ("a;b\n1.5;1\n2,5;2\n3.5;3\n", "row 3.*decimal point"),
        ("a\n5%\n6\n", "row 3.*one unit"),
        ("a\n$5\n€6\n", "row 3.*one unit"),
        ("a\n1\n1e999\n", "row 3.*finite"),
        ("a\n1\n1_000\n2\n", "row 3"),
        ("a\n1\n12²\n2\n", "row 3"),
        ("a,b\n1,12 kg\n2,13 kg\n", "row 2.*'12 kg'"),
        ("a,a\n1,2\n3,4\n", "2 columns are named 'a'"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "xls"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r1", "not a table"),
        ("<html><body>1</body></html>", "not a table"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "options",
    [
        {"columns": "c"},
        {"columns": []},
        {"columns": [1]},
        {"columns": ["a", "A"]},
        {"index": "c"},
        {"sheet": 1},
        {"header": -1},
        {"header": 9},
        {"footer": 9},
        {"separator": "ab"},
        {"decimal": ";"},
        {"date_order": "dym"},
        {"encoding": "klingon"},
        {"by": "c"},
        {"by": 1},
        {"by": "a", "layout": "columns"},
        {"where": "a=1"},
        {"where": {"c": 1}},
        {"where": {"a": 2}},
        {"where": {"a": []}},
        {"start": "1990-01"},
        {"start": 9},
        {"end": [1]},
        {"missing": [None]},
        {"missing": [1, 2, 3, 4]},
        {"frequency": "often"},
        {"frequency": "month"},
        {"layout": "wide"},
        {"layout": "calendar"},
    ],
)
def test_bad_options(read, options):
    with pytest.raises(InputError):
        read("a,b\n1,2\n3,4\n", **options)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        read_table(tmp_path / "absent.csv")


def test_what_is_left_out_is_noted(read):
    notes = " ".join(read("Title\na,note\n1,x1\n\n2,ok\nTotal,\n").notes)
    for fact in ("1 ('Title')", "6 ('Total')", "passed over: 4", "no numbers: 'note'"):
        assert fact in notes


@pytest.mark.parametrize("columns", ["net, eur,b", ["Net, EUR", "B"], ["net, eur", " b"]])
def test_a_list_of_names_may_hold_a_name_with_a_comma(read, columns):
    table = read('b;net;"Net, EUR"\n1;2;3\n4;5;7\n', columns=columns)
    assert table.names == ("Net, EUR", "b")
    assert table.values.tolist() == [[3, 1], [7, 4]]


def test_the_footer_that_a_refusal_offers_counts_the_notes_below(read, refusal):
    text = "year,y\n2000,5\n2001,7\n2002,6\n2003,to come\n\nTotal,18\nSource: a ledger"
    assert re.search("row 5.*--footer 3", refusal(text))
    assert read(text, footer=3).values.ravel().tolist() == [5, 7, 6]


@pytest.mark.parametrize(
    "mark", ["n/a", "NaN", "#DIV/0!", "#N/A", "-", '""', ".", ":", "***", "..", "[x]", ": c"]
)
@pytest.mark.parametrize("before", ["", "7.5,", "2024-0{},"])
def test_a_missing_value_keeps_its_place(read, mark, before):
    lines = ["a,y" if before else "y"]
    lines += [before.format(at) + (mark if at == 4 else f"{at}.5") for at in range(2, 6)]
    table = read("\n".join(lines))
    np.testing.assert_array_equal(table["y"].values[:, 0], [2.5, 3.5, np.nan, 5.5])
    assert "1 missing value" in table.notes[0]
    assert "row 4, column 'y'" in table.notes[0]
