"""What the job control of every system comes down to."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from pyboxjen._cards.fortran_source import has_main_program
from pyboxjen.fortran import Card

Cards = Sequence[Card]
NO_UNITS: Mapping[int, Cards] = MappingProxyType({})


class Step(NamedTuple):
    """One run of a program."""

    source: Cards
    cards: Cards
    """Unit 5."""
    units: Mapping[int, Cards] = NO_UNITS
    doubtful: bool = False
    """Whether nothing shows that the program is in FORTRAN, and not some utility."""


class Compiled:
    """The source that a job has compiled so far."""

    def __init__(self) -> None:
        self._pieces: list[tuple[Cards, bool]] = []
        self.waiting = False
        """Whether it has yet to be run."""

    def add(self, source: Cards) -> None:
        """Subprograms pile up, but a main program takes the place of the last."""
        main = has_main_program(source)
        self._pieces = [piece for piece in self._pieces if not (main and piece[1])]
        self._pieces.append((source, main))
        self.waiting = True

    @property
    def source(self) -> Cards:
        return [card for piece, _ in self._pieces for card in piece]


def span(cards: Cards) -> str:
    first, last = cards[0].number, cards[-1].number
    return f"card {first}" if first == last else f"cards {first}-{last}"


def trimmed(cards: Cards) -> Cards:
    """Without the blank cards at either end."""
    punched = [index for index, card in enumerate(cards) if card.text.strip()]
    return cards[punched[0] : punched[-1] + 1] if punched else []


def warn_unread(cards: Cards, warnings: list[str]) -> None:
    if cards := trimmed(cards):
        warnings.append(
            f"{span(cards)}: the job gives these to no program that pyboxjen runs, so they were "
            "not read. If they are data, check the job control before them."
        )
