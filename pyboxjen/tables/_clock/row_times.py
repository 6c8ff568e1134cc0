"""The time of each row."""

from collections import defaultdict
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from pyboxjen._times.text import (
    AmbiguousError,
    Readings,
    are_out_of_order,
    choose,
    conventions,
    counted_on,
    from_1904,
    in_calendar_years,
    in_order,
    is_date,
)
from pyboxjen._times.units import UNITS, Moment, Times
from pyboxjen._wording import option, some
from pyboxjen.tables._advice import Refusal, Remedy
from pyboxjen.tables._cells.contents import is_withheld
from pyboxjen.tables._cells.grid import Column, Grid, Positions, filled_down, named, shown
from pyboxjen.tables._cells.headings import Role, time_role
from pyboxjen.tables._cells.kinds import is_numeric, is_text
from pyboxjen.tables._clock.columns import Body
from pyboxjen.tables._clock.spelling import Clock, Spelling, best_spelling
from pyboxjen.tables._options import Options

# Their digits are ASCII's, so Windows-1252 garbles a date in one of these but keeps its shape.
_ENCODINGS = ("gb18030", "shift_jis", "big5", "euc_kr", "cp1250", "cp1251", "cp1254")


class RowTimes(NamedTuple):
    moments: list[Moment]  # each time once: by unit, and ascending within a unit
    ranks: Positions  # each row's place in `moments`, or -1 for a row that is only a caption
    column: Column  # the texts that they were read from
    parts: list[Column]  # the file's columns that gave those
    without: Remedy  # how to read the file with no times
    way: str | None  # the convention that the texts follow

    def at(self, ranks: Positions) -> Times:
        return Times.of([self.moments[rank] for rank in ranks.tolist()])


def read_times(grid: Grid, body: Body, clock: Clock, options: Options) -> RowTimes | None:
    if not clock:
        return None
    spelling = best_spelling(clock)
    column = spelling.column
    timing = [column for _, column in clock]
    rest = [other for other in body.columns if other not in timing]
    without = _without_times(timing, rest, options)
    # With no year or date to go by, count on from the first, unless the rows are many series.
    cyclic = spelling.role in (Role.CLOCK, Role.MONTH, Role.QUARTER)
    moments: list[Moment | None] = [*counted_on(column.distinct, spelling.role)] if cyclic else []
    codes, way = column.codes, None
    if not moments:
        known, way = _read_cells(grid, spelling, rest, options, without)
        moments = [known.get(cell) for cell in column.distinct]
    elif not (options.by or body.series_in_rows or _is_labelled(spelling, rest)):
        moments, codes = [*counted_on(column.cells, spelling.role)], np.arange(len(codes))
    _note_guess(grid, spelling, options)
    by_key = {_sort_key(moment): moment for moment in moments if moment}
    rank = {key: at for at, key in enumerate(sorted(by_key))}
    ranks = np.array([rank[_sort_key(m)] if m else -1 for m in moments], np.int64)[codes]
    return RowTimes([by_key[key] for key in rank], ranks, column, spelling.parts, without, way)


def _sort_key(moment: Moment) -> tuple[int, int | Decimal]:
    return UNITS.index(moment.unit), moment.key


def _is_labelled(spelling: Spelling, rest: list[Column]) -> bool:
    """Whether some label has each month or quarter once, and so names the series."""
    times = spelling.column.cells
    return spelling.role is not Role.CLOCK and any(
        len(set(zip(cells, times, strict=True))) == len(cells) >= 2 * len(set(cells))
        for cells in map(filled_down, filter(is_text, rest))
    )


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
    if len(parts) > 2 and time_role(parts[2].heading) is Role.MONTH:
        grid.notes.append(f"The months are read from {named(parts[1:2])}, against its heading.")


