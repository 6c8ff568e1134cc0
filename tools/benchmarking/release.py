"""Times the same fits in this code and in an earlier release, which comes from git.

The release runs in a process of its own. The two take turns, so that both meet the same load.
This module imports pyboxjen only where it fits, since that process must find its own.
"""

import io
import subprocess
import sys
import tarfile
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

RELEASE = "0fff6cb"
ROOT = Path(__file__).parents[2]


class Job(NamedTuple):
    """Data and a model. With `x`, the data respond to it through Input(3, 0, 1)."""

    data: np.ndarray
    order: tuple[int, int, int]
    seasonal: tuple[int, int, int, int] | None = None
    constant: bool | None = None
    x: np.ndarray | None = None


class Timing(NamedTuple):
    """CPU seconds without and with the standard errors, and the log-likelihood; NaN if refused."""

    seconds: float
    with_errors: float
    loglik: float


def timed(job: Job) -> Timing:
    """A default fit."""
    import pyboxjen as bj

    model: dict[str, Any] = {"order": job.order, "seasonal": job.seasonal, "constant": job.constant}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        start = time.process_time()
        try:
            if job.x is not None:
                fit = bj.TransferFunction(bj.Input(3, 0, 1), **model).fit(job.data, job.x)
            else:
                fit = (bj.VARMA if job.data.ndim > 1 else bj.ARIMA)(**model).fit(job.data)
            loglik, seconds = fit.loglik, time.process_time() - start
        except bj.InputError:
            return Timing(np.nan, np.nan, np.nan)
        _ = fit.parameter_covariance
    return Timing(seconds, time.process_time() - start, loglik)


def _warm_up() -> None:
    """Load what a fit needs; a thread limit reaches only the libraries that are loaded."""
    timed(Job(np.random.default_rng(0).normal(size=50), (1, 0, 1)))
    threadpool_limits(1)


def _enter(folder: str) -> None:
    sys.path.insert(0, folder)
    _warm_up()
    assert sys.modules["pyboxjen"].__file__.startswith(folder)


def _unpacked() -> Path:
    folder = ROOT / "build" / "benchmark" / RELEASE
    if not folder.exists():
        command = ["git", "-C", str(ROOT), "archive", RELEASE, "pyboxjen"]
        archive = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
        partial = folder.with_suffix(".partial")
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(partial, filter="data")
        partial.rename(folder)
    return folder


@contextmanager
def released() -> Iterator[Callable[[Job], Timing]]:
    """`timed` as the release would do it."""
    _warm_up()
    with ProcessPoolExecutor(1, get_context("spawn"), _enter, (str(_unpacked()),)) as pool:
        yield lambda job: pool.submit(timed, job).result()


def race(job: Job, rounds: int, *contestants: Callable[[Job], Timing]) -> list[Timing]:
    """Each contestant's least times, over some rounds in which they take turns."""
    times = [[contestant(job) for contestant in contestants] for _ in range(rounds)]
    return [Timing(*least) for least in np.min(times, axis=0).tolist()]


def duration(seconds: float) -> str:
    """Three digits and a unit."""
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"
