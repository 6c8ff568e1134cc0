"""Rows gathered into one for each series and period: their sum, mean, count or last value."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times import Timeline
from pyboxjen._times.periods import Periods, can_gather, fitting_frequency, periods_of
from pyboxjen._wording import option
from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._cells.grid import Column, Grid, Positions, counted, ranked
from pyboxjen.tables._cells.kinds import is_numeric
from pyboxjen.tables._clock.columns import Body
from pyboxjen.tables._clock.row_times import RowTimes
from pyboxjen.tables._clock.spelling import Clock
from pyboxjen.tables._options import Options

Numbers = NDArray[np.float64]

_WHEN = {
    "sum": "If the values are amounts that add up",
    "mean": "If they are readings",
    "last": "If each holds until the next",
}
_WHEN_EMPTY = {"sum": "0", "count": "0", "mean": "missing", "last": "the value before"}


class Gathered(NamedTuple):
    """One row for each group and period."""

    groups: Positions
    places: Positions
    numbers: Numbers
    timeline: Timeline


def gathering_remedies(times: RowTimes, ranks: Positions, frequency: str | None) -> list[Remedy]:
    """How to make periods of these rows."""
    present = times.at(np.unique(ranks))
    if frequency is None and present.unit == "date":
        frequency = fitting_frequency(present)
    changes = {"frequency": frequency} if frequency else {}
    return [Remedy(when, {**changes, "aggregate": how}) for how, when in _WHEN.items()]


def with_something_to_count(body: Body, clock: Clock, options: Options) -> Body:
    """A list of events may hold no numbers at all."""
    timing = [column for _, column in clock]
    if options.aggregate != "count" or any(is_numeric(c) and c not in timing for c in body.columns):
        return body
    rows = body.columns[0].rows
    return body._replace(columns=[*body.columns, Column("count", "count", ["1"] * len(rows), rows)])


def combined(keys: Positions, ranks: Positions, numbers: Numbers, how: str) -> Numbers:
    """A row for each distinct key, in their order. Missing values are passed over."""
    steps = np.diff(ranks)
    # Of two rows with one time, the later is the lower, unless the newest come first.
    down = np.arange(len(keys)) * (-1 if (steps < 0).sum() > (steps > 0).sum() else 1)
    order = np.lexsort((down, ranks, keys))
    numbers, starts = numbers[order], np.flatnonzero(np.diff(keys[order], prepend=-1))
    known = ~np.isnan(numbers)
    counts = np.add.reduceat(known.astype(float), starts)
    if how == "count":
        return counts
    if how == "last":
        lasts = np.maximum.reduceat(known * np.arange(len(keys))[:, None], starts)
        results = np.take_along_axis(numbers, lasts, 0)
    else:
        results = np.add.reduceat(np.where(known, numbers, 0), starts)
        results /= np.maximum(counts, 1) if how == "mean" else 1
    return np.where(counts > 0, results, np.nan)


def by_period(
    grid: Grid,
    times: RowTimes,
    ranks: Positions,
    groups: Positions,
    numbers: Numbers,
    how: str,
    frequency: str,
) -> Gathered:
    """Each group from its first period to the table's last, with the empty periods filled."""
    present, which = ranked(ranks)
    if not can_gather(times.moments[present[0]].unit, frequency):
        raise grid.refusal(
            f"its times, such as {times.moments[present[0]]}, do not each lie within one "
            f"{frequency}. Give a longer period as " + option("frequency") + ", or leave it out."
        )
    periods = periods_of(times.at(present), frequency)
    names, groups = ranked(groups)
    length = len(periods.timeline)
    grid.check_size(len(names) * length * numbers.shape[1])
    keys = groups * length + periods.rows[which]
    filled = np.unique(keys)
    # For each group and period, the latest that has rows.
    latest = np.full(len(names) * length, -1)
    latest[filled] = np.arange(len(filled))
    latest = np.maximum.accumulate(latest.reshape(-1, length), axis=1).ravel()
    begun = np.flatnonzero(latest >= 0)
    results, empty = combined(keys, ranks, numbers, how)[latest[begun]], ~np.isin(begun, filled)
    if how != "last":
        results[empty] = np.nan if how == "mean" else 0
    note = f"Each {frequency} has the {how} of its rows."
    if empty.any():
        note += f" Where there are none, it is {_WHEN_EMPTY[how]}: {counted(empty.sum(), 'time')}."
    grid.notes.append(note)
    if how in ("sum", "count"):
        _warn_of_short_totals(grid, periods, frequency, how, bool(np.isnan(numbers).any()))
    return Gathered(names[begun // length], begun % length, results, periods.timeline)


def _warn_of_short_totals(grid: Grid, periods: Periods, unit: str, how: str, gaps: bool) -> None:
    if gaps and how == "sum":
        grid.caution("Missing values are left out of the sums, which may therefore be too low.")
    for name, (period, edge) in periods.cut_short.items():
        grid.caution(
            f"The rows cover only a part of the {unit} {period}, so its {how} may be too low. "
            "To leave it out, give " + option(name, edge) + "."
        )
