"""Tiao and Box's stepwise autoregression (1979, 4.2 to 4.7)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.correlations import CrossCorrelations, cross_correlations
from pyboxjen.models._analysis.eigen import Relations, relations_of
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable, chi_square_tail, whole_number
from pyboxjen.models._basics.display import Displayed
from pyboxjen.models._basics.operators import Operator
from pyboxjen.models._data.intake import SINGULAR, Data, DataLike, complete_rows, listed
from pyboxjen.models._data.preparation import Prepared, prepare
from pyboxjen.models._engine.regression import Autoregressions, FlatRowsError, lagged_columns


@dataclass(frozen=True, eq=False, repr=False)
class StepwiseAR(Immutable, Displayed):
    """Autoregressions with a constant, of every order and on the same rows, from `stepwise_ar`.

    Item l − 1 of each array belongs to order l.

    Attributes
    ----------
    phi, stderr : tuple of ndarray
        Each order's coefficients and their standard errors, (l, k, k).
    constant : ndarray, shape (orders, k)
        Each order's constant.
    sigma : ndarray, shape (orders, k, k)
        Each order's residual covariance, with divisor `nobs`.
    nobs : int
        The number of rows that were fitted.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> scc = bj.datasets.load("scc")
    >>> table = bj.stepwise_ar(scc, max_order=5)
    >>> table.nobs, table.phi[1].shape
    (57, (2, 3, 3))
    """

    phi: tuple[Array, ...]
    stderr: tuple[Array, ...]
    constant: Array
    sigma: Array
    nobs: int
    _log_determinants: Array
    _prepared: Prepared

    @property
    def names(self) -> tuple[str, ...]:
        """The series' names."""
        return self._prepared.names

    @property
    def orders(self) -> NDArray[np.int_]:
        """The orders that were fitted, from 1."""
        return np.arange(1, len(self.phi) + 1)

    @property
    def partial(self) -> Array:
        """Each order's last coefficient matrix."""
        return np.array([phi[-1] for phi in self.phi])

    @property
    def standardised(self) -> Array:
        """`partial` divided by its standard errors."""
        return np.asarray(self.partial / np.array([stderr[-1] for stderr in self.stderr]))

    @property
    def symbols(self) -> NDArray[np.str_]:
        """Plus or minus where `standardised` is beyond 2, and otherwise a dot."""
        return _text.signs(self.standardised, 2.0)

    @property
    def m_statistic(self) -> Array:
        """M(l) = −(N − ½ − lk) ln(|S(l)|/|S(l − 1)|), with N = nobs − 1."""
        factor = self.nobs - 1.5 - self.orders * len(self.names)
        return np.asarray(-factor * np.diff(self._log_determinants))

    @property
    def p_value(self) -> Array:
        """The upper tail of M(l) in χ² with k² degrees of freedom."""
        return chi_square_tail(self.m_statistic, len(self.names) ** 2)

    def _criterion(self, name: str) -> Array:
        weights = {"aic": 2.0, "bic": np.log(self.nobs), "hq": 2 * np.log(np.log(self.nobs))}
        if not isinstance(name, str) or name not in weights:
            raise InputError(f'criterion is {name!r}. Choose "aic", "bic" or "hq".')
        parameters = np.arange(len(self.phi) + 1) * len(self.names) ** 2
        return np.asarray(self.nobs * self._log_determinants + weights[name] * parameters)

    @property
    def aic(self) -> Array:
        """Akaike's criterion of each order l, nobs ln|Σ| + 2 lk²."""
        return self._criterion("aic")[1:]

    @property
    def bic(self) -> Array:
        """Schwarz's criterion of each order l, nobs ln|Σ| + ln(nobs) lk²."""
        return self._criterion("bic")[1:]

    @property
    def hq(self) -> Array:
        """Hannan and Quinn's criterion of each order l, nobs ln|Σ| + 2 ln(ln nobs) lk²."""
        return self._criterion("hq")[1:]

    def best_order(self, criterion: str = "aic") -> int:
        """The order that a criterion prefers.

        Parameters
        ----------
        criterion : {"aic", "bic", "hq"}, default "aic"
            Akaike's, Schwarz's, or Hannan and Quinn's.

        Returns
        -------
        int
            The order with the least value, which may be 0.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> scc = bj.datasets.load("scc")
        >>> table = bj.stepwise_ar(scc, max_order=5)
        >>> table.best_order("bic")
        1
        """
        return int(self._criterion(criterion).argmin())

    def _item(self, order: int) -> int:
        if whole_number(order, "order", 1) > len(self.phi):
            raise InputError(f"order is {order}. Choose one from 1 to {len(self.phi)}.")
        return order - 1

    def coefficient_symbols(self, order: int) -> NDArray[np.str_]:
        """`symbols` for every lag of one order, as in Tiao and Box's Table 5.8.

        Parameters
        ----------
        order : int
            The order of the autoregression, from 1.

        Returns
        -------
        ndarray of str, shape (order, k, k)

        Examples
        --------
        >>> import pyboxjen as bj
        >>> scc = bj.datasets.load("scc")
        >>> table = bj.stepwise_ar(scc, max_order=5)
        >>> table.coefficient_symbols(1)[0].diagonal().tolist()
        ['+', '+', '+']
        """
        return _text.signs(self.phi[self._item(order)], 2 * self.stderr[self._item(order)])

    def residuals(self, order: int) -> Array:
        """One order's residuals.

        Parameters
        ----------
        order : int
            The order of the autoregression, from 1.

        Returns
        -------
        ndarray, shape (rows, k)
            For the rows after the first `max_order`, with NaN where gaps kept one out of the fit.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> scc = bj.datasets.load("scc")
        >>> table = bj.stepwise_ar(scc, max_order=5)
        >>> table.residuals(2).shape
        (57, 3)
        """
        standard, _, spread = self._prepared._standardised()
        largest, operator = len(self.phi), Operator(self.phi[self._item(order)])
        filtered = operator.apply(np.nan_to_num(standard) * spread)[largest:]
        used = _usable_rows(standard, largest)
        return np.where(used[:, None], filtered - filtered[used].mean(axis=0), np.nan)

    def residual_correlations(self, order: int, lags: int | None = None) -> CrossCorrelations:
        """The cross-correlations of one order's residuals.

        Parameters
        ----------
        order : int
            The order of the autoregression, from 1.
        lags : int, default None
            The largest lag. None gives 12, or half the rows if that is less.

        Returns
        -------
        CrossCorrelations

        Examples
        --------
        >>> import pyboxjen as bj
        >>> scc = bj.datasets.load("scc")
        >>> table = bj.stepwise_ar(scc, max_order=5)
        >>> table.residual_correlations(order=1, lags=6).values.shape
        (7, 3, 3)
        """
        return cross_correlations(Data(self.residuals(order), self.names, None), lags)

    def relations(self, order: int) -> Relations:
        """The eigenvalues and vectors of one order's residual covariance (Tiao and Box 1979, 6.2).

        Parameters
        ----------
        order : int
            The order of the autoregression, from 1.

        Returns
        -------
        Relations
            With any relation among the series that reaches this many rows back.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.stepwise_ar(bj.datasets.load("scc"), max_order=5)
        >>> table.relations(1).covariance_eigenvalues.shape
        (3,)
        """
        lags, values = self._item(order) + 1, self._prepared.values
        used = np.append(np.zeros(len(self.phi), bool), _usable_rows(values, len(self.phi)))
        return relations_of(self._prepared, lags, used=used[lags:])

    def summary(self) -> str:
        """The order table, the residual variances and the partial matrices' symbols.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> scc = bj.datasets.load("scc")
        >>> print(bj.stepwise_ar(scc).summary().splitlines()[0])
        Stepwise autoregression on 57 rows. Best order by AIC 2, BIC 1, HQ 1.
        """
        columns = (
            self.orders,
            *np.round([self.m_statistic, self.p_value, self.aic, self.bic, self.hq], 4),
        )
        best = ", ".join(f"{name.upper()} {self.best_order(name)}" for name in ("aic", "bic", "hq"))
        variances = self.sigma.diagonal(0, 1, 2)
        return _text.paragraphs(
            f"Stepwise autoregression on {self.nobs} rows. Best order by {best}.",
            _text.table(["order", "M", "p", "AIC", "BIC", "HQ"], zip(*columns, strict=True)),
            _text.matrix("residual variance", variances, list(map(str, self.orders)), self.names),
            self._eigenvalues() if len(self.names) > 1 else "",
            "Partial matrices, a row for each equation; + and - are beyond two standard errors.",
            _text.signs_by_lag(self.symbols, self.names),
        )

    def _eigenvalues(self) -> str:
        values, orders = np.linalg.eigvalsh(self.sigma), list(map(str, self.orders))
        header = [str(number + 1) for number in range(len(self.names))]
        notes = self.relations(len(self.phi)).notes
        table = _text.matrix("residual eigenvalues", values, orders, header)
        return "\n".join([table, *(f"Note: {note}" for note in notes)])

    def __repr__(self) -> str:
        return self.summary()


