"""Figures with only as many digits as mean something."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

Form = Callable[[float], str]
# Numbers from this size have their thousands marked, and those from the next get an exponent.
_GROUPED, _HUGE = 1e4, 1e15
_MOST_DECIMALS, _DATA_DIGITS = 8, 9


def _sizes(values: ArrayLike) -> list[float]:
    return [size for size in np.abs(np.ravel(values)).tolist() if 0 < size < math.inf]


def with_decimals(decimals: int, largest: float = 0.0) -> Form:
    """The form for a column whose largest figure is known. Decimals below 0 round to tens."""
    grouping = "," if largest >= _GROUPED else ""

    def form(value: float) -> str:
        if math.isnan(value):
            return "-"
        if math.isinf(value):
            return str(value)
        if decimals > _MOST_DECIMALS or abs(value) >= _HUGE:
            if not value:
                return "0"
            digits = min(max(math.floor(math.log10(abs(value))) + decimals, 0), _DATA_DIGITS)
            return f"{value:.{digits}e}"
        # Adding zero turns −0 into 0.
        return f"{round(float(value), decimals) + 0.0:{grouping}.{max(decimals, 0)}f}"

    return form


def to_error(errors: ArrayLike, values: ArrayLike = ()) -> Form:
    """The form that shows two digits of the least standard error, or three if it begins with 1."""
    sizes = _sizes(values)
    # An error that is only the arithmetic's rounding would call for every digit.
    rounding = min(sizes, default=0.0) * 10**-_DATA_DIGITS
    if not (real := [error for error in _sizes(errors) if error > rounding]):
        return as_given(values)
    return with_decimals(1 - math.floor(math.log10(min(real) / 2)), max(sizes, default=0.0))


def as_given(values: ArrayLike) -> Form:
    """The form for data: the decimals that they have, up to nine digits in all."""
    sizes = np.array(_sizes(values) or [1.0])
    most = max(_DATA_DIGITS - 1 - math.floor(math.log10(sizes.max())), 0)
    tried = range(min(most, _MOST_DECIMALS + 1))
    exact = (d for d in tried if np.allclose(sizes.round(d), sizes, rtol=1e-12, atol=0))
    # Values that were computed have no last digit, and five are enough to recognise them.
    return with_decimals(next(exact, max(most - 4, 0)), sizes.max())


def significant(value: float, digits: int = 3) -> str:
    """One figure, to this many significant digits."""
    if not 0 < abs(value) < math.inf:
        return with_decimals(0)(value)
    return with_decimals(digits - 1 - math.floor(math.log10(abs(value))), abs(value))(value)


correlation, statistic = with_decimals(2), with_decimals(1)


def p_value(p: float) -> str:
    """A table's cell."""
    return "<0.001" if p < 0.001 else with_decimals(3)(p)


def p_is(p: float) -> str:
    """Such as "p = 0.35"."""
    return "p < 0.001" if p < 0.001 else f"p = {p:.{3 if p < 0.1 else 2}f}"
