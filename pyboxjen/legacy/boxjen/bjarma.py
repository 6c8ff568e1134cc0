"""BJARMA: the autoregressive part of a mixed model, given its moving average."""

from pyboxjen.fortran import Real, Vector, do
from pyboxjen.legacy._errata import note
from pyboxjen.legacy._job import Job, replaceable
from pyboxjen.legacy.boxjen import _checks as check
from pyboxjen.legacy.boxjen.bjres import bjres
from pyboxjen.legacy.boxjen.bjstat import bjstat

F805 = (
    "(1H1,'BJARMA',//,1X,'T1    =',F10.2,/,1X,'T2    =',F10.2,/,1X,'LSEA  =',I10,"
    "/,1X,'IWTERM=',I10)"
)


@replaceable
def bjarma(
    job: Job, dat: Vector[Real], w: Vector[Real], fcst: Vector[Real], res: Vector[Real],
    e: Vector[Real], iwterm: int, lterm: int, kmax: int, lmax: int, t1: Real, t2: Real, lsea: int,
) -> tuple[int, int]:  # fmt: skip
    """Returns IWTERM and KMAX."""
    check.model(job, iwterm, lterm, lmax)
    check.season(job, iwterm, lterm, lmax, lsea)
    job.write(F805, t1, t2, lsea, iwterm)
    job.record("BJARMA", t1=t1, t2=t2, lsea=lsea, iwterm=iwterm)
    if iwterm - lsea - 1 <= 0:
        iwterm = lsea + 2
    for i in do(1, iwterm):
        e[i] = job.zero
    note(job, "CH3", iwterm == 2 and t2 != job.zero)
    for i in do(iwterm, lterm):
        if lsea >= 2:
            e[i] = w[i] + t1 * e[i - 1] + t2 * e[i - lsea] - t1 * t2 * e[i - lsea - 1]
        else:
            e[i] = w[i] + t1 * e[i - 1] + t2 * e[max(i - 2, 1)]
    kmax = bjstat(job, e, iwterm, lterm, kmax, lmax)
    bjres(job, dat, e, fcst, res, iwterm, lterm, lmax)
    return iwterm, kmax
