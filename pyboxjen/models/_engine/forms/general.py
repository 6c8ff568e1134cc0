"""−log L as a function of one vector: the noise's free coefficients, a root of Σ, the free δ.

The root is symmetric, not triangular, so that the search does not depend on the series' order.
Whatever else the terms have is linear, and is solved for inside the likelihood.
"""

from functools import cached_property
from typing import Any

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import Operator
from pyboxjen.models._basics.roots import ROUNDING, barrier, excess, radius, reflected
from pyboxjen.models._engine.likelihood.complete import Equations
from pyboxjen.models._engine.likelihood.gaps import Gaps
from pyboxjen.models._engine.likelihood.linear import least_squares
from pyboxjen.models._engine.likelihood.with_gaps import likelihood
from pyboxjen.models._engine.methods import InadmissibleError, counts_every_row, given_rows
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._engine.terms.design import ScaledDesign

# The information matrix only guides the search, so the first rows are enough for it.
INFORMATION_ROWS = 1000
# A starting value of Σ needs no more rows than these.
_STARTING_ROWS = 20_000
# The barrier begins this far from the unit circle. Its weight is what it costs in log-likelihood.
_BARRIER_WIDTH, _BARRIER_WEIGHT = 1e-3, 1e-5
_NONE = np.zeros(0)


