"""The labels of rows, however they are held, and the times that they stand for.

An `Index` is a Timeline, a pandas index, a tuple of text or of dates, or None. pandas is imported
only to work on an index that came from it.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen._extras import import_extra
from pyboxjen._times.spacing import (
    Counts,
    Spacing,
    Stamps,
    UnevenError,
    space_business_days,
    space_counts,
    space_stamps,
)
from pyboxjen._times.timeline import MICROSECONDS_A_DAY, SATURDAY_AND_SUNDAY, Timeline
from pyboxjen.errors import InputError

Index = Any

# Whole numbers in this range are taken for years. Others may be mere row numbers.
_YEARS = range(1500, 2200)
_PER_YEAR = {"year": 1, "quarter": 4, "month": 12}
_TEXT_FORMS = {
    "month": re.compile(r"(\d{4})-(0[1-9]|1[0-2])"),
    "quarter": re.compile(r"(\d{4})-?Q([1-4])"),
}


class Times(NamedTuple):
    """What labels say of time: dates, or else counts of a unit as `space_counts` takes them."""

    unit: str
    counts: Counts
    stamps: Stamps | None = None


def is_pandas(index: Index) -> bool:
    return hasattr(index, "is_monotonic_increasing")


def pandas_module() -> Any:
    return import_extra("pandas", "dev", "A DataFrame")


def label(time: object) -> str:
    """A row's label as text."""
    if isinstance(time, np.datetime64) and time.dtype not in ("M8[Y]", "M8[M]"):
        time = time.astype("M8[us]").item()
    return str(time).removesuffix(" 00:00:00")


def as_index(labels: Iterable[Any] | None) -> Index:
    """Any sequence of labels as an Index, refused if they are times out of order."""
    index: Index = labels
    if isinstance(labels, np.ndarray) and labels.dtype.kind == "M":
        index = tuple(map(label, labels))
    elif not (labels is None or isinstance(labels, Timeline) or is_pandas(labels)):
        index = tuple(labels)
    if is_dated(index) and not isinstance(index, Timeline) and (times := times_of(index)):
        # Months may be labelled by their year alone, and pandas tells nanoseconds apart.
        may_tie = times.unit == "counter" or getattr(index, "is_unique", False)
        wrong = np.flatnonzero(np.diff(times.counts) < (0 if may_tie else 1))
        if len(wrong):
            row = int(wrong[0]) + 1
            raise InputError(
                f"Row {row}, counting from 0, is dated {label(index[row])}, which is not after "
                f"{label(index[row - 1])}. Sort the rows from oldest to newest, with one row for "
                "each date."
            )
    return index


def index_of(data: object) -> Index:
    """The row labels of a table or a pandas object, refused if they are times out of order."""
    index = getattr(data, "index", None)
    return as_index(index) if isinstance(index, Timeline | tuple) or is_pandas(index) else None


def rows_of(index: Index, start: int, stop: int | None = None) -> Index:
    """A slice of the labels, if there are any."""
    return None if index is None else index[start:stop]


def times_of(index: Index) -> Times | None:
    """The times of a pandas index or a tuple, or None if its labels are not times."""
    if index is None or isinstance(index, Timeline) or not len(index):
        return None
    if is_pandas(index) and hasattr(index, "year"):
        _refuse_undated(index.isna())
        return _pandas_times(index)
    first = index[0]
    with suppress(ValueError, TypeError, OverflowError):
        if isinstance(first, Integral) and (counts := np.asarray(index)).dtype.kind in "iu":
            return Times("counter", counts.astype(np.int64))
        if isinstance(first, str):
            return _text_times(index)
    if isinstance(first, date) or (first is None and any(isinstance(t, date) for t in index)):
        _refuse_undated([not isinstance(time, date) or time != time for time in index])
        return _dated(Stamps.of(list(index)))
    return None


def _refuse_undated(undated: Any) -> None:
    if np.any(undated):
        raise InputError(
            f"Row {np.argmax(undated)}, counting from 0, has no date. Give it one, or drop the row."
        )


def _dated(stamps: Stamps) -> Times:
    return Times("date", stamps.instants, stamps)


def _text_times(labels: Any) -> Times | None:
    for unit, form in _TEXT_FORMS.items():
        if all(map(form.fullmatch, labels)):
            parts = (form.findall(text)[0] for text in labels)
            counts = [int(year) * _PER_YEAR[unit] + int(part) - 1 for year, part in parts]
            return Times(unit, np.array(counts, np.int64))
    if re.match(r"\d{4}-\d\d-\d\d", labels[0]):
        return _dated(Stamps.of([datetime.fromisoformat(text) for text in labels]))
    return None


