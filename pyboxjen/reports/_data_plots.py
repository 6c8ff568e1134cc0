"""Plots of series and of their correlations."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models import Autocorrelations, CrossCorrelations, Prepared, acf, cross_correlations
from pyboxjen.models.internal import DataLike, series_of
from pyboxjen.reports import _canvas
from pyboxjen.reports._canvas import (
    INK,
    MOST_ROWS,
    MOST_SIDE,
    Figure,
    Panels,
    Selection,
    chosen,
    short,
)
from pyboxjen.reports._series import labelled_series, times_or_rows
from pyboxjen.reports._time_axis import place_rows


def plot_series(
    data: DataLike, *, series: Selection = None, ax: Panels = None, figure: Figure | None = None
) -> Figure:
    """Draw each series against time, one above another.

    Parameters
    ----------
    data : array_like, mapping, Table, DataFrame or Prepared
        A row for each time and a column for each series. NaN is a missing value.
    series : int, str or sequence of them, optional
        The series to draw, by position or by name. By default, the first 12.
    ax : Axes, or sequence or array of Axes, optional
        Where to draw: an Axes for each panel, or a single one whose room the panels share.
    figure : Figure, optional
        An empty figure to fill, such as ``pyplot.figure()``. By default, a new one.

    Returns
    -------
    matplotlib.figure.Figure
        It has a panel for each series. The line breaks at a missing value.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> figure = reports.plot_series(bj.datasets.load("scc"), series=["share", "cars"])
    >>> [axes.get_title("left") for axes in figure.axes]
    ['share', 'cars']
    """
    table = labelled_series(data)
    columns = chosen(table.names, series, MOST_ROWS)
    height = 3.0 if len(columns) == 1 else 1.6
    figure, grid = _canvas.panels(figure, len(columns), 1, height, ax=ax, sharex=True)
    lost = sum(data.difference_lags) if isinstance(data, Prepared) else 0
    times = times_or_rows(table.index, len(table.values), lost)
    for axes, column in zip(grid.flat, columns, strict=True):
        x = place_rows(axes, times, borrowed=ax is not None)
        _canvas.trace(axes, x, table.values[:, column], color=INK, linewidth=1.2)
        _canvas.title(axes, short(table.names[column], 80))
    _canvas.labels(grid[-1, 0], "row" if table.index is None else "")
    _canvas.heading(figure, "", len(columns), len(table.names), ax)
    return figure


def plot_acf(
    data: DataLike | Autocorrelations,
    lags: int | None = None,
    *,
    series: Selection = None,
    ax: Panels = None,
    figure: Figure | None = None,
) -> Figure:
    """Draw each series' autocorrelations (ACF) and partial autocorrelations (PACF).

    The bands are two standard errors: Bartlett's for the ACF, and 1/√n for the PACF.

    Parameters
    ----------
    data : array_like, mapping, Table, DataFrame, Prepared or Autocorrelations
        The series, with NaN for a missing value, or the result of `acf`.
    lags : int, optional
        The largest lag. By default it is 24, or half the rows if that is less.
    series : int, str or sequence of them, optional
        The series to draw, by position or by name. By default, the first 12.
    ax : Axes, or sequence or array of Axes, optional
        Where to draw: an Axes for each panel, or a single one whose room the panels share.
    figure : Figure, optional
        An empty figure to fill, such as ``pyplot.figure()``. By default, a new one.

    Returns
    -------
    matplotlib.figure.Figure
        It has two panels for each series.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> figure = reports.plot_acf(bj.datasets.load("sunspots"), 12)
    >>> [axes.get_title("left") for axes in figure.axes]
    ['ACF of sunspots', 'PACF of sunspots']
    """
    names: Sequence[str]
    if isinstance(data, Autocorrelations):
        _refuse_lags(lags, "acf")
        names = [data.name]
        samples = [data for _ in chosen(names, series, 1)]
    else:
        table = series_of(data)
        names, columns = table.names, chosen(table.names, series, MOST_ROWS)
        samples = [acf({names[column]: table.values[:, column]}, lags) for column in columns]
    height = 2.4 if len(samples) == 1 else 1.7
    figure, grid = _canvas.panels(figure, len(samples), 2, height, ax=ax, sharex=True, sharey=True)
    for (left, right), found in zip(grid, samples, strict=True):
        _canvas.correlogram(left, found.values[1:], found.stderr[1:])
        _canvas.correlogram(right, found.partial[1:], found.partial_stderr[1:])
        _canvas.title(left, f"ACF of {short(found.name)}")
        _canvas.title(right, f"PACF of {short(found.name)}")
    for axes in grid[-1]:
        _canvas.labels(axes, "lag")
    _canvas.heading(figure, "", len(samples), len(names), ax)
    return figure


def _refuse_lags(lags: int | None, function: str) -> None:
    if lags is not None:
        raise InputError(f"These correlations have their lags already. Give lags to {function}.")


def plot_cross_correlations(
    data: DataLike | CrossCorrelations,
    lags: int | None = None,
    *,
    series: Selection = None,
    ax: Panels = None,
    figure: Figure | None = None,
) -> Figure:
    """Draw the cross-correlations from lag 0, in a grid where the row's series leads the column's.

    The bands are two standard errors of white noise.

    Parameters
    ----------
    data : array_like, mapping, Table, DataFrame, Prepared or CrossCorrelations
        The series, with NaN for a missing value, or the result of `cross_correlations`.
    lags : int, optional
        The largest lag. By default it is 12, or half the rows if that is less.
    series : int, str or sequence of them, optional
        The series to draw, by position or by name. By default, the first 6.
    ax : Axes, or sequence or array of Axes, optional
        Where to draw: an Axes for each panel, or a single one whose room the panels share.
    figure : Figure, optional
        An empty figure to fill, such as ``pyplot.figure()``. By default, a new one.

    Returns
    -------
    matplotlib.figure.Figure
        It has k by k panels for k series.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> len(reports.plot_cross_correlations(bj.datasets.load("scc"), 8).axes)
    9
    """
    if isinstance(data, CrossCorrelations):
        _refuse_lags(lags, "cross_correlations")
        found = data
    else:
        found = cross_correlations(series_of(data), lags)
    names, stderrs = found.names, found.stderrs
    columns = chosen(names, series, MOST_SIDE)
    k = len(columns)
    figure, grid = _canvas.panels(figure, k, k, min(2.2, 7 / k), ax=ax, sharex=True, sharey=True)
    for row, earlier in enumerate(columns):
        for place, later in enumerate(columns):
            pair = np.s_[:, earlier, later]
            _canvas.correlogram(grid[row, place], found.values[pair], stderrs[pair], 0)
            _canvas.whole_ticks(grid[row, place], max(3, 16 // k))
        _canvas.title(grid[0, row], f"{short(names[earlier], 80 // k)} at t", 9)
        _canvas.labels(grid[-1, row], "lag")
        _canvas.labels(grid[row, 0], y=f"{short(names[earlier], 10 if k > 3 else 18)} at t − lag")
    _canvas.heading(figure, "Cross-correlations", k, len(names), ax)
    return figure