class Objective:
    """The function to minimise for a differenced series of about unit scale.

    `held` has NaN for each free coefficient. Its level is the mean if `level_is_mean`, and
    otherwise the constant term. With a `design`, the series comes from that, and `series` and
    `denominators` only say where a search should start.

    It describes the problem for every `Form`, and is itself the one that suits any problem.
    """

    concentrates = has_detour = False
    latest_shocks: Array | None = None

    def __init__(
        self,
        series: Array,
        held: Blocks,
        period: int,
        method: str,
        *,
        level_is_mean: bool,
        gaps: Gaps | None = None,
        design: ScaledDesign | None = None,
        denominators: Array = _NONE,
    ) -> None:
        self.gaps, self.design, self.denominators = gaps, design, denominators
        self.series, self.held, self.period, self.method = series, held, period, method
        self.level_is_mean = level_is_mean
        self._has_level = bool((held.level != 0).any())
        self.template = held.flat()
        self.free = np.flatnonzero(np.isnan(self.template))
        k = self.k = series.shape[1]
        rows, columns = np.nonzero(np.tri(k))
        self._lower = rows, columns
        # Which of a point's elements for the root of Σ lies at each place in the whole root.
        self._square = np.zeros((k, k), dtype=np.intp)
        self._square[rows, columns] = self._square[columns, rows] = np.arange(len(rows))
        # The length of the part of a point that belongs to the noise.
        self.noise_size = len(self.free) + len(rows)
        # A factor can be exchanged for its invertible twin only if that keeps the likelihood, the
        # model's form and the held values. The others are kept invertible by a penalty.
        self.mirrored: list[str] = []
        self.confined: list[str] = []
        for name in ("theta", "seasonal_theta"):
            free = np.isnan(getattr(held, name))
            next_to_shocks = k == 1 or name == "seasonal_theta" or not len(held.seasonal_theta)
            if free.any():
                twin = (
                    free.all() and next_to_shocks and method not in ("conditional", "least-squares")
                )
                (self.mirrored if twin else self.confined).append(name)
        # These criteria can rise all the way to a unit root, which a barrier holds them back from.
        self.barred = [
            name
            for name in ("phi", "seasonal_phi")
            if method in ("least-squares", "marginal") and np.isnan(getattr(held, name)).any()
        ]
        # The penalty's weight. It is 0 outside a search, and then there is no barrier either.
        self.penalty = 0.0
        # Whether a starting point must be invertible.
        self.invertible = True

    @property
    def is_plain(self) -> bool:
        """Whether this is the exact likelihood, with no terms, penalty or held constant."""
        alone = self.design is None and not self.confined
        return alone and self.method == "exact" and (self.level_is_mean or not self._has_level)

    def settings(self) -> dict[str, Any]:
        """The arguments but `held` that make this objective."""
        names = "series", "period", "method", "level_is_mean", "gaps", "design", "denominators"
        return {name: getattr(self, name) for name in names}

    def pack(self, blocks: Blocks, sigma: Array, like: Array | None = None) -> Array:
        """The vector for these coefficients and this Σ, with the δ of the point `like`."""
        denominators = self.denominators if like is None else like[self.noise_size :]
        values, vectors = np.linalg.eigh(sigma)
        root = (vectors * np.sqrt(np.abs(values))) @ vectors.T
        return np.concatenate([blocks.flat()[self.free], root[self._lower], denominators])

    def start(self, blocks: Blocks) -> Array:
        """The vector for these coefficients, with the Σ of their conditional shocks."""
        shocks = self.conditional_shocks(blocks, self.series[:_STARTING_ROWS])[1]
        shocks = shocks[min(blocks.operators(self.period)[0].degree, len(shocks) // 2) :]
        return self.pack(blocks, shocks.T @ shocks / len(shocks) + 1e-14 * np.eye(self.k))

    def blocks(self, point: Array) -> Blocks:
        """The coefficients at `point`, held ones included."""
        vector = self.template.copy()
        vector[self.free] = point[: len(self.free)]
        return self.held.like(vector)

    def root(self, point: Array) -> Array:
        """The root of Σ at `point`."""
        return point[len(self.free) : self.noise_size].take(self._square)

    @cached_property
    def basis(self) -> Array:
        """The matrix that takes a point's elements for the root of Σ to the whole root, flat."""
        return np.asarray(np.eye(len(self._lower[0]))[:, self._square.ravel()], order="C")

    def sigma(self, point: Array) -> Array:
        """Σ at `point`."""
        root = self.root(point)
        return root @ root

    def _split_level(self, level: Array, ar: Operator) -> tuple[Array | None, Array | None]:
        """The mean to take from the series, or else the intercept to take from ar(B) w."""
        if not self._has_level:
            return None, None
        if self.level_is_mean:
            return level, None
        if counts_every_row(self.method):
            return np.asarray(np.linalg.solve(ar.at_one(), level)), None
        return None, level

    def _evaluate(
        self, point: Array, ar: Operator, ma: Operator, level: Array, root: Array
    ) -> tuple[Equations, Array | None]:
        """The likelihood, and the mean that was taken from the series."""
        series, columns = self.series, None
        if self.design is not None:
            series, columns = self.design.columns(point[self.noise_size :])
        mean, intercept = self._split_level(level, ar)
        centred = series if mean is None else series - mean
        sigma = root.dot(root)
        return likelihood(centred, ar, ma, sigma, self.method, intercept, columns, self.gaps), mean

    def evaluate(self, point: Array) -> tuple[Equations, Array]:
        """The likelihood, and the noise: the series less the terms, with its gaps filled."""
        blocks = self.blocks(point)
        ar, ma = blocks.operators(self.period)
        found, mean = self._evaluate(point, ar, ma, blocks.level, self.root(point))
        return found, found.noise() if mean is None else found.noise() + mean

    def concentrated(self, point: Array) -> tuple[float, Array]:
        """For one series' exact likelihood: the value and the point, once σ is at its best."""
        found = self.evaluate(point)[0]
        rows = len(self.series) - (0 if self.gaps is None else len(self.gaps.rows))
        ratio = found.squares / rows
        value = found.value + rows / 2 * (np.log(ratio) + 1 - ratio)
        return value, self.pack(self.blocks(point), self.sigma(point) * ratio, point)

    def coefficients(self, point: Array) -> Array:
        """The design's free coefficients at `point`, in the data's units."""
        assert self.design is not None
        solution = self.evaluate(point)[0].solution
        linear = 0.0 if solution is None else solution.coefficients
        return self.design.coefficients(point[self.noise_size :], linear)

    def restart(self, point: Array) -> None:
        """Make later starting values from the noise and the denominators at `point`."""
        if self.design is not None or self.gaps is not None:
            if len(point) < self.noise_size:
                # The point is of a form that has σ concentrated out, and any σ fills gaps alike.
                point = np.append(point, 1.0)
            self.series, self.denominators = self.evaluate(point)[1], point[self.noise_size :]

    def _delta_slopes(self, point: Array, found: Equations) -> Array:
        """The derivatives of the terms' effects by the free δ."""
        assert self.design is not None
        linear = 0.0 if found.solution is None else found.solution.coefficients
        return self.design.slopes(point[self.noise_size :], linear)

    def _differentiate(self, point: Array, ceiling: float) -> tuple[float, Array]:
        blocks, root = self.blocks(point), self.root(point)
        ar, ma = blocks.operators(self.period)
        found, mean = self._evaluate(point, ar, ma, blocks.level, root)
        if found.value > ceiling and not self.confined:
            return found.value, point
        value, gradient = found.value, found.gradient()
        grad_ar, grad_level = gradient.ar, blocks.level
        if self._has_level:
            grad_level = -np.ones(len(self.series)).dot(gradient.filtered)
        if mean is not None and ar.degree:
            # Lag l of ar(B) does not reach the mean in the first l rows.
            later = grad_level + gradient.filtered[: ar.degree].cumsum(axis=0)
            grad_level = grad_level - later.ravel() @ ar.expanded[: len(later)].reshape(-1, self.k)
            if not self.level_is_mean:
                grad_level = np.linalg.solve(ar.at_one().T, grad_level)
                grad_ar = grad_ar + np.outer(grad_level, mean)
        parts = Blocks(*ar.factor_gradients(grad_ar), *ma.factor_gradients(gradient.ma), grad_level)
        for name in self.confined if self.penalty else ():
            amount, slope = excess(getattr(blocks, name), 1.0)
            value += self.penalty * amount
            getattr(parts, name)[...] += self.penalty * slope
        for name in self.barred if self.penalty else ():
            amount, slope = barrier(getattr(blocks, name), _BARRIER_WIDTH)
            value += _BARRIER_WEIGHT * amount
            getattr(parts, name)[...] += _BARRIER_WEIGHT * slope
        grad_square = (gradient.sigma + gradient.sigma.T).dot(root)
        grad_root = np.bincount(self._square.ravel(), grad_square.ravel())
        grad_delta = _NONE
        if len(point) > self.noise_size:
            grad_series = ar.apply_transposed(gradient.filtered)
            grad_delta = (
                -self._delta_slopes(point, found)
                .reshape(-1, grad_series.size)
                .dot(grad_series.ravel())
            )
            if not np.isfinite(grad_delta).all():
                raise InadmissibleError("an effect overflows")
        return value, np.concatenate([parts.flat()[self.free], grad_root, grad_delta])

    def __call__(self, point: Array, ceiling: float = np.inf) -> tuple[float, Array]:
        """−log L, or infinity where that is not defined; and below `ceiling`, its gradient."""
        try:
            return self._differentiate(point, ceiling)
        except (InadmissibleError, np.linalg.LinAlgError):
            return np.inf, point

    def conditional_shocks(self, blocks: Blocks, series: Array) -> tuple[Array, Array]:
        """`series` less its mean, and the shocks that follow from zeros before the sample."""
        ar, ma = blocks.operators(self.period)
        mean, intercept = self._split_level(blocks.level, ar)
        centred = series if mean is None else series - mean
        filtered = ar.apply(centred) - (0.0 if intercept is None else intercept)
        filtered[: given_rows(self.method, ar.degree)] = 0.0
        return centred, ma.solve(filtered)

    def jacobian(self, blocks: Blocks, series: Array) -> Array:
        """The derivatives of `conditional_shocks` by the free coefficients, (free, n, k)."""
        n, k = series.shape
        ar, ma = blocks.operators(self.period)
        centred, shocks = self.conditional_shocks(blocks, series)
        none = blocks.phi[:0]
        sources = (
            (-Operator(none, ar.seasonal, self.period).apply(centred), 1, Operator(none)),
            (-centred, self.period, Operator(ar.regular)),
            (Operator(none, ma.seasonal, self.period).apply(shocks), 1, Operator(none)),
            (shocks, self.period, Operator(ma.regular)),
        )
        parts = []
        for held, (source, step, outer) in zip(self.held, sources, strict=False):
            for lag, matrix in enumerate(held, 1):
                rows, columns = np.nonzero(np.isnan(matrix))
                part = np.zeros((len(rows), n, k))
                part[np.arange(len(rows)), lag * step :, rows] = source[: -lag * step, columns].T
                parts.append(outer.apply(part))
        level = np.repeat(-np.eye(k)[np.isnan(self.held.level), None], n, axis=1)
        parts.append(ar.apply(level) if self.level_is_mean and len(level) else level)
        stacked = np.concatenate(parts)
        stacked[:, : given_rows(self.method, ar.degree)] = 0.0
        return ma.solve(stacked) if len(stacked) else stacked

    def _term_jacobian(self, point: Array, blocks: Blocks) -> tuple[Array, Array, Array]:
        """The noise; and the derivatives of its shocks by the free δ, and by the linear columns."""
        found, series = self.evaluate(point)
        slopes = linear = np.zeros((0, *series.shape))
        if len(point) > self.noise_size:
            slopes = self._delta_slopes(point, found)
        if self.design and (columns := self.design.columns(point[self.noise_size :])[1]):
            linear = columns.values
        shocks = -blocks.whitened(np.concatenate([slopes, linear]), self.period, self.method)
        return series, shocks[: len(slopes)], shocks[len(slopes) :]

    def information(self, point: Array) -> Array:
        """The Gauss-Newton approximation to the Hessian, made positive definite."""
        blocks, whitener = self.blocks(point), np.asarray(np.linalg.inv(self.root(point)))
        n, free, own = len(self.series), len(self.free), self.noise_size
        if self.design is None:
            reach = sum(operator.degree for operator in blocks.operators(self.period))
            rows = min(n, INFORMATION_ROWS + 4 * reach + 4 * free // self.k)
            series = self.series if self.gaps is None else self.evaluate(point)[1]
            jacobian = self.jacobian(blocks, series[:rows]).reshape(-1, self.k) @ whitener
            jacobian = jacobian.reshape(free, rows * self.k)
        else:
            rows, (series, grad_delta, linear) = n, self._term_jacobian(point, blocks)
            jacobian = np.concatenate([self.jacobian(blocks, series), grad_delta]) @ whitener
            jacobian = jacobian.reshape(-1, series.size)
            if len(linear) and len(jacobian):
                # What the linear columns can imitate is no information.
                columns = (linear @ whitener).reshape(len(linear), -1).T
                jacobian -= (columns @ least_squares(columns, jacobian.T)).T
        observed = n if self.gaps is None else max(n - len(self.gaps.rows) / self.k, 1)
        matrix = np.zeros((len(point), len(point)))
        coefficients = np.ix_(*[[*range(free), *range(own, len(point))]] * 2)
        # The added identity limits the step where the data say nothing, as along a common factor.
        matrix[coefficients] = jacobian @ jacobian.T * (observed / rows) + np.eye(len(jacobian))
        matrix[free:own, free:own] = self.root_information(whitener) * observed
        return matrix

    def root_information(self, whitener: Array) -> Array:
        """One row's information on the root of Σ, whose inverse is `whitener`."""
        spread = whitener @ self.basis.reshape(-1, self.k, self.k)
        spread = (spread + spread.swapaxes(1, 2)).reshape(len(spread), -1)
        return np.asarray(spread.dot(spread.T) / 2)

    def information_from(self, jacobian: Array, whitener: Array) -> Array:
        """The information, given the white shocks' derivatives by every element but the root's."""
        count = len(jacobian)
        matrix = np.zeros((count + len(self.basis),) * 2)
        matrix.flat[:: len(matrix) + 1] = 1.0
        matrix[:count, :count] += jacobian.dot(jacobian.T)
        matrix[count:, count:] = self.root_information(whitener) * len(self.series)
        return matrix

    def detour(self) -> None:
        """The general form has no other coordinates."""

    def mirror(self, point: Array) -> Array | None:
        """An invertible point with the same likelihood, if `point` is not invertible."""
        blocks, sigma = self.blocks(point), None
        for name in self.mirrored:
            factor = getattr(blocks, name)
            if radius(factor) > 1 + ROUNDING:
                factor[...], sigma = reflected(
                    factor, self.sigma(point) if sigma is None else sigma
                )
        return None if sigma is None else self.pack(blocks, sigma, point)
