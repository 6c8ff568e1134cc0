"""The differenced noise as a function of the terms' free coefficients."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._engine.likelihood.linear import Columns
from pyboxjen.models._engine.methods import InadmissibleError
from pyboxjen.models._engine.terms import Response
from pyboxjen.models._engine.terms.effects import Effect, skipped_rows

# The start's terms get a normal prior this many times as wide as the output's range. It changes
# no well-determined estimate, and keeps them finite where two inputs share a denominator.
_PRIOR_WIDTH = 100.0
# Columns that an unstable δ has blown up beyond this cancel one another, and fit rounding errors.
_LARGEST_COLUMN = 1e6
# The kinds of coefficient. Only δ enters other than linearly.
OMEGA, START, DELTA, MEAN = range(4)


class Noise(NamedTuple):
    """The noise (n, k), and the derivatives of what was taken from it, (coefficients, n, k).

    `baseline` (k,) is the inputs' constant effect, which a free mean has absorbed, and
    `baseline_slopes` (coefficients, k) are its derivatives.
    """

    values: Array
    slopes: Array
    baseline: Array
    baseline_slopes: Array


class Design:
    """The free coefficients run term by term (ω, the start's terms, δ), and then the free means.

    `held` has NaN for each free ω and δ. `levels` are the series before differencing, with any gaps
    filled. For each coefficient, `kind` says what it is, `owner` is its term, and `series` the
    series that it moves.
    """

    def __init__(
        self,
        held: Sequence[Response],
        inputs: Sequence[Array],
        levels: Array,
        differences: Differences,
        free_means: NDArray[np.bool_],
        method: str,
    ) -> None:
        self.held, self.inputs, self._differences = held, inputs, differences
        self.free_means, self.skipped = free_means, skipped_rows(held, method)
        self.target = differences.of(levels[self.skipped :])
        sizes = np.array([(len(r.omega), r.start_size, len(r.delta)) for r in held], dtype=int)
        self._parts = [slice(*ends) for ends in pairwise([0, *np.cumsum(sizes).tolist()])]
        parts = [p for r in held for p in (r.omega, np.full(r.start_size, np.nan), r.delta)]
        self._template = np.concatenate([[], *parts])
        self._free = np.isnan(self._template)
        part, means = np.repeat(np.arange(sizes.size), sizes.ravel())[self._free], free_means.sum()
        self.kind = np.append(part % 3, np.full(means, MEAN))
        self.owner = np.append(part // 3, np.full(means, -1))
        self.series = np.array(
            [*(held[i].series for i in part // 3), *free_means.nonzero()[0]], int
        )
        self._moved, self._of_terms = np.eye(len(free_means))[self.series], len(part)
        self.is_delta = self.kind == DELTA
        self.prior = (self.kind == START) / (_PRIOR_WIDTH * (np.ptp(levels) or 1.0)) ** 2
        simple = [owner < 0 or not held[owner].past_size for owner in self.owner]
        self.is_simple = np.array(simple, dtype=bool)
        self.integrated = self.is_simple & (method == "marginal")

    def terms(self, coefficients: Array) -> tuple[Response, ...]:
        """The terms with these coefficients."""
        vector = self._template.copy()
        vector[self._free] = coefficients[: self._of_terms]
        parts = [vector[part] for part in self._parts]
        return tuple(
            replace(term, omega=parts[3 * i], start=parts[3 * i + 1], delta=parts[3 * i + 2])
            for i, term in enumerate(self.held)
        )

    def denominators(self, terms: Sequence[Response]) -> Array:
        """The values that these terms have for the free δ."""
        pairs = zip(terms, self.held, strict=True)
        return np.concatenate([[], *(term.delta[np.isnan(held.delta)] for term, held in pairs)])

    def _differenced(self, rows: Array) -> Array:
        return self._differences.of(rows[..., self.skipped :, None])[..., 0]

    def noise(self, coefficients: Array) -> Noise:
        """What these coefficients leave."""
        if self.is_delta.any():
            return self._noise(coefficients)
        # The noise is linear in all of them, so its slopes are found once.
        values, slopes, baseline, baseline_slopes = self._noise_at_zero
        values = values - np.tensordot(coefficients, slopes, axes=1)
        return Noise(values, slopes, baseline + coefficients.dot(baseline_slopes), baseline_slopes)

    @cached_property
    def _noise_at_zero(self) -> Noise:
        return self._noise(np.zeros(len(self.kind)))

    def _noise(self, coefficients: Array) -> Noise:
        n, k = self.target.shape
        values, baseline = self.target.copy(), np.zeros(k)
        rows, constants = [], []
        for term, x in zip(self.terms(coefficients), self.inputs, strict=True):
            effect = Effect(term, x, self.skipped)
            varying, constant = effect.slopes()
            values[:, term.series] -= self._differenced(effect.varying)
            baseline[term.series] += effect.level
            rows.append(self._differenced(varying))
            constants.append(constant)
        moved, own = self._moved, self._of_terms
        values -= coefficients[own:].dot(moved[own:])
        columns, levels = np.ones((len(moved), n)), np.zeros((len(moved), 1))
        if rows:
            columns[:own] = np.concatenate(rows)[self._free]
            levels[:own, 0] = np.concatenate(constants)[self._free]
        slopes, baseline_slopes = columns[:, :, None] * moved[:, None], levels * moved
        # A difference removes the baseline's effect. Otherwise it counts, unless a mean absorbs it.
        if self._differences.lost:
            return Noise(values, slopes, np.zeros(k), np.zeros(moved.shape))
        counts, absorbed = ~self.free_means, self.free_means
        return Noise(
            values - counts * baseline,
            slopes + (counts * baseline_slopes)[:, None],
            absorbed * baseline,
            absorbed * baseline_slopes,
        )


class ScaledDesign:
    """A design as the objective sees it: the noise less `centre`, over `scale`.

    The linear coefficients are departures from `origin`, in `units`: a change of 1 in any of them
    moves the scaled noise by about 1.
    """

    def __init__(
        self, design: Design, origin: Array, units: Array, centre: Array, scale: Array
    ) -> None:
        self.design, self._origin, self._centre, self._scale = design, origin, centre, scale
        self.units = np.where(design.is_delta, 1.0, units * scale[design.series])
        self._linear = ~design.is_delta
        self._kept: tuple[Array, Columns | None] | None = None

    def coefficients(self, denominators: Array, linear: Array | float = 0.0) -> Array:
        """All of them, in the data's units."""
        coefficients = self._origin.copy()
        coefficients[self._linear] += linear * self.units[self._linear]
        coefficients[~self._linear] = denominators
        return coefficients

    def _scaled(self, coefficients: Array) -> tuple[Array, Array]:
        noise = self.design.noise(coefficients)
        slopes = noise.slopes * (self.units[:, None, None] / self._scale)
        return (noise.values - self._centre) / self._scale, slopes

    def columns(self, denominators: Array) -> tuple[Array, Columns | None]:
        """The series and its linear columns, for these values of the free δ."""
        if self._kept is None or len(denominators):
            (series, slopes), linear = self._scaled(self.coefficients(denominators)), self._linear
            if len(denominators) and not np.abs(slopes[linear]).max(initial=0) < _LARGEST_COLUMN:
                raise InadmissibleError("an effect grows without limit")
            prior = self.design.prior * self.units**2
            columns = Columns(slopes[linear], prior[linear], self.design.integrated[linear])
            self._kept = series, columns if linear.any() else None
        return self._kept

    def slopes(self, denominators: Array, linear: Array | float) -> Array:
        """The derivatives of the effects by the free δ, (δ, n, k)."""
        slopes = self._scaled(self.coefficients(denominators, linear))[1]
        return np.asarray(slopes[~self._linear])
