"""A model with known parameters on its noise: the likelihood, the gaps, and what comes next."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import window
from pyboxjen.models._engine.likelihood.complete import Ending, Equations
from pyboxjen.models._engine.likelihood.gaps import Gaps, bridged
from pyboxjen.models._engine.likelihood.linear import Columns
from pyboxjen.models._engine.likelihood.with_gaps import WithGaps, likelihood
from pyboxjen.models._engine.methods import InadmissibleError, given_rows
from pyboxjen.models._engine.model import Model


class Projection(NamedTuple):
    """Forecasts of the noise, (steps, k), and the errors that do not come from future shocks.

    `carried` is (sources, steps, k), scaled: the effect of each independent source, of unit
    variance, of what the sample leaves unknown about its past shocks and its gaps.
    """

    centre: Array
    carried: Array

    def covariance(self, model: Model) -> Array:
        """The covariance of each step's errors (Tiao and Box 1979, 3.4)."""
        psi = model.psi(len(self.centre) - 1)
        covariance = np.cumsum(psi @ model.correlation @ psi.swapaxes(1, 2), axis=0)
        covariance += self.carried.transpose(1, 2, 0) @ self.carried.swapaxes(0, 1)
        return np.asarray(covariance * np.outer(model.scale, model.scale))


class Evaluation:
    """`levels` are the noise before differencing, with NaN in its gaps.

    `filled` has any number in those, and `series` is its differences, centred and scaled.
    """

    def __init__(self, model: Model, levels: Array, method: str) -> None:
        self.model, self.levels, self.method = model, levels, method
        self.given = given_rows(method, model.ar.degree)
        self.missing = np.isnan(levels)
        self.filled, self.gaps = levels, None
        if self.missing.any():
            degrees = model.ar.degree, model.ma.degree
            self.gaps = Gaps(self.missing, model.differences, *degrees, self.given)
            self.filled = bridged(levels)
        self.centre, self.intercept = model.origin_of(method)
        self.series = (model.differences.of(self.filled) - self.centre) / model.scale

    def _likelihood(self, columns: Columns | None) -> Equations:
        model = self.model
        operators = model.ar, model.ma, model.correlation
        try:
            with np.errstate(all="ignore"):
                return likelihood(
                    self.series, *operators, self.method, self.intercept, columns, self.gaps
                )
        except InadmissibleError as error:
            raise InputError(
                f"The {self.method} likelihood cannot be computed: {error}. Check the parameters."
            ) from error

    @cached_property
    def likelihood(self) -> Equations:
        """The likelihood of the scaled series."""
        return self._likelihood(None)

    def loglik(self, integrated: Array | None = None) -> float:
        """The log-likelihood in the data's units, with any differenced columns integrated out."""
        scale = self.model.scale
        cells = len(self.series) - self.given - self.missing.sum(axis=0)
        jacobian = float(cells @ np.log(scale))
        if integrated is None or not len(integrated):
            return -self.likelihood.value - jacobian
        scaled = integrated / scale
        sizes = np.sqrt((scaled**2).mean(axis=(1, 2)))
        columns = Columns(scaled / sizes[:, None, None], np.zeros_like(sizes), sizes > 0)
        return -self._likelihood(columns).value - jacobian - float(np.log(sizes).sum())

    @property
    def shocks(self) -> Array:
        """The shocks' expectations given all the data, for the rows in the likelihood."""
        return np.asarray(self.likelihood.shocks * self.model.scale)

    def interpolated(self) -> tuple[Array, Array]:
        """Each cell's expectation and variance, given all that was observed."""
        found, scale = self.likelihood, self.model.scale
        if self.gaps is None or not isinstance(found, WithGaps):
            return self.levels, np.zeros_like(self.levels)
        mean = self.filled + self.gaps.placed(found.corrections) * scale
        return mean, self.gaps.placed(found.variances()) * scale**2

    def ending(self) -> Ending:
        """The sample's end, whose `levels` are its last rows themselves, in the data's units."""
        model = self.model
        rows = min(model.differences.lost + model.ar.degree, len(self.levels))
        ending = self.likelihood.ending(rows)
        levels = ending.levels * model.scale
        levels[0] += self.filled[len(self.filled) - rows :]
        return ending._replace(levels=levels)

    def project(self, steps: int) -> Projection:
        """The conditional expectations of the next rows (Tiao and Box 1979, 3.3)."""
        model, (shocks, start, levels) = self.model, self.ending()
        p, q, is_mean = model.ar.degree, model.ma.degree, np.eye(len(shocks), 1)[:, :, None]
        with np.errstate(over="ignore", invalid="ignore"):
            recent = (model.differences.of(levels) - is_mean * self.centre) / model.scale
            forcing = (
                model.ma.apply(window(shocks, 0, q + steps))[:, q:]
                - model.ar.apply(window(recent, recent.shape[1] - p, p + steps))[:, p:]
                - window(start, 0, steps)
                + is_mean * self.intercept
            )
            future = model.ar.solve(forcing) * model.scale + is_mean * self.centre
            rows = model.differences.continued(levels, future)
            return Projection(rows[0], rows[1:] / model.scale)
