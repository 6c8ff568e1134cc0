"""Taking in users' series, and refusing those that cannot be modelled."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable, is_whole
from pyboxjen.models._data import dates as _dates

_EPSILON = float(np.finfo(float).eps)
# Squares of the data, and of ratios between series, must not overflow or vanish.
_LARGEST, _SMALLEST = 1e70, 1e-70
# The share of variance below which a combination of series counts as zero.
SINGULAR = 1e-13


def default_names(k: int) -> tuple[str, ...]:
    """The names of series that came without any."""
    return tuple(f"z{column + 1}" for column in range(k))


def listed(names: Iterable[str]) -> str:
    """Names for a message."""
    return ", ".join(map(repr, names))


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
    """Values (n, k), NaN where missing, with names, row labels and notes on how they were read."""

    values: Array
    names: tuple[str, ...]
    index: _dates.Index
    notes: tuple[str, ...] = ()

    def place(self, row: int, column: int) -> str:
        """A cell's position, for a message."""
        label = str(row) if self.index is None else _dates.label(self.index[row])
        label = f" ({label})" * (label != str(row))
        return f"row {row}{label}, column {column} ({self.names[column]!r}), counting from 0"

    def followed_by(self, new: "Data") -> "Data":
        """These rows and then the new ones, whose columns are matched by name if they have any."""
        values, k = new.values, len(self.names)
        unnamed = default_names(len(new.names)) == new.names
        if not unnamed and new.names != self.names and set(self.names) <= set(new.names):
            values = values[:, [column_of(name, new.names, "The model") for name in self.names]]
        elif len(new.names) != k or not (unnamed or self.names in (new.names, default_names(k))):
            raise InputError(
                f"The new rows have the series {listed(new.names)}, but the model has "
                f"{listed(self.names)}. Give a column for each of the model's series."
            )
        index = _dates.joined(self.index, len(self.values), new.index, len(values))
        notes = tuple(dict.fromkeys(self.notes + new.notes))
        return Data(np.concatenate([self.values, values]), self.names, index, notes)

    def head(self, rows: int) -> "Data":
        """The first `rows` rows."""
        return Data(self.values[:rows], self.names, _dates.rows_of(self.index, 0, rows), self.notes)


class _ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


# Tables, prepared data, and pandas and polars objects are all ArrayLike.
DataLike: TypeAlias = ArrayLike | Mapping[Any, ArrayLike] | _ArrowStream | Data


def _names_of(data: Any, k: int) -> tuple[str, ...]:
    names = getattr(data, "columns", None)
    if names is None and getattr(data, "ndim", 2) == 1:
        names = None if getattr(data, "name", None) is None else [data.name]
    elif names is None:
        names = getattr(data, "names", None)
    if names is None or list(names) == list(range(k)) or len(names) != k:
        return default_names(k)
    return tuple(map(str, names))


def _as_floats(data: Any) -> Array:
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
            if raw.dtype.kind not in "biufO" or (
                raw.dtype.kind == "O" and any(isinstance(cell, str | bytes) for cell in cells)
            ):
                raise TypeError
            values[:, column] = _cells(cells)
        except (TypeError, ValueError, OverflowError) as error:
            name = _names_of(data, raw.shape[1])[column]
            raise InputError(
                f"Column {column} ({name!r}), counting from 0, does not hold real numbers. "
                "Convert it or leave it out; dates belong in the index."
            ) from error
    if np.ma.isMaskedArray(data):
        values[np.ma.getmaskarray(data).reshape(values.shape)] = np.nan
    return values


def _cells(cells: Any) -> Any:
    """One column, with pandas's missing value read as NaN."""
    if cells.dtype.kind != "O":
        return cells
    return [np.nan if type(cell).__name__ == "NAType" else cell for cell in cells]


def as_rows(data: DataLike) -> Data:
    """Rows that continue other data, so that a series may be missing from all of them."""
    if isinstance(data, Data):
        return data
    if isinstance(data, Mapping):
        columns = [_as_floats(column) for column in data.values()]
        if len({column.shape for column in columns}) != 1 or columns[0].shape[1] != 1:
            raise InputError("The series differ in length. Give one list of each, equally long.")
        result = Data(np.hstack(columns), tuple(map(str, data)), None)
    else:
        values = _as_floats(data)
        result = Data(values, _names_of(data, values.shape[1]), _dates.index_of(data))
    if (too_large := np.abs(result.values) >= _LARGEST).any():
        row, column = map(int, np.argwhere(too_large)[0])
        value = result.values[row, column]
        remedy = "Rescale the series" if np.isfinite(value) else "Put NaN there if it is missing"
        raise InputError(f"The data hold {value} at {result.place(row, column)}. {remedy}.")
    return result


