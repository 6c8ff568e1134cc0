"""System/360 short floating point: a sign, a power of 16, and six hexadecimal digits.

Results are truncated. Every such number, and the product of any two, fits a double exactly, so
the arithmetic is done on doubles and the digits past the sixth are then removed.
"""

from decimal import Decimal
from math import copysign, fmod, frexp, isfinite
from typing import Self

from pyboxjen._wording import option
from pyboxjen.fortran._reals import MachineError, Real

_new = float.__new__

# The value of the sixth digit, by binary exponent, from 16**-65 up to 16**63.
_LAST_DIGIT = {bits: 16.0 ** ((bits + 3) // 4 - 6) for bits in range(-259, 253)}

UNDERFLOW = 208


class System360(Real):
    """What the short and the long form share: their faults, and a zero that has a sign."""

    __slots__ = ()

    @classmethod
    def fault(cls, number: int, cause: str, result: str) -> None:
        """Stop where IBM's library printed the message `number`. A job's fix-ups replace this."""
        if number != UNDERFLOW:
            raise MachineError(
                f"{cause}. IBM's library printed IHC{number}I and went on with {result}, but what "
                "follows from that means nothing, so ibm360 stops. Rescale the data, narrow the "
                "search, or use "
                + option("machine", "ieee64")
                + "; "
                + option("fix_ups", True)
                + " goes on as IBM did."
            )

    @classmethod
    def largest(cls) -> Self:
        return cls.from_word(2 ** (cls.BITS - 1) - 1)

    @classmethod
    def _out_of_range(cls, value: float) -> Self:
        if -1 < value < 1:
            cls.fault(UNDERFLOW, "a number fell below the smallest REAL, 5.4E-79", "0")
            return cls(0)
        cls.fault(207, "a number overflowed the largest REAL, 7.2E75", "that REAL")
        return -cls.largest() if value < 0 else cls.largest()

    def _undivided(self) -> Self:
        self.fault(209, "a number was divided by zero", "the number undivided")
        return self

    @classmethod
    def minus_zero(cls) -> Self:
        """Arithmetic never gives it, but a card or a change of sign does."""
        return cls.from_word(1 << cls.BITS - 1)

    def remainder(self, divisor: Self) -> Self:
        return -((self / divisor).whole_part() * divisor - self)


class Hexadecimal(System360):
    """A normalised System/360 REAL*4. Underflow gives zero; overflow is an error."""

    __slots__ = ("_last_digit",)
    _last_digit: float
    EPSILON = 16.0**-5
    LARGEST = (1 - 16.0**-6) * 16.0**63

    def __new__(cls, value: float) -> Self:
        unit = _LAST_DIGIT.get(frexp(value)[1])
        if unit and value and isfinite(value):
            # Subtracting from the plain float keeps this out of our own operators.
            number = _new(cls, value.real - fmod(value, unit))
            number._last_digit = unit
            return number
        if value:
            return cls._out_of_range(value)
        number = _new(cls, 0.0)
        number._last_digit = 0.0
        return number

    @classmethod
    def nearest(cls, value: float) -> Self:
        return cls(value + copysign(Hexadecimal(value)._last_digit / 2, value))

    @classmethod
    def from_decimal(cls, number: Decimal) -> Self:
        if number.is_zero() and number.is_signed():
            return cls.minus_zero()
        return cls(Hexadecimal(0) if abs(number) < 16.0**-65 else super().from_decimal(number))

    @classmethod
    def from_word(cls, word: int) -> Self:
        size = Hexadecimal((word & 0xFFFFFF) * 16.0 ** ((word >> 24 & 0x7F) - 64 - 6))
        number = _new(cls, -size.real if word >> 31 else size.real)
        number._last_digit = size._last_digit
        return number

    @property
    def word(self) -> int:
        """The 32 bits of storage: the sign, the exponent plus 64, and the six digits."""
        sign = 1 << 31 if copysign(1, self) < 0 else 0
        if not self:
            return sign
        return sign | (self.exponent + 64) << 24 | int(abs(self.real) / self._last_digit)

    @property
    def exponent(self) -> int:
        return (frexp(self)[1] + 3) // 4

    def whole_part(self) -> Self:
        return super().whole_part() or (self.minus_zero() if self.real < 0 else type(self)(0))

    def _plus(self, addend: float, unit: float) -> Self:
        # The operand with the smaller exponent keeps one guard digit as it is shifted right.
        augend, own_unit = self.real, self._last_digit
        if unit < own_unit:
            addend -= fmod(addend, own_unit / 16)
        elif own_unit < unit:
            augend -= fmod(augend, unit / 16)
        return _truncated(type(self), augend + addend)

    def __add__(self, other: float) -> Self:
        term = other if type(other) is type(self) else type(self)(other)
        return self._plus(term.real, term._last_digit)

    def __sub__(self, other: float) -> Self:
        term = other if type(other) is type(self) else type(self)(other)
        return self._plus(-term.real, term._last_digit)

    def __mul__(self, other: float) -> Self:
        kind = type(self)
        return _truncated(kind, self.real * (other if type(other) is kind else kind(other)).real)

    def __truediv__(self, other: float) -> Self:
        kind = type(self)
        divisor = (other if type(other) is kind else kind(other)).real
        return _truncated(kind, self.real / divisor) if divisor else self._undivided()

    def __neg__(self) -> Self:
        number = _new(type(self), -self.real)
        number._last_digit = self._last_digit
        return number


# Calling this directly skips the type's call machinery, a fifth of the cost of an operation.
_truncated = Hexadecimal.__new__
