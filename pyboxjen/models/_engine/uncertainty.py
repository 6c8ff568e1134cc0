"""The covariance of the estimates, in the data's units."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.operators import Operator
from pyboxjen.models._engine.objective import Objective
from pyboxjen.models._engine.optimiser import inverse_factor
from pyboxjen.models._engine.parameters import Blocks

# The step of the differences of the gradient, in standard errors.
_STEP = 1e-5


@dataclass(frozen=True, eq=False)
class Uncertainty(Immutable):
    """`covariance` is for the free coefficients and then the free `level`, "mean" or "constant".

    `approximate` says that the likelihood did not curve down in every direction, so that the
    Gauss-Newton matrix stood in for its Hessian.
    """

    covariance: Array
    level: str
    mean_stderr: Array
    constant_stderr: Array
    approximate: bool

    def __call__(self) -> "Uncertainty":
        return self


class Scaling(NamedTuple):
    """How the series were standardised, which level was estimated, and which one was held."""

    centre: Array
    scale: Array
    level_is_mean: bool
    held_level: str


def _in_units(
    covariance: Array, blocks: Blocks, held: Blocks, scaling: Scaling, approximate: bool
) -> Uncertainty:
    """Carry the scaled parameters' covariance over to the mean, the constant and the units."""
    k, free = len(held.level), np.isnan(held.flat())
    regular, seasonal = Operator(blocks.phi).at_one(), Operator(blocks.seasonal_phi).at_one()
    at_one, own = regular @ seasonal, np.eye(k, len(free), len(free) - k)

    def slopes(vector: Array) -> Array:
        """The derivatives of φ(1)Φ(1) vector by every parameter."""
        for_phi = np.tile(np.kron(np.eye(k), seasonal @ vector), len(blocks.phi))
        for_seasonal = np.tile(np.kron(regular, vector), len(blocks.seasonal_phi))
        rest = np.zeros((k, len(free) - for_phi.shape[1] - for_seasonal.shape[1]))
        return -np.hstack([for_phi, for_seasonal, rest])

    centre = scaling.centre / scaling.scale
    if scaling.level_is_mean:
        mean, constant = own, slopes(centre + blocks.level) + at_one @ own
    else:
        constant, mean = slopes(centre) + own, own * np.nan
        if np.linalg.svd(at_one, compute_uv=False)[-1] > 1e-13:
            inverse = np.asarray(np.linalg.inv(at_one))
            mean = inverse @ (own - slopes(inverse @ blocks.level))
    free_level = free[-k:]
    level = scaling.held_level
    if free_level.all():
        level = "mean" if np.isfinite(mean).all() else "constant"
    jacobians = {"mean": mean[:, free], "constant": constant[:, free]}
    variances = (((rows @ covariance) * rows).sum(axis=1) for rows in jacobians.values())
    mean_stderr, constant_stderr = (
        np.sqrt(np.where(variance > 0, variance, np.nan)) * scaling.scale for variance in variances
    )
    covariance = covariance.copy()
    if count := int(free_level.sum()):
        rows = jacobians[level][free_level]
        covariance[-count:] = rows @ covariance
        covariance[:, -count:] = covariance @ rows.T
    units = held.like(np.ones(len(free))).rescaled(scaling.scale).flat()[free]
    covariance *= np.outer(units, units)
    return Uncertainty(covariance, level, mean_stderr, constant_stderr, approximate)


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """Σ ⊗ (X′X)⁻¹, for an unrestricted autoregression. (X′X)⁻¹ is root root′."""

    blocks: Blocks
    held: Blocks
    scaling: Scaling
    root: Array
    sigma: Array

    def __call__(self) -> Uncertainty:
        k, lags = len(self.sigma), len(self.blocks.phi)
        constant = len(self.root) - lags * k
        lag, row, column = np.indices((lags, k, k)).reshape(3, -1)
        equation = np.append(row, np.arange(k * constant))
        regressor = np.append(constant + lag * k + column, np.zeros(k * constant, dtype=int))
        inverse = self.root @ self.root.T
        covariance = self.sigma[np.ix_(equation, equation)] * inverse[np.ix_(regressor, regressor)]
        return _in_units(covariance, self.blocks, self.held, self.scaling, False)


def inverse_hessian(objective: Objective, point: Array) -> tuple[Array, bool]:
    """The inverse Hessian, by differences of the gradient; and whether it had to be replaced."""
    directions = inverse_factor(objective.information(point))
    rows = []
    with np.errstate(all="ignore"):
        here = objective(point)[1]
        for direction in directions:
            value, there = objective(point + _STEP * direction)
            if value == np.inf:
                return directions.T @ directions, True
            rows.append(directions @ (there - here) / _STEP)
    values, vectors = np.linalg.eigh((np.array(rows) + np.array(rows).T) / 2)
    if not values[0] > 1e-5:
        return directions.T @ directions, True
    root = (vectors / np.sqrt(values)).T @ directions
    return root.T @ root, False


@dataclass(frozen=True, eq=False)
class Curvature:
    """The inverse of the observed information at a maximum."""

    objective: Objective
    point: Array
    scaling: Scaling

    def __call__(self) -> Uncertainty:
        objective, count = self.objective, len(self.objective.free)
        covariance, approximate = inverse_hessian(objective, self.point)
        blocks = objective.blocks(self.point)
        return _in_units(
            covariance[:count, :count], blocks, objective.held, self.scaling, approximate
        )
