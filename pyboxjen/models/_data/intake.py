"""Taking in users' series, and refusing those that cannot be modelled."""

from collections.abc import Mapping, Sequence, Sized
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen._times import index_of, is_dated, is_numbered, is_time, span
from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._data import containers as _containers
from pyboxjen.models._data.alignment import Data as Data
from pyboxjen.models._data.alignment import column_of as column_of
from pyboxjen.models._data.alignment import in_order, merged, on_grid
from pyboxjen.models._data.containers import default_names as default_names
from pyboxjen.models._data.containers import listed as listed

_EPSILON = float(np.finfo(float).eps)
# Squares of the data, and of ratios between series, must not overflow or vanish.
_LARGEST, _SMALLEST = 1e70, 1e-70
# The share of variance below which a combination of series counts as zero.
SINGULAR = 1e-13


class _ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


# Tables, prepared data, and pandas and polars objects are all ArrayLike.
DataLike: TypeAlias = ArrayLike | Mapping[Any, ArrayLike] | _ArrowStream | Data


def _column(position: int, key: Any, cells: Any) -> Data:
    """One series of a mapping."""
    values = _containers.as_floats(cells, (position, str(key)))
    if values.shape[1] != 1:
        raise InputError(f"{key!r} has {values.shape[1]} columns. Give one series under each name.")
    return Data(values, (str(key),), index_of(cells))


def _read(data: Any, *, alone: bool) -> Data:
    """Checked numbers with their labels, oldest first."""
    data = _containers.unpacked(data)
    if isinstance(data, Mapping):
        if not data:
            raise InputError("The data have no series. Give at least one.")
        columns = [_column(position, *item) for position, item in enumerate(data.items())]
        result = merged(columns, alone=alone)
    else:
        data = _containers.indexed_by_dates(data)
        values = _containers.as_floats(data)
        names = _containers.names_of(data, values.shape[1])
        result = Data(values, names, index_of(data))
    if (too_large := np.abs(result.values) >= _LARGEST).any():
        row, column = map(int, np.argwhere(too_large)[0])
        value = result.values[row, column]
        remedy = "Rescale the series" if np.isfinite(value) else "Put NaN there if it is missing"
        raise InputError(f"The data hold {value} at {result.place(row, column)}. {remedy}.")
    return in_order(result, alone=alone)


def as_data(data: Any) -> Data:
    """Series from any container, oldest first, with NaN for a missing value or an absent date."""
    result = data if isinstance(data, Data) else on_grid(_read(data, alone=True))
    if len(result.values) and np.isnan(result.values[0]).any():
        refuse_empty_series(result.values, result.names, "")
    return result


def as_table_of_one_row(data: Any, names: Sequence[str]) -> Any:
    """One row of the series `names` as a table, from a pandas Series or a mapping of numbers."""
    if isinstance(data, Mapping):
        return {key: _as_sequence(cells) for key, cells in data.items()}
    if hasattr(data, "iloc") and data.ndim == 1 and names:
        keys = set(data.index) if data.index.dtype.kind == "O" else set()
        is_keyed = is_numbered(data.index) or (keys and not is_dated(data.index))
        if set(names) <= keys or (1 < len(names) == len(data) and is_keyed):
            row = data.to_frame().T.infer_objects()
            return row.reset_index(drop=True) if data.name is None else row
    return _as_sequence(data)


def _as_sequence(cells: Any) -> Any:
    """A lone number, date or missing value as a column of one row, and anything else as it is."""
    is_missing = cells is None or type(cells).__name__ == "NAType"
    is_number = np.isscalar(cells) or getattr(cells, "ndim", 1) == 0
    is_date = is_time(cells) and not isinstance(cells, Sized)
    return [cells] if is_missing or is_number or is_date else cells


def as_rows(data: Any, names: Sequence[str] = ()) -> Data:
    """Rows that join other data, so that a series may be missing from all of them.

    They may be a lone number, or one row of the series `names` in any form.
    """
    if isinstance(data, Data):
        return data
    data = _containers.unpacked(as_table_of_one_row(data, names))
    rows = _read(data, alone=False)
    is_flat = not isinstance(data, Mapping) and np.ndim(np.asarray(data)) == 1
    if is_flat and 1 < len(names) == len(rows.values):
        if not is_numbered(rows.index):
            raise InputError(
                f"The new row is labelled {span(rows.index)}, but the model has the series "
                f"{listed(names)}. Give a column for each of the model's series."
            )
        return Data(rows.values.T, default_names(len(names)), None)
    return rows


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


def _see_relation(arguments: str) -> Wording:
    """The end of a message about series that determine one another."""
    return Wording(
        f"; exact_relations({arguments}) gives the relation.", ": choose the others with --columns."
    )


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
            f"These series are collinear: {listed(involved)}. Leave one of them out"
            + _see_relation("data")
        )


def refuse_lagged_relation(involved: Sequence[str], lags: int) -> None:
    """Stop if some series are determined by the past, which makes Σ singular."""
    if len(involved) == 1:
        raise InputError(
            f"{involved[0]!r} follows from earlier rows by an exact lagged relation, so it has no "
            "shocks to model. Check that it was measured and not computed, or lower the order"
            + _see_relation(f"data, lags={lags}")
        )
    if involved:
        raise InputError(
            f"These series obey an exact lagged relation: {listed(involved)}. Leave one of them "
            "out" + _see_relation(f"data, lags={lags}")
        )
