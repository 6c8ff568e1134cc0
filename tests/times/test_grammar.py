"""The edges of the grammar and of the calendars. Expected values are what each text spells."""

from datetime import time

import numpy as np
import pandas as pd
import pytest

from pyboxjen._times import Axis, Timeline, following, row_at
from pyboxjen._times.spacing import space
from pyboxjen._times.text import (
    DateFormat,
    are_out_of_order,
    from_parts,
    is_year,
    read_labels,
    readings,
    stamp_text,
    time_in,
    with_years,
)


def spelt(found):
    return {str(moment) for way, moment in found.items() if way != "counter"}


@pytest.mark.parametrize(
    ("cell", "hint", "times"),
    [
        ("2020-01-31 9:00:00.25", "date", {"2020-01-31T09:00:00.250000"}),
        *(
            (f"2020-01-31 {clock}", "date", set())
            for clock in ("25:00", "9:60", "9:00:60", "13:00pm")
        ),
        ("2020-01 09:00", "date", set()),
        ("31/12/9999 24:00", "date", set()),
        ("0000-2", "date", set()),
        ("2020-03", "date", {"2020-03"}),
        ("2020-III", "date", {"2020-Q3"}),
        ("2020 Jul-Sep", "date", {"2020-Q3"}),
        *((span, "date", set()) for span in ("Jul-Sep", "Feb-Apr 2020", "Jan-Jun 2020")),
        ("2020 Oct-Dec 2021", "date", set()),
        ("2020-01-31 - closed", "date", set()),
        ("31 Jan" + " " * 60 + "2020", "date", set()),
        ("2020-001", "date", set()),
        ("2020-01-001", "date", set()),
        ("2020.999", "date", set()),
        ("20200101120", "date", set()),
        ("1700010112", "date", {"2023-11-15T01:01:52"}),
        ("2,019", "year", {"2019", "2019-01", "2019-Q1"}),
        ("2,019", "date", set()),
        ("2019p", "date", {"2019", "2019-01", "2019-Q1"}),
        ("20000", "year", {"1954-10-03"}),
        ("5000", "time", set()),
        ("5000", "date", {"1913-09-08"}),
        ("45000", "time", {"2023-03-15"}),
    ],
)
def test_what_a_cell_may_mean(cell, hint, times):
    assert spelt(readings(cell, hint)) == times


@pytest.mark.parametrize(
    ("parts", "times"),
    [
        (("month", "2019/20", "Apr"), {"2019-04"}),
        (("week", "2020", "Apr"), set()),
        (("month", "2020", "late"), set()),
        (("month", "soon", "4"), set()),
        (("month", "2020", "4", "x"), set()),
    ],
)
def test_parts(parts, times):
    assert spelt(from_parts(*parts)) == times


def test_odd_corners():
    assert stamp_text(time(0)) == "00:00:00"
    assert time_in("2020 sales") is None
    assert with_years(["2020 Q1", "Q2", "Total"]) == ["2020 Q1", "2020 Q2", "Total"]
    assert with_years(["Total", "Jan", "Feb"]) == ["Total", "Jan", "Feb"]
    assert with_years(["2020", "2021", "2022", "May"])[-1] == "May"
    assert str(DateFormat("%G%V%u").moment("2021013")) == "2021-01-06"
    assert str(DateFormat("%d%b%Y").moment("1Mar2021")) == "2021-03-01"
    assert DateFormat("%d%m%y").moment("1 324") is None
    assert DateFormat("%m%d%y").moment("1 324") is None
    assert DateFormat("%Y~%m").in_iso(["2021~03"]) == {"2021~03": "2021-03"}
    assert not is_year("02020")


@pytest.mark.parametrize(
    ("labels", "first", "noted"),
    [
        ("2020-01 2020-02 2020-03", "2020-01", False),
        ("2020Q1 2020Q2 2020Q3", "2020-Q1", False),
        ("2020-01 2020-02 Mar-2020", "2020-01", False),
        ("Jan-2020 Feb-2020", "2020-01", True),
        ("2009-10 2010-11 2011-12", "2009", True),
        ("09:00 10:00 late", None, False),
        ("01.13.2020 01.14.2020", "2020-01-13", True),
        ("Jan-2001 Jan-2002 Jan-2003 Feb-2005", None, True),
        ("Jan-01 Mar-05 Aug-09 Dec-30", None, True),
        ("Jan-2029 Jan-2030 Jan-2031 Feb-2001", None, True),
        ("Q1-29 Q1-30 Q1-31 Q2-01", None, True),
        ("Jan-01 Jan-02 Jan-03", "2001-01", True),
    ],
)
def test_labels(labels, first, noted):
    axis = Axis(tuple(labels.split()))
    assert (axis.timeline and axis.timeline[0], bool(axis.reading.notes)) == (first, noted)


def test_fractions_of_a_year_at_least_show_the_order():
    assert read_labels(("2020.003", "2020.31", "2020.006")).order.tolist() == [0, 2, 1]
    assert read_labels(("2020.31", "2020.003")).order.tolist() == [1, 0]
    assert read_labels(("2020.31", "0.5", "late")).order is None
    assert read_labels(("2020.31", "7.5", "2020.006")).order is None


@pytest.mark.parametrize(
    ("labels", "later"),
    [(("2020-Q1", "2020-Q2"), "2020-Q3"), ((202011, 202012), 202101), (("2019", "2020"), 2021)],
)
def test_new_labels_are_spelt_like_the_old(labels, later):
    assert following(labels, 2, 1) == (later,)


