"""Expected labels are read off the calendar."""

import json
import pickle
from datetime import date

import pytest

from pyboxjen import InputError
from pyboxjen._times import Timeline

HOUR = 3_600_000_000

# The stored forms are frozen: saved models hold them.
CASES = [
    (("counter", "1", 2, 1), "1 2", "3 4", None),
    (("counter", "-0.5", 2, 5), "-0.5 0.0", "0.5 1.0", None),
    (("year", "1950", 2, 10), "1950 1960", "1970 1980", None),
    (("quarter", "1952-Q3", 2, 1), "1952-Q3 1952-Q4", "1953-Q1 1953-Q2", 4),
    (("month", "1949-11", 2, 1), "1949-11 1949-12", "1950-01 1950-02", 12),
    (("month", "1949-07-01", 2, 3), "1949-07-01 1949-10-01", "1950-01-01 1950-04-01", 4),
    (("month_end", "2023-11-30", 2, 1), "2023-11-30 2023-12-31", "2024-01-31 2024-02-29", 12),
    (("day", "2024-02-27", 2, 1), "2024-02-27 2024-02-28", "2024-02-29 2024-03-01", 7),
    (("day", "2024-01-01", 2, 7), "2024-01-01 2024-01-08", "2024-01-15 2024-01-22", 52),
    (("business_day", "2024-01-03", 2, 1), "2024-01-03 2024-01-04", "2024-01-05 2024-01-08", 5),
    (
        ("time", "2024-01-01 22:00+01:00", 2, HOUR),
        "2024-01-01 22:00+01:00 2024-01-01 23:00+01:00",
        "2024-01-02 00:00+01:00 2024-01-02 01:00+01:00",
        24,
    ),
    (("clock", "23:59:00", 2, 30_000_000), "23:59:00 23:59:30", "00:00:00 00:00:30", 2880),
]


@pytest.mark.parametrize(("fields", "labels", "following", "period"), CASES)
def test_each_unit(fields, labels, following, period):
    stored = dict(zip(("unit", "start", "length", "step"), fields, strict=True))
    timeline = Timeline.from_dict(stored)
    assert " ".join(timeline.labels) == labels
    assert " ".join(timeline.following(2)) == following
    assert timeline.period == period
    assert json.loads(json.dumps(timeline.to_dict())) == stored
    assert pickle.loads(pickle.dumps(timeline)) == timeline
    whole = timeline.followed_by(timeline.following(2))
    assert (whole[:2], whole[2:]) == (timeline, timeline.following(2))


def christmas():
    return Timeline.of_business_days([date(2024, 12, day) for day in (20, 23, 24, 27, 30, 31)])


def test_past_holidays_are_kept_and_future_ones_unknown():
    assert [label[-2:] for label in christmas()] == ["20", "23", "24", "27", "30", "31"]
    assert christmas().to_dict()["holidays"] == ["2024-12-25", "2024-12-26"]
    assert Timeline.from_dict(christmas().to_dict()) == christmas()
    assert christmas().following(1).labels == ("2025-01-01",)


@pytest.mark.parametrize("timeline", [christmas(), Timeline("month_end", "2024-01-31", 6)])
def test_slices_agree_with_the_labels(timeline):
    for start in range(-7, 8):
        for stop in range(-7, 8):
            for step in (1, 2, 3):
                assert timeline[start:stop:step].labels == timeline.labels[start:stop:step]
    assert timeline[-1] == timeline.labels[-1]
    with pytest.raises(InputError, match="forward"):
        timeline[::-1]


def test_new_rows_may_follow_a_holiday():
    joined = christmas().followed_by(Timeline("day", "2025-01-02", 2))
    assert joined.labels[-3:] == ("2024-12-31", "2025-01-02", "2025-01-03")


def test_new_rows_may_give_a_month_its_day():
    months = Timeline("month", "2024-01", 3)
    assert months.followed_by(Timeline("day", "2024-04-01", 1))[-1] == "2024-04"


@pytest.mark.parametrize("start", ["2024-03", "2024-05"])
def test_new_rows_must_follow(start):
    with pytest.raises(InputError, match=f"{start} where 2024-04 comes next"):
        Timeline("month", "2024-01", 3).followed_by(Timeline("month", start, 2))


@pytest.mark.parametrize(
    "change",
    [
        {"unit": "fortnight"},
        {"unit": []},
        {"unit": "month_end"},
        {"unit": "business_day", "start": "2024-01-06"},
        {"unit": "business_day", "holidays": [3]},
        {"start": "2024-02-30"},
        {"start": 2024},
        {"length": -1},
        {"length": 1.0},
        {"length": 10**12},
        {"step": 0},
        {"step": True},
        {"holidays": ["2024-01-02"]},
        {"holidays": None},
        {"zone": "UTC"},
    ],
)
def test_a_damaged_stored_form_is_refused(change):
    with pytest.raises(InputError):
        Timeline.from_dict({"unit": "day", "start": "2024-01-01", "length": 3, "step": 1} | change)


def test_the_calendar_ends():
    with pytest.raises(InputError, match="calendar"):
        Timeline("month", "9999-01", 3).following(20)
