"""The labels of rows: a Timeline, a pandas index, plain text, or None.

pandas is imported only to work on an index that came from it.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta, timezone
from typing import Any

import numpy as np

from pyboxjen._extras import import_extra
from pyboxjen._timeline import LONGEST_HOLIDAY, Timeline
from pyboxjen.errors import InputError

Index = Any


def _is_pandas(index: Index) -> bool:
    return hasattr(index, "is_monotonic_increasing")


def _pandas() -> Any:
    return import_extra("pandas", "dev", "A DataFrame")


def _is_dated(index: Index) -> bool:
    return _is_pandas(index) and hasattr(index, "year")


def _as_dated(index: Index) -> Index:
    """A pandas index of date objects or of ISO text as a dated one, and any other as it is."""
    if not _is_pandas(index) or not len(index) or _is_dated(index):
        return index
    first = index[0]
    with suppress(ValueError, TypeError):
        if isinstance(first, date):
            return _pandas().DatetimeIndex(index)
        if isinstance(first, str) and re.match(r"\d{4}-\d\d-\d\d", first):
            return _pandas().to_datetime(index, format="ISO8601")
        for frequency, form in (("M", r"\d{4}-\d\d"), ("Q", r"\d{4}-?Q\d")):
            if all(re.fullmatch(form, text) for text in index):
                return _pandas().PeriodIndex(index, freq=frequency)
    return index


def label(time: object) -> str:
    """A row's label as text."""
    return str(time).removesuffix(" 00:00:00")


def index_of(data: object) -> Index:
    """The row labels of a table or a pandas object, refused if they are dates out of order."""
    index = getattr(data, "index", None)
    times = _as_dated(index)
    if _is_dated(times) and len(wrong := np.flatnonzero(~(times[1:] > times[:-1]))):
        row = int(wrong[0]) + 1
        raise InputError(
            f"Row {row}, counting from 0, is dated {label(times[row])}, which is not after "
            f"{label(times[row - 1])}. Sort the rows from oldest to newest, with one row for each "
            "date."
        )
    return index if isinstance(index, Timeline | tuple) or _is_pandas(index) else None


def rows_of(index: Index, start: int, stop: int | None = None) -> Index:
    """A slice of the labels, if there are any."""
    return None if index is None else index[start:stop]


