"""MADD3: the sum of two planes."""

from pyboxjen.fortran import Cube, Real, do
from pyboxjen.legacy._job import Job, replaceable


@replaceable
def madd3(
    job: Job, a: Cube[Real], k: int, b: Cube[Real], l: int, c: Cube[Real], m: int, nseries: int
) -> None:
    for i in do(1, nseries):
        for j in do(1, nseries):
            c[i, j, m] = a[i, j, k] + b[i, j, l]
