"""Box and Tiao's canonical analysis (Tiao and Box 1979, 6.3; Booker 1978, 3)."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from pyboxjen._habits import guided
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.diagnostics import ChiSquareTest, chi_square_test
from pyboxjen.models._analysis.eigen import signed_rows
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable, probability, whole_number
from pyboxjen.models._basics.display import Axes, Displayed, draw
from pyboxjen.models._data.intake import column_means
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.evaluation import Evaluation
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._results.decomposition import Decomposition, OriginLike
from pyboxjen.models._results.forecast import Forecast
from pyboxjen.models._results.forecast_parts import ForecastParts, Origin

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Canonical(Immutable, Displayed):
    """Box and Tiao's canonical analysis, from a model's `canonical()`.

        z* = M (w − mean)

    These combinations of the differenced series w are uncorrelated, have unit variance, and run
    from the least predictable to the most.

    Attributes
    ----------
    eigenvalues : ndarray
        The share of each combination's variance that the past predicts.
    matrix : ndarray
        M, with a row for each combination.
    names : tuple of str
        The series' names.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
    >>> fit.canonical().eigenvalues.round(2)
    array([0.67, 0.86, 0.98])
    """

    eigenvalues: Array
    matrix: Array
    names: tuple[str, ...]
    _inverse: Array
    _model: Model
    _parts: Decomposition | None
    _scalar: bool

    def _transformed(self, scaled: Array) -> Array:
        return np.asarray(self.matrix @ (scaled * self._model.ratios) @ self._inverse)

    @property
    def covariance(self) -> Array:
        """Γ(0), the covariance of the series, for which M Γ(0) M′ = I."""
        return self._inverse @ self._inverse.T

    @property
    def predictable_covariance(self) -> Array:
        """Γ(0) − Σ, the covariance of the one-step forecasts."""
        return self.covariance - self._model.sigma

    @property
    def phi(self) -> Array:
        """The components' autoregression, φ* = MφM⁻¹, with any seasonal factor multiplied out."""
        return self._transformed(self._model.ar.expanded)

    @property
    def theta(self) -> Array:
        """The components' moving average, θ* = MθM⁻¹, with any seasonal factor multiplied out."""
        return self._transformed(self._model.ma.expanded)

    @property
    def contributions(self) -> Array | None:
        """For an AR(1), the shares of z*ⱼ's variance due to each z*ᵢ(t − 1) and to its shock.

        The shape is (k, k + 1). Other models give None: their lagged terms are correlated.
        """
        if self._model.ar.degree != 1 or self._model.ma.degree:
            return None
        return np.column_stack([self.phi[0] ** 2, 1 - self.eigenvalues])

    def _sample(self) -> Decomposition:
        if self._parts is None:
            raise InputError("This needs data. Use process.apply(data).canonical().")
        return self._parts

    @property
    def prepared(self) -> Prepared | None:
        """The series that were analysed, or None for a `Process`, which has no data."""
        return None if self._parts is None else self._parts.prepared

    def _differenced(self) -> Array:
        return self._model.differences.of(self._sample().noise)

    def _mean(self) -> Array:
        return self._model.mean if self._model.stationary else column_means(self._differenced())

    @property
    def components(self) -> Array:
        """The series z*, (rows, k); NaN wherever a gap enters."""
        return (self._differenced() - self._mean()) @ self.matrix.T

    @property
    def test(self) -> ChiSquareTest:
        """Item i − 1 tests that the i smallest eigenvalues are zero.

        The statistic is −(n − k − (2k + 1)/2) Σ ln(1 − λ), with Bartlett's i(i + k(p − 1)) degrees
        of freedom, where p counts the model's coefficient matrices.
        """
        k, count = self._model.k, np.arange(1, self._model.k + 1)
        factor = int(np.isfinite(self._differenced()).all(axis=1).sum()) - k - (2 * k + 1) / 2
        statistic = -(factor if factor > 0 else np.nan) * np.cumsum(np.log1p(-self.eigenvalues))
        order = sum(map(len, self._model.blocks[:4]))
        return chi_square_test(statistic, np.maximum(count * (count + k * (order - 1)), 0))

    @property
    def booker_test(self) -> ChiSquareTest:
        """`test` with Booker's 2i degrees of freedom (1978, 3), as her program has them."""
        return chi_square_test(self.test.statistic, 2 * np.arange(1, self._model.k + 1))

    def components_to_keep(self, significance: float = 0.05, *, booker: bool = False) -> int:
        """The number of predictable components: all from the first whose test rejects.

        Parameters
        ----------
        significance : float, default 0.05
            The level of each test.
        booker : bool, default False
            Whether to use `booker_test`, as her program does, in place of `test`.

        Returns
        -------
        int
            The `components` for `forecast`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> analysis = bj.yule_walker(bj.datasets.load("booker_surrogate"), 1).canonical()
        >>> analysis.components_to_keep(), analysis.components_to_keep(booker=True)
        (6, 7)
        """
        p_values = (self.booker_test if booker else self.test).p_value
        rejects = p_values < probability(significance, "significance")
        return int(np.logical_or.accumulate(rejects).sum())

    @property
    def notes(self) -> tuple[str, ...]:
        """A sentence, if Booker's test would keep another number of components."""
        if self._parts is None:
            return ()
        ours, hers = self.components_to_keep(), self.components_to_keep(booker=True)
        return (
            f"At the 5% level this test keeps {_text.counted(ours, 'component')}. Booker's has the "
            f"same statistic with 2i degrees of freedom for i components, and keeps {hers}.",
        ) * (ours != hers)

    @guided("analysis.forecast(steps, components=count)")
    def forecast(self, steps: int, *, components: int, origin: OriginLike = None) -> Forecast:
        """Forecast from the most predictable components alone (Booker 1978, 4.2).

        The others are held at their means. The covariance is the mean squared error under the
        whole model, so it includes the square of what dropping them changes.

        Parameters
        ----------
        steps : int
            The number of rows to forecast.
        components : int
            How many components to keep.
        origin : int, str or date, optional
            The number of rows that are known, or the date of the last of them; by default all.

        Returns
        -------
        Forecast
            Of the series themselves, in the data's units.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
        >>> fit.canonical().forecast(4, components=2).mean.shape
        (4, 3)
        """
        model, head = self._model, self._sample().head(origin)
        if head.terms:
            raise InputError("Canonical forecasts take no regressors. Use fit.forecast(exog=).")
        if whole_number(components, "components") > model.k:
            raise InputError(f"components is {components}. Give at most {model.k}.")
        dropped = model.k - components
        kept = self._inverse[:, dropped:] @ self.matrix[dropped:]
        mean = self._mean()
        drift = kept @ (
            model.blocks.level + (model.ar.at_one() * model.ratios) @ (model.centre - mean)
        )
        blocks = Blocks._make([*(kept @ factor @ kept for factor in model.blocks[:4]), drift])
        reduced = replace(model, blocks=blocks, centre=mean).invertible()
        method = "tiao-box" if head.method == "exact" and not reduced.stationary else head.method
        whole = head.evaluation.project(steps := whole_number(steps, "steps", 1))
        part = Evaluation(reduced, head.noise, method).project(steps)
        carried = np.concatenate([whole.carried, [(whole.centre - part.centre) / model.scale]])
        noise, origin_of_terms = part._replace(carried=carried), Origin(head.rows, (), (), ())
        parts = ForecastParts.after(self._sample().prepared, model, noise, origin_of_terms, ())
        forecast = parts.forecast(self._scalar)
        forecast._warn_if_beyond_range(3)
        return forecast

    def plot(self, *, ax: Axes = None, **options: Any) -> "Figure":
        """Draw the least and the most predictable components.

        Parameters
        ----------
        ax : Axes or sequence of Axes, optional
            Where to draw: one Axes, or one for each panel. By default, in a new figure.
        **options
            The other arguments of `pyboxjen.reports.plot_canonical`.

        Returns
        -------
        Figure
            This needs matplotlib, which the `plot` extra installs.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
        >>> figure = fit.canonical().plot()
        """
        return draw("plot_canonical", self, ax=ax, **options)

    def summary(self) -> str:
        """The eigenvalues, M, the test and the contributions.

        Returns
        -------
        str
            Plain text, for `print`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
        >>> fit.canonical().summary()[:18]
        'Canonical analysis'
        """
        labels = [f"z*{number + 1}" for number in range(self._model.k)]
        columns, header = [self.eigenvalues.round(4)], ["predictable share"]
        if self._parts is not None:
            test = self.test
            columns += [test.statistic.round(4), test.df, test.p_value.round(4)]
            columns.append(self.booker_test.p_value.round(4))
            header += ["chi-square", "df", "p", "Booker's p"]
        shares = self.contributions
        return _text.paragraphs(
            _text.matrix("Canonical analysis", zip(*columns, strict=True), labels, header),
            _text.matrix("M", self.matrix, labels, self.names),
            ""
            if shares is None
            else _text.matrix("due to", shares.round(3), labels, [*labels, "shock"]),
            "\n".join(f"Note: {note}" for note in self.notes),
        )

    def __repr__(self) -> str:
        return self.summary()


def canonical(
    model: Model, names: tuple[str, ...], parts: Decomposition | None, scalar: bool
) -> Canonical:
    """The analysis of the model's Γ(0); or if it has none, of the sample's predictions."""
    if model.stationary or parts is None:
        total = model.autocovariances(0)[0]
    else:
        shocks, noise = parts.evaluation.likelihood.shocks, parts.evaluation.interpolated()[0]
        predictions = model.differences.of(noise)[-len(shocks) :] / model.scale - shocks
        predictions -= column_means(predictions)
        total = predictions.T @ predictions / len(shocks) + model.correlation
    root = np.linalg.cholesky(total)
    whitener = np.linalg.inv(root)
    unpredictable, vectors = np.linalg.eigh(whitener @ model.correlation @ whitener.T)
    deviations = np.sqrt(total.diagonal())
    matrix = signed_rows(vectors.T[::-1] @ whitener * deviations) / deviations
    inverse = model.scale[:, None] * (total @ matrix.T)
    eigenvalues = np.maximum(1 - unpredictable[::-1], 0.0)
    return Canonical(eigenvalues, matrix / model.scale, names, inverse, model, parts, scalar)
