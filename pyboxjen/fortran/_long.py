"""System/360 long floating point: fourteen hexadecimal digits, which is more than a double holds.

A number is `digits` * 16**(`exponent` - 14), and the arithmetic is on those integers. As a float
it is that value cut to 53 bits, so that truncating it further gives the right REAL or INTEGER.
"""

from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import copysign, isfinite, ldexp
from typing import Self

from pyboxjen.fortran._hexadecimal import System360

_new = float.__new__
_DIGIT_BITS = 56

# How far IBM's table of powers of ten is from the nearest REAL*8, in units of the last place.
_TEN_ERRORS = {-70: 57, -60: 5, -50: 8, -40: 22, -30: 1, 60: 1}
_TEN_ERRORS |= dict.fromkeys((-20, -9, -8, -4, 70), -1)


class Long(System360):
    """A normalised System/360 REAL*8."""

    __slots__ = ("digits", "exponent")
    digits: int
    exponent: int
    EPSILON = 16.0**-13
    LARGEST = (1 - 2.0**-53) * 16.0**63
    BITS = 64

    def __new__(cls, value: float) -> Self:
        if isinstance(value, Long):
            return value if type(value) is cls else cls.scaled(value.digits, value.exponent - 14)
        if not isfinite(value):
            return cls._out_of_range(value)
        numerator, denominator = value.as_integer_ratio()
        places, spare = divmod(1 - denominator.bit_length(), 4)
        return cls.scaled(numerator << spare, places)

    @classmethod
    def scaled(cls, whole: int, power: int) -> Self:
        """`whole` * 16**`power`, truncated."""
        size = abs(whole)
        excess = (size.bit_length() - _DIGIT_BITS + 3) >> 2
        size = size >> 4 * excess if excess >= 0 else size << -4 * excess
        exponent = power + excess + 14 if size else -64
        if not -64 <= exponent <= 63:
            return cls._out_of_range(0.0 if exponent < 0 else copysign(2, whole))
        cut = size.bit_length() - 53 if size else 0
        value = ldexp(size >> cut, 4 * exponent - _DIGIT_BITS + cut)
        number = _new(cls, -value if whole < 0 else value)
        number.digits, number.exponent = -size if whole < 0 else size, exponent
        return number

    @classmethod
    def from_word(cls, word: int) -> Self:
        size = Long.scaled(word % 2**_DIGIT_BITS, (word >> _DIGIT_BITS & 0x7F) - 64 - 14)
        sign = -1 if word >> 63 else 1
        number = _new(cls, copysign(size, sign))
        number.digits, number.exponent = sign * size.digits, size.exponent
        return number

    @property
    def word(self) -> int:
        sign = 1 << 63 if copysign(1, self) < 0 else 0
        return sign | (self.exponent + 64) << _DIGIT_BITS | abs(self.digits)

    @property
    def exactly(self) -> Fraction:
        return self.digits * Fraction(16) ** (self.exponent - 14)

    @classmethod
    def from_decimal(cls, number: Decimal) -> Self:
        return cls._converted(number, compiled=False)

    @classmethod
    def constant(cls, number: Decimal) -> Self:
        return cls._converted(number, compiled=True)

    @classmethod
    def _converted(cls, number: Decimal, compiled: bool) -> Self:
        """As IBM's READ and its compiler did: a whole number, times or over a power of ten."""
        if number.is_zero():
            return cls.minus_zero() if number.is_signed() else cls(0)
        if abs(number) < 16.0**-65:
            return cls(0)
        if number.adjusted() > 75:
            return cls._out_of_range(float(number))
        _, figures, power = number.as_tuple()
        whole = 0
        for used, figure in enumerate(figures):
            if 10 * whole + figure >= 2**63:
                power = int(power) + len(figures) - used
                break
            whole = 10 * whole + figure
        value, power = cls(whole >> 8 << 8 if compiled and whole >> 56 else whole), int(power)
        if power < -75:
            value, power = value / 10**19, power + 19
        scale = 10 ** (abs(power) % 10) * ten(abs(power) // 10 * 10)
        size: Self = value * scale if power >= 0 else value / scale
        return -size if number.is_signed() else size

    def whole_part(self) -> Self:
        return type(self)(int(self))

    def _plus(self, digits: int, exponent: int) -> Self:
        # The operand with the smaller exponent keeps one guard digit as it is shifted right.
        larger, power = self.digits, self.exponent
        if exponent > power:
            larger, power, digits, exponent = digits, exponent, larger, power
        shifted = abs(digits) << 4 >> 4 * (power - exponent)
        return self.scaled((larger << 4) + (-shifted if digits < 0 else shifted), power - 15)

    def __add__(self, other: float) -> Self:
        term = other if isinstance(other, Long) else Long(other)
        return self._plus(term.digits, term.exponent)

    def __sub__(self, other: float) -> Self:
        term = other if isinstance(other, Long) else Long(other)
        return self._plus(-term.digits, term.exponent)

    def __mul__(self, other: float) -> Self:
        factor = other if isinstance(other, Long) else Long(other)
        return self.scaled(self.digits * factor.digits, self.exponent + factor.exponent - 28)

    def __truediv__(self, other: float) -> Self:
        divisor = other if isinstance(other, Long) else Long(other)
        if not divisor.digits:
            return self._undivided()
        size = (abs(self.digits) << 60) // abs(divisor.digits)
        is_negative = (self.digits < 0) != (divisor.digits < 0)
        return self.scaled(-size if is_negative else size, self.exponent - divisor.exponent - 15)

    def __neg__(self) -> Self:
        number = _new(type(self), -self.real)
        number.digits, number.exponent = -self.digits, self.exponent
        return number

    def __abs__(self) -> Self:
        return -self if copysign(1, self) < 0 else self

    def __int__(self) -> int:
        return int(self.exactly) if self.exponent > 13 else int(self.real)

    def _ordered(self, other: float) -> tuple[float, float]:
        """Two plain numbers that compare as `self` and `other` do."""
        if self.real != other.real:
            return self.real, other.real
        return self.digits, Long(other).digits

    def __eq__(self, other: object) -> bool:
        return isinstance(other, int | float) and len(set(self._ordered(other))) == 1

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: float) -> bool:
        left, right = self._ordered(other)
        return left < right

    def __le__(self, other: float) -> bool:
        return not self > other

    def __gt__(self, other: float) -> bool:
        left, right = self._ordered(other)
        return left > right

    def __ge__(self, other: float) -> bool:
        return not self < other

    __hash__ = float.__hash__


@cache
def ten(power: int) -> Long:
    """10**power, as IBM's library and compiler held it."""
    exact = Fraction(10) ** power
    places = Long(float(exact)).exponent - 14
    return Long.scaled(round(exact / Fraction(16) ** places) + _TEN_ERRORS.get(power, 0), places)
