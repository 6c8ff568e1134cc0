"""The search among low orders for the model with the least BIC."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.stepwise import stepwise_ar
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.box_cox import box_cox
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import prepare
from pyboxjen.models._engine.problem import Settings
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._selection.candidates import MOST_ROWS, Candidate, Trials
from pyboxjen.models._selection.evidence import filled, unexplained

# Bounds on the search, which keep it to a few seconds.
_MOST_ITERATIONS = 150
_MOST_MIXED_SERIES = 4
_MOST_SEASONAL_STATES = 60  # the period times the number of series
# BIC cannot be trusted with fewer rows than this for each coefficient of an equation.
_ROWS_PER_COEFFICIENT = 5


class Search(Trials):
    """Fits a few low orders, one part of the model at a time, and ranks them by BIC."""

    def __init__(
        self,
        data: Data,
        powers: Array,
        differences: Differences,
        progress: Callable[[str], object] | None,
        regressors: Data | None = None,
    ) -> None:
        rows = max(MOST_ROWS, 4 * differences.period, 20 * len(powers))
        super().__init__(
            Data(data.values[-rows:], data.names, None),
            progress,
            max_iterations=_MOST_ITERATIONS,
            rows_per_coefficient=_ROWS_PER_COEFFICIENT,
        )
        self._powers, self._differences = powers, differences
        given = regressors or Data(data.values[:, :0], (), None)
        self._regressors = given.values[-rows:]
        self._exog = dict(zip(given.names, self._regressors.T, strict=True))

    @property
    def tries_seasonal_terms(self) -> bool:
        """Whether there is a season, short enough to search and repeated often enough to judge."""
        period, (rows, k) = self._differences.period, self.data.values.shape
        return 1 < period <= min(rows / 3, _MOST_SEASONAL_STATES / k)

    def ranked(self) -> list[tuple[Candidate, Fit]]:
        """Every candidate that could be fitted, best first."""
        d, seasonal_d = self._differences.d, self._differences.seasonal_d
        k = len(self._powers)
        transform = tuple(None if np.isnan(power) else float(power) for power in self._powers)
        plain = Candidate((0, d, 0), self._season(0, 0), d + seasonal_d == 0, transform)
        self._try([plain])
        levels = box_cox(self.data.values, self._powers)
        noise = unexplained(levels, self._regressors, self._differences.period)
        values = self._differences.of(filled(noise))
        pairs = [(p, 0) for p in sorted({0, 1, 2, *autoregressive_orders(values)})]
        mixed = k <= _MOST_MIXED_SERIES
        if mixed:
            pairs += product(range(3), (1, 2)) if k == 1 else [(0, 1), (1, 1)]
        start, seasons = plain, []
        if self.tries_seasonal_terms:
            usual = (0, 1) if mixed and seasonal_d else (1, 0)
            orders = product((0, 1), repeat=2) if k == 1 else [(0, 0), usual]
            seasons = [self._season(*pair) for pair in orders]
            start = replace(plain, seasonal=self._season(*usual)) if seasonal_d else plain
        self._try(replace(start, order=(p, d, q)) for p, q in pairs)
        self._try(replace(one, seasonal=season) for one in self._best()[:2] for season in seasons)
        if d + seasonal_d == 1:
            # A drift can stand in for an autoregression, so the simplest orders get one too.
            simple = [replace(start, order=(0, d, q)) for q in ((0, 1) if mixed else (0,))]
            self._try(replace(one, constant=True) for one in [*self._best()[:3], *simple])
        if not self.fits:
            raise InputError(self.rejected[plain])
        return [(replace(one, bic=self.fits[one].bic), self.fits[one]) for one in self._best()]

    def on_other_scale(self, candidate: Candidate) -> list[Fit]:
        """The candidate's fit with no transforms, or if it has none in logs, where that can be."""
        k = len(self._powers)
        if k > _MOST_MIXED_SERIES or not np.nanmin(self.data.values) > 0:
            return []
        other = replace(candidate, transform=(0.0 if np.isnan(self._powers).all() else None,) * k)
        with suppress(InputError):
            settings = Settings("exact", 1, _MOST_ITERATIONS)
            return [other.model._fitted(self.data, self._exog or None, settings)]
        return []

    def _season(self, p: int, q: int) -> tuple[int, int, int, int] | None:
        seasonal_d, period = self._differences.seasonal_d, self._differences.period
        return (p, seasonal_d, q, period) if p or seasonal_d or q else None

    def _best(self) -> list[Candidate]:
        return sorted(self.fits, key=lambda one: self.fits[one].bic)

    def _try(self, candidates: Iterable[Candidate]) -> None:
        for candidate in list(candidates):
            self.attempt(candidate, self._exog)
            if candidate in self.fits and _is_at_false_peak(self.fits[candidate]):
                self.reject(
                    candidate,
                    "A moving-average root is on the unit circle, where the likelihood of a mixed "
                    "model has a false peak.",
                )


def _is_at_false_peak(fit: Fit) -> bool:
    p, _, q = fit.order
    return bool(p and q and np.abs(fit.roots.theta).min(initial=np.inf) <= 1.01)


def autoregressive_orders(values: Array) -> list[int]:
    """The orders that BIC and Hannan and Quinn's criterion choose for complete rows, (n, k)."""
    with suppress(InputError):
        table = stepwise_ar(prepare(values), stepwise_orders(*values.shape))
        return [table.best_order("bic"), table.best_order("hq")]
    return []


def stepwise_orders(rows: int, k: int) -> int:
    """How far the stepwise autoregression goes by default."""
    return max(1, min(8, rows // (4 * k)))
