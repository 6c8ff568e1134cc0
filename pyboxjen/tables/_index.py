"""Reading the columns that tell the time."""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta

from pyboxjen.errors import InputError
from pyboxjen.tables._dates import (
    DATE_ORDERS,
    Moment,
    date_readings,
    in_year,
    is_date,
    month_number,
    numeric_readings,
    quarter_number,
)
from pyboxjen.tables._grid import Column, Grid, option, shown
from pyboxjen.tables._headings import time_role
from pyboxjen.tables._numbers import is_number, plain_decimal, whole_number
from pyboxjen.tables._spacing import Spacing, UnevenError, even_spacing

Readings = dict[str, Moment]

_IGNORING = f"give {option('index', 'none')} to take the rows in file order, undated"


def holds_dates(column: Column) -> bool:
    sample = column.sample()
    return 2 * sum(not is_number(cell) and is_date(cell) for cell in sample) > len(sample)


def read_index(grid: Grid, found: list[tuple[str, Column]], order: str | None) -> Spacing:
    """The timeline that these columns spell. Of several that could, the fullest is used."""
    roles = dict(reversed(found))
    dates = [column for role, column in found if role == "date"]
    # A column that never changes, such as the date of the export, is the last resort.
    dates.sort(key=lambda column: len(set(column.cells)) < 2)
    parts = [role for role in ("month", "part", "quarter", "week", "time") if role in roles]
    day_of_month = dates and all(1 <= (whole_number(cell) or 0) <= 31 for cell in dates[0].cells)
    if dates and day_of_month and "year" in roles and parts:
        roles["day"], dates = dates[0], []
    if dates:
        clock = roles.get("clock") or roles.get("hour")
        if clock and len(set(dates[0].cells)) < len(dates[0].cells):
            return _read_column(grid, _with_clock(dates[0], roles), date_readings, order)
        reader = date_readings if holds_dates(dates[0]) else _numeric("date")
        return _read_column(grid, dates[0], reader, order)
    if "year" in roles and parts and _divides_years(parts[0], roles):
        return _read_parts(grid, roles, parts[0])
    for role in ("month", "quarter", "year", "clock", "time", "day", "week", "hour", "minute"):
        if role in roles:
            return _read_single(grid, role, roles[role], order)
    return _read_single(grid, "row", found[0][1], order)


def _divides_years(role: str, roles: dict[str, Column]) -> bool:
    """Whether a column gives the part of the year, and is not a time in itself, as 202401 is."""
    years = roles["year"].cells
    if role == "time" and len(set(years)) == len(years):
        return False
    return (whole_number(roles[role].cells[0]) or 0) < 100


def _joined(columns: list[Column], cells: list[str]) -> Column:
    return Column(" + ".join(column.name for column in columns), "", cells, columns[0].rows)


def _filled_down(column: Column) -> list[str]:
    """Merged cells, and printed tables, give a year or a day only on its first row."""
    cells = column.cells[:1]
    for cell in column.cells[1:]:
        cells.append(cell or cells[-1])
    return cells


def _with_clock(dates: Column, roles: dict[str, Column]) -> Column:
    days = _filled_down(dates)
    if "clock" in roles:
        used, clocks = [roles["clock"]], roles["clock"].cells
    else:
        used = [roles[role] for role in ("hour", "minute") if role in roles]
        minutes = roles["minute"].cells if "minute" in roles else ["0"] * len(days)
        clocks = [f"{h}:{m:0>2}" for h, m in zip(roles["hour"].cells, minutes, strict=True)]
    return _joined([dates, *used], [" ".join(pair) for pair in zip(days, clocks, strict=True)])


