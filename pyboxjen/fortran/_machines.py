"""The three machines: each is an arithmetic and a way of reading and printing numbers."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from pyboxjen.errors import InputError
from pyboxjen.fortran._ibm_library import IbmDouble, IbmReal
from pyboxjen.fortran._reals import Double, DoublePrecision, Real, Single

Repair = Callable[[int | None, str, str], None]
"""Takes the number of IBM's message, if it printed one; the fault; and what it went on with."""


@dataclass(frozen=True)
class Machine:
    name: str
    real: type[Real]
    double: type[Real]
    fortran_g: bool
    """Whether fields follow IBM's FORTRAN IV G library, and not gfortran's."""
    repair: Repair | None = None
    """Where a fault is reported, if the job is to go on after one."""

    def with_fix_ups(self, repair: Repair) -> "Machine":
        """This machine for one job. An operator knows only its class, so the job gets its own."""
        if not self.fortran_g:
            return self
        members = {"__slots__": (), "fault": staticmethod(repair)}
        real, double = (type(kind.__name__, (kind,), members) for kind in (self.real, self.double))
        return replace(self, real=real, double=double, repair=repair)


MACHINES = {
    machine.name: machine
    for machine in (
        Machine("ibm360", IbmReal, IbmDouble, fortran_g=True),
        Machine("ieee32", Single, DoublePrecision, fortran_g=False),
        Machine("ieee64", Double, DoublePrecision, fortran_g=False),
    )
}


def machine_named(name: str) -> Machine:
    if name not in MACHINES:
        raise InputError(f"there is no machine named {name!r}. Choose from {', '.join(MACHINES)}.")
    return MACHINES[name]
