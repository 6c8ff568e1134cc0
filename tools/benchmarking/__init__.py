"""The suites behind tools/benchmark. Each module's `run()` yields measurements."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    """One row of the benchmark's table."""

    work: str
    result: str
    target: str = ""
    met: bool = True
