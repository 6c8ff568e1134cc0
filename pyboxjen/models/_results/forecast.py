"""Forecasts and their errors (Tiao and Box 1979, 3.3 and 3.4)."""

from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import (
    Array,
    Immutable,
    Values,
    is_whole,
    probability,
    shaped,
    whole_number,
)
from pyboxjen.models._basics.box_cox import inverse_box_cox
from pyboxjen.models._data import dates as _dates
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.model import Model


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Immutable):
    """Forecasts for the rows after the first `origin`, in the data's units.

    Under a log or Box-Cox transform `mean` and the limits are transformed back, which makes `mean`
    the median, and `stderr` and `covariance` are first-order approximations.
    """

    origin: int
    names: tuple[str, ...]
    index: _dates.Index
    _centre: Array
    _covariance: Array
    _powers: Array
    _scalar: bool

    @property
    def mean(self) -> Values:
        """The forecasts, (steps, k)."""
        return shaped(inverse_box_cox(self._centre, self._powers), self._scalar, 1)

    def _covariance_in_units(self) -> Array:
        with np.errstate(all="ignore"):
            slopes = inverse_box_cox(self._centre, self._powers) ** (
                1 - np.nan_to_num(self._powers, nan=1)
            )
            return np.asarray(self._covariance * slopes[:, :, None] * slopes[:, None])

    @property
    def covariance(self) -> Values:
        """The covariance of each step's errors, (steps, k, k)."""
        return shaped(self._covariance_in_units(), self._scalar, 2)

    @property
    def stderr(self) -> Values:
        """The errors' standard deviations, (steps, k)."""
        return shaped(np.sqrt(self._covariance_in_units().diagonal(0, 1, 2)), self._scalar, 1)

    @property
    def transformed(self) -> "Forecast":
        """The same forecasts on the log or Box-Cox scale, where the errors are normal."""
        return replace(self, _powers=np.full(len(self.names), np.nan))

    def interval(self, level: float = 0.95) -> tuple[Values, Values]:
        """The lower and the upper limits, which hold each value with probability `level`."""
        quantile = -NormalDist().inv_cdf((1 - probability(level, "level")) / 2)
        half = quantile * np.sqrt(self._covariance.diagonal(0, 1, 2))
        lower, upper = inverse_box_cox(self._centre + np.array([-half, half]), self._powers)
        return shaped(lower, self._scalar, 1), shaped(upper, self._scalar, 1)

    def _columns(self, level: float) -> Array:
        """Mean, standard error and limits: (k, steps, 4)."""
        stacked = np.array([self.mean, self.stderr, *self.interval(level)])
        return stacked.reshape(4, *self._centre.shape).T

    def to_frame(self, level: float = 0.95) -> Any:
        """A pandas DataFrame: for each series the forecast, `_stderr`, `_lower` and `_upper`."""
        ends = ("", "_stderr", "_lower", "_upper")
        names = tuple(name + end for name in self.names for end in ends)
        return _dates.frame(np.hstack(list(self._columns(level))), names, self.index)

    def summary(self, level: float = 0.95) -> str:
        """A table for each series."""
        tables = self._columns(level)
        steps = range(1, len(self._centre) + 1)
        labels = [f"+{step}" for step in steps] if self.index is None else self.index
        labels = list(map(_dates.label, labels))
        header = ["forecast", "std err", f"lower {100 * level:g}%", f"upper {100 * level:g}%"]
        return _text.paragraphs(
            *(
                _text.matrix(name, values, labels, header)
                for name, values in zip(self.names, tables, strict=True)
            )
        )

    def __repr__(self) -> str:
        return self.summary()


class Projection(NamedTuple):
    """Forecasts on the transformed scale, and the effect of not knowing the start exactly."""

    origin: int
    centre: Array
    # Independent unit-variance sources of error, (sources, steps, k), scaled.
    doubt: Array


def fewest_rows(model: Model, method: str) -> int:
    """The number of rows that a forecast needs."""
    conditioned = 0 if method == "exact" else model.ar.degree
    needs_one_shock = bool(model.ma.degree or model.ar.degree > conditioned)
    return max(1, model.differences.lost + conditioned + needs_one_shock)


def covariance_root(covariance: Array) -> Array:
    """The symmetric root of a covariance, perhaps singular. It is the same on every platform."""
    values, vectors = np.linalg.eigh((covariance + covariance.T) / 2)
    return np.asarray((vectors * np.sqrt(np.maximum(values, 0.0))) @ vectors.T)


def _window(rows: Array, start: int, length: int) -> Array:
    """Rows `start` to `start + length` of (..., n, k), with zeros where there are none."""
    result = np.zeros((*rows.shape[:-2], length, rows.shape[-1]))
    known = rows[..., max(start, 0) : max(start + length, 0), :]
    result[..., max(-start, 0) : max(-start, 0) + known.shape[-2], :] = known
    return result


def project(
    model: Model, prepared: Prepared, method: str, steps: object, origin: object
) -> Projection:
    """The conditional expectations, given the first `origin` rows."""
    steps, k = whole_number(steps, "steps", 1), model.k
    total, fewest = len(prepared._data.values), fewest_rows(model, method)
    origin = total if origin is None else origin
    if not is_whole(origin) or not fewest <= origin <= total:
        raise InputError(
            f"origin is {origin!r}. It counts the rows that are known: give {fewest} to {total}."
        )
    origin = int(origin)
    differenced = prepared.values[: origin - model.differences.lost]
    likelihood = model.likelihood(differenced, method)
    centre, intercept = model.origin_of(method)
    n, back = len(likelihood.shocks), max(model.ar.degree, model.ma.degree)

    def carried(shocks: Array, start: Array) -> Array:
        """What past shocks, and the time before the sample, add to the coming equations."""
        moving = model.ma.apply(_window(shocks, n - back, back + steps))[..., back:, :]
        return moving - _window(start, n, steps)

    start, doubt = np.zeros((0, k)), np.zeros((0, steps, k))
    with np.errstate(over="ignore", invalid="ignore"):
        if likelihood.presample is not None:
            start, root = (
                likelihood.start.reshape(-1, k),
                covariance_root(likelihood.start_covariance()),
            )
            unit = np.eye(len(root)).reshape(len(root), -1, k)
            effects = carried(likelihood.responses.reshape(len(root), -1, k), unit)
            doubt = model.ar.solve(np.tensordot(root, effects, axes=1))
        recent = (differenced[max(len(differenced) - back, 0) :] - centre) / model.scale
        past = model.ar.apply(_window(recent, len(recent) - back, back + steps))[back:]
        future = model.ar.solve(carried(likelihood.shocks, start) + intercept - past)
        levels = prepared._integrate(future * model.scale + centre, origin)
        return Projection(
            origin, levels, model.differences.operator(k).solve(doubt) if len(doubt) else doubt
        )


def forecast_from(
    model: Model, prepared: Prepared, projection: Projection, scalar: bool
) -> Forecast:
    """The forecast whose errors come from future shocks and from doubt about the start."""
    origin, centre, doubt = projection
    with np.errstate(over="ignore", invalid="ignore"):
        psi = model.psi(len(centre) - 1)
        covariance = np.cumsum(psi @ model.correlation @ psi.swapaxes(1, 2), axis=0)
        covariance += doubt.transpose(1, 2, 0) @ doubt.swapaxes(0, 1)
        covariance *= np.outer(model.scale, model.scale)
    index = _dates.following(prepared._data.index, origin, len(centre))
    return Forecast(origin, prepared.names, index, centre, covariance, prepared.powers, scalar)
