"""Automatic forecasts and back-tests as sections, JSON and CSV. Only handlers import this."""

import argparse
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np

from pyboxjen._times import label
from pyboxjen.cli._outputs import Outputs
from pyboxjen.models import AutoFit, Backtest, ManyForecasts
from pyboxjen.models._selection.automatic.many_result import COLUMNS
from pyboxjen.models._selection.backtesting.accuracy import MEASURES
from pyboxjen.reports._backtest_plot import plot_backtest
from pyboxjen.reports._blocks import Bullets, Grid, Plot, Section, Verbatim
from pyboxjen.reports._documents import forecast_document
from pyboxjen.reports._series import times_of
from pyboxjen.tables.internal import csv_text

Rows = Iterable[Sequence[Any]]


def write_csv(
    arguments: argparse.Namespace, outputs: Outputs, header: Sequence[str], rows: Rows
) -> None:
    """Carry out --csv."""
    if arguments.csv is not None:
        text = csv_text(header, rows)
        # Without the mark, Excel reads UTF-8 as a code page.
        outputs._write(arguments.csv, text if text.isascii() else "\ufeff" + text)


def auto_section(fit: AutoFit) -> Section:
    """The models, their weights and the reasons."""
    rows = [[text, f"{weight:.2f}"] for text, weight in zip(fit.labels, fit.weights, strict=True)]
    remarks = Bullets([*fit.reasons, *fit.notes])
    return Section("Models", [Grid(["model", "weight"], rows), remarks])


def auto_document(fit: AutoFit) -> dict[str, Any]:
    """The keys that an automatic forecast adds to a forecast's document."""
    members = [
        {"label": text, "weight": weight, "order": member.order, "seasonal": member.seasonal}
        for text, weight, member in zip(fit.labels, fit.weights, fit.members, strict=True)
    ]
    return {"period": fit.period, "members": members, "reasons": fit.reasons, "notes": fit.notes}


def many_table(found: ManyForecasts, level: float) -> tuple[Sequence[str], Rows]:
    return COLUMNS, ([name, label(time), *figures] for name, time, *figures in found.rows(level))


def many_section(found: ManyForecasts, level: float) -> Section:
    header, rows = many_table(found, level)
    remarks = [f"{name}: {' '.join(notes)}" for name, notes in found.notes.items()]
    limits = f"The lower and upper limits are at {100 * level:g}%."
    return Section("Forecasts", [Grid(header, list(rows)), limits, Bullets(remarks)])


def many_document(found: ManyForecasts, level: float) -> dict[str, Any]:
    return {
        "format": "pyboxjen-forecasts",
        "version": 1,
        "forecasts": {name: forecast_document(one, level) for name, one in found.forecasts.items()},
        "failures": found.failures,
        "notes": found.notes,
    }


def backtest_section(test: Backtest) -> Section:
    caption = "The forecasts from each origin, and the errors at each lead."
    return Section(
        "Back-test", [Plot(partial(plot_backtest, test), caption), Verbatim(test.summary())]
    )


def _by_series(test: Backtest, name: str) -> Any:
    return np.reshape(getattr(test, name), (len(test.origins), test.steps, -1))


def backtest_table(test: Backtest) -> tuple[Sequence[str], Rows]:
    """A row for each series, origin and lead."""
    parts = ("actual", "forecasts", "lower", "upper", "errors")
    figures = np.stack([_by_series(test, name) for name in parts], axis=-1)
    times = times_of(test.index, len(test.data))
    rows = (
        [name, times[origin - 1], lead + 1, times[origin + lead], *figures[number, lead, column]]
        for column, name in enumerate(test.names)
        for number, origin in enumerate(test.origins)
        for lead in range(test.steps)
    )
    return [
        "series",
        "origin",
        "lead",
        "time",
        "actual",
        "forecast",
        "lower",
        "upper",
        "error",
    ], rows


def backtest_document(test: Backtest) -> dict[str, Any]:
    def measures(one: Backtest) -> dict[str, Any]:
        by_lead = {name: np.reshape(getattr(one, name), (one.steps, -1)) for name in MEASURES}
        overall = {name: np.atleast_1d(value) for name, value in one.overall.items()}
        return {**by_lead, "overall": overall}

    settings = ("names", "origins", "steps", "period", "level", "refit", "notes")
    return {
        "format": "pyboxjen-backtest",
        "version": 1,
        **{name: getattr(test, name) for name in settings},
        **measures(test),
        **{name: _by_series(test, name) for name in ("forecasts", "errors")},
        "naive": measures(test.naive) if test.naive else None,
    }
