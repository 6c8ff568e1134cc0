"""The translator's speed, and that of the Python which it writes."""

import re
import time
from collections.abc import Callable, Iterator
from functools import partial

from benchmarking import Measurement
from pyboxjen._cards import read_decks
from pyboxjen._translator import translate
from pyboxjen.archive.internal import execute
from pyboxjen.fortran import Card
from verification import translated
from verification.reference import FOLDER

_FIXTURES = FOLDER.parent / "fixtures"
_DECKS = "sunspots_identify", "dow_jones_search", "booker_macorr", "booker_forcst"
_CARDS = 5000


def _seconds(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """The least processor time of each, taken in turns."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(repeats):
        for work, own in zip(works, times, strict=True):
            start = time.process_time()
            work()
            own.append(time.process_time() - start)
    return [min(own) for own in times]


def _library(size: int) -> list[Card]:
    """Copies of the reference's routines, each set with names of its own, up to `size` cards."""
    paths = [path for path in sorted(FOLDER.glob("bo*/*.f")) if "main" not in path.stem]
    text = "".join(path.read_text(encoding="utf-8") for path in paths)
    names = re.compile(rf"\b({'|'.join(path.stem.upper() for path in paths)})\(")
    lines: list[str] = []
    while len(lines) < size:
        # Every name has five letters or more, so these never push a card past column 72.
        new = {path.stem.upper(): f"S{len(lines) // 500 * 20 + n}(" for n, path in enumerate(paths)}
        lines += names.sub(lambda name, new=new: new[name[1]], text).splitlines()
    return [Card(number, line) for number, line in enumerate(lines, 1)]


def _compile(cards: list[Card], times: int) -> None:
    for _ in range(times):
        assert translate([("", cards)], "ibm360").code


def run() -> Iterator[Measurement]:
    for name in _DECKS:
        deck = read_decks(_FIXTURES / "decks" / f"{name}.deck")[0]
        port = partial(execute, deck, None, None, False, "zero")
        done, _ = port()
        translation = translated.reference(done.program, done.machine)
        own = partial(translated.listing, translation, deck, done.machine)
        if own() != done.listing:
            raise RuntimeError(f"{name}: the translated reference prints another listing")
        theirs, ours = _seconds(port, own)
        result = f"{ours:.2f} s, {ours / theirs:.2f}× the port"
        yield Measurement(
            f"{name}, by the translated reference", result, "1.5×", ours <= 1.5 * theirs
        )
    small, large = _library(_CARDS), _library(10 * _CARDS)
    # Both sides run for as long, since a short run more often finds the machine at its best.
    few, many = _seconds(partial(_compile, small, 10), partial(_compile, large, 1), repeats=3)
    result = f"{few / 10:.2f} s"
    yield Measurement(f"translating {len(small):,} cards", result, "about 1 s", few < 15)
    growth = many / len(large) / (few / 10 / len(small)) * 10
    yield Measurement("ten times the cards", f"{growth:.1f}× the time", "12×", growth <= 12)
