"""Forecasts and their errors."""

import warnings
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from pyboxjen import _times
from pyboxjen._wording import option
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Values, shaped
from pyboxjen.models._basics.display import Axes, Displayed, draw
from pyboxjen.models._basics.habits import Guided
from pyboxjen.models._data.intake import Data
from pyboxjen.models._results.predictions import Predictions

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Predictions, Guided, Displayed):
    """Forecasts for the rows after the first `origin`, in the data's units.

    Under a log or Box-Cox transform `mean` and the limits are transformed back, which makes `mean`
    the median, and `stderr` and `covariance` are first-order approximations.
    """

    origin: int
    _covariance: Array
    # The rows up to the origin, for a plot. A state has none.
    _history: Data | None = field(default=None, kw_only=True)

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
        """Plot."""
        return draw("plot_forecast", self, ax=ax, **options)

    def summary(self, level: float = 0.95) -> str:
        """A table for each series."""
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
    """A Forecast that is the sum of `components` and `noise`.

    Its variance is the sum of `component_variances` and `noise_variance`. Under a transform of the
    output, all four are on the transformed scale.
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
