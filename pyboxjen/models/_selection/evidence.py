"""The evidence in one series for a season, a logarithm and a difference."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from pyboxjen.models._basics.arrays import Array

FEWEST_ROWS = 12
# The unit-root tests have ample power long before this.
_MOST_TESTED = 3000
# Beyond this correlation at its lag, a difference lowers the variance.
STRONG = 0.5
# Seasons whose strengths are this close cannot be told apart.
AS_GOOD = 0.1
# Asymptotic critical values, with a mean and no trend: Kwiatkowski, Phillips, Schmidt and Shin
# (1992) at 5%, and Fuller (1976) at 1% and 5%.
_KPSS_LIMIT, _DICKEY_FULLER_STRICT, _DICKEY_FULLER_USUAL = 0.463, -3.43, -2.86
_HUBER_ROUNDS = 10


def filled(values: Array) -> Array:
    """Rows (n, k) with each missing value put on the line between its neighbours.

    That is good enough for the tests here. The models are fitted to what was observed.
    """
    rows, result = np.arange(len(values)), values.copy()
    for series in result.T:
        if (missing := np.isnan(series)).any() and not missing.all():
            series[missing] = np.interp(rows[missing], rows[~missing], series[~missing])
    return result


def regression_effects(series: Array, regressors: Array, period: int) -> Array:
    """The regressors' effects on a series with gaps, before its noise has a model.

    Changes are regressed on changes and on seasonal means, by Huber's method, so that neither a
    trend, a season nor a wild value passes for an effect.
    """
    regressors = regressors[:, np.ptp(regressors, axis=0) > 0]
    if not regressors.size:
        return np.zeros(len(series))
    standard = (regressors - regressors.mean(axis=0)) / regressors.std(axis=0)
    rows = np.flatnonzero(~np.isnan(series))
    places = rows[1:] % (period if len(rows) >= 3 * period else 1)
    changes = np.diff(np.column_stack([standard, series])[rows], axis=0)
    weights = np.ones(len(changes))
    for _ in range(_HUBER_ROUNDS):
        sums = np.array([np.bincount(places, weights * column)[places] for column in changes.T])
        centred = changes - (sums / np.bincount(places, weights)[places]).T
        products = (centred[:, :-1].T * weights) @ centred
        # The ridge gives no effect to a regressor that is only a line or a seasonal pattern.
        slopes = np.linalg.solve(products[:, :-1] + 1e-9 * np.eye(len(products)), products[:, -1])
        errors = np.abs(centred[:, -1] - centred[:, :-1] @ slopes)
        if not (reach := 2 * np.median(errors)):
            break
        weights = reach / np.maximum(errors, reach)
    return np.asarray(standard @ slopes)


def unexplained(values: Array, regressors: Array, period: int | None) -> Array:
    """Rows (n, k), less the regressors' effects."""
    effects = [regression_effects(series, regressors, period or 1) for series in values.T]
    return np.asarray(values - np.transpose(effects))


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


def seasonal_p_value(series: Array, period: int) -> float:
    """The p-value of an F test for a mean at each place in the season. Values may be missing.

    The test is made about a straight line, which suits a stationary series, and on the
    differences, which suits one with a unit root. The stronger evidence counts.
    """
    standard = (series - np.nanmean(series)) / np.nanstd(series)
    about_a_line = np.array([standard, np.arange(len(series))])
    return min(_f_test(about_a_line, period), _f_test(np.diff(standard)[None], period))


def _f_test(variables: Array, period: int) -> float:
    """The p-value of seasonal means, in a regression of the first of `variables` on any others."""
    from scipy.special import fdtrc

    rows = np.flatnonzero(~np.isnan(variables[0]))
    variables, places = variables[:, rows], np.unique(rows % period, return_inverse=True)[1]
    counts = np.bincount(places)
    spare = len(rows) - len(counts) - len(variables) + 1
    if len(counts) < 2 or spare < 1:
        return 1.0
    means = np.array([np.bincount(places, variable) / counts for variable in variables])
    overall, within = (
        _squares(centred[1:].T, centred[0])
        for centred in (variables - variables.mean(axis=1)[:, None], variables - means[:, places])
    )
    ratio = max(overall - within, 0.0) / (len(counts) - 1) / (within / spare)
    return float(fdtrc(len(counts) - 1, spare, ratio))


