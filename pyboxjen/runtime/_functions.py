"""The library's functions: those of FORTRAN 66 and IBM's own, with their types."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from pyboxjen._wording import option
from pyboxjen.errors import InputError
from pyboxjen.fortran import Complex, Machine, Real, idiv
from pyboxjen.runtime._kinds import COMPLEX, DOUBLE, DOUBLE_COMPLEX, INTEGER, REAL, Kind

TWO_OR_MORE = 0


class Function(NamedTuple):
    takes: Kind
    arity: int
    gives: Kind
    operation: str
    """A method of `Arithmetic`, or else the name of a function of a REAL."""


def _family(operation: str, count: int, names: str) -> dict[str, Function]:
    """`names` are those for REAL, DOUBLE PRECISION, INTEGER, COMPLEX and COMPLEX*16 in turn."""
    kinds = REAL, DOUBLE, INTEGER, COMPLEX, DOUBLE_COMPLEX
    pairs = zip(names.split(), kinds, strict=False)
    return {name: Function(kind, count, kind, operation) for name, kind in pairs if name != "-"}


FUNCTIONS = {
    name: function
    for operation, count, names in (
        ("sqrt", 1, "SQRT DSQRT - CSQRT CDSQRT"),
        ("exp", 1, "EXP DEXP - CEXP CDEXP"),
        ("log", 1, "ALOG DLOG - CLOG CDLOG"),
        ("sin", 1, "SIN DSIN - CSIN CDSIN"),
        ("cos", 1, "COS DCOS - CCOS CDCOS"),
        ("log10", 1, "ALOG10 DLOG10"),
        ("asin", 1, "ARSIN DARSIN"),
        ("acos", 1, "ARCOS DARCOS"),
        ("lgamma", 1, "ALGAMA DLGAMA"),
        *(
            (name.lower(), 1, f"{name} D{name}")
            for name in "TAN COTAN ASIN ACOS ATAN SINH COSH TANH ERF ERFC GAMMA".split()  # noqa: SIM905
        ),
        ("angle", 2, "ATAN2 DATAN2"),
        ("size", 1, "ABS DABS IABS"),
        ("whole_part", 1, "AINT DINT"),
        ("remainder", 2, "AMOD DMOD MOD"),
        ("signed", 2, "SIGN DSIGN ISIGN"),
        ("excess", 2, "DIM DDIM IDIM"),
        ("greatest", TWO_OR_MORE, "AMAX1 DMAX1 MAX0"),
        ("least", TWO_OR_MORE, "AMIN1 DMIN1 MIN0"),
        ("conjugate", 1, "- - - CONJG DCONJG"),
    )
    for name, function in _family(operation, count, names).items()
} | {
    "AMAX0": Function(INTEGER, TWO_OR_MORE, REAL, "greatest"),
    "AMIN0": Function(INTEGER, TWO_OR_MORE, REAL, "least"),
    "MAX1": Function(REAL, TWO_OR_MORE, INTEGER, "greatest"),
    "MIN1": Function(REAL, TWO_OR_MORE, INTEGER, "least"),
    "CABS": Function(COMPLEX, 1, REAL, "modulus"),
    "CDABS": Function(DOUBLE_COMPLEX, 1, DOUBLE, "modulus"),
    "FLOAT": Function(INTEGER, 1, REAL, "same"),
    "DFLOAT": Function(INTEGER, 1, DOUBLE, "same"),
    "INT": Function(REAL, 1, INTEGER, "same"),
    "IFIX": Function(REAL, 1, INTEGER, "same"),
    "HFIX": Function(REAL, 1, INTEGER, "same"),
    "IDINT": Function(DOUBLE, 1, INTEGER, "same"),
    "SNGL": Function(DOUBLE, 1, REAL, "same"),
    "DBLE": Function(REAL, 1, DOUBLE, "same"),
    "REAL": Function(COMPLEX, 1, REAL, "real_part"),
    "DREAL": Function(DOUBLE_COMPLEX, 1, DOUBLE, "real_part"),
    "AIMAG": Function(COMPLEX, 1, REAL, "imaginary_part"),
    "DIMAG": Function(DOUBLE_COMPLEX, 1, DOUBLE, "imaginary_part"),
    "CMPLX": Function(REAL, 2, COMPLEX, "pair"),
    "DCMPLX": Function(DOUBLE, 2, DOUBLE_COMPLEX, "pair"),
}


def has_no_recording(function: Function, machine: Machine) -> bool:
    """Whether this is a routine of IBM's library whose method we do not know."""
    operation = function.operation
    if not machine.fortran_g or operation in ("angle", "modulus"):
        return machine.fortran_g
    kind = {REAL: machine.real, DOUBLE: machine.double}.get(function.takes)
    return not hasattr(Arithmetic, operation) and operation not in getattr(kind, "RECORDED", ())


