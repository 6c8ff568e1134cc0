"""The IMSL routines under their original argument lists.

A matrix is a 2-D array whose first axis is the leading dimension, or the same storage flat, by
columns. An output array is changed in place, or is None. Work areas and output scalars need no
value. As in IMSL a failure is reported in `ier`, not raised. Without `job`, REAL is ieee64.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyboxjen.errors import InputError
from pyboxjen.fortran import Matrix, Vector
from pyboxjen.legacy._call import Arguments, Call, Output, integers
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.imsl.eigrf import eigrf as _eigrf
from pyboxjen.legacy.imsl.linv2f import linv2f as _linv2f
from pyboxjen.legacy.imsl.linv3f import linv3f as _linv3f
from pyboxjen.legacy.imsl.mdch import mdch as _mdch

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
    wkarea: ArrayLike | None = None, ier: int | None = None, *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Invert a matrix, and say how many digits of the inverse are good.

    This stands in for IMSL's routine, and computes in double precision. A numerical failure is
    reported in `ier`, and not raised. No COMMON block is touched.

    Parameters
    ----------
    a : array_like, shape (IA, N)
        The matrix, in its first N rows. The same storage may be given flat, by columns.
    n : int
        The order of the matrix.
    ia : int
        The number of rows that A was declared with.
    ainv : ndarray, default None
        Receives the inverse. None makes a new array.
    idgt : int, default 0
        How many good digits are wanted.
    wkarea, ier : default None
        IMSL's work area and error code. The values given are not used.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With `ainv`, the good digits `idgt`, and `ier`: 0 for success, 34 if fewer digits are good
        than were wanted, 131 if none is, and 129 if A is singular.

    Examples
    --------
    >>> from pyboxjen.legacy import linv2f
    >>> call = linv2f([[2, 0], [0, 4]], 2, 2)
    >>> call.ainv.tolist(), call.ier
    ([[0.5, 0.0], [0.0, 0.25]], 0)
    """
    call = Arguments(job, MACHINE)
    n, ia, idgt = integers(n=n, ia=ia, idgt=idgt)
    a_ = call.input(Matrix, "A", _shaped("A", a, n, "IA", ia), n, n)
    ainv_ = call.output(Matrix, "AINV", _shaped("AINV", ainv, n, "IA", ia), n, n)
    idgt, code = _linv2f(call.job, a_, n, ainv_, idgt)
    return call.done(idgt=idgt, ier=code)


def linv3f(
    a: NDArray[Any], b: Output, ijob: int, n: int, ia: int, d1: float | None = 0.0,
    d2: float | None = 0.0, wkarea: ArrayLike | None = None, ier: int | None = None,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Invert a matrix, solve A x = B, or find a determinant, all in place.

    This stands in for IMSL's routine, and computes in double precision. A numerical failure is
    reported in `ier`, and not raised. No COMMON block is touched.

    Parameters
    ----------
    a : ndarray, shape (IA, N)
        The matrix, in its first N rows, or the same storage flat. It receives the inverse if IJOB
        is 1 or 3, and otherwise its LU factors.
    b : ndarray or None
        The right-hand side, which receives the solution. It is needed only if IJOB is 2 or 3.
    ijob : int
        1 inverts, 2 solves, 3 does both, and 4 only finds the determinant.
    n : int
        The order of the matrix.
    ia : int
        The number of rows that A was declared with.
    d1 : float, default 0.0
        A negative value skips the determinant, unless IJOB is 4.
    d2 : float, default 0.0
        An output.
    wkarea, ier : default None
        IMSL's work area and error code. The values given are not used.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With `a`, `b`, the determinant as `d1 * 2**d2`, and `ier`: 0 for success, 130 if A is
        singular, and 65 for an unknown IJOB, which is taken as 4. A matrix that is nearly singular
        adds to `warnings`.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboxjen.legacy import linv3f
    >>> call = linv3f(np.array([[4.0, 1.0], [1.0, 1.0]]), None, 4, 2, 2)
    >>> call.d1 * 2**call.d2
    3.0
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
    iz: int | None = None, wk: Output = None, ier: int | None = None, *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Find the eigenvalues and eigenvectors of a real matrix.

    This stands in for IMSL's routine, and computes in double precision. A numerical failure is
    reported in `ier`, and not raised. No COMMON block is touched.

    Parameters
    ----------
    a : array_like, shape (IA, N)
        The matrix, in its first N rows. The same storage may be given flat, by columns.
    n : int
        The order of the matrix.
    ia : int
        The number of rows that A was declared with.
    ijob : int
        0 gives the values, 1 the vectors too, and 2 also a performance index. 3 gives only the
        index, for the W and Z that are passed in.
    w : complex ndarray, default None
        Receives the values. None makes a new array.
    z : complex ndarray, shape (IZ, N), default None
        Receives the vectors, as columns. None makes a new array.
    iz : int, default None
        The number of rows that Z was declared with. None means IA.
    wk : ndarray, default None
        Its first element receives the index: below 1 is excellent, and above 100 is poor.
    ier : int, default None
        IMSL's error code. The value given is not used.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With `w`, `z`, `wk` and `ier`: 0 for success, 128 + J if value J did not converge, 66 for an
        unknown IJOB, which is taken as 1, and 67 if IZ < N, when only the values are found.

    Notes
    -----
    IMSL promised no order or scale. Here the values descend by real part, then by imaginary part.
    Each vector has length 1, and its first largest component is real and positive.

    Examples
    --------
    >>> from pyboxjen.legacy import eigrf
    >>> eigrf([[2, 1], [1, 2]], 2, 2, 0).w.real.round(6).tolist()
    [3.0, 1.0]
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
    cs: float, df: float, p: float | None = None, ier: int | None = None, *, job: Job | None = None
) -> Call:
    """Give the probability that a chi-squared variable is at most CS.

    This stands in for IMSL's routine, and computes in double precision. A numerical failure is
    reported in `ier`, and not raised. No COMMON block is touched. `mdcm`, as the scan of Booker's
    thesis spells it, is the same function.

    Parameters
    ----------
    cs : float
        The value, which is not negative.
    df : float
        The degrees of freedom, from 0.5 to 200,000.
    p, ier : default None
        Outputs. The values given are not used.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With `p` and `ier`. If CS or DF is out of range, `ier` is 129 and `p` is 0.

    Examples
    --------
    >>> from pyboxjen.legacy import mdch
    >>> round(mdch(3.84, 1).p, 3)
    0.95
    """
    call = Arguments(job, MACHINE)
    probability, code = _mdch(call.job, call.real("CS", cs), call.real("DF", df))
    return call.done(p=probability, ier=code)


mdcm = mdch
