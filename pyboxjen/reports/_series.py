"""Any series that the models take, with row labels that can be printed."""

import numpy as np

from pyboxjen._times import Index, Timeline, as_timeline
from pyboxjen.models import Fit, Forecast, TransferFit, TransferState
from pyboxjen.models._basics.arrays import Array, Values
from pyboxjen.models._data.intake import Data

AnyFit = Fit | TransferFit


def times_of(index: Index, rows: int, before: int = 0) -> Timeline:
    """The rows' times; or if they have none, their numbers from 1, after `before` other rows."""
    return as_timeline(index) or Timeline("counter", str(before + 1), rows)


def by_column(values: Values) -> Array:
    """Results as (rows, k), though one series gives them as (rows,)."""
    return np.reshape(values, (len(values), -1))


def data_of(model: AnyFit | TransferState) -> Data:
    """The series that a model explains, and then any inputs. A state has times but no rows."""
    if isinstance(model, Fit):
        return Data(by_column(model.data), model.names, as_timeline(model.index))
    names = (*model.names, *model.input_names)
    if isinstance(model, TransferState):
        return Data(np.zeros((0, len(names))), names, as_timeline(model._index))
    values = np.column_stack([model.data, *model.input_data.values()])
    return Data(values, names, as_timeline(model.index))


def forecast_columns(forecast: Forecast, level: float) -> Array:
    """The forecast, its standard error and its limits: (k, steps, 4)."""
    return forecast._columns(level)
