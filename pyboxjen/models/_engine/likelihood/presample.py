"""What the time before the sample adds to the first equations of a stationary model."""

from functools import lru_cache

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.methods import InadmissibleError

# These reach a root within 2e-12 of the unit circle, which `Model` still counts as stationary.
_MOST_DOUBLINGS = 42


@lru_cache(maxsize=8)
def _shift(size: int, by: int) -> Array:
    return np.eye(size, k=by)


def squares(power: Array) -> list[Array]:
    """The transition, squared until nothing is left of it."""
    powers = [power]
    while not (size := np.vdot(power := power.dot(power), power)) < 1e-17:
        if not size < 1e40 or len(powers) > _MOST_DOUBLINGS:
            raise InadmissibleError("the autoregression is not stationary")
        powers.append(power)
    return powers


def doubled(powers: list[Array], term: Array, transposed: bool) -> Array:
    """Σⱼ Tʲ term T′ʲ for the transition T, doubling the number of terms at each step."""
    for power in powers:
        factor = power.T if transposed else power
        term += factor.dot(term).dot(factor.T)
    return term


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
            self._powers = squares(transition)
        self.covariance = self._accumulate(self._loading.dot(sigma).dot(self._loading.T), False)

    def _accumulate(self, term: Array, transposed: bool) -> Array:
        """Σⱼ Tʲ term T′ʲ for the transition T."""
        if self._powers:
            return doubled(self._powers, term, transposed)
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
