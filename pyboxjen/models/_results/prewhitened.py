"""Cross-correlations with a prewhitened input: to identify a transfer function, and to check it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._analysis.correlations import checked_lags, cross_correlations
from pyboxjen.models._analysis.diagnostics import ChiSquareTest, Diagnostics, chi_square_test
from pyboxjen.models._analysis.whittle import whittle
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.filters import last
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.estimation import estimate
from pyboxjen.models._engine.gap_likelihood import smoothly_filled
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._engine.problem import Restrictions, Sample, Settings
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.known import KnownModel


@dataclass(frozen=True, eq=False, repr=False)
class Prewhitened(Immutable):
    """The correlations of a prewhitened input at t − l with another series at t.

    `values[l]` is for lags l from 0, where the input leads; `feedback[l]` is for lags −l, which
    should show nothing. `impulse_weights` are `values` times the ratio of the standard deviations:
    rough estimates of v₀, v₁, …. `model` is the input's. `names` are the input's and the other's.
    """

    values: Array
    feedback: Array
    impulse_weights: Array
    nobs: int
    names: tuple[str, ...]
    model: KnownModel
    _ratio: float

    @property
    def stderr(self) -> Array:
        """Each lag's standard error if the two series are unrelated."""
        return np.asarray((self.nobs - np.arange(len(self.values))) ** -0.5)

    @property
    def impulse_stderr(self) -> Array:
        """The same for `impulse_weights`."""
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
        """A table by lag."""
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
    return Prewhitened(values, feedback, values * ratio, n, names, model, ratio)


def cross_test(sample: Prewhitened, estimated: int) -> ChiSquareTest:
    """Box and Jenkins's S, with Ljung and Box's weights, after `estimated` of ω and δ."""
    statistic = (sample.nobs + 2) * sample.nobs * ((sample.values * sample.stderr) ** 2).sum()
    return chi_square_test(np.array([statistic]), [len(sample.values) - estimated], scalar=True)


@dataclass(frozen=True, eq=False, repr=False)
class TransferDiagnostics(Diagnostics):
    """The tests of the noise's model, and for each input those of its transfer function."""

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
        """The tests, and the symbols of the correlations."""
        rows = [
            (s.names[0], test.statistic, test.df, round(test.p_value, 4), "".join(s.symbols))
            for s, test in self._inputs
        ]
        header = ["Residuals with prewhitened input", "statistic", "df", "p", "from lag 0"]
        return _text.paragraphs(super().summary(), _text.table(header, rows) if rows else "")
