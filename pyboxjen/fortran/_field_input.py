"""Reading one numeric field, to an exact decimal that each machine then converts in its own way."""

import re
from decimal import Decimal

from pyboxjen._wording import option

_INTEGER = re.compile(r"[+-]?[0-9]*")
_REAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:(?:[ED]|(?=[+-]))([+-]?[0-9]+))?")
_OVERPUNCH = re.compile(r" *[0-9.]*[0-9][A-R{}] *")
_LARGEST_INTEGER = 2**31 - 1
_RIGHT_JUSTIFY = (
    "Put the number at the right of its columns, or use " + option("blanks", "null") + "."
)


class FieldError(ValueError):
    """Why a field cannot be read. The card reader adds the place."""


def _squeeze(text: str, blank: str) -> str:
    """Upper case, with the 026 keypunch's plus sign mended and the blanks replaced."""
    text = text.lstrip(" ").upper().replace("&", "+")
    # Blanks between an exponent's letter and its sign are never digits.
    return re.sub(r"([ED]) +", r"\1", text).replace(" ", blank)


def _refusal(text: str, wanted: str) -> FieldError:
    shown = repr(text.strip(" "))
    if _OVERPUNCH.fullmatch(text):
        return FieldError(
            f"{shown} ends in a letter, or in a digit with an overpunched sign, which FORTRAN "
            "does not read. Punch digits, with any sign in front."
        )
    if stray := re.search(r"[^-+&0-9. ]", text):
        kind = "the letter " if stray[0].isalpha() else ""
        return FieldError(
            f"{shown} has {kind}{stray[0]!r} where {wanted} belongs. "
            "Correct it, or look for a missing or extra card before this one."
        )
    return FieldError(
        f"{shown} is not {wanted}. Line the numbers up with their columns, "
        "or look for a missing or extra card before this one."
    )


def read_integer(text: str, blank: str) -> Decimal:
    """The value of an I field. `blank` is what a blank counts as: "0" or nothing."""
    squeezed = _squeeze(text, blank)
    if not _INTEGER.fullmatch(squeezed) or squeezed in ("+", "-"):
        raise _refusal(text, "a whole number")
    value = int(squeezed or 0)
    if not -_LARGEST_INTEGER - 1 <= value <= _LARGEST_INTEGER:
        raise FieldError(f"{text!r} reads as {value}, too large for an INTEGER. " + _RIGHT_JUSTIFY)
    return Decimal(value)


def read_real(text: str, blank: str, decimals: int, scale: int) -> Decimal:
    """The value of an F, E, D or G field, with its implied point and scale factor."""
    match = _REAL.fullmatch(_squeeze(text, blank))
    if not match or (match[4] and not (match[2] or match[3])):
        raise _refusal(text, "a number")
    sign, whole, fraction, exponent = match.groups()
    power = -scale if exponent is None else int(exponent)
    if abs(power) > 9999:
        raise FieldError(
            f"{text!r} reads with the exponent {power}, which is out of range. " + _RIGHT_JUSTIFY
        )
    power -= decimals if fraction is None else len(fraction)
    return Decimal(f"{sign}{whole + (fraction or '') or 0}E{power}")


def read_word(text: str, bits: int = 32) -> int:
    """The bits that a Z field gives. Blanks are zeros, and only the last digits count."""
    if not re.fullmatch("[0-9A-Fa-f ]*", text):
        raise FieldError(f"{text.strip()!r} is not hexadecimal. Punch 0 to 9 and A to F.")
    return int(text.replace(" ", "0")[-bits // 4 :], 16)


def read_logical(text: str) -> bool:
    letter = text.lstrip(" ").removeprefix(".")[:1].upper()
    if letter not in ("T", "F"):
        raise FieldError(f"{text.strip()!r} is not a logical value. Punch T or F.")
    return letter == "T"
