"""Forecasts in sentences and tables, and how well forecasts of the past did."""

from functools import partial

import numpy as np

from pyboxjen.models import Backtest, Forecast
from pyboxjen.models.internal import Data, counted
from pyboxjen.reports._blocks import Block, Fold, Grid, Plot, Warnings
from pyboxjen.reports._content import digits
from pyboxjen.reports._content.names import row_labels, table_by_time
from pyboxjen.reports._hold_out import HoldOut
from pyboxjen.reports._prediction_plots import plot_forecast
from pyboxjen.reports._series import forecast_columns

# More series than this are not each given a sentence, and a longer table is folded away.
_MOST_SENTENCES, _LONGEST_OPEN_TABLE = 3, 36


def limit_headings(level: float) -> list[str]:
    return ["forecast", "std err", f"lower {100 * level:g}%", f"upper {100 * level:g}%"]


def forecast_rows(forecast: Forecast, level: float) -> list[list[list[str]]]:
    """For each series and step: the time, the forecast, its standard error and its limits."""
    columns = forecast_columns(forecast, level)
    labels, tables = row_labels(forecast.index, columns.shape[1], forecast.origin), []
    for table in columns:
        form = digits.to_error(table[:, 1], table[:, 0])
        tables.append([[time, *map(form, row)] for time, row in zip(labels, table, strict=True)])
    return tables


def forecast_opening(forecast: Forecast, level: float, data: Data | None) -> list[Block]:
    """The first and the last forecasts in words, and the plot."""
    percent, blocks = f"{100 * level:g}%", list[Block]()
    if len(forecast.names) <= _MOST_SENTENCES:
        for name, rows in zip(forecast.names, forecast_rows(forecast, level), strict=True):
            time, mean, _, lower, upper = rows[0]
            text = f"The forecast of {name} for {time} is {mean}, with {percent} limits of {lower}"
            text += f" to {upper}."
            if len(rows) > 1:
                time, mean, _, lower, upper = rows[-1]
                text += f" For {time} it is {mean}, with limits of {lower} to {upper}."
            blocks.append(text)
    if not np.isfinite(forecast_columns(forecast, level)).all():
        blocks.append(Warnings(["Some of the forecasts or their limits are not finite."]))
    caption = f"The forecasts, with {percent} limits."
    return [
        *blocks,
        Plot(partial(plot_forecast, forecast, data, level=level), caption, narrow=True),
    ]


def forecast_tables(forecast: Forecast, level: float) -> list[Block]:
    """A table for each series."""
    blocks: list[Block] = []
    for name, rows in zip(forecast.names, forecast_rows(forecast, level), strict=True):
        grid = table_by_time(name, limit_headings(level), rows)
        is_long = len(rows) > _LONGEST_OPEN_TABLE
        blocks.append(Fold(f"{name}: all {len(rows)} forecasts", [grid]) if is_long else grid)
    if not np.array_equal(forecast.mean, forecast.transformed.mean, equal_nan=True):
        blocks.append(
            "Where a series was transformed, the forecast is its median in its own units, and the "
            "standard error is approximate."
        )
    return blocks


def naive_rule(test: Backtest) -> str:
    return f"repeating the {'row' if test.period == 1 else f'{test.period} rows'} before"


def hold_out_blocks(test: HoldOut) -> list[Block]:
    """How near the forecasts of the rows that were held out came, beside the naive forecast's."""
    if not isinstance(test, Backtest):
        return [test] if test else []
    assert test.naive is not None
    opening = f"Hold-out: fitted again without the last {counted(test.steps, 'row')}, the model"
    actual, rows = np.reshape(test.actual, (test.steps, -1)), []
    if np.isnan(actual).all():
        return [f"There is no hold-out error, since the last {test.steps} rows are all missing."]
    figures = test.overall["mae"], test.naive.overall["mae"], test.overall["coverage"]
    for name, values, mae, naive, coverage in zip(
        test.names, actual.T, *np.atleast_1d(*figures), strict=True
    ):
        known = values[~np.isnan(values)]
        share = f"{mae / known.mean():.1%}" if len(known) and known.min() > 0 else "-"
        inside = f"{np.nan_to_num(coverage) * len(known):.0f} of {len(known)}"
        rows.append([name, digits.significant(mae), share, digits.significant(naive), inside])
    percent, rule = f"{100 * test.level:g}%", naive_rule(test)
    notes = " ".join(test.notes)
    if len(rows) > 1:
        text = (
            f"{opening} forecast them with these mean absolute errors (MAE). The naive forecast is "
            f"made by {rule}, and the limits are at {percent}. {notes}"
        )
        header = ["series", "MAE", "% of mean", "naive MAE", "within limits"]
        return [text.strip(), Grid(header, rows)]
    _, error, share, naive_error, inside = rows[0]
    error += "" if share == "-" else f" ({share} of their mean)"
    text = (
        f"{opening} forecast them with a mean absolute error of {error}, and {inside} lay within "
        f"its {percent} limits. Simply {rule} gave an error of {naive_error}. {notes}"
    )
    return [text.strip()]
