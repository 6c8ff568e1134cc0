"""MSUB3: the difference of two planes."""

from pyboxjen.fortran import Cube, Real, do
from pyboxjen.legacy._job import Job, replaceable


@replaceable
def msub3(
    job: Job, a: Cube[Real], k: int, b: Cube[Real], l: int, c: Cube[Real], m: int, nseries: int
) -> None:
    for i1 in do(1, nseries):
        for i2 in do(1, nseries):
            c[i1, i2, m] = a[i1, i2, k] - b[i1, i2, l]
