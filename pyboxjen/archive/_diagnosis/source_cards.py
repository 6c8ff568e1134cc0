"""Holding a job's own FORTRAN to the compiler's listing of it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from pyboxjen.archive._diagnosis import faults
from pyboxjen.archive._diagnosis.faults import Fault
from pyboxjen.archive._listings.accounting import listed_source
from pyboxjen.archive._listings.carriage import Line, readings
from pyboxjen.fortran import Card

_STATEMENT_COLUMNS = 72
_SAMPLE, _MOST_CARDS, _MOST_FAULTS = 20, 5000, 6
_MARGIN = re.compile(r" *(ISN)?[ 0-9]*")


class _Listed(NamedTuple):
    line: int
    text: str


def _statement(text: str) -> str:
    """A comment changes no result."""
    return "" if text[:1] in "Cc*" else text[:_STATEMENT_COLUMNS].rstrip()


def _listed(cards: Sequence[Card], lines: Sequence[Line]) -> list[_Listed]:
    """The printout's lines less the compiler's margin, whose width some of the cards show."""
    lines = [line for line in lines if line.text]
    lines = [lines[at] for at in sorted(listed_source([line.text for line in lines]))]
    sample = [_statement(card.text) for card in cards[:: 1 + len(cards) // _SAMPLE]]
    margins = Counter(at for n in lines for text in sample if (at := n.text.find(text)) >= 0)
    if not margins:
        return []
    [(width, _)] = margins.most_common(1)
    return [
        _Listed(number, _statement(text[width:]))
        for number, _, text in lines
        if _MARGIN.fullmatch(text[:width]) and _statement(text[width:])
    ]


def _faults(
    cards: Sequence[Card], places: range, listed: Sequence[_Listed], within: bool
) -> Iterator[Fault]:
    """The cards at `places` stand where the listing has `listed`."""
    for at, (line, text) in zip(places, listed, strict=False):
        evidence = f"line {line} of the printout lists it as {text.strip()!r}"
        yield faults.mispunched(cards[at], evidence)
    for at in places[len(listed) :]:
        twins = [c for c in cards[max(at - 1, 0) : at + 2] if faults.same_holes(c, cards[at])]
        yield faults.doubled(twins[0], twins[1]) if len(twins) > 1 else faults.stray(cards[at])
    for line, text in listed[len(places) :] if within else ():
        yield faults.lost(cards, places.stop, f"{text.strip()!r}, by line {line} of the printout")


def source_faults(source: Sequence[Card], printout: str) -> list[Fault]:
    """Nothing is found unless the printout lists nearly all of the source as it is."""
    cards = [card for card in source if _statement(card.text)]
    if not 0 < len(cards) <= _MOST_CARDS:
        return []
    listed = _listed(cards, next(readings(printout)).lines)
    ours, theirs = [_statement(card.text) for card in cards], [each.text for each in listed]
    found: list[Fault] = []
    unlike = [at for at, pair in enumerate(zip(ours, theirs, strict=False)) if len(set(pair)) > 1]
    if len(unlike) == 2 and [ours[at] for at in unlike] == [theirs[at] for at in unlike[::-1]]:
        return [faults.swapped(cards[unlike[0]], cards[unlike[1]], "the compiler lists them so")]
    for change, i, end, j, stop in SequenceMatcher(None, ours, theirs, False).get_opcodes():
        if change != "equal":
            found += _faults(cards, range(i, end), listed[j:stop], i > 0 and end < len(ours))
    believable = len(found) <= min(_MOST_FAULTS, len(cards) // 4)
    return sorted(found, key=lambda fault: fault.cards) if believable else []
