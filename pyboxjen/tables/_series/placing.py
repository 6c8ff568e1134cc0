"""Putting each value in its place: a row for each time of a grid, a column for each series."""

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times import Timeline
from pyboxjen._times.spacing import Spacing, UnevenError, space
from pyboxjen._wording import option, some
from pyboxjen.tables._advice import Refusal, Remedy
from pyboxjen.tables._cells.grid import CELL_LIMIT, Grid, Positions, counted, ranked, shown
from pyboxjen.tables._clock.row_times import RowTimes
from pyboxjen.tables._options import Options
from pyboxjen.tables._series.aggregation import by_period, gathering_remedies
from pyboxjen.tables._series.choice import Chosen
from pyboxjen.tables._series.missing import note_missing, note_uneven_cover
from pyboxjen.tables._series.repeats import merge_repeats
from pyboxjen.tables._series.span import check_frequency, place_in_group
from pyboxjen.tables._series.values import Values
from pyboxjen.tables._table import Table


def place(
    grid: Grid,
    times: RowTimes | None,
    chosen: Chosen,
    rows: Positions,
    values: Values,
    options: Options,
) -> Table:
    """The table of `values`, which came from `rows` of the file."""
    groups, numbers = chosen.groups.codes[rows], values.numbers
    timeline: Timeline | None
    if options.aggregate and not times:
        raise grid.refusal(
            "has no times for " + option("aggregate") + ". Name them with " + option("index") + "."
        )
    if times and options.aggregate and options.frequency:
        note_missing(grid, values, np.arange(len(rows)))
        groups, places, numbers, timeline = by_period(
            grid, times, times.ranks[rows], groups, numbers, options.aggregate, options.frequency
        )
    else:
        kept, places, timeline = _row_by_row(grid, times, chosen, rows, numbers, options)
        note_missing(grid, values, kept)
        groups, numbers = groups[kept], numbers[kept]
    spread, given = _spread(grid, chosen, groups, places, numbers)
    if options.keep_blanks:
        return Table(spread, chosen.names, timeline)
    empty = np.isfinite(spread).sum(axis=0) == 0
    names = [name for name, none in zip(chosen.names, empty, strict=True) if not none]
    if empty.any():
        left = some([shown(name) for name, none in zip(chosen.names, empty, strict=True) if none])
        if chosen.by_name or not names:
            raise grid.refusal(f"has no values for {left} in the rows read. Choose other series.")
        grid.notes.append(f"Series left out for having no values in the rows read: {left}.")
    note_uneven_cover(grid, spread[:, ~empty], given[:, ~empty])
    return Table(spread[:, ~empty], names, timeline)


def _row_by_row(
    grid: Grid,
    times: RowTimes | None,
    chosen: Chosen,
    rows: Positions,
    numbers: NDArray[np.float64],
    options: Options,
) -> tuple[Positions, Positions, Timeline | None]:
    """Which of `rows` are kept, the place of each in the table, and the table's times."""
    groups = chosen.groups.codes[rows]
    ranks = times.ranks[rows] if times else place_in_group(groups)
    kept = np.arange(len(rows))
    if times:
        kept = merge_repeats(grid, times, chosen.groups, rows, numbers, options)
        _note_order(grid, times, rows[kept], groups[kept])
    filled = np.isfinite(numbers).sum(axis=1) > 0
    if not options.keep_blanks:
        kept = _trimmed(grid, chosen, ranks, filled, kept)
    if not times:
        check_frequency(grid, None, options.frequency, [])
        return kept, ranks[kept] - ranks[kept].min(), None
    kept, spacing = _on_grid(grid, times, chosen, rows, filled, kept, options)
    if options.frequency:
        remedies = gathering_remedies(times, ranks, options.frequency)
        check_frequency(grid, spacing.timeline, options.frequency, remedies)
    return kept, spacing.rows[ranked(ranks[kept])[1]], spacing.timeline


def _note_order(grid: Grid, times: RowTimes, rows: Positions, groups: Positions) -> None:
    order = np.argsort(groups, kind="stable")
    same_series = np.diff(groups[order]) == 0
    falls = np.diff(times.ranks[rows[order]])[same_series] < 0
    if len(falls) and falls.all():
        grid.notes.append("The newest row came first, so the rows were reversed.")
    elif falls.any():
        odd = falls if 2 * falls.sum() <= len(falls) else ~falls
        row = times.column.rows[rows[order][1:][same_series][odd.argmax()]]
        grid.notes.append(f"The rows were sorted by time. The first out of order is row {row}.")


def _trimmed(
    grid: Grid, chosen: Chosen, ranks: Positions, filled: NDArray[np.bool_], kept: Positions
) -> Positions:
    """The rows from the first time that has a value to the last."""
    valued = ranks[kept[filled[kept]]]
    if not len(valued):
        names = some(list(map(shown, chosen.names)))
        raise grid.refusal(f"has no values for {names} in the rows read. Choose other series.")
    early, late = ranks[kept] < valued.min(), ranks[kept] > valued.max()
    ends = [
        f"{counted(len(np.unique(ranks[kept[outside]])), 'time')} at the {end}"
        for outside, end in ((early, "start"), (late, "end"))
        if outside.any()
    ]
    if ends:
        grid.notes.append(f"Left out for having only missing values: {' and '.join(ends)}.")
    return kept.compress(~early & ~late)


