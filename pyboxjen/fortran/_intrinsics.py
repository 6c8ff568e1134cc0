"""FORTRAN's loop, integer division and library functions, where Python's differ."""

import math

from pyboxjen.fortran._reals import Real

_IFIX_LIMIT = 1_000_000


def do(first: int, last: int) -> range:
    """The indices of `DO I = FIRST, LAST`."""
    return range(first, last + 1)


def idiv(dividend: int, divisor: int) -> int:
    """Integer division, which truncates towards zero."""
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def ifix(value: float) -> int:
    """Truncate to an INTEGER within a million of zero; NaN gives 0. LIMFIX in the reference."""
    return 0 if math.isnan(value) else int(max(-_IFIX_LIMIT, min(_IFIX_LIMIT, value)))


def sqrt(value: Real) -> Real:
    return value.sqrt()


def alog(value: Real) -> Real:
    return value.log()


def power_of_two(exponent: Real) -> Real:
    """`2.0**EXPONENT`, for a whole exponent."""
    return exponent.nearest(math.inf if exponent > 1023 else math.ldexp(1.0, int(exponent)))
