"""Whether the likelihood bears out the standard errors that its curvature gives.

Four standard errors from an estimate, the curvature predicts a loss of 8 in log-likelihood. On a
ridge the other coefficients make up for the move, and the loss may be next to nothing. So where a
ridge is possible, each coefficient is pulled that far while the rest are fitted again. If the loss
is below 2, the true 95% interval is at least twice as wide as the one that would be shown.
"""

from contextlib import suppress
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.roots import excess, inverse_roots, radius
from pyboxjen.models._engine.forms.protocol import Form
from pyboxjen.models._engine.search.metric import inverse_factor
from pyboxjen.models._engine.search.optimiser import minimise
from pyboxjen.models._engine.uncertainty import Curvature

# A move of this many standard errors must lose at least this much log-likelihood.
REACH, LEAST_LOSS = 4.0, 2.0
# Factors may cancel if the rows times 1 − ρ² are below the first, where ρ is the largest
# canonical correlation between the scores of the autoregression and those of the moving average.
_LEAST_SEPARATION, _LOOSE_SEPARATION = 40.0, 4.0
# With fewer cycles than the first, a mixed model often has a second peak. With fewer than the
# second, the curvature of even a pure moving average may be that of the boundary.
_NEAR_CIRCLE, _ON_CIRCLE = 4.0, 1.0
# An inverse root beyond this modulus makes a narrow notch. It is near another if their distance
# times the root of the rows is below the second figure.
_NARROW, _LEAST_APART = 0.8, 2.0
# The pull is a spring, which stretches by this many standard errors for a cost of a half.
_SLACK = 0.05
# The iterations of one pull; and of all, after which a ridge is taken to reach the rest too.
_MOST_ITERATIONS, _BUDGET = 150, 3000


