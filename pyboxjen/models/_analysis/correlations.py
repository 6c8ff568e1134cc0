"""Sample auto- and cross-correlations (Tiao and Box 1979, 4.1)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.whittle import (
    autocovariances,
    divisors,
    observed_rows,
    whittle_recursion,
)
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable, to_correlation, whole_number
from pyboxjen.models._basics.display import Axes, Displayed, draw
from pyboxjen.models._data.intake import DataLike, listed
from pyboxjen.models._data.preparation import prepare

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def checked_lags(lags: int | None, n: int, usual: int = 12) -> int:
    """The number of lags asked for, or the usual number if the sample allows it."""
    if lags is None:
        return max(1, min(usual, n // 2))
    if whole_number(lags, "lags", 1) >= n:
        raise InputError(
            Wording("lags", "--lags")
            + f" is {lags}, but {n} rows allow at most {n - 1}. Ask for fewer."
        )
    return int(lags)


@dataclass(frozen=True, eq=False, repr=False)
class CrossCorrelations(Immutable, Displayed):
    """The sample correlation matrices of k series, from lag 0, as `cross_correlations` gives them.

    Attributes
    ----------
    values, covariances : ndarray, shape (lags + 1, k, k)
        Element ``[l, i, j]`` pairs zᵢ(t − l) with zⱼ(t). It is NaN if gaps leave no such pair.
    mean : ndarray, shape (k,)
        The mean of each series.
    nobs : int
        The number of rows. With gaps, the number of values that a series has on average.
    names : tuple of str
        The series' names.
    divisors : ndarray or None, default None
        With gaps, each covariance's divisor. None means that all are `nobs`.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> scc = bj.datasets.load("scc")
    >>> sample = bj.cross_correlations(scc, lags=3)
    >>> sample.values.shape, sample.nobs
    ((4, 3, 3), 62)
    """

    values: Array
    covariances: Array
    mean: Array
    nobs: int
    names: tuple[str, ...]
    divisors: Array | None = None

    @property
    def pairs(self) -> NDArray[np.int_]:
        """Shaped like `values`: the number of observed pairs behind each correlation."""
        lags = np.indices(self.values.shape)[0]
        return np.asarray((self.nobs if self.divisors is None else self.divisors) - lags, int)

    @property
    def stderr(self) -> float:
        """The standard error of a correlation of white noise, 1/√n. With gaps, a typical one."""
        rows = self.nobs if self.divisors is None else self.divisors[1:].mean()
        return float(rows**-0.5)

    @property
    def stderrs(self) -> Array:
        """Shaped like `values`: each correlation's own standard error, which gaps make differ."""
        if self.divisors is None:
            return np.full(self.values.shape, self.stderr)
        return np.asarray(np.where(self.pairs > 0, self.divisors, np.nan) ** -0.5)

    @property
    def symbols(self) -> NDArray[np.str_]:
        """Shaped like `values`: "+" or "-" beyond two standard errors, and otherwise "."."""
        return _text.signs(self.values, 2 * self.stderrs)

    @property
    def determinants(self) -> Array:
        """The determinant of each lag's correlation matrix."""
        with np.errstate(invalid="ignore"):
            return np.asarray(np.linalg.det(self.values))

    @property
    def eigenvalues(self) -> Array:
        """Those of the lag-0 covariance, ascending. For the vectors, see `exact_relations`."""
        if np.isnan(self.covariances[0]).any():
            return np.full(len(self.names), np.nan)
        return np.asarray(np.linalg.eigvalsh(self.covariances[0]))

    def by_lag(self) -> str:
        """The matrices of symbols from lag 1, as in Tiao and Box's Table 4.1(b).

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> scc = bj.datasets.load("scc")
        >>> print(bj.cross_correlations(scc, 2).by_lag().splitlines()[0])
        lag             1       2
        """
        return _text.signs_by_lag(self.symbols[1:], self.names)

    def by_element(self) -> str:
        """Each element's symbols from lag 1, as in Tiao and Box's Table 4.1(c).

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> scc = bj.datasets.load("scc")
        >>> print(bj.cross_correlations(scc, 2).by_element().splitlines()[0])
        earlier \\ later  share  cars  commodity
        """
        return _text.signs_by_element(self.symbols[1:], self.names)

    def plot(self, *, ax: Axes = None, **options: Any) -> Figure:
        """Draw the correlations of each pair of series, by lag.

        Parameters
        ----------
        ax : Axes or sequence of Axes, optional
            Where to draw: one Axes, or one for each panel. By default, in a new figure.
        **options
            The other arguments of `pyboxjen.reports.plot_cross_correlations`.

        Returns
        -------
        Figure
            This needs matplotlib, which the `plot` extra installs.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> figure = bj.cross_correlations(bj.datasets.load("scc")).plot()
        """
        return draw("plot_cross_correlations", self, ax=ax, **options)

    def summary(self) -> str:
        """The lag-0 correlations and both tables of symbols.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> scc = bj.datasets.load("scc")
        >>> print(bj.cross_correlations(scc).summary().splitlines()[0])
        Cross-correlations of 62 rows: the row's series leads the column's.
        """
        sample, limit = f"{self.nobs} rows", f"{2 * self.stderr:.3f}"
        if self.divisors is not None:
            sample = f"{self.pairs.min()} to {self.pairs.max()} observed pairs"
            limit = f"about {limit}"
        return _text.paragraphs(
            f"Cross-correlations of {sample}: the row's series leads the column's.\n"
            f"+ and - mark values beyond {limit}, two standard errors.",
            _text.matrix("lag 0", self.values[0].round(4), self.names, self.names),
            self.by_lag(),
            self.by_element(),
        )

    def __repr__(self) -> str:
        return self.summary()


