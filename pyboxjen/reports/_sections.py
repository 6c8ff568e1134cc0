"""What the reports say, in order."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from pyboxjen.models import Fit, Forecast, Prepared, TransferDiagnostics, TransferState
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import series_of
from pyboxjen.models._selection.identification import Correlations, Identification
from pyboxjen.reports._blocks import Block, Bullets, Grid, Plot, Section, Verbatim
from pyboxjen.reports._data_plots import plot_acf, plot_cross_correlations, plot_series
from pyboxjen.reports._model_plots import (
    plot_canonical,
    plot_impulse_response,
    plot_residuals,
)
from pyboxjen.reports._prediction_plots import plot_forecast
from pyboxjen.reports._series import AnyFit, data_of, forecast_columns, gaps_of, times_of

_BANDS = "The bands are two standard errors."


def data_section(data: Data, remarks: Sequence[Block] = ()) -> Section:
    """The span of the rows and each series' range, by which to see that they were read rightly."""
    span = f", from {data.index[0]} to {data.index[-1]}" if data.index else ", with no dates"
    rows = [
        [name, values[0], values[-1], np.nanmin(values), np.nanmax(values), np.nanmean(values)]
        for name, values in zip(data.names, data.values.T, strict=True)
    ]
    blocks: list[Block] = [
        f"{len(data.values)} rows{span}.",
        *remarks,
        Grid(["series", "first", "last", "least", "greatest", "mean"], rows),
        Plot(partial(plot_series, data), "The data."),
    ]
    return Section("Data", blocks)


def identification_sections(
    found: Identification, remarks: Sequence[Block] = (), commands: Mapping[str, str] | None = None
) -> list[Section]:
    """The data, the correlations and the suggestion. `commands` go by the attribute they fit."""

    def command(key: str) -> list[Block]:
        return [Verbatim(f"  {commands[key]}")] if commands else []

    sections = [
        data_section(series_of(found.given.series), remarks),
        Section("Correlations of the data", _correlations(found.given)),
    ]
    if found.prepared:
        series = found.prepared.series
        plot = Plot(partial(plot_series, series), f"The series after {_steps(series)}.")
        title = f"Correlations after {_steps(series)}"
        sections.append(Section(title, [plot, *_correlations(found.prepared)]))
    kind = "ARIMA" if len(found.given.series.names) == 1 else "VARMA"
    blocks: list[Block] = [
        Bullets(found.reasons),
        Grid(
            ["(p,d,q)(P,D,Q)s", "BIC"], [[str(one), f"{one.bic:.2f}"] for one in found.candidates]
        ),
        f"The evidence suggests {kind}{found.suggestion}, which has the least BIC.",
    ]
    if found.undifferenced:
        blocks.append(
            "Series that wander together lose that relation when they are differenced. Without an "
            f"ordinary difference, the best is {kind}{found.undifferenced}."
        )
        blocks += command("undifferenced")
    if lead := found.lead:
        blocks.append(
            f"{lead.input!r} leads {lead.output!r} with a delay of {lead.delay}, and shows no "
            "feedback from it. A transfer function may need fewer coefficients; its noise looks "
            f"like ARIMA{lead.noise}."
        )
        blocks += command("lead")
    if commands:
        if kind == "VARMA":
            blocks.append("To model one series by itself, run identify again with --columns NAME.")
        blocks += ["To fit the suggested model and forecast:", *command("suggestion")]
    return [*sections, Section("Suggestion", blocks)]


def _steps(series: Prepared) -> str:
    powers = series.powers[~np.isnan(series.powers)]
    steps = ["Box-Cox" if powers.any() else "logs"] if len(powers) else []
    if lags := sorted(series._differences.lags):
        plural = "s" * (len(lags) > 1)
        steps.append(f"differencing at lag{plural} {', '.join(map(str, lags))}")
    return " and ".join(steps)


def _correlations(found: Correlations) -> list[Block]:
    series, lags = found.series, len(found.cross_correlations.values) - 1
    blocks: list[Block] = [
        Plot(partial(plot_acf, series, lags), f"Autocorrelations and partial ones. {_BANDS}")
    ]
    if len(series.names) == 1:
        return [*blocks, Verbatim(found.autocorrelations[0].summary(), "The figures")]
    caption = f"In each panel the row's series leads the column's. {_BANDS}"
    blocks += [
        Plot(partial(plot_cross_correlations, series, lags), caption),
        Verbatim(found.cross_correlations.summary(), "Cross-correlation symbols"),
    ]
    if found.stepwise:
        blocks.append(Verbatim(found.stepwise.summary(), "Stepwise autoregression"))
    return blocks


