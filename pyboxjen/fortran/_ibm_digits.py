"""The sixteen decimal digits that IBM's FORTRAN IV G library found for a number.

The library's digits are not exact, and that decides which way a tie such as 961064.875 prints.
It scaled the number into [1/16, 1) in truncated long precision, nudged it upwards, and drew off a
few digits at a time. See docs/machines.md.
"""

from decimal import Decimal

from pyboxjen.fortran._long import Long, ten

_BITS = 56
_NUDGE = 4  # units in the last place, which is about half of the sixteenth decimal
_LOST_BITS = 24
_AT_A_TIME = (7, 5, 5)
_FIRST_POWER = (-70, -60, -50, -40, -40, -30, -20, -10, 0, 9, 20, 30, 40, 50, 60, 70)
_NEXT_POWER = {-5: -7, -3: -4, -2: -3, -1: -2, 1: 1, 2: 2, 3: 3, 4: 4, 6: 7, 7: 8, -6: -8}


def _next_power(number: Long) -> int:
    upper_half = number.digits >> _BITS - 1
    if number.exponent in (-4, 5):
        return (-6 if number.exponent < 0 else 5) + upper_half
    return _NEXT_POWER.get(number.exponent, 9 if number.exponent > 0 else -9)


def ibm_decimal(size: float) -> Decimal:
    """A positive number as the library saw it, before rounding it for a field."""
    number = Long(size)
    power = _FIRST_POWER[(number.exponent + 64) // 8]
    number = number * ten(-power)
    while number.exponent:
        step = _next_power(number)
        number, power = number * ten(-step), power + step
    if power <= 75:
        number = Long.scaled(number.digits + _NUDGE, -14)
        if number.exponent:
            number, power = number * ten(-1), power + 1
    fraction, digits = number.digits, 0
    for count in _AT_A_TIME:
        whole, fraction = divmod(fraction * 10**count >> _LOST_BITS << _LOST_BITS, 1 << _BITS)
        digits = digits * 10**count + whole
    return Decimal(f"{digits // 10}E{power - 16}")
