"""From the times of the rows to an evenly spaced timeline."""

import calendar
from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from pyboxjen._times.timeline import (
    LONGEST_HOLIDAY,
    MICROSECONDS_A_DAY,
    Timeline,
    WorkingWeek,
    month_label,
    quarter_label,
)
from pyboxjen.tables._dates import Moment
from pyboxjen.tables._grid import listed

_LAST_SHORT_YEAR = 2049


class Spacing(NamedTuple):
    timeline: Timeline
    newest_first: bool
    notes: tuple[str, ...]


class UnevenError(Exception):
    """The time at `position` does not follow its neighbour's. `faults` counts all such rows."""

    def __init__(self, position: int, neighbour: int, cause: str, faults: int) -> None:
        super().__init__(cause)
        self.position, self.neighbour, self.cause, self.faults = position, neighbour, cause, faults


def even_spacing(moments: list[Moment]) -> Spacing:
    """The timeline of these moments, which share a unit and run forward or backward."""
    notes: list[str] = []
    if any(moment.short_year for moment in moments):
        moments = _with_centuries(moments)
        notes.append(f"Two-digit years are taken to end no later than {_LAST_SHORT_YEAR}.")
    keys = [_order_key(moment.value) for moment in moments]
    if moments[0].unit == "clock":
        # A clock passes midnight, so each row is taken to be within half a day of the last.
        half = MICROSECONDS_A_DAY // 2
        for at in range(1, len(keys)):
            keys[at] = keys[at - 1] + (keys[at] - keys[at - 1] + half - 1) % (2 * half) - half + 1
    newest_first = sum((a > b) - (a < b) for a, b in pairwise(keys)) > 0
    values = [moment.value for moment in (moments[::-1] if newest_first else moments)]
    try:
        _check_order(keys[::-1] if newest_first else keys)
        times = [value for value in values if isinstance(value, datetime)]
        if times:
            timeline = _of_times(times, moments[0].unit, notes)
        else:
            counts = [value for value in values if not isinstance(value, datetime)]
            timeline = _of_counts(counts, moments[0].unit)
    except UnevenError as error:
        if newest_first:
            last = len(moments) - 1
            error.position, error.neighbour = last - error.position, last - error.neighbour
        raise
    if newest_first:
        notes.append("The newest row came first, so the rows were reversed.")
    return Spacing(timeline, newest_first, tuple(notes))


def _order_key(value: int | Decimal | datetime) -> int | Decimal:
    if not isinstance(value, datetime):
        return value
    elapsed = value.replace(tzinfo=None) - datetime.min - (value.utcoffset() or timedelta())
    return elapsed // timedelta(microseconds=1)


def _with_centuries(moments: list[Moment]) -> list[Moment]:
    """Give two-digit years the centuries that keep each row near the last."""
    per_year = {"month": 12, "quarter": 4}.get(moments[0].unit, 1)
    written = [
        moment.value.year if isinstance(moment.value, datetime) else int(moment.value) // per_year
        for moment in moments
    ]
    years = written[:1]
    for year in written[1:]:
        years.append(years[-1] + (year - years[-1] + 50) % 100 - 50)
    known = [at for at, moment in enumerate(moments) if not moment.short_year]
    shift = (_LAST_SHORT_YEAR - max(years)) // 100 * 100
    if known:
        shift = written[known[0]] - years[known[0]]
    placed = []
    for position, (moment, old, new) in enumerate(zip(moments, written, years, strict=True)):
        value, year = moment.value, new + shift if moment.short_year else old
        try:
            if isinstance(value, datetime):
                value = value.replace(year=year)
            else:
                value += (date(year, 1, 1).year - old) * per_year
        except ValueError:
            cause = "is in no century that suits"
            raise UnevenError(position, max(position - 1, 0), cause, len(moments)) from None
        placed.append(Moment(moment.unit, value))
    return placed


def _check_order(keys: list[int | Decimal]) -> None:
    faults = [at for at in range(1, len(keys)) if keys[at] <= keys[at - 1]]
    if faults:
        at = faults[0]
        cause = "repeats the time of" if keys[at] == keys[at - 1] else "is out of order with"
        # Disorder weighs more than a gap when readings of the same dates are compared.
        raise UnevenError(at, at - 1, cause, len(keys) + len(faults))


def _usual_step(counts: Sequence[int]) -> int:
    steps = Counter(after - before for before, after in pairwise(counts))
    return min(steps, key=lambda step: (-steps[step], step), default=1)


