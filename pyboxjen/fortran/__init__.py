"""What a FORTRAN program stood on: arithmetic, arrays, FORMAT, a card reader and a printer.

This package serves the port and the archive tools. It is not a public interface.
"""

from pyboxjen.fortran._arrays import Array, Cube, Matrix, SubscriptError, Vector
from pyboxjen.fortran._cards import BLANK_MODES, CardReader
from pyboxjen.fortran._complex import Complex
from pyboxjen.fortran._format import (
    Descriptor,
    Format,
    FormatError,
    parse_format,
    without_asterisks,
)
from pyboxjen.fortran._intrinsics import alog, do, idiv, limfix, sqrt
from pyboxjen.fortran._job import BaseJob, Common, JobEnded, convert_elements
from pyboxjen.fortran._machines import MACHINES, Machine, machine_named
from pyboxjen.fortran._printer import Printer
from pyboxjen.fortran._reading import CARD_COLUMNS, Card, EndOfCards, Field, Reading
from pyboxjen.fortran._reals import MachineError, Real

__all__ = [
    "BLANK_MODES",
    "CARD_COLUMNS",
    "MACHINES",
    "Array",
    "BaseJob",
    "Card",
    "CardReader",
    "Common",
    "Complex",
    "Cube",
    "Descriptor",
    "EndOfCards",
    "Field",
    "Format",
    "FormatError",
    "JobEnded",
    "Machine",
    "MachineError",
    "Matrix",
    "Printer",
    "Reading",
    "Real",
    "SubscriptError",
    "Vector",
    "alog",
    "convert_elements",
    "do",
    "idiv",
    "limfix",
    "machine_named",
    "parse_format",
    "sqrt",
    "without_asterisks",
]
