"""Identifying a transfer function from a prewhitened cross-correlation."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.box_cox import Power
from pyboxjen.models._data.columns import prepared_pair
from pyboxjen.models._data.intake import DataLike
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.model import Model
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.known import KnownModel
from pyboxjen.models._results.prewhitened import Prewhitened, autoregression, correlate, whiten
from pyboxjen.models._selection.preliminary import PreliminaryTransfer, suggest
from pyboxjen.models._specification.transfer import TransferFunction
from pyboxjen.models._specification.varma import ARIMA, VARMA


@dataclass(frozen=True, eq=False, repr=False)
class TransferIdentification(Prewhitened):
    """What `prewhiten` finds: the correlations, and a transfer function to try.

    Its properties `suggestion` and `suggested_model` hold that transfer function.

    Attributes
    ----------
    values, feedback, impulse_weights, nobs, names, model
        As in `Prewhitened`.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> table = bj.datasets.load("sales_lead")
    >>> found = bj.prewhiten(table["sales"], table["lead"], bj.ARIMA((0, 1, 1)))
    >>> found.suggested_model.fit(table["sales"], table["lead"]).delay
    {'lead': 3}
    """

    # The input's transform, and the output's.
    _transforms: tuple[Power, Power]

    def preliminary(
        self, delay: int = 0, numerator: int = 0, denominator: int = 0
    ) -> PreliminaryTransfer:
        """First estimates of ω and δ from `impulse_weights`, for orders of your own choice.

        Parameters
        ----------
        delay, numerator, denominator : int, default 0
            The delay, and the degrees of ω(B) and δ(B). Their sum may not exceed the largest lag.

        Returns
        -------
        PreliminaryTransfer

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> found = bj.prewhiten(table["sales"], table["lead"], bj.ARIMA((0, 1, 1)))
        >>> found.preliminary(3, numerator=1, denominator=1).omega.round(1).tolist()
        [4.7, 0.4]
        """
        return PreliminaryTransfer.from_weights(self.impulse_weights, delay, numerator, denominator)

    @cached_property
    def suggestion(self) -> PreliminaryTransfer | None:
        """The delay, orders and first estimates that best suit the weights; None for no effect.

        Numerators up to degree 3 and denominators up to degree 2 are compared by BIC. All the lags
        count, so its delay may differ from `delay`, which a single lag can set by chance.
        """
        return suggest(self.impulse_weights, self.impulse_stderr, self.nobs)

    @cached_property
    def suggested_model(self) -> TransferFunction | None:
        """The `suggestion` as a model to fit to the undifferenced series.

        It has their transforms and differences, but not any detrending or outliers. The input keeps
        its orders, so that it can be forecast. The noise is a first guess: ARMA(1,1), with one
        seasonal coefficient if the input's model has a period. It is None if there is no
        suggestion, or if the series were differenced at more than one seasonal lag.
        """
        model = self.model._model
        d, seasonal_d, period, other_lags = model.differences
        if self.suggestion is None or other_lags:
            return None
        seasonal = (0, seasonal_d, 1, period) if seasonal_d else (1, 0, 0, period)
        return TransferFunction(
            replace(self.suggestion.input, transform=self._transforms[0], model=_orders_of(model)),
            order=(1, d, 1),
            seasonal=seasonal if period > 1 else None,
            constant=d + seasonal_d < 2,
            transform=self._transforms[1],
        )

    @property
    def advice(self) -> str:
        """The `suggestion`, in a sentence."""
        if (first := self.suggestion) is None:
            return "No transfer function is suggested: the correlations show no clear effect."
        values = [
            f"{name}{lag} = {value:.3g}"
            for name, coefficients, start in (("omega", first.omega, 0), ("delta", first.delta, 1))
            for lag, value in enumerate(coefficients, start)
        ]
        return (
            f"Try Input(delay={first.delay}, numerator={first.numerator}, "
            f"denominator={first.denominator}). Preliminary estimates: {', '.join(values)}."
        )

    def summary(self) -> str:
        """A table by lag, and then the transfer function to try.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> found = bj.prewhiten(table["sales"], table["lead"], bj.ARIMA((0, 1, 1)))
        >>> print(found.summary().splitlines()[-1].partition(".")[0])
        Try Input(delay=3, numerator=0, denominator=1)
        """
        return _text.paragraphs(super().summary(), self.advice)


def _orders_of(model: Model) -> ARIMA:
    """The model to be fitted that has the form of this one."""
    p, seasonal_p, q, seasonal_q = map(len, model.blocks[:4])
    d, seasonal_d, period, _ = model.differences
    seasonal = (seasonal_p, seasonal_d, seasonal_q, period) if period > 1 else None
    return ARIMA((p, d, q), seasonal=seasonal, constant=bool(model.constant.any()))


def _transform_of(prepared: Prepared) -> Power:
    power = float(prepared.powers[0])
    if np.isnan(power):
        return None
    return "log" if power == 0 else power


def prewhiten(
    y: DataLike, x: DataLike, model: VARMA | KnownModel | None = None, *, lags: int | None = None
) -> TransferIdentification:
    """Find how an input drives an output, and suggest a transfer function.

    The input's own memory blurs its correlations with the output. So the input is filtered to white
    noise α, the output is passed through the same filter to give β, and those two are correlated.
    The output's response to a pulse in the input, l periods later, is then about
    v(l) = corr(α(t − l), β(t)) sd(β) / sd(α).

    Parameters
    ----------
    y, x : array_like, Table, Series or Prepared
        The output and the input, one series each. NaN in the output is a missing value. For a
        transform, or for differences without a model, pass ``prepare(...)`` of the series.
    model : ARIMA, Fit or Process, default None
        The input's model, which is fitted if it is an ARIMA. Its differences apply to both series.
        None gives the autoregression with the best AIC.
    lags : int, default None
        The largest lag. None gives 12, or half the rows if that is less.

    Returns
    -------
    TransferIdentification
        A `Prewhitened` that also has a `suggestion` and a `suggested_model`. Printing it gives a
        table by lag, and the suggestion.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> table = bj.datasets.load("sales_lead")
    >>> found = bj.prewhiten(table["sales"], table["lead"], bj.ARIMA((0, 1, 1)), lags=6)
    >>> found.impulse_weights[3:].round(1).tolist()
    [4.7, 3.1, 2.4, 1.8]
    >>> found.suggestion.delay, found.suggestion.numerator, found.suggestion.denominator
    (3, 0, 1)
    """
    output, series = prepared_pair(y, x)
    if model is None:
        model = autoregression(series)
    elif isinstance(model, VARMA):
        model = model.fit(series if isinstance(x, Prepared) else series._data)
    if not isinstance(model, KnownModel) or len(model.names) != 1:
        raise InputError(f"model is {model!r}. Give an ARIMA, a fit or a Process of one series.")
    if isinstance(model, Fit) and not isinstance(x, Prepared):
        own = model.prepared
        series = Prepared(series._data, own.powers, own.trend, own.outliers, own._differences)
    differences = model._model.differences
    for prepared in (series, output):
        if prepared._differences.lost and sorted(prepared._differences.lags) != sorted(
            differences.lags
        ):
            raise InputError(
                f"{prepared.names[0]!r} is differenced otherwise than the input's model. Give the "
                "differences once, in the model."
            )
    if len(output._levels) < (needed := differences.lost + model._model.ar.degree + 3):
        raise InputError(f"This model needs {needed} rows, and there are {len(output._levels)}.")
    shocks, filtered = (
        whiten(model._model, prepared._levels[:, 0]) for prepared in (series, output)
    )
    found = correlate(shocks, filtered, (series.names[0], output.names[0]), lags, model)
    transforms = _transform_of(series), _transform_of(output)
    return TransferIdentification(**vars(found), _transforms=transforms)
