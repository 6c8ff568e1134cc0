"""FORTRAN's REAL and DOUBLE PRECISION, and their IEEE forms.

A REAL is a float whose operators round as its machine does. Any other operand is first converted
to REAL, as in FORTRAN's mixed mode.
"""

import math
import struct
import sys
from collections.abc import Callable
from ctypes import c_float
from decimal import Decimal
from typing import Any, ClassVar, Self

from pyboxjen.errors import InputError
from pyboxjen.fortran import _gnu_functions as gnu

_new = float.__new__

TRUE_FUNCTIONS: dict[str, Callable[[float], float]] = {
    name: getattr(math, name)
    for name in "sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh".split()  # noqa: SIM905
} | {
    "cotan": lambda x: 1 / math.tan(x) if x else math.inf,
    "erf": math.erf,
    "erfc": math.erfc,
    "gamma": math.gamma,
    "lgamma": math.lgamma,
}


class MachineError(InputError):
    """An operation that has no result on its machine, such as an overflow."""


class Real(float):
    """A machine's REAL. Calling a subclass converts a number as an assignment would."""

    __slots__ = ()

    EPSILON: ClassVar[float]
    """The widest relative gap between neighbouring values."""
    LARGEST: ClassVar[float]
    BITS: ClassVar[int] = 32
    """How much storage `word` stands for."""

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
    def constant(cls, number: Decimal) -> Self:
        """Convert a constant of the source, as the compiler did."""
        return cls.from_decimal(number)

    @classmethod
    def from_caller(cls, name: str, value: Any) -> Self:
        """Convert a Python or NumPy number. A short float stands for the decimal it prints as."""
        is_short = hasattr(value, "dtype") and value.dtype.kind == "f" and value.dtype.itemsize < 8
        try:
            number = float(str(value) if is_short and value.ndim == 0 else value)
        except (TypeError, ValueError) as error:
            raise InputError(f"{name} is a REAL, and cannot be {value!r}.") from error
        return cls(number)

    @classmethod
    def from_word(cls, word: int) -> Self:
        """The number that the bits of storage stand for."""
        code = "<f" if cls.BITS == 32 else "<d"
        return cls(struct.unpack(code, word.to_bytes(cls.BITS // 8, "little"))[0])

    @property
    def word(self) -> int:
        """The bits of storage."""
        packed = bytes(c_float(self)) if self.BITS == 32 else struct.pack("<d", self)
        return int.from_bytes(packed, "little")

    def function(self, name: str) -> Self:
        """One of TRUE_FUNCTIONS, rounded from double precision."""
        try:
            return self.nearest(TRUE_FUNCTIONS[name](self))
        except OverflowError:
            return self.nearest(-math.inf if self.real < 0 and name == "sinh" else math.inf)
        except ValueError:
            return self.nearest(-math.inf if not self and name.startswith("log") else math.nan)

    def atan2(self, across: Self) -> Self:
        return self.nearest(math.atan2(self, across))

    def hypot(self, other: Self) -> Self:
        return self.nearest(math.hypot(self, other))

    def half_hypot(self, other: Self) -> Self:
        return self.hypot(other) / 2

    def log_hypot(self, other: Self) -> Self:
        return self.hypot(other).function("log")

    def whole_part(self) -> Self:
        """AINT."""
        return type(self)(math.modf(self)[1])

    def remainder(self, divisor: Self) -> Self:
        """AMOD."""
        is_defined = divisor and math.isfinite(self)
        return type(self)(math.fmod(self, divisor) if is_defined else math.nan)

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

    def __pow__(self, exponent: float) -> Self:  # type: ignore[override]
        if isinstance(exponent, int):
            return self._whole_power(exponent)
        return self._real_power(type(self)(exponent))

    def _whole_power(self, exponent: int) -> Self:
        """By repeated squaring from the lowest bit, as IBM's library and gfortran's both do."""
        if exponent == 2:
            return self * self
        power, square, bits = type(self)(1), self, abs(exponent)
        while bits:
            if bits & 1:
                power = power * square
            if bits := bits >> 1:
                square = square * square
        return power if exponent >= 0 else 1 / power

    def _real_power(self, exponent: Self) -> Self:
        try:
            return self.nearest(math.pow(self, exponent))
        except OverflowError:
            return self.nearest(-math.inf if self.real < 0 and exponent % 2 == 1 else math.inf)
        except ValueError:
            return self.nearest(math.nan if self else math.inf)

    def sixth_power(self) -> Self:
        """X**6 with a constant 6, which is the one power that IBM's compiler took another way."""
        return self._whole_power(6)

    def __radd__(self, other: float) -> Self:
        return type(self)(other) + self

    def __rsub__(self, other: float) -> Self:
        return type(self)(other) - self

    def __rmul__(self, other: float) -> Self:
        return type(self)(other) * self

    def __rtruediv__(self, other: float) -> Self:
        return type(self)(other) / self

    def __rpow__(self, other: float) -> Self:  # type: ignore[override]
        return type(self)(other) ** self

    def __neg__(self) -> Self:
        return type(self)(-self.real)

    def __abs__(self) -> Self:
        return type(self)(abs(self.real))


class Double(Real):
    """A REAL in IEEE double precision."""

    __slots__ = ()
    EPSILON = 2.0**-52
    LARGEST = sys.float_info.max

    @classmethod
    def from_decimal(cls, number: Decimal) -> Self:
        return cls(number)


class DoublePrecision(Double):
    """DOUBLE PRECISION on either IEEE machine. It takes two words, where a REAL takes one."""

    __slots__ = ()
    BITS = 64


class Single(Real):
    """IEEE single precision. A double has enough spare bits that rounding twice is harmless."""

    __slots__ = ()
    EPSILON = 2.0**-23
    LARGEST = (2 - EPSILON) * 2.0**127

    def __new__(cls, value: float) -> Self:
        return _new(cls, c_float(value).value)

    def function(self, name: str) -> Self:
        rounded = super().function(name)
        if name in gnu.FUNCTIONS and _are_ordinary(self, rounded):
            return type(self)(gnu.FUNCTIONS[name](self.real))
        return rounded

    def atan2(self, across: Self) -> Self:
        if _are_ordinary(self, across):
            return type(self)(gnu.atan2(self.real, across.real))
        return super().atan2(across)

    def _real_power(self, exponent: Self) -> Self:
        rounded = super()._real_power(exponent)
        if _are_ordinary(self, exponent, rounded):
            return type(self)(math.copysign(gnu.power(abs(self.real), exponent.real), rounded))
        return rounded


def _are_ordinary(*values: float) -> bool:
    return all(values) and all(map(math.isfinite, values))
