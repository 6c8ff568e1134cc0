"""The job object of the port: a FORTRAN run together with its COMMON blocks."""

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any, TypeVar, cast

from pyboxjen.fortran import BaseJob, Cube, Matrix, Real, Vector
from pyboxjen.legacy._common import Canl, Masr, Partl, Plotcb, Statcb

Routine = TypeVar("Routine", bound=Callable[..., Any])


class Job(BaseJob):
    """One run on one machine. Routines that are given the same job share its COMMON blocks.

    The methods are the translated routines' own means of printing and of making arrays. A caller
    needs only the attributes.

    Parameters
    ----------
    machine : {"ibm360", "ieee32", "ieee64"}
        The arithmetic, and the way of reading and printing numbers.
    as_published : bool, default False
        Whether to bring back those defects of the originals that have a definite effect.
    blanks : {"zero", "null"}, default "zero"
        Whether blanks within or after a number on a card count as zeros, or are ignored.
    progress : callable, default None
        Called at each pass of a long loop, with a text such as "model 2 of 3, lag 7 of 40".
    fix_ups : bool, default False
        Whether "ibm360" goes on after an error as IBM's library did, and warns of each repair.

    Attributes
    ----------
    listing : str
        Everything printed so far, with the printer's carriage control in column 1.
    results : list of dict
        The numbers behind the listing: one entry for each step, in the order printed.
    warnings : list of str
    statcb, plotcb, masr, partl, canl
        The COMMON blocks, which start as zeros. See `Statcb`, `Plotcb`, `Masr`, `Partl`, `Canl`.

    Examples
    --------
    >>> from pyboxjen.legacy import Job, bjdiff, bjstat
    >>> job = Job("ieee64")
    >>> w = bjdiff([1, 2, 5, 6, 9], None, 1, 5, 1, 0, 0, job=job).w
    >>> _ = bjstat(w, 2, 5, 1, 1, job=job)
    >>> [step["routine"] for step in job.results], job.statcb.fmean
    (['BJDIFF', 'BJSTAT'], 2.0)
    """

    def _linked(self, routine: Routine) -> Routine:
        """What a call of the port's routine reaches. A job with source may have its own."""
        return routine

    @cached_property
    def statcb(self) -> Statcb:
        """COMMON /STATCB/, where BJSTAT leaves its statistics."""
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
        """COMMON /PLOTCB/, which sets BJPLOT's scale and lines."""
        return Plotcb(minv=0, maxv=0, iline=0, lline=0, newpag=0, npts=0)

    @cached_property
    def masr(self) -> Masr:
        """COMMON /MASR/, which holds the grid of BJMASR's search."""
        zero = self.zero
        return Masr(nsrt1=0, t1min=zero, t1max=zero, nsrt2=0, t2min=zero, t2max=zero)

    @cached_property
    def _ct(self) -> Cube[Real]:
        return self.cube(11, 11, 11)

    @cached_property
    def partl(self) -> Partl:
        """COMMON /PARTL/, where MACORR leaves the autocovariances."""
        return Partl(c=self.cube(11, 11, 11))

    @cached_property
    def canl(self) -> Canl:
        """COMMON /CANL/, where MPARTL leaves the autoregression."""
        return Canl(phi=self.cube(11, 11, 10), siga=self.matrix(11, 11))

    def vector(self, length: int) -> Vector[Real]:
        """Make a REAL array of one dimension, filled with zeros.

        Parameters
        ----------
        length : int
            The DIMENSION.

        Returns
        -------
        Array

        Examples
        --------
        >>> from pyboxjen.legacy import Job
        >>> Job("ibm360").vector(4).shape
        (4,)
        """
        return Vector.filled(self.zero, length)

    def matrix(self, rows: int, columns: int) -> Matrix[Real]:
        """Make a REAL array of two dimensions, filled with zeros.

        Parameters
        ----------
        rows, columns : int
            The DIMENSION.

        Returns
        -------
        Array

        Examples
        --------
        >>> from pyboxjen.legacy import Job
        >>> Job("ibm360").matrix(2, 3).shape
        (2, 3)
        """
        return Matrix.filled(self.zero, rows, columns)

    def cube(self, rows: int, columns: int, planes: int) -> Cube[Real]:
        """Make a REAL array of three dimensions, filled with zeros.

        Parameters
        ----------
        rows, columns, planes : int
            The DIMENSION.

        Returns
        -------
        Array

        Examples
        --------
        >>> from pyboxjen.legacy import Job
        >>> Job("ibm360").cube(2, 2, 5).shape
        (2, 2, 5)
        """
        return Cube.filled(self.zero, rows, columns, planes)


def replaceable(routine: Routine) -> Routine:
    """Mark a routine that others of the port call, so that a job's own of that name wins."""

    @wraps(routine)
    def call(job: Job, *arguments: Any, **options: Any) -> Any:
        return job._linked(routine)(job, *arguments, **options)

    return cast(Routine, call)


def transposes(job: Job) -> Cube[Real]:
    """MPARTL's CT. It lay in blank COMMON, so under BK4 it holds a lag of the call before."""
    return job._ct
