"""How well a model forecasts the last rows when it is fitted without them."""

import warnings
from functools import partial
from typing import Any

import numpy as np

from pyboxjen._wording import message_of, option
from pyboxjen.errors import InputError
from pyboxjen.models import (
    ARIMA,
    VARMA,
    AutoFit,
    Backtest,
    Fit,
    Input,
    Pulse,
    Step,
    TransferFit,
    TransferFunction,
    auto,
    backtest,
    yule_walker,
)
from pyboxjen.models.internal import FACTORS, Data, Response, counted, whole_number
from pyboxjen.reports._series import AnyFit, data_of

# The test; or why it could not be made; or None if it was not wanted.
HoldOut = Backtest | str | None
_USUAL_ROWS, _FEWEST_ROWS = 12, 4


def rows_to_hold_out(asked: int | None, steps: int | None, rows: int) -> int:
    """Those `asked` for; or as many as are forecast, but no more than a quarter of the data."""
    if asked is None:
        return min(max(steps or _USUAL_ROWS, _FEWEST_ROWS), rows // 4)
    if whole_number(asked, "holdout") >= rows:
        raise InputError(
            f"{asked} of {counted(rows, 'row')} cannot be held out. Lower "
            + option("holdout")
            + "."
        )
    return asked


def hold_out(fit: AnyFit | AutoFit, rows: int, level: float, **options: Any) -> HoldOut:
    """Fit the same model afresh to all but the last `rows`, and forecast those.

    No estimate of `fit` is used, even as a starting point. `options` go to `backtest`.
    """
    if not rows:
        return None
    table, k = data_of(fit), len(fit.names)
    series = Data(table.values[:, :k], fit.names, table.index)
    if len(table.names) > k:
        options["exog"] = Data(table.values[:, k:], table.names[k:], table.index)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            model, settings = _recipe(fit)
            origins = [len(table.values) - rows]
            return backtest(model, series, rows, origins, level=level, **settings, **options)
    except InputError as error:
        return "There is no hold-out error. " + message_of(error)


def _recipe(fit: AnyFit | AutoFit) -> tuple[Any, dict[str, Any]]:
    """The model that was fitted, and how, as `backtest` takes them."""
    if isinstance(fit, AutoFit):
        return auto, {"period": fit.period or 1}
    if fit._model.differences.other_lags:
        raise InputError("The series has differences that the orders of a model cannot describe.")
    restrictions, prepared = fit._estimate.restrictions, fit._prepared
    blocks = zip((*FACTORS, restrictions.level), restrictions.held, strict=True)
    noise: dict[str, Any] = {
        "order": fit.order,
        "seasonal": fit.seasonal,
        "fixed": {name: block for name, block in blocks if block.size},
    }
    powers = [_power(power) for power in prepared.powers]
    if isinstance(fit, TransferFit):
        terms = {held.name: _term(held, fit) for held in restrictions.terms}
        return TransferFunction(terms, transform=powers[0], **noise), {"method": fit.method}
    outliers: dict[int, list[int]] = {}
    for row, column in prepared.outliers:
        outliers.setdefault(column, []).append(row)
    detrend = prepared.trend.any(axis=0).tolist()
    model = VARMA(transform=powers, detrend=detrend, outliers=outliers or None, **noise)
    if fit.method == "yule-walker":
        return partial(_by_yule_walker, model), {}
    return model, {"method": fit.method}


def _by_yule_walker(model: VARMA, past: Data) -> Fit:
    return yule_walker(model._prepare(past), model.order[0])


def _power(power: float) -> float | None:
    return None if np.isnan(power) else float(power)


def _term(held: Response, fit: TransferFit) -> Input | Step | Pulse:
    """The input as it was specified. `held` has NaN for each free coefficient."""
    shape = held.delay, len(held.omega) - 1, len(held.delta)
    parts = {"omega": held.omega, "delta": held.delta}
    fixed = {name: values for name, values in parts.items() if not np.isnan(values).all()}
    if held.event:
        return (Step if held.event.kind == "step" else Pulse)(held.event.row, *shape, fixed=fixed)
    own = fit.input_models.get(held.name)
    model = ARIMA(own.order, seasonal=own.seasonal, constant=bool(own.mean)) if own else None
    transform = _power(held.power)
    return Input(*shape, fixed=fixed, transform=transform, model=model, presample=held.presample)
