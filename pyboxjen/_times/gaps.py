"""Putting back the rows that dated data lack. `spacing` says how gaps differ from holidays."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times.indexes import (
    Index,
    frequency_of,
    is_dated,
    is_pandas,
    labels_like,
    spacing_of,
)
from pyboxjen._times.spacing import Counts, Spacing, some
from pyboxjen._times.timeline import Timeline


class EvenGrid(NamedTuple):
    """The labels with the absent ones put back, each given row's place, and what to tell users."""

    labels: Index
    rows: Counts
    notes: tuple[str, ...]

    def spread(self, values: NDArray[Any]) -> NDArray[np.float64]:
        """The given rows in their places, with NaN in the gaps."""
        full = np.full((len(self.labels), *values.shape[1:]), np.nan)
        full[self.rows] = values
        return full


def absent_rows(spacing: Spacing) -> Counts:
    return np.setdiff1d(np.arange(len(spacing.timeline)), spacing.rows, assume_unique=True)


def gap_note(spacing: Spacing) -> str:
    """A sentence that counts the gaps and names the first."""
    first = [spacing.timeline[int(row)] for row in absent_rows(spacing)[:3]]
    if spacing.gaps == 1:
        return f"There is no row for {first[0]}, so it is taken as missing."
    more = f" and {spacing.gaps - 3} more" if spacing.gaps > 3 else ""
    return f"{spacing.gaps} times have no row, and are taken as missing: {some(first)}{more}."


def even_grid(index: Index) -> EvenGrid | None:
    """The even grid under ascending dates or years, with labels of the same kind as `index`.

    None if the labels are not dates, or keep to no calendar. With no gaps, the labels are `index`.
    """
    if not is_dated(index):
        return None
    spacing = spacing_of(index)
    # pandas knows calendars that we do not, such as office hours.
    if (spacing is None or spacing.gaps) and frequency_of(index):
        return EvenGrid(index, np.arange(len(index)), ())
    if spacing is None:
        return None
    if not spacing.gaps or isinstance(index, Timeline):
        return EvenGrid(index, spacing.rows, spacing.notes)
    absent, labels = absent_rows(spacing), spacing.timeline.labels
    added = labels_like(index, (labels[row] for row in absent), spacing.timeline.unit)
    order = np.argsort(np.concatenate([spacing.rows, absent]))
    if is_pandas(index):
        full = index.append(added).take(order)
    else:
        both = (*index, *added)
        full = tuple(both[at] for at in order)
    return EvenGrid(full, spacing.rows, (*spacing.notes, gap_note(spacing)))
