"""Least-squares autoregressions of every order up to a maximum, from one factorisation."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._data.intake import SINGULAR, dependent_series, listed, refuse_lagged_relation

# Cholesky's factor squares the condition number. Below this relative pivot, QR takes over.
_SAFE_PIVOT = 1e-5


class FlatRowsError(InputError):
    """A series does not vary over the rows, or over the lagged rows, of a regression."""


def _refuse_flat(involved: Sequence[str], order: int) -> None:
    if involved:
        raise FlatRowsError(
            f"{listed(involved)} varies only in its first or last rows, so an autoregression of "
            f"order {order} has nothing to fit. Lower the order, or use the exact likelihood."
        )


def lagged_columns(series: Array, lags: Sequence[int], first: int) -> Array:
    """zₜ₋ₗ for each of `lags` side by side, for the rows t from `first` on."""
    return np.hstack([series[first - lag : len(series) - lag] for lag in lags])


def lagged_gram(series: Array, order: int) -> Array:
    """The cross-products of (1, zₜ₋₁, …, zₜ₋ₚ, zₜ), without forming those columns."""
    n, k = series.shape
    blocks = np.empty((order + 1, order + 1, k, k))
    sums = np.empty((order + 1, k))
    sums[0] = np.ones(n - order) @ series[order:]
    for lag in range(order + 1):
        blocks[0, lag] = series[order:].T @ series[order - lag : n - lag]
    # Lagging both series once more takes in one row at the start and gives up one at the end.
    gained, lost = series[:order][::-1], series[::-1][:order]
    for lag in range(order):
        sums[lag + 1] = sums[lag] + gained[lag] - lost[lag]
        blocks[lag + 1, lag + 1 :] = (
            blocks[lag, lag:-1]
            + gained[lag, :, None] * gained[lag:, None]
            - lost[lag, :, None] * lost[lag:, None]
        )
    for lag in range(order):
        blocks[lag + 1 :, lag] = blocks[lag, lag + 1 :].swapaxes(1, 2)
    size = (order + 1) * k
    gram = np.empty((size + 1, size + 1))
    gram[1:, 1:] = np.roll(blocks, (-1, -1), axis=(0, 1)).swapaxes(1, 2).reshape(size, size)
    gram[0] = gram[:, 0] = np.append(n - order, np.roll(sums, -1, axis=0))
    return gram


class Autoregressions:
    """Regressions of the rows after the first `order` on their past, and perhaps a constant."""

    def __init__(self, series: Array, order: int, names: Sequence[str], constant: bool) -> None:
        self.rows, self._k = len(series) - order, len(names)
        self._constant, k = int(constant), self._k
        gram = lagged_gram(series, order)[1 - self._constant :, 1 - self._constant :]
        factor, failed = dpotrf(gram)
        if failed or (factor.diagonal() ** 2 < _SAFE_PIVOT * gram.diagonal()).any():
            columns = lagged_columns(series, [*range(1, order + 1), 0], order)
            factor = np.linalg.qr(np.hstack([np.ones((self.rows, self._constant)), columns]), "r")
        self._targets: Array = factor[:, -k:]
        flat = self.squares(0).diagonal() < SINGULAR**1.5 * self.rows
        _refuse_flat([name for name, idle in zip(names, flat, strict=True) if idle], order)
        for lags in range(order + 1):
            covariance = self.squares(lags) / self.rows
            refuse_lagged_relation(dependent_series(covariance, names, SINGULAR**1.5), lags)
            variances = np.sqrt(covariance.diagonal())
            scaled = covariance / np.outer(variances, variances)
            refuse_lagged_relation(dependent_series(scaled, names, SINGULAR), lags)
        # A series that varies only in its last rows gives a column of lags with no variation.
        empty = factor.diagonal()[self._constant : -k] ** 2 < SINGULAR**1.5 * self.rows
        involved = empty.reshape(order, k).any(axis=0)
        _refuse_flat([names[column] for column in range(k) if involved[column]], order)
        regressors = factor[:-k, :-k]
        self._inverse: Array = dtrtri(regressors)[0] if len(regressors) else regressors

    def regressors(self, order: int) -> int:
        """The number of coefficients in each equation."""
        return self._constant + order * self._k

    def squares(self, order: int) -> Array:
        """The residuals' sums of squares and products."""
        unexplained = self._targets[self.regressors(order) :]
        return unexplained.T @ unexplained

    def inverse_root(self, order: int) -> Array:
        """F with FF′ = (X′X)⁻¹, where X holds the constant and then the lags."""
        return self._inverse[: self.regressors(order), : self.regressors(order)]

    def solution(self, order: int) -> Array:
        """The coefficients, with a column for each equation."""
        return self.inverse_root(order) @ self._targets[: self.regressors(order)]

    def split(self, solution: Array) -> tuple[Array, Array]:
        """A matrix shaped like `solution` as φ (order, k, k) and the constant (k,)."""
        phi = solution[self._constant :].reshape(-1, self._k, self._k).swapaxes(1, 2)
        return phi, solution[: self._constant].sum(axis=0)
