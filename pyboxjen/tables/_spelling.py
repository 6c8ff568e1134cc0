"""How columns spell a time together: one text for each row, and what each text could mean."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from pyboxjen.tables._cells import is_among, plain_decimal, whole_number
from pyboxjen.tables._dates import Moment, date_readings, in_year, numeric_readings, part_of_year
from pyboxjen.tables._grid import Column, filled_down
from pyboxjen.tables._kinds import is_numeric
from pyboxjen.tables._time_columns import Clock

Readings = dict[str, Moment]
"""The moment that a text is under each convention that it could be following."""

_BETWEEN = " | "


class Spelling(NamedTuple):
    role: str
    column: Column  # the texts, which may be made of several columns' cells
    parts: list[Column]
    reader: Callable[[str], Readings]


def best_spelling(clock: Clock) -> Spelling:
    """Of the ways in which these columns tell the time, the one that tells the most times."""
    roles = dict(reversed(clock))
    dates = [column for role, column in clock if role == "date"]
    part = next((r for r in ("month", "part", "quarter", "week", "time", "day") if r in roles), "")
    if dates and "year" in roles and part and _is_day_of_month(dates[0]):
        roles["day"] = dates.pop(0)
    spellings = [_dated(column, roles) for column in dates]
    if "year" in roles and part and _divides_years(part, roles):
        spellings.append(_in_parts(roles, part))
    if not spellings and (days := _days_of_one_year(roles)):
        return days
    for role, column in clock:
        cyclic = role != "year" and max(whole_number(cell) or 0 for cell in column.sample) < 100
        if role in ("year", "month", "quarter", "time") and not (cyclic and spellings):
            spellings.append(Spelling(role, column, [column], _numeric(role)))
    if not spellings:
        order = ("clock", "day", "week", "hour", "minute")
        role = next((role for role in order if role in roles), clock[0][0])
        return Spelling(role, roles[role], [roles[role]], _numeric("counter"))
    # A column of words under a heading such as Month is the last resort.
    return max(spellings, key=lambda spelling: (_is_legible(spelling), _times_told(spelling)))


def _days_of_one_year(roles: dict[str, Column]) -> Spelling | None:
    """Months and days that run forward with no year, counted from 1 January."""
    if "year" in roles or not {"month", "day"} <= set(roles):
        return None
    fields = [roles["month"], roles["day"]]
    column = _joined(fields, list(map(_BETWEEN.join, zip(*(f.cells for f in fields), strict=True))))
    for year in ("2001", "2000"):  # Only 29 February shows a leap year.
        with suppress(ValueError, OverflowError, KeyError):
            dates = [
                _from_parts("month", year, *cell.split(_BETWEEN))["ymd"] for cell in column.distinct
            ]
            days = [d.value.timetuple().tm_yday for d in dates if isinstance(d.value, datetime)]
            if days == sorted(days):
                counts = [{"counter": Moment("counter", day)} for day in days]
                readings = dict(zip(column.distinct, counts, strict=True))
                return Spelling("day", column, fields, readings.__getitem__)
    return None


def _is_legible(spelling: Spelling) -> bool:
    return any(map(spelling.reader, spelling.column.sample))


def _times_told(spelling: Spelling) -> int:
    """A count that merely numbers the rows tells less than any calendar."""
    counts = all(set(spelling.reader(cell)) <= {"counter"} for cell in spelling.column.sample)
    return min(len(spelling.column.distinct), 2) if counts else len(spelling.column.distinct)


def _is_day_of_month(column: Column) -> bool:
    return all(1 <= (whole_number(cell) or 0) <= 31 for cell in column.sample)


def _divides_years(role: str, roles: dict[str, Column]) -> bool:
    """Whether a column gives the part of the year, and is not a time in itself, as 202401 is."""
    years, parts = roles["year"], roles[role]
    if role in ("time", "day") and len(years.distinct) == len(years.cells):
        return False
    if role == "time" and is_numeric(parts):
        return all(is_among(cell, range(1, 14)) for cell in parts.sample)
    return (whole_number(parts.sample[0]) or 0) < 1000


def _joined(columns: list[Column], cells: list[str]) -> Column:
    return Column(" + ".join(column.name for column in columns), "", cells, columns[0].rows)


def _dated(dates: Column, roles: dict[str, Column]) -> Spelling:
    """A column of dates, with the time of day if another column gives it."""
    timed = any(":" in cell for cell in dates.sample)
    slots = len(roles["time"].distinct) if "time" in roles else 0
    slotted = slots in (24, 48, 96) and set(roles["time"].distinct) == {
        str(at + 1) for at in range(slots)
    }
    clocked = slotted or {"clock", "hour"} & set(roles)
    if timed or not clocked or len(dates.distinct) == len(dates.cells):
        return Spelling("date", dates, [dates], _numeric("date"))
    if "clock" in roles:
        used, clocks = [roles["clock"]], roles["clock"].cells
    elif "hour" not in roles:
        # The periods of a day, such as its half-hours, are numbered from 1.
        used = [roles["time"]]
        starts = [(int(cell) - 1) * 24 * 60 // slots for cell in roles["time"].cells]
        clocks = [f"{start // 60}:{start % 60:02}" for start in starts]
    else:
        used = [roles[role] for role in ("hour", "minute") if role in roles]
        minutes = roles["minute"].cells if "minute" in roles else ["0"] * len(dates.cells)
        clocks = [f"{h}:{m:0>2}" for h, m in zip(roles["hour"].cells, minutes, strict=True)]
    days = [re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", day) for day in filled_down(dates)]
    column = _joined([dates, *used], [" ".join(pair) for pair in zip(days, clocks, strict=True)])
    return Spelling("date", column, [dates, *used], date_readings)


def _numeric(role: str) -> Callable[[str], Readings]:
    def readings(cell: str) -> Readings:
        number = plain_decimal(cell)
        if number is None:
            # A spreadsheet may have given the year a thousands mark.
            if role == "year" and re.fullmatch(r"[12]\s\d{3}", cell):
                return readings(cell[0] + cell[2:])
            # A provisional year may have a flag.
            if flagged := re.fullmatch(r"(\d{4}) ?(\*+|[(\[]?[eprEPR][)\]]?)", cell):
                return readings(flagged[1])
            return date_readings(cell) or (_short_months(cell) if role == "month" else {})
        if role == "year" and re.fullmatch(r"[12][.,]\d{3}", cell):
            number *= 1000
        found = numeric_readings(number) if role != "counter" else {}
        if role == "year" and number == int(number) and abs(number) < 10_000:
            return found | {"year": Moment("year", int(number))}
        if role == "time" and number < 10_000:
            found.pop("serial", None)
        return found | {"counter": Moment("counter", number)}

    return readings


def _short_months(cell: str) -> Readings:
    """Such as 49-01 or 1/49, under a heading that says that they are months."""
    readings: Readings = {}
    if found := re.fullmatch(r"(\d\d?)[-/](\d\d?)", cell):
        for way, (year, month) in (("y-m", found.group(1, 2)), ("m-y", found.group(2, 1))):
            with suppress(ValueError):
                readings[way] = in_year("month", 2000 + int(year), int(month), True)
    return readings


def _in_parts(roles: dict[str, Column], role: str) -> Spelling:
    fields = [roles["year"], roles[role]]
    if role in ("month", "part") and "day" in roles:
        fields += [roles[name] for name in ("day", "hour", "minute") if name in roles]
    elif role == "day":
        fields += [roles[name] for name in ("hour", "minute") if name in roles]
    cells = zip(*map(filled_down, fields[:-1]), fields[-1].cells, strict=True)
    column = _joined(fields, list(map(_BETWEEN.join, cells)))
    unit = role
    if role in ("part", "time"):
        quarterly = all((whole_number(cell) or 0) <= 4 for cell in fields[1].distinct)
        unit = "quarter" if quarterly and len(fields) == 2 else "month"

    def readings(cell: str) -> Readings:
        with suppress(ValueError, OverflowError):
            return _from_parts(unit, *cell.split(_BETWEEN))
        return {}

    return Spelling("parts", column, fields, readings)


def _from_parts(unit: str, year_text: str, part_text: str, *others: str) -> Readings:
    years = _numeric("year")(year_text)
    moment = years.get("year") or years.get("fiscal")
    part = whole_number(part_text)
    if part is None and unit != "week":
        unit, part = part_of_year(part_text) or (unit, None)
    rest = [number for text in others if (number := whole_number(text)) is not None]
    if not moment or not isinstance(moment.value, int) or part is None or len(rest) < len(others):
        return {}
    short = len(year_text) == 2
    year = moment.value + 2000 * short
    if unit == "day":
        hour, minute = [*rest, 0, 0][:2]
        day = datetime(year, 1, 1) + timedelta(part - 1)
        time = day + timedelta(hours=hour, minutes=minute)
        return {"ymd": Moment("date", time, short)} if day.year == year else {}
    if rest:
        number, hour, minute = [*rest, 0, 0][:3]
        time = datetime(year, part, number) + timedelta(hours=hour, minutes=minute)
        return {"ymd": Moment("date", time, short)}
    if unit != "week":
        return {unit: in_year(unit, year, part, short)}
    # Weeks that are not ISO's, such as 52 in every year, can only be counted.
    readings = {"counter": Moment("counter", year * 52 + part)}
    with suppress(ValueError):
        readings["week"] = Moment("date", datetime.fromisocalendar(year, part, 1))
    return readings
