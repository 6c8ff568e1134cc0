"""Chien's routines under their original argument lists.

Array element I is `array[I - 1]`. An output array is a float array, changed in place, or None.
Without `job`, each call is a new run on ibm360.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen.errors import InputError
from pyboxjen.fortran import Real, Vector, parse_format
from pyboxjen.legacy._call import Arguments, Call, Output, integers, job_holding
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.boxjen import _checks as check
from pyboxjen.legacy.boxjen.bjarma import bjarma as _bjarma
from pyboxjen.legacy.boxjen.bjdiff import bjdiff as _bjdiff
from pyboxjen.legacy.boxjen.bjmasr import bjmasr as _bjmasr
from pyboxjen.legacy.boxjen.bjplot import bjplot as _bjplot
from pyboxjen.legacy.boxjen.bjres import bjres as _bjres
from pyboxjen.legacy.boxjen.bjstat import bjstat as _bjstat
from pyboxjen.legacy.boxjen.main1 import main1 as _main1
from pyboxjen.legacy.boxjen.main2 import main2 as _main2

MACHINE = "ibm360"


def _series(
    call: Arguments,
    name: str,
    first: int,
    lterm: int,
    inputs: dict[str, ArrayLike],
    **outputs: Output,
) -> list[Vector[Real]]:
    """The inputs, then the outputs, each of `lterm` terms. `name` is that of the first index."""
    check.span(call.job, name, first, lterm)
    return [
        *(call.input(Vector, key, value, lterm, first=first) for key, value in inputs.items()),
        *(call.output(Vector, key, value, lterm) for key, value in outputs.items()),
    ]


def bjdiff(
    y: ArrayLike, w: Output, iterm: int, lterm: int, ndiff1: int, ndiff2: int, iavg: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Difference a series once or twice, and remove its mean if asked.

        W(t) = (1 - B^NDIFF1) (1 - B^NDIFF2) Y(t)

    B steps back in time, and a lag of 0 leaves its factor out. No COMMON block is touched.

    Parameters
    ----------
    y : array_like
        The series.
    w : ndarray or None
        Receives the differenced series, which starts at index ITERM + NDIFF1 + NDIFF2. None makes a
        new array.
    iterm, lterm : int
        The indices of the first and last terms, from 1.
    ndiff1, ndiff2 : int
        The lags of the two differences.
    iavg : int
        1 subtracts the mean of W from it.
    job : Job, default None
        The run to join. None starts a new one on ibm360.

    Returns
    -------
    Call
        With `w`.

    Examples
    --------
    >>> from pyboxjen.legacy import bjdiff
    >>> bjdiff([1, 4, 9, 16, 25], None, 1, 5, 1, 1, 0).w[2:].tolist()
    [2.0, 2.0, 2.0]
    """
    call = Arguments(job, MACHINE)
    iterm, lterm, ndiff1, ndiff2, iavg = integers(
        iterm=iterm, lterm=lterm, ndiff1=ndiff1, ndiff2=ndiff2, iavg=iavg
    )
    y_, w_ = _series(call, "ITERM", iterm, lterm, {"Y": y}, W=w)
    _bjdiff(call.job, y_, w_, iterm, lterm, ndiff1, ndiff2, iavg)
    return call.done()


def bjstat(
    w: ArrayLike, iterm: int, lterm: int, kmax: int, lmax: int, *, job: Job | None = None
) -> Call:
    """Print a series' moments and autocorrelations, and fit an autoregression to them.

    The fit solves the Yule-Walker equations by Durbin's recursion, and every sum is divided by the
    number of terms. BJSTAT fills /STATCB/, and overwrites /PLOTCB/ for its plot.

    Parameters
    ----------
    w : array_like
        The series.
    iterm, lterm : int
        The indices of the first and last terms, from 1.
    kmax : int
        How many autocorrelations to compute. It is cut to 400, or raised to LMAX.
    lmax : int
        The order of the autoregression, from 0 to 25.
    job : Job, default None
        The run to join. None starts a new one on ibm360.

    Returns
    -------
    Call
        With `kmax` as it was used, and the results in `statcb`.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen.legacy import bjstat
    >>> sunspots = bj.datasets.load("sunspots").values[:, 0]
    >>> phi = bjstat(sunspots, 1, 100, 12, 2).statcb.phi
    >>> round(phi[2, 1], 1), round(phi[2, 2], 1)
    (1.3, -0.6)
    """
    call = Arguments(job, MACHINE)
    iterm, lterm, kmax, lmax = integers(iterm=iterm, lterm=lterm, kmax=kmax, lmax=lmax)
    [w_] = _series(call, "ITERM", iterm, lterm, {"W": w})
    return call.done(kmax=_bjstat(call.job, w_, iterm, lterm, kmax, lmax))


