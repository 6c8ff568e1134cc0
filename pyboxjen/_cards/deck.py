"""Reading a deck file into cards."""

from collections.abc import Sequence
from typing import NamedTuple

from pyboxjen._cards.jcl import data_cards
from pyboxjen._cards.records import read_records
from pyboxjen._cards.sequence import mark_sequence_numbers
from pyboxjen._files import MEGABYTE, PathLike, read_bytes
from pyboxjen.errors import InputError
from pyboxjen.fortran import CARD_COLUMNS, Card

SIZE_LIMIT = 8 * MEGABYTE
MAX_CARDS = 100_000

# What word processors put in place of a keypunch's characters. Each keeps its column.
_UNTYPESET = str.maketrans("‘’‚′“”„″−–‐‑\u00a0\u2007\u202f", "''''\"\"\"\"----   ")


class Deck(NamedTuple):
    cards: Sequence[Card]
    warnings: list[str]


def read_deck(path: PathLike, encoding: str | None = None, *, data_only: bool = False) -> Deck:
    return parse_deck(read_bytes(path, SIZE_LIMIT), path, encoding, data_only=data_only)


def parse_deck(
    data: bytes, source: object, encoding: str | None = None, *, data_only: bool = False
) -> Deck:
    """The cards that a program would read from `data`. Each keeps the number of its line.

    `data_only` says that no FORMAT or control cards come before the numbers.
    """
    lines, warnings = read_records(data, source, [CARD_COLUMNS], encoding)
    if len(lines) > MAX_CARDS:
        raise InputError(f"{source}: has more than the limit of {MAX_CARDS:,} cards. Split it.")
    cards = _trimmed(
        [Card(n, line.translate(_UNTYPESET).rstrip(" ")) for n, line in enumerate(lines, 1)]
    )
    if cards:
        try:
            cards = _trimmed(data_cards(cards, data_only, warnings))
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
    if not cards:
        raise InputError(f"{source}: has no cards. Check that it was copied whole.")
    return Deck(mark_sequence_numbers(cards, warnings, data_only), warnings)


def _trimmed(cards: Sequence[Card]) -> Sequence[Card]:
    """Blank cards inside a deck are zeros, but no deck begins or ends with one."""
    punched = [index for index, card in enumerate(cards) if card.text.strip()]
    return cards[punched[0] : punched[-1] + 1] if punched else []
