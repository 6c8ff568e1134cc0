"""What can be wrong with a card, and the words for it."""

from collections.abc import Sequence
from dataclasses import dataclass

from pyboxjen.fortran import Card


@dataclass(frozen=True)
class Fault:
    """A fault in a deck's cards, which `check` found by holding them to the printout.

    Attributes
    ----------
    kind : str
        "lost", "doubled", "swapped", "mispunched", "moved" or "stray".
    cards : tuple of int
        The cards, by their lines in the deck's file. A lost card has the number that it would take,
        or every number that it might.
    text : str
        The fault and its remedy, in words.

    Examples
    --------
    >>> from pyboxjen.archive import Fault
    >>> print(Fault("doubled", (4, 5), "card 5 repeats card 4. Remove it."))
    card 5 repeats card 4. Remove it.
    """

    kind: str
    cards: tuple[int, ...]
    text: str

    def __str__(self) -> str:
        return self.text


def same_holes(one: Card, other: Card) -> bool:
    """Whether two cards are alike, but for their sequence numbers."""
    end = 72 if one.sequenced or other.sequenced else None
    return one.text[:end].rstrip() == other.text[:end].rstrip()


def numbered(noun: str, numbers: Sequence[int]) -> str:
    """Such as "term 7" or "terms 17 to 24"."""
    first, last = numbers[0], numbers[-1]
    link = "and" if last == first + 1 else "to"
    return f"{noun} {first}" if first == last else f"{noun}s {first} {link} {last}"


def doubled(first: Card, copy: Card, holding: str = "") -> Fault:
    what = f" ({holding})" if holding else ""
    text = f"card {copy.number} is doubled: it repeats card {first.number}{what}. Remove it."
    return Fault("doubled", tuple(sorted((first.number, copy.number))), text)


def swapped(one: Card, other: Card, evidence: str) -> Fault:
    first, last = sorted((one.number, other.number))
    text = f"cards {first} and {last} are swapped: {evidence}. Exchange them."
    return Fault("swapped", (first, last), text)


def lost(cards: Sequence[Card], at: int, holding: str, count: int = 1) -> Fault:
    """`at` is the index that the first lost card would have."""
    number = cards[at - 1].number + 1 if at else cards[0].number
    where = f"after card {number - 1}" if at else f"before card {number}"
    cause = f"a card is lost {where}: it" if count == 1 else f"{count} cards are lost {where}: they"
    text = f"{cause} held {holding}. Punch {'it' if count == 1 else 'them'} again."
    return Fault("lost", tuple(range(number, number + count)), text)


def mispunched(card: Card, evidence: str) -> Fault:
    return Fault("mispunched", (card.number,), f"card {card.number} is mispunched: {evidence}.")


def stray(card: Card) -> Fault:
    text = f"card {card.number} is a stray: the printout has nothing from it. Remove it."
    return Fault("stray", (card.number,), text)


def exchanged(cards: Sequence[Card], one: int, other: int) -> list[Card]:
    changed = list(cards)
    changed[one], changed[other] = cards[other], cards[one]
    return changed
