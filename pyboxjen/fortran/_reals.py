"""FORTRAN's REAL, and its two IEEE forms.

A REAL is a float whose operators round as its machine does. Any other operand is first converted
to REAL, as in FORTRAN's mixed mode.
"""

import math
import sys
from ctypes import c_float
from decimal import Decimal
from typing import Any, ClassVar, Self

from pyboxjen.errors import InputError

_new = float.__new__


class MachineError(InputError):
    """An operation that has no result on its machine, such as an overflow."""


class Real(float):
    """A machine's REAL. Calling a subclass converts a number as an assignment would."""

    __slots__ = ()

    EPSILON: ClassVar[float]
    """The widest relative gap between neighbouring values."""
    LARGEST: ClassVar[float]

    @classmethod
    def nearest(cls, value: float) -> Self:
        """The closest REAL, for library results computed in double precision."""
        return cls(value)

    @classmethod
    def from_decimal(cls, number: Decimal) -> Self:
        """Convert punched digits, with no second rounding on the way through a double."""
        value = float(number)
        if math.isfinite(value) and Decimal(value) != number and value / math.ulp(value) % 2 == 0:
            # An odd last bit keeps the double off every boundary of a shorter format.
            value = math.nextafter(value, math.inf if number > Decimal(value) else -math.inf)
        return cls(value)

    @classmethod
    def from_caller(cls, name: str, value: Any) -> Self:
        """Convert a Python or NumPy number. A short float stands for the decimal it prints as."""
        is_short = hasattr(value, "dtype") and value.dtype.kind == "f" and value.dtype.itemsize < 8
        try:
            number = float(str(value) if is_short and value.ndim == 0 else value)
        except (TypeError, ValueError) as error:
            raise InputError(f"{name} is a REAL, and cannot be {value!r}.") from error
        return cls(number)

    def sqrt(self) -> Self:
        return self.nearest(math.sqrt(self) if self >= 0 else math.nan)

    def log(self) -> Self:
        if self > 0:
            return self.nearest(math.log(self))
        return self.nearest(-math.inf if self.real == 0 else math.nan)

    def __add__(self, other: float) -> Self:
        kind = type(self)
        return kind(self.real + (other if type(other) is kind else kind(other)).real)

    def __sub__(self, other: float) -> Self:
        kind = type(self)
        return kind(self.real - (other if type(other) is kind else kind(other)).real)

    def __mul__(self, other: float) -> Self:
        kind = type(self)
        return kind(self.real * (other if type(other) is kind else kind(other)).real)

    def __truediv__(self, other: float) -> Self:
        kind = type(self)
        divisor = kind(other).real
        if divisor == 0:
            return kind(self.real * math.copysign(math.inf, divisor))
        return kind(self.real / divisor)

    def __radd__(self, other: float) -> Self:
        return type(self)(other) + self

    def __rsub__(self, other: float) -> Self:
        return type(self)(other) - self

    def __rmul__(self, other: float) -> Self:
        return type(self)(other) * self

    def __rtruediv__(self, other: float) -> Self:
        return type(self)(other) / self

    def __neg__(self) -> Self:
        return type(self)(-self.real)

    def __abs__(self) -> Self:
        return type(self)(abs(self.real))


class Double(Real):
    """IEEE double precision."""

    __slots__ = ()
    EPSILON = 2.0**-52
    LARGEST = sys.float_info.max

    @classmethod
    def from_decimal(cls, number: Decimal) -> Self:
        return cls(number)


class Single(Real):
    """IEEE single precision. A double has enough spare bits that rounding twice is harmless."""

    __slots__ = ()
    EPSILON = 2.0**-23
    LARGEST = (2 - EPSILON) * 2.0**127

    def __new__(cls, value: float) -> Self:
        return _new(cls, c_float(value).value)