def _on_grid(
    grid: Grid,
    times: RowTimes,
    chosen: Chosen,
    rows: Positions,
    filled: NDArray[np.bool_],
    kept: Positions,
    options: Options,
) -> tuple[Positions, Spacing]:
    """The grid, and the rows on it. Rows that are empty by rule, as weekends are, are left out."""
    ranks = times.ranks[rows]
    present, valued = ranked(ranks[kept])[0], ranked(ranks[kept[filled[kept]]])[0]
    try:
        spacing = space(times.at(present), options.like or _whole_calendar(times, options))
    except UnevenError as error:
        raise _uneven(grid, times, chosen, rows[kept], error, options) from None
    if 8 <= len(valued) <= 0.9 * len(present):
        with suppress(UnevenError):
            coarse = space(times.at(valued))
            if _calendar(coarse.timeline) != _calendar(spacing.timeline):
                empty = counted(len(present) - len(valued), "time")
                grid.notes.append(f"Left out for being empty by rule, as weekends are: {empty}.")
                kept, spacing = kept[np.isin(ranks[kept], valued)], coarse
    grid.notes.extend(spacing.notes)
    if spacing.gaps:
        grid.notes.append(spacing.gap_note)
    return kept, spacing


def _whole_calendar(times: RowTimes, options: Options) -> Timeline | None:
    """The slots of the whole file, which a short span of it may not show."""
    if (options.start or options.end) and times.moments[0].unit == "date":
        with suppress(UnevenError):
            timeline = space(times.at(np.arange(len(times.moments)))).timeline
            return timeline if timeline.slots else None
    return None


def _calendar(timeline: Timeline) -> object:
    return timeline.unit, timeline.step, timeline.weekend


def _uneven(
    grid: Grid,
    times: RowTimes,
    chosen: Chosen,
    rows: Positions,
    error: UnevenError,
    options: Options,
) -> Refusal:
    ranks, column = times.ranks[rows], times.column
    present, firsts = np.unique(ranks, return_index=True)
    row, before = rows[firsts[error.position]], rows[firsts[error.position - 1]]
    remedies = []
    # A span is worth suggesting only if it keeps much of the data.
    enough = max(min(len(present) / 2, 30), 6)
    start = _even_from(times, present)
    if len(present) - start >= enough:
        time = str(times.moments[present[start]])
        remedies.append(Remedy("To read the later times only", {"start": time}))
    if error.position >= max(enough, len(present) / 2):
        time = str(times.moments[present[error.position - 1]])
        remedies.append(Remedy("To read the earlier times only", {"end": time}))
    if len(np.unique(chosen.places[:, 0])) > 1:
        remedies.append(Remedy("To read one series", {"columns": chosen.names[0]}))
    elif (np.diff(ranks) > 0).all() and len(rows) == len(column.cells):
        remedies.append(times.without)
    # One or two faults are misprints, which gathering the rows would hide.
    if options.frequency or (error.faults > 2 and times.moments[present[0]].unit == "date"):
        remedies += gathering_remedies(times, ranks, options.frequency)
    return grid.refusal(
        f"{shown(column.cells[row])} {error.cause} {shown(column.cells[before])} in row "
        f"{column.rows[before]}, so the times keep to no calendar. A series needs evenly spaced "
        "times, of which only some are absent. Check the dates.",
        column.rows[row],
        column.name,
        remedies,
    )


def _even_from(times: RowTimes, present: Positions) -> int:
    """Where the times become even, if that is after only a few faults."""
    start = 0
    for _ in range(20):
        try:
            rows = space(times.at(present[start:])).rows
        except UnevenError as error:
            start += max(error.position, 1)
        else:
            # Times that stand alone before the series proper are of little use.
            return start + int(np.append(np.diff(rows) == 1, True).argmax())
        if start >= len(present):
            break
    return len(present)


def _spread(
    grid: Grid, chosen: Chosen, groups: Positions, places: Positions, numbers: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """The values by time and series, and whether the file has a row for each."""
    shape = int(places.max()) + 1, len(chosen.names)
    if shape[0] * shape[1] > CELL_LIMIT:
        raise grid.refusal(
            f"its {shape[1]:,} series over {shape[0]:,} times make more than the limit of "
            f"{CELL_LIMIT:,} cells. Choose some with " + option("where") + "."
        )
    series = np.full((len(chosen.groups.first_rows), len(chosen.columns)), -1)
    series[chosen.places[:, 0], chosen.places[:, 1]] = np.arange(shape[1])
    row, column = np.nonzero(series[groups] >= 0)
    spread, given = np.full(shape, np.nan), np.zeros(shape, bool)
    cells = places[row], series[groups[row], column]
    spread[cells], given[cells] = numbers[row, column], True
    return spread, given
