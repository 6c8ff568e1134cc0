"""Putting labelled rows in their places: oldest first, one for each time, and side by side."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from pyboxjen import _times
from pyboxjen._times import Axis, Index, Placing, Timeline, is_numbered, span
from pyboxjen._wording import some
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable, is_whole
from pyboxjen.models._data.containers import default_names, listed

Rows = NDArray[np.int64]

# New rows may leave out this many times, or as many as there are rows. More is a misprinted date.
_MOST_ABSENT = 100


def column_of(key: object, names: Sequence[str], argument: str) -> int:
    """The position of a series that is given by name or by position."""
    if isinstance(key, str) and names.count(key) == 1:
        return names.index(key)
    if is_whole(key) and 0 <= key < len(names):
        return int(key)
    raise InputError(
        f"{argument} refers to {key!r}, which does not pick out one series. "
        f"Use a position from 0, or one of {listed(names)}."
    )


@dataclass(frozen=True, eq=False)
class Data(Immutable):
    """Values (n, k), NaN where missing, with names, row labels and notes on how they were read.

    If rows were sorted or put in, `given_rows` holds the place of each row that the user gave.
    """

    values: Array
    names: tuple[str, ...]
    index: Index
    notes: tuple[str, ...] = ()
    given_rows: Rows | None = None

    def row_name(self, row: int) -> str:
        """A row's position and its label, for a message."""
        label = str(row) if self.index is None else _times.label(self.index[row])
        return f"row {row}" if label == str(row) else f"row {row} ({label})"

    def place(self, row: int, column: int) -> str:
        """A cell's position, for a message."""
        return f"{self.row_name(row)}, column {column} ({self.names[column]!r}), counting from 0"

    def head(self, rows: int) -> "Data":
        """The first `rows` rows."""
        return Data(self.values[:rows], self.names, _times.rows_of(self.index, 0, rows), self.notes)

    def noting(self, *notes: str) -> "Data":
        """The same data with more notes, none of them twice."""
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *notes)))) if notes else self

    def with_columns(self, names: tuple[str, ...]) -> "Data":
        """The columns for a model's series: by name if both sides have names, or else in order."""
        values, k = self.values, len(names)
        unnamed = default_names(len(self.names)) == self.names
        if not unnamed and self.names != names and set(names) <= set(self.names):
            values = values[:, [column_of(name, self.names, "The model") for name in names]]
        elif len(self.names) != k or not (unnamed or names in (self.names, default_names(k))):
            raise InputError(
                f"The new rows have the series {listed(self.names)}, but the model has "
                f"{listed(names)}. Give a column for each of the model's series."
            )
        return replace(self, values=values, names=names)

    def followed_by(self, new: "Data") -> "Data":
        """These rows and then the new ones, with a row of NaN for any date that is passed over."""
        rows = len(self.values)
        new = continuing(new.with_columns(self.names), self.index)
        index = _times.extended_index(self.index, rows, new.index, len(new.values))
        both = Data(np.concatenate([self.values, new.values]), self.names, index, self.notes)
        return both.noting(*new.notes, *_times.clock_notes(index, rows))


def picked(values: Array, rows: Rows) -> Array:
    """These rows of `values`, with NaN for row -1."""
    return np.where(rows[:, None] < 0, np.nan, values[rows])


def spread(values: Array, places: Rows, length: int) -> Array:
    """`length` rows, with those of `values` in their places and NaN in the rest."""
    full = np.full((length, values.shape[1]), np.nan)
    full[places] = values
    return full


def _moved(data: Data, places: Rows, index: Index) -> Data:
    """The data with each row in a new place under the labels `index`."""
    given = places if data.given_rows is None else places[data.given_rows]
    return Data(spread(data.values, places, len(index)), data.names, index, data.notes, given)


def _placed(data: Data, placing: Placing | None) -> Data:
    if placing is None:
        return data
    moved = data if placing.labels is data.index else _moved(data, placing.rows, placing.labels)
    return moved.noting(*placing.notes)


def in_order(data: Data, *, alone: bool = True) -> Data:
    """Dated rows from the oldest to the newest. Rows that are not `alone` will join others."""
    even = _times.is_known_to_be_even(data.index)
    return data if even else _placed(data, Axis(data.index).in_order(alone=alone))


def on_grid(data: Data) -> Data:
    """Rows in order, with a row of NaN for each absent date, and notes on their spacing."""
    even = _times.is_known_to_be_even(data.index)
    return data if even else _placed(data, Axis(data.index).filled())


def _coming(index: Index, new_rows: int) -> Index:
    """The labels after `index` among which new rows may lie, or None."""
    with suppress(InputError, ValueError, OverflowError):
        most_absent = max(len(index), new_rows, _MOST_ABSENT)
        return _times.following(index, len(index), new_rows + most_absent)
    return None


