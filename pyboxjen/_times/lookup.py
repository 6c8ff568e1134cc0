"""Finding the row that a user means by a number or a date."""

from contextlib import suppress
from numbers import Integral

import numpy as np

from pyboxjen._times import native
from pyboxjen._times.axis import Axis
from pyboxjen._times.continuation import following
from pyboxjen._times.native import Index, is_time
from pyboxjen._times.text import Span, spans_of
from pyboxjen._times.units import PER_YEAR, Times, label
from pyboxjen.errors import InputError


def row_at(at: object, index: Index, kind: str) -> int:
    """The row, from 0, of a row number or a time. `kind` names the thing placed, for messages.

    A time may lie beyond the data by as many rows as they have. A number is not checked.
    """
    if isinstance(at, Integral):
        _refuse_ambiguous_number(int(at), index, kind)
        return int(at)
    if not is_time(at):
        raise InputError(f"The {kind} is at {at!r}. Give a date, or a row number from 0.")
    if index is None or not len(index):
        raise InputError(
            f"The {kind} is at {label(at)!r}, but the data have no dates. "
            "Give a row number, from 0."
        )
    if not (rows := _rows(label(at).strip(), index)):
        # The calendar may end before those rows do.
        with suppress(ValueError, OverflowError):
            if (longer := following(index, 0, 2 * len(index))) is not None:
                rows = _rows(label(at).strip(), longer)
    if len(rows) != 1:
        raise InputError(
            f"The {kind} is at {label(at)!r}, which does not pick out one row. Give a date from "
            f"{label(index[0])!r} to {label(index[-1])!r} in that form, or a row number from 0."
        )
    return rows[0]


def _refuse_ambiguous_number(at: int, index: Index, kind: str) -> None:
    numbered = hasattr(index, "dtype") and index.dtype.kind in "iu"
    if numbered and at < len(index) and at in index and index[at] != at:
        raise InputError(
            f"The {kind} is at {at}, which is both a label and the position of another row. Give "
            f"the text '{at}' for the row with that label, or '{index[at]}' for that position."
        )


def _rows(text: str, index: Index) -> list[int]:
    """The rows with this label; or failing that, those of any time that the text could mean."""
    labels, axis = list(map(label, index)), Axis(index)
    if text in labels or (times := axis.times) is None:
        return [row for row, known in enumerate(labels) if known == text]
    monthly = axis.timeline is not None and axis.timeline.unit in ("month", "month_end")
    rows: set[int] = set()
    for span in spans_of(text, times):
        if span.moment.unit == "date" and (held := native.period_holding(index, str(span.moment))):
            rows |= {row for row, known in enumerate(labels) if known == held}
        else:
            rows |= set(_within(span, times, monthly))
    return sorted(rows)


def _within(span: Span, times: Times, monthly: bool) -> list[int]:
    """The rows that begin within the span, or among monthly rows the one that holds its date."""
    # A year or a quarter in the labels may be a fiscal one, so nothing finer is placed within it.
    if times.unit in ("year", "quarter") and PER_YEAR.get(span.moment.unit) != PER_YEAR[times.unit]:
        return []
    wanted = Times.of([span.moment])
    if wanted.offsets is not None and times.offsets is not None:
        found = times.counts == wanted.counts[0]
    elif monthly and wanted.unit == "date":
        found = times.months == wanted.months[0]
    else:
        found = (times.beginnings >= span.first) & (times.beginnings <= span.last)
    return list(map(int, np.flatnonzero(found)))
