"""Sample auto- and cross-correlations (Tiao and Box 1979, 4.1)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.whittle import autocovariances, whittle_recursion
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable, to_correlation, whole_number
from pyboxjen.models._data.intake import listed
from pyboxjen.models._data.preparation import prepare


def checked_lags(lags: int | None, n: int, usual: int = 12) -> int:
    """The number of lags asked for, or the usual number if the sample allows it."""
    if lags is None:
        return max(1, min(usual, n // 2))
    if whole_number(lags, "lags", 1) >= n:
        raise InputError(f"lags is {lags}, but {n} rows allow at most {n - 1}. Ask for fewer.")
    return int(lags)


@dataclass(frozen=True, eq=False, repr=False)
class CrossCorrelations(Immutable):
    """`values[l, i, j]` and `covariances[l, i, j]` pair zᵢ(t − l) with zⱼ(t), from lag 0."""

    values: Array
    covariances: Array
    mean: Array
    nobs: int
    names: tuple[str, ...]

    @property
    def stderr(self) -> float:
        """The standard error of each correlation if the series are white noise."""
        return float(self.nobs**-0.5)

    @property
    def symbols(self) -> NDArray[np.str_]:
        """Shaped like `values`: "+" or "-" beyond two standard errors, and otherwise "."."""
        return _text.signs(self.values, 2 * self.stderr)

    @property
    def determinants(self) -> Array:
        """The determinant of each lag's correlation matrix."""
        return np.asarray(np.linalg.det(self.values))

    @property
    def eigenvalues(self) -> Array:
        """Those of the lag-0 covariance, ascending. For the vectors, see `exact_relations`."""
        return np.asarray(np.linalg.eigvalsh(self.covariances[0]))

    def by_lag(self) -> str:
        """The matrices of symbols from lag 1, as in the report's Table 4.1(b)."""
        return _text.signs_by_lag(self.symbols[1:], self.names)

    def by_element(self) -> str:
        """Each element's symbols from lag 1, as in the report's Table 4.1(c)."""
        return _text.signs_by_element(self.symbols[1:], self.names)

    def summary(self) -> str:
        """The lag-0 correlations and both tables of symbols."""
        return _text.paragraphs(
            f"Cross-correlations of {self.nobs} rows: the row's series leads the column's.\n"
            f"+ and - mark values beyond {2 * self.stderr:.3f}, two standard errors.",
            _text.matrix("lag 0", self.values[0].round(4), self.names, self.names),
            self.by_lag(),
            self.by_element(),
        )

    def __repr__(self) -> str:
        return self.summary()


def cross_correlations(data: object, lags: int | None = None) -> CrossCorrelations:
    """The correlation matrices up to `lags`, about the means and with divisor n."""
    prepared = prepare(data)
    standard, mean, spread = prepared._standardised(independent=False)
    products = autocovariances(standard, checked_lags(lags, len(standard)))
    values = to_correlation(products, products[0].diagonal())
    covariances = products * np.outer(spread, spread)
    return CrossCorrelations(values, covariances, mean, len(standard), prepared.names)


@dataclass(frozen=True, eq=False, repr=False)
class Autocorrelations(Immutable):
    """One series' ACF (`values`) and PACF (`partial`), indexed by lag from 0.

    `stderr[l]` is Bartlett's, for a moving average of order l − 1. `variance` has divisor n, and
    `mean_deviation` is the mean absolute deviation from `mean`.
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

    def summary(self) -> str:
        """A table of both functions, with their standard errors and symbols."""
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


def acf(data: object, lags: int | None = None) -> Autocorrelations:
    """The autocorrelations and partial autocorrelations of one series."""
    prepared = prepare(data)
    if len(prepared.names) != 1:
        raise InputError(
            f"acf takes one series, and was given {listed(prepared.names)}. Choose one, or use "
            "cross_correlations."
        )
    n = len(prepared)
    sample = cross_correlations(prepared, checked_lags(lags, n, 24))
    values, covariances = sample.values.ravel(), sample.covariances.ravel()
    partial = np.full(len(values), np.nan)
    reached = whittle_recursion(sample.values).partial.ravel()
    partial[: len(reached) + 1] = 1.0, *reached
    return Autocorrelations(
        values=values,
        stderr=np.sqrt(np.append(0.0, 2 * np.cumsum(values[:-1] ** 2) - 1) / n),
        partial=partial,
        partial_stderr=np.append(0.0, np.full(len(values) - 1, sample.stderr)),
        covariances=covariances,
        mean=float(sample.mean[0]),
        variance=float(covariances[0]),
        mean_deviation=float(np.abs(prepared.values - sample.mean).mean()),
        nobs=n,
        name=prepared.names[0],
    )
