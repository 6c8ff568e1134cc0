"""Series beside regressors that may have gaps, or go on after them."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from pyboxjen import _times
from pyboxjen._wording import some
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.text import counted
from pyboxjen.models._data import columns
from pyboxjen.models._data.intake import Data, listed, refuse_empty_series


def paired(series: Data, exog: Any) -> tuple[Data, Data]:
    """The regressors in `exog`, with any gaps, and the series on the same rows."""
    names = columns.input_names_in(exog, series.names, argument="exog")
    if not names:
        return Data(np.zeros((len(series.values), 0)), (), series.index), series
    if len(set(names)) < len(names):
        raise InputError(f"exog has the columns {listed(names)}. Give each its own name.")
    table = columns.with_inputs(series, exog, names, argument="exog", gaps=names)
    return columns.split(table, len(names))


def without_gaps(regressors: Data, series: Data, last: Array | None = None) -> tuple[Data, Data]:
    """The same, with the series missing wherever a regressor is, and a note if that loses a value.

    A gap in a regressor then has no effect on the likelihood, and is put on the line between its
    neighbours. `last` holds the regressors at the row before the first.
    """
    gaps = np.isnan(regressors.values)
    if not gaps.any():
        return regressors, series
    values = regressors.values.copy() if last is None else np.vstack([last, regressors.values])
    refuse_empty_series(values, regressors.names, "")
    for column in values.T:
        known = np.flatnonzero(~np.isnan(column))
        column[:] = np.interp(np.arange(len(column)), known, column[known])
    lost = np.asarray(gaps.any(axis=1) & ~np.isnan(series.values).all(axis=1))
    series = replace(series, values=np.where(lost[:, None], np.nan, series.values))
    if lost.any():
        names = np.array(regressors.names)[gaps[lost].any(axis=0)].tolist()
        times = [time_of(series, row) for row in np.flatnonzero(lost).tolist()]
        verb = "counts" if len(times) == 1 else "count"
        series = series.noting(
            f"{counted(len(times), 'row')} {verb} as missing, for want of a value of "
            f"{listed(names)}: {some(times, 3)}."
        )
    return replace(regressors, values=values[-len(gaps) :]), series


def time_of(data: Data, row: int) -> str:
    """A row's date, or its number as a person counts."""
    if data.index is None or _times.is_numbered(data.index):
        return f"row {row + 1} of the data"
    return _times.label(data.index[row])


def rows_before_future(series: Array, inputs: Array) -> int:
    """The number of rows up to the series' last value, if later rows hold inputs; else of all."""
    rows = len(series) - int(np.isnan(series[::-1]).all(axis=1).argmin())
    return len(series) if np.isnan(inputs[rows:]).all() else rows


def with_future(series: Data, exog: Any) -> tuple[Data, Data, Array]:
    """The regressors and the series up to its last value, and the regressors' later values."""
    regressors, series = paired(series, exog)
    rows = rows_before_future(series.values, regressors.values)
    future, series = regressors.values[rows:], series.head(rows)
    if regressors.names and _times.is_dated(series.index):
        # Dated regressors may go on beyond the series' own rows.
        with suppress(InputError):
            found = columns.future_inputs(exog, regressors.names, series.names, after=series.index)
            later = [found[name] for name in regressors.names if name in found]
            if len(later) == len(regressors.names) and all(
                _times.is_dated(one.index) for one in later
            ):
                steps = min(len(one.values) for one in later)
                future = np.hstack([one.values[:steps] for one in later])
    return *without_gaps(regressors.head(rows), series), future
