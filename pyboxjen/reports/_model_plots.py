"""Plots of a fitted model: its residuals, components and responses."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models import (
    Canonical,
    Diagnostics,
    Fit,
    Process,
    Responses,
    TransferFit,
    TransferState,
)
from pyboxjen.models.internal import Array, whole_number
from pyboxjen.reports import _canvas
from pyboxjen.reports._canvas import (
    INK,
    MOST_ROWS,
    MOST_SIDE,
    MUTED,
    Axes,
    Figure,
    Panels,
    Selection,
    chosen,
    short,
)
from pyboxjen.reports._series import by_column, require_fit, times_or_rows
from pyboxjen.reports._time_axis import place_rows

_MOST_QUANTILES = 400


def plot_residuals(
    fit: Fit | TransferFit,
    lags: int | None = None,
    *,
    series: Selection = None,
    ax: Panels = None,
    figure: Figure | None = None,
) -> Figure:
    """Draw the standardised residuals, their autocorrelations, and their normal quantiles.

    A good model leaves residuals with no pattern, few autocorrelations outside the band of two
    standard errors, and quantiles near the line.

    Parameters
    ----------
    fit : Fit or TransferFit
        A fitted model.
    lags : int, optional
        The largest lag. By default, that of the fit's `check`.
    series : int, str or sequence of them, optional
        The series to draw, by position or by name. By default, the first 12.
    ax : Axes, or sequence or array of Axes, optional
        Where to draw: an Axes for each panel, or a single one whose room the panels share.
    figure : Figure, optional
        An empty figure to fill, such as ``pyplot.figure()``. By default, a new one.

    Returns
    -------
    matplotlib.figure.Figure
        It has three panels for each series.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> model = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log")
    >>> fit = model.fit(bj.datasets.load("airline"))
    >>> len(reports.plot_residuals(fit).axes)
    3
    """
    check = require_fit(fit, "plot_residuals").check(lags)
    residuals, names = by_column(fit.standardised_residuals), check.correlations.names
    times = times_or_rows(fit.residual_index, len(residuals), len(fit.data) - len(residuals))
    columns = chosen(names, series, MOST_ROWS)
    figure, grid = _canvas.panels(figure, len(columns), 3, 2.1, ax=ax, width_ratios=[2, 1.5, 1])
    for (trace, correlogram, quantiles), column in zip(grid, columns, strict=True):
        x = place_rows(trace, times, borrowed=ax is not None, most=5)
        _canvas.trace(trace, x, residuals[:, column], color=INK, linewidth=0.9)
        trace.axhspan(-2, 2, color=_canvas.BAND, linewidth=0)
        _canvas.title(trace, f"Standardised residuals of {short(names[column], 22)}", 9.5)
        _residual_correlogram(correlogram, check, column)
        _normal_quantiles(quantiles, residuals[:, column])
    _canvas.heading(figure, "", len(columns), len(names), ax)
    return figure


def _residual_correlogram(axes: Axes, check: Diagnostics, column: int) -> None:
    sample = check.correlations
    values, stderr = sample.values[1:, column, column], sample.stderrs[1:, column, column]
    _canvas.correlogram(axes, values, stderr)
    if not (np.fmax(np.abs(values), 2 * stderr) >= 0.5).any():
        axes.set_yticks([-0.5, -0.25, 0, 0.25, 0.5])
        axes.set_ylim(-0.5, 0.5)
    p_value = np.atleast_1d(check.ljung_box.p_value)[column]
    verdict = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
    _canvas.title(axes, "ACF" if np.isnan(p_value) else f"ACF: Ljung-Box {verdict}", 9.5)
    _canvas.labels(axes, "lag")


def _normal_quantiles(axes: Axes, residuals: Array) -> None:
    ordered = np.sort(residuals[~np.isnan(residuals)])
    ranks = np.unique(np.linspace(0, len(ordered) - 1, _MOST_QUANTILES).round().astype(int))
    normal = [NormalDist().inv_cdf((rank + 0.5) / len(ordered)) for rank in ranks]
    axes.axline((0, 0), slope=1, color=MUTED, linewidth=0.8)
    axes.plot(normal, ordered[ranks], ".", color=INK, markersize=3)
    _canvas.title(axes, "Quantiles", 9.5)
    _canvas.labels(axes, "normal")


def plot_canonical(
    model: Fit | Canonical, *, ax: Panels = None, figure: Figure | None = None
) -> Figure:
    """Draw the canonical components against time, from the least predictable to the most.

    Parameters
    ----------
    model : Fit or Canonical
        A fit of several series, or its `canonical` analysis.
    ax : Axes, or sequence or array of Axes, optional
        Where to draw: an Axes for each panel, or a single one whose room the panels share.
    figure : Figure, optional
        An empty figure to fill, such as ``pyplot.figure()``. By default, a new one.

    Returns
    -------
    matplotlib.figure.Figure
        It has a panel for each component; of more than 12, for the six at each end.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
    >>> len(reports.plot_canonical(fit).axes)
    3
    """
    canonical = model if isinstance(model, Canonical) else model.canonical()
    components, prepared = canonical.components, canonical.prepared
    assert prepared is not None
    k, half = components.shape[1], MOST_ROWS // 2
    columns = [column for column in range(k) if column < half or column >= k - half]
    figure, grid = _canvas.panels(figure, len(columns), 1, 1.3, ax=ax, sharex=True, sharey=True)
    times = times_or_rows(prepared.index, len(prepared), sum(prepared.difference_lags))
    for axes, column in zip(grid.flat, columns, strict=True):
        x = place_rows(axes, times, borrowed=ax is not None)
        axes.axhline(0, color=MUTED, linewidth=0.8)
        _canvas.trace(axes, x, components[:, column], color=INK, linewidth=1.1)
        share = canonical.eigenvalues[column]
        _canvas.title(axes, f"z*{column + 1}: {share:.1%} of its variance is predictable")
    _canvas.heading(figure, "Canonical components", len(columns), k, ax)
    return figure


def plot_impulse_response(
    model: Fit | Process | TransferFit | TransferState | Responses,
    lags: int = 20,
    *,
    level: float | None = 0.95,
    inputs: Selection = None,
    series: Selection = None,
    ax: Panels = None,
    figure: Figure | None = None,
) -> Figure:
    """Draw each series' response to a unit shock, or to a unit pulse in an input.

    The responses to shocks are the ψ weights in z(t) = a(t) + ψ₁a(t − 1) + ψ₂a(t − 2) + …. All
    responses are on the scale that is modelled, such as that of logarithms.

    Parameters
    ----------
    model : Fit, Process, TransferFit, TransferState or Responses
        The model, or a fit's `responses`. For a transfer function, they are to its inputs.
    lags : int, default 20
        The largest lag.
    level : float or None, default 0.95
        For a fit, the probability of the band at each lag; None for no band.
    inputs : int, str or sequence of them, optional
        For a transfer function, the inputs to draw. For a VARMA model, series to treat as inputs,
        to which the others must not feed back.
    series : int, str or sequence of them, optional
        The responding series, by position or by name. By default, the first 6.
    ax : Axes, or sequence or array of Axes, optional
        Where to draw: an Axes for each panel, or a single one whose room the panels share.
    figure : Figure, optional
        An empty figure to fill, such as ``pyplot.figure()``. By default, a new one.

    Returns
    -------
    matplotlib.figure.Figure
        It has a row of panels for each effect, and a column for each cause.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> figure = reports.plot_impulse_response(bj.Process(phi=[0.8]), 10)
    >>> figure.get_suptitle()
    'Response to a unit shock'
    """
    lags = whole_number(lags, "lags", 1)
    if isinstance(model, Responses | TransferFit | TransferState):
        found = model if isinstance(model, Responses) else _to_inputs(model, lags, level)
        wanted = inputs if inputs is not None or found.kind == "pulse" else series
        causes = chosen(found.causes, wanted, MOST_SIDE)
    else:
        found = _among_series(model, lags, level, inputs)
        causes = chosen(found.causes, series if inputs is None else None, MOST_SIDE)
    effects = chosen(found.names, series, MOST_SIDE)
    bounds = found.interval(level) if level is not None else ()
    shape = -1, len(found.names), len(found.causes)
    weights, *limits = (np.reshape(each, shape)[: lags + 1] for each in (found.values, *bounds))
    rows, across, x = len(effects), len(causes), range(len(weights))
    figure, grid = _canvas.panels(figure, rows, across, min(2.4, 7 / rows), ax=ax, sharex=True)
    for row, column in np.ndindex(rows, across):
        axes, panel = grid[row, column], np.s_[:, effects[row], causes[column]]
        if limits and np.isfinite(limits[0][panel]).any():
            band = (limit[panel] for limit in limits)
            axes.fill_between(x, *band, color=_canvas.BAND, linewidth=0)
        _canvas.stems(axes, x, weights[panel])
        _canvas.whole_ticks(axes, max(3, 12 // across))
        effect = "" if column else short(found.names[effects[row]], 14 if rows > 3 else 26)
        _canvas.labels(axes, "lag" if row == rows - 1 else "", effect)
        if not row:
            cause = short(found.causes[causes[column]], 72 // across)
            _canvas.title(axes, f"{found.kind.split()[-1]} in {cause}", 9)
    article = "an" if found.kind == "orthogonal shock" else "a unit"
    _canvas.heading(figure, f"Response to {article} {found.kind}", rows, len(found.names), ax)
    return figure


def _without_errors(
    values: Array, names: Sequence[str], causes: Sequence[str], kind: str
) -> Responses:
    return Responses(values, np.full(values.shape, np.nan), tuple(names), tuple(causes), kind)


def _to_inputs(model: TransferFit | TransferState, lags: int, level: float | None) -> Responses:
    if not (weights := model.impulse_response(lags)):
        raise InputError("The model has no inputs. Plot the response of its noise_model.")
    if isinstance(model, TransferFit) and level is not None:
        return model.responses(lags)
    values = np.column_stack(list(weights.values()))[:, None]
    return _without_errors(values, model.names, list(weights), "pulse")


def _among_series(
    model: Fit | Process, lags: int, level: float | None, inputs: Selection
) -> Responses:
    names = model.names
    given = None if inputs is None else chosen(names, inputs, 0)
    if isinstance(model, Fit) and level is not None:
        return model.responses(lags, inputs=given)
    if given is None:
        return _without_errors(model.psi_weights(lags), names, names, "shock")
    outputs = [name for column, name in enumerate(names) if column not in given]
    weights = model.impulse_response(lags, inputs=given)
    return _without_errors(weights, outputs, [names[column] for column in given], "pulse")
