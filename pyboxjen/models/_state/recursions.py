"""A seasonal ARIMA model as three recursions, and the state that carries them on.

    (1 − B)^d (1 − B^s)^D n = w,    Φ(B^s)(w − mean) = Θ(B^s) e,    φ(B) e = θ(B) a.

The state is NAG's. It holds, oldest first in each block: Ps values of w; the values that undo each
difference, the most differenced first; max(p, Qs) values of e; and q values of a.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._basics.filters import (
    impulse,
    joined,
    last,
    over_after,
    polynomial,
    times,
    times_after,
)
from pyboxjen.models._basics.operators import Operator
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._results.forecast import covariance_root
from pyboxjen.models._results.process import Process

# Doubt below this many standard deviations of a shock changes no digit of a forecast.
_NEGLIGIBLE = 1e-12


class _Factors(NamedTuple):
    phi: Operator
    seasonal_phi: Operator
    theta: Operator
    seasonal_theta: Operator


@dataclass(frozen=True, eq=False)
class Arima(Immutable):
    """Known parameters. `variance` is that of the shocks, and may be zero."""

    phi: Array
    seasonal_phi: Array
    theta: Array
    seasonal_theta: Array
    mean: float
    variance: float
    differences: Differences

    @classmethod
    def of(cls, model: Model) -> "Arima":
        """The engine's model of one series."""
        phi, seasonal_phi, theta, seasonal_theta = (factor.ravel() for factor in model.blocks[:4])
        mean, variance = float(model.mean[0]), float(model.sigma[0, 0])
        return cls(phi, seasonal_phi, theta, seasonal_theta, mean, variance, model.differences)

    @property
    def coefficients(self) -> tuple[Array, Array, Array, Array]:
        """φ, Φ, θ and Θ."""
        return self.phi, self.seasonal_phi, self.theta, self.seasonal_theta

    @cached_property
    def model(self) -> Model:
        """The engine's form, which cannot have a zero variance and takes 1 for it."""
        blocks = Blocks._make([*(c.reshape(-1, 1, 1) for c in self.coefficients), np.zeros(1)])
        sigma = np.array([[self.variance or 1.0]])
        return Model(blocks, np.array([self.mean]), sigma, self.differences)

    def process(self, name: str) -> Process:
        """The public form."""
        return Process(
            sigma=self.variance,
            phi=self.phi,
            theta=self.theta,
            seasonal_phi=self.seasonal_phi,
            seasonal_theta=self.seasonal_theta,
            mean=self.mean,
            d=self.differences.d,
            seasonal_d=self.differences.seasonal_d,
            period=self.differences.period,
            names=[name],
        )

    @cached_property
    def factors(self) -> _Factors:
        """The four polynomials."""
        steps = (1, self.differences.period) * 2
        return _Factors._make(map(polynomial, self.coefficients, steps))

    @property
    def block_sizes(self) -> list[int]:
        """The lengths of the state's blocks: w, one for each difference, e and a."""
        phi, seasonal_phi, theta, seasonal_theta = (factor.degree for factor in self.factors)
        return [seasonal_phi, *self.differences.lags, max(phi, seasonal_theta), theta]

    def psi(self, steps: int) -> Array:
        """ψ₀, …, ψ of `steps` − 1, differences included."""
        return self.model.integrated(impulse(steps)[:, None])[:, 0]

    def fewest_rows(self, method: str) -> int:
        """The number of rows that determine a state."""
        ar, ma = self.model.ar.degree, self.model.ma.degree
        return self.differences.lost + (max(ar, ma) if method == "exact" else ar + ma) + 1


