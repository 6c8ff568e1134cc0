"""The sixteen decimal digits that IBM's FORTRAN IV G library found for a REAL.

The library's digits are not exact, and that decides which way a tie such as 961064.875 prints.
The method here was worked out from its output: scale the number into [1/16, 1) in truncated long
precision, nudge it upwards, and draw off seven digits at a time. See docs/machines.md.
"""

import math
from decimal import Decimal
from typing import NamedTuple

_DIGITS = 16
_BITS = 56
_NUDGE = 4  # units in the last place, which is about half of the sixteenth decimal
_AT_A_TIME = 7


class _Long(NamedTuple):
    """A positive System/360 REAL*8, worth fraction / 2**56 * 16**exponent."""

    fraction: int
    exponent: int

    @classmethod
    def truncated(cls, numerator: int, denominator: int, exponent: int = 0) -> "_Long":
        """numerator / denominator * 16**exponent, cut to fourteen hexadecimal digits."""
        spare = denominator.bit_length() // 4 + 1
        wide = (numerator << (_BITS + 4 * spare)) // denominator
        excess = (wide.bit_length() - _BITS + 3) // 4
        return cls(wide >> (4 * excess), exponent + excess - spare)

    def times(self, other: "_Long") -> "_Long":
        product = self.fraction * other.fraction
        return _Long.truncated(product, 1 << (2 * _BITS), self.exponent + other.exponent)

    def over(self, other: "_Long") -> "_Long":
        return _Long.truncated(self.fraction, other.fraction, self.exponent - other.exponent)


def _reciprocal(power: int) -> _Long:
    """10**-power. The first four are rounded up in their last place, and the others down."""
    fraction, exponent = _Long.truncated(1, 10**power)
    return _Long(fraction + (power <= 4), exponent)


_RECIPROCALS = {power: _reciprocal(power) for power in range(1, 10)}


def _scaled(size: float) -> tuple[int, int]:
    """A 56-bit fraction, and the power of ten that it stands at."""
    number, total = _Long.truncated(*size.as_integer_ratio()), 0
    while number.exponent:
        rough_logarithm = math.log10(16) * (number.exponent + number.fraction / 2**_BITS)
        power = min(max(abs(math.floor(rough_logarithm - 0.5)), 1), 9)
        if number.exponent > 0:
            number, total = number.times(_RECIPROCALS[power]), total + power
        else:
            number, total = number.over(_RECIPROCALS[power]), total - power
    return number.fraction, total


def ibm_decimal(size: float) -> Decimal:
    """A positive number as the library saw it, before rounding it for a field."""
    fraction, power = _scaled(size)
    fraction += _NUDGE
    digits = count = 0
    while count < _DIGITS:
        product = fraction * 10**_AT_A_TIME
        lost = 4 * max((product.bit_length() - _BITS + 3) // 4, 0)
        whole, fraction = divmod(product >> lost << lost, 1 << _BITS)
        digits, count = digits * 10**_AT_A_TIME + whole, count + _AT_A_TIME
    return Decimal(f"{digits // 10 ** (count - _DIGITS)}E{power - _DIGITS}")
