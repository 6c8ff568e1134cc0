"""Small files in the forms that publishers use. Expected values come from pandas."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from pyboxjen import InputError, read_table
from pyboxjen.tables import TableWarning
from tests.support import FIXTURES, shared_file

TABLES = FIXTURES / "tables"
SPACED = {"sep": r"\s+"}


@pytest.mark.parametrize(
    ("name", "options", "columns", "last", "period"),
    [
        ("tickers.csv", {}, ["IBM", "ROK", "MTH", "AN"], "2024-01-30", 7),
        ("comment_shift.txt", SPACED | {"skiprows": 1, "header": None}, [3], "2007-12", 12),
        ("decimal_year.csv", {"sep": ";", "header": None}, [3], "2007-12", 12),
        ("quarter_end.txt", SPACED, ["profit"], "2009-12-31", 4),
        ("holiday_dot.csv", {"na_values": "."}, ["RATE"], "2024-03-25", 5),
        ("six_day_week.csv", {}, ["y"], "2024-02-24", 6),
        ("code_column.csv", {}, ["value"], "2002-06", 12),
        ("odd_month.csv", {}, ["Units"], "2003-12", 12),
    ],
)
def test_a_column_for_each_series(name, options, columns, last, period):
    table = read_table(TABLES / name)
    assert_array_equal(table.values, pd.read_csv(TABLES / name, **options)[columns])
    assert table.names == (("z1",) if columns == [3] else tuple(columns))
    assert (table.index[-1], table.index.period) == (last, period)


def test_truth_values_are_zero_and_one():
    path = TABLES / "true_false.csv"
    assert_array_equal(read_table(path).values, pd.read_csv(path).astype(float))


def test_years_down_and_months_across():
    path = TABLES / "year_by_month.csv"
    table, expected = read_table(path), pd.read_csv(path, index_col=0)
    assert_array_equal(table.values[:, 0], expected.to_numpy().ravel())
    assert (table.index[0], table.index[-1]) == ("1980-01", "2019-12")
    assert_array_equal(read_table(path, layout="columns").values, expected)
    assert_array_equal(read_table(path, columns="Mar").values[:, 0], expected["Mar"])


def test_a_long_table():
    path = TABLES / "long.csv"
    expected = pd.read_csv(path).pivot(index="month", columns="shop", values="sales")
    for options in ({}, {"by": "shop"}, {"layout": "long"}, {"columns": "sales"}):
        table = read_table(path, **options)
        assert (table.names, table.index.labels) == (("north", "south"), tuple(expected.index))
        assert_array_equal(table.values, expected)
    for options in ({"where": {"Shop": "South"}}, {"columns": "south"}):
        assert_array_equal(read_table(path, **options).values[:, 0], expected["south"])


def test_stacked_frequencies():
    path = TABLES / "stacked.csv"
    expected = pd.read_csv(path, skiprows=4, header=None)[1]
    quarters, years = read_table(path), read_table(path, frequency="annual")
    assert_array_equal(quarters.values[:, 0], expected[8:])
    assert_array_equal(years.values[:, 0], expected[:8])
    assert (quarters.index[0], years.index[0], years.names) == ("2010-Q1", "2010", ("Widgets",))
    assert "leaving out 8 yearly rows. For those, give frequency='year'" in quarters.notes[-1]


def test_a_code_for_missing_values():
    path = TABLES / "sentinel.csv"
    with pytest.warns(TableWarning, match=r"-99.99 \(4 times\).*missing=\['-99.99'\]"):
        assert read_table(path).values.min() == -99.99
    expected = pd.read_csv(path, na_values=[-99.99])["level"]
    for missing in (-99.99, "-99.990", ["x", "-99.99"], "9999,-99.99"):
        assert_array_equal(read_table(path, missing=missing).values[:, 0], expected)
    assert np.isnan(expected).sum() == 4


@pytest.mark.filterwarnings("ignore::pyboxjen.tables.TableWarning")
@pytest.mark.parametrize(
    ("name", "options", "rows", "last", "value"),
    [
        ("polish_newest_first.csv", {}, 36, "2020-12", 844),
        ("month_numbers.csv", {}, 20, "20", 52),
        ("era_dates.csv", {}, 40, "2021-05-26", 1.4),
        ("hash_day.txt", {}, 1135, "2004-02-09", 22.02),
        ("hour_after_colon.txt", {}, 72, "2015-01-03 23:00", 10.4),
        ("swapped_headings.txt", {}, 60, "2019-07-23", 20.42),
        ("swapped_headings.txt", {"index": ["Year", "Day", "Mon"]}, 60, "2019-07-23", 20.42),
        ("change_dates.csv", {"frequency": "month", "aggregate": "last"}, 68, "1995-09", 2),
        ("stars_touch_plain.txt", {}, 78, "2007-06", 77),
        ("minus_touch.txt", {}, 96, "1997-12", 21.17),
        ("unit_row.csv", {}, 36, "2017-12", 110.5),
        ("published/china_money.csv", {"encoding": "gb18030"}, 258, "2021-05", 2275538.07),
        (
            "published/boe_bankrate.csv",
            {"frequency": "m", "aggregate": "last"},
            572,
            "2022-08",
            1.75,
        ),
        ("published/destatis_cpi.csv", {}, 366, "2021-06", 109.1),
        ("published/giss_monthly.txt", {}, 1602, "2013-06", 67),
        ("published/piomas_ice.dat", {}, 13239, "2015-03-31", 24.036),
        ("published/shiller.xls", {}, 1840, "2024-04", 5243.77),
    ],
)
def test_the_latest_value_is_last(name, options, rows, last, value):
    """Each value is copied from its file."""
    table = read_table(shared_file(f"outside/{name}") if "/" in name else TABLES / name, **options)
    assert (len(table), table.index[-1], table.values[-1, 0]) == (rows, last, value)


def test_thousands_and_millions_as_letters():
    assert read_table(TABLES / "volume_suffix.csv")["Vol."].values[0, 0] == 801_230


def test_a_blank_does_not_settle_two_values():
    with pytest.raises(InputError, match=r"row 6.*repeats the time of row 5"):
        read_table(TABLES / "blank_then_two.csv")


def test_a_file_that_is_longer_than_any_sample(read):
    """A separator inside quotation marks has the file split in another way."""
    values = np.arange(12_000) % 97 / 4
    for mark, header in (("", "t,y"), ('"', "t,y"), ('"', 't,"y, net"')):
        lines = [header, *(f"{mark}{at}{mark},{y}" for at, y in enumerate(values, 1)), "-----"]
        lines.insert(11_000, "")
        table = read("\n".join(lines))
        assert_array_equal(table.values[:, 0], values)
        assert table.notes == ("Empty rows among the data were passed over: 11001.",)
