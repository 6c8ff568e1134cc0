"""The times of a table's rows, and the times that come after them."""

import calendar
import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import Any, overload

from pyboxjen.errors import InputError

MICROSECONDS_A_DAY = 86_400_000_000
# Markets close for up to a week, as in Golden Week; a longer hole is missing data.
LONGEST_HOLIDAY = 6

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
}
_STORED_KEYS = ("unit", "start", "length", "step")


@dataclass(frozen=True)
class Timeline:
    """Evenly spaced times: `length` of them, `step` units apart, the first labelled `start`.

    ============  ==========================  ================================================
    unit          start                       step counts
    ============  ==========================  ================================================
    counter       1 or 0.00                   the last decimal place of `start`
    year          1949                        years
    quarter       1952-Q3                     quarters
    month         1949-01 or 1949-01-15       months; a day, up to the 28th, is kept
    month_end     1949-01-31                  months
    day           2024-01-31                  days: 7 for weeks
    business_day  2024-01-31                  Mondays to Fridays that are not in `holidays`
    time          2024-01-31 09:00[+01:00]    microseconds
    clock         09:00                       microseconds
    ============  ==========================  ================================================

    `holidays` are the weekdays missing between the first row and the last. Future holidays are
    unknown, so `following` skips weekends only.
    """

    unit: str
    start: str
    length: int
    step: int = 1
    holidays: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        try:
            self._check()
            # One spelling for each timeline, so that equal times compare equal.
            object.__setattr__(self, "start", self._label(0))
            last = self._label(max(self.length - 1, 0))
            inside = sorted({day for day in self.holidays if self.start < day < last})
            object.__setattr__(self, "holidays", tuple(inside))
        except (ValueError, OverflowError) as error:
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
        if self.unit == "month_end" and self._label(0) != self.start:
            raise ValueError("the start is not the last day of its month")
        if self.unit == "business_day":
            for day in (self.start, *self.holidays):
                if not _matches(_DATE, day) or date.fromisoformat(day).weekday() > 4:
                    raise ValueError(f"{day!r} is not a date from Monday to Friday")
            if self.start in self.holidays:
                raise ValueError("the start is a holiday")
        elif self.holidays:
            raise ValueError("only business days have holidays")

    @classmethod
    def of_business_days(cls, days: Sequence[date]) -> "Timeline":
        """The timeline of these ascending weekdays; those missing between them are holidays."""
        holidays = tuple(
            _weekday_at(number).isoformat()
            for before, after in pairwise(map(weekday_number, days))
            for number in range(before + 1, after)
        )
        return cls("business_day", days[0].isoformat(), len(days), 1, holidays)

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
            "business_day": 5,
            "time": MICROSECONDS_A_DAY,
            "clock": MICROSECONDS_A_DAY,
        }.get(self.unit, 1)
        rows, remainder = divmod(cycle, self.step)
        return rows if rows > 1 and not remainder else None

    def following(self, steps: int) -> "Timeline":
        """The next `steps` times."""
        return replace(self, start=self._label(self.length), length=int(steps), holidays=())

    def followed_by(self, later: "Timeline") -> "Timeline":
        """This timeline and `later` as one, refused unless `later` begins where this one ends."""
        if self.unit == "business_day" and later.unit in ("day", "business_day") and self and later:
            days = [date.fromisoformat(label) for label in (*self, *later)]
            gap = weekday_number(days[len(self)]) - weekday_number(days[len(self) - 1]) - 1
            if 0 <= gap <= LONGEST_HOLIDAY and all(day.weekday() < 5 for day in days):
                return Timeline.of_business_days(days)
        for expected, found in zip(self.following(len(later)), later, strict=True):
            if not _same_time(expected, found):
                raise InputError(
                    f"The new rows have {found} where {expected} comes next. "
                    "Give the rows that follow the earlier ones, with none missing or repeated."
                )
        return replace(self, length=self.length + later.length)

    def to_dict(self) -> dict[str, Any]:
        """The stored form, which JSON can hold."""
        stored = {key: getattr(self, key) for key in _STORED_KEYS}
        return stored | {"holidays": list(self.holidays)} if self.holidays else stored

    @classmethod
    def from_dict(cls, stored: object) -> "Timeline":
        """The timeline that `to_dict` described."""
        if (
            not isinstance(stored, dict)
            or set(stored) - {"holidays"} != set(_STORED_KEYS)
            or not isinstance(stored.get("holidays", []), list)
        ):
            raise InputError(
                "A stored timeline has a unit, start, length and step, and perhaps a list of "
                "holidays. This one is damaged, or comes from a newer release of pyboxjen."
            )
        return cls(**{**stored, "holidays": tuple(stored.get("holidays", ()))})

    def __len__(self) -> int:
        return self.length

    def __iter__(self) -> Iterator[str]:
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
        first = weekday_number(date.fromisoformat(self.start))
        closed = sorted({weekday_number(date.fromisoformat(day)) for day in self.holidays})
        closed = [number for number in closed if number > first]
        open_days_before = [number - first - earlier for earlier, number in enumerate(closed)]
        return lambda units: _weekday_at(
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


def weekday_number(day: date) -> int:
    """A count of days that leaves out Saturdays and Sundays."""
    weeks, weekday = divmod(day.toordinal() - 1, 7)
    return weeks * 5 + weekday


def _weekday_at(number: int) -> date:
    weeks, weekday = divmod(number, 5)
    return date.fromordinal(weeks * 7 + weekday + 1)


def quarter_label(number: int) -> str:
    year, quarter = divmod(number, 4)
    return f"{date(year, 1, 1).year:04}-Q{quarter + 1}"


def month_label(number: int, day: str | None) -> str:
    """`day` is "" or such as "-15", or None for the last day of the month."""
    year, month = number // 12, number % 12 + 1
    last = date(year, month, calendar.monthrange(year, month)[1]).isoformat()
    return last if day is None else last[:7] + day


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
