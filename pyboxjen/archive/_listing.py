"""Reading a listing, and naming the places in one."""

import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

from pyboxjen._cards import read_records
from pyboxjen._files import MEGABYTE, PathLike, read_bytes
from pyboxjen.errors import InputError

SIZE_LIMIT = 64 * MEGABYTE

# A printer record is 132 or 120 columns after its carriage control.
_RECORD_LENGTHS = (133, 121, 132)

_ROUTINES = {
    "BOXJEN PRELIMINARY IDENTIFICATION": "MAIN1",
    "BOXJEN PRELIMINARY ESTIMATION": "MAIN2",
    "BJDIFF": "BJDIFF",
    "BJSTAT": "BJSTAT",
    "BJRES": "BJRES",
    "BJARMA": "BJARMA",
    "JMASR": "BJMASR",
    "SEARCH NUMBER": "BJMASR",
    "SEARCH GRID": "BJMASR",
    "AUTOCOVARIANCE MATRICES": "MACORR",
    "DETERMINANT OF SIGMA A": "MPARTL",
    "PHI(": "MPARTL",
    "CANONICAL ANALYSIS FOR": "CANANAL",
    "MATRIX PSI": "FORCST",
    "G13DBF": "G13DBF",
    "G13BHF": "G13BHF",
}
# Words at the left margin, up to a wide gap or a figure; BJSTAT indents only its LAG heading.
_HEADING = re.compile(r"(?: LAG +AUTOCORRELATION|[A-Za-z][A-Za-z-]+(?: {0,2}[^\s=]+)*)")
_LABEL_AFTER_HEADING = re.compile(r" *\S* *=.*")
_PLOT_LINE = re.compile(r"[ 0-9]*[0-9] +-?[0-9]*\.[0-9]+ +-?[0-9]*\.[0-9]+ [ .*X]*X[ .*]*")


class Listing(NamedTuple):
    text: str
    doubts: list[str]


class Place(NamedTuple):
    routine: str
    heading: str


def lines_of(text: str) -> list[str]:
    """The lines, less the blanks that paper cannot show: at their ends, and after the last."""
    lines = [line.rstrip(" ") for line in text.split("\n")]
    while lines and not lines[-1]:
        lines.pop()
    return lines


def read_listing(path: PathLike, encoding: str | None = None) -> Listing:
    """A listing in any encoding, or in fixed records."""
    lines, doubts = read_records(read_bytes(path, SIZE_LIMIT), path, _RECORD_LENGTHS, encoding)
    if not any(line.strip() for line in lines):
        raise InputError(f"{path}: the listing is empty. Check that the run printed something.")
    # Mail and web pages keep columns in line with no-break spaces.
    return Listing("".join(f"{line}\n" for line in lines).replace("\u00a0", " "), doubts)


def listing_text(path: PathLike, encoding: str | None = None) -> str:
    """A listing's text, with a UnicodeWarning if its encoding had to be guessed."""
    text, doubts = read_listing(path, encoding)
    for doubt in doubts:
        warnings.warn(f"{path}: {doubt}", UnicodeWarning, stacklevel=3)
    return text


def has_carriage_control(lines: Sequence[str]) -> bool:
    """Whether column 1 is the printer's, as in a raw listing, and not text, as in a typed one."""
    controls = [line[0] for line in lines if line]
    strays = sum(not (control in " +-" or control.isdigit()) for control in controls)
    # BJMASR's heading has none, and a user's FORMAT may lack it too. Typed rows begin with digits.
    return strays <= 0.02 * len(controls) + 1 and 4 * controls.count(" ") >= len(controls)


def places(lines: Sequence[str]) -> list[Place]:
    """The routine that printed each line of a raw listing, and the heading above it."""
    found, routine, heading = [], "", ""
    for line in lines:
        text = line[1:]
        if text[:1].isalpha():
            name = next((name for start, name in _ROUTINES.items() if text.startswith(start)), "")
            routine, heading = (name, "") if name else (routine, heading)
        if match := _HEADING.match(text):
            title = " ".join(match[0].split())
            if "=" in text:
                title = " ".join(_LABEL_AFTER_HEADING.sub("", text).split())
            heading = title if not routine.endswith(title) else heading
        elif routine == "BJSTAT" and _ends_bjstat(heading, text):
            routine, heading = "BJPLOT", ""
        found.append(Place(routine, heading[:60]))
    return found


def _ends_bjstat(heading: str, text: str) -> bool:
    """The final plot has the user's own heading, so it is known by its lines."""
    return not heading.startswith("LAG") and bool(_PLOT_LINE.fullmatch(text))
