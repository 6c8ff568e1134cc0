"""The exact likelihood of one series with no terms and few gaps, in few steps on flat arrays.

A small fit spends its time calling NumPy, so the commonest case has this second form. Write
w = ma(B) x, where ar(B) x = a. Then x follows from w and q earlier values, which are integrated
out. The first p values of x have the precision P = A′A − B′B, where A and B are triangular Toeplitz
matrices of ar's coefficients (Gohberg and Semencul), and the rest give shocks. So if G holds those
weighted products among the responses of x to the q values and to w, and G = LL′,

    −log L = n/2 log(2πe/n) + n log L[q, q] + Σ log L[i, i] over i < q − ½ log|P|,

with σ² = L[q, q]²/n. The autoregression is stationary exactly when P is positive definite.
A pulse at each gap is integrated out beside the q values, and then n counts what was observed.
"""

from collections.abc import Callable
from functools import lru_cache
from math import e, log, pi, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dpotrf, dtrtri

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import solve_band
from pyboxjen.models._basics.roots import ROUNDING, radius, reflected_scalar
from pyboxjen.models._engine.forms.general import INFORMATION_ROWS, Objective
from pyboxjen.models._engine.forms.lags import FewLags, ManyLags, lag_positions, summed_at
from pyboxjen.models._engine.likelihood.complete import FLOOR
from pyboxjen.models._engine.methods import InadmissibleError
from pyboxjen.models._engine.parameters import Blocks

# Beyond this many lags times rows, the lags are not written out.
_FEW_ELEMENTS = 15_000
# The general form is as fast on a series with more rows than these, and those for each lag.
_MOST_ROWS, _ROWS_PER_LAG = 2000, 50
# Cancellation spoils the value if a pivot of P's root is below the one, or G is above the other.
_LEAST_PIVOT, _LARGEST_PRODUCT = 1e-4, 1e10


class _Layout(NamedTuple):
    """Positions in the vector (1, −φ, 1, −θ, 1, −Φ, 1, −Θ, −mean, 0), and in ar and ma end to end.

    Taking `slopes` from the vector gives the derivatives of ar and ma by each of its elements.
    Taking `triangles` from ar and ma, with a zero after them, gives A above B.
    """

    template: Array
    places: NDArray[np.intp]
    slopes: NDArray[np.intp]
    triangles: NDArray[np.intp]
    signs: Array


@lru_cache(maxsize=64)
def _layout(p: int, seasonal_p: int, q: int, seasonal_q: int, period: int) -> _Layout:
    edges = np.cumsum([0, p + 1, q + 1, seasonal_p + 1, seasonal_q + 1, 2])
    phi, theta, seasonal_phi, seasonal_theta, rest = map(np.arange, edges, edges[1:])
    template = np.zeros(edges[-1])
    template[edges[:4]] = 1.0
    degree = p + period * seasonal_p
    zero = degree + q + period * seasonal_q + 2
    slopes = np.full((len(template), zero + 1), rest[1])
    for regular, seasonal, start in ((phi, seasonal_phi, 0), (theta, seasonal_theta, degree + 1)):
        lags = start + np.arange(len(regular))[:, None] + period * np.arange(len(seasonal))
        slopes[regular[:, None], lags], slopes[seasonal, lags] = seasonal, regular[:, None]
    places = np.concatenate([phi[1:], seasonal_phi[1:], theta[1:], seasonal_theta[1:], rest[:1]])
    lags = np.subtract.outer(np.arange(degree), np.arange(degree))
    triangles = np.vstack([np.where(lags < 0, zero, each) for each in (lags, degree - lags)])
    return _Layout(template, places, slopes, triangles, np.repeat([1.0, -1.0], degree)[:, None])


def suits_scalar(objective: Objective) -> bool:
    """Whether `ScalarForm` can stand in for this objective, and is the faster."""
    if not objective.is_plain or objective.k > 1 or not len(objective.free):
        return False
    if objective.gaps is not None and not objective.gaps.are_few:
        return False
    p, q = (operator.degree for operator in objective.held.operators(objective.period))
    return p < len(objective.series) <= _MOST_ROWS + _ROWS_PER_LAG * max(p, q)


