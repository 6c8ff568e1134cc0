"""Cross-correlations with a prewhitened input: to identify a transfer function, and to check it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._analysis.correlations import checked_lags, cross_correlations
from pyboxjen.models._analysis.diagnostics import ChiSquareTest, Diagnostics, chi_square_test
from pyboxjen.models._analysis.whittle import whittle
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.display import Displayed
from pyboxjen.models._basics.filters import last
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.estimation import estimate
from pyboxjen.models._engine.likelihood.with_gaps import smoothly_filled
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._engine.problem import Restrictions, Sample, Settings
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.known import KnownModel


@dataclass(frozen=True, eq=False, repr=False)
class Prewhitened(Immutable, Displayed):
    """The correlations of an input, filtered to white noise, with another series.

    That series is the filtered output for `prewhiten`, and the residuals for `TransferFit.check`.

    Attributes
    ----------
    values : ndarray, shape (lags + 1,)
        The correlation of the input at time t − l with the other series at t, from lag l = 0.
    feedback : ndarray, shape (lags + 1,)
        The same with the input l periods later. These should be small: an input must not respond
        to the output.
    impulse_weights : ndarray, shape (lags + 1,)
        `values` times the ratio of the standard deviations. They are rough estimates of the
        response to a pulse in the input, l periods later.
    nobs : int
        The number of rows in which both series have a value.
    names : tuple of str
        The input's name and the other series'.
    model : Fit or Process
        The input's model, which gave the filter.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> table = bj.datasets.load("sales_lead")
    >>> found = bj.prewhiten(table["sales"], table["lead"], bj.ARIMA((0, 1, 1)), lags=6)
    >>> "".join(found.symbols), found.delay
    ('...++++', 3)
    """

    values: Array
    feedback: Array
    impulse_weights: Array
    nobs: int
    names: tuple[str, ...]
    model: KnownModel
    _ratio: float
    # The observed pairs behind each of `values`.
    _pairs: NDArray[np.int_]

    @property
    def stderr(self) -> Array:
        """Each lag's standard error if the two series are unrelated."""
        return np.asarray(np.where(self._pairs > 0, self._pairs, np.nan) ** -0.5)

    @property
    def impulse_stderr(self) -> Array:
        """The standard errors of `impulse_weights`, if the two series are unrelated."""
        return self.stderr * self._ratio

    @property
    def symbols(self) -> NDArray[np.str_]:
        """Shaped like `values`: "+" or "-" beyond two standard errors, and otherwise "."."""
        return _text.signs(self.values, 2 * self.stderr)

    @property
    def delay(self) -> int | None:
        """The first lag beyond two standard errors, or None: a guess at the delay."""
        return next((lag for lag, symbol in enumerate(self.symbols) if symbol != "."), None)

    def summary(self) -> str:
        """A table by lag.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> found = bj.prewhiten(table["sales"], table["lead"], bj.ARIMA((0, 1, 1)))
        >>> print(found.summary().partition(".")[0])
        Prewhitened lead leading sales, 149 rows
        """
        header = ["lag", "correlation", "", "std err", "impulse weight", "feedback", ""]
        values, stderr, feedback = np.round([self.values, self.stderr, self.feedback], 4)
        columns = [values, self.symbols, stderr, self.impulse_weights, feedback]
        columns.append(_text.signs(self.feedback, 2 * self.stderr))
        return _text.paragraphs(
            f"Prewhitened {self.names[0]} leading {self.names[1]}, {self.nobs} rows. "
            "Feedback is the correlation at the opposite lag.",
            _text.table(header, zip(range(len(self.values)), *columns, strict=True)),
        )

    def __repr__(self) -> str:
        return self.summary()


def whiten(model: Model, levels: Array) -> Array:
    """A series through the filter that turns the input into shocks; NaN where it has a gap."""
    model, missing = model.invertible(), np.isnan(levels)
    filled = (
        smoothly_filled(levels[:, None], model.differences) if missing.any() else levels[:, None]
    )
    differenced = model.differences.of(filled)
    centred, period = differenced - differenced.mean(), model.differences.period
    shocks = model.blocks.whitened(centred, period, "conditional")[model.ar.degree :, 0]
    return np.where(missing[len(missing) - len(shocks) :], np.nan, shocks)


