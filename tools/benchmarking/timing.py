"""Timing a fit beside its peers. They take turns, so that all meet the same load."""

import time
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

import pyboxjen as bj


class Job(NamedTuple):
    """Data and a model."""

    data: np.ndarray
    order: tuple[int, int, int]
    seasonal: tuple[int, int, int, int] | None = None
    constant: bool | None = None


class Timing(NamedTuple):
    """CPU seconds without and with the standard errors, and the log-likelihood; NaN if refused."""

    seconds: float
    with_errors: float
    loglik: float


def timed(job: Job) -> Timing:
    """A default fit."""
    model: dict[str, Any] = {"order": job.order, "seasonal": job.seasonal, "constant": job.constant}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        start = time.process_time()
        try:
            fit = (bj.VARMA if job.data.ndim > 1 else bj.ARIMA)(**model).fit(job.data)
            loglik, seconds = fit.loglik, time.process_time() - start
        except bj.InputError:
            return Timing(np.nan, np.nan, np.nan)
        _ = fit.parameter_covariance
    return Timing(seconds, time.process_time() - start, loglik)


def warm_up() -> None:
    """Load what a fit needs; a thread limit reaches only the libraries that are loaded."""
    timed(Job(np.random.default_rng(0).normal(size=50), (1, 0, 1)))
    threadpool_limits(1)


def race(job: Job, rounds: int, *contestants: Callable[[Job], Timing]) -> list[Timing]:
    """Each contestant's least times, over some rounds in which they take turns."""
    times = [[contestant(job) for contestant in contestants] for _ in range(rounds)]
    return [Timing(*least) for least in np.min(times, axis=0).tolist()]


def duration(seconds: float) -> str:
    """Three digits and a unit."""
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"
