"""CANANAL: Box and Tiao's canonical analysis."""

from pyboxjen.fortran import Matrix, Real, Vector, alog, do, sqrt
from pyboxjen.legacy._errata import note
from pyboxjen.legacy._job import Job, replaceable
from pyboxjen.legacy.booker import _checks as check
from pyboxjen.legacy.booker.mmult import mmult
from pyboxjen.legacy.imsl.eigrf import eigrf
from pyboxjen.legacy.imsl.linv2f import linv2f
from pyboxjen.legacy.imsl.mdch import mdch

F602 = "('0SORTED EIGENVALUES',/' ',11(F9.4,2X))"
F603 = "(' ',11(F10.4,2X))"
F604 = "('0SORTED MATRIX OF EIGENVECTORS(ROWS)')"
F605 = "('0MATRIX C0 INVERSE * C0(ZHAT)')"
F606 = "('0MATRIX C0(ZHAT)')"
F610 = "('1PHI STAR(L)')"
F611 = "('0L= ',I3)"
F612 = "('0SCALED MATRIX M',/' ')"
F613 = "(' Z*',I2,'T',2X,12(F8.4,2X))"
F614 = "('1CANONICAL ANALYSIS FOR AR(',I2,') PROCESS')"
F615 = "(1H1)"
F616 = "('0ESTIMATED PROPORTIONAL CONTRIBUTIONS',/8X,{}('Z*',I2,'(T-1)',1X),2X,'A*JT',/' ')"
F625 = "('0**** EIGENVALUE ',I2,' IS NOT REAL',/' CANONICAL ANALYSIS TERMINATES HERE')"
F627 = "('0',15X,'CHI-SQUARE',/3X,'P',13X,'STATISTIC',5X,'P-VALUE',/' ')"
F629 = "(2X,I2,12X,F10.4,5X,F7.3)"
F902 = "('1TRANSFORMED SERIES Z*')"


@replaceable
def cananal(job: Job, ip: int, nseries: int, z: Matrix[Real], nob: int) -> None:
    phi, siga = job.canl.phi, job.canl.siga
    wkar, index, eigen = job.vector(400), Vector.filled(0, 11), job.vector(11)
    m, c01, czhat, dum, dummy = (job.matrix(11, 11) for _ in range(5))
    note(job, "BK2", nob > (79 if nseries > 1 else 79 * 11))
    zstar = job.vector(11)
    c0 = Matrix(job.partl.c.storage, 11, 11)
    dum1, w = Matrix.filled(0j, 11, 11), Vector.filled(0j, 11)
    job.write(F614, ip)
    for i in do(1, nseries):
        for j in do(1, nseries):
            czhat[i, j] = c0[i, j] - siga[i, j]
    job.write(F606)
    for i in do(1, nseries):
        job.write(F603, *czhat.row(i, nseries))
    idgt = 0
    idgt, ier = linv2f(job, c0, nseries, dum, idgt)
    check.ier(job, ier, "LINV2F", "C(0)", nseries)
    for i in do(1, nseries):
        for j in do(1, nseries):
            c01[i, j] = job.zero
            for k in do(1, nseries):
                c01[i, j] = c01[i, j] + dum[i, k] * czhat[k, j]
    job.write(F605)
    for i in do(1, nseries):
        job.write(F603, *c01.row(i, nseries))
    step = job.record(
        "CANANAL", ip=ip, czhat=czhat.block(nseries, nseries), c01=c01.block(nseries, nseries)
    )
    ijob = 1
    ier = eigrf(job, c01, nseries, ijob, w, dum1, wkar)
    check.ier(job, ier, "EIGRF", "the canonical analysis", nseries)
    for i in do(1, nseries):
        if abs(w[i].imag) > job.real(1.0e-6):
            job.write(F625, i)
            job.warn("complex", f"the canonical analysis of AR({ip}) stopped at a complex root.")
            return
        index[i] = i
    note(job, "BK5", nseries == 1)
    n1 = nseries - 1
    for i in do(1, n1):
        i1 = i + 1
        for j in do(i1, nseries):
            if w[index[i]].real >= w[index[j]].real:
                itemp = index[i]
                index[i] = index[j]
                index[j] = itemp
    for i in do(1, nseries):
        eigen[i] = job.real(w[index[i]].real)
    job.write(F602, *eigen.section(1, nseries))
    for i in do(1, nseries):
        for j in do(1, nseries):
            m[i, j] = job.real(dum1[j, index[i]].real)
    job.write(F604)
    for i in do(1, nseries):
        job.write(F603, *m.row(i, nseries))
    step.add(eigen=eigen.section(1, nseries), eigenvectors=m.block(nseries, nseries))
    # Give each component unit variance.
    mmult(job, m, c0, dum, 0, nseries)
    mmult(job, dum, m, dummy, 1, nseries)
    for i in do(1, nseries):
        temp = sqrt(dummy[i, i])
        for j in do(1, nseries):
            m[i, j] = m[i, j] / temp
    job.write(F612)
    for i in do(1, nseries):
        job.write(F603, *m.row(i, nseries))
    # Test ever more of the smallest roots, until a test rejects.
    job.write(F627)
    const = -((nob - nseries) - job.real(0.5) * (2 * nseries + 1))
    cprod = job.real(1)
    for i in do(1, nseries):
        cprod = cprod * (1 - eigen[i])
        chi = const * alog(cprod)
        df = job.real(2 * i)
        # Rounding can leave a zero root, and so CHI, just negative.
        prob, ier = mdch(job, max(chi, job.zero), df)
        check.ier(job, ier, "MDCH", "the canonical analysis", nseries)
        job.write(F629, i, chi, 1 - prob)
        step.append(chi=chi, p_value=1 - prob)
        if 1 - prob < job.real(0.05):
            break
    job.write(F902)
    rows = []
    for i in job.counted("transformed row", do(1, nob)):
        for i1 in do(1, nseries):
            zstar[i1] = job.zero
            for i2 in do(1, nseries):
                zstar[i1] = zstar[i1] + m[i1, i2] * z[i, i2]
        rows.append(zstar.section(1, nseries))
        job.write(F603, *rows[-1])
    step.add(m=m.block(nseries, nseries), zstar=rows)
    # The coefficients of the components' own model, in CZHAT.
    job.write(F610)
    for l in do(1, ip):
        for i in do(1, nseries):
            for j in do(1, nseries):
                dum[i, j] = phi[i, j, l]
        mmult(job, m, dum, dummy, 0, nseries)
        idgt = 0
        idgt, ier = linv2f(job, m, nseries, dum, idgt)
        check.ier(job, ier, "LINV2F", "the matrix M", nseries)
        mmult(job, dummy, dum, czhat, 0, nseries)
        job.write(F611, l)
        for i in do(1, nseries):
            job.write(F603, *czhat.row(i, nseries))
        step.append(phi_star=czhat.block(nseries, nseries))
    if ip == 1:
        note(job, "BK6", nseries < 11)
        nrep = 11 if job.as_published else nseries
        job.write(F616.format(nrep), *do(1, nseries))
        for l in do(1, nseries):
            shares = [*(value * value for value in czhat.row(l, nseries)), 1 - eigen[l]]
            job.write(F613, l, *shares)
            step.append(contributions=shares)
    job.write(F615)