def _read_cells(
    grid: Grid, spelling: Spelling, rest: list[Column], options: Options, without: Remedy
) -> tuple[dict[str, Moment], str | None]:
    """The moment of each distinct cell, but for captions, and the convention if there is one."""
    column = spelling.column
    each = {c: in_order(c, spelling.reader(c), options.date_order) for c in column.distinct}
    if grid.from_1904:
        each = {cell: from_1904(found) for cell, found in each.items()}
    if any(each.values()):
        _drop_captions(grid, column, each, rest)
    ways, fault = conventions(each)
    # 2019 and 201912 are both counts, but make more sense as a year and a month.
    if ways and not (
        list(ways) == ["counter"] and all(map(str.isdecimal, each)) and _by_frequency(each)
    ):
        return _chosen(grid, spelling, list(each), ways)
    known: dict[str, Moment] = {}
    for stack in _by_frequency(each):
        ways, fault = conventions(stack)
        if not ways:
            break
        known |= _chosen(grid, spelling, list(stack), ways)[0]
    if len(known) < len(each):
        unread = next((cell for cell, found in each.items() if not found), fault)
        raise _not_a_time(grid, column, unread, each, without, options)
    return known, None


def _chosen(
    grid: Grid, spelling: Spelling, cells: list[str], ways: dict[str, list[Moment]]
) -> tuple[dict[str, Moment], str]:
    column = spelling.column
    try:
        way, moments, notes = choose(cells, ways, time_role(column.heading) or spelling.role)
    except AmbiguousError as doubt:
        raise grid.refusal(
            f"{shown(doubt.cell)} can be read in more than one way, and the other rows do not "
            "show which.",
            column.row_of(doubt.cell),
            column.name,
            [Remedy(f"If it is {day}", {"date_order": w}) for day, w in doubt.orders.items()],
        ) from None
    grid.notes.extend(notes)
    if spelling.role is Role.PART and (shifted := in_calendar_years(moments)):
        moments = shifted
        grid.notes.append(
            "The years do not start in January, so each is taken to start in the year that it is "
            f"named for: {shown(cells[-1])} is read as {shifted[-1]}."
        )
    return dict(zip(cells, moments, strict=True)), way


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
    return list(stacks.values()) if len(finest) > 2 else []


def _not_a_time(
    grid: Grid,
    column: Column,
    cell: str,
    each: dict[str, Readings],
    without: Remedy,
    options: Options,
) -> Refusal:
    cause = f"{shown(cell)} is not a date like the others" if cell else "the date is empty"
    if cell and not any(each.values()):
        cause = f"{shown(cell)} is not a date in a known form, such as 2024-01-31 or 2024-Q1"
    row, position = column.row_of(cell), column.cells.index(cell)
    remedies = []
    if position and not any(map(each.get, column.cells[position:])):
        remedies.append(grid.ending_above(row))
    if not position and options.header is None:
        remedies.append(Remedy("If this row is the header", {"header": row}))
    # File order makes sense only for one series that runs forward.
    legible = [next(iter(found.values())) for found in each.values() if found]
    forward = legible[0].key <= legible[-1].key if legible else not are_out_of_order(column.cells)
    if forward and len(column.distinct) == len(column.cells):
        remedies.append(without)
    advice = "Correct it." if legible else describe_dates()
    return grid.refusal(
        f"{cause}. " + advice, row, column.name, encoding_remedies(column) + remedies
    )


def describe_dates() -> str:
    return (
        "Describe the form with strptime's codes, as in " + option("date_format", "%d.%m.%Y") + "."
    )


def encoding_remedies(column: Column) -> list[Remedy]:
    """The encoding, if there is one, in which the column's garbled text is dates."""
    for encoding in () if all(map(str.isascii, column.sample)) else _ENCODINGS:
        with suppress(UnicodeError):
            if all(is_date(cell.encode("cp1252").decode(encoding)) for cell in column.sample):
                return [Remedy(f"If the file is in {encoding}", {"encoding": encoding})]
    return []
