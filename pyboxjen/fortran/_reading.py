"""One formatted READ: from a FORMAT and the cards to the columns of each value."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from pyboxjen.errors import InputError
from pyboxjen.fortran._format import DATA_CODES, Descriptor, Format

CARD_COLUMNS = 80
FORMAT_COLUMNS = 72

_OPENS_LITERAL = re.compile("[Hh'\"*]")


class EndOfCards(InputError):
    """A READ found no card left."""


class Card(NamedTuple):
    number: int
    """The card's line in its file."""
    text: str
    sequenced: bool = False
    """Whether columns 73-80 hold a sequence number."""


class Field(NamedTuple):
    """Columns of a card, and what was read from them."""

    name: str
    card: int
    first: int
    last: int
    value: Decimal | str | bool = ""

    @property
    def place(self) -> str:
        one = self.first == self.last
        columns = f"column {self.first}" if one else f"columns {self.first}-{self.last}"
        return f"card {self.card}, {columns} ({self.name})"


class Slot(NamedTuple):
    """A field before conversion."""

    field: Field
    text: str
    descriptor: Descriptor
    scale: int


class Reading:
    """A READ under way. It needs no count, since one value may say how many follow.

    `take` gives the next card. `on_comma`, if given, is told when a comma ends a field early.
    """

    def __init__(
        self,
        form: Format,
        name: str,
        take: Callable[[str], Card],
        on_comma: Callable[[Field], None] | None,
    ) -> None:
        self._form, self._take, self._on_comma = form, take, on_comma
        self._descriptors = form.endless()
        self._card, self._column, self._scale = take(name), 0, 0
        self.literals: list[tuple[Descriptor, str]] = []
        """The characters that were read into each H field."""

    def _control(self, descriptor: Descriptor, name: str) -> None:
        if descriptor.code == "/":
            self._card, self._column = self._take(name), 0
        elif descriptor.code == "X":
            self._column += descriptor.width
        elif descriptor.code == "H":
            start, self._column = self._column, self._column + len(descriptor.text)
            text = self._card.text[start : self._column].ljust(len(descriptor.text))
            self.literals.append((descriptor, text))
        elif descriptor.code == "T":
            self._column = descriptor.width - 1
        else:
            self._scale = descriptor.width

    def slot(self, name: str) -> Slot:
        """The next value's columns."""
        while (descriptor := next(self._descriptors)).code not in DATA_CODES:
            self._control(descriptor, name)
        width = descriptor.width or 4
        field = Field(name, self._card.number, self._column + 1, self._column + width)
        text = _columns(self._card, field)
        if "," in text and descriptor.code != "A" and self._on_comma:
            text = text.partition(",")[0]
            width = len(text) + 1
            self._on_comma(field)
        self._column += width
        return Slot(field, text, descriptor, self._scale)

    def format_with_literals(self, text: str) -> str:
        """The FORMAT's `text` as it stands once its H fields hold what was read."""
        for descriptor, read in self.literals:
            if opening := _OPENS_LITERAL.search(text, descriptor.offset):
                text = text[: opening.end()] + read + text[opening.end() + len(read) :]
        return text

    def finish(self, name: str) -> None:
        """Act on the FORMAT up to its next field, or its end."""
        for descriptor in self._descriptors:
            if descriptor.code in DATA_CODES or descriptor is self._form.end:
                return
            try:
                self._control(descriptor, name)
            except EndOfCards:
                # The last card would only be skipped, and editors drop it if it is blank.
                return


def _columns(card: Card, field: Field) -> str:
    if field.first > len(card.text):
        raise InputError(
            f"{field.place}: the FORMAT reads past the end of the card. "
            "Give it fewer fields to a card."
        )
    if card.sequenced and field.last > FORMAT_COLUMNS and field.first <= CARD_COLUMNS:
        raise InputError(
            f"{field.place}: columns 73-80 hold what looks like the sequence number "
            f"{card.text[FORMAT_COLUMNS:CARD_COLUMNS]!r}, but the FORMAT reads data from them. "
            "Restore the data there or, if these are data, clear 73-80 on the other cards."
        )
    return card.text[field.first - 1 : field.last]
