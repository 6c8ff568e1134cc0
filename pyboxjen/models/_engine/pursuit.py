"""When to abandon the search from a rival start."""

from collections import deque

import numpy as np
from scipy.linalg.lapack import dpotrf

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.optimiser import Minimum

# A rival that is behind is abandoned within this many standard errors of an earlier search's end;
_SAME_PEAK = 0.7
# or when, at the pace of its last _WINDOW iterations, it would not catch up in _PATIENCE windows;
_WINDOW, _PATIENCE = 10, 10
# or when two steps in a row promise less than this share of what it lacks.
_LEAST_PROMISE = 1 / 500


class Peaks:
    """Where earlier searches ended, with the information there."""

    def __init__(self, size: int) -> None:
        self._values: list[float] = []
        self._roots, self._images = np.zeros((0, size)), np.zeros(0)

    def add(self, found: Minimum, information: Array) -> None:
        """Remember the end of a search."""
        root, failed = dpotrf(information)
        if not failed:
            self._values.append(found.value)
            self._roots = np.concatenate([self._roots, root])
            self._images = np.append(self._images, root.dot(found.point))

    def near(self, point: Array, value: float) -> bool:
        """Whether `point` is on the slope of one of them."""
        offsets = (self._roots.dot(point) - self._images).reshape(-1, len(point))
        squares = (offsets * offsets).sum(axis=1).tolist()
        pairs = zip(squares, self._values, strict=True)
        return any(square < _SAME_PEAK**2 and value > least for square, least in pairs)


class Pursuit:
    """Says when a search from a rival start has no prospect of beating the best minimum."""

    def __init__(self, best: Minimum, peaks: Peaks) -> None:
        self._best, self._peaks, self._promise = best, peaks, np.inf
        self._values: deque[float] = deque(maxlen=_WINDOW + 1)
        self.abandoned = self.familiar = False

    def __call__(self, point: Array, value: float, promise: float) -> bool:
        self._values.append(value)
        gap, earlier, self._promise = value - self._best.value, self._promise, promise
        if gap > 0:
            slow = len(self._values) > _WINDOW and _PATIENCE * (self._values[0] - value) < gap
            spent = max(earlier, promise) < _LEAST_PROMISE * gap
            self.familiar = self._peaks.near(point, value)
            self.abandoned = slow or spent or self.familiar
        return self.abandoned
