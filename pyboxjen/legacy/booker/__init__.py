"""Booker's multivariate subroutines (1978), line for line with fortran_ref/booker.

The names here are the public ones. Each file of the same name holds the translation itself.
"""

from pyboxjen.legacy.booker._calls import cananal, forcst, macorr, mpartl
from pyboxjen.legacy.booker._matrix_calls import madd3, mmult, mprod3, mprod31, msub3, mtra3

__all__ = [
    "cananal",
    "forcst",
    "macorr",
    "madd3",
    "mmult",
    "mpartl",
    "mprod3",
    "mprod31",
    "msub3",
    "mtra3",
]