@dataclass(frozen=True, eq=False)
class ArimaState(Immutable):
    """The state's expected `values`, and what a finite sample leaves unknown about them.

    The true state is `values` plus a sum of the rows of `doubt`, each times an independent shock.
    """

    arima: Arima
    values: Array
    doubt: Array

    def _stacked(self) -> tuple[Array, list[Array]]:
        """The mean of w and the blocks, with a row for `values` and then one for each doubt."""
        rows = np.vstack([self.values, self.doubt])
        mean = impulse(len(rows))[:, None] * self.arima.mean
        return mean, np.split(rows, np.cumsum(self.arima.block_sizes[:-1]), axis=1)

    def advance(self, series: Array) -> tuple["ArimaState", Array]:
        """The state after these further values, and their shocks."""
        mean, (old_w, *levels, old_e, old_a) = self._stacked()
        phi, seasonal_phi, theta, seasonal_theta = self.arima.factors
        w = impulse(len(mean))[:, None] * series
        for position in reversed(range(len(levels))):
            lag, both = levels[position].shape[1], joined(levels[position], w)
            levels[position], w = last(both, lag), both[:, lag:] - both[:, :-lag]
        e = over_after(seasonal_theta, old_e, times_after(seasonal_phi, old_w - mean, w - mean))
        a = over_after(theta, old_a, times_after(phi, old_e, e))
        new_w, new_e, new_a = (
            last(joined(old, new), old.shape[1])
            for old, new in ((old_w, w), (old_e, e), (old_a, a))
        )
        rows = joined(new_w, *levels, new_e, new_a)
        values, doubt, shocks, effects = rows[0], rows[1:], a[0], a[1:]
        if len(doubt) and np.isfinite(a).all():
            # The new shocks are evidence on the old ones: a regression with a unit prior.
            root = np.asarray(np.linalg.qr(np.vstack([np.eye(len(doubt)), effects.T]), "r")).T
            doubt, effects = np.linalg.solve(root, doubt), np.linalg.solve(root, effects)
            evidence = effects @ shocks
            values, shocks = values - evidence @ doubt, shocks - evidence @ effects
        return replace(self, values=values.copy(), doubt=_pruned(doubt)), shocks

    def project(self, steps: int) -> tuple[Array, Array]:
        """The forecasts, and the effect on them of each doubt."""
        mean, (old_w, *levels, old_e, old_a) = self._stacked()
        phi, seasonal_phi, theta, seasonal_theta = self.arima.factors
        e = over_after(phi, old_e, times_after(theta, old_a, np.zeros((len(mean), steps))))
        series = mean + over_after(
            seasonal_phi, old_w - mean, times_after(seasonal_theta, old_e, e)
        )
        for past in levels:
            series = over_after(polynomial(np.ones(1), past.shape[1]), past, series)
        return series[0], series[1:]


def _pruned(doubt: Array) -> Array:
    return np.asarray(doubt[np.abs(doubt).max(axis=1, initial=0.0) > _NEGLIGIBLE])


def _intermediate(factors: _Factors, w: Array, a: Array) -> Array:
    """The last p + Qs values of e, for each row of centred `w` and its shocks `a`.

    They obey Θe = Φw at the last p times and φe = θa at the last Qs. That determines them unless
    φ and Θ share a root, and then every solution gives the same forecasts.
    """
    p, cycles = factors.phi.degree, factors.seasonal_theta.degree
    from_w = last(times(factors.seasonal_phi, w), p)
    from_a = last(times(factors.theta, a), cycles)
    if not p or not cycles:
        return joined(from_w, from_a)
    unit = np.eye(p + cycles)
    system = joined(
        last(times(factors.seasonal_theta, unit), p), last(times(factors.phi, unit), cycles)
    )
    return np.asarray(np.linalg.lstsq(system.T, joined(from_w, from_a).T, rcond=1e-12)[0].T)


def state_after(arima: Arima, series: Array, method: str) -> ArimaState:
    """The state at the end of a whole series, from the engine's likelihood."""
    if len(series) < arima.fewest_rows(method):
        raise InputError(
            f"This model needs {arima.fewest_rows(method)} usable rows, and there are "
            f"{len(series)}. Lower the orders or give more rows."
        )
    model, w = arima.model, series
    levels: list[Array] = []
    for lag in reversed(arima.differences.lags):
        levels.insert(0, last(w, lag))
        w = w[lag:] - w[:-lag]
    likelihood = model.likelihood(w[:, None], method)
    back, n = model.ma.degree, len(likelihood.shocks)
    a = last(likelihood.shocks[:, 0] * model.scale, back)[None]
    if likelihood.presample is not None:
        # The responses stop where they have died out.
        responses = likelihood.responses[:, n - back :]
        responses = np.pad(responses, ((0, 0), (0, back - responses.shape[1])))
        a = np.vstack([a, covariance_root(likelihood.start_covariance()) @ responses])
    first, (own_w, *_, own_e, own_a) = impulse(len(a)), arima.block_sizes
    e = _intermediate(arima.factors, np.outer(first, last(w, model.ar.degree) - arima.mean), a)
    rows = joined(np.outer(first, joined(last(w, own_w), *levels)), last(e, own_e), last(a, own_a))
    return ArimaState(arima, rows[0], _pruned(rows[1:]))
