"""The exact likelihood of a few short series with no season, gaps or terms, in few steps.

It is found for R⁻¹w, whose shocks are white: R is the root of Σ, and each coefficient c becomes
R⁻¹cR. Such a fit spends its time calling NumPy, so the arrays and their views are made once, and
each evaluation fills them again.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import band_of, solve_band
from pyboxjen.models._basics.roots import ROUNDING, radius
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.forms.start_integral import StartIntegral, solved_by_root
from pyboxjen.models._engine.forms.state_space import StateSpace, has_state_space
from pyboxjen.models._engine.likelihood.complete import FLOOR
from pyboxjen.models._engine.methods import InadmissibleError

# With more elements in H than this, the general form gains by cutting its columns short.
_MOST_ELEMENTS = 7000


def suits_vector(objective: Objective) -> bool:
    """Whether `VectorForm` can stand in for this objective, and is the faster."""
    held, (n, k) = objective.held, objective.series.shape
    lags = max(len(held.phi), len(held.theta))
    seasonal = len(held.seasonal_phi) or len(held.seasonal_theta)
    small = 0 < lags < n and n * lags * k * k <= _MOST_ELEMENTS
    return objective.is_plain and objective.gaps is None and k > 1 and small and not seasonal


class _Matrices:
    """Matrices for lag 0, then for ar's lags, then for as many of ma's, side by side in one array.

    A product with `wide` acts on the left of every matrix, and one with `tall` on the right.
    """

    def __init__(self, array: Array, k: int, width: int) -> None:
        self.wide, self.tall = array.reshape(k, -1), array.reshape(-1, width)
        self.each = array.reshape(k, -1, width).swapaxes(0, 1)


class _Given(NamedTuple):
    """One array, and its parts: the matrices −I, φ and θ; and [I, mean, R], with R on its own."""

    flat: Array
    matrices: _Matrices
    right: Array
    root: Array


def _given(k: int, lags: int) -> _Given:
    flat, end = np.zeros((3 + 2 * lags) * k * k + k), (1 + 2 * lags) * k * k
    right = flat[end:].reshape(-1, k).T
    return _Given(flat, _Matrices(flat[:end], k, k), right, right[:, k + 1 :])


@lru_cache(maxsize=16)
def _positions(n: int, k: int, p: int, q: int) -> tuple[NDArray[np.intp], ...]:
    """Those in `_Given` of `Blocks.flat()` and of R's two triangles; and those of ma's band.

    The last are in a stack of the matrices, whose first element stands for any zero.
    """
    lags, lower = max(p, q), np.tri(k, dtype=bool)
    flat, matrices, right, root = _given(k, lags)
    flat[:] = np.arange(len(flat))
    ar, ma = slice(1, 1 + p), slice(1 + lags, 1 + lags + q)
    coefficients = np.concatenate([matrices.each[ar], matrices.each[ma], right[:, k]], axis=None)
    band = band_of(-flat[: matrices.wide.size].reshape(-1, k, k)[ma], lags + n).T
    return tuple(part.astype(np.intp) for part in (coefficients, root[lower], root.T[lower], band))


class VectorForm:
    """`general`, with the same points and values. Each thread needs one of its own."""

    concentrates = False

    def __init__(self, general: Objective) -> None:
        self.general, self.series, self.held = general, general.series, general.held
        self.start, self.pack, self.sigma = general.start, general.pack, general.sigma
        self.concentrated, self.has_detour = general.concentrated, has_state_space(general)
        (n, k), p, q = self.series.shape, len(self.held.phi), len(self.held.theta)
        self.integral = StartIntegral(max(p, q) * k, n * k)
        self.latest_shocks: Array | None = self.integral.expected_shocks
        self._make_tables(n, k, p, q)
        self._make_series(n, k, p, q)

    def detour(self) -> StateSpace | None:
        return StateSpace(self.general, self.integral) if self.has_detour else None

    def _make_tables(self, n: int, k: int, p: int, q: int) -> None:
        """The coefficients at each stage, and a twin of each stage for its gradient."""
        lags, identity = max(p, q), np.eye(k)
        count, state = 1 + 2 * lags, lags * k
        coefficients, lower, upper, self._band_places = _positions(n, k, p, q)
        across = np.flatnonzero(lower != upper)
        self._places = np.concatenate([coefficients[self.general.free], lower, upper[across]])
        self._origins = np.append(
            np.arange(self.general.noise_size), len(self.general.free) + across
        )
        self._negative, self._rows = -identity, n * identity
        given, self._grad_given = self._given, _ = _given(k, lags), _given(k, lags)
        given.matrices.each[0], given.right[:, :k] = -identity, identity
        given.flat[coefficients], self._theta = (
            self.general.template,
            given.matrices.each[1 + lags :][:q],
        )
        # −R⁻¹ times the given matrices; and each of those times [I, mean, R]. The first k + 1
        # columns of such a product filter the series, and the rest are a white coefficient.
        self._left, self._grad_left = (_Matrices(each, k, k) for each in np.zeros((2, count, k, k)))
        self._both, self._grad_both = (
            _Matrices(each, k, 2 * k + 1) for each in np.zeros((2, count, k, 2 * k + 1))
        )
        # The white coefficients, one above another, after a matrix of zeros.
        self._stack, self._grad_stack = np.zeros((2, count, k, k))
        self._white, self._stacked = self._both.each[1:, :, -k:], self._stack[1:]
        self._grad_white = self._grad_both.each[:, :, -k:]
        self._ar, self._ma = self._stack[1:].reshape(2, state, k)
        self._grad_ar, self._grad_ma = self._grad_stack[1:].reshape(2, state, k)
        # The operators' signs make this the negative of the transition, which gives the same Ω.
        self._transition = -np.eye(state, k=k)
        self._first_columns = self._transition[:, :k]
        self._first_covariances = self.integral.covariance[:, :k]

    def _make_series(self, n: int, k: int, p: int, q: int) -> None:
        """The arrays along time, and the pairs of views that evaluations copy or add between."""
        lags, size = max(p, q), n * k
        start, shocks, grad_shocks = lags * k, self.integral.shocks, self.integral.grad_shocks
        # For each of ar's lags: the series, and −1 where the lag reaches a mean.
        lagged = np.zeros((n, 1 + 2 * lags, 2 * k + 1))
        for lag in range(p + 1):
            lagged[lag:, lag, :k], lagged[lag:, lag, k] = self.series[: n - lag], -1.0
        self._lagged, self._reached = lagged.reshape(n, -1), lagged[:, :, k].copy()
        # An impulse in each series, and then ar(B) w. Each begins with zeros for the lags to reach.
        self._sources, responses, adjoint = np.zeros((3, k + 1, start + size))
        self._sources[:-1, start:] = FLOOR + np.eye(k, size)
        self._responses, self._adjoint, self._lead = responses, adjoint, adjoint[:, :start]
        self._filtered = responses[-1, start:].reshape(n, k)
        self._grad_filtered = adjoint[-1, start:].reshape(n, k).T
        delays = range(0, start, k)
        self._copies = [(shocks[-1], responses[-1, start:])] + [
            (shocks[delay : delay + k], responses[:-1, start - delay :][:, :size])
            for delay in delays
        ]
        self._copies_back = [
            (adjoint[-1, start:], grad_shocks[-1]),
            (adjoint[:-1, start:], grad_shocks[:k]),
        ]
        self._sums_back = [
            (adjoint[:-1, start:-delay], grad_shocks[delay : delay + k, delay:])
            for delay in delays[1:]
        ]
        later, earlier = adjoint.reshape(-1, k), responses.reshape(-1, k)
        self._ma_products = [
            (self._grad_stack[lags + lag], later[lag:].T, earlier[:-lag]) for lag in range(1, q + 1)
        ]

    def _whiten(self, point: Array) -> tuple[Array, float]:
        """Fill the tables from `point`, and give −R⁻¹ and log|R|."""
        given = self._given
        given.flat[self._places] = point[self._origins]
        negative_inverse, log_root = solved_by_root(given.root, self._negative)
        negative_inverse.dot(given.matrices.wide, self._left.wide)
        self._left.tall.dot(given.right, self._both.tall)
        self._stacked[...] = self._white
        return negative_inverse, log_root

    def _respond(self) -> Array:
        """Put the impulses and ar(B) w through ma⁻¹, and give ma's band."""
        self._responses[...] = self._sources
        self._lagged.dot(self._both.wide.T, self._filtered)
        band: Array = self._stack.take(self._band_places).T
        solve_band(band, self._responses.T, overwrite=True)
        return band

    def _differentiate(self, point: Array, ceiling: float) -> tuple[float, Array]:
        negative_inverse, log_root = self._whiten(point)
        self._first_columns[...] = self._ar
        self.integral.prepare(self._transition, loading := self._ar - self._ma)
        band = self._respond()
        for target, source in self._copies:
            target[...] = source
        value = self.integral.value() + len(self.series) * log_root
        if value > ceiling:
            return value, point

        # The same steps backwards.
        grad_state = self.integral.pull_back()
        np.negative(grad_state.dot(loading), self._grad_ma)
        onward = self._transition.dot(self._first_covariances)
        np.subtract(grad_state.dot(onward), self._grad_ma, self._grad_ar)
        for target, source in self._copies_back:
            target[...] = source
        for target, source in self._sums_back:
            target += source
        solve_band(band, self._adjoint.T, "T", overwrite=True)
        self._lead[...] = 0.0
        for target, later, earlier in self._ma_products:
            target -= later.dot(earlier)
        self._grad_filtered.dot(self._lagged, self._grad_both.wide)
        self._grad_white[...] = self._grad_stack
        return value, self._unwhitened(negative_inverse)

    def __call__(self, point: Array, ceiling: float = np.inf) -> tuple[float, Array]:
        try:
            return self._differentiate(point, ceiling)
        except (InadmissibleError, np.linalg.LinAlgError):
            return np.inf, point

    def _unwhitened(self, negative_inverse: Array) -> Array:
        """The gradient for the point, from that for the products with [I, mean, R]."""
        grad_given, left, grad_left = self._grad_given, self._left, self._grad_left
        self._grad_both.tall.dot(self._given.right.T, grad_left.tall)
        self._grad_both.tall.T.dot(left.tall, grad_given.right.T)
        negative_inverse.dot(grad_left.wide, grad_given.matrices.wide)
        through_inverse = negative_inverse.dot(grad_left.wide.dot(left.wide.T) - self._rows)
        np.add(grad_given.root.T, through_inverse, grad_given.root.T)
        return np.asarray(np.bincount(self._origins, grad_given.flat[self._places]))

    def information(self, point: Array) -> Array:
        (n, k), p, q = self.series.shape, len(self.held.phi), len(self.held.theta)
        negative_inverse, band = self._whiten(point)[0], self._respond()
        # What each lag of φ and θ multiplies: the centred series, and the shocks negated.
        centred = self.series.T - self._given.right[:, k, None]
        shocks, signals = (-self._given.root).dot(self._filtered.T), np.zeros((p + q, k, n))
        for signal, matrices in ((centred, signals[:p]), (shocks, signals[p:])):
            for lag, matrix in enumerate(matrices, 1):
                matrix[:, lag:] = signal[:, :-lag]
        sources = np.empty((len(self.general.template), n * k))
        by_equation = sources[:-k].reshape(p + q, k, k * n, k)
        np.matmul(signals.reshape(-1, 1, k * n, 1), negative_inverse[:, None], by_equation)
        sources[-k:] = (self._reached @ self._left.each.transpose(2, 0, 1)).reshape(k, -1)
        shocks_by_free = solve_band(band[:, : n * k], sources[self.general.free].T, overwrite=True)
        return self.general.information_from(shocks_by_free.T, negative_inverse)

    def mirror(self, point: Array) -> Array | None:
        # Most calls find nothing to do, and the tables show that soonest.
        self._given.flat[self._places] = point[self._origins]
        return self.general.mirror(point) if radius(self._theta) > 1 + ROUNDING else None
