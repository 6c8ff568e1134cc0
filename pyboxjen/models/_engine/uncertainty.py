"""The covariance of the estimates, in the data's units."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri

from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.operators import Operator
from pyboxjen.models._engine.forms.choice import cheapest_information, fastest_form
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.forms.protocol import Form
from pyboxjen.models._engine.forms.separable import Separable
from pyboxjen.models._engine.likelihood.linear import Solution
from pyboxjen.models._engine.methods import InadmissibleError
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._engine.search.metric import Dense, inverse_factor
from pyboxjen.models._engine.search.optimiser import Minimum
from pyboxjen.models._engine.terms.design import MEAN, OMEGA, ScaledDesign

# The step of the differences of the gradient, in standard errors.
_STEP = 1e-5
# The Hessian is filled so many rows at a time, so that it is the only matrix of its size.
_ROWS_AT_ONCE = 64
# The likelihood is flat in some direction if a variance is this many times the information's.
_LARGEST_VARIANCE = 1e5
# Σ's own curvature reaches the coefficients' errors only through its coupling with them. If the
# squares of that are below this, its information serves as well, to about 1 part in 10,000.
_SLIGHT_COUPLING = 0.002


@dataclass(frozen=True, eq=False)
class Uncertainty(Immutable):
    """`covariance` is for the free coefficients and then the free `level`, then the terms'.

    The level is "mean" or "constant".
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


def _level_slopes(blocks: Blocks, size: int, scaling: Scaling) -> Array:
    """The derivatives of the mean, and of the constant, by all `size` parameters: (2, k, size)."""
    k = len(blocks.level)
    regular, seasonal = Operator(blocks.phi).at_one(), Operator(blocks.seasonal_phi).at_one()
    identity, at_one, own = np.eye(k), regular @ seasonal, np.eye(k, size, size - k)

    def slopes(vector: Array) -> Array:
        """The derivatives of φ(1)Φ(1) vector by every parameter."""
        phi_slopes = np.multiply.outer(identity, seasonal @ vector).reshape(k, -1)
        seasonal_slopes = np.multiply.outer(regular, vector).reshape(k, -1)
        lags = [phi_slopes] * len(blocks.phi) + [seasonal_slopes] * len(blocks.seasonal_phi)
        return -np.concatenate([*lags, np.zeros((k, size - len(lags) * k * k))], axis=1)

    centre = scaling.centre / scaling.scale
    if scaling.level_is_mean:
        return np.array([own, slopes(centre + blocks.level) + at_one @ own])
    mean = own * np.nan
    if np.linalg.svd(at_one, compute_uv=False)[-1] > 1e-13:
        inverse = np.asarray(np.linalg.inv(at_one))
        mean = inverse @ (own - slopes(inverse @ blocks.level))
    return np.array([mean, slopes(centre) + own])


def in_units(
    covariance: Array, blocks: Blocks, held: Blocks, scaling: Scaling, approximate: bool
) -> Uncertainty:
    """Carry the scaled parameters' covariance over to the mean, the constant and the units.

    Any rows after those of the noise's free parameters are the terms', and are in units already.
    `covariance` is changed in place.
    """
    k, free, level = len(held.level), np.isnan(held.flat()), scaling.held_level
    free_level, count = free[-k:], np.count_nonzero(free)
    free_levels, errors = np.count_nonzero(free_level), np.full((2, k), np.nan)
    # A level that is held at 0 depends on nothing.
    if free_levels or scaling.centre.any() or blocks.level.any():
        jacobians = np.zeros((2, k, len(covariance)))
        jacobians[..., :count] = _level_slopes(blocks, len(free), scaling)[..., free]
        if free_levels == k:
            level = "mean" if np.isfinite(jacobians[0]).all() else "constant"
        variances = ((jacobians @ covariance) * jacobians).sum(axis=-1)
        errors = np.sqrt(np.where(variances > 0, variances, np.nan)) * scaling.scale
        rows = jacobians[int(level == "constant"), free_level]
        places = slice(count - free_levels, count)
        covariance[places] = rows @ covariance
        covariance[:, places] = covariance @ rows.T
    units = np.ones(len(covariance))
    units[:count] = held.like(np.ones(len(free))).rescaled(scaling.scale).flat()[free]
    for row, unit in zip(covariance, units, strict=True):
        row *= unit * units
    return Uncertainty(covariance, level, errors[0], errors[1], approximate)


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
        return in_units(covariance, self.blocks, self.held, self.scaling, False)


