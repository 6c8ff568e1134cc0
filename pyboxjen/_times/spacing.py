"""The even grid that lies under ascending times, some of which may be absent.

A *gap* is a time of the grid that was not given. It keeps its row, whose value is missing. A
*holiday* is a Monday to Friday that was not given, and has no row: the market was shut, so there
was nothing to observe. Absent weekdays are holidays if they come in runs of at most
LONGEST_HOLIDAY and are at most a tenth of all. Any other absence is a gap.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta, timezone
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times.calendars import WorkingWeek, labels_of
from pyboxjen._times.slots import Slotted, find_slots, in_slots
from pyboxjen._times.timeline import LONGEST_HOLIDAY, SATURDAY_AND_SUNDAY, Timeline, slots_of
from pyboxjen._times.units import (
    EPOCH,
    MICROSECOND,
    MICROSECONDS_A_DAY,
    WEEKDAYS,
    Counts,
    Moment,
    Times,
    month_label,
    usual_step,
    weekday_of,
)
from pyboxjen._wording import some


class Spacing(NamedTuple):
    """The whole grid, the row of each given time in it, and what was assumed."""

    timeline: Timeline
    rows: Counts
    notes: tuple[str, ...] = ()

    @property
    def gaps(self) -> int:
        return len(self.timeline) - len(self.rows)

    @property
    def absent(self) -> Counts:
        return np.setdiff1d(np.arange(len(self.timeline)), self.rows, assume_unique=True)

    @property
    def gap_note(self) -> str:
        """A sentence that counts the gaps and names the first."""
        first = [self.timeline[int(row)] for row in self.absent[:3]]
        if self.gaps == 1:
            return f"There is no row for {first[0]}, so it is taken as missing."
        more = f" and {self.gaps - 3} more" if self.gaps > 3 else ""
        return f"{self.gaps} times have no row, and are taken as missing: {some(first)}{more}."


class UnevenError(Exception):
    """The time at `position` does not follow the one before. `faults` counts all such times."""

    def __init__(self, position: int, cause: str, faults: int = 1) -> None:
        super().__init__(cause)
        self.position, self.cause, self.faults = position, cause, faults


def _on_grid(counts: Counts) -> tuple[int, Counts]:
    """The step of the grid, and each count's row."""
    steps, step = np.diff(counts), usual_step(counts)
    if (steps <= 0).any():
        raise UnevenError(int((steps <= 0).argmax()) + 1, "is in the same period as", len(counts))
    if len(steps) and 4 * (steps == steps.min()).sum() >= len(steps):
        step = step if step % steps.min() else int(steps.min())
    if len(off := np.flatnonzero(steps % step)):
        raise UnevenError(int(off[0]) + 1, "is not a whole number of steps from", len(off))
    rows = (counts - counts[0]) // step
    holes = steps // step - 1
    absent, faults = int(holes.sum()), np.count_nonzero(holes)
    if absent:
        # A few long gaps interrupt a series. Many gaps mean that it keeps to no calendar, and a
        # lone time far from the rest is a misprint.
        allowed = len(counts) * (4 if 10 * faults <= len(counts) else 1)
        stray = max(holes[0], holes[-1]) > max(12, len(counts) / 2)
        if absent > allowed or stray:
            cause = f"leaves a gap of {holes.max()} rows after"
            raise UnevenError(int(holes.argmax()) + 1, cause, int(faults))
    return step, rows


