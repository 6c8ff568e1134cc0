"""The six programs, and telling from a deck which one it is for."""

import re
from collections.abc import Sequence

from pyboxjen.errors import InputError
from pyboxjen.fortran import MACHINES, Card, CardReader

DEFAULT_MACHINES = {
    "main1": "ibm360",
    "main2": "ibm360",
    "macorr": "ieee64",
    "forcst": "ieee64",
    "g13dbf": "ieee64",
    "g13bhf": "ieee64",
}
NAG_PROGRAMS = ("g13dbf", "g13bhf")

_NUMERIC_FIELD = re.compile(r"[-+&0-9. ]*")


def program_named(name: str) -> str:
    if str(name).lower() not in DEFAULT_MACHINES:
        raise InputError(
            f"there is no program named {name!r}. Choose from {', '.join(DEFAULT_MACHINES)}."
        )
    return name.lower()


def opens_format(card: Card) -> bool:
    return card.text.lstrip().startswith(("(", "%"))


def _fields_used(card: Card) -> int:
    """How many ten-column fields hold numbers, up to any remark."""
    used = 0
    for index in range(7):
        field = card.text[10 * index : 10 * index + 10]
        if not _NUMERIC_FIELD.fullmatch(field):
            # A mistyped number is still a field; a remark has no digit at the field's end.
            mistyped = field[0] == " " and len(field) == 10 and len(field.split()) == 1
            return index + 1 if mistyped and re.search("[0-9]", field) else used
        if field.strip():
            used = index + 1
    return used


def _chien_program(cards: Sequence[Card], blanks: str) -> str:
    """The two programs' decks are alike until the data end."""
    reader = CardReader(MACHINES["ieee64"], blanks, lambda _kind, _message: None)
    reader.load(cards)
    try:
        form = reader.format("DFORM")
        iterm, lterm = reader.integers("(2I10)", "ITERM", "LTERM")
        if not 0 < iterm <= lterm < 10_000:
            return "main1"
        reader.series(form, "DAT({})", range(iterm, lterm + 1))
    except InputError:
        # Either program will report the fault.
        return "main1"
    rest = reader.unread
    if rest and _fields_used(rest[0]) > 1:
        return "main2"
    is_search = len(rest) > 1 and (_fields_used(rest[1]) > 5 or "." in rest[1].text[10:30])
    return "main2" if is_search else "main1"


def nag_program(cards: Sequence[Card]) -> str | None:
    if opens_format(cards[0]):
        return None
    from pyboxjen.nag import _examples

    return _examples.recognise([card.text for card in cards])


def recognise(cards: Sequence[Card], blanks: str) -> str:
    """The program whose layout the cards follow."""
    if program := nag_program(cards):
        return program
    sizes = _fields_used(cards[1]) if len(cards) > 1 else 0
    if sizes >= 5:
        return "forcst"
    return "macorr" if sizes >= 3 else _chien_program(cards, blanks)
