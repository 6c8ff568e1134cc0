"""The evidence in one series for a season, a logarithm and a difference."""

from typing import NamedTuple

import numpy as np

from pyboxjen.models._basics.arrays import Array

# Seasons that are looked for in undated rows: quarters, days, months, hours and weeks.
_USUAL_PERIODS = (4, 7, 12, 24, 52)
# Beyond this correlation at its lag, a difference lowers the variance.
STRONG = 0.5
# Asymptotic critical values, with a mean and no trend: Kwiatkowski, Phillips, Schmidt and Shin
# (1992) at 5%, and Fuller (1976) at 1% and 5%.
_KPSS_LIMIT, _DICKEY_FULLER_STRICT, _DICKEY_FULLER_USUAL = 0.463, -3.43, -2.86


def varies(series: Array, size: float) -> bool:
    """Whether the series moves by more than the rounding of numbers of this size."""
    return len(series) > 1 and float(np.ptp(series)) > 1e-11 * size


def correlation(series: Array, lag: int) -> float:
    """The sample autocorrelation at one lag."""
    centred = series - series.mean()
    return float(centred[lag:] @ centred[:-lag] / (centred @ centred))


def seasonal_strength(series: Array, period: int) -> float:
    """The correlation one season apart, once a moving average has taken out the trend."""
    if len(series) < 3 * period:
        return 0.0
    sums, half = np.cumsum(np.append(0.0, series - series.mean())), period // 2
    trend = (sums[period:] - sums[:-period]) / period
    trend = trend if period % 2 else (trend[1:] + trend[:-1]) / 2
    rest = series[half:-half] - series.mean() - trend
    if not varies(rest, float(np.abs(series).max())):
        return 0.0
    # A curved trend leaves a smooth remainder, which is correlated at every lag.
    background = max(0.0, min(correlation(rest, lag) for lag in range(1, period, 1 + half // 8)))
    peak = correlation(rest, period) - background
    if peak < 2 / np.sqrt(len(rest)):
        return 0.0
    return min(1.0, peak * len(rest) / (len(rest) - period))


def find_period(columns: Array) -> int | None:
    """The usual period, if any, at which these undated series repeat strongly."""
    strengths = {
        period: float(np.mean([seasonal_strength(series, period) for series in columns]))
        for period in _USUAL_PERIODS
        if columns.shape[1] >= 4 * period
    }
    # A season of 4 also repeats after 12 and 24 rows, so the shortest of the best is taken.
    needed = max(STRONG, max(strengths.values(), default=0.0) - 0.1)
    return next((period for period, strength in strengths.items() if strength > needed), None)


def _lagged(series: Array, lags: list[int], first: int) -> Array:
    """A constant and these lags of the rows from `first` on."""
    columns = [series[first - lag : len(series) - lag] for lag in lags]
    return np.column_stack([np.ones(len(series) - first), *columns])


def _squares(regressors: Array, target: Array) -> float:
    residuals = target - regressors @ np.linalg.lstsq(regressors, target, rcond=None)[0]
    return max(float(residuals @ residuals), 1e-20)


def _standard(series: Array) -> Array:
    return np.asarray((series - series.mean()) / series.std())


def spread_power(series: Array, period: int | None) -> float | None:
    """The slope of log spread on log level, over stretches of the series, if it calls for logs.

    Logs suit a slope of 1 and the series as it is suits 0, so the line is drawn at a half.
    """
    length = period if period and 4 <= period <= len(series) / 4 else min(12, len(series) // 8 + 2)
    count = len(series) // length
    if series.min() <= 0 or count < 4:
        return None
    stretches = series[-count * length :].reshape(count, length)
    levels, spreads = stretches.mean(axis=1), stretches.std(axis=1)
    if levels.max() < 1.2 * levels.min() or not spreads.all():
        return None
    x, y = np.log(levels) - np.log(levels).mean(), np.log(spreads) - np.log(spreads).mean()
    slope = float(x @ y / (x @ x))
    stderr = np.sqrt(((y - slope * x) ** 2).sum() / (count - 2) / (x @ x))
    return slope if slope > max(0.5, 3 * stderr) else None


class Wandering(NamedTuple):
    """Two tests with opposite hypotheses. Each alone asks for too many differences."""

    kpss: float
    dickey_fuller: float

    def needs_difference(self, *, alone: bool) -> bool:
        """A needless difference costs more among several series, so they get one less readily."""
        limit = _DICKEY_FULLER_STRICT if alone else _DICKEY_FULLER_USUAL
        return self.kpss > _KPSS_LIMIT and self.dickey_fuller > limit


def wandering(series: Array) -> Wandering:
    """KPSS's statistic for a fixed level, and the augmented Dickey-Fuller t for a unit root."""
    standard = _standard(series)
    return Wandering(_kpss(standard, int(3 * len(series) ** 0.5 / 13)), _dickey_fuller(standard))


def _kpss(standard: Array, lags: int) -> float:
    weighted = [(1 - lag / (lags + 1)) * correlation(standard, lag) for lag in range(1, lags + 1)]
    sums = np.cumsum(standard)
    return float(sums @ sums / len(standard) ** 2 / (1 + 2 * sum(weighted)))


def _dickey_fuller(standard: Array) -> float:
    """With the number of lagged differences that AIC prefers, all fitted to the same rows."""
    steps, most = (
        np.diff(standard),
        min(int(12 * (len(standard) / 100) ** 0.25), len(standard) // 6),
    )
    design = np.column_stack([standard[most:-1], _lagged(steps, list(range(1, most + 1)), most)])
    target = steps[most:]
    width = min(
        range(2, most + 3),
        key=lambda width: len(target) * np.log(_squares(design[:, :width], target)) + 2 * width,
    )
    inverse = np.linalg.pinv(design[:, :width])
    variance = _squares(design[:, :width], target) / (len(target) - width)
    return float(inverse[0] @ target / np.sqrt(variance * inverse[0] @ inverse[0]))
