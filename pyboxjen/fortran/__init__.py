"""What a FORTRAN program stood on: arithmetic, arrays, FORMAT, a card reader and a printer.

This package serves the port and the archive tools. It is not a public interface.
"""

from pyboxjen.fortran._arrays import Array, Cube, Matrix, SubscriptError, Vector
from pyboxjen.fortran._cards import BLANK_MODES, CARD_COLUMNS, Card, CardReader, Field
from pyboxjen.fortran._format import Descriptor, Format, FormatError, parse_format
from pyboxjen.fortran._intrinsics import alog, do, idiv, ifix, power_of_two, sqrt
from pyboxjen.fortran._job import BaseJob, Common, convert_elements
from pyboxjen.fortran._machines import MACHINES, Machine, machine_named
from pyboxjen.fortran._printer import Printer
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
    "Cube",
    "Descriptor",
    "Field",
    "Format",
    "FormatError",
    "Machine",
    "MachineError",
    "Matrix",
    "Printer",
    "Real",
    "SubscriptError",
    "Vector",
    "alog",
    "convert_elements",
    "do",
    "idiv",
    "ifix",
    "machine_named",
    "parse_format",
    "power_of_two",
    "sqrt",
]
