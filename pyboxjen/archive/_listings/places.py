"""Naming the places in a listing."""

import re
from collections.abc import Sequence
from typing import NamedTuple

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
ROUTINE_HEADINGS = tuple(_ROUTINES)
# Words at the left margin, up to a wide gap or a figure; BJSTAT indents only its LAG heading.
_HEADING = re.compile(r"(?: LAG +AUTOCORRELATION|[A-Za-z][A-Za-z-]+(?: {0,2}[^\s=]+)*)")
_LABEL_AFTER_HEADING = re.compile(r" *\S* *=.*")
_PLOT_LINE = re.compile(r"[ 0-9]*[0-9] +-?[0-9]*\.[0-9]+ +-?[0-9]*\.[0-9]+ [ .*X]*X[ .*]*")


class Place(NamedTuple):
    routine: str
    heading: str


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
