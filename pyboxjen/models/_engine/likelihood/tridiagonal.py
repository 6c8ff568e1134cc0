"""Symmetric block tridiagonal systems, by cyclic reduction.

Each level eliminates every other block in one vectorised step, so the work grows in proportion to
the number of blocks, and the Python steps only with its logarithm. The first block goes last: it
alone may be singular.
"""

import numpy as np

from pyboxjen.models._basics.arrays import Array


def _transposed(blocks: Array) -> Array:
    return blocks.swapaxes(1, 2)


class Tridiagonal:
    """The factors of the matrix with these `diagonal` blocks, and these `below` them.

    `log_determinant` is that of the determinant's size, since the matrix may be indefinite.
    """

    def __init__(self, diagonal: Array, below: Array) -> None:
        pivots = diagonal[1::2] if len(below) else diagonal
        self._inverse: Array = np.asarray(np.linalg.inv(pivots))
        self.log_determinant = float(np.linalg.slogdet(pivots)[1].sum())
        self._reduced: Tridiagonal | None = None
        if not len(below):
            return
        # Each odd block is coupled to the even block before it, and but for the last to the next.
        before, after = below[0::2], below[1::2]
        self._before: Array = self._inverse @ before
        self._after: Array = self._inverse[: len(after)] @ _transposed(after)
        even = diagonal[0::2].copy()
        even[: len(before)] -= _transposed(before) @ self._before
        even[1:] -= after @ self._after
        self._reduced = Tridiagonal(even, -(after @ self._before[: len(after)]))
        self.log_determinant += self._reduced.log_determinant

    def solve(self, right: Array) -> Array:
        """The inverse times `right`, which is (blocks, size, columns)."""
        if self._reduced is None:
            return self._inverse @ right
        odd, even, inner = right[1::2], right[0::2].copy(), len(self._after)
        even[: len(odd)] -= _transposed(self._before) @ odd
        even[1:] -= _transposed(self._after) @ odd[:inner]
        result = np.empty_like(right)
        result[0::2] = even = self._reduced.solve(even)
        result[1::2] = self._inverse @ odd - self._before @ even[: len(odd)]
        result[1::2][:inner] -= self._after @ even[1:]
        return result

    def inverse_blocks(self) -> tuple[Array, Array]:
        """The inverse's blocks on the diagonal, and those below it."""
        if self._reduced is None:
            return self._inverse.copy(), self._inverse[:0].copy()
        even, between = self._reduced.inverse_blocks()
        odd, inner = len(self._before), len(self._after)
        with_before = -(self._before @ even[:odd])
        with_before[:inner] -= self._after @ between
        with_after = -(self._before[:inner] @ _transposed(between) + self._after @ even[1:])
        diagonal = np.empty((len(even) + odd, *even.shape[1:]))
        diagonal[0::2] = even
        diagonal[1::2] = self._inverse - with_before @ _transposed(self._before)
        diagonal[1::2][:inner] -= with_after @ _transposed(self._after)
        below = np.empty_like(diagonal[1:])
        below[0::2], below[1::2] = with_before, _transposed(with_after)
        return diagonal, below