def find_period(
    columns: Array, periods: Iterable[int], cycles: int, least: float = STRONG
) -> int | None:
    """The one of `periods`, if any, at which the series repeat strongly, `cycles` times over."""
    strengths = {
        period: float(np.mean([seasonal_strength(series, period) for series in columns]))
        for period in periods
        if columns.shape[1] >= cycles * period
    }
    best = max(strengths, key=strengths.__getitem__, default=None)
    if best is None or strengths[best] <= least:
        return None
    # A season of 4 also repeats after 12 and 24 rows, so the shortest that is as good is taken.
    needed = max(least, strengths[best] - AS_GOOD)
    return min(one for one in strengths if best % one == 0 and strengths[one] > needed)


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


class UnitRootTests(NamedTuple):
    """Two tests with opposite hypotheses. Each alone asks for too many differences."""

    kpss: float
    dickey_fuller: float
    dickey_fuller_limit: float

    @property
    def rejects_stationarity(self) -> bool:
        return self.kpss > _KPSS_LIMIT

    @property
    def rejects_unit_root(self) -> bool:
        return self.dickey_fuller <= self.dickey_fuller_limit

    @property
    def needs_difference(self) -> bool:
        return self.rejects_stationarity and not self.rejects_unit_root

    def __str__(self) -> str:
        """The finding of the test that decided, or of both if they agree."""
        kpss = f"stationarity ({self.kpss:.2f}, against a limit of {_KPSS_LIMIT})"
        fuller = (
            f"a unit root ({self.dickey_fuller:.2f}, against a limit of {self.dickey_fuller_limit})"
        )
        if self.needs_difference:
            return f"the KPSS test rejects {kpss}, and the Dickey-Fuller test allows {fuller}"
        findings = []
        if not self.rejects_stationarity:
            findings.append(f"the KPSS test allows {kpss}")
        if self.rejects_unit_root:
            findings.append(f"the Dickey-Fuller test rejects {fuller}")
        return ", and ".join(findings)


def unit_root_tests(series: Array, *, alone: bool = True) -> UnitRootTests:
    """KPSS's statistic for a fixed level, and the augmented Dickey-Fuller t for a unit root.

    A needless difference costs more among several series, so they get one less readily.
    """
    standard = _standard(series)
    return UnitRootTests(
        _kpss(standard, int(3 * len(series) ** 0.5 / 13)),
        _dickey_fuller(standard),
        _DICKEY_FULLER_STRICT if alone else _DICKEY_FULLER_USUAL,
    )


def tests_of_differences(series: Array, size: float, most: int, alone: bool) -> list[UnitRootTests]:
    """The tests of the series and of its differences, until one needs none or `most` do."""
    made: list[UnitRootTests] = []
    while len(made) < most and all(test.needs_difference for test in made):
        steps = np.diff(series)
        if len(series) < FEWEST_ROWS or not varies(steps, size):
            break
        # A second difference is seldom right, so it must also lower the variance.
        if made and steps.var() > series.var():
            break
        made.append(unit_root_tests(series[-_MOST_TESTED:], alone=alone))
        series = steps
    return made


def _kpss(standard: Array, lags: int) -> float:
    weighted = [(1 - lag / (lags + 1)) * correlation(standard, lag) for lag in range(1, lags + 1)]
    sums = np.cumsum(standard)
    return float(sums @ sums / len(standard) ** 2 / (1 + 2 * sum(weighted)))


def _dickey_fuller(standard: Array) -> float:
    """With the number of lagged differences that AIC prefers, all fitted to the same rows."""
    steps = np.diff(standard)
    # A series that seldom moves would be fitted exactly by a few lags, so only its moves count.
    most = min(int(12 * (len(standard) / 100) ** 0.25), int(np.count_nonzero(steps) + 1) // 6)
    design = np.column_stack([standard[most:-1], _lagged(steps, list(range(1, most + 1)), most)])
    target = steps[most:]
    width = min(
        range(2, most + 3),
        key=lambda width: len(target) * np.log(_squares(design[:, :width], target)) + 2 * width,
    )
    inverse = np.linalg.pinv(design[:, :width])
    variance = _squares(design[:, :width], target) / (len(target) - width)
    return float(inverse[0] @ target / np.sqrt(variance * inverse[0] @ inverse[0]))
