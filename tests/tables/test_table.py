import csv
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pyboxjen import InputError, Table, datasets


@pytest.mark.parametrize(
    ("name", "shape", "span"),
    [
        ("airline", (144, 1), ("1949-01", "1960-12")),
        ("booker_surrogate", (79, 11), None),
        ("dow_jones", (78, 1), None),
        ("gnp", (39, 1), ("1939", "1977")),
        ("sales_lead", (150, 2), None),
        ("scc", (62, 3), ("1952-Q3", "1967-Q4")),
        ("sunspots", (100, 1), ("1770", "1869")),
    ],
)
def test_data_sets_agree_with_the_csv_module(name, shape, span):
    table = datasets.load(name)
    text = (Path(datasets.__file__).with_name("data") / f"{name}.csv").read_text(encoding="utf-8")
    rows = list(csv.DictReader(text.splitlines()))
    assert name in datasets.names()
    assert table.values.shape == shape
    assert table.values.tolist() == [[float(row[key]) for key in table.names] for row in rows]
    assert (table.index and (table.index[0], table.index[-1])) == span
    assert "(19" in table.source
    assert ("SYNTHETIC" in table.source) == (name == "booker_surrogate")


def test_an_unknown_data_set():
    with pytest.raises(InputError, match="Choose from airline"):
        datasets.load("airlines")


def test_choosing_columns_and_rows():
    table = datasets.load("scc")[["CARS", "Share"]][1:3]
    assert table.names == ("cars", "share")
    assert table.index.labels == ("1952-Q4", "1953-Q1")
    assert np.asarray(table["cars"]).tolist() == [[1.1790], [1.2215]]
    with pytest.raises(InputError, match="Choose from 'cars', 'share'"):
        table["price"]


def test_a_table_cannot_be_changed():
    given = np.arange(3.0)
    table = Table(given, ("a",))
    given[0] = 9
    np.array(table)[1] = 9
    copy = pickle.loads(pickle.dumps(table))
    assert copy == table == Table([[0], [1], [2]], ("a",))
    for values in (table.values, copy.values):
        with pytest.raises(ValueError, match="read-only"):
            values[0] = 9


def test_parts_must_fit():
    with pytest.raises(InputError, match="names"):
        Table([[1, 2]], ("a",))
    with pytest.raises(InputError, match="index"):
        Table([1], ("a",), datasets.load("gnp").index)


def test_a_table_takes_pandas_dates_and_missing_values():
    months = pd.date_range("2020-01-01", periods=6, freq="MS")
    table = Table([1, np.nan, 3, 5, 6], "y", months.delete(3))
    assert repr(table) == "<Table of y: 6 rows, 2020-01-01 to 2020-06-01>"
    assert "no row for 2020-04-01" in table.notes[0]
    expected = pd.DataFrame({"y": [1, np.nan, 3, np.nan, 5, 6]}, months)
    pd.testing.assert_frame_equal(table.to_frame(), expected, check_index_type=False)
    assert Table([1, 2], "y", ["a", "b"]).index is None
    assert Table(range(6), "y", months[::-1]) == Table(range(5, -1, -1), "y", months)
    with pytest.raises(InputError, match="both dated"):
        Table(range(3), "y", months[[0, 1, 1]])


@pytest.mark.parametrize("name", datasets.names())
def test_a_frame_has_the_same_values_and_times(name):
    table = datasets.load(name)
    frame = table.to_frame()
    again = Table(frame, frame.columns, frame.index)
    assert (again.names, again.values.tolist()) == (table.names, table.values.tolist())
    assert table.index is None or again.index.labels == table.index.labels


def test_html_shows_the_ends_and_escapes_users_text():
    html = Table(np.arange(100.0), "<b>&", range(1900, 2000), notes=["<i>"])._repr_html_()
    assert "<b>" not in html
    assert "<i>" not in html
    assert "<th>&lt;b&gt;&amp;</th>" in html
    assert "<tr><th>1999</th><td>99</td></tr>" in html
    assert "1950" not in html
