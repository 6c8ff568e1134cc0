"""Getting numbers, names and row labels out of arrays, frames, tables and mappings."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

import numpy as np

from pyboxjen._times import Index, are_same, as_index, index_of, is_dated, is_numbered, is_time
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array


@dataclass(frozen=True, eq=False)
class Column:
    """One series with its name and its row labels, from a container that keeps them apart."""

    cells: Any
    name: str | None
    index: Index
    ndim = 1

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return np.asarray(self.cells, dtype)

    def __len__(self) -> int:
        return len(self.cells)


def default_names(k: int) -> tuple[str, ...]:
    """The names of series that came without any."""
    return tuple(f"z{column + 1}" for column in range(k))


def listed(names: Iterable[str]) -> str:
    """Names for a message."""
    return ", ".join(map(repr, names))


def _is_pandas_frame(data: Any) -> bool:
    return hasattr(data, "iloc") and data.ndim == 2


def _is_polars_or_arrow(data: Any) -> bool:
    return any(
        kind.__module__.partition(".")[0] in ("polars", "pyarrow") for kind in type(data).__mro__
    )


def _holds_dates(column: Any) -> bool:
    """Whether a column holds dates, periods, or text such as "1949-01"."""
    kind = getattr(getattr(column, "dtype", None), "kind", "O")
    if kind == "M":
        return True
    if kind not in "OU" or isinstance(column, str | Mapping) or not isinstance(column, Iterable):
        return False
    first = next((cell for cell in column if cell is not None), None)
    if isinstance(first, str):
        return is_dated(tuple(column))
    return is_time(first)


def date_columns(data: Any) -> list[Any]:
    """The keys of the columns of a mapping or a pandas frame that hold dates."""
    if _is_pandas_frame(data):
        others = data.select_dtypes(exclude="number")
        return [key for key, column in others.items() if _holds_dates(column)]
    if isinstance(data, Mapping):
        return [key for key, column in data.items() if _holds_dates(column)]
    return []


def _agrees(index: Index, index_of_dates: Index, dates: Index) -> bool:
    """Whether a column's own labels allow it to be paired by position with a column of dates."""
    if is_numbered(index) and is_numbered(index_of_dates):
        return True
    if is_dated(index):
        return are_same(index, dates)
    return index is not None and index_of_dates is not None and are_same(index, index_of_dates)


def indexed_by_dates(data: Any) -> Any:
    """A mapping or a pandas frame with its column of dates as the row labels, if it has one."""
    keys = date_columns(data)
    if not keys or len(keys) == len(list(data)):
        return data
    if len(keys) > 1:
        raise InputError(
            f"The columns {listed(map(str, keys))} all hold dates. Keep only the one that dates "
            "the rows."
        )
    if _is_pandas_frame(data):
        return data if is_dated(data.index) else data.set_index(keys[0])
    dates, columns = data[keys[0]], {key: data[key] for key in data if key != keys[0]}
    labels = as_index(dates)
    for key, column in columns.items():
        if np.shape(column) != (len(dates),):
            raise InputError(
                f"There are {len(dates)} dates, and {key!r} has {np.size(column)} values. Give one "
                "value for each date."
            )
        if not _agrees(index_of(column), index_of(dates), labels):
            raise InputError(
                f"The row labels of {key!r} do not agree with the dates in {keys[0]!r}. Put the "
                "dates in the index of each series."
            )
    return {key: Column(column, str(key), labels) for key, column in columns.items()}


def _through_narwhals(data: Any) -> Any:
    import narwhals

    def cells(series: Any) -> Any:
        # narwhals knows neither Arrow's half floats nor its date64.
        unknown = series.dtype == narwhals.Unknown and not any(map(is_time, series.to_list()))
        if series.dtype.is_numeric() or series.dtype == narwhals.Boolean or unknown:
            return series.cast(narwhals.Float64).to_numpy()
        return series.to_list()

    try:
        if arrow := sys.modules.get("pyarrow"):
            if isinstance(data, arrow.Array):
                data = arrow.chunked_array([data])
            elif isinstance(data, arrow.RecordBatch):
                data = arrow.Table.from_batches([data])
            # A table that came from pandas keeps its index in a form that only pandas reads.
            if (
                isinstance(data, arrow.Table)
                and data.schema.pandas_metadata
                and find_spec("pandas")
            ):
                return data.to_pandas()
        found = narwhals.from_native(data, allow_series=True)
        if isinstance(found, narwhals.Series):
            return Column(cells(found), found.name or None, None)
        table = found.collect() if isinstance(found, narwhals.LazyFrame) else found
        return {name: cells(table[name]) for name in table.columns}
    except Exception as error:  # Each library has its own kinds of error.
        raise InputError(
            f"This {type(data).__name__} cannot be read ({error}). Give a table or a series of "
            "numbers."
        ) from error


def _one_column(column: Any) -> Any:
    """A polars or Arrow series, or a table of one with its dates, that lies in a mapping."""
    if not _is_polars_or_arrow(column):
        return column
    found = unpacked(column)
    return next(iter(found.values())) if isinstance(found, Mapping) and len(found) == 1 else found


def unpacked(data: Any) -> Any:
    """polars and Arrow data as a Column or a mapping of columns, and a mapping with its dates."""
    if _is_polars_or_arrow(data):
        data = _through_narwhals(data)
    if isinstance(data, Mapping):
        return indexed_by_dates({key: _one_column(column) for key, column in data.items()})
    return data


def names_of(data: Any, k: int) -> tuple[str, ...]:
    """The names of k columns, or else the default ones."""
    names = getattr(data, "columns", None)
    if names is None and getattr(data, "ndim", 2) == 1:
        names = None if getattr(data, "name", None) is None else [data.name]
    elif names is None:
        names = getattr(data, "names", None)
    if names is None or list(names) == list(range(k)) or len(names) != k:
        return default_names(k)
    return tuple(map(str, names))


def as_floats(data: Any, place: tuple[int, str] | None = None) -> Array:
    """The numbers, (rows, k), with NaN where one is missing.

    `place` is the position and the name of a column that was taken from a mapping.
    """
    try:
        raw = np.asarray(data)
    except ValueError as error:
        raise InputError("The rows differ in length. Give every series in every row.") from error
    if raw.ndim not in (1, 2) or not raw.size:
        found = f"have shape {raw.shape}" if raw.ndim else f"are of type {type(data).__name__}"
        raise InputError(
            f"The data {found}. Give numbers with a row for each time and a column for each "
            "series; for a file, use read_table(path)."
        )
    raw = raw.reshape(len(raw), -1)
    values = np.empty(raw.shape)
    for column, cells in enumerate(raw.T):
        try:
            values[:, column] = _numbers(cells)
        except (TypeError, ValueError, OverflowError) as error:
            position, name = place or (column, names_of(data, raw.shape[1])[column])
            raise InputError(
                f"Column {position} ({name!r}), counting from 0, does not hold real numbers. "
                "Convert it or leave it out; dates belong in the index."
            ) from error
    cells = data.cells if isinstance(data, Column) else data
    if np.ma.isMaskedArray(cells):
        values[np.ma.getmaskarray(cells).reshape(values.shape)] = np.nan
    return values


def _numbers(cells: Any) -> Any:
    """One column, with pandas's missing value read as NaN. Text is not a number, even "1"."""
    if cells.dtype.kind in "biuf":
        return cells
    if cells.dtype.kind != "O" or any(isinstance(cell, str | bytes) for cell in cells):
        raise TypeError
    return [np.nan if type(cell).__name__ == "NAType" else cell for cell in cells]
