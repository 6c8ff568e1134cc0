"""Labels as users hold them. This is the only file that knows pandas' indexes.

An `Index` is a Timeline, a pandas index, a tuple of labels, or None. pandas is imported only to
work on an index that came from it, or to make a frame.
"""

import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyboxjen._extras import import_extra
from pyboxjen._times.text import spelt_like
from pyboxjen._times.timeline import Timeline
from pyboxjen._times.units import PER_YEAR, Counts, Times, label
from pyboxjen.errors import InputError

Index = Any


def _pandas() -> Any:
    return import_extra("pandas", "dev", "A DataFrame")


def _is(index: object, kind: str) -> bool:
    return isinstance(index, getattr(sys.modules.get("pandas"), kind, ()))


def is_time(at: object) -> bool:
    """Whether `at` names a row by its label: text, a date, a Timestamp or a Period."""
    return isinstance(at, str | date | np.datetime64) or _is(at, "Period")


def is_numbered(index: Index) -> bool:
    """Whether the labels are absent, or only pandas' default numbering."""
    return index is None or (is_range(index) and index.start == 0 and index.step == 1)


def is_range(index: Index) -> bool:
    return _is(index, "RangeIndex")


def is_known_to_be_even(index: Index) -> bool:
    """Whether the labels rise evenly by their very kind, and so need not be read."""
    if index is None or isinstance(index, Timeline):
        return True
    stepped = is_range(index) or (_is(index, "DatetimeIndex") and index.freq and not index.tz)
    return bool(stepped and index.is_monotonic_increasing)


def index_of(data: object) -> Index:
    """The row labels of a table or a pandas object, in any order, or None."""
    index = getattr(data, "index", None)
    return index if isinstance(index, Timeline | tuple) or _is(index, "Index") else None


def as_index(labels: Iterable[Any]) -> Index:
    """Any sequence of labels as an Index."""
    if isinstance(labels, Timeline) or _is(labels, "Index"):
        return labels
    if _is(labels, "Series"):
        return _pandas().Index(labels)
    return tuple(label(one) if isinstance(one, np.datetime64 | str) else one for one in labels)


def rows_of(index: Index, start: int, stop: int | None = None) -> Index:
    """A slice of the labels, if there are any."""
    return None if index is None else index[start:stop]


def take(index: Index, rows: Counts) -> Index:
    """The labels of these rows."""
    if len(rows) and (np.diff(rows) == 1).all():
        return index[int(rows[0]) : int(rows[-1]) + 1]
    if _is(index, "Index"):
        return index.take(rows)
    labels = tuple(index)
    return tuple(labels[row] for row in rows)


def appended(index: Index, *later: Index) -> Index:
    """The labels of all, held as the first holds its own."""
    if not _is(index, "Index"):
        return (*index, *(one for labels in later for one in labels))
    return index.append([_pandas().Index(each) if type(each) is tuple else each for each in later])


def named_like(index: Index, labels: Index) -> Index:
    return labels.rename(index.name) if _is(labels, "Index") and labels.nlevels == 1 else labels


def are_alike(one: Index, other: Index) -> bool:
    """Whether two indexes hold their labels in the same way."""
    if _is(one, "Index") and _is(other, "Index"):
        return bool(one.dtype == other.dtype)
    return type(one) is type(other) and type(one[0]) is type(other[0])


def are_equal(one: Index, other: Index) -> bool:
    if _is(one, "Index") and _is(other, "Index"):
        return bool(one.equals(other))
    return type(one) is type(other) and bool(one == other)


def levels_of(index: Index) -> list[Index]:
    """The levels of a MultiIndex, and none for any other."""
    several = _is(index, "MultiIndex")
    return list(map(index.get_level_values, range(index.nlevels))) if several else []


def refuse_undated(undated: Any) -> None:
    if np.any(undated):
        raise InputError(
            f"Row {np.argmax(undated)}, counting from 0, has no date. Give it one, or drop the row."
        )


def pandas_times(index: Index) -> Times | None:
    """The times of an index of dates, periods or durations, and None for any other."""
    if _is(index, "TimedeltaIndex"):
        return Times("elapsed", index.to_numpy().astype("m8[us]").astype(np.int64))
    if not (_is(index, "DatetimeIndex") or _is(index, "PeriodIndex")):
        return None
    refuse_undated(index.isna())
    if _is(index, "PeriodIndex"):
        span = index.freqstr.lstrip("0123456789")
        if unit := {"Y": "year", "A": "year", "Q": "quarter", "M": "month"}.get(span[0]):
            return Times(unit, index.asi8 + 1970 * PER_YEAR[unit])
        index = index.to_timestamp()

    def microseconds(naive: Index) -> Counts:
        return np.asarray(naive.to_numpy().astype("M8[us]"), np.int64)

    wall = microseconds(index.tz_localize(None))
    offsets = None if index.tz is None else wall - microseconds(index.tz_convert(None))
    return Times("date", wall, offsets)


