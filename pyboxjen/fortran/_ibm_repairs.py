"""What IBM's FORTRAN IV G library made of a numeric field that we refuse.

It never stopped. The old printout comes again only with the value that it used.
"""

from decimal import Decimal
from typing import NamedTuple

from pyboxjen._wording import option
from pyboxjen.fortran._field_input import FieldError, read_real
from pyboxjen.fortran._format import Descriptor
from pyboxjen.fortran._hexadecimal import Hexadecimal

_LARGEST = "7.2370052E75"
_SMALLEST = 16.0**-65


def _as_scanned(text: str, is_real: bool) -> tuple[str, str, bool]:
    """The signed digits and the exponent that the library saw, and whether it complained."""
    parts, negative, complained = [""], [False], False
    for character in text.lstrip(" "):
        in_exponent = len(parts) > 1
        if character in "+-&" and not parts[-1]:
            negative[-1] |= character == "-"
        elif character in "+-&ED" and is_real and not in_exponent:
            parts.append("")
            negative.append(character == "-")
        elif character == "." and is_real and not in_exponent and "." not in parts[0]:
            parts[0] += "."
        elif character in "0123456789":
            parts[-1] += character
        else:
            parts[-1] += "0"
            complained |= character != " "
    if not parts[0].strip("."):
        parts[0] = "0"
    signed = [
        f"-{part}" if minus and part else part for part, minus in zip(parts, negative, strict=True)
    ]
    return signed[0], "".join(signed[1:]), complained


def _real(digits: str, exponent: str, field: Descriptor, scale: int) -> tuple[str, str]:
    """The value in words, and a field that reads as it."""
    punch = f"{digits}E{exponent}" if exponent else digits
    try:
        value = read_real(punch, "0", field.decimals, scale)
    except FieldError:
        value = Decimal(0 if exponent.startswith("-") or not float(digits) else "Infinity")
    if abs(value) > Hexadecimal.LARGEST:
        sign = "-" if digits.startswith("-") else ""
        return "the largest REAL", sign + _LARGEST
    if 0 < abs(value) < _SMALLEST or (not value and exponent):
        return "0", "-0" if digits.startswith("-") and not float(digits) else "0"
    return str(value), punch


class IbmReading(NamedTuple):
    value: str
    """In words."""
    punch: str
    """A field that reads as that value."""
    message: int | None
    """The number of the message that the library printed."""

    @property
    def advice(self) -> str:
        did = f"read this as {self.value}, with no message"
        if self.message:
            did = f"printed IHC215I, took each bad character for a 0, and went on with {self.value}"
        return (
            f"IBM's library {did}. To repeat its run, punch {self.punch} at the right of these "
            "columns, or use " + option("fix_ups", True) + "."
        )


def ibm_reading(text: str, field: Descriptor, scale: int) -> IbmReading:
    digits, exponent, complained = _as_scanned(text, field.code != "I")
    if field.code == "I":
        value = punch = str((int(digits) + 2**31) % 2**32 - 2**31)
    else:
        value, punch = _real(digits, exponent, field, scale)
    return IbmReading(value, punch, 215 if complained else None)
