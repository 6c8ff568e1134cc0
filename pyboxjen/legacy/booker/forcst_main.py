"""The main program that reads a deck for FORCST."""

from pyboxjen.fortran import Cube, do
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.booker import _checks as check
from pyboxjen.legacy.booker.forcst import forcst
from pyboxjen.legacy.booker.macorr_main import read_rows

F130 = "(5I10)"


def forcst_main(job: Job) -> None:
    zhat, v = job.matrix(10, 11), job.matrix(10, 11)
    dform = job.reader.format("DFORM")
    nob, nseries, ip, it, nforc = job.reader.integers(F130, "NOB", "NSERIES", "IP", "IT", "NFORC")
    check.forecast_sizes(job, ip, it, nforc, nseries, nob)
    z = read_rows(job, dform, "Z(I,{})", nob, nseries)
    planes = [read_rows(job, dform, f"PHI(I,{{}},{k})", nseries, nseries) for k in do(1, ip)]
    phi = Cube([value for plane in planes for value in plane.storage], nseries, nseries, ip)
    sigma = read_rows(job, dform, "SIGMA(I,{})", nseries, nseries)
    forcst(job, ip, it, nforc, nseries, nob, z, zhat, phi, sigma, v)
