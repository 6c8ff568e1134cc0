"""The main program that reads a deck for MACORR."""

from pyboxjen.fortran import Format, Matrix, Real, do
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.booker import _checks as check
from pyboxjen.legacy.booker.macorr import macorr

F130 = "(4I10)"


def read_rows(job: Job, dform: Format, name: str, rows: int, columns: int) -> Matrix[Real]:
    """One READ for each row. Storage comes last, so a wild count runs out of cards, not memory."""
    values = [
        job.reader.series(dform, name.replace("I,", f"{i},"), do(1, columns))
        for i in job.counted("data row", do(1, rows))
    ]
    return Matrix([row[j] for j in range(columns) for row in values], rows, columns)


def macorr_main(job: Job) -> None:
    dform = job.reader.format("DFORM")
    nob, nseries, nl, ic = job.reader.integers(F130, "NOB", "NSERIES", "NL", "IC")
    check.fit_sizes(job, nob, nl, nseries, ic)
    z = read_rows(job, dform, "Z(I,{})", nob, nseries)
    macorr(job, z, nob, nl, nseries, ic)
