"""Booker's six matrix helpers under their original argument lists."""

from __future__ import annotations

from numpy.typing import ArrayLike

from pyboxjen.fortran import Cube, Matrix, Real, Vector
from pyboxjen.legacy._call import Arguments, Call, Output, integers
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.booker import _checks as check
from pyboxjen.legacy.booker.madd3 import madd3 as _madd3
from pyboxjen.legacy.booker.mmult import mmult as _mmult
from pyboxjen.legacy.booker.mprod3 import mprod3 as _mprod3
from pyboxjen.legacy.booker.mprod31 import mprod31 as _mprod31
from pyboxjen.legacy.booker.msub3 import msub3 as _msub3
from pyboxjen.legacy.booker.mtra3 import mtra3 as _mtra3

MACHINE = "ieee64"


def _sizes(call: Arguments, nseries: int, **subscripts: int) -> list[int]:
    values = integers(nseries=nseries, **subscripts)
    check.series_count(call.job, values[0])
    for name, value in zip(subscripts, values[1:], strict=True):
        call.job.require(name.upper(), value, 1, 1_000_000, "FORTRAN subscripts start at 1.")
    return values


def _planes(
    call: Arguments, a: ArrayLike, k: int, b: ArrayLike, l: int, c: Output, m: int, nseries: int
) -> tuple[Cube[Real], int, Cube[Real], int, Cube[Real], int, int]:
    n, k, l, m = _sizes(call, nseries, k=k, l=l, m=m)
    a_, b_ = call.input(Cube, "A", a, n, n, k), call.input(Cube, "B", b, n, n, l)
    return a_, k, b_, l, call.output(Cube, "C", c, n, n, m), m, n


