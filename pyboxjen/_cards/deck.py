"""Reading a file into decks: one for each run of a program."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pyboxjen._cards.cdc import cdc_steps, is_cdc
from pyboxjen._cards.fortran_source import is_source
from pyboxjen._cards.ibm_steps import ibm_steps
from pyboxjen._cards.jcl import is_jcl, opens_job
from pyboxjen._cards.records import read_records
from pyboxjen._cards.sequence import mark_sequence_numbers
from pyboxjen._cards.step import NO_UNITS, Cards, Step, trimmed, warn_unread
from pyboxjen._files import MEGABYTE, PathLike, read_bytes
from pyboxjen.errors import InputError
from pyboxjen.fortran import CARD_COLUMNS, Card

SIZE_LIMIT = 8 * MEGABYTE
MAX_CARDS = 100_000

# What word processors put in place of a keypunch's characters. Each keeps its column.
_UNTYPESET = str.maketrans("‘’‚′“”„″−–‐‑\u00a0\u2007\u202f", "''''\"\"\"\"----   ")
_FORMAT = re.compile(r" *[(%]")
_NAG_HEADING = re.compile(r".*G13(DBF|BHF)", re.IGNORECASE)
_SIZES = re.compile(r"(?=[ 0-9]{20})(?=.{0,9}[0-9]).{10} *[0-9]")
_NUMBERS = re.compile(r".*[0-9][ .]+[-+&]?[0-9]|[ 0-9.+&-]+$")


class Deck(NamedTuple):
    """What one run of a program is given. Every card keeps the number of its line."""

    cards: Sequence[Card]
    """Unit 5. With source these are just as they lie, and there may be none."""
    warnings: list[str]
    source: Sequence[Card] = ()
    """The job's own FORTRAN."""
    cdc: bool = False
    """Whether the job has Control Data's control cards."""
    units: Mapping[int, Sequence[Card]] = NO_UNITS
    """The cards that the job gives to other units."""


def card_images(
    data: bytes, name: object, encoding: str | None = None, file: int | None = None
) -> tuple[list[Card], list[str]]:
    """Every card of the file, job control and all, and any warnings."""
    lines, warnings = read_records(data, name, [CARD_COLUMNS], encoding, file=file, blank_end=True)
    if len(lines) > MAX_CARDS:
        raise InputError(f"{name}: has more than the limit of {MAX_CARDS:,} cards. Split it.")
    texts = (line.translate(_UNTYPESET).rstrip(" ") for line in lines)
    return [Card(number, text) for number, text in enumerate(texts, 1)], warnings


def read_source(path: PathLike, encoding: str | None = None) -> tuple[Sequence[Card], list[str]]:
    """The cards of a file of FORTRAN, and any warnings."""
    cards, warnings = card_images(read_bytes(path, SIZE_LIMIT), path, encoding)
    if not trimmed(cards):
        raise InputError(f"{path}: has no cards. Check that it was copied whole.")
    return trimmed(cards), warnings


def read_decks(
    path: PathLike,
    encoding: str | None = None,
    *,
    file: int | None = None,
    outside_source: bool = False,
) -> list[Deck]:
    data = read_bytes(path, SIZE_LIMIT)
    return parse_decks(data, path, encoding, file=file, outside_source=outside_source)


def parse_decks(
    data: bytes,
    name: object,
    encoding: str | None = None,
    *,
    file: int | None = None,
    outside_source: bool = False,
) -> list[Deck]:
    """One deck for each step of a job that runs a program, and for each deck of a stack.

    `file` picks one of a tape's. `outside_source` says that the program's source comes from
    elsewhere, so that nothing is known of its data.
    """
    cards, warnings = card_images(data, name, encoding, file)
    decks = []
    for deck in _job_decks(cards, name, warnings, outside_source, False):
        decks += [deck] if deck.source or outside_source else published_decks(deck)
    return decks


