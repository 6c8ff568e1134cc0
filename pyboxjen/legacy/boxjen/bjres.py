"""BJRES: residuals and one-step forecasts."""

from pyboxjen.fortran import Real, Vector, do
from pyboxjen.legacy._job import Job, replaceable

F10 = "(1H1,'BJRES')"


@replaceable
def bjres(
    job: Job, dat: Vector[Real], w: Vector[Real], fcst: Vector[Real], res: Vector[Real],
    iwterm: int, lterm: int, lmax: int,
) -> None:  # fmt: skip
    phi = job.statcb.phi
    job.write(F10)
    irterm = iwterm + lmax
    for i in do(iwterm, irterm):
        fcst[i] = dat[i]
        res[i] = job.zero
    for i in do(irterm, lterm):
        s = job.zero
        for l in do(1, lmax):
            s = s + phi[lmax, l] * w[i - l]
        res[i] = w[i] - s
        fcst[i] = dat[i] - res[i]
    job.record("BJRES", irterm=irterm, lterm=lterm, res=res.section(irterm, lterm))
