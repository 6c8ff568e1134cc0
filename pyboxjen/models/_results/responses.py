"""Responses to shocks and to inputs, with standard errors by the delta method."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    Values,
    covariance_root,
    probability,
    to_correlation,
)
from pyboxjen.models._basics.display import Axes, Displayed, draw
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.terms import Response
from pyboxjen.models._results.refitting import Refittable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The step of the differences, in standard errors.
_STEP = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class Responses(Immutable, Displayed):
    """How each series responds over time, on the scale that is modelled, from a fit's `responses`.

    Attributes
    ----------
    values : ndarray
        `values[l, i, j]` is the response of series i to cause j after l rows. It is (lags + 1,)
        for a fit of `ARIMA`.
    stderr : ndarray
        Their standard errors, to first order; NaN where an undetermined coefficient enters.
    names, causes : tuple of str
        The series that respond, and the shocks or inputs that they respond to.
    kind : {"shock", "orthogonal shock", "pulse"}
        A unit shock, an uncorrelated shock of one standard deviation, or a unit pulse in an input.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> found = bj.ARIMA((2, 0, 0)).fit(bj.datasets.load("sunspots")).responses(2)
    >>> found.values.round(2), found.stderr.round(2)
    (array([1.  , 1.41, 1.27]), array([0.  , 0.07, 0.15]))
    """

    values: Values
    stderr: Values
    names: tuple[str, ...]
    causes: tuple[str, ...]
    kind: str

    def interval(self, level: float = 0.95) -> tuple[Values, Values]:
        """A band that holds the response at each lag, taken alone, with probability `level`.

        Parameters
        ----------
        level : float, default 0.95
            The coverage.

        Returns
        -------
        lower, upper : ndarray
            Each is shaped like `values`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> found = bj.ARIMA((2, 0, 0)).fit(bj.datasets.load("sunspots")).responses(1)
        >>> found.interval()[0].round(2)
        array([1.  , 1.27])
        """
        half = -NormalDist().inv_cdf((1 - probability(level, "level")) / 2) * self.stderr
        return self.values - half, self.values + half

    def plot(self, *, ax: Axes = None, **options: Any) -> "Figure":
        """Draw the responses with their bands.

        Parameters
        ----------
        ax : Axes or sequence of Axes, optional
            Where to draw: one Axes, or one for each panel. By default, in a new figure.
        **options
            The other arguments of `pyboxjen.reports.plot_impulse_response`.

        Returns
        -------
        Figure
            This needs matplotlib, which the `plot` extra installs.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> figure = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc")).responses(12).plot()
        """
        options.setdefault("lags", max(len(self.values) - 1, 1))
        return draw("plot_impulse_response", self, ax=ax, **options)

    def summary(self) -> str:
        """A table for each cause, with a row for each lag.

        Returns
        -------
        str
            Plain text, for `print`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> found = bj.ARIMA((2, 0, 0)).fit(bj.datasets.load("sunspots")).responses(1)
        >>> found.summary().split()[:3]
        ['shock', 'in', 'sunspots']
        """
        lags = [f"lag {lag}" for lag in range(len(self.values))]
        both = np.stack([self.values, self.stderr], -1).reshape(len(lags), len(self.names), -1, 2)
        header = [word for name in self.names for word in (name, "std err")]
        return _text.paragraphs(
            *(
                _text.matrix(f"{self.kind} in {cause}", table.reshape(len(lags), -1), lags, header)
                for cause, table in zip(self.causes, np.moveaxis(both, 2, 0), strict=True)
            )
        )

    def __repr__(self) -> str:
        return self.summary()


def _changes_of_sigma(sigma: Array, rows: int) -> Iterator[Array]:
    """Independent errors of Σ's estimate, each of one standard deviation."""
    root = np.linalg.cholesky(sigma)
    for row, column in zip(*np.tril_indices(len(sigma)), strict=True):
        product = np.outer(root[:, row], root[:, column])
        yield (product + product.T) / np.sqrt(rows * (1 + (row == column)))


def with_errors(
    fit: Refittable,
    undetermined: NDArray[np.bool_],
    function: Callable[[Model, tuple[Response, ...]], Array],
    *,
    uses_sigma: bool,
) -> tuple[Array, Array]:
    """A function of the fit's parameters, and its standard errors.

    Σ's estimate is independent of the others', in large samples.
    """
    model, restrictions = fit._model, fit._estimate.restrictions
    estimates = replace(restrictions, held=model.blocks, terms=fit._terms)
    values, flat = function(model, fit._terms), estimates.flat()

    def slope(change: Array) -> Array:
        vector = flat.copy()
        vector[fit._free] += _STEP * change
        moved = estimates.like(vector)
        return (function(replace(model, blocks=moved.held), moved.terms) - values) / _STEP

    covariance, variance = fit._uncertainty.covariance, np.zeros(values.shape)
    errors = np.sqrt(covariance.diagonal())
    for change in covariance_root(to_correlation(covariance, errors**2)) * errors:
        variance += slope(change) ** 2
    for change in _changes_of_sigma(model.sigma, fit.nobs) if uses_sigma and len(errors) else ():
        moved = replace(model, sigma=model.sigma + _STEP * change)
        variance += ((function(moved, fit._terms) - values) / _STEP) ** 2
    # Rounding alone moves what does not depend on the parameters at all.
    variance[variance < (1e-8 * values) ** 2] = 0.0
    for change in np.diag(errors)[undetermined[fit._free]]:
        variance[np.abs(slope(change)) > 1e-8 * np.abs(values)] = np.nan
    return values, np.sqrt(variance)
