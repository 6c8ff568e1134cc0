"""The Gaussian likelihood of ar(B) w = intercept + ma(B) a, and its gradient.

With zeros before the sample the shocks are e = ma⁻¹ ar w, one banded solve. The true shocks are
a = e + Hv, where v ~ N(0, Ω) is what the time before the sample adds to the first r equations
and H holds the first r block columns of ma⁻¹. Integrating v out gives, with W = I ⊗ Σ⁻¹,

    −2 log L = nk log 2π + n log|Σ| + log|I + H′WH Ω| + min over v of (a′Wa + v′Ω⁻¹v).

"exact" is this. "tiao-box" applies it to the moving average ar(B) w, after the first p rows
(Tiao and Box 1979, 4.19). "conditional" drops those rows and sets v = 0 (4.14). The gradient runs
the same steps backwards, at about the cost of one more evaluation.

Products use `dot`, which for small matrices costs a third of what `@` does.
"""

from math import log, pi
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetri, dpotrf, dtrtri

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import Operator

METHODS = ("exact", "tiao-box", "conditional")

# The weights of a non-invertible ma⁻¹ grow; beyond this, cancellation spoils the likelihood.
_LARGEST_WEIGHT = 1e6
_MOST_DOUBLINGS = 44


class InadmissibleError(ArithmeticError):
    """The likelihood is not defined, or cannot be computed, at these parameters."""


def checked_method(method: object) -> str:
    """`method`, if it names a likelihood."""
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"method is {method!r}. Choose one of {', '.join(map(repr, METHODS))}.")
    return method


def _log_product(triangle: Array) -> float:
    """The logarithm of a triangular factor's absolute determinant."""
    return sum(map(log, map(abs, triangle.diagonal().tolist())))


class Gradient(NamedTuple):
    """Derivatives of −log L. `ar` and `ma` are with respect to the expanded coefficients."""

    ar: Array
    ma: Array
    sigma: Array
    # With respect to each row of ar(B) w. `ar.apply_transposed` turns it into that for w.
    filtered: Array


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
            power = np.eye(self.lags * k, k=k)
            power[: len(ar) * k, :k] = ar.reshape(-1, k)
            self._powers.append(power)
            while not (size := np.vdot(power := power.dot(power), power)) < 1e-17:
                if not size < 1e40 or len(self._powers) > _MOST_DOUBLINGS:
                    raise InadmissibleError("the autoregression is not stationary")
                self._powers.append(power)
        self.covariance = self._accumulate(self._loading.dot(sigma).dot(self._loading.T), False)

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


def _delayed(weights: Array, lags: int) -> Array:
    """H′: the (k, m, k) responses to impulses at each of the first `lags` rows."""
    k, m, _ = weights.shape
    padded = np.zeros((k, m + lags, k))
    padded[:, lags:] = weights
    series, row, item = padded.strides
    windows: Array = np.ndarray((lags, k, m * k), float, padded, lags * row, (-row, series, item))
    return np.ascontiguousarray(windows).reshape(lags * k, m * k)


def _undelayed(gradient: Array, k: int) -> Array:
    """The adjoint of `_delayed`."""
    lags, m = len(gradient) // k, gradient.shape[1] // k
    padded = np.zeros((lags, k, m + lags, k))
    padded[:, :, :m] = gradient.reshape(lags, k, m, k)
    lag, series, row, item = padded.strides
    windows: Array = np.ndarray((lags, k, m * k), float, padded, 0, (lag + row, series, item))
    return np.asarray(windows.sum(axis=0).reshape(k, m, k))


