"""Whittle's recursion: the Yule-Walker equations of every order (Booker 1978, 2.2)."""

from dataclasses import dataclass

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    real_array,
    to_correlation,
    whole_number,
)
from pyboxjen.models._data.intake import SINGULAR, default_names
from pyboxjen.models._data.preparation import prepare


def autocovariances(centred: Array, lags: int) -> Array:
    """(1/n) Σ zₜ₋ₗ z′ₜ for l = 0, …, lags, from series whose means were removed."""
    n = len(centred)
    return np.array([centred[: n - lag].T @ centred[lag:] for lag in range(lags + 1)]) / n


@dataclass(frozen=True, eq=False, repr=False)
class Whittle(Immutable):
    """Autoregressions of order 1 to `order`, forwards and backwards in time.

    `forward[l - 1]` is (l, k, k) and predicts zₜ from zₜ₋₁, …, zₜ₋ₗ; `backward[l - 1]` predicts it
    from zₜ₊₁, …, zₜ₊ₗ. `sigma[l]` and `backward_sigma[l]` are their errors' covariances, from order
    0. `order` is less than `max_order` if the next covariance was not positive definite.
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
        """ln|sigma[l]|, from order 0."""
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
        """Each order's determinant, AIC and partial matrix."""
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
        gap = later[order] - (coefficients[0] @ later[order - 1 : 0 : -1]).sum(axis=0)
        gaps = np.array([gap.T, gap])
        newest = np.linalg.solve(errors[::-1], gaps).swapaxes(1, 2)
        errors = errors - newest @ gaps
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


def whittle_recursion(covariances: object, *, nobs: int | None = None) -> Whittle:
    """The recursion on given matrices: `covariances[l, i, j]` pairs zᵢ(t − l) with zⱼ(t).

    Lag 0 must be symmetric and positive definite. A later failure is not an error: see `.order`.
    """
    gamma = real_array(covariances, "covariances")
    gamma = gamma.reshape(-1, 1, 1) if gamma.ndim == 1 else gamma
    if gamma.ndim != 3 or gamma.shape[1] != gamma.shape[2] or not gamma.size:
        raise InputError(f"covariances has shape {gamma.shape}. Give (lags + 1, k, k), from lag 0.")
    checked_covariance(gamma[0], "The covariance matrix of lag 0")
    rows = None if nobs is None else whole_number(nobs, "nobs", 1)
    return _recurse(gamma, rows, default_names(gamma.shape[1]))


def checked_covariance(matrix: Array, name: str) -> Array:
    """A square matrix, refused unless it is symmetric and positive definite."""
    variances = matrix.diagonal()
    if ((variances > 1e-150) & (variances < 1e150)).all():
        scaled = to_correlation(matrix, variances)
        if np.abs(scaled - scaled.T).max() < 1e-8 and np.linalg.eigvalsh(scaled)[0] > SINGULAR / 10:
            return (matrix + matrix.T) / 2
    raise InputError(f"{name} is not symmetric and positive definite. Check its elements.")


def whittle(data: object, max_order: int) -> Whittle:
    """The recursion on the sample autocovariances, which have divisor n."""
    prepared, max_order = prepare(data), whole_number(max_order, "The order")
    n, k = len(prepared), len(prepared.names)
    # Padded with zeros, the n + l rows must determine the k(l + 1) lagged columns.
    largest = n - 1 if k == 1 else (n - 1 - k) // (k - 1)
    if max_order > largest:
        raise InputError(
            f"{n} rows of {k} series allow an order of at most {max(largest, 0)}, not {max_order}. "
            "Lower the order, or give more rows."
        )
    standard, _, spread = prepared._standardised()
    return _recurse(
        autocovariances(standard, max_order) * np.outer(spread, spread), n, prepared.names
    )
