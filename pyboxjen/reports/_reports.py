"""One result as text, JSON or HTML."""

from __future__ import annotations

from pyboxjen._json import json_text
from pyboxjen.errors import InputError
from pyboxjen.models import (
    AutoFit,
    Backtest,
    Fit,
    Forecast,
    Identification,
    ManyForecasts,
    TransferFit,
)
from pyboxjen.models.internal import probability
from pyboxjen.reports import _documents
from pyboxjen.reports._blocks import Section
from pyboxjen.reports._content.automatic import auto_sections, backtest_sections, many_sections
from pyboxjen.reports._content.data import Source
from pyboxjen.reports._content.fit import answer_section, fit_sections
from pyboxjen.reports._content.identification import identification_sections
from pyboxjen.reports._hold_out import HoldOut, hold_out, rows_to_hold_out
from pyboxjen.reports._html import as_html
from pyboxjen.reports._text import as_text

Result = Identification | Fit | TransferFit | AutoFit | Forecast | ManyForecasts | Backtest


def text_report(
    result: Result,
    *,
    forecast: Forecast | None = None,
    level: float = 0.95,
    lags: int | None = None,
    holdout: int | None = None,
) -> str:
    """The report that the commands print: first the answer, and then the evidence.

    Parameters
    ----------
    result : Identification, Fit, TransferFit, AutoFit, Forecast, ManyForecasts or Backtest
        What to report.
    forecast : Forecast, optional
        For a fit, a forecast that was made from it.
    level : float, default 0.95
        The probability of the limits about forecasts and missing values.
    lags : int, optional
        For a fit, the largest lag of the residual checks. By default, that of its `check`.
    holdout : int, optional
        For a fit, the model is fitted again without this many of the last rows, and its forecasts
        of them are scored; 0 leaves that out. Held coefficients stay held. By default it is the
        number of forecasts (at least 4, and 12 if there are none), up to a quarter of the rows.

    Returns
    -------
    str

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> fit = bj.ARIMA((1, 1, 0)).fit(bj.datasets.load("gnp"))
    >>> text = reports.text_report(fit, forecast=fit.forecast(3))
    >>> text.splitlines()[2].startswith("The forecast of gnp for 1978 is")
    True
    """
    return as_text(_sections(result, forecast, level, lags, holdout))


def html_report(
    result: Result,
    *,
    forecast: Forecast | None = None,
    level: float = 0.95,
    lags: int | None = None,
    holdout: int | None = None,
    title: str = "pyboxjen report",
) -> str:
    """The report with its plots, as a web page that needs no other file and has no scripts.

    Parameters
    ----------
    result : Identification, Fit, TransferFit, AutoFit, Forecast, ManyForecasts or Backtest
        What to report.
    forecast : Forecast, optional
        For a fit, a forecast that was made from it.
    level : float, default 0.95
        The probability of the limits about forecasts and missing values.
    lags : int, optional
        For a fit, the largest lag of the residual checks. By default, that of its `check`.
    holdout : int, optional
        For a fit, the model is fitted again without this many of the last rows, and its forecasts
        of them are scored; 0 leaves that out. Held coefficients stay held. By default it is the
        number of forecasts (at least 4, and 12 if there are none), up to a quarter of the rows.
    title : str, default "pyboxjen report"
        The page's heading.

    Returns
    -------
    str
        The whole page. Save it as UTF-8.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> fit = bj.ARIMA((1, 1, 0)).fit(bj.datasets.load("gnp"))
    >>> from pathlib import Path
    >>> page = reports.html_report(fit, forecast=fit.forecast(3), title="GNP")
    >>> _ = Path("gnp.html").write_text(page, encoding="utf-8")
    """
    return as_html(title, _sections(result, forecast, level, lags, holdout))


def json_report(
    result: Result,
    *,
    forecast: Forecast | None = None,
    level: float = 0.95,
    lags: int | None = None,
    holdout: int = 0,
) -> str:
    """The report's figures with every digit, as the commands' ``--json`` gives them.

    Parameters
    ----------
    result : Identification, Fit, TransferFit, AutoFit, Forecast, ManyForecasts or Backtest
        What to report.
    forecast : Forecast, optional
        For a fit, a forecast that was made from it.
    level : float, default 0.95
        The probability of the limits about forecasts and missing values.
    lags : int, optional
        For a fit, the largest lag of the residual checks. By default, that of its `check`.
    holdout : int, default 0
        For a fit, the model is fitted again without this many of the last rows, and its forecasts
        of them are scored. Held coefficients stay held.

    Returns
    -------
    str
        A JSON document, whose keys docs/commands.md lists. What is missing or infinite is null.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> fit = bj.ARIMA((1, 1, 0)).fit(bj.datasets.load("gnp"))
    >>> import json
    >>> document = json.loads(reports.json_report(fit))
    >>> document["format"], document["parameters"][0]["name"]
    ('pyboxjen-fit', 'phi1')
    """
    test = _checked_hold_out(result, forecast, level, holdout)
    if isinstance(result, Identification):
        return json_text(_documents.identification_document(result))
    if isinstance(result, Forecast):
        return json_text(_documents.forecast_document(result, level))
    if isinstance(result, Backtest):
        return json_text(_documents.backtest_document(result))
    if isinstance(result, ManyForecasts):
        return json_text(_documents.many_document(result, level))
    if isinstance(result, AutoFit):
        return json_text(_documents.auto_document(result, _needed(forecast), level, test))
    return json_text(_documents.fit_document(result, lags, forecast, level, test))


def _needed(forecast: Forecast | None) -> Forecast:
    if forecast is None:
        raise InputError(
            "An automatic fit's JSON is its forecast. Give forecast=fit.forecast(steps)."
        )
    return forecast


def _checked_hold_out(
    result: Result, forecast: Forecast | None, level: float, holdout: int | None
) -> HoldOut:
    """The hold-out test of a fit, once the arguments have been found to go together."""
    if not isinstance(result, Result):
        raise InputError(
            f"There is no report of a {type(result).__name__}. Give the result of identify, fit, "
            "auto, forecast or backtest."
        )
    probability(level, "level")
    is_own = isinstance(forecast, Forecast) and forecast.names == getattr(result, "names", None)
    if not isinstance(result, Fit | TransferFit | AutoFit):
        if forecast is not None or holdout:
            raise InputError("forecast and holdout go with a fit. Give the fit as the result.")
        return None
    if forecast is not None and not is_own:
        raise InputError("A forecast goes with its fit: give forecast=fit.forecast(steps).")
    steps = len(forecast.mean) if forecast else None
    return hold_out(result, rows_to_hold_out(holdout, steps, len(result.data)), level)


def _sections(
    result: Result, forecast: Forecast | None, level: float, lags: int | None, holdout: int | None
) -> list[Section]:
    test = _checked_hold_out(result, forecast, level, holdout)
    if isinstance(result, Identification):
        return identification_sections(result, Source())
    if isinstance(result, Forecast):
        return [answer_section(result, level, None)]
    if isinstance(result, Backtest):
        return backtest_sections(result, Source())
    if isinstance(result, ManyForecasts):
        return many_sections(result, level, Source())
    if isinstance(result, AutoFit):
        return auto_sections(result, forecast, level, test, Source())
    return fit_sections(result, forecast, level, lags, test, Source())
