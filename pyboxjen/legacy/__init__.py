"""The 1978-79 routines, by their FORTRAN names and with their arguments in the original order."""

from pyboxjen.legacy._call import Call
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.booker._calls import (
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
from pyboxjen.legacy.boxjen._calls import (
    bjarma,
    bjdiff,
    bjmasr,
    bjplot,
    bjres,
    bjstat,
    main1,
    main2,
)
from pyboxjen.legacy.imsl._calls import eigrf, linv2f, linv3f, mdch, mdcm

__all__ = [
    "Call",
    "Job",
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
