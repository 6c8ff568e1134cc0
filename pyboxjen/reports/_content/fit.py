"""The reports of a fit and of a forecast: first the answer, and then the evidence."""

from collections.abc import Sequence
from functools import partial

from pyboxjen.models import Diagnostics, Fit, Forecast, TransferState
from pyboxjen.models.internal import Data, compare_nearby
from pyboxjen.reports._blocks import Block, Plot, Section, Warnings
from pyboxjen.reports._canvas import MOST_SIDE
from pyboxjen.reports._content.checks import canonical_blocks, check_blocks, verdict_blocks
from pyboxjen.reports._content.comparison import comparison_blocks
from pyboxjen.reports._content.data import (
    Source,
    data_section,
    gap_blocks,
    one_step_blocks,
    source_section,
)
from pyboxjen.reports._content.dynamics import dynamics_blocks
from pyboxjen.reports._content.effects import effect_blocks
from pyboxjen.reports._content.forecast import forecast_opening, forecast_tables, hold_out_blocks
from pyboxjen.reports._content.model import lagged_inputs, model_blocks, model_sentence
from pyboxjen.reports._data_plots import plot_cross_correlations
from pyboxjen.reports._hold_out import HoldOut
from pyboxjen.reports._model_plots import plot_canonical, plot_impulse_response, plot_residuals
from pyboxjen.reports._prediction_plots import plot_fit
from pyboxjen.reports._series import AnyFit, checks_of, data_of

BANDS = "The bands are two standard errors."
_NEARBY = "Each row changes one thing: an order, an input's DELAY,NUM,DEN, or the transform."
_UNTESTED = "The residuals cannot be tested, since there are too few or they do not vary freely."
# In a plot of more rows than this, the predictions would hide the data.
_MOST_DRAWN = 300


def answer_section(
    forecast: Forecast, level: float, data: Data | None, about: Sequence[Block] = ()
) -> Section:
    """The forecast in words and in a plot, what is to be said `about` it, and then its table."""
    opening, tables = forecast_opening(forecast, level, data), forecast_tables(forecast, level)
    return Section("Forecasts", [*opening, *about, *tables])


def fit_sections(
    fit: AnyFit,
    forecast: Forecast | None,
    level: float,
    lags: int | None,
    hold_out: HoldOut,
    source: Source,
) -> list[Section]:
    """The answer, the model, its residuals and predictions, what it implies, and the data."""
    check, data = checks_of(fit, lags), data_of(fit)
    about = [
        model_sentence(fit),
        *hold_out_blocks(hold_out),
        *(verdict_blocks(check) if check else [_UNTESTED]),
        Warnings([*source.warnings, *fit.notes]),
    ]
    caption = "The data, and each row's prediction from the rows before it."
    if len(fit.data) > _MOST_DRAWN:
        caption += f" These are the last {_MOST_DRAWN} rows."
    plot = Plot(partial(plot_fit, fit, level=level, history=_MOST_DRAWN), caption, narrow=True)
    predictions = one_step_blocks(fit)
    if forecast is None:
        answer = Section("Summary", [*about, plot])
    else:
        answer, predictions = answer_section(forecast, level, data, about), [plot, *predictions]
    is_vector = isinstance(fit, Fit) and len(fit.names) > 1
    # Whoever declines the hold-out test does not want to wait for other fits.
    nearby = None if hold_out is None else compare_nearby(fit)
    sections = [
        answer,
        Section("Effects", effect_blocks(fit, level)),
        Section("Model", [*model_blocks(fit), *_responses(fit)]),
        Section(
            "Feedback and responses",
            dynamics_blocks(fit) if isinstance(fit, Fit) and is_vector else [],
        ),
        Section("Residual checks", _residual_blocks(fit, check, lags) if check else []),
        Section(
            "Nearby models", comparison_blocks(nearby, "this model", _NEARBY) if nearby else []
        ),
        Section("One-step predictions", predictions),
        Section("Missing values", gap_blocks(fit, level)),
    ]
    if isinstance(fit, Fit) and is_vector:
        canonical = fit.canonical()
        components = Plot(partial(plot_canonical, canonical), "The components.", narrow=True)
        sections.append(Section("Canonical analysis", [*canonical_blocks(canonical), components]))
    is_all_drawn = data.names == fit.names and len(fit.data) <= _MOST_DRAWN
    return [*sections, data_section(data, plot=not is_all_drawn), source_section(source)]


def forecast_sections(
    model: AnyFit | TransferState,
    forecast: Forecast,
    level: float,
    hold_out: HoldOut,
    source: Source,
) -> list[Section]:
    """The forecast from a saved model, which a terminal does not describe all over again."""
    data = None if isinstance(model, TransferState) else data_of(model)
    warnings = Warnings([*source.warnings, *model.notes])
    about = [model_sentence(model), *hold_out_blocks(hold_out), warnings]
    return [
        answer_section(forecast, level, data, about),
        Section("Model", model_blocks(model), only="page"),
        source_section(source),
    ]


def _responses(fit: AnyFit) -> list[Block]:
    if isinstance(fit, Fit):
        return [] if len(fit.names) > 1 else dynamics_blocks(fit)
    if not (lagged := lagged_inputs(fit)[:MOST_SIDE]):
        return []
    draw = partial(plot_impulse_response, fit, max(fit.delay.values()) + 20, inputs=lagged)
    caption = "The effect of one unit of each input, on the scale that is modelled, with 95% bands."
    return [Plot(draw, caption)]


def _residual_blocks(fit: AnyFit, check: Diagnostics, lags: int | None) -> list[Block]:
    caption = f"A good model leaves no pattern, and quantiles near the line. {BANDS}"
    blocks = [*check_blocks(check), Plot(partial(plot_residuals, fit, lags), caption)]
    if len(fit.names) > 1:
        draw = partial(plot_cross_correlations, check.correlations)
        blocks.append(Plot(draw, f"The residuals' cross-correlations. {BANDS}"))
    return blocks
