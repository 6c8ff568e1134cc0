"""MACORR: autocovariance and autocorrelation matrices."""

from pyboxjen.fortran import Matrix, Real, do, sqrt
from pyboxjen.legacy._errata import note
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.booker import _checks as check
from pyboxjen.legacy.booker.mpartl import mpartl
from pyboxjen.legacy.imsl.linv3f import linv3f

F201 = "('1AUTOCOVARIANCE MATRICES C(K)')"
F202 = "('0LAG ',I2)"
F203 = "('0LAG ',I2,' ')"
F205 = "(' ',11(F9.4,2X))"
F207 = "('1AUTOCORRELATION MATRICES R(K)')"
F209 = "('0DETERMINANT OF R(',I2,')',5X,E13.6)"


def macorr(job: Job, z: Matrix[Real], nob: int, nl: int, nseries: int, ic: int) -> None:
    b = job.vector(11)
    c = job.partl.c
    ac, zbar, dum = job.cube(11, 11, 11), job.vector(11), job.matrix(11, 11)
    check.varying(job, z, nob, nseries)
    for i in do(1, nseries):
        zbar[i] = job.zero
        for j in do(1, nob):
            zbar[i] = zbar[i] + z[j, i]
        zbar[i] = zbar[i] / nob
    nl1 = nl + 1
    job.write(F201)
    for k in job.counted("covariance matrix", do(1, nl1)):
        job.write(F203, k - 1)
        l1 = nob - k + 1
        for i in job.counted("row", do(1, nseries)):
            for j in do(1, nseries):
                c[i, j, k] = job.zero
                for l in do(1, l1):
                    c[i, j, k] = c[i, j, k] + (z[l, i] - zbar[i]) * (z[l + k - 1, j] - zbar[j])
                c[i, j, k] = c[i, j, k] / nob
            job.write(F205, *c.row(i, nseries, k))
    check.data_covariance(job, c.block(nseries, 1))
    job.write(F207)
    for k in do(1, nl1):
        job.write(F202, k - 1)
        ijob = 4
        d1 = job.real(2)
        for i in do(1, nseries):
            for j in do(1, nseries):
                denom = sqrt(c[i, i, 1] * c[j, j, 1])
                ac[i, j, k] = c[i, j, k] / denom
                dum[i, j] = ac[i, j, k]
            job.write(F205, *ac.row(i, nseries, k))
        note(job, "BK1", 1 < nseries < 11)
        d1, d2, ier = linv3f(job, dum, b, ijob, nseries, d1, job.zero)
        check.lagged_determinant(job, ier, k - 1, nseries)
        job.write(F209, k - 1, d1 * 2.0**d2)
        job.record(
            "MACORR", lag=k - 1, zbar=zbar.section(1, nseries), c=c.block(nseries, k),
            ac=ac.block(nseries, k), determinant=d1 * 2.0**d2,
        )  # fmt: skip
    mpartl(job, ic, z, nob, nl, nseries)
