"""Stand-ins for four IMSL routines, computed in double precision and rounded to the machine."""

from pyboxjen.legacy.imsl._calls import eigrf, linv2f, linv3f, mdch, mdcm

__all__ = ["eigrf", "linv2f", "linv3f", "mdch", "mdcm"]
