"""Printing one field: the adapter over fortranformat.

The library supplies the digits of an unsigned number, in a field wide enough for any. Its ties,
signs, zeros, infinities and overflow follow another compiler, and hang on process-wide settings,
so those are decided here.
"""

import math
import re
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import Any

from pyboxjen.fortran._format import REAL_CODES, Descriptor, FormatError
from pyboxjen.fortran._machines import Machine

# Enough digits to hold any double exactly.
_EXACT = Context(prec=2000)
_LIBRARY_DIGITS = 30


@lru_cache(maxsize=256)
def _writer(descriptor: str) -> Any:
    from fortranformat import FortranRecordWriter

    return FortranRecordWriter(f"({descriptor})")


def _library(descriptor: str, value: float) -> str:
    text: str = _writer(descriptor).write([value])
    return text.strip(" +")


def _round(size: Decimal, place: int, machine: Machine) -> Decimal:
    """Round to a multiple of 10**place. IBM's ties go away from zero, and gfortran's to even."""
    rule = ROUND_HALF_UP if machine.fortran_g else ROUND_HALF_EVEN
    return size.quantize(Decimal((0, (1,), place)), rule, _EXACT)


def _digits(rounded: Decimal) -> str:
    """The significant digits of a number that has already been rounded."""
    count = len(rounded.as_tuple().digits)
    if count > 15 or not rounded or abs(rounded.adjusted()) > 290:
        # A double cannot carry these to the library unchanged.
        return "".join(map(str, rounded.as_tuple().digits))
    text = _library(f"E{_LIBRARY_DIGITS}.{count}E3", float(rounded))
    return re.sub(r"\D", "", text.partition("E")[0])[-count:]


def _fit(sign: str, whole: str, rest: str, width: int) -> str:
    """Right-justify, with the zero before the point only where there is room or no other digit."""
    if not whole and (len(sign) + len(rest) < width or rest == "."):
        whole = "0"
    text = sign + whole + rest
    return text.rjust(width) if len(text) <= width else "*" * width


def _fixed(sign: str, size: Decimal, width: int, decimals: int, machine: Machine) -> str:
    if machine.fortran_g and not size:
        return _fit("", "", "." + "0"[:decimals].ljust(decimals), width)
    digits = _digits(_round(size, -decimals, machine)).lstrip("0").zfill(decimals)
    point = len(digits) - decimals
    return _fit(sign, digits[:point], "." + digits[point:], width)


def _exponential(sign: str, size: Decimal, field: Descriptor, scale: int, machine: Machine) -> str:
    if not -field.decimals < scale < field.decimals + 2:
        raise FormatError(
            f"{field} under {scale}P leaves no digit to print. Give it more decimals.", field.offset
        )
    if machine.fortran_g and not size:
        return _fixed("", size, field.width, field.decimals - max(scale - 1, 0) + 4, machine)
    count = field.decimals + min(scale, 1)
    digits, exponent = "0" * count, 0
    if size:
        rounded = _round(size, size.adjusted() + 1 - count, machine)
        digits, exponent = _digits(rounded)[:count], rounded.adjusted() + 1 - scale
    # IBM's library leaves a blank where an exponent's plus sign would go.
    power = f"{exponent:+03d}".replace("+", " " if machine.fortran_g else "+")
    letter = "" if len(power) > 3 else "D" if field.code == "D" else "E"
    whole, fraction = (digits[:scale], digits[scale:]) if scale > 0 else ("", "0" * -scale + digits)
    return _fit(sign, whole, f".{fraction}{letter}{power}", field.width)


def _whole_digits(size: Decimal, significant: int, machine: Machine) -> int:
    """The digits before the point once `size` is rounded; below 0.1, a negative number."""
    if machine.fortran_g:
        return _round(size, size.adjusted() + 1 - significant, machine).adjusted() + 1
    # gfortran finds the bounds between the cases in the number's own precision.
    value, powers = machine.real(size), [machine.real(1)]
    for _ in range(significant):
        powers.append(powers[-1] * 10)
    if powers[-1] - value <= 0.5:
        return significant + 1
    rounds_up = 1 - 0.5 / powers[-1]
    if value < machine.real(0.1 * rounds_up.real):
        return -1
    return sum(value >= power * rounds_up for power in powers)


def _general(sign: str, size: Decimal, field: Descriptor, scale: int, machine: Machine) -> str:
    """F, followed by four blanks, where the digits allow it; otherwise E."""
    whole_digits = _whole_digits(size, field.decimals, machine) if size else 1
    if not field.decimals or not 0 <= whole_digits <= field.decimals:
        return _exponential(sign, size, field, scale, machine)
    text = _fixed(sign, size, max(field.width - 4, 1), field.decimals - whole_digits, machine)
    return "*" * field.width if "*" in text else text + "    "


def _not_finite(value: float, width: int) -> str:
    if math.isnan(value):
        spellings = ["NaN"]
    elif value < 0:
        spellings = ["-Infinity", "-Inf"]
    else:
        spellings = ["Infinity", "Inf"]
    return next((text.rjust(width) for text in spellings if len(text) <= width), "*" * width)


def _real(value: float, field: Descriptor, scale: int, machine: Machine) -> str:
    if not math.isfinite(value):
        return _not_finite(value, field.width)
    sign = "-" if math.copysign(1, value) < 0 else ""
    size = Decimal(math.fabs(value))
    if field.code == "F":
        return _fixed(sign, size.scaleb(scale, _EXACT), field.width, field.decimals, machine)
    return (_general if field.code == "G" else _exponential)(sign, size, field, scale, machine)


def edit_field(value: object, field: Descriptor, scale: int, machine: Machine) -> str:
    """The characters that `value` prints as under `field` and the scale factor."""
    if isinstance(value, str):
        kind, codes = "a character", "A"
        if field.code in "AG":
            return value[: field.width].rjust(field.width) if field.width else value
    elif isinstance(value, bool):
        kind, codes = "a logical value", "L"
        if field.code in "LG":
            return _library("L1", value).rjust(field.width)
    elif isinstance(value, int):
        kind, codes = "an integer", "I"
        if field.code in "IG":
            return _fit("-" * (value < 0), _library("I20", abs(value)), "", field.width)
    else:
        kind, codes = "a real number", "F, E, D or G"
        if isinstance(value, float) and field.code in REAL_CODES:
            return _real(value, field, scale, machine)
    raise FormatError(f"{kind} comes to the field {field}. Use {codes} there.", field.offset)