def autoregression(series: Prepared) -> Fit:
    """The least-squares autoregression whose order has the best AIC."""
    most = min(int(10 * np.log10(max(len(series), 1))), len(series) // 4)
    order = whittle(series, most).best_order
    none = np.zeros((0, 1, 1))
    held = Blocks(np.full((order, 1, 1), np.nan), none, none, none, np.full(1, np.nan))
    found = estimate(Sample(series), Restrictions(held, "mean"), Settings("conditional"))
    return Fit("conditional", found.model, series, found.estimate, True)


def correlate(
    shocks: Array, other: Array, names: tuple[str, str], lags: int | None, model: KnownModel
) -> Prewhitened:
    """The correlations over the last rows, which the two series share."""
    n = min(len(shocks), len(other))
    pair = Data(np.column_stack([last(shocks, n), last(other, n)]), names, None)
    sample = cross_correlations(pair, checked_lags(lags, n))
    ratio = float(np.sqrt(sample.covariances[0, 1, 1] / sample.covariances[0, 0, 0]))
    values, feedback = sample.values[:, 0, 1], sample.values[:, 1, 0]
    pairs = sample.pairs[:, 0, 1]
    return Prewhitened(values, feedback, values * ratio, int(pairs[0]), names, model, ratio, pairs)


def cross_test(sample: Prewhitened, estimated: int) -> ChiSquareTest:
    """Box and Jenkins's S, with Ljung and Box's weights, after `estimated` of ω and δ."""
    known = ~np.isnan(sample.values)
    # With no gaps, each of these is the number of rows.
    rows = sample._pairs + np.arange(len(known))
    statistic = ((rows + 2) * rows * (sample.values * sample.stderr) ** 2)[known].sum()
    return chi_square_test(np.array([statistic]), [int(known.sum()) - estimated], scalar=True)


@dataclass(frozen=True, eq=False, repr=False)
class TransferDiagnostics(Diagnostics, Displayed):
    """The tests of a transfer function's residuals, from `TransferFit.check`.

    Residuals that are correlated with their own past point to the noise's model. Residuals that
    are correlated with a prewhitened input point to that input's delay or orders: see the
    properties `input_tests` and `input_correlations`.

    Attributes
    ----------
    correlations : CrossCorrelations
        The residuals' autocorrelations.
    box_pierce, ljung_box, portmanteau : ChiSquareTest
        Tests that those are zero, as in `Diagnostics`.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> table = bj.datasets.load("sales_lead")
    >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
    >>> checks = model.fit(table["sales"], table["lead"]).check(lags=12)
    >>> checks.ljung_box.df, checks.input_tests["lead"].df
    (11, 11)
    """

    _inputs: tuple[tuple[Prewhitened, ChiSquareTest], ...]

    @property
    def input_correlations(self) -> dict[str, Prewhitened]:
        """The residuals' correlations with each prewhitened input."""
        return {sample.names[0]: sample for sample, _ in self._inputs}

    @property
    def input_tests(self) -> dict[str, ChiSquareTest]:
        """For each input, the test that those correlations are zero from lag 0 on."""
        return {sample.names[0]: test for sample, test in self._inputs}

    def summary(self) -> str:
        """The tests, and the symbols of the correlations.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> summary = model.fit(table["sales"], table["lead"]).check().summary()
        >>> "Residuals with prewhitened input" in summary
        True
        """
        rows = [
            (s.names[0], test.statistic, test.df, round(test.p_value, 4), "".join(s.symbols))
            for s, test in self._inputs
        ]
        header = ["Residuals with prewhitened input", "statistic", "df", "p", "from lag 0"]
        return _text.paragraphs(super().summary(), _text.table(header, rows) if rows else "")
