"""Sums of products among the lags of one series, and another series beside them.

Both classes take the two series as the rows of an array, in which the first `first` values only
supply lags. `products` gives G = YY′, where Y has a row for each of the lags 0 to `lags` − 1 of the
first series, and then one for the second. `adjoint` gives the gradient of tr(WG)/2 for that array.
"""

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._basics.arrays import Array


def lag_positions(lags: int, length: int, start: int, stop: int) -> NDArray[np.intp]:
    """Where the columns `start` to `stop` of Y lie in the array, whose rows have this length."""
    offsets = -np.arange(lags + 1)
    offsets[-1] = length
    return offsets[:, None] + np.arange(start, stop)


def summed_at(positions: NDArray[np.intp], values: Array, size: int) -> Array:
    """The adjoint of `take`: a vector of this size, with each value added at its position."""
    return np.asarray(np.bincount(positions.ravel(), values.ravel(), size))


class FewLags:
    """Forms Y, which takes the fewest steps."""

    def __init__(self, lags: int, length: int, first: int) -> None:
        self._positions, self._size = lag_positions(lags, length, first, length), 2 * length

    def products(self, pair: Array) -> tuple[Array, Array]:
        """G, and what `adjoint` needs."""
        rows = pair.take(self._positions)
        return rows.dot(rows.T), rows

    def adjoint(self, weights: Array, rows: Array) -> Array:
        """The gradient, flattened."""
        return summed_at(self._positions, weights.dot(rows), self._size)


class ManyLags:
    """Never forms Y: but for its two ends, the lags' products are a Toeplitz matrix."""

    def __init__(self, lags: int, length: int, first: int) -> None:
        self._lags, self._length, self._first = lags, length, first
        steps = np.arange(lags)
        self._differences = steps[:, None] - steps
        # The series is padded with zeros, which the negative positions reach too.
        ends = np.append(np.arange(lags - 1, first), length + steps)
        self._ends = (ends - steps[:, None]) % (length + lags)

    def products(self, pair: Array) -> tuple[Array, Array]:
        """G, and what `adjoint` needs. The first series must begin with `lags` − 1 zeros."""
        lags, length = self._lags, self._length
        padded = np.zeros((2, length + lags))
        padded[:, :length] = pair.reshape(2, -1)
        padded[1, : self._first] = 0.0
        own, cross = (np.correlate(row[:-1], padded[0, :length]) for row in padded)
        ends = padded.take(self._ends)
        gram = np.empty((lags + 1, lags + 1))
        gram[:-1, :-1] = own.take(np.abs(self._differences)) - ends.dot(ends.T)
        gram[-1] = gram[:, -1] = np.append(cross, padded[1].dot(padded[1]))
        return gram, padded

    def adjoint(self, weights: Array, padded: Array) -> Array:
        """The gradient, flattened."""
        lags, length = self._lags, self._length
        own, cross, (lagged, other) = weights[:-1, :-1], weights[-1, :-1], padded
        diagonals = summed_at(self._differences + lags - 1, own, 2 * lags - 1)
        grad_ends = own.dot(padded.take(self._ends))
        grad_lagged = (
            np.convolve(lagged, diagonals)[lags - 1 : lags - 1 + length]
            - summed_at(self._ends, grad_ends, len(lagged))[:length]
            + np.correlate(other[:-1], cross)
        )
        grad_other = np.convolve(lagged, cross)[:length] + weights[-1, -1] * other[:length]
        grad_other[: self._first] = 0.0
        return np.append(grad_lagged, grad_other)
