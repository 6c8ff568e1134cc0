"""Tests that residuals are white noise (Tiao and Box 1979, 4.3)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pyboxjen.models._analysis.correlations import (
    CrossCorrelations,
    checked_lags,
    cross_correlations,
)
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    Values,
    chi_square_tail,
    shaped,
    whole_number,
)
from pyboxjen.models._data.preparation import Prepared, prepare


@dataclass(frozen=True, eq=False)
class ChiSquareTest(Immutable):
    """A statistic, its degrees of freedom and its upper tail, which is NaN if it has none."""

    statistic: Values
    df: Values
    p_value: Values


def chi_square_test(statistic: Array, df: Any, *, scalar: bool = False) -> ChiSquareTest:
    """Several tests in one object; or with `scalar`, a single test as plain numbers."""
    parts = statistic, np.asarray(df), chi_square_tail(statistic, df)
    return ChiSquareTest(*(shaped(part, scalar, 1) for part in parts))


@dataclass(frozen=True, eq=False, repr=False)
class Diagnostics(Immutable):
    """`box_pierce` and `ljung_box` test each series; `portmanteau`, Hosking's, tests them all."""

    correlations: CrossCorrelations
    box_pierce: ChiSquareTest
    ljung_box: ChiSquareTest
    portmanteau: ChiSquareTest

    def summary(self) -> str:
        """The tests, and the symbols of the residuals' cross-correlations."""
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


def diagnose(residuals: Prepared, lags: int, estimated: Array, scalar: bool) -> Diagnostics:
    """`estimated[i, j]` counts the coefficients estimated for series j in equation i."""
    correlations = cross_correlations(residuals, lags)
    n, k, values = correlations.nobs, len(residuals.names), correlations.values
    weights = 1 / (n - np.arange(1, lags + 1))
    squares = values[1:].diagonal(0, 1, 2) ** 2
    whitener = np.linalg.inv(np.linalg.cholesky(values[0]))
    joint = n * n * weights @ ((whitener @ values[1:] @ whitener.T) ** 2).sum(axis=(1, 2))
    df = lags - estimated.diagonal().astype(int)
    return Diagnostics(
        correlations,
        chi_square_test(n * squares.sum(axis=0), df, scalar=scalar),
        chi_square_test(n * (n + 2) * weights @ squares, df, scalar=scalar),
        chi_square_test(np.array([joint]), [k * k * lags - int(estimated.sum())], scalar=True),
    )


def check_residuals(residuals: object, lags: int | None = None, *, order: int = 0) -> Diagnostics:
    """Test any series for white noise. `order` is the p + q of the model that left them."""
    prepared = prepare(residuals)
    prepared._standardised()
    k, order = len(prepared.names), whole_number(order, "order")
    lags = checked_lags(lags, len(prepared), order + 12)
    return diagnose(prepared, lags, np.full((k, k), float(order)), k == 1)
