"""Any series that the models take, with row labels that can be printed."""

from dataclasses import replace

import numpy as np

from pyboxjen._timeline import Timeline
from pyboxjen.models import Fit, Forecast, Prepared
from pyboxjen.models._arrays import Array, Values
from pyboxjen.models._data import Data, as_data
from pyboxjen.models._dates import Index, as_timeline


def series_of(data: object) -> Data:
    """The values, (rows, k), with their names and a Timeline or None."""
    if isinstance(data, Prepared):
        return Data(data.values, data.names, as_timeline(data.index))
    series = as_data(data)
    return replace(series, index=as_timeline(series.index))


def times_of(index: Index, rows: int, before: int = 0) -> Timeline:
    """The rows' times; or if they have none, their numbers from 1, after `before` other rows."""
    return as_timeline(index) or Timeline("counter", str(before + 1), rows)


def by_column(values: Values) -> Array:
    """Results as (rows, k), though one series gives them as (rows,)."""
    return np.reshape(values, (len(values), -1))


def data_of(fit: Fit) -> Data:
    """The data that a model was fitted to."""
    return Data(by_column(fit.data), fit.names, as_timeline(fit.index))


def forecast_columns(forecast: Forecast, level: float) -> Array:
    """The forecast, its standard error and its limits: (k, steps, 4)."""
    return forecast._columns(level)
