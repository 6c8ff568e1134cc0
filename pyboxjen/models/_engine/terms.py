"""A transfer-function model with known parameters, and what follows from them alone."""

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pyboxjen.models._basics.arrays import Array, Immutable, read_only, whole_number
from pyboxjen.models._basics.filters import impulse, joined, last, over_after, polynomial
from pyboxjen.models._basics.roots import ROUNDING, radius
from pyboxjen.models._results.process import Process
from pyboxjen.models._results.summary import root_notes
from pyboxjen.models._state.recursions import Arima

PRESAMPLES = ("estimate", "steady", "zero")
EVENTS = ("step", "pulse")


class StabilityWarning(RuntimeWarning):
    """A denominator has a root on or inside the unit circle, so an effect never dies out."""


class Event(NamedTuple):
    """An input that is a step or a pulse at a row, counted from 0."""

    kind: str
    row: int

    def values(self, first: int, rows: int) -> Array:
        """The input at `rows` rows from row `first`."""
        result, at = np.zeros(rows), self.row - first
        result[max(at, 0) : None if self.kind == "step" else max(at + 1, 0)] = 1.0
        return result


@dataclass(frozen=True, eq=False)
class Response(Immutable):
    """δ(B) z = ω(B) x(t − delay), for the input x after its Box-Cox `power` (NaN for none)."""

    name: str
    delay: int
    omega: Array
    delta: Array
    presample: str = "zero"
    power: float = np.nan
    event: Event | None = None
    model: Arima | None = None

    @property
    def memory(self) -> int:
        """The number of past inputs in the equation."""
        return self.delay + len(self.omega) - 1

    @property
    def past_size(self) -> int:
        """The length of this input's block of the state: past inputs, then past effects."""
        return self.memory + len(self.delta)

    @property
    def signs(self) -> Array:
        """The sign of each ω in ω₀ − ω₁B − …."""
        return 2 * impulse(len(self.omega)) - 1

    @property
    def gain(self) -> float:
        """ω(1)/δ(1), where the response to a step settles; NaN if it does not."""
        return float(self.signs @ self.omega / (1 - self.delta.sum())) if self.stable else np.nan

    @property
    def decay(self) -> float:
        """The factor by which the effect of a pulse shrinks each period, in the end."""
        return radius(self.delta.reshape(-1, 1, 1))

    @property
    def stable(self) -> bool:
        """Whether the effect of a pulse dies out."""
        return self.decay < 1 - ROUNDING

    def advance(self, past: Array, x: Array) -> tuple[Array, Array]:
        """The block of the state after these further inputs, and their effects z."""
        old_x, old_z = past[: self.memory], past[self.memory :]
        inputs = joined(old_x, x)
        reached = inputs[: len(inputs) - self.delay]
        forcing = np.convolve(reached, self.signs * self.omega, "valid")
        z = over_after(polynomial(self.delta), old_z, forcing)
        return joined(last(inputs, self.memory), last(joined(old_z, z), len(old_z))), z

    def from_rest(self, x: Array) -> Array:
        """The effects of `x`, with zeros before it."""
        return self.advance(np.zeros(self.past_size), x)[1]


@dataclass(frozen=True, eq=False)
class System(Immutable):
    """The output, after its Box-Cox `power`, is the sum of the responses and the noise."""

    output: str
    power: float
    responses: tuple[Response, ...]
    noise: Arima

    @property
    def observed(self) -> list[Response]:
        """The responses to inputs that are data, and not steps or pulses."""
        return [response for response in self.responses if response.event is None]

    def instabilities(self) -> Iterator[str]:
        """A sentence on each denominator that is not stable."""
        for response in self.responses:
            if not response.stable:
                yield (
                    f"The denominator of {response.name!r} is unstable: it has a root on or inside "
                    "the unit circle, so the input's effect never dies out and may grow without "
                    "limit. Unless that is meant, check delta, the delay and the differencing."
                )

    def warn_if_unstable(self, stacklevel: int = 3) -> None:
        """Warn, by default, the caller's caller."""
        for note in self.instabilities():
            warnings.warn(note, StabilityWarning, stacklevel=stacklevel)