def durations(index: Index, microseconds: Counts) -> Index:
    return _pandas().Index(microseconds.astype("m8[us]"), name=index.name)


def year_end(index: Index) -> str:
    """The month that ends the index's year, which for pandas' periods may be a fiscal one."""
    frequency = index.freqstr if _is(index, "PeriodIndex") else ""
    span, _, month = frequency.lstrip("0123456789").partition("-")
    return month if span in ("Y", "A", "Q") else "DEC"


def period_holding(index: Index, text: str) -> str | None:
    """The label of pandas' period round a date: it knows when its fiscal years and weeks begin."""
    with suppress(ValueError):
        return label(_pandas().Period(text, index.freq)) if _is(index, "PeriodIndex") else None
    return None


def frequency_of(index: Index) -> Any:
    """The frequency that pandas knows or infers for its own dates or durations, or None."""
    if _is(index, "DatetimeIndex") or _is(index, "TimedeltaIndex"):
        return index.freq or type(index)(index, freq="infer").freq
    return None


def has_business_days(index: Index) -> bool:
    return getattr(index, "freqstr", None) == "B"


def following_by_pandas(index: Index, steps: int) -> Index:
    """What pandas itself would put next, which keeps the index's type and frequency; or None."""
    if is_range(index) and index.step > 0:
        start = index.start + len(index) * index.step
        return _pandas().RangeIndex(start, start + steps * index.step, index.step)
    if _is(index, "PeriodIndex"):
        strides = set(np.diff(index.asi8) // index.freq.n)
        stride = max(int(strides.pop()), 1) if len(strides) == 1 else 1
        return _pandas().period_range(index[-1], periods=steps * stride + 1)[stride::stride]
    if frequency := frequency_of(index):
        make = _pandas().date_range if _is(index, "DatetimeIndex") else _pandas().timedelta_range
        return make(index[-1], periods=steps + 1, freq=frequency)[1:]
    return None


def holding(index: Index, labels: Sequence[Any], dtype: Any = None) -> Index:
    """These labels, in a pandas index if `index` is one."""
    if not _is(index, "Index"):
        return tuple(labels)
    return _pandas().Index(labels, dtype=dtype, name=index.name)


def labels_like(index: Index, texts: Iterable[str], unit: str) -> Index:
    """Labels from a timeline of `unit`, held as the pandas index or tuple `index` holds its own."""
    last = index[-1]
    if isinstance(last, date):
        made: list[Any] = [_time_like(last, text) for text in texts]
    else:
        made = [spelt_like(str(last), text, unit) for text in texts]
        made = list(map(int, made)) if isinstance(last, Integral) else made
    return holding(index, made, getattr(index, "dtype", None))


def _time_like(model: date, text: str) -> date:
    # A month whose day wanders is given the model's day, or the nearest that every month has.
    time = datetime.fromisoformat(text if len(text) > 7 else f"{text}-{min(model.day, 28):02}")
    if not isinstance(model, datetime):
        return time.date()
    if ":" not in text:
        time = datetime.combine(time, model.time())
    if time.tzinfo or not model.tzinfo:
        return time.astimezone(model.tzinfo) if model.tzinfo else time
    # pytz's zones must be applied by their own method.
    localize = getattr(model.tzinfo, "localize", None)
    return localize(time) if localize else time.replace(tzinfo=model.tzinfo)


def pandas_dates(index: Index) -> NDArray[np.object_] | None:
    """When each row of pandas' dates or periods begins, and None for other labels."""
    if _is(index, "PeriodIndex"):
        index = index.to_timestamp()
    return index.to_pydatetime() if _is(index, "DatetimeIndex") else None


def frame(values: NDArray[Any], names: tuple[str, ...], index: Index) -> Any:
    """`values`, (rows, k), as a pandas DataFrame."""
    labels = list(index) if isinstance(index, Timeline | tuple) else index
    return _pandas().DataFrame(np.array(values), columns=list(names), index=labels)


def pandas_index(timeline: Timeline) -> Any:
    """A timeline as pandas would hold it: periods, dates, numbers, or text for times of day."""
    pandas, labels = _pandas(), list(timeline)
    if timeline.unit in ("counter", "year"):
        return pandas.Index(list(map(float if "." in timeline.start else int, labels)))
    if timeline.unit == "quarter" or (timeline.unit == "month" and len(timeline.start) == 7):
        return pandas.PeriodIndex(labels, freq=timeline.unit[0].upper())
    if timeline.unit == "clock":
        return pandas.Index(labels)
    return pandas.DatetimeIndex(labels, freq="infer")
