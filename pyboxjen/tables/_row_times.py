"""The time of each row."""

from collections import defaultdict
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from pyboxjen._times.spacing import some
from pyboxjen.tables._advice import Refusal, Remedy
from pyboxjen.tables._cells import is_withheld, whole_number
from pyboxjen.tables._conventions import choose, conventions, in_order
from pyboxjen.tables._dates import PER_YEAR, Moment, date_readings, part_of_year
from pyboxjen.tables._grid import Column, Grid, Positions, filled_down, named, shown
from pyboxjen.tables._headings import time_role
from pyboxjen.tables._kinds import is_numeric, is_text
from pyboxjen.tables._moments import order_key
from pyboxjen.tables._options import Options
from pyboxjen.tables._spelling import Readings, Spelling, best_spelling
from pyboxjen.tables._time_columns import Body, Clock

# From the coarsest.
UNITS = ("counter", "year", "half", "quarter", "month", "date", "clock")


class RowTimes(NamedTuple):
    moments: list[Moment]  # each time once: by unit, and ascending within a unit
    ranks: Positions  # each row's place in `moments`, or -1 for a row that is only a caption
    column: Column  # the texts that they were read from
    parts: list[Column]  # the file's columns that gave those
    without: Remedy  # how to read the file with no times


def read_times(grid: Grid, body: Body, clock: Clock, options: Options) -> RowTimes | None:
    if not clock:
        return None
    spelling = best_spelling(clock)
    column = spelling.column
    timing = [column for _, column in clock]
    rest = [other for other in body.columns if other not in timing]
    without = _without_times(timing, rest, options)
    moments: list[Moment | None]
    if cycle := _cycle(spelling):
        # With no year or date to go by, count on from the first, unless the rows are many series.
        labels = [filled_down(other) for other in rest if is_text(other)]
        labelled = spelling.role != "clock" and any(
            len(set(zip(cells, column.cells, strict=True))) == len(cells) >= 2 * len(set(cells))
            for cells in labels
        )
        long = labelled or bool(options.by) or body.series_in_rows
        codes = column.codes if long else np.arange(len(column.cells))
        moments = [*_counted_on(column.distinct if long else column.cells, cycle)]
    else:
        codes = column.codes
        known = _read_cells(grid, spelling, rest, options, without)
        moments = [known.get(cell) for cell in column.distinct]
    _note_guess(grid, spelling, options)
    keys = [moment and (UNITS.index(moment.unit), order_key(moment)) for moment in moments]
    by_key = {key: moment for key, moment in zip(keys, moments, strict=True) if key and moment}
    rank = {key: at for at, key in enumerate(sorted(by_key))}
    ranks = np.array([rank[key] if key else -1 for key in keys], np.int64)[codes]
    return RowTimes([by_key[key] for key in rank], ranks, column, spelling.parts, without)


def _without_times(timing: list[Column], rest: list[Column], options: Options) -> Remedy:
    changes: dict[str, object] = {"index": "none"}
    numeric = [column for column in timing if not is_text(column)]
    if numeric and not options.columns:
        # The times would otherwise become series. With no header, all columns are then z's.
        everything = sorted(timing + rest, key=lambda column: column.place)
        changes["columns"] = [
            column.name if column.heading else f"z{everything.index(column) + 1}"
            for column in rest
            if not is_text(column)
        ]
    return Remedy("To take the rows in file order as evenly spaced, with no dates", changes)


def _note_guess(grid: Grid, spelling: Spelling, options: Options) -> None:
    parts = spelling.parts
    unnamed = [c for c in parts if c.heading and not time_role(c.heading) and is_numeric(c)]
    if unnamed and options.index is None:
        grid.notes.append(f"The numbers in {named(unnamed)} are read as times.")


def _cycle(spelling: Spelling) -> str | None:
    """The unit of times that come round again: months or quarters with no year, or a clock."""
    cells = spelling.column.distinct
    if spelling.role == "clock":
        return "clock" if all("clock" in date_readings(cell) for cell in cells) else None
    if spelling.role not in ("month", "quarter"):
        return None
    size = PER_YEAR[spelling.role]
    return spelling.role if all(0 < _part(cell, spelling.role) <= size for cell in cells) else None


def _part(cell: str, unit: str) -> int:
    found = part_of_year(cell)
    return found[1] if found and found[0] == unit else whole_number(cell) or 0


