"""The Gaussian likelihood of ar(B) w = intercept + ma(B) a, and its gradient.

With zeros before the sample the shocks are e = ma⁻¹ ar w, one banded solve. The true shocks are
a = e + Hv, where v ~ N(0, Ω) is what the time before the sample adds to the first r equations
and H holds the first r block columns of ma⁻¹. Integrating v out gives, with W = I ⊗ Σ⁻¹,

    −2 log L = nk log 2π + n log|Σ| + log|I + H′WH Ω| + min over v of (a′Wa + v′Ω⁻¹v).

"exact" is this, and "least-squares" leaves out the second determinant. "tiao-box" applies it to
the moving average ar(B) w, after the first p rows (Tiao and Box 1979, 4.19). "conditional" drops
those rows and sets v = 0 (4.14). The gradient runs the same steps backwards, at about the cost of
one more evaluation.

Products use `dot`, which for small matrices costs a third of what `@` does.
"""

from math import log, pi
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgetrf, dgetri

from pyboxjen.models._basics.arrays import Array, covariance_root
from pyboxjen.models._basics.operators import Operator, delayed, undelayed, window
from pyboxjen.models._engine.likelihood.linear import Columns, Solution, solve_columns, whitener_of
from pyboxjen.models._engine.likelihood.presample import Presample
from pyboxjen.models._engine.methods import InadmissibleError, given_rows

# The weights of a non-invertible ma⁻¹ grow; beyond this, cancellation spoils the likelihood.
LARGEST_WEIGHT = 1e6
# Added to an impulse, so that its response never decays into the slow, subnormal numbers.
FLOOR = 1e-100


class Gradient(NamedTuple):
    """Derivatives of −log L. `ar` and `ma` are with respect to the expanded coefficients."""

    ar: Array
    ma: Array
    sigma: Array
    # With respect to each row of ar(B) w. `ar.apply_transposed` turns it into that for w.
    filtered: Array


class Ending(NamedTuple):
    """What the sample says of its own end. Each part is (1 + sources, rows, k).

    The first item is the expectation. Each of the others is the effect of an independent source of
    error, of unit variance.
    """

    # The last q shocks.
    shocks: Array
    # The part of v that falls after a sample shorter than r.
    start: Array
    # The corrections to the last undifferenced rows, where they were missing.
    levels: Array


class Equations:
    """What every way of evaluating the likelihood begins with, and what it gives.

    `value` is −log L, `squares` its quadratic form, and `shocks` are E[a | w] for the rows that
    count. `solution` is that of the columns, if there are any.
    """

    value: float
    squares: float
    shocks: Array
    solution: Solution | None = None

    def __init__(self, ar: Operator, ma: Operator, sigma: Array, method: str) -> None:
        self._ar, self._ma, self._sigma, self._method = ar, ma, sigma, method
        whitener, self._log_variance = whitener_of(sigma, "Σ")
        self._precision: Array = whitener.T.dot(whitener)
        self.skipped = given_rows(method, ar.degree)
        self.presample: Presample | None = None
        if method != "conditional" and (ma.degree or ar.degree > self.skipped):
            self.presample = Presample(ar.expanded[self.skipped :], ma.expanded, sigma)

    def _filtered(self, series: Array, intercept: Array | None, columns: Columns | None) -> Array:
        """ar(B) times the series, (n, k); or with columns, times it and them, (1 + c, n, k)."""
        self._series = series if columns is None else np.concatenate([[series], columns.values])
        filtered = self._ar.apply(self._series)[..., self.skipped :, :]
        if intercept is None:
            return filtered
        if columns is None:
            return filtered - intercept
        return np.concatenate([filtered[:1] - intercept, filtered[1:]])

    def _ar_gradient(self, adjoint: Array) -> tuple[Array, Array]:
        """From the gradient for the rows of `_filtered`: that for ar, and that for every row."""
        if self.skipped:
            adjoint = window(adjoint, -self.skipped, self._series.shape[-2])
        grad_ar = -self._ar.lagged_products(adjoint, self._series)
        return grad_ar, adjoint if adjoint.ndim == 2 else adjoint[0]

    def _add_presample(self, gradient: Gradient, grad_omega: Array) -> Gradient:
        """`gradient` with what reaches it through Ω."""
        assert self.presample is not None
        through_ar, through_ma, through_sigma = self.presample.pull_back(grad_omega)
        return Gradient(
            gradient.ar if self.skipped else gradient.ar + through_ar[: self._ar.degree],
            gradient.ma + through_ma[: self._ma.degree],
            gradient.sigma + through_sigma,
            gradient.filtered,
        )

    def noise(self) -> Array:
        """The series less the columns' effects, with the best values in any gaps."""
        return self._series if self._series.ndim == 2 else self._series[0]

    def gradient(self) -> Gradient:
        """The derivatives of `value`."""
        raise NotImplementedError

    def weighted(self, rows: Array) -> Array:
        """V⁻¹ times each of `rows` (c, n, k) of ar(B) w, with any gaps' pulses integrated out."""
        raise NotImplementedError

    def ending(self, rows: int) -> Ending:
        """The sample's end, with corrections to its last `rows` undifferenced rows."""
        raise NotImplementedError


