"""MPROD31: a plane times a row."""

from pyboxjen.fortran import Cube, Matrix, Real, Vector, do
from pyboxjen.legacy._job import Job, replaceable


@replaceable
def mprod31(
    job: Job, a: Cube[Real], k: int, b: Matrix[Real], l: int, c: Vector[Real], ns: int
) -> None:
    for i in do(1, ns):
        c[i] = job.zero
        for kk in do(1, ns):
            c[i] = a[i, kk, k] * b[l, kk] + c[i]
