"""The labels that come after the last, and the joining of new rows to old."""

from typing import Any

import numpy as np

from pyboxjen._times.indexes import (
    Index,
    as_index,
    as_timeline,
    days_of,
    frequency_of,
    is_pandas,
    label,
    labels_like,
    pandas_module,
    times_of,
)
from pyboxjen._times.spacing import UnevenError, space_business_days
from pyboxjen._times.timeline import Timeline
from pyboxjen.errors import InputError


def following(index: Index, origin: int, steps: int) -> Index:
    """The labels of the `steps` rows after the first `origin`, or None if they are unknown."""
    if index is None:
        return None
    if origin + steps <= len(index):
        return index[origin : origin + steps]
    extra = origin + steps - len(index)
    if isinstance(index, Timeline):
        return index.followed_by(index.following(extra))[origin:]
    later = _by_pandas(index, extra) if is_pandas(index) else None
    if later is None:
        if (timeline := as_timeline(index)) is None:
            return None
        later = labels_like(index, timeline.following(extra), timeline.unit)
    if not is_pandas(index):
        return (*index[origin:], *later)
    return (later if origin == len(index) else index[origin:].append(later)).rename(index.name)


def _by_pandas(index: Index, steps: int) -> Any:
    """What pandas itself would put next, which keeps the index's type and frequency."""
    pandas = pandas_module()
    if isinstance(index, pandas.RangeIndex) and index.step > 0:
        start = index.start + len(index) * index.step
        return pandas.RangeIndex(start, start + steps * index.step, index.step)
    if isinstance(index, pandas.PeriodIndex):
        strides = set(np.diff(index.asi8) // index.freq.n)
        stride = max(int(strides.pop()), 1) if len(strides) == 1 else 1
        return pandas.period_range(index[-1], periods=steps * stride + 1)[stride::stride]
    if frequency := frequency_of(index):
        make_range = pandas.date_range if hasattr(index, "year") else pandas.timedelta_range
        return make_range(index[-1], periods=steps + 1, freq=frequency)[1:]
    return None


def _read_like(earlier: Timeline, index: Index) -> Timeline | None:
    """New rows' times, refused if they are uneven. Labels that are not times give None."""
    if (times := times_of(index)) is None:
        return as_timeline(index)
    later = as_timeline(index)
    if earlier.unit == "business_day" and times.stamps:
        # A few rows on their own cannot show that they are business days.
        days = days_of(times.stamps)
        if all(day.weekday() not in earlier.weekend for day in days):
            try:
                spacing = space_business_days(days, earlier.weekend)
                later = None if spacing.gaps else spacing.timeline
            except UnevenError:
                later = None
    if later is None:
        raise InputError(
            f"The new rows, {label(index[0])} to {label(index[-1])}, are not evenly spaced. Give "
            f"the rows from {earlier.following(1)[0]} on, with none missing or repeated."
        )
    return later


def joined(index: Index, rows: int, new_index: Index, new_rows: int) -> Index:
    """The labels of old and new rows together, refused if the new ones do not come next."""
    if is_pandas(new_index) and hasattr(new_index, "start") and new_index.start == 0:
        new_index = None  # pandas's default numbering says nothing about time.
    earlier = None if new_index is None else as_timeline(index)
    if earlier is not None and (later := _read_like(earlier, new_index)) is not None:
        both = earlier.followed_by(later)
        if isinstance(index, Timeline):
            return both
        if isinstance(index, tuple):
            return (*index, *labels_like(index, both[len(earlier) :], both.unit))
    if is_pandas(index) and is_pandas(new_index):
        return as_index(index.append(new_index))
    expected = following(index, rows, new_rows)
    if expected is None:
        return None
    if isinstance(index, Timeline):
        return index.followed_by(expected)
    return index.append(expected) if is_pandas(index) else (*index, *expected)
