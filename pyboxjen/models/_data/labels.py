"""Comparing row labels: which come first, and which rows of two series belong together."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times import Index, Timeline, as_timeline, is_dated, is_pandas, label
from pyboxjen._times.indexes import Times, times_of
from pyboxjen._times.timeline import MICROSECONDS_A_DAY
from pyboxjen.models._basics.arrays import is_whole

Rows = NDArray[np.int64]

_FIRST_YEAR, _LAST_YEAR = 1500, 2200
# Ways of writing dates that show which way the rows run, though they are not continued.
_DATE_FORMS = (
    *("%d/%m/%Y", "%m/%d/%Y", "%Y/%m/%d", "%d.%m.%Y", "%d-%m-%Y", "%m-%d-%Y", "%Y%m%d"),
    *("%d %b %Y", "%d-%b-%Y", "%b %d, %Y", "%b %Y", "%B %Y", "%b-%Y", "%m/%Y", "%Y/%m", "%Y%m"),
)
# The units that a date can be placed in, from the longest.
_MONTHS_IN = {"year": 12, "quarter": 3, "month": 1}


def is_numbered(index: Index) -> bool:
    """Whether the labels are absent, or only pandas's default numbering."""
    return index is None or (hasattr(index, "stop") and index.start == 0 and index.step == 1)


def span(index: Index) -> str:
    """The first and the last label, for a message."""
    return f"{label(index[0])} to {label(index[-1])}"


def take(index: Index, rows: Rows) -> Index:
    """The labels of these rows."""
    if len(rows) and (np.diff(rows) == 1).all():
        return index[int(rows[0]) : int(rows[-1]) + 1]
    if is_pandas(index):
        return index.take(rows)
    labels = tuple(index)
    return tuple(labels[row] for row in rows)


def are_same(one: Index, other: Index) -> bool:
    """Whether two indexes label the same rows in the same order."""
    if one is other:
        return True
    if len(one) != len(other):
        return False
    if is_pandas(one) and is_pandas(other):
        if one.equals(other):
            return True
    elif type(one) is type(other) and one == other:
        return True
    timeline = as_timeline(one)
    return timeline is not None and timeline == as_timeline(other) and not _fiscal(one, other)


def row_numbers(index: Index) -> Rows | None:
    """The labels, if they are whole numbers that are not years."""
    if isinstance(index, Timeline) and index.unit != "counter":
        return None
    times = _times(index) if isinstance(index, Timeline) or is_whole(index[0]) else None
    return times.counts if times is not None and times.unit == "counter" else None


def time_order(index: Index) -> NDArray[Any] | None:
    """Numbers that rise with time, or None if the labels do not say which row is the oldest."""
    if (times := _times(index)) and times.unit != "counter":
        return times.counts
    if getattr(index, "nlevels", 1) > 1:
        levels = map(index.get_level_values, range(index.nlevels))
        if len(varying := [level for level in levels if level.nunique() > 1]) == 1:
            return time_order(varying[0])
    if getattr(getattr(index, "dtype", None), "kind", "") == "m":
        return np.asarray(index.asi8)
    # Years may also be text or fractions, or the first level of (year, month).
    with suppress(TypeError, ValueError):
        if _FIRST_YEAR <= float(np.ravel(index[0])[0]) < _LAST_YEAR:
            parts = np.array(list(index), float).reshape(len(index), -1)
            if ((parts[:, 0] >= _FIRST_YEAR) & (parts[:, 0] < _LAST_YEAR)).all():
                return np.unique(parts, axis=0, return_inverse=True)[1].ravel()
    return -np.arange(len(index)) if _run_backwards(index) else None


def _run_backwards(index: Index) -> bool:
    """Whether the labels are dates, in some common form, that fall however they are read."""
    texts, verdicts = [str(index[0]), str(index[-1])], []
    if not all(map(_has_year, texts)):
        return False
    for form in _DATE_FORMS:
        with suppress(ValueError):
            first, last = (datetime.strptime(text, form) for text in texts)
            # Without separators, only the full number of digits is a date.
            if not texts[0].isdigit() or first.strftime(form) == texts[0]:
                dates = (
                    [datetime.strptime(str(text), form) for text in index] if first > last else []
                )
                verdicts.append(first > last and all(a > b for a, b in pairwise(dates)))
    return bool(verdicts) and all(verdicts)


