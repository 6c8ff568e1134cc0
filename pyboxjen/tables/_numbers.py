"""Numbers as people write them, and the evidence for a decimal point or a decimal comma."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

from pyboxjen.errors import InputError
from pyboxjen.tables._grid import Column, Grid, StoredNumber, option, shown

_PLAIN = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?")
_TYPOGRAPHY = str.maketrans(
    "−–‐‑－＋．，％’\u00a0\u202f\u2009\u2007", "-----+.,%'    ", "\u200e\u200f"
)
_CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₹₩₽₺₪]|USD|EUR|GBP|CHF|JPY|kr\.?|zł|Kč)"
_DRESSED = re.compile(
    rf"(?P<lead>[-+(]?) ?(?P<before>{_CURRENCY})? *(?P<sign>[-+(]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?\.?)(?:[eEdD](?P<exponent>[+-]?\d{1,4}))?"
    rf"(?P<trail>[-)]?) ?(?P<after>%|{_CURRENCY})?(?P<close>\)?)"
)
_SIGNS = {"": "", "+": "", "-": "-", "()": "-"}
_DIGITS = {
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?P<group>[{other}' ])\d{{3}}(?:(?P=group)\d{{3}})*{lakhs})"
        rf"(?:[{mark}](?P<fraction>\d*))?"
    )
    for mark, other, lakhs in ((".", ",", r"|[1-9]\d?(?:,\d\d)+,\d{3}"), (",", ".", ""))
}
_MISSING = re.compile(
    r"|[-–—.?:*]+|[$€£] *-|n\.?/?[ad]\.?|<na>|nat|null|none|nil|missing|tb[acd]|unknown"
    r"|[+-]?(nan|inf|infinity|∞)|#[a-z/0]+[!?]|#n/?[av]|#+|err:\d+",
    re.IGNORECASE,
)
# A mistyped or annotated number, such as 1O.5, 12.5* or "approx 12"; not "Series 1" or "CPI 2020".
_SPOILT = re.compile(
    r"[-+~<>≈=]? ?[.,]?\d(?![\d.]*[-_ ]?[^\W\d_]{2}).*|=.*|[^'].* -?\d+[.,]\d+|-?[\d.,]+ \w+"
    r"|(approx|about|around|circa|ca|est|over|under)\.? ?-?\d.*",
    re.IGNORECASE,
)
_MARK_NAMES = {".": "point", ",": "comma"}
_LONGEST_NUMBER = 400


class _Number(NamedTuple):
    readings: dict[str, float]  # by decimal mark
    unit: str = ""


def _parse(cell: str) -> _Number:
    if isinstance(cell, StoredNumber) or cell.isdecimal():
        return _Number(dict.fromkeys(".,", float(cell)))
    found = len(cell) <= _LONGEST_NUMBER and _DRESSED.fullmatch(cell.translate(_TYPOGRAPHY))
    if not found:
        return _Number({".": float(cell)} if _PLAIN.fullmatch(cell) else {})
    sign = _SIGNS.get("".join(found.group("lead", "sign", "trail", "close")))
    if sign is None:
        return _Number({})
    unit = (found["before"] or "") + (found["after"] or "")
    exponent = int(found["exponent"] or 0) - 2 * unit.endswith("%")
    readings = {}
    for mark, form in _DIGITS.items():
        parts = form.fullmatch(found["digits"])
        if parts and not (found["exponent"] and parts["group"]):
            whole = re.sub(r"\D", "", parts[1])
            readings[mark] = float(f"{sign}{whole}.{parts['fraction'] or ''}e{exponent}")
    return _Number(readings, unit)


def is_number(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell) or _parse(cell).readings)


def is_missing(cell: str) -> bool:
    """Whether the cell is empty, or holds a mark such as NA or #DIV/0! in place of a number."""
    return _MISSING.fullmatch(cell) is not None


def is_spoilt_number(cell: str) -> bool:
    return len(cell) <= _LONGEST_NUMBER and _SPOILT.fullmatch(cell) is not None


def possible_values(cell: str) -> dict[str, float]:
    """The cell's value under each decimal mark that suits it."""
    return _parse(cell).readings


def plain_decimal(cell: str) -> Decimal | None:
    """The value of a short number with no thousands mark, as times and counters are written."""
    text = cell.replace(",", ".")
    if not re.fullmatch(r"[+-]?\d{1,18}(\.\d{0,18})?([eE][+-]?[01]?\d)?", text):
        return None
    return Decimal(text) if abs(float(text)) < 1e17 else None


def whole_number(cell: str) -> int | None:
    number = plain_decimal(cell)
    return int(number) if number is not None and number == int(number) else None


