"""Small files in the forms that publishers use. Expected values come from pandas."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from pyboxjen import read_table
from pyboxjen.tables import TableWarning
from tests.support import FIXTURES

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
