"""Results as JSON documents. Arrays keep their axes for the series, even if there is only one.

A version changes only when a key is removed or changes its meaning. See docs/commands.md.
"""

from dataclasses import asdict
from typing import Any

import numpy as np

from pyboxjen._times import label
from pyboxjen.models import (
    AutoFit,
    AutoForecast,
    Backtest,
    Correlations,
    Diagnostics,
    Fit,
    FitComparison,
    Forecast,
    Identification,
    ManyForecasts,
    Outliers,
    Relations,
    TransferDiagnostics,
    TransferFit,
)
from pyboxjen.models.internal import FACTORS, Data, compare_nearby, series_of
from pyboxjen.reports._hold_out import HoldOut
from pyboxjen.reports._links import has_dynamics, links_of, reach
from pyboxjen.reports._series import (
    AnyFit,
    by_column,
    checks_of,
    data_of,
    forecast_columns,
    gaps_of,
    times_of,
)

Document = dict[str, Any]


def _document(kind: str, **content: object) -> Document:
    return {"format": f"pyboxjen-{kind}", "version": 1, **content}


def _attributes(result: object, *names: str) -> Document:
    return {name: getattr(result, name) for name in names}


def _span(data: Data) -> Document:
    first, last = (data.index[0], data.index[-1]) if data.index else (None, None)
    return {"names": data.names, "rows": len(data.values), "first_time": first, "last_time": last}


def identification_document(found: Identification) -> Document:
    return _document(
        "identification",
        **_span(series_of(found.given.series)),
        given=_correlations(found.given),
        prepared=_correlations(found.prepared) if found.prepared else None,
        reasons=found.reasons,
        exog_names=found.exog_names,
        suggestion=asdict(found.suggestion),
        candidates=[asdict(candidate) for candidate in found.candidates],
        undifferenced=asdict(found.undifferenced) if found.undifferenced else None,
        lead=asdict(found.lead) if found.lead else None,
        indicators=[asdict(indicator) for indicator in found.indicators],
        comparison=_comparison(found.comparison),
    )


def _comparison(found: FitComparison | None) -> Document | None:
    keys = "labels", "nobs", "parameters", "loglik", "aic", "aicc", "bic", "notes"
    return _attributes(found, *keys) if found else None


def _relations(found: Relations) -> Document:
    keys = "eigenvalues", "eigenvectors", "covariance_eigenvalues", "covariance_eigenvectors"
    return _attributes(found, *keys, "approximate")


def _correlations(found: Correlations) -> Document:
    def each(name: str) -> Any:
        return np.array([getattr(one, name) for one in found.autocorrelations]).T

    keys = (
        "orders",
        "m_statistic",
        "p_value",
        "aic",
        "bic",
        "hq",
        "partial",
        "standardised",
        "sigma",
    )
    stepwise = None
    if table := found.stepwise:
        orders = table.orders if len(table.names) > 1 else ()
        relations = [_relations(table.relations(order)) for order in orders]
        stepwise = _attributes(table, "nobs", *keys) | {"relations": relations}
    return {
        "nobs": len(found.series),
        "box_cox": found.series.powers,
        "difference_lags": found.series.difference_lags,
        "mean": each("mean"),
        "variance": each("variance"),
        "acf": each("values"),
        "acf_stderr": each("stderr"),
        "pacf": each("partial"),
        "pacf_stderr": each("partial_stderr"),
        "cross_correlations": found.cross_correlations.values,
        "symbols": found.cross_correlations.symbols,
        "relations": _relations(found.relations) if found.relations else None,
        "stepwise": stepwise,
    }


def fit_document(
    fit: AnyFit, lags: int | None, forecast: Forecast | None, level: float, hold_out: HoldOut
) -> Document:
    k = len(fit.names)
    errors = np.sqrt(fit.parameter_covariance.diagonal())
    canonical = None
    if isinstance(fit, Fit) and k > 1:
        canonical = _attributes(fit.canonical(), "eigenvalues", "matrix")
    return _document(
        "fit",
        **_span(data_of(fit)) | {"names": fit.names},
        **_attributes(fit, "order", "seasonal", "method", "converged", "notes"),
        **_attributes(fit, "undetermined", "estimated_powers"),
        **_attributes(fit, "nobs", "loglik", "aic", "bic", "hq"),
        box_cox=fit.powers,
        parameters=[
            {"name": name, "estimate": value, "stderr": error}
            for name, value, error in zip(fit.parameter_names, fit.parameters, errors, strict=True)
        ],
        **{name: np.reshape(getattr(fit, name), (-1, k, k)) for name in FACTORS},
        mean=np.reshape(fit.mean, k),
        constant=np.reshape(fit.constant, k),
        sigma=np.reshape(fit.sigma, (k, k)),
        inputs=_inputs(fit) if isinstance(fit, TransferFit) else [],
        exog_names=fit.exog_names if isinstance(fit, Fit) else (),
        beta=np.reshape(fit.beta, (-1, k)) if isinstance(fit, Fit) else [],
        sum_of_squares=fit.sum_of_squares,
        residuals=by_column(fit.residuals),
        one_step={key: by_column(getattr(fit.one_step, key)) for key in ("mean", "stderr")},
        interpolated=[gap._asdict() for gap in gaps_of(fit, level)],
        checks=_checks(check) if (check := checks_of(fit, lags)) else None,
        canonical=canonical,
        effects=[asdict(effect) for effect in fit.effect_sizes(level)],
        **_dynamics(fit),
        nearby=None if hold_out is None else _comparison(compare_nearby(fit)),
        hold_out=hold_out_figures(hold_out),
        forecast=forecast_document(forecast, level) if forecast else None,
    )


