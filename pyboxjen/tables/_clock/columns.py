"""Which columns tell the time, and which part of it each tells.

A heading suggests a role, and the cells must bear it out: AN is French for year, and a share too.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from pyboxjen._times.text import (
    date_readings,
    is_date,
    is_even,
    numbers_in,
    numeric_readings,
    part_of_year,
    plain_decimal,
    readings,
    whole_number,
)
from pyboxjen._times.units import YEARS
from pyboxjen.tables._cells.choosing import asked_for, pick
from pyboxjen.tables._cells.contents import is_number
from pyboxjen.tables._cells.grid import Column, Grid
from pyboxjen.tables._cells.headings import Role, time_role
from pyboxjen.tables._cells.kinds import all_within, holds_dates, is_code, is_numeric, is_text
from pyboxjen.tables._clock.spelling import Clock, Roles, calendar_faults
from pyboxjen.tables._dialects import is_temperature
from pyboxjen.tables._options import Options

_LARGEST = {
    Role.QUARTER: 5,
    Role.MONTH: 13,
    Role.WEEK: 53,
    Role.DAY: 366,
    Role.HOUR: 24,
    Role.MINUTE: 59,
    Role.TIME: 12,
}
_CALENDAR = (Role.YEAR, Role.QUARTER, Role.MONTH, Role.DATE)
_PARTS = {Role.MONTH, Role.QUARTER, Role.WEEK, Role.TIME, Role.DAY}
# What may follow each part: its role, its numbers, and the least at which its cycle can end.
_DAYS = [(Role.DAY, range(1, 32), 28)]
_CYCLES: dict[Role | None, list[tuple[Role, range, int]]] = {
    Role.YEAR: [
        (Role.PART, range(1, 13), 4),
        (Role.WEEK, range(1, 54), 52),
        (Role.DAY, range(1, 367), 365),
    ],
    Role.PART: _DAYS,
    Role.MONTH: _DAYS,
    Role.DAY: [(Role.HOUR, range(25), 23)],
    Role.DATE: [(Role.HOUR, range(24), 23)],
}
# A series may pass for years over a few rows, so a heading that says nothing of time needs more.
_ROWS_TO_OVERRULE_A_HEADING = 8


class Body(NamedTuple):
    """The table's columns. If times ran across the file, the rest says what became of them."""

    columns: list[Column]
    across: tuple[Role, Column] | None = None  # the times that were headings, and their role
    value: Column | None = None
    series_in_rows: bool = False


def numbered(columns: list[Column], options: Options) -> list[Column]:
    """With no header, the series are z1, z2, ... and the columns of times t1, t2, ..."""
    if any(column.heading for column in columns):
        return columns
    guessing = options.index is None and not options.undated
    times = [column for _, column in guess_time_columns(columns)] if guessing else []
    counts: Counter[str] = Counter()
    renamed = []
    for column in columns:
        letter = "t" if column in times else "z"
        counts[letter] += 1
        renamed.append(replace(column, name=f"{letter}{counts[letter]}"))
    return renamed


def find_time_columns(grid: Grid, body: Body, options: Options) -> Clock:
    """The columns that `index` names, or else all that tell the time."""
    columns = [column for column in body.columns if column is not body.value]
    across = [body.across] if body.across else []
    if options.undated:
        return across
    if options.index is not None:
        return _in_named_roles(pick(grid, columns, options.index), body) + across
    keys = asked_for(columns, options.by)
    columns = [column for column in columns if column not in keys]
    if body.series_in_rows:
        # Only the parts of a year can run down a table whose years run across.
        found = guess_time_columns(columns, within_years=True) if across[0][0] is Role.YEAR else []
        return across + [
            (role, column) for role, column in found if role in (Role.MONTH, Role.QUARTER)
        ]
    if body.across:
        found = guess_time_columns(columns, years_expected=True)
        if body.across[0] is not Role.CLOCK:
            found = [(Role.YEAR if role is Role.DATE else role, column) for role, column in found]
        return found + across
    return guess_time_columns(columns, asked_for(columns, options.columns))


