"""Times that need more than their own text: a heading's hint, the cells beside them or above."""

import re
from contextlib import suppress
from datetime import datetime, timedelta

from pyboxjen._times.text.cells import Readings, date_readings
from pyboxjen._times.text.moments import counted_days
from pyboxjen._times.text.numbers import is_year, numeric_readings, plain_decimal, whole_number
from pyboxjen._times.text.words import month_number, part_of_year, quarter_number
from pyboxjen._times.units import Moment, in_year

_YEAR_AND_PART = re.compile(r"(\d{4})(?:[-:. ]+(.+))?")
# A spreadsheet may have given a year a thousands mark, and a provisional one may have a flag.
_MARKED_YEAR = re.compile(r"([12])[.,\s](\d{3})")
_FLAGGED_YEAR = re.compile(r"(\d{4}) ?(?:\*+|[(\[]?[eprEPR][)\]]?)")
# Some programs put a letter before a heading that is a number, or a code or a flag after it.
_DRESSING = re.compile(r"^(?:YR|[XYF_])(?=\d{4})|(?<=\d) ?(?:\[.*\]|\(.*\)|\*+| [ep])$")


def readings(cell: str, hint: str) -> Readings:
    """What a cell may mean under a heading that hints at a unit, a "time" or a "counter"."""
    marked = (hint == "year" and _MARKED_YEAR.fullmatch(cell)) or _FLAGGED_YEAR.fullmatch(cell)
    if (number := plain_decimal("".join(marked.groups()) if marked else cell)) is None:
        return date_readings(cell) or (_short_months(cell) if hint == "month" else {})
    found = numeric_readings(number) if hint != "counter" else {}
    if hint == "year" and number == int(number) and abs(number) < 10_000:
        return found | {"year": Moment("year", int(number))}
    if hint == "time" and number < 10_000:
        found.pop("serial", None)
    return found | {"counter": Moment("counter", number)}


def _short_months(cell: str) -> Readings:
    """Such as 49-01 or 1/49."""
    found: Readings = {}
    if parts := re.fullmatch(r"(\d\d?)[-/](\d\d?)", cell):
        for way, (year, month) in (("y-m", parts.group(1, 2)), ("m-y", parts.group(2, 1))):
            with suppress(ValueError):
                found[way] = in_year("month", 2000 + int(year), int(month), True)
    return found


def time_in(heading: str) -> str | None:
    """The year or date that a heading is, as "1990 [YR1990]" is 1990, or None."""
    text = _DRESSING.sub("", heading[:100])
    if is_year(text[:4]) and re.fullmatch(r"(\.0|0[1-9]|1[0-2])?", text[4:]):
        return text.removesuffix(".0")
    return text if set(date_readings(text)) - {"counter", "clock"} else None


def with_clock(day: str, clock: str) -> str:
    return re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", day) + " " + clock


def from_parts(unit: str, year_text: str, part_text: str, *others: str) -> Readings:
    """A year, its month, quarter, week or day as `unit` says, then any day, hour and minute."""
    years = readings(year_text, "year")
    moment, part = years.get("year") or years.get("fiscal"), whole_number(part_text)
    if part is None and unit != "week":
        unit, part = part_of_year(part_text) or (unit, None)
    rest = [number for text in others if (number := whole_number(text)) is not None]
    if not moment or part is None or len(rest) < len(others):
        return {}
    short = len(year_text) == 2
    with suppress(ValueError, OverflowError):
        return _of_numbers(unit, moment.year + 2000 * short, part, rest, short)
    return {}


def _of_numbers(unit: str, year: int, part: int, rest: list[int], short: bool) -> Readings:
    if unit == "day" or rest:
        day = datetime(year, 1, 1) + timedelta(part - 1)
        if unit != "day":
            day = datetime(year, part, rest.pop(0))
        hour, minute = [*rest, 0, 0][:2]
        time = day + timedelta(hours=hour, minutes=minute)
        return {"ymd": Moment("date", time, short)} if day.year == year else {}
    if unit != "week":
        return {unit: in_year(unit, year, part, short)}
    # Weeks that are not ISO's, such as 52 in every year, can only be counted.
    found = {"counter": Moment("counter", year * 52 + part)}
    with suppress(ValueError):
        found["week"] = Moment("date", datetime.fromisocalendar(year, part, 1))
    return found


def days_of_year(pairs: list[tuple[str, str]]) -> list[Moment]:
    """Months and days counted from 1 January, or none if any pair is not a day."""
    found = [from_parts("month", "2000", *pair).get("ymd") for pair in pairs]
    if not all(found):
        return []
    times = [moment.value for moment in found if moment]
    days = [(time.month, time.day) for time in times if isinstance(time, datetime)]
    return [Moment("counter", count) for count in counted_days(days)]


def with_years(cells: list[str]) -> list[str]:
    """Spell out "2019 Jan", "Feb", ... and "2019", "Jan", "Feb", ... with a year in every cell."""
    if not (is_year(cells[0][:4]) and any(map(_is_part, cells[1:3]))):
        return cells
    year, spelt = "", []
    for cell in cells:
        found = _YEAR_AND_PART.fullmatch(cell)
        year, part = found.groups() if found else (year, cell)
        spelt.append(f"{year} {part}" if part and _is_part(part) else cell)
    return spelt


def _is_part(cell: str) -> bool:
    return bool(month_number(cell) or quarter_number(cell))
