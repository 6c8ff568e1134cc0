"""Where a series is missing, and where each gap falls in the likelihood's equations."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pyboxjen._wording import option
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._basics.operators import window

# Blocks with fewer equations than this spend their time on overhead.
_FEWEST_EQUATIONS = 2
# A column for each gap beats the blocks up to so many gaps, and so many more for each equation of a
# block; unless the columns would hold more numbers than this.
_FEW_GAPS, _GAPS_PER_EQUATION, _MOST_CELLS = 8, 1, 2_000_000


def bridged(levels: Array) -> Array:
    """`levels` with each gap on the line between its neighbours."""
    filled, rows = levels.copy(), np.arange(len(levels))
    for column in filled.T:
        gaps = np.isnan(column)
        column[gaps] = 0.0 if gaps.all() else np.interp(rows[gaps], rows[~gaps], column[~gaps])
    return filled


class Gaps:
    """The missing cells of undifferenced series, for a model with these degrees.

    `given` counts the differenced rows that the likelihood takes as given. The equations are cut
    into blocks of `length` rows, each long enough that only neighbours are coupled. A block has
    `size` unknowns: one for each equation, and then one for each gap that first shows in it.
    """

    def __init__(
        self, missing: NDArray[np.bool_], differences: Differences, p: int, q: int, given: int
    ) -> None:
        self.missing, self.differences = missing, differences
        self.rows, self.series = np.nonzero(missing)
        lost, k = differences.lost, missing.shape[1]
        if given and self.rows[0] < lost + given:
            raise InputError(
                f"This likelihood takes the first {lost + given} rows as given, and some of them "
                "are missing. Use " + option("method", "exact") + ", or start after those gaps."
            )
        self._refuse_undetermined()
        self.equations, self._span = len(missing) - lost - given, lost + p + 1
        self.length = max(self._span - 1, q, -(-_FEWEST_EQUATIONS // k))
        self.blocks = max(-(-self.equations // self.length), 1)
        # The equation in which each gap first shows, its block, and its place in that block.
        self.first = np.maximum(self.rows - lost, 0) - given
        self.block = self.first // self.length
        rank = np.arange(len(self.block)) - np.searchsorted(self.block, self.block)
        self.slot = self.length * k + rank
        self.size = int(self.slot.max()) + 1

    def _refuse_undetermined(self) -> None:
        """Stop if the differences leave some missing value free, as when every May is missing."""
        lost, rows = self.differences.lost, len(self.missing)
        for gaps in self.missing.T:
            if not gaps[:lost].any():
                continue
            starts = np.eye(lost)[gaps[:lost], :, None]
            paths = self.differences.continued(starts, np.zeros((len(starts), rows - lost, 1)))
            seen = paths[:, ~gaps[lost:], 0]
            seen = seen / np.maximum(np.abs(seen).max(axis=0, initial=0.0), 1.0)
            if not seen.size or np.linalg.matrix_rank(seen) < len(starts):
                raise InputError(
                    "Too many values are missing to undo the differences: a series has no value "
                    "in one of the seasons, or too few in all. Give more rows, or difference less."
                )

    @property
    def are_few(self) -> bool:
        """Whether to give each gap a column of its own."""
        count, k = len(self.rows), self.missing.shape[1]
        few = _FEW_GAPS + _GAPS_PER_EQUATION * self.length * k
        return self.equations > 0 and count <= few and count * self.missing.size <= _MOST_CELLS

    @cached_property
    def columns(self) -> Array:
        """The differences of a unit pulse at each gap, over all the rows: (gaps, n, k)."""
        return self.differences.of(self.placed(np.eye(len(self.rows))))

    @cached_property
    def pulses(self) -> Array:
        """The differences of a unit pulse at each gap, from its first equation: (gaps, span, k)."""
        lost, k = self.differences.lost, self.missing.shape[1]
        weights = np.zeros(lost + self._span)
        weights[: lost + 1] = np.append(1.0, -self.differences.operator(1).expanded.ravel())
        lags = np.maximum(lost - self.rows, 0)[:, None] + np.arange(self._span)
        return np.asarray(weights[lags][:, :, None] * np.eye(k)[self.series, None])

    @cached_property
    def entries(self) -> tuple[NDArray[np.bool_], NDArray[np.intp], NDArray[np.intp]]:
        """Which elements of `pulses` lie in the sample; and their places, and their transposes'.

        A place counts through the diagonal blocks and then the blocks below them. An element in a
        block below has no transpose among those, and keeps its own place.
        """
        k = self.missing.shape[1]
        rows = self.first[:, None, None] + np.arange(self._span)[:, None]
        inside = np.broadcast_to(rows < self.equations, self.pulses.shape)
        block, slot = self.block[:, None, None], self.slot[:, None, None]
        equation, below = rows % self.length * k + np.arange(k), rows // self.length > block
        places = ((block + below * self.blocks) * self.size + equation) * self.size + slot
        transposes = np.where(below, places, (block * self.size + slot) * self.size + equation)
        return inside, places[inside], transposes[inside]

    @cached_property
    def unused(self) -> tuple[NDArray[np.intp], ...]:
        """The block and the place of each unknown that only pads its block to the common size."""
        used = self.spread(np.ones((1, self.equations, self.missing.shape[1])))[..., 0]
        used[self.block, self.slot] = 1.0
        return np.nonzero(used == 0)

    def spread(self, rows: Array) -> Array:
        """Series (c, equations, k) as right-hand sides (blocks, size, c), with 0 for each gap."""
        count, _, k = rows.shape
        right = np.zeros((self.blocks, self.size, count))
        padded = window(rows, 0, self.blocks * self.length)
        right[:, : self.length * k] = padded.reshape(count, self.blocks, -1).transpose(1, 2, 0)
        return right

    def gathered(self, solved: Array) -> Array:
        """The inverse of `spread`."""
        k = self.missing.shape[1]
        rows = solved[:, : self.length * k].transpose(2, 0, 1).reshape(solved.shape[2], -1, k)
        return rows[:, : self.equations]

    def placed(self, values: Array) -> Array:
        """Undifferenced series (..., rows, k) that hold `values` in the gaps, and 0 elsewhere."""
        series = np.zeros((*values.shape[:-1], *self.missing.shape))
        series[..., self.rows, self.series] = values
        return series
