"""How `forecast_many` grows with the number of series, and shrinks with the number of cores.

Each run is a new process, so that its peak memory is its own.
"""

import json
import resource
import subprocess
import sys
import time
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

import pyboxjen as bj
from benchmarking import RUSAGE_MEGABYTE, Measurement, peak_megabytes
from benchmarking.m3 import every_seventh


class Cost(NamedTuple):
    """Seconds by the clock and of CPU in all processes, and the largest process in megabytes."""

    seconds: float
    cpu_seconds: float
    megabytes: float


def _measure(count: int, jobs: int) -> Cost:
    """A hundred monthly series of M3, repeated, so that every count has the same mix of work."""
    monthly = [one.past for one in every_seventh() if one.kind == "monthly"][:200:2]
    series = {number: monthly[number % 100] for number in range(count)}
    bj.auto(monthly[0], 12).forecast(1)
    clock, cpu = time.perf_counter(), time.process_time()
    found = bj.forecast_many(series, 18, 12, jobs=jobs)
    clock, cpu = time.perf_counter() - clock, time.process_time() - cpu
    if found.failures:
        raise RuntimeError(f"Some series failed: {found.failures}")
    workers = resource.getrusage(resource.RUSAGE_CHILDREN)
    peak = max(peak_megabytes(), workers.ru_maxrss / RUSAGE_MEGABYTE)
    return Cost(clock, cpu + workers.ru_utime + workers.ru_stime, peak)


def _cost(count: int, jobs: int) -> Cost:
    command = [sys.executable, "-m", "benchmarking.many", str(count), str(jobs)]
    return Cost(*json.loads(subprocess.check_output(command, encoding="utf-8")))


def run() -> Iterator[Measurement]:
    # Any other work on the machine slows two processes more than one, so the best run counts.
    pairs = [(_cost(100, 1), _cost(100, 2)) for _ in range(3)]
    alone, hundred = map(min, zip(*pairs, strict=True))
    thousand = _cost(1000, 2)
    for work, cost in (
        ("100 series, 1 process", alone),
        ("100 series, 2 processes", hundred),
        ("1,000 series, 2 processes", thousand),
    ):
        figures = f"{cost.seconds:.1f} s, {cost.cpu_seconds:.1f} s of CPU, {cost.megabytes:.0f} MB"
        yield Measurement(work, figures)
    speed = alone.seconds / hundred.seconds
    yield Measurement("2 processes, over 1", f"{speed:.2f} times as fast", "1.7", speed >= 1.7)
    # One long run takes the machine as it comes, so it is set beside a typical short one.
    growth = thousand.cpu_seconds / median(pair[1].cpu_seconds for pair in pairs)
    yield Measurement("CPU time of 1,000, over 100", f"{growth:.1f}", "about 10", growth <= 11)
    memory = thousand.megabytes / hundred.megabytes
    yield Measurement(
        "peak memory of 1,000, over 100", f"{memory:.2f}", "at most 1.2", memory <= 1.2
    )


if __name__ == "__main__":
    print(json.dumps(_measure(*map(int, sys.argv[1:]))))
