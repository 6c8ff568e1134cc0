"""The information of a large autoregression, which is never written out.

Every equation has the same regressors X, so the information on the coefficients is X′X ⊗ Σ⁻¹. That
and the information on the root of Σ are both diagonal in the eigenvectors of their small factors.
What joins one part to another is slight, and is left out: this only guides the search, and the
differences that give the true Hessian.
"""

from itertools import pairwise

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import Operator, window
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.search.metric import Dense, Metric

# With fewer free coefficients than this, the whole matrix costs little.
_FEWEST_COEFFICIENTS = 100


def suits_separable(objective: Objective) -> bool:
    """Whether `Separable` can stand in for this objective's information, and is the faster."""
    held = objective.held
    has_more = len(held.theta) or len(held.seasonal_theta) or len(objective.denominators)
    return objective.k > 1 and not has_more and len(objective.free) >= _FEWEST_COEFFICIENTS


class _Kronecker:
    """The metric of a factor (lags, k, k) that is all free."""

    def __init__(self, gram: Array, precision: Array) -> None:
        by_regressor, self._regressors = np.linalg.eigh(gram)
        by_equation, self._equations = np.linalg.eigh(precision)
        self._errors = (np.abs(np.outer(by_equation, by_regressor)) + 1) ** -0.5

    def steps(self, white: Array) -> Array:
        count, k = len(white), len(self._equations)
        wide = self._equations @ (white.reshape(count, k, -1) * self._errors) @ self._regressors.T
        return np.asarray(wide.reshape(count, k, -1, k).swapaxes(1, 2).reshape(count, -1))

    def slopes(self, gradients: Array) -> Array:
        count, k = len(gradients), len(self._equations)
        wide = gradients.reshape(count, -1, k, k).swapaxes(1, 2).reshape(count, k, -1)
        white = self._equations.T @ wide @ self._regressors * self._errors
        return np.asarray(white.reshape(count, -1))


def _of_factor(held: Array, source: Array, step: int, precision: Array) -> Metric:
    """The metric of a factor whose lags, `step` rows apart, multiply `source`."""
    n, k = source.shape
    lags = [window(source, -lag * step, n) for lag in range(1, len(held) + 1)]
    regressors = np.hstack([source[:, :0], *lags])
    gram, (lag, equation, series) = regressors.T @ regressors, np.nonzero(np.isnan(held))
    if 0 < len(lag) == held.size:
        return _Kronecker(gram, precision)
    regressor = lag * k + series
    information = gram[np.ix_(regressor, regressor)]
    information *= precision[np.ix_(equation, equation)]
    information.flat[:: len(information) + 1] += 1.0
    return Dense(information)


class _Root:
    """The metric of the lower triangle of Σ's root, which has these eigenvalues and vectors."""

    def __init__(self, values: Array, vectors: Array, rows: int) -> None:
        self._vectors, self._lower = vectors, np.tril_indices(len(values))
        first, second = (1 / np.abs(values)[each] for each in self._lower)
        # An element on the diagonal is counted twice where a triangle is added to its transpose.
        shares = np.where(np.equal(*self._lower), np.sqrt(0.5), 1.0)
        self._errors = shares / (np.sqrt(rows) * (first + second))

    def _turned(self, triangles: Array, vectors: Array) -> Array:
        matrices = np.zeros((len(triangles), *vectors.shape))
        matrices[:, *self._lower] = triangles
        matrices = vectors @ matrices @ vectors.T
        return np.asarray((matrices + matrices.swapaxes(1, 2))[:, *self._lower])

    def steps(self, white: Array) -> Array:
        return self._turned(white * self._errors, self._vectors)

    def slopes(self, gradients: Array) -> Array:
        return np.asarray(self._turned(gradients, self._vectors.T) * self._errors)


class Separable:
    """The `Metric` of `objective` at `point`: that of φ, of Φ, of the level and of Σ's root."""

    def __init__(self, objective: Objective, point: Array) -> None:
        held, blocks, period = objective.held, objective.blocks(point), objective.period
        is_given = objective.gaps is None and objective.design is None
        series = objective.series if is_given else objective.evaluate(point)[1]
        centred, rows = objective.conditional_shocks(blocks, series)[0], len(series)
        values, vectors = np.linalg.eigh(objective.root(point))
        precision = (vectors / values**2) @ vectors.T
        ar, seasonal = blocks.operators(period)[0], Operator(blocks.phi[:0], blocks[1], period)
        level = (ar.at_one() if objective.level_is_mean else np.eye(objective.k))[
            :, np.isnan(held.level)
        ]
        self._parts: list[Metric] = [
            _of_factor(held.phi, seasonal.apply(centred), 1, precision),
            _of_factor(held.seasonal_phi, Operator(blocks.phi).apply(centred), period, precision),
            Dense(rows * level.T @ precision @ level + np.eye(level.shape[1])),
            _Root(values, vectors, rows),
        ]
        sizes = [np.isnan(block).sum() for block in (held.phi, held.seasonal_phi, held.level)]
        # The number of elements that come before the root's.
        self.coefficients = int(sum(sizes))
        self._places = [slice(*ends) for ends in pairwise([0, *np.cumsum(sizes), None])]

    def steps(self, white: Array) -> Array:
        pairs = zip(self._parts, self._places, strict=True)
        return np.hstack([part.steps(white[:, places]) for part, places in pairs])

    def slopes(self, gradients: Array) -> Array:
        pairs = zip(self._parts, self._places, strict=True)
        return np.hstack([part.slopes(gradients[:, places]) for part, places in pairs])
