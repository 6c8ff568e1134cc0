"""Repeating slots. The expected times are made by pandas' offsets, or by filtering its ranges."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen._times import Axis, Timeline, longer_cycle
from tests.support import FIXTURES


def shop(step, is_open, start="2023-01-02", days=70):
    times = pd.date_range(start, pd.Timestamp(start) + pd.Timedelta(days=days), freq=step)
    return times[is_open(times.hour + times.minute / 60, times.day_of_week)]


def month_days(*numbers):
    days = pd.date_range("2019-01-01", "2024-12-31")
    return days[days.day.isin(numbers) | (days.is_month_end & (max(numbers) >= days.day))]


def fiscal(month, weekday, variation, weeks):
    """The ends of periods of these lengths. The last of a year takes the fifty-third week."""
    rule = pd.offsets.FY5253(startingMonth=month, weekday=weekday, variation=variation)
    years = pd.date_range("2003-01-01", periods=20, freq=rule)
    starts = np.cumsum([0, *weeks[:-1]])
    return pd.DatetimeIndex([year + pd.Timedelta(weeks=n) for year in years for n in starts])


OFFICE = shop("h", lambda hour, day: (hour >= 9) & (hour < 17) & (day < 5))
APPLE = pd.offsets.FY5253Quarter(startingMonth=9, weekday=5, variation="last")
CALENDARS = {
    "office": (OFFICE, 8),
    "from a Wednesday noon": (OFFICE[19:], 8),
    "shut for lunch": (shop("30min", lambda h, d: (abs(h - 13) > 1) & (abs(h - 13) < 4)), 10),
    "short Saturdays": (
        shop("h", lambda h, d: (h > 8) & (h < np.where(d < 5, 17, 13)) & (d < 6)),
        44,
    ),
    "shut on Mondays": (shop("h", lambda h, d: (h > 17) & (d > 0)), 6),
    "past midnight": (shop("h", lambda h, d: (h > 19) | (h < 2)), 6),
    "all day on weekdays": (shop("2h", lambda h, d: d < 5), 12),
    "three uneven readings": (shop("30min", lambda h, d: h.isin([7, 12.5, 21])), 3),
    "1st and 15th": (month_days(1, 15), 24),
    "15th and last": (month_days(15, 31), 24),
    "15th and 30th": (month_days(15, 30), 24),
    "ten-day periods": (month_days(1, 11, 21), 36),
    "first quarter long": (pd.date_range("2004-01-01", periods=90, freq=APPLE), 4),
    "last quarter long": (fiscal(1, 5, "nearest", [13] * 4), 4),
    "12-12-12-16": (fiscal(8, 6, "nearest", [12, 12, 12, 16]), 4),
    "4-5-4": (fiscal(1, 5, "nearest", [4, 5, 4] * 4), 12),
    "thirteen periods": (fiscal(12, 4, "last", [4] * 13), 13),
}


def series(times):
    return pd.Series(np.random.default_rng(0).normal(50, 5, len(times)).round(2), times, name="y")


@pytest.mark.parametrize("name", CALENDARS)
def test_slots_are_found_among_gaps_and_continued(name):
    times, period = CALENDARS[name]
    rows = len(times) * 4 // 5
    absent = np.random.default_rng(1).choice(np.arange(1, rows - 1), rows // 25, replace=False)
    grid = Axis(times[:rows].delete(absent)).filled()
    assert list(grid.labels) == list(times[:rows])
    timeline = Axis(grid.labels).timeline
    assert timeline.period == period
    assert list(pd.to_datetime(list(timeline.following(len(times) - rows)))) == list(times[rows:])
    assert Timeline.from_dict(json.loads(json.dumps(timeline.to_dict()))) == timeline
    assert timeline[5::2].labels == timeline.labels[5::2]


@pytest.mark.parametrize(
    ("name", "rows", "period", "following"),
    [
        ("opening_half_hours", 288, 16, "2023-01-23 09:00"),
        ("opening_hours", 160, 8, "2023-01-30 09:00"),
        ("opening_hours_daily", 336, 12, "2023-01-30 09:00"),
        ("opening_wild", 294, 14, "2023-01-23 09:00"),
        ("twice_a_month_newest_first", 48, 24, "2022-01-01"),
        ("fiscal_quarters", 36, 4, "2023-12-30"),
    ],
)
def test_files_in_slots(name, rows, period, following):
    table = bj.read_table(FIXTURES / "tables" / f"{name}.csv")
    assert (len(table), table.index.period) == (rows, period)
    assert not np.isnan(table.values).any()
    assert bj.ARIMA((1, 0, 0)).fit(table).forecast(1).index[0] == following


def test_a_week_is_the_longer_cycle_of_a_day():
    assert longer_cycle(Axis(OFFICE).timeline) == 40
    assert longer_cycle(Axis(CALENDARS["short Saturdays"][0]).timeline) is None


def test_one_working_week_goes_on_after_the_weekend_and_three_days_on_the_fourth():
    assert Axis(OFFICE[:40]).timeline.following(1)[0] == "2023-01-09 09:00"
    assert Axis(OFFICE[:24]).timeline.following(1)[0] == "2023-01-05 09:00"


def test_a_holiday_is_a_gap_and_the_hours_follow_the_clock():
    times = shop("h", lambda h, d: (h > 8) & (h < 17) & (d < 5), "2023-03-13", 28)
    times = times.tz_localize("Europe/Paris")
    fit = bj.ARIMA((1, 0, 0)).fit(series(times[:-3].delete(range(48, 56))))
    assert [*fit.index, *fit.forecast(3).index] == list(times)


def test_paydays_that_are_moved_off_weekends():
    due = month_days(15, 31)
    paid = pd.DatetimeIndex([pd.offsets.BDay().rollback(day) for day in due])
    assert Axis(paid).timeline.labels == tuple(due.strftime("%Y-%m-%d"))
    assert Axis(due.delete(1).insert(1, pd.Timestamp("2019-01-29"))).spacing is None


def test_what_is_not_a_calendar():
    rng, hours = np.random.default_rng(2), pd.date_range("2023-01-02", periods=400, freq="h")
    for lost in (rng.choice(range(1, 399), 60, replace=False), range(100, 150)):
        assert Axis(hours.delete(lost)).spacing.timeline.unit == "time"
    assert Axis(OFFICE.delete(9).insert(9, pd.Timestamp("2023-01-03 10:07"))).spacing is None
    for step in ("min", "D", "7D"):
        times = pd.date_range("2023-01-02", periods=3000, freq=step)
        assert Axis(times[np.sort(rng.choice(3000, 200, replace=False))]).spacing is None


@pytest.mark.parametrize("name", ["office", "15th and last", "first quarter long"])
def test_a_saved_model_takes_a_few_new_rows(name, tmp_path, command):
    times, model, new = CALENDARS[name][0], tmp_path / "model.json", tmp_path / "new.csv"
    y = series(times.rename("when"))
    fit = bj.ARIMA((1, 0, 0)).fit(y[:78])
    fit.save(model)
    opened = bj.load_model(model)
    assert_allclose(opened.forecast(3).mean, fit.forecast(3).mean)
    assert [pd.Timestamp(label) for label in opened.forecast(9).index] == list(times[78:87])
    assert pd.Timestamp(opened.extend(y[78:80]).forecast(1).index[0]) == times[80]
    assert list(fit.extend(y[79:80]).index) == list(times[:80])
    fit = bj.ARIMA((1, 0, 0)).fit(y[:38])
    fit.save(model)
    y[38:42].to_csv(new)
    done = command("forecast", model, "--update", new, "--steps", 1)
    assert str(times[42]).removesuffix(" 00:00:00").removesuffix(":00") in done.out, done.err


@pytest.mark.parametrize(
    "stored",
    [
        {"unit": "month_days", "slots": [2, 15]},
        {"unit": "month_days", "slots": [15, 1]},
        {"unit": "month_days", "slots": [1, 30, 31]},
        {"unit": "month_days", "slots": [1, "15"]},
        {"unit": "month_days", "slots": []},
        {"unit": "month_days", "slots": [1, 15], "length": 10**15},
        {"unit": "day", "slots": [1]},
        {"unit": "fiscal", "slots": [0], "anchor": "13-01"},
        {"unit": "fiscal", "slots": [0], "anchor": 5},
        {"unit": "fiscal", "slots": [-30, 0, 30], "anchor": "01-01"},
    ],
)
def test_damaged_slots_are_refused(stored):
    with pytest.raises(bj.InputError):
        Timeline.from_dict({"start": "2020-01-01", "length": 3, "step": 1} | stored)


@pytest.mark.parametrize(
    ("name", "labels", "means"),
    [
        ("model-v3-slots", ["2023-01-10 09:00", "2023-01-10 10:00"], [26.06935877, 25.56271329]),
        ("transfer-state-v3", ["2023-12-30", "2024-03-30"], [114.308147, 113.84882834]),
    ],
)
def test_frozen_samples_keep_their_calendars(name, labels, means):
    """The means are those of each fit before it was saved."""
    forecast = bj.load_model(FIXTURES / "formats" / f"{name}.json").forecast(2)
    assert list(forecast.index) == labels
    assert_allclose(forecast.mean.ravel(), means)


def test_a_table_too_short_to_show_its_nights_still_follows():
    y = series(OFFICE)
    fit = bj.ARIMA((1, 0, 0)).fit(bj.Table(y[:80], "y", OFFICE[:80]))
    longer = fit.extend(bj.Table(y[80:96], "y", OFFICE[80:96]))
    assert_allclose(longer.forecast(2).mean, fit.extend(y[80:96]).forecast(2).mean)
    with pytest.raises(bj.InputError, match="comes next"):
        fit.extend(bj.Table(np.ones(9), "y", pd.date_range(OFFICE[80], periods=9, freq="h")))
