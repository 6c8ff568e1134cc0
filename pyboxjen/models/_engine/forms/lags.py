"""Sums of products among the lags of one series, and some other series beside them.

Both classes take all the series as the rows of an array, in which the first `first` values only
supply lags. `products` gives G = YY′, where Y has a row for each of the lags 0 to `lags` − 1 of the
first series, and then one for each other. `adjoint` gives the gradient of tr(WG)/2 for that array.
"""

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._basics.arrays import Array


def lag_positions(lags: int, others: int, length: int, start: int, stop: int) -> NDArray[np.intp]:
    """Where the columns `start` to `stop` of Y lie in the array, whose rows have this length."""
    offsets = np.concatenate([-np.arange(lags), np.arange(length, (1 + others) * length, length)])
    return offsets[:, None] + np.arange(start, stop)


def summed_at(positions: NDArray[np.intp], values: Array, size: int) -> Array:
    """The adjoint of `take`: a vector of this size, with each value added at its position."""
    return np.asarray(np.bincount(positions.ravel(), values.ravel(), size))


class FewLags:
    """Forms Y, which takes the fewest steps."""

    def __init__(self, lags: int, others: int, length: int, first: int) -> None:
        self._positions = lag_positions(lags, others, length, first, length)
        self._size = (1 + others) * length

    def products(self, series: Array) -> tuple[Array, Array]:
        """G, and what `adjoint` needs."""
        rows = series.take(self._positions)
        return rows.dot(rows.T), rows

    def adjoint(self, weights: Array, rows: Array) -> Array:
        """The gradient, flattened."""
        return summed_at(self._positions, weights.dot(rows), self._size)


class ManyLags:
    """Never forms Y: but for its two ends, the lags' products are a Toeplitz matrix."""

    def __init__(self, lags: int, others: int, length: int, first: int) -> None:
        self._lags, self._length, self._first = lags, length, first
        steps = np.arange(lags)
        self._differences = steps[:, None] - steps
        # The series is padded with zeros, which the negative positions reach too.
        ends = np.append(np.arange(lags - 1, first), length + steps)
        self._ends = (ends - steps[:, None]) % (length + lags)

    def products(self, series: Array) -> tuple[Array, Array]:
        """G, and what `adjoint` needs. The first series must begin with `lags` − 1 zeros."""
        lags, length = self._lags, self._length
        padded = np.zeros((series.size // length, length + lags))
        padded[:, :length] = series.reshape(-1, length)
        padded[1:, : self._first] = 0.0
        sums = np.array([np.correlate(row[:-1], padded[0, :length]) for row in padded])
        ends, others = padded.take(self._ends), padded[1:]
        gram = np.empty((lags + len(others),) * 2)
        gram[:lags, :lags] = sums[0].take(np.abs(self._differences)) - ends.dot(ends.T)
        gram[lags:] = np.hstack([sums[1:], others.dot(others.T)])
        gram[:lags, lags:] = sums[1:].T
        return gram, padded

    def adjoint(self, weights: Array, padded: Array) -> Array:
        """The gradient, flattened."""
        lags, length = self._lags, self._length
        own, lagged, others = weights[:lags, :lags], padded[0], padded[1:]
        diagonals = summed_at(self._differences + lags - 1, own, 2 * lags - 1)
        grad_ends = own.dot(padded.take(self._ends))
        grad_lagged = (
            np.convolve(lagged, diagonals)[lags - 1 : lags - 1 + length]
            - summed_at(self._ends, grad_ends, len(lagged))[:length]
        )
        grad_others = weights[lags:, lags:].dot(others[:, :length])
        for other, grad_other, cross in zip(
            others, grad_others, weights[lags:, :lags], strict=True
        ):
            grad_lagged += np.correlate(other[:-1], cross)
            grad_other += np.convolve(lagged, cross)[:length]
        grad_others[:, : self._first] = 0.0
        return np.append(grad_lagged, grad_others)