def test_a_named_time_picks_one_row():
    assert row_at("2020-01-01 00:00:00Z", pd.date_range("2020", periods=30, freq="h"), "step") == 0
    assert row_at("2020-2", ("2020Q1", "2020Q2", "2020Q3"), "step") == 1


@pytest.mark.parametrize(
    ("labels", "verdict"),
    [
        ("x-2021 y-2020 z-2020 x-2020", True),
        ("a28-2020 a30-2020 b01-2020 c01-2020 c09-2020 d02-2020", False),
        ("s5-2020 s3-2020 s4-2020 s1-2020 s2-2020", True),
        ("p3_2020 p2_2020 p1_2020 p3_2020 p2_2020 p1_2020", None),
        ("s9 s8 s7 s6 s5 s4 s9 s8", None),
        ("a50x70 a20x90 a80x30 a40x60 a10x15", None),
        ("a5 a2 a8 a4 a1 a9", None),
        ("run900 run901 run902", False),
        ("one two three", None),
        ("a1 a2", None),
        ("a1-2021 b2-2021 c3-2020 a1-2021 d4-2020 e5-2020 f6-2020", True),
        ("x2020y1z900 x2020y2z700 x2020y3z500", False),
        ("a1 a2 a3 b c d", None),
    ],
)
def test_what_numbers_show_of_the_order(labels, verdict):
    assert are_out_of_order(labels.split()) is verdict


def days(*numbers):
    """From Monday 1 March 2021."""
    return pd.Timestamp("2021-03-01") + pd.to_timedelta(np.array(numbers) * 24, "h")


def hours(open_days, *clock):
    return days(*(day + hour / 24 for day in open_days for hour in clock)).round("ms")


@pytest.mark.parametrize(
    ("times", "calendar"),
    [
        (days(0.3, 1.31, 2.29, 3.3), ("day", 4)),
        (days(0.5, 1.25, 2.0, 2.75), ("time", 4)),
        (days(0.9, 1.0, 2.0), None),
        (days(0.25, 1.5, 2.75), ("time", 3)),
        (days(0.5), ("time", 1)),
        (days(0.5, 1.5), ("day", 2)),
        (days(0, 1, 2, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14), ("business_day", 13)),
        (days(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 20), ("day", 21)),
        (hours((0, 1, 2, 3), 9, 10, 11), ("opening_hours", 12)),
        (days(0, 364, 735), None),
        (days(0), ("day", 1)),
        (days(0, 7, 15, 21, 28), ("day", 5)),
        (days(0, 7, 14, 24, 28, 35, 42), None),
        (days(0, 2, 4, 6, 8, 9, 10), ("day", 11)),
        (days(0, 2, 4, 6, 8, 10, 12, 13), None),
        (days(0, 1, 2, 3, 4, 5, 6, 7, 8, 30), None),
        (days(*range(1, 5), *range(6, 12), 13, 14), ("day", 14)),
        (days(*range(5), *range(6, 12), 13, 14, 15), ("business_day", 14)),
        (days(*range(5), 6, 7, 9, 10, 11, 13, 14, 15), ("day", 16)),
        (days(0, 1, 3, 4, 5, 7, 8, 10, 11, 12), ("day", 13)),
        (days(0, 4, 14, 18, 28, 32, 42, 46), None),
        (pd.DatetimeIndex(["2021-03-30", "2021-04-30", "2021-05-30"]), ("month", 3)),
        (pd.DatetimeIndex(["2021-03-01", "2021-04-20", "2021-05-09", "2021-06-25"]), None),
        (pd.DatetimeIndex([f"2021-{m:02}-{d}" for m in range(3, 9) for d in (28, 30)]), None),
        (hours((0, 1), 9, 10, 11), None),
        (hours((0, 1, 3, 4), 9, 10, 11), ("opening_hours", 15)),
        (hours((3, 4, 7, 8), 9, 10, 11), ("opening_hours", 12)),
        (hours((0, 1, 2, 3, 4, 7), *range(0, 24, 6)), ("time", 32)),
        (hours(range(4), 9, 9 + 1 / 7200), None),
        (hours(range(4), 1, 6, 11, 16, 21), ("opening_hours", 20)),
        (hours(range(4), 0, 6, 12, 19), ("opening_hours", 16)),
        (hours((0, 1, 2, 3, 4, 5, 6, 40), 9, 10, 11), None),
        (days(0, 91, 182), ("day", 3)),
        (days(0, 91, 182, 280), None),
    ],
)
def test_which_calendar(times, calendar):
    timeline = (spacing := Axis(times).spacing) and spacing.timeline
    assert (timeline and (timeline.unit, len(timeline))) == calendar


def test_a_week_that_has_not_reached_the_weekend_does_not_close_it():
    assert Axis(hours((1, 2, 3, 4), 9, 10, 11)).timeline.following(1)[0] == "2021-03-06 09:00"


def test_new_rows_off_the_slots_are_not_moved_onto_them():
    shop = Axis(hours(range(14), 9, 10, 11)).timeline
    assert space(Axis(hours([19], 8)).times, shop).timeline.unit == "time"
    pay = Timeline("month_days", "2021-05-01", 1, slots=(1, 15))
    assert space(Axis(("2021-05-14", "2021-05-15")).times, pay).timeline.unit == "day"


def test_times_with_an_offset_that_keep_to_no_step():
    uneven = ("02:30+02:00", "02:10+01:00", "02:45+01:00", "04:00+01:00")
    assert Axis(tuple(f"2021-10-31T{clock}" for clock in uneven)).spacing is None


def test_a_day_of_the_month_is_kept_only_if_it_is_steady():
    assert Axis(("2021-03-02", "2021-04-01", "2021-05-03")).timeline[0] == "2021-03"
