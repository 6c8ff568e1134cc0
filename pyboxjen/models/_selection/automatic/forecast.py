"""One forecast from those of the members, which may stop at zero."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from pyboxjen._times import following, label
from pyboxjen._wording import option
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._results.forecast import Forecast
from pyboxjen.models._results.totals import Total
from pyboxjen.models._selection.automatic.combination import Combination
from pyboxjen.models._selection.automatic.shocks import added_variance
from pyboxjen.models._selection.bullets import bullets


@dataclass(frozen=True, eq=False, repr=False)
class AutoForecast(Forecast):
    """A `Forecast` from an `AutoFit`, with the cautions that go with it.

    Attributes
    ----------
    origin : int
        The number of rows that were known.
    names : tuple of str
        The series' name, as a tuple of one.
    index : Timeline, pandas Index or None
        The labels of the rows that are forecast.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> forecast = bj.auto([9, 7, 5, 3]).forecast(3)
    >>> forecast.mean
    array([1., 0., 0.])
    >>> print(forecast.notes[-1])
    The series has never been negative, so from step 2 its forecasts stop at zero. ...
    """

    _floored: bool = field(default=False, kw_only=True)
    _fit_notes: tuple[str, ...] = field(default=(), kw_only=True)

    def _in_units(self) -> Array:
        return self._clipped(super()._in_units())

    def _limits(self, level: float) -> Array:
        return self._clipped(super()._limits(level))

    def _clipped(self, values: Array) -> Array:
        return np.maximum(values, 0.0) if self._floored else values

    @property
    def transformed(self) -> Self:
        """The same predictions on the scale where the errors are normal, with no floor."""
        return replace(super().transformed, _floored=False)

    def total(self) -> Total:
        total = super().total()
        if not (self._floored and np.isnan(self._powers[0]) and total.interval(1 - 1e-9)[0] < 0):
            return total
        # Box and Cox's first power is x − 1, and nothing below zero.
        return replace(total, _centre=self._centre - 1, _powers=np.ones(1))

    def _floor_notes(self) -> list[str]:
        for what, values in (
            ("forecasts", self._in_units()),
            ("lower limits", self._limits(0.95)[0]),
        ):
            acts = values[:, 0] <= 0
            # A series of zeros has no need of a floor.
            if self._floored and acts.any() and np.nansum(self.history.values):
                step = int(acts.argmax())
                time = f"step {step + 1}" if self.index is None else label(self.index[step])
                return [
                    f"The series has never been negative, so from {time} its {what} stop at zero. "
                    "If it can be, give " + option("allow_negative", True) + "."
                ]
        return []

    @property
    def notes(self) -> tuple[str, ...]:
        """The fit's cautions, and one more if a forecast or a 95% limit was raised to zero."""
        return (*self._fit_notes, *self._floor_notes())

    def summary(self, level: float = 0.95) -> str:
        return _text.paragraphs(super().summary(level), bullets(self.notes, "Note:"))


def combined(combination: Combination, future: Array, notes: tuple[str, ...]) -> AutoForecast:
    """The weighted mean of the forecasts. Its variance is the members', plus their disagreement.

    `future` holds the regressors, with a row for each step.
    """
    members, weights, data = combination.members, combination.weights, combination.data
    steps, floored = len(future), combination.stops_at_zero
    means, stderrs, sources = zip(*(member.forecast(future) for member in members), strict=True)
    excess = added_variance(combination.shocks, len(members[0].fit.data))
    in_logs = np.array([member.in_logs for member in members])[:, None]
    power, centre, centres, errors = _on_one_scale(
        np.array(means), np.array(stderrs) * np.sqrt(1 + excess), in_logs, weights
    )
    raised = np.maximum(centre, 0.0) if floored and np.isnan(power) else centre
    # A floor is no disagreement among the members, though the first saved format took it for one.
    about = raised if combination.floor == "counts" else centre
    variance = weights @ (errors**2 + (centres - about) ** 2)
    origin = len(data.values)
    return AutoForecast(
        names=data.names,
        index=following(data.index, origin, steps),
        origin=origin,
        _centre=raised[:, None],
        _variance=variance[:, None],
        _covariance=variance[:, None, None],
        _powers=np.array([power]),
        _scalar=True,
        _history=data,
        _sources=tuple(zip(weights.tolist(), sources, strict=True)),
        _floored=floored or bool(in_logs.any()),
        _fit_notes=notes,
    )


def _on_one_scale(
    centres: Array, errors: Array, in_logs: Array, weights: Array
) -> tuple[float, Array, Array, Array]:
    """A Box-Cox power; and on its scale the forecast, and the members' with their errors."""
    # A bound far above any data keeps squares finite where growth has run for too long.
    points = np.where(in_logs, np.exp(np.minimum(centres, 300)), centres).astype(float)
    if in_logs.all():
        return 0.0, np.log(np.maximum(weights @ points, 1e-300)), centres, errors
    if not in_logs.any():
        return np.nan, weights @ points, centres, errors
    # Square roots lie between the two scales, and keep the limits from falling below zero.
    level = np.maximum(points, 0.0)
    half_range = (_root(level + errors) - _root(level - errors)) / 2
    errors = np.where(in_logs, errors * np.sqrt(level), half_range)
    return 0.5, _root(weights @ points), _root(points), errors


def _root(values: Array) -> Array:
    """Box and Cox's power ½."""
    return np.asarray(2 * (np.sqrt(np.maximum(values, 0.0)) - 1))
