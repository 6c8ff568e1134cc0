"""Generalised least squares for the columns that enter a likelihood linearly.

With V the noise's covariance, the coefficients of the columns X are solved for inside each
evaluation, so the search never sees them. A column that is integrated out, with a flat prior, adds
log|X′V⁻¹X| to −2 log L: that is the marginal, or restricted, likelihood.
"""

from math import log, pi
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dpotrf, dtrtri

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.methods import InadmissibleError

# The columns have about unit scale. This keeps one that a filter annihilates from being singular.
_RIDGE = 1e-12
_LARGEST_CONDITION = 1e6


class Columns(NamedTuple):
    """Differenced columns (c, n, k), their coefficients' prior precisions, and which integrate.

    The first `independent` of them are known to be so, and get no ridge.
    """

    values: Array
    prior: Array
    integrated: NDArray[np.bool_]
    independent: int = 0


class Solution(NamedTuple):
    """The columns' coefficients, F with F′F their covariance, and their terms of −2 log L.

    `mix` turns the series and the columns into the residual series, followed by the integrated
    columns made orthonormal. The gradient of each of those rows' sums of squares adds up to the
    gradient of the whole, determinant included.
    """

    coefficients: Array
    factor: Array
    value: float
    mix: Array


def whitener_of(covariance: Array, name: str) -> tuple[Array, float]:
    """F with F′F the inverse of `covariance`, and the logarithm of its determinant."""
    root, failed = dpotrf(covariance, 1)
    if failed:
        raise InadmissibleError(f"{name} is not positive definite")
    return dtrtri(root, 1)[0], 2 * sum(map(log, root.diagonal().tolist()))


def least_squares(columns: Array, targets: Array) -> Array:
    """Coefficients for columns (n, c). The normal equations are faster, where they keep digits."""
    normal = columns.T @ columns
    root, failed = dpotrf(normal, 1)
    if len(normal) and not failed:
        inverse = dtrtri(root, 1)[0]
        if np.vdot(inverse, inverse) * normal.diagonal().max() < _LARGEST_CONDITION:
            return np.asarray(inverse.T @ (inverse @ (columns.T @ targets)))
    return np.asarray(np.linalg.lstsq(columns, targets, rcond=1e-9)[0])


def solve_columns(products: Array, columns: Columns) -> Solution:
    """`products` holds u′V⁻¹u for each pair among the series and then the columns."""
    if not np.isfinite(products).all():
        raise InadmissibleError("an effect overflows")
    diagonal = columns.prior + _RIDGE
    diagonal[: columns.independent] -= _RIDGE
    normal = products[1:, 1:] + np.diag(diagonal)
    factor = whitener_of(normal, "X′V⁻¹X")[0]
    coefficients = factor.T.dot(factor.dot(products[1:, 0]))
    value, chosen = float(columns.prior.dot(coefficients**2)), np.flatnonzero(columns.integrated)
    mix = np.zeros((1 + len(chosen), len(products)))
    mix[0, 0], mix[0, 1:] = 1.0, -coefficients
    if len(chosen):
        mix[1:, 1 + chosen], log_determinant = whitener_of(normal[np.ix_(chosen, chosen)], "X′V⁻¹X")
        value += log_determinant - len(chosen) * log(2 * pi)
    return Solution(coefficients, factor, value, mix)
