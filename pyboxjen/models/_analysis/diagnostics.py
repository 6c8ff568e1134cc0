"""Tests that residuals are white noise (Tiao and Box 1979, 4.3)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from pyboxjen.models._analysis.correlations import (
    CrossCorrelations,
    checked_lags,
    cross_correlations,
)
from pyboxjen.models._analysis.whittle import autocovariances, divisors, is_positive_definite
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    Values,
    chi_square_tail,
    shaped,
    to_correlation,
    whole_number,
)
from pyboxjen.models._basics.display import Displayed
from pyboxjen.models._data.intake import DataLike, column_means
from pyboxjen.models._data.preparation import Prepared, prepare


@dataclass(frozen=True, eq=False)
class ChiSquareTest(Immutable):
    """The result of a χ² test. For several tests at once, each attribute is an array.

    Attributes
    ----------
    statistic : float or ndarray
        The value of the statistic.
    df : int or ndarray
        Its degrees of freedom.
    p_value : float or ndarray
        The probability of a larger statistic, or NaN if there are no degrees of freedom.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> test = bj.check_residuals(bj.datasets.load("sunspots"), lags=10).ljung_box
    >>> test.df, test.p_value < 0.001
    (10, True)
    """

    statistic: Values
    df: Values
    p_value: Values


def chi_square_test(statistic: Array, df: Any, *, scalar: bool = False) -> ChiSquareTest:
    """Several tests in one object; or with `scalar`, a single test as plain numbers."""
    parts = statistic, np.asarray(df), chi_square_tail(statistic, df)
    return ChiSquareTest(*(shaped(part, scalar, 1) for part in parts))


@dataclass(frozen=True, eq=False, repr=False)
class Diagnostics(Immutable, Displayed):
    """Tests that residuals are white noise, from `check_residuals` or a fit's `check`.

    Attributes
    ----------
    correlations : CrossCorrelations
        The residuals' correlations.
    box_pierce, ljung_box : ChiSquareTest
        A test of each series by itself.
    portmanteau : ChiSquareTest
        Hosking's test of all the series together.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> scc = bj.datasets.load("scc")
    >>> checks = bj.check_residuals(scc, lags=4)
    >>> checks.ljung_box.df.tolist(), checks.portmanteau.df
    ([4, 4, 4], 36)
    """

    correlations: CrossCorrelations
    box_pierce: ChiSquareTest
    ljung_box: ChiSquareTest
    portmanteau: ChiSquareTest

    def summary(self) -> str:
        """The tests, and the symbols of the residuals' cross-correlations.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> scc = bj.datasets.load("scc")
        >>> print(bj.check_residuals(scc).summary().splitlines()[0])
        Residuals to lag 12      statistic   df       p
        """
        names = self.correlations.names
        tests = [("Box-Pierce", self.box_pierce, names), ("Ljung-Box", self.ljung_box, names)]
        if len(names) > 1:
            tests.append(("Portmanteau", self.portmanteau, ("all series",)))
        rows = [
            (f"{title}, {name}", round(statistic, 4), df, round(p_value, 4))
            for title, test, labels in tests
            for name, statistic, df, p_value in zip(
                labels, *np.atleast_1d(test.statistic, test.df, test.p_value), strict=True
            )
        ]
        title = f"Residuals to lag {len(self.correlations.values) - 1}"
        return _text.paragraphs(
            _text.table([title, "statistic", "df", "p"], rows), self.correlations.by_element()
        )

    def __repr__(self) -> str:
        return self.summary()


def _pairs(counts: Array) -> Array:
    """From `divisors`, the pairs observed at each lag from 1, or NaN where there are none."""
    pairs = counts[1:] - np.arange(1, len(counts))[:, None, None]
    return np.where(pairs > 0, pairs, np.nan)


def _portmanteau(residuals: Array, correlations: Array) -> tuple[float, int]:
    """Hosking's statistic, and the number of lags in it."""
    lags, k = len(correlations) - 1, residuals.shape[1]
    incomplete = np.asarray(np.isnan(residuals).any(axis=1))
    if incomplete.any():
        # The statistic is χ² only if all the correlations come from the same rows.
        residuals = np.where(incomplete[:, None], np.nan, residuals)
        if np.count_nonzero(~incomplete) <= k:
            return np.nan, 0
        products = autocovariances(residuals - column_means(residuals), lags)
        with np.errstate(all="ignore"):
            correlations = to_correlation(products, products[0].diagonal())
        if not is_positive_definite(correlations[0]):
            return np.nan, 0
    counts = divisors(residuals[:, :1], lags)
    whitener = np.linalg.inv(np.linalg.cholesky(correlations[0]))
    terms = (whitener @ correlations[1:] @ whitener.T * counts[1:]) ** 2 / _pairs(counts)
    return float(np.nansum(terms)), int(np.count_nonzero(~np.isnan(terms[:, 0, 0])))


