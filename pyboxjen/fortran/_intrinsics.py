"""FORTRAN's loop, integer division and library functions, as the port uses them."""

import math

from pyboxjen.fortran._hexadecimal import System360
from pyboxjen.fortran._reals import Real

_LIMFIX_LIMIT = 1_000_000


def do(first: int, last: int) -> range:
    """The indices of `DO I = FIRST, LAST`, with no pass where the reference jumps round it."""
    return range(first, last + 1)


def idiv(dividend: int, divisor: int) -> int:
    """Integer division, which truncates towards zero."""
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def limfix(value: float) -> int:
    """Truncate to an INTEGER within a million of zero; NaN gives 0."""
    return 0 if math.isnan(value) else int(max(-_LIMFIX_LIMIT, min(_LIMFIX_LIMIT, value)))


def sqrt(value: Real) -> Real:
    return value.function("sqrt")


def alog(value: Real) -> Real:
    """IBM's own on ibm360. Elsewhere it is rounded from double precision, as the reference's is."""
    return value.function("log") if isinstance(value, System360) else Real.function(value, "log")
