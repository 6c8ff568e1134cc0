"""One result as text, JSON or HTML."""

from pyboxjen._json import json_text
from pyboxjen.errors import InputError
from pyboxjen.models import Forecast
from pyboxjen.models._selection.identification import Identification
from pyboxjen.reports import _documents, _sections
from pyboxjen.reports._blocks import Section, as_text
from pyboxjen.reports._html import as_html
from pyboxjen.reports._series import AnyFit, data_of

Result = Identification | AnyFit | Forecast


def text_report(
    result: Result,
    *,
    forecast: Forecast | None = None,
    level: float = 0.95,
    lags: int | None = None,
) -> str:
    """The tables that the commands print, for an identification, a fit or a forecast.

    A fit may have a `forecast` with it, whose limits are at `level`. `lags` is for its residuals.
    """
    return as_text(_sections_of(result, forecast, level, lags))


def html_report(
    result: Result,
    *,
    forecast: Forecast | None = None,
    level: float = 0.95,
    lags: int | None = None,
    title: str = "pyboxjen report",
) -> str:
    """`text_report` with plots, as a page that needs no other file. Save it as UTF-8."""
    return as_html(title, _sections_of(result, forecast, level, lags))


def json_report(
    result: Result,
    *,
    forecast: Forecast | None = None,
    level: float = 0.95,
    lags: int | None = None,
) -> str:
    """The figures of `text_report`, with every digit, as the commands' --json gives them."""
    _check(result, forecast)
    if isinstance(result, Identification):
        return json_text(_documents.identification_document(result))
    if isinstance(result, Forecast):
        return json_text(_documents.forecast_document(result, level))
    return json_text(_documents.fit_document(result, lags, forecast, level))


def _check(result: object, forecast: object) -> None:
    if not isinstance(result, Result):
        raise InputError(
            f"There is no report of a {type(result).__name__}. Give the result of identify, fit "
            "or forecast."
        )
    if forecast is None:
        return
    if isinstance(result, Identification | Forecast) or not isinstance(forecast, Forecast):
        raise InputError("A forecast goes with its fit: give forecast=fit.forecast(steps).")


def _sections_of(
    result: Result, forecast: Forecast | None, level: float, lags: int | None
) -> list[Section]:
    _check(result, forecast)
    if isinstance(result, Identification):
        return _sections.identification_sections(result)
    if isinstance(result, Forecast):
        return [_sections.forecast_section(result, level, None)]
    sections = _sections.fit_sections(result, lags)
    if forecast:
        sections.append(_sections.forecast_section(forecast, level, data_of(result)))
    return sections