def _usable_rows(series: Array, order: int) -> NDArray[np.bool_]:
    """For each row after the first `order`, whether it and that many before it are complete."""
    gaps_before = np.append(0, np.cumsum(np.isnan(series).any(axis=1)))
    return np.asarray(gaps_before[order + 1 :] == gaps_before[: -order - 1])


def _largest_order(series: Array, wanted: int) -> int:
    """The largest order, up to `wanted`, that leaves enough rows for a covariance matrix."""
    n, k = series.shape
    order = max(0, min(wanted, (n - k - 1) // (k + 1)))
    while order and np.count_nonzero(_usable_rows(series, order)) <= k * (order + 1):
        order -= 1
    return order


class _OnCompleteRows(Autoregressions):
    """The regressions, with a constant, of the rows that are complete with all their lags."""

    def __init__(self, series: Array, order: int, names: tuple[str, ...]) -> None:
        columns = complete_rows(lagged_columns(series, [*range(1, order + 1), 0], order))
        self.rows, self._k, self._constant = len(columns), len(names), 1
        factor = np.asarray(np.linalg.qr(np.hstack([np.ones((self.rows, 1)), columns]), "r"))
        determined = factor.diagonal()[1:] ** 2 < SINGULAR**1.5 * self.rows
        if len(involved := np.flatnonzero(determined.reshape(-1, self._k).any(axis=0))):
            raise FlatRowsError(
                f"In the {self.rows} rows that the gaps leave for order {order}, "
                f"{listed(names[column] for column in involved)} is constant or follows exactly "
                f"from other values. Lower the order, or see exact_relations(data, lags={order})."
            )
        self._targets = factor[:, -self._k :]
        self._inverse = np.linalg.inv(factor[: -self._k, : -self._k])


def _autoregressions(
    standard: Array, order: int, names: tuple[str, ...], may_lower: bool
) -> tuple[Autoregressions, int]:
    """The regressions and their order, which may be lowered until the rows vary."""
    while True:
        try:
            if np.isnan(standard).any():
                return _OnCompleteRows(standard, order, names), order
            return Autoregressions(standard, order, names, constant=True), order
        except FlatRowsError:
            if not may_lower or order == 1:
                raise
            order -= 1


def stepwise_ar(data: DataLike, max_order: int | None = None) -> StepwiseAR:
    """Fit autoregressions of rising order by least squares, to choose the order.

    Order l is z(t) = c + φ₁ z(t − 1) + … + φₗ z(t − l) + a(t). Every order is fitted to the same
    rows: those after the first `max_order`, less any that has a gap in it or in the `max_order`
    rows before it.

    Parameters
    ----------
    data : array_like, mapping, Table, DataFrame or Prepared
        A row for each time and a column for each of k series. NaN is a missing value.
    max_order : int, default None
        The highest order. None gives 5, or as many as the sample allows if that is fewer.

    Returns
    -------
    StepwiseAR
        Printing it gives Tiao and Box's M statistic, the criteria and the partial matrices.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> scc = bj.datasets.load("scc")
    >>> bj.stepwise_ar(scc, max_order=5).m_statistic.round(1).tolist()
    [301.2, 18.6, 9.6, 3.6, 11.9]
    """
    prepared = prepare(data)
    values = prepared.values
    wanted = 5 if max_order is None else whole_number(max_order, "max_order", 1)
    order = _largest_order(values, wanted)
    if order < (needed := 1 if max_order is None else wanted):
        with_gaps = ", with their gaps," if np.isnan(values).any() else ""
        raise InputError(
            f"{len(values)} rows of {values.shape[1]} series{with_gaps} allow an order of at most "
            f"{order}, not {needed}. Lower "
            + Wording("max_order", "--max-order")
            + ", or give more rows."
        )
    standard, mean, spread = prepared._standardised()
    fits, order = _autoregressions(standard, order, prepared.names, max_order is None)
    squares = np.array([fits.squares(lags) for lags in range(order + 1)])
    ratios = spread[:, None] / spread
    phis, stderrs, constants = [], [], []
    for lags in range(1, order + 1):
        phi, constant = fits.split(fits.solution(lags))
        variances = squares[lags].diagonal() / (fits.rows - fits.regressors(lags))
        errors = np.sqrt(np.outer((fits.inverse_root(lags) ** 2).sum(axis=1), variances))
        phis.append(phi * ratios)
        stderrs.append(fits.split(errors)[0] * ratios)
        constants.append(constant * spread + mean - phis[-1].sum(axis=0) @ mean)
    return StepwiseAR(
        phi=tuple(phis),
        stderr=tuple(stderrs),
        constant=np.array(constants),
        sigma=squares[1:] / fits.rows * np.outer(spread, spread),
        nobs=fits.rows,
        _log_determinants=np.linalg.slogdet(squares / fits.rows)[1] + 2 * np.log(spread).sum(),
        _prepared=prepared,
    )
