"""Refusals of input that the originals would have crashed on, or garbled without a word."""

from pyboxjen._wording import option
from pyboxjen.errors import InputError
from pyboxjen.fortran import Real, Vector
from pyboxjen.legacy._job import Job

MAX_TERMS = 9999
_LARGEST_INTEGER = 2**31 - 1


def span(job: Job, name: str, first: int, lterm: int) -> None:
    job.require(name, first, 1, MAX_TERMS, "It is the index of the first term.")
    job.require("LTERM", lterm, first, MAX_TERMS, "Longer series are for pyboxjen.ARIMA.")


def _terms(job: Job, name: str, left: int, lmax: int, after: str) -> None:
    if left < lmax + 2:
        raise job.refusal(
            name,
            f"too few terms for the model: {after} leaves {max(left, 0)}, and LMAX = {lmax} "
            f"needs {lmax + 2}. Lower {name}, or give more terms.",
        )


def differences(job: Job, iterm: int, lterm: int, ndiff1: int, ndiff2: int) -> None:
    left = lterm - iterm + 1
    for name, lag in (("NDIFF1", ndiff1), ("NDIFF2", ndiff2)):
        job.require(name, lag, 0, _LARGEST_INTEGER, "It is the lag of a difference, or 0.")
        left -= lag
        _terms(job, name, left, 0, "differencing")


def order(job: Job, lmax: int) -> None:
    job.require("LMAX", lmax, 0, 25, "Higher orders are for pyboxjen.ARIMA.")


def model(job: Job, iwterm: int, lterm: int, lmax: int) -> None:
    order(job, lmax)
    _terms(job, "LMAX", lterm - iwterm + 1, lmax, "differencing")


def season(job: Job, iwterm: int, lterm: int, lmax: int, lsea: int) -> None:
    job.require("LSEA", lsea, 0, _LARGEST_INTEGER, "It is the season's length, or 0.")
    start = max(iwterm, lsea + 2)
    _terms(job, "LSEA", lterm - start + 1, lmax, f"starting at term {start}")


def data(job: Job, iterm: int, lterm: int) -> None:
    if iterm == lterm:
        _terms(job, "LTERM", 1, 0, "ITERM = LTERM")


def _without_variance(job: Job, name: str, cause: str, remedy: str) -> InputError:
    message = f"{cause} {remedy}, or set KMAX and LMAX to 0."
    if job.machine.fortran_g:
        message += (
            " Given a variance of zero, IBM's library printed IHC209I for each autocorrelation, "
            "took it as 0, and ended the job at the tenth; "
            + option("fix_ups", True)
            + " does so too."
        )
    return job.refusal(name, message)


def _constant(job: Job, dat: Vector[Real], iterm: int, lterm: int, lags: int) -> None:
    if len(set(dat.section(iterm, lterm))) == 1:
        name, remedy = f"DAT({iterm})", "Check the data and their FORMAT"
        cause = f"the series is constant: every term is {dat[iterm]:g}"
    else:
        name, cause, remedy = "NDIFF1", "the differenced series is constant", "Difference less"
    if lags > 0 and not job.machine.repair:
        raise _without_variance(job, name, f"{cause}, so it has no autocorrelations.", remedy)
    job.warn("constant", f"{job.place(name)}: {cause}. {remedy}.")


def differenced(
    job: Job, dat: Vector[Real], w: Vector[Real], iterm: int, iwterm: int, lterm: int, lags: int
) -> None:
    """`lags` is how many autocorrelations are wanted. With none, a constant series can run."""
    terms = [term.real for term in w.section(iwterm, lterm)]
    spread = max(terms) - min(terms)
    if spread == 0:
        _constant(job, dat, iterm, lterm, lags)
    elif spread <= 4 * job.real.EPSILON * max(abs(term.real) for term in dat.section(1, lterm)):
        job.warn(
            "rounding",
            f"a differenced series varies only by about the rounding error of {job.machine.name}, "
            "so its statistics mean little. Difference less, or use "
            + option("machine", "ieee64")
            + ".",
        )


def variance(job: Job, w: Vector[Real], iterm: int, lterm: int, var: Real, kmax: int) -> None:
    constant = len(set(w.section(iterm, lterm))) == 1 and w[iterm] - w[iterm] == job.zero
    if kmax > 0 and (constant or not var) and not job.machine.repair:
        raise _without_variance(
            job,
            "LMAX",
            f"terms {iterm} to {lterm} of the series or its residuals are constant, or too small "
            "to square, so they have no autocorrelations.",
            "Check the model, rescale the data",
        )


def grid(job: Job) -> None:
    for name, count in (("NSRT1", job.masr.nsrt1), ("NSRT2", job.masr.nsrt2)):
        job.require(name, count, 0, 10, "Search again around the best point for a finer grid.")
    for name in ("T1MIN", "T1MAX", "T2MIN", "T2MAX"):
        if abs(value := getattr(job.masr, name.lower())) > 2:
            job.warn(
                "grid",
                f"{job.place(name)}: {name} is {value:g}, where no moving average is invertible, "
                "so the errors will explode. Check the search card, and that it is not missing.",
            )


def plot(job: Job) -> None:
    plotcb = job.plotcb
    job.require("NPTS", plotcb.npts, 0, 135, "It is the plot's width.")
    if plotcb.minv == plotcb.maxv:
        raise job.refusal(
            "MAXV", f"MINV and MAXV are both {plotcb.minv}. Give the two ends of the plot's scale."
        )
    if max(abs(plotcb.minv * (plotcb.npts - 1)), abs(plotcb.maxv - plotcb.minv)) > _LARGEST_INTEGER:
        raise job.refusal("MINV", "the plot's scale overflows an INTEGER. Rescale the data.")
