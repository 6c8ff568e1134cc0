"""Values that a model predicts, with their errors, in the data's units."""

import warnings
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any, Self

import numpy as np

from pyboxjen import _times
from pyboxjen._times import Index
from pyboxjen.models._basics.arrays import Array, Immutable, Values, probability, shaped
from pyboxjen.models._basics.box_cox import box_cox, inverse_box_cox

# Levels up to this are far more often a significance level, given by habit, than a narrow band.
_LIKELY_ALPHA = 0.2


@dataclass(frozen=True, eq=False, repr=False)
class Predictions(Immutable):
    """Values that are normal on the transformed scale, about `_centre`, with `_variance`."""

    names: tuple[str, ...]
    index: Index
    _centre: Array
    _variance: Array
    _powers: Array
    _scalar: bool

    def _in_units(self) -> Array:
        return inverse_box_cox(self._centre, self._powers)

    def _slopes(self) -> Array:
        """The derivatives of the values in the data's units by the transformed ones."""
        with np.errstate(all="ignore"):
            return np.asarray(self._in_units() ** (1 - np.nan_to_num(self._powers, nan=1)))

    @property
    def mean(self) -> Values:
        """The predictions, (rows, k). Under a transform they are medians."""
        return shaped(self._in_units(), self._scalar, 1)

    @property
    def stderr(self) -> Values:
        """The errors' standard deviations, (rows, k). Under a transform, to first order."""
        with np.errstate(all="ignore"):
            stderr = np.where(self._variance == 0, 0.0, np.sqrt(self._variance) * self._slopes())
        return shaped(stderr, self._scalar, 1)

    @property
    def transformed(self) -> Self:
        """The same predictions on the log or Box-Cox scale, where the errors are normal."""
        return replace(self, _powers=np.full(len(self.names), np.nan))

    def _limits(self, level: float) -> Array:
        quantile = -NormalDist().inv_cdf((1 - probability(level, "level")) / 2)
        half = quantile * np.sqrt(self._variance)
        return inverse_box_cox(self._centre + np.array([-half, half]), self._powers)

    def interval(self, level: float = 0.95) -> tuple[Values, Values]:
        """The limits that hold each value with probability `level`.

        Parameters
        ----------
        level : float, default 0.95
            The coverage. It is not a significance level: 0.05 gives a 5% band, and a warning.

        Returns
        -------
        lower, upper : ndarray
            Each is shaped like `mean`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> lower, upper = fit.forecast(2).interval(0.8)
        >>> lower.round(), upper.round()
        (array([430., 403.]), array([472., 450.]))
        """
        lower, upper = self._limits(level)
        if level <= _LIKELY_ALPHA:
            warnings.warn(
                f"level is the coverage, so {level:g} gives a {100 * level:g}% band. For "
                f"{100 * (1 - level):g}% limits, give {1 - level:g}.",
                stacklevel=2,
            )
        return shaped(lower, self._scalar, 1), shaped(upper, self._scalar, 1)

    def _columns(self, level: float) -> Array:
        """Mean, standard error and limits: (k, steps, 4)."""
        stacked = np.array([self.mean, self.stderr, *self.interval(level)])
        return stacked.reshape(4, *self._centre.shape).T

    def to_frame(self, level: float = 0.95) -> Any:
        """The predictions with their labels. This needs pandas.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the limits.

        Returns
        -------
        DataFrame
            For each series, its own column and those that end in `_stderr`, `_lower` and `_upper`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> fit.forecast(1).to_frame().columns[-1]
        'passengers_upper'
        """
        ends = ("", "_stderr", "_lower", "_upper")
        names = tuple(name + end for name in self.names for end in ends)
        return _times.frame(np.hstack(list(self._columns(level))), names, self.index)


@dataclass(frozen=True, eq=False, repr=False)
class _BesideData(Predictions):
    """Predictions at the rows of `_data`."""

    _data: Array

    @property
    def transformed(self) -> Self:
        """The same predictions on the log or Box-Cox scale, where the errors are normal."""
        with np.errstate(all="ignore"):
            return replace(super().transformed, _data=box_cox(self._data, self._powers))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self._data)} rows of {', '.join(self.names)}>"


class Interpolated(_BesideData):
    """Each cell's expectation given all that was observed, from `fit.interpolated`.

    An observed cell has its own value, and a standard error of 0.

    Attributes
    ----------
    names : tuple of str
        The series' names.
    index : Timeline, pandas Index or None
        The labels of the data's rows.
    """

    def _in_units(self) -> Array:
        return np.where(np.isnan(self._data), super()._in_units(), self._data)


class OneStep(_BesideData):
    """Each row's prediction from the earlier rows alone, from `fit.one_step`.

    It is NaN where the earlier rows are too few to define it. The parameters are the fit's.

    Attributes
    ----------
    names : tuple of str
        The series' names.
    index : Timeline, pandas Index or None
        The labels of the data's rows.
    """

    @property
    def errors(self) -> Values:
        """The data less `mean`; NaN at a gap."""
        return shaped(self._data - self._in_units(), self._scalar, 1)
