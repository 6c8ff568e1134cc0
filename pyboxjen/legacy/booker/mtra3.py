"""MTRA3: the transpose of a plane."""

from pyboxjen.fortran import Cube, Real, do
from pyboxjen.legacy._job import Job, replaceable


@replaceable
def mtra3(job: Job, a: Cube[Real], k: int, at: Cube[Real], nseries: int) -> None:
    for i in do(1, nseries):
        for j in do(1, nseries):
            at[i, j, k] = a[j, i, k]