class KnownTransfer(Immutable):
    """y = z₁ + … + zₘ + n, with δ(B) z = ω(B) x(t − delay) for each input and ARIMA noise n.

    The signs are Box and Jenkins's: ω(B) = ω₀ − ω₁B − …, δ(B) = 1 − δ₁B − …, θ(B) = 1 − θ₁B − ….
    What belongs to the inputs comes in dictionaries, by name and in the model's order.
    """

    _system: System

    def _by_input(self, values: Iterable[Array]) -> dict[str, Array]:
        return {
            response.name: read_only(item)
            for response, item in zip(self._system.responses, values, strict=True)
        }

    @property
    def names(self) -> tuple[str, ...]:
        """The output's name, alone in a tuple as for any model of one series."""
        return (self._system.output,)

    @property
    def input_names(self) -> tuple[str, ...]:
        """The names of the inputs that are data. Steps and pulses need none, and are left out."""
        return tuple(response.name for response in self._system.observed)

    @property
    def delay(self) -> dict[str, int]:
        """Each input's delay."""
        return {response.name: response.delay for response in self._system.responses}

    @property
    def omega(self) -> dict[str, Array]:
        """Each input's ω₀, ω₁, …."""
        return self._by_input(response.omega for response in self._system.responses)

    @property
    def delta(self) -> dict[str, Array]:
        """Each input's δ₁, δ₂, …."""
        return self._by_input(response.delta for response in self._system.responses)

    @property
    def gain(self) -> dict[str, float]:
        """The final effect of a unit step in each input; NaN if its denominator is unstable."""
        return {response.name: response.gain for response in self._system.responses}

    @property
    def is_stable(self) -> bool:
        """Whether every denominator has its roots outside the unit circle."""
        return all(response.stable for response in self._system.responses)

    @property
    def input_models(self) -> dict[str, Process]:
        """The ARIMA models of the inputs that have one."""
        return {r.name: r.model.process(r.name) for r in self._system.responses if r.model}

    @property
    def noise_model(self) -> Process:
        """The noise's model, for its roots, weights and simulations."""
        return self._system.noise.process("noise")

    @property
    def phi(self) -> Array:
        """The noise's φ₁, φ₂, …."""
        return self._system.noise.phi

    @property
    def theta(self) -> Array:
        """The noise's θ₁, θ₂, …."""
        return self._system.noise.theta

    @property
    def seasonal_phi(self) -> Array:
        """The noise's Φ₁, Φ₂, …."""
        return self._system.noise.seasonal_phi

    @property
    def seasonal_theta(self) -> Array:
        """The noise's Θ₁, Θ₂, …."""
        return self._system.noise.seasonal_theta

    @property
    def mean(self) -> float:
        """The mean of the differenced noise, which NAG calls the constant c."""
        return self._system.noise.mean

    @property
    def constant(self) -> float:
        """φ(1)Φ(1) times `mean`."""
        return float(self._system.noise.model.constant[0])

    @property
    def sigma(self) -> float:
        """The variance of the noise's shocks."""
        return self._system.noise.variance

    @property
    def order(self) -> tuple[int, int, int]:
        """The noise's (p, d, q)."""
        return len(self.phi), self._system.noise.differences.d, len(self.theta)

    @property
    def seasonal(self) -> tuple[int, int, int, int] | None:
        """The noise's (P, D, Q, s), or None."""
        differences = self._system.noise.differences
        orders = len(self.seasonal_phi), differences.seasonal_d, len(self.seasonal_theta)
        return (*orders, differences.period) if any(orders) else None

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings about this model, in sentences."""
        return (*self._system.instabilities(), *root_notes(self._system.noise.model))

    def impulse_response(self, lags: int) -> dict[str, Array]:
        """Each input's weights v₀, …, v_lags in z = v(B) x."""
        pulse = impulse(whole_number(lags, "lags") + 1)
        return self._by_input(response.from_rest(pulse) for response in self._system.responses)

    def step_response(self, lags: int) -> dict[str, Array]:
        """The effect of a unit step in each input, at lags 0 to `lags`."""
        return self._by_input(weights.cumsum() for weights in self.impulse_response(lags).values())
