"""Plots of a fitted model: its residuals, forecasts, components and responses."""

from statistics import NormalDist

import numpy as np

from pyboxjen._times import Timeline, as_timeline
from pyboxjen.errors import InputError
from pyboxjen.models import Canonical, Fit, Forecast, Process, TransferFit, TransferState
from pyboxjen.models._basics.arrays import whole_number
from pyboxjen.models._data.preparation import series_of
from pyboxjen.reports import _canvas
from pyboxjen.reports._canvas import ACCENT, INK, MOST_ROWS, MOST_SIDE, MUTED, Figure, chosen, short
from pyboxjen.reports._data_plots import Selection
from pyboxjen.reports._series import AnyFit, by_column, times_of

_MOST_QUANTILES = 400


def plot_residuals(
    fit: AnyFit, lags: int | None = None, *, series: Selection = None, figure: Figure | None = None
) -> Figure:
    """For each series: the standardised residuals, their ACF, and their normal quantiles."""
    check, residuals = fit.check(lags), by_column(fit.standardised_residuals)
    names, rows = check.correlations.names, len(residuals)
    times = times_of(fit.residual_index, rows, len(fit.data) - rows)
    columns = chosen(names, series, MOST_ROWS)
    figure, grid = _canvas.panels(figure, len(columns), 3, 2.1, width_ratios=[2, 1.5, 1])
    ranks = np.unique(np.linspace(0, rows - 1, _MOST_QUANTILES).round().astype(int))
    normal = [NormalDist().inv_cdf((rank + 0.5) / rows) for rank in ranks]
    for (trace, correlogram, quantiles), column in zip(grid, columns, strict=True):
        trace.axhspan(-2, 2, color=_canvas.BAND, linewidth=0)
        trace.plot(residuals[:, column], color=INK, linewidth=0.9)
        _canvas.time_axis(trace, times, 5)
        _canvas.title(trace, f"Standardised residuals of {short(names[column], 22)}", 9.5)

        values, stderr = check.correlations.values[1:, column, column], check.correlations.stderr
        _canvas.correlogram(correlogram, values, stderr)
        if max(np.abs(values).max(), 2 * stderr) < 0.5:
            correlogram.set_yticks([-0.5, -0.25, 0, 0.25, 0.5])
            correlogram.set_ylim(-0.5, 0.5)
        p_value = np.atleast_1d(check.ljung_box.p_value)[column]
        verdict = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
        _canvas.title(correlogram, "ACF" if np.isnan(p_value) else f"ACF: Ljung-Box {verdict}", 9.5)
        _canvas.labels(correlogram, "lag")

        quantiles.axline((0, 0), slope=1, color=MUTED, linewidth=0.8)
        quantiles.plot(normal, np.sort(residuals[:, column])[ranks], ".", color=INK, markersize=3)
        _canvas.title(quantiles, "Quantiles", 9.5)
        _canvas.labels(quantiles, "normal")
    _canvas.heading(figure, "", len(columns), len(names))
    return figure


def plot_forecast(
    forecast: Forecast,
    data: object = None,
    *,
    level: float = 0.95,
    history: int | None = None,
    series: Selection = None,
    figure: Figure | None = None,
) -> Figure:
    """The forecasts and their limits, after the last `history` rows of `data` if that is given.

    `data` starts where the model's data did. Rows of it beyond the origin show what happened.
    """
    mean = by_column(forecast.mean)
    lower, upper = map(by_column, forecast.interval(level))
    steps, origin = len(mean), forecast.origin
    observed, times = mean[:0], times_of(forecast.index, steps, origin)
    before = 0
    if data is not None:
        table = series_of(data)
        by_name = set(forecast.names) <= set(table.names)
        if len(table.values) < origin or not (by_name or len(table.names) == len(forecast.names)):
            raise InputError(
                f"The forecast is of {len(forecast.names)} series from row {origin}, and the data "
                f"have shape {table.values.shape}. Give the data that the model was fitted to."
            )
        wanted = max(60, 5 * steps) if history is None else whole_number(history, "history", 1)
        before = min(origin, wanted)
        observed = table.values[origin - before : origin + steps]
        if by_name:
            observed = observed[:, list(map(table.names.index, forecast.names))]
        times = _joined(table.index, as_timeline(forecast.index), origin, before, steps)

    columns = chosen(forecast.names, series, MOST_ROWS)
    height = 3.2 if len(columns) == 1 else 1.9
    figure, grid = _canvas.panels(figure, len(columns), 1, height, sharex=True)
    # The fan opens from the last known value.
    known, rows = observed[before - 1 : before], np.arange(max(before - 1, 0), before + steps)
    for axes, column in zip(grid.flat, columns, strict=True):
        centre, low, high = (
            np.append(known[:, column], x[:, column]) for x in (mean, lower, upper)
        )
        if before:
            axes.plot(observed[:, column], color=INK, linewidth=1.2, label="data")
        marks = {"marker": ".", "markevery": slice(len(known), None)} if steps <= 24 else {}
        axes.plot(rows, centre, color=ACCENT, linewidth=1.4, label="forecast", **marks)
        limits = {"color": ACCENT, "alpha": 0.18, "label": f"{100 * level:g}% limits"}
        axes.fill_between(rows, low, high, linewidth=0 if len(rows) > 1 else 8, **limits)
        _canvas.title(axes, short(forecast.names[column], 50))
    _canvas.legend(grid[0, 0])
    _canvas.time_axis(grid[-1, 0], times)
    _canvas.labels(grid[-1, 0], "row" if forecast.index is None else "")
    _canvas.heading(figure, "", len(columns), len(forecast.names))
    return figure


