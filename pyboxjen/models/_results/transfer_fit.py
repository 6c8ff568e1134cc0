"""A transfer-function model together with its data."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from pyboxjen._files import PathLike
from pyboxjen._habits import guided
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable, read_only, whole_number
from pyboxjen.models._basics.filters import impulse
from pyboxjen.models._data.intake import Data, DataLike
from pyboxjen.models._data.preparation import prepare
from pyboxjen.models._engine.parameters import FACTORS
from pyboxjen.models._engine.terms import Response
from pyboxjen.models._engine.uncertainty import Uncertainty
from pyboxjen.models._results import prewhitened
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.decomposition import OriginLike
from pyboxjen.models._results.effect_sizes import gain_slopes, term_error
from pyboxjen.models._results.fitted import Fitted
from pyboxjen.models._results.forecast import TransferForecast
from pyboxjen.models._results.forecast_parts import ForecastParts, either
from pyboxjen.models._results.known import KnownModel, Seed, generator
from pyboxjen.models._results.known_transfer import KnownTransfer
from pyboxjen.models._results.prewhitened import Prewhitened, TransferDiagnostics
from pyboxjen.models._results.process import Process
from pyboxjen.models._results.responses import Responses, with_errors
from pyboxjen.models._results.state import TransferState, recent
from pyboxjen.models._state.recursions import state_after
from pyboxjen.models._storage.transfer import save_fit


@dataclass(frozen=True, eq=False, repr=False)
class TransferStandardErrors(Immutable):
    """A transfer function's `stderr`: shaped like the estimates, and NaN where there is none.

    Attributes
    ----------
    phi, seasonal_phi, theta, seasonal_theta : ndarray
        Those of the four factors.
    mean, constant : float or ndarray
        Those of the level, in its two forms.
    """

    phi: Array
    seasonal_phi: Array
    theta: Array
    seasonal_theta: Array
    mean: float
    constant: float
    _names: tuple[str, ...]
    _omega: tuple[Array, ...]
    _delta: tuple[Array, ...]
    _gain: tuple[float, ...]

    @property
    def omega(self) -> dict[str, Array]:
        """The standard errors of each input's ω."""
        return dict(zip(self._names, self._omega, strict=True))

    @property
    def delta(self) -> dict[str, Array]:
        """The standard errors of each input's δ."""
        return dict(zip(self._names, self._delta, strict=True))

    @property
    def gain(self) -> dict[str, float]:
        """By input, to first order."""
        return dict(zip(self._names, self._gain, strict=True))

    def __repr__(self) -> str:
        names = *FACTORS, "mean", "constant", "omega", "delta", "gain"
        return f"TransferStandardErrors({', '.join(f'{n}={getattr(self, n)!r}' for n in names)})"


