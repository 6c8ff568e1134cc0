"""From the evidence to the preparation of the series. Each choice adds a sentence to `reasons`."""

from collections.abc import Iterable

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._data.intake import Data, listed
from pyboxjen.models._selection import evidence as _evidence
from pyboxjen.models._selection.evidence import FEWEST_ROWS, UnitRootTests

# Seasons that are looked for in undated rows: quarters, days, months, hours and weeks.
_USUAL_PERIODS = (4, 7, 12, 24, 52)


def _named(names: Iterable[str], chosen: Iterable[object]) -> str:
    return listed(name for name, flag in zip(names, chosen, strict=True) if flag)


def choose_period(data: Data, reasons: list[str]) -> int | None:
    """The season that the dates imply; or with no calendar to go by, one that the rows show."""
    if getattr(data.index, "unit", "counter") != "counter":
        period: int | None = data.index.period
        return period
    if period := _evidence.find_period(data.values.T, _USUAL_PERIODS, 4):
        reasons.append(f"The rows have no dates, but a pattern repeats every {period} of them.")
    return period


def choose_powers(data: Data, period: int | None, reasons: list[str]) -> Array:
    """Box-Cox powers: 0 for each series that is better in logs, and NaN for the others."""
    slopes = [_evidence.spread_power(series, period) for series in data.values.T]
    reasons.extend(
        f"Take logs of {name!r}: its swings grow with its level (a regression of log spread on log "
        f"level has slope {slope:.1f})."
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
        reasons.append(
            f"No seasonal difference: there is no strong pattern every {period} rows (the "
            f"autocorrelation about the trend is not above {_evidence.STRONG})."
        )
        return 0
    reasons.append(
        f"Difference at lag {period}: the season is strong in "
        f"{_named(levels.names, strengths > _evidence.STRONG)} (autocorrelation "
        f"{strengths.max():.2f} about the trend)."
    )
    return 1


def differences_reason(tests: list[UnitRootTests], name: str = "") -> str:
    """The ordinary differences that one series needs, and the tests that decided."""
    d, where = sum(test.needs_difference for test in tests), f"in {name!r}, " if name else ""
    if d > 1:
        return f"Difference twice: {where}after one difference {tests[1]}."
    if d:
        return f"Difference once: {where}{tests[0]}."
    finding = tests[0] if tests else "the series is too short or too regular to test"
    return f"No ordinary difference: {where}{finding}."


def choose_d(levels: Data, seasonal: Differences, reasons: list[str]) -> int:
    """The number of differences that every series needs."""
    sizes, alone = np.abs(levels.values).max(axis=0), len(levels.names) == 1
    tests = [
        _evidence.tests_of_differences(series, size, 1 if seasonal.seasonal_d else 2, alone)
        for series, size in zip(seasonal.of(levels.values).T, sizes, strict=True)
    ]
    needs = [sum(test.needs_difference for test in each) for each in tests]
    decider = int(np.argmin(needs))
    reasons.append(differences_reason(tests[decider], "" if alone else levels.names[decider]))
    if any(needs) and not needs[decider]:
        reasons.append(
            f"The tests find a unit root only in {_named(levels.names, needs)}, which the "
            "autoregression can follow."
        )
    return needs[decider]
