"""From a file as it survives to the cards or lines that it holds."""

from pyboxjen._cards.deck import MAX_CARDS, SIZE_LIMIT, Deck, parse_deck, read_deck
from pyboxjen._cards.jcl import is_jcl
from pyboxjen._cards.records import read_records

__all__ = ["MAX_CARDS", "SIZE_LIMIT", "Deck", "is_jcl", "parse_deck", "read_deck", "read_records"]
