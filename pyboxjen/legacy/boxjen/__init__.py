"""Chien's BOXJEN programs (1979), line for line with fortran_ref/boxjen.

The names here are the public ones. Each file of the same name holds the translation itself.
"""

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

__all__ = ["bjarma", "bjdiff", "bjmasr", "bjplot", "bjres", "bjstat", "main1", "main2"]
