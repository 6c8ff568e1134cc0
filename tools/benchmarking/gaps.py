"""Fits of series with missing values.

Times are CPU times on one BLAS thread, and include the standard errors.
"""

import time
import tracemalloc
import warnings
from collections.abc import Iterator

import numpy as np

import pyboxjen as bj
from benchmarking import Measurement
from benchmarking.models_problems import seasonal_problem
from benchmarking.timing import Job, Timing, duration, race, timed, warm_up


def _arma(rows: int) -> Job:
    return Job(bj.Process(phi=0.7, theta=-0.4, mean=3.0).simulate(rows, seed=0), (1, 0, 1))


def _airline(rows: int, period: int) -> Job:
    problem = seasonal_problem(rows, period, mixed=False)
    return Job(problem.data, problem.order, problem.seasonal)


def _with_gaps(job: Job) -> Job:
    """The job with a tenth of its values missing."""
    missing = np.random.default_rng(1).random(job.data.shape) < 0.1
    return job._replace(data=np.where(missing, np.nan, job.data))


def _statsmodels(job: Job) -> Timing:
    from statsmodels.tsa.api import SARIMAX

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        start = time.process_time()
        loglik = SARIMAX(job.data, order=job.order, trend="c").fit(disp=False).llf
        seconds = time.process_time() - start
    return Timing(seconds, seconds, loglik)


def _peak_allocation(job: Job) -> int:
    tracemalloc.start()
    try:
        timed(job)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _gaps() -> Iterator[Measurement]:
    small, large = _with_gaps(_arma(20_000)), _with_gaps(_arma(200_000))
    ours, peer, longer = race(small, 3, timed, _statsmodels, lambda _: timed(large))
    ratio, gain = peer.seconds / ours.with_errors, round(ours.loglik - peer.loglik, 3) + 0.0
    yield Measurement(
        "ARMA(1,1), 20,000 rows, a tenth missing",
        f"{duration(ours.with_errors)}; statsmodels {duration(peer.seconds)} "
        f"({ratio:.1f}×, log-likelihood {gain:+.3f})",
        "2×",
        ratio >= 2 and gain >= 0,
    )
    slower = longer.with_errors / ours.with_errors
    larger = _peak_allocation(large) / _peak_allocation(small)
    yield Measurement(
        "ten times the rows and the gaps",
        f"{slower:.1f}× the time, {larger:.1f}× the memory",
        "at most 15×",
        max(slower, larger) <= 15,
    )
    (hourly,) = race(_with_gaps(_airline(2000, 168)), 2, timed)
    work = "airline model, period 168, 2,000 rows, a tenth missing"
    yield Measurement(work, duration(hourly.with_errors))


def run() -> Iterator[Measurement]:
    """Every row of the table."""
    # A thread limit reaches only the libraries that are loaded when it is set.
    import statsmodels.tsa.api  # noqa: F401

    warm_up()
    yield from _gaps()
