"""BJPLOT: two series plotted on the printer."""

from pyboxjen.fortran import Format, Real, Vector, do, idiv, limfix
from pyboxjen.legacy._errata import note
from pyboxjen.legacy._job import Job, replaceable
from pyboxjen.legacy.boxjen import _checks as check

ICHAR = Vector(["    ", "O   ", "X   ", "*   ", ".   "], 5)
F1000 = "(1H1)"


@replaceable
def bjplot(job: Job, x: Vector[Real], y: Vector[Real], pform: Format, record: bool = True) -> None:
    minv, maxv, npts = job.plotcb.minv, job.plotcb.maxv, job.plotcb.npts
    iline, lline = job.plotcb.iline, job.plotcb.lline
    iplot = Vector.filled(ICHAR[1], 135)
    check.plot(job)
    if job.plotcb.newpag == 1:
        job.write(F1000)
    ns = npts - 1
    for i in job.counted("plot line", do(iline, lline)):
        for ip in do(1, max(npts, 1)):
            iplot[ip] = ICHAR[1]
        izero = limfix(job.real(idiv(-minv * ns, maxv - minv)) + 1.5)
        note(job, "CH5", izero > 135)
        if izero <= 1:
            izero = 1
        if izero <= 135:
            iplot[izero] = ICHAR[5]
        ip = limfix((y[i] - minv) * ns / (maxv - minv) + 1.5)
        if ip >= npts:
            ip = npts
        if ip <= 1:
            ip = 1
        iplot[ip] = ICHAR[4]
        ip = limfix((x[i] - minv) * ns / (maxv - minv) + 1.5)
        if ip >= npts:
            ip = npts
        if ip <= 1:
            ip = 1
        iplot[ip] = ICHAR[3]
        job.write(pform, i, x[i], y[i], *iplot.section(1, max(npts, 1)))
    if record:
        job.record(
            "BJPLOT", iline=iline, lline=lline, x=x.section(iline, lline), y=y.section(iline, lline)
        )
