"""Problems that grow in other ways than by rows: many series, a long season, many outliers.

Each runs in a new process on one BLAS thread, so that its peak memory is its own.
"""

import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterator

import numpy as np

import pyboxjen as bj
from benchmarking import Measurement, peak_megabytes
from benchmarking.models_problems import random_factor
from benchmarking.timing import duration, warm_up

_MOST_MEGABYTES = 200


def _many_series(k: int) -> np.ndarray:
    phi = random_factor(np.random.default_rng(k), 1, k, 0.7)
    return bj.Process(phi=phi, sigma=0.7 * np.eye(k) + 0.3).simulate(400, seed=1)


def _hourly(gaps: int) -> np.ndarray:
    process = bj.Process(theta=0.4, seasonal_theta=0.6, d=1, seasonal_d=1, period=168)
    series = np.array(process.simulate(8760, seed=1))
    series[np.random.default_rng(1).choice(len(series), gaps, replace=False)] = np.nan
    return series


def _heavy_tails(rows: int) -> np.ndarray:
    return np.random.default_rng(4).standard_t(2.5, rows).cumsum()


# For each kind of work: its data for a size, and the work itself.
_WORK: dict[str, tuple[Callable[[int], np.ndarray], Callable[[np.ndarray], object]]] = {
    "var": (_many_series, lambda z: bj.VARMA((1, 0, 0)).fit(z).summary()),
    "identify": (_many_series, lambda z: bj.identify(z).summary()),
    "gaps": (_hourly, lambda z: bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 168)).fit(z).summary()),
    "outliers": (_heavy_tails, lambda z: bj.ARIMA((1, 1, 0)).fit(z).outliers()),
}


def _measure(kind: str, size: int) -> tuple[float, float]:
    make, work = _WORK[kind]
    data = make(size)
    warm_up()
    start = time.process_time()
    work(data)
    return time.process_time() - start, peak_megabytes()


def _cost(kind: str, size: int) -> tuple[float, float]:
    """CPU seconds and peak megabytes, the least of two runs."""
    command = [sys.executable, "-m", "benchmarking.growth", kind, str(size)]
    runs = [json.loads(subprocess.check_output(command, encoding="utf-8")) for _ in range(2)]
    seconds, megabytes = np.min(runs, axis=0)
    return seconds, megabytes


def run() -> Iterator[Measurement]:
    """Every row of the table."""
    for kind, work, most in (
        ("var", "exact VAR(1) and its summary", 3),
        ("identify", "identify", 4),
    ):
        costs = [_cost(kind, k) for k in (10, 20, 40)]
        seconds, megabytes = costs[-1]
        yield Measurement(
            f"{work}, 400 rows of 10, 20 and 40 series",
            ", ".join(duration(cost[0]) for cost in costs) + f"; {megabytes:.0f} MB",
            f"{most} s and {_MOST_MEGABYTES} MB",
            seconds <= most and megabytes < _MOST_MEGABYTES,
        )
    none, two, twenty = (_cost("gaps", gaps)[0] for gaps in (0, 2, 20))
    yield Measurement(
        "airline model and its summary, period 168, 8,760 rows, with 0, 2 and 20 gaps",
        f"{duration(none)}, {duration(two)} ({two / none:.1f}×), {duration(twenty)}",
        "two gaps at most 4×",
        two <= 4 * none,
    )
    short, long = (_cost("outliers", rows)[0] for rows in (500, 5000))
    yield Measurement(
        "outliers of 500 and 5,000 rows with heavy tails",
        f"{duration(short)}, {duration(long)}",
        "7 s",
        long <= 7,
    )


if __name__ == "__main__":
    print(json.dumps(_measure(sys.argv[1], int(sys.argv[2]))))
