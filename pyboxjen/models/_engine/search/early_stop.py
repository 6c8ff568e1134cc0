"""When to end a search that need only beat a given value."""

from collections import deque

import numpy as np
from scipy.linalg.lapack import dpotrf

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.forms.protocol import Form
from pyboxjen.models._engine.search.optimiser import Minimum

# A rival that is behind is abandoned within this many standard errors of an earlier search's end,
# by the information there or by the shocks themselves;
_SAME_PEAK, _SAME_SHOCKS = 0.7, 1.3
# or when, at the pace of its last _WINDOW iterations, it would not catch up in _PATIENCE windows;
_WINDOW, _PATIENCE = 10, 10
# or when two steps in a row promise less than this share of what it lacks.
_LEAST_PROMISE = 1 / 500
# Any search for a goal is abandoned at this share. At 50 times this, some goals were missed.
_LEAST_HOPE = 2e-5


class _Peaks:
    """Where earlier searches ended, with the information there."""

    def __init__(self, form: Form) -> None:
        self._form = form
        self._values: list[float] = []
        self._roots, self._images = np.zeros((0, 0)), np.zeros(0)

    def add(self, found: Minimum) -> None:
        """Remember the end of a search."""
        root, failed = dpotrf(self._form.information(found.point))
        if not failed:
            self._values.append(found.value)
            self._roots = np.append(self._roots, root).reshape(-1, len(root))
            self._images = np.append(self._images, root.dot(found.point))

    def near(self, point: Array, value: float, settled: bool) -> bool:
        """Whether `point` is on the slope of one of them."""
        if not self._values:
            return False
        offsets = (self._roots.dot(point) - self._images).reshape(-1, len(point))
        squares = (offsets * offsets).sum(axis=1).tolist()
        pairs = zip(squares, self._values, strict=True)
        return any(square < _SAME_PEAK**2 and value > least for square, least in pairs)


class _PeaksByShocks:
    """The same, judged by the white shocks: models far apart on a curved ridge have similar ones.

    So do the starts along a common factor, so a search is judged only once it has `settled`.
    """

    def __init__(self, form: Form, latest: Array) -> None:
        self._form, self._latest = form, latest
        self._ends: list[tuple[Array, float]] = []

    def add(self, found: Minimum) -> None:
        if self._form(found.point)[0] < np.inf:
            self._ends.append((self._latest.copy(), found.value))

    def near(self, point: Array, value: float, settled: bool) -> bool:
        # The latest gradient was that at `point`, in whichever coordinates.
        for shocks, least in self._ends if settled else ():
            if value > least and (offset := shocks - self._latest).dot(offset) < _SAME_SHOCKS**2:
                return True
        return False


Peaks = _Peaks | _PeaksByShocks


def peaks_of(form: Form) -> Peaks:
    """An empty record of where searches of `form` have ended."""
    return _Peaks(form) if form.latest_shocks is None else _PeaksByShocks(form, form.latest_shocks)


class EarlyStop:
    """Says when a search has no prospect of getting below `mark`, or has got below `goal`."""

    def __init__(self, mark: float, peaks: Peaks | None, goal: float) -> None:
        self._mark, self._peaks, self._goal, self._promise = mark, peaks, goal, np.inf
        self._values: deque[float] = deque(maxlen=_WINDOW + 1)
        self.abandoned = self.familiar = self.reached = False

    def restart(self) -> None:
        """Forget the pace so far, since the search has gone back to an earlier point."""
        self._values.clear()
        self.reached = False

    def __call__(self, point: Array, value: float, promise: float) -> bool:
        self._values.append(value)
        gap, earlier, self._promise = value - self._mark, self._promise, promise
        if gap > 0:
            settled = len(self._values) > _WINDOW
            slow = settled and _PATIENCE * (self._values[0] - value) < gap
            spent = max(earlier, promise) < _LEAST_PROMISE * gap
            self.familiar = self._peaks is not None and self._peaks.near(point, value, settled)
            self.abandoned = slow or spent or self.familiar
        self.reached = value < self._goal
        self.abandoned |= max(earlier, promise) < _LEAST_HOPE * (value - self._goal) < np.inf
        return self.abandoned or self.reached
