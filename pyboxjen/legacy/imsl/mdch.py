"""MDCH: the chi-squared distribution."""

from pyboxjen.fortran import Real
from pyboxjen.legacy._job import Job, replaceable


@replaceable
def mdch(job: Job, cs: Real, df: Real) -> tuple[Real, int]:
    """Returns P and IER."""
    from scipy.special import gammainc

    if not (cs >= 0 and 0.5 <= df <= 200_000):
        return job.zero, 129
    return job.real.nearest(float(gammainc(df.real / 2, cs.real / 2))), 0
