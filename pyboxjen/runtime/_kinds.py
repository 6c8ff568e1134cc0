"""FORTRAN IV's types, and the declaration of a variable of one."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from math import prod
from typing import Any, NamedTuple

WORD = 4
"""Bytes. Storage is laid out as on a System/360, whatever the machine."""


class Variable(NamedTuple):
    kind: "Kind"
    shape: tuple[int, ...]
    at: tuple[str, int] | None
    data: Any

    @property
    def size(self) -> int:
        return self.kind.size * prod(self.shape)


class Kind:
    """A FORTRAN type, such as `REAL`. Call it to declare a variable of a `Storage`.

    Parameters
    ----------
    *shape : int
        The DIMENSION. A scalar has none.
    at : tuple of str and int, optional
        For EQUIVALENCE: an earlier variable of the storage, and how many bytes after its start
        this one begins.
    data : optional
        The values of DATA: one for a scalar; for an array, a list by columns, or a dict from the
        position in that list, counted from 1. Text is a Hollerith constant, bytes are a Z
        constant, and a Decimal has digits that a float would lose.

    Returns
    -------
    declaration
        For `Storage`.

    Attributes
    ----------
    name : str
        As FORTRAN spells it.
    size : int
        The bytes that one value takes.

    Examples
    --------
    >>> from pyboxjen.runtime import INTEGER, REAL, Job, Storage
    >>> own = Job().storage(Storage(x=REAL(2, data=[1.0, 0.5]), bits=INTEGER(at=("x", 4))))
    >>> hex(own.bits)
    '0x40800000'
    """

    def __init__(self, name: str, size: int) -> None:
        self.name, self.size = name, size

    def __call__(
        self,
        *shape: int,
        at: tuple[str, int] | None = None,
        data: complex | str | bytes | Decimal | Sequence[Any] | Mapping[int, Any] | None = None,
    ) -> Variable:
        return Variable(self, shape, at, data)

    def __repr__(self) -> str:
        return self.name


INTEGER = Kind("INTEGER", 4)
INTEGER2 = Kind("INTEGER*2", 2)
REAL = Kind("REAL", 4)
DOUBLE = Kind("DOUBLE PRECISION", 8)
COMPLEX = Kind("COMPLEX", 8)
DOUBLE_COMPLEX = Kind("COMPLEX*16", 16)
LOGICAL = Kind("LOGICAL", 4)
LOGICAL1 = Kind("LOGICAL*1", 1)

PART_OF = {COMPLEX: REAL, DOUBLE_COMPLEX: DOUBLE}


def characters_in(size: int, cdc: bool) -> int:
    """How many characters `size` bytes hold. A CDC's word held ten."""
    return size // WORD * 10 if cdc else size
