"""Forecasts and their errors."""

import warnings
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from pyboxjen import _times
from pyboxjen._habits import Guided
from pyboxjen._wording import option
from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Values, shaped
from pyboxjen.models._basics.display import Axes, Displayed, draw
from pyboxjen.models._data.intake import Data
from pyboxjen.models._results.predictions import Predictions
from pyboxjen.models._results.totals import ErrorSources, Total

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Predictions, Guided, Displayed):
    """Forecasts in the data's units, from a fit's or a state's `forecast`.

    Under a log or Box-Cox transform `mean` and the limits are transformed back, which makes `mean`
    the median, and `stderr` and `covariance` are first-order approximations.

    Attributes
    ----------
    origin : int
        The number of rows that were known.
    names : tuple of str
        The series' names.
    index : Timeline, pandas Index or None
        The labels of the rows that are forecast.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> airline = bj.datasets.load("airline")
    >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
    >>> fit.forecast(2).to_frame().round().to_numpy()
    array([[450.,  17., 419., 484.],
           [426.,  18., 391., 463.]])
    """

    origin: int
    _covariance: Array
    # The rows up to the origin, for a plot. A state has none.
    _history: Data | None = field(default=None, kw_only=True)
    # What correlates the leads: the errors of one model, or of several with their weights.
    _sources: tuple[tuple[float, ErrorSources], ...] = field(default=(), kw_only=True)

    _spellings: ClassVar[dict[str, str]] = {
        **dict.fromkeys(["predicted_mean", "values", "forecast"], "mean"),
        **dict.fromkeys(["conf_int", "lower", "upper"], "interval(level), such as interval(0.95)"),
        **dict.fromkeys(["summary_frame", "to_pandas"], "to_frame()"),
        **dict.fromkeys(["se", "se_mean"], "stderr"),
        "var_pred_mean": "covariance",
    }

    @property
    def covariance(self) -> Values:
        """The covariance of each step's errors, (steps, k, k)."""
        slopes = self._slopes()
        with np.errstate(all="ignore"):
            return shaped(self._covariance * slopes[:, :, None] * slopes[:, None], self._scalar, 2)

    @property
    def history(self) -> Any:
        """The data up to the origin, with `values`, `names` and `index`; None from a state."""
        return self._history

    def _between_leads(self) -> Array:
        """Each series' covariance between any two steps, on the transformed scale."""
        if not self._sources:
            raise InputError("This forecast has no covariance between its steps. Use a fit's.")
        correlation = np.zeros((len(self.names), len(self._centre), len(self._centre)))
        with np.errstate(all="ignore"):
            for weight, sources in self._sources:
                covariance = sources.between_leads()
                spread = np.sqrt(covariance.diagonal(0, 1, 2))
                spread = np.where(spread > 0, spread, np.inf)
                correlation += weight * covariance / spread[:, :, None] / spread[:, None]
            spread = np.sqrt(self._variance.T)
            return np.asarray(correlation * spread[:, :, None] * spread[:, None])

    @property
    def lead_covariance(self) -> Values:
        """The covariance of each series' errors between any two steps, (steps, steps, k)."""
        slopes = self._slopes()
        with np.errstate(all="ignore"):
            return shaped(self._between_leads().T * slopes * slopes[:, None], self._scalar, 1)

    def total(self) -> Total:
        """The forecast of the sum over all the steps.

        The steps' errors are correlated, so neither their variances nor their limits add up.

        Returns
        -------
        Total
            With `mean`, `stderr` and `interval()`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> round(fit.forecast(12).total().mean)
        6240
        """
        mean, variance = self._in_units().sum(axis=0), self.lead_covariance.sum(axis=(0, 1))
        figures = (shaped(np.atleast_1d(each), self._scalar, 1) for each in (mean, variance**0.5))
        parts = self._centre, self._between_leads(), self._powers
        return Total(next(figures), next(figures), len(self._centre), self.names, *parts)

    def _warn_if_beyond_range(self, stacklevel: int) -> None:
        """Say why forecasts are infinite or zero, if the transform has no value to give back."""
        with np.errstate(invalid="ignore"):
            beyond = self._powers * self._centre <= -1
        for column in np.flatnonzero(beyond.any(axis=0)):
            power, step = self._powers[column], int(beyond[:, column].argmax()) + 1
            warnings.warn(
                f"At step {step} the forecast of {self.names[column]!r} leaves the range of the "
                f"Box-Cox power {power:g}, so it is given as {'infinite' if power < 0 else 0}. "
                "Forecast fewer steps, leave out the drift, or use "
                + option("transform", "log")
                + ".",
                RuntimeWarning,
                stacklevel=stacklevel + 1,
            )

    def plot(self, *, ax: Axes = None, **options: Any) -> "Figure":
        """Draw the forecasts and their limits, after the last of the data.

        Parameters
        ----------
        ax : Axes or sequence of Axes, optional
            Where to draw: one Axes, or one for each panel. By default, in a new figure.
        **options
            The other arguments of `pyboxjen.reports.plot_forecast`.

        Returns
        -------
        Figure
            This needs matplotlib, which the `plot` extra installs.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> figure = fit.forecast(12).plot()
        """
        return draw("plot_forecast", self, ax=ax, **options)

    def summary(self, level: float = 0.95) -> str:
        """A table for each series, of the forecasts, their standard errors and their limits.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the limits.

        Returns
        -------
        str
            Plain text, for `print`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> fit.forecast(2).summary(0.8).split()[4:6]
        ['lower', '80%']
        """
        tables = self._columns(level)
        steps = range(1, len(self._centre) + 1)
        labels = [f"+{step}" for step in steps] if self.index is None else self.index
        labels = list(map(_times.label, labels))
        header = ["forecast", "std err", f"lower {100 * level:g}%", f"upper {100 * level:g}%"]
        return _text.paragraphs(
            *(
                _text.matrix(name, values, labels, header)
                for name, values in zip(self.names, tables, strict=True)
            )
        )

    def __repr__(self) -> str:
        return self.summary()


@dataclass(frozen=True, eq=False, repr=False)
class TransferForecast(Forecast):
    """A `Forecast` of a transfer function's output: the sum of `components` and `noise`.

    Its variance is the sum of `component_variances` and `noise_variance`. Under a transform of the
    output, all four are on the transformed scale.

    Attributes
    ----------
    origin : int
        The number of rows that were known.
    names : tuple of str
        The series' names.
    index : Timeline, pandas Index or None
        The labels of the rows.
    noise : ndarray
        The noise's forecasts.
    noise_variance : ndarray
        The variance of their errors.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> table = bj.datasets.load("sales_lead")
    >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
    >>> fit = model.fit(table["sales"], table["lead"])
    >>> list(fit.forecast(3).components)
    ['lead']
    """

    noise: Array
    noise_variance: Array
    _input_names: tuple[str, ...]
    _components: Array
    _variances: Array
    _inputs: Array

    @property
    def components(self) -> dict[str, Array]:
        """Each input's effect z, by name."""
        return dict(zip(self._input_names, self._components, strict=True))

    @property
    def component_variances(self) -> dict[str, Array]:
        """The variance of each component's error, which is zero for an input that is known."""
        return dict(zip(self._input_names, self._variances, strict=True))

    @property
    def inputs(self) -> dict[str, Array]:
        """Each input's future, given or forecast; NaN where a delay made it unnecessary."""
        return dict(zip(self._input_names, self._inputs, strict=True))
