"""Lists of moments: their order, their centuries, and the even grid under them."""

from collections import Counter
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise

import numpy as np

from pyboxjen._times.spacing import (
    Spacing,
    Stamps,
    UnevenError,
    space_clock,
    space_counts,
    space_stamps,
)
from pyboxjen._times.timeline import month_label, quarter_label
from pyboxjen.tables._dates import PER_YEAR, Moment

LAST_SHORT_YEAR = 2049


def order_key(moment: Moment) -> int | Decimal:
    """A number that puts moments of one unit in order."""
    value = moment.value
    if not isinstance(value, datetime):
        return value
    elapsed = value.replace(tzinfo=None) - datetime.min - (value.utcoffset() or timedelta())
    return elapsed // timedelta(microseconds=1)


def spacing_of(moments: list[Moment]) -> Spacing:
    """The grid under ascending moments of one unit. Raises UnevenError if there is none."""
    unit = moments[0].unit
    try:
        if unit == "clock":
            return space_clock(np.array(list(map(order_key, moments)), np.int64))
        if unit == "date":
            times = [moment.value for moment in moments if isinstance(moment.value, datetime)]
            return space_stamps(Stamps.of(times))
        counts = list(map(order_key, moments))
        if unit == "half":
            return space_counts([6 * count for count in counts], "month")
        return space_counts(counts, unit)
    except (ValueError, OverflowError):
        raise UnevenError(len(moments) - 1, "is too far from", 3 * len(moments)) from None


def ascending(moments: list[Moment]) -> list[Moment]:
    """Each time once, in order."""
    by_key = {order_key(moment): moment for moment in moments}
    return [by_key[key] for key in sorted(by_key)]


def irregularity(moments: list[Moment]) -> tuple[bool, int]:
    """Whether distinct cells read this way lie on no grid, and a count of all that is amiss."""
    keys, times = list(map(order_key, moments)), ascending(moments)
    falls = sum(after < before for before, after in pairwise(keys))
    faults = min(falls, len(keys) - 1 - falls) + len(moments) - len(times)
    try:
        spacing = spacing_of(times)
    except UnevenError as error:
        return True, faults * len(moments) + error.faults
    return False, faults + spacing.gaps + len(spacing.timeline.holidays)


def is_even(moments: list[Moment]) -> bool:
    """Whether they run along a grid with too few faults for chance."""
    uneven, faults = irregularity(moments)
    return not uneven and faults <= (max(len(moments) / 10, 1) if len(moments) > 3 else 0)


def iso_text(moment: Moment) -> str:
    """The moment as `start` and `end` take it."""
    value = moment.value
    if isinstance(value, datetime):
        return value.replace(tzinfo=None).isoformat().removesuffix("T00:00:00")
    if moment.unit == "quarter":
        return quarter_label(int(value))
    if moment.unit in ("month", "half"):
        return month_label(int(value) * 12 // PER_YEAR[moment.unit], "")
    return str(value)


def with_centuries(moments: list[Moment]) -> list[Moment]:
    """Give two-digit years the centuries that keep each row near the last. May raise ValueError."""
    if not any(moment.short_year for moment in moments):
        return moments
    per_year = PER_YEAR.get(moments[0].unit, 1)
    written = [
        moment.value.year if isinstance(moment.value, datetime) else int(moment.value) // per_year
        for moment in moments
    ]
    years = written[:1]
    for year in written[1:]:
        years.append(years[-1] + (year - years[-1] + 50) % 100 - 50)
    known = [at for at, moment in enumerate(moments) if not moment.short_year]
    shift = (LAST_SHORT_YEAR - max(years)) // 100 * 100
    if known:
        shift = written[known[0]] - years[known[0]]
    placed = []
    for moment, old, new in zip(moments, written, years, strict=True):
        value, year = moment.value, new + shift if moment.short_year else old
        if isinstance(value, datetime):
            value = value.replace(year=year)
        else:
            value += (date(year, 1, 1).year - old) * per_year
        placed.append(moment._replace(value=value))
    return placed


def in_calendar_years(moments: list[Moment]) -> list[Moment] | None:
    """Months or quarters that wrap round inside each year, as April to March does, or None."""
    size = PER_YEAR.get(moments[0].unit, 1)
    counts = [int(order_key(moment)) for moment in moments] if size > 2 else []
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
