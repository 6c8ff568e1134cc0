"""Whole processes, as a user meets them: decks, --help, and refusals of oversized input."""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarking import RUSAGE_MEGABYTE, Measurement

_DECKS = Path(__file__).resolve().parents[2] / "fixtures" / "decks"
_REPEATS = 5


def _process(*arguments: object, status: int = 0) -> tuple[float, float]:
    """The median seconds and the peak megabytes of a Python process."""
    seconds, megabytes = [], 0.0
    for _ in range(_REPEATS):
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, ended, usage = os.wait4(child.pid, 0)
        seconds.append(time.perf_counter() - start)
        child.returncode = os.waitstatus_to_exitcode(ended)
        if child.returncode != status:
            raise RuntimeError(f"{command} ended with status {child.returncode}")
        megabytes = max(megabytes, usage.ru_maxrss / RUSAGE_MEGABYTE)
    return statistics.median(seconds), megabytes


def _search_deck(cards: list[str]) -> list[str]:
    rng, values = random.Random(0), [100.0]
    while len(values) < 200:
        values.append(values[-1] + rng.gauss(0, 3))
    data = ["".join(f"{v:10.2f}" for v in values[i : i + 8]) for i in range(0, 200, 8)]
    grid = f"{10:10}{-0.9:10}{0.9:10}"
    return [cards[0], f"{1:10}{200:10}", *data, cards[-7], f"{grid}{grid}{12:10}", *cards[-5:]]


def _oversized(cards: list[str]) -> dict[str, list[str]]:
    forms = ["(9999(9999(9999F1.0)))", "(F999999999.2)", "(" * 36 + ")" * 36, "(1X)"]
    return {
        **{f"format{n}.deck": [form, *cards[1:]] for n, form in enumerate(forms)},
        "large.deck": ["1" * 80] * 500_000,
        "many.deck": ["1"] * 500_000,
        "count.deck": ["(F1.0)", f"{2_000_000_000:10}{11:10}{1:10}{1:10}", "1"],
        "nested.toml": ["a = " + "[" * 500_000],
        "dotted.toml": ["a." * 400_000 + "b = 1"],
    }


def run() -> Iterator[Measurement]:
    numpy_alone, _ = _process("-c", "import numpy")

    def timed(work: str, limit: float, *arguments: object) -> Measurement:
        seconds, _ = _process("-m", "pyboxjen", *arguments)
        result = f"{seconds:.2f} s, {seconds / numpy_alone:.1f}× importing NumPy"
        return Measurement(work, result, f"{limit:g} s", seconds < limit)

    yield timed("`pyboxjen --help`", 0.3, "--help")
    for deck in sorted(_DECKS.glob("*.deck")):
        yield timed(deck.stem, 2 if deck.stem.startswith("booker") else 1, "run", deck)
    cards = (_DECKS / "gnp_estimate.deck").read_text(encoding="utf-8").splitlines()
    with tempfile.TemporaryDirectory() as scratch:
        oversized = _oversized(cards)
        for name, lines in {"search.deck": _search_deck(cards), **oversized}.items():
            with open(Path(scratch, name), "w", encoding="utf-8") as file:
                file.writelines(f"{line}\n" for line in lines)
        yield timed("200 terms, 10 by 10 search", 10, "run", Path(scratch, "search.deck"))
        costs = [_process("-m", "pyboxjen", "run", Path(scratch, n), status=2) for n in oversized]
    seconds, megabytes = map(max, zip(*costs, strict=True))
    yield Measurement(
        f"the worst of {len(costs)} refusals of oversized input",
        f"{seconds:.2f} s, {megabytes:.0f} MB",
        "1 s, 200 MB",
        seconds < 1 and megabytes < 200,
    )
