"""How columns spell a time together: one text for each row, and what each text could mean."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from pyboxjen._times.text import (
    Readings,
    date_readings,
    days_of_year,
    from_parts,
    irregularity,
    readings,
    whole_number,
    with_clock,
)
from pyboxjen.tables._cells.grid import Column, filled_down
from pyboxjen.tables._cells.headings import Role
from pyboxjen.tables._cells.kinds import all_within, is_numeric

_BETWEEN = " | "
_PARTS_OF_A_YEAR = (Role.MONTH, Role.PART, Role.QUARTER, Role.WEEK, Role.TIME, Role.DAY)
_WHOLE_TIMES = (Role.YEAR, Role.MONTH, Role.QUARTER, Role.TIME)
_LARGEST_PARTS = ((Role.QUARTER, 4), (Role.MONTH, 51), (Role.WEEK, 53))
_COUNTS = (Role.CLOCK, Role.DAY, Role.WEEK, Role.HOUR, Role.MINUTE)

Clock = list[tuple[Role, Column]]
"""The columns that tell the time, each with its role."""
Roles = dict[Role, Column]


class Spelling(NamedTuple):
    role: Role
    column: Column  # the texts, which may be made of several columns' cells
    parts: list[Column]
    reader: Callable[[str], Readings]


def best_spelling(clock: Clock) -> Spelling:
    """Of the ways in which these columns tell the time, the one that tells the most times."""
    roles = dict(reversed(clock))
    dates = [column for role, column in clock if role is Role.DATE]
    part = next((role for role in _PARTS_OF_A_YEAR if role in roles), None)
    if dates and part and all_within(dates[0], range(1, 32)):
        roles[Role.DAY] = dates.pop(0)  # "Date" may head the day of the month.
    spellings = [_dated(column, roles) for column in dates]
    if Role.YEAR in roles and part and _divides_years(part, roles):
        spellings.append(_in_parts(roles, part))
    if not spellings and (days := _days_of_one_year(roles)):
        return days
    spellings += [_alone(role, column, role) for role, column in clock if role in _WHOLE_TIMES]
    if not spellings:
        role = next((role for role in _COUNTS if role in roles), clock[0][0])
        # Days that are numbered so high are a spreadsheet's, or are packed dates.
        dated = role is Role.DAY and all_within(roles[role], range(20_000, 10**8))
        return _alone(role, roles[role], "date" if dated else "counter")
    return max(spellings, key=_times_told)


def calendar_faults(clock: Clock) -> tuple[int, int]:
    """How badly a year, a month and a day make a calendar. The first number is 0 if they do."""
    spelling = _in_parts(dict(reversed(clock)), Role.MONTH)
    found = [spelling.reader(cell).get("ymd") for cell in spelling.column.distinct[:2000]]
    moments = [moment for moment in found if moment]
    return irregularity(moments) if all(found) else (2, found.count(None))


def _alone(role: Role, column: Column, hint: str) -> Spelling:
    return Spelling(role, column, [column], partial(readings, hint=hint))


def _joined(columns: list[Column], cells: Iterable[str]) -> Column:
    return Column(" + ".join(column.name for column in columns), "", list(cells), columns[0].rows)


def _times_told(spelling: Spelling) -> int:
    """A count that merely numbers the rows tells less than any calendar, and words tell nothing."""
    ways = {way for cell in spelling.column.sample for way in spelling.reader(cell)}
    count = len(spelling.column.distinct)
    return count if ways - {"counter"} else min(count, 2) * len(ways)


def _days_of_one_year(roles: Roles) -> Spelling | None:
    """Months and days with no year, counted from 1 January."""
    if not {Role.MONTH, Role.DAY} <= set(roles):
        return None
    months, days = fields = [roles[Role.MONTH], roles[Role.DAY]]
    column = _joined(fields, map(_BETWEEN.join, zip(months.cells, days.cells, strict=True)))
    pairs = [cell.partition(_BETWEEN)[::2] for cell in column.distinct]
    if not (counts := days_of_year(pairs)):
        return None
    found = dict(zip(column.distinct, ({"counter": day} for day in counts), strict=True))
    return Spelling(Role.DAY, column, fields, found.__getitem__)


def _divides_years(role: Role, roles: Roles) -> bool:
    """Whether a column gives the part of the year, and is not a time in itself, as 202401 is."""
    years, parts = roles[Role.YEAR], roles[role]
    if role in (Role.TIME, Role.DAY) and len(years.distinct) == len(years.cells):
        return False
    return not is_numeric(parts) or all_within(parts, range(14 if role is Role.TIME else 1000))


def _dated(dates: Column, roles: Roles) -> Spelling:
    """A column of dates, with the time of day if another column gives it."""
    whole = len(dates.distinct) == len(dates.cells) or any(":" in cell for cell in dates.sample)
    if whole or not (found := _times_of_day(roles)):
        return _alone(Role.DATE, dates, "date")
    used, clocks = found
    column = _joined([dates, *used], map(with_clock, filled_down(dates), clocks))
    return Spelling(Role.DATE, column, [dates, *used], date_readings)


def _times_of_day(roles: Roles) -> tuple[list[Column], list[str]] | None:
    """The columns that give the time of day, and that time in each row."""
    if clock := roles.get(Role.CLOCK):
        return [clock], clock.cells
    if hours := roles.get(Role.HOUR):
        if not (minutes := roles.get(Role.MINUTE)):
            return [hours], [f"{hour}:00" for hour in hours.cells]
        pairs = zip(hours.cells, minutes.cells, strict=True)
        return [hours, minutes], [f"{hour}:{minute:0>2}" for hour, minute in pairs]
    # Power markets number the hours, half-hours or quarter-hours of a day from 1.
    if (slots := roles.get(Role.TIME)) and (count := len(slots.distinct)) in (24, 48, 96):
        if set(slots.distinct) != {str(at + 1) for at in range(count)}:
            return None
        starts = [(int(cell) - 1) * 24 * 60 // count for cell in slots.cells]
        return [slots], [f"{start // 60}:{start % 60:02}" for start in starts]
    return None


def _in_parts(roles: Roles, role: Role) -> Spelling:
    used = [Role.YEAR, role]
    if role in (Role.MONTH, Role.PART, Role.DAY) and Role.DAY in roles:
        used += [r for r in (Role.DAY, Role.HOUR, Role.MINUTE) if r in roles and r is not role]
    fields = [roles[name] for name in used]
    cells = zip(*map(filled_down, fields[:-1]), fields[-1].cells, strict=True)
    unit = role
    if role in (Role.PART, Role.TIME):
        most = (
            max(whole_number(cell) or 0 for cell in fields[1].distinct) if len(fields) == 2 else 12
        )
        unit = next((unit for unit, largest in _LARGEST_PARTS if most <= largest), Role.DAY)
    column = _joined(fields, map(_BETWEEN.join, cells))
    read = partial(from_parts, unit.value)
    return Spelling(Role.PART, column, fields, lambda cell: read(*cell.split(_BETWEEN)))
