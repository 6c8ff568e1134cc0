"""The terms of z(t) = sum of terms + noise: regressors, rational inputs and interventions.

Each is one kind of thing, the response of one series to one input. A regressor has no lags, and a
regressor of k series is k terms.
"""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.filters import (
    concatenated,
    impulse,
    inverse_filter_after,
    last,
    polynomial,
)
from pyboxjen.models._basics.roots import ROUNDING, radius
from pyboxjen.models._engine.model import Model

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
    """δ(B) z = ω(B) x(t − delay), for the input x after its Box-Cox `power` (NaN for none).

    z is added to the series at position `series`. `model` is the input's own, which forecasts it.
    `model_fixed` is the `fixed` that it was fitted under. `start` holds the free terms that stand
    for the time before the sample.
    """

    name: str
    delay: int
    omega: Array
    delta: Array
    presample: str = "zero"
    power: float = np.nan
    event: Event | None = None
    model: Model | None = None
    series: int = 0
    start: Array = field(default_factory=lambda: np.zeros(0))
    model_fixed: Mapping[str, Array] | None = None

    @property
    def memory(self) -> int:
        """The number of past inputs in the equation."""
        return self.delay + len(self.omega) - 1

    @property
    def past_size(self) -> int:
        """The length of this input's block of the state: past inputs, then past effects."""
        return self.memory + len(self.delta)

    @property
    def start_size(self) -> int:
        """The length that `start` has, once it is estimated."""
        return len(self.delta) if self.presample == "estimate" else 0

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
        inputs = concatenated(old_x, x)
        reached = inputs[: len(inputs) - self.delay]
        forcing = np.convolve(reached, self.signs * self.omega, "valid")
        z = inverse_filter_after(polynomial(self.delta), old_z, forcing)
        return concatenated(last(inputs, self.memory), last(concatenated(old_z, z), len(old_z))), z

    def from_rest(self, x: Array) -> Array:
        """The effects of `x`, with zeros before it."""
        return self.advance(np.zeros(self.past_size), x)[1]


def regressors(names: Iterable[str], k: int) -> tuple[Response, ...]:
    """A term with a free coefficient for each regressor, and within that for each series."""
    free, none = np.full(1, np.nan), np.zeros(0)
    return tuple(
        Response(name, 0, free, none, "steady", series=series)
        for name in names
        for series in range(k)
    )


def observed_names(terms: Iterable[Response]) -> tuple[str, ...]:
    """The names of the inputs that are data, and not steps or pulses, each once."""
    return tuple(dict.fromkeys(term.name for term in terms if term.event is None))


def term_values(terms: Iterable[Response]) -> Array:
    """Each term's ω and δ, in one vector."""
    return np.concatenate([[], *(part for term in terms for part in (term.omega, term.delta))])


def with_values(terms: Iterable[Response], values: Array) -> tuple[Response, ...]:
    """The terms with the ω and δ in `values`, which is laid out like `term_values`."""
    changed = []
    for term in terms:
        omega, delta, values = np.split(values, np.cumsum([len(term.omega), len(term.delta)]))
        changed.append(replace(term, omega=omega, delta=delta))
    return tuple(changed)


def instabilities(terms: Iterable[Response]) -> Iterator[str]:
    """A sentence on each denominator that is not stable."""
    for term in terms:
        if not term.stable:
            yield (
                f"The denominator of {term.name!r} is unstable: it has a root on or inside "
                "the unit circle, so the input's effect never dies out and may grow without "
                "limit. Unless that is meant, check delta and the delay."
            )


def warn_if_unstable(terms: Iterable[Response], stacklevel: int = 3) -> None:
    """Warn, by default, the caller's caller."""
    for note in instabilities(terms):
        warnings.warn(note, StabilityWarning, stacklevel=stacklevel)