def _in_named_roles(columns: list[Column], body: Body) -> Clock:
    """The roles of columns that the user named: a date and a time, or a year and its parts."""
    roles = [_role_by_content(column) or time_role(column.heading) for column in columns]
    usual = [Role.YEAR, Role.PART, Role.DAY, Role.HOUR, Role.MINUTE]
    if roles[0] is Role.DATE:
        usual = [Role.DATE, Role.HOUR, Role.MINUTE]
    elif len(columns) == 1 and not body.across:
        usual = [Role.TIME]
    usual += [Role.ROW] * len(columns)
    clock = [(role or usual[at], columns[at]) for at, role in enumerate(roles)]
    if not {Role.YEAR, Role.MONTH, Role.DAY} <= set(roles):
        return clock
    # Year, month, day is the order that is documented. Any other is left to the headings.
    clocks = [clock, _exchanged(clock)]
    return min(clocks[::-1] if roles[:2] == [Role.YEAR, Role.DAY] else clocks, key=calendar_faults)


def _exchanged(clock: Clock) -> Clock:
    other = {Role.MONTH: Role.DAY, Role.DAY: Role.MONTH}
    return [(other.get(role, role), column) for role, column in clock]


def _headed_roles(columns: list[Column]) -> dict[Column, Role]:
    """What the headings say, but with month and day exchanged if only that makes a calendar."""
    clock = [(role, column) for column in columns if (role := time_role(column.heading))]
    times = any(role in (Role.YEAR, Role.DATE) or c.heading == "t" for role, c in clock)
    times |= any(map(holds_dates, columns))
    clock = [(role, column) for role, column in clock if not is_temperature(column, times)]
    parts = [pair for pair in clock if pair[0] in (Role.YEAR, Role.MONTH, Role.DAY)]
    if (
        len(dict(parts)) == 3
        and calendar_faults(parts)[0] > calendar_faults(_exchanged(parts))[0] == 0
    ):
        clock = _exchanged(clock)
    roles = {column: role for role, column in clock}
    if not (first := columns[0]).heading and any(column.heading for column in columns):
        spelt = len(first.sample[0]) > 5 and _has_numeric_dates(first, 3)
        roles[first] = Role.TIME if spelt else Role.ROW
    return roles


def guess_time_columns(
    columns: list[Column],
    series: Sequence[Column] = (),
    *,
    years_expected: bool = False,
    within_years: bool = False,
) -> Clock:
    """The columns that tell the time. `series` were asked for by name, so need a clearer case."""
    if not (columns := [column for column in columns if column.sample]):
        return []
    alone, roles = len(columns) == 1 and not years_expected, _headed_roles(columns)
    anchors = [c for c in columns if roles.get(c) in (Role.YEAR, Role.DATE) or holds_dates(c)]
    found = []
    for column in columns:
        if content := _role_by_content(column):
            found.append((content, column))
        # A series never has the heading of a calendar's part, but "time" or "index" could head one.
        elif (role := roles.get(column)) and (role in _CALENDAR or not (alone or column in series)):
            within = within_years or any(_may_divide(anchor, column) for anchor in anchors)
            found += [(role, column)] if _bears_out(role, column, within) else []
    if alone:
        return found
    free = [c for c in columns if c not in series and all(c is not used for _, used in found)]
    headed = any(column.heading for column in columns)
    least = 1 if years_expected else _ROWS_TO_OVERRULE_A_HEADING if headed else 3
    return found + _by_cells(columns, free, found, least)


def _may_divide(anchor: Column, column: Column) -> bool:
    """Whether a column could be a part of the anchor's years or dates, and not small counts."""
    if anchor is column:
        return False
    if len(anchor.distinct) < len(anchor.cells) or len(column.distinct) == 1:
        return True
    rows = zip(anchor.cells[:50], column.cells, strict=False)
    in_the_date = all(whole_number(cell) in numbers_in(time) for time, cell in rows)
    return in_the_date or _usual_step(column) is not None


def _role_by_content(column: Column) -> Role | None:
    sample = column.sample
    if holds_dates(column):
        return Role.CLOCK if any("clock" in date_readings(cell) for cell in sample) else Role.DATE
    if not is_numeric(column) and len(sample) > 1 and all(parts := list(map(part_of_year, sample))):
        units = Counter(part[0] for part in parts if part)
        # M1 and M2 are kinds of money, and T1 and T2 treatments.
        if units["month"] > 3 or (units["month"] > 1 and all(map(str.isalpha, sample))):
            return Role.MONTH
        if units["quarter"] > 3 or (units["quarter"] > 1 and sample[0][0] in "Qq"):
            return Role.QUARTER
    # Years may be stacked with their quarters or months.
    dates = [cell for cell in sample if not is_number(cell)]
    years = all(whole_number(cell) in YEARS for cell in sample if is_number(cell))
    return Role.DATE if len(dates) > 1 and years and all(map(is_date, dates)) else None


