"""ibm360's REAL and DOUBLE PRECISION: the arithmetic, with the library's functions and faults."""

from collections.abc import Callable, Mapping
from math import isfinite
from typing import Any, ClassVar, Self

from pyboxjen.fortran import _ibm_functions as ibm
from pyboxjen.fortran._hexadecimal import UNDERFLOW, Hexadecimal, System360
from pyboxjen.fortran._long import Long
from pyboxjen.fortran._reals import TRUE_FUNCTIONS, MachineError

_LARGEST_ANGLE = Hexadecimal.from_word(0x45C90FDA)
_PI, _HALF_PI = Long.from_word(0x413243F6A8885A31), Long.from_word(0x411921FB54442D18)
_LOG_16 = Long.from_word(0x412C5C85FDF473DE)


class _Library(System360):
    __slots__ = ()

    METHODS: ClassVar[Mapping[str, Callable[[Any], float]]]
    """The functions whose method is known. Any other is rounded from double precision."""
    RECORDED: ClassVar[tuple[str, ...]]
    """Those of them that are held to a recording of their bits."""
    _PLAIN: ClassVar[type[System360]]
    """The same arithmetic with no fix-ups, for the library's own steps."""
    _NAMES: ClassVar[tuple[str, str, str]]
    """Those of SQRT, EXP and ALOG."""
    _EXP_RANGE: ClassVar[tuple[int, int]]

    def function(self, name: str) -> Self:
        kind, long = type(self), self.BITS == 64
        root, exponential, logarithm = self._NAMES
        # The messages for DOUBLE PRECISION are numbered ten higher.
        first = 260 if long else 250
        if name == "sqrt" and self <= 0:
            if not self:
                return self
            self.fault(first + 1, f"{root} was given a negative number", "the root of its size")
            return (-self).function(name)
        if name in ("log", "log10") and self <= 0:
            if not self:
                self.fault(first + 3, f"{logarithm} was given zero", "the most negative REAL")
                return -self.largest()
            cause = f"{logarithm} was given a negative number"
            self.fault(first + 3, cause, "the logarithm of its size")
            return (-self).function(name)
        if name == "exp":
            low, high = map(Hexadecimal.from_word, self._EXP_RANGE)
            if Hexadecimal(self) > high:
                cause = f"{exponential} was given more than 174.673"
                self.fault(first + 2, cause, "the largest REAL")
                return self.largest()
            if Hexadecimal(self) <= low:
                self.fault(UNDERFLOW, f"{exponential} fell below the smallest REAL", "0")
                return kind(0)
        if name in ("sin", "cos") and abs(self) >= (
            limit := _LARGEST_ANGLE.real * 2 ** (32 * long)
        ):
            self.fault(first + 4, f"a sine or cosine was given more than {limit:,.0f}", "0.7071068")
            return self.from_word(0x40B504F3)
        if name not in self.METHODS:
            return self._unrecorded(name)
        value = kind(self.METHODS[name](self._PLAIN(self)))
        if name == "sin" and not value and 0 < abs(self.real) < 1:
            self.fault(UNDERFLOW, "SIN fell below the smallest REAL", "0")
        return value

    def _unrecorded(self, name: str) -> Self:
        try:
            if isfinite(value := TRUE_FUNCTIONS[name](self)):
                return self.nearest(value)
        except (ValueError, OverflowError):
            pass
        raise MachineError(f"{name.upper()} has no value at {self.real:g}. Check its argument.")

    def atan2(self, across: Self) -> Self:
        if not across:
            if not self:
                raise MachineError("ATAN2 was given two zeros. Check its arguments.")
            return self.nearest(_HALF_PI) * (1 if self > 0 else -1)
        angle = (self / across).__abs__().function("atan")
        if across < 0:
            angle = self.nearest(_PI) - angle
        return -angle if self < 0 else angle

    def half_hypot(self, other: Self) -> Self:
        smaller, larger = sorted((self.__abs__(), other.__abs__()))
        if not smaller:
            return larger / 2
        # The quarter has a 1 in its last place, which makes up for the truncation.
        ratio, quarter = smaller / larger, self.from_word((0x404 << self.BITS - 12) + 1)
        return (ratio * ratio / 4 + quarter).function("sqrt") * larger

    def hypot(self, other: Self) -> Self:
        if not (self and other):
            return (self + other).__abs__()
        half = self.half_hypot(other)
        return half + half

    def log_hypot(self, other: Self) -> Self:
        """The parts are scaled by a power of 16, so that their squares stay in range."""
        exponent = Hexadecimal(max(abs(self), abs(other))).exponent
        exponent -= exponent > 0
        x, y = self * 16.0**-exponent, other * 16.0**-exponent
        return (x * x + y * y).function("log") / 2 + self.nearest(_LOG_16) * exponent

    def _zero_power(self, number: int, exponent: float) -> Self:
        if exponent <= 0:
            cause = f"zero was raised to the power {exponent:g}"
            self.fault(number + (self.BITS == 64), cause, "0")
        return type(self)(0)

    def _whole_power(self, exponent: int) -> Self:
        return super()._whole_power(exponent) if self else self._zero_power(242, exponent)

    def _real_power(self, exponent: Self) -> Self:
        if not self:
            return self._zero_power(244, exponent)
        return (self.function("log") * exponent).function("exp") if exponent else type(self)(1)

    def sixth_power(self) -> Self:
        cube = self * self * self
        return cube * cube


class IbmReal(_Library, Hexadecimal):
    __slots__ = ()
    METHODS: ClassVar = {
        "sqrt": ibm.sqrt,
        "log": ibm.alog,
        "log10": ibm.alog10,
        "exp": ibm.exp,
        "sin": ibm.sin,
        "cos": ibm.cos,
        "atan": ibm.atan,
        "tanh": ibm.tanh,
    }
    RECORDED = tuple(METHODS)
    _PLAIN = Hexadecimal
    _NAMES = "SQRT", "EXP", "ALOG"
    _EXP_RANGE = 0xC2B437E0, 0x42AEAC4F


class IbmDouble(_Library, Long):
    __slots__ = ()
    METHODS: ClassVar = {
        "sqrt": ibm.dsqrt,
        "log": ibm.dlog,
        "log10": ibm.dlog10,
        "exp": ibm.dexp,
        "sin": ibm.dsin,
        "cos": ibm.dcos,
        "atan": ibm.datan,
    }
    RECORDED = "sqrt", "log", "log10", "exp"
    _PLAIN = Long
    _NAMES = "DSQRT", "DEXP", "DLOG"
    _EXP_RANGE = 0xC2B437DF, 0x42AEAC4E
