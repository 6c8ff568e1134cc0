"""A job's own FORTRAN as `program.py` and its cards."""

from collections.abc import Sequence
from typing import Any

from pyboxjen._cards import Deck
from pyboxjen.archive._migration.folder import CARDS, PROGRAM, Files
from pyboxjen.archive._migration.request import given
from pyboxjen.archive._programs.card_decks import as_text
from pyboxjen.archive._running.source import Translated
from pyboxjen.fortran import Card

_ENDING = """

if __name__ == "__main__":
    status = run(main{})
    raise SystemExit(status)
"""
_IN_TURN = '''"""The steps of a job, in turn. Each has a folder of its own."""

import subprocess
import sys
from pathlib import Path

STEPS = {steps}

if __name__ == "__main__":
    for step in STEPS:
        runner = ["-m", "pyboxjen", "run"] if step.endswith(".toml") else []
        if status := subprocess.call([sys.executable, *runner, Path(__file__).parent / step]):
            raise SystemExit(status)
'''


def _lines(cards: Sequence[Card]) -> bytes:
    return as_text([card.text for card in cards]).encode()


def _written(value: Any) -> str:
    """Only our own words and numbers come here, and none holds a quotation mark."""
    return repr(value).replace("'", '"')


def program_files(deck: Deck, program: Translated, settings: dict[str, Any]) -> Files:
    from pyboxjen.runtime.internal import VERSION

    units = {number: f"unit{number}.txt" for number in sorted(deck.units)}
    arguments = given(version=VERSION, cards=CARDS, units=units, machine=program.machine)
    arguments |= given(cdc=program.cdc, **settings)
    ending = _ENDING.format("".join(f", {k}={_written(v)}" for k, v in arguments.items()))
    files = {PROGRAM: (program.translation.text + ending).encode(), CARDS: _lines(deck.cards)}
    return files | {name: _lines(deck.units[number]) for number, name in units.items()}


def steps_in_turn(names: Sequence[str]) -> bytes:
    return _IN_TURN.format(steps=_written(list(names))).encode()
