"""Lists of moments: how even they are, their centuries, and their years where none is written."""

from collections import Counter
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from pyboxjen._times.spacing import UnevenError, space
from pyboxjen._times.text.cells import date_readings
from pyboxjen._times.text.numbers import whole_number
from pyboxjen._times.text.words import part_of_year
from pyboxjen._times.units import PER_YEAR, Moment, Times

LAST_SHORT_YEAR = 2049
# The months in which clocks go back, in one hemisphere or the other.
_AUTUMN = (2, 3, 4, 9, 10, 11)


def irregularity(moments: list[Moment]) -> tuple[bool, int]:
    """Whether distinct cells read this way lie on no grid, and a count of all that is amiss."""
    times = Times.of(moments)
    falls, firsts = (np.diff(times.counts) < 0).sum(), np.unique(times.counts, True)[1]
    faults = int(min(falls, len(moments) - 1 - falls)) + len(moments) - len(firsts)
    try:
        spacing = space(times[firsts])
    except UnevenError as error:
        return True, faults * len(moments) + error.faults
    return False, faults + spacing.gaps + len(spacing.timeline.holidays)


def is_even(moments: list[Moment]) -> bool:
    """Whether they run along a grid with too few faults for chance."""
    uneven, faults = irregularity(moments)
    return not uneven and faults <= (max(len(moments) / 10, 1) if len(moments) > 3 else 0)


def with_centuries(moments: list[Moment]) -> list[Moment]:
    """Give two-digit years the centuries that keep each row near the last. May raise ValueError."""
    if not any(moment.short_year for moment in moments):
        return moments
    written = [moment.year for moment in moments]
    years = written[:1]
    for year in written[1:]:
        years.append(years[-1] + (year - years[-1] + 50) % 100 - 50)
    known = [at for at, moment in enumerate(moments) if not moment.short_year]
    shift = (LAST_SHORT_YEAR - max(years)) // 100 * 100
    if known:
        shift = written[known[0]] - years[known[0]]
    pairs = zip(moments, years, strict=True)
    return [moment.in_year(year + shift) if moment.short_year else moment for moment, year in pairs]


def in_calendar_years(moments: list[Moment]) -> list[Moment] | None:
    """Months or quarters that wrap round inside each year, as April to March does, or None."""
    size = PER_YEAR.get(moments[0].unit, 1)
    counts = [int(moment.key) for moment in moments] if size > 2 else []
    steps = Counter((after - before) % size for before, after in pairwise(counts))
    if max(steps[1], steps[size - 1]) < 0.9 * steps.total():
        return None
    pairs = list(pairwise(counts if steps[1] > steps[size - 1] else counts[::-1]))
    turns = [after - before for before, after in pairs if after % size == 0]
    if set(turns) != {1 - size}:
        return None
    starts = [after for before, after in pairs if after // size != before // size]
    first = (starts[0] if starts else pairs[0][0]) % size
    return [
        moment._replace(value=count + size if count % size < first else count)
        for moment, count in zip(moments, counts, strict=True)
    ]


def counted_on(cells: list[str], unit: str) -> list[Moment]:
    """Times of day, months or quarters, counted on as they come round; none if any is not one."""
    if unit == "clock":
        # A clock passes midnight, so each row is taken to be within half a day of the last.
        day = timedelta(1)
        times: list[datetime] = []
        for cell in cells:
            if not (found := date_readings(cell).get("clock")):
                return []
            time = found.value
            assert isinstance(time, datetime)
            if times:
                time = times[-1] + day / 2 - (times[-1] - time + day / 2) % day
            times.append(time)
        return [Moment("clock", time) for time in times]
    size, parts = PER_YEAR[unit], [_part(cell, unit) for cell in cells]
    if not all(0 < part <= size for part in parts):
        return []
    counts = parts[:1]
    for part in parts[1:]:
        counts.append(counts[-1] + (part - counts[-1] + 1) % size - 1)
    shift = (size - min(counts)) // size * size
    return [Moment("counter", count + shift) for count in counts]


def counted_round(parts: list[int], size: int) -> list[int]:
    """Parts of a cycle, from 1, each counted on into the cycle that keeps it nearest the last."""
    counts = parts[:1]
    for part in parts[1:]:
        counts.append(part + round((counts[-1] - part) / size) * size)
    shift = (size - min(counts)) // size * size
    return [count + shift for count in counts]


def counted_days(days: list[tuple[int, int]]) -> list[int]:
    """Months and days with no year, counted from 1 January. May raise ValueError."""
    year, size = (2000, 366) if (2, 29) in days else (2001, 365)
    return counted_round([datetime(year, *day).timetuple().tm_yday for day in days], size)


def _part(cell: str, unit: str) -> int:
    found = part_of_year(cell)
    return found[1] if found and found[0] == unit else whole_number(cell) or 0


def clocks_go_back(moments: list[Moment], repeated: list[int]) -> bool:
    """Whether the repeats are within one hour of the night, once a year, among local times."""
    nights: dict[object, list[datetime]] = {}
    for rank in repeated:
        time, neighbour = moments[rank].value, moments[rank - 1 if rank else -1].value
        if not isinstance(time, datetime) or not isinstance(neighbour, datetime) or time.tzinfo:
            return False
        hourly = timedelta() < time - neighbour <= timedelta(hours=1)
        if not hourly or time.month not in _AUTUMN or 3 < time.hour < 23 or time.weekday() < 3:
            return False
        nights.setdefault(time.date(), []).append(time)
    years = Counter(hour[0].year for hour in nights.values())
    brief = all(hour[-1] - hour[0] < timedelta(hours=1) for hour in nights.values())
    return brief and max(years.values()) == 1
