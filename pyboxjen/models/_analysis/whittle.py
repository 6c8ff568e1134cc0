"""Whittle's recursion: the Yule-Walker equations of every order (Booker 1978, 2.2)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    real_array,
    to_correlation,
    whole_number,
)
from pyboxjen.models._data.intake import SINGULAR, DataLike, default_names
from pyboxjen.models._data.preparation import prepare


def _lagged_products(series: Array, lags: int) -> Array:
    n = len(series)
    return np.array([series[: n - lag].T @ series[lag:] for lag in range(lags + 1)])


def divisors(series: Array, lags: int) -> Array:
    """For each lag l and pair of series, l more than the pairs observed: n if there are no gaps."""
    observed, k = ~np.isnan(series), series.shape[1]
    if observed.all():
        return np.full((lags + 1, k, k), float(len(series)))
    return _lagged_products(observed.astype(float), lags) + np.arange(lags + 1)[:, None, None]


def autocovariances(centred: Array, lags: int) -> Array:
    """(1/n) Σ zₜ₋ₗ z′ₜ for l = 0, …, lags, from series whose means were removed.

    With gaps, each sum is over the pairs that were observed, and n is l more than their number.
    Dividing by the number of rows would shrink the correlations. With no pair the result is NaN.
    """
    if not np.isnan(centred).any():
        return _lagged_products(centred, lags) / len(centred)
    counts = divisors(centred, lags)
    counts[counts == np.arange(lags + 1)[:, None, None]] = np.nan
    return _lagged_products(np.nan_to_num(centred), lags) / counts


def observed_rows(series: Array) -> int:
    """The number of values in a series, on average."""
    return round(float(np.count_nonzero(~np.isnan(series)) / series.shape[1]))


@dataclass(frozen=True, eq=False, repr=False)
class Whittle(Immutable):
    """Yule-Walker autoregressions of order 1 to `order`, forwards and backwards in time.

    Attributes
    ----------
    forward, backward : tuple of ndarray
        Item l − 1 is (l, k, k). It predicts z(t) from z(t − 1), …, z(t − l), or for `backward`
        from z(t + 1), …, z(t + l).
    sigma, backward_sigma : ndarray, shape (order + 1, k, k)
        The covariances of those predictions' errors, from order 0.
    max_order : int
        The order that was asked for. `order` is less if the next covariance was not positive
        definite.
    nobs : int or None
        The number of rows, if it is known. With gaps, the values that a series has on average.
    names : tuple of str
        The series' names.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> scc = bj.datasets.load("scc")
    >>> recursion = bj.whittle(scc, max_order=3)
    >>> recursion.order, recursion.forward[1].shape
    (3, (2, 3, 3))
    """

    forward: tuple[Array, ...]
    backward: tuple[Array, ...]
    sigma: Array
    backward_sigma: Array
    max_order: int
    nobs: int | None
    names: tuple[str, ...]

    @property
    def order(self) -> int:
        """The highest order reached."""
        return len(self.forward)

    @property
    def complete(self) -> bool:
        """Whether the recursion reached `max_order`."""
        return self.order == self.max_order

    @property
    def partial(self) -> Array:
        """The partial matrices, each order's last forward coefficient: (order, k, k)."""
        return np.array([phi[-1] for phi in self.forward]).reshape(self.sigma[1:].shape)

    @property
    def log_determinants(self) -> Array:
        """The logarithm of the determinant of each `sigma`, from order 0."""
        return np.asarray(2 * np.log(np.linalg.cholesky(self.sigma).diagonal(0, 1, 2)).sum(axis=1))

    @property
    def aic(self) -> Array:
        """Booker's n ln|Σ| + 2lk² for orders l = 1 to `order`."""
        return self._aic()[1:]

    @property
    def best_order(self) -> int:
        """The order, perhaps 0, with the least AIC."""
        return int(self._aic().argmin())

    def _aic(self) -> Array:
        if self.nobs is None:
            raise InputError("AIC needs the number of rows. Pass nobs to whittle_recursion.")
        parameters = np.arange(self.order + 1) * len(self.names) ** 2
        return np.asarray(self.nobs * self.log_determinants + 2 * parameters)

    def summary(self) -> str:
        """Each order's determinant, AIC and partial matrix.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> scc = bj.datasets.load("scc")
        >>> print(bj.whittle(scc, 2).summary().splitlines()[0])
        Yule-Walker autoregressions
        """
        aic = np.full(self.order + 1, np.nan) if self.nobs is None else self._aic()
        rows = zip(range(self.order + 1), self.log_determinants, aic, strict=True)
        return _text.paragraphs(
            "Yule-Walker autoregressions",
            _text.table(["order", "ln|Sigma|", "AIC"], rows),
            *(
                _text.matrix(f"partial {lag}", matrix, self.names, self.names)
                for lag, matrix in enumerate(self.partial, 1)
            ),
            "" if self.complete else f"Order {self.order + 1} has no positive definite covariance.",
        )

    def __repr__(self) -> str:
        return self.summary()


