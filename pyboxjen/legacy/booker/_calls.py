"""Booker's routines under their original argument lists.

Array element (I,J,K) is `array[I - 1, J - 1, K - 1]`, so the lag is the last axis. An output array
is a float array, changed in place, or None. Without `job`, each call is a new run on ieee64.
"""

from __future__ import annotations

from numpy.typing import ArrayLike

from pyboxjen.fortran import Cube, Matrix
from pyboxjen.legacy._call import Arguments, Call, Output, integers, job_holding
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.booker import _checks as check
from pyboxjen.legacy.booker.cananal import cananal as _cananal
from pyboxjen.legacy.booker.forcst import forcst as _forcst
from pyboxjen.legacy.booker.macorr import macorr as _macorr
from pyboxjen.legacy.booker.mpartl import mpartl as _mpartl

MACHINE = "ieee64"


def macorr(
    z: ArrayLike, nob: int, nl: int, nseries: int, ic: int, *, job: Job | None = None
) -> Call:
    """Print the autocovariance and autocorrelation matrices of several series, then call MPARTL.

        C(k)[i, j] = sum over t of (Z(t,i) - mean(i)) (Z(t+k,j) - mean(j)) / NOB

    MACORR fills /PARTL/, and MPARTL then fills /CANL/.

    Parameters
    ----------
    z : array_like, shape (NOB, NSERIES)
        The data, with a row for each time.
    nob : int
        The number of rows.
    nl : int
        The last lag, and the highest order of autoregression, up to 10.
    nseries : int
        The number of series, up to 11.
    ic : int
        The highest order that gets a canonical analysis; 0 for none. As in the original, order NL
        gets none unless NL is 1.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With the printed figures in `results`, and with `partl` and `canl`.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen.legacy import macorr
    >>> z = bj.datasets.load("booker_surrogate").values
    >>> [step["routine"] for step in macorr(z, 79, 1, 11, 1).results]
    ['MACORR', 'MACORR', 'MPARTL', 'MPARTL', 'CANANAL']
    """
    call = Arguments(job, MACHINE)
    nob, nl, nseries, ic = integers(nob=nob, nl=nl, nseries=nseries, ic=ic)
    check.fit_sizes(call.job, nob, nl, nseries, ic)
    _macorr(call.job, call.input(Matrix, "Z", z, nob, nseries), nob, nl, nseries, ic)
    return call.done()


def mpartl(
    ic: int, z: ArrayLike, nob: int, nl: int, nseries: int, *, job: Job | None = None
) -> Call:
    """Fit vector autoregressions of orders 1 to NL to the autocovariances that MACORR left.

        z(t) = PHI(k,1) z(t-1) + ... + PHI(k,k) z(t-k) + a(t)

    Each order k follows from the one before by recursion. MPARTL reads /PARTL/, fills /CANL/, and
    calls CANANAL for the orders up to IC.

    Parameters
    ----------
    ic : int
        The highest order that gets a canonical analysis; 0 for none. As in the original, order NL
        gets none unless NL is 1.
    z : array_like, shape (NOB, NSERIES)
        The data, with a row for each time.
    nob : int
        The number of rows.
    nl : int
        The last lag, and the highest order of autoregression, up to 10.
    nseries : int
        The number of series, up to 11.
    job : Job, default None
        The run whose `partl` holds the autocovariances, to lag NL at least. None is refused.

    Returns
    -------
    Call
        With each order's coefficients and AIC in `results`, and with `canl`.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen.legacy import macorr, mpartl
    >>> z = bj.datasets.load("booker_surrogate").values
    >>> job = macorr(z, 79, 3, 11, 0).job
    >>> last = mpartl(0, z, 79, 2, 11, job=job).results[-1]
    >>> last["order"], len(last["phi"])
    (2, 2)
    """
    job = job_holding(job, "MPARTL", "its autocovariances from /PARTL/", check.AFTER_MACORR)
    call = Arguments(job, MACHINE)
    ic, nob, nl, nseries = integers(ic=ic, nob=nob, nl=nl, nseries=nseries)
    check.fit_sizes(call.job, nob, nl, nseries, ic)
    check.autocovariances_left(call.job, "MPARTL", nseries)
    _mpartl(call.job, ic, call.input(Matrix, "Z", z, nob, nseries), nob, nl, nseries)
    return call.done()


