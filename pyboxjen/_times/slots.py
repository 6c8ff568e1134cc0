"""Finding the repeating slots that ascending dates keep to, where no fixed step suits them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times.calendars import (
    LAST_DAY,
    SECOND,
    Calendar,
    FiscalYear,
    MonthDays,
    OpeningHours,
)
from pyboxjen._times.units import (
    DAYS_A_YEAR,
    MICROSECONDS_A_DAY,
    WEEKDAYS,
    Counts,
    usual_step,
    weekday_of,
)
from pyboxjen._wording import some

# Times that fill fewer of their slots are events, which share a slot only by chance.
_LEAST_FILL = 0.6
# A slot is closed, and not merely missed each time, if so many misses are less likely than this.
_CHANCE = 0.01
_MOST_MONTH_DAYS = 4
# A fiscal year is reported whole, or in halves, quarters, months or periods of four weeks.
_FISCAL_PARTS = (1, 2, 4, 12, 13)
_LONGEST_SHIFT = 3 * MICROSECONDS_A_DAY


class Slotted(NamedTuple):
    calendar: Calendar
    numbers: Counts  # the slot of each time
    notes: tuple[str, ...] = ()


def in_slots(calendar: Calendar, times: Counts) -> Slotted | None:
    """The slot of each time, if each has one. A payday may be moved off a weekend."""
    numbers = calendar.numbers(times)
    if isinstance(calendar, MonthDays):
        numbers -= times - calendar.times(numbers - 1) < calendar.times(numbers) - times
    due = calendar.times(numbers)
    if not (moved := due != times).any():
        return Slotted(calendar, numbers)
    excused = (weekday_of(due // MICROSECONDS_A_DAY) > 4) & (abs(due - times) <= _LONGEST_SHIFT)
    if isinstance(calendar, MonthDays) and excused[moved].all() and np.diff(numbers).all():
        note = "Dates that were moved off a weekend are given the usual day of the month."
        return Slotted(calendar, numbers, (note,))
    return None


def find_slots(wall: Counts) -> Slotted | None:
    """The first calendar that has a slot for every time, and few slots with none."""
    if (np.diff(wall) <= 0).any():
        return None
    days, clocks = np.divmod(wall, MICROSECONDS_A_DAY)
    daily = np.diff(days).all()
    if daily:
        wall = days * MICROSECONDS_A_DAY
    offers = (*_fiscal_years(days), *_month_days(days)) if daily else _opening_hours(days, clocks)
    for calendar, note in offers:
        found = in_slots(calendar, wall)
        if found and len(wall) >= _LEAST_FILL * (np.ptp(found.numbers) + 1):
            return found._replace(notes=(note, *found.notes))
    return None


def _opening_hours(days: Counts, clocks: Counts) -> Iterator[tuple[Calendar, str]]:
    hours, hour, tally = np.unique(clocks, return_inverse=True, return_counts=True)
    dates, step = np.unique(days), usual_step(days * MICROSECONDS_A_DAY + clocks)
    # A time of day that comes once, and out of step with the rest, is a misprint.
    misprint = ((tally == 1) & ((hours - hours[tally.argmax()]) % step > 0)).any()
    if len(dates) < 3 or misprint or (hours % SECOND).any() or 2 * len(hours) > len(days):
        return
    seen = np.zeros((7, len(hours)), bool)
    seen[weekday_of(days), hour] = True
    # How often each slot came round on a day that has rows, between the first time and the last.
    passed = np.bincount(weekday_of(dates), minlength=7)[:, None].repeat(len(hours), 1)
    passed[weekday_of(days[0]), : hour[0]] -= 1
    passed[weekday_of(days[-1]), hour[-1] + 1 :] -= 1
    missed = (passed[seen].sum() - len(days) + 0.5) / passed[seen].sum()

    def is_by_rule(absences: int) -> bool:
        return bool(missed**absences * seen.size < _CHANCE)

    has_nights = is_by_rule((MICROSECONDS_A_DAY // step - len(hours)) * (len(dates) - 1))
    has_nights |= bool(MICROSECONDS_A_DAY % step or np.ptp(hours % step))
    is_open = np.ones_like(seen)
    for weekday, (own, times) in enumerate(zip(seen, passed, strict=True)):
        if own.any() and is_by_rule(times[~own & (times > 1)].sum()):
            is_open[weekday] = own | (times == 0)
    is_open[_closed_days(dates, has_nights)] = False
    if has_nights or not is_open.all():
        weekdays, places = np.nonzero(is_open)
        slots = tuple((weekdays * 86_400 + hours[places] // SECOND).tolist())
        yield OpeningHours(slots), _hours_note(is_open, hours)


def _closed_days(dates: Counts, has_nights: bool) -> list[int]:
    """The weekdays with no rows that came round twice. A shop needs less to be shut at weekends."""
    unseen = np.setdiff1d(range(7), weekday_of(dates)).tolist()
    passed = np.bincount(weekday_of(np.arange(dates[0], dates[-1])), minlength=7)
    weekend = [day for day in unseen if day > 4 and (passed[day] or unseen == [5, 6])]
    return [day for day in unseen if passed[day] > 1 or (has_nights and day in weekend)]


def _hours_note(is_open: NDArray[np.bool_], hours: Counts) -> str:
    first, last = (str(hour.astype("M8[us]"))[11:16] for hour in hours[[0, -1]])
    closed = [WEEKDAYS[day] for day in np.flatnonzero(~is_open.any(axis=1))]
    return (
        f"The times keep to {is_open.sum()} slots a week, from {first} to {last}"
        + (f", and never on a {' or '.join(closed)}" if closed else "")
        + ". Other times get no row and no forecast."
    )


def _month_days(days: Counts) -> Iterator[tuple[Calendar, str]]:
    months = days.astype("M8[D]").astype("M8[M]")
    numbers = days - months.astype("M8[D]").astype(np.int64) + 1
    ends = (days + 1).astype("M8[D]").astype("M8[M]") != months
    # The 30th may be itself, or the last day.
    for each in (np.where(ends, LAST_DAY, numbers), numbers):
        tally = np.bincount(each)
        slots = tuple(np.flatnonzero(2 * tally > tally.max()).tolist())
        if 1 < len(slots) <= _MOST_MONTH_DAYS and slots[-2] < 28 and tally.max() > 2:
            names = some(["the last" if slot == LAST_DAY else slot for slot in slots])
            yield MonthDays(slots), f"The dates keep to these days of each month: {names}."


def _fiscal_years(days: Counts) -> Iterator[tuple[Calendar, str]]:
    """Calendars that have the same weeks between their slots as these dates of one weekday."""
    if np.ptp(weekday_of(days)):
        return
    weekday, offers = int(weekday_of(days[0])), []
    for parts in _FISCAL_PARTS:
        counts = np.round((days - days[0]) * parts / DAYS_A_YEAR).astype(np.int64)
        adjacent = np.diff(counts) == 1
        weeks, places = np.diff(days)[adjacent] // 7, counts[:-1][adjacent] % parts
        if len(set(places)) < parts or counts[-1] < max(parts + 1, 3):
            continue
        usual = np.array([weeks[places == place].min() for place in range(parts)])
        for place in range(parts) if usual.sum() in (52, 53) else ():
            # The fifty-third week comes just before the first slot, and so after the last.
            slots = np.append(0, np.roll(usual, -place)[:-1].cumsum())
            first = days[counts % parts == place][0]
            for origin in (slots[-1], 0):
                anchors = np.arange(first + 7 * origin, first + 7 * origin + 7).astype("M8[D]")
                spelt = [str(day)[5:].replace("02-28", "02-29") for day in anchors]
                offers += [(tuple((slots - origin).tolist()), anchor) for anchor in spelt]
    note = f"The dates keep to a year of 52 or 53 weeks, each ending on a {WEEKDAYS[weekday]}."
    for offsets, anchor in sorted(offers, key=lambda offer: offer[1] not in _CUSTOMARY):
        yield FiscalYear(offsets, anchor, weekday), note


# A year ends on the last such weekday of a month, or on the one that is nearest to its end.
_CUSTOMARY = {
    str((np.datetime64("2000-01") + np.timedelta64(month, "M")) + np.timedelta64(day, "D"))[5:]
    for month in range(12)
    for day in (-1, 2)
}
