"""The search among low orders for the model with the least BIC."""

import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.stepwise import stepwise_ar
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.box_cox import box_cox
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import prepare
from pyboxjen.models._engine.estimation import ConvergenceWarning
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._specification.varma import VARMA

# Bounds on the search, which keep it to a few seconds.
_MOST_ROWS, _MOST_ITERATIONS = 2000, 150
_MOST_MIXED_SERIES = 4
_MOST_SEASONAL_STATES = 60  # the period times the number of series


@dataclass(frozen=True)
class Candidate:
    """Orders that were tried, and their BIC. `transform` has a power or None for each series."""

    order: tuple[int, int, int]
    seasonal: tuple[int, int, int, int] | None
    constant: bool
    transform: tuple[float | None, ...]
    bic: float = np.nan

    @property
    def model(self) -> VARMA:
        """The model, ready to fit."""
        return VARMA(
            self.order, seasonal=self.seasonal, constant=self.constant, transform=self.transform
        )

    def __str__(self) -> str:
        season = "({},{},{}){}".format(*self.seasonal) if self.seasonal else ""
        return "({},{},{})".format(*self.order) + season + " with a constant" * self.constant


class Search:
    """Fits a few low orders, one part of the model at a time, and ranks them by BIC."""

    def __init__(
        self,
        data: Data,
        powers: Array,
        differences: Differences,
        progress: Callable[[str], object] | None,
    ) -> None:
        rows = max(_MOST_ROWS, 4 * differences.period, 20 * len(powers))
        self.data = Data(data.values[-rows:], data.names, None)
        self._powers, self._differences, self._progress = powers, differences, progress
        self._fits: dict[Candidate, Fit | None] = {}
        self._refusal: InputError | None = None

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
        pairs = [(p, 0) for p in sorted({0, 1, 2, *self._autoregressive_orders()})]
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
        self._try(replace(one, seasonal=season) for one in self._best(2) for season in seasons)
        if d + seasonal_d == 1:
            # A drift can stand in for an autoregression, so the simplest orders get one too.
            simple = [replace(start, order=(0, d, q)) for q in range(1 + mixed)]
            self._try(replace(one, constant=True) for one in [*self._best(3), *simple])
        if not self._best(1):
            raise self._refusal or InputError("No model converged. Plot the series and check it.")
        return [
            (replace(one, bic=fit.bic), fit) for one in self._best(None) if (fit := self._fits[one])
        ]

    def _season(self, p: int, q: int) -> tuple[int, int, int, int] | None:
        seasonal_d, period = self._differences.seasonal_d, self._differences.period
        return (p, seasonal_d, q, period) if p or seasonal_d or q else None

    def _autoregressive_orders(self) -> list[int]:
        values = self._differences.of(box_cox(self.data.values, self._powers))
        with suppress(InputError):
            table = stepwise_ar(prepare(values), stepwise_orders(*values.shape))
            return [table.best_order("bic"), table.best_order("hq")]
        return []

    def _best(self, count: int | None) -> list[Candidate]:
        scores = {one: fit.bic for one, fit in self._fits.items() if fit}
        return sorted(scores, key=scores.__getitem__)[:count]

    def _try(self, candidates: Iterable[Candidate]) -> None:
        k = len(self._powers)
        rows = len(self.data.values) - self._differences.lost
        for candidate in list(candidates):
            matrices = sum(candidate.order[::2]) + sum((candidate.seasonal or ())[::2])
            # BIC cannot be trusted with fewer than five rows for each coefficient of an equation.
            if candidate in self._fits or 5 * matrices * k > rows:
                continue
            if self._progress:
                self._progress(str(candidate))
            self._fits[candidate] = None
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore", ConvergenceWarning)
                    fit = candidate.model.fit(self.data, starts=1, max_iterations=_MOST_ITERATIONS)
            except InputError as error:
                self._refusal = self._refusal or error
                continue
            if fit.converged and (not matrices or _is_sound(fit)):
                self._fits[candidate] = fit


def _is_sound(fit: Fit) -> bool:
    """Whether the fit is free of the false peak where a mixed model's roots reach the circle."""
    roots = fit.roots
    return not (len(roots.phi) and len(roots.theta)) or np.abs(roots.theta).min() > 1.01


def stepwise_orders(rows: int, k: int) -> int:
    """How far the stepwise autoregression goes by default."""
    return max(1, min(8, rows // (4 * k)))
