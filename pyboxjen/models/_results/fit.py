"""An ARIMA or VARMA model together with its data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from pyboxjen._files import PathLike
from pyboxjen._habits import guided
from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.decoupling import Decoupling, decouple
from pyboxjen.models._analysis.diagnostics import Diagnostics
from pyboxjen.models._analysis.eigen import relation_notes
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    Values,
    shaped,
    to_correlation,
    whole_number,
)
from pyboxjen.models._data.intake import DataLike, listed
from pyboxjen.models._engine.likelihood.gaps import bridged
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.terms import term_values
from pyboxjen.models._results import implied
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.canonical import Canonical, canonical
from pyboxjen.models._results.decomposition import OriginLike
from pyboxjen.models._results.fitted import Fitted
from pyboxjen.models._results.forecast import Forecast
from pyboxjen.models._results.forecast_parts import ForecastParts
from pyboxjen.models._results.known import Keys, KnownModel, Seed, generator
from pyboxjen.models._results.responses import Responses, with_errors
from pyboxjen.models._storage import model as _storage

_NEARLY_SINGULAR = 0.01


@dataclass(frozen=True, eq=False)
class StandardErrors(Immutable):
    """A fit's `stderr`: shaped like the estimates of the same names, and NaN where there is none.

    There is none for what was held, nor for what the data do not determine.

    Attributes
    ----------
    phi, seasonal_phi, theta, seasonal_theta : ndarray
        Those of the four factors.
    mean, constant : float or ndarray
        Those of the level, in its two forms.
    beta : ndarray
        Those of the regressors' coefficients.
    """

    phi: Values
    seasonal_phi: Values
    theta: Values
    seasonal_theta: Values
    mean: Values
    constant: Values
    beta: Values = None


class Fit(Fitted, KnownModel):
    """An ARIMA or VARMA model with its data.

    It comes from a model's `fit`, or from `yule_walker`, `Process.apply` or `load_model`, and
    cannot be changed. Coefficients are (lags, k, k) and series are (rows, k); a fit of `ARIMA`
    leaves out the axes of length k.

    Attributes
    ----------
    method : str
        The criterion that gave the estimates, or "yule-walker".
    names : tuple of str
        The series' names.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> airline = bj.datasets.load("airline")
    >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
    >>> fit
    <Fit: ARIMA(0,1,1)(0,1,1)12 for passengers, exact>
    >>> round(fit.loglik, 2), fit.forecast(3).mean.round()
    (244.7, array([450., 426., 479.]))
    """

    def _by_regressor(self, values: Array) -> Values:
        return shaped(values.reshape(-1, self._model.k), self._scalar, 1)

    @property
    def beta(self) -> Values:
        """The regressors' coefficients, (regressors, k), on the transformed scale."""
        return self._by_regressor(term_values(self._terms))

    @property
    def components(self) -> dict[str, Values]:
        """Each regressor's effect at every row, on the transformed scale, (rows, k)."""
        effects = np.reshape(self._parts.effects, (-1, self._model.k, self._parts.rows))
        pairs = zip(self.exog_names, effects, strict=True)
        return {name: shaped(effect.T, self._scalar, 1) for name, effect in pairs}

    @property
    def noise(self) -> Values:
        """The prepared series, before any differences, less the `components`."""
        return shaped(self._parts.noise, self._scalar, 1)

    def _term_labels(self) -> list[str]:
        if self._model.k == 1:
            return [f"beta[{term.name}]" for term in self._terms]
        return [f"beta[{term.name},{self.names[term.series]}]" for term in self._terms]

    @property
    def stderr(self) -> StandardErrors:
        """The standard errors, from the curvature of the likelihood."""
        beta = self._by_regressor(term_values(self._errors.terms))
        return StandardErrors(*[*self._noise_errors(), beta])

    def check(self, lags: int | None = None) -> Diagnostics:
        """Test that the residuals are white noise.

        Residuals near a gap are correlated, so if the data have gaps the standardised one-step
        errors are tested in their place.

        Parameters
        ----------
        lags : int, optional
            The last lag: by default 12 more than the coefficients, or two seasons if that is more.

        Returns
        -------
        Diagnostics
            The cross-correlations, and the Box-Pierce, Ljung-Box and portmanteau tests.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> round(fit.check().ljung_box.p_value, 2)
        0.32
        """
        return self._check(lags)

    def _ahead(self, steps: int, exog: DataLike | None, origin: OriginLike) -> ForecastParts:
        steps, head = whole_number(steps, "steps", 1), self._parts.head(origin)
        if exog is not None and not self._terms:
            raise InputError("This model has no regressors. Leave exog out, or fit with it.")
        given = self._coming_inputs(head, steps, exog, "exog")
        if short := [name for name, values in given.items() if len(values) < steps]:
            raise InputError(
                f"Forecasting {steps} steps needs {steps} future values of {listed(short)}, and "
                f"there are {len(given[short[0]])}. Give them "
                + Wording("in exog", "with --future")
                + ", or forecast fewer steps."
            )
        return self._forecast_parts(head, steps, given, {})

    @guided("fit.forecast(steps, exog=future_rows)")
    def forecast(
        self, steps: int, *, origin: OriginLike = None, exog: DataLike | None = None
    ) -> Forecast:
        """Forecast the rows after the data, or after an earlier origin, in the data's units.

        Parameters
        ----------
        steps : int
            The number of rows to forecast.
        origin : int, str or date, optional
            The number of rows that are known, or the date of the last of them; by default all.
        exog : array_like, mapping, Table or DataFrame, optional
            The regressors at the rows after the origin. Within the data, the observed ones by
            default.

        Returns
        -------
        Forecast
            With standard errors and limits that take the parameters as known.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> fit.forecast(2).mean.round()
        array([450., 426.])
        >>> fit.forecast(2, origin="1959-12").index.labels
        ('1960-01', '1960-02')
        """
        forecast = self._ahead(steps, exog, origin).forecast(self._scalar)
        forecast._warn_if_beyond_range(3)
        return forecast

    @guided("fit.simulate_ahead(steps, paths, seed=1)")
    def simulate_ahead(
        self,
        steps: int,
        paths: int,
        *,
        seed: Seed = None,
        origin: OriginLike = None,
        exog: DataLike | None = None,
    ) -> Values:
        """Draw possible futures, in the data's units.

        Parameters
        ----------
        steps : int
            The number of rows to forecast.
        paths : int
            The number of futures.
        seed : int or numpy.random.Generator, optional
            The source of random numbers. By default each call differs.
        origin : int, str or date, optional
            The number of rows that are known, or the date of the last of them; by default all.
        exog : array_like, mapping, Table or DataFrame, optional
            The regressors at the rows after the origin. Within the data, the observed ones by
            default.

        Returns
        -------
        ndarray
            (paths, steps, k), or (paths, steps) for one series.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.ARIMA((1, 1, 0), constant=True).fit(bj.datasets.load("gnp"))
        >>> fit.simulate_ahead(4, 1000, seed=1).shape
        (1000, 4)
        """
        random, paths = generator(seed), whole_number(paths, "paths", 1)
        return shaped(self._ahead(steps, exog, origin).paths(paths, random), self._scalar, 1)

    @guided("fit.extend(rows, exog=their_regressors)")
    def extend(self, rows: DataLike, *, exog: DataLike | None = None) -> Fit:
        """Add new rows after the old, and keep the parameters.

        Parameters
        ----------
        rows : array_like, mapping, Table or DataFrame
            In the data's units, with NaN for a gap. Dates must come after the last row's, and any
            that they pass over are gaps.
        exog : array_like, mapping, Table or DataFrame, optional
            The regressors at the new rows, unless `rows` holds them by name.

        Returns
        -------
        Fit
            A new fit. This one is unchanged.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> fit.extend([450, 420]).forecast(1).index.labels
        ('1961-03',)
        """
        return self._extended(rows, exog, "exog")

    def responses(
        self, lags: int, orthogonal: bool = False, *, inputs: Keys | None = None
    ) -> Responses:
        """Each series' response to each shock, with standard errors.

        Parameters
        ----------
        lags : int
            The last lag.
        orthogonal : bool, default False
            False gives `psi_weights`, for a unit shock. True gives ψ times the Cholesky factor of
            Σ: the shocks are uncorrelated, of one standard deviation, and in the series' order.
        inputs : int, str or sequence of them, optional
            Series with no feedback to them. The responses are then those of `impulse_response`.

        Returns
        -------
        Responses
            Its `values` and `stderr` are (lags + 1, k, k), or (lags + 1,) for one series.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
        >>> fit.responses(8, orthogonal=True).stderr.shape
        (9, 3, 3)
        """
        lags = whole_number(lags, "lags")
        if inputs is not None and orthogonal:
            raise InputError("The responses to inputs are to a unit pulse. Leave out orthogonal.")
        parts = None if inputs is None else implied.split(self._model, self.names, inputs)

        def weights(model: Model, _: object) -> Array:
            if parts:
                return implied.transfer_weights(model, parts, lags, True)
            psi = model.shock_responses(lags)
            return psi @ np.linalg.cholesky(model.sigma) if orthogonal else psi

        found = with_errors(self, self._undetermined, weights, uses_sigma=bool(orthogonal or parts))
        if parts:
            causes, effects = (tuple(self.names[column] for column in part) for part in parts)
            return Responses(*found, effects, causes, "pulse")
        values, stderr = map(self._matrices, found)
        kind = "orthogonal shock" if orthogonal else "shock"
        return Responses(values, stderr, self.names, self.names, kind)

    def decouple(self) -> Decoupling:
        return decouple(self._model, self._model.differences.of(self._parts.noise))

    def canonical(self) -> Canonical:
        """Combinations of the series, from the least predictable to the most.

        Returns
        -------
        Canonical
            Box and Tiao's analysis.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
        >>> fit.canonical().eigenvalues.round(2)
        array([0.67, 0.86, 0.98])
        """
        return canonical(self._parts.model, self.names, self._parts, self._scalar)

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
        >>> fit = bj.ARIMA((1, 1, 0), constant=True).fit(bj.datasets.load("gnp"))
        >>> fit.save("gnp.json")
        >>> bj.load_model("gnp.json").order
        (1, 1, 0)
        """
        _storage.save(path, self._record(), inputs)

    def to_statsmodels(self) -> dict[str, Any]:
        found = super().to_statsmodels()
        if not self._terms:
            return found
        if self._model.k > 1:
            raise InputError(
                "VARMAX puts regressors inside the autoregression, which is another model. Fit "
                "the series less their effects, fit.data - fit.exog @ fit.beta, and convert that."
            )
        # SARIMAX has the regressors' coefficients after the constant.
        place = int(found["trend"] == "c")
        return found | {"params": np.insert(found["params"], place, term_values(self._terms))}

    def _notes(self) -> Iterator[str]:
        yield from super()._notes()
        if (model := self._model).k > 1:
            # The shocks show a relation at a glance, so most fits need no regressions.
            values = bridged(self._prepared.values)
            steps = (
                np.minimum(values.var(axis=0), np.diff(values, axis=0).var(axis=0))
                if len(values) > 2
                else np.zeros(1)
            )
            if (
                steps.all()
                and np.linalg.eigvalsh(to_correlation(model.sigma, steps))[0] < _NEARLY_SINGULAR
            ):
                yield from relation_notes(self._prepared, len(model.blocks.phi))

    def _title(self) -> str:
        title = f"{_summary.title(self)} for {', '.join(self.names)}"
        return f"{title}, with regressors {', '.join(self.exog_names)}" if self._terms else title

    def summary(self) -> str:
        """The equation with its signs, the estimates, the likelihood and any notes.

        Returns
        -------
        str
            Plain text, for `print`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> fit.summary().splitlines()[2]
        '(1 - B)(1 - B^12) z(t) = (1 - 0.4018 B)(1 - 0.5569 B^12) a(t)'
        """
        preparation = _summary.preparation(self._prepared, self.estimated_powers)
        return self._described(self._title(), preparation)

    def __repr__(self) -> str:
        return self._named(self._title())
