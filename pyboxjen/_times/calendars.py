"""Calendars whose rows are not a fixed step apart: the same slots in every week, month or year."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import ClassVar

import numpy as np

from pyboxjen._times.units import A_MONDAY, DAYS_A_YEAR, MICROSECONDS_A_DAY, Counts, weekday_of

SECOND = 1_000_000
LAST_DAY = 31


@dataclass(frozen=True)
class Calendar(ABC):
    """Slots that repeat in every cycle, numbered on from one cycle to the next."""

    slots: tuple[int, ...]

    unit: ClassVar[str]
    cycle_days: ClassVar[float]
    allowed: ClassVar[range]

    def __post_init__(self) -> None:
        slots = self.slots
        whole = all(type(slot) is int and slot in self.allowed for slot in slots)
        if not slots or not whole or list(slots) != sorted(set(slots)):
            raise ValueError(f"the slots must rise from {self.allowed[0]} to {self.allowed[-1]}")

    @abstractmethod
    def _at(self, cycles: Counts, slots: Counts) -> Counts:
        """The time of each slot in each cycle. Cycle 0 is about when 1970 began."""

    @property
    def rows_a_year(self) -> int:
        return round(DAYS_A_YEAR / self.cycle_days) * len(self.slots)

    @property
    def season(self) -> int:
        """The slots in a natural season."""
        return self.rows_a_year

    def times(self, numbers: Counts) -> Counts:
        cycles, places = np.divmod(numbers, len(self.slots))
        return self._at(cycles, np.array(self.slots)[places])

    def numbers(self, times: Counts) -> Counts:
        """The first slot at or after each time, by bisection."""
        cycles = (times // (self.cycle_days * MICROSECONDS_A_DAY)).astype(np.int64)
        low, high = (cycles - 2) * len(self.slots), (cycles + 3) * len(self.slots)
        while (low < high).any():
            middle = (low + high) // 2
            early = self.times(middle) < times
            low, high = np.where(early, middle + 1, low), np.where(early, high, middle)
        return np.asarray(low)

    def holds(self, times: Counts) -> bool:
        return bool((self.times(self.numbers(times)) == times).all())


class OpeningHours(Calendar):
    """A slot is the seconds since Monday began."""

    unit, cycle_days, allowed = "opening_hours", 7, range(7 * 86_400)

    def _at(self, cycles: Counts, slots: Counts) -> Counts:
        return A_MONDAY + 7 * MICROSECONDS_A_DAY * cycles + SECOND * slots

    @property
    def season(self) -> int:
        """A day, if every open day has the same hours, and otherwise a week."""
        days, hours = (len(set(part)) for part in np.divmod(self.slots, 86_400))
        return hours if days * hours == len(self.slots) else len(self.slots)


class MonthDays(Calendar):
    """A slot is a day of the month, or the last day of a month that is too short for it."""

    unit, cycle_days, allowed = "month_days", DAYS_A_YEAR / 12, range(1, LAST_DAY + 1)

    def __post_init__(self) -> None:
        super().__post_init__()
        if sum(slot >= 28 for slot in self.slots) > 1:
            raise ValueError("two of the slots would be the same day in February")

    def _at(self, cycles: Counts, slots: Counts) -> Counts:
        return _day_in(cycles, slots) * MICROSECONDS_A_DAY


@dataclass(frozen=True)
class FiscalYear(Calendar):
    """Years of 52 or 53 weeks. A slot is the weeks from the last `weekday` up to `anchor`."""

    anchor: str  # a month and a day, such as 09-30
    weekday: int

    unit, cycle_days, allowed = "fiscal", DAYS_A_YEAR, range(-51, 52)

    def __post_init__(self) -> None:
        super().__post_init__()
        date.fromisoformat(f"2000-{self.anchor}")
        if self.slots[-1] - self.slots[0] >= 52:
            raise ValueError("the slots must lie within 52 weeks")

    def _at(self, cycles: Counts, slots: Counts) -> Counts:
        latest = _day_in(12 * cycles + int(self.anchor[:2]) - 1, int(self.anchor[3:]))
        return (latest - (weekday_of(latest) - self.weekday) % 7 + 7 * slots) * MICROSECONDS_A_DAY


def _day_in(months: Counts, day: Counts | int) -> Counts:
    first, following = (
        np.asarray(months + later).astype("M8[M]").astype("M8[D]").astype(np.int64)
        for later in (0, 1)
    )
    return np.asarray(np.minimum(first + day, following) - 1)


def calendar_of(unit: str, slots: tuple[int, ...], anchor: str, start: str) -> Calendar | None:
    """The calendar of a timeline, or None if it has a fixed step. May raise ValueError."""
    if unit == FiscalYear.unit:
        return FiscalYear(slots, anchor, date.fromisoformat(start).weekday())
    kind = {kind.unit: kind for kind in (OpeningHours, MonthDays)}.get(unit)
    if anchor != "" or (slots and not kind):
        raise ValueError("the slots or the anchor do not suit the unit")
    return kind(slots) if kind else None


def labels_of(calendar: Calendar, numbers: Counts) -> list[str]:
    """May raise ValueError."""
    precision = "D"
    if isinstance(calendar, OpeningHours):
        precision = "s" if any(slot % 60 for slot in calendar.slots) else "m"
    if len(numbers) and np.abs(numbers).max() > 10_000 * calendar.rows_a_year:
        raise ValueError("the year is out of range")
    texts = calendar.times(numbers).astype("M8[us]").astype(f"M8[{precision}]").astype(str)
    labels = [text.replace("T", " ") for text in texts.tolist()]
    for label in labels[-1:]:
        date.fromisoformat(label[:10])
    return labels


class WorkingWeek:
    """The slots of business days, in dates because their holidays are kept as dates."""

    def __init__(self, weekend: Sequence[int]) -> None:
        self.open = [weekday for weekday in range(7) if weekday not in weekend]

    def number(self, day: date) -> int:
        weeks, weekday = divmod(day.toordinal() - 1, 7)
        return weeks * len(self.open) + bisect_left(self.open, weekday)

    def day(self, number: int) -> date:
        weeks, place = divmod(number, len(self.open))
        return date.fromordinal(weeks * 7 + self.open[place] + 1)
