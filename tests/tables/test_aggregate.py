"""Events and fine series gathered into periods. Expected values come from pandas' resample."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboxjen import InputError, read_table
from pyboxjen.tables import TableWarning
from tests.support import FIXTURES

pytestmark = pytest.mark.filterwarnings("ignore::pyboxjen.tables.TableWarning")
RULES = {"hour": "h", "day": "D", "week": "W-MON", "month": "MS", "quarter": "QS", "year": "YS"}


def events(days, seed=0):
    rng = np.random.default_rng(seed)
    minutes = np.sort(rng.choice(days * 1440, 80, replace=False))
    times = pd.Timestamp("2019-11-20") + pd.to_timedelta(minutes, "min")
    return pd.Series(rng.integers(1, 500, 80) / 4, times.rename("when"), name="paid")


@pytest.mark.parametrize("how", ["sum", "mean", "count", "last"])
@pytest.mark.parametrize("frequency", RULES)
def test_events_become_periods(read, frequency, how):
    paid = events({"hour": 3, "day": 60}.get(frequency, 900))
    expected = paid.resample(RULES[frequency], closed="left", label="left").agg(how)
    table = read(paid.sample(frac=1, random_state=1).to_csv(), frequency=frequency, aggregate=how)
    assert_allclose(table.values[:, 0], expected.ffill() if how == "last" else expected)
    assert [pd.Period(label).start_time for label in table.index] == list(expected.index)


def test_the_refusals_offer_it(refusal):
    shows, fees = (FIXTURES / "tables" / name for name in ("two_shows.csv", "change_dates.csv"))
    assert "give --frequency day --aggregate sum" in refusal(shows.read_bytes())
    assert "give --frequency month --aggregate last" in refusal(fees.read_bytes())
    daily = pd.read_csv(shows).groupby("day").sum()
    for options in ({"frequency": "day"}, {}):
        assert_array_equal(read_table(shows, aggregate="sum", **options).values, daily)
    assert "--frequency week --aggregate mean" in refusal(daily.to_csv(), frequency="week")


def test_a_misprint_is_not_offered_it(refusal):
    assert "aggregate" not in refusal("day,y\n2020-01-01,1\n2020-01-02,2\n2020-01-02,3\n")
    weeks = [f"{day.date()},1\n" for day in pd.date_range("2020-01-06", periods=20, freq="14D")]
    assert "aggregate" not in refusal("day,y\n" + "".join(weeks).replace("03-02", "03-05"))


def test_the_last_of_one_day_follows_the_direction_of_the_file(read):
    rows = ["2020-01-01,1", "2020-01-02,2", "2020-01-02,3", "2020-01-03,4", "2020-01-03,"]
    for lines in (rows, rows[::-1]):
        table = read("day,y\n" + "\n".join(lines), aggregate="last")
        assert table.values[:, 0].tolist() == [1, 3, 4]


def test_equal_rows_are_two_events(read):
    text = "day,y\n2020-01-01,5\n2020-01-01,5\n2020-01-03,1\n"
    assert read(text, frequency="day", aggregate="sum").values[:, 0].tolist() == [10, 0, 1]


def test_events_with_no_numbers_are_counted_for_each_label(read):
    text = "day,kind\n2020-01-05,a\n2020-01-05,a\n2020-02-01,b\n2020-03-09,a\n"
    table = read(text, frequency="month", aggregate="count")
    assert (table.names, table.values[:, 0].tolist()) == (("count",), [2, 1, 1])
    table = read(text, frequency="month", aggregate="count", by="kind")
    assert_array_equal(table.values, [[2, np.nan], [0, 1], [1, 0]])


@pytest.mark.parametrize(
    ("frequency", "sums"), [("quarter", [6, 15, 24, 33]), ("half", [21, 57]), ("year", [78])]
)
def test_months_add_up_with_no_warning(read, frequency, sums):
    text = "month,y\n" + "".join(f"2020-{month:02},{month}\n" for month in range(1, 13))
    table = read(text, frequency=frequency, aggregate="sum")
    assert (table.values[:, 0].tolist(), len(table.notes)) == (sums, 1)


def test_a_sum_of_part_of_a_period_is_warned_of(read):
    days = pd.Series(1.0, pd.date_range("2020-01-02", "2020-04-29", name="day"), name="y")
    with pytest.warns(TableWarning) as caught:
        read(days.to_csv(), frequency="month", aggregate="sum")
    first, last = (str(warning.message) for warning in caught)
    assert "start='2020-02'" in first and "end='2020-03-31'" in last
    days.iloc[40] = np.nan
    with pytest.warns(TableWarning, match="Missing values are left out"):
        table = read(days.to_csv(), frequency="m", aggregate="sum", start="2020-02", end="2020-03")
    assert table.values[:, 0].tolist() == [28, 31]


def test_the_hour_that_comes_twice_is_two_hours(read):
    times = pd.date_range("2023-10-29", periods=20, freq="15min", tz="Europe/Berlin", name="t")
    table = read(pd.Series(1, times, name="y").to_csv(), frequency="hour", aggregate="sum")
    assert (table.values[:, 0].tolist(), table.index[-1]) == ([4] * 5, "2023-10-29 03:00+01:00")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("month,y\n2020-01,1\n2020-02,2\n", {"frequency": "day"}, "longer period"),
        ("t,y\n1,1\n2,2\n3,5\n", {"frequency": "year"}, "longer period"),
        ("y\n1\n2\n", {}, "has no times"),
        ("y\n1\n2\n", {"index": "none"}, "needs times"),
        ("day,y\n2020-01-01,NA\n2020-01-02,NA\n", {"frequency": "day"}, "no (series|values)"),
    ],
)
def test_what_cannot_be_gathered(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, aggregate="sum", **options)


def test_customers_are_pooled_and_shops_are_not(read):
    days = pd.date_range("2020-01-01", periods=60)
    orders = [f"{day.date()},c{(at + 3 * k) % 9}x,1" for at, day in enumerate(days) for k in (0, 1)]
    table = read("\n".join(["date,who,y", *orders]), frequency="month", aggregate="sum")
    assert table.values.tolist() == [[62], [58]]
    sales = [f"{day.date()},{shop},1" for day in days for shop in "ab"]
    table = read("\n".join(["date,who,y", *sales]), frequency="month", aggregate="sum")
    assert table.values.tolist() == [[31, 31], [29, 29]]


def test_a_spreadsheets_day_numbers_headed_day(read):
    text = "day,y\n44928,1\n44929,2\n44930,4\n"
    assert read(text, frequency="week", aggregate="sum").index.labels == ("2023-01-02",)
    assert read(text.replace("day", "hour")).index[0] == "44928"
    assert read(text.replace("449", "19")).index.unit == "counter"
