"""An input's effect over a whole sample, for which the time before the sample must be supplied.

The input is taken to have stood at a baseline, with its effect at rest. Under
presample="estimate", the first rows whose effect cannot be known are left out, and the next p
equations each get a free term: whatever the true past was, its effect on later rows has that form.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.filters import inverse_filtered_by, polynomial
from pyboxjen.models._engine.terms import Response

_UNIT_ROOT = 1e-12


def skipped_rows(responses: Iterable[Response], method: str) -> int:
    """The rows at the start that are left out of the likelihood."""
    rows = 0
    for response in responses:
        if response.presample == "estimate":
            rows = max(rows, response.memory - len(response.delta))
        elif method == "conditional" and response.event is None:
            # Conditional least squares begins where the equation holds only observed inputs.
            rows = max(rows, response.memory)
    return rows


class Effect:
    """z = coefficients @ `basis` + `level`, where the coefficients are ω and the start's terms.

    `level` is the effect of the baseline. It is kept apart because a free mean or a difference
    absorbs it, and because it has a pole where δ(1) = 0.
    """

    def __init__(self, response: Response, x: Array, skipped: int) -> None:
        start, signs, n = response.start, response.signs, len(x)
        self._response, self._denominator = response, polynomial(response.delta)
        baseline = 0.0 if response.presample == "zero" else float(x[0])
        self._at_one = 1 - float(response.delta.sum())
        rows = np.zeros((len(signs) + len(start), n))
        for lag, row in enumerate(rows[: len(signs)], response.delay):
            row[lag:] = x[: max(n - lag, 0)] - baseline
        if abs(self._at_one) < _UNIT_ROOT:
            # With a unit root there is no rest: the baseline's effect accumulates from row 0.
            rows[: len(signs)] += baseline
            baseline, self._at_one = 0.0, 1.0
        rows[: len(signs)] *= signs[:, None]
        for lag, row in enumerate(rows[len(signs) :], skipped):
            row[lag : lag + 1] = 1.0
        self.basis = inverse_filtered_by(self._denominator, rows)
        coefficients = np.concatenate([response.omega, start])
        self.varying: Array = coefficients.dot(self.basis)
        self.level_basis = np.concatenate([signs * (baseline / self._at_one), start * 0])
        self.level = float(coefficients.dot(self.level_basis))

    @property
    def values(self) -> Array:
        """z."""
        return self.varying + self.level

    def slopes(self) -> tuple[Array, Array]:
        """The derivatives of `varying` and of `level` by ω, the start's terms and δ."""
        twice, lags = inverse_filtered_by(self._denominator, self.varying), self._response.delta
        delta_slopes = np.zeros((len(lags), len(twice)))
        for lag, row in enumerate(delta_slopes, 1):
            row[lag:] = twice[:-lag]
        return (
            np.concatenate([self.basis, delta_slopes]),
            np.concatenate([self.level_basis, [self.level / self._at_one] * len(lags)]),
        )


def effects_of(terms: Sequence[Response], inputs: Sequence[Array], skipped: int) -> list[Array]:
    """Each term's z, at every row."""
    with np.errstate(all="ignore"):
        return [Effect(term, x, skipped).values for term, x in zip(terms, inputs, strict=True)]


def total_effect(terms: Sequence[Response], effects: Iterable[Array], rows: int, k: int) -> Array:
    """The sum of the effects on each series, (rows, k)."""
    total = np.zeros((rows, k))
    for term, effect in zip(terms, effects, strict=True):
        total[:, term.series] += effect
    return total
