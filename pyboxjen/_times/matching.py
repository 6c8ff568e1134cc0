"""Which rows of two series belong together."""

from collections.abc import Sequence

import numpy as np

from pyboxjen._times import native
from pyboxjen._times.axis import Axis, as_timeline
from pyboxjen._times.native import Index
from pyboxjen._times.timeline import Timeline
from pyboxjen._times.units import MICROSECONDS_A_DAY, PER_YEAR, Counts, Times, label


def span(index: Index) -> str:
    """The first and the last label, for a message."""
    return f"{label(index[0])} to {label(index[-1])}"


def row_numbers(index: Index) -> Counts | None:
    """The labels, if they are whole numbers that are not times."""
    return Axis(index).row_numbers


def are_same(one: Index, other: Index) -> bool:
    """Whether two indexes label the same rows in the same order."""
    if one is other:
        return True
    if len(one) != len(other):
        return False
    if native.are_equal(one, other):
        return True
    timeline = as_timeline(one)
    return timeline is not None and timeline == as_timeline(other) and not _fiscal(one, other)


def _fiscal(*indexes: Index) -> bool:
    """Whether periods of a fiscal year meet dates, or the periods of another year."""
    # A timeline keeps only the names of its years and quarters.
    known = [i for i in indexes if not (isinstance(i, Timeline) and i.unit in ("year", "quarter"))]
    return len(set(map(native.year_end, known))) > 1


def _instants(dates: Sequence[Times]) -> list[Counts] | None:
    """Dates on one scale, or None where the lack of a time zone leaves that in doubt."""
    offsets = [each.offsets for each in dates if each.offsets is not None]
    if not any((each.wall % MICROSECONDS_A_DAY).any() for each in dates):
        return [each.wall for each in dates]
    if len(offsets) == len(dates) or not any(map(np.any, offsets)):
        return [each.counts for each in dates]
    return None


def on_one_scale(indexes: Sequence[Index]) -> list[Counts] | None:
    """Each index as numbers that rise with time, and are equal where the times are the same.

    A date is the same as the month, quarter or year that holds it. The result is None if the labels
    are not times, cannot be compared, or would repeat, as months do when they meet quarters.
    """
    all_times = [times for index in indexes if (times := _comparable(index))]
    units = {times.unit for times in all_times}
    if len(all_times) < len(indexes) or _fiscal(*indexes):
        return None
    scales: list[Counts] | None = None
    if units == {"date"}:
        scales = _instants(all_times)
    elif units <= {"counter", "year"} or units == {"elapsed"}:
        scales = [times.counts for times in all_times]
    elif units <= {"date", *PER_YEAR}:
        months = 12 // min(PER_YEAR.get(unit, 12) for unit in units)
        scales = [times.months // months for times in all_times]
    if scales is None or any(len(np.unique(scale)) < len(scale) for scale in scales):
        return None
    return scales


def _comparable(index: Index) -> Times | None:
    """Times of day and fractions are counted from their first row, so only their text agrees."""
    times = Axis(index).times
    return times if times and times.unit != "clock" and not times.places else None


def rows_labelled(wanted: Index, index: Index) -> Counts | None:
    """The row of `index` with each wanted label, or -1. None if the labels cannot be matched."""
    if are_same(wanted, index):
        return np.arange(len(index))
    if scales := on_one_scale([wanted, index]):
        ours, theirs = (scale.tolist() for scale in scales)
    elif _comparable(wanted) and _comparable(index):
        return None
    else:
        ours, theirs = list(map(label, wanted)), list(map(label, index))
    rows = {key: row for row, key in enumerate(theirs)}
    if len(rows) < len(theirs) or len(set(ours)) < len(ours):
        return None
    return np.array([rows.get(key, -1) for key in ours], np.int64)


def union(indexes: Sequence[Index]) -> Index:
    """Labels that hold those of every index, in order; or if there are none such, the longest."""
    scales = on_one_scale(indexes)
    if scales is None or not any((np.diff(scale) > 0).all() for scale in scales):
        return max(indexes, key=len)
    times, first = np.unique(np.concatenate(scales), return_index=True)
    for index, scale in zip(indexes, scales, strict=True):
        if np.array_equal(scale, times):
            return index
    if isinstance(indexes[0], Timeline) or not all(
        native.are_alike(indexes[0], i) for i in indexes
    ):
        texts = [label(one) for index in indexes for one in index]
        whole = all(text.lstrip("-").isdigit() for text in texts)
        return native.take(tuple(map(int if whole else str, texts)), first)
    return native.take(native.appended(*indexes), first)
