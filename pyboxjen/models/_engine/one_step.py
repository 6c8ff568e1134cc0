"""Predictions of each row from the earlier rows alone: a Kalman filter.

It runs on u = ar(B) w for the filled series. Its state holds what is already settled of the coming
values of u: by past shocks, by the time before the sample, and by the errors of earlier fillings.
A gap among the rows that differencing uses up has a flat prior, and no prediction that depends on
it is defined until a later row reveals it.
"""

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import impulses, window
from pyboxjen.models._engine.evaluation import Evaluation

# Below this variance, for shocks of variance 1, the state counts as known.
_KNOWN = 1e-15
# The share of a flat direction that is only rounding.
_ROUNDING = 1e-8


class _Filter:
    """The state's mean, its covariance, and the directions in which its prior is still flat."""

    def __init__(self, evaluation: Evaluation) -> None:
        model, gaps = evaluation.model, evaluation.gaps
        self._ma, k = model.ma, model.k
        lost = model.differences.lost
        lags = 1 + max(model.ar.degree + (lost if gaps else 0), model.ma.degree)
        unit = impulses(lags, k)
        loading = model.ma.apply(unit).reshape(k, -1)
        self._shock_covariance = loading.T @ model.correlation @ loading
        # What a filling that is too low by 1 adds to the later values of u.
        self._gap_effects = -model.ar.apply(model.differences.operator(k).apply(unit)).reshape(
            k, -1
        )
        self._gap_effects[:, :k] = 0.0
        self.mean, self.covariance = np.zeros(lags * k), np.zeros((lags * k, lags * k))
        if (presample := evaluation.likelihood.presample) is not None:
            reach = len(presample.covariance)
            self.covariance[:reach, :reach] = presample.covariance
        self.flat = np.zeros((0, lags * k))
        if gaps is not None and gaps.rows[0] < lost:
            early = model.ar.apply(gaps.pulses[gaps.rows < lost])
            self.flat = window(early, 0, lags).reshape(len(early), -1)

    @property
    def known(self) -> bool:
        """Whether the past is known so well that the plain recursion gives the errors."""
        return not len(self.flat) and self.covariance.trace() < _KNOWN

    def run_known(self, rows: Array) -> Array:
        """The errors of a stretch of rows with no gaps, from a state that is known."""
        (n, k), lags = rows.shape, len(self.mean) // rows.shape[1]
        settled = window(self.mean.reshape(lags, k), 0, n + lags)
        errors = self._ma.solve(rows - settled[:n])
        q = self._ma.degree
        coming = self._ma.apply(window(errors, n - q, q + lags))[q:]
        self.mean = (settled[n:] + coming).ravel()
        return errors

    def step(self, row: Array, missing: NDArray[np.bool_]) -> tuple[Array, Array]:
        """The errors of this row's predictions and their variances; and move on past it."""
        k, mean = len(row), self.mean
        covariance = self.covariance + self._shock_covariance
        errors, variances = row - mean[:k], covariance.diagonal()[:k].copy()
        if len(self.flat):
            undefined = np.abs(self.flat[:, :k]).max(axis=0) > _ROUNDING
            errors[undefined] = variances[undefined] = np.nan
        for cell in range(k):
            column = covariance[cell]
            if missing[cell]:
                continue
            if len(self.flat) and np.abs(self.flat[:, cell]).max() > _ROUNDING:
                weights = self.flat[:, cell]
                gain = weights @ self.flat / (weights @ weights)
                half = np.outer(gain, column - gain * column[cell] / 2)
                covariance = covariance - half - half.T
                self.flat = np.linalg.svd(weights[None])[2][1:] @ self.flat
            else:
                gain = column / column[cell]
                covariance = covariance - gain[:, None] * column
            mean = mean + gain * (row[cell] - mean[cell])
        if missing.any():
            cells = np.flatnonzero(missing)
            effects = self._gap_effects[cells]
            mean = mean + (mean[cells] - row[cells]) @ effects
            self.flat = self.flat + self.flat[:, cells] @ effects
            covariance = covariance + covariance[:, cells] @ effects
            covariance = covariance + effects.T @ covariance[cells]
        self.mean[:-k], self.mean[-k:] = mean[k:], 0.0
        self.covariance[:-k, :-k] = covariance[k:, k:]
        if len(self.flat):
            self.flat = np.pad(self.flat[:, k:], ((0, 0), (0, k)))
        return errors, variances


def one_step(evaluation: Evaluation) -> tuple[Array, Array]:
    """The noise's predictions and their variances, at every row; NaN where they are undefined."""
    model, state = evaluation.model, _Filter(evaluation)
    rows = model.ar.apply(evaluation.series)[evaluation.given :] - evaluation.intercept
    first = len(evaluation.levels) - len(rows)
    missing = evaluation.missing[first:]
    gap_rows = np.append(np.flatnonzero(missing.any(axis=1)), len(rows))
    errors, variances = np.full((2, *evaluation.levels.shape), np.nan)
    row = 0
    while row < len(rows):
        if state.known and (end := int(gap_rows[gap_rows.searchsorted(row)])) > row:
            errors[first + row : first + end] = state.run_known(rows[row:end])
            variances[first + row : first + end], row = 1.0, end
        else:
            errors[first + row], variances[first + row] = state.step(rows[row], missing[row])
            row += 1
    # No prediction is surer than the shock allows, though near a unit root rounding may say so.
    return evaluation.filled - errors * model.scale, np.maximum(variances, 1.0) * model.scale**2
