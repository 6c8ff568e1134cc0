"""Chien's routines under their original argument lists.

Array element I is `array[I - 1]`. An output array is a float array, changed in place, or None.
Without `job`, each call is a new run on ibm360.
"""

from collections.abc import Iterable
from typing import Any

from numpy.typing import ArrayLike, NDArray

from pyboxjen.errors import InputError
from pyboxjen.fortran import Real, Vector, parse_format
from pyboxjen.legacy._call import Arguments, Call, integers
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

Output = NDArray[Any] | None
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
    """Difference Y at lags NDIFF1 and NDIFF2, and remove the mean if IAVG is 1. Leaves `w`."""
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
    """Moments, KMAX autocorrelations and an AR(LMAX) fit of W. Leaves `kmax` and `statcb`."""
    call = Arguments(job, MACHINE)
    iterm, lterm, kmax, lmax = integers(iterm=iterm, lterm=lterm, kmax=kmax, lmax=lmax)
    [w_] = _series(call, "ITERM", iterm, lterm, {"W": w})
    return call.done(kmax=_bjstat(call.job, w_, iterm, lterm, kmax, lmax))


def bjres(
    dat: ArrayLike, w: ArrayLike, fcst: Output, res: Output, iwterm: int, lterm: int, lmax: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Residuals and forecasts under the AR(LMAX) in the job's `statcb`. Leaves `fcst`, `res`."""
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


def bjplot(x: ArrayLike, y: ArrayLike, pform: str, *, job: Job) -> Call:
    """Plot X and Y under the FORMAT `pform`, over the range and scale set in `job.plotcb`."""
    call = Arguments(job, MACHINE)
    plotcb = call.job.plotcb
    call.job.require("LLINE", plotcb.lline, 1, check.MAX_TERMS, "Set it in job.plotcb.")
    x_, y_ = _series(call, "ILINE", plotcb.iline, plotcb.lline, {"X": x, "Y": y})
    _bjplot(call.job, x_, y_, parse_format(pform))
    return call.done()


def bjarma(
    dat: ArrayLike, w: ArrayLike, fcst: Output, res: Output, e: Output, iwterm: int, lterm: int,
    kmax: int, lmax: int, t1: float, t2: float, lsea: int, *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Fit AR(LMAX) under the moving average T1, T2. Leaves `fcst`, `res`, `e`, `iwterm`, `kmax`."""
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
    kmax: int, lmax: int, t1: float | None, t2: float | None, lsea: int, *, job: Job,
) -> Call:  # fmt: skip
    """Search the grid set in `job.masr`. Leaves the best `t1` and `t2`, and what `bjarma` does.

    The values given for T1 and T2 are not used. The arrays are those of the last grid point.
    """
    call = Arguments(job, MACHINE)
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
    """Run the identification program on a deck's text, or on its cards."""
    call = Arguments(job, MACHINE)
    _main1(call.loaded(cards))
    return call.done()


def main2(cards: str | Iterable[str], *, job: Job | None = None) -> Call:
    """Run the estimation program on a deck's text, or on its cards."""
    call = Arguments(job, MACHINE)
    _main2(call.loaded(cards))
    return call.done()