def _usual_step(column: Column) -> Decimal | None:
    """The step of a column that mostly moves by the same amount, when it moves."""
    cells = [cell for cell, _ in groupby(filter(None, column.cells[:5000]))]
    numbers = [number for cell in cells if (number := plain_decimal(cell)) is not None]
    steps = Counter(round(after - before, 9) for before, after in pairwise(numbers))
    if not steps or len(numbers) < 0.9 * len(cells):
        return None
    step, count = steps.most_common(1)[0]
    return step if step and count >= 0.7 * steps.total() - (len(numbers) > 3) else None


def _bears_out(role: Role, column: Column, within: bool) -> bool:
    """Whether the cells suit the role. `within` says that other columns give the year or date."""
    if role is Role.DATE:
        return True
    if not is_numeric(column):
        named_parts = within and all(map(part_of_year, column.sample))
        return role in (Role.YEAR, Role.QUARTER, Role.MONTH) or (role is Role.TIME and named_parts)
    if role is Role.ROW:
        ends = {whole_number(column.cells[0]), whole_number(column.cells[-1])}
        from_the_top = not column.heading or bool(ends & {0, 1})
        counts = all_within(column, range(10**18)) and len(column.distinct) == len(column.cells)
        return from_the_top and counts and _usual_step(column) in (1, -1)
    if role is Role.YEAR:
        if all_within(column, range(1000, 3000)):
            return True
    elif within and all_within(column, range(_LARGEST[role] + 1)):
        return role is not Role.TIME or _usual_step(column) in (1, -1)
    if role in (Role.MONTH, Role.QUARTER) and all_within(column, range(1, 13)):
        steps = [int(b) - int(a) for a, b in pairwise(filter(str.isdecimal, column.cells[:500]))]
        return 2 * sum(abs(step) <= 1 for step in steps) >= len(steps)
    marked = [readings(cell, role).get("year") for cell in column.sample if len(cell) == 5]
    if len(marked) == len(column.sample) and all(marked):
        return is_even([year for year in marked if year])  # such as 2,019
    dates = role in (*_CALENDAR, Role.TIME) and _has_numeric_dates(column, 1)
    if role is Role.TIME and len(column.distinct) < 3 <= len(column.cells) / 2 and not dates:
        return False  # A switch from 0 to 1 is no count.
    return dates or _usual_step(column) is not None or _is_shuffled_count(column)


def _is_shuffled_count(column: Column) -> bool:
    """Whether the cells are 1, 2, 3 and so on, in any order, each as often as the others."""
    wholes = set(map(whole_number, column.distinct))
    complete = wholes in (set(range(len(wholes))), set(range(1, len(wholes) + 1)))
    return complete and len(wholes) > 5 and len(set(Counter(column.cells).values())) == 1


def _has_numeric_dates(column: Column, least: int) -> bool:
    """Whether the numbers spell times, as 20240131 or 1949.083 do, that keep to a calendar."""
    sample = [plain_decimal(cell) for cell in column.sample if is_number(cell)]
    if len(column.distinct) < least or not is_numeric(column):
        return False
    if not all(number and numeric_readings(number) for number in sample):
        return False
    numbers = [n for cell in column.distinct[:5000] if (n := plain_decimal(cell)) is not None]
    each = list(map(numeric_readings, numbers))
    for way in each[0]:
        moments = [found.get(way) for found in each if "year" not in found or way in found]
        # Only dates have a month and a day in their places every time.
        telling = way == "ymd" and len(moments) >= _ROWS_TO_OVERRULE_A_HEADING
        if all(moments) and (telling or is_even([moment for moment in moments if moment])):
            return True
    return False


def _by_cells(columns: list[Column], free: list[Column], found: Clock, least: int) -> Clock:
    """Times that no heading names. They come before the series."""
    more: Clock = []
    first = next((column for column in columns if not (is_text(column) or is_code(column))), None)
    if first in free:
        if {Role.DATE, Role.YEAR} & set(dict(found)):
            more = [(Role.ROW, first)] if _numbers_rows(first, columns) else []
        elif len(first.cells) >= least:
            role = _leading_role(first, columns, bool(found), least)
            more = [(role, first)] if role else _year_last(columns[columns.index(first) : -1])
    roles = dict(reversed(found + more))
    if not (anchor := roles.get(Role.DATE) or roles.get(Role.YEAR)):
        return more
    free = [column for column in free if all(column is not used for _, used in more)]
    more += _parts_after(roles, columns[columns.index(anchor) : -1], free)
    free = [column for column in free if all(column is not used for _, used in more)]
    return more + [
        (Role.FRACTION, c) for c in free if _is_decimal_year(c, roles.get(Role.YEAR, anchor))
    ]


