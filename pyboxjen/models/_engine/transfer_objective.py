"""−log L of the noise that the inputs leave, as a function of every parameter."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._basics.filters import over, times
from pyboxjen.models._engine.effects import Effect, skipped_rows, start_size
from pyboxjen.models._engine.likelihood import InadmissibleError
from pyboxjen.models._engine.objective import Objective
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._engine.terms import Response

# The start's terms get a normal prior this many times as wide as the output's range. It changes
# no well-determined estimate, and keeps them finite where two inputs share a denominator.
_PRIOR_WIDTH = 100.0


class Inputs:
    """The differenced noise as a function of the inputs' free coefficients.

    Those run input by input: ω, the start's terms, δ. `held` has NaN for each free ω and δ.
    `anchored` says that no free mean or difference absorbs the effects of the baselines.
    """

    def __init__(
        self,
        held: Sequence[Response],
        inputs: Sequence[Array],
        output: Array,
        differences: Differences,
        anchored: bool,
        method: str,
    ) -> None:
        self.held, self.inputs, self._differences = held, inputs, differences
        self.anchored, self.skipped = anchored, skipped_rows(held, method)
        self.target = self.differenced(output)
        sizes = np.array([(len(r.omega), start_size(r), len(r.delta)) for r in held], dtype=int)
        self._ends = np.cumsum(sizes)
        parts = [p for r in held for p in (r.omega, np.full(start_size(r), np.nan), r.delta)]
        self._template = np.concatenate([np.zeros(0), *parts])
        self.free = np.isnan(self._template)
        block = np.repeat(np.arange(sizes.size), sizes.ravel())[self.free]
        self.owner, self.is_start, self.is_delta = block // 3, block % 3 == 1, block % 3 == 2
        self.prior = self.is_start / (_PRIOR_WIDTH * (np.ptp(output) or 1.0)) ** 2

    def differenced(self, series: Array) -> Array:
        """The rows that the likelihood is of."""
        return self._differences.of(series[..., self.skipped :].T).T

    def unpack(self, coefficients: Array) -> tuple[list[Response], list[Array]]:
        """The responses and their starts."""
        vector = self._template.copy()
        vector[self.free] = coefficients
        parts = np.split(vector, self._ends)
        return [
            replace(response, omega=omega, delta=delta)
            for response, omega, delta in zip(self.held, parts[::3], parts[2::3], strict=False)
        ], parts[1::3]

    def evaluate(self, coefficients: Array) -> tuple[Array, Array, float, Array]:
        """The noise and its derivatives; then the level left out of it, and its derivatives."""
        total, level = np.zeros(len(self.target)), 0.0
        slopes, level_slopes = [np.zeros((0, len(total)))], [np.zeros(0)]
        for response, start, x in zip(*self.unpack(coefficients), self.inputs, strict=True):
            effect = Effect(response, x, start, self.skipped)
            varying, constant = effect.slopes()
            total, level = total + self.differenced(effect.varying), level + effect.level
            slopes.append(self.differenced(varying))
            level_slopes.append(constant)
        jacobian, gradient = np.vstack(slopes)[self.free], np.concatenate(level_slopes)[self.free]
        if self.anchored:
            return self.target - total - level, -jacobian - gradient[:, None], 0.0, gradient * 0
        if self._differences.lost:
            return self.target - total, -jacobian, 0.0, gradient * 0
        return self.target - total, -jacobian, level, gradient


def whitened(blocks: Blocks, period: int, method: str, series: Array) -> Array:
    """The conditional shocks of each row of `series`, under the noise's coefficients."""
    ar, ma = blocks.operators(period)
    filtered = times(ar, series).copy()
    filtered[..., : 0 if method == "exact" else ar.degree] = 0.0
    return over(ma, filtered) if filtered.size else filtered


class Joint:
    """The engine's objective, with the inputs' coefficients after its own point.

    The engine sees the noise less `centre`, over `scale`. The coefficients are in `units`, in
    which a change of 1 moves that series by about 1.
    """

    def __init__(
        self, noise: Objective, inputs: Inputs, centre: float, scale: float, units: Array
    ) -> None:
        self.noise, self.inputs, self.units = noise, inputs, units
        self.centre, self.scale, self.own = centre, scale, len(noise.free) + 1
        self._prior = inputs.prior * units**2

    def series(self, point: Array) -> tuple[Array, Array]:
        """The scaled noise, (n, 1), and its derivatives by the inputs' part of `point`."""
        noise, slopes, _, _ = self.inputs.evaluate(point[self.own :] * self.units)
        scaled = (noise[:, None] - self.centre) / self.scale
        return scaled, slopes * self.units[:, None] / self.scale

    def __call__(self, point: Array) -> tuple[float, Array]:
        series, slopes = self.series(point)
        try:
            value, gradient, for_series = self.noise.differentiate(
                point[: self.own], series, for_series=True
            )
        except (InadmissibleError, np.linalg.LinAlgError):
            return np.inf, point
        assert for_series is not None
        pull = self._prior * point[self.own :]
        gradient = np.append(gradient, slopes @ for_series[:, 0] + pull)
        if not np.isfinite(gradient).all():
            return np.inf, point
        return value + float(pull @ point[self.own :]) / 2, gradient

    def information(self, point: Array) -> Array:
        """The Gauss-Newton approximation to the Hessian, made positive definite."""
        noise, own = self.noise, point[: self.own]
        (series, slopes), blocks = self.series(point), noise.blocks(own)
        jacobian = np.vstack(
            [
                noise.jacobian(blocks, series)[..., 0],
                np.zeros(len(series)),
                whitened(blocks, noise.period, noise.method, slopes),
            ]
        )
        variance = noise.sigma(own).item()
        # As in the engine, a ridge limits the step where the data say nothing, as of δ if ω = 0.
        ridge = np.append(
            np.ones(self.own), np.where(self.inputs.is_delta, 1.0, 1e-9) + self._prior
        )
        ridge[self.own - 1] = 2 * len(series) / variance
        return np.asarray(jacobian @ jacobian.T / variance + np.diag(ridge))

    def mirror(self, point: Array) -> Array | None:
        """An invertible point with the same likelihood, if `point` is not invertible."""
        twin = self.noise.mirror(point[: self.own])
        return None if twin is None else np.append(twin, point[self.own :])
