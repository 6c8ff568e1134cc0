"""A model with known parameters, in the form that the calculations use.

The operators act on series divided by their shocks' standard deviations, so that no result
depends on the units.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pyboxjen._wording import option
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._basics.operators import Operator, as_matrices, impulses
from pyboxjen.models._basics.roots import ROUNDING, radius, reflected
from pyboxjen.models._engine.likelihood.presample import Presample
from pyboxjen.models._engine.methods import InadmissibleError, counts_every_row, given_rows
from pyboxjen.models._engine.parameters import Blocks


@dataclass(frozen=True, eq=False)
class Model(Immutable):
    """ar(B)(w − centre) = blocks.level + ma(B) a, in the data's units, for the differences w.

    Keeping the centre apart loses no digits to a large mean, and allows a unit root.
    """

    blocks: Blocks
    centre: Array
    sigma: Array
    differences: Differences

    @classmethod
    def of_one_series(
        cls, factors: Iterable[Array], mean: float, variance: float, differences: Differences
    ) -> "Model":
        """The model whose φ, Φ, θ and Θ are these lists of numbers."""
        blocks = Blocks._make([*(factor.reshape(-1, 1, 1) for factor in factors), np.zeros(1)])
        return cls(blocks, np.array([mean]), np.array([[variance]]), differences)

    @property
    def k(self) -> int:
        """The number of series."""
        return len(self.sigma)

    @cached_property
    def scale(self) -> Array:
        """The shocks' standard deviations; or 1, where NAG's arrays leave the shocks out."""
        variances = self.sigma.diagonal()
        return np.sqrt(np.where(variances > 0, variances, 1.0))

    @cached_property
    def ratios(self) -> Array:
        """What a scaled coefficient matrix is multiplied by to be in the data's units."""
        return self.scale[:, None] / self.scale

    @cached_property
    def correlation(self) -> Array:
        """Σ for the scaled series."""
        return self.sigma / np.outer(self.scale, self.scale)

    @cached_property
    def scaled(self) -> Blocks:
        """The coefficients for the scaled series."""
        return self.blocks.rescaled(1 / self.scale)

    @cached_property
    def ar(self) -> Operator:
        """φ(B)Φ(B^s), scaled."""
        return self.scaled.operators(self.differences.period)[0]

    @cached_property
    def ma(self) -> Operator:
        """θ(B)Θ(B^s), scaled."""
        return self.scaled.operators(self.differences.period)[1]

    @cached_property
    def ar_radius(self) -> float:
        """The largest inverse root of either autoregressive factor."""
        return max(radius(self.ar.regular), radius(self.ar.seasonal))

    @cached_property
    def ma_radius(self) -> float:
        """The largest inverse root of either moving-average factor."""
        return max(radius(self.ma.regular), radius(self.ma.seasonal))

    @property
    def stationary(self) -> bool:
        """Whether the differenced series is stationary."""
        return self.ar_radius < 1 - 1e-12

    @cached_property
    def mean(self) -> Array:
        """The level that the constant implies; NaN if a unit root leaves it undefined."""
        if not self.blocks.level.any():
            return self.centre
        if np.linalg.svd(self.ar.at_one(), compute_uv=False)[-1] < 1e-13:
            return np.full(self.k, np.nan)
        return self.centre + self.scale * np.linalg.solve(self.ar.at_one(), self.scaled.level)

    @property
    def constant(self) -> Array:
        """c in ar(B) w = c + ma(B) a."""
        return np.asarray(self.blocks.level + (self.ar.at_one() * self.ratios) @ self.centre)

    def invertible(self) -> "Model":
        """The model with the same autocovariances and no moving-average root inside the circle."""
        if self.ma_radius <= 1 + ROUNDING:
            return self
        theta, seasonal, sigma = self.ma.regular, self.ma.seasonal, self.correlation
        if self.k > 1 and len(seasonal) and radius(theta) > 1 + ROUNDING:
            # Matrix factors do not commute, so the twin has no multiplicative form.
            theta, seasonal = self.ma.expanded, seasonal[:0]
        seasonal, sigma = reflected(seasonal, sigma)
        theta, sigma = reflected(theta, sigma)
        blocks = self.blocks._replace(
            theta=theta * self.ratios, seasonal_theta=seasonal * self.ratios
        )
        return replace(self, blocks=blocks, sigma=sigma * np.outer(self.scale, self.scale))

    def origin_of(self, method: str) -> tuple[Array, Array]:
        """What `method` takes from w, in its units, and the scaled intercept that remains."""
        if not counts_every_row(method):
            return self.centre, self.scaled.level
        if not self.stationary:
            raise InputError(
                "The exact likelihood needs a stationary autoregression, and this one has a root "
                "on or inside the unit circle. Use "
                + option("method", "tiao-box")
                + " or "
                + option("method", "conditional")
                + "."
            )
        return self.mean, np.zeros(self.k)

    def fewest_rows(self, method: str) -> int:
        """The number of rows that a forecast needs."""
        given = given_rows(method, self.ar.degree)
        needs_one_shock = bool(self.ma.degree or self.ar.degree > given)
        return max(1, self.differences.lost + given + needs_one_shock)

    def integrated(self, shocks: Array) -> Array:
        """The scaled, undifferenced series that these shocks alone produce."""
        return self.differences.operator(self.k).solve(self.ar.solve(self.ma.apply(shocks)))

    def shock_responses(self, lags: int) -> Array:
        """ψ₀, …, ψ_lags of the undifferenced series, in the data's units."""
        return np.asarray(self.psi(lags) * self.ratios)

    def psi(self, lags: int) -> Array:
        """ψ₀, …, ψ_lags of the undifferenced series, scaled."""
        return as_matrices(self.integrated(impulses(lags + 1, self.k)))

    def pi(self, lags: int) -> Array:
        """π₀ = −I, π₁, …, π_lags of the undifferenced series, scaled."""
        differenced = self.differences.operator(self.k).apply(impulses(lags + 1, self.k))
        return -as_matrices(self.ma.solve(self.ar.apply(differenced)))

    def presample(self) -> Presample:
        """The stationary distribution of the state."""
        try:
            if self.stationary:
                return Presample(self.ar.expanded, self.ma.expanded, self.correlation)
        except InadmissibleError:
            pass
        raise InputError(
            "The model is not stationary, so it has no autocovariances. Difference the series."
        )

    def autocovariances(self, lags: int) -> Array:
        """Γ(l) = E wₜ₋ₗ w′ₜ for l = 0, …, lags, scaled."""
        k, state = self.k, self.presample()
        # Column block i of the first block row of Ω is what the past adds to Cov(wₜ, uₜ₊ᵢ).
        forcing = self.ma.apply(impulses(lags + 1, k))
        forcing = np.tensordot(self.correlation, forcing, axes=1)
        reach = min(state.lags, lags + 1)
        if reach:
            forcing[:, :reach] += state.covariance[:k, : reach * k].reshape(k, reach, k)
        return self.ar.solve(forcing).swapaxes(0, 1)
