"""The coming rows: the noise's forecasts, and each term's effect with its share of the errors.

The shocks of the inputs and of the noise are taken to be independent.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from pyboxjen._times import Index, following
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, covariance_root
from pyboxjen.models._basics.box_cox import inverse_box_cox
from pyboxjen.models._basics.filters import concatenated, lagged, restored
from pyboxjen.models._data import columns
from pyboxjen.models._data.intake import Data, DataLike
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.evaluation import Projection
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.terms import Response
from pyboxjen.models._engine.terms.effects import total_effect
from pyboxjen.models._results.forecast import Forecast, TransferForecast
from pyboxjen.models._results.totals import ErrorSources
from pyboxjen.models._state.recursions import ArimaState


class Future(NamedTuple):
    """An input's coming values and their effects.

    The effects' errors are `weights` applied to unit shocks, and a unit shock times each row of
    `carried`.
    """

    values: Array
    effects: Array
    weights: Array
    carried: Array

    @property
    def variance(self) -> Array:
        """The variance of each effect's error."""
        return np.asarray(np.cumsum(self.weights**2) + (self.carried**2).sum(axis=0))


def _future_of(
    term: Response, past: Array, steps: int, given: Array, own: ArimaState | None, by: Model | None
) -> Future:
    """`given` is known, unless the model `by` forecast it. The `own` model supplies the rest."""
    values, known = given[:steps], min(len(given), steps)
    weights, carried = np.zeros(steps), np.zeros((0, steps))
    if by is not None:
        weights = term.from_rest(by.psi(steps - 1).ravel()) * np.sqrt(by.sigma.item())
    elif own is not None and known < steps:
        ahead = (own.advance(values)[0] if known else own).project(steps - known)
        values, deviation = (
            concatenated(values, ahead.centre[:, 0]),
            np.sqrt(own.model.sigma.item()),
        )
        weights = term.from_rest(lagged(own.model.psi(steps - 1).ravel(), known)) * deviation
        errors = [term.from_rest(concatenated(np.zeros(known), row[:, 0])) for row in ahead.carried]
        carried = np.reshape(errors, (-1, steps)) * deviation
    if len(values) < steps - term.delay:
        aside = "" if by is None else " forecast_by only widens the standard errors of values in x."
        raise InputError(
            f"Forecasting {steps} steps needs {steps - term.delay} future values of "
            f"{term.name!r}, and there are {known}. Give them in x, forecast at most "
            f"{known + term.delay} steps, or fit with Input(model=ARIMA(...)) so that the "
            f"input is forecast too.{aside}"
        )
    missing = np.full(steps - len(values), np.nan)
    effects = term.advance(past, concatenated(values, missing))[1]
    return Future(concatenated(restored(values, term.power), missing), effects, weights, carried)


def either(x: DataLike | None, exog: DataLike | None) -> DataLike | None:
    """A transfer function's inputs, under whichever of their two names they were given."""
    if x is not None and exog is not None:
        raise InputError("x and exog are two names for the inputs. Give only one.")
    return exog if x is None else x


def coming_inputs(
    x: object, terms: Sequence[Response], outputs: Sequence[str], after: Index, argument: str
) -> dict[str, Data]:
    """The future values that a user gave in `x`, by input, after their transforms."""
    powers = {term.name: term.power for term in terms if term.event is None}
    found = columns.future_inputs(x, list(powers), outputs, after=after, argument=argument)
    return {
        name: replace(series, values=columns.levels(series, [powers[name]]).T)
        for name, series in found.items()
    }


class Origin(NamedTuple):
    """The terms after `rows` rows: each one's past, and the state of its input's own model."""

    rows: int
    terms: Sequence[Response]
    pasts: Sequence[Array]
    input_states: Sequence[ArimaState | None]

    def futures(
        self, steps: int, given: Mapping[str, Array], forecast_by: Mapping[str, Model]
    ) -> list[Future]:
        """Each term's future. `given` holds the inputs' coming values, after their transforms."""
        futures = []
        for term, past, own in zip(self.terms, self.pasts, self.input_states, strict=True):
            values = given.get(term.name, np.zeros(0))
            if term.event:
                values = term.event.values(self.rows, steps)
            with np.errstate(all="ignore"):
                futures.append(
                    _future_of(term, past, steps, values, own, forecast_by.get(term.name))
                )
        return futures


