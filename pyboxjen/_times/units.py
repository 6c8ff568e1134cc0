"""The units of time, one time in any of them, and many as an array."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.int64]

# From the coarsest.
UNITS = ("counter", "year", "half", "quarter", "month", "date", "clock")
PER_YEAR = {"year": 1, "half": 2, "quarter": 4, "month": 12}
# Bare numbers in this range are taken for years.
YEARS = range(1500, 2200)
EPOCH = datetime(1970, 1, 1)
MICROSECOND = timedelta(microseconds=1)
MICROSECONDS_A_DAY = 86_400_000_000
DAYS_A_YEAR = 365.2425
A_MONDAY = -EPOCH.weekday() * MICROSECONDS_A_DAY
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


class Moment(NamedTuple):
    """A date and time, or a count: a counter, or years or their parts since year 0."""

    unit: str
    value: int | Decimal | datetime
    short_year: bool = False  # written with two digits, and put in 2000-2099 for now

    @property
    def key(self) -> int | Decimal:
        """A number that puts moments of one unit in order."""
        value = self.value
        if not isinstance(value, datetime):
            return value
        if value.tzinfo is None:
            return (value - EPOCH) // MICROSECOND
        return (value.replace(tzinfo=None) - EPOCH - _offset(value)) // MICROSECOND

    @property
    def year(self) -> int:
        value = self.value
        return value.year if isinstance(value, datetime) else int(value) // PER_YEAR[self.unit]

    def in_year(self, year: int) -> "Moment":
        """The same time of another year. May raise ValueError."""
        if isinstance(self.value, datetime):
            return self._replace(value=self.value.replace(year=year))
        years = date(year, 1, 1).year - self.year
        return self._replace(value=self.value + years * PER_YEAR[self.unit])

    def __str__(self) -> str:
        """ISO's spelling, with no offset."""
        value = self.value
        if isinstance(value, datetime):
            return value.replace(tzinfo=None).isoformat().removesuffix("T00:00:00")
        if self.unit == "quarter":
            return quarter_label(int(value))
        if self.unit in ("month", "half"):
            return month_label(int(value) * 12 // PER_YEAR[self.unit], "")
        return str(value)


def in_year(unit: str, year: int, part: int, short_year: bool = False) -> Moment:
    """Month, quarter or half `part` of `year`. May raise ValueError."""
    if not (1 <= part <= PER_YEAR[unit] and 1 <= year <= 9999):
        raise ValueError(f"no such {unit}")
    return Moment(unit, year * PER_YEAR[unit] + part - 1, short_year)


@dataclass(frozen=True, eq=False)
class Times:
    """Moments of one unit. Dates are the microseconds since 1970 began that the clock showed."""

    unit: str  # one of UNITS, or "elapsed" for microseconds from no known time
    wall: Counts
    offsets: Counts | None = None  # how far the clock was ahead of UTC
    places: int = 0  # a counter counts in this decimal place

    @classmethod
    def of(cls, moments: Sequence[Moment]) -> "Times":
        """May raise OverflowError."""
        unit, keys, places = moments[0].unit, [moment.key for moment in moments], 0
        if unit == "counter":
            # A program that adds 0.1 three times writes 0.30000000000000004.
            while places < 9 and any(abs(float(key - round(key))) > 1e-9 for key in keys):
                keys, places = [10 * key for key in keys], places + 1
            keys = list(map(round, keys))
        counts = np.array(keys, np.int64)
        stamps = [moment.value for moment in moments if isinstance(moment.value, datetime)]
        if not any(stamp.tzinfo for stamp in stamps):
            return cls(unit, counts, None, places)
        offsets = np.array([_offset(stamp) // MICROSECOND for stamp in stamps], np.int64)
        return cls(unit, counts + offsets, offsets)

    def __getitem__(self, rows: Any) -> "Times":
        offsets = None if self.offsets is None else self.offsets[rows]
        return replace(self, wall=self.wall[rows], offsets=offsets)

    @property
    def counts(self) -> Counts:
        """Numbers that rise with time."""
        return self.wall if self.offsets is None else self.wall - self.offsets

    @property
    def months(self) -> Counts:
        """The month, from year 0, in which each time begins."""
        if self.unit in PER_YEAR:
            return self.wall * (12 // PER_YEAR[self.unit])
        return self.wall.astype("M8[us]").astype("M8[M]").astype(np.int64) + 1970 * 12

    @property
    def beginnings(self) -> NDArray[Any]:
        """When each begins, on a scale that years, their parts and dates all share."""
        if self.unit in PER_YEAR:
            return (self.months - 1970 * 12).astype("M8[M]").astype("M8[us]").astype(np.int64)
        return self.wall / 10**self.places if self.places else self.wall


def weekday_of(days: Counts) -> Counts:
    """From 0 for Monday, of days since 1970 began."""
    return (days + EPOCH.weekday()) % 7


def usual_step(counts: Counts) -> int:
    """The commonest difference, and of several the least."""
    steps, times = np.unique(np.diff(counts), return_counts=True)
    return int(steps[times.argmax()]) if len(steps) else 1


def _offset(time: datetime) -> timedelta:
    return time.utcoffset() or timedelta()


def as_datetime(day: date) -> datetime:
    return day if isinstance(day, datetime) else datetime(day.year, day.month, day.day)


def quarter_label(number: int) -> str:
    year, quarter = divmod(number, 4)
    return f"{date(year, 1, 1).year:04}-Q{quarter + 1}"


def month_label(number: int, day: str | None) -> str:
    """`day` is "" or such as "-15", or None for the last day of the month."""
    year, month = number // 12, number % 12 + 1
    last = date(year, month, calendar.monthrange(year, month)[1]).isoformat()
    return last if day is None else last[:7] + day


def label(time: object) -> str:
    """A row's label as text."""
    if isinstance(time, np.datetime64) and time.dtype not in ("M8[Y]", "M8[M]"):
        time = time.astype("M8[us]").item()
    return str(time).removesuffix(" 00:00:00")
