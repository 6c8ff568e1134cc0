"""The job object of the port: a FORTRAN run together with its COMMON blocks."""

from functools import cached_property

from pyboxjen.fortran import BaseJob, Common, Cube, Matrix, Real, Vector


class Statcb(Common):
    """/STATCB/: what BJSTAT found."""

    c: Vector[Real]
    phi: Matrix[Real]
    pacf: Vector[Real]
    fmean: Real
    abdev: Real
    sigma: Real


class Plotcb(Common):
    """/PLOTCB/: BJPLOT's scale and range."""

    minv: int
    maxv: int
    iline: int
    lline: int
    newpag: int
    npts: int


class Masr(Common):
    """/MASR/: BJMASR's grid."""

    nsrt1: int
    t1min: Real
    t1max: Real
    nsrt2: int
    t2min: Real
    t2max: Real


class Partl(Common):
    """/PARTL/: MACORR's autocovariance matrices, with lag K in plane K+1."""

    c: Cube[Real]


class Canl(Common):
    """/CANL/: MPARTL's latest autoregression and residual covariance matrix."""

    phi: Cube[Real]
    siga: Matrix[Real]


class Job(BaseJob):
    """One run on one machine. Routines that are given the same job share its COMMON blocks.

    `Job("ibm360", as_published=False)` is all that a caller needs. Afterwards `listing`,
    `warnings`, `results` and the blocks hold what the routines left. The blocks' arrays take
    FORTRAN subscripts, from 1, and `numpy.asarray` copies them.
    """

    @cached_property
    def statcb(self) -> Statcb:
        return Statcb(
            c=self.vector(400),
            phi=self.matrix(25, 25),
            pacf=self.vector(25),
            fmean=self.zero,
            abdev=self.zero,
            sigma=self.zero,
        )

    @cached_property
    def plotcb(self) -> Plotcb:
        return Plotcb(minv=0, maxv=0, iline=0, lline=0, newpag=0, npts=0)

    @cached_property
    def masr(self) -> Masr:
        zero = self.zero
        return Masr(nsrt1=0, t1min=zero, t1max=zero, nsrt2=0, t2min=zero, t2max=zero)

    @cached_property
    def partl(self) -> Partl:
        return Partl(c=self.cube(11, 11, 11))

    @cached_property
    def canl(self) -> Canl:
        return Canl(phi=self.cube(11, 11, 10), siga=self.matrix(11, 11))

    def vector(self, length: int) -> Vector[Real]:
        return Vector.filled(self.zero, length)

    def matrix(self, rows: int, columns: int) -> Matrix[Real]:
        return Matrix.filled(self.zero, rows, columns)

    def cube(self, rows: int, columns: int, planes: int) -> Cube[Real]:
        return Cube.filled(self.zero, rows, columns, planes)
