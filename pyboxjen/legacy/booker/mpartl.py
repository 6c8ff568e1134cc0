"""MPARTL: forward and backward autoregressions of every order, by Alavi's recursion."""

from pyboxjen.fortran import Cube, Matrix, Real, Vector, alog, do
from pyboxjen.legacy._errata import note
from pyboxjen.legacy._job import Job, replaceable, transposes
from pyboxjen.legacy.booker import _checks as check
from pyboxjen.legacy.booker.cananal import cananal
from pyboxjen.legacy.booker.madd3 import madd3
from pyboxjen.legacy.booker.mprod3 import mprod3
from pyboxjen.legacy.booker.msub3 import msub3
from pyboxjen.legacy.booker.mtra3 import mtra3
from pyboxjen.legacy.imsl.eigrf import eigrf
from pyboxjen.legacy.imsl.linv2f import linv2f
from pyboxjen.legacy.imsl.linv3f import linv3f

F201 = "('0PHI(1,1)')"
F203 = "(' ',11(F10.4,2X))"
F205 = "('0PHI(',I2,',J)')"
F207 = "('0J= ',I2)"
F301 = "('0EIGENVALUES',3(/' ',5(F10.4,1X,F10.4,2X)))"
F303 = "('0DETERMINANT OF SIGMA A ',I2,5X,F12.5)"
F601 = "(1H1)"
F603 = "('0SIGMA A ',I2)"
F605 = "(' AIC= ',F10.4)"


def _pairs(w: Vector[complex], count: int) -> list[list[float]]:
    return [[value.real, value.imag] for value in w.section(1, count)]


