"""What each value of a series was expected to be, by medians, which a shock cannot pull."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._selection.evidence import regression_effects

# The level is the median of the last few values: one suits a random walk, and seven suit noise.
_MEMORIES = (1, 3, 7)
# So many seasons on each side give a row's seasonal effect, and so many rows its slope and spread.
_SEASONS_NEARBY, _SLOPE_REACH, _SPREAD_REACH = 3, 8, 12
FEWEST_SEASONS = 1.5
# The share of a slope that is left after each row in which the series is not followed.
_DAMPING = 0.9
# An error beyond this many standard deviations is left out of the spread.
_TRIM = 4.0
# The median of |x| for a standard normal x.
_NORMAL_MEDIAN = 0.6745


class Surprises(NamedTuple):
    """Values, what was expected of them, and the differences in standard deviations.

    `errors` are in logs if the series allows, and `scaled` is those over their spread. Logs magnify
    any change near zero, and the data's own units hide a collapse of a noisy series, so a shock
    must show in both.
    """

    values: Array
    expected: Array
    errors: Array
    scaled: Array
    in_units: Array

    @property
    def larger(self) -> Array:
        return np.maximum(np.abs(self.scaled), np.abs(self.in_units))

    @property
    def smaller(self) -> Array:
        return np.minimum(np.abs(self.scaled), np.abs(self.in_units))


class Expectations:
    """A level, a slope, a season and the regressors' effects, for a series with gaps.

    `least_spread` is a bound on the errors' standard deviation, in the data's units.
    """

    def __init__(
        self, values: Array, period: int, regressors: Array, in_logs: bool, least_spread: float
    ) -> None:
        self.in_logs, rows = in_logs, np.flatnonzero(~np.isnan(values))
        each, known = np.arange(len(values)), values[rows]
        if in_logs:
            positive = known[known > 0]
            self._for_zero = min(positive.min(), np.median(positive) / 100)
        scaled = self._scaled(values)
        effects = regression_effects(scaled, regressors, period)
        self._pattern = effects + _season(scaled - effects, period)
        adjusted = (scaled - self._pattern)[rows]
        self._slope = np.interp(each, rows[1:], _slopes(adjusted, rows))
        trend = np.cumsum(self._slope)
        flat = np.append(adjusted - trend[rows], np.nan)
        levels = {memory: _median(_windows(flat, memory, -1)) for memory in _MEMORIES}
        spreads = {memory: _spreads((flat - level)[None])[0] for memory, level in levels.items()}
        self.memory = min(spreads, key=spreads.__getitem__)
        earlier = np.searchsorted(rows, each)
        self._level = levels[self.memory][earlier] + trend
        # The rows that have passed unseen before each.
        self._unseen = (each - rows[earlier - 1] - 1).clip(0)
        centre = self._level + self._pattern
        in_units = _local_spread(values - self._unscaled(centre)).clip(least_spread)
        if in_logs:
            least = max(spreads[self.memory], least_spread / np.median(known))
            self._spreads = _local_spread(scaled - centre).clip(least), in_units
        else:
            self._spreads = (in_units.clip(spreads[self.memory]),) * 2

    def _scaled(self, values: Array) -> Array:
        return np.log(np.maximum(values, self._for_zero)) if self.in_logs else values

    def _unscaled(self, scaled: Array) -> Array:
        return np.exp(scaled) if self.in_logs else scaled

    def wander(self, unseen: NDArray[np.int_]) -> Array:
        """How much the errors grow when so many rows have passed unseen."""
        return np.sqrt(1 + unseen / self.memory)

    def _surprises(self, values: Array, centre: Array, spreads: list[Array]) -> Surprises:
        expected = self._unscaled(centre)
        errors, in_units = self._scaled(values) - centre, (values - expected) / spreads[1]
        return Surprises(values, expected, errors, errors / spreads[0], in_units)

    def one_step(self, values: Array) -> Surprises:
        """Each value beside what the rows before it led one to expect."""
        spreads = [spread * self.wander(self._unseen) for spread in self._spreads]
        return self._surprises(values, self._level + self._pattern, spreads)

    def from_row(self, row: int, values: Array) -> Surprises:
        """Values from `row` on, beside the course that the series was on before it."""
        leads = np.arange(len(values))
        gained = self._slope[row - 1] * (1 - _DAMPING**leads) / (1 - _DAMPING)
        centre = self._level[row] + gained + self._pattern[row + leads]
        spreads = [spread[row] * self.wander(self._unseen[row]) for spread in self._spreads]
        return self._surprises(values, centre, spreads)


def suits_logs(known: Array) -> bool:
    """Whether a series is above zero, but for a closure or one wild value."""
    return bool((known > 0).mean() > 0.6 and (known < 0).sum() <= 1)


def least_spread(known: Array) -> float:
    """A series that seldom moves has no spread, and yet its usual move is no shock."""
    if len(distinct := np.unique(known)) < 2:
        return 0.0
    if (known == 0).mean() >= 0.4:
        return float(np.median(np.abs(known[known != 0])))
    return float(min(np.diff(distinct).min(), np.median(np.abs(known)) / 10))


def _windows(values: Array, before: int, after: int) -> Array:
    """For each row, those from `before` rows earlier to `after` rows later; NaN beyond the ends."""
    padded = np.concatenate([np.full(before, np.nan), values, np.full(max(after, 0), np.nan)])
    return sliding_window_view(padded, before + after + 1)[: len(values)]


def _median(rows: Array) -> Array:
    """The median of what is known in each row, or NaN. NumPy's own is slow, and warns."""
    ordered, counts = np.sort(rows, axis=1), (~np.isnan(rows)).sum(axis=1)
    each = np.arange(len(rows))
    return np.asarray((ordered[each, (counts - 1) // 2] + ordered[each, counts // 2]) / 2)


def _spreads(rows: Array) -> Array:
    """The root mean square of each row's errors, without the wild ones."""
    sizes = np.abs(rows)
    spread = _median(sizes) / _NORMAL_MEDIAN
    for _ in range(2):
        tame = sizes <= _TRIM * spread[:, None]
        spread = np.sqrt((np.where(tame, sizes, 0.0) ** 2).sum(axis=1) / tame.sum(axis=1).clip(1))
    return np.asarray(spread)


def _local_spread(errors: Array) -> Array:
    """The spread among each row's neighbours. Near an end, they lie more to one side."""
    rows = np.flatnonzero(~np.isnan(errors))
    width = min(2 * _SPREAD_REACH + 1, len(rows))
    spreads = _spreads(sliding_window_view(errors[rows], width))
    return np.interp(np.arange(len(errors)), rows[width // 2 :][: len(spreads)], spreads)


def _slopes(values: Array, rows: NDArray[np.intp]) -> Array:
    """The change a row, from each value to the next: the mean of those nearby that are not wild."""
    changes = np.diff(values) / np.diff(rows)
    nearby = _windows(changes, _SLOPE_REACH, _SLOPE_REACH)
    centre = _median(nearby)
    apart = nearby - centre[:, None]
    tame = np.abs(apart) <= _TRIM * _spreads(apart)[:, None]
    return np.asarray(centre + np.where(tame, apart, 0.0).sum(axis=1) / tame.sum(axis=1).clip(1))


def _season(values: Array, period: int) -> Array:
    """Each row's seasonal effect, from the same place in other seasons."""
    season = np.zeros(len(values))
    if period == 1 or len(values) < FEWEST_SEASONS * period:
        return season
    reach = max(period // 2, 3)
    for _ in range(2):
        trend = _median(_windows(values - season, reach, reach))
        around = _windows(values - trend, *[_SEASONS_NEARBY * period] * 2)[:, ::period]
        season = np.nan_to_num(_median(np.delete(around, _SEASONS_NEARBY, axis=1)))
    return season
