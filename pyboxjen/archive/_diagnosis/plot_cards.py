"""Faults in the plot's cards. They are not echoed, but what they print is there to compare."""

import re
from collections.abc import Sequence
from itertools import combinations

from pyboxjen.archive._diagnosis import faults
from pyboxjen.archive._diagnosis.faults import Fault
from pyboxjen.archive._diagnosis.layout import Reader
from pyboxjen.archive._diagnosis.slots import HEADING_CARDS, is_plot_format
from pyboxjen.archive._listings.carriage import Line
from pyboxjen.archive._programs.card_decks import FORMAT_COLUMNS, opens_format
from pyboxjen.errors import InputError
from pyboxjen.fortran import MACHINES, Card, CardReader, Format, Printer

_HEADING = "the plot's heading (PHFORM)"
_LINES = "the FORMAT of the plot's lines (PDFORM)"
_ROW = re.compile(r" *[0-9]+[ *-]|\*|[ 0-9]{3,}[-0-9.]")
_MARKS = re.compile(r"(?<![0-9])[ .*X]+$")
_BLANK = Card(0, "")


def _printed(form: Format, machine: str) -> list[str]:
    printer = Printer(MACHINES[machine])
    try:
        printer.write(form, [])
    except InputError:
        return []
    return [line[1:].rstrip() for line in printer.lines]


class PlotCards:
    """The cards after the plot's scale, and the plot that the printout has."""

    def __init__(self, scale: Card, cards: Sequence[Card], plot: Sequence[Line], reader: Reader):
        self._scale, self._cards, self._reader = scale, list(cards), reader
        self._plot = [line for line in plot if line.text]

    def _first_wrong(self, form: Format) -> int | None:
        """Which of the heading's lines, blank ones too, is the first that the printout lacks."""
        printed, old = _printed(form, self._reader.machine), iter(self._plot)
        for at, text in enumerate(printed):
            if text and text != next((line.text for line in old), None):
                return at
        following = next(old, None)
        return None if following is None or _ROW.match(following.text) else len(printed)

    def _prints_heading(self, cards: Sequence[Card]) -> bool:
        form = self._reader.format(*cards) if len(cards) == HEADING_CARDS else None
        return form is not None and self._first_wrong(form) is None

    def _sound(self, cards: Sequence[Card]) -> bool:
        *heading, last = cards[: HEADING_CARDS + 1] or [_BLANK]
        return self._prints_heading(heading) and is_plot_format(last, self._reader)

    def _lost(self) -> Fault:
        cards, holding = self._cards, f"part of {_HEADING}"
        if not cards or not is_plot_format(cards[-1], self._reader):
            at = max(len(cards), HEADING_CARDS)
            blanks = [Card(self._scale.number + n, "") for n in range(len(cards) + 1, at + 1)]
            return faults.lost([self._scale, *cards, *blanks], at + 1, _LINES)
        heading = [*cards[:-1], _BLANK, _BLANK, _BLANK][:HEADING_CARDS]
        if not opens_format(heading[0]):
            at = 0
        elif self._prints_heading(heading):
            at, holding = len(cards) - 1, f"nothing, but {_HEADING} always takes three cards"
        else:
            closed = heading[1].text[:FORMAT_COLUMNS].rstrip().endswith(")")
            at = 1 if closed or self._reader.format(*heading) else len(cards) - 1
        return faults.lost([self._scale, *cards], at + 1, holding)

    def _mispunched_heading(self) -> Fault:
        cards = self._cards[:HEADING_CARDS]
        reader = CardReader(MACHINES[self._reader.machine], "zero", lambda _kind, _message: None)
        reader.load(cards)
        try:
            form = reader.format("PHFORM", HEADING_CARDS)
        except InputError as error:
            card = next((c for c in cards if str(error).startswith(f"card {c.number},")), cards[0])
            # A FORMAT that never closes is refused at its end, which may be a blank card.
            card = card if card.text else [cards[0], *(c for c in cards if c.text)][-1]
            return faults.mispunched(card, f"{_HEADING} cannot be read")
        wrong, line, offset = self._first_wrong(form) or 0, 0, 0
        old = "\n".join(line.text for line in self._plot)
        on_the_line = []
        for descriptor in form.descriptors:
            line += descriptor.code == "/"
            if line <= wrong and descriptor.code != "/":
                offset = descriptor.offset
                on_the_line += [descriptor] * (line == wrong)
        absent = [d for d in on_the_line if d.text and d.text[d is on_the_line[0] :] not in old]
        offset = next((descriptor.offset for descriptor in absent), offset)
        evidence = f"{_HEADING} does not print the one at line {self._plot[0].number}"
        return faults.mispunched(cards[offset // FORMAT_COLUMNS], f"{evidence} of the printout")

    def fault(self) -> Fault | None:
        cards = self._cards
        if self._sound(cards):
            return None
        before = [self._scale, *cards]
        twins = [at for at, card in enumerate(cards) if faults.same_holes(before[at], card)]
        spares = range(min(len(cards), HEADING_CARDS + 1))
        # Blank cards are alike anyway, so a punched twin is the likelier to be the extra one.
        for at in sorted(spares, key=lambda at: (at not in twins or not cards[at].text, -at)):
            if self._sound([*cards[:at], *cards[at + 1 :]]):
                twin = at in twins
                return faults.doubled(before[at], cards[at]) if twin else faults.stray(cards[at])
        places = range(HEADING_CARDS + 1)
        # A deck that ends in blank cards has lost them in the reading.
        filled = [*cards, *(Card(self._scale.number + n + 1, "") for n in places[len(cards) :])]
        if len(cards) == HEADING_CARDS and self._sound([*cards[:-1], _BLANK, cards[-1]]):
            return self._lost()
        for one, other in combinations(places, 2):
            if self._sound(faults.exchanged(filled, one, other)):
                return faults.swapped(filled[one], filled[other], "so they print the old heading")
        if len(cards) <= HEADING_CARDS:
            return self._lost()
        if self._prints_heading(cards[:HEADING_CARDS]):
            return faults.mispunched(cards[HEADING_CARDS], f"it cannot be read as {_LINES}")
        return self._mispunched_heading()

    def fault_in_rows(self, ours: Sequence[Line]) -> Fault | None:
        """The card to blame when the plot alone differs, and does so on many of its rows."""
        pairs = list(zip(self._plot, [line for line in ours if line.text], strict=False))
        rows = [(old.text, new.text) for old, new in pairs if _ROW.match(old.text)]
        unlike = [(old, new) for old, new in rows if old != new]
        if len(unlike) < 2:
            return None
        shifted = all(old.split() == new.split() for old, new in unlike) and (
            len({len(old) - len(new) for old, new in rows}) == 1
        )
        if not shifted and all(_MARKS.sub("", old) == _MARKS.sub("", new) for old, new in unlike):
            evidence = (
                "the plot's figures are the printout's, but its scale puts the marks elsewhere"
            )
            return faults.mispunched(self._scale, evidence)
        if 2 * len(unlike) > len(rows):
            evidence = f"{_LINES} lays them out otherwise than the printout has them"
            return faults.mispunched(self._cards[HEADING_CARDS], evidence)
        return None