class ForecastParts(NamedTuple):
    """All that is known of the coming rows. `trend` is a line that was removed before modelling."""

    model: Model
    noise: Projection
    origin: Origin
    futures: Sequence[Future]
    trend: Array | float
    powers: Array
    names: tuple[str, ...]
    index: Index
    history: Data | None = None

    @classmethod
    def after(
        cls,
        prepared: Prepared,
        model: Model,
        noise: Projection,
        origin: Origin,
        futures: Sequence[Future],
    ) -> "ForecastParts":
        """The parts of a forecast from an origin within these data."""
        steps = len(noise.centre)
        index = following(prepared._data.index, origin.rows, steps)
        trend = prepared._line(origin.rows, steps)
        labels = prepared.names, index, prepared._data.head(origin.rows)
        return cls(model, noise, origin, futures, trend, prepared.powers, *labels)

    def _total(self, parts: Sequence[Array]) -> Array:
        return total_effect(self.origin.terms, parts, *self.noise.centre.shape)

    @property
    def centre(self) -> Array:
        """The forecasts on the transformed scale, (steps, k)."""
        return self.noise.centre + self._total([each.effects for each in self.futures]) + self.trend

    def _shared_fields(self, noise_covariance: Array, scalar: bool) -> dict[str, Any]:
        covariance = noise_covariance.copy()
        own = np.arange(self.model.k)
        covariance[:, own, own] += self._total([each.variance for each in self.futures])
        return {
            "origin": self.origin.rows,
            "names": self.names,
            "index": self.index,
            "_centre": self.centre,
            "_variance": covariance[:, own, own],
            "_covariance": covariance,
            "_powers": self.powers,
            "_scalar": scalar,
            "_history": self.history,
            "_sources": ((1.0, self._sources()),),
        }

    def _sources(self) -> ErrorSources:
        model, (centre, carried) = self.model, self.noise
        # NAG's arrays may leave out the shocks, so Σ may be singular.
        root = covariance_root(model.correlation)
        weights, sources = (
            [model.scale[:, None] * model.psi(len(centre) - 1) @ root],
            [carried * model.scale],
        )
        for term, future in zip(self.origin.terms, self.futures, strict=True):
            if future.variance.any():
                own = np.eye(model.k)[term.series]
                weights.append(np.outer(future.weights, own)[:, :, None])
                sources.append(future.carried[:, :, None] * own)
        return ErrorSources(np.concatenate(weights, axis=2), np.concatenate(sources))

    def forecast(self, scalar: bool) -> Forecast:
        """The forecast; `scalar` leaves out the axes of length k."""
        with np.errstate(over="ignore", invalid="ignore"):
            return Forecast(**self._shared_fields(self.noise.covariance(self.model), scalar))

    def transfer_forecast(self) -> TransferForecast:
        """The forecast of one series, with its parts."""
        steps = len(self.noise.centre)
        with np.errstate(over="ignore", invalid="ignore"):
            covariance = self.noise.covariance(self.model)
            return TransferForecast(
                **self._shared_fields(covariance, True),
                noise=self.noise.centre[:, 0],
                noise_variance=covariance[:, 0, 0],
                _input_names=tuple(term.name for term in self.origin.terms),
                _components=np.reshape([each.effects for each in self.futures], (-1, steps)),
                _variances=np.reshape([each.variance for each in self.futures], (-1, steps)),
                _inputs=np.reshape([each.values for each in self.futures], (-1, steps)),
            )

    def paths(self, count: int, random: np.random.Generator) -> Array:
        """Possible futures in the data's units, (count, steps, k)."""
        model, (centre, carried) = self.model, self.noise
        shocks = random.standard_normal((count, *centre.shape))
        errors = model.integrated(shocks @ np.linalg.cholesky(model.correlation).T)
        errors = errors + np.tensordot(
            random.standard_normal((count, len(carried))), carried, axes=1
        )
        paths = self.centre + errors * model.scale
        for term, future in zip(self.origin.terms, self.futures, strict=True):
            if future.variance.any():
                delayed = [lagged(future.weights, lag) for lag in range(len(centre))]
                sources = np.vstack([delayed, future.carried])
                paths[..., term.series] += random.standard_normal((count, len(sources))) @ sources
        return inverse_box_cox(paths, self.powers)
