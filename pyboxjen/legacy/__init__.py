"""The 1978-79 routines, by their FORTRAN names and with their arguments in the original order.

Chien's routines analyse one series, Booker's analyse several, and four stand in for IMSL's.

- Element `A(I,J)` is `a[i - 1, j - 1]`. Arguments that are indices, such as ITERM, count from 1.
- An array that a routine writes to is a float array, changed in place, or None for a new one.
- Each call returns a `Call`, which holds the outputs under their names, and the listing.
- Calls share COMMON blocks and a printer only if they are given the same `Job`.

Examples
--------
>>> import pyboxjen as bj
>>> from pyboxjen.legacy import bjdiff, bjstat
>>> gnp = bj.datasets.load("gnp").values[:, 0]
>>> centred = bjdiff(gnp, None, 1, 39, 0, 0, 1)
>>> bjstat(centred.w, 1, 39, 12, 12, job=centred.job).results[-1]["var"]
211828.6875
"""

from pyboxjen.fortran import Array
from pyboxjen.legacy._call import Call
from pyboxjen.legacy._common import Canl, Masr, Partl, Plotcb, Statcb
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.booker import (
    cananal,
    forcst,
    macorr,
    madd3,
    mmult,
    mpartl,
    mprod3,
    mprod31,
    msub3,
    mtra3,
)
from pyboxjen.legacy.boxjen import (
    bjarma,
    bjdiff,
    bjmasr,
    bjplot,
    bjres,
    bjstat,
    main1,
    main2,
)
from pyboxjen.legacy.imsl import eigrf, linv2f, linv3f, mdch, mdcm

__all__ = [
    "Array",
    "Call",
    "Canl",
    "Job",
    "Masr",
    "Partl",
    "Plotcb",
    "Statcb",
    "bjarma",
    "bjdiff",
    "bjmasr",
    "bjplot",
    "bjres",
    "bjstat",
    "cananal",
    "eigrf",
    "forcst",
    "linv2f",
    "linv3f",
    "macorr",
    "madd3",
    "main1",
    "main2",
    "mdch",
    "mdcm",
    "mmult",
    "mpartl",
    "mprod3",
    "mprod31",
    "msub3",
    "mtra3",
]
