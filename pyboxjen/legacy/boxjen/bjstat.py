"""BJSTAT: moments, correlations and the Yule-Walker fit."""

from pyboxjen.fortran import Real, Vector, do, parse_format, sqrt
from pyboxjen.legacy._errata import note
from pyboxjen.legacy._job import Job, replaceable
from pyboxjen.legacy.boxjen import _checks as check
from pyboxjen.legacy.boxjen.bjplot import bjplot

PFORM = "(1X,I4,2X,F15.2,2X,F15.2,12X,70A1)"
F20 = "(/,1X,'PARAMETERS OF AN AUTOREGRESSIVE MODEL',//,7(1X,I5,F7.2))"
F1004 = (
    "(//,1X,'BJSTAT ',//,1X,'INPUT PARAMETERS    ITERM =',I15,"
    "/,21X,'LTERM =',I15,/,21X,'KMAX  =',I15,/,21X,'LMAX  =',I15,"
    "//,1X,'INPUT SERIES VALUES ITERM =',F16.3,"
    "/,21X,'LTERM =',F16.3,"
    "//,1X,'CALCULATED RESULTS   MEAN =',F15.2,"
    "/,17X,'ABS. DEV. =',F15.2,/,22X,'VAR. =',F15.2,"
    "/,17X,'STD. DEV. =',F15.2,"
    "//,2X,'LAG',2X,'AUTOCORRELATION',2X,'PARTIAL ACORREL',"
    "/,19X,'X',16X,'*',13X,'-1',2X,'-.8',2X,'-.6',2X,'-.4',2X,'-.2',"
    "4X,'0',3X,'.2',3X,'.4',3X,'.6',3X,'.8',3X,'+1',"
    "/,51X,1HI,10(4('.'),1HI))"
)


@replaceable
def bjstat(job: Job, w: Vector[Real], iterm: int, lterm: int, kmax: int, lmax: int) -> int:
    """Returns KMAX."""
    statcb, plotcb = job.statcb, job.plotcb
    c, phi, pacf = statcb.c, statcb.phi, statcb.pacf
    pacfk = job.vector(400)
    check.order(job, lmax)
    nterm = lterm - iterm + 1
    fmean = job.zero
    abdev = job.zero
    var = job.zero
    for i in do(iterm, lterm):
        fmean = fmean + w[i]
    fmean = fmean / nterm
    for i in do(iterm, lterm):
        abdev = abdev + abs(w[i] - fmean)
    abdev = abdev / nterm
    for i in do(iterm, lterm):
        var = var + (w[i] - fmean) * (w[i] - fmean)
    var = var / nterm
    sigma = sqrt(var)
    if kmax > 400:
        kmax = 400
    if kmax <= lmax:
        kmax = lmax
    check.variance(job, w, iterm, lterm, var, kmax)
    if kmax > 0:
        for ks in job.counted("lag", do(1, kmax)):
            c[ks] = job.zero
            j = lterm - ks
            note(job, "CH2", j < iterm)
            for i in do(iterm, j):
                c[ks] = c[ks] + (w[i] - fmean) * (w[i + ks] - fmean)
            c[ks] = c[ks] / (var * nterm)
        phi[1, 1] = c[1]
        for l in do(2, lmax):
            s1 = job.zero
            s2 = job.zero
            jmax = l - 1
            for j in do(1, jmax):
                s1 = s1 + phi[l - 1, j] * c[l - j]
                s2 = s2 + phi[l - 1, j] * c[j]
            phi[l, l] = (c[l] - s1) / (1 - s2)
            for j in do(1, jmax):
                phi[l, j] = phi[l - 1, j] - phi[l, l] * phi[l - 1, l - j]
        for l in do(1, lmax):
            pacf[l] = phi[l, l]
        note(job, "CH1", kmax > 25)
        for l in do(lmax + 1, min(kmax, 25)):
            pacf[l] = job.zero
        for l in do(1, kmax):
            pacfk[l] = job.zero
            if l <= 25:
                pacfk[l] = pacf[l]
        if job.as_published:
            if kmax >= 26:
                fmean = job.zero
            if kmax >= 27:
                abdev = job.zero
            if kmax >= 28:
                sigma = job.zero
    statcb.fmean, statcb.abdev, statcb.sigma = fmean, abdev, sigma
    job.write(F1004, iterm, lterm, kmax, lmax, w[iterm], w[lterm], fmean, abdev, var, sigma)
    job.record(
        "BJSTAT", iterm=iterm, lterm=lterm, kmax=kmax, lmax=lmax, first=w[iterm], last=w[lterm],
        fmean=fmean, abdev=abdev, var=var, sigma=sigma,
        c=c.section(1, kmax), pacf=pacfk.section(1, kmax), phi=phi.row(lmax, lmax),
    )  # fmt: skip
    plotcb.npts = 51
    plotcb.iline = 1
    plotcb.lline = kmax
    plotcb.newpag = 0
    plotcb.minv = -1
    plotcb.maxv = 1
    if kmax <= 0:
        return kmax
    bjplot(job, c, pacfk, parse_format(PFORM), record=False)
    if lmax > 0:
        job.write(F20, *(item for i in do(1, lmax) for item in (i, phi[lmax, i])))
    return kmax
