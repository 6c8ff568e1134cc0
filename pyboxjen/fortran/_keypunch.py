"""FORMAT cards punched on an IBM 026, whose ( ) = + ' are read as % < # & @ by later machines."""

from collections.abc import Sequence
from itertools import product

from pyboxjen.fortran._format import Format, FormatError, parse_format

_FROM_026 = str.maketrans("%<[#&@", "())=+'")
_NOT_ON_AN_026 = frozenset("()=+'")


def _could_be_026(card: str) -> bool:
    return card.translate(_FROM_026) != card and _NOT_ON_AN_026.isdisjoint(card)


def parse_format_cards(cards: Sequence[str], fortran_g: bool = False) -> tuple[Format, bool]:
    """The FORMAT on `cards`, each from either keypunch, and whether another reading also fits.

    A card that fits both ways is taken to come from the same keypunch as the first card.
    """
    first_is_026 = cards[0].lstrip().startswith("%")
    choices = []
    for card in cards:
        readings = [card, card.translate(_FROM_026)] if _could_be_026(card) else [card]
        choices.append(readings[::-1] if first_is_026 else readings)
    forms, errors = [], []
    for reading in product(*choices):
        try:
            forms.append(parse_format("".join(reading), fortran_g))
        except FormatError as error:
            errors.append(error)
    if not forms:
        raise errors[0]
    return forms[0], any(form.descriptors != forms[0].descriptors for form in forms)
