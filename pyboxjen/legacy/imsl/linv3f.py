"""LINV3F: inverse, solution and determinant, in place."""

from math import frexp

import numpy as np

from pyboxjen.fortran import Matrix, Real, Vector
from pyboxjen.legacy._job import Job, replaceable
from pyboxjen.legacy.imsl.dsolve import check_condition, dsolve, leading, store


@replaceable
def linv3f(
    job: Job, a: Matrix[Real], b: Vector[Real], ijob: int, n: int, d1: Real, d2: Real
) -> tuple[Real, Real, int]:
    """Returns D1, D2 and IER."""
    from scipy.linalg import lapack

    mode, ier = (ijob, 0) if 1 <= ijob <= 4 else (4, 65)
    rhs = np.eye(n, n + 1)
    if mode in (2, 3):
        rhs[:, n] = b.section(1, n)
    x, rcond = dsolve(a, n, rhs)
    if rcond == 0:
        return job.zero, job.zero, 130
    check_condition(job, rcond)
    lu, ipiv, _info = lapack.dgetrf(leading(a, n))
    if mode == 4 or d1 >= 0:
        det, iexp = 1.0, 0
        for i in range(n):
            det, exponent = frexp(det * lu[i, i] * (1 if ipiv[i] == i else -1))
            iexp += exponent
        d1, d2 = job.real.nearest(det), job.real(iexp)
    if mode in (2, 3):
        store(job, x[:, n:], Matrix(b.storage, n, 1))
    store(job, x[:, :n] if mode in (1, 3) else lu, a)
    return d1, d2, ier
