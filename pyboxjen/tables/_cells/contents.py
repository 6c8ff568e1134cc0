"""What one cell holds: a number as people write it, a status flag, or a missing value."""

import re
from typing import NamedTuple

from pyboxjen.tables._cells.grid import StoredNumber

PLAIN = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?")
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
# Provisional, estimated, revised, a break and so on. Letters such as k and m would be a scale.
_FLAG = r"(?: +[bcdefnprsuz]{1,3}| +[AEFPR]|[eprEPR]| ?[(\[][a-zA-Z]{1,3}[)\]]| ?[*#†‡]+)"
_FLAGGED = re.compile(rf"(?P<value>.*?[\d%])(?P<flag>{_FLAG})")
# Marks for a withheld or unknown value. Above a column they could as well be a name or a unit.
_WITHHELD = re.compile(rf"[xXF/…_]|[(\[](?:[a-zA-Z]|N/?A)[)\]]|[:.]+{_FLAG}|\\N")
_LONGEST_NUMBER = 400


class Number(NamedTuple):
    readings: dict[str, float]  # by decimal mark
    unit: str = ""
    flag: str = ""


def parse_number(cell: str) -> Number:
    """The cell as a number, which may have a status flag after it."""
    number = _parse_bare(cell)
    if not number.readings and len(cell) < 40 and (found := _FLAGGED.fullmatch(cell)):
        return _parse_bare(found["value"])._replace(flag=found["flag"].strip())
    return number


def _parse_bare(cell: str) -> Number:
    if isinstance(cell, StoredNumber) or cell.isdecimal():
        return Number(dict.fromkeys(".,", float(cell)))
    found = len(cell) <= _LONGEST_NUMBER and _DRESSED.fullmatch(cell.translate(_TYPOGRAPHY))
    if not found:
        return Number({".": float(cell)} if PLAIN.fullmatch(cell) else {})
    sign = _SIGNS.get("".join(found.group("lead", "sign", "trail", "close")))
    if sign is None:
        return Number({})
    unit = (found["before"] or "") + (found["after"] or "")
    exponent = int(found["exponent"] or 0) - 2 * unit.endswith("%")
    readings = {}
    for mark, form in _DIGITS.items():
        parts = form.fullmatch(found["digits"])
        if parts and not (found["exponent"] and parts["group"]):
            whole = re.sub(r"\D", "", parts[1])
            readings[mark] = float(f"{sign}{whole}.{parts['fraction'] or ''}e{exponent}")
    return Number(readings, unit)


def is_number(cell: str) -> bool:
    return bool(PLAIN.fullmatch(cell) or parse_number(cell).readings)


def is_missing(cell: str) -> bool:
    """Whether the cell is empty, or holds a mark such as NA or #DIV/0! in place of a number."""
    return _MISSING.fullmatch(cell) is not None


def is_withheld(cell: str) -> bool:
    """Whether a cell among numbers is missing, or holds a mark such as x or (D) to that effect."""
    return is_missing(cell) or _WITHHELD.fullmatch(cell) is not None


def is_spoilt_number(cell: str) -> bool:
    return len(cell) <= _LONGEST_NUMBER and _SPOILT.fullmatch(cell) is not None


def possible_values(cell: str) -> dict[str, float]:
    """The cell's value under each decimal mark that suits it."""
    return parse_number(cell).readings
