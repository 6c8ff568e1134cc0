"""From a file as it survives to the cards or lines that it holds."""

from pyboxjen._cards.deck import (
    MAX_CARDS,
    SIZE_LIMIT,
    Deck,
    card_images,
    parse_deck,
    parse_decks,
    published_decks,
    read_decks,
    read_source,
)
from pyboxjen._cards.jcl import is_jcl
from pyboxjen._cards.records import read_records
from pyboxjen._cards.rewriting import edited_cards, rewritten
from pyboxjen._cards.step import span

__all__ = [
    "MAX_CARDS",
    "SIZE_LIMIT",
    "Deck",
    "card_images",
    "edited_cards",
    "is_jcl",
    "parse_deck",
    "parse_decks",
    "published_decks",
    "read_decks",
    "read_records",
    "read_source",
    "rewritten",
    "span",
]