class TransferFit(Fitted, KnownTransfer):
    """A transfer-function model with its data, from `TransferFunction.fit` or `load_model`.

        y = z₁ + … + zₘ + n,    δ(B) z = ω(B) x(t − delay) for each input x

    `phi`, `theta`, `sigma` and the like are those of the noise n. What belongs to the inputs comes
    in dictionaries, by name.

    Attributes
    ----------
    method : str
        The criterion that gave the estimates.
    names : tuple of str
        The output's name, alone.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> table = bj.datasets.load("sales_lead")
    >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
    >>> fit = model.fit(table["sales"], table["lead"])
    >>> fit
    <TransferFit: sales from lead, with ARIMA(0,1,1) noise, exact>
    """

    @cached_property
    def _uncertainty(self) -> Uncertainty:
        """The mean stands for the noise's level, so it counts as held if the constant is."""
        found, held = self._estimate.uncertainty(), self._estimate.restrictions.held.level
        if np.isnan(held[0]):
            return found
        return replace(found, mean_stderr=held * np.nan, constant_stderr=held * np.nan)

    @property
    def input_data(self) -> dict[str, Array]:
        """The input series as they were given."""
        return dict(zip(self.input_names, self._given.T, strict=True))

    @property
    def components(self) -> dict[str, Array]:
        """Each input's effect z at every row, on the output's transformed scale.

        In the rows before the likelihood's, it supposes that the input stood at its first value.
        """
        return self._by_input(self._parts.effects)

    @property
    def noise(self) -> Array:
        """The transformed output less the `components`."""
        return np.asarray(read_only(self._parts.noise[:, 0]))

    def _gain_error(self, position: int) -> float:
        """The standard error of a term's gain, to first order."""
        if not (term := self._terms[position]).stable:
            return np.nan
        return term_error(self, self.parameter_covariance, position, gain_slopes(term))

    @property
    def stderr(self) -> TransferStandardErrors:
        """The standard errors, from the curvature of the likelihood."""
        terms = self._errors.terms
        by_input: tuple[Any, ...] = (
            tuple(term.name for term in terms),
            tuple(term.omega for term in terms),
            tuple(term.delta for term in terms),
            tuple(map(self._gain_error, range(len(terms)))),
        )
        return TransferStandardErrors(*[*self._noise_errors(), *by_input])

    def responses(self, lags: int) -> Responses:
        """The output's response to a unit pulse in each input, with standard errors.

        Parameters
        ----------
        lags : int
            The last lag.

        Returns
        -------
        Responses
            Its `values`, those of `impulse_response`, and `stderr` are (lags + 1, 1, inputs).

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> model.fit(table["sales"], table["lead"]).responses(3).stderr.ravel().round(2)
        array([0.  , 0.  , 0.  , 0.05])
        """
        if not self._terms:
            raise InputError("The model has no inputs. For its noise, use psi_weights(lags).")
        pulse = impulse(whole_number(lags, "lags") + 1)

        def weights(_: object, terms: Iterable[Response]) -> Array:
            return np.column_stack([term.from_rest(pulse) for term in terms])[:, None]

        found = with_errors(self, self._undetermined, weights, uses_sigma=False)
        return Responses(*found, self.names, tuple(self.delay), "pulse")

    def _with_input(self, term: Response, x: Array, lags: int) -> Prewhitened | None:
        model: KnownModel
        try:
            if term.model:
                model = Process._of(term.model, (term.name,))
            else:
                series = prepare(Data(x[:, None], (term.name,), None))
                model = prewhitened.autoregression(series._differenced(self._model.differences))
            shocks = prewhitened.whiten(model._model, x)
            residuals, names = self._checked_shocks()[:, 0], (term.name, "residuals")
            return prewhitened.correlate(
                shocks, residuals, names, min(lags, len(shocks) - 1), model
            )
        except InputError:
            # An input that its own past determines, such as a trend, has no shocks to test.
            return None

    def check(self, lags: int | None = None) -> TransferDiagnostics:
        """Test the residuals, alone and against each prewhitened input.

        An input without a model of its own is differenced like the noise, and prewhitened by the
        autoregression with the best AIC. Steps, pulses and exact trends are left out.

        Parameters
        ----------
        lags : int, optional
            The last lag: by default 12 more than the coefficients, or two seasons if that is more.

        Returns
        -------
        TransferDiagnostics
            The tests of the noise, and one for each input.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.check().input_tests["lead"].p_value > 0.05
        True
        """
        noise, tests = self._check(lags), []
        lags, held = len(noise.correlations.values) - 1, self._estimate.restrictions.terms
        for term, x, own in zip(self._terms, self._parts.inputs, held, strict=True):
            if not term.event and (sample := self._with_input(term, x, lags)):
                estimated = int(np.isnan(own.omega).sum() + np.isnan(own.delta).sum())
                tests.append((sample, prewhitened.cross_test(sample, estimated)))
        return TransferDiagnostics(**vars(noise), _inputs=tuple(tests))

    @cached_property
    def state(self) -> TransferState:
        """All that forecasting from the last row needs, without the data."""
        parts = self._parts
        states = parts.pasts(), state_after(parts.evaluation), self._input_states(parts)
        return TransferState(
            parts.rows, self.names, self.powers[0], self._terms, *states, recent(self.index)
        )

    def _ahead(
        self,
        steps: int,
        x: DataLike | None,
        forecast_by: Mapping[str, KnownModel] | None,
        origin: OriginLike,
    ) -> ForecastParts:
        steps, head = whole_number(steps, "steps", 1), self._parts.head(origin)
        models = self._forecasters(forecast_by)
        return self._forecast_parts(head, steps, self._coming_inputs(head, steps, x, "x"), models)

    @guided("fit.forecast(steps, x)")
    def forecast(
        self,
        steps: int,
        x: DataLike | None = None,
        *,
        forecast_by: Mapping[str, KnownModel] | None = None,
        origin: OriginLike = None,
        exog: DataLike | None = None,
    ) -> TransferForecast:
        """Forecast the output after the data, or after an earlier origin.

        From an earlier origin, an input that `x` leaves out is forecast by its own model; or if it
        has none, it takes the values that were observed.

        Parameters
        ----------
        steps : int
            The number of rows to forecast.
        x : array_like, mapping, Table or DataFrame, optional
            The inputs from the row after the origin. Each needs `steps` values less its delay,
            unless it has a model of its own, which goes on from where its values end.
        forecast_by : mapping of str to Fit or Process, optional
            The models that forecast any of the values in `x`, whose errors then count too.
        origin : int, str or date, optional
            The number of rows that are known, or the date of the last of them; by default all.
        exog : array_like, mapping, Table or DataFrame, optional
            Another name for `x`.

        Returns
        -------
        TransferForecast
            With the share of each input.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.forecast(5, {"lead": [13.5, 13.6]}).mean.round(1)
        array([262.9, 264.2, 263.5, 263.4, 263.9])
        """
        forecast = self._ahead(steps, either(x, exog), forecast_by, origin).transfer_forecast()
        forecast._warn_if_beyond_range(3)
        return forecast

    def simulate_ahead(
        self,
        steps: int,
        paths: int,
        x: DataLike | None = None,
        *,
        seed: Seed = None,
        forecast_by: Mapping[str, KnownModel] | None = None,
        origin: OriginLike = None,
        exog: DataLike | None = None,
    ) -> Array:
        """Draw possible futures of the output, with the errors of any input that is forecast.

        Parameters
        ----------
        steps : int
            The number of rows to forecast.
        paths : int
            The number of futures.
        x : array_like, mapping, Table or DataFrame, optional
            The inputs from the row after the origin. Each needs `steps` values less its delay,
            unless it has a model of its own, which goes on from where its values end.
        seed : int or numpy.random.Generator, optional
            The source of random numbers. By default each call differs.
        forecast_by : mapping of str to Fit or Process, optional
            The models that forecast any of the values in `x`, whose errors then count too.
        origin : int, str or date, optional
            The number of rows that are known, or the date of the last of them; by default all.
        exog : array_like, mapping, Table or DataFrame, optional
            Another name for `x`.

        Returns
        -------
        ndarray
            (paths, steps), in the output's units.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.simulate_ahead(3, 1000, seed=1).shape
        (1000, 3)
        """
        random, paths = generator(seed), whole_number(paths, "paths", 1)
        futures = self._ahead(steps, either(x, exog), forecast_by, origin).paths(paths, random)
        return np.asarray(read_only(futures[..., 0]))

    def extend(
        self, y: DataLike, x: DataLike | None = None, *, exog: DataLike | None = None
    ) -> TransferFit:
        """Add new rows after the old, and keep the parameters.

        Parameters
        ----------
        y : array_like, Series, Table or DataFrame
            The new values of the output, in which NaN is a gap; or a table of it and the inputs.
        x : array_like, mapping, Table or DataFrame, optional
            The inputs at the same rows, unless `y` holds them.
        exog : array_like, mapping, Table or DataFrame, optional
            Another name for `x`.

        Returns
        -------
        TransferFit
            A new fit. This one is unchanged.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.extend({"sales": 262.9, "lead": 13.5}).nobs - fit.nobs
        1
        """
        return self._extended(y, either(x, exog), "x")

    def save(self, path: PathLike, *, inputs: Iterable[PathLike] = ()) -> None:
        """Write the model and its data as JSON, which `load_model` opens in every later release.

        Parameters
        ----------
        path : str or path
            The file to write. It is written whole or not at all.
        inputs : iterable of str or path, default ()
            Files that must not be written over, such as the data.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.save("sales.json")
        >>> bj.load_model("sales.json").input_names
        ('lead',)
        """
        save_fit(path, self._record(), inputs)

    def summary(self) -> str:
        """The equations with their signs, the estimates, the likelihood and any notes.

        Returns
        -------
        str
            Plain text, for `print`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.summary().splitlines()[2]
        'sales(t) = 4.7011 / (1 - 0.7258 B) lead(t-3)'
        """
        title = f"Transfer function for {_summary.transfer_title(self, self._terms)}"
        estimated = self.estimated_powers
        return self._described(
            title, _summary.preparation(self._prepared, estimated) * len(estimated)
        )

    def __repr__(self) -> str:
        return self._named(_summary.transfer_title(self, self._terms))
