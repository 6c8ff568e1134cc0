"""The t of a pulse, a step or a decay at every row, for given noise (Chang, Tiao and Chen 1988).

With P the inverse of the noise's covariance, a column x has t = x′Pr / √(x′Px), once the columns
already in the model are taken out of both x and the series r. One backward filter gives x′Pv for
every candidate x at once, so only x′Px costs a solve for each.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import Operator, impulses, window
from pyboxjen.models._engine.evaluation import Evaluation
from pyboxjen.models._engine.likelihood.complete import FLOOR

# x′Px is exact for as many candidates as fit in this many numbers, the most promising first. The
# others keep an upper bound, which is close but at the start and beside gaps.
_EXACT_CELLS, _FEWEST_EXACT, _CELLS_AT_ONCE = 4_000_000, 200, 1_000_000
# A column of which less than this share is left is one that the model or a gap already covers.
_COVERED = 1e-7
# Four in five of a standard normal's values are smaller than this.
_NORMAL_FOUR_FIFTHS = 1.2816


class Candidate(NamedTuple):
    """The position of an effect's shape among those that are tried, its row and its series."""

    shape: int
    row: int
    series: int


class Scores:
    """The candidates' scores, as columns are taken into the model one by one.

    `rates` are the factors by which the shapes shrink each row: 0 for a pulse and 1 for a step.
    `columns` (c, n, k) are the differenced columns that the model has already, in the data's units.
    """

    def __init__(self, evaluation: Evaluation, rates: Sequence[float], columns: Array) -> None:
        self._evaluation, self._model = evaluation, evaluation.model
        self._shapes = [Operator(rate * np.eye(self._model.k)[None]) for rate in rates]
        self._paths = np.array(rates)[:, None] ** np.arange(len(evaluation.levels))
        # Subnormal numbers are slow to work with.
        self._paths[self._paths < FLOOR] = 0.0
        self._differences = self._model.differences.operator(self._model.k)
        self._residual = self._filtered(evaluation.series[None])[0] - evaluation.intercept
        self._weighted = evaluation.likelihood.weighted(self._residual[None])[0]
        self._products = self._with_candidates(self._weighted)
        self._whole = self._own_products()
        self._left = self._whole.copy()
        # The columns that have been taken in, made orthonormal, and P times each; with room to add.
        self._basis, self._taken = np.zeros((2, 8, self._residual.size)), 0
        self._count = self._residual.size - int(evaluation.missing.sum())
        self._series, self._own = self._residual, self._filtered(columns / self._model.scale)
        for column in self._own:
            self._take(column)

    def _filtered(self, differenced: Array) -> Array:
        return self._model.ar.apply(differenced)[:, self._evaluation.given :]

    def _columns(self, candidates: Sequence[Candidate]) -> Array:
        """The candidates as rows of ar(B) w."""
        levels = np.zeros((len(candidates), *self._evaluation.levels.shape))
        for level, (shape, row, series) in zip(levels, candidates, strict=True):
            level[row:, series] = self._paths[shape, : len(level) - row]
        return self._filtered(self._model.differences.of(levels))

    def _with_candidates(self, weighted: Array) -> Array:
        """x′Pv for every candidate, (shapes, rows, k), from Pv."""
        evaluation, lost = self._evaluation, self._model.differences.lost
        adjoint = window(weighted, -evaluation.given, len(evaluation.series))
        adjoint = window(self._model.ar.apply_transposed(adjoint), -lost, len(evaluation.levels))
        adjoint = self._differences.apply_transposed(adjoint)
        return np.array([shape.solve_transposed(adjoint) for shape in self._shapes])

    def _own_products(self) -> Array:
        """x′Px for every candidate."""
        model, (rows, k) = self._model, self._evaluation.levels.shape
        shaped = np.array([shape.solve(impulses(rows, k)) for shape in self._shapes])
        shocks = model.ma.solve(model.ar.apply(self._differences.apply(shaped)))
        squares = (shocks @ np.linalg.inv(model.correlation) * shocks).sum(axis=-1)
        products: Array = squares.cumsum(axis=-1)[..., ::-1].swapaxes(1, 2).copy()
        promise = self._products**2 / products
        promise[:, : model.differences.lost + model.ar.degree + 1] = np.inf
        best = np.argsort(-promise, axis=None)[: max(_EXACT_CELLS // (rows * k), _FEWEST_EXACT)]
        for some in np.array_split(
            best, min(len(best), 1 + len(best) * rows * k // _CELLS_AT_ONCE)
        ):
            places = np.transpose(np.unravel_index(some, products.shape)).tolist()
            columns = self._columns(list(map(Candidate._make, places)))
            exact = (columns * self._evaluation.likelihood.weighted(columns)).sum(axis=(1, 2))
            products.flat[some] = np.where(exact > _COVERED * products.flat[some], exact, 0.0)
        return products

    def _take(self, column: Array) -> bool:
        """Take a column out of the series and the candidates, unless it is covered already."""
        weighted = self._evaluation.likelihood.weighted(column[None])[0]
        whole = np.vdot(column, weighted)
        earlier = self._basis[:, : self._taken]
        known = (earlier[1].dot(column.ravel()) @ earlier).reshape(2, *column.shape)
        column, weighted = column - known[0], weighted - known[1]
        if not (left := np.vdot(column, weighted)) > _COVERED * whole:
            return False
        column, weighted = column / np.sqrt(left), weighted / np.sqrt(left)
        if self._taken == self._basis.shape[1]:
            self._basis = np.concatenate([self._basis, self._basis], axis=1)
        self._basis[:, self._taken] = column.ravel(), weighted.ravel()
        self._taken += 1
        share, products = np.vdot(self._residual, weighted), self._with_candidates(weighted)
        self._residual = self._residual - share * column
        self._weighted = self._weighted - share * weighted
        self._products -= share * products
        self._left -= products**2
        return True

    def _deviation(self, gain: float) -> float:
        """The shocks' spread without an effect that removes `gain` from the sum of squares.

        Outliers not yet found would inflate it and hide one another, so a robust spread caps it.
        """
        squares = float(np.vdot(self._residual, self._weighted)) - gain
        plain = np.sqrt(max(squares, 0.0) / max(self._count - self._taken - 1, 1))
        shocks = self._model.ma.apply_transposed(self._weighted)
        shocks = shocks @ np.linalg.cholesky(self._model.correlation)
        observed = ~self._evaluation.missing[-len(shocks) :]
        robust = np.quantile(np.abs(shocks[observed]), 0.8) / _NORMAL_FOUR_FIFTHS
        return float(np.clip(robust, plain / 4, plain))

    def next_outlier(self, threshold: float) -> Candidate | None:
        """Take in the candidate with the largest |t|, if that reaches `threshold`."""
        while True:
            usable = self._left > _COVERED * self._whole
            gains = np.where(usable, self._products**2 / np.where(usable, self._left, 1.0), 0.0)
            # Where shapes cannot be told apart, as at the last row, the first of them is named.
            first = int(np.argmax(gains >= gains.max() * (1 - 1e-9)))
            best = Candidate._make(map(int, np.unravel_index(first, gains.shape)))
            if not np.sqrt(gains[best]) > max(threshold * self._deviation(gains[best]), 1e-6):
                return None
            if self._take(self._columns([best])[0]):
                return best
            self._left[best] = 0.0

    def exact_sizes(self, taken: Sequence[Candidate]) -> Array | None:
        """The sizes of the candidates that were taken in, if they leave no noise at all."""
        if not taken or np.vdot(self._residual, self._weighted) > _COVERED**2 * self._count:
            return None
        columns = np.concatenate([self._columns(taken), self._own])
        weighted = self._evaluation.likelihood.weighted(columns).reshape(len(columns), -1)
        normal = weighted @ columns.reshape(len(columns), -1).T
        sizes = np.linalg.lstsq(normal, weighted @ self._series.ravel(), rcond=None)[0][
            : len(taken)
        ]
        return np.asarray(sizes * self._model.scale[[candidate.series for candidate in taken]])
