"""Finding shocks, oldest first, and telling those that pass from those that last.

Real series have heavy tails, and a forecast that ignores them is too sure of itself. So only what
is far beyond the series' usual errors is a shock. The limits were chosen on M3's series.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._selection.automatic.combination import Combination
from pyboxjen.models._selection.automatic.seasons import seasons_of
from pyboxjen.models._selection.automatic.shocks import Shock, mended
from pyboxjen.models._selection.automatic.surprises import (
    FEWEST_SEASONS,
    Expectations,
    Surprises,
    least_spread,
    suits_logs,
)

_FEWEST_VALUES = 6
# In standard deviations: where a shock starts, where it is over, and the least step.
_SURPRISING, _USUAL, _LEAST_STEP = 7.0, 3.0, 10.0
# A value that is out by this factor needs few standard deviations on one scale; and on the other,
# if it is alone, many.
_GROSS, _LEAST_IF_GROSS, _VAST = 6.0, 1.2, 10.0
# However noisy the series, a value this many times as large as any other is wild.
_TOWERING = 3.0
# A series that ends in a collapse is expected back if that has lasted no more than so many rows.
_LONGEST_UNFINISHED = 4
# A series may have two shocks of a kind, and one more in so many rows.
_ROWS_PER_SHOCK = 40
# Among fewer seasons than this, a shock in one distorts what is expected in the others.
_ENOUGH_SEASONS = 4
# A series has settled when so many changes in a row are usual. A shock has its size after so many.
_CALM_ROWS, _ONSET_ROWS = 2, 3


def shocks_of(parts: Combination, first: int) -> tuple[Shock, ...]:
    """The shocks among the rows from `first` on."""
    values, period = parts.data.values[first:, 0], parts.period
    # In hours, a weekend is part of the week's pattern and not a closure.
    for cycle in seasons_of(parts.data, period, []).cycles:
        if cycle % period == 0 and len(values) >= 2 * cycle:
            period = int(cycle)
    found = find_shocks(values, period, parts.regressors.values[first:])
    return tuple(replace(shock, row=first + shock.row) for shock in found)


def find_shocks(values: Array, period: int, regressors: Array) -> tuple[Shock, ...]:
    """The shocks of a series that may have gaps."""
    known = values[~np.isnan(values)]
    if len(known) < _FEWEST_VALUES or not least_spread(known):
        return ()
    return _Search(values, period, regressors).run()


class _Search:
    """One pass over the series, which is mended as it goes."""

    def __init__(self, values: Array, period: int, regressors: Array) -> None:
        self._values, self._period, self._regressors = values, period, regressors
        known = values[~np.isnan(values)]
        self._count, self._resolution = len(known), np.diff(np.unique(known)).min()
        self._in_logs, self._least_spread = suits_logs(known), least_spread(known)
        self._far_above_all = _TOWERING * np.sort(known)[-2] if self._in_logs else np.inf
        # The spread of a short series is itself in doubt.
        self._caution = 1 + 10 / len(known)
        # A regressor that singles out a row, as a holiday does, says that it is meant to differ.
        apart = np.abs(regressors - regressors.mean(axis=0))
        self._is_foreseen = (apart > _USUAL * regressors.std(axis=0)).any(axis=1)
        # The rows before this one have been dealt with.
        self._start = 1

    def run(self) -> tuple[Shock, ...]:
        found: list[Shock] = []
        while seen := self._expectations(self._values):
            errors = seen.one_step(self._values)
            rows = np.flatnonzero(self._is_surprising(errors)[self._start :]) + self._start
            shocks = (self._shock_at(row) for row in rows.tolist() if self._is_rare(errors, row))
            if (shock := next(filter(None, shocks), None)) is None:
                break
            found.append(shock)
            self._start = shock.row + shock.rows + (shock.kind == "step")
            if shock.kind == "kept":
                # It has been said that this stretch is unsettled.
                self._start += max(self._period, _LONGEST_UNFINISHED)
            self._values = mended(self._values, [shock])
        return tuple(found)

    def _expectations(self, values: Array) -> Expectations | None:
        known = values[~np.isnan(values)]
        if len(known) < _FEWEST_VALUES - 2 or (self._in_logs and np.median(known) <= 0):
            return None
        return Expectations(
            values, self._period, self._regressors, self._in_logs, self._least_spread
        )

    def _is_gross(self, found: Surprises) -> NDArray[np.bool_]:
        """Whether each value is only a fraction, or many times, of what was expected."""
        values, expected = found.values, found.expected
        # Counts of a few often fall to nothing.
        collapses = (values < expected / _GROSS) & (expected > _GROSS * self._resolution)
        return np.asarray((collapses | (values > expected * _GROSS)) & self._in_logs)

    def _is_surprising(self, found: Surprises) -> NDArray[np.bool_]:
        larger, smaller = found.larger / self._caution, found.smaller
        is_gross = self._is_gross(found) & (smaller > _LEAST_IF_GROSS)
        # In a noisy series one value near zero may be chance, and two in a row are not.
        stays_down = np.append(found.values[1:] < found.expected[:-1] / _GROSS, False)
        is_clear = (larger > _VAST) | (stays_down & (found.scaled < -_USUAL * self._caution))
        is_far = (larger > _SURPRISING) & (smaller > _USUAL * self._caution)
        towers = (found.values > self._far_above_all) & (larger > _USUAL)
        return np.asarray(is_far | towers | (is_gross & is_clear))

    def _is_rare(self, found: Surprises, row: int) -> bool:
        """Surprises of a size that comes again and again are the series' nature."""
        if found.values[row] > self._far_above_all:
            return True
        shares, period = found.errors / found.errors[row], self._period
        if 1 < period <= self._count / _ENOUGH_SEASONS:
            # Some places in a season vary far more than the rest.
            others = np.abs(np.delete(shares[row % period :: period], row // period))
            if np.count_nonzero(others > 1 / 3) > np.count_nonzero(others <= 1 / 3):
                return False
        is_alike = shares[~np.isnan(shares)] > 2 / 3
        runs = np.count_nonzero(np.diff(is_alike, prepend=False) & is_alike)
        return bool(runs <= 2 + self._count // _ROWS_PER_SHOCK)

    def _shock_at(self, row: int) -> Shock | None:
        """What starts at a surprising row, judged by a course that it has had no say in."""
        values, known = self._values, np.flatnonzero(~np.isnan(self._values))
        hidden = values.copy()
        hidden[row : row + min(max(2 * self._period, 12), self._count // 3)] = np.nan
        if (course := self._expectations(hidden)) is None:
            return None
        found = course.from_row(row, values[row : min(row + self._count // 2, known[-1]) + 1])
        before = known[known < row]
        if not self._is_surprising(found)[0] or self._may_be_seasonal(found, row, before[-1]):
            return None
        if self._is_foreseen[row] and not self._is_gross(found)[0]:
            return None
        if self._began_earlier(course, before[-1], found) and (
            earlier := self._shock_at(int(before[-1]))
        ):
            return earlier
        if rows := self._length(found, course):
            return Shock("wild" if rows == 1 else "run", row, rows)
        if len(before) <= 2 and self._count > 3 * len(before) and _is_calm(found)[0]:
            # It is the first values that are out of line.
            rows = int(before[-1] - before[0]) + 1
            return Shock("wild" if rows == 1 else "run", int(before[0]), rows)
        after = len(known) - len(before)
        if after <= _LONGEST_UNFINISHED and self._will_pass(found, values[before], after):
            return Shock("wild" if after == 1 else "run", row, int(known[-1]) + 1 - row)
        step = self._step(found, course, row) if after > _CALM_ROWS else None
        is_worth_a_word = after <= _LONGEST_UNFINISHED or self._is_gross(found)[0]
        return step or (Shock("kept", row) if is_worth_a_word else None)

    def _began_earlier(self, course: Expectations, previous: int, found: Surprises) -> bool:
        """Whether the value before is out the same way. The shock's own size may have hidden it."""
        ratio = course.one_step(self._values).scaled[previous]
        return bool(previous >= self._start and ratio * np.sign(found.scaled[0]) > _SURPRISING)

    def _may_be_seasonal(self, found: Surprises, row: int, previous: int) -> bool:
        """Whether a surprise may come of too few seasons to learn their pattern from."""
        values, period = self._values, self._period
        if self._count >= _ENOUGH_SEASONS * period or len(values) < FEWEST_SEASONS * period:
            return False
        if np.count_nonzero(~np.isnan(values[row % period :: period])) == 1:
            return not self._is_gross(found)[0]
        # A shock in another season distorts the pattern here, where nothing has moved.
        return bool((values[row] - values[previous]) / (values[row] - found.expected[0]) < 0.3)

    def _length(self, found: Surprises, course: Expectations) -> int:
        """The rows until the series is back near its course, or 0 if it does not come back."""
        sign, leads = np.sign(found.in_units[0]), np.arange(len(found.values))
        away = sign * (found.values - found.expected) / (found.expected if self._in_logs else 1)
        # A shock may take a few rows to reach its height. What comes later is another.
        onset = np.minimum(leads, _ONSET_ROWS - 1)
        height, size = (np.fmax.accumulate(each)[onset] for each in (away, found.larger))
        distance = np.minimum(sign * found.scaled, sign * found.in_units)
        is_near = (distance < _USUAL * course.wander(leads)) & (away < height / 2)
        # In time a series wanders anywhere, and that is no return, unless it was all but closed.
        was_closed = np.cumsum(self._is_gross(found) | np.isnan(found.values)) > leads / 2
        is_in_time = (size > _USUAL * np.sqrt(1 + leads)) | was_closed
        has_faded = away < height / np.where(_is_calm(found), 3, _GROSS)
        # A closure is over, too, if the series reopens without coming near.
        reopens = was_closed & (away < height / 2)
        return int(((is_near | has_faded) & is_in_time).argmax() or reopens.argmax())

    def _will_pass(self, found: Surprises, earlier: Array, rows: int) -> bool:
        """Whether the last rows are more like a closure or a slip than like a new level."""
        last = np.flatnonzero(~np.isnan(found.values))[-1]
        value, expected = found.values[last], found.expected[last]
        if self._in_logs and value < min(expected, earlier.max()) / (2 if self._period > 1 else 3):
            return True
        if self._in_logs and value > 3 * expected:
            return rows == 1
        return bool(rows == 1 and abs(value - expected) > 2 * np.ptp(earlier))

    def _step(self, found: Surprises, course: Expectations, row: int) -> Shock | None:
        """The step to the level at which the series settles, if that is far enough away."""
        calm = _is_calm(found)
        unsettled = int(calm.argmax())
        rows = unsettled + np.flatnonzero(~np.isnan(found.values[unsettled:]))[: course.memory]
        is_far = np.median(found.smaller[rows]) > _LEAST_STEP * self._caution
        if not (calm.any() and (is_far or self._is_gross(found)[rows].all())):
            return None
        shift = float(np.median(found.values[rows] - found.expected[rows]))
        earlier, later = self._values[:row], self._values[row + unsettled :]
        earlier, later = earlier[~np.isnan(earlier)], later[~np.isnan(later)]
        span = max(self._period, course.memory)
        # A step must show in the values themselves, and not only beside a mistaken pattern.
        if (np.median(later[:span]) - np.median(earlier[-span:])) / shift < 0.5:
            return None
        if self._in_logs:
            factor = float(np.median(found.values[rows] / found.expected[rows]))
            old, new = _usual_change(earlier[::-1]), _usual_change(later)
            # The changes show whether the swings went with the level, or stayed as they were.
            is_scaled = (new > old * np.sqrt(factor)) == (factor > 1)
            if is_scaled or earlier.min() + shift <= 0:
                return Shock("step", row, unsettled, factor=factor) if factor > 0 else None
        return Shock("step", row, unsettled, shift=shift)


def _is_calm(found: Surprises) -> NDArray[np.bool_]:
    """Whether each value is followed by usual changes, on either scale."""
    rows, calm = np.flatnonzero(~np.isnan(found.values)), np.zeros(len(found.values), bool)
    changes = np.abs(np.diff([found.scaled[rows], found.in_units[rows]])).min(axis=0)
    usual = np.cumsum(np.append(0, changes < _USUAL))
    calm[rows[:-_CALM_ROWS]] = usual[_CALM_ROWS:] - usual[:-_CALM_ROWS] == _CALM_ROWS
    return calm


def _usual_change(values: Array) -> float:
    """The median size of the changes among the first two dozen values."""
    changes = np.diff(values[:24])
    return float(np.median(np.abs(changes))) if len(changes) else 0.0
