"""Maximising the likelihood over the inputs' coefficients and the noise's together."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._engine import denominators as _starting
from pyboxjen.models._engine.estimation import Progress, Restrictions, Search
from pyboxjen.models._engine.objective import Objective
from pyboxjen.models._engine.optimiser import Minimum, minimise
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._engine.terms import Response, System
from pyboxjen.models._engine.transfer_objective import Inputs, Joint, whitened
from pyboxjen.models._engine.uncertainty import inverse_hessian
from pyboxjen.models._results.transfer_summary import all_values
from pyboxjen.models._state.recursions import Arima

_USUAL_STARTS = 3
# The weight, for each row, that keeps a moving average invertible during the joint search.
_PENALTY = 1e3
# A gain in log-likelihood that marks another maximum, and not rounding.
_GAIN = 1e-4


@dataclass(frozen=True, eq=False)
class Estimate(Immutable):
    """How the parameters were found. `free` marks the estimated ones among `all_values`.

    `starts` holds each input's terms for the time before the sample. `approximate` says that the
    Gauss-Newton matrix stood in for the Hessian in `covariance`.
    """

    free: NDArray[np.bool_]
    covariance: Array
    approximate: bool
    starts: tuple[Array, ...]
    converged: bool
    iterations: int


class Settings(NamedTuple):
    """The arguments of `fit` that steer the search."""

    method: str
    starts: int | None
    max_iterations: int
    progress: Callable[[Progress], object] | None


class _Search:
    """Alternates the joint search with the engine's own, which knows the noise's other maxima."""

    def __init__(
        self, inputs: Inputs, restrictions: Restrictions, period: int, settings: Settings
    ) -> None:
        self._inputs, self._period, self._settings = inputs, period, settings
        self._held, self._free_mean = restrictions.held, bool(np.isnan(restrictions.held.level[0]))
        self._is_mean = self._free_mean or restrictions.level == "mean"
        self._units = _starting.units_of(inputs, self._free_mean)
        self.iterations, self._least = 0, np.inf

    def _guesses(self, origin: Array, blocks: Blocks) -> list[Array]:
        # The first rows are kept under every method: they alone fix the start's terms if φ ≈ δ.
        whiten = partial(whitened, blocks, self._period, "exact")
        mean = self._inputs.target.mean() if self._free_mean else self._held.level[0]
        free_mean = self._free_mean or not self._is_mean
        if guesses := _starting.guesses(self._inputs, origin, whiten, free_mean, float(mean)):
            return guesses
        raise InputError("An input's effect overflows. Hold its denominator at stable values.")

    def _joint(self, coefficients: Array) -> Joint:
        """The objective, scaled to the noise that these coefficients leave."""
        noise, level = self._inputs.evaluate(coefficients)[0], self._held.level[0]
        centre = float(noise.mean() if self._free_mean else level if self._is_mean else 0.0)
        scale = float(np.sqrt(((noise - centre) ** 2).mean()))
        if not 1e-13 * np.abs(self._inputs.target).max() < scale < 1e70:
            raise InputError(
                "The inputs and the differences leave no noise in the output, or more than can be "
                "computed. Check that the output is not constant, or one of the inputs."
            )
        held = self._held._replace(level=(self._held.level - centre) / scale)
        series, method = (noise[:, None] - centre) / scale, self._settings.method
        objective = Objective(series, held, self._period, method, level_is_mean=self._is_mean)
        units = np.where(self._inputs.is_delta, 1.0, self._units * scale)
        return Joint(objective, self._inputs, centre, scale, units)

    def _noise_alone(
        self, joint: Joint, rest: Array, guess: Blocks | None, starts: int | None
    ) -> Minimum:
        """The engine's maximum, with the inputs' part of the point held at `rest`."""
        noise = joint.noise
        series = joint.series(np.append(np.zeros(joint.own), rest))[0]
        alone = Objective(
            series, noise.held, noise.period, noise.method, level_is_mean=noise.level_is_mean
        )
        found = Search(alone, self._settings.max_iterations).run(guess, starts)
        point = np.append(found.point, rest)
        return found._replace(point=point, value=joint(point)[0])

    def _descend(self, joint: Joint, point: Array) -> Minimum:
        noise, progress = joint.noise, self._settings.progress
        lost = 0 if noise.method == "exact" else noise.held.operators(noise.period)[0].degree
        jacobian = (len(noise.series) - lost) * np.log(joint.scale)

        def count(value: float) -> None:
            self.iterations, self._least = self.iterations + 1, min(self._least, value + jacobian)
            if progress is not None:
                progress(Progress(self.iterations, -float(self._least)))

        noise.penalty = _PENALTY * len(noise.series)
        found = minimise(
            joint,
            point,
            joint.information,
            max_iterations=self._settings.max_iterations,
            escape=joint.mirror,
            progress=count,
        )
        noise.penalty = 0.0
        return found

    def _best_of(
        self, joint: Joint, own: Array, guesses: Sequence[Array], best: Minimum | None = None
    ) -> Minimum:
        for guess in guesses:
            found = self._descend(joint, np.append(own, guess / joint.units))
            if best is None or found.value < best.value - (_GAIN if best.converged else -1e-6):
                best = found
        assert best is not None
        return best

    def run(self) -> tuple[Joint, Minimum]:
        """The objective and its best minimum."""
        settings, starts = self._settings, self._settings.starts or _USUAL_STARTS
        blocks = self._held.like(np.zeros(self._held.flat().size))
        guesses = [_starting.neutral(self._inputs)]
        # The first regression ignores the noise's memory, and the second allows for it.
        for _ in range(2):
            guesses = self._guesses(guesses[0], blocks)
            joint = self._joint(guesses[0])
            own = self._noise_alone(joint, guesses[0] / joint.units, None, 1).point[: joint.own]
            blocks = joint.noise.blocks(own)
        best = self._best_of(joint, own, guesses[:starts])
        # One denominator's grid was judged with the others still wrong, so it gets another turn.
        for _ in range(3 if starts > 1 and self._inputs.is_delta.sum() > 1 else 0):
            own, origin = best.point[: joint.own], best.point[joint.own :] * joint.units
            rivals = self._guesses(origin, joint.noise.blocks(own))[:starts]
            earlier, best = best, self._best_of(joint, own, rivals, best)
            if best.value > earlier.value - _GAIN:
                break
        for remaining in (2, 1, 0):
            own, rest = best.point[: joint.own], best.point[joint.own :]
            alone = self._noise_alone(joint, rest, joint.noise.blocks(own), settings.starts)
            if alone.value > best.value - _GAIN or not remaining:
                break
            best = self._descend(joint, alone.point)
        settled = best.converged and alone.converged and alone.value > best.value - _GAIN
        return joint, alone._replace(converged=settled)


def _refuse_short_sample(inputs: Inputs, noise: Arima, rows: int, method: str) -> None:
    lost = noise.differences.lost + (0 if method == "exact" else noise.model.ar.degree)
    free = np.isnan([*np.concatenate(noise.coefficients), noise.mean]).sum() + inputs.free.sum()
    needed = inputs.skipped + max(noise.fewest_rows(method), lost + int(free) + 2)
    if rows < needed:
        raise InputError(
            f"This model needs {needed} rows, and there are {rows}. Lower the orders or the "
            "delays, or give more rows."
        )


def _noise_of(blocks: Blocks, mean: float, variance: float, differences: Differences) -> Arima:
    phi, seasonal_phi, theta, seasonal_theta = (factor.ravel() for factor in blocks[:4])
    return Arima(phi, seasonal_phi, theta, seasonal_theta, mean, variance, differences)


def _held_mean(restrictions: Restrictions, blocks: Blocks, period: int) -> float:
    level, at_one = float(restrictions.held.level[0]), blocks.operators(period)[0].at_one().item()
    if restrictions.level == "mean" or not level:
        return level
    if not at_one:
        raise InputError(
            "With a unit root in phi, a constant gives the noise no mean. Use a difference instead."
        )
    return float(level / at_one)


def _covariance(joint: Joint, point: Array, free_mean: bool) -> tuple[Array, bool]:
    """That of the free parameters, in the data's units, with the start's terms integrated out."""
    covariance, approximate = inverse_hessian(cast(Objective, joint), point)
    own, inputs = joint.own, joint.inputs
    slopes = np.diag(np.append(np.ones(own), joint.units))
    if free_mean:
        slopes[own - 2, own - 2] = joint.scale
        slopes[own - 2, own:] = -inputs.evaluate(point[own:] * joint.units)[3] * joint.units
    slopes = slopes[np.append(np.arange(own) < own - 1, ~inputs.is_start)]
    return slopes @ covariance @ slopes.T, approximate


def estimate(
    held: System,
    restrictions: Restrictions,
    series: Sequence[Array],
    output: Array,
    settings: Settings,
) -> tuple[System, Estimate]:
    """The maximum-likelihood model. `held` has NaN for each free coefficient."""
    differences, free_mean = held.noise.differences, bool(np.isnan(held.noise.mean))
    anchored = not free_mean and not differences.lost
    inputs = Inputs(held.responses, series, output, differences, anchored, settings.method)
    _refuse_short_sample(inputs, held.noise, len(output), settings.method)
    with np.errstate(all="ignore"):
        search = _Search(inputs, restrictions, differences.period, settings)
        joint, found = search.run()
        covariance, approximate = _covariance(joint, found.point, free_mean)
    own, coefficients = found.point[: joint.own], found.point[joint.own :] * joint.units
    blocks, (responses, starts) = joint.noise.blocks(own), inputs.unpack(coefficients)
    if free_mean:
        mean = (
            joint.centre + joint.scale * float(blocks.level[0]) - inputs.evaluate(coefficients)[2]
        )
    else:
        mean = _held_mean(restrictions, blocks, differences.period)
    variance = joint.noise.sigma(own).item() * joint.scale**2
    noise = _noise_of(blocks, mean, variance, differences)
    free = np.isnan(all_values(held))
    return replace(held, responses=tuple(responses), noise=noise), Estimate(
        free, covariance, approximate, tuple(starts), found.converged, search.iterations
    )


def unknown_system(
    output: str,
    power: float,
    responses: Sequence[Response],
    restrictions: Restrictions,
    differences: Differences,
) -> System:
    """The model to be estimated, with NaN for each free coefficient."""
    held = restrictions.held
    return System(output, power, tuple(responses), _noise_of(held, held.level[0], 1.0, differences))
