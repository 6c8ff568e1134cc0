"""From the evidence to the preparation of the series. Each choice adds a sentence to `reasons`."""

from collections.abc import Iterable

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._data.intake import Data, listed
from pyboxjen.models._selection import evidence as _evidence

FEWEST_ROWS = 12
# The tests for a wandering level have ample power long before this.
_MOST_TESTED = 3000


def _named(names: Iterable[str], chosen: Iterable[object]) -> str:
    return listed(name for name, flag in zip(names, chosen, strict=True) if flag)


def choose_period(data: Data, reasons: list[str]) -> int | None:
    """The season that the dates imply; or with no calendar to go by, one that the rows show."""
    if getattr(data.index, "unit", "counter") != "counter":
        period: int | None = data.index.period
        return period
    if period := _evidence.find_period(data.values.T):
        reasons.append(f"The rows have no dates, but a pattern repeats every {period} of them.")
    return period


def choose_powers(data: Data, period: int | None, reasons: list[str]) -> Array:
    """Box-Cox powers: 0 for each series that is better in logs, and NaN for the others."""
    slopes = [_evidence.spread_power(series, period) for series in data.values.T]
    reasons.extend(
        f"Take logs of {name!r}: its swings grow with its level (as the power {slope:.1f})."
        for name, slope in zip(data.names, slopes, strict=True)
        if slope
    )
    return np.array([0.0 if slope else np.nan for slope in slopes])


def choose_seasonal_d(levels: Data, period: int | None, reasons: list[str]) -> int:
    """One seasonal difference if any series has a strong season."""
    if period is None:
        return 0
    if len(levels.values) < max(3 * period, period + FEWEST_ROWS):
        reasons.append(f"There are too few rows to judge a season of {period}.")
        return 0
    strengths = np.array([_evidence.seasonal_strength(one, period) for one in levels.values.T])
    if strengths.max() <= _evidence.STRONG:
        reasons.append(f"No seasonal difference: there is no strong pattern every {period} rows.")
        return 0
    reasons.append(
        f"Difference at lag {period}: the season is strong in "
        f"{_named(levels.names, strengths > _evidence.STRONG)} (correlation "
        f"{strengths.max():.2f} about the trend)."
    )
    return 1


def _differences_needed(series: Array, size: float, most: int, alone: bool) -> int:
    for d in range(most):
        steps = np.diff(series)
        if len(series) < FEWEST_ROWS or not _evidence.varies(steps, size):
            return d
        # A second difference is seldom right, so it must also lower the variance.
        if d and steps.var() > series.var():
            return d
        if not _evidence.wandering(series).needs_difference(alone=alone):
            return d
        series = steps
    return most


def choose_d(levels: Data, seasonal: Differences, reasons: list[str]) -> int:
    """The number of differences that every series needs."""
    sizes = np.abs(levels.values).max(axis=0)
    needs = [
        _differences_needed(series, size, 2 - min(seasonal.seasonal_d, 1), len(sizes) == 1)
        for series, size in zip(seasonal.of(levels.values)[-_MOST_TESTED:].T, sizes, strict=True)
    ]
    d, still = min(needs), "still " * bool(seasonal.seasonal_d)
    tests = "(KPSS and Dickey-Fuller tests)"
    if d:
        what = "level and the slope wander" if d > 1 else f"level {still}wanders"
        reasons.append(f"Difference {'twice' if d > 1 else 'once'}: the {what} {tests}.")
    elif not any(needs):
        reasons.append(f"No ordinary difference: the level does not clearly wander {tests}.")
    else:
        reasons.append(
            f"No ordinary difference: the level wanders only in {_named(levels.names, needs)} "
            f"{tests}, which the autoregression can follow."
        )
    return d
