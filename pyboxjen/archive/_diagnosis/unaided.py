"""What a deck's own layout shows of lost, doubled and swapped cards, with no printout to help."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from pyboxjen.archive._diagnosis.faults import (
    Fault,
    doubled,
    exchanged,
    numbered,
    same_holes,
    swapped,
)
from pyboxjen.archive._diagnosis.layout import DataCard, Reader, data_layout
from pyboxjen.archive._programs.card_decks import fields_used, opens_format
from pyboxjen.errors import InputError
from pyboxjen.fortran import Card

_MOST_VALUES = 200_000
_MOST_TRIALS = 40
_PLOT_CARDS = 4


class _Census(NamedTuple):
    """A deck's data cards, and those that its FORMAT and its counts call for."""

    program: str
    data: Sequence[Card]
    wanted: Sequence[DataCard]

    def short(self, reader: Reader) -> list[int]:
        """Where a card has blank fields, though one has more values than it should."""
        pairs = list(zip(self.data, self.wanted, strict=True))
        spare = [reader.punched(card, share) - len(share.terms) for card, share in pairs]
        return [at for at, count in enumerate(spare) if count] if max(spare) > 0 else []


def _control_cards(cards: Sequence[Card], reader: Reader) -> tuple[str, int, int] | None:
    """BOXJEN's program, and where its control cards and its plot's heading begin."""
    heading = next((at for at in range(5, len(cards)) if opens_format(cards[at])), 0)

    def whole(at: int, count: int) -> list[int] | None:
        plain = fields_used(cards[at]) <= count and "." not in cards[at].text[: 10 * count]
        return reader.integers(cards[at], count) if plain else None

    if not heading or whole(heading - 1, 3) is None:
        return None
    search = cards[heading - 2]
    if fields_used(search) > 5 or "." in search.text[10:30]:
        return None if whole(heading - 3, 5) is None else ("main2", heading - 3, heading)
    for at in range(heading - 3, 1, -1):
        if whole(at + 1, 5) is None:
            break
        if (models := whole(at, 1)) and max(models[0], 1) == heading - 2 - at:
            return "main1", at, heading
    return None


def _census(cards: Sequence[Card], reader: Reader) -> _Census | None:
    form = reader.format(cards[0]) if len(cards) > 2 else None
    count = min(max(fields_used(cards[1]), 2), 5) if form else 0
    sizes = reader.integers(cards[1], count) if form else None
    if form is None or sizes is None or "." in cards[1].text[: 10 * count]:
        return None
    if count == 2:
        controls = _control_cards(cards, reader)
        if controls is None or not 0 < sizes[0] <= sizes[1] < 10_000:
            return None
        wanted = data_layout(form, range(sizes[0], sizes[1] + 1))
        return _Census(controls[0], cards[2 : controls[1]], wanted)
    rows = sizes[0] + (sizes[1] * (sizes[2] + 1) if count == 5 else 0)
    if min(rows, *sizes[:2]) < 1 or rows * sizes[1] > _MOST_VALUES:
        return None
    wanted = data_layout(form, range(sizes[1])) * rows
    # Editors drop a last card that is blank, and the reader does not miss it.
    wanted = wanted[:-1] if len(wanted) == len(cards) - 1 and not wanted[-1].terms else wanted
    return _Census("forcst" if count == 5 else "macorr", cards[2:], wanted)


def _is_sound(cards: Sequence[Card], reader: Reader) -> bool:
    census = _census(cards, reader)
    return bool(census and len(census.data) == len(census.wanted) and not census.short(reader))


def _repeats(cards: Sequence[Card], reader: Reader) -> list[Fault]:
    twins = [at for at in range(1, len(cards)) if same_holes(cards[at - 1], cards[at])]
    return [
        doubled(cards[at - 1], cards[at])
        for at in twins[:_MOST_TRIALS]
        if cards[at].text and _is_sound([*cards[:at], *cards[at + 1 :]], reader)
    ]


def _swaps(cards: Sequence[Card], census: _Census | None, reader: Reader) -> Iterator[Fault]:
    trials = [(0, 1), (1, 2), *pairwise(range(len(cards))[3:][-_PLOT_CARDS - 8 :])]
    if census and len(census.data) == len(census.wanted):
        short = census.short(reader)
        trials = [(2 + short[0], 2 + short[1])] if len(short) == 2 else []
    for one, other in trials:
        if other < len(cards) and _is_sound(exchanged(cards, one, other), reader):
            yield swapped(cards[one], cards[other], "each has the layout of the other's place")


def _miscount(census: _Census, reader: Reader) -> str:
    program, data, wanted = census
    if not data:
        return ""
    widest = max(wanted, key=lambda share: share.room)
    skipped = sum(not share.terms for share in wanted)
    values = sum(reader.punched(card, widest) for card in data) - skipped * len(widest.terms)
    lost = len(wanted) - len(data)
    count = f"{abs(lost)} data cards are" if abs(lost) > 1 else "A data card is"
    due = sum(len(share.terms) for share in wanted)
    held = f"{max(values, 0)} of {due} values" if lost > 0 else f"{values} values for {due}"
    return (
        f"The deck reads as one for {program}, with {held}, on "
        f"{numbered('card', [data[0].number, data[-1].number])}. "
        + f"{count} {'lost' if lost > 0 else 'too many'}, or the counts before them are wrong. "
        + "Given the old printout, check says which." * program.startswith("main")
    ).rstrip()


def disordered(cards: Sequence[Card], reader: Reader) -> list[Fault]:
    """The doubled card or the swap, if there is just one whose undoing gives a sound layout."""
    if not _is_sound(cards, reader):
        for faults in (_repeats(cards, reader), [*_swaps(cards, _census(cards, reader), reader)]):
            if len(faults) == 1:
                return faults
    return []


def layout_fault(cards: Sequence[Card], blanks: str = "zero", machine: str | None = None) -> str:
    """What is wrong with the number or order of a published program's cards, or "" if nothing."""
    reader = Reader(blanks, machine or "ibm360")
    try:
        if faults := disordered(cards, reader):
            return f"It seems that {faults[0]}"
        census = _census(cards, reader)
    except InputError:
        # The FORMAT cannot read data, and running the deck says so.
        return ""
    return _miscount(census, reader) if census and len(census.data) != len(census.wanted) else ""
