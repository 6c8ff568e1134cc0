"""Rows of one series that have the same time."""

from collections import Counter
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times.spacing import some
from pyboxjen.tables._advice import Refusal
from pyboxjen.tables._dates import Moment
from pyboxjen.tables._grid import Grid, Positions, counted, named, shown
from pyboxjen.tables._keys import Groups, key_remedies
from pyboxjen.tables._moments import iso_text
from pyboxjen.tables._row_times import RowTimes

# The months in which clocks go back, in one hemisphere or the other.
_AUTUMN = (2, 3, 4, 9, 10, 11)


def merge_repeats(
    grid: Grid, times: RowTimes, groups: Groups, rows: Positions, numbers: NDArray[np.float64]
) -> Positions:
    """Which of `rows` to keep, one for each series and time. Their `numbers` are updated.

    A copy of a row is dropped, and the hour that comes twice when the clocks go back is averaged.
    """
    ranks = times.ranks[rows]
    pairs = groups.codes[rows] * len(times.moments) + ranks
    _, firsts, which = np.unique(pairs, return_index=True, return_inverse=True)
    later = np.flatnonzero(firsts[which] != np.arange(len(rows)))
    if not len(later):
        return np.arange(len(rows))
    earlier = firsts[which[later]]
    old, new = numbers[earlier], numbers[later]
    differs = (np.abs(old - new) > 0).any(axis=1)
    twice = np.unique(ranks[later[differs]]).tolist()
    if twice and not (np.bincount(which).max() == 2 and _clocks_go_back(times.moments, twice)):
        at = int(differs.argmax())
        raise _repeated(grid, times, groups, rows[later[at]], rows[earlier[at]], differs.sum())
    numbers[earlier] = np.where(np.isnan(old), new, np.where(np.isnan(new), old, (old + new) / 2))
    if twice:
        hours = some([iso_text(times.moments[rank]).replace("T", " ") for rank in twice], 3)
        grid.notes.append(
            f"Times that come twice as daylight saving ends get the mean of their rows: {hours}."
        )
    if len(copies := rows[later[~differs]]):
        first = some([times.column.rows[row] for row in copies[:1000].tolist()], 5)
        grid.notes.append(
            f"{counted(len(copies), 'row')} left out for repeating an earlier one: {first}."
        )
    return np.sort(firsts)


def _clocks_go_back(moments: list[Moment], repeated: list[int]) -> bool:
    """Whether the repeats are within one hour of the night, once a year, among local times."""
    nights: dict[object, list[datetime]] = {}
    for rank in repeated:
        time, neighbour = moments[rank].value, moments[rank - 1 if rank else -1].value
        if not isinstance(time, datetime) or not isinstance(neighbour, datetime) or time.tzinfo:
            return False
        hourly = timedelta() < time - neighbour <= timedelta(hours=1)
        if not hourly or time.month not in _AUTUMN or 3 < time.hour < 23 or time.weekday() < 3:
            return False
        nights.setdefault(time.date(), []).append(time)
    years = Counter(hour[0].year for hour in nights.values())
    brief = all(hour[-1] - hour[0] < timedelta(hours=1) for hour in nights.values())
    return brief and max(years.values()) == 1


def _repeated(
    grid: Grid, times: RowTimes, groups: Groups, row: int, earlier: int, count: int
) -> Refusal:
    column = times.column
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
    else:
        cause += ", with another value. Correct the time, or remove one of the rows."
    return grid.refusal(cause, column.rows[row], column.name, remedies)
