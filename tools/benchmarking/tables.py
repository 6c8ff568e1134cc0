"""Reading a long table: its CPU time and peak memory, and how they grow with its rows."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarking import Measurement

_DAYS = 1000
_OURS = "from pyboxjen.tables import read_table as read"
_PANDAS = """
import pandas
def read(path):
    pandas.read_csv(path, parse_dates=["date"]).pivot(index="date", columns="shop")
"""
_MEASURE = """
import sys, time
from benchmarking import peak_megabytes
start = time.process_time()
read(sys.argv[1])
print(time.process_time() - start, peak_megabytes())
"""


def _write(path: Path, shops: int) -> Path:
    days = (np.datetime64("2020-01-01") + np.arange(_DAYS)).astype(str)
    rng = np.random.default_rng(0)
    with path.open("w", encoding="utf-8") as file:
        file.write("shop,date,sales\n")
        for shop in range(shops):
            rows = zip(days, rng.normal(1000, 100, _DAYS), strict=True)
            file.writelines(f"shop {shop},{day},{sales:.2f}\n" for day, sales in rows)
    return path


def _cost(reader: str, path: Path) -> tuple[float, float]:
    """Seconds and megabytes, in a new process so that the peak is this file's alone."""
    command = [sys.executable, "-c", reader + _MEASURE, str(path)]
    seconds, megabytes = subprocess.check_output(command, encoding="utf-8").split()
    return float(seconds), float(megabytes)


def run() -> Iterator[Measurement]:
    """Every row of the table."""
    with tempfile.TemporaryDirectory() as folder:
        small, large = (_write(Path(folder, f"{shops}.csv"), shops) for shops in (250, 1000))
        cases = (_OURS, small), (_OURS, large), (_PANDAS, large)
        # In turns, so that a busy spell of the machine slows both readers.
        rounds = [[_cost(*case) for case in cases] for _ in range(3)]
    quarter, whole, peer = map(min, zip(*rounds, strict=True))
    yield Measurement(
        "long table, 1,000 daily series, a million rows",
        f"{whole[0]:.2f} s, {whole[1]:.0f} MB; pandas, told the layout, {peer[0]:.2f} s, "
        f"{peer[1]:.0f} MB ({whole[0] / peer[0]:.1f}× its time)",
        "at most 6×",
        whole[0] <= 6 * peer[0],
    )
    slower, larger = whole[0] / quarter[0], whole[1] / quarter[1]
    yield Measurement(
        "the same, against a quarter of the rows",
        f"{slower:.1f}× the time, {larger:.1f}× the memory",
        "at most 6×",
        max(slower, larger) <= 6,
    )
