"""The plot of a back-test."""

import numpy as np

from pyboxjen.models import Backtest
from pyboxjen.reports import _canvas
from pyboxjen.reports._canvas import ACCENT, INK, MOST_SIDE, Figure, chosen, short
from pyboxjen.reports._data_plots import Selection
from pyboxjen.reports._series import by_column, times_of

# More forecasts than this would hide the data.
_MOST_ORIGINS = 24


def plot_backtest(
    test: Backtest, *, series: Selection = None, figure: Figure | None = None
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
    figure, grid = _canvas.panels(figure, len(columns), 2, 2.8, width_ratios=[2, 1])
    stride = -(-len(origins) // _MOST_ORIGINS)
    for (trace, errors), column in zip(grid, columns, strict=True):
        trace.plot(data[first:, column], color=INK, linewidth=1.3, label="data", zorder=3)
        if steps == 1:
            paths = trace.plot(np.subtract(origins, first), forecasts[:, 0, column], ".")
        else:
            rows = np.add.outer(np.arange(steps), origins[::stride]) - first
            paths = trace.plot(rows, forecasts[::stride, :, column].T, linewidth=0.9, alpha=0.6)
        for path in paths:
            path.set_color(ACCENT)
        paths[0].set_label("forecasts")
        _canvas.time_axis(trace, times_of(test.index, len(data))[first:], 6)
        _canvas.title(trace, short(test.names[column], 30))
        _canvas.legend(trace)
        errors.set_prop_cycle(color=[ACCENT])
        test.plot(series=column, ax=errors)
        _canvas.labels(errors, "lead", "mean absolute error")
        _canvas.legend(errors)
    _canvas.heading(figure, "", len(columns), len(test.names))
    return figure
