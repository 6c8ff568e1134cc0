"""Booker's routines under their original argument lists.

Array element (I,J,K) is `array[I - 1, J - 1, K - 1]`, so the lag is the last axis. An output array
is a float array, changed in place, or None. Without `job`, each call is a new run on ieee64.
"""

from typing import Any

from numpy.typing import ArrayLike, NDArray

from pyboxjen.fortran import Cube, Matrix, Real, Vector
from pyboxjen.legacy._call import Arguments, Call, integers
from pyboxjen.legacy._job import Job
from pyboxjen.legacy.booker import _checks as check
from pyboxjen.legacy.booker.cananal import cananal as _cananal
from pyboxjen.legacy.booker.forcst import forcst as _forcst
from pyboxjen.legacy.booker.macorr import macorr as _macorr
from pyboxjen.legacy.booker.madd3 import madd3 as _madd3
from pyboxjen.legacy.booker.mmult import mmult as _mmult
from pyboxjen.legacy.booker.mpartl import mpartl as _mpartl
from pyboxjen.legacy.booker.mprod3 import mprod3 as _mprod3
from pyboxjen.legacy.booker.mprod31 import mprod31 as _mprod31
from pyboxjen.legacy.booker.msub3 import msub3 as _msub3
from pyboxjen.legacy.booker.mtra3 import mtra3 as _mtra3

Output = NDArray[Any] | None
MACHINE = "ieee64"


def macorr(
    z: ArrayLike, nob: int, nl: int, nseries: int, ic: int, *, job: Job | None = None
) -> Call:
    """Correlate Z to lag NL, fit AR(1) to AR(NL), and analyse those up to order IC.

    Leaves `partl`, `canl`, and the printed figures in `results`.
    """
    call = Arguments(job, MACHINE)
    nob, nl, nseries, ic = integers(nob=nob, nl=nl, nseries=nseries, ic=ic)
    check.fit_sizes(call.job, nob, nl, nseries, ic)
    _macorr(call.job, call.input(Matrix, "Z", z, nob, nseries), nob, nl, nseries, ic)
    return call.done()


def mpartl(ic: int, z: ArrayLike, nob: int, nl: int, nseries: int, *, job: Job) -> Call:
    """Fit AR(1) to AR(NL) to the autocovariances in `job.partl`. Leaves `canl`."""
    call = Arguments(job, MACHINE)
    ic, nob, nl, nseries = integers(ic=ic, nob=nob, nl=nl, nseries=nseries)
    check.fit_sizes(call.job, nob, nl, nseries, ic)
    check.data_covariance(call.job, call.job.partl.c.block(nseries, 1))
    _mpartl(call.job, ic, call.input(Matrix, "Z", z, nob, nseries), nob, nl, nseries)
    return call.done()


def cananal(ip: int, nseries: int, z: ArrayLike, nob: int, *, job: Job) -> Call:
    """The canonical analysis of the AR(IP) in `job.canl`, with C(0) from `job.partl`."""
    call = Arguments(job, MACHINE)
    ip, nseries, nob = integers(ip=ip, nseries=nseries, nob=nob)
    check.lags(call.job, "IP", ip)
    check.fit_sizes(call.job, nob, ip, nseries, ip)
    check.data_covariance(call.job, call.job.partl.c.block(nseries, 1))
    check.given_covariance(call.job, call.job.canl.siga, nseries)
    _cananal(call.job, ip, nseries, call.input(Matrix, "Z", z, nob, nseries), nob)
    return call.done()


def forcst(
    ip: int, it: int, nforc: int, nseries: int, nob: int, z: ArrayLike, zhat: Output,
    phi: ArrayLike, sigma: ArrayLike, v: Output, *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Forecast an AR(IP) NFORC steps from row IT. Leaves `zhat` and the variances `v`."""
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


def _sizes(call: Arguments, nseries: int, **subscripts: int) -> list[int]:
    values = integers(nseries=nseries, **subscripts)
    check.series_count(call.job, values[0])
    for name, value in zip(subscripts, values[1:], strict=True):
        call.job.require(name.upper(), value, 1, 1_000_000, "FORTRAN subscripts start at 1.")
    return values


def _planes(
    call: Arguments, a: ArrayLike, k: int, b: ArrayLike, l: int, c: Output, m: int, nseries: int
) -> tuple[Cube[Real], int, Cube[Real], int, Cube[Real], int, int]:
    n, k, l, m = _sizes(call, nseries, k=k, l=l, m=m)
    a_, b_ = call.input(Cube, "A", a, n, n, k), call.input(Cube, "B", b, n, n, l)
    return a_, k, b_, l, call.output(Cube, "C", c, n, n, m), m, n


def mprod3(
    a: ArrayLike, k: int, b: ArrayLike, l: int, c: Output, m: int, nseries: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Plane M of `c` becomes plane K of A times plane L of B."""
    call = Arguments(job, MACHINE)
    _mprod3(call.job, *_planes(call, a, k, b, l, c, m, nseries))
    return call.done()


def msub3(
    a: ArrayLike, k: int, b: ArrayLike, l: int, c: Output, m: int, nseries: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Plane M of `c` becomes plane K of A less plane L of B."""
    call = Arguments(job, MACHINE)
    _msub3(*_planes(call, a, k, b, l, c, m, nseries))
    return call.done()


def madd3(
    a: ArrayLike, k: int, b: ArrayLike, l: int, c: Output, m: int, nseries: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """Plane M of `c` becomes plane K of A plus plane L of B."""
    call = Arguments(job, MACHINE)
    _madd3(*_planes(call, a, k, b, l, c, m, nseries))
    return call.done()


def mtra3(a: ArrayLike, k: int, at: Output, nseries: int, *, job: Job | None = None) -> Call:
    """Plane K of `at` becomes the transpose of plane K of A."""
    call = Arguments(job, MACHINE)
    n, k = _sizes(call, nseries, k=k)
    _mtra3(call.input(Cube, "A", a, n, n, k), k, call.output(Cube, "AT", at, n, n, k), n)
    return call.done()


def mmult(
    a: ArrayLike, b: ArrayLike, c: Output, iflag: int, nseries: int, *, job: Job | None = None
) -> Call:
    """`c` becomes A times B, or A times B's transpose if IFLAG is 1."""
    call = Arguments(job, MACHINE)
    [n], [iflag] = _sizes(call, nseries), integers(iflag=iflag)
    a_, b_ = call.input(Matrix, "A", a, n, n), call.input(Matrix, "B", b, n, n)
    _mmult(call.job, a_, b_, call.output(Matrix, "C", c, n, n), iflag, n)
    return call.done()


def mprod31(
    a: ArrayLike, k: int, b: ArrayLike, n: int, l: int, c: Output, ns: int,
    *, job: Job | None = None,
) -> Call:  # fmt: skip
    """`c` becomes plane K of A times row L of B, which has N rows."""
    call = Arguments(job, MACHINE)
    ns, k, n, l = _sizes(call, ns, k=k, n=n, l=l)
    call.job.require("L", l, 1, n, "It is a row of B.")
    a_, b_ = call.input(Cube, "A", a, ns, ns, k), call.input(Matrix, "B", b, l, ns, first=l)
    _mprod31(call.job, a_, k, b_, l, call.output(Vector, "C", c, ns), ns)
    return call.done()