def continuing(new: Data, index: Index) -> Data:
    """New rows that come straight after the labels `index`, with NaN for each absent date."""
    if is_numbered(new.index):
        return new
    if index is None:
        return on_grid(new)
    new = replace(new, index=_times.settled(new.index, index))
    try:
        _times.extended_index(index, len(index), new.index, len(new.values))
    except InputError:
        coming = _coming(index, len(new.values))
        places = None if coming is None else _times.rows_labelled(new.index, coming)
        if places is None or places.max() < 0 or not np.isnan(new.values[places < 0]).all():
            raise
        # A table of a day or two has empty rows for the nights, which the calendar leaves out.
        if (places < 0).any():
            new, places = Data(new.values[places >= 0], new.names, None), places[places >= 0]
        coming = coming[: int(places.max()) + 1]
        absent = [
            _times.label(coming[int(row)]) for row in np.setdiff1d(range(len(coming)), places)
        ]
        # Row numbers may skip for many reasons, so only times can show a gap.
        if absent and not (isinstance(index, Timeline) or _times.is_dated(index)):
            raise
        new = _moved(new, places, coming)
        if absent:
            return new.noting(f"The new rows pass over {some(absent, 3)}, taken as missing.")
    return new


def later_than(data: Data, index: Index) -> Data:
    """The rows for the times after the labels `index`, from the next on, with NaN where absent."""
    if index is None or is_numbered(data.index):
        return continuing(data, index)
    data = replace(data, index=_times.settled(data.index, index))
    if scales := _times.on_one_scale([index, data.index]):
        later = np.flatnonzero(scales[1] > scales[0][-1])
        if not len(later):
            raise InputError(
                f"The future values of {listed(data.names)} run from {span(data.index)}, and none "
                f"is after the last row, {_times.label(index[-1])}. Give the row that comes next "
                "and those after it, or leave out an input that has a model of its own."
            )
        if len(later) < len(data.values):
            data = Data(data.values[later], data.names, _times.take(data.index, later))
    try:
        return continuing(data, index)
    except InputError:
        # The data may have rows between the model's, as days do between business days.
        coming = _coming(index, len(data.values))
        rows = None if coming is None else _times.rows_labelled(coming, data.index)
        if rows is None or rows[0] < 0:
            raise
        found = Data(picked(data.values, rows), data.names, coming)
        return found.head(int(np.flatnonzero(rows >= 0)[-1]) + 1)


def _share_times(rows: Sequence[Rows]) -> bool:
    """Whether each series has a row in common with some other."""
    present = np.array(rows) >= 0
    return bool((present & (present.sum(axis=0) > 1)).any(axis=1).all())


def merged(series: Sequence[Data], *, alone: bool = True) -> Data:
    """Single series as one table, paired by label where they have labels."""
    names = tuple(each.names[0] for each in series)
    labelled = [each for each in series if not is_numbered(each.index)]
    # Default numbering is a label when it meets other numbers, and says nothing beside dates.
    if any(_times.row_numbers(each.index) is not None for each in labelled):
        labelled = [each for each in series if each.index is not None]
    if all(_times.are_same(each.index, labelled[0].index) for each in labelled[1:]):
        if len({len(each.values) for each in series}) > 1:
            raise InputError("The series differ in length. Give one list of each, equally long.")
        index = labelled[0].index if labelled else None
        return Data(np.hstack([each.values for each in series]), names, index)
    if len(labelled) < len(series):
        bare = [each.names[0] for each in series if each not in labelled]
        raise InputError(
            f"The series have different row labels, and there are none on {listed(bare)}. Give "
            "every series its dates."
        )
    series = [in_order(each, alone=alone) for each in series]
    index = _times.union([each.index for each in series])
    found = [_times.rows_labelled(index, each.index) for each in series]
    rows = [
        each
        for each, given in zip(found, series, strict=True)
        if each is not None and (each >= 0).sum() == len(given.values)
    ]
    if len(rows) < len(series) or (alone and not _share_times(rows)):
        spans = "; ".join(f"{each.names[0]!r} runs from {span(each.index)}" for each in series[:4])
        raise InputError(
            f"The series cannot be lined up by their labels: {spans}. Give them labels of one "
            "kind, with no repeats, and with times in common."
        )
    values = np.hstack([picked(each.values, at) for each, at in zip(series, rows, strict=True)])
    note = "The series have different row labels, and were lined up by them."
    if any((each < 0).any() for each in rows):
        note += " A series is missing where it has no row."
    return Data(values, names, index, (note,))
