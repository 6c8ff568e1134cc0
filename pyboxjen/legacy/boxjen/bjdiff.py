"""BJDIFF: differencing."""

from pyboxjen.fortran import Real, Vector, do
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.boxjen import _checks as check

F60 = (
    "(1H1,'BJDIFF',//,1X,'ITERM  = ',I10,/,1X,'LTERM  = ',I10,"
    "/,1X,'NDIFF1 = ',I10,/,1X,'NDIFF2 = ',I10,/,1X,'IAVG   = ',I10)"
)
F75 = "(1X,'AVG    = ',F10.2)"


def bjdiff(
    job: Job, y: Vector[Real], w: Vector[Real], iterm: int, lterm: int,
    ndiff1: int, ndiff2: int, iavg: int,
) -> None:  # fmt: skip
    check.differences(job, iterm, lterm, ndiff1, ndiff2)
    job.write(F60, iterm, lterm, ndiff1, ndiff2, iavg)
    n1 = iterm + ndiff1
    n2 = n1 + ndiff2
    for i in do(iterm, n2):
        w[i] = job.zero
    if ndiff1 < 1:
        for i in do(n1, lterm):
            w[i] = y[i]
    else:
        for i in do(n1, lterm):
            w[i] = y[i] - y[i - ndiff1]
    if ndiff2 >= 1:
        # Backwards, so that each term is used before it is replaced.
        for i in do(n2, lterm):
            j = lterm + n2 - i
            w[j] = w[j] - w[j - ndiff2]
    avg = job.zero
    for i in do(n2, lterm):
        avg = avg + w[i]
    avg = avg / (lterm - n2 + 1)
    job.write(F75, avg)
    job.record("BJDIFF", iterm=iterm, lterm=lterm, ndiff1=ndiff1, ndiff2=ndiff2, iavg=iavg, avg=avg)
    if iavg != 1:
        return
    for i in do(n2, lterm):
        w[i] = w[i] - avg
