"""Finding the cards that explain why a deck does not print its printout."""

from collections.abc import Sequence

from pyboxjen._cards import Deck
from pyboxjen.archive._diagnosis.boxjen import boxjen_faults
from pyboxjen.archive._diagnosis.faults import Fault
from pyboxjen.archive._diagnosis.layout import Reader
from pyboxjen.archive._diagnosis.source_cards import source_faults
from pyboxjen.archive._listings.echo import read_echoes
from pyboxjen.errors import InputError


def diagnose(
    decks: Sequence[Deck], printout: str, listing: str, reader: Reader, scan: bool
) -> list[Fault]:
    """The faults, in the order of the cards. `listing` is what we printed, if anything."""
    if listed := [fault for deck in decks for fault in source_faults(deck.source, printout)]:
        return listed
    echoes, ours = read_echoes(printout), read_echoes(listing)
    if len(decks) == 1:
        echoes = echoes[:1]
    elif len(echoes) == 1 and not ours:
        # A FORMAT that is out of place has been taken for the start of another deck.
        decks = [decks[0]._replace(cards=[card for deck in decks for card in deck.cards])]
    if len(echoes) != len(decks):
        return []
    found: list[Fault] = []
    for at, (deck, echo) in enumerate(zip(decks, echoes, strict=True)):
        # A job's own program may read its cards in any way.
        if deck.source or not deck.cards:
            continue
        try:
            if echo.program in ("macorr", "forcst"):
                from pyboxjen.archive._diagnosis.booker import booker_faults

                found += booker_faults(deck.cards, echo, reader)
            else:
                own = ours[at] if len(ours) == len(decks) else None
                found += boxjen_faults(deck.cards, echo, own, reader, scan)
        except InputError:
            # The FORMAT cannot read data, and running the deck has said so.
            continue
    return found
