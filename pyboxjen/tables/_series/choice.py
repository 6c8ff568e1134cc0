"""Which columns and groups become the series, and notes on those that do not."""

from typing import NamedTuple

import numpy as np

from pyboxjen._wording import option, some
from pyboxjen.tables._advice import Remedy
from pyboxjen.tables._cells.choosing import pick, positions_of, split_names
from pyboxjen.tables._cells.grid import Column, Grid, Positions, named, shown
from pyboxjen.tables._cells.kinds import is_code, is_numeric, is_text
from pyboxjen.tables._clock.columns import Body
from pyboxjen.tables._clock.row_times import RowTimes
from pyboxjen.tables._clock.spelling import Clock
from pyboxjen.tables._options import Options
from pyboxjen.tables._series.keys import Groups
from pyboxjen.tables._table import Table, name_key


class Chosen(NamedTuple):
    """Series `names[j]` is what column `columns[places[j, 1]]` holds for group `places[j, 0]`."""

    names: list[str]
    places: Positions
    columns: list[Column]
    groups: Groups
    numeric: list[Column]  # every column of numbers, chosen or not
    by_name: bool  # whether each series was asked for, and so may not be left out


def choose_series(
    grid: Grid, body: Body, clock: Clock, times: RowTimes | None, groups: Groups, options: Options
) -> Chosen:
    keys = {key.name for key in groups.keys} | {c.name for c in _settled(body, options)}
    timing = [column for _, column in clock]
    used = times.parts if times else []
    rest = [column for column in body.columns if column not in timing and column.name not in keys]
    numeric = [column for column in rest if not is_text(column)]
    headings = {name_key(column.name) for column in body.columns}
    wanted = split_names(options.columns or [], [column.name for column in body.columns])
    by_heading = options.columns is not None and (
        not groups.keys or set(map(name_key, wanted)) <= headings
    )
    if by_heading:
        asked = pick(grid, body.columns, wanted)
        columns = _asked_series(grid, asked, used, groups)
    else:
        if spare := [column for column in timing if column not in used]:
            grid.notes.append(f"Columns left out as another form of the time: {named(spare)}.")
        columns = _all_series(grid, body, rest, groups, used[0].place if used else 0, options)
    if not columns:
        raise grid.refusal(
            "has no series, only times or text. Check the file and the columns chosen.",
            remedies=[Remedy("To read the times as numbers", {"index": "none"})] if times else [],
        )
    if len({column.name for column in columns}) < len(columns):
        pick(grid, columns, [column.name for column in columns])
    count = len(groups.first_rows)
    grid.check_size(count * len(columns))
    places = np.array([(group, at) for group in range(count) for at in range(len(columns))])
    names = [_name(groups, group, columns, at) for group, at in places.tolist()]
    if options.columns is not None and not by_heading:
        picked = _picked_series(grid, names, places, groups, options.columns)
        names, places = [names[at] for at in picked], places[picked]
    by_name = options.columns is not None and not (by_heading and groups.keys)
    return Chosen(names, places, columns, groups, numeric, by_name)


def _settled(body: Body, options: Options) -> list[Column]:
    """The columns in which `where` has left a single value."""
    keys = set(map(name_key, options.where))
    return [c for c in body.columns if name_key(c.name) in keys and len(c.distinct) == 1]


def _asked_series(
    grid: Grid, asked: list[Column], used: list[Column], groups: Groups
) -> list[Column]:
    """The columns asked for. Any that gives the times or the groups is in the table as that."""
    keys = [key.name for key in groups.keys]
    series = [column for column in asked if column not in used and column.name not in keys]
    if not series:
        return [column for column in asked if is_numeric(column) and column.name not in keys]
    if times := [column for column in asked if column in used]:
        grid.notes.append(f"The times come from {named(times)}, which is therefore not a series.")
    return series


def _all_series(
    grid: Grid, body: Body, rest: list[Column], groups: Groups, time_place: int, options: Options
) -> list[Column]:
    """The columns that are neither words nor codes."""
    words = [column for column in rest if is_text(column)]
    numbers = [column for column in rest if column not in words]
    codes = [column for column in numbers if is_code(column)]
    # In a table that labels its series, a number that never changes within one is a label too.
    labelled = (
        groups.keys
        or options.where
        or any(column.sample and _is_constant(column, groups) for column in words)
    )
    if body.value:
        codes = [column for column in numbers if column is not body.value]
    elif len(groups.codes) > 3 * len(groups.first_rows):
        # So is one that stands before the times.
        possible = [column for column in numbers if labelled or column.place < time_place]
        codes += [c for c in possible if c not in codes and _is_constant(c, groups)]
    if len(codes) == len(numbers):
        codes = [column for column in codes if is_code(column) and len(codes) > 1]
    if words:
        grid.notes.append(f"Columns left out for holding no numbers: {named(words)}.")
    if codes:
        grid.notes.append(f"Columns left out as codes or constants: {named(codes)}.")
    return [column for column in numbers if column not in codes]


def _is_constant(column: Column, groups: Groups) -> bool:
    if len(column.distinct) > len(groups.first_rows):
        return False
    return bool((column.codes == column.codes[groups.first_rows][groups.codes]).all())


def _name(groups: Groups, group: int, columns: list[Column], at: int) -> str:
    if not groups.keys:
        return columns[at].name
    return groups.name(group) + (f"/{columns[at].name}" if len(columns) > 1 else "")


def _picked_series(
    grid: Grid, names: list[str], places: Positions, groups: Groups, wanted: list[str]
) -> list[int]:
    """The series with these names. A group's name stands for all of its series."""
    count = len(groups.first_rows)
    whole = [groups.name(group) for group in range(count)] if len(names) > count else []
    picked = []
    for at in positions_of(grid, names + whole, wanted):
        of_group = np.flatnonzero(places[:, 0] == at - len(names)).tolist()
        picked += [at] if at < len(names) else of_group
    return list(dict.fromkeys(picked))


def note_choices(grid: Grid, body: Body, chosen: Chosen, table: Table, options: Options) -> None:
    """Say what the series are, where the header does not, and how to choose among them."""
    several = len(table.names) > 1 and options.columns is None
    advice = " To choose one, give " + option("columns", table.names[0])
    groups = chosen.groups
    if len(groups.first_rows) > 1 and options.columns is None:
        note = (
            f"There is a series for each {named(groups.keys)}, {len(table.names)} in all: "
            f"{some(list(map(shown, table.names)), 5)}."
        )
        group = int(chosen.places[chosen.names.index(table.names[0]), 0])
        where = dict(zip((key.name for key in groups.keys), groups.labels(group), strict=True))
        as_written = all(where.values()) and all(key in body.columns for key in groups.keys)
        if several and len(chosen.columns) == 1 and not options.where and as_written:
            advice += " or " + option("where", where)
        grid.notes.append(note + advice + "." if several else note)
    unheaded = [column for column in chosen.columns if not column.heading and column.place]
    if unheaded and len(body.columns) > 1:
        described = [
            f"{column.name} is column {column.place} ({', '.join(column.cells[:2])}, ...)"
            for column in unheaded
        ]
        note = f"With no heading to name them, {some(described, 12)}."
        grid.notes.append(note + advice + "." if several and not groups.keys else note)
