"""Forecasts and back-tests as the header and rows of a CSV file, with every digit."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from pyboxjen._times import label
from pyboxjen.models import Backtest, Forecast, ManyForecasts
from pyboxjen.models.internal import COLUMNS
from pyboxjen.reports._series import forecast_columns, times_of
from pyboxjen.tables.internal import index_heading

CsvTable = tuple[Sequence[str], Iterable[Sequence[Any]]]


def forecast_table(forecast: Forecast, level: float) -> CsvTable:
    """A row for each time, and four columns for each series."""
    columns = forecast_columns(forecast, level)
    times = times_of(forecast.index, columns.shape[1], forecast.origin)
    names = [name + end for name in forecast.names for end in ("", "_stderr", "_lower", "_upper")]
    rows = ([time, *row.ravel()] for time, row in zip(times, columns.swapaxes(0, 1), strict=True))
    return [index_heading(times), *names], rows


def many_table(found: ManyForecasts, level: float) -> CsvTable:
    """A row for each series and time."""
    return COLUMNS, ([name, label(time), *figures] for name, time, *figures in found.rows(level))


def backtest_table(test: Backtest) -> CsvTable:
    """A row for each series, origin and lead."""
    parts = test.actual, test.forecasts, test.lower, test.upper, test.errors
    figures = np.stack(parts, axis=-1).reshape(len(test.origins), test.steps, -1, len(parts))
    times = times_of(test.index, len(test.data))
    rows = (
        [name, times[origin - 1], lead + 1, times[origin + lead], *figures[number, lead, column]]
        for column, name in enumerate(test.names)
        for number, origin in enumerate(test.origins)
        for lead in range(test.steps)
    )
    places = ["series", "origin", "lead", "time"]
    return [*places, "actual", "forecast", "lower", "upper", "error"], rows
