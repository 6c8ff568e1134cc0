"""Finding the data cards in a whole OS/360 job."""

import re
from collections.abc import Iterator, Sequence

from pyboxjen.errors import InputError
from pyboxjen.fortran import Card

_IN_STREAM = re.compile(r"//(\S*) +DD +(\*|DATA)(?=[ ,]|$)(\S*)")
_DELIMITER = re.compile(r"DLM=(?:'(..)'|(..))")
_DATA_NAMES = ("GO.FT05F001", "FT05F001", "GO.SYSIN")


def is_jcl(card: Card) -> bool:
    return card.text.startswith(("//", "/*"))


def _streams(cards: Sequence[Card]) -> Iterator[tuple[str, int, Sequence[Card]]]:
    """Each in-stream data set: its name, its DD card's number, and its cards."""
    at = 0
    while at < len(cards):
        statement, at = cards[at], at + 1
        if not (match := _IN_STREAM.match(statement.text[:71].upper())):
            continue
        name, kind, operands = match.groups()
        delimiter = _DELIMITER.search(operands)
        ends = [delimiter[1] or delimiter[2] if delimiter else "/*"] + ["//"] * (kind == "*")
        first = at
        while at < len(cards) and cards[at].text[:2].upper() not in ends:
            at += 1
        yield name, statement.number, cards[first:at]


def data_cards(cards: Sequence[Card], data_only: bool) -> Sequence[Card]:
    """The cards that the job's program reads on unit 5."""
    streams = list(_streams(cards))
    found = [stream for stream in streams if stream[0] in _DATA_NAMES]
    # A step that runs a load module has a plain SYSIN. So may the compiler, but with source in it.
    found = found or [
        (name, number, data)
        for name, number, data in streams
        if name == "SYSIN" and data and (data_only or data[0].text.lstrip().startswith(("(", "%")))
    ]
    if not found:
        raise InputError(
            f"card {cards[0].number}, columns 1-2: this is a JCL job with no data cards. They must "
            "follow //GO.SYSIN DD * or //GO.FT05F001 DD *. Add that card, or remove the JCL."
        )
    if len(found) > 1:
        numbers = " and ".join(str(number) for _, number, _ in found[:2])
        raise InputError(
            f"cards {numbers} each begin a set of data cards, so the job runs more than one "
            "deck. Save each set in its own file."
        )
    return found[0][2]
