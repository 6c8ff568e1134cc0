"""A multi-input model at given parameters: its sum of squares, and the linear part of its fit.

Put q′ = q + Qs back-forecasts before the differenced noise less c, and let u be that series divided
by the moving average, with zeros before it. With p′ = p + Ps and the autoregression ar(B),

    S = Σ a(t)² − Σ b(t)²,    a = ar(B) u,    b = the first p′ values of ar(1/B) B^p′ u.

The b take out what the zeros add to the first a. At the best back-forecasts, S is the quadratic
form of the exact likelihood (Box and Jenkins 1976, 7.1). The Gauss-Newton matrix of this form gives
the standard errors of NAG's examples, which the likelihood's curvature does not.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import toeplitz

from pyboxjen.models.internal import (
    Array,
    Differences,
    Effect,
    Evaluation,
    Factors,
    InputOrders,
    Model,
    NoiseOrders,
    Response,
    concatenated,
    filtered_by,
    impulse,
    inverse_filtered_by,
    lagged,
    last,
    model_and_terms,
    sizes,
    state_after,
)

# Columns of unit length count as dependent if some combination of them is shorter than this.
_DEPENDENT = 1e-11


class Problem(NamedTuple):
    """MR and MT, the inputs (inputs, rows) and the output, and whether c is estimated."""

    noise: NoiseOrders
    orders: list[InputOrders]
    inputs: Array
    output: Array
    free_constant: bool

    @property
    def differenced_rows(self) -> int:
        """N, the number of values that differencing leaves."""
        return len(self.output) - self.noise.d - self.noise.seasonal_d * self.noise.period

    @property
    def presample_terms(self) -> int:
        """The number of terms that stand for the inputs before the data."""
        return sum(each.presample_terms for each in self.orders)

    @property
    def linear(self) -> NDArray[np.bool_]:
        """Which of PARA are found by regression: each simple input's ω, and c if it is free."""
        simple = [r == 1 for _, q, p, r in self.orders for _ in range(q + 1 + p)]
        return np.array([*[False] * self.noise.parameters, *simple, self.free_constant])

    @property
    def free(self) -> NDArray[np.bool_]:
        """Which of PARA are estimated."""
        return np.append(np.ones(len(self.linear) - 1, dtype=bool), self.free_constant)

    @property
    def degrees_of_freedom(self) -> int:
        """N less everything that is fitted, but for the back-forecasts."""
        parameters = sizes(self.noise, self.orders)["PARA"] - 1 + int(self.free_constant)
        return self.differenced_rows - parameters - self.presample_terms


class _Regression:
    """Least squares on `columns`, one to a row, with each square weighted by a sign."""

    def __init__(self, columns: Array, signs: Array) -> None:
        lengths = np.linalg.norm(columns, axis=1)
        lengths[lengths == 0] = 1.0
        left, values, right = np.linalg.svd(columns / lengths[:, None], full_matrices=False)
        kept = values > _DEPENDENT
        self.determined: NDArray[np.bool_] = (left[:, kept] ** 2).sum(axis=1) > 1 - 1e-8
        self._root, self._signed = left[:, kept] / values[kept], right[kept] * signs
        self._root /= lengths[:, None]
        self._normal = self._signed @ right[kept].T

    def coefficients(self, target: Array) -> Array:
        return np.asarray(self._root @ np.linalg.solve(self._normal, self._signed @ target))

    def inverse(self) -> Array:
        if np.linalg.eigvalsh(self._normal).min(initial=1.0) <= 0:
            # Near a common factor the negative squares can prevail. They then count as positive.
            return np.asarray(self._root @ self._root.T)
        return np.asarray(self._root @ np.linalg.solve(self._normal, self._root.T))


