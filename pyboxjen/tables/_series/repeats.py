"""Rows of one series that have the same time."""

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times.text import clocks_go_back
from pyboxjen._wording import some
from pyboxjen.tables._advice import Refusal, Remedy
from pyboxjen.tables._cells.grid import Grid, Positions, counted, named, shown
from pyboxjen.tables._clock.row_times import RowTimes
from pyboxjen.tables._options import Options
from pyboxjen.tables._series.aggregation import combined, gathering_remedies
from pyboxjen.tables._series.keys import Groups, key_remedies


def merge_repeats(
    grid: Grid,
    times: RowTimes,
    groups: Groups,
    rows: Positions,
    numbers: NDArray[np.float64],
    options: Options,
) -> Positions:
    """Which of `rows` to keep, one for each series and time. Their `numbers` are updated.

    Unless `aggregate` says otherwise, a copy of a row is dropped, and the hour that comes twice
    when the clocks go back is averaged.
    """
    ranks = times.ranks[rows]
    pairs = groups.codes[rows] * len(times.moments) + ranks
    if options.aggregate != "count" and np.diff(np.sort(pairs)).all():
        return np.arange(len(rows))
    _, firsts, which = np.unique(pairs, return_index=True, return_inverse=True)
    if options.aggregate:
        numbers[firsts] = combined(pairs, ranks, numbers, options.aggregate)
        grid.notes.append(f"Each time has the {options.aggregate} of its rows.")
        return np.sort(firsts)
    later = np.flatnonzero(firsts[which] != np.arange(len(rows)))
    earlier = firsts[which[later]]
    # A blank is no value, so it agrees with any, but two values must agree with each other.
    least, most = numbers[firsts], numbers[firsts]
    np.fmin.at(least, which[later], numbers[later])
    np.fmax.at(most, which[later], numbers[later])
    in_dispute = (least < most)[which[later]]
    differs = (in_dispute & ~np.isnan(numbers[later]) & (numbers[later] != numbers[earlier])).any(
        axis=1
    )
    twice = np.unique(ranks[later[differs]]).tolist()
    if twice and not (np.bincount(which).max() == 2 and clocks_go_back(times.moments, twice)):
        same = np.flatnonzero(which == which[later[differs.argmax()]])
        column = int(in_dispute[differs.argmax()].argmax())
        first, *others = same[~np.isnan(numbers[same, column])]
        second = next(row for row in others if numbers[row, column] != numbers[first, column])
        gathering = gathering_remedies(times, ranks, options.frequency)
        raise _repeated(grid, times, groups, rows[[second, first]], differs.sum(), gathering)
    numbers[firsts] = np.where(least < most, least / 2 + most / 2, least)
    if twice:
        hours = some([str(times.moments[rank]).replace("T", " ") for rank in twice], 3)
        grid.notes.append(
            f"Times that come twice as daylight saving ends get the mean of their rows: {hours}."
        )
    if len(copies := rows[later[~differs]]):
        first = some([times.column.rows[row] for row in copies[:1000].tolist()], 5)
        grid.notes.append(
            f"{counted(len(copies), 'row')} left out for repeating an earlier one: {first}."
        )
    return np.sort(firsts)


def _repeated(
    grid: Grid,
    times: RowTimes,
    groups: Groups,
    pair: Positions,
    count: int,
    gathering: list[Remedy],
) -> Refusal:
    column, (row, earlier) = times.column, pair
    cause = f"{shown(column.cells[row])} repeats the time of row {column.rows[earlier]}"
    if groups.keys:
        cause += f" for {shown(groups.name(groups.codes[row]))}"
    if remedies := key_remedies(groups):
        cause += f": the dates start again for each {named(groups.suspects)}."
    elif count > 2:
        cause += (
            f", and {count - 1} more rows repeat a time. No column tells them apart as series. "
            "Add one that does, or sum or average the rows of each time."
        )
        remedies = gathering
    else:
        cause += ", with another value. Correct the time, or remove one of the rows."
    return grid.refusal(cause, column.rows[row], column.name, remedies)
