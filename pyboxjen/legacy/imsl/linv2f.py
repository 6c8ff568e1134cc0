"""LINV2F: a matrix's inverse."""

from math import log10

import numpy as np

from pyboxjen.fortran import Matrix, Real
from pyboxjen.legacy._job import Job, replaceable
from pyboxjen.legacy.imsl.dsolve import dsolve, store


@replaceable
def linv2f(job: Job, a: Matrix[Real], n: int, ainv: Matrix[Real], idgt: int) -> tuple[int, int]:
    """Returns IDGT and IER."""
    x, rcond = dsolve(a, n, np.eye(n))
    if rcond == 0:
        return 0, 129
    store(job, x, ainv)
    ngood = max(0, int(log10(rcond / job.real.EPSILON)))
    ier = 0
    if ngood < idgt:
        ier = 34
    if ngood == 0:
        ier = 131
    return ngood, ier