def as_data(data: Any) -> Data:
    """An array, a nested list, a mapping of columns, a table or a frame. NaN is a missing value."""
    result = as_rows(data)
    if len(result.values) and np.isnan(result.values[0]).any():
        refuse_empty_series(result.values, result.names, "")
    return result


def refuse_empty_series(values: Array, names: Sequence[str], stage: str) -> None:
    """Stop if every value of some series is missing."""
    if (empty := np.isnan(values).all(axis=0)).any():
        remedy = "Check the data" if empty.all() else "Leave out what is empty"
        if stage:
            remedy = "Give more rows in a run, or difference less"
        raise InputError(
            f"Every value of {listed(np.array(names)[empty].tolist())} is missing{stage}. {remedy}."
        )


def column_means(values: Array) -> Array:
    """The means of what was observed, accurate even where the level dwarfs the variation."""
    mean = values[0] + np.ones(len(values)) @ (values - values[0]) / len(values)
    if np.isnan(mean).any():
        first = values[np.isnan(values).argmin(axis=0), np.arange(values.shape[1])]
        mean = first + np.nanmean(values - first, axis=0)
    return np.asarray(mean)


def spreads(values: Array, names: Sequence[str], magnitude: Array, stage: str) -> Array:
    """The standard deviations, refused where they are only the rounding of `magnitude`."""
    centred = values - column_means(values)
    spread = np.sqrt(np.einsum("ij,ij->j", centred, centred) / len(values))
    if np.isnan(spread).any():
        spread = np.sqrt(np.nanmean(centred**2, axis=0))
    flat = spread <= np.maximum(8 * _EPSILON * magnitude, _SMALLEST)
    if flat.any():
        several = flat.sum() > 1
        remedy = f"Leave {'them' if several else 'it'} out" if not flat.all() else "Check the data"
        if stage:
            remedy += ", or difference less"
        raise InputError(
            f"{listed(np.array(names)[flat].tolist())} {'are' if several else 'is'} constant"
            f"{stage}, so there is nothing to model. {remedy}."
        )
    return np.asarray(spread)


def complete_rows(values: Array) -> Array:
    """The rows in which nothing is missing."""
    missing = np.isnan(values)
    return values[~missing.any(axis=1)] if missing.any() else values


def dependent_series(covariance: Array, names: Sequence[str], floor: float) -> list[str]:
    """The series in any combination whose variance is below `floor`; they have unit scale."""
    values, vectors = np.linalg.eigh(covariance)
    weights = np.abs(vectors[:, values < floor]).max(axis=1, initial=0.0)
    return [name for name, weight in zip(names, weights, strict=True) if weight > 1e-4]


def refuse_collinear(standard: Array, names: Sequence[str], rounding: Array) -> None:
    """Stop if standardised series are linearly dependent, to within `rounding` of their values."""
    if len(names) < 2:
        return
    if len(complete := complete_rows(standard)) < len(standard):
        # A few rows are dependent by chance, and so say nothing of the others.
        if len(complete) <= 2 * len(names):
            return
        standard = complete - column_means(complete)
        if not np.abs(standard).max(axis=0).all():
            return
    floor = max(SINGULAR, float((_EPSILON * rounding).max()) ** 2 * len(names))
    if involved := dependent_series(standard.T @ standard / len(standard), names, floor):
        raise InputError(
            f"These series are collinear: {listed(involved)}. Leave one of them out; "
            "exact_relations(data) gives the relation."
        )


def refuse_lagged_relation(involved: Sequence[str], lags: int) -> None:
    """Stop if some series are determined by the past, which makes Σ singular."""
    if len(involved) == 1:
        raise InputError(
            f"{involved[0]!r} follows from earlier rows by an exact lagged relation, so it has no "
            "shocks to model. Check that it was measured and not computed, or lower the order; "
            f"exact_relations(data, lags={lags}) gives the relation."
        )
    if involved:
        raise InputError(
            f"These series obey an exact lagged relation: {listed(involved)}. Leave one of them "
            f"out; exact_relations(data, lags={lags}) gives the relation."
        )
