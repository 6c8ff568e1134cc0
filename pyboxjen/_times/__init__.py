"""The one notion of time: how it is written, its calendars, and what the labels of rows mean."""

from pyboxjen._times.axis import Axis, Placing, as_timeline, is_dated
from pyboxjen._times.continuation import clock_notes, extended_index, following, settled
from pyboxjen._times.lookup import row_at
from pyboxjen._times.matching import are_same, on_one_scale, row_numbers, rows_labelled, span, union
from pyboxjen._times.native import (
    Index,
    as_index,
    frame,
    index_of,
    is_known_to_be_even,
    is_numbered,
    is_time,
    pandas_dates,
    pandas_index,
    rows_of,
    take,
)
from pyboxjen._times.timeline import Timeline, longer_cycle, starts_of
from pyboxjen._times.units import label

__all__ = [
    "Axis",
    "Index",
    "Placing",
    "Timeline",
    "are_same",
    "as_index",
    "as_timeline",
    "clock_notes",
    "extended_index",
    "following",
    "frame",
    "index_of",
    "is_dated",
    "is_known_to_be_even",
    "is_numbered",
    "is_time",
    "label",
    "longer_cycle",
    "on_one_scale",
    "pandas_dates",
    "pandas_index",
    "row_at",
    "row_numbers",
    "rows_labelled",
    "rows_of",
    "settled",
    "span",
    "starts_of",
    "take",
    "union",
]