def _hessian_factor(
    form: Form, information: Array | Separable, point: Array, here: Array | None
) -> Array | None:
    """F with F′F the inverse Hessian, by differences of the gradient; None if there is none."""
    size = len(point)
    metric = Dense(information) if isinstance(information, np.ndarray) else information
    here = form(point)[1] if here is None else here
    # The Hessian along the metric's directions, where it is about the identity.
    hessian = np.eye(size)
    split = metric.coefficients if isinstance(metric, Separable) else size
    firsts = [*range(0, split, _ROWS_AT_ONCE), *range(split, size, _ROWS_AT_ONCE)]
    for first, end in pairwise([*firsts, size]):
        if first == split and (hessian[:split, split:] ** 2).sum(axis=1).max() < _SLIGHT_COUPLING:
            hessian[split:, :split] = hessian[:split, split:].T
            break
        rows = hessian[first:end]
        for row, step in zip(rows, metric.steps(np.eye(len(rows), size, first)), strict=True):
            value, row[...] = form(point + _STEP * step)
            if value == np.inf:
                return None
        rows[...] = metric.slopes(rows - here) / _STEP
        rows[:, :end] = (rows[:, :end] + hessian[:end, first:end].T) / 2
    # LAPACK works in place on the transpose, whose upper triangle is the one that was averaged.
    root, failed = dpotrf(hessian.T, 0, overwrite_a=1)
    if failed:
        return None
    factor: Array = dtrtri(root, 0, overwrite_c=1)[0].T
    if not np.vdot(factor, factor) < _LARGEST_VARIANCE + size:
        return None
    for first, end in pairwise([*firsts, size]):
        factor[first:end] = metric.steps(factor[first:end])
    return factor


def _linear_factor(objective: Objective, point: Array, factor: Array) -> Array:
    """The linear coefficients' response to each row of `factor`, and then their own errors."""

    def solution(at: Array) -> Solution | None:
        return objective.evaluate(at)[0].solution

    if (here := solution(point)) is None:
        return factor[:, :0]
    responses = np.zeros((len(factor), len(here.coefficients)))
    for response, direction in zip(responses, factor, strict=True):
        # At the edge of the stationary region, only one side can be evaluated.
        for step in (_STEP, -_STEP):
            with suppress(InadmissibleError):
                there = solution(point + step * direction) or here
                response[...] = (there.coefficients - here.coefficients) / step
                break
    return np.vstack([responses, here.factor])


class Shape(NamedTuple):
    """F with F′F the covariance of a point, and whether it is only Gauss and Newton's.

    `information` is their matrix, if that was written out on the way.
    """

    factor: Array
    approximate: bool
    information: Array | None


@dataclass(frozen=True, eq=False)
class Curvature:
    """The inverse of the observed information at a maximum, where the noise has `blocks`."""

    objective: Objective
    # Whether `best` is a point of the objective's fastest form, and not of the objective itself.
    lean: bool
    best: Minimum
    blocks: Blocks
    held: Blocks
    scaling: Scaling

    def form(self) -> Form:
        """The form that was searched, with work arrays of its own: two threads may ask at once."""
        return fastest_form(self.objective) if self.lean else self.objective

    @cached_property
    def shape(self) -> Shape:
        """What the likelihood is like at the maximum."""
        form, point = self.form(), self.best.point
        with np.errstate(all="ignore"):
            information = cheapest_information(form)(point)
            factor = _hessian_factor(form, information, point, self.best.gradient)
        written = information if isinstance(information, np.ndarray) else None
        if factor is None:
            written = form.information(point) if written is None else written
            return Shape(inverse_factor(written), True, written)
        return Shape(factor, False, written)

    def __call__(self) -> Uncertainty:
        factor, approximate, _ = self.shape
        if self.objective.design is None:
            factor = factor[:, : len(self.objective.free)]
        else:
            with np.errstate(all="ignore"):
                factor = self._with_terms(self.objective.design, factor)
        return in_units(factor.T @ factor, self.blocks, self.held, self.scaling, approximate)

    def _with_terms(self, scaled: ScaledDesign, factor: Array) -> Array:
        """A factor for the noise's parameters, any free means, and each free ω and δ."""
        objective, design = self.objective, scaled.design
        linear = _linear_factor(objective, self.best.point, factor)
        factor = np.pad(factor, ((0, len(linear) - len(factor)), (0, 0)))
        terms = np.empty((len(factor), len(design.kind)))
        terms[:, design.is_delta] = factor[:, objective.noise_size :]
        terms[:, ~design.is_delta] = linear * scaled.units[~design.is_delta]
        baseline_slopes = design.noise(objective.coefficients(self.best.point)).baseline_slopes
        means = terms[:, design.kind == MEAN] - terms @ baseline_slopes[:, design.free_means]
        return np.hstack(
            [
                factor[:, : len(objective.free)],
                means / self.scaling.scale[design.free_means],
                terms[:, (design.kind == OMEGA) | design.is_delta],
            ]
        )
