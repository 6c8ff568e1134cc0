"""One model of a combination: how well it predicts, and its forecast with all its errors."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist

import numpy as np

from pyboxjen._times import rows_of
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._data.intake import Data
from pyboxjen.models._engine.problem import Settings
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.process import Process
from pyboxjen.models._results.totals import ErrorSources
from pyboxjen.models._selection.automatic.seasons import waves
from pyboxjen.models._selection.candidates import orders_text
from pyboxjen.models._specification.varma import ARIMA

# In standard deviations. It keeps 95% of the efficiency if the shocks are normal (Huber 1964).
_HUBER_LIMIT = 1.345


def rows_from(data: Data, first: int) -> Data:
    """The rows from `first` on."""
    return Data(data.values[first:], data.names, rows_of(data.index, first))


@dataclass(frozen=True, eq=False)
class Member:
    """A fit to the rows from `first` on, with the user's regressors and two for each frequency.

    `estimated_rows` is the number of rows that it had when it was fitted.
    """

    fit: Fit
    first: int
    frequencies: tuple[float, ...]
    estimated_rows: int

    @property
    def in_logs(self) -> bool:
        return bool(self.fit.prepared.powers[0] == 0)

    @property
    def has_seasonal_difference(self) -> bool:
        return self.rows_lost > self.fit.order[1]

    @property
    def rows_lost(self) -> int:
        """The rows that differencing uses up."""
        _, seasonal_d, _, period = self.fit.seasonal or (0, 0, 0, 0)
        return self.fit.order[1] + seasonal_d * period

    @cached_property
    def _parameter_count(self) -> int:
        fit = self.fit
        factors = fit.phi, fit.theta, fit.seasonal_phi, fit.seasonal_theta
        return sum(map(len, factors)) + bool(fit.mean) + len(fit.exog_names)

    def __str__(self) -> str:
        text = "ARIMA" + orders_text(self.fit.order, self.fit.seasonal)
        parts = []
        if self.fit.mean:
            parts.append("a drift" if self.rows_lost else "a mean")
        if self.frequencies:
            parts.append("waves")
        if parts:
            text += f" with {' and '.join(parts)}"
        return f"{text}, in logs" if self.in_logs else text

    @property
    def _given_names(self) -> tuple[str, ...]:
        return self.fit.exog_names[2 * len(self.frequencies) :]

    def _regressors(self, start: int, given: Array) -> dict[str, Array]:
        """The waves and the user's regressors, `given` from the fit's own row `start` on."""
        own = waves(self.frequencies, self.first + start, len(given))
        # An exact pattern has no use for the user's regressors.
        return own | dict(zip(self._given_names, given.T, strict=False))

    def _noise_model(self, mean: float) -> Process:
        fit = self.fit
        _, seasonal_d, _, period = fit.seasonal or (0, 0, 0, None)
        return Process(
            sigma=fit.sigma,
            phi=fit.phi,
            theta=fit.theta,
            seasonal_phi=fit.seasonal_phi,
            seasonal_theta=fit.seasonal_theta,
            mean=mean,
            d=fit.order[1],
            seasonal_d=seasonal_d,
            period=period,
        )

    def aicc(self, given: int) -> float:
        """AICc for the values after the first `given` rows, given those, in the data's own units.

        Models with different differences and transforms then describe the same values, so their
        criteria can be compared.
        """
        fit = self.fit
        levels = np.log(fit.data) if self.in_logs else fit.data
        known = ~np.isnan(levels)
        loglik, terms = fit.loglik, int(known.sum()) - self.rows_lost
        if (early_terms := int(known[:given].sum()) - self.rows_lost) > 0:
            noise = levels[:given]
            if fit.exog_names:
                noise = noise - fit.exog[:given] @ fit.beta
            with suppress(InputError):
                loglik -= self._noise_model(fit.mean).apply(noise).loglik
                terms -= early_terms
        # A gap among the first rows costs some models a later term, so the mean term is used.
        rows = int(known[given:].sum())
        loglik *= rows / max(terms, 1)
        if self.in_logs:
            loglik -= np.nansum(levels[given:])
        count = self._parameter_count + 1
        return float(-2 * loglik + 2 * count * rows / max(rows - count - 1, 1))

    def with_robust_drift(self) -> "Member":
        """A model (0,1,q) with its drift estimated again, so that a jump does not pass for a trend.

        This is one step of Huber's estimator: the mean of the changes is μ + θ(1) times the mean
        of the shocks, and large shocks are clipped.
        """
        fit = self.fit
        if fit.order[:2] != (0, 1) or fit.seasonal or not fit.mean:
            return self
        shocks = fit.residuals[~np.isnan(fit.residuals)]
        centre = np.median(shocks)
        reach = _HUBER_LIMIT * np.median(np.abs(shocks - centre)) / NormalDist().inv_cdf(0.75)
        # Where most shocks are equal, as in a staircase, the jumps are the trend.
        if reach < 1e-3 * shocks.std():
            return self
        excess = np.mean(shocks - np.clip(shocks, centre - reach, centre + reach))
        held = {"mean": fit.mean - (1 - fit.theta.sum()) * excess, "theta": fit.theta}
        model = ARIMA(fit.order, fixed=held, transform="log" if self.in_logs else None)
        exog = dict(zip(fit.exog_names, fit.exog.T, strict=True)) or None
        return replace(self, fit=model._fitted(fit.prepared._data, exog, Settings("exact", 1)))

    def on(self, data: Data, regressors: Array) -> "Member":
        """The same coefficients on other data, of which it takes the rows from `first` on."""
        own, fit = rows_from(data, self.first), self.fit
        columns = self._regressors(0, regressors[self.first :])
        given = np.reshape(list(columns.values()), (-1, len(own.values))).T
        prepared = replace(fit.prepared, _data=own)
        return replace(self, fit=replace(fit, _prepared=prepared, _given=given))

    def forecast(self, future: Array) -> tuple[Array, Array, ErrorSources]:
        """The forecasts, their standard errors on the scale that is modelled, and their sources.

        `future` holds the user's regressors, with a row for each step.

        The errors include that of the mean or drift. For the other coefficients and the variance,
        they are widened as a regression's are: by the degrees of freedom, and by Student's t.
        """
        from scipy.special import stdtrit

        steps, exog = len(future), self._regressors(len(self.fit.data), future)
        forecast = self.fit._ahead(steps, exog or None, None).forecast(True).transformed
        from_mean = self._variance_from_mean(steps) if self.fit.mean else np.zeros(steps)
        variance = forecast.stderr**2 + from_mean
        rows = int((~np.isnan(self.fit.data[: self.estimated_rows])).sum()) - self.rows_lost
        freedom = max(rows - self._parameter_count, 1)
        student = stdtrit(freedom, 0.975) / NormalDist().inv_cdf(0.975)
        errors = student * np.sqrt(variance * max(rows, 1) / freedom)
        weights, carried = forecast._sources[0][1]
        # What the past leaves unknown is kept in its main direction alone, which keeps a
        # forecast small enough to hold by the thousand.
        _, sizes, directions = np.linalg.svd(carried[..., 0], full_matrices=False)
        main = np.vstack([sizes[:1, None] * directions[:1], np.sqrt(from_mean)])
        return forecast.mean, errors, ErrorSources(weights.copy(), main[..., None])

    def _variance_from_mean(self, steps: int) -> Array:
        """Forecasts are linear in the mean, and the log-likelihood is quadratic in it.

        So a series of zeros, under means of 0 and of σ, shows both the effect and the precision.
        """
        zeros = np.zeros(len(self.fit.data))
        centred, shifted = self._noise_model(0.0), self._noise_model(self.fit.sigma**0.5)
        seen = zeros[: self.estimated_rows]
        moved = shifted.apply(seen)
        precision = 2 * (centred.apply(seen).loglik - moved.loglik)
        if len(seen) < len(zeros):
            moved = shifted.apply(zeros)
        return np.asarray(moved.forecast(steps).mean ** 2 / max(precision, 1e-12))
