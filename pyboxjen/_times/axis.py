"""What the labels of rows say of time: their order, their gaps and their calendar."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times import native
from pyboxjen._times.native import Index
from pyboxjen._times.spacing import Spacing, UnevenError, space
from pyboxjen._times.text import Reading, are_out_of_order, read_labels
from pyboxjen._times.timeline import Timeline, times_of
from pyboxjen._times.units import YEARS, Counts, Moment, Times, as_datetime, label
from pyboxjen.errors import InputError

_ANY_BUSINESS_DAYS = Timeline("business_day", "2001-01-01", 1)
# A slice of pandas' own numbering may pass through the years, but seldom stops before this one.
_LAST_YEAR_OF_A_RANGE = 2100
_UNEVEN = "The dates are not evenly spaced, but the rows are modelled as if they were."
_NOT_RISING = (
    "The row labels are numbers that do not rise. The rows are taken in the order given, as oldest "
    "first."
)


class Placing(NamedTuple):
    """New labels, the place of each given row among them, and what to tell users."""

    labels: Index
    rows: Counts
    notes: tuple[str, ...] = ()

    def spread(self, values: NDArray[Any]) -> NDArray[np.float64]:
        """The given rows in their places, with NaN in the rest."""
        full = np.full((len(self.labels), *values.shape[1:]), np.nan)
        full[self.rows] = values
        return full


@dataclass(frozen=True, eq=False)
class Axis:
    """Labels of any kind, read once. They stay as the user gave them, for results to carry."""

    labels: Index

    @cached_property
    def reading(self) -> Reading:
        labels = self.labels
        if labels is None or not len(labels):
            return Reading()
        if isinstance(labels, Timeline):
            return Reading(times_of(labels), labels.unit != "counter")
        if times := native.pandas_times(labels):
            return Reading(times, times.unit != "elapsed")
        if levels := native.levels_of(labels):
            return _of_levels(levels)
        first = labels[0]
        if isinstance(first, date) or (first is None and any(isinstance(t, date) for t in labels)):
            native.refuse_undated([not isinstance(time, date) or time != time for time in labels])
            return Reading(Times.of([Moment("date", as_datetime(time)) for time in labels]), True)
        if isinstance(first, Integral) and (counts := np.asarray(labels)).dtype.kind in "iu":
            return _of_whole_numbers(counts.astype(np.int64), native.is_range(labels))
        if isinstance(first, Real) and not YEARS[0] <= float(first) < YEARS.stop:
            return Reading()
        return read_labels(tuple(map(label, labels)))

    @property
    def times(self) -> Times | None:
        return self.reading.times

    @property
    def row_numbers(self) -> Counts | None:
        """The labels, if they are whole numbers that are not times."""
        times = self.times
        numbers = times and times.unit == "counter" and not (self.reading.dated or times.places)
        return times.counts if times and numbers else None

    @cached_property
    def spacing(self) -> Spacing | None:
        """The even grid under the labels, or None if they are not times or keep to no calendar."""
        if isinstance(self.labels, Timeline):
            return Spacing(self.labels, np.arange(len(self.labels)))
        like = _ANY_BUSINESS_DAYS if native.has_business_days(self.labels) else None
        with suppress(UnevenError):
            return space(self.times, like) if self.times else None
        return None

    @property
    def timeline(self) -> Timeline | None:
        """The timeline with the same times, if they are evenly spaced with no gaps."""
        if isinstance(self.labels, Timeline):
            return self.labels
        if self.times is None or self.times.unit == "elapsed":
            return None
        return self.spacing.timeline if self.spacing and not self.spacing.gaps else None

    def spelling(self, timeline: Timeline) -> Index:
        """The labels of these times: in the axis's own form if we can write it, or else ISO's."""
        if isinstance(self.labels, Timeline):
            return timeline
        if self.reading.writable:
            return native.labels_like(self.labels, timeline, timeline.unit)
        whole = timeline.unit in ("counter", "year")
        return native.holding(self.labels, list(map(int if whole else str, timeline)))

    def in_order(self, *, alone: bool = True) -> Placing | None:
        """Dated rows from the oldest to the newest, or None if the rows are to stay as they are.

        Shuffled dates may be misprints, so rows that stand `alone` are sorted only if they then
        keep to a calendar. Other rows are checked against the dates that they join.
        """
        labels, times = self.labels, self.times
        keys = self.reading.order
        if times and self.row_numbers is None:
            keys = times.counts
        if keys is None or ((steps := np.diff(keys)) > 0).all():
            return None
        # A year may label each of its months, but a date labels one row.
        may_tie = not times or (times.unit in ("year", "elapsed") and not native.levels_of(labels))
        if may_tie and (steps >= 0).all():
            return None
        order = np.argsort(keys, kind="stable")
        ordered = native.take(labels, order)
        if len(repeats := np.flatnonzero(np.diff(keys[order]) == 0)):
            first, second = map(int, order[repeats[0] : repeats[0] + 2])
            raise InputError(
                f"Rows {first} and {second}, counting from 0, are both dated "
                f"{label(labels[second])}. Give one row for each date, oldest first, with none "
                "missing or repeated. For several series in one long table, use forecast_many."
            )
        if (steps < 0).all():
            note = "The rows ran from the newest to the oldest, and were turned round."
        elif not alone or (times and Axis(ordered).spacing):
            note = "The rows were not in order of time, and were sorted."
        else:
            row = int(np.argmax(steps < 0)) + 1
            raise InputError(
                f"Row {row}, counting from 0, is dated {label(labels[row])}, which is not after "
                f"{label(labels[row - 1])}. Check that date, and sort the rows from oldest to "
                "newest."
            )
        return Placing(ordered, np.argsort(order), (note,))

    def filled(self) -> Placing:
        """Rows in order, with a place for each absent time, and notes on their spacing."""
        labels, times = self.labels, self.times
        same = Placing(labels, np.arange(len(labels)), self.reading.notes)
        if (numbers := self.row_numbers) is not None:
            if len(np.unique(numbers)) < len(numbers) or (np.diff(numbers) > 0).all():
                return same
            return same._replace(notes=(_NOT_RISING,))
        if not times:
            return same._replace(notes=self._unread_notes())
        spacing = self.spacing
        # pandas knows calendars that we do not.
        if (spacing is None or spacing.gaps) and native.frequency_of(labels):
            return same
        if spacing is None:
            return same._replace(notes=(*same.notes, _UNEVEN))
        if not spacing.gaps:
            return same._replace(notes=same.notes + spacing.notes)
        timeline = spacing.timeline
        if times.unit == "elapsed":
            full = native.durations(
                labels, times.wall[0] + timeline.step * np.arange(len(timeline))
            )
            note = f"Elapsed times with no row, {spacing.gaps} in all, are missing."
            return Placing(full, spacing.rows, (note,))
        full = self.spelling(timeline)
        if self.reading.writable:
            # The given labels may say more than the timeline does, such as the hour of each day.
            both = native.appended(labels, native.take(full, spacing.absent))
            full = native.take(both, np.argsort(np.concatenate([spacing.rows, spacing.absent])))
        return Placing(full, spacing.rows, (*same.notes, *spacing.notes, spacing.gap_note))

    def _unread_notes(self) -> tuple[str, ...]:
        """What to say of labels that look like times and cannot be read. Disorder is refused."""
        for level in native.levels_of(self.labels) or [self.labels]:
            texts = [text for text in level if isinstance(text, str)]
            known = self.reading.order is not None
            if not texts or (disordered := False if known else are_out_of_order(texts)) is None:
                continue
            cause = f"The label {texts[0]!r} looks like a time, but " + (
                "which is not clear" if known else "is not in a known form"
            )
            remedy = "Convert the labels, as pandas.to_datetime(labels, format=...) does"
            if disordered:
                raise InputError(
                    f"{cause}, and the numbers show that the rows do not run from oldest to "
                    f"newest. {remedy}; or if they are not times, give the values alone."
                )
            return (f"{cause}. The rows are taken as oldest first, with none absent. {remedy}.",)
        return ()


def _of_whole_numbers(counts: Counts, is_range: bool) -> Reading:
    least, most = int(counts.min()), int(counts.max())
    if least in YEARS and most in YEARS and not (is_range and most > _LAST_YEAR_OF_A_RANGE):
        return Reading(Times("year", counts), True)
    # Shorter numbers cannot hold a year and a month.
    if least >= 100 * YEARS[0] and (found := read_labels(tuple(map(str, counts)))).dated:
        return found._replace(writable=True)
    return Reading(Times("counter", counts))


def _of_levels(levels: list[Index]) -> Reading:
    """A year and its parts, or one level of dates beside labels."""
    axes = list(map(Axis, levels))
    if (at := next((at for at, axis in enumerate(axes) if axis.reading.dated), None)) is None:
        return Reading()
    reading, parts = axes[at].reading, levels[at + 1 :]
    if reading.times and reading.times.unit == "year" and len(set(levels[at])) < len(levels[at]):
        texts = ("-".join(map(label, row)) for row in zip(levels[at], *parts, strict=True))
        # Shops may be numbered too, but seldom to just four or twelve.
        whole_cycle = len(parts) != 1 or len(set(parts[0])) in (4, 12) or len(levels[at]) < 12
        finer = read_labels(tuple(texts)) if whole_cycle else Reading()
        reading = finer._replace(notes=()) if finer.dated else reading
    return reading._replace(writable=False)


def is_dated(index: Index) -> bool:
    """Whether the labels are dates or years, as opposed to row numbers, names or nothing."""
    return index.unit != "counter" if isinstance(index, Timeline) else Axis(index).reading.dated


def as_timeline(index: Index) -> Timeline | None:
    """The timeline with the same times, if they are evenly spaced with no gaps."""
    return Axis(index).timeline
