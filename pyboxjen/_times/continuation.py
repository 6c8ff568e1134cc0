"""The labels that come after the last, and the joining of new rows to old."""

from contextlib import suppress

import numpy as np

from pyboxjen._times import native
from pyboxjen._times.axis import Axis
from pyboxjen._times.native import Index
from pyboxjen._times.spacing import UnevenError, space
from pyboxjen._times.timeline import Timeline
from pyboxjen._times.units import label
from pyboxjen.errors import InputError


def following(index: Index, origin: int, steps: int) -> Index:
    """The labels of the `steps` rows after the first `origin`, or None if they are unknown."""
    if index is None:
        return None
    if (extra := origin + steps - len(index)) <= 0:
        return index[origin : origin + steps]
    axis = Axis(index)
    # pandas would count on from 202412 to 202413.
    spelt = native.is_range(index) and index.start and axis.reading.notes
    if spelt or (later := native.following_by_pandas(index, extra)) is None:
        if (timeline := axis.timeline) is None:
            return None
        if timeline is index or not axis.reading.writable:
            return axis.spelling(timeline.followed_by(timeline.following(extra))[origin:])
        later = axis.spelling(timeline.following(extra))
    both = later if origin == len(index) else native.appended(index[origin:], later)
    return native.named_like(index, both)


def settled(new_index: Index, index: Index) -> Index:
    """New labels such as 01/02/2024, read in the way that brings them nearest to the old."""
    rivals = Axis(new_index).reading.rivals
    if not rivals or not (old := Axis(index).times):
        return new_index
    last = old.beginnings[-1]
    nearest = min(rivals, key=lambda way: ((first := way[0].key) <= last, abs(first - last)))
    return native.holding(new_index, list(map(str, nearest)))


def _next_timeline(earlier: Timeline, new: Axis) -> Timeline | None:
    """New rows' times, refused if they are uneven. Labels that are not times give None."""
    if isinstance(new.labels, Timeline) or new.times is None:
        return new.timeline
    with suppress(UnevenError):
        if not (spacing := space(new.times, earlier)).gaps:
            return spacing.timeline
    raise InputError(
        f"The new rows, {label(new.labels[0])} to {label(new.labels[-1])}, are not evenly spaced. "
        f"Give the rows from {earlier.following(1)[0]} on, with none missing or repeated."
    )


def extended_index(index: Index, rows: int, new_index: Index, new_rows: int) -> Index:
    """The labels of old and new rows together, refused if the new ones do not come next."""
    if index is None:
        return None
    axis, new = Axis(index), Axis(None if native.is_numbered(new_index) else new_index)
    earlier = axis.timeline
    later = earlier and _next_timeline(earlier, new)
    alike = new.labels is not None and native.are_alike(index, new_index)
    if earlier and (later or not axis.reading.writable or earlier is index):
        both = earlier.followed_by(later or earlier.following(new_rows))
        if earlier is index:
            return both
        if alike and Axis(given := native.appended(index, new_index)).timeline == both:
            return given
        if not axis.reading.writable:
            return axis.spelling(both)
        return native.appended(index, axis.spelling(both[len(earlier) :]))
    if alike and not isinstance(index, tuple):
        _refuse_going_back(Axis(given := native.appended(index, new_index)))
        return given
    expected = following(index, rows, new_rows)
    return None if expected is None else native.appended(index, expected)


def _refuse_going_back(axis: Axis) -> None:
    if axis.times and axis.reading.dated:
        # Months may be labelled by their year alone.
        least = 0 if axis.times.unit == "year" else 1
        if len(wrong := np.flatnonzero(np.diff(axis.times.counts) < least)):
            row = int(wrong[0]) + 1
            raise InputError(
                f"Row {row}, counting from 0, is dated {label(axis.labels[row])}, which is not "
                f"after {label(axis.labels[row - 1])}. Sort the rows from oldest to newest, with "
                "one row for each date."
            )


def clock_notes(index: Index, rows: int) -> tuple[str, ...]:
    """What to say if the clocks change after the first `rows` rows."""
    if isinstance(index, Timeline) or not (times := Axis(native.rows_of(index, rows - 1)).times):
        return ()
    changed = times.offsets is not None and np.ptp(times.offsets)
    return spacing.notes if changed and (spacing := Axis(index).spacing) else ()
