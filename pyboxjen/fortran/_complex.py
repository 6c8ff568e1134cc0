"""FORTRAN's COMPLEX: a pair of a machine's REALs, with the library's operations on it."""

import cmath
from typing import Any

from pyboxjen.fortran._hexadecimal import System360
from pyboxjen.fortran._reals import Real


class Complex:
    """A COMPLEX of either length. Any other operand is first converted to it."""

    __slots__ = ("imag", "real")

    def __init__(self, real: Real, imag: Real) -> None:
        self.real, self.imag = real, imag

    def _parts(self, other: Any) -> tuple[Real, Real]:
        kind = type(self.real)
        if isinstance(other, Complex | complex):
            return kind(other.real), kind(other.imag)
        return kind(other), kind(0)

    def __complex__(self) -> complex:
        return complex(self.real.real, self.imag.real)

    def __repr__(self) -> str:
        return repr(complex(self))

    def __eq__(self, other: object) -> bool:
        return (self.real, self.imag) == self._parts(other)

    def __hash__(self) -> int:
        return hash(complex(self))

    def __add__(self, other: Any) -> "Complex":
        c, d = self._parts(other)
        return Complex(self.real + c, self.imag + d)

    def __sub__(self, other: Any) -> "Complex":
        c, d = self._parts(other)
        return Complex(self.real - c, self.imag - d)

    def __mul__(self, other: Any) -> "Complex":
        a, b, (c, d) = self.real, self.imag, self._parts(other)
        return Complex(a * c - b * d, a * d + b * c)

    def __truediv__(self, other: Any) -> "Complex":
        """IBM and gfortran both scale by the divisor's larger part, each in its own way."""
        a, b, (c, d) = self.real, self.imag, self._parts(other)
        if isinstance(a, System360):
            if abs(c) <= abs(d):
                a, b, c, d = b, -a, d, -c
            a, b, d = a / c, b / c, d / c
            divisor = 1 + d * d
            return Complex((a + b * d) / divisor, (b - a * d) / divisor)
        if abs(c) < abs(d):
            ratio = c / d
            divisor = c * ratio + d
            return Complex((a * ratio + b) / divisor, (b * ratio - a) / divisor)
        ratio = d / c
        divisor = d * ratio + c
        return Complex((b * ratio + a) / divisor, (b - a * ratio) / divisor)

    def __pow__(self, exponent: int) -> "Complex":
        power = Complex(*self._parts(1))
        is_ibm = isinstance(self.real, System360)
        square, bits = self if exponent >= 0 or is_ibm else power / self, abs(exponent)
        while bits:
            if bits & 1:
                power = power * square
            if bits := bits >> 1:
                square = square * square
        return Complex(*self._parts(1)) / power if exponent < 0 and is_ibm else power

    def __neg__(self) -> "Complex":
        return Complex(-self.real, -self.imag)

    def __abs__(self) -> Real:
        return self.real.hypot(self.imag)

    def conjugate(self) -> "Complex":
        return Complex(self.real, -self.imag)

    def function(self, name: str) -> "Complex":
        """sqrt, exp, log, sin or cos, from the machine's functions of a REAL."""
        x, y = self.real, self.imag
        if name == "exp":
            size = x.function("exp")
            return Complex(size * y.function("cos"), size * y.function("sin"))
        if name == "log" and (isinstance(x, System360) or not (x or y)):
            return Complex(x.log_hypot(y), y.atan2(x))
        if name == "sqrt":
            if not (x or y):
                return self
            larger = (abs(x) / 2 + x.half_hypot(y)).function("sqrt")
            smaller = abs(y) / (larger + larger)
            real, imag = (larger, smaller) if x >= 0 else (smaller, larger)
            return Complex(real, -imag if y < 0 else imag)
        try:
            value = getattr(cmath, name)(complex(self))
        except (OverflowError, ValueError):
            value = complex(cmath.inf, cmath.nan)
        return Complex(x.nearest(value.real), x.nearest(value.imag))
