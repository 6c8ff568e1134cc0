"""What lies outside the dialect, by name."""

import re

from pyboxjen._translator.tree import SourceError

_LATER = {
    r"(IMPLICIT)?CHARACTER": "CHARACTER",
    r"THEN$|ELSE|ENDIF$": "the block IF",
    r"DO(\d*,?WHILE\(|[A-Z].*=|$)|ENDDO$": "a DO with no label",
    r"IMPLICITNONE$": "IMPLICIT NONE",
    r"END(PROGRAM|SUBROUTINE|FUNCTION)": "a named END",
    **{word: word for word in "PARAMETER SAVE INTRINSIC OPEN CLOSE INQUIRE INCLUDE".split()},  # noqa: SIM905
}
_LEFT_OUT = {
    r"NAMELIST": ("NAMELIST", "Read and write those variables under a FORMAT"),
    r"ENTRY": ("ENTRY", "Make each entry a routine, with their variables in COMMON"),
    r"DEFINEFILE": ("direct access", "Keep the records in an array"),
    r"RETURN.": ("RETURN n, with &label", "Return a code, and branch on it"),
    r"(EN|DE)CODE\(": ("ENCODE or DECODE", "Write to a scratch unit, rewind it and read it"),
    r"BUFFER(IN|OUT)": ("BUFFER IN or OUT", "Use READ and WRITE with no FORMAT"),
    r"OVERLAY\(": ("OVERLAY", "Make each overlay a subroutine"),
    r"DEBUG|AT\d+$|TRACEO(N|FF)$|DISPLAY": ("the debug facility", "Remove its packets"),
}
LATER_FUNCTIONS = frozenset(
    "MAX MIN LOG LOG10 NINT ANINT DNINT IDNINT DPROD ICHAR CHAR LEN INDEX LGE LGT LLE LLT".split()  # noqa: SIM905
)


def later(what: str) -> SourceError:
    return SourceError(
        f"{what} is FORTRAN 77 or later, and only FORTRAN IV is translated. Compile the program "
        "with `make program` in fortran_ref."
    )


def left_out(what: str, remedy: str) -> SourceError:
    return SourceError(f"{what} is not translated. {remedy}.")


def alternate_return() -> SourceError:
    return left_out("&label, the return to a label,", "Return a code, and branch on it")


def unknown(text: str) -> SourceError:
    """Why a statement that begins with no keyword of ours is refused."""
    for pattern, what in _LATER.items():
        if re.match(pattern, text):
            return later(what)
    for pattern, (what, remedy) in _LEFT_OUT.items():
        if re.match(pattern, text):
            return left_out(what, remedy)
    return SourceError(
        f"{text[:40]!r} is no statement of FORTRAN IV. Check its spelling, and that it lies within "
        "columns 7 to 72."
    )
