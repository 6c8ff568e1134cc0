"""Which columns tell the time, and which part of it each tells."""

from collections import Counter
from contextlib import suppress
from itertools import pairwise

from pyboxjen.errors import InputError
from pyboxjen.tables._dates import date_readings, month_number, numeric_readings, quarter_number
from pyboxjen.tables._grid import Column, Grid
from pyboxjen.tables._headings import time_role
from pyboxjen.tables._index import holds_dates, read_index
from pyboxjen.tables._numbers import plain_decimal, whole_number

# Headings that a series never has. "time" or "index" could head a series, so the cells decide.
_CALENDAR_ROLES = ("year", "quarter", "month", "date")


def time_columns(columns: list[Column], series: list[Column]) -> list[tuple[str, Column]]:
    """The columns that tell the time, with the role of each. `series` were asked for by name."""
    if not any(column.heading for column in columns):
        return _unheaded_time_columns(columns, series)
    found = []
    for column in columns:
        role = time_role(column.heading) if column.heading or column is not columns[0] else "row"
        if holds_dates(column) or role in _CALENDAR_ROLES:
            found.append((_role_by_content(column) or role or "date", column))
        elif column not in series and len(columns) > 1:
            role = _role_by_content(column) or role
            if role and _keeps_time(role, column, columns):
                found.append((role, column))
    return found


def named_time_columns(columns: list[Column]) -> list[tuple[str, Column]]:
    """The roles of columns that the user named: a date and a time, or a year and its parts."""
    roles = [_role_by_content(column) or time_role(column.heading) for column in columns]
    usual = ["time"] if len(columns) == 1 else ["year", "part", "day", "hour", "minute"]
    if roles[0] == "date":
        usual = ["date", "hour", "minute"]
    usual += ["row"] * len(columns)
    return [(role or usual[at], columns[at]) for at, role in enumerate(roles)]


def _role_by_content(column: Column) -> str | None:
    sample = column.sample()
    if holds_dates(column):
        return "clock" if any("clock" in date_readings(cell) for cell in sample) else "date"
    for role, number in (("month", month_number), ("quarter", quarter_number)):
        if len(set(sample)) > 1 and all(map(number, sample)):
            return role
    return None


def _usual_step(column: Column) -> float | None:
    """The step of a column that moves one way, mostly by the same amount."""
    numbers = [float(n) for cell in column.cells if (n := plain_decimal(cell)) is not None]
    steps = Counter(round(after - before, 9) for before, after in pairwise(numbers))
    if not steps or len(numbers) < 0.9 * len(column.cells):
        return None
    step, count = steps.most_common(1)[0]
    return step if step and count >= 0.7 * steps.total() - (len(numbers) > 3) else None


def _keeps_time(role: str, column: Column, columns: list[Column]) -> bool:
    if role in _CALENDAR_ROLES:
        return True
    wholes = [whole_number(cell) for cell in column.cells]
    if role == "row":
        from_the_top = not column.heading or {wholes[0], wholes[-1]} & {0, 1}
        return bool(from_the_top) and None not in wholes and _usual_step(column) in (1, -1)
    roles = {time_role(other.heading) for other in columns if other is not column}
    largest = {"week": 53, "day": 31, "hour": 24, "minute": 59, "time": 12}[role]
    within = roles & {"year", "month", "date"} or any(map(holds_dates, columns))
    if within and all(whole is not None and 0 <= whole <= largest for whole in wholes):
        return role != "time" or _usual_step(column) in (1, -1)
    return _usual_step(column) is not None or (role == "time" and _has_numeric_dates(column))


def _has_numeric_dates(column: Column) -> bool:
    numbers = [plain_decimal(cell) for cell in column.cells]
    if len(numbers) < 3 or not all(n is not None and numeric_readings(n) for n in numbers):
        return False
    steps = [after - before for before, after in pairwise(n for n in numbers if n is not None)]
    if all(step > 0 for step in steps) or all(step < 0 for step in steps):
        with suppress(InputError):
            read_index(Grid("", []), [("date", column)], None)
            return True
    return False


def _unheaded_time_columns(columns: list[Column], series: list[Column]) -> list[tuple[str, Column]]:
    found = [(role, column) for column in columns if (role := _role_by_content(column))]
    first = columns[0]
    if len(columns) < 2 or len(first.cells) < 3 or first in series:
        return found
    wholes = [whole_number(cell) for cell in first.cells]
    if all(whole is not None and 1500 <= whole < 2200 for whole in wholes):
        parts = [whole_number(cell) or 0 for cell in columns[1].cells]
        if len(set(wholes)) <= 1 + len(wholes) / 2:
            if len(columns) > 2 and min(parts) >= 1 and max(parts) <= 12:
                found.append(("part", columns[1]))
                days = [whole_number(cell) or 0 for cell in columns[2].cells]
                if len(columns) > 3 and _usual_step(columns[2]) in (1, -1) and max(days) <= 31:
                    found.append(("day", columns[2]))
            if found:
                return [("year", first), *found]
        elif _usual_step(first) in (1, -1, 5, 10):
            return [("year", first), *found]
    if {wholes[0], wholes[-1]} & {0, 1} and _keeps_time("row", first, columns):
        return [("row", first), *found]
    # An evenly rising series would pass for spreadsheet day numbers, so those need a heading.
    if not (3000 <= (wholes[0] or 0) < 80_000) and _has_numeric_dates(first):
        return [("time", first), *found]
    return found