def _numeric(role: str) -> Callable[[str], Readings]:
    def readings(cell: str) -> Readings:
        number = plain_decimal(cell)
        if number is None:
            # A spreadsheet may have given the year a thousands mark.
            grouped = role == "year" and re.fullmatch(r"[12]\s\d{3}", cell)
            return readings(cell[0] + cell[2:]) if grouped else date_readings(cell)
        if role == "year" and re.fullmatch(r"[12][.,]\d{3}", cell):
            number *= 1000
        found = numeric_readings(number) if role != "counter" else {}
        if role == "year" and number == int(number):
            return found | {"year": Moment("year", int(number))}
        if role in ("month", "quarter"):
            found.pop("year", None)
        if role == "time" and number < 10_000:
            found.pop("serial", None)
        return found | {"counter": Moment("counter", number)}

    return readings


def _read_single(grid: Grid, role: str, column: Column, order: str | None) -> Spacing:
    if role in ("month", "quarter"):
        size, named = (12, month_number) if role == "month" else (4, quarter_number)
        parts = [named(cell) or whole_number(cell) or 0 for cell in column.cells]
        if min(parts) >= 1 and max(parts) <= size:
            # With no year to go by, count on from the first.
            counts = parts[:1]
            for part in parts[1:]:
                counts.append(counts[-1] + (part - counts[-1] + 1) % size - 1)
            shift = (size - min(counts)) // size * size
            moments = [Moment("counter", count + shift) for count in counts]
            return _choose(grid, column, {"counter": moments})
    dated = role in ("year", "month", "quarter", "time")
    return _read_column(grid, column, _numeric(role if dated else "counter"), order)


def _read_parts(grid: Grid, roles: dict[str, Column], role: str) -> Spacing:
    fields = [roles["year"], roles[role]]
    if role in ("month", "part") and "day" in roles:
        fields += [roles[name] for name in ("day", "hour", "minute") if name in roles]
    cells = zip(*map(_filled_down, fields[:-1]), fields[-1].cells, strict=True)
    column = _joined(fields, [" | ".join(row) for row in cells])
    units = [role]
    if role in ("part", "time"):
        units = [
            "quarter" if all((whole_number(c) or 0) <= 4 for c in fields[1].cells) else "month"
        ]

    def readings(cell: str) -> Readings:
        year_text, part_text, *rest = cell.split(" | ")
        moment = _numeric("year")(year_text).get("year")
        part = whole_number(part_text) or month_number(part_text) or quarter_number(part_text)
        numbers = [number for text in rest if (number := whole_number(text)) is not None]
        if moment and isinstance(moment.value, int) and part and len(numbers) == len(rest):
            with suppress(ValueError, OverflowError):
                return _from_parts(units[0], moment.value, part, numbers, len(year_text) == 2)
        return {}

    return _read_column(grid, column, readings, None)


def _from_parts(unit: str, year: int, part: int, rest: list[int], short: bool) -> Readings:
    year += 2000 * short
    if rest:
        day, hour, minute = [*rest, 0, 0][:3]
        moment = datetime(year, part, day) + timedelta(hours=hour, minutes=minute)
        return {"ymd": Moment("date", moment, short)}
    if unit != "week":
        return {unit: in_year(unit, year, part, short)}
    # Weeks that are not ISO's, such as 52 in every year, can only be counted.
    readings = {"counter": Moment("counter", year * 52 + part)}
    with suppress(ValueError):
        readings["week"] = Moment("date", datetime.fromisocalendar(year, part, 1))
    return readings


def _read_column(
    grid: Grid, column: Column, reader: Callable[[str], Readings], order: str | None
) -> Spacing:
    each = list(map(reader, column.cells))
    if order:
        each = [
            _in_order(cell, found, order) for cell, found in zip(column.cells, each, strict=True)
        ]
    # 2024-01-31 and 31 Jan 2024 mean the same under every convention, so may sit among others.
    fixed = [_unmistakable(cell, found) for cell, found in zip(column.cells, each, strict=True)]
    ways = Counter(
        way for found, sure in zip(each, fixed, strict=True) if not sure for way in found
    )
    candidates: dict[str, list[Moment]] = {}
    fault = 0
    for way, _ in ways.most_common() or [("", 0)]:
        moments = [found.get(way) or sure for found, sure in zip(each, fixed, strict=True)]
        unit = next((moment.unit for moment in moments if moment), None)
        faults = [at for at, moment in enumerate(moments) if not moment or moment.unit != unit]
        if faults:
            fault = max(fault, faults[0])
        else:
            candidates[way] = [moment for moment in moments if moment]
    if not candidates:
        cell = column.cells[fault]
        cause = f"{shown(cell)} is not a date like the others" if cell else "the date is empty"
        if cell and not any(each):
            cause = f"{shown(cell)} is not a date in a known form, such as 2024-01-31 or 2024-Q1"
        remedy = f"Correct it, or {_IGNORING}."
        raise grid.refusal(f"{cause}. {remedy}", column.rows[fault], column.name)
    return _choose(grid, column, _likeliest(candidates, column))