def cross_correlations(data: DataLike, lags: int | None = None) -> CrossCorrelations:
    """The sample auto- and cross-correlations of several series.

    The covariance at lag l is cᵢⱼ(l) = (1/n) Σ (zᵢ(t − l) − z̄ᵢ)(zⱼ(t) − z̄ⱼ), and the correlation is
    cᵢⱼ(l) / √(cᵢᵢ(0) cⱼⱼ(0)). With gaps, the sum is over the pairs that were observed, and n is l
    more than their number.

    Parameters
    ----------
    data : array_like, mapping, Table, DataFrame or Prepared
        A row for each time and a column for each of k series. NaN is a missing value.
    lags : int, default None
        The largest lag. None gives 12, or half the rows if that is less.

    Returns
    -------
    CrossCorrelations
        Printing it gives Tiao and Box's tables of symbols.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> scc = bj.datasets.load("scc")
    >>> sample = bj.cross_correlations(scc, lags=12)
    >>> sample.symbols[1].tolist()
    [['+', '+', '-'], ['+', '+', '.'], ['-', '-', '+']]
    """
    prepared = prepare(data)
    standard, mean, spread = prepared._standardised(independent=False)
    lags = checked_lags(lags, len(standard))
    products = autocovariances(standard, lags)
    values = to_correlation(products, products[0].diagonal())
    covariances = products * np.outer(spread, spread)
    if not np.isnan(standard).any():
        return CrossCorrelations(values, covariances, mean, len(standard), prepared.names)
    # A few pairs may be more extreme than the values that gave the variances.
    values, rows = np.clip(values, -1.0, 1.0), observed_rows(standard)
    return CrossCorrelations(
        values, covariances, mean, rows, prepared.names, divisors(standard, lags)
    )