class Likelihood(Equations):
    """One evaluation, for a series with no gaps."""

    def __init__(
        self,
        series: Array,
        ar: Operator,
        ma: Operator,
        sigma: Array,
        method: str,
        intercept: Array | None = None,
        columns: Columns | None = None,
    ) -> None:
        super().__init__(ar, ma, sigma, method)
        self._shocks = ma.solve(self._filtered(series, intercept, columns))
        n, k = self._shocks.shape[-2:]
        total = n * (k * log(2 * pi) + self._log_variance)
        if self.presample is None:
            self._score = self._start = np.zeros((1 if columns is None else len(self._shocks), 0))
        else:
            total += self._integrate(self.presample)
        self._weighted = self._shocks.reshape(-1, k).dot(self._precision)
        if columns is not None:
            total += self._regress(columns)
        self.shocks = self._shocks if columns is None else self._shocks[0]
        self.squares = float(
            np.vdot(self._weighted[:n], self.shocks) - self._score[0].dot(self._start[0])
        )
        self.value = (total + self.squares) / 2
        if not abs(self.value) < np.inf:
            raise InadmissibleError("the moving average is not invertible")

    def _integrate(self, presample: Presample) -> float:
        """Correct the shocks for v, and return v's determinant in −2 log L."""
        n, k = self._shocks.shape[-2:]
        omega = presample.covariance
        self._weights = self._ma.inverse_weights(n, presample.lags)
        if not np.vdot(self._weights, self._weights) < LARGEST_WEIGHT**2:
            raise InadmissibleError("the moving average is not invertible")
        self._responses = delayed(self._weights, presample.lags)
        self._weighted_responses = (
            self._responses.reshape(-1, k).dot(self._precision).reshape(self._responses.shape)
        )
        self._gram = self._weighted_responses.dot(self._responses.T)
        system = self._gram.dot(omega)
        system.reshape(-1)[:: len(system) + 1] += 1.0
        factors, pivots, singular = dgetrf(system)
        if singular:
            raise InadmissibleError("the moving average is not invertible")
        self._inverse: Array = dgetri(factors, pivots)[0]
        self._shocks = self._shocks.copy()
        reached = self._shocks.reshape(-1, n * k)[:, : self._responses.shape[1]]
        self._score = reached.dot(self._weighted_responses.T).dot(self._inverse.T)
        self._start = -self._score.dot(omega)
        reached += self._start.dot(self._responses)
        if self._method == "least-squares":
            return 0.0
        return sum(map(log, map(abs, factors.diagonal().tolist())))

    def _regress(self, columns: Columns) -> float:
        """Take the columns' effects out, and return their terms of −2 log L."""
        count, n, k = self._shocks.shape
        shocks, weighted = self._shocks.reshape(count, -1), self._weighted.reshape(count, -1)
        products = weighted.dot(shocks.T) - self._score.dot(self._start.T)
        self.solution = solve_columns(products, columns)
        mix = self.solution.mix
        self._series = mix.dot(self._series.reshape(count, -1)).reshape(len(mix), -1, k)
        self._shocks = mix.dot(shocks).reshape(-1, n, k)
        self._weighted = mix.dot(weighted).reshape(-1, k)
        self._score, self._start = mix.dot(self._score), mix.dot(self._start)
        return self.solution.value

    def gradient(self) -> Gradient:
        ma, (n, k) = self._ma, self.shocks.shape
        adjoint = ma.solve_transposed(self._weighted.reshape(self._shocks.shape))
        grad_ma = ma.lagged_products(adjoint, self._shocks)
        grad_ar, grad_filtered = self._ar_gradient(adjoint)
        grad_sigma = (n * self._precision - self._weighted.T.dot(self._weighted)) / 2
        if self.presample is None:
            return Gradient(grad_ar, grad_ma, grad_sigma, grad_filtered)
        grad_omega = -self._score.T.dot(self._score)
        if self._method != "least-squares":
            grad_omega += self._inverse.dot(self._gram)
            weighted = self._weighted_responses
            grad_responses = self.presample.covariance.dot(self._inverse).dot(weighted)
            grad_sigma -= grad_responses.reshape(-1, k).T.dot(weighted.reshape(-1, k)) / 2
            if ma.degree:
                grad_weights = ma.solve_transposed(undelayed(grad_responses, k))
                grad_ma += ma.lagged_products(grad_weights, self._weights)
        return self._add_presample(
            Gradient(grad_ar, grad_ma, grad_sigma, grad_filtered), grad_omega / 2
        )

    def weighted(self, rows: Array) -> Array:
        shocks = self._ma.solve(rows).copy()
        if self.presample is not None:
            reached = shocks.reshape(len(rows), -1)[:, : self._responses.shape[1]]
            score = reached.dot(self._weighted_responses.T).dot(self._inverse.T)
            reached -= score.dot(self.presample.covariance).dot(self._responses)
        return self._ma.solve_transposed(shocks @ self._precision)

    def ending(self, rows: int) -> Ending:
        (n, k), q = self.shocks.shape, self._ma.degree
        shocks, start = window(self.shocks, n - q, q)[None], np.zeros((1, 0, k))
        if self.presample is not None:
            root = covariance_root(self.presample.covariance.dot(self._inverse))
            responses = window(self._responses.reshape(len(root), -1, k), n - q, q)
            shocks = np.concatenate([shocks, np.tensordot(root, responses, axes=1)])
            start = np.vstack([self._start[0], root]).reshape(len(shocks), -1, k)[:, n:]
        return Ending(shocks, start, np.zeros((len(shocks), rows, k)))