def bjres(
    dat: ArrayLike, w: ArrayLike, fcst: Output, res: Output, iwterm: int, lterm: int, lmax: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Compute the residuals and one-step forecasts of the autoregression that BJSTAT fitted.

        RES(t) = W(t) - PHI(LMAX,1) W(t-1) - ... - PHI(LMAX,LMAX) W(t-LMAX)
        FCST(t) = DAT(t) - RES(t)

    Both start at index IWTERM + LMAX. BJRES reads PHI from /STATCB/.

    Parameters
    ----------
    dat : array_like
        The series before differencing.
    w : array_like
        The differenced series.
    fcst, res : ndarray or None
        Receive the one-step forecasts of DAT and the residuals. None makes a new array.
    iwterm, lterm : int
        The indices of the first and last terms of W, from 1.
    lmax : int
        The order of the autoregression, from 0 to 25.
    job : Job, default None
        The run in which `bjstat` made the fit. None will do only if LMAX is 0.

    Returns
    -------
    Call
        With `fcst` and `res`.

    Examples
    --------
    >>> from pyboxjen.legacy import bjres, bjstat
    >>> w = [-1, 1, -1, 1]
    >>> job = bjstat(w, 1, 4, 1, 1).job
    >>> bjres(w, w, None, None, 1, 4, 1, job=job).res.tolist()
    [0.0, 0.25, -0.25, 0.25]
    """
    call = Arguments(job, MACHINE)
    iwterm, lterm, lmax = integers(iwterm=iwterm, lterm=lterm, lmax=lmax)
    arrays = _series(call, "IWTERM", iwterm, lterm, {"DAT": dat, "W": w}, FCST=fcst, RES=res)
    check.model(call.job, iwterm, lterm, lmax)
    if lmax > 0 and not any(call.job.statcb.phi.row(lmax, lmax)):
        raise InputError(
            f"BJRES takes its AR({lmax}) parameters from /STATCB/, which holds none. "
            "Call bjstat first, and pass its job: bjres(..., job=bjstat(...).job)."
        )
    dat_, w_, fcst_, res_ = arrays
    _bjres(call.job, dat_, w_, fcst_, res_, iwterm, lterm, lmax)
    return call.done()


def _format_text(pform: str | Iterable[str | bytes]) -> str:
    """A FORMAT that is given whole, or in the four-character words that FORTRAN kept it in."""
    words = [pform] if isinstance(pform, str | bytes) or not np.iterable(pform) else list(pform)
    texts = [word.decode("latin-1") if isinstance(word, bytes) else word for word in words]
    if not all(isinstance(text, str) for text in texts):
        raise InputError(
            "PFORM must be a FORMAT's text, such as '(1X,I4,2F10.2,51A1)', or a list of its words."
        )
    return "".join(str(text).ljust(4) for text in texts)


def bjplot(
    x: ArrayLike, y: ArrayLike, pform: str | Iterable[str | bytes], *, job: Job | None = None
) -> Call:
    """Plot two series on the printer, one line for each term.

    X is marked X, Y is marked *, and zero is marked with a point. BJPLOT reads /PLOTCB/.

    Parameters
    ----------
    x, y : array_like
        The two series.
    pform : str, or sequence of str or bytes
        The FORMAT of a line, which prints the index, X, Y and then NPTS characters. It may be cut
        into four-character words, as FORTRAN held it.
    job : Job, default None
        The run whose `plotcb` holds the scale and the range of terms. None is refused.

    Returns
    -------
    Call
        With the plot in `listing`.

    Examples
    --------
    >>> from pyboxjen.legacy import Job, bjplot
    >>> job = Job("ibm360")
    >>> plot = job.plotcb
    >>> plot.minv, plot.maxv, plot.npts, plot.iline, plot.lline = 0, 8, 9, 1, 2
    >>> print(bjplot([2, 8], [8, 5], "(I2,2F4.0,1X,9A1)", job=job).listing, end="")
     1  2.  8. . X     *
     2  8.  5. .    *  X
    """
    remedy = "Make a Job, and set minv, maxv, npts, iline and lline in its plotcb."
    call = Arguments(job_holding(job, "BJPLOT", "its scale from /PLOTCB/", remedy), MACHINE)
    plotcb = call.job.plotcb
    call.job.require("LLINE", plotcb.lline, 1, check.MAX_TERMS, "Set it in job.plotcb.")
    x_, y_ = _series(call, "ILINE", plotcb.iline, plotcb.lline, {"X": x, "Y": y})
    form = parse_format(_format_text(pform), call.job.machine.fortran_g)
    for doubt in form.doubts:
        call.job.warn("FORMAT", f"PFORM: {doubt}")
    _bjplot(call.job, x_, y_, form)
    return call.done()


def bjarma(
    dat: ArrayLike, w: ArrayLike, fcst: Output, res: Output, e: Output, iwterm: int, lterm: int,
    kmax: int, lmax: int, t1: float, t2: float, lsea: int, *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Fit an autoregression to a series, given its moving-average parameters.

    The moving average is taken out first, by the first of these if LSEA is 2 or more:

        W(t) = (1 - T1 B) (1 - T2 B^LSEA) E(t)
        W(t) = (1 - T1 B - T2 B^2) E(t)

    B steps back in time. Then BJSTAT and BJRES run on E, so /STATCB/ and /PLOTCB/ change.

    Parameters
    ----------
    dat : array_like
        The series before differencing.
    w : array_like
        The differenced series.
    fcst, res : ndarray or None
        Receive the one-step forecasts of DAT and the residuals. None makes a new array.
    e : ndarray or None
        Receives W with the moving average taken out.
    iwterm, lterm : int
        The indices of the first and last terms of W, from 1.
    kmax : int
        How many autocorrelations to compute. It is cut to 400, or raised to LMAX.
    lmax : int
        The order of the autoregression, from 0 to 25.
    t1, t2 : float
        The moving-average parameters.
    lsea : int
        The length of a season. Under 2, there is none, and T2 acts at lag 2.
    job : Job, default None
        The run to join. None starts a new one on ibm360.

    Returns
    -------
    Call
        With `fcst`, `res`, `e`, `kmax`, and `iwterm`, which is raised to LSEA + 2 if it is lower.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen.legacy import bjarma, bjdiff
    >>> y = bj.datasets.load("dow_jones").values[:, 0]
    >>> w = bjdiff(y, None, 1, 78, 1, 0, 0).w
    >>> call = bjarma(y, w, None, None, None, 2, 78, 12, 1, 0.4, 0.0, 0)
    >>> round(call.statcb.phi[1, 1], 2)
    0.71
    """
    call = Arguments(job, MACHINE)
    iwterm, lterm, kmax, lmax, lsea = integers(
        iwterm=iwterm, lterm=lterm, kmax=kmax, lmax=lmax, lsea=lsea
    )
    dat_, w_, fcst_, res_, e_ = _series(
        call, "IWTERM", iwterm, lterm, {"DAT": dat, "W": w}, FCST=fcst, RES=res, E=e
    )
    t1, t2 = call.real("T1", t1), call.real("T2", t2)
    iwterm, kmax = _bjarma(
        call.job, dat_, w_, fcst_, res_, e_, iwterm, lterm, kmax, lmax, t1, t2, lsea
    )
    return call.done(iwterm=iwterm, kmax=kmax)


def bjmasr(
    dat: ArrayLike, w: ArrayLike, fcst: Output, res: Output, e: Output, iwterm: int, lterm: int,
    kmax: int, lmax: int, t1: float | None, t2: float | None, lsea: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Search a grid for the moving-average parameters that leave the smallest residuals.

    BJMASR reads the grid from /MASR/, and calls BJARMA at each point, so /STATCB/ and /PLOTCB/
    change. They and the arrays end as the last point left them: call `bjarma` for the best one.

    Parameters
    ----------
    dat : array_like
        The series before differencing.
    w : array_like
        The differenced series.
    fcst, res : ndarray or None
        Receive the one-step forecasts of DAT and the residuals. None makes a new array.
    e : ndarray or None
        Receives W with the moving average taken out.
    iwterm, lterm : int
        The indices of the first and last terms of W, from 1.
    kmax : int
        How many autocorrelations to compute. It is cut to 400, or raised to LMAX.
    lmax : int
        The order of the autoregression, from 0 to 25.
    t1, t2 : float or None
        Outputs. The values given are not used.
    lsea : int
        The length of a season. Under 2, there is none, and T2 acts at lag 2.
    job : Job, default None
        The run whose `masr` holds the grid. None is refused.

    Returns
    -------
    Call
        With the best `t1` and `t2`, and with `fcst`, `res`, `e`, `iwterm` and `kmax`.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen.legacy import bjdiff, bjmasr
    >>> y = bj.datasets.load("dow_jones").values[:, 0]
    >>> first = bjdiff(y, None, 1, 78, 1, 0, 0)
    >>> first.masr.nsrt1, first.masr.t1min, first.masr.t1max = 9, 0.1, 0.9
    >>> best = bjmasr(y, first.w, None, None, None, 2, 78, 12, 1, None, None, 0, job=first.job)
    >>> round(best.t1, 2)
    0.4
    """
    remedy = "Make a Job, and set nsrt1, t1min, t1max, nsrt2, t2min and t2max in its masr."
    call = Arguments(job_holding(job, "BJMASR", "its grid from /MASR/", remedy), MACHINE)
    iwterm, lterm, kmax, lmax, lsea = integers(
        iwterm=iwterm, lterm=lterm, kmax=kmax, lmax=lmax, lsea=lsea
    )
    dat_, w_, fcst_, res_, e_ = _series(
        call, "IWTERM", iwterm, lterm, {"DAT": dat, "W": w}, FCST=fcst, RES=res, E=e
    )
    iwterm, kmax, t1, t2 = _bjmasr(
        call.job, dat_, w_, fcst_, res_, e_, iwterm, lterm, kmax, lmax, lsea
    )
    return call.done(iwterm=iwterm, kmax=kmax, t1=t1, t2=t2)


def main1(cards: str | Iterable[str], *, job: Job | None = None) -> Call:
    """Run Chien's identification program on a deck.

    For each model card it differences the series, fits an autoregression and examines the
    residuals; then it plots the last model's forecasts. It uses /STATCB/ and /PLOTCB/.

    Parameters
    ----------
    cards : str, or iterable of str
        The deck's text, or its cards. To run a file, use `pyboxjen.run_deck`.
    job : Job, default None
        The run to join. None starts a new one on ibm360.

    Returns
    -------
    Call
        With the printout in `listing`, and its numbers in `results`.

    Examples
    --------
    >>> from pathlib import Path
    >>> from pyboxjen.legacy import main1
    >>> cards = Path("fixtures/decks/gnp_identify.deck").read_text(encoding="ascii")
    >>> main1(cards).listing.splitlines()[0]
    ' BOXJEN PRELIMINARY IDENTIFICATION'
    """
    call = Arguments(job, MACHINE)
    _main1(call.loaded(cards))
    return call.done()


def main2(cards: str | Iterable[str], *, job: Job | None = None) -> Call:
    """Run Chien's estimation program on a deck.

    It differences the series, searches a grid of moving-average parameters, fits the best model and
    plots its forecasts. It uses /STATCB/, /PLOTCB/ and /MASR/.

    Parameters
    ----------
    cards : str, or iterable of str
        The deck's text, or its cards. To run a file, use `pyboxjen.run_deck`.
    job : Job, default None
        The run to join. None starts a new one on ibm360.

    Returns
    -------
    Call
        With the printout in `listing`, and its numbers in `results`.

    Examples
    --------
    >>> from pathlib import Path
    >>> from pyboxjen.legacy import main2
    >>> cards = Path("fixtures/decks/gnp_estimate.deck").read_text(encoding="ascii")
    >>> main2(cards).listing.splitlines()[0]
    ' BOXJEN PRELIMINARY ESTIMATION'
    """
    call = Arguments(job, MACHINE)
    _main2(call.loaded(cards))
    return call.done()
