"""The times that a bare number can spell."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal

from pyboxjen._times.text.cells import Readings, in_orders
from pyboxjen._times.units import EPOCH, MICROSECOND, YEARS, Moment, in_year

# A spreadsheet's day numbers, from 1908 to 2119.
_SERIALS = range(3000, 80_000)
_DAY_ZERO = datetime(1899, 12, 30)


def plain_decimal(cell: str) -> Decimal | None:
    """The value of a short number with no thousands mark, as times and counters are written."""
    text = cell.replace(",", ".")
    if not re.fullmatch(r"[+-]?\d{1,18}(\.\d{0,18})?([eE][+-]?[01]?\d)?", text):
        return None
    return Decimal(text) if abs(float(text)) < 1e17 else None


def whole_number(cell: str) -> int | None:
    number = plain_decimal(cell)
    return int(number) if number is not None and number == int(number) else None


def is_year(cell: str) -> bool:
    return len(cell) == 4 and cell.isdecimal() and int(cell) in YEARS


def numeric_readings(number: Decimal) -> Readings:
    """Each time that a bare number could mean in a column of dates."""
    whole = int(number)
    if 1000 <= whole < 3000:
        return _in_a_year(whole, number - whole)
    readings = _packed(str(whole)) if number == whole > 0 else {}
    if whole in _SERIALS:
        since = timedelta(seconds=round(number * 86_400))
        return {"serial": Moment("date", _DAY_ZERO + since), **readings}
    if 1 <= whole <= 12 and (year := (number - whole) * 10_000) == int(year) >= 1000:
        readings["month first"] = in_year("month", int(year), whole)
    return readings


def from_1904(found: Readings) -> Readings:
    """The readings in a workbook that numbers its days as Excel for the Macintosh did."""
    if not (serial := found.get("serial")):
        return found
    since = int(serial.key) * MICROSECOND + (EPOCH - _DAY_ZERO)
    return found | {"serial": Moment("date", datetime(1904, 1, 1) + since)}


def _in_a_year(year: int, fraction: Decimal) -> Readings:
    readings: Readings = {}
    if fraction in (0, 0.5):
        readings["middle of year" if fraction else "year"] = Moment("year", year)
    for unit, parts in (("month", 12), ("quarter", 4)):
        # R's time() writes February 1949 as 1949.083; others write 1949.02.
        elapsed, part = fraction * parts, fraction * (100 if parts > 4 else 10)
        if abs(elapsed - round(elapsed)) < 0.07 and round(elapsed) < parts:
            readings[f"fraction {unit}"] = in_year(unit, year, round(elapsed) + 1)
        if abs(elapsed % 1 - Decimal("0.5")) < 0.15:
            readings[f"middle of {unit}"] = in_year(unit, year, int(elapsed) + 1)
        if part in range(1, parts + 1):
            readings[f"numbered {unit}"] = in_year(unit, year, int(part))
    return readings


def _packed(digits: str) -> Readings:
    """A year and its parts with nothing between them, or a Unix time."""
    readings: Readings = {}
    year, rest = digits[:4], digits[4:]
    if is_year(year):
        if rest in ("1", "2", "3", "4"):
            readings["quarter"] = in_year("quarter", int(year), int(rest))
        elif rest == "13":  # The thirteenth month is the whole year.
            readings["year"] = Moment("year", int(year))
        elif len(rest) == 2:
            readings = in_orders([year, rest], ("ym",))
        elif len(rest) == 4:
            readings = in_orders([year, rest[:2], rest[2:]], ("ymd",))
        elif len(rest) in (6, 8) and year >= "1900":
            with suppress(ValueError):
                stamp = datetime.strptime(digits.ljust(12, "0"), "%Y%m%d%H%M")
                readings["ymdh"] = Moment("date", stamp)
    if len(digits) in (9, 10, 12, 13):
        since = timedelta(milliseconds=int(digits) * (1000 if len(digits) <= 10 else 1))
        readings["unix"] = Moment("date", EPOCH + since)
    return readings


def numbers_in(text: str) -> list[int]:
    """The runs of digits in a label, as numbers."""
    return list(map(int, re.findall(r"\d{1,4}", text)))