def _counted_on(cells: list[str], unit: str) -> list[Moment]:
    if unit == "clock":
        # A clock passes midnight, so each row is taken to be within half a day of the last.
        day = timedelta(1)
        times: list[datetime] = []
        for cell in cells:
            time = date_readings(cell)["clock"].value
            assert isinstance(time, datetime)
            if times:
                time = times[-1] + day / 2 - (times[-1] - time + day / 2) % day
            times.append(time)
        return [Moment("clock", time) for time in times]
    size = PER_YEAR[unit]
    counts = [_part(cells[0], unit)]
    for cell in cells[1:]:
        counts.append(counts[-1] + (_part(cell, unit) - counts[-1] + 1) % size - 1)
    shift = (size - min(counts)) // size * size
    return [Moment("counter", count + shift) for count in counts]


def _read_cells(
    grid: Grid, spelling: Spelling, rest: list[Column], options: Options, without: Remedy
) -> dict[str, Moment]:
    """The moment of each distinct cell, but for captions."""
    column = spelling.column
    each = {c: in_order(c, spelling.reader(c), options.date_order) for c in column.distinct}
    if any(each.values()):
        _drop_captions(grid, column, each, rest)
    ways, fault = conventions(each)
    # 2019 and 201912 are both counts, but make more sense as a year and a month.
    if ways and not (
        list(ways) == ["counter"] and all(map(str.isdecimal, each)) and _by_frequency(each)
    ):
        return dict(zip(each, choose(grid, spelling, list(each), ways), strict=True))
    known: dict[str, Moment] = {}
    for stack in _by_frequency(each):
        ways, fault = conventions(stack)
        if not ways:
            break
        known |= zip(stack, choose(grid, spelling, list(stack), ways), strict=True)
    if len(known) < len(each):
        unread = next((cell for cell, found in each.items() if not found), fault)
        raise _not_a_time(grid, column, unread, each, without)
    return known


def _drop_captions(
    grid: Grid, column: Column, each: dict[str, Readings], rest: list[Column]
) -> None:
    """Pass over the rows that have neither a time nor a value, such as the title of a section."""
    unread = np.array([not found for found in each.values()])
    positions = np.flatnonzero(unread[column.codes]).tolist()
    series = [other for other in rest if is_numeric(other)] if positions else []
    if series and all(is_withheld(other.cells[at]) for other in series for at in positions):
        for at in positions:
            each.pop(column.cells[at], None)
        rows = some(list(dict.fromkeys(column.rows[at] for at in positions)))
        grid.notes.append(f"Rows left out for having neither a time nor a value: {rows}.")


def _by_frequency(each: dict[str, Readings]) -> list[dict[str, Readings]]:
    """The cells of each frequency, if years, quarters and so on are stacked in one column."""
    stacks: dict[str, dict[str, Readings]] = defaultdict(dict)
    for cell, found in each.items():
        plain = [way for way in found if way not in ("counter", "serial", "fiscal")]
        if not plain and "fiscal" not in found:
            return []
        stacks[found[plain[0]].unit if plain else "year"][cell] = found
    # A stray cell or two in a finer form is a fault, and no reason to leave out all the rest.
    finest = stacks[max(stacks, key=UNITS.index)]
    return list(stacks.values()) if len(stacks) > 1 and len(finest) > 2 else []


def _not_a_time(
    grid: Grid, column: Column, cell: str, each: dict[str, Readings], without: Remedy
) -> Refusal:
    cause = f"{shown(cell)} is not a date like the others" if cell else "the date is empty"
    if cell and not any(each.values()):
        cause = f"{shown(cell)} is not a date in a known form, such as 2024-01-31 or 2024-Q1"
    row, position = column.row_of(cell), column.cells.index(cell)
    remedies = []
    if position and not any(map(each.get, column.cells[position:])):
        below = sum(other.number >= row for other in grid.rows)
        remedies.append(Remedy("If the data end above this row", {"footer": below}))
    # File order makes sense only for one series that runs forward.
    legible = [next(iter(found.values())) for found in each.values() if found]
    forward = not legible or order_key(legible[0]) <= order_key(legible[-1])
    if forward and len(column.distinct) == len(column.cells):
        remedies.append(without)
    return grid.refusal(f"{cause}. Correct it.", row, column.name, remedies)