def model_section(fit: AnyFit | TransferState) -> Section:
    """The equation and the estimates."""
    return Section("Model", [Verbatim(fit.summary())])


def fit_sections(fit: AnyFit, lags: int | None, remarks: Sequence[Block] = ()) -> list[Section]:
    """The data, the model, its residuals, and what it implies."""
    sections = [
        data_section(data_of(fit), remarks),
        model_section(fit),
        _residual_section(fit, lags),
    ]
    if gaps := gaps_of(fit, 0.95):
        header = ["series", "time", "estimate", "std err", "lower 95%", "upper 95%"]
        rows = [[gap.series, gap.time or f"row {gap.row + 1}", *gap[3:]] for gap in gaps]
        sections.append(Section("Missing values", [Grid(header, rows)]))
    if isinstance(fit, Fit):
        reach = max(20, 2 * (fit.seasonal or (0,))[-1] + 2)
        caption = "The ψ weights: the effect of one unit of shock, on the scale that is modelled."
    else:
        reach = max(fit.delay.values(), default=0) + 20
        caption = "The effect of one unit of each input, on the scale that is modelled."
    if isinstance(fit, Fit) or fit.delay:
        plot = Plot(partial(plot_impulse_response, fit, reach), caption)
        sections.append(Section("Impulse responses", [plot]))
    if isinstance(fit, Fit) and len(fit.names) > 1:
        canonical = fit.canonical()
        caption = "Uncorrelated combinations of the series, from the least predictable to the most."
        plot = Plot(partial(plot_canonical, canonical), caption)
        sections.append(Section("Canonical analysis", [Verbatim(canonical.summary()), plot]))
    return sections


def _residual_section(fit: AnyFit, lags: int | None) -> Section:
    check = fit.check(lags)
    several = len(check.correlations.names) > 1
    p_value = float(np.min((check.portmanteau if several else check.ljung_box).p_value))
    if np.isnan(p_value):
        verdict = "There are too few lags to test this model's residuals."
    elif p_value < 0.05:
        verdict = "The residuals are still correlated, at the 5% level. Try other orders."
    else:
        verdict = "The residuals pass for white noise, at the 5% level."
    tests = check.input_tests if isinstance(check, TransferDiagnostics) else {}
    for name, test in tests.items():
        if test.p_value < 0.05:
            verdict += f" They are correlated with {name!r}: try another delay or other degrees."
    caption = f"A good model leaves no pattern, and quantiles near the line. {_BANDS}"
    plot = Plot(partial(plot_residuals, fit, lags), caption)
    blocks: list[Block] = [Verbatim(check.summary()), verdict, plot]
    if several:
        grid = partial(
            plot_cross_correlations,
            Data(fit.residuals, fit.names, None),
            len(check.correlations.values) - 1,
        )
        blocks.append(Plot(grid, f"The residuals' cross-correlations. {_BANDS}"))
    return Section("Residual checks", blocks)


def forecast_section(forecast: Forecast, level: float, data: Data | None) -> Section:
    """The plot, and a table for each series."""
    columns, percent = forecast_columns(forecast, level), f"{100 * level:g}%"
    times = times_of(forecast.index, columns.shape[1], forecast.origin)
    labels = list(times) if forecast.index is not None else [f"row {row}" for row in times]
    draw = partial(plot_forecast, forecast, data, level=level)
    blocks: list[Block] = [Plot(draw, f"Forecasts, with {percent} limits.")]
    blocks += [
        Grid(
            [name, "forecast", "std err", f"lower {percent}", f"upper {percent}"],
            [[label, *row] for label, row in zip(labels, table, strict=True)],
        )
        for name, table in zip(forecast.names, columns, strict=True)
    ]
    if not np.array_equal(forecast.mean, forecast.transformed.mean):
        blocks.append(
            "Where a series was transformed, the forecast is its median in its own units."
        )
    return Section("Forecasts", blocks)
