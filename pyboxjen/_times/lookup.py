"""Finding the row that a user means by a number or a date."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from numbers import Integral

import numpy as np

from pyboxjen._times.continuation import following
from pyboxjen._times.indexes import Index, as_timeline, is_pandas, label, times_of
from pyboxjen.errors import InputError

_QUARTER = re.compile(r"(\d{4})[- ]?Q([1-4])", re.I)
_DATE = re.compile(r"(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](\d\d):(\d\d)(?::(\d\d))?)?)?)?")
_ZONE = re.compile(r"(?<=:\d\d)[+-]\d\d:\d\d$")


def is_time(at: object) -> bool:
    """Whether `at` names a row by its label: text, a date, a Timestamp or a Period."""
    return isinstance(at, str | date | np.datetime64) or hasattr(at, "to_timestamp")


def _fields(text: str) -> tuple[int, ...]:
    """The year, month, day, hour, minute and second, as far as the text gives them."""
    match = _DATE.fullmatch(_ZONE.sub("", text))
    return tuple(int(field) for field in match.groups() if field) if match else ()


def _agree(wanted: str, known: str) -> bool:
    """Whether `wanted` is the label in other words, a span that holds it, or a day of its month."""
    ours, theirs = _fields(wanted), _fields(known)
    if quarter := _QUARTER.fullmatch(wanted):
        if other := _QUARTER.fullmatch(known):
            return quarter.groups() == other.groups()
        year, number = map(int, quarter.groups())
        return len(theirs) > 1 and (theirs[0], (theirs[1] + 2) // 3) == (year, number)
    # A year or a quarter in the labels may be a fiscal one, so no date is placed within it.
    if not ours or len(theirs) < 2:
        return False
    return theirs == ours[:2] or (*theirs, 0, 0, 0)[: len(ours)] == ours


def _matches(wanted: str, labels: Sequence[str]) -> list[int]:
    rows = [row for row, known in enumerate(labels) if known == wanted]
    if not rows and _ZONE.search(wanted) and _ZONE.search(labels[0]):
        # The same instant may be written in another offset.
        times = times_of((wanted, *labels))
        return [] if times is None else np.flatnonzero(times.counts[1:] == times.counts[0]).tolist()
    return rows or [row for row, known in enumerate(labels) if _agree(wanted, known)]


def _spellings(at: object, index: Index) -> list[str]:
    """The text to look for, the most exact first."""
    text = label(at).strip()
    spellings = [text]
    if len(fields := _fields(text)) > 2:
        timeline = as_timeline(index)
        if timeline and timeline.unit in ("month", "month_end"):
            spellings.append(f"{fields[0]:04}-{fields[1]:02}")
        if is_pandas(index) and hasattr(index, "to_timestamp"):
            # pandas knows when its own fiscal years, quarters and weeks begin.
            with suppress(ValueError):
                spellings.append(label(type(index[0])(text, index.freq)))
    return spellings


def _refuse_ambiguous_number(at: int, index: Index, kind: str) -> None:
    numbered = hasattr(index, "dtype") and index.dtype.kind in "iu"
    if numbered and at < len(index) and at in index and index[at] != at:
        raise InputError(
            f"The {kind} is at {at}, which is both a label and the position of another row. Give "
            f"the text '{at}' for the row with that label, or '{index[at]}' for that position."
        )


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
    labels, spellings = list(map(label, index)), _spellings(at, index)

    def search(among: list[str]) -> list[int]:
        return next(filter(None, (_matches(wanted, among) for wanted in spellings)), [])

    if not (rows := search(labels)):
        # The calendar may end before those rows do.
        with suppress(ValueError, OverflowError):
            later = following(index, len(labels), len(labels))
            rows = search(labels + ([] if later is None else list(map(label, later))))
    if len(rows) != 1:
        raise InputError(
            f"The {kind} is at {label(at)!r}, which does not pick out one row. Give a date from "
            f"{labels[0]!r} to {labels[-1]!r} in that form, or a row number from 0."
        )
    return rows[0]
