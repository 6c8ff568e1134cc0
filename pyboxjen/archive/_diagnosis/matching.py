"""Lining a deck's cards up with the places that they should fill."""

from collections.abc import Sequence
from itertools import product

from pyboxjen.archive._diagnosis import faults
from pyboxjen.archive._diagnosis.faults import Fault
from pyboxjen.archive._diagnosis.slots import Slot
from pyboxjen.fortran import Card

_LONGEST_GAP = 10
_PROOF = 4
"""So many cards in a row show that the two are in step again."""
MOST_FAULTS = 12


class Matching:
    def __init__(self, cards: Sequence[Card], slots: Sequence[Slot]) -> None:
        self.cards, self.slots = list(cards), slots
        """The cards, with any swap undone."""
        self.found: list[tuple[int, Fault]] = []
        """Each fault, after the index of its first slot."""
        self.filled: dict[int, int] = {}
        """The index of the card in each slot."""
        self.sound: set[int] = set()
        """The slots whose cards fit them."""
        self._empty: dict[int, Fault] = {}
        self._spare: dict[Card, Fault] = {}
        slot = card = 0
        while slot < len(slots) and len(self.found) <= MOST_FAULTS:
            if self._fits(slot, card) or self._unswapped(slot, card):
                self.filled[slot] = card
                self.sound.add(slot)
                slot, card = slot + 1, card + 1
            else:
                slot, card = self._past_fault(slot, card)
        self._pair_the_moved()

    def _fits(self, slot: int, card: int) -> bool:
        return card < len(self.cards) and self.slots[slot].fits(self.cards[card])

    def _in_step(self, slot: int, card: int) -> int:
        steps = range(min(_PROOF, len(self.slots) - slot))
        return next((step for step in steps if not self._fits(slot + step, card + step)), _PROOF)

    def _unswapped(self, slot: int, card: int) -> bool:
        for step in range(1, min(len(self.slots) - slot, len(self.cards) - card)):
            crossed = self._fits(slot, card + step) and self._fits(slot + step, card)
            # A slot that is known only by its shape may take either card.
            if crossed and (self.slots[slot].figures or not self._fits(slot + step, card + step)):
                here, there = self.cards[card], self.cards[card + step]
                evidence = (
                    f"card {here.number} holds {self.slots[slot + step].holding}, and card "
                    f"{there.number} holds {self.slots[slot].holding}"
                )
                self.cards = faults.exchanged(self.cards, card, card + step)
                self.found.append((slot, faults.swapped(here, there, evidence)))
                return True
        return False

    def _past_fault(self, slot: int, card: int) -> tuple[int, int]:
        """Report the smallest gap after which the two are in step."""
        slots_left, cards_left = len(self.slots) - slot, len(self.cards) - card
        gaps = product(*(range(min(left, _LONGEST_GAP) + 1) for left in (slots_left, cards_left)))

        def worth(gap: tuple[int, ...]) -> tuple[float, int]:
            unlike = abs(slots_left - gap[0] - cards_left + gap[1])
            steps = self._in_step(slot + gap[0], card + gap[1])
            return min(steps, 1) * _LONGEST_GAP + steps - 1.5 * max(gap), -unlike

        empty, spare = max((gap for gap in gaps if any(gap)), key=worth)
        both = min(empty, spare)
        for step in range(both):
            wrong = self.cards[card + step]
            self.filled[slot + step] = card + step
            evidence = self.slots[slot + step].complaint(wrong)
            self.found += [(slot + step, faults.mispunched(wrong, evidence))] * bool(evidence)
        if empty > both:
            self._lost(range(slot + both, slot + empty), card + spare)
        for at in range(card + both, card + spare):
            self._extra(slot, at)
        return slot + empty, card + spare

    def _lost(self, places: range, card: int) -> None:
        slots = self.slots[places.start : places.stop]
        holding = ", and ".join(dict.fromkeys(slot.holding for slot in slots))
        if len(slots) > 1 and all(slot.terms for slot in slots):
            holding = faults.numbered("term", [slots[0].terms[0], slots[-1].terms[-1]])
        elif len(slots) == 1 and slots[0].figures:
            holding += f", which the printout gives as {slots[0].figures}"
        fault = faults.lost(self.cards, card, holding, len(slots))
        self.found.append((places.start, fault))
        if len(slots) == 1:
            self._empty[places.start] = fault

    def _extra(self, slot: int, at: int) -> None:
        card = self.cards[at]
        others = [*reversed(self.cards[:at]), *self.cards[at + 1 :]]
        twin = next((other for other in others if faults.same_holes(other, card)), None)
        if twin and card.text:
            held = [self.slots[s].holding for s, c in self.filled.items() if self.cards[c] == twin]
            fault = faults.doubled(twin, card, "".join(held))
        else:
            fault = self._spare[card] = faults.stray(card)
        self.found.append((slot, fault))

    def _pair_the_moved(self) -> None:
        for slot, lost in self._empty.items():
            card = next((card for card in self._spare if self.slots[slot].fits(card)), None)
            if card is not None:
                stray = self._spare.pop(card)
                where = f"after card {lost.cards[0] - 1}" if slot else "first"
                text = f"card {card.number} is out of place: it holds {self.slots[slot].holding}."
                moved = Fault("moved", (card.number,), f"{text} Put it {where}.")
                kept = [item for item in self.found if item[1] is not stray]
                self.found = [(at, moved if fault is lost else fault) for at, fault in kept]
