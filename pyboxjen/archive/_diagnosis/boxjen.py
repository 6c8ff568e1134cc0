"""Holding a BOXJEN deck to its printout's echo."""

import re
from collections.abc import Sequence

from pyboxjen.archive._diagnosis import faults
from pyboxjen.archive._diagnosis.faults import Fault
from pyboxjen.archive._diagnosis.layout import Reader
from pyboxjen.archive._diagnosis.matching import MOST_FAULTS, Matching
from pyboxjen.archive._diagnosis.plot_cards import PlotCards
from pyboxjen.archive._diagnosis.slots import (
    HEADING_CARDS,
    data_format,
    slots_of,
    span_slot,
    terms_of,
)
from pyboxjen.archive._listings.echo import Echo
from pyboxjen.fortran import Card

# With more, the printout is rather of another analysis of the same data.
_MOST_AMONG_CONTROL_CARDS = 2
_TERM_AND_VALUE = re.compile(r" *([0-9]+) +(-?[0-9]*\.[0-9]+([ED][-+ ][0-9]{2})?)")


def _without_format(cards: Sequence[Card], echo: Echo, reader: Reader) -> list[Fault]:
    span = span_slot(echo, reader)
    if span.fits(cards[0]):
        return [faults.lost(cards, 0, "the data's FORMAT")]
    if len(cards) > 1 and span.fits(cards[1]):
        return [faults.mispunched(cards[0], "it cannot be read as the data's FORMAT")]
    return []


def _blamed_format(matching: Matching, echo: Echo, reader: Reader) -> list[Fault]:
    """When most data cards seem wrong, it is their FORMAT, or else another deck's printout."""
    cards = matching.cards
    digits = "".join(re.findall("[0-9]", "".join(card.text for card in cards)))
    values = [re.sub("[^0-9]", "", figure.text)[:-1].lstrip("0") for figure in echo.data.values()]
    if len(cards) < 2 or not span_slot(echo, reader).fits(cards[1]):
        return []
    at, found = 0, 0
    for value in values:
        if (later := digits.find(value, at, at + 80)) >= 0:
            at, found = later + len(value), found + 1
    if 4 * found < 3 * len(values):
        return []
    evidence = "the data cards hold the printout's values, but this FORMAT does not read them"
    return [faults.mispunched(cards[0], evidence)]


def _fine_digits(matching: Matching, echo: Echo, ours: Echo) -> list[Fault]:
    """The plot may print the data with more decimals than the echo has."""
    old, new = (
        {int(m[1]): (m[2], n.number) for n in side.plot if (m := _TERM_AND_VALUE.match(n.text))}
        for side in (echo, ours)
    )
    unlike = [term for term in old if term in new and old[term][0] != new[term][0]]
    if len(unlike) != 1:
        return []
    [term] = unlike
    evidence = f"term {term} is {new[term][0]}, but line {old[term][1]} of the printout has "
    return [
        faults.mispunched(matching.cards[card], evidence + old[term][0])
        for slot, card in matching.filled.items()
        if term in matching.slots[slot].terms
    ]


def _texts_before_plot(echo: Echo) -> list[str]:
    end = echo.plot[0].number if echo.plot else 0
    return [line.text for line in echo.lines if line.text and line.number < end]


def boxjen_faults(
    cards: Sequence[Card], echo: Echo, ours: Echo | None, reader: Reader, scan: bool
) -> list[Fault]:
    """`ours` is the echo of our own run, if the deck could be run."""
    if not terms_of(echo) or not echo.data:
        return []
    form = next(filter(None, (data_format(card, reader) for card in cards)), None)
    if form is None:
        return _without_format(cards, echo, reader)
    whole = bool(echo.plot) and not scan
    matching = Matching(cards, slots_of(echo, form, reader, whole))
    data = [at for at, slot in enumerate(matching.slots) if slot.terms]
    wrong = len(set(data) - matching.sound)
    if len(matching.found) > MOST_FAULTS or (wrong > 1 and 2 * wrong >= len(data)):
        return _blamed_format(matching, echo, reader)
    if sum(slot > data[-1] for slot, _ in matching.found) > _MOST_AMONG_CONTROL_CARDS:
        return [fault for slot, fault in matching.found if slot <= data[-1]]
    scale = len(matching.slots) - HEADING_CARDS - 2
    if not whole or scale not in matching.filled:
        return [fault for _, fault in matching.found]
    at = matching.filled[scale]
    plot = PlotCards(matching.cards[at], matching.cards[at + 1 :], echo.plot, reader)
    found = [fault for slot, fault in matching.found if slot <= scale or fault.kind == "swapped"]
    if fault := plot.fault():
        return [*found, fault]
    if found or ours is None:
        return found
    if _texts_before_plot(echo) == _texts_before_plot(ours):
        fault = plot.fault_in_rows(ours.plot)
    return [fault] if fault else _fine_digits(matching, echo, ours)
