"""The three machines: each is an arithmetic and a way of reading and printing numbers."""

from dataclasses import dataclass

from pyboxjen.errors import InputError
from pyboxjen.fortran._hexadecimal import Hexadecimal
from pyboxjen.fortran._reals import Double, Real, Single


@dataclass(frozen=True)
class Machine:
    name: str
    real: type[Real]
    fortran_g: bool
    """Whether fields follow IBM's FORTRAN IV G library, and not gfortran's."""


MACHINES = {
    machine.name: machine
    for machine in (
        Machine("ibm360", Hexadecimal, fortran_g=True),
        Machine("ieee32", Single, fortran_g=False),
        Machine("ieee64", Double, fortran_g=False),
    )
}


def machine_named(name: str) -> Machine:
    if name not in MACHINES:
        raise InputError(f"there is no machine named {name!r}. Choose from {', '.join(MACHINES)}.")
    return MACHINES[name]