def parse_deck(
    data: bytes,
    name: object,
    encoding: str | None = None,
    *,
    data_only: bool = False,
    file: int | None = None,
) -> Deck:
    """The deck of a file that holds just one.

    `data_only` says that no FORMAT or control cards come before the numbers.
    """
    if data_only:
        cards, warnings = card_images(data, name, encoding, file)
        found = _job_decks(cards, name, warnings, False, True)
        decks = [_marked(deck, deck.cards, warnings, True) for deck in found if trimmed(deck.cards)]
    else:
        decks = parse_decks(data, name, encoding, file=file)
    if not decks:
        raise InputError(f"{name}: this job has no data cards. Give those that its program read.")
    if len(decks) > 1:
        numbers = " and ".join(str((deck.cards or deck.source)[0].number) for deck in decks[:2])
        raise InputError(
            f"{name}: cards {numbers} each begin a set of data cards. Save each in its own file."
        )
    return decks[0]


def published_decks(deck: Deck) -> list[Deck]:
    """A step's cards as the published programs take them: one deck, or a stack of several."""
    cards = trimmed(deck.cards)
    starts = [at for at in range(len(cards)) if not at or _opens_deck(cards[at : at + 2])]
    return [
        _marked(deck, cards[start:end], [] if start else deck.warnings, False)
        for start, end in zip(starts, [*starts[1:], len(cards)], strict=False)
    ]


def _opens_deck(cards: Cards) -> bool:
    """Within a deck, no FORMAT is followed by a card of whole numbers."""
    if len(cards) < 2:
        return False
    first, second = (card.text[:72] for card in cards)
    if _FORMAT.match(first):
        return bool(_SIZES.match(second.ljust(20)))
    is_heading = _NAG_HEADING.match(first) and first.lstrip()[:1].isalpha()
    return bool(is_heading and re.match(r"[ ,]*([0-9]+[ ,]+){2}[0-9]", second))


def _marked(deck: Deck, cards: Cards, warnings: list[str], data_only: bool) -> Deck:
    """Blank cards inside a deck are zeros, but no deck begins or ends with one."""
    warnings = list(warnings)
    cards = mark_sequence_numbers(trimmed(cards), warnings, data_only)
    return deck._replace(cards=cards, warnings=warnings)


def _looks_like_data(cards: Cards, data_only: bool) -> bool:
    if data_only:
        return any(_NUMBERS.match(card.text[:72].rstrip()) for card in cards[:3])
    return bool(_FORMAT.match(cards[0].text) or _NAG_HEADING.match(cards[0].text))


def _job_decks(
    cards: Cards, name: object, warnings: list[str], outside_source: bool, data_only: bool
) -> list[Deck]:
    punched = trimmed(cards)
    if not punched and not outside_source:
        raise InputError(f"{name}: has no cards. Check that it was copied whole.")
    is_job = bool(punched) and (opens_job if outside_source else is_jcl)(punched[0])
    cdc = not (is_job and punched[0].text.startswith("//")) and is_cdc(cards)
    if not (is_job or cdc or is_source(cards)):
        return [Deck(cards, warnings)]
    try:
        steps = (cdc_steps if cdc else ibm_steps)(cards[cards.index(punched[0]) :], warnings)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if outside_source:
        steps = [step for step in steps if step.cards or not step.doubtful] or [Step([], [])]
    else:
        steps = [step for step in steps if _can_run(step, data_only, warnings)]
    if not steps:
        raise InputError(
            f"{name}: card {punched[0].number}, columns 1-2: this is a JCL job with no data "
            "cards. They must follow //GO.SYSIN DD * or //GO.FT05F001 DD *, DOS's // EXEC, "
            "WATFIV's $ENTRY or CDC's 7/8/9. Add that card, or remove the JCL."
            + "".join(f"\n  Earlier, {warning}" for warning in warnings[:1])
        )
    return [
        Deck(step.cards, [] if at else warnings, step.source, cdc, step.units)
        for at, step in enumerate(steps)
    ]


def _can_run(step: Step, data_only: bool, warnings: list[str]) -> bool:
    cards = trimmed(step.cards)
    if step.source or (cards and (not step.doubtful or _looks_like_data(cards, data_only))):
        return True
    for unread in (cards, *step.units.values()):
        warn_unread(unread, warnings)
    return False