class Arithmetic:
    """The operations that are no function of one REAL, and INTEGER arithmetic, for one job."""

    def __init__(self, machine: Machine, bits: int) -> None:
        self._machine, self._span = machine, 2**bits
        least, span, wraps = -(2 ** (bits - 1)), 2**bits, machine.fortran_g
        most = -least - 1

        def integer(value: Any) -> int:
            if type(value) is int:
                return value if least <= value <= most else (value - least) % span + least
            # An IEEE processor gives the least INTEGER for a REAL that is out of range.
            return integer(int(value)) if wraps or least <= value < -least else least

        self.integer = integer

    def _fault(self, number: int, cause: str, result: str) -> None:
        if self._machine.repair:
            self._machine.repair(number, cause, result)
            return
        advice = f" IBM's library printed IHC{number}I and went on with {result}; "
        advice += option("fix_ups", True) + " does so too."
        raise InputError(f"{cause}. Check the data." + (advice if self._machine.fortran_g else ""))

    def idiv(self, dividend: int, divisor: int) -> int:
        if divisor:
            return dividend if divisor == 1 else self.integer(idiv(dividend, divisor))
        self._fault(209, "an INTEGER was divided by zero", "the number undivided")
        return dividend

    def ipow(self, base: int, exponent: int) -> int:
        if not base and exponent <= 0 and (exponent or self._machine.fortran_g):
            self._fault(241, f"the INTEGER 0 was raised to the power {exponent}", "0")
            return 0
        if exponent < 0 and abs(base) != 1:
            return 0
        return self.integer(pow(base, abs(exponent), self._span))

    def remainder(self, number: Any, divisor: Any) -> Any:
        if isinstance(number, Real):
            return number.remainder(divisor)
        return number - self.idiv(number, divisor) * divisor

    def signed(self, size: Any, sign: Any) -> Any:
        # IBM took a negative zero for zero.
        is_negative = sign < 0 if self._machine.fortran_g else math.copysign(1, sign) < 0
        return -abs(size) if is_negative else abs(size)

    @staticmethod
    def excess(first: Any, second: Any) -> Any:
        return first - second if first > second else 0

    size = modulus = staticmethod(abs)
    greatest, least, pair = staticmethod(max), staticmethod(min), staticmethod(Complex)
    same = staticmethod(lambda value: value)
    angle = staticmethod(lambda up, across: up.atan2(across))
    whole_part = staticmethod(lambda value: value.whole_part())
    conjugate = staticmethod(Complex.conjugate)
    real_part = staticmethod(lambda value: value.real)
    imaginary_part = staticmethod(lambda value: value.imag)

    def bound(self, function: Function) -> Callable[..., Any]:
        name, machine = function.operation, self._machine
        if not hasattr(self, name):
            return lambda value: value.function(name)
        operation = getattr(self, name)
        convert: Any = {INTEGER: self.integer, REAL: machine.real, DOUBLE: machine.double}.get(
            function.gives
        )
        if convert is None or name in ("whole_part", "angle") or function == FUNCTIONS["AMOD"]:
            return lambda *values: operation(*values)
        return lambda *values: convert(operation(*values))
