"""MAIN2: estimation."""

from pyboxjen.fortran import do
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.boxjen import _checks as check
from pyboxjen.legacy.boxjen.bjarma import bjarma
from pyboxjen.legacy.boxjen.bjdiff import bjdiff
from pyboxjen.legacy.boxjen.bjmasr import bjmasr
from pyboxjen.legacy.boxjen.bjplot import bjplot
from pyboxjen.legacy.boxjen.bjstat import bjstat

F15 = "(1X,'INPUT DATA',//,6(I4,F12.2))"
F130 = "(5I10)"
F160 = "(I10,2F10.2,I10,2F10.2,I10)"
F805 = "(1X,'BOXJEN PRELIMINARY ESTIMATION')"


def main2(job: Job) -> None:
    dat, w, fcst, res, e = (job.vector(9999) for _ in range(5))
    plotcb, masr, read = job.plotcb, job.masr, job.reader
    job.write(F805)
    dform = read.format("DFORM")
    iterm, lterm = read.integers(F130, "ITERM", "LTERM")
    check.span(job, "ITERM", iterm, lterm)
    dat.storage[iterm - 1 : lterm] = read.series(dform, "DAT({})", do(iterm, lterm))
    check.data(job, iterm, lterm)
    job.write(F15, *(item for i in do(iterm, lterm) for item in (i, dat[i])))
    job.record("MAIN2", iterm=iterm, lterm=lterm, dat=dat.section(iterm, lterm))
    ndiff1, ndiff2, iavg, kmax, lmax = read.integers(
        F130, "NDIFF1", "NDIFF2", "IAVG", "KMAX", "LMAX"
    )
    bjdiff(job, dat, w, iterm, lterm, ndiff1, ndiff2, iavg)
    iwterm = iterm + ndiff1 + ndiff2
    check.differenced(job, dat, w, iterm, iwterm, lterm, max(kmax, lmax))
    masr.nsrt1, masr.t1min, masr.t1max, masr.nsrt2, masr.t2min, masr.t2max, lsea = read.numbers(
        F160, "NSRT1", "T1MIN", "T1MAX", "NSRT2", "T2MIN", "T2MAX", "LSEA"
    )
    iwterm, kmax, t1, t2 = bjmasr(job, dat, w, fcst, res, e, iwterm, lterm, kmax, lmax, lsea)
    iwterm, kmax = bjarma(job, dat, w, fcst, res, e, iwterm, lterm, kmax, lmax, t1, t2, lsea)
    irterm = iwterm + lmax
    if lmax > 0:
        kmax = bjstat(job, res, irterm, lterm, kmax, lmax)
    plotcb.minv, plotcb.maxv, plotcb.npts = read.integers(F130, "MINV", "MAXV", "NPTS")
    phform = read.format("PHFORM", 3)
    job.write(phform)
    pdform = read.format("PDFORM")
    plotcb.iline = irterm
    plotcb.lline = lterm
    plotcb.newpag = 0
    bjplot(job, dat, fcst, pdform)
