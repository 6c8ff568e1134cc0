"""MMULT: a matrix product, with or without a transpose."""

from pyboxjen.fortran import Matrix, Real, do
from pyboxjen.legacy._job import Job, replaceable


@replaceable
def mmult(
    job: Job, a: Matrix[Real], b: Matrix[Real], c: Matrix[Real], iflag: int, nseries: int
) -> None:
    if iflag != 1:
        for i in do(1, nseries):
            for j in do(1, nseries):
                c[i, j] = job.zero
                for k in do(1, nseries):
                    c[i, j] = c[i, j] + a[i, k] * b[k, j]
    else:
        for i in do(1, nseries):
            for j in do(1, nseries):
                c[i, j] = job.zero
                for k in do(1, nseries):
                    c[i, j] = c[i, j] + a[i, k] * b[j, k]
