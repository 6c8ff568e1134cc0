"""Default fits of real series, beside R's arima and drvarma; and long seasons.

Times are CPU times on one BLAS thread. Those beside a peer include the standard errors, as the
peers' fits do.
"""

import os
import shutil
import subprocess
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

import numpy as np

import pyboxjen as bj
from benchmarking import Measurement
from benchmarking.m3 import every_seventh
from benchmarking.timing import Job, Timing, duration, race, timed, warm_up

ROOT = Path(__file__).parents[2]
# A difference in log-likelihood that marks another maximum.
_OTHER_MAXIMUM = 0.01
# Each order, and whether the season has it too.
_MODELS = (
    ((0, 1, 1), False),
    ((1, 1, 1), False),
    ((2, 1, 2), False),
    ((0, 1, 1), True),
    ((1, 1, 1), True),
)


def _written(order: tuple[int, ...]) -> str:
    return f"({','.join(map(str, order))})"


def _maxima(gains: np.ndarray) -> str:
    higher, lower = (gains > _OTHER_MAXIMUM).sum(), (gains < -_OTHER_MAXIMUM).sum()
    return f"our maximum higher in {higher}, lower in {lower}"


def _r_seconds(jobs: list[Job]) -> np.ndarray:
    rows = ([*job.order, *(job.seasonal or (0, 0, 0, 1)), *job.data] for job in jobs)
    done = subprocess.run(
        ["Rscript", str(Path(__file__).with_name("arima.R"))],
        input="".join(" ".join(map(str, row)) + "\n" for row in rows),
        stdout=subprocess.PIPE,
        encoding="utf-8",
        check=True,
    )
    return np.array(done.stdout.split(), dtype=float)


def _m3() -> Iterator[Measurement]:
    sample = every_seventh()
    for order, seasonal in _MODELS:
        jobs = [
            Job(one.past, order, (*order, one.period) if seasonal else None)
            for one in sample
            if one.period > 1 or not seasonal
        ]
        ours = np.array([timed(job) for job in jobs]).T
        result = f"{duration(ours[0].mean())} ({duration(ours[1].mean())} with standard errors)"
        if shutil.which("Rscript"):
            theirs = _r_seconds(jobs)
            fitted = np.isfinite(theirs)
            result += (
                f"; R's arima {duration(theirs[fitted].mean())} "
                f"({theirs[fitted].sum() / ours[1, fitted].sum():.2f}×, fails on {(~fitted).sum()})"
            )
        yield Measurement(f"{_written(order) * (1 + seasonal)}, {len(jobs)} M3 series", result)


def _vector_series() -> Iterator[np.ndarray]:
    """Those that are bundled here or with statsmodels, and any that the shared folder has."""
    from statsmodels import datasets

    def changes(values: np.ndarray) -> np.ndarray:
        return np.diff(values, axis=0)

    yield bj.datasets.load("scc").values
    yield changes(bj.datasets.load("sales_lead").values)
    macro = datasets.macrodata.load_pandas().data
    for names in (["realgdp", "realcons", "realinv"], ["m1", "cpi"], ["realdpi", "realcons"]):
        yield changes(np.log(macro[names].to_numpy()))
    yield macro[["infl", "unemp", "tbilrate"]].to_numpy()
    yield datasets.interest_inflation.load_pandas().data[["Dp", "R"]].to_numpy()
    outside = Path(os.environ.get("PYBOXJEN_SHARED", ROOT.parent / "shared")) / "outside"
    for name, dates, period in (("gas_furnace", 0, 0), ("housing", 2, 12), ("hogs", 1, 0)):
        if (path := outside / f"{name}.csv").exists():
            values = np.loadtxt(path, delimiter=",", skiprows=1, encoding="utf-8")[:, dates:]
            yield values[period:] - values[:-period] if period else values


def _drvarma(job: Job) -> Timing:
    from drvarma import Model, MultiSeries

    # It is given standardised series, shifted to suit its Box-Cox transform with power 1.
    scale, (p, _, q) = job.data.std(axis=0), job.order
    series = MultiSeries((job.data - job.data.mean(axis=0)) / scale + 101)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        start = time.process_time()
        loglik = Model(series, p=p, q=q, lam=1, d=0, scale=1.0, include_mean=True).fit().loglik
        seconds = time.process_time() - start
    return Timing(seconds, seconds, loglik - len(job.data) * np.log(scale).sum())


def _vectors() -> Iterator[Measurement]:
    sample = list(_vector_series())
    for p in (1, 2):
        jobs = [Job(data, (p, 0, 1), constant=True) for data in sample]
        ours, peer = np.array([race(job, 3, timed, _drvarma) for job in jobs]).transpose(1, 2, 0)
        ratio, gains = geometric_mean(peer[1] / ours[1]), ours[2] - peer[2]
        yield Measurement(
            f"VARMA({p},1), {len(jobs)} real sets of series, geometric mean",
            f"{duration(geometric_mean(ours[1]))}; drvarma {ratio:.2f}× "
            f"({peer[1].sum() / ours[1].sum():.2f}× in total, {_maxima(gains)})",
            "1× drvarma, and no maximum below its",
            ratio >= 1 and not (gains < -_OTHER_MAXIMUM).any(),
        )


def _long_seasons() -> Iterator[Measurement]:
    daily = bj.Process(theta=0.4, seasonal_theta=0.6, d=1, seasonal_d=1, period=365)
    hourly = bj.Process(phi=0.7, theta=0.3, seasonal_theta=0.9, seasonal_d=1, period=168)
    for process, order, period in ((daily, (0, 1, 1), 365), (hourly, (1, 0, 1), 168)):
        job = Job(process.simulate(2000, seed=period), order, (0, 1, 1, period))
        (ours,) = race(job, 2, timed)
        work = f"{_written(order)}(0,1,1){period}, 2,000 simulated rows"
        yield Measurement(work, duration(ours.seconds))


def run() -> Iterator[Measurement]:
    """Every row of the table."""
    # A thread limit reaches only the libraries that are loaded when it is set.
    import drvarma  # noqa: F401

    warm_up()
    for part in (_m3, _vectors, _long_seasons):
        yield from part()
