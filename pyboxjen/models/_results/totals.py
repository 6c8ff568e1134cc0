"""The forecast of a sum over the leads, such as a quarter's sales from months (Chien 1979, 3.5)."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    Values,
    covariance_root,
    probability,
    shaped,
)
from pyboxjen.models._basics.box_cox import inverse_box_cox
from pyboxjen.models._basics.display import Displayed

# Pairs of opposite futures, which give a limit to about a hundredth of a standard error.
_PAIRS, _PAIRS_AT_ONCE = 50_000, 1000


class ErrorSources(NamedTuple):
    """A forecast's errors as sums of independent unit shocks.

    Each row brings new shocks, whose effects from then on are `weights`, (steps, k, shocks). Those
    of the shocks that the past leaves unknown are `carried`, (sources, steps, k).
    """

    weights: Array
    carried: Array

    def between_leads(self) -> Array:
        """Each series' covariance between any two steps, (k, steps, steps)."""
        weights, carried = self.weights.swapaxes(0, 1), self.carried.transpose(2, 1, 0)
        covariance = weights @ weights.swapaxes(1, 2)
        for step in range(1, len(self.weights)):
            covariance[:, step, 1:] += covariance[:, step - 1, :-1]
        return np.asarray(covariance + carried @ carried.swapaxes(1, 2))


@dataclass(frozen=True, eq=False, repr=False)
class Total(Immutable, Displayed):
    """The forecast of each series' sum over the leads, from a forecast's `total()`.

    Attributes
    ----------
    mean : float or ndarray
        The sum of the forecasts: one for each series, or a number for a fit of one.
    stderr : float or ndarray
        Its error's standard deviation. Under a transform, to first order.
    steps : int
        The number of rows that are summed.
    names : tuple of str
        The series' names.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> total = bj.Process(d=1).apply([4.0, 5.0]).forecast(2).total()
    >>> total.mean, round(total.stderr**2, 6)
    (10.0, 5.0)
    """

    mean: Values
    stderr: Values
    steps: int
    names: tuple[str, ...]
    # The forecasts (steps, k) on the transformed scale, and their covariances (k, steps, steps).
    _centre: Array
    _covariance: Array
    _powers: Array

    def _simulated(self, column: int) -> Array:
        """Sums of one series' futures. The seed is fixed, so the limits are the same each time."""
        random, sums = np.random.default_rng(0), []
        root, power = covariance_root(self._covariance[column]), self._powers[[column]]
        for _ in range(_PAIRS // _PAIRS_AT_ONCE):
            errors = random.standard_normal((_PAIRS_AT_ONCE, self.steps)) @ root
            paths = self._centre[:, column] + np.concatenate([errors, -errors])
            sums.append(inverse_box_cox(paths[..., None], power).sum(axis=(1, 2)))
        return np.concatenate(sums)

    def interval(self, level: float = 0.95) -> tuple[Values, Values]:
        """The limits that hold the sum with probability `level`.

        A sum of transformed values is not normal, so its limits come from 100,000 futures.

        Parameters
        ----------
        level : float, default 0.95
            The coverage.

        Returns
        -------
        lower, upper : float or ndarray
            Each is shaped like `mean`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> total = bj.Process().apply([4.0]).forecast(4).total()
        >>> round(total.interval()[1], 2)
        3.92
        """
        tail = (1 - probability(level, "level")) / 2
        half = -NormalDist().inv_cdf(tail) * np.atleast_1d(self.stderr)
        limits = self.mean + np.array([-half, half])
        for column in np.flatnonzero(~np.isnan(self._powers)).tolist():
            if np.isfinite(self._covariance[column]).all():
                sums = self._simulated(column)
                limits[:, column] = np.quantile(sums, [tail, 1 - tail], method="nearest")
        lower, upper = (shaped(limit, not np.ndim(self.mean), 1) for limit in limits)
        return lower, upper

    def summary(self, level: float = 0.95) -> str:
        """A table of the totals, their standard errors and their limits.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the limits.

        Returns
        -------
        str
            Plain text, for `print`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> bj.Process().apply([4.0]).forecast(4).total().summary().split()[:4]
        ['total', 'of', '4', 'rows']
        """
        figures = np.reshape([self.mean, self.stderr, *self.interval(level)], (4, -1)).T
        header = ["forecast", "std err", f"lower {100 * level:g}%", f"upper {100 * level:g}%"]
        title = f"total of {_text.counted(self.steps, 'row')}"
        return _text.matrix(title, figures, self.names, header)

    def __repr__(self) -> str:
        return self.summary()
