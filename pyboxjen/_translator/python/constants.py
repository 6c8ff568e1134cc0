"""Constants, as plain Python numbers wherever every machine would get the same from those."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from math import isfinite

from pyboxjen._translator.python.text import quoted
from pyboxjen._translator.tree import (
    INTEGERS,
    LOGICALS,
    Constant,
    Expression,
    SourceError,
    Symbol,
    Text,
    Unary,
)
from pyboxjen.fortran import MACHINES, Machine, MachineError, Real, machine_named
from pyboxjen.runtime import DOUBLE, INTEGER, REAL, Kind
from pyboxjen.runtime.internal import PART_OF

_FEW = 3


def _type(machine: Machine, kind: Kind) -> type[Real]:
    return machine.real if kind is REAL else machine.double


@lru_cache(maxsize=4096)
def is_plain(number: Decimal | int, written_as: Kind, used_as: Kind) -> bool:
    """Whether Python's float of these digits, converted to `used_as`, is the constant's value."""
    try:
        for machine in map(machine_named, MACHINES):
            used = _type(machine, used_as)
            is_whole = written_as is INTEGER
            value = number if is_whole else _type(machine, written_as).constant(Decimal(number))
            if used(float(number)) != used(value) or abs(used(value)) > used.LARGEST:
                return False
    except MachineError:
        return False
    return True


def is_exact(constant: Constant) -> bool:
    """Whether it is the same number in every type."""
    number = constant.value
    is_short = abs(number) < 2**16 and number * 16 == int(number * 16)
    return is_short and is_plain(number, constant.kind, DOUBLE)


def number_in(expression: Expression) -> Constant | None:
    """The expression as one INTEGER, REAL or DOUBLE PRECISION constant, with its sign."""
    if isinstance(expression, Constant):
        is_number = expression.kind in (INTEGER, REAL, DOUBLE) and not expression.home
        return expression if is_number else None
    if isinstance(expression, Unary) and (inner := number_in(expression.operand)):
        if expression.operator == "(":
            return inner
        if inner.kind is INTEGER:
            return Constant(INTEGER, -inner.value)
        # A zero has a sign, which only negation gives it.
        return Constant(inner.kind, inner.value.copy_negate()) if inner.value else None
    return None


def literal(constant: Constant) -> str:
    return repr(constant.value if constant.kind is INTEGER else float(constant.value))


def _datum(value: Constant | Text | bytes, kind: Kind, machine: Machine) -> str:
    if isinstance(value, bytes):
        return f'bytes.fromhex("{value.hex().upper()}")'
    if isinstance(value, Text):
        return quoted(value.value)
    number = value.value
    if part := PART_OF.get(kind):
        written = PART_OF.get(value.kind, value.kind)
        pair = number if isinstance(number, tuple) else (number, 0)
        return f"({', '.join(_datum(Constant(written, n), part, machine) for n in pair)})"
    if kind in LOGICALS:
        return repr(number)
    if kind in INTEGERS:
        if value.kind is not INTEGER and abs(number) >= 2**31:
            raise SourceError(f"the value {number} is too large for an INTEGER. Check its type.")
        return repr(int(number))
    if is_plain(number, value.kind, kind):
        return literal(value)
    try:
        compiled = _type(machine, REAL if value.kind is REAL else kind).constant(Decimal(number))
    except MachineError:
        raise SourceError(f"the value {number} is out of range. Check its exponent.") from None
    if (value.kind, kind) == (REAL, DOUBLE) and isfinite(compiled):
        return repr(compiled.real)
    return f'Decimal("{number}")'


def data_of(symbol: Symbol, machine: Machine) -> tuple[str, list[str], str]:
    """Its values, and the brackets round them."""
    runs = sorted(symbol.data, key=lambda run: run.first)
    values = [_datum(run.value, symbol.kind, machine) for run in runs]
    if not symbol.shape:
        return "", values[-1:], ""

    def listed() -> Iterator[str]:
        for run, value in zip(runs, values, strict=True):
            yield from (
                [value] * run.copies if run.copies <= _FEW else [f"*[{value}] * {run.copies}"]
            )

    def placed() -> Iterator[str]:
        for (first, copies, _), value in zip(runs, values, strict=True):
            many = f"**dict.fromkeys(range({first}, {first + copies}), {value})"
            yield many if copies > 1 else f"{first}: {value}"

    ends = [1] + [run.first + run.copies for run in runs[:-1]]
    has_no_gap = ends == [run.first for run in runs]
    return ("[", [*listed()], "]") if has_no_gap else ("{", [*placed()], "}")
