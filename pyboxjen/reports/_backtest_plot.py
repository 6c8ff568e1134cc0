"""The plot of a back-test."""

from __future__ import annotations

import numpy as np

from pyboxjen.models import Backtest
from pyboxjen.reports import _canvas
from pyboxjen.reports._canvas import (
    ACCENT,
    INK,
    MOST_SIDE,
    MUTED,
    Axes,
    Figure,
    Panels,
    Selection,
    chosen,
    short,
)
from pyboxjen.reports._series import by_column, times_or_rows
from pyboxjen.reports._time_axis import place_rows

# More forecasts than this would hide the data.
_MOST_ORIGINS = 24
_MOST_MARKS = 36


def plot_backtest(
    test: Backtest, *, series: Selection = None, figure: Figure | None = None, ax: Panels = None
) -> Figure:
    """For each series: the forecasts from each origin over the data, and the errors by lead.

    Parameters
    ----------
    test : Backtest
        The result of `backtest`.
    series : sequence of int or str, optional
        The series to draw, by position or by name; by default, the first six.
    figure : matplotlib.figure.Figure, optional
        An empty figure to draw in, such as ``pyplot.figure()``. By default, a new one.
    ax : matplotlib.axes.Axes or a sequence of them, optional
        Axes to draw on: two for each series, or one whose room is shared out.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen.reports import plot_backtest
    >>> test = bj.backtest(bj.ARIMA((1, 1, 0)), bj.datasets.load("dow_jones"), steps=5)
    >>> len(plot_backtest(test).axes)
    2
    """
    data, origins, steps = by_column(test.data), test.origins, test.steps
    forecasts = np.reshape(test.forecasts, (len(origins), steps, -1))
    first = max(0, origins[0] - max(2 * steps, 2 * test.period, 12))
    columns = chosen(test.names, series, MOST_SIDE)
    figure, grid = _canvas.panels(figure, len(columns), 2, 2.8, ax=ax, width_ratios=[2, 1])
    times = times_or_rows(test.index, len(data))[first:]
    # Forecasts of one step are dots, which do not crowd.
    stride = 1 if steps == 1 else -(-len(origins) // _MOST_ORIGINS)
    style = {"color": ACCENT, "linewidth": 0.9, "alpha": 0.6, "marker": "." if steps == 1 else ""}
    for (history, errors), column in zip(grid, columns, strict=True):
        x = place_rows(history, times, borrowed=ax is not None, most=6)
        _canvas.trace(history, x, data[first:, column], color=INK, label="data", zorder=3)
        for origin, path in zip(origins[::stride], forecasts[::stride, :, column], strict=True):
            ahead = x[origin - first :][:steps]
            [line] = history.plot(ahead, path[: len(ahead)], **style)
        line.set_label("forecasts")
        _canvas.title(history, short(test.names[column], 30))
        _canvas.legend(history)
        _errors_by_lead(errors, test, column)
    _canvas.heading(figure, "", len(columns), len(test.names), ax)
    return figure


def _errors_by_lead(axes: Axes, test: Backtest, column: int) -> None:
    leads, marker = np.arange(1, test.steps + 1), "." if test.steps <= _MOST_MARKS else ""
    axes.plot(leads, by_column(test.mae)[:, column], color=ACCENT, marker=marker, label="model")
    if test.naive is not None:
        naive = by_column(test.naive.mae)[:, column]
        axes.plot(leads, naive, "--", color=MUTED, marker=marker, label="naive")
    axes.set_ylim(bottom=0)
    _canvas.whole_ticks(axes, 6)
    _canvas.labels(axes, "lead", "mean absolute error")
    _canvas.legend(axes)
