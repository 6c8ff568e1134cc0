"""The suites behind tools/benchmark. Each module's `run()` yields measurements."""

import resource
import sys
from dataclasses import dataclass

# ru_maxrss is in bytes on macOS, and in kilobytes elsewhere.
RUSAGE_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10


@dataclass(frozen=True)
class Measurement:
    """One row of the benchmark's table."""

    work: str
    result: str
    target: str = ""
    met: bool = True


def peak_megabytes() -> float:
    """This process's own peak resident size."""
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / RUSAGE_MEGABYTE
    # On Linux ru_maxrss starts from the parent's peak.
    with open("/proc/self/status", encoding="utf-8") as status:
        return next(int(line.split()[1]) / 2**10 for line in status if line.startswith("VmHWM"))
