"""The reports of automatic forecasts and of back-tests."""

from functools import partial

from pyboxjen.models import AutoFit, AutoForecast, Backtest, Forecast, ManyForecasts
from pyboxjen.models.internal import backtest_opening, backtest_verdict, counted, error_rows
from pyboxjen.reports._backtest_plot import plot_backtest
from pyboxjen.reports._blocks import Block, Bullets, Fold, Grid, Plot, Section, Warnings
from pyboxjen.reports._content.data import Source, data_section, source_section
from pyboxjen.reports._content.fit import answer_section
from pyboxjen.reports._content.forecast import (
    forecast_opening,
    forecast_rows,
    hold_out_blocks,
    limit_headings,
)
from pyboxjen.reports._content.names import span
from pyboxjen.reports._hold_out import HoldOut
from pyboxjen.reports._series import data_of

_MOST_PLOTS = 8


def auto_sentence(fit: AutoFit) -> str:
    model = fit.labels[0]
    if len(fit.labels) > 1:
        model = f"a weighted mean of {len(fit.labels)} models, led by {model}"
    return (
        f"The model was chosen automatically. It is {model}. The data are "
        f"{counted(len(fit.data), 'row')} {span(fit.index)}."
    )


def member_blocks(fit: AutoFit) -> list[Block]:
    """The models, their weights, and why they were chosen."""
    rows = [[label, f"{weight:.0%}"] for label, weight in zip(fit.labels, fit.weights, strict=True)]
    return [Grid(["model", "weight"], rows), Bullets(fit.reasons)]


def auto_sections(
    fit: AutoFit, forecast: Forecast | None, level: float, hold_out: HoldOut, source: Source
) -> list[Section]:
    """The forecast, the models that it combines, and the data."""
    notes = forecast.notes if isinstance(forecast, AutoForecast) else fit.notes
    data, warnings = data_of(fit), Warnings([*source.warnings, *notes])
    about = [auto_sentence(fit), *hold_out_blocks(hold_out), warnings]
    return [
        answer_section(forecast, level, data, about) if forecast else Section("Summary", about),
        Section("Models", member_blocks(fit)),
        data_section(data),
        source_section(source),
    ]


def many_sections(found: ManyForecasts, level: float, source: Source) -> list[Section]:
    """One table for all the series, after any warnings and the plots of the first few."""
    warnings = [f"{name} was not forecast. " + why for name, why in found.failures.items()]
    warnings += [f"{name}: " + note for name, notes in found.notes.items() for note in notes]
    plots = [
        forecast_opening(forecast, level, None)[-1]
        for forecast in list(found.forecasts.values())[:_MOST_PLOTS]
    ]
    rows = [
        [str(name), *row]
        for name, forecast in found.forecasts.items()
        for row in forecast_rows(forecast, level)[0]
    ]
    total = len(found.forecasts) + len(found.failures)
    blocks: list[Block] = [
        f"{len(found.forecasts)} of {total} series were forecast, each by itself, with models that "
        "were chosen automatically.",
        Warnings([*source.warnings, *warnings]),
        *plots[:1],
    ]
    if len(plots) > 1:
        blocks.append(Fold(f"Plots of the next {len(plots) - 1} series", plots[1:]))
    blocks.append(Grid(["series", "time", *limit_headings(level)], rows, labels=2))
    return [Section("Forecasts", blocks), source_section(source)]


def backtest_sections(test: Backtest, source: Source) -> list[Section]:
    """The verdict on each series, the plot, and the errors by lead."""
    caption = "The forecasts from each origin, and the errors at each lead."
    answer: list[Block] = [backtest_verdict(test, column) for column in range(len(test.names))]
    answer += [
        " ".join(backtest_opening(test).splitlines()),
        Warnings([*source.warnings, *test.notes]),
        Plot(partial(plot_backtest, test), caption),
    ]
    tables: list[Block] = [
        "The lead is the number of rows ahead. MAE is the mean absolute error, and RMSE the root "
        "mean square error. MASE is the MAE over that of the naive forecast within the earlier "
        "rows, so below 1 is good. Coverage is the share of values that lay within the limits."
    ]
    header = [
        "lead",
        "MAE",
        "RMSE",
        "MASE",
        "coverage",
        "naive MAE",
        "naive MASE",
        "naive coverage",
    ]
    for column, name in enumerate(test.names):
        rows = error_rows(test, column)
        tables.append(Grid(header[: len(rows[0])], rows, name if len(test.names) > 1 else ""))
    return [Section("Back-test", answer), Section("Errors by lead", tables), source_section(source)]
