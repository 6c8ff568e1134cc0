"""−log L as a function of one vector: the free coefficients, then a square root of Σ.

The root is symmetric, not triangular, so that the search does not depend on the series' order.
"""

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import Operator
from pyboxjen.models._basics.roots import ROUNDING, excess, radius, reflected
from pyboxjen.models._engine.likelihood import InadmissibleError, Likelihood
from pyboxjen.models._engine.parameters import Blocks

# The information matrix only guides the search, so the first rows are enough for it.
_INFORMATION_ROWS = 1000


class Objective:
    """The function to minimise for a differenced series of about unit scale.

    `held` has NaN for each free coefficient. Its level is the mean if `level_is_mean`, and
    otherwise the constant term.
    """

    def __init__(
        self, series: Array, held: Blocks, period: int, method: str, *, level_is_mean: bool
    ) -> None:
        self.series, self.held, self.period, self.method = series, held, period, method
        self.level_is_mean = level_is_mean
        self._has_level = bool((held.level != 0).any())
        self._template = held.flat()
        self.free = np.flatnonzero(np.isnan(self._template))
        k = self.k = series.shape[1]
        rows, columns = np.nonzero(np.tri(k))
        self._lower = rows, columns
        basis = np.zeros((len(rows), k, k))
        basis[np.arange(len(rows)), rows, columns] = basis[np.arange(len(rows)), columns, rows] = 1
        self._basis = basis.reshape(len(rows), -1)
        # A factor can be exchanged for its invertible twin only if that keeps the likelihood, the
        # model's form and the held values. The others are kept invertible by a penalty.
        self.mirrored: list[str] = []
        self.confined: list[str] = []
        for name in ("theta", "seasonal_theta"):
            free = np.isnan(getattr(held, name))
            next_to_shocks = k == 1 or name == "seasonal_theta" or not len(held.seasonal_theta)
            if free.any():
                twin = free.all() and next_to_shocks and method != "conditional"
                (self.mirrored if twin else self.confined).append(name)
        self.penalty = 0.0
        # Whether a starting point must be invertible.
        self.invertible = True

    def pack(self, blocks: Blocks, sigma: Array) -> Array:
        """The vector for these coefficients and this Σ."""
        values, vectors = np.linalg.eigh(sigma)
        root = (vectors * np.sqrt(np.abs(values))) @ vectors.T
        return np.concatenate([blocks.flat()[self.free], root[self._lower]])

    def blocks(self, point: Array) -> Blocks:
        """The coefficients at `point`, held ones included."""
        vector = self._template.copy()
        vector[self.free] = point[: len(self.free)]
        return self.held.like(vector)

    def _root(self, point: Array) -> Array:
        return np.asarray(point[len(self.free) :].dot(self._basis)).reshape(self.k, self.k)

    def sigma(self, point: Array) -> Array:
        """Σ at `point`."""
        root = self._root(point)
        return root @ root

    def _split_level(self, level: Array, ar: Operator) -> tuple[Array | None, Array | None]:
        """The mean to take from the series, or else the intercept to take from ar(B) w."""
        if not self._has_level:
            return None, None
        if self.level_is_mean:
            return level, None
        if self.method == "exact":
            return np.asarray(np.linalg.solve(ar.at_one(), level)), None
        return None, level

    def differentiate(
        self, point: Array, series: Array, *, for_series: bool = False
    ) -> tuple[float, Array, Array | None]:
        """−log L of `series`, its gradient, and if asked its gradient with respect to `series`.

        Raises InadmissibleError or LinAlgError where the likelihood is not defined.
        """
        blocks, root = self.blocks(point), self._root(point)
        ar, ma = blocks.operators(self.period)
        mean, intercept = self._split_level(blocks.level, ar)
        centred = series if mean is None else series - mean
        likelihood = Likelihood(centred, ar, ma, root.dot(root), self.method, intercept)
        value, gradient = likelihood.value, likelihood.gradient()
        for_ar, for_level = gradient.ar, blocks.level
        if self._has_level:
            for_level = -np.ones(len(series)).dot(gradient.filtered)
        if mean is not None and ar.degree:
            # Lag l of ar(B) does not reach the mean in the first l rows.
            later = for_level + gradient.filtered[: ar.degree].cumsum(axis=0)
            for_level = for_level - later.ravel() @ ar.expanded[: len(later)].reshape(-1, self.k)
            if not self.level_is_mean:
                for_level = np.linalg.solve(ar.at_one().T, for_level)
                for_ar = for_ar + np.outer(for_level, mean)
        parts = Blocks(*ar.factor_gradients(for_ar), *ma.factor_gradients(gradient.ma), for_level)
        for name in self.confined if self.penalty else ():
            amount, slope = excess(getattr(blocks, name), 1.0)
            value += self.penalty * amount
            getattr(parts, name)[...] += self.penalty * slope
        for_root = self._basis.dot((gradient.sigma + gradient.sigma.T).dot(root).ravel())
        return (
            value,
            np.concatenate([parts.flat()[self.free], for_root]),
            ar.apply_transposed(gradient.filtered) if for_series else None,
        )

    def __call__(self, point: Array) -> tuple[float, Array]:
        try:
            return self.differentiate(point, self.series)[:2]
        except (InadmissibleError, np.linalg.LinAlgError):
            return np.inf, point

    def conditional_shocks(self, blocks: Blocks, series: Array) -> tuple[Array, Array]:
        """`series` less its mean, and the shocks that follow from zeros before the sample."""
        ar, ma = blocks.operators(self.period)
        mean, intercept = self._split_level(blocks.level, ar)
        centred = series if mean is None else series - mean
        filtered = ar.apply(centred) - (0.0 if intercept is None else intercept)
        filtered[: 0 if self.method == "exact" else ar.degree] = 0.0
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
        stacked[:, : 0 if self.method == "exact" else ar.degree] = 0.0
        return ma.solve(stacked) if len(stacked) else stacked

    def information(self, point: Array) -> Array:
        """The Gauss-Newton approximation to the Hessian, made positive definite."""
        blocks, root = self.blocks(point), self._root(point)
        n, free = len(self.series), len(self.free)
        reach = sum(operator.degree for operator in blocks.operators(self.period))
        rows = min(n, _INFORMATION_ROWS + 4 * reach + 4 * free // self.k)
        whitener = np.linalg.inv(root)
        jacobian = self.jacobian(blocks, self.series[:rows]).reshape(-1, self.k) @ whitener
        jacobian = jacobian.reshape(free, rows * self.k)
        spread = whitener @ self._basis.reshape(-1, self.k, self.k)
        spread = (spread + spread.swapaxes(1, 2)).reshape(len(spread), -1)
        matrix = np.zeros((len(point), len(point)))
        # The added identity limits the step along a common factor, where there is no information.
        matrix[:free, :free] = jacobian @ jacobian.T * (n / rows) + np.eye(free)
        matrix[free:, free:] = spread @ spread.T * (n / 2)
        return matrix

    def mirror(self, point: Array) -> Array | None:
        """An invertible point with the same likelihood, if `point` is not invertible."""
        blocks, sigma, changed = self.blocks(point), self.sigma(point), False
        for name in self.mirrored:
            factor = getattr(blocks, name)
            if radius(factor) > 1 + ROUNDING:
                factor[...], sigma = reflected(factor, sigma)
                changed = True
        return self.pack(blocks, sigma) if changed else None