def mprod3(
    a: ArrayLike, k: int, b: ArrayLike, l: int, c: Output, m: int, nseries: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Multiply one plane by another.

        C(:,:,M) = A(:,:,K) B(:,:,L)

    A plane is one matrix of a stack, counted from 1 along the last axis. No COMMON block is
    touched.

    Parameters
    ----------
    a, b : array_like
        Two stacks of matrices. One matrix is a stack of one.
    k, l : int
        The planes to take from A and from B.
    c : ndarray or None
        Receives the result. None makes a new array.
    m : int
        The plane of C to write.
    nseries : int
        The size of the matrices, up to 11.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With `c`.

    Examples
    --------
    >>> from pyboxjen.legacy import mprod3
    >>> a, b = [[1, 2], [3, 4]], [[0, 1], [1, 0]]
    >>> mprod3(a, 1, b, 1, None, 1, 2).c[:, :, 0].tolist()
    [[2.0, 1.0], [4.0, 3.0]]
    """
    call = Arguments(job, MACHINE)
    _mprod3(call.job, *_planes(call, a, k, b, l, c, m, nseries))
    return call.done()


def msub3(
    a: ArrayLike, k: int, b: ArrayLike, l: int, c: Output, m: int, nseries: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Subtract one plane from another.

        C(:,:,M) = A(:,:,K) - B(:,:,L)

    A plane is one matrix of a stack, counted from 1 along the last axis. No COMMON block is
    touched.

    Parameters
    ----------
    a, b : array_like
        Two stacks of matrices. One matrix is a stack of one.
    k, l : int
        The planes to take from A and from B.
    c : ndarray or None
        Receives the result. None makes a new array.
    m : int
        The plane of C to write.
    nseries : int
        The size of the matrices, up to 11.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With `c`.

    Examples
    --------
    >>> from pyboxjen.legacy import msub3
    >>> a, b = [[1, 2], [3, 4]], [[0, 1], [1, 0]]
    >>> msub3(a, 1, b, 1, None, 1, 2).c[:, :, 0].tolist()
    [[1.0, 1.0], [2.0, 4.0]]
    """
    call = Arguments(job, MACHINE)
    _msub3(call.job, *_planes(call, a, k, b, l, c, m, nseries))
    return call.done()


def madd3(
    a: ArrayLike, k: int, b: ArrayLike, l: int, c: Output, m: int, nseries: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Add two planes.

        C(:,:,M) = A(:,:,K) + B(:,:,L)

    A plane is one matrix of a stack, counted from 1 along the last axis. No COMMON block is
    touched.

    Parameters
    ----------
    a, b : array_like
        Two stacks of matrices. One matrix is a stack of one.
    k, l : int
        The planes to take from A and from B.
    c : ndarray or None
        Receives the result. None makes a new array.
    m : int
        The plane of C to write.
    nseries : int
        The size of the matrices, up to 11.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With `c`.

    Examples
    --------
    >>> from pyboxjen.legacy import madd3
    >>> a, b = [[1, 2], [3, 4]], [[0, 1], [1, 0]]
    >>> madd3(a, 1, b, 1, None, 1, 2).c[:, :, 0].tolist()
    [[1.0, 3.0], [4.0, 4.0]]
    """
    call = Arguments(job, MACHINE)
    _madd3(call.job, *_planes(call, a, k, b, l, c, m, nseries))
    return call.done()


def mtra3(a: ArrayLike, k: int, at: Output, nseries: int, *, job: Job | None = None) -> Call:
    """Transpose a plane.

        AT(I,J,K) = A(J,I,K)

    A plane is one matrix of a stack, counted from 1 along the last axis. No COMMON block is
    touched.

    Parameters
    ----------
    a : array_like
        A stack of matrices.
    k : int
        The plane to read, and to write.
    at : ndarray or None
        Receives the result. None makes a new array.
    nseries : int
        The size of the matrices, up to 11.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With `at`.

    Examples
    --------
    >>> from pyboxjen.legacy import mtra3
    >>> mtra3([[1, 2], [3, 4]], 1, None, 2).at[:, :, 0].tolist()
    [[1.0, 3.0], [2.0, 4.0]]
    """
    call = Arguments(job, MACHINE)
    n, k = _sizes(call, nseries, k=k)
    _mtra3(call.job, call.input(Cube, "A", a, n, n, k), k, call.output(Cube, "AT", at, n, n, k), n)
    return call.done()


def mmult(
    a: ArrayLike, b: ArrayLike, c: Output, iflag: int, nseries: int, *, job: Job | None = None
) -> Call:
    """Multiply one matrix by another, or by its transpose.

        C = A B    or    C = A B'

    No COMMON block is touched.

    Parameters
    ----------
    a, b : array_like
        The two matrices.
    c : ndarray or None
        Receives the product. None makes a new array.
    iflag : int
        1 transposes B.
    nseries : int
        The size of the matrices, up to 11.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With `c`.

    Examples
    --------
    >>> from pyboxjen.legacy import mmult
    >>> a, b = [[1, 2], [3, 4]], [[0, 1], [1, 0]]
    >>> mmult(b, a, None, 1, 2).c.tolist()
    [[2.0, 4.0], [1.0, 3.0]]
    """
    call = Arguments(job, MACHINE)
    [n], [iflag] = _sizes(call, nseries), integers(iflag=iflag)
    a_, b_ = call.input(Matrix, "A", a, n, n), call.input(Matrix, "B", b, n, n)
    _mmult(call.job, a_, b_, call.output(Matrix, "C", c, n, n), iflag, n)
    return call.done()


def mprod31(
    a: ArrayLike, k: int, b: ArrayLike, n: int, l: int, c: Output, ns: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Multiply a plane by a row of a matrix, taken as a column.

        C(I) = A(I,1,K) B(L,1) + ... + A(I,NS,K) B(L,NS)

    A plane is one matrix of a stack, counted from 1 along the last axis. No COMMON block is
    touched.

    Parameters
    ----------
    a : array_like
        A stack of matrices.
    k : int
        The plane to take from A.
    b : array_like, shape (N, NS)
        The matrix that holds the row.
    n : int
        The number of rows of B.
    l : int
        The row to take from B, counted from 1.
    c : ndarray or None
        Receives the product. None makes a new array.
    ns : int
        The size of the matrices, up to 11.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With `c`.

    Examples
    --------
    >>> from pyboxjen.legacy import mprod31
    >>> a, b = [[1, 2], [3, 4]], [[0, 1], [1, 0]]
    >>> mprod31(a, 1, b, 2, 1, None, 2).c.tolist()
    [2.0, 4.0]
    """
    call = Arguments(job, MACHINE)
    ns, k, n, l = _sizes(call, ns, k=k, n=n, l=l)
    call.job.require("L", l, 1, n, "It is a row of B.")
    a_, b_ = call.input(Cube, "A", a, ns, ns, k), call.input(Matrix, "B", b, l, ns, first=l)
    _mprod31(call.job, a_, k, b_, l, call.output(Vector, "C", c, ns), ns)
    return call.done()
