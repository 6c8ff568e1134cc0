"""Reading a deck file into cards."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from pyboxjen._files import MEGABYTE, PathLike, read_bytes
from pyboxjen.archive._jcl import data_cards, is_jcl
from pyboxjen.archive._records import read_records
from pyboxjen.archive._sequence import mark_sequence_numbers
from pyboxjen.errors import InputError
from pyboxjen.fortran import CARD_COLUMNS, Card

SIZE_LIMIT = 8 * MEGABYTE
MAX_CARDS = 100_000

_BUNDLED = Path(__file__).with_name("decks")
# What word processors put in place of a keypunch's characters. Each keeps its column.
_UNTYPESET = str.maketrans("‘’‚′“”„″−–‐‑\u00a0\u2007\u202f", "''''\"\"\"\"----   ")


class Deck(NamedTuple):
    cards: Sequence[Card]
    warnings: list[str]


def bundled_decks() -> tuple[str, ...]:
    """The names that can stand in for a deck's path."""
    return tuple(sorted(path.stem for path in _BUNDLED.glob("*.deck")))


def deck_path(path: PathLike) -> PathLike:
    """The path itself, or the bundled deck that it names if there is no such file."""
    name = os.fspath(path)
    if os.path.isfile(name):
        return path
    if name in bundled_decks():
        return _BUNDLED / f"{name}.deck"
    if name.isidentifier() and not os.path.exists(name):
        raise InputError(
            f"{name}: no such file. Check the path, or name a bundled deck: "
            f"{', '.join(bundled_decks())}."
        )
    return path


def read_deck(path: PathLike, encoding: str | None = None) -> Deck:
    return parse_deck(read_bytes(path, SIZE_LIMIT), path, encoding)


def parse_deck(data: bytes, source: object, encoding: str | None = None) -> Deck:
    """The data cards in `data`. Each keeps the number of its line."""
    lines, warnings = read_records(data, source, [CARD_COLUMNS], encoding)
    if len(lines) > MAX_CARDS:
        raise InputError(f"{source}: has more than the limit of {MAX_CARDS:,} cards. Split it.")
    cards = _trimmed(
        [Card(n, line.translate(_UNTYPESET).rstrip(" ")) for n, line in enumerate(lines, 1)]
    )
    if cards and is_jcl(cards[0]):
        try:
            cards = _trimmed(data_cards(cards))
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
    if not cards:
        raise InputError(f"{source}: has no cards. Check that it was copied whole.")
    return Deck(mark_sequence_numbers(cards, warnings), warnings)


def _trimmed(cards: Sequence[Card]) -> Sequence[Card]:
    """Blank cards inside a deck are zeros, but no deck begins or ends with one."""
    punched = [index for index, card in enumerate(cards) if card.text.strip()]
    return cards[punched[0] : punched[-1] + 1] if punched else []
