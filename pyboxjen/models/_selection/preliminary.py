"""Orders and first estimates of a transfer function, from rough weights of its impulse response."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable, real_array, whole_number
from pyboxjen.models._basics.filters import (
    filtered_by,
    impulse,
    inverse_filtered_by,
    lagged,
    polynomial,
)
from pyboxjen.models._engine.terms import Response
from pyboxjen.models._specification.terms import Input

# The degrees of ω(B) and δ(B) that are compared. Box and Jenkins seldom need more.
_NUMERATORS, _DENOMINATORS = range(4), range(3)


@dataclass(frozen=True, eq=False)
class PreliminaryTransfer(Immutable):
    """First estimates of z = (ω₀ − ω₁B − …) / (1 − δ₁B − …) x(t − delay), to be fitted properly.

    It comes from the result of `prewhiten`, or from `from_weights`.

    Attributes
    ----------
    delay : int
        The number of periods before the input has any effect.
    omega : ndarray, shape (numerator + 1,)
        ω₀, ω₁, …. Every one after ω₀ is subtracted.
    delta : ndarray, shape (denominator,)
        δ₁, δ₂, ….

    Examples
    --------
    >>> import pyboxjen as bj
    >>> table = bj.datasets.load("sales_lead")
    >>> first = bj.prewhiten(table["sales"], table["lead"], bj.ARIMA((0, 1, 1))).suggestion
    >>> first.delay, first.omega.round(1).tolist(), first.delta.round(1).tolist()
    (3, [4.7], [0.7])
    """

    delay: int
    omega: Array
    delta: Array

    @property
    def numerator(self) -> int:
        """The degree of ω(B)."""
        return len(self.omega) - 1

    @property
    def denominator(self) -> int:
        """The degree of δ(B)."""
        return len(self.delta)

    @property
    def input(self) -> Input:
        """An `Input` with this delay and these degrees, and with every coefficient free."""
        return Input(self.delay, self.numerator, self.denominator)

    @property
    def is_stable(self) -> bool:
        """Whether the effect of a pulse dies out. If it does not, the orders are probably wrong."""
        return self._response.stable

    @property
    def _response(self) -> Response:
        return Response("", self.delay, self.omega, self.delta)

    @classmethod
    def from_weights(
        cls, weights: ArrayLike, delay: int = 0, numerator: int = 0, denominator: int = 0
    ) -> PreliminaryTransfer:
        """The coefficients whose impulse response begins with these weights.

        They solve δ(B) v(B) = ω(B) B^delay up to lag delay + numerator + denominator, with the
        weights before the delay taken as 0. This is Box and Jenkins's method, and NAG's G13BDF.

        Parameters
        ----------
        weights : array_like
            v₀, v₁, …: the prewhitened cross-correlations from lag 0, times the ratio of the
            output's standard deviation to the input's.
        delay, numerator, denominator : int, default 0
            The delay, and the degrees of ω(B) and δ(B).

        Returns
        -------
        PreliminaryTransfer

        Examples
        --------
        >>> import pyboxjen as bj
        >>> first = bj.PreliminaryTransfer.from_weights([0, 4, 2, 1], delay=1, denominator=1)
        >>> first.omega.tolist(), first.delta.tolist()
        ([4.0], [0.5])
        """
        delay, q = whole_number(delay, "delay"), whole_number(numerator, "numerator")
        p = whole_number(denominator, "denominator")
        given = real_array(weights, "weights", allow_nan=True)
        if given.ndim != 1:
            raise InputError(f"weights has shape {given.shape}. Give one for each lag from 0.")
        v = given[delay : delay + q + p + 1]
        if len(v) <= q + p or np.isnan(v).any():
            raise InputError(
                f"These orders need the weights at every lag from {delay} to {delay + q + p}. "
                "Lower the orders, or give more lags."
            )
        earlier = np.reshape([lagged(v, lag)[q + 1 :] for lag in range(1, p + 1)], (p, p)).T
        if p and np.linalg.matrix_rank(earlier) < p:
            raise InputError(
                f"The weights do not determine a denominator of degree {p}. Lower it, or check "
                "the delay."
            )
        delta = np.linalg.solve(earlier, v[q + 1 :])
        forcing = filtered_by(polynomial(delta), v)[: q + 1]
        return cls(delay, np.append(forcing[0], -forcing[1:]), delta)


def _misfit(first: PreliminaryTransfer, weights: Array, precision: Array) -> float:
    """The χ² of all the weights about the best response with the orders of `first`.

    Its coefficients rest on a few weights only, so Gauss-Newton steps first bring in the rest.
    """
    pulse, delta, least = lagged(impulse(len(weights)), first.delay), first.delta, np.inf
    target = weights * precision
    for _ in range(4 if len(delta) else 1):
        decay = inverse_filtered_by(polynomial(delta), pulse)
        columns = np.array([lagged(decay, lag) for lag in range(len(first.omega))])
        fitted = np.linalg.lstsq((columns * precision).T, target)[0] @ columns
        errors = target - fitted * precision
        least = min(least, float(errors @ errors))
        twice = inverse_filtered_by(polynomial(delta), fitted)
        slopes = np.vstack([columns, *(lagged(twice, lag + 1) for lag in range(len(delta)))])
        delta = delta + np.linalg.lstsq((slopes * precision).T, errors)[0][len(columns) :]
        if not PreliminaryTransfer(first.delay, first.omega, delta).is_stable:
            break
    return least


def suggest(weights: Array, stderr: Array, rows: int) -> PreliminaryTransfer | None:
    """The stable transfer function whose orders give the best BIC on the weights, if any helps."""
    known = ~np.isnan(weights)
    filled, precision = np.where(known, weights, 0.0), np.where(known, 1 / stderr, 0.0)
    ratios = filled * precision
    # Any lag might have been the delay, so having an effect at all must gain that much more.
    best, least = None, float(ratios @ ratios - 2 * np.log(len(weights)))
    delays = np.flatnonzero(np.abs(ratios) > 2).tolist()
    for delay, q, p in product(delays, _NUMERATORS, _DENOMINATORS):
        penalty = (q + p + 1) * np.log(rows)
        if ratios[:delay] @ ratios[:delay] + penalty >= least:
            continue
        try:
            first = PreliminaryTransfer.from_weights(weights, delay, q, p)
        except InputError:
            continue
        if first.is_stable and (score := _misfit(first, filled, precision) + penalty) < least:
            best, least = first, score
    return best
