"""The times of a table's rows, and the times that come after them."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times.calendars import Calendar, WorkingWeek, calendar_of, labels_of
from pyboxjen._times.units import (
    DAYS_A_YEAR,
    MICROSECOND,
    MICROSECONDS_A_DAY,
    PER_YEAR,
    Counts,
    Times,
    month_label,
    quarter_label,
)
from pyboxjen.errors import InputError

# Markets close for up to a week, as in Golden Week; a longer hole is missing data.
LONGEST_HOLIDAY = 6
SATURDAY_AND_SUNDAY = (5, 6)

_DATE = r"\d{4}-\d\d-\d\d"
_CLOCK = r"\d\d:\d\d(:\d\d(\.\d{6})?)?"
_START_FORMS = {
    "counter": r"-?\d{1,18}(\.\d{1,9})?",
    "year": r"-?\d{1,18}",
    "quarter": r"\d{4}-Q[1-4]",
    "month": r"\d{4}-(0[1-9]|1[0-2])(-(0[1-9]|1\d|2[0-8]))?",
    "month_end": _DATE,
    "day": _DATE,
    "business_day": _DATE,
    "time": rf"{_DATE} {_CLOCK}([+-]\d\d:\d\d)?",
    "clock": _CLOCK,
    "opening_hours": rf"{_DATE} \d\d:\d\d(:\d\d)?",
    "month_days": _DATE,
    "fiscal": _DATE,
}
_STORED_KEYS = ("unit", "start", "length", "step")
_STORED_LISTS = ("holidays", "weekend", "slots")


@dataclass(frozen=True)
class Timeline:
    """Evenly spaced times: `length` of them, `step` units apart, the first labelled `start`.

    =============  ==========================  ===============================================
    unit           start                       step counts
    =============  ==========================  ===============================================
    counter        1 or 0.00                   the last decimal place of `start`
    year           1949                        years
    quarter        1952-Q3                     quarters
    month          1949-01 or 1949-01-15       months; a day, up to the 28th, is kept
    month_end      1949-01-31                  months
    day            2024-01-31                  days: 7 for weeks
    business_day   2024-01-31                  days outside `weekend` and `holidays`
    time           2024-01-31 09:00[+01:00]    microseconds
    clock          09:00                       microseconds
    opening_hours  2024-01-31 09:00            `slots`: seconds since Monday began
    month_days     2024-01-15                  `slots`: days of the month, with 31 for the last
    fiscal         2023-09-30                  `slots`: weeks from the day that `anchor` picks
    =============  ==========================  ===============================================

    A timeline is a sequence of labels: it has a length, and can be indexed and sliced.

    Attributes
    ----------
    unit : str
        One of the units above.
    start : str
        The label of the first row.
    length : int
        The number of rows.
    step : int, default 1
        The number of units from one row to the next.
    holidays : tuple of str, default ()
        The business days between the first row and the last that have no row. Future holidays
        are unknown, so `following` skips weekends only.
    weekend : tuple of int, default (5, 6)
        The days of the week that are never business days, from 0 for Monday. A week from Monday
        to Saturday has ``(6,)``.
    slots : tuple of int, default ()
        The rows of every week, month or year, for the last three units. Twice a month may be
        ``(1, 15)``.
    anchor : str, default ""
        For years of 52 or 53 weeks, a month and a day such as "09-30". In each year, slot 0 is the
        last day up to that one which has the weekday of `start`.

    Examples
    --------
    >>> from pyboxjen.tables import Timeline
    >>> quarters = Timeline("quarter", "1952-Q3", 3)
    >>> quarters.labels
    ('1952-Q3', '1952-Q4', '1953-Q1')
    >>> quarters.period, quarters.following(1)[0]
    (4, '1953-Q2')
    """

    unit: str
    start: str
    length: int
    step: int = 1
    holidays: tuple[str, ...] = ()
    weekend: tuple[int, ...] = SATURDAY_AND_SUNDAY
    slots: tuple[int, ...] = ()
    anchor: str = ""

    def __post_init__(self) -> None:
        try:
            object.__setattr__(self, "slots", tuple(self.slots))
            self._check()
            # One spelling for each timeline, so that equal times compare equal.
            object.__setattr__(self, "weekend", tuple(sorted(set(self.weekend))))
            object.__setattr__(self, "start", self._label(0))
            last = self._label(max(self.length - 1, 0))
            inside = sorted({day for day in self.holidays if self.start < day < last})
            object.__setattr__(self, "holidays", tuple(inside))
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(
                f"No timeline has {self.length!r} rows from {self.start!r} in steps of "
                f"{self.step!r} {self.unit!r}: {error}. Check the dates and the number of rows."
            ) from error

    def _check(self) -> None:
        if not isinstance(self.unit, str) or self.unit not in _START_FORMS:
            raise ValueError(f"the unit must be one of {', '.join(_START_FORMS)}")
        if not _matches(_START_FORMS[self.unit], self.start):
            raise ValueError("the start does not suit the unit")
        for number, least in ((self.length, 0), (self.step, 1)):
            if type(number) is not int or not least <= number < 2**63:
                raise ValueError("the length must be a count, and the step a count above zero")
        if (calendar := slots_of(self)) and not calendar.holds(_instant(self.start)):
            raise ValueError("the start is not one of the slots")
        if self.unit == "month_end" and self._label(0) != self.start:
            raise ValueError("the start is not the last day of its month")
        if self.unit == "business_day":
            if not all(type(day) is int and 0 <= day <= 6 for day in self.weekend):
                raise ValueError("the days of the weekend must be numbers from 0 to 6")
            for day in (self.start, *self.holidays):
                if not _matches(_DATE, day) or date.fromisoformat(day).weekday() in self.weekend:
                    raise ValueError(f"{day!r} is not a business day")
            if self.start in self.holidays:
                raise ValueError("the start is a holiday")
        elif self.holidays or self.weekend != SATURDAY_AND_SUNDAY:
            raise ValueError("only business days have holidays and weekends")

    @classmethod
    def of_business_days(
        cls, days: Sequence[date], weekend: tuple[int, ...] = SATURDAY_AND_SUNDAY
    ) -> "Timeline":
        """The timeline of some business days. Those absent between them are holidays.

        Parameters
        ----------
        days : sequence of date
            The days, oldest first.
        weekend : tuple of int, default (5, 6)
            The days of the week that are never business days, from 0 for Monday.

        Returns
        -------
        Timeline

        Examples
        --------
        >>> from datetime import date
        >>> from pyboxjen.tables import Timeline
        >>> Timeline.of_business_days([date(2024, 12, 24), date(2024, 12, 26)]).holidays
        ('2024-12-25',)
        """
        week = WorkingWeek(weekend)
        holidays = tuple(
            week.day(number).isoformat()
            for before, after in pairwise(map(week.number, days))
            for number in range(before + 1, after)
        )
        return cls("business_day", days[0].isoformat(), len(days), 1, holidays, weekend)

    @property
    def labels(self) -> tuple[str, ...]:
        """One label a row, such as "1949-01" or "1952-Q3"."""
        return tuple(self)

    @property
    def period(self) -> int | None:
        """Rows in a natural season: a year of months or weeks, a week of days, a day of hours."""
        cycle = {
            "quarter": 4,
            "month": 12,
            "month_end": 12,
            "day": 7 if self.step % 7 else 364,
            "business_day": 7 - len(self.weekend),
            "time": MICROSECONDS_A_DAY,
            "clock": MICROSECONDS_A_DAY,
        }.get(self.unit, calendar.season if (calendar := slots_of(self)) else 1)
        rows, remainder = divmod(cycle, self.step)
        return rows if rows > 1 and not remainder else None

    def following(self, steps: int) -> "Timeline":
        """The times that come next.

        Parameters
        ----------
        steps : int
            How many.

        Returns
        -------
        Timeline

        Examples
        --------
        >>> from pyboxjen.tables import Timeline
        >>> Timeline("month", "1960-01", 12).following(2).labels
        ('1961-01', '1961-02')
        """
        return replace(self, start=self._label(self.length), length=int(steps), holidays=())

    def followed_by(self, later: "Timeline") -> "Timeline":
        """This timeline and the next as one.

        Parameters
        ----------
        later : Timeline
            It must begin where this one ends, or among business days after a holiday.

        Returns
        -------
        Timeline

        Examples
        --------
        >>> from pyboxjen.tables import Timeline
        >>> Timeline("year", "1950", 2).followed_by(Timeline("year", "1952", 1)).labels
        ('1950', '1951', '1952')
        """
        if self.unit == "business_day" and later.unit in ("day", "business_day") and self and later:
            week = WorkingWeek(self.weekend)
            days = [date.fromisoformat(label) for label in (*self, *later)]
            if all(day.weekday() not in self.weekend for day in days):
                gap = week.number(days[len(self)]) - week.number(days[len(self) - 1]) - 1
                if 0 <= gap <= (LONGEST_HOLIDAY if self.weekend == SATURDAY_AND_SUNDAY else 0):
                    return Timeline.of_business_days(days, self.weekend)
        # One row a day or fewer is the same row at whatever hour it was taken.
        daily = self.unit not in ("time", "opening_hours") or self.step >= MICROSECONDS_A_DAY
        for expected, found in zip(self.following(len(later)), later, strict=True):
            same_day = daily and _matches(_DATE, expected[:10]) and expected[:10] == found[:10]
            if not (same_day or _same_time(expected, found)):
                raise InputError(
                    f"The new rows have {found} where {expected} comes next. "
                    "Give the rows that follow the earlier ones, with none missing or repeated."
                )
        return replace(self, length=self.length + later.length)

    def to_dict(self) -> dict[str, Any]:
        """The stored form, which JSON can hold.

        Returns
        -------
        dict
            The attributes, without the last four if they have their defaults.

        Examples
        --------
        >>> from pyboxjen.tables import Timeline
        >>> Timeline("year", "1950", 2).to_dict()
        {'unit': 'year', 'start': '1950', 'length': 2, 'step': 1}
        """
        stored = {key: getattr(self, key) for key in _STORED_KEYS}
        if self.holidays:
            stored["holidays"] = list(self.holidays)
        if self.weekend != SATURDAY_AND_SUNDAY:
            stored["weekend"] = list(self.weekend)
        if self.slots:
            stored["slots"] = list(self.slots)
        if self.anchor:
            stored["anchor"] = self.anchor
        return stored

    @classmethod
    def from_dict(cls, stored: Any) -> "Timeline":
        """The timeline that `to_dict` described.

        Parameters
        ----------
        stored : dict
            What `to_dict` returned. Anything else raises `InputError`.

        Returns
        -------
        Timeline

        Examples
        --------
        >>> from pyboxjen.tables import Timeline
        >>> Timeline.from_dict({"unit": "year", "start": "1950", "length": 2, "step": 1})[-1]
        '1951'
        """
        if (
            not isinstance(stored, dict)
            or set(stored) - {*_STORED_LISTS, "anchor"} != set(_STORED_KEYS)
            or not all(isinstance(stored.get(key, []), list) for key in _STORED_LISTS)
        ):
            raise InputError(
                "A stored timeline has a unit, start, length and step, and perhaps its holidays, "
                "weekend or slots. This one is damaged, or comes from a newer release of pyboxjen."
            )
        lists: dict[str, Any] = {key: tuple(stored[key]) for key in _STORED_LISTS if key in stored}
        return cls(**stored | lists)

    def __len__(self) -> int:
        return self.length

    def __iter__(self) -> Iterator[str]:
        if calendar := slots_of(self):
            return iter(labels_of(calendar, _slot_numbers(self, calendar)))
        return map(self._labeller(), range(0, self.length * self.step, self.step))

    @overload
    def __getitem__(self, rows: int) -> str: ...
    @overload
    def __getitem__(self, rows: slice) -> "Timeline": ...
    def __getitem__(self, rows: int | slice) -> "str | Timeline":
        chosen = range(self.length)[rows]
        if isinstance(chosen, int):
            return self._label(chosen)
        if chosen.step < 0:
            raise InputError("A timeline runs forward only. Slice it with a positive step.")
        start = self._label(chosen.start)
        return replace(self, start=start, length=len(chosen), step=self.step * chosen.step)

    def _label(self, row: int) -> str:
        try:
            return self._labeller()(row * self.step)
        except (ValueError, OverflowError) as error:
            raise InputError(f"row {row + 1} from {self.start} is not in the calendar") from error

    def _labeller(self) -> Callable[[int], str]:
        """A function from a number of units after the start to the label of that time."""
        start = self.start
        if calendar := slots_of(self):
            return lambda units: labels_of(calendar, calendar.numbers(_instant(start)) + units)[0]
        if self.unit in ("counter", "year"):
            first, places = Decimal(start), len(start.partition(".")[2])
            return lambda units: f"{first + Decimal(units).scaleb(-places):f}"
        if self.unit == "quarter":
            quarter = int(start[:4]) * 4 + int(start[-1]) - 1
            return lambda units: quarter_label(quarter + units)
        if self.unit in ("month", "month_end"):
            month = int(start[:4]) * 12 + int(start[5:7]) - 1
            day = None if self.unit == "month_end" else start[7:]
            return lambda units: month_label(month + units, day)
        if self.unit == "day":
            return lambda units: (date.fromisoformat(start) + timedelta(units)).isoformat()
        if self.unit == "business_day":
            return self._business_day_labeller()
        return self._time_labeller()

    def _business_day_labeller(self) -> Callable[[int], str]:
        week = WorkingWeek(self.weekend)
        first = week.number(date.fromisoformat(self.start))
        closed = sorted({week.number(date.fromisoformat(day)) for day in self.holidays})
        closed = [number for number in closed if number > first]
        open_days_before = [number - first - earlier for earlier, number in enumerate(closed)]
        return lambda units: week.day(
            first + units + bisect_right(open_days_before, units)
        ).isoformat()

    def _time_labeller(self) -> Callable[[int], str]:
        no_date = "2000-01-01 " if self.unit == "clock" else ""
        first = datetime.fromisoformat(no_date + self.start)
        if first.microsecond or self.step % 1_000_000:
            precision = "microseconds"
        else:
            precision = "seconds" if first.second or self.step % 60_000_000 else "minutes"
        return lambda units: (first + timedelta(microseconds=units)).isoformat(" ", precision)[
            len(no_date) :
        ]


def slots_of(timeline: Timeline) -> Calendar | None:
    """The calendar of repeating slots, or None if the step is a fixed one."""
    return calendar_of(timeline.unit, timeline.slots, timeline.anchor, timeline.start)


def _instant(label: str) -> Counts:
    return np.array([datetime.fromisoformat(label)], "M8[us]").astype(np.int64)


def _slot_numbers(timeline: Timeline, calendar: Calendar) -> Counts:
    return calendar.numbers(_instant(timeline.start)) + timeline.step * np.arange(len(timeline))


def times_of(timeline: Timeline) -> Times:
    """The time of each row."""
    unit, start, steps = timeline.unit, timeline.start, timeline.step * np.arange(len(timeline))
    if unit in ("counter", "year"):
        return Times(unit, int(start.replace(".", "")) + steps, None, len(start.partition(".")[2]))
    if unit in PER_YEAR and len(start) == 7:
        return Times(unit, int(start[:4]) * PER_YEAR[unit] + int(start[5:].lstrip("Q")) - 1 + steps)
    if calendar := slots_of(timeline):
        return Times("date", calendar.times(_slot_numbers(timeline, calendar)))
    if unit not in ("time", "clock"):
        return Times("date", np.array(timeline.labels, "M8[us]").astype(np.int64))
    first = datetime.fromisoformat(start if unit == "time" else f"1970-01-01 {start}")
    wall = np.datetime64(first.replace(tzinfo=None), "us").astype(np.int64) + steps
    offset = first.utcoffset()
    offsets = None if offset is None else np.full(len(wall), offset // MICROSECOND)
    return Times("date" if unit == "time" else unit, wall, offsets)


def starts_of(timeline: Timeline) -> NDArray[np.object_]:
    """When each row of a calendar begins, as a datetime."""
    if timeline.unit == "time":
        return np.array(list(map(datetime.fromisoformat, timeline)))
    return times_of(timeline).beginnings.astype("M8[us]").astype(object)


def longer_cycle(timeline: Timeline) -> float | None:
    """The rows in the cycle above the season: a week of hours, or a year of days or weeks."""
    if timeline.unit == "time":
        return 7.0 * timeline.period if timeline.period else None
    if timeline.unit == "opening_hours":
        week = len(timeline.slots) / timeline.step
        return week if timeline.period and week > timeline.period else None
    if timeline.unit not in ("day", "business_day"):
        return None
    days = (date.fromisoformat(timeline[-1]) - date.fromisoformat(timeline[0])).days
    return DAYS_A_YEAR * (len(timeline) - 1) / days


def _same_time(one: str, other: str) -> bool:
    """Whether two labels agree, though a spreadsheet gave a month its day, or the offset moved."""
    shorter, longer = sorted((one, other), key=len)
    if _matches(r"\d{4}-\d\d", shorter):
        return longer.startswith(shorter)
    if _matches(_DATE + ".*", shorter) and _matches(_DATE + ".*", longer):
        return datetime.fromisoformat(one) == datetime.fromisoformat(other)
    return one == other


def _matches(form: str, text: object) -> bool:
    return isinstance(text, str) and re.fullmatch(form, text, re.ASCII) is not None