@replaceable
def mpartl(job: Job, ic: int, z: Matrix[Real], nob: int, nl: int, nseries: int) -> None:
    b, wkar = job.vector(11), job.vector(160)
    c = job.partl.c
    phil, sigat = job.canl.phi, job.canl.siga
    ct = transposes(job)
    phit, psil, psit = (job.cube(11, 11, 10) for _ in range(3))
    sum, dum, dum1 = job.cube(11, 11, 1), job.cube(11, 11, 1), job.matrix(11, 11)
    sigbl, sigal, sigbl1, sigal1, sigbt, sigbt1, sigat1 = (job.matrix(11, 11) for _ in range(7))
    sgbl1, sgal1, sgbt, sgat, sgbt1, sgat1 = (
        Cube(twin.storage, 11, 11, 1) for twin in (sigbl1, sigal1, sigbt, sigat, sigbt1, sigat1)
    )
    w, vec = Vector.filled(0j, 11), Matrix.filled(0j, 11, 11)
    check.last_analysis(job, ic, nl)
    job.write(F601)
    for i in do(1, nseries):
        for j in do(1, nseries):
            dum1[i, j] = c[i, j, 1]
            sigbl[i, j] = c[i, j, 1]
            sigal[i, j] = c[i, j, 1]
    ijob = 4
    d1 = job.real(2)
    d1, d2, ier = linv3f(job, dum1, b, ijob, nseries, d1, job.zero)
    check.ier(job, ier, "LINV3F", "C(0)", nseries)
    k = 0
    job.write(F303, k, d1 * 2.0**d2)
    job.write(F603, k)
    for i in do(1, nseries):
        job.write(F203, *sigal.row(i, nseries))
    for i in do(1, nseries):
        for j in do(1, nseries):
            dum1[i, j] = c[i, j, 1]
    ijob = 0
    ier = eigrf(job, dum1, nseries, ijob, w, vec, wkar)
    check.ier(job, ier, "EIGRF", "C(0)", nseries)
    job.write(F301, *(part for pair in _pairs(w, nseries) for part in pair))
    job.record(
        "MPARTL", order=0, sigma=sigal.block(nseries, nseries),
        determinant=d1 * 2.0**d2, eigenvalues=_pairs(w, nseries),
    )  # fmt: skip
    idgt = 0
    idgt, ier = linv2f(job, sigbl, nseries, sigbl1, idgt)
    check.ier(job, ier, "LINV2F", "C(0)", nseries)
    for i in do(1, nseries):
        for j in do(1, nseries):
            sigal1[i, j] = sigbl1[i, j]
    nl1 = nl + 1
    for j in do(2, nl1):
        mtra3(job, c, j, ct, nseries)
    # Order 1 starts the recursion.
    mprod3(job, ct, 2, sgbl1, 1, phil, 1, nseries)
    mprod3(job, c, 2, sgal1, 1, psil, 1, nseries)
    for i in do(1, nseries):
        for j in do(1, nseries):
            dum1[i, j] = phil[i, j, 1]
    job.write(F201)
    for i in do(1, nseries):
        job.write(F203, *phil.row(i, nseries, 1))
    ier = eigrf(job, dum1, nseries, ijob, w, vec, wkar)
    check.ier(job, ier, "EIGRF", "PHI(1,1)", nseries)
    job.write(F301, *(part for pair in _pairs(w, nseries) for part in pair))
    step = job.record(
        "MPARTL", order=1, phi=[phil.block(nseries, 1)], eigenvalues=_pairs(w, nseries)
    )
    for k in job.counted("autoregression", do(2, max(nl, 2))):
        k1 = k - 1
        # The backward and forward residual covariances of order K-1.
        for i in do(1, nseries):
            for j in do(1, nseries):
                sum[i, j, 1] = job.zero
        for j in do(1, k1):
            mprod3(job, psil, j, ct, j + 1, dum, 1, nseries)
            madd3(job, dum, 1, sum, 1, sum, 1, nseries)
        msub3(job, c, 1, sum, 1, sgbt, 1, nseries)
        for i in do(1, nseries):
            for j in do(1, nseries):
                sum[i, j, 1] = job.zero
        for j in do(1, k1):
            mprod3(job, phil, j, c, j + 1, dum, 1, nseries)
            madd3(job, dum, 1, sum, 1, sum, 1, nseries)
        msub3(job, c, 1, sum, 1, sgat, 1, nseries)
        check.residual_covariance(job, f"SIGMA A({k1})", sigat.block(nseries, nseries))
        for i in do(1, nseries):
            for j in do(1, nseries):
                dum1[i, j] = sigat[i, j]
        ijob = 4
        d1 = job.real(2)
        d1, d2, ier = linv3f(job, dum1, b, ijob, nseries, d1, d2)
        check.ier(job, ier, "LINV3F", f"SIGMA A({k1})", nseries)
        job.write(F303, k - 1, d1 * 2.0**d2)
        xk1 = job.real(k1)
        xns = job.real(nseries)
        aic = nob * alog(d1 * 2.0**d2) + 2 * (xk1 * (xns * xns))
        job.write(F605, aic)
        job.write(F603, k - 1)
        for i in do(1, nseries):
            job.write(F203, *sigat.row(i, nseries))
        step.add(sigma=sigat.block(nseries, nseries), determinant=d1 * 2.0**d2, aic=aic)
        if k - 1 <= ic:
            cananal(job, k - 1, nseries, z, nob)
        note(job, "BK4", k > nl)
        if k > nl and not job.as_published:
            return
        # The forward coefficients of order K.
        job.write(F205, k)
        for i in do(1, nseries):
            for j in do(1, nseries):
                sum[i, j, 1] = job.zero
        for j in do(1, k1):
            mprod3(job, phil, j, ct, k - j + 1, dum, 1, nseries)
            madd3(job, sum, 1, dum, 1, sum, 1, nseries)
        msub3(job, ct, k + 1, sum, 1, dum, 1, nseries)
        check.residual_covariance(job, f"SIGMA B({k1})", sigbt.block(nseries, nseries))
        idgt = 0
        idgt, ier = linv2f(job, sigbt, nseries, sigbt1, idgt)
        check.ier(job, ier, "LINV2F", f"SIGMA B({k1})", nseries)
        mprod3(job, dum, 1, sgbt1, 1, phit, k, nseries)
        job.write(F207, k)
        for i in do(1, nseries):
            job.write(F203, *phit.row(i, nseries, k))
        for j in do(1, k1):
            mprod3(job, phit, k, psil, k - j, dum, 1, nseries)
            msub3(job, phil, j, dum, 1, phit, j, nseries)
            job.write(F207, j)
            for i in do(1, nseries):
                job.write(F203, *phit.row(i, nseries, j))
        step = job.record("MPARTL", order=k, phi=[phit.block(nseries, j) for j in do(1, k)])
        # The backward coefficients of order K.
        for i in do(1, nseries):
            for j in do(1, nseries):
                sum[i, j, 1] = job.zero
        for j in do(1, k1):
            mprod3(job, psil, j, c, k - j + 1, dum, 1, nseries)
            madd3(job, dum, 1, sum, 1, sum, 1, nseries)
        msub3(job, c, k + 1, sum, 1, dum, 1, nseries)
        idgt = 0
        idgt, ier = linv2f(job, sigat, nseries, sigat1, idgt)
        check.ier(job, ier, "LINV2F", f"SIGMA A({k1})", nseries)
        mprod3(job, dum, 1, sgat1, 1, psit, k, nseries)
        for j in do(1, k1):
            mprod3(job, psit, k, phil, k - j, dum, 1, nseries)
            msub3(job, psil, j, dum, 1, psit, j, nseries)
        for i in do(1, nseries):
            for j in do(1, nseries):
                sigbl[i, j] = sigbt[i, j]
                sigal[i, j] = sigat[i, j]
                for l in do(1, k):
                    psil[i, j, l] = psit[i, j, l]
                    phil[i, j, l] = phit[i, j, l]
