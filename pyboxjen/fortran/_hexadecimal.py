"""System/360 short floating point: a sign, a power of 16, and six hexadecimal digits.

Results are truncated. Every such number, and the product of any two, fits a double exactly, so
the arithmetic is done on doubles and the digits past the sixth are then removed.
"""

from math import copysign, fmod, frexp, isfinite
from typing import Self

from pyboxjen.fortran._reals import MachineError, Real

_new = float.__new__

# The value of the sixth digit, by binary exponent, from 16**-65 up to 16**63.
_LAST_DIGIT = {bits: 16.0 ** ((bits + 3) // 4 - 6) for bits in range(-259, 253)}


def _stop(cause: str) -> MachineError:
    return MachineError(
        f"{cause}, which stops the program on ibm360. Rescale the data, narrow the search, "
        "or use --machine ieee64."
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
            raise _stop("a number overflowed the largest REAL, 7.2E75")
        number = _new(cls, 0.0)
        number._last_digit = 0.0
        return number

    @classmethod
    def nearest(cls, value: float) -> Self:
        return cls(value + copysign(cls(value)._last_digit / 2, value))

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
            raise _stop("a number was divided by zero")
        return _truncated(type(self), self.real / divisor)


# Calling this directly skips the type's call machinery, a fifth of the cost of an operation.
_truncated = Hexadecimal.__new__
