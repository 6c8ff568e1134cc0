"""The roots of one factor I − c₁B − …: finding them, and moving them out of the unit circle."""

from collections.abc import Callable
from math import hypot, sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dgeev

from pyboxjen.models._basics.arrays import Array

# Rounding moves a double root by about the square root of the machine's precision.
ROUNDING = 1e-7


def companion(coefficients: Array) -> Array:
    """The matrix that advances (zₜ, …, zₜ₋ₚ₊₁) by one period."""
    lags, k, _ = coefficients.shape
    matrix = np.eye(lags * k, k=-k)
    if lags:
        matrix[:k] = coefficients.transpose(1, 0, 2).reshape(k, -1)
    return matrix


def inverse_roots(coefficients: Array) -> NDArray[np.complex128]:
    """The reciprocals of the zeros of the factor's determinant."""
    return np.linalg.eigvals(companion(coefficients)).astype(complex)


def radius(coefficients: Array) -> float:
    """The largest inverse root's modulus: below 1 for a stationary or invertible factor."""
    if coefficients.size <= 1:
        return abs(coefficients.item()) if coefficients.size else 0.0
    if coefficients.size == 2:
        first, second = coefficients.ravel().tolist()
        square = first * first / 4 + second
        return abs(first) / 2 + sqrt(square) if square >= 0 else sqrt(abs(second))
    matrix = coefficients[0] if len(coefficients) == 1 else companion(coefficients)
    if not np.isfinite(matrix).all():
        raise np.linalg.LinAlgError("the coefficients are not finite")
    real, imaginary, *_ = dgeev(matrix, 0, 0)
    return max(map(hypot, real.tolist(), imaginary.tolist()))


def shrunk(coefficients: Array, limit: float) -> Array:
    """The factor with its inverse roots scaled, if need be, to a radius of `limit`."""
    ratio = limit / max(radius(coefficients), limit)
    if ratio == 1:
        return coefficients.copy()
    return coefficients * ratio ** np.arange(1.0, len(coefficients) + 1)[:, None, None]


def _penalty(
    coefficients: Array, limit: float, cost: Callable[[Array], tuple[Array, Array]]
) -> tuple[float, Array]:
    """Σ cost(|λ| − limit) over the inverse roots λ beyond `limit`, and its gradient.

    `cost` gives values and slopes, which are both 0 at 0.
    """
    if radius(coefficients) <= limit:
        return 0.0, np.zeros_like(coefficients)
    lags, k, _ = coefficients.shape
    values, vectors = np.linalg.eig(companion(coefficients))
    amounts, slopes = cost(np.maximum(np.abs(values) - limit, 0.0))
    weights = slopes * values.conj() / np.maximum(np.abs(values), limit)
    gradient = ((vectors * weights) @ np.linalg.pinv(vectors)).real.T[:k]
    return float(amounts.sum()), gradient.reshape(k, lags, k).transpose(1, 0, 2)


def excess(coefficients: Array, limit: float) -> tuple[float, Array]:
    """Σ (|λ| − limit)² over the inverse roots λ beyond `limit`, and its gradient."""
    return _penalty(coefficients, limit, lambda beyond: (beyond**2, 2 * beyond))


def barrier(coefficients: Array, width: float) -> tuple[float, Array]:
    """A cost that rises from 0 to ∞ within `width` of the unit circle, and its gradient."""

    def cost(beyond: Array) -> tuple[Array, Array]:
        logs = np.log1p(-beyond / width)
        return logs**2, -2 * logs / (width - beyond)

    return _penalty(coefficients, 1 - width, cost)


def reflected_scalar(coefficients: Array) -> Array:
    """The coefficients of `reflected` for one series, whose roots can be moved one by one."""
    if len(coefficients) == 1:
        return 1 / coefficients if radius(coefficients) > 1 else coefficients
    product = np.ones(1)
    for value in inverse_roots(coefficients).tolist():
        product = np.convolve(product, [1, -1 / value.conjugate() if abs(value) > 1 else -value])
    return -product[1:, None, None].real


def reflected(coefficients: Array, sigma: Array) -> tuple[Array, Array]:
    """The invertible moving average, and its Σ, that has the same autocovariances.

    Each zero inside the unit circle is confined to one column of θ(B)Σ^½ by a rotation of the
    shocks, and there exchanged for its mirror image.
    """
    k = len(sigma)
    terms = (np.concatenate([np.eye(k)[None], -coefficients]) @ np.linalg.cholesky(sigma)) + 0j
    for zero in (1 / value for value in inverse_roots(coefficients).tolist() if abs(value) > 1):
        at_zero = terms[-1]
        for term in terms[-2::-1]:
            at_zero = term + zero * at_zero
        terms = terms.dot(np.linalg.svd(at_zero)[2].conj().T)
        column, quotient = terms[:, :, -1], np.zeros((len(terms) + 1, k), dtype=complex)
        for power in range(len(terms) - 1, 0, -1):
            quotient[power] = column[power] + zero * quotient[power + 1]
        column[...] = quotient[1:] - zero.conjugate() * quotient[:-1]
    return -terms[1:].dot(np.linalg.inv(terms[0])).real, terms[0].dot(terms[0].conj().T).real