def _unmistakable(cell: str, found: Readings) -> Moment | None:
    return found.get("named") or (found.get("ymd") if re.match(r"\d{4}\D", cell) else None)


def _in_order(cell: str, found: Readings, order: str) -> Readings:
    if re.match(r"\d{4}", cell):
        return found
    return {way: moment for way, moment in found.items() if way == order or way not in DATE_ORDERS}


def _likeliest(candidates: dict[str, list[Moment]], column: Column) -> dict[str, list[Moment]]:
    """Drop the readings that custom rules out while a customary one remains."""
    first = column.cells[0]
    unusual = set()
    # The year comes first in 24-01-31 often enough, but hardly ever in 24/01/31.
    if re.match(r"\d\d?[./]", first):
        unusual.add("ymd")
    if re.match(r"\d\d?\.", first) and "dmy" in candidates:
        unusual.add("mdy")
    if "year" in candidates:
        unusual |= set(candidates) - {"year"}
    if "week" not in candidates and set(candidates) - {"counter"}:
        unusual.add("counter")
    if "quarter" in candidates or time_role(column.heading) == "quarter":
        unusual.add("serial")
    if "quarter" in candidates and time_role(column.heading) == "quarter":
        unusual.add("month")
    if "fraction quarter" in candidates:
        unusual.add("fraction month")
    if "numbered quarter" in candidates:
        unusual.add("numbered month")
    return {way: moments for way, moments in candidates.items() if way not in unusual} or candidates


def _choose(grid: Grid, column: Column, candidates: dict[str, list[Moment]]) -> Spacing:
    """The one reading whose times are evenly spaced."""
    even: dict[str, Spacing] = {}
    errors = []
    for way, moments in candidates.items():
        try:
            even[way] = even_spacing(moments)
        except UnevenError as error:
            errors.append(error)
        except (InputError, ValueError, OverflowError):
            errors.append(UnevenError(0, len(moments) - 1, "is too far from", 3 * len(moments)))
    if not even:
        fault = min(errors, key=lambda error: error.faults)
        raise grid.refusal(
            f"{shown(column.cells[fault.position])} {fault.cause} "
            f"{shown(column.cells[fault.neighbour])} in row {column.rows[fault.neighbour]}. "
            f"A series needs one row for each period, in order. Mend the rows, or {_IGNORING}.",
            column.rows[fault.position],
            column.name,
        )
    orders = [way for way in even if way in DATE_ORDERS]
    if any(even[way].timeline.holidays for way in orders):
        # Business days with a holiday are no better a reading than months with a gap.
        orders = [way for way in candidates if way in DATE_ORDERS]
    for at, cell in enumerate(column.cells if len(orders) > 1 else ()):
        meanings = {str(candidates[way][at].value)[:10]: way for way in orders}
        if len(meanings) > 1:
            choices = (f"{option('date_order', way)} for {day}" for day, way in meanings.items())
            raise grid.refusal(
                f"{shown(cell)} can be read in more than one way, and the other rows do not show "
                f"which. Give {' or '.join(choices)}.",
                column.rows[at],
                column.name,
            )
    way = min(even, key=lambda way: way == "counter")
    if way == "serial":
        grid.notes.append(f"Column {shown(column.name)} is read as spreadsheet day numbers.")
    if way == "fiscal":
        grid.notes.append(f"Years such as {shown(column.cells[0])} are labelled by their start.")
    return even[way]
