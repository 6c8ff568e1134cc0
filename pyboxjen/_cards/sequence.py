"""Telling sequence numbers in columns 73-80 from data there."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from pyboxjen.fortran import Card

_TAIL = re.compile(r"(|.*[^ 0-9]) *([0-9]+) *")


class _Tail(NamedTuple):
    """Columns 73-80, where they end in digits."""

    label: str
    digits: str

    def resembles(self, model: "_Tail") -> bool:
        zero_filled = model.digits.startswith("0")
        same_width = len(self.digits) == len(model.digits)
        return self.label == model.label and (same_width or not zero_filled)


def _tail(card: Card) -> _Tail | None:
    match = _TAIL.fullmatch(card.text[72:80]) if len(card.text) <= 80 else None
    return _Tail(match[1], match[2]) if match else None


def _model(cards: Sequence[Card], tails: Sequence[_Tail | None], data_only: bool) -> _Tail | None:
    """A sequence number of this deck, if it has any."""
    # No program reads these columns of its first two cards.
    known = next(filter(None, tails[:2]), None)
    # Data cards may have numbers there, but no number begins with two letters.
    if known and (not data_only or re.match(" *[A-Za-z]{2}", known.label)):
        return known
    # Failing that, zero-filled numbers that stand apart from the data and rise.
    filled = [
        tail
        for card, tail in zip(cards, tails, strict=True)
        if tail and re.fullmatch(r" 00[0-9]{6}", card.text[71:80])
    ]
    rising = all(before.digits < after.digits for before, after in pairwise(filled))
    return filled[0] if len(filled) >= 3 and rising else None


def mark_sequence_numbers(
    cards: Sequence[Card], warnings: list[str], data_only: bool
) -> Sequence[Card]:
    """Mark the cards that carry a sequence number, and warn if they are out of order."""
    tails = [_tail(card) for card in cards]
    if not (model := _model(cards, tails, data_only)):
        return cards
    numbers = {
        card.number: int(tail.digits)
        for card, tail in zip(cards, tails, strict=True)
        if tail and tail.resembles(model)
    }
    for (_, before), (card_number, after) in pairwise(numbers.items()):
        if after < before:
            warnings.append(
                f"card {card_number}, columns 73-80: sequence number {after} follows {before}. "
                "The cards were read as they lie; check that the deck is not shuffled."
            )
            break
    return [card._replace(sequenced=card.number in numbers) for card in cards]