def space(times: Times, like: Timeline | None = None) -> Spacing:
    """The grid under ascending times. Raises UnevenError if there is none.

    A few rows cannot show their calendar, so they keep to that of the timeline `like` if they can.
    """
    try:
        if times.unit != "date":
            return _of_counts(times)
        if like and like.unit == "business_day":
            days = list(map(_date, times.wall // MICROSECONDS_A_DAY))
            if all(day.weekday() not in like.weekend for day in days):
                return _of_business_days(days, like.weekend)
        if like and (calendar := slots_of(like)) and (found := in_slots(calendar, times.wall)):
            return _of_slots(found)
        return _of_steps_or_slots(times)
    except (ValueError, OverflowError):
        raise UnevenError(len(times.wall) - 1, "is too far from", 3 * len(times.wall)) from None


def _of_steps_or_slots(times: Times) -> Spacing:
    """A fixed step, unless repeating slots suit the dates where it does not."""
    try:
        stepped = _of_dates(times)
    except UnevenError:
        if found := find_slots(times.wall):
            return _of_slots(found)
        raise
    nights = stepped.gaps and stepped.timeline.unit == "time"
    if nights and (found := find_slots(times.wall)):
        return min(stepped, _of_slots(found), key=lambda spacing: spacing.gaps)
    return stepped


def _of_slots(found: Slotted) -> Spacing:
    calendar, rows = found.calendar, found.numbers - found.numbers[0]
    start, anchor = labels_of(calendar, found.numbers[:1])[0], getattr(calendar, "anchor", "")
    length = int(rows[-1]) + 1
    timeline = Timeline(calendar.unit, start, length, slots=calendar.slots, anchor=anchor)
    return Spacing(timeline, rows, found.notes)


def _of_counts(times: Times) -> Spacing:
    unit, counts = ("month", times.months) if times.unit == "half" else (times.unit, times.wall)
    step, rows = _on_grid(counts)
    first = int(counts[0])
    if unit in ("clock", "elapsed"):
        unit, start = "clock", (EPOCH + first % MICROSECONDS_A_DAY * MICROSECOND).time().isoformat()
    elif unit in ("counter", "year"):
        start = f"{Decimal(first).scaleb(-times.places):f}"
    else:
        start = str(Moment(unit, first))
    return Spacing(Timeline(unit, start, int(rows[-1]) + 1, step), rows)


def _of_dates(stamps: Times) -> Spacing:
    days, clocks = np.divmod(stamps.wall, MICROSECONDS_A_DAY)
    if (np.diff(days) > 0).all():
        same_hour = (clocks == clocks[0]).all() and (len(days) > 1 or not clocks[0])
        # One reading a day, a week or a month may be taken at only about the same hour.
        steps = np.diff(stamps.counts)
        about = len(set(steps)) > 1 and np.median(steps) > 0.95 * MICROSECONDS_A_DAY
        if same_hour or about:
            return _of_months(days) or _of_days(days)
    try:
        return _of_instants(stamps)
    except UnevenError:
        if stamps.offsets is None or not (np.diff(stamps.wall) > 0).all():
            raise
        # Readings at 06:00 and 18:00 by the local clock stay there when the clock changes.
        return _of_instants(Times("date", stamps.wall))


def _of_instants(stamps: Times) -> Spacing:
    step, rows = _on_grid(stamps.counts)
    start = EPOCH + int(stamps.counts[0]) * MICROSECOND
    notes: tuple[str, ...] = ()
    if stamps.offsets is not None:
        # Forecasts go on in the last row's offset, which daylight saving may have changed.
        offset = int(stamps.offsets[-1]) * MICROSECOND
        start = (start + offset).replace(tzinfo=timezone(offset))
        if (stamps.offsets != stamps.offsets[0]).any():
            notes = (
                "The clocks change during these times, as for daylight saving. The rows are evenly "
                "spaced in elapsed time, so a daily pattern that follows the clock shifts there.",
            )
    return Spacing(Timeline("time", start.isoformat(" "), int(rows[-1]) + 1, step), rows, notes)


def _date(day: Any) -> date:
    return EPOCH.date() + timedelta(int(day))


def _of_months(days: Counts) -> Spacing | None:
    """Dates that stand for months, quarters or years, or None if these do not."""
    months = days.astype("M8[D]").astype("M8[M]")
    numbers = days - months.astype("M8[D]").astype(np.int64) + 1
    counts = months.astype(np.int64) + 1970 * 12
    if len(days) < 2 or not np.diff(counts).all() or np.ptp(numbers) > 6:
        return None
    if (days + 1 == (months + np.timedelta64(1, "M")).astype("M8[D]").astype(np.int64)).all():
        unit, start = "month_end", _date(days[0]).isoformat()
    elif not np.ptp(numbers) and numbers[0] <= 28:
        unit, start = "month", _date(days[0]).isoformat()
    elif (np.diff(days) == 28).all():
        return None
    else:
        # The day wanders, as the last trading day does, so only the month can be continued.
        unit, start = "month", month_label(int(counts[0]), "")
    step, rows = _on_grid(counts)
    return Spacing(Timeline(unit, start, int(rows[-1]) + 1, step), rows)


def _of_days(days: Counts) -> Spacing:
    weekdays = weekday_of(days)
    tally = np.bincount(weekdays, minlength=7)
    notes: tuple[str, ...] = ()
    if usual_step(days) == 7:
        shifts = (tally.argmax() - weekdays + 3) % 7 - 3
        if 0 < abs(shifts).max() <= 2:
            notes = ("Some weeks are dated a day or two off; all are given the usual weekday.",)
            days = days + shifts
    elif weekend := _weekend(days, tally):
        return _of_business_days([_date(day) for day in days], weekend)
    step, rows = _on_grid(days)
    start = _date(days[0]).isoformat()
    return Spacing(Timeline("day", start, int(rows[-1]) + 1, step), rows, notes)


def _weekend(days: Counts, tally: NDArray[Any]) -> tuple[int, ...]:
    """The days of the week that daily dates pass over, if they pass over them often enough."""
    if len(days) < 2 or np.diff(days).min() > 3:
        return ()
    span, unseen = int(days[-1] - days[0]), tuple(map(int, np.flatnonzero(tally == 0)))
    # Any one weekday may be absent twice by chance, in a short series with gaps.
    if 0 < len(unseen) < 6 and span >= 7 * 3 - 2 and len(days) >= 2 * (7 - len(unseen)):
        return unseen
    if set(unseen) >= set(SATURDAY_AND_SUNDAY) and span + _date(days[0]).weekday() > 6:
        numbers = np.busday_count(days[0].astype("M8[D]"), days.astype("M8[D]"))
        return SATURDAY_AND_SUNDAY if usual_step(numbers) == 1 else ()
    return unseen if len(unseen) == 1 and span + 1 - len(days) == 2 and span > 13 else ()


def _of_business_days(days: Sequence[date], weekend: tuple[int, ...]) -> Spacing:
    """The grid of ascending days, none of which is in the weekend."""
    week = WorkingWeek(weekend)
    numbers = np.array([week.number(day) for day in days], np.int64)
    holes = np.diff(numbers) - 1
    closed = np.where(holes <= LONGEST_HOLIDAY, holes, 0)
    if weekend != SATURDAY_AND_SUNDAY or closed.sum() > 2 + len(days) / 10:
        closed[:] = 0
    counts = numbers - np.concatenate([[0], closed.cumsum()])
    step, rows = _on_grid(counts)
    holidays = tuple(
        week.day(number).isoformat()
        for at in np.flatnonzero(closed)
        for number in range(numbers[at] + 1, numbers[at + 1])
    )
    timeline = Timeline("business_day", days[0].isoformat(), int(rows[-1]) + 1, step, (), weekend)
    notes = []
    if weekend != SATURDAY_AND_SUNDAY:
        names = " or ".join(WEEKDAYS[day] for day in weekend)
        notes.append(f"No date is a {names}, so a week is taken to have {len(week.open)} days.")
    if holidays:
        notes.append(f"Missing weekdays are taken as holidays: {some(holidays)}.")
    return Spacing(replace(timeline, holidays=holidays), rows, tuple(notes))
