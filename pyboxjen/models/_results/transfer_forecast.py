"""Forecasts of the output, with each input's share of the values and of the errors."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.filters import joined, lagged, restored
from pyboxjen.models._data import dates as _dates
from pyboxjen.models._data.intake import listed
from pyboxjen.models._engine.terms import Response, System
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.forecast import Forecast
from pyboxjen.models._results.known import KnownModel
from pyboxjen.models._state.recursions import Arima, ArimaState


@dataclass(frozen=True, eq=False, repr=False)
class TransferForecast(Forecast):
    """A Forecast that is the sum of `components` and `noise`.

    Its variance is the sum of `component_variances` and `noise_variance`. Under a transform of the
    output, all four are on the transformed scale.
    """

    noise: Array
    noise_variance: Array
    _input_names: tuple[str, ...]
    _components: Array
    _variances: Array
    _inputs: Array

    @property
    def components(self) -> dict[str, Array]:
        """Each input's effect z, by name."""
        return dict(zip(self._input_names, self._components, strict=True))

    @property
    def component_variances(self) -> dict[str, Array]:
        """The variance of each component's error, which is zero for an input that is known."""
        return dict(zip(self._input_names, self._variances, strict=True))

    @property
    def inputs(self) -> dict[str, Array]:
        """Each input's future, given or forecast; NaN where a delay made it unnecessary."""
        return dict(zip(self._input_names, self._inputs, strict=True))


class Future(NamedTuple):
    """An input's coming values, their effects on the output, and the variance of those."""

    values: Array
    effects: Array
    variance: Array


def _variance(arima: Arima, psi: Array, doubts: Sequence[Array] | Array) -> Array:
    return np.asarray(arima.variance * (np.cumsum(psi**2) + sum(row**2 for row in doubts)))


def future_of(
    response: Response,
    past: Array,
    steps: int,
    given: Array,
    own: ArimaState | None,
    source: Arima | None,
) -> Future:
    """`given` is known, unless `source` forecast it. The input's `own` model supplies the rest."""
    values, variance, known = given[:steps], np.zeros(steps), min(len(given), steps)
    if source is not None:
        variance = _variance(source, response.from_rest(source.psi(steps)), ())
    elif own is not None and known < steps:
        ahead, doubt = (own.advance(values)[0] if known else own).project(steps - known)
        values, psi = joined(values, ahead), lagged(own.arima.psi(steps), known)
        doubts = [response.from_rest(joined(np.zeros(known), row)) for row in doubt]
        variance = _variance(own.arima, response.from_rest(psi), doubts)
    if len(values) < steps - response.delay:
        aside = " forecast_by only widens the standard errors of values in x." * bool(source)
        raise InputError(
            f"Forecasting {steps} steps needs {steps - response.delay} future values of "
            f"{response.name!r}, and there are {known}. Give them in x, forecast at most "
            f"{known + response.delay} steps, or fit with Input(model=ARIMA(...)) so that the "
            f"input is forecast too.{aside}"
        )
    missing = np.full(steps - len(values), np.nan)
    effects = response.advance(past, joined(values, missing))[1]
    return Future(joined(restored(values, response.power), missing), effects, variance)


def forecast_from(
    system: System,
    noise: ArimaState,
    futures: Sequence[Future],
    origin: int,
    index: _dates.Index,
    steps: int,
) -> TransferForecast:
    """The inputs' effects and the noise together. Their errors are taken to be independent."""
    ahead, doubt = noise.project(steps)
    variance = _variance(system.noise, system.noise.psi(steps), doubt)
    inputs, effects, variances = np.reshape(futures, (-1, 3, steps)).swapaxes(0, 1)
    return TransferForecast(
        origin=origin,
        names=(system.output,),
        index=index,
        _centre=(ahead + effects.sum(axis=0))[:, None],
        _covariance=(variance + variances.sum(axis=0))[:, None, None],
        _powers=np.array([system.power]),
        _scalar=True,
        noise=ahead,
        noise_variance=variance,
        _input_names=tuple(response.name for response in system.responses),
        _components=effects,
        _variances=variances,
        _inputs=inputs,
    )


def forecasters(models: object, system: System) -> Iterator[tuple[str, Arima]]:
    """The checked models that, the user says, forecast some of the inputs."""
    responses = {response.name: response for response in system.observed}
    if not isinstance(models, Mapping) or not set(models) <= set(responses):
        raise InputError(f"forecast_by must map some of {listed(responses)} to their models.")
    for name, model in models.items():
        if not isinstance(model, KnownModel) or len(model.names) != 1:
            raise InputError(
                f"forecast_by[{name!r}] is {model!r}. Give a fit or a Process of one series."
            )
        if isinstance(model, Fit) and not np.array_equal(
            model.prepared.powers, [responses[name].power], equal_nan=True
        ):
            raise InputError(
                f"forecast_by[{name!r}] was fitted under another transform than the input's. Use "
                "the same transform for both."
            )
        yield name, Arima.of(model._model.invertible())
