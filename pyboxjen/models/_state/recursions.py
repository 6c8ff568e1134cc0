"""A seasonal ARIMA model as three recursions, and the state that carries them on.

    (1 − B)^d (1 − B^s)^D n = w,    Φ(B^s)(w − mean) = Θ(B^s) e,    φ(B) e = θ(B) a.

The state is NAG's. It holds, oldest first in each block: Ps values of w; the values that undo each
difference, the most differenced first; max(p, Qs) values of e; and q values of a.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.filters import (
    concatenated,
    filter_after,
    filtered_by,
    impulse,
    inverse_filter_after,
    last,
    polynomial,
)
from pyboxjen.models._basics.operators import Operator
from pyboxjen.models._engine.evaluation import Evaluation, Projection
from pyboxjen.models._engine.methods import counts_every_row
from pyboxjen.models._engine.model import Model

# An error below this many standard deviations of a shock changes no digit of a forecast.
_NEGLIGIBLE = 1e-12
# New rows with gaps are taken this many at a time, since each gap is a column of a regression.
_ROWS_AT_ONCE = 128


class Factors(NamedTuple):
    """The four polynomials of a model of one series."""

    phi: Operator
    seasonal_phi: Operator
    theta: Operator
    seasonal_theta: Operator

    @classmethod
    def of(cls, model: Model) -> "Factors":
        """Those of `model`."""
        return cls._make(map(polynomial, model.blocks[:4], (1, model.differences.period) * 2))


def block_sizes(model: Model) -> list[int]:
    """The lengths of the state's blocks: w, one for each difference, e and a."""
    phi, seasonal_phi, theta, seasonal_theta = (factor.degree for factor in Factors.of(model))
    return [seasonal_phi, *model.differences.lags, max(phi, seasonal_theta), theta]


def rows_for_a_state(model: Model, method: str) -> int:
    """The number of rows that determine a state."""
    ar, ma = model.ar.degree, model.ma.degree
    return model.differences.lost + (max(ar, ma) if counts_every_row(method) else ar + ma) + 1


@dataclass(frozen=True, eq=False)
class ArimaState(Immutable):
    """The state's expected `values`, and what a finite sample leaves unknown about them.

    The true state is `values` plus a sum of the rows of `errors`, each times an independent shock.
    """

    model: Model
    values: Array
    errors: Array

    def _split(self, rows: Array) -> tuple[Array, list[Array]]:
        """The mean of w and the blocks, for `values` and then any rows of errors."""
        mean = impulse(len(rows))[:, None] * self.model.mean
        return mean, np.split(rows, np.cumsum(block_sizes(self.model)[:-1]), axis=1)

    def advance(self, series: Array) -> tuple["ArimaState", Array]:
        """The state after these further values, in which NaN is a gap, and their shocks."""
        if not np.isnan(series).any():
            return self._advance(series)
        state, shocks = self, []
        for start in range(0, len(series), _ROWS_AT_ONCE):
            state, found = state._advance(series[start : start + _ROWS_AT_ONCE])
            shocks.append(found)
        return state, np.concatenate(shocks)

    def _advance(self, series: Array) -> tuple["ArimaState", Array]:
        missing = np.isnan(series)
        gaps, old = int(missing.sum()), len(self.errors)
        # A gap is filled with its forecast, and the filling's error is a pulse with a flat prior.
        w = np.zeros((1 + old + gaps, len(series)))
        w[0] = np.where(missing, self.project(len(series)).centre[:, 0], series) if gaps else series
        w[np.arange(1 + old, len(w)), np.flatnonzero(missing)] = 1.0
        rows = np.vstack([self.values, self.errors, np.zeros((gaps, len(self.values)))])
        mean, (old_w, *levels, old_e, old_a) = self._split(rows)
        phi, seasonal_phi, theta, seasonal_theta = Factors.of(self.model)
        for position in reversed(range(len(levels))):
            lag, both = levels[position].shape[1], concatenated(levels[position], w)
            levels[position], w = last(both, lag), both[:, lag:] - both[:, :-lag]
        forcing = filter_after(seasonal_phi, old_w - mean, w - mean)
        e = inverse_filter_after(seasonal_theta, old_e, forcing)
        a = inverse_filter_after(theta, old_a, filter_after(phi, old_e, e))
        new_w, new_e, new_a = (
            last(concatenated(past, new), past.shape[1])
            for past, new in ((old_w, w), (old_e, e), (old_a, a))
        )
        rows = concatenated(new_w, *levels, new_e, new_a)
        values, errors, shocks, effects = rows[0], rows[1:], a[0], a[1:]
        if len(errors) and np.isfinite(a).all():
            # The new shocks are evidence on the errors: a regression, with a unit prior on the old.
            prior = np.eye(old, len(errors))
            root = np.asarray(np.linalg.qr(np.vstack([prior, effects.T]), "r")).T
            errors, effects = np.linalg.solve(root, errors), np.linalg.solve(root, effects)
            evidence = effects @ shocks
            values, shocks = values - evidence @ errors, shocks - evidence @ effects
        return replace(self, values=values.copy(), errors=_fewest(errors)), shocks

    def project(self, steps: int) -> Projection:
        """The forecasts, and the effect on them of each of `errors`."""
        mean, (old_w, *levels, old_e, old_a) = self._split(np.vstack([self.values, self.errors]))
        phi, seasonal_phi, theta, seasonal_theta = Factors.of(self.model)
        moving = filter_after(theta, old_a, np.zeros((len(mean), steps)))
        forcing = filter_after(seasonal_theta, old_e, inverse_filter_after(phi, old_e, moving))
        series = mean + inverse_filter_after(seasonal_phi, old_w - mean, forcing)
        for past in levels:
            series = inverse_filter_after(polynomial(np.ones(1), past.shape[1]), past, series)
        return Projection(series[0, :, None], series[1:, :, None])


