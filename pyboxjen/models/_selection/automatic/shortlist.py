"""The models that are worth fitting to one series. Each choice adds a sentence to `reasons`.

A short series seldom shows whether its trend will last, or whether it is better in logs, and a
forecast that bets on one answer is often far out. So tests only rule out what is clearly wrong,
and the shortlist keeps a model for each answer that remains.
"""

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._selection import evidence as _evidence
from pyboxjen.models._selection.automatic.seasons import LONGEST_SHORT_SEASON
from pyboxjen.models._selection.candidates import Candidate
from pyboxjen.models._selection.search import autoregressive_orders

Season = tuple[int, int, int, int] | None
# An order (p, d, q), and whether the model has a constant.
Form = tuple[tuple[int, int, int], bool]

# A level that moves, the same with a drift, and a level that returns to its mean.
_BASIC_FORMS: list[Form] = [((0, 1, 1), False), ((0, 1, 1), True), ((1, 0, 0), True)]
# A trend that dies away, and one that returns to the drift.
_DAMPED_FORMS: list[Form] = [((1, 1, 1), False), ((1, 1, 1), True)]
# A slope that moves for good.
_CURVING_FORMS: list[Form] = [((0, 2, 2), False), ((1, 2, 0), False)]
# After a seasonal difference: a trend that moves, and one that holds.
_SEASONAL_FORMS: list[Form] = [((0, 1, 1), False), ((1, 0, 1), True)]
# For noise: a level that moves slowly if at all, and one that holds.
_LEVEL_FORMS: list[Form] = [((0, 1, 1), False), ((1, 0, 0), True), ((0, 0, 0), True)]
_RANDOM_WALKS: list[Form] = [((0, 1, 0), False), ((0, 1, 0), True)]

_FEWEST_FOR_DRIFT = 4
# The von Neumann ratio that rules out a random walk, and the t that a very short drift needs.
_SCATTER, _STEADY = 2.0, 0.5
FEWEST_FOR_COEFFICIENTS = 10
_FEWEST_FOR_HIGHER_ORDERS = 60
_LONGEST_DIFFERENCED_SEASON = 200
_SEASONAL_P_VALUE = 0.001
# Above this autocorrelation of the changes, a series is too smooth for one difference alone.
_SMOOTH = 0.8
# Over a narrower range than this, logs are all but a straight line.
_LEAST_RATIO_FOR_LOGS = 1.2
# Smaller values are lost to rounding in the square roots that join logs to the data's units.
_SMALLEST_FOR_LOGS = 1e-16


def shortlist(
    series: Array, effects: Array, period: int, allow_negative: bool, reasons: list[str]
) -> list[Candidate]:
    """Every form of model that the evidence allows, for the series and perhaps for its logs.

    The evidence is of the series less the `effects` of its regressors.
    """
    given, series = series, series - effects
    known = int((~np.isnan(series)).sum())
    seasonal = period > 1 and _has_season(series, period, reasons)
    if known < FEWEST_FOR_COEFFICIENTS and not seasonal:
        forms = _simplest_forms(series[~np.isnan(series)])
        return [Candidate(order, None, constant, (None,)) for order, constant in forms]
    complete = _evidence.filled(series[:, None])[:, 0]
    models: list[tuple[Form, Season]] = []
    if seasonal and period <= _LONGEST_DIFFERENCED_SEASON:
        yearly = complete[period:] - complete[:-period]
        # Θ links rows a season apart, so it needs some such pairs among the differences.
        has_theta = len(yearly) > period + 2
        season = (0, 1, 1, period) if has_theta else (0, 1, 0, period)
        simple = [] if has_theta else [((0, 0, 0), False), ((0, 0, 0), True)]
        models += [(form, season) for form in [*_SEASONAL_FORMS, *simple, *_higher(yearly, 0)]]
    if 1 < period <= min(LONGEST_SHORT_SEASON, known / 3):
        season = (1, 0, 1, period) if seasonal else (1, 0, 0, period)
        models += [(form, season) for form in _BASIC_FORMS]
    if not (seasonal and models and period <= LONGEST_SHORT_SEASON):
        models += [(form, None) for form in _unseasonal_forms(complete, reasons)]
    return [
        Candidate(order, season, constant, (power,))
        for power in _powers(given, allow_negative, reasons)
        for (order, constant), season in models
    ]


