"""FORCST: forecasts of an autoregression, with their variances."""

from pyboxjen.fortran import Cube, Matrix, Real, do, sqrt
from pyboxjen.legacy._errata import note
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.booker import _checks as check
from pyboxjen.legacy.booker.mprod31 import mprod31

F601 = "('1FORECASTS',/5X,'SERIES',/' LAG',2X,11(3X,I2,6X))"
F603 = "(1X,I3,{}(2X,F9.4),/6X,11(2X,F9.4))"
F605 = "('0MATRIX PSI(',I2,')')"
F607 = "(' ',11(F9.4,2X))"
F609 = "('0MATRIX V(',I2,')')"


def forcst(
    job: Job, ip: int, it: int, nforc: int, nseries: int, nob: int,
    z: Matrix[Real], zhat: Matrix[Real], phi: Cube[Real], sigma: Matrix[Real], v: Matrix[Real],
) -> None:  # fmt: skip
    dum, psi, dum1, dum2 = (
        job.vector(11),
        job.cube(11, 11, 10),
        job.matrix(11, 11),
        job.matrix(11, 11),
    )
    check.given_covariance(job, sigma, nseries)
    step = job.record("FORCST", ip=ip, it=it, nforc=nforc)
    for i in do(1, nseries):
        for j in do(1, nseries):
            for k in do(1, 10):
                psi[i, j, k] = job.zero
    for l in do(1, nforc):
        for i in do(1, nseries):
            v[l, i] = job.zero
            zhat[l, i] = job.zero
        for j in do(1, ip):
            if l - j > 0:
                mprod31(job, phi, j, zhat, l - j, dum, nseries)
            else:
                mprod31(job, phi, j, z, it + l - j, dum, nseries)
            for i in do(1, nseries):
                zhat[l, i] = zhat[l, i] + dum[i]
            note(job, "BK3", 1 < l <= j)
            if l == 1 and j == 1:
                for k in do(1, nseries):
                    psi[k, k, 1] = job.real(1)
            elif l - j >= 1:
                for k1 in do(1, nseries):
                    for k2 in do(1, nseries):
                        for k3 in do(1, nseries):
                            psi[k1, k2, l] = psi[k1, k2, l] + phi[k1, k3, j] * psi[k3, k2, l - j]
        job.write(F605, l - 1)
        for k1 in do(1, nseries):
            job.write(F607, *psi.row(k1, nseries, l))
        # DUM1 gathers the covariance matrix of the forecast errors.
        if l <= 1:
            for i in do(1, nseries):
                for j in do(1, nseries):
                    dum1[i, j] = sigma[i, j]
                    if i == j:
                        v[l, i] = sigma[i, i]
        else:
            for i in do(1, nseries):
                for j in do(1, nseries):
                    dum2[i, j] = job.zero
                    for k in do(1, nseries):
                        dum2[i, j] = dum2[i, j] + psi[i, k, l] * sigma[k, j]
            for i in do(1, nseries):
                for j in do(1, nseries):
                    for k in do(1, nseries):
                        dum1[i, j] = dum1[i, j] + dum2[i, k] * psi[j, k, l]
            job.write(F609, l)
            for i in do(1, nseries):
                job.write(F607, *dum1.row(i, nseries))
            for i in do(1, nseries):
                v[l, i] = dum1[i, i]
        step.append(psi=psi.block(nseries, l), covariance=dum1.block(nseries, nseries))
    job.write(F601, *do(1, nseries))
    note(job, "BK7", nseries < 11)
    nrep = 11 if job.as_published else nseries
    for l in do(1, nforc):
        stderr = [sqrt(value) for value in v.row(l, nseries)]
        job.write(F603.format(nrep), l, *zhat.row(l, nseries), *stderr)
        step.append(zhat=zhat.row(l, nseries), v=v.row(l, nseries), stderr=stderr)
