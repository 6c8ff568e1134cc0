"""Run the benchmark suites and print one Markdown table each."""

import argparse
import os
import platform
import sys
from importlib import import_module

# decks is first, since on Linux the peak memory that it reads is never below this process's.
SUITES = (
    "decks",
    "translator",
    "printouts",
    "automatic",
    "many",
    "real_fits",
    "gaps",
    "growth",
    "models",
    "tables",
)


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/benchmark", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)}")
    suites = parser.parse_args().suites or SUITES
    if unknown := set(suites) - set(SUITES):
        parser.error(f"no suite named {', '.join(sorted(unknown))}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    all_met = True
    for suite in suites:
        print(f"\n| {suite} | result | target |\n|---|---|---|")
        for row in import_module(f"benchmarking.{suite}").run():
            verdict = "" if row.met else " (MISSED)"
            print(f"| {row.work} | {row.result} | {row.target}{verdict} |", flush=True)
            all_met &= row.met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