def _fewest(errors: Array) -> Array:
    """Rows with the same covariance: no more than the state has values, and none negligible."""
    if len(errors) > errors.shape[1] > 0:
        errors = np.asarray(np.linalg.qr(errors, "r"))
    return np.asarray(errors[np.abs(errors).max(axis=1, initial=0.0) > _NEGLIGIBLE])


def _intermediate(factors: Factors, w: Array, a: Array) -> Array:
    """The last p + Qs values of e, for each row of centred `w` and its shocks `a`.

    They obey Θe = Φw at the last p times and φe = θa at the last Qs. That determines them unless
    φ and Θ share a root, and then every solution gives the same forecasts.
    """
    p, cycles = factors.phi.degree, factors.seasonal_theta.degree
    from_w = last(filtered_by(factors.seasonal_phi, w), p)
    from_a = last(filtered_by(factors.theta, a), cycles)
    if not p or not cycles:
        return concatenated(from_w, from_a)
    unit = np.eye(p + cycles)
    system = concatenated(
        last(filtered_by(factors.seasonal_theta, unit), p),
        last(filtered_by(factors.phi, unit), cycles),
    )
    return np.asarray(np.linalg.lstsq(system.T, concatenated(from_w, from_a).T, rcond=1e-12)[0].T)


def state_after(evaluation: Evaluation) -> ArimaState:
    """The state at the end of a whole series."""
    model, rows = evaluation.model, len(evaluation.levels)
    if rows < (needed := rows_for_a_state(model, evaluation.method)):
        raise InputError(
            f"This model needs {needed} usable rows, and there are {rows}. Lower the orders or "
            "give more rows."
        )
    ending, scale = evaluation.ending(), float(model.scale[0])
    # The expectation is in the data's units, and the errors in standard deviations of a shock.
    is_mean = impulse(len(ending.shocks))[:, None]
    a = ending.shocks[..., 0] * np.where(is_mean, scale, 1.0)
    w = ending.levels[..., 0] / np.where(is_mean, 1.0, scale)
    levels: list[Array] = []
    for lag in reversed(model.differences.lags):
        levels.insert(0, last(w, lag))
        w = w[:, lag:] - w[:, :-lag]
    own_w, *_, own_e, own_a = block_sizes(model)
    e = _intermediate(Factors.of(model), w - is_mean * model.mean, a)
    state = concatenated(last(w, own_w), *levels, last(e, own_e), last(a, own_a))
    return ArimaState(model, state[0], _fewest(state[1:]))