class Flatness:
    """The evidence at one maximum. `flat` runs over the free φ, Φ, θ and Θ, and then each δ."""

    def __init__(self, curvature: Curvature) -> None:
        self._curvature, self._objective = curvature, curvature.objective
        self._point, self._iterations = curvature.best.point, 0
        held = self._objective.held
        counts = [int(np.count_nonzero(np.isnan(factor))) for factor in held[:4]]
        self._ar, self._noise = sum(counts[:2]), sum(counts)
        deltas = range(self._objective.noise_size, len(self._point))
        self._places = np.array([*range(self._noise), *deltas], dtype=int)
        self._free_ma = list(compress(("theta", "seasonal_theta"), counts[2:]))
        self._radii = {name: radius(getattr(curvature.blocks, name)) for name in self._free_ma}

    @cached_property
    def _form(self) -> Form:
        return self._curvature.form()

    @cached_property
    def _information(self) -> Array:
        known = self._curvature.shape.information
        return self._form.information(self._point) if known is None else known

    @cached_property
    def _top(self) -> tuple[float, Array]:
        """The value and the gradient where every pull begins."""
        return self._confined(self._point, np.inf)

    def _cycles_from_circle(self, name: str) -> float:
        """The times that a moving average forgets its start, in the length of the sample."""
        step = 1 if name == "theta" else self._objective.period
        cycles = len(self._objective.series) // step
        return (1 - self._radii[name]) * cycles

    @cached_property
    def may_have_other_peaks(self) -> bool:
        """Whether a moving-average root near the circle could cancel an autoregressive one.

        Such a pair makes a narrow peak or notch in the spectrum, and chance offers many of those.
        """
        blocks, rows = self._curvature.blocks, len(self._objective.series)
        for name in self._free_ma:
            if np.isnan(
                getattr(self._objective.held, partner := name.replace("theta", "phi"))
            ).any():
                if self._cycles_from_circle(name) < _NEAR_CIRCLE:
                    return True
                if self._radii[name] > _NARROW:
                    ar, ma = (inverse_roots(getattr(blocks, each)) for each in (partner, name))
                    apart = np.abs(ar[:, None] - ma[np.abs(ma) > _NARROW]).min(initial=np.inf)
                    if apart * rows**0.5 < _LEAST_APART:
                        return True
        return False

    @cached_property
    def may_cancel(self) -> bool:
        """Whether the autoregression and the moving average could stand in for each other."""
        return self.may_have_other_peaks or self._separation < _LEAST_SEPARATION

    @property
    def is_loose(self) -> bool:
        """Whether they are so alike that a distant ridge may lead to a unit root."""
        return self._separation < _LOOSE_SEPARATION

    @cached_property
    def _separation(self) -> float:
        if not 0 < self._ar < self._noise:
            return np.inf
        information = self._information
        ar, ma = slice(self._ar), slice(self._ar, self._noise)
        left, right = inverse_factor(information[ar, ar]), inverse_factor(information[ma, ma])
        correlation = np.linalg.svd(left @ information[ar, ma] @ right.T, compute_uv=False)[0]
        return float(len(self._objective.series) * (1 - correlation**2))

    def flat(self, known: NDArray[np.bool_], weak: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Which coefficients the data do not determine, with those that are `known` to be so.

        `weak` marks each δ that could be on a ridge of its own.
        """
        flat = known.copy()
        on_circle = any(self._cycles_from_circle(name) < _ON_CIRCLE for name in self._free_ma)
        factor, approximate, _ = self._curvature.shape
        is_delta = self._places >= self._noise
        suspects = (
            weak
            | (is_delta & approximate)
            | self.may_cancel
            | (on_circle & (self._places >= self._ar))
        )
        if not (suspects & ~known).any():
            return flat
        values, errors = self._point[self._places], np.linalg.norm(factor, axis=0)[self._places]
        ratios = np.abs(values) / errors
        # A coefficient that does not look significant can hardly mislead by its t.
        for item in np.argsort(-ratios):
            if flat[item] or not (approximate or (suspects[item] and ratios[item] > 2)):
                continue
            if self._iterations > _BUDGET and flat.any():
                flat[item] = True
                continue
            moves = [REACH * errors[item], abs(values[item]) / 2]
            may_halve = self.may_cancel or weak[item] or ratios[item] < 25
            for move in moves[: 1 + (moves[0] < moves[1] and may_halve)]:
                target = values[item] - np.copysign(move, values[item])
                if (found := self._pulled(self._places[item], target, errors[item])) is not None:
                    flat |= np.abs(found[self._places] - values) > REACH * errors
                    flat[item] = True
                    break
        return flat

    def _confined(self, point: Array, ceiling: float) -> tuple[float, Array]:
        """−log L, with a penalty outside the invertible region, where a twin would pass for far."""
        value, gradient = self._form(point, ceiling)
        if value > ceiling or value == np.inf:
            return value, gradient
        blocks, weight = self._objective.blocks(point), 10.0 * self._objective.series.size
        if all(radius(getattr(blocks, name)) <= 1 for name in self._free_ma):
            return value, gradient
        slopes, gradient = blocks.like(np.zeros(self._objective.template.size)), gradient.copy()
        for name in self._free_ma if self._objective.invertible else ():
            amount, getattr(slopes, name)[...] = excess(getattr(blocks, name), 1.0)
            value += weight * amount
        gradient[: len(self._objective.free)] += weight * slopes.flat()[self._objective.free]
        return value, gradient

    def _pulled(self, place: int, target: float, error: float) -> Array | None:
        """A point about as good as the maximum that has this value at `place`, if one is found."""
        stiffness, limit = (_SLACK * error) ** -2, self._curvature.best.value + LEAST_LOSS
        promises, axis = [np.inf], np.eye(1, len(self._point), place)[0]

        def function(point: Array, ceiling: float) -> tuple[float, Array]:
            stretch = point[place] - target
            spring = stiffness * stretch**2 / 2
            at_top = point is self._point
            value, gradient = self._top if at_top else self._confined(point, ceiling - spring)
            return value + spring, gradient + stiffness * stretch * axis

        def information(point: Array) -> Array:
            at_top = point is self._point
            matrix = self._information.copy() if at_top else self._form.information(point)
            matrix[place, place] += stiffness
            return matrix

        def decided(_: Array, value: float, promise: float) -> bool:
            promises.append(promise)
            return value < limit or 20 * max(promises[-2:]) < value - limit

        with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
            found = minimise(
                function, self._point, information, max_iterations=_MOST_ITERATIONS, stop=decided
            )
            self._iterations += found.iterations
            if found.value < limit:
                return found.point
        return None