class Likelihood:
    """One evaluation. `value` is −log L, and `shocks` are E[a | w] for the rows that count."""

    def __init__(
        self,
        series: Array,
        ar: Operator,
        ma: Operator,
        sigma: Array,
        method: str,
        intercept: Array | None = None,
    ) -> None:
        self._series, self._ar, self._ma, self._exact = series, ar, ma, method == "exact"
        root, failed = dpotrf(sigma, 1)
        if failed:
            raise InadmissibleError("Σ is not positive definite")
        whitener = dtrtri(root, 1)[0]
        self._precision: Array = whitener.T.dot(whitener)
        self.skipped = 0 if self._exact else ar.degree
        filtered = ar.apply(series)[self.skipped :]
        self.shocks = ma.solve(filtered if intercept is None else filtered - intercept)
        n, k = self.shocks.shape
        total = n * (k * log(2 * pi) + 2 * _log_product(root))
        self.presample: Presample | None = None
        if method != "conditional" and (ma.degree or ar.degree > self.skipped):
            self.presample = Presample(ar.expanded[self.skipped :], ma.expanded, sigma)
            total += self._integrate(self.presample)
        self._weighted = self.shocks.dot(self._precision)
        self.value = float(total + np.vdot(self._weighted, self.shocks)) / 2
        if not abs(self.value) < np.inf:
            raise InadmissibleError("the moving average is not invertible")

    def _integrate(self, presample: Presample) -> float:
        """Correct the shocks for v, and return v's terms of −2 log L."""
        n, k = self.shocks.shape
        omega = presample.covariance
        self._weights = self._ma.inverse_weights(n, presample.lags)
        if not np.vdot(self._weights, self._weights) < _LARGEST_WEIGHT**2:
            raise InadmissibleError("the moving average is not invertible")
        reach = self._weights.shape[1]
        self.responses = _delayed(self._weights, presample.lags)
        self._weighted_responses = (
            self.responses.reshape(-1, k).dot(self._precision).reshape(self.responses.shape)
        )
        self._gram = self._weighted_responses.dot(self.responses.T)
        system = self._gram.dot(omega)
        system.reshape(-1)[:: len(system) + 1] += 1.0
        factors, pivots, singular = dgetrf(system)
        if singular:
            raise InadmissibleError("the moving average is not invertible")
        self._inverse: Array = dgetri(factors, pivots)[0]
        self._score = self._inverse.dot(self._weighted_responses.dot(self.shocks[:reach].ravel()))
        self.start: Array = -omega.dot(self._score)
        self.shocks = self.shocks.copy()
        self.shocks[:reach] += self.start.dot(self.responses).reshape(reach, k)
        return float(_log_product(factors) - self._score.dot(self.start))

    def start_covariance(self) -> Array:
        """Cov[v | w], where `start` is E[v | w]."""
        assert self.presample is not None
        return np.asarray(self.presample.covariance.dot(self._inverse))

    def gradient(self) -> Gradient:
        """The derivatives of `value`."""
        ar, ma = self._ar, self._ma
        n, k = self.shocks.shape
        adjoint = ma.solve_transposed(self._weighted)
        for_ma = ma.lagged_products(adjoint, self.shocks)
        if self.skipped:
            adjoint = np.concatenate([np.zeros((self.skipped, k)), adjoint])
        for_ar = -ar.lagged_products(adjoint, self._series)
        for_sigma = (n * self._precision - self._weighted.T.dot(self._weighted)) / 2
        if self.presample is not None:
            for_responses = self.start_covariance().dot(self._weighted_responses)
            for_sigma -= (
                for_responses.reshape(-1, k).T.dot(self._weighted_responses.reshape(-1, k)) / 2
            )
            for_omega = (self._inverse.dot(self._gram) - self._score[:, None] * self._score) / 2
            through_ar, through_ma, through_sigma = self.presample.pull_back(for_omega)
            for_sigma += through_sigma
            if self._exact:
                for_ar += through_ar[: ar.degree]
            if ma.degree:
                for_weights = ma.solve_transposed(_undelayed(for_responses, k))
                for_ma += ma.lagged_products(for_weights, self._weights) + through_ma[: ma.degree]
        return Gradient(for_ar, for_ma, for_sigma, adjoint)