def _numbers_rows(column: Column, columns: list[Column]) -> bool:
    from_the_top = {whole_number(column.cells[0]), whole_number(column.cells[-1])} & {0, 1}
    leading = not column.heading and column is columns[0]
    return leading and bool(from_the_top) and _bears_out(Role.ROW, column, False)


def _year_last(columns: list[Column]) -> Clock:
    """A day and a month in either order, and then the year, if they make a calendar in only one."""
    if len(columns) < 3 or not all_within(columns[2], YEARS):
        return []
    clock = list(zip((Role.MONTH, Role.DAY, Role.YEAR), columns, strict=False))
    even = [each for each in (clock, _exchanged(clock)) if not calendar_faults(each)[0]]
    return even[0] if len(even) == 1 else []


def _leading_role(column: Column, columns: list[Column], parts: bool, least: int) -> Role | None:
    if all_within(column, YEARS):
        if least == 1:
            return Role.YEAR
        step = _usual_step(column)
        if len(column.distinct) > 1 + len(column.cells) / 2:
            return Role.YEAR if step in (1, -1, 5, 10) else None
        after = columns[columns.index(column) + 1 :]
        cycle = len(after) > 1 and all_within(after[0], range(1, 13))
        divided = parts or (cycle and bool({step, _usual_step(after[0])} & {1, -1}))
        steady = step in (1, -1) and len(column.distinct) >= least
        return Role.YEAR if divided or steady else None
    if _numbers_rows(column, columns):
        return Role.ROW
    # An evenly rising series would pass for spreadsheet day numbers, so those need a heading.
    serial = "serial" in readings(column.sample[0], "date")
    return Role.TIME if not serial and _has_numeric_dates(column, least) else None


def _parts_after(roles: Roles, columns: list[Column], free: list[Column]) -> Clock:
    """The parts that follow the year or date in `columns[0]`, for as long as the times repeat."""
    found: Clock = []
    role: Role | None = Role.DATE if Role.DATE in roles else Role.YEAR
    known = {column: role for role, column in roles.items()}
    for at, column in enumerate(columns[1:4], 1):
        if column not in free:
            role = known.get(column, role)
            continue
        if role is Role.YEAR and _PARTS & set(roles):
            break
        if not (role := _next_role(role, column)):
            break
        rows = len(column.cells)
        times = len(set(zip(*(part.cells for part in columns[:at]), strict=True)))
        if _are_labels(role, column, times, roles) or times > min(1 + rows / 2, rows - 1):
            break
        found.append((role, column))
    return found


def _are_labels(role: Role, column: Column, times: int, roles: Roles) -> bool:
    """Whether numbers that would suit the role are more likely those of 52 states, or 23 shops."""
    if role is Role.WEEK:
        return len(column.cells) == times * len(column.distinct)
    return Role.DATE in roles and set(map(whole_number, column.distinct)) != set(range(24))


def _next_role(after: Role | None, column: Column) -> Role | None:
    """The part that may follow `after`, if the column's numbers run through its whole cycle."""
    most = max(whole_number(cell) or 0 for cell in column.distinct[:400])
    # A table of under 30 rows may not reach the end of a year or of a month.
    few = len(column.cells) < 30 and _usual_step(column) in (1, -1)
    for role, allowed, full in _CYCLES.get(after, ()):
        if all_within(column, allowed) and (most >= full or (few and allowed[-1] in (12, 24, 31))):
            return role
    return None


def _is_decimal_year(column: Column, anchor: Column) -> bool:
    """Whether each cell is the year of the row and a fraction, such as 1958.208."""
    rows = range(0, len(column.cells), len(column.cells) // 100 + 1)
    numbers = [plain_decimal(column.cells[row]) or Decimal() for row in rows]
    return any(number % 1 for number in numbers) and all(
        int(number) in YEARS and any(str(int(number) - n) in anchor.cells[row] for n in (0, 1))
        for row, number in zip(rows, numbers, strict=True)
    )
