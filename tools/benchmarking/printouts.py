"""Comparing long printouts: a scan against the exact comparison, on the same lines."""

import random
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarking import Measurement
from pyboxjen.archive import compare_text

_FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"
_LINES, _REPEATS, _LIMIT = 100_000, 3, 5


def _repeated_search() -> list[str]:
    """One page over and over, which leaves a scan nothing unique to be lined up by."""
    text = (_FIXTURES / "decks" / "dow_jones_search.lst").read_text(encoding="utf-8")
    first, *rest = text.splitlines()
    return [first, *rest * (_LINES // len(rest) + 1)][:_LINES]


def _table() -> list[str]:
    """Figures that hardly ever recur."""
    rng = random.Random(0)
    rows = (
        f" {row:6d}" + "".join(f"{rng.gauss(0, 500):12.3f}" for _ in range(4))
        for row in range(1, _LINES)
    )
    return [" FORECASTS AND THEIR LIMITS", *rows]


def _changed(lines: list[str]) -> list[str]:
    at = next(at for at in range(_LINES // 2, _LINES) if ".5" in lines[at])
    return [*lines[:at], lines[at].replace(".5", ".7", 1), *lines[at + 1 :]]


def _seconds(old: list[str], new: list[str], scan: bool, same: bool) -> float:
    texts, times = ("\n".join(old), "\n".join(new)), []
    for _ in range(_REPEATS):
        start = time.process_time()
        if compare_text(*texts, scan=scan).passed != same:
            raise RuntimeError(f"the verdict is wrong, with scan={scan}")
        times.append(time.process_time() - start)
    return min(times)


def run() -> Iterator[Measurement]:
    rng = random.Random(1)
    for name, lines in {"a search": _repeated_search(), "a table": _table()}.items():
        retyped = [" ".join(line[1:].split()) for line in lines if rng.random() > 0.1]
        for case, scanned, kept in (
            ("whole", lines, lines),
            ("retyped, a tenth lost", retyped, lines),
            ("one figure wrong", _changed(lines), _changed(lines)),
        ):
            exact = _seconds(kept, lines, scan=False, same=kept is lines)
            scan = _seconds(scanned, lines, scan=True, same=kept is lines)
            yield Measurement(
                f"`--scan` of {_LINES:,} lines of {name}: {case}",
                f"{scan:.1f} s, {scan / exact:.1f}× the exact comparison",
                f"{_LIMIT}×",
                scan <= _LIMIT * exact,
            )
