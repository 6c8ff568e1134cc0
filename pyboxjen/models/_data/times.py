"""Finding the row that a user means by a number or a date."""

import re
from collections.abc import Sequence
from contextlib import suppress

from pyboxjen.errors import InputError
from pyboxjen.models._data import dates as _dates

_QUARTER = re.compile(r"(\d{4})[- ]?Q([1-4])", re.I)
_DATE = re.compile(r"(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](\d\d):(\d\d)(?::(\d\d))?)?)?)?")
_ZONE = re.compile(r"(?<=:\d\d)[+-]\d\d:\d\d$")


def _fields(text: str) -> tuple[int, ...]:
    """The year, month, day, hour, minute and second, as far as the text gives them."""
    match = _DATE.fullmatch(text)
    return tuple(int(field) for field in match.groups() if field) if match else ()


def _agree(wanted: str, label: str) -> bool:
    """Whether `wanted` is the label in other words, a span that holds it, or a day of its month."""
    ours, theirs = _fields(wanted), _fields(_ZONE.sub("", label))
    if quarter := _QUARTER.fullmatch(wanted):
        if other := _QUARTER.fullmatch(label):
            return quarter.groups() == other.groups()
        year, number = map(int, quarter.groups())
        return len(theirs) > 1 and (theirs[0], (theirs[1] + 2) // 3) == (year, number)
    # A year or a quarter in the labels may be a fiscal one, so no date is placed within it.
    if not ours or len(theirs) < 2:
        return False
    return theirs == ours[:2] or (*theirs, 0, 0, 0)[: len(ours)] == ours


def _matches(wanted: str, labels: Sequence[str]) -> list[int]:
    return [row for row, label in enumerate(labels) if label == wanted] or [
        row for row, label in enumerate(labels) if _agree(wanted, label)
    ]


def _refuse_ambiguous_number(at: int, index: _dates.Index, kind: str) -> None:
    numbered = hasattr(index, "dtype") and index.dtype.kind in "iu"
    if numbered and at < len(index) and at in index and index[at] != at:
        raise InputError(
            f"The {kind} is at {at}, which is both a label and the position of another row. Give "
            f"the text '{at}' for the row with that label, or '{index[at]}' for that position."
        )


def row_at(at: int | str, index: _dates.Index, kind: str) -> int:
    """The row, from 0. A date may lie beyond the data by as many rows as they have."""
    if not isinstance(at, str):
        _refuse_ambiguous_number(at, index, kind)
        return at
    if index is None:
        raise InputError(
            f"The {kind} is at {at!r}, but the data have no dates. Give a row number, from 0."
        )
    wanted, labels = _dates.label(at.strip()), list(map(_dates.label, index))
    if not (rows := _matches(wanted, labels)):
        # The calendar may end before those rows do.
        with suppress(ValueError, OverflowError):
            later = _dates.following(index, len(labels), len(labels))
            coming = [] if later is None else list(map(_dates.label, later))
            rows = _matches(wanted, labels + coming)
    if len(rows) != 1:
        raise InputError(
            f"The {kind} is at {at!r}, which does not pick out one row. Give a date from "
            f"{labels[0]!r} to {labels[-1]!r} in that form, or a row number from 0."
        )
    return rows[0]
