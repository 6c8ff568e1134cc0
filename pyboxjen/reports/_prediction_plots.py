"""Plots of what a model predicts, beside the data."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.models import Fit, Forecast, TransferFit
from pyboxjen.models.internal import Array, DataLike, whole_number
from pyboxjen.reports import _canvas
from pyboxjen.reports._canvas import (
    ACCENT,
    FILL,
    INK,
    MOST_ROWS,
    Axes,
    Figure,
    Panels,
    Selection,
    chosen,
    short,
)
from pyboxjen.reports._series import by_column, labelled_series, require_fit, times_or_rows
from pyboxjen.reports._time_axis import RowTimes, place_rows

# Beyond this many, the points of a forecast run into each other.
_MOST_MARKED = 24


def plot_fit(
    fit: Fit | TransferFit,
    *,
    level: float = 0.95,
    history: int | None = None,
    series: Selection = None,
    ax: Panels = None,
    figure: Figure | None = None,
) -> Figure:
    """Draw the data, their one-step predictions, and the estimates of any missing values.

    Each prediction is made from the earlier rows alone, with the fit's coefficients.

    Parameters
    ----------
    fit : Fit or TransferFit
        A fitted model.
    level : float, default 0.95
        The probability of the limits that are drawn about each missing value.
    history : int, optional
        How many of the last rows to draw. By default, all of them.
    series : int, str or sequence of them, optional
        The series to draw, by position or by name. By default, the first 12.
    ax : Axes, or sequence or array of Axes, optional
        Where to draw: an Axes for each panel, or a single one whose room the panels share.
    figure : Figure, optional
        An empty figure to fill, such as ``pyplot.figure()``. By default, a new one.

    Returns
    -------
    matplotlib.figure.Figure
        It has a panel for each series.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> model = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log")
    >>> fit = model.fit(bj.datasets.load("airline"))
    >>> [line.get_label() for line in reports.plot_fit(fit).axes[0].lines]
    ['data', 'one-step prediction']
    """
    rows = len(require_fit(fit, "plot_fit").data)
    first = 0 if history is None else max(0, rows - whole_number(history, "history", 1))
    data, predicted = by_column(fit.data)[first:], by_column(fit.one_step.mean)[first:]
    filled = by_column(fit.interpolated.mean)[first:]
    lower, upper = (by_column(limit)[first:] for limit in fit.interpolated.interval(level))
    times = times_or_rows(fit.index, rows)[first:]
    columns = chosen(fit.names, series, MOST_ROWS)
    figure, grid = _stacked(figure, ax, len(columns))
    for axes, column in zip(grid.flat, columns, strict=True):
        x = place_rows(axes, times, borrowed=ax is not None)
        _canvas.trace(axes, x, data[:, column], color=INK, linewidth=1.2, label="data")
        style = {"color": ACCENT, "linewidth": 1.0, "alpha": 0.85, "label": "one-step prediction"}
        _canvas.trace(axes, x, predicted[:, column], **style)
        if (gaps := np.isnan(data[:, column])).any():
            label = f"missing, with {100 * level:g}% limits"
            axes.plot(x[gaps], filled[gaps, column], ".", color=FILL, markersize=5, label=label)
            limits = lower[gaps, column], upper[gaps, column]
            axes.vlines(x[gaps], *limits, color=FILL, linewidth=1, alpha=0.6)
        _canvas.title(axes, short(fit.names[column], 40))
    # The legend goes with the panel that has the most to explain.
    _canvas.legend(max(grid.flat, key=lambda axes: len(axes.lines)), inside=ax is not None)
    _canvas.labels(grid[-1, 0], "row" if fit.index is None else "")
    _canvas.heading(figure, "", len(columns), len(fit.names), ax)
    return figure


def _stacked(figure: Figure | None, ax: Panels, count: int) -> tuple[Figure, Any]:
    return _canvas.panels(figure, count, 1, 3.2 if count == 1 else 1.9, ax=ax, sharex=True)


def plot_forecast(
    forecast: Forecast,
    data: DataLike | None = None,
    *,
    level: float = 0.95,
    history: int | None = None,
    series: Selection = None,
    ax: Panels = None,
    figure: Figure | None = None,
) -> Figure:
    """Draw the forecasts and their limits, after the last rows of the data.

    Parameters
    ----------
    forecast : Forecast
        The result of a model's `forecast`.
    data : array_like, mapping, Table or DataFrame, optional
        The series, from the row where the model's data began. Rows beyond the forecast's origin
        show what then happened. By default, the rows from which the forecast was made.
    level : float, default 0.95
        The probability of the limits.
    history : int, optional
        How many rows before the origin to draw, or 0 for none. By default it is 60, or five times
        the number of forecasts if that is more.
    series : int, str or sequence of them, optional
        The series to draw, by position or by name. By default, the first 12.
    ax : Axes, or sequence or array of Axes, optional
        Where to draw: an Axes for each panel, or a single one whose room the panels share.
    figure : Figure, optional
        An empty figure to fill, such as ``pyplot.figure()``. By default, a new one.

    Returns
    -------
    matplotlib.figure.Figure
        It has a panel for each series.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> model = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log")
    >>> fit = model.fit(bj.datasets.load("airline"))
    >>> reports.plot_forecast(fit.forecast(24), level=0.8).savefig("forecast.png")
    """
    if not isinstance(forecast, Forecast):
        raise InputError(
            f"plot_forecast takes a forecast, not a {type(forecast).__name__}. Give "
            "fit.forecast(steps)."
        )
    bands = np.stack([by_column(x) for x in (forecast.mean, *forecast.interval(level))])
    steps = bands.shape[1]
    wanted = max(60, 5 * steps) if history is None else whole_number(history, "history")
    data = forecast.history if data is None else data
    observed, before, times = _context(forecast, data, wanted)
    columns = chosen(forecast.names, series, MOST_ROWS)
    figure, grid = _stacked(figure, ax, len(columns))
    for axes, column in zip(grid.flat, columns, strict=True):
        x, values = place_rows(axes, times, borrowed=ax is not None), observed[:, column]
        if len(values):
            _canvas.trace(axes, x[: len(values)], values, color=INK, linewidth=1.2, label="data")
        _fan(axes, x, values[:before], bands[:, :, column], level)
        _canvas.title(axes, short(forecast.names[column], 60))
    _canvas.legend(grid[0, 0], inside=ax is not None)
    _canvas.labels(grid[-1, 0], "row" if forecast.index is None else "")
    _canvas.heading(figure, "", len(columns), len(forecast.names), ax)
    return figure


def _context(forecast: Forecast, data: DataLike | None, wanted: int) -> tuple[Array, int, RowTimes]:
    """The data to draw, how many of their rows precede the origin, and the times of the plot."""
    origin, names, steps = forecast.origin, forecast.names, len(forecast.mean)
    if data is None:
        return np.zeros((0, len(names))), 0, times_or_rows(forecast.index, steps, origin)
    table = labelled_series(data)
    by_name = set(names) <= set(table.names)
    if len(table.values) < origin or not (by_name or len(table.names) == len(names)):
        raise InputError(
            f"The forecast is of {len(names)} series from row {origin}, and the data have shape "
            f"{table.values.shape}. Give the data that the model was fitted to."
        )
    before = min(origin, wanted)
    observed = table.values[origin - before : origin + steps]
    if by_name:
        observed = observed[:, list(map(table.names.index, names))]
    past, future = times_or_rows(table.index, origin), times_or_rows(forecast.index, steps, origin)
    return observed, before, future.after(past[origin - before : origin], origin)


def _fan(axes: Axes, x: NDArray[Any], past: Array, bands: Array, level: float) -> None:
    """The forecasts and limits, which open from the last value of the `past` unless it is a gap."""
    known = past[-1:][np.isfinite(past[-1:])]
    centre, lower, upper = (np.append(known, band) for band in bands)
    x = x[len(past) - len(known) :]
    marks: dict[str, Any] = {}
    if bands.shape[1] <= _MOST_MARKED:
        marks = {"marker": ".", "markevery": slice(len(known), None)}
    axes.plot(x, centre, color=ACCENT, linewidth=1.4, label="forecast", **marks)
    width, label = 0 if len(x) > 1 else 8, f"{100 * level:g}% limits"
    axes.fill_between(x, lower, upper, linewidth=width, color=ACCENT, alpha=0.18, label=label)
