"""The likelihood of white shocks that depend linearly on a small, stationary starting state.

The algebra is that of `likelihood/complete.py`. With H the shocks' responses to the state, e the
shocks that follow from a state of zero, G = H′H and Ω the state's covariance,

    −2 log L = N log 2π + log|I + GΩ| + e′e − e′HΩ(I + GΩ)⁻¹H′e.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from math import inf, log, pi, prod

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.blas import dgemm
from scipy.linalg.lapack import dgesv, dgetrs, dpotrf

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.likelihood.complete import LARGEST_WEIGHT
from pyboxjen.models._engine.likelihood.presample import doubled, squares
from pyboxjen.models._engine.methods import InadmissibleError

# Beyond these, doubling is the faster, and the more accurate.
_LARGEST_SMALL_STATE, _LARGEST_GAIN = 6, 1e6


@lru_cache(maxsize=_LARGEST_SMALL_STATE)
def _kronecker_parts(size: int) -> tuple[Array, Array, NDArray[np.intp]]:
    """I as a vector, its outer product, and the order that makes an outer product Kronecker's."""
    ones, order = np.eye(size).ravel(), np.arange(size**4).reshape((size,) * 4).swapaxes(1, 2)
    return ones, np.outer(ones, ones).T, order.reshape(size**2, -1).T.copy()


def _stationary_sum(transition: Array) -> Callable[[Array, bool], Array]:
    """The function from Q to Σⱼ Tʲ Q T′ʲ, or if its flag is set to Σⱼ T′ʲ Q Tʲ. It may change Q.

    It solves Ω − TΩT′ = Q as one linear system, if that is small and well conditioned.
    """
    if (size := len(transition)) <= _LARGEST_SMALL_STATE:
        flat, (ones, outer, order) = transition.reshape(-1, 1), _kronecker_parts(size)
        system = dgemm(-1.0, flat, flat, 1.0, outer, 0, 1).T.take(order).T
        factors, pivots, total, singular = dgesv(system, ones, 1)
        if not singular and total.dot(total) < _LARGEST_GAIN**2:
            # With Q = I, the solution is positive definite exactly when T is stable.
            if dpotrf(total.reshape(size, size).T, 1, 0, 1)[1]:
                raise InadmissibleError("the autoregression is not stationary")

            def solved(term: Array, transposed: bool) -> Array:
                flat: Array = dgetrs(factors, pivots, term.ravel(), transposed, 1)[0]
                return flat.reshape(size, size)

            return solved
    return partial(doubled, squares(transition))


def _log_determinant(triangles: Array) -> float:
    pivots = triangles.diagonal().tolist()
    if 1e-300 < (product := abs(prod(pivots))) < 1e300:
        return log(product)
    return sum(map(log, map(abs, pivots)))


def solved_by_root(root: Array, right: Array) -> tuple[Array, float]:
    """root⁻¹ right, and log|root|."""
    triangles, _, solution, singular = dgesv(root, right)
    if singular:
        raise InadmissibleError("Σ is not positive definite")
    return solution, _log_determinant(triangles)


class StartIntegral:
    """Call `prepare`, fill `shocks` with H′ above e′, and call `value` and then `pull_back`."""

    def __init__(self, state: int, cells: int) -> None:
        self.shocks, self.grad_shocks = np.zeros((2, state + 1, cells))
        self._constant, self._identity = cells * log(2 * pi), np.eye(state + 1, order="F")
        # Ω has a row and a column of zeros for e, so that one solve gives every product.
        self._omega, self._products, self._grad_omega = np.zeros((3, state + 1, state + 1))
        self.covariance, self._grad_covariance = self._omega[:-1, :-1], self._grad_omega[:-1, :-1]
        self._score = self._products[-1:]

    @property
    def expected_shocks(self) -> Array:
        """E[shocks | series], as of the last `pull_back`."""
        return np.asarray(self.grad_shocks[-1])

    def prepare(self, transition: Array, loading: Array) -> None:
        """Take the state to advance as transition · state + loading · shocks."""
        self._summed = _stationary_sum(transition)
        self.covariance[...] = self._summed(loading.dot(loading.T), False)

    def value(self) -> float:
        """−log L."""
        gram = self.shocks.dot(self.shocks.T)
        if sum(gram.diagonal().tolist()[:-1]) < LARGEST_WEIGHT**2:
            system = dgemm(1.0, gram.T, self._omega.T, 1.0, self._identity)
            triangles, _, self._inverse, singular = dgesv(system, self._identity, 1)
            if not singular:
                total: float = self._inverse.dot(gram, self._products).item(-1)
                if abs(total := total + _log_determinant(triangles)) < inf:
                    return (self._constant + total) / 2
        raise InadmissibleError("the moving average is not invertible")

    def pull_back(self) -> Array:
        """Fill `grad_shocks` with its gradient, and give a matrix A for the state's.

        The gradient for the loading L is AL, and that for the transition T is ATΩ.
        """
        # The last row of the inverse mixes e and H's columns into the expected shocks.
        mix, score = self._inverse[-1:], self._score
        weights = dgemm(1.0, mix, mix, 1.0, self._omega.dot(self._inverse), 1)
        weights.dot(self.shocks, self.grad_shocks)
        np.subtract(self._products, score.T.dot(score), self._grad_omega)
        return self._summed(self._grad_covariance.copy(), True)
