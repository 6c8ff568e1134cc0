"""Plots of series and of their correlations."""

from collections.abc import Sequence

from pyboxjen.models import Prepared, acf, cross_correlations
from pyboxjen.models._data.preparation import series_of
from pyboxjen.reports import _canvas
from pyboxjen.reports._canvas import INK, MOST_ROWS, MOST_SIDE, Figure, chosen, short
from pyboxjen.reports._series import times_of

Selection = Sequence[int | str] | None


def plot_series(data: object, *, series: Selection = None, figure: Figure | None = None) -> Figure:
    """Each series against time, one above another."""
    table = series_of(data)
    columns = chosen(table.names, series, MOST_ROWS)
    height = 3.0 if len(columns) == 1 else 1.6
    figure, grid = _canvas.panels(figure, len(columns), 1, height, sharex=True)
    for axes, column in zip(grid.flat, columns, strict=True):
        axes.plot(table.values[:, column], color=INK, linewidth=1.2)
        _canvas.title(axes, short(table.names[column], 80))
    lost = data._differences.lost if isinstance(data, Prepared) else 0
    _canvas.time_axis(grid[-1, 0], times_of(table.index, len(table.values), lost))
    _canvas.labels(grid[-1, 0], "row" if table.index is None else "")
    _canvas.heading(figure, "", len(columns), len(table.names))
    return figure


def plot_acf(
    data: object, lags: int | None = None, *, series: Selection = None, figure: Figure | None = None
) -> Figure:
    """Each series' ACF and PACF, with bands of two standard errors: Bartlett's for the ACF."""
    table = series_of(data)
    columns = chosen(table.names, series, MOST_ROWS)
    height = 2.4 if len(columns) == 1 else 1.7
    figure, grid = _canvas.panels(figure, len(columns), 2, height, sharex=True, sharey=True)
    for (left, right), column in zip(grid, columns, strict=True):
        name = table.names[column]
        found = acf({name: table.values[:, column]}, lags)
        _canvas.correlogram(left, found.values[1:], found.stderr[1:])
        _canvas.correlogram(right, found.partial[1:], found.partial_stderr[1:])
        _canvas.title(left, f"ACF of {short(name)}")
        _canvas.title(right, f"PACF of {short(name)}")
    for axes in grid[-1]:
        _canvas.labels(axes, "lag")
    _canvas.heading(figure, "", len(columns), len(table.names))
    return figure


def plot_cross_correlations(
    data: object, lags: int | None = None, *, series: Selection = None, figure: Figure | None = None
) -> Figure:
    """The grid of cross-correlations from lag 0, in which the row's series leads the column's."""
    table = series_of(data)
    found = cross_correlations(table, lags)
    columns = chosen(table.names, series, MOST_SIDE)
    k = len(columns)
    figure, grid = _canvas.panels(figure, k, k, min(2.2, 7 / k), sharex=True, sharey=True)
    for row, earlier in enumerate(columns):
        for place, later in enumerate(columns):
            _canvas.correlogram(grid[row, place], found.values[:, earlier, later], found.stderr, 0)
            _canvas.whole_ticks(grid[row, place], max(3, 16 // k))
        _canvas.title(grid[0, row], f"{short(table.names[earlier], 80 // k)} at t", 9)
        _canvas.labels(grid[-1, row], "lag")
    for row, earlier in enumerate(columns):
        name = short(table.names[earlier], 12 if k > 3 else 18)
        _canvas.labels(grid[row, 0], "lag" if row == k - 1 else "", f"{name} at t − lag")
    _canvas.heading(figure, "Cross-correlations", k, len(table.names))
    return figure