def _joined(
    past: Timeline | None, future: Timeline | None, origin: int, before: int, steps: int
) -> Timeline:
    """The times of the `before` rows up to the origin, and of the `steps` after it."""
    if past is not None and future is not None:
        return past[origin - before : origin].followed_by(future)
    return times_of(None, before + steps, origin - before)


def plot_canonical(model: Fit | Canonical, *, figure: Figure | None = None) -> Figure:
    """The canonical components, least predictable first; of many, those at both ends."""
    canonical = model if isinstance(model, Canonical) else model.canonical()
    components, prepared = canonical.components, canonical._data()
    k, half = components.shape[1], MOST_ROWS // 2
    columns = [column for column in range(k) if column < half or column >= k - half]
    figure, grid = _canvas.panels(figure, len(columns), 1, 1.3, sharex=True, sharey=True)
    for axes, column in zip(grid.flat, columns, strict=True):
        axes.axhline(0, color=MUTED, linewidth=0.8)
        axes.plot(components[:, column], color=INK, linewidth=1.1)
        share = canonical.eigenvalues[column]
        _canvas.title(axes, f"z*{column + 1}: {share:.1%} of its variance is predictable")
    lost = len(prepared._data.values) - len(prepared)
    _canvas.time_axis(grid[-1, 0], times_of(prepared.index, len(prepared), lost))
    _canvas.heading(figure, "Canonical components", len(columns), k)
    return figure


def plot_impulse_response(
    model: Fit | Process | TransferFit | TransferState,
    lags: int = 20,
    *,
    inputs: Selection = None,
    series: Selection = None,
    figure: Figure | None = None,
) -> Figure:
    """The ψ weights: each series' response to a unit shock in each, on the scale that is modelled.

    With `inputs`, which must have no feedback, it is the response to a unit pulse in them. So
    it is for a transfer function, where `inputs` only chooses among them.
    """
    names, lags = model.names, whole_number(lags, "lags", 1)
    if isinstance(model, TransferFit | TransferState):
        responses = model.impulse_response(lags)
        if not responses:
            raise InputError("The model has no inputs. Plot the response of its noise_model.")
        causes = [list(responses)[at] for at in chosen(list(responses), inputs, MOST_SIDE)]
        weights = np.column_stack([responses[name] for name in causes])[:, None]
        effects, total, kind = list(names), 1, "pulse"
    elif inputs is None:
        weights = np.reshape(model.psi_weights(lags), (lags + 1, len(names), len(names)))
        shown = chosen(names, series, MOST_SIDE)
        effects = causes = [names[column] for column in shown]
        weights, total, kind = weights[:, shown][:, :, shown], len(names), "shock"
    else:
        given = chosen(names, inputs, 0)
        weights = model.impulse_response(lags, inputs=given)
        outputs = [name for column, name in enumerate(names) if column not in given]
        shown = chosen(outputs, series, MOST_SIDE)
        effects, causes = [outputs[row] for row in shown], [names[column] for column in given]
        weights, total, kind = weights[:, shown], len(outputs), "pulse"
    rows, across = len(effects), len(causes)
    figure, grid = _canvas.panels(figure, rows, across, min(2.4, 7 / rows), sharex=True)
    for row, column in np.ndindex(rows, across):
        axes = grid[row, column]
        _canvas.stems(axes, range(lags + 1), weights[:, row, column])
        _canvas.whole_ticks(axes, max(3, 12 // across))
        effect = "" if column else short(effects[row], 14 if rows > 3 else 26)
        _canvas.labels(axes, "lag" if row == rows - 1 else "", effect)
        if not row:
            _canvas.title(axes, f"{kind} in {short(causes[column], 72 // across)}", 9)
    _canvas.heading(figure, f"Response to a unit {kind}", rows, total)
    return figure
