"""The programs that a deck can be for. To add one, describe it as a `Program` and list it here."""

from collections.abc import Sequence

from pyboxjen.archive._programs.booker import FORCST, MACORR
from pyboxjen.archive._programs.boxjen import MAIN1, MAIN2
from pyboxjen.archive._programs.nag import G13BHF, G13DBF
from pyboxjen.archive._programs.program import Program
from pyboxjen.errors import InputError
from pyboxjen.fortran import Card

# From the least distinctive layout to the most.
PROGRAMS = {program.name: program for program in (MAIN1, MAIN2, MACORR, FORCST, G13DBF, G13BHF)}


def program_named(name: str) -> Program:
    if str(name).lower() not in PROGRAMS:
        raise InputError(f"there is no program named {name!r}. Choose from {', '.join(PROGRAMS)}.")
    return PROGRAMS[name.lower()]


def recognise(cards: Sequence[Card], blanks: str, machine: str | None) -> Program:
    """The program whose layout the cards follow."""
    candidates = reversed(PROGRAMS.values())
    return next(program for program in candidates if program.fits(cards, blanks, machine))
