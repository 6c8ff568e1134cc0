"""Printing one field, as IBM's FORTRAN IV G library did or as gfortran does."""

import math
from dataclasses import replace
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal
from functools import cache

from pyboxjen.fortran._format import REAL_CODES, Descriptor, FormatError
from pyboxjen.fortran._hexadecimal import Hexadecimal
from pyboxjen.fortran._ibm_digits import ibm_decimal
from pyboxjen.fortran._long import Long, ten
from pyboxjen.fortran._machines import MACHINES, Machine
from pyboxjen.fortran._reals import Real

# Enough digits to hold any double exactly.
_EXACT = Context(prec=2000)
_EXPONENT_COLUMNS = 4


def _units(size: Decimal, place: int, machine: Machine) -> int:
    """`size` in units of 10**place. IBM's ties go away from zero, and gfortran's to even."""
    rule = ROUND_HALF_UP if machine.fortran_g else ROUND_HALF_EVEN
    return int(size.scaleb(-place, _EXACT).to_integral_value(rule))


def _significant(size: Decimal, count: int, machine: Machine) -> tuple[str, int]:
    """`count` digits and an exponent, such that `size` rounds to 0.DIGITS times 10**exponent."""
    exponent = size.adjusted() + 1
    units = _units(size, exponent - count, machine)
    if count >= 0 and units == 10**count:
        exponent += 1
    return str(units)[: max(count, 0)], exponent


def _fit(sign: str, whole: str, rest: str, width: int) -> str:
    """Right-justify, with a zero before the point only where there is room."""
    if not whole and len(sign) + len(rest) < width:
        whole = "0"
    text = sign + whole + rest
    return text.rjust(width) if len(text) <= width else "*" * width


def _fixed(sign: str, size: Decimal, width: int, decimals: int, machine: Machine) -> str:
    digits = str(_units(size, -decimals, machine)).lstrip("0").zfill(decimals)
    if not digits and not machine.fortran_g:
        digits = "0"
    point = len(digits) - decimals
    return _fit(sign, digits[:point], "." + digits[point:], width)


def _ibm_zero(field: Descriptor) -> str:
    """0.0, whatever the sign and scale factor, with the point in its column."""
    blanks = max(field.decimals - 1, 0)
    if field.code != "F":
        blanks += _EXPONENT_COLUMNS
    whole, fraction = ("", ".0") if field.decimals else ("0", ".")
    return _fit("", whole, fraction + " " * blanks, field.width)


def _exponential(sign: str, size: Decimal, field: Descriptor, scale: int, machine: Machine) -> str:
    decimals = field.decimals
    if not machine.fortran_g:
        if not -decimals < scale < decimals + 2:
            raise FormatError(
                f"{field} under {scale}P leaves no digit to print. Give it more decimals.",
                field.offset,
            )
        decimals -= max(scale - 1, 0)
    count = decimals + scale
    digits, exponent = _significant(size, count, machine) if size else ("0" * count, scale)
    point = max(scale, 0)
    whole, fraction = digits[:point], digits[point:].zfill(decimals)
    power = f"{exponent - scale:+03d}"
    if machine.fortran_g:
        # The letter goes by the number and not the field, and a blank stands for the plus sign.
        letter, power = "D" if machine.real is machine.double else "E", power.replace("+", " ")
    else:
        letter = "D" if field.code == "D" else "E"
    ending = power if len(power) == _EXPONENT_COLUMNS else letter + power
    return _fit(sign, whole, f".{fraction}{ending}", field.width)


def _whole_digits(size: Decimal, significant: int, machine: Machine) -> int | None:
    """How many digits a G field prints before the point, or None if it takes an exponent."""
    if machine.fortran_g:
        return _significant(size, significant, machine)[1]
    if not significant:
        return None
    if not size:
        return 1
    # gfortran finds the bounds between the cases in the number's own precision.
    value, powers = machine.real(size), [machine.real(1)]
    for _ in range(significant):
        powers.append(powers[-1] * 10)
    rounds_up = 1 - 0.5 / powers[-1]
    if powers[-1] - value <= 0.5 or value < machine.real(0.1 * rounds_up.real):
        return None
    count = sum(value >= power * rounds_up for power in powers)
    return count if count <= significant else None


