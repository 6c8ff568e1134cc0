"""BJMASR: the grid search for the moving-average parameters."""

from pyboxjen.fortran import Real, Vector, do
from pyboxjen.legacy._errata import note
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.boxjen import _checks as check
from pyboxjen.legacy.boxjen.bjarma import bjarma
from pyboxjen.legacy.boxjen.bjstat import bjstat

F30 = (
    "(//,1X,'SEARCH NUMBER',I5,/,1X,'BT1 = ',F7.2,3X,"
    "'BT2 = ',F7.2,3X,'BRMS = ',F7.2,3X,'T1 = ',F7.2,3X,"
    "'T2 = ',F7.2,3X,'SIGMA = ',F7.2)"
)
F90 = (
    "(1H1,'SEARCH GRID',//,1X,'TABLE OF SIGMA VALUES',"
    "///,20X,'T2 PARAMETER VALUES',//,1X,15X,'*',4X,10F10.2)"
)
F95 = "(//,1X,132('*'),//,1X,' T1 PARAMETER',//,1X,'VALUES')"
F115 = "(/,1X,F10.2,5X,'*',4X,10F10.2)"
F130 = (
    "(1X,//,1X,'BEST PARAMETERS',//,1X,'T1   = ',F10.2,/,1X,'T2   = ',F10.2,/,1X,'BRMS = ',F10.2)"
)
F805 = (
    "('BJMASR',//,1X,'NSRT1 =',I10,1X,'T1MIN =',F10.2,"
    "1X,'T1MAX =',F10.2,/,1X,'NSRT2 =',I10,1X,'T2MIN =',F10.2,"
    "1X,'T2MAX =',F10.2)"
)


def bjmasr(
    job: Job, dat: Vector[Real], w: Vector[Real], fcst: Vector[Real], res: Vector[Real],
    e: Vector[Real], iwterm: int, lterm: int, kmax: int, lmax: int, lsea: int,
) -> tuple[int, int, Real, Real]:  # fmt: skip
    """Returns IWTERM, KMAX, T1 and T2."""
    nsrt1, t1min, t1max = job.masr.nsrt1, job.masr.t1min, job.masr.t1max
    nsrt2, t2min, t2max = job.masr.nsrt2, job.masr.t2min, job.masr.t2max
    statcb = job.statcb
    st1, st2, sig = job.vector(10), job.vector(10), job.matrix(10, 10)
    check.grid(job)
    job.write(F805, nsrt1, t1min, t1max, nsrt2, t2min, t2max)
    brms = job.real(1.0e38)
    bt1 = t1min
    bt2 = t2min
    ncnt = 0
    for nt2 in job.counted("T2", do(1, max(nsrt2, 1))):
        for nt1 in job.counted("T1", do(1, max(nsrt1, 1))):
            ncnt = ncnt + 1
            t1 = t1min
            t2 = t2min
            if nt1 > 1:
                t1 = t1min + (t1max - t1min) * (nt1 - 1) / (nsrt1 - 1)
            if nt2 > 1:
                t2 = t2min + (t2max - t2min) * (nt2 - 1) / (nsrt2 - 1)
            st1[nt1] = t1
            st2[nt2] = t2
            iwterm, kmax = bjarma(
                job, dat, w, fcst, res, e, iwterm, lterm, kmax, lmax, t1, t2, lsea
            )
            irterm = iwterm + lmax
            if lmax > 0:
                kmax = bjstat(job, res, irterm, lterm, kmax, lmax)
            sig[nt1, nt2] = statcb.sigma
            if statcb.sigma < brms:
                brms = statcb.sigma
                bt1 = t1
                bt2 = t2
            note(job, "CH4", brms >= 1000000)
            job.write(F30, ncnt, bt1, bt2, brms, t1, t2, statcb.sigma)
    t1 = bt1
    t2 = bt2
    job.write(F90, *st2.section(1, max(nsrt2, 1)))
    job.write(F95)
    for j1 in do(1, max(nsrt1, 1)):
        job.write(F115, st1[j1], *sig.row(j1, max(nsrt2, 1)))
    job.write(F130, bt1, bt2, brms)
    job.record(
        "BJMASR", st1=st1.section(1, nt1), st2=st2.section(1, nt2), sig=sig.block(nt1, nt2),
        t1=t1, t2=t2, brms=brms,
    )  # fmt: skip
    return iwterm, kmax, t1, t2
