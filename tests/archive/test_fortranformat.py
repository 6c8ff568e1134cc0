"""The fortranformat library reads the data of every deck as our card reader does.

It is the witness here: it shares no code with `pyboxjen.fortran`.
"""

from itertools import groupby

import pytest
from fortranformat import FortranRecordReader

from pyboxjen._cards import parse_deck
from pyboxjen.fortran import MACHINES, Card, CardReader, parse_format
from tests.support import DECKS, FIXTURES
from verification.decks import LAYOUTS, booker_deck, boxjen_deck

FILES = [*sorted(DECKS.glob("*.deck")), FIXTURES / "jobs" / "implied.deck"]


def ours(deck):
    """The fields of the data, card by card."""
    reader = CardReader(MACHINES["ieee64"], "zero", lambda kind, message: None)
    reader.load(deck.cards)
    form = reader.format("DFORM")
    first, second, *more = reader.integers("(5I10)", *"ABCDE")
    reader.fields.clear()
    for count in [second] * first if any(more) else [second - first + 1]:
        reader.series(form, "{}", range(count))
    return [list(fields) for _, fields in groupby(reader.fields, lambda field: field.card)]


def agree(data):
    deck = parse_deck(data, "deck")
    cards = {card.number: card.text.ljust(80) for card in deck.cards}
    form = deck.cards[0].text
    # It takes one record at a time, and no remark. Each of our slashes parts equal halves.
    form = form[: form.rindex(")") + 1].replace("/3F12.4", "")
    peer = FortranRecordReader(form)
    for fields in ours(deck):
        theirs = peer.read(cards[fields[0].card])[: len(fields)]
        # It scales for an implied point by floating-point arithmetic.
        assert theirs == pytest.approx([float(field.value) for field in fields], rel=4e-16, abs=0)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_fixtures(path):
    agree(path.read_bytes())


def test_generated_decks():
    decks = [make(seed)[1] for make in (boxjen_deck, booker_deck) for seed in range(50)]
    assert {deck.partition("\n")[0] for deck in decks} == {layout.form for layout in LAYOUTS}
    for deck in decks:
        agree(deck.encode())


def both(card, blanks):
    reader = CardReader(MACHINES["ieee64"], blanks, lambda kind, message: None)
    reader.load([Card(1, card)])
    [value] = reader.series(parse_format("(F6.2)"), "{}", range(1))
    try:
        [theirs] = FortranRecordReader(f"(B{blanks[0].upper()},F6.2)").read(card)
    except ValueError:
        theirs = None
    return float(value), theirs


@pytest.mark.parametrize("blanks", ["zero", "null"])
@pytest.mark.parametrize("card", ["  9080", "90.8  ", "9080  ", " 90 80", "-908  ", "1.5E02"])
def test_blanks_within_and_after_a_number(card, blanks):
    value, theirs = both(card, blanks)
    assert theirs == pytest.approx(value, rel=4e-16)


def test_it_cannot_read_a_sign_after_blanks_that_count_as_zeros():
    assert both("  -1.5", "zero") == (-1.5, None)
    assert both("  -908", "zero") == (-9.08, 0)
