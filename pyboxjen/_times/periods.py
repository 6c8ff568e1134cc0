"""The hours, days, weeks, months, quarters, halves or years in which times fall."""

from typing import NamedTuple

import numpy as np

from pyboxjen._times.spacing import space
from pyboxjen._times.timeline import Timeline
from pyboxjen._times.units import (
    A_MONDAY,
    DAYS_A_YEAR,
    MICROSECONDS_A_DAY,
    PER_YEAR,
    Counts,
    Times,
    label,
)

_LENGTHS = {
    "hour": MICROSECONDS_A_DAY // 24,
    "day": MICROSECONDS_A_DAY,
    "week": 7 * MICROSECONDS_A_DAY,
}


class Periods(NamedTuple):
    timeline: Timeline  # from the period of the first time to that of the last
    rows: Counts  # the period of each time
    # At the "start" or "end", a period that the times cover in part, and the nearest other time.
    cut_short: dict[str, tuple[str, str]]


def can_gather(unit: str, frequency: str) -> bool:
    """Whether each time of this unit lies within one period of this frequency."""
    return unit == "date" or PER_YEAR.get(frequency, 13) <= PER_YEAR.get(unit, 0)


def periods_of(times: Times, frequency: str) -> Periods:
    """The periods of ascending times. A week is labelled by its Monday."""
    if frequency in PER_YEAR:
        numbers = times.months // (12 // PER_YEAR[frequency])
        edges = Times(frequency, np.arange(numbers.min(), numbers.max() + 2))
        timeline = space(edges).timeline[:-1]
    else:
        length = _LENGTHS[frequency]
        if frequency == "hour" and times.offsets is not None:
            # The hour that comes twice as the clocks go back is two hours.
            times = Times("date", times.counts + times.offsets[-1], times.offsets[-1:])
        numbers = (times.wall - A_MONDAY) // length
        edges = Times("date", A_MONDAY + length * np.arange(numbers.min(), numbers.max() + 2))
        timeline = _of_equal_periods(edges, length, times.offsets)
    rows = numbers - numbers.min()
    # A period is cut short if more of it is empty than ever lies between two times.
    begins, bounds, cut_short = times.beginnings, edges.beginnings, {}
    longest = np.diff(begins).max(initial=0)
    if rows[-1] and begins[0] - bounds[0] >= 0.9 * longest:
        cut_short["start"] = timeline[0], timeline[1]
    if rows[-1] and bounds[-1] - begins[-1] > 1.15 * longest:
        before = begins[rows < rows[-1]][-1]
        cut_short["end"] = timeline[-1], label(before.astype("M8[us]"))
    return Periods(timeline, rows, cut_short)


def _of_equal_periods(edges: Times, length: int, offsets: Counts | None) -> Timeline:
    count = len(edges.wall) - 1
    if length % MICROSECONDS_A_DAY == 0:
        start = label(edges.wall[0].astype("M8[us]"))
        return Timeline("day", start, count, length // MICROSECONDS_A_DAY)
    first = Times("date", edges.wall[:2], None if offsets is None else offsets.repeat(2))
    return Timeline("time", space(first).timeline.start, count, length)


def fitting_frequency(times: Times) -> str:
    """The shortest period that is not much shorter than the usual wait between these dates."""
    wait = np.median(np.diff(times.counts)) if len(times.wall) > 1 else MICROSECONDS_A_DAY
    year = DAYS_A_YEAR * MICROSECONDS_A_DAY
    lengths = {**_LENGTHS, "month": year / 12, "quarter": year / 4}
    return next((name for name, length in lengths.items() if 1.5 * length >= wait), "year")
