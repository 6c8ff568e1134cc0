"""Ordinary and seasonal differences."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pyboxjen.models._basics.arrays import Array, as_list, whole_number
from pyboxjen.models._basics.operators import Operator, differencing


class Differences(NamedTuple):
    """(1 − B)^d (1 − B^period)^seasonal_d, and (1 − B^l) for each l in `other_lags`."""

    d: int = 0
    seasonal_d: int = 0
    period: int = 1
    other_lags: tuple[int, ...] = ()

    @property
    def lost(self) -> int:
        """The number of rows that differencing uses up."""
        return self.d + self.seasonal_d * self.period + sum(self.other_lags)

    @property
    def lags(self) -> list[int]:
        """The lag of each difference."""
        return [*self.other_lags, *[self.period] * self.seasonal_d, *[1] * self.d]

    def operator(self, k: int) -> Operator:
        """The differences as an operator on k series."""
        return differencing(self.d, self.seasonal_d, self.period, k, self.other_lags)

    def of(self, values: Array) -> Array:
        """The differenced rows of (..., n, k)."""
        for lag in self.lags:
            values = values[..., lag:, :] - values[..., :-lag, :]
        return values

    def continued(self, past: Array, future: Array) -> Array:
        """The rows after `past` whose differences are `future`."""
        operator = self.operator(future.shape[-1])
        recent = past[..., past.shape[-2] - self.lost :, :]
        known = np.concatenate([recent, np.zeros_like(future)], axis=-2)
        return operator.solve(future - operator.apply(known)[..., self.lost :, :])

    def with_lags(self, lags: Sequence[int]) -> "Differences":
        """These differences and one at each of `lags`. Without a period, the longest gives it."""
        period = self.period if self.period > 1 else max(lags, default=1)
        return Differences(
            self.d + lags.count(1),
            self.seasonal_d + (lags.count(period) if period > 1 else 0),
            period,
            tuple(sorted([*self.other_lags, *(lag for lag in lags if lag not in (1, period))])),
        )


def checked_lags_of_differences(lags: object, name: str) -> list[int]:
    """The lags of differences, from one number or several."""
    return [whole_number(lag, f"A lag in {name}", 1) for lag in as_list(lags)]


def checked_differences(
    d: object, seasonal_d: object, period: object, seasonal: bool
) -> Differences:
    """Differences from users' arguments. `seasonal` says that the model needs the period too."""
    times = whole_number(seasonal_d, "The number of seasonal differences")
    length = whole_number(period, "The seasonal period", 2) if times or seasonal else 1
    return Differences(whole_number(d, "The number of differences"), times, length)