@dataclass(frozen=True, eq=False)
class Point:
    """Values for PARA, for the inputs' pre-sample terms, and for the back-forecasts."""

    problem: Problem
    para: Array
    presample: Array
    backforecasts: Array

    @classmethod
    def at(cls, problem: Problem, para: Array) -> "Point":
        """The point with these parameters, and zeros for the rest."""
        count = problem.noise.q + problem.noise.seasonal_q * problem.noise.period
        return cls(problem, para, np.zeros(problem.presample_terms), np.zeros(count))

    @cached_property
    def parts(self) -> tuple[Model, tuple[Response, ...]]:
        """The noise's model, with unit variance, and the inputs' terms."""
        return model_and_terms(self.problem.noise, self.problem.orders, self.para, 1.0)

    @cached_property
    def _effects(self) -> list[Effect]:
        ends = np.cumsum([each.presample_terms for each in self.problem.orders], dtype=int)
        parts = zip(
            self.parts[1], self.problem.inputs, np.split(self.presample, ends), strict=False
        )
        return [Effect(replace(term, presample="zero", start=own), x, 0) for term, x, own in parts]

    @cached_property
    def components(self) -> Array:
        """Each input's effect z and then the noise n, (NSER, rows)."""
        effects = [effect.values for effect in self._effects]
        return np.array([*effects, self.problem.output - sum(effects)])

    def _differenced(self, rows: Array) -> Array:
        return self.parts[0].differences.of(rows[..., None])[..., 0]

    def _a_and_b(self, u: Array, ar: Array) -> Array:
        """The terms of S for each row of `u`, where `ar` holds a polynomial's coefficients."""
        degree = len(ar) - 1
        a = [np.convolve(row, ar)[: len(row)] for row in u]
        b = u[:, :degree] @ np.triu(toeplitz(ar[:0:-1]))
        return concatenated(np.reshape(a, u.shape), b)

    @cached_property
    def _ar(self) -> Array:
        ar = self.parts[0].ar
        return filtered_by(ar, impulse(ar.degree + 1))

    @cached_property
    def _u(self) -> Array:
        centred = self._differenced(self.components[-1]) - self.para[-1]
        return inverse_filtered_by(self.parts[0].ma, concatenated(self.backforecasts, centred))

    @cached_property
    def _terms_of_sum(self) -> Array:
        return np.asarray(self._a_and_b(self._u[None], self._ar)[0])

    @property
    def _signs(self) -> Array:
        return np.repeat([1.0, -1.0], [len(self._u), len(self._ar) - 1])

    @cached_property
    def _columns(self) -> Array:
        """What a unit of each ω and δ, of c and of each pre-sample term takes from the noise."""
        rows = len(self.problem.output)
        para_slopes, presample_slopes = [np.zeros((0, rows))], [np.zeros((0, rows))]
        for effect, orders in zip(self._effects, self.problem.orders, strict=True):
            ends = np.cumsum([orders.q + 1, orders.presample_terms])
            omega, presample, delta = np.split(effect.slopes()[0], ends)
            para_slopes += [omega, delta]
            presample_slopes.append(presample)
        before, after = (
            self._differenced(np.vstack(part)) for part in (para_slopes, presample_slopes)
        )
        return np.vstack([before, np.ones(self.problem.differenced_rows), after])

    def _jacobian(self) -> Array:
        """The derivatives of a and b by PARA, the pre-sample terms and the back-forecasts."""
        model, noise, u = self.parts[0], self.problem.noise, self._u
        factors, unit = Factors.of(model), impulse(len(self._ar))
        rows = []
        for order, step, other_ar, own_ma in (
            ((noise.p, noise.q), 1, factors.seasonal_phi, factors.theta),
            (
                (noise.seasonal_p, noise.seasonal_q),
                noise.period,
                factors.phi,
                factors.seasonal_theta,
            ),
        ):
            ar, twice = -filtered_by(other_ar, unit), inverse_filtered_by(own_ma, u)[None]
            ar_lags, ma_lags = ([step * lag for lag in range(1, count + 1)] for count in order)
            rows += [self._a_and_b(u[None], lagged(ar, lag)) for lag in ar_lags]
            rows += [self._a_and_b(lagged(twice, lag), self._ar) for lag in ma_lags]
        count = len(self.backforecasts)
        moved = np.vstack([np.pad(-self._columns, ((0, 0), (count, 0))), np.eye(count, len(u))])
        return np.vstack([*rows, self._a_and_b(inverse_filtered_by(model.ma, moved), self._ar)])

    def _regression(self, chosen: NDArray[np.bool_]) -> _Regression:
        """That on the `chosen` of PARA, the pre-sample terms and the back-forecasts."""
        jacobian, size = self._jacobian(), len(self.para)
        return _Regression(np.vstack([jacobian[:size][chosen], jacobian[size:]]), self._signs)

    def regressed(self) -> "Point | None":
        """The point with the least S over all that is linear; None if that leaves PARA open."""
        linear = self.problem.linear
        regression, count = self._regression(linear), int(linear.sum())
        if not regression.determined[:count].all():
            return None
        step = -regression.coefficients(self._terms_of_sum)
        para_step, presample_step, rest = np.split(step, [count, count + len(self.presample)])
        para = self.para.copy()
        para[linear] += para_step
        return Point(self.problem, para, self.presample + presample_step, self.backforecasts + rest)

    @cached_property
    def sum_of_squares(self) -> float:
        """S."""
        return max(float(self._signs @ self._terms_of_sum**2), 0.0)

    @property
    def variance(self) -> float:
        """The variance of the shocks: S over its degrees of freedom."""
        return self.sum_of_squares / self.problem.degrees_of_freedom

    def criterion(self, method: str) -> float:
        """D, which is S times a root of the likelihood's determinants."""
        if method == "least-squares":
            return self.sum_of_squares
        integrated = self.problem.linear[self.problem.noise.parameters :] & (method == "marginal")
        columns, rows = self._columns[: len(integrated)][integrated], self.problem.differenced_rows
        # For a series of zeros, the likelihood holds nothing but the determinants.
        model = replace(self.parts[0], centre=np.zeros(1))
        model = replace(model, differences=Differences(period=model.differences.period))
        loglik = Evaluation(model, np.zeros((rows, 1)), "exact").loglik(columns[..., None])
        return self.sum_of_squares * float(
            np.exp(-2 * loglik / (rows - len(columns))) / (2 * np.pi)
        )

    def errors(self) -> tuple[Array, Array]:
        """SD and CM: 0 for a c that is held, and NaN for what the data do not determine."""
        free = self.problem.free
        regression, count = self._regression(free), int(free.sum())
        inverse = regression.inverse()[:count, :count]
        scale = np.sqrt(np.where(regression.determined[:count], inverse.diagonal(), np.nan))
        sd, cm = np.zeros(len(free)), np.zeros((len(free), len(free)))
        sd[free] = scale * np.sqrt(self.variance)
        cm[np.ix_(free, free)] = inverse / np.outer(scale, scale)
        return sd, cm

    @cached_property
    def _evaluation(self) -> Evaluation:
        return Evaluation(self.parts[0], self.components[-1][:, None], "exact")

    @property
    def residuals(self) -> Array:
        """The shocks' expectations, one for each differenced row."""
        return self._evaluation.shocks[:, 0]

    @property
    def state_set(self) -> Array:
        """STTF, at the last row."""
        parts = zip(self.parts[1], self.problem.inputs, self.components, strict=False)
        pasts = [
            concatenated(last(x, term.memory), last(z, len(term.delta))) for term, x, z in parts
        ]
        return np.concatenate([*pasts, state_after(self._evaluation).values])
