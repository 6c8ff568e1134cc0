"""Named series with their times."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from pyboxjen._habits import Guided
from pyboxjen._times import Axis, Timeline, as_index, as_timeline, frame, pandas_index
from pyboxjen._wording import some
from pyboxjen.errors import InputError
from pyboxjen.tables._html import html_table

if TYPE_CHECKING:
    import pandas

_OF_PANDAS = ["describe", "dropna", "head", "iloc", "loc", "plot", "resample", "tail", "to_csv"]


class MissingColumnError(InputError):
    """A column was asked for by a name that none has."""


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Table(Guided):
    """Series side by side: ``values[t, j]`` is series ``names[j]`` at time ``index[t]``.

    ``table["sales"]`` and ``table[["lead", "sales"]]`` choose columns, in any letter case, and
    ``table[:-12]`` chooses rows. Each gives a Table, so the names and times are kept. A Table
    cannot be changed, and every function of the models takes one. Its values always have two
    dimensions, so one series for pandas is ``table.to_frame()["sales"]``.

    Parameters
    ----------
    values : array_like, shape (rows,) or (rows, k)
        The series, oldest row first. NaN is a missing value.
    names : str or sequence of str
        One name for each series.
    index : Timeline, pandas index or sequence, default None
        The time of each row: dates, periods, whole numbers, or text such as ``"1949-01"``. A
        date that is absent from an even run gets a row of NaN. Labels that keep to no calendar
        leave the table undated. `notes` tells of both.
    source : str, default ""
        Where the data come from.
    notes : sequence of str, default ()
        Remarks on the data.

    Attributes
    ----------
    values : ndarray, shape (rows, k)
    names : tuple of str
    index : Timeline or None
    source : str
        The description and credit of a bundled data set.
    notes : tuple of str
        What reading a file left out or assumed.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> table = bj.Table([3, 4, 6], "sales", ["2024-01", "2024-02", "2024-04"])
    >>> table
    <Table of sales: 4 rows, 2024-01 to 2024-04>
    >>> table.values[:, 0].tolist()
    [3.0, 4.0, nan, 6.0]
    """

    values: NDArray[np.float64]
    names: tuple[str, ...]
    index: Timeline | None = None
    source: str = field(default="", kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)

    _spellings: ClassVar[dict[str, str]] = {
        **{name: f"to_frame().{name}" for name in _OF_PANDAS},
        "columns": "names",
        "shape": "values.shape",
        "to_numpy": "values",
        "to_pandas": "to_frame()",
    }

    def __init__(
        self,
        values: ArrayLike,
        names: str | Iterable[str],
        index: Timeline | Iterable[date | str | int] | None = None,
        *,
        source: str = "",
        notes: Iterable[str] = (),
    ) -> None:
        try:
            array = np.array(values, dtype=np.float64, order="C")
        except (TypeError, ValueError) as error:
            raise InputError(f"A table's values must be rows of numbers ({error}).") from error
        if array.ndim == 1:
            array = array[:, np.newaxis]
        names = (names,) if isinstance(names, str) else tuple(map(str, names))
        if array.ndim != 2 or array.shape[1] != len(names):
            raise InputError(
                f"Values of shape {array.shape} do not suit {len(names)} names. "
                "Give one row for each time and one name for each column."
            )
        array, timeline, remarks = _on_timeline(array, index)
        array.flags.writeable = False
        vars(self).update(
            values=array, names=names, index=timeline, source=source, notes=(*notes, *remarks)
        )

    def to_frame(self) -> pandas.DataFrame:
        """The table as a pandas DataFrame, which needs pandas.

        Returns
        -------
        pandas.DataFrame
            A copy of the values, with a column for each series. Months and quarters give a
            PeriodIndex, dates a DatetimeIndex, and years and counters an index of numbers.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> frame = bj.datasets.load("airline").to_frame()
        >>> frame.shape, str(frame.index[-1])
        ((144, 1), '1960-12')
        """
        index = None if self.index is None else pandas_index(self.index)
        return frame(self.values, self.names, index)

    def _repr_html_(self) -> str:
        return html_table(repr(self)[1:-1], self.values, self.names, self.index, self.notes)

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[NDArray[np.float64]]:
        # Without this, pandas takes a table for a single value, and repeats it in every row.
        return iter(self.values)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def __getitem__(self, key: str | Iterable[str] | slice) -> Table:
        if isinstance(key, slice):
            index = None if self.index is None else self.index[key]
            return replace(self, values=self.values[key], index=index)
        wanted = list(key) if isinstance(key, Iterable) and not isinstance(key, str) else [key]
        if not all(isinstance(name, str) for name in wanted):
            raise TypeError("Choose a Table's columns by name and its rows by slice; see .values")
        chosen = find_columns(self.names, wanted)
        names = tuple(self.names[column] for column in chosen)
        return replace(self, values=self.values[:, chosen], names=names)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table):
            return NotImplemented
        same_labels = (self.names, self.index) == (other.names, other.index)
        return same_labels and np.array_equal(self.values, other.values, equal_nan=True)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickled array comes back writeable.
        vars(self).update(state)
        self.values.flags.writeable = False

    def __repr__(self) -> str:
        span = f", {self.index[0]} to {self.index[-1]}" if self.index else ""
        return f"<Table of {some(self.names, 12)}: {len(self)} rows{span}>"


def _on_timeline(
    values: NDArray[np.float64], labels: Iterable[Any] | None
) -> tuple[NDArray[np.float64], Timeline | None, tuple[str, ...]]:
    """The values with a row for each time, their timeline, and notes on what that took."""
    if labels is None:
        return values, None, ()
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        raise InputError(f"A table's index cannot be {labels!r}. Give one time for each row.")
    index = as_index(labels)
    if len(index) != len(values):
        raise InputError(
            f"The index has {len(index)} times for {len(values)} rows. Give one a row."
        )
    if isinstance(index, Timeline):
        return values, index, ()
    notes: tuple[str, ...] = ()
    if ordered := Axis(index).in_order():
        values, index, notes = ordered.spread(values), ordered.labels, ordered.notes
    grid = Axis(index).filled()
    if (timeline := as_timeline(grid.labels)) is None:
        return (
            values,
            None,
            (*notes, "The labels are not evenly spaced times, so the rows are undated."),
        )
    return grid.spread(values), timeline, notes + grid.notes


def name_key(name: str) -> str:
    """What is left of a name without its letter case and its spacing."""
    return " ".join(name.replace("_", " ").casefold().split())


def name_parts(names: Iterable[str]) -> set[str]:
    """The keys of what stands between the commas, in names or in lists of them."""
    return {name_key(part) for name in names for part in name.split(",")}


def find_columns(names: Sequence[str], wanted: Iterable[str]) -> list[int]:
    """Where each wanted name is. An exact match comes before one in another letter case."""
    found: list[int] = []
    for name in wanted:
        matches = [column for column, known in enumerate(names) if known == name] or [
            column for column, known in enumerate(names) if name_key(known) == name_key(name)
        ]
        if len(matches) > 1:
            raise InputError(f"{len(matches)} columns are named {name!r}. Rename all but one.")
        if not matches:
            choices = ", ".join(map(repr, names[:30])) + (", ..." if len(names) > 30 else "")
            raise MissingColumnError(f"No column is named {name!r}. Choose from {choices}.")
        if matches[0] in found:
            raise InputError(f"Column {name!r} is chosen twice. Name each column once.")
        found.append(matches[0])
    if not found:
        raise InputError("No column is chosen. Name at least one.")
    return found
