"""The warning for each defect of the originals. docs/errata.md describes them in full."""

from pyboxjen._wording import option
from pyboxjen.fortran import BaseJob

# What the original did, and whether --as-published can do it again.
_ERRATA = {
    "CH1": (
        "with KMAX above 25 the original overran PACF, and set the mean, then ABS. DEV., then "
        "STD. DEV. to zero, which misleads a search",
        True,
    ),
    "CH2": (
        "KMAX reaches past the end of a series, where the original read beyond its last term. "
        "Those autocorrelations are zero here",
        False,
    ),
    "CH3": ("with LSEA = 0 the original multiplied T2 by E(0), which is taken as zero", False),
    "CH4": ("the original had no best point until SIGMA fell below 1000000", False),
    "CH5": ("the original put a mark outside the plot's array", False),
    "BK1": ("the original gave IMSL the wrong leading dimension unless NSERIES was 11", False),
    "BK2": ("the original had room for only 79 rows of the transformed series", False),
    "BK3": ("with IP above 1 the original read PSI before its first matrix", False),
    "BK4": ("with NL = 1 the original also printed a PHI(2,J) from a lag never computed", True),
    "BK5": ("with one series the original sorted against a second eigenvalue", False),
    "BK6": ("with under 11 series the original's heading of the contributions was cut short", True),
    "BK7": ("with under 11 series the original ran standard errors into the forecasts' line", True),
}


def note(job: BaseJob, erratum: str, applies: bool = True) -> None:
    """Warn that the run has met a defect, if it has."""
    if not applies:
        return
    effect, reproducible = _ERRATA[erratum]
    if not reproducible:
        outcome = "Repaired: the original's output is not determinate"
    elif job.as_published:
        outcome = "Reproduced, as " + option("as_published", True) + " asks"
    else:
        outcome = "Repaired: " + option("as_published", True) + " reproduces it"
    job.warn(erratum, f"erratum {erratum}: {effect}. " + outcome + ".")
