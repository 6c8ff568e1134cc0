"""System/360 short floating point: a sign, a power of 16, and six hexadecimal digits.

Results are truncated. Every such number, and the product of any two, fits a double exactly, so
the arithmetic is done on doubles and the digits past the sixth are then removed.
"""

from decimal import Decimal
from math import copysign, fmod, frexp, isfinite, log
from typing import Self

from pyboxjen._wording import option
from pyboxjen.fortran._reals import MachineError, Real

_new = float.__new__

# The value of the sixth digit, by binary exponent, from 16**-65 up to 16**63.
_LAST_DIGIT = {bits: 16.0 ** ((bits + 3) // 4 - 6) for bits in range(-259, 253)}


def _stop(cause: str, code: str, result: str) -> MachineError:
    return MachineError(
        f"{cause}. IBM's library printed {code} and went on with {result}, but what follows from "
        "that means nothing, so ibm360 stops. Rescale the data, narrow the search, or use "
        + option("machine", "ieee64")
        + "."
    )


class Hexadecimal(Real):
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
        if not -1 < value < 1:
            raise _stop("a number overflowed the largest REAL, 7.2E75", "IHC207I", "that REAL")
        number = _new(cls, 0.0)
        number._last_digit = 0.0
        return number

    @classmethod
    def nearest(cls, value: float) -> Self:
        return cls(value + copysign(cls(value)._last_digit / 2, value))

    @classmethod
    def from_decimal(cls, number: Decimal) -> Self:
        value = super().from_decimal(number)
        if number.is_zero() and number.is_signed():
            # Arithmetic never gives a negative zero, but a card does.
            value = _new(cls, -0.0)
            value._last_digit = 0.0
        return value

    @classmethod
    def from_word(cls, word: int) -> Self:
        """The number that 32 bits of storage stand for."""
        size = (word & 0xFFFFFF) * 16.0 ** ((word >> 24 & 0x7F) - 64 - 6)
        return cls(-size if word >> 31 else size)

    @property
    def word(self) -> int:
        """The 32 bits of storage: the sign, the exponent plus 64, and the six digits."""
        sign = 1 << 31 if copysign(1, self) < 0 else 0
        if not self:
            return sign
        return sign | (self._exponent + 64) << 24 | int(abs(self.real) / self._last_digit)

    @property
    def _exponent(self) -> int:
        return (frexp(self)[1] + 3) // 4

    def sqrt(self) -> Self:
        """IBM's SQRT: a rational first guess and two Newton steps, of which the last is rounded."""
        if self < 0:
            raise _stop("SQRT was given a negative number", "IHC251I", "the root of its size")
        if not self:
            return self
        fraction = type(self)(self.real / 16.0**self._exponent)
        root = (1.681595 - 1.288973 / (0.8408065 + fraction)) * 4.0**self._exponent
        root = (root + self / root) * 0.5
        quotient = self / root
        mean = (root.real + quotient.real) / 2
        # A guess that has passed a power of 16 leaves no room for the half unit that rounds.
        return type(self)(mean) if root._exponent > quotient._exponent else self.nearest(mean)

    def log(self) -> Self:
        if self < 0:
            raise _stop("ALOG was given a negative number", "IHC253I", "the logarithm of its size")
        if not self:
            raise _stop("ALOG was given zero", "IHC253I", "the most negative REAL")
        return self.nearest(log(self))

    def _plus(self, addend: float, unit: float) -> Self:
        # The operand with the smaller exponent keeps one guard digit as it is shifted right.
        augend, own_unit = self.real, self._last_digit
        if unit < own_unit:
            addend -= fmod(addend, own_unit / 16)
        elif own_unit < unit:
            augend -= fmod(augend, unit / 16)
        return _truncated(type(self), augend + addend)

    def __add__(self, other: float) -> Self:
        term = other if type(other) is Hexadecimal else Hexadecimal(other)
        return self._plus(term.real, term._last_digit)

    def __sub__(self, other: float) -> Self:
        term = other if type(other) is Hexadecimal else Hexadecimal(other)
        return self._plus(-term.real, term._last_digit)

    def __mul__(self, other: float) -> Self:
        factor = other if type(other) is Hexadecimal else Hexadecimal(other)
        return _truncated(type(self), self.real * factor.real)

    def __truediv__(self, other: float) -> Self:
        divisor = Hexadecimal(other).real
        if divisor == 0:
            raise _stop("a number was divided by zero", "IHC209I", "the number undivided")
        return _truncated(type(self), self.real / divisor)


# Calling this directly skips the type's call machinery, a fifth of the cost of an operation.
_truncated = Hexadecimal.__new__