def _readings(index: Index) -> Iterator[tuple[str, list[str], int]]:
    """The timelines that a pandas index might be: a unit, the labels in it, and a step."""

    def step(counts: Any) -> int:
        return int(counts[1] - counts[0]) if len(counts) > 1 else 1

    if not _is_dated(index):
        if index.dtype.kind in "iu":
            yield "counter", list(map(str, index)), step(index)
        return
    if hasattr(index, "to_timestamp"):
        span = index.freqstr.lstrip("0123456789")[0]
        forms = {"Y": ("year", "%Y"), "Q": ("quarter", "%F-Q%q"), "M": ("month", "%Y-%m")}
        if span in forms:
            yield forms[span][0], list(index.strftime(forms[span][1])), step(index.asi8)
            return
        index = index.to_timestamp()
    if (index == index.normalize()).all():
        days, months = list(index.strftime("%Y-%m-%d")), step(index.year * 12 + index.month)
        yield "month_end", days, months
        yield "month", days, months
        if index.freqstr != "B":
            yield "day", days, step([day.toordinal() for day in index[:2]])
        yield "business_day", days, 1
    if index.tz is not None:
        index = index.tz_convert(timezone(index[-1].utcoffset()))
    microseconds = step([(time - index[0]) // timedelta(microseconds=1) for time in index[:2]])
    yield "time", [time.isoformat(" ") for time in index], microseconds


def as_timeline(index: Index) -> Timeline | None:
    """The timeline with the same times, if they are evenly spaced."""
    if not _is_pandas(index) or not len(index):
        return index if isinstance(index, Timeline) else None
    index = _as_dated(index)
    for unit, labels, step in _readings(index):
        try:
            if unit == "business_day" and hasattr(index, "date"):
                # More than a tenth of the weekdays missing is not a matter of holidays.
                timeline = Timeline.of_business_days(list(index.date))
                if timeline.labels == tuple(labels) and len(timeline.holidays) <= len(index) / 10:
                    return timeline
                continue
            timeline = Timeline(unit, labels[0], len(labels), step)
        except InputError:
            continue
        if unit == "time":
            if (np.diff(index.asi8) == np.diff(index.asi8[:2])).all():
                return timeline
        elif timeline.labels == tuple(labels):
            return timeline
    return None


def _frequency(index: Index) -> Any:
    return index.freq or type(index)(index, freq="infer").freq


def is_uneven(index: Index) -> bool:
    """Whether these are pandas dates that keep to no calendar."""
    if not _is_dated(index := _as_dated(index)):
        return False
    if not hasattr(index, "to_timestamp") and _frequency(index):
        return False
    return as_timeline(index) is None


def following(index: Index, origin: int, steps: int) -> Index:
    """The labels of the `steps` rows after the first `origin`, or None if they are unknown."""
    if index is None:
        return None
    if origin + steps <= len(index):
        return index[origin : origin + steps]
    extra = origin + steps - len(index)
    if isinstance(index, Timeline):
        return index.followed_by(index.following(extra))[origin:]
    if not _is_pandas(index):
        return None
    pandas = _pandas()
    if isinstance(index, pandas.RangeIndex) and index.step > 0:
        start = index.start + len(index) * index.step
        later = pandas.RangeIndex(start, start + extra * index.step, index.step)
    elif isinstance(index, pandas.PeriodIndex):
        gaps = set(np.diff(index.asi8) // index.freq.n)
        stride = max(int(gaps.pop()), 1) if len(gaps) == 1 else 1
        later = pandas.period_range(index[-1], periods=extra * stride + 1)[stride::stride]
    elif hasattr(index, "freq") and (frequency := _frequency(index)):
        make_range = pandas.date_range if _is_dated(index) else pandas.timedelta_range
        later = make_range(index[-1], periods=extra + 1, freq=frequency)[1:]
    elif (timeline := as_timeline(index)) is not None:
        later = pandas.Index(timeline.following(extra).labels)
        if index.dtype.kind != "O":
            later = later.astype(index.dtype)
        elif isinstance(index[-1], date):
            later = pandas.Index([type(index[-1]).fromisoformat(text) for text in later])
    else:
        return None
    return (later if origin == len(index) else index[origin:].append(later)).rename(index.name)


def _read_like(earlier: Timeline, index: Index) -> Timeline | None:
    """New rows' times, refused if they are uneven. Labels that are not times give None."""
    index = _as_dated(index)
    if earlier.unit == "business_day" and hasattr(index, "date") and (index.day_of_week < 5).all():
        # A few rows on their own cannot show that they are business days.
        timeline = Timeline.of_business_days(list(index.date))
        if len(timeline.holidays) <= LONGEST_HOLIDAY + len(index) / 10:
            return timeline
    later = as_timeline(index)
    if later is None and _is_pandas(index) and (_is_dated(index) or index.dtype.kind in "iu"):
        raise InputError(
            f"The new rows, {label(index[0])} to {label(index[-1])}, are not evenly spaced. Give "
            f"the rows from {earlier.following(1)[0]} on, with none missing or repeated."
        )
    return later


def joined(index: Index, rows: int, new_index: Index, new_rows: int) -> Index:
    """The labels of old and new rows together, refused if the new ones do not come next."""
    if _is_pandas(new_index) and hasattr(new_index, "start") and new_index.start == 0:
        new_index = None  # pandas's default numbering says nothing about time.
    earlier = None if new_index is None else as_timeline(index)
    if earlier is not None and (later := _read_like(earlier, new_index)) is not None:
        both = earlier.followed_by(later)
        if isinstance(index, Timeline):
            return both
    if _is_pandas(index) and _is_pandas(new_index):
        return index_of(_pandas().Series(0, index=index.append(new_index)))
    expected = following(index, rows, new_rows)
    if expected is None:
        return None
    return index.followed_by(expected) if isinstance(index, Timeline) else index.append(expected)


def frame(values: Any, names: tuple[str, ...], index: Index) -> Any:
    """`values`, (rows, k), as a pandas DataFrame."""
    labels = list(index) if isinstance(index, Timeline | tuple) else index
    return _pandas().DataFrame(np.array(values), columns=list(names), index=labels)