def _has_year(text: str) -> bool:
    return re.search(r"(?<!\d)(1[5-9]|2[01])\d\d", text) is not None


def _times(index: Index) -> Times | None:
    """The times of any index. Whole numbers that look like years have the unit "year"."""
    if isinstance(index, Timeline):
        whole = index.unit in ("counter", "year") and "." not in index.start
        index = tuple(map(int, index)) if whole else tuple(index)
    times = times_of(index)
    if times is not None and times.unit == "counter" and is_dated(index):
        return times._replace(unit="year")
    return times


def _year_end(index: Index) -> str:
    """The month that ends the year of a pandas index of years or quarters."""
    frequency = index.freqstr if hasattr(index, "to_timestamp") else ""
    span, _, month = frequency.lstrip("0123456789").partition("-")
    return month if span in ("Y", "A", "Q") else ""


def _fiscal(*indexes: Index) -> bool:
    """Whether periods of a fiscal year meet dates, or the periods of another year."""
    ends = {
        _year_end(index) or "DEC"
        for index in indexes
        # A timeline keeps only the names of its years and quarters.
        if not (isinstance(index, Timeline) and index.unit in ("year", "quarter"))
    }
    return len(ends) > 1


def _months(times: Times) -> Rows:
    """The month, from year 0, in which each time begins."""
    if times.stamps is None:
        return times.counts * _MONTHS_IN[times.unit]
    return times.stamps.wall.astype("M8[us]").astype("M8[M]").astype(np.int64) + 1970 * 12


def _moments(all_times: Sequence[Times]) -> list[Rows] | None:
    """Dates on one scale, or None where the lack of a time zone leaves that in doubt."""
    stamps = [times.stamps for times in all_times if times.stamps is not None]
    zoned = [each for each in stamps if each.offsets is not None]
    if not any((each.wall % MICROSECONDS_A_DAY).any() for each in stamps):
        return [each.wall for each in stamps]
    if len(zoned) == len(stamps) or not any(np.any(each.offsets) for each in zoned):
        return [each.instants for each in stamps]
    return None


def on_one_scale(indexes: Sequence[Index]) -> list[Rows] | None:
    """Each index as numbers that rise with time, and are equal where the times are the same.

    A date is the same as the month, quarter or year that holds it. The result is None if the labels
    are not times, cannot be compared, or would repeat, as months do when they meet quarters.
    """
    all_times = [times for times in map(_times, indexes) if times is not None]
    units = {times.unit for times in all_times}
    if len(all_times) < len(indexes) or _fiscal(*indexes):
        return None
    scales: list[Rows] | None = None
    if units == {"date"}:
        scales = _moments(all_times)
    elif units <= {"counter", "year"}:
        scales = [times.counts for times in all_times]
    elif "counter" not in units:
        months = max(_MONTHS_IN.get(unit, 1) for unit in units)
        scales = [_months(times) // months for times in all_times]
    if scales is None or any(len(np.unique(scale)) < len(scale) for scale in scales):
        return None
    return scales


def rows_labelled(wanted: Index, index: Index) -> Rows | None:
    """The row of `index` with each wanted label, or -1. None if the labels cannot be matched."""
    if are_same(wanted, index):
        return np.arange(len(index))
    if scales := on_one_scale([wanted, index]):
        ours, theirs = (scale.tolist() for scale in scales)
    elif _times(wanted) and _times(index):
        return None
    else:
        ours, theirs = list(map(label, wanted)), list(map(label, index))
    rows = {key: row for row, key in enumerate(theirs)}
    if len(rows) < len(theirs) or len(set(ours)) < len(ours):
        return None
    return np.array([rows.get(key, -1) for key in ours], np.int64)
