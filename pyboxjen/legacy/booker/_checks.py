"""Refusals that name the series at fault, and the answers to IMSL's error codes."""

from math import isfinite, sqrt

from pyboxjen._wording import option
from pyboxjen.errors import InputError
from pyboxjen.fortran import Matrix, Real
from pyboxjen.legacy._job import Job

_LARGEST_INTEGER = 2**31 - 1
AFTER_MACORR = "Call macorr first, and pass its job: job=macorr(...).job."
_MODERN = "pyboxjen.yule_walker and pyboxjen.VARMA have no such limit."


def series_count(job: Job, nseries: int) -> None:
    job.require("NSERIES", nseries, 1, 11, f"The limit is 11 series; {_MODERN}")


def lags(job: Job, name: str, count: int) -> None:
    job.require(name, count, 1, 10, f"The limit is 10 lags; {_MODERN}")


def _all_series(nseries: int) -> str:
    return "series 1" if nseries == 1 else f"series 1 to {nseries}"


def _rows_needed(nl: int, nseries: int, ic: int) -> int:
    # The block Toeplitz matrix of order p has rank NOB + p - 1 at most.
    order = max(nl - 1, 1)
    for_chi_squared = 2 * nseries + 1 if ic >= 1 else 0
    return max((order + 1) * nseries - order + 1, nl + 1, for_chi_squared)


def fit_sizes(job: Job, nob: int, nl: int, nseries: int, ic: int) -> None:
    series_count(job, nseries)
    lags(job, "NL", nl)
    if nob < _rows_needed(nl, nseries, ic):
        allowed = [count for count in range(1, nl) if _rows_needed(count, nseries, ic) <= nob]
        raise job.refusal(
            "NOB",
            f"too few rows: NOB is {nob}, and {_all_series(nseries)} with NL = {nl} and IC = {ic} "
            f"need {_rows_needed(nl, nseries, ic)}. Give more rows or fewer series"
            + (f", or lower NL to {allowed[-1]}." if allowed else "."),
        )


def forecast_sizes(job: Job, ip: int, it: int, nforc: int, nseries: int, nob: int) -> None:
    series_count(job, nseries)
    lags(job, "IP", ip)
    job.require("NFORC", nforc, 1, 10, f"The limit is 10 forecasts; {_MODERN}")
    too_few = f"There are too few rows of {_all_series(nseries)} for IP = {ip}."
    job.require("NOB", nob, ip, _LARGEST_INTEGER, too_few)
    job.require("IT", it, ip, nob, "It is the origin, and needs IP rows up to it.")


def last_analysis(job: Job, ic: int, nl: int) -> None:
    if ic >= nl > 1:
        job.warn(
            "IC",
            f"{job.place('IC')}: IC is {ic}, but with NL = {nl} the canonical analyses end at "
            f"order {nl - 1}, as in the original. Raise NL above the last order that you want.",
        )


def autocovariances_left(job: Job, routine: str, nseries: int) -> None:
    rows = job.partl.c.block(nseries, 1)
    if not any(map(any, rows)):
        raise InputError(
            f"{routine} takes its autocovariances from /PARTL/, which holds none. {AFTER_MACORR}"
        )
    data_covariance(job, rows)


def autoregression_left(job: Job, ip: int, nseries: int) -> None:
    """Warn if /CANL/ still holds what MPARTL left there, and that is not an AR(IP)."""
    steps = [step for step in job.results if step["routine"] == "MPARTL"]
    siga, phi = job.canl.siga.block(nseries, nseries), job.canl.phi.block(nseries, 1)
    orders = {
        "SIGA": [step["order"] for step in steps if step.get("sigma") == siga],
        "PHI": [step["order"] for step in steps if "phi" in step and step["phi"][0] == phi],
    }
    stale = [f"{name} of order {at[-1]}" for name, at in orders.items() if at and ip not in at]
    if stale:
        job.warn(
            "CANL",
            f"CANANAL heads its output AR({ip}), but /CANL/ holds {' and '.join(stale)}. The "
            "eigenvalues come from SIGA, and PHI STAR from PHI. For the analysis of "
            f"AR({ip}), call macorr with IC = {ip} and NL = {ip + 1}.",
        )


def varying(job: Job, z: Matrix[Real], nob: int, nseries: int) -> None:
    for j in range(1, nseries + 1):
        if all(z[i, j] == z[1, j] for i in range(2, nob + 1)):
            raise job.refusal(
                f"Z(1,{j})",
                f"series {j} is constant: every value is {z[1, j]:g}. "
                "Drop it, or check NSERIES and the FORMAT.",
            )


def covariance(job: Job, name: str, rows: list[list[Real]], remedy: str) -> None:
    """Refuse a matrix that is not positive definite, by eliminating one series after another."""
    size = len(rows)
    for j in range(size):
        if not (rows[j][j] > 0 and all(map(isfinite, rows[j]))):
            raise InputError(
                f"{name} is singular or out of range: series {j + 1} has variance "
                f"{rows[j][j]:g}. {remedy}"
            )
    scales = [sqrt(rows[j][j]) for j in range(size)]
    left = [[rows[i][j].real / scales[i] / scales[j] for j in range(size)] for i in range(size)]
    for j in range(size):
        # Gauss-Jordan steps leave in column j its regression on the series before it.
        if left[j][j] <= 8 * size * job.real.EPSILON:
            partners = ", ".join(str(i + 1) for i in range(j) if abs(left[i][j]) > 1e-3)
            state = "singular" if left[j][j] > -1e-3 else "not positive definite"
            raise InputError(
                f"{name} is {state} on {job.machine.name}: series {j + 1} has no variance apart "
                f"from series {partners}. {remedy}"
            )
        left[j] = [value / left[j][j] for value in left[j]]
        for i in range(size):
            if i != j:
                left[i] = [a - left[i][j] * b for a, b in zip(left[i], left[j], strict=True)]


def data_covariance(job: Job, rows: list[list[Real]]) -> None:
    covariance(job, "the covariance matrix C(0)", rows, "Drop or rescale one of these series.")


def residual_covariance(job: Job, name: str, rows: list[list[Real]]) -> None:
    covariance(job, name, rows, "Lower NL, drop one of these series, or give more rows.")


def given_covariance(job: Job, sigma: Matrix[Real], nseries: int) -> None:
    rows = sigma.block(nseries, nseries)
    covariance(job, "the covariance matrix SIGMA", rows, "Check SIGMA's rows.")
    for i in range(nseries):
        for j in range(i):
            if abs(rows[i][j].real - rows[j][i]) > 1e-3 * sqrt(rows[i][i]) * sqrt(rows[j][j]):
                job.warn("symmetry", f"SIGMA({i + 1},{j + 1}) differs from SIGMA({j + 1},{i + 1}).")


def ier(job: Job, code: int, routine: str, subject: str, nseries: int) -> None:
    """CHKIER in the reference: a terminal code stops the run, and any other is a warning."""
    message = f"{routine} returned IER = {code} for {subject} of {_all_series(nseries)}."
    if code >= 128:
        raise InputError(
            f"{message} The series are too nearly collinear, or out of range, for "
            f"{job.machine.name}. Rescale them, drop one, or use "
            + option("machine", "ieee64")
            + "."
        )
    if code:
        job.warn("IER", message)


def lagged_determinant(job: Job, code: int, lag: int, nseries: int) -> None:
    """Only lag 0 must be regular; a later lag's determinant may well be zero."""
    if lag == 0:
        ier(job, code, "LINV3F", "R(0)", nseries)
    elif code:
        job.warn("IER", f"LINV3F returned IER = {code}: R({lag}) is singular, with determinant 0.")
