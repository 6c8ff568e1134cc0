"""The double-precision solver under LINV2F and LINV3F, and the way to and from NumPy."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyboxjen.fortran import Matrix, Real
from pyboxjen.legacy._job import Job


def leading(a: Matrix[Any], n: int) -> NDArray[Any]:
    """The leading `n` by `n` block."""
    return np.array(a.block(n, n))


def store(job: Job, values: NDArray[np.float64], a: Matrix[Real]) -> None:
    """Round `values` to the machine, into the leading block of `a`. No zero is negative."""
    for (i, j), value in np.ndenumerate(values + 0.0):
        a[i + 1, j + 1] = job.real.nearest(float(value))


def dsolve(a: Matrix[Real], n: int, rhs: NDArray[np.float64]) -> tuple[NDArray[np.float64], float]:
    """Returns X and RCOND, which is 0 if a pivot is exactly zero."""
    from scipy.linalg import lapack

    matrix = leading(a, n)
    if not np.isfinite(matrix).all():
        return rhs, 0.0
    *_, x, rcond, _ferr, _berr, info = lapack.dgesvx(matrix, rhs, fact="E")
    # INFO = N + 1 says only that A is ill-conditioned: X has still been computed.
    return x, 0.0 if 0 < info <= n else float(rcond)


def check_condition(job: Job, rcond: float) -> None:
    """LINV3F has no IER for a result without a good digit, so the job gets a warning."""
    if rcond < sys.float_info.epsilon / 2:
        job.warn(
            "condition",
            f"LINV3F was given a matrix with condition number {1 / rcond:.0e}, which is singular "
            "or nearly so. Its determinant and inverse may have no correct digit.",
        )
