"""Gaps, continuation and look-up. Expected labels come from pandas's ranges or the calendar."""

import subprocess
import sys
from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest

from pyboxjen import InputError
from pyboxjen._times import (
    Axis,
    Timeline,
    as_index,
    as_timeline,
    extended_index,
    following,
    pandas_index,
    row_at,
)

ROWS = 60
RANGES = {
    **{
        code: pd.date_range("2021-03-01", periods=ROWS, freq=code)
        for code in ("D", "2D", "W-FRI", "MS", "ME", "QS", "QE", "YS", "h", "15min")
    },
    **{f"period {code}": pd.period_range("2021-03", periods=ROWS, freq=code) for code in "YQMWD"},
    "fiscal": pd.period_range("2021-03", periods=ROWS, freq="Q-MAR"),
    "zoned hours": pd.date_range("2021-03-27", periods=ROWS, freq="h", tz="Europe/Paris"),
    "zoned days": pd.date_range("2021-03-01 09:00", periods=ROWS, freq="D", tz="Europe/Paris"),
    "six days": pd.bdate_range("2021-03-01", periods=ROWS, freq="C", weekmask="1111110"),
    "Sunday to Thursday": pd.bdate_range("2021-03-01", periods=ROWS, freq="C", weekmask="1111001"),
    "years": pd.Index(range(1950, 1950 + ROWS)),
    "month text": pd.period_range("2021-03", periods=ROWS, freq="M").astype(str),
    "quarter text": pd.period_range("2021-03", periods=ROWS, freq="Q").astype(str),
    "dates": tuple(date(2021, 3, 1) + timedelta(7 * at) for at in range(ROWS)),
    "datetimes": tuple(datetime(2021, 3, 1) + timedelta(hours=at) for at in range(ROWS)),
    "text": tuple(str(date(2021, 3, 1) + timedelta(at)) for at in range(ROWS)),
}


def without(index, rows):
    kept = [row for row in range(len(index)) if row not in rows]
    return (tuple(index[row] for row in kept) if isinstance(index, tuple) else index[kept]), kept


@pytest.mark.parametrize("name", RANGES)
def test_absent_rows_are_put_back_and_the_labels_continue(name):
    whole = RANGES[name]
    given, kept = without(whole[:50], {1, 20, 21, 22, 48})
    assert as_timeline(given) is None
    grid = Axis(given).filled()
    assert (type(grid.labels), list(grid.labels)) == (type(given), list(whole[:50]))
    assert grid.rows.tolist() == kept
    assert np.flatnonzero(np.isnan(grid.spread(np.ones(45)))).tolist() == [1, 20, 21, 22, 48]
    assert "5 times have no row" in grid.notes[-1]
    assert list(following(grid.labels, 48, 12)) == list(whole[48:])
    assert list(extended_index(grid.labels, 50, whole[50:51], 1)) == list(whole[:51])
    assert list(extended_index(grid.labels, 50, None, 10)) == list(whole)
    with pytest.raises(InputError):
        extended_index(grid.labels, 50, whole[51:], 9)
    for row in (7, 55):
        at = str(whole[row]) if name == "years" else whole[row]
        assert row_at(at, grid.labels, "pulse") == row


def test_holidays_have_no_row_and_gaps_keep_theirs():
    days = pd.bdate_range("2021-01-04", periods=400)
    given, _ = without(days, {10, 50, 51, *range(200, 225)})
    grid = Axis(given).filled()
    assert list(grid.labels) == list(without(days, {10, 50, 51})[0])
    assert as_timeline(grid.labels).holidays == ("2021-01-18", "2021-03-15", "2021-03-16")
    assert "25 times have no row" in grid.notes[-1]
    too_many, _ = without(days, set(range(3, 390, 6)))
    assert list(Axis(too_many).filled().labels) == list(days)


def test_a_six_day_week_is_stored_and_has_its_season():
    timeline = as_timeline(RANGES["six days"])
    assert (timeline.period, timeline.to_dict()["weekend"]) == (6, [6])
    assert Timeline.from_dict(timeline.to_dict()) == timeline
    assert timeline[5:7].labels == ("2021-03-06", "2021-03-08")


def test_a_change_of_the_clocks_is_noted():
    assert "daylight saving" in Axis(RANGES["zoned hours"]).filled().notes[0]


@pytest.mark.parametrize(
    "index",
    [
        ("a", "b"),
        pd.Index([0, 1, 3, 4]),
        pd.to_datetime(["2020-01-01", "2020-01-09", "2020-02-20", "2020-02-23"]),
        pd.date_range("2020-01-01", periods=30).append(pd.to_datetime(["2021-01-31"])),
    ],
)
def test_labels_with_no_grid(index):
    assert Axis(index).filled().labels is index


@pytest.mark.parametrize(
    "labels",
    [
        [date(2024, 1, 1), date(2024, 1, 1)],
        [date(2024, 1, 1), None],
        pd.to_datetime([None, "2024-01-01"]),
        np.array(["2024-01-01", "2024-01-01"], "M8[ns]"),
    ],
)
def test_times_repeated_or_absent_are_refused(labels):
    with pytest.raises(InputError, match="counting from 0"):
        Axis(as_index(labels)).in_order()


@pytest.mark.parametrize(
    "at",
    [
        "1960-03",
        "1960-3",
        "1960-03-01",
        date(1960, 3, 31),
        pd.Timestamp("1960-03-15"),
        pd.Period("1960-03"),
        np.datetime64("1960-03-01", "ns"),
        np.int64(2),
    ],
)
@pytest.mark.parametrize("start", ["1960-01", "1960-01-01", "1960-01-31"])
def test_a_month_is_found_however_it_is_named(at, start):
    timeline = Timeline("month_end" if start.endswith("31") else "month", start, 12)
    assert row_at(at, timeline, "pulse") == row_at(at, pandas_index(timeline), "pulse") == 2


@pytest.mark.parametrize("at", ["1960", "1990-01", "soon", 2.5, None])
def test_a_label_that_names_no_one_row(at):
    with pytest.raises(InputError, match="The pulse is at"):
        row_at(at, Timeline("month", "1960-01", 12), "pulse")


def test_plain_dates_need_no_pandas():
    code = (
        "import sys, datetime as d; from pyboxjen._times import *;"
        "g = Axis(as_index(d.date(2020, m, 1) for m in (1, 2, 4))).filled();"
        "print(following(g.labels, 4, 1)[0], row_at('2020-03', g.labels, ''),"
        "'pandas' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], encoding="utf-8")
    assert printed == "2020-05-01 2 False\n"


def test_months_may_be_labelled_by_their_year_alone():
    years = pd.Index([2020] * 12 + [2021] * 3)
    assert list(extended_index(years[:13], 13, years[13:], 2)) == list(years)
    assert Axis(years).filled().labels is years