def _only_scatters(values: Array) -> bool:
    """Von Neumann's ratio is about 2 for noise, and far less for a level that moves."""
    return bool(np.mean(np.diff(values) ** 2) > _SCATTER * values.var(ddof=1))


def _simplest_forms(values: Array) -> list[Form]:
    """For a few values: their mean if they only scatter, and a drift only if it is plain."""
    if _only_scatters(values):
        return [((0, 0, 0), True)]
    changes = np.diff(values)
    is_steady = abs(changes.sum()) > _STEADY * changes.std(ddof=1) * np.sqrt(len(changes))
    return _RANDOM_WALKS if len(values) >= _FEWEST_FOR_DRIFT and is_steady else _RANDOM_WALKS[:1]


def _has_season(series: Array, period: int, reasons: list[str]) -> bool:
    if len(series) < period + max(4, period // 2):
        reasons.append(f"There are too few rows to judge a season of {period}.")
        return False
    scales = [series, np.log(series)] if np.nanmin(series) > 0 else [series]
    p_value = min(_evidence.seasonal_p_value(one, period) for one in scales)
    # Two or three seasons give the test little power, and a season is the likelier case.
    limit = _SEASONAL_P_VALUE if len(series) > 3 * period else 0.02
    finding = f"an F test of the seasonal means gives p {_p_text(p_value)}"
    if p_value < limit:
        reasons.append(f"There is a clear pattern every {period} rows: {finding}.")
    else:
        reasons.append(f"There is no clear pattern every {period} rows: {finding}.")
    return p_value < limit


def _p_text(p_value: float) -> str:
    return "< 0.0001" if p_value < 1e-4 else f"= {p_value:.2g}"


def _unseasonal_forms(series: Array, reasons: list[str]) -> list[Form]:
    size, changes, tests = float(np.abs(series).max()), np.diff(series), []
    if len(series) >= _FEWEST_FOR_HIGHER_ORDERS:
        tests = _evidence.tests_of_differences(series, size, 2, alone=True)
    if tests and tests[0].rejects_unit_root and not tests[0].rejects_stationarity:
        reasons.append(f"The series needs no ordinary difference: {tests[0]}.")
        return [((1, 0, 0), True), ((1, 0, 1), True), *_higher(series, 0)]
    if _only_scatters(series):
        reasons.append("No random walk or drift was tried, since the values only scatter.")
        return [*_LEVEL_FORMS, *_higher(series, 0)]
    forms = [
        *_RANDOM_WALKS,
        *_BASIC_FORMS,
        *_DAMPED_FORMS,
        *_higher(series, 0),
        *_higher(series, 1),
    ]
    if len(tests) == 2 and tests[1].needs_difference:
        finding = f"after one difference {tests[1]}"
    elif _evidence.varies(changes, size) and (link := _evidence.correlation(changes, 1)) > _SMOOTH:
        finding = f"each change is like the last, with a correlation of {link:.2f}"
    else:
        return forms
    reasons.append(f"A second difference was tried too: {finding}.")
    return [*forms, *_CURVING_FORMS]


def _higher(series: Array, d: int) -> list[Form]:
    """A longer autoregression, if there are rows enough to show that it is needed."""
    if len(series) < _FEWEST_FOR_HIGHER_ORDERS:
        return []
    order = min(autoregressive_orders(np.diff(series, d)[:, None]), default=0)
    return [((order, d, 0), d == 0)] if order > 1 else []


def _powers(series: Array, allow_negative: bool, reasons: list[str]) -> list[float | None]:
    least, greatest = np.nanmin(series), np.nanmax(series)
    if 0 < greatest < _SMALLEST_FOR_LOGS:
        return [None]
    if allow_negative:
        reasons.append("Logs were not tried, since the series may go below zero.")
    elif least <= 0:
        reasons.append("Logs were not tried, since some values are zero or below.")
    elif greatest < _LEAST_RATIO_FOR_LOGS * least:
        reasons.append("Logs were not tried, since the values vary too little for them to matter.")
    else:
        return [None, 0.0]
    return [None]