def _recurse(gamma: Array, nobs: int | None, names: tuple[str, ...]) -> Whittle:
    k, variances = len(names), gamma[0].diagonal()
    scale = np.sqrt(variances)
    # later[l] = E zₜ z′ₜ₋ₗ. Each pair below is (forward, backward).
    later = to_correlation(gamma, variances).swapaxes(1, 2)
    coefficients, errors = np.zeros((2, 0, k, k)), np.array([later[0], later[0]])
    all_coefficients, all_errors = [], [errors]
    for order in range(1, len(gamma)):
        # The covariance of the forward errors with the backward ones.
        cross = later[order] - (coefficients[0] @ later[order - 1 : 0 : -1]).sum(axis=0)
        crosses = np.array([cross.T, cross])
        newest = np.linalg.solve(errors[::-1], crosses).swapaxes(1, 2)
        errors = errors - newest @ crosses
        errors = (errors + errors.swapaxes(1, 2)) / 2
        if not np.isfinite(errors).all() or np.linalg.eigvalsh(errors).min() < SINGULAR:
            break
        revised = coefficients - newest[:, None] @ coefficients[::-1, ::-1]
        coefficients = np.concatenate([revised, newest[:, None]], axis=1)
        all_coefficients.append(coefficients * (scale[:, None] / scale))
        all_errors.append(errors)
    sigma, backward_sigma = np.array(all_errors).swapaxes(0, 1) * np.outer(scale, scale)
    forward, backward = (tuple(pair[side] for pair in all_coefficients) for side in (0, 1))
    return Whittle(forward, backward, sigma, backward_sigma, len(gamma) - 1, nobs, names)


def whittle_recursion(covariances: ArrayLike, *, nobs: int | None = None) -> Whittle:
    """Solve the Yule-Walker equations of every order from given covariances.

    With Γ(l) = E z(t) z(t − l)′, the equations of order p are Γ(l) = Σⱼ φⱼ Γ(l − j) for l = 1 to p.

    Parameters
    ----------
    covariances : array_like, shape (lags + 1, k, k), or (lags + 1,) for one series
        Element ``[l, i, j]`` pairs zᵢ(t − l) with zⱼ(t). Lag 0 must be symmetric and positive
        definite. If a later order is not, the recursion stops there without an error.
    nobs : int, default None
        The number of rows behind the covariances. Only the AIC needs it.

    Returns
    -------
    Whittle
        Its `order` is the highest that was reached.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> bj.whittle_recursion([1.0, 0.5, 0.25]).partial.ravel().tolist()
    [0.5, 0.0]
    """
    gamma = real_array(covariances, "covariances")
    gamma = gamma.reshape(-1, 1, 1) if gamma.ndim == 1 else gamma
    if gamma.ndim != 3 or gamma.shape[1] != gamma.shape[2] or not gamma.size:
        raise InputError(f"covariances has shape {gamma.shape}. Give (lags + 1, k, k), from lag 0.")
    checked_covariance(gamma[0], "The covariance matrix of lag 0")
    rows = None if nobs is None else whole_number(nobs, "nobs", 1)
    return _recurse(gamma, rows, default_names(gamma.shape[1]))


def is_positive_definite(correlation: Array) -> bool:
    """Whether a symmetric matrix of unit scale is finite and positive definite."""
    return bool(
        np.isfinite(correlation).all() and np.linalg.eigvalsh(correlation)[0] > SINGULAR / 10
    )


def checked_covariance(matrix: Array, name: str) -> Array:
    """A square matrix, refused unless it is symmetric and positive definite."""
    variances = matrix.diagonal()
    if ((variances > 1e-150) & (variances < 1e150)).all():
        scaled = to_correlation(matrix, variances)
        if np.abs(scaled - scaled.T).max() < 1e-8 and is_positive_definite(scaled):
            return (matrix + matrix.T) / 2
    raise InputError(f"{name} is not symmetric and positive definite. Check its elements.")


def whittle(data: DataLike, max_order: int) -> Whittle:
    """Fit autoregressions of every order by Whittle's recursion on the sample covariances.

    With Γ(l) = E z(t) z(t − l)′, the equations of order p are Γ(l) = Σⱼ φⱼ Γ(l − j) for l = 1 to p.
    The covariances are those of `cross_correlations`. With gaps they need not be positive definite,
    so the recursion may stop early.

    Parameters
    ----------
    data : array_like, mapping, Table, DataFrame or Prepared
        A row for each time and a column for each of k series. NaN is a missing value.
    max_order : int
        The highest order.

    Returns
    -------
    Whittle
        Printing it gives each order's AIC and partial matrix.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> recursion = bj.whittle(bj.datasets.load("sunspots"), max_order=5)
    >>> recursion.best_order, recursion.forward[1].ravel().round(2).tolist()
    (2, [1.32, -0.63])
    """
    prepared, max_order = prepare(data), whole_number(max_order, "The order")
    n, k = observed_rows(prepared.values), len(prepared.names)
    # Padded with zeros, the n + l rows must determine the k(l + 1) lagged columns.
    largest = n - 1 if k == 1 else (n - 1 - k) // (k - 1)
    if max_order > largest:
        raise InputError(
            f"{n} rows of {k} series allow an order of at most {max(largest, 0)}, not {max_order}. "
            "Lower the order, or give more rows."
        )
    standard, _, spread = prepared._standardised()
    gamma = autocovariances(standard, max_order)
    if np.isnan(standard).any() and not is_positive_definite(gamma[0]):
        raise InputError(
            "With these gaps, the series' covariances do not form a positive definite matrix. Keep "
            "to the rows that the series share, or use stepwise_ar or VARMA."
        )
    return _recurse(gamma * np.outer(spread, spread), n, prepared.names)
