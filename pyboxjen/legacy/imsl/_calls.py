"""The IMSL routines under their original argument lists.

A matrix is a 2-D array whose first axis is the leading dimension, or the same storage flat, by
columns. An output array is changed in place, or is None. Work areas and output scalars need no
value. As in IMSL a failure is reported in `ier`, not raised. Without `job`, REAL is ieee64.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyboxjen.errors import InputError
from pyboxjen.fortran import Matrix, Vector
from pyboxjen.legacy._call import Arguments, Call, integers
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.imsl.eigrf import eigrf as _eigrf
from pyboxjen.legacy.imsl.linv2f import linv2f as _linv2f
from pyboxjen.legacy.imsl.linv3f import linv3f as _linv3f
from pyboxjen.legacy.imsl.mdch import mdch as _mdch

Output = NDArray[Any] | None
MACHINE = "ieee64"


def _shaped(name: str, a: Any, n: int, dimension: str, rows: int) -> Any:
    """`a` as a matrix of `rows` rows. Flat storage is viewed in place."""
    if not 1 <= n <= rows:
        raise InputError(f"N is {n} and {dimension} is {rows}. Keep 1 <= N <= {dimension}.")
    if a is None:
        return np.zeros((rows, n), complex if name == "Z" else float)
    shape = np.shape(a)
    if len(shape) == 1 and shape[0] >= rows * n:
        flat = a[: rows * n] if isinstance(a, np.ndarray) else _read_only(a)[: rows * n]
        return flat.reshape((rows, n), order="F")
    if len(shape) != 2 or shape[0] != rows:
        raise InputError(
            f"{name} has shape {shape}, but {dimension} is {rows}. Give its number of rows as "
            f"{dimension}, or flat storage of at least {dimension}*N elements."
        )
    return a


def _read_only(values: Any) -> NDArray[Any]:
    """A copy that is refused as an output, since changes to it would never reach the caller."""
    array = np.array(values)
    array.flags.writeable = False
    return array


def linv2f(
    a: ArrayLike, n: int, ia: int, ainv: Output = None, idgt: int = 0,
    wkarea: object = None, ier: object = None, *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Invert A, which is kept. Leaves `ainv`, the good digits `idgt`, and `ier`.

    IER is 129 if A is singular, 131 if no digit is good, and 34 if fewer are than IDGT asked.
    """
    call = Arguments(job, MACHINE)
    n, ia, idgt = integers(n=n, ia=ia, idgt=idgt)
    a_ = call.input(Matrix, "A", _shaped("A", a, n, "IA", ia), n, n)
    ainv_ = call.output(Matrix, "AINV", _shaped("AINV", ainv, n, "IA", ia), n, n)
    idgt, code = _linv2f(call.job, a_, n, ainv_, idgt)
    return call.done(idgt=idgt, ier=code)


def linv3f(
    a: NDArray[Any], b: Output, ijob: int, n: int, ia: int, d1: float | None = 0.0,
    d2: float | None = 0.0, wkarea: object = None, ier: object = None, *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Invert A in place (IJOB 1), solve for B in place (2), both (3), or only factor A (4).

    Leaves `a`, `b`, `ier` and, for IJOB 4 or D1 >= 0, the determinant `d1 * 2**d2`.
    IER is 130 if A is singular, and 65 for another IJOB, which is then taken as 4.
    """
    call = Arguments(job, MACHINE)
    ijob, n, ia = integers(ijob=ijob, n=n, ia=ia)
    matrix = _shaped("A", a, n, "IA", ia)
    call.input(Matrix, "A", matrix, n, n)
    a_, b_ = call.output(Matrix, "A", matrix, n, n), call.job.vector(n)
    if ijob in (2, 3):
        call.input(Vector, "B", b, n)
        b_ = call.output(Vector, "B", b, n)
    d1, d2 = call.real("D1", d1 or 0), call.real("D2", d2 or 0)
    d1, d2, code = _linv3f(call.job, a_, b_, ijob, n, d1, d2)
    return call.done(d1=d1, d2=d2, ier=code)


def eigrf(
    a: ArrayLike, n: int, ia: int, ijob: int, w: Output = None, z: Output = None,
    iz: int | None = None, wk: Output = None, ier: object = None, *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Eigenvalues `w` (IJOB 0), vectors `z` too (1), and a performance index in `wk[0]` (2).

    IJOB 3 gives only the index, for the W and Z passed in; below 1 it is excellent, and above 100
    poor. W and Z are complex. Values descend by real part, then by imaginary part. Column J of Z
    belongs to value J, has length 1, and its first largest component is real and positive.
    IER is 128+J without convergence; 66 for another IJOB, taken as 1; 67 if IZ < N, taken as 0.
    """
    call = Arguments(job, MACHINE)
    n, ia, ijob, iz = integers(n=n, ia=ia, ijob=ijob, iz=ia if iz is None else iz)
    a_ = call.input(Matrix, "A", _shaped("A", a, n, "IA", ia), n, n)
    if ijob == 3 and (w is None or z is None):
        raise InputError("IJOB 3 judges given eigenvalues and vectors. Pass W and Z.")
    w_ = call.output(Vector, "W", w, n, dtype=complex)
    z_: Matrix[complex] = Matrix([], 0, 0)
    if ijob != 0 and iz >= n:
        z_ = call.output(Matrix, "Z", _shaped("Z", z, n, "IZ", iz), n, n, dtype=complex)
    wk_ = call.output(Vector, "WK", wk, 1) if ijob in (2, 3) else call.job.vector(1)
    return call.done(ier=_eigrf(call.job, a_, n, ijob, w_, z_, wk_))


def mdch(
    cs: float, df: float, p: object = None, ier: object = None, *, job: Job | None = None
) -> Call:
    """The probability `p` that chi-squared on DF degrees of freedom is at most CS.

    IER is 129, and P is 0, if CS is negative or DF is outside 0.5 to 200000.
    """
    call = Arguments(job, MACHINE)
    probability, code = _mdch(call.job, call.real("CS", cs), call.real("DF", df))
    return call.done(p=probability, ier=code)


mdcm = mdch