def cananal(ip: int, nseries: int, z: ArrayLike, nob: int, *, job: Job | None = None) -> Call:
    """Make Box and Tiao's canonical analysis of the autoregression in /CANL/.

    It finds the combinations of the series that run from least to most predictable. Their
    predictabilities are the eigenvalues of

        inverse(C(0)) (C(0) - SIGA)

    CANANAL reads C(0) from /PARTL/, and PHI and SIGA from /CANL/. After MACORR those two are of one
    order only if NL was 1, so IC is the easier way to a higher order.

    Parameters
    ----------
    ip : int
        The order of the autoregression.
    nseries : int
        The number of series, up to 11.
    z : array_like, shape (NOB, NSERIES)
        The data, with a row for each time.
    nob : int
        The number of rows.
    job : Job, default None
        The run whose `partl` and `canl` hold the model. None is refused.

    Returns
    -------
    Call
        The last of its `results` has the eigenvalues `eigen`, the weights `m` and the combined
        series `zstar`.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen.legacy import cananal, macorr
    >>> z = bj.datasets.load("booker_surrogate").values
    >>> job = macorr(z, 79, 1, 11, 0).job
    >>> analysis = cananal(1, 11, z, 79, job=job).results[-1]
    >>> analysis["ip"], len(analysis["eigen"])
    (1, 11)
    """
    job = job_holding(job, "CANANAL", "its model from /CANL/", check.AFTER_MACORR)
    call = Arguments(job, MACHINE)
    ip, nseries, nob = integers(ip=ip, nseries=nseries, nob=nob)
    check.lags(call.job, "IP", ip)
    check.fit_sizes(call.job, nob, ip, nseries, ip)
    check.autocovariances_left(call.job, "CANANAL", nseries)
    check.autoregression_left(call.job, ip, nseries)
    check.given_covariance(call.job, call.job.canl.siga, nseries)
    _cananal(call.job, ip, nseries, call.input(Matrix, "Z", z, nob, nseries), nob)
    return call.done()


def forcst(
    ip: int, it: int, nforc: int, nseries: int, nob: int, z: ArrayLike, zhat: Output,
    phi: ArrayLike, sigma: ArrayLike, v: Output, *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Forecast a vector autoregression, and give the variances of the forecasts.

        z(t) = PHI(1) z(t-1) + ... + PHI(IP) z(t-IP) + a(t),    var a(t) = SIGMA

    There is no constant, so subtract the means first. No COMMON block is touched.

    Parameters
    ----------
    ip : int
        The order of the autoregression, up to 10.
    it : int
        The row of Z to forecast from, counted from 1.
    nforc : int
        The number of steps ahead, up to 10.
    nseries : int
        The number of series, up to 11.
    nob : int
        The number of rows.
    z : array_like, shape (NOB, NSERIES)
        The data, with a row for each time.
    zhat : ndarray or None, shape (NFORC, NSERIES)
        Receives the forecasts. None makes a new array.
    phi : array_like, shape (NSERIES, NSERIES, IP)
        The coefficients, with the lag as the last axis.
    sigma : array_like, shape (NSERIES, NSERIES)
        The covariance matrix of the shocks.
    v : ndarray or None, shape (NFORC, NSERIES)
        Receives the variances. None makes a new array.
    job : Job, default None
        The run to join. None starts a new one on ieee64.

    Returns
    -------
    Call
        With `zhat` and `v`.

    Examples
    --------
    >>> from pyboxjen.legacy import forcst
    >>> call = forcst(1, 1, 2, 1, 1, [[8.0]], None, [[0.5]], [[1.0]], None)
    >>> call.zhat.tolist(), call.v.tolist()
    ([[4.0], [2.0]], [[1.0], [1.25]])
    """
    call = Arguments(job, MACHINE)
    ip, it, nforc, nseries, nob = integers(ip=ip, it=it, nforc=nforc, nseries=nseries, nob=nob)
    check.forecast_sizes(call.job, ip, it, nforc, nseries, nob)
    _forcst(
        call.job, ip, it, nforc, nseries, nob,
        call.input(Matrix, "Z", z, nob, nseries),
        call.output(Matrix, "ZHAT", zhat, nforc, nseries),
        call.input(Cube, "PHI", phi, nseries, nseries, ip),
        call.input(Matrix, "SIGMA", sigma, nseries, nseries),
        call.output(Matrix, "V", v, nforc, nseries),
    )  # fmt: skip
    return call.done()
