"""Any series that the models take, with row labels that can be printed."""

from typing import NamedTuple

import numpy as np

from pyboxjen._times import Index, Timeline, as_timeline, pandas_dates
from pyboxjen.errors import InputError
from pyboxjen.models import (
    AutoFit,
    Diagnostics,
    Fit,
    Forecast,
    Prepared,
    TransferFit,
    TransferState,
)
from pyboxjen.models.internal import Array, Data, DataLike, Values, as_data, checked_lags
from pyboxjen.reports._time_axis import RowTimes

AnyFit = Fit | TransferFit


def require_fit(fit: object, function: str) -> AnyFit:
    """`fit`, refused if it is anything else."""
    if not isinstance(fit, AnyFit):
        raise InputError(
            f"{function} takes a fitted model, and was given a {type(fit).__name__}. Give the "
            "result of a model's fit, or one of an automatic fit's members."
        )
    return fit


def times_of(index: Index, rows: int, before: int = 0) -> Timeline:
    """The rows' times; or if they have none, their numbers from 1, after `before` other rows."""
    return as_timeline(index) or Timeline("counter", str(before + 1), rows)


def times_or_rows(index: Index, rows: int, before: int = 0) -> RowTimes:
    """The rows' times for a plot; without any, their positions from 0, after `before` others."""
    if (times := as_timeline(index)) is None:
        return RowTimes(range(before, before + rows))
    return RowTimes(times, pandas_dates(index))


def by_column(values: Values) -> Array:
    """Results as (rows, k), though one series gives them as (rows,)."""
    return np.reshape(values, (len(values), -1))


def labelled_series(data: DataLike) -> Data:
    """The series to plot, under the labels that they came with."""
    return (
        Data(data.values, data.names, data.index) if isinstance(data, Prepared) else as_data(data)
    )


def data_of(model: AnyFit | AutoFit | TransferState) -> Data:
    """The series that a model explains, then any inputs. A state has times but no rows."""
    if isinstance(model, Fit | AutoFit):
        values = np.column_stack([model.data, model.exog])
        return Data(values, (*model.names, *model.exog_names), as_timeline(model.index))
    names = (*model.names, *model.input_names)
    if isinstance(model, TransferState):
        return Data(np.zeros((0, len(names))), names, as_timeline(model.recent_index))
    values = np.column_stack([model.data, *model.input_data.values()])
    return Data(values, names, as_timeline(model.index))


def checks_of(fit: AnyFit, lags: int | None) -> Diagnostics | None:
    """The tests of the residuals, or None if there can be none, as when they are all equal."""
    checked_lags(lags, fit.nobs)
    try:
        return fit.check(lags)
    except InputError:
        return None


def forecast_columns(forecast: Forecast, level: float) -> Array:
    """The forecast, its standard error and its limits: (k, steps, 4)."""
    figures = forecast.mean, forecast.stderr, *forecast.interval(level)
    return np.stack(list(map(by_column, figures))).T


class Gap(NamedTuple):
    """A missing value and its estimate. `row` counts from 0, and `time` is None without dates."""

    series: str
    row: int
    time: str | None
    mean: float
    stderr: float
    lower: float
    upper: float


def gaps_of(fit: AnyFit, level: float) -> list[Gap]:
    """Each missing value, in order of time."""
    cells = np.argwhere(np.isnan(by_column(fit.data))).tolist()
    if not cells:
        return []
    found, times = fit.interpolated, as_timeline(fit.index)
    figures = np.stack([*map(by_column, (found.mean, found.stderr, *found.interval(level)))], -1)
    return [
        Gap(fit.names[column], row, times[row] if times else None, *figures[row, column])
        for row, column in cells
    ]