def diagnose(residuals: Prepared, lags: int, estimated: Array, scalar: bool) -> Diagnostics:
    """`estimated[i, j]` counts the coefficients estimated for series j in equation i."""
    correlations, k = cross_correlations(residuals, lags), len(residuals.names)
    counts = divisors(residuals.values, lags)
    # Each of these has a row for each lag and a column for each series. With no gaps, rows = n.
    squares = correlations.values[1:].diagonal(0, 1, 2) ** 2
    rows, pairs = counts[1:].diagonal(0, 1, 2), _pairs(counts).diagonal(0, 1, 2)
    n = counts[0].diagonal()
    box_pierce = np.nansum(rows * squares, axis=0)
    ljung_box = (n + 2) / n * np.nansum(rows**2 * squares / pairs, axis=0)
    df = np.count_nonzero(~np.isnan(pairs), axis=0) - estimated.diagonal().astype(int)
    joint, joint_lags = _portmanteau(residuals.values, correlations.values)
    joint_df = k * k * joint_lags - int(estimated.sum())
    return Diagnostics(
        correlations,
        chi_square_test(box_pierce, df, scalar=scalar),
        chi_square_test(ljung_box, df, scalar=scalar),
        chi_square_test(np.array([joint]), [joint_df], scalar=True),
    )


def check_residuals(residuals: DataLike, lags: int | None = None, *, order: int = 0) -> Diagnostics:
    """Test whether series are white noise.

    With autocorrelations r(l) and correlation matrices R(l), summed over l = 1 to `lags`::

        Box-Pierce   n Σ r(l)²
        Ljung-Box    n(n + 2) Σ r(l)² / (n − l)
        Hosking      n² Σ tr(R(l)′ R(0)⁻¹ R(l) R(0)⁻¹) / (n − l)

    With gaps, each lag is weighted by the pairs that were observed at it, a lag with none is left
    out, and Hosking's test uses the rows in which every series was observed.

    Parameters
    ----------
    residuals : array_like, mapping, Table, DataFrame or Prepared
        A row for each time and a column for each of k series. NaN is a missing value.
    lags : int, default None
        The largest lag. None gives `order` + 12, or half the rows if that is less.
    order : int, default 0
        The p + q of the model that left the residuals. The degrees of freedom are `lags` − `order`,
        and k² times that for Hosking's test.

    Returns
    -------
    Diagnostics
        A small p-value is evidence that the series are not white noise.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> residuals = bj.ARIMA((2, 0, 0)).fit(bj.datasets.load("sunspots")).residuals
    >>> bj.check_residuals(residuals, lags=12, order=2).ljung_box.df
    10
    """
    prepared = prepare(residuals)
    prepared._standardised()
    k, order = len(prepared.names), whole_number(order, "order")
    lags = checked_lags(lags, len(prepared), order + 12)
    return diagnose(prepared, lags, np.full((k, k), float(order)), k == 1)
