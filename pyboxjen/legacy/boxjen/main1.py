"""MAIN1: identification."""

from pyboxjen.fortran import do
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.boxjen import _checks as check
from pyboxjen.legacy.boxjen.bjdiff import bjdiff
from pyboxjen.legacy.boxjen.bjplot import bjplot
from pyboxjen.legacy.boxjen.bjres import bjres
from pyboxjen.legacy.boxjen.bjstat import bjstat

F5 = "(1X,'BOXJEN PRELIMINARY IDENTIFICATION')"
F15 = "(1X,'INPUT DATA',//,6(I4,F12.2))"
F130 = "(5I10)"


def main1(job: Job) -> None:
    dat, w, fcst, res = (job.vector(9999) for _ in range(4))
    plotcb, read = job.plotcb, job.reader
    job.write(F5)
    dform = read.format("DFORM")
    iterm, lterm = read.integers(F130, "ITERM", "LTERM")
    check.span(job, "ITERM", iterm, lterm)
    dat.storage[iterm - 1 : lterm] = read.series(dform, "DAT({})", do(iterm, lterm))
    check.data(job, iterm, lterm)
    job.write(F15, *(item for i in do(iterm, lterm) for item in (i, dat[i])))
    job.record("MAIN1", iterm=iterm, lterm=lterm, dat=dat.section(iterm, lterm))
    [nmods] = read.integers(F130, "NMODS")
    for _nm in job.counted("model", do(1, max(nmods, 1))):
        ndiff1, ndiff2, iavg, kmax, lmax = read.integers(
            F130, "NDIFF1", "NDIFF2", "IAVG", "KMAX", "LMAX"
        )
        bjdiff(job, dat, w, iterm, lterm, ndiff1, ndiff2, iavg)
        iwterm = iterm + ndiff1 + ndiff2
        check.model(job, iwterm, lterm, lmax)
        check.differenced(job, dat, w, iterm, iwterm, lterm, max(kmax, lmax))
        kmax = bjstat(job, w, iwterm, lterm, kmax, lmax)
        bjres(job, dat, w, fcst, res, iwterm, lterm, lmax)
        irterm = iwterm + lmax
        kmax = bjstat(job, res, irterm, lterm, kmax, lmax)
    plotcb.minv, plotcb.maxv, plotcb.npts = read.integers(F130, "MINV", "MAXV", "NPTS")
    phform = read.format("PHFORM", 3)
    job.write(phform)
    pdform = read.format("PDFORM")
    plotcb.iline = irterm
    plotcb.lline = lterm
    plotcb.newpag = 0
    bjplot(job, dat, fcst, pdform)