def read_numbers(grid: Grid, column: Column, others: list[Column], mark: str | None) -> list[float]:
    """The column's values. Unless `mark` is given, it and then `others` show the decimal mark."""
    if mark != "," and all(map(_PLAIN.fullmatch, column.cells)):
        values = list(map(float, column.cells))
        if math.isfinite(sum(values)) and (mark or _marks_shown(column.sample()) == {"."}):
            return values
    numbers = list(map(_parse, column.cells))
    for position, number in enumerate(numbers):
        if not any(map(math.isfinite, number.readings.values())):
            raise _not_a_number(grid, column, position)
    _check_units(grid, column, numbers)
    mark = mark or _decimal_mark(grid, column, numbers, others)
    for row, cell, number in zip(column.rows, column.cells, numbers, strict=True):
        if mark not in number.readings:
            raise grid.refusal(
                f"{shown(cell)} is not a number with a decimal {_MARK_NAMES[mark]}. "
                "Write the whole column one way, and check the decimal option if you gave it.",
                row,
                column.name,
            )
    return [number.readings[mark] for number in numbers]


def _not_a_number(grid: Grid, column: Column, position: int) -> InputError:
    cell = column.cells[position]
    if cell.startswith("=") and grid.separator is None:
        cause = f"the formula {shown(cell)} has no saved result. Save the file from a spreadsheet"
    elif is_missing(cell):
        cause = f"{shown(cell)} stands for a missing value" if cell else "the cell is empty"
        cause += ", and a series can have no holes. Fill it in, shorten the series"
    else:
        cause = f"{shown(cell)} is not a finite number. Correct it"
    remedy = f"{cause}, or choose other series with {option('columns', 'NAMES')}."
    if position == 0 and cell and not (column.heading and is_missing(cell)):
        remedy += f" If this row is the header, give {option('header', column.rows[0])}."
    elif position and (len(rest := column.cells[position:]) <= 5 or all(map(is_missing, rest))):
        below = sum(row.number >= column.rows[position] for row in grid.rows)
        remedy += f" If the data end above this row, give {option('footer', below)}."
    return grid.refusal(remedy, column.rows[position], column.name)


def _check_units(grid: Grid, column: Column, numbers: list[_Number]) -> None:
    unit = next((number.unit for number in numbers if number.unit), "")
    # Accountants put the currency on the first row alone, but 5 among percentages is unclear.
    allowed = {unit} if unit == "%" else {unit, ""}
    for row, cell, number in zip(column.rows, column.cells, numbers, strict=True):
        stored = isinstance(cell, StoredNumber)
        if number.unit not in allowed and any(number.readings.values()) and not stored:
            raise grid.refusal(
                f"{shown(cell)} is not in {unit}, as other rows are. Use one unit throughout.",
                row,
                column.name,
            )
    if unit == "%":
        grid.notes.append(f"Column {shown(column.name)} is in percent: 5% is read as 0.05.")


def _marks_shown(cells: list[str]) -> set[str]:
    """The decimal marks of the cells that can be read only one way."""
    return {mark for cell in cells if len(marks := possible_values(cell)) == 1 for mark in marks}


def _decimal_mark(grid: Grid, column: Column, numbers: list[_Number], others: list[Column]) -> str:
    own = [mark for number in numbers if len(number.readings) == 1 for mark in number.readings]
    if own:
        return max(".,", key=own.count)
    unclear = [at for at, number in enumerate(numbers) if len(set(number.readings.values())) > 1]
    if not unclear:
        return "."
    elsewhere = set().union(*(_marks_shown(other.sample()) for other in others))
    if len(elsewhere) == 1:
        return elsewhere.pop()
    if _point_is_plain(grid, column, numbers, unclear):
        return "."
    first = unclear[0]
    point, comma = (numbers[first].readings[mark] for mark in ".,")
    raise grid.refusal(
        f"{shown(column.cells[first])} could be {point:g} or {comma:g}, and the file does not "
        f"show which. Give {option('decimal', 'point')} for the first, or "
        f"{option('decimal', 'comma')} for the second.",
        column.rows[first],
        column.name,
    )


def _point_is_plain(grid: Grid, column: Column, numbers: list[_Number], unclear: list[int]) -> bool:
    """Whether a column of nothing but 1.234, or 1,234, and whole numbers has decimal points."""
    if any(number.unit in ("$", "£") for number in numbers):
        return True
    cells = [column.cells[at] for at in unclear]
    # 987 beside 1,004 is a series that crosses a thousand, not one that falls to 1.004.
    crosses_a_thousand = all(
        abs(min(numbers[at].readings.values(), key=abs)) < 100 for at in unclear
    )
    crosses_a_thousand &= any(
        100 <= abs(number.readings["."]) == abs(number.readings[","]) < 1000 for number in numbers
    )
    if any("," in cell for cell in cells):
        return crosses_a_thousand and not any("." in cell for cell in cells)
    if grid.separator in (",", ""):
        # A program that writes 987 for 987.000 would not write 1.020 for 1.02.
        padded = any(cell.endswith("0") for cell in cells)
        return grid.separator == "," or not (crosses_a_thousand and padded)
    return grid.separator != ";" and not crosses_a_thousand
