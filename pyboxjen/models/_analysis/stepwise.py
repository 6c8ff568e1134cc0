"""Tiao and Box's stepwise autoregression (1979, 4.2 to 4.7)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.correlations import CrossCorrelations, cross_correlations
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable, chi_square_tail, whole_number
from pyboxjen.models._basics.operators import Operator
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import Prepared, prepare
from pyboxjen.models._engine.regression import Autoregressions


@dataclass(frozen=True, eq=False, repr=False)
class StepwiseAR(Immutable):
    """Autoregressions with a constant, all fitted to the same `nobs` rows.

    Item l − 1 of each attribute belongs to order l. `phi[l - 1]` and `stderr[l - 1]` are (l, k, k).
    `sigma` has divisor `nobs`.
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
        """1, 2, …, the largest order."""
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
        """nobs ln|Σ| + 2 lk²."""
        return self._criterion("aic")[1:]

    @property
    def bic(self) -> Array:
        """nobs ln|Σ| + ln(nobs) lk²."""
        return self._criterion("bic")[1:]

    @property
    def hq(self) -> Array:
        """nobs ln|Σ| + 2 ln(ln nobs) lk²."""
        return self._criterion("hq")[1:]

    def best_order(self, criterion: str = "aic") -> int:
        """The order, perhaps 0, with the least "aic", "bic" or "hq"."""
        return int(self._criterion(criterion).argmin())

    def _item(self, order: int) -> int:
        if whole_number(order, "order", 1) > len(self.phi):
            raise InputError(f"order is {order}. Choose one from 1 to {len(self.phi)}.")
        return order - 1

    def coefficient_symbols(self, order: int) -> NDArray[np.str_]:
        """`symbols` for every lag of one order, (order, k, k), as in the report's Table 5.8."""
        return _text.signs(self.phi[self._item(order)], 2 * self.stderr[self._item(order)])

    def residuals(self, order: int) -> Array:
        """One order's residuals, (nobs, k)."""
        standard, _, spread = self._prepared._standardised()
        filtered = Operator(self.phi[self._item(order)]).apply(standard * spread)[-self.nobs :]
        return np.asarray(filtered - filtered.mean(axis=0))

    def residual_correlations(self, order: int, lags: int | None = None) -> CrossCorrelations:
        """The cross-correlations of one order's residuals."""
        return cross_correlations(Data(self.residuals(order), self.names, None), lags)

    def summary(self) -> str:
        """The order table, the residual variances and the partial matrices' symbols."""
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
            "Partial matrices, a row for each equation; + and - are beyond two standard errors.",
            _text.signs_by_lag(self.symbols, self.names),
        )

    def __repr__(self) -> str:
        return self.summary()


def stepwise_ar(data: object, max_order: int | None = None) -> StepwiseAR:
    """Fit orders 1 to `max_order` by least squares, each to the rows after the first `max_order`.

    The default is 5, or as many as the sample allows if that is fewer.
    """
    prepared = prepare(data)
    n, k = len(prepared), len(prepared.names)
    largest = max(0, (n - k - 1) // (k + 1))
    order = min(5, largest or 1) if max_order is None else whole_number(max_order, "max_order", 1)
    if order > largest:
        raise InputError(
            f"{n} rows of {k} series allow an order of at most {largest}, not {order}. "
            "Lower max_order, or give more rows."
        )
    standard, mean, spread = prepared._standardised()
    fits = Autoregressions(standard, order, prepared.names, constant=True)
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