def _general(sign: str, size: Decimal, field: Descriptor, scale: int, machine: Machine) -> str:
    """F, followed by blanks in the exponent's columns, where the digits allow it; otherwise E."""
    whole_digits = _whole_digits(size, field.decimals, machine)
    if whole_digits is None:
        return _exponential(sign, size, field, scale, machine)
    decimals = field.decimals - whole_digits
    # IBM's 10**d has a digit too many, which pushes the point into the first of the blanks.
    blanks = _EXPONENT_COLUMNS + min(decimals, 0)
    text = _fixed(sign, size, max(field.width - blanks, 0), max(decimals, 0), machine)
    return text + " " * blanks if "." in text else "*" * field.width


def _not_finite(value: float, width: int) -> str:
    if math.isnan(value):
        spellings = ["NaN"]
    elif value < 0:
        spellings = ["-Infinity", "-Inf"]
    else:
        spellings = ["Infinity", "Inf"]
    return next((text.rjust(width) for text in spellings if len(text) <= width), "*" * width)


@cache
def _in_double_precision(name: str) -> Machine:
    return replace(MACHINES[name], real=MACHINES[name].double)


def _real(value: float, field: Descriptor, scale: int, machine: Machine) -> str:
    if not math.isfinite(value):
        return _not_finite(value, field.width)
    if machine.fortran_g and not value:
        return _ibm_zero(field)
    if isinstance(value, machine.double):
        machine = _in_double_precision(machine.name)
    sign = "-" if math.copysign(1, value) < 0 else ""
    size = ibm_decimal(abs(value)) if machine.fortran_g else Decimal(math.fabs(value))
    if field.code == "F":
        return _fixed(sign, size.scaleb(scale, _EXACT), field.width, field.decimals, machine)
    is_general = field.code == "G"
    if is_general and machine.fortran_g:
        # IBM judged the range by the number itself, before it found any digit.
        is_general = ten(-1) <= Long(abs(value)) <= 10 ** min(field.decimals, 75)
    return (_general if is_general else _exponential)(sign, size, field, scale, machine)


def _stored_word(value: object, width: int) -> str:
    """A Z field: the hexadecimal digits of the value's storage, cut from the left to fit."""
    if isinstance(value, str):
        digits = value.encode("cp037", "replace").hex().upper()
    elif isinstance(value, float):
        number = value if isinstance(value, Real) else Hexadecimal(value)
        digits = f"{number.word:0{number.BITS // 4}X}"
    else:
        assert isinstance(value, int)
        digits = f"{value % 2**32:08X}"[-2 * getattr(value, "size", 4) :]
    return digits[-width:].rjust(width)


def edit_field(value: object, field: Descriptor, scale: int, machine: Machine) -> str:
    """The characters that `value` prints as under `field` and the scale factor."""
    if field.code == "Z":
        return _stored_word(value, field.width)
    if isinstance(value, str):
        kind, codes = "a character", "A"
        if field.code in "AG":
            return value[: field.width].rjust(field.width) if field.width else value
    elif isinstance(value, bool) or getattr(value, "is_logical", False):
        kind, codes = "a logical value", "L"
        if field.code in "LG":
            return ("T" if value else "F").rjust(field.width)
    elif isinstance(value, int):
        kind, codes = "an integer", "I"
        if field.code in "IG":
            return _fit("", str(int(value)), "", field.width)
    else:
        kind, codes = "a real number", "F, E, D or G"
        if isinstance(value, float) and field.code in REAL_CODES:
            return _real(value, field, scale, machine)
    message = f"{kind} comes to the field {field}. Use {codes} there."
    if machine.fortran_g:
        message += " IBM's library did not check, and printed the value's bits as the other type."
    raise FormatError(message, field.offset)
