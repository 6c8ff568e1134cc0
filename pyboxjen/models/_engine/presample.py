"""What the time before the sample adds to the first equations of a stationary model."""

from functools import lru_cache

import numpy as np
from scipy.linalg.lapack import dgesv, dgetrs, dpotrf

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.methods import InadmissibleError

# These reach a root within 2e-12 of the unit circle, which `Model` still counts as stationary.
_MOST_DOUBLINGS = 42
# Beyond these, doubling is the faster, and the more accurate.
_LARGEST_SMALL_STATE, _LARGEST_GAIN = 6, 1e6


@lru_cache(maxsize=8)
def _shift(size: int, by: int) -> Array:
    return np.eye(size, k=by)


class Presample:
    """Ω, the covariance of the state that carries the past into the next r equations."""

    def __init__(self, ar: Array, ma: Array, sigma: Array) -> None:
        k = self._k = len(sigma)
        self.lags = max(len(ar), len(ma))
        loading = np.zeros((self.lags, k, k))
        loading[: len(ar)] = ar
        loading[: len(ma)] -= ma
        self._loading, self._sigma = loading.reshape(-1, k), sigma
        self._powers: list[Array] = []
        if len(ar):
            transition = _shift(self.lags * k, k).copy()
            transition[: len(ar) * k, :k] = ar.reshape(-1, k)
            self._prepare(transition)
        self.covariance = self._accumulate(self._loading.dot(sigma).dot(self._loading.T), False)

    def _prepare(self, power: Array) -> None:
        """Square the transition until nothing is left of it."""
        self._powers.append(power)
        while not (size := np.vdot(power := power.dot(power), power)) < 1e-17:
            if not size < 1e40 or len(self._powers) > _MOST_DOUBLINGS:
                raise InadmissibleError("the autoregression is not stationary")
            self._powers.append(power)

    def _accumulate(self, term: Array, transposed: bool) -> Array:
        """Σⱼ Tʲ term T′ʲ for the transition T, doubling the number of terms at each step."""
        for power in self._powers:
            factor = power.T if transposed else power
            term += factor.dot(term).dot(factor.T)
        if not self._powers:
            # Without an autoregression T only shifts.
            view, shift = term[::-1, ::-1] if transposed else term, self._k
            while shift < len(term):
                view[:-shift, :-shift] += view[shift:, shift:]
                shift *= 2
        return term

    def pull_back(self, gradient: Array) -> tuple[Array, Array, Array]:
        """A gradient with respect to Ω as gradients for ar and ma, of r lags each, and Σ."""
        k = self._k
        adjoint = self._accumulate(gradient + gradient.T, True)
        weighted = adjoint.dot(self._loading)
        loading = ar = weighted.dot(self._sigma)
        if self._powers:
            ar = loading + adjoint.dot(self._powers[0].dot(self.covariance[:, :k]))
        return ar.reshape(-1, k, k), -loading.reshape(-1, k, k), self._loading.T.dot(weighted) / 2


class SmallPresample(Presample):
    """Solves Ω − TΩT′ = Q as one linear system, if that is small and well conditioned."""

    _factors: tuple[Array, Array] | None = None

    def _prepare(self, power: Array) -> None:
        size = len(power)
        if size > _LARGEST_SMALL_STATE:
            return super()._prepare(power)
        flat = power.reshape(-1, 1)
        products = flat.dot(flat.T).reshape(size, size, size, size).swapaxes(1, 2)
        system = _shift(size**2, 0) - products.reshape(size**2, -1)
        factors, pivots, total, singular = dgesv(system, _shift(size, 0).ravel())
        if singular or not total.dot(total) < _LARGEST_GAIN**2:
            return super()._prepare(power)
        # With Q = I, the solution is positive definite exactly when T is stable.
        if dpotrf(total.reshape(size, size))[1]:
            raise InadmissibleError("the autoregression is not stationary")
        self._powers, self._factors = [power], (factors, pivots)
        return None

    def _accumulate(self, term: Array, transposed: bool) -> Array:
        if self._factors is None:
            return super()._accumulate(term, transposed)
        solved: Array = dgetrs(*self._factors, term.ravel(), transposed)[0]
        return solved.reshape(term.shape)
