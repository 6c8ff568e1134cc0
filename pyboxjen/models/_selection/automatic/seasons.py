"""A series' season, and the waves that stand for cycles too long for a seasonal ARIMA."""

from typing import NamedTuple

import numpy as np

from pyboxjen._times import Timeline, as_timeline, longer_cycle
from pyboxjen.models._basics.arrays import Array, whole_number
from pyboxjen.models._data.intake import Data
from pyboxjen.models._selection.candidates import MOST_ROWS
from pyboxjen.models._selection.evidence import AS_GOOD, filled, find_period, seasonal_strength

_DAYS_A_YEAR = 365.2425
# Looked for in undated rows: quarters, weekdays, days, months, hours, half-hours and weeks, the
# hours of a week and the days of a year.
_USUAL_PERIODS = (4, 5, 7, 12, 24, 48, 52, 168, 365)
_OTHER_PERIODS = range(2, 61)
# In undated rows, the longer cycle that goes with a week of days, or a day of hours or half-hours.
_LIKELY_CYCLES = {7: _DAYS_A_YEAR, 24: 168.0, 48: 336.0}
# Seasonal coefficients are slow to fit, and too many to learn, beyond this.
LONGEST_SHORT_SEASON = 24
_MOST_HARMONICS, _MOST_WAVES = 36, 16


class Seasons(NamedTuple):
    """`period` is 1 for no season. `cycles` are the lengths, in rows, that waves may describe."""

    period: int
    cycles: tuple[float, ...]


def _calendar(data: Data) -> Timeline | None:
    timeline = as_timeline(data.index)
    return None if timeline is None or timeline.unit == "counter" else timeline


def period_of(data: Data, period: int | None, reasons: list[str]) -> int:
    """The period that was given, or that the dates imply, or that undated rows show; else 1."""
    if period is not None:
        return whole_number(period, "period", 1)
    if timeline := _calendar(data):
        if timeline.period:
            reasons.append(f"The dates imply a season of {timeline.period} rows.")
        return timeline.period or 1
    if found := _undated_period(filled(data.values[-MOST_ROWS:]).T):
        reasons.append(f"The rows have no calendar, but a pattern repeats every {found} of them.")
    return found or 1


def _undated_period(columns: Array) -> int | None:
    usual = find_period(columns, _USUAL_PERIODS, 3)
    # Any other length needs more evidence, since a business cycle or the sunspots can mimic it.
    other = find_period(columns, _OTHER_PERIODS, 6, 0.75)
    if usual is None or other is None:
        return usual or other
    gain = np.mean(
        [seasonal_strength(one, other) - seasonal_strength(one, usual) for one in columns]
    )
    return other if gain > AS_GOOD else usual


def seasons_of(data: Data, period: int | None, reasons: list[str]) -> Seasons:
    """The season, and the calendar's longer cycle: a year of days or weeks, or a week of hours."""
    length, timeline = period_of(data, period, reasons), _calendar(data)
    cycles = [float(length)] if length > LONGEST_SHORT_SEASON else []
    longer = longer_cycle(timeline) if timeline else _LIKELY_CYCLES.get(length)
    if longer and period != 1:
        # A year of 52.18 weeks replaces one of 52.
        cycles = [*(cycle for cycle in cycles if abs(cycle / longer - 1) > 0.02), longer]
    return Seasons(length, tuple(cycles))


def waves(frequencies: tuple[float, ...], first: int, rows: int) -> dict[str, Array]:
    """A cosine and a sine for each frequency, in cycles a row, as regressors from row `first`."""
    angles = 2 * np.pi * np.outer(frequencies, np.arange(first, first + rows))
    return {
        f"{wave.__name__} {1 / frequency:.7g}": wave(angle)
        for frequency, angle in zip(frequencies, angles, strict=True)
        for wave in (np.cos, np.sin)
    }


def significant_waves(series: Array, seasons: Seasons) -> tuple[float, ...]:
    """The frequencies of the cycles' harmonics that lower BIC in an autoregression with a trend.

    `series` has no missing values. A cycle must be seen nearly twice.
    """
    rows, period = len(series), seasons.period
    harmonics = {
        round(number / cycle, 12)
        for cycle in seasons.cycles
        if rows >= 1.9 * cycle
        for number in range(1, min(_MOST_HARMONICS + 1, int(cycle / 2.05) + 1, rows // 8))
    }
    lags = [1, 2, 3]
    if 1 < period <= LONGEST_SHORT_SEASON:
        # The short season has its own coefficients, so its harmonics are left to them.
        harmonics = {one for one in harmonics if not repeats_within(one, period)}
        lags = sorted({*lags, period, period + 1})
    if not harmonics or rows < 4 * lags[-1]:
        return ()
    frequencies, first = tuple(sorted(harmonics)), lags[-1]
    standard = (series - series.mean()) / series.std()
    design = np.column_stack(
        [
            *waves(frequencies, first, rows - first).values(),
            *(standard[first - lag : rows - lag] for lag in lags),
            np.vander(np.linspace(-1, 1, rows - first), 2),
        ]
    )
    inverse = np.linalg.pinv(design.T @ design, hermitian=True)
    estimates = inverse @ design.T @ standard[first:]
    residuals = standard[first:] - design @ estimates
    variance = max(residuals @ residuals / max(len(design) - len(estimates), 1), 1e-20)
    squared_t = (estimates**2 / (variance * inverse.diagonal()))[: 2 * len(frequencies)]
    gains = squared_t.reshape(-1, 2).sum(axis=1)
    strongest = sorted(np.argsort(-gains)[:_MOST_WAVES])
    return tuple(frequencies[place] for place in strongest if gains[place] > 2 * np.log(rows))


def repeats_within(frequency: float, period: int) -> bool:
    """Whether a wave repeats, or nearly, after `period` rows: a seasonal difference removes it."""
    turns = frequency * period
    return round(turns) > 0 and abs(turns / round(turns) - 1) < 0.005