class ScalarForm:
    """`general` with σ² concentrated out, so that a point holds only the free coefficients."""

    concentrates, has_detour = True, False
    latest_shocks: Array | None = None

    def __init__(self, general: Objective) -> None:
        self.general, self.series = general, general.series
        held, n = general.held, len(self.series)
        layout = self._layout = _layout(*map(len, held[:4]), general.period)
        p, q = self._p, self._q = [operator.degree for operator in held.operators(general.period)]
        self._regular = len(held.phi) + len(held.theta) + 2
        self._vector, self._places = layout.template.copy(), layout.places[general.free]
        self._vector[layout.places] = -general.template
        self._free_mean = bool(np.isnan(held.level[0]))
        pulses = np.zeros((0, n)) if general.gaps is None else general.gaps.columns[:, :, 0]
        # An impulse, the pulses and w, after enough zeros that no lag of one reaches another.
        start = self._start = max(p, q)
        length, others = start + q + n, len(pulses) + 1
        self._sources = np.zeros((1 + others, length))
        self._sources[0, start:], self._sources[0, start] = FLOOR, 1.0
        self._sources[1:-1, -n:], self._sources[-1, -n:] = pulses + FLOOR, self.series[:, 0]
        self._heads = lag_positions(q, others, length, start, start + p)
        self._few = q * n <= _FEW_ELEMENTS
        self._lags = (FewLags if self._few else ManyLags)(q, others, length, start + p)
        observed = self._observed = n - len(pulses)
        self._powers = np.append(np.ones(q + len(pulses)), observed)
        self._constant = observed / 2 * log(2 * pi * e / observed)

    def pack(self, blocks: Blocks, sigma: Array, like: Array | None = None) -> Array:
        return self.start(blocks)

    def start(self, blocks: Blocks) -> Array:
        return blocks.flat()[self.general.free]

    def _polynomials(self, point: Array) -> tuple[Array, Array, float]:
        """ar and ma end to end, their derivatives by the vector's elements, and the mean."""
        vector = self._vector.copy()
        vector[self._places] = -point
        slopes = vector.take(self._layout.slopes)
        both = vector[: self._regular].dot(slopes[: self._regular])
        return both, slopes, -vector.item(-2)

    def _divider(self, point: Array, ma: Array, length: int) -> Callable[[Array], Array]:
        """The function that applies ma⁻¹ to each row of an array."""
        if not self._few:
            operator = self.general.blocks(point).operators(self.general.period)[1]
            return lambda rows: operator.solve(rows[:, :, None])[:, :, 0]
        band = ma[None].repeat(length, 0).T
        return lambda rows: solve_band(band, rows.T).T

    def _general_value(self, point: Array, ceiling: float) -> tuple[float, Array, float]:
        """`_value` by the general form, which keeps its digits nearer to a unit root."""
        variance = self.general.evaluate(np.append(point, 1.0))[0].squares / self._observed
        if not variance > 0:
            raise InadmissibleError("no shocks are left")
        value, gradient = self.general(np.append(point, sqrt(variance)), ceiling)
        return value, gradient[:-1], variance

    def _value(self, point: Array, ceiling: float) -> tuple[float, Array, float]:
        """−log L, its gradient if it is below `ceiling`, and σ²."""
        p, q, n, layout = self._p, self._q, len(self.series), self._layout
        both, slopes, mean = self._polynomials(point)
        ar, ma, value = both[: p + 1], both[p + 1 : -1], self._constant
        if p:
            triangles = both.take(layout.triangles)
            signed = triangles * layout.signs
            precision = triangles.T.dot(signed)
            ar_root, failed = dpotrf(precision, 1)
            pivots = ar_root.diagonal().tolist()
            if failed:
                raise InadmissibleError("the autoregression is not stationary")
            if not pivots[-1] > _LEAST_PIVOT:
                return self._general_value(point, ceiling)
            value -= sum(map(log, pivots))
        sources = self._sources
        if mean:
            sources = sources.copy()
            sources[-1, -n:] -= mean
        divide = self._divider(point, ma, sources.shape[1])
        responses = divide(sources)
        x = responses.ravel()
        gram, lagged = self._lags.products(np.correlate(x, ar[::-1], "full")[:-p] if p else x)
        if p:
            heads = x.take(self._heads)
            weighted_heads = heads.dot(precision)
            gram += weighted_heads.dot(heads.T)
        root, failed = dpotrf(gram, 1)
        if failed or not gram.item(0) < _LARGEST_PRODUCT:
            raise InadmissibleError("the moving average is not invertible")
        value += float(np.log(root.diagonal()).dot(self._powers))
        variance = root.item(-1) ** 2 / self._observed
        if value > ceiling:
            return value, point, variance

        # The same steps backwards. `weights` is twice the gradient for G.
        inverse = dtrtri(root, 1, 0, 1)[0]
        inverse[-1] *= sqrt(self._observed)
        weights = inverse.T.dot(inverse)
        grad_x = self._lags.adjoint(weights, lagged)
        grad_both = np.zeros(len(both))
        if p:
            inverse = dtrtri(ar_root, 1)[0]
            grad_precision = heads.T.dot(weights).dot(heads) - inverse.T.dot(inverse)
            grad_both = summed_at(layout.triangles, signed.dot(grad_precision), len(both))
            grad_both[: p + 1] += np.correlate(x, grad_x[p:])[::-1]
            grad_x = np.correlate(grad_x, ar, "full")[p:]
            grad_x += summed_at(self._heads, weights.dot(weighted_heads), len(x))
        if q:
            twice = divide(responses).ravel()
            grad_both[p + 1 : -1] = -np.correlate(twice, grad_x[q:])[::-1]
        gradient = -slopes.dot(grad_both).take(self._places)
        if self._free_mean:
            gradient[-1] = -grad_x[-n:].dot(x[self._start : self._start + n].cumsum())
        return value, gradient, variance

    def __call__(self, point: Array, ceiling: float = np.inf) -> tuple[float, Array]:
        try:
            return self._value(point, ceiling)[:2]
        except (InadmissibleError, np.linalg.LinAlgError):
            return np.inf, point

    def detour(self) -> None:
        """One series' coefficients stay finite along any ridge."""

    def concentrated(self, point: Array) -> tuple[float, Array]:
        return self(point, -np.inf)[0], point

    def sigma(self, point: Array) -> Array:
        return np.full((1, 1), self._value(point, -np.inf)[2])

    def information(self, point: Array) -> Array:
        p, q, n = self._p, self._q, len(self.series)
        both, slopes, mean = self._polynomials(point)
        rows, start = min(n, INFORMATION_ROWS + 4 * (p + q)), max(p, q)
        # The mean acts as a step does. Every row begins with zeros, for the lags to reach.
        sources = np.zeros((2, start + rows))
        sources[0, start:], sources[1, start:] = self.series[:rows, 0] - mean, 1.0
        divide = self._divider(point, both[p + 1 : -1], start + rows)
        responses = divide(sources)
        shocks = np.array([np.convolve(row, both[: p + 1])[: len(row)] for row in responses])
        signals = np.concatenate([responses[0], -divide(shocks[:1])[0]])
        slopes = slopes[self._places]
        lags = np.flatnonzero(slopes.any(axis=0))
        firsts = np.where(lags > p, 2 * start + rows + p + 1, start) - lags
        jacobian = slopes[:, lags].dot(signals.take(firsts[:, None] + np.arange(rows)))
        if self._free_mean:
            jacobian[-1] = shocks[1, start:]
        matrix: Array = jacobian.dot(jacobian.T) * (n / shocks[0].dot(shocks[0]))
        matrix.flat[:: len(matrix) + 1] += 1.0
        return matrix

    def mirror(self, point: Array) -> Array | None:
        blocks, changed = self.general.blocks(point), False
        for name in self.general.mirrored:
            if radius(factor := getattr(blocks, name)) > 1 + ROUNDING:
                factor[...], changed = reflected_scalar(factor), True
        return self.start(blocks) if changed else None