def _pandas_times(index: Index) -> Times:
    if hasattr(index, "to_timestamp"):
        span = index.freqstr.lstrip("0123456789")
        unit = {"Y": "year", "A": "year", "Q": "quarter", "M": "month"}.get(span[0])
        if unit:
            return Times(unit, index.asi8 + 1970 * _PER_YEAR[unit])
        index = index.to_timestamp()

    def microseconds(naive: Index) -> Counts:
        return np.asarray(naive.to_numpy().astype("M8[us]"), np.int64)

    wall = microseconds(index.tz_localize(None))
    offsets = None if index.tz is None else wall - microseconds(index.tz_convert(None))
    return _dated(Stamps(wall, offsets))


def is_dated(index: Index) -> bool:
    """Whether the labels are dates or years, as opposed to row numbers, names or nothing."""
    if isinstance(index, Timeline):
        return index.unit != "counter"
    times = times_of(index)
    if times is None or times.unit != "counter":
        return times is not None
    return int(times.counts.min()) in _YEARS and int(times.counts.max()) in _YEARS


def spacing_of(index: Index) -> Spacing | None:
    """The even grid under the labels, or None if they are not times or keep to no calendar."""
    if isinstance(index, Timeline):
        return Spacing(index, np.arange(len(index)))
    if (times := times_of(index)) is None:
        return None
    with suppress(UnevenError, InputError, OverflowError):
        if times.stamps is None:
            return space_counts(times.counts, times.unit)
        if getattr(index, "freqstr", None) == "B":
            # A few rows on their own cannot show that they are business days.
            return space_business_days(days_of(times.stamps), SATURDAY_AND_SUNDAY)
        return space_stamps(times.stamps)
    return None


def days_of(stamps: Stamps) -> list[date]:
    return list((stamps.wall // MICROSECONDS_A_DAY).astype("M8[D]").tolist())


def as_timeline(index: Index) -> Timeline | None:
    """The timeline with the same times, if they are evenly spaced with no gaps."""
    if isinstance(index, Timeline):
        return index
    spacing = spacing_of(index)
    return spacing.timeline if spacing and not spacing.gaps else None


def frequency_of(index: Index) -> Any:
    """The frequency that pandas knows or infers for its own dates or durations, or None."""
    if not is_pandas(index) or not hasattr(index, "freq"):
        return None
    if hasattr(index, "to_timestamp"):
        return None
    return index.freq or type(index)(index, freq="infer").freq


def is_uneven(index: Index) -> bool:
    """Whether these are dates that have gaps or keep to no calendar."""
    return is_dated(index) and as_timeline(index) is None and not frequency_of(index)


def labels_like(index: Index, labels: Iterable[str], unit: str) -> Index:
    """Labels from a timeline of `unit`, held as the pandas index or tuple `index` holds its own."""
    last, texts = index[-1], list(labels)
    made: list[Any] = texts
    if isinstance(last, Integral):
        made = list(map(int, texts))
    elif isinstance(last, date):
        made = [_time_like(last, text, unit) for text in texts]
    elif isinstance(last, str) and unit == "quarter" and "-" not in last:
        made = [text.replace("-", "") for text in texts]
    if not is_pandas(index):
        return tuple(made)
    return pandas_module().Index(made, dtype=index.dtype, name=index.name)


def _time_like(model: date, text: str, unit: str) -> date:
    # A month whose day wanders is given the model's day, or the nearest that every month has.
    time = datetime.fromisoformat(text if len(text) > 7 else f"{text}-{min(model.day, 28):02}")
    if not isinstance(model, datetime):
        return time.date()
    if unit != "time":
        time = datetime.combine(time, model.time())
    if time.tzinfo or not model.tzinfo:
        return time.astimezone(model.tzinfo) if model.tzinfo else time
    # pytz's zones must be applied by their own method.
    localize = getattr(model.tzinfo, "localize", None)
    return localize(time) if localize else time.replace(tzinfo=model.tzinfo)


def frame(values: NDArray[Any], names: tuple[str, ...], index: Index) -> Any:
    """`values`, (rows, k), as a pandas DataFrame."""
    labels = list(index) if isinstance(index, Timeline | tuple) else index
    return pandas_module().DataFrame(np.array(values), columns=list(names), index=labels)


def pandas_index(timeline: Timeline) -> Any:
    """A timeline as pandas would hold it: periods, dates, numbers, or text for times of day."""
    pandas, labels = pandas_module(), list(timeline)
    if timeline.unit in ("counter", "year"):
        return pandas.Index(list(map(float if "." in timeline.start else int, labels)))
    if timeline.unit == "quarter" or (timeline.unit == "month" and len(timeline.start) == 7):
        return pandas.PeriodIndex(labels, freq=timeline.unit[0].upper())
    if timeline.unit == "clock":
        return pandas.Index(labels)
    return pandas.DatetimeIndex(labels, freq="infer")
