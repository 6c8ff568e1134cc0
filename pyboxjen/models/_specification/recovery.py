"""The specification of a fit that has none at hand: one that was loaded, pruned or applied."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.terms import Response, term_values
from pyboxjen.models._interventions import Pulse, Step, Term
from pyboxjen.models._results.fitted import Fitted
from pyboxjen.models._results.noise import NoiseParameters
from pyboxjen.models._results.transfer_fit import TransferFit
from pyboxjen.models._specification.terms import Input
from pyboxjen.models._specification.transfer import TransferFunction
from pyboxjen.models._specification.varma import ARIMA, VARMA


def _transform(power: float) -> str | float | None:
    return None if np.isnan(power) else float(power) or "log"


def _noise(known: NoiseParameters, fixed: Mapping[str, Array], scalar: bool) -> dict[str, Any]:
    """The arguments for these orders and held values. A mean of 0 is `constant=False`."""
    fixed = {name: held.ravel() if scalar else held for name, held in fixed.items()}
    constant = "mean" not in fixed or bool(fixed["mean"].any())
    if not constant:
        del fixed["mean"]
    orders = {"order": known.order, "seasonal": known.seasonal}
    return {**orders, "constant": constant, "fixed": fixed or None}


def _term(held: Response, fit: TransferFit) -> Term:
    """The input as it was specified. `held` has NaN for each free coefficient."""
    shape = held.delay, len(held.omega) - 1, len(held.delta)
    parts = {"omega": held.omega, "delta": held.delta}
    fixed = {name: values for name, values in parts.items() if not np.isnan(values).all()} or None
    if held.event:
        return (Step if held.event.kind == "step" else Pulse)(held.event.row, *shape, fixed=fixed)
    model = None
    if own := fit.input_models.get(held.name):
        level = {} if own.mean else {"mean": np.zeros(1)}
        model = ARIMA(**_noise(own, held.model_fixed or level, True))
    transform = _transform(held.power)
    return Input(*shape, fixed=fixed, transform=transform, model=model, presample=held.presample)


def specification_of(fit: Fitted) -> VARMA | TransferFunction:
    """The model that, fitted to `fit.data`, gives `fit`."""
    restrictions, prepared = fit._estimate.restrictions, fit.prepared
    fixed, powers = restrictions.as_fixed(), list(map(_transform, fit.powers))
    for column in fit._estimate.free_powers:
        powers[column] = "estimate"
    if isinstance(fit, TransferFit):
        terms = {held.name: _term(held, fit) for held in restrictions.terms}
        return TransferFunction(terms, transform=powers[0], **_noise(fit, fixed, True))
    if not np.isnan(beta := term_values(restrictions.terms)).all():
        fixed["beta"] = beta.reshape(-1, len(fit.names))
    outliers: dict[int, list[int]] = {}
    for row, column in prepared.outliers:
        outliers.setdefault(column, []).append(row)
    detrend = [bool(line.any()) for line in prepared.trend.T]
    model = (ARIMA if fit._scalar else VARMA)(
        transform=powers[0] if len(set(powers)) == 1 else powers,
        detrend=detrend[0] if len(set(detrend)) == 1 else detrend,
        outliers=outliers or None,
        difference_lags=prepared._differences.other_lags,
        **_noise(fit, fixed, fit._scalar),
    )
    vars(model)["_includes_preparation"] = True
    return model