@dataclass(frozen=True, eq=False, repr=False)
class Autocorrelations(Immutable, Displayed):
    """One series' autocorrelations (ACF) and partial autocorrelations (PACF), as `acf` gives them.

    Attributes
    ----------
    values, stderr : ndarray, shape (lags + 1,)
        The ACF from lag 0, and Bartlett's standard errors: that of lag l supposes a moving average
        of order l − 1. Both are NaN at a lag where gaps leave no pair of values.
    partial, partial_stderr : ndarray, shape (lags + 1,)
        The PACF from lag 0, and its standard errors, 1/√n. The PACF is NaN from the first lag at
        which the ACF is not positive definite.
    covariances : ndarray, shape (lags + 1,)
        The autocovariances, with divisor n.
    mean, variance, mean_deviation : float
        The mean, and the mean square and mean absolute deviations from it.
    nobs : int
        The number of values that were observed.
    name : str
        The series' name.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> sample = bj.acf([1, 2, None, 4, 5, 3], lags=2)
    >>> sample.nobs, sample.mean
    (5, 3.0)
    """

    values: Array
    stderr: Array
    partial: Array
    partial_stderr: Array
    covariances: Array
    mean: float
    variance: float
    mean_deviation: float
    nobs: int
    name: str

    def plot(self, *, ax: Axes = None, **options: Any) -> Figure:
        """Draw the autocorrelations and the partial autocorrelations.

        Parameters
        ----------
        ax : Axes or sequence of Axes, optional
            Where to draw: one Axes, or one for each panel. By default, in a new figure.
        **options
            The other arguments of `pyboxjen.reports.plot_acf`.

        Returns
        -------
        Figure
            This needs matplotlib, which the `plot` extra installs.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> figure = bj.acf(bj.datasets.load("sunspots")).plot()
        """
        return draw("plot_acf", self, ax=ax, **options)

    def summary(self) -> str:
        """A table of both functions, with their standard errors and symbols.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> print(bj.acf([1, 2, 4, 5]).summary().splitlines()[0])
        z1: 4 rows, mean 3.0000, variance 2.5000
        """
        columns = [
            column
            for values, stderr in ((self.values, self.stderr), (self.partial, self.partial_stderr))
            for column in (values.round(4), stderr.round(4), _text.signs(values, 2 * stderr))
        ]
        return _text.paragraphs(
            f"{self.name}: {self.nobs} rows, mean {_text.number(self.mean)}, "
            f"variance {_text.number(self.variance)}",
            _text.table(
                ["lag", "ACF", "std err", "", "PACF", "std err", ""],
                list(zip(range(len(self.values)), *columns, strict=True))[1:],
            ),
        )

    def __repr__(self) -> str:
        return self.summary()


def acf(data: DataLike, lags: int | None = None) -> Autocorrelations:
    """The autocorrelations and partial autocorrelations of one series.

    The autocorrelation at lag l is r(l) = c(l)/c(0), where c(l) = (1/n) Σ (z(t − l) − z̄)(z(t) − z̄).
    With gaps, the sum is over the pairs that were observed, and n is l more than their number. The
    partial autocorrelation is the last Yule-Walker coefficient of order l.

    Parameters
    ----------
    data : array_like, mapping, Table, DataFrame or Prepared
        One series. NaN is a missing value.
    lags : int, default None
        The largest lag. None gives 24, or half the rows if that is less.

    Returns
    -------
    Autocorrelations
        Printing it gives a table.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> sample = bj.acf(bj.datasets.load("sunspots"), lags=2)
    >>> sample.values.round(2).tolist(), sample.partial.round(2).tolist()
    ([1.0, 0.81, 0.43], [1.0, 0.81, -0.63])
    """
    prepared = prepare(data)
    if len(prepared.names) != 1:
        raise InputError(
            f"acf takes one series, and was given {listed(prepared.names)}. Choose one, or use "
            "cross_correlations."
        )
    sample = cross_correlations(prepared, checked_lags(lags, len(prepared), 24))
    values, covariances = sample.values.ravel(), sample.covariances.ravel()
    partial = np.full(len(values), np.nan)
    unbroken = np.logical_and.accumulate(~np.isnan(values))
    reached = whittle_recursion(values[unbroken]).partial.ravel()
    partial[: len(reached) + 1] = 1.0, *reached
    white_stderr = sample.stderrs.ravel()[1:]
    bartlett = np.sqrt(2 * np.nancumsum(values[:-1] ** 2) - 1)
    return Autocorrelations(
        values=values,
        stderr=np.append(0.0, bartlett * white_stderr),
        partial=partial,
        partial_stderr=np.append(0.0, white_stderr),
        covariances=covariances,
        mean=float(sample.mean[0]),
        variance=float(covariances[0]),
        mean_deviation=float(np.nanmean(np.abs(prepared.values - sample.mean))),
        nobs=sample.nobs,
        name=prepared.names[0],
    )
