"""The five COMMON blocks, through which the routines pass what their arguments do not."""

from pyboxjen.fortran import Common, Cube, Matrix, Real, Vector


class Statcb(Common):
    """COMMON /STATCB/: what BJSTAT found. It is `job.statcb`.

    Attributes
    ----------
    c : Array, DIMENSION (400)
        The autocorrelations, by lag.
    phi : Array, DIMENSION (25, 25)
        `phi[l, j]` is coefficient J of the autoregression of order L. BJRES reads row LMAX.
    pacf : Array, DIMENSION (25)
        The partial autocorrelations, by lag.
    fmean, abdev, sigma : float
        The mean, the mean absolute deviation and the standard deviation.

    Examples
    --------
    >>> from pyboxjen.legacy import bjstat
    >>> statcb = bjstat([1, 3, 1, 3], 1, 4, 1, 1).statcb
    >>> statcb.fmean, statcb.sigma, statcb.c[1]
    (2.0, 1.0, -0.75)
    """

    c: Vector[Real]
    phi: Matrix[Real]
    pacf: Vector[Real]
    fmean: Real
    abdev: Real
    sigma: Real


class Plotcb(Common):
    """COMMON /PLOTCB/: BJPLOT's scale and range. It is `job.plotcb`, and BJSTAT overwrites it.

    Attributes
    ----------
    minv, maxv : int
        The values at the left and right edges of the plot.
    iline, lline : int
        The indices of the first and last terms to plot.
    newpag : int
        1 starts the plot on a new page.
    npts : int
        The plot's width in characters, up to 135.

    Examples
    --------
    >>> from pyboxjen.legacy import Job
    >>> job = Job("ibm360")
    >>> job.plotcb.minv, job.plotcb.maxv, job.plotcb.npts = 0, 100, 51
    """

    minv: int
    maxv: int
    iline: int
    lline: int
    newpag: int
    npts: int


class Masr(Common):
    """COMMON /MASR/: the grid that BJMASR searches. It is `job.masr`.

    Attributes
    ----------
    nsrt1, nsrt2 : int
        How many evenly spaced values of T1 and of T2 to try, up to 10. 0 acts as 1.
    t1min, t1max : float
        The first and last values of T1.
    t2min, t2max : float
        The first and last values of T2.

    Examples
    --------
    >>> from pyboxjen.legacy import Job
    >>> job = Job("ibm360")
    >>> job.masr.nsrt1, job.masr.t1min, job.masr.t1max = 9, 0.1, 0.9
    >>> round(job.masr.t1min, 9)  # System/360 has no exact tenth
    0.099999964
    """

    nsrt1: int
    t1min: Real
    t1max: Real
    nsrt2: int
    t2min: Real
    t2max: Real


class Partl(Common):
    """COMMON /PARTL/: what MACORR leaves for MPARTL and CANANAL. It is `job.partl`.

    Attributes
    ----------
    c : Array, DIMENSION (11, 11, 11)
        `c[i, j, k + 1]` is the covariance of series I with series J, K steps later.

    Examples
    --------
    >>> from pyboxjen.legacy import macorr
    >>> c = macorr([[1], [3], [1], [3]], 4, 1, 1, 0).partl.c
    >>> c[1, 1, 1], c[1, 1, 2]
    (1.0, -0.75)
    """

    c: Cube[Real]


class Canl(Common):
    """COMMON /CANL/: what MPARTL leaves for CANANAL. It is `job.canl`.

    When MPARTL returns, `phi` is of order NL but `siga` is of order NL - 1, unless NL is 1.

    Attributes
    ----------
    phi : Array, DIMENSION (11, 11, 10)
        `phi[i, j, k]` is the effect on series I of series J, K steps earlier.
    siga : Array, DIMENSION (11, 11)
        The covariance matrix of the residuals.

    Examples
    --------
    >>> from pyboxjen.legacy import macorr
    >>> canl = macorr([[1], [3], [1], [3]], 4, 1, 1, 0).canl
    >>> canl.phi[1, 1, 1], canl.siga[1, 1]
    (-0.75, 0.4375)
    """

    phi: Cube[Real]
    siga: Matrix[Real]