def _dynamics(fit: AnyFit) -> Document:
    if not isinstance(fit, Fit) or not has_dynamics(fit):
        return {"causality": [], "responses": None, "variance_shares": None}
    return {
        "causality": [
            {
                "causes": causes,
                "effects": effects,
                **_attributes(test, "statistic", "df", "p_value"),
            }
            for causes, effects, test in links_of(fit)
        ],
        "responses": _attributes(fit.responses(reach(fit)), "values", "stderr"),
        "variance_shares": fit.variance_shares(reach(fit)),
    }


def _inputs(fit: TransferFit) -> list[Document]:
    return [
        {
            "name": name,
            **{key: getattr(fit, key)[name] for key in ("delay", "omega", "delta", "gain")},
            "box_cox": power,
        }
        for name, power in fit.input_powers.items()
    ]


def _checks(check: Diagnostics) -> Document:
    def figures(test: object) -> Document:
        return _attributes(test, "statistic", "df", "p_value")

    def by_series(test: object) -> Document:
        return {key: np.atleast_1d(value) for key, value in figures(test).items()}

    inputs = check.input_tests if isinstance(check, TransferDiagnostics) else {}
    return {
        "lags": len(check.correlations.values) - 1,
        "box_pierce": by_series(check.box_pierce),
        "ljung_box": by_series(check.ljung_box),
        "portmanteau": figures(check.portmanteau),
        "cross_correlations": check.correlations.values,
        "inputs": [{"name": name, **figures(test)} for name, test in inputs.items()],
    }


def forecast_document(forecast: Forecast, level: float) -> Document:
    mean, stderr, lower, upper = forecast_columns(forecast, level).T
    dated = forecast.index is not None
    return _document(
        "forecast",
        names=forecast.names,
        origin=forecast.origin,
        times=times_of(forecast.index, len(mean), forecast.origin).labels if dated else None,
        level=level,
        mean=mean,
        stderr=stderr,
        lower=lower,
        upper=upper,
    )


def _overall(test: Backtest) -> Document:
    return {name: np.atleast_1d(value) for name, value in test.overall.items()}


def hold_out_figures(test: HoldOut) -> Document | None:
    if not isinstance(test, Backtest) or test.naive is None:
        return None
    return {"rows": test.steps, **_overall(test), "naive": _overall(test.naive)}


def outlier_figures(found: Outliers) -> list[Document]:
    return [
        vars(each) | {"time": None if each.time is None else label(each.time)} for each in found
    ]


def auto_document(fit: AutoFit, forecast: Forecast, level: float, hold_out: HoldOut) -> Document:
    """A forecast's document, with the models that were combined."""
    members = [
        {"label": text, "weight": weight, **_attributes(member, "order", "seasonal")}
        for text, weight, member in zip(fit.labels, fit.weights, fit.members, strict=True)
    ]
    return {
        **forecast_document(forecast, level),
        **_attributes(fit, "period", "reasons", "exog_names"),
        "notes": forecast.notes if isinstance(forecast, AutoForecast) else fit.notes,
        "shocks": [vars(shock) for shock in fit.shocks],
        "members": members,
        "hold_out": hold_out_figures(hold_out),
    }


def many_document(found: ManyForecasts, level: float) -> Document:
    return _document(
        "forecasts",
        forecasts={str(key): forecast_document(one, level) for key, one in found.forecasts.items()},
        failures={str(key): why for key, why in found.failures.items()},
        notes={str(key): notes for key, notes in found.notes.items()},
    )


def backtest_document(test: Backtest) -> Document:
    def measures(one: Backtest) -> Document:
        by_lead = {name: by_column(getattr(one, name)) for name in one.overall}
        return {**by_lead, "overall": _overall(one)}

    shape = len(test.origins), test.steps, -1
    return _document(
        "backtest",
        **_attributes(test, "names", "origins", "steps", "period", "level", "refit", "notes"),
        **measures(test),
        **{name: np.reshape(getattr(test, name), shape) for name in ("forecasts", "errors")},
        naive=measures(test.naive) if test.naive else None,
    )