def _even_step(counts: Sequence[int]) -> int:
    step = _usual_step(counts)
    faults = [at for at in range(1, len(counts)) if not 0 < counts[at] - counts[at - 1] == step]
    if faults:
        at = faults[0]
        steps, remainder = divmod(counts[at] - counts[at - 1], max(step, 1))
        cause = "is not the usual step from"
        if steps > 1 and not remainder:
            cause = f"leaves a gap of {steps - 1} row{'s' * (steps > 2)} after"
        raise UnevenError(at, at - 1, cause, len(faults))
    return step


def _of_counts(values: list[int | Decimal], unit: str) -> Timeline:
    places = next(
        (places for places in range(9) if all(_is_whole(value * 10**places) for value in values)), 9
    )
    counts = [round(value * 10**places) for value in values]
    step = _even_step(counts)
    if unit == "quarter":
        start = quarter_label(counts[0])
    elif unit == "month":
        start = month_label(counts[0], "")
    else:
        start = f"{Decimal(counts[0]).scaleb(-places):f}"
    return Timeline(unit, start, len(counts), step)


def _is_whole(value: int | Decimal) -> bool:
    # A program that adds 0.1 three times writes 0.30000000000000004.
    return abs(float(value - round(value))) < 1e-9


def _of_times(times: list[datetime], unit: str, notes: list[str]) -> Timeline:
    days = [time.date() for time in times]
    if unit == "date" and len({time.time() for time in times}) == 1 and len(set(days)) == len(days):
        return _of_months(days) or _of_days(days, notes)
    counts = [int(_order_key(time)) for time in times]
    if unit == "clock":
        for at in range(1, len(counts)):
            counts[at] = counts[at - 1] + (counts[at] - counts[at - 1]) % MICROSECONDS_A_DAY
        return Timeline(unit, times[0].time().isoformat(), len(times), _even_step(counts))
    if len(set(days)) == len(days) > 2 and _usual_step(counts) > 0.95 * MICROSECONDS_A_DAY:
        # One reading a day, a week or a month, taken at about the same hour.
        steps = {after - before for before, after in pairwise(counts)}
        if len(steps) > 1:
            return _of_months(days) or _of_days(days, notes)
    start = times[0]
    if start.tzinfo and times[-1].tzinfo:
        # Forecasts go on in the last row's offset, which summer time may have changed.
        start = start.astimezone(times[-1].tzinfo)
    return Timeline("time", start.isoformat(" "), len(times), _even_step(counts))


def _of_months(days: list[date]) -> Timeline | None:
    months = [day.year * 12 + day.month - 1 for day in days]
    numbers = {day.day for day in days}
    if len(days) < 2 or len(set(months)) < len(months) or max(numbers) - min(numbers) > 6:
        return None
    if all(day.day == calendar.monthrange(day.year, day.month)[1] for day in days):
        return Timeline("month_end", days[0].isoformat(), len(days), _even_step(months))
    if len(numbers) == 1 and days[0].day <= 28:
        return Timeline("month", days[0].isoformat(), len(days), _even_step(months))
    if {(after - before).days for before, after in pairwise(days)} == {28}:
        return None
    # The day wanders, as the last trading day does, so only the month can be continued.
    return Timeline("month", month_label(months[0], ""), len(days), _even_step(months))


def _of_days(days: list[date], notes: list[str]) -> Timeline:
    ordinals = [day.toordinal() for day in days]
    step = _usual_step(ordinals)
    weekdays = Counter(day.weekday() for day in days)
    if step == 7 and len(weekdays) > 1:
        usual = weekdays.most_common(1)[0][0]
        if all(abs(weekday - usual) <= 2 for weekday in weekdays):
            notes.append("Some weeks are dated a day or two off; all are given the usual weekday.")
            ordinals = [day.toordinal() + usual - day.weekday() for day in days]
    spans_a_weekend = (days[-1] - days[0]).days + days[0].weekday() > 6
    if step in (1, 3) and max(weekdays) < 5 and spans_a_weekend:
        numbers = list(map(WorkingWeek((5, 6)).number, days))
        if _usual_step(numbers) == 1:
            return _of_business_days(days, numbers, notes)
    return Timeline(
        "day", date.fromordinal(ordinals[0]).isoformat(), len(days), _even_step(ordinals)
    )


def _of_business_days(days: list[date], numbers: list[int], notes: list[str]) -> Timeline:
    holes = [after - before - 1 for before, after in pairwise(numbers)]
    if max(holes) > LONGEST_HOLIDAY or sum(holes) > 2 + len(days) / 10:
        at = holes.index(max(holes)) + 1
        cause = f"leaves a gap of {max(holes)} weekdays, with too many missing for holidays, after"
        raise UnevenError(at, at - 1, cause, sum(map(bool, holes)))
    timeline = Timeline.of_business_days(days)
    if timeline.holidays:
        notes.append(f"Missing weekdays are taken as holidays: {listed(list(timeline.holidays))}.")
    return timeline
