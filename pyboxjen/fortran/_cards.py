"""The card reader: formatted READ statements, and the place that each value came from."""

import math
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from pyboxjen._wording import message_of, option
from pyboxjen.errors import InputError
from pyboxjen.fortran._field_input import (
    FieldError,
    read_integer,
    read_logical,
    read_real,
    read_word,
)
from pyboxjen.fortran._format import REAL_CODES, Descriptor, Format, FormatError, parse_format
from pyboxjen.fortran._hexadecimal import Hexadecimal
from pyboxjen.fortran._ibm_repairs import ibm_reading
from pyboxjen.fortran._keypunch import parse_format_cards
from pyboxjen.fortran._machines import Machine
from pyboxjen.fortran._reals import MachineError, Real

CARD_COLUMNS = 80
FORMAT_COLUMNS = 72
BLANK_MODES = ("zero", "null")
_IN_WORDS = {2: "two", 3: "three"}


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


class _Slot(NamedTuple):
    """A field before conversion."""

    field: Field
    text: str
    descriptor: Descriptor
    scale: int


class CardReader:
    def __init__(self, machine: Machine, blanks: str, warn: Callable[[str, str], None]) -> None:
        if blanks not in BLANK_MODES:
            raise InputError(f"blanks is {blanks!r}. Choose 'zero' or 'null'.")
        self._machine = machine
        self._blank = "0" if blanks == "zero" else ""
        self._warn = warn
        self.load([])

    def load(self, cards: Sequence[Card]) -> None:
        """Put a new deck in the hopper."""
        self.fields: list[Field] = []
        """Everything read so far, in order."""
        self._cards = cards
        self._next = 0
        self._format_cards: dict[str, tuple[str, list[int]]] = {}
        self._swallowed = ""
        """What to say of a card that looks like a FORMAT, but went as part of the one before."""

    @property
    def unread(self) -> Sequence[Card]:
        return self._cards[self._next :]

    def format(self, name: str, count: int = 1) -> Format:
        """Read a FORMAT from columns 1-72 of `count` cards."""
        rule = (
            f"{name} always takes {_IN_WORDS.get(count, count)} cards: its FORMAT must close on "
            "one of them, and blank cards must make up the number."
        )
        try:
            cards = [self._take(name) for _ in range(count)]
            numbers = [card.number for card in cards]
            texts = [card.text[:FORMAT_COLUMNS] for card in cards]
            form, doubtful = parse_format_cards(texts, self._machine.fortran_g)
        except InputError as error:
            placed = _placed(error, name, numbers) if isinstance(error, FormatError) else error
            advice = rule if count > 1 else self._swallowed
            raise InputError(f"{placed} {advice}".rstrip()) from None
        if self._swallowed:
            self._warn("unused card", self._swallowed)
        unused = cards[math.ceil(len(form.text) / FORMAT_COLUMNS) :]
        lost = [card.number for card in unused if card.text.lstrip().startswith(("(", "%"))]
        self._swallowed = (
            f"Card {lost[0]} looks like a FORMAT, but was passed over as part of {name}. {rule}"
            if lost
            else ""
        )
        self._format_cards[form.text] = name, numbers
        self.fields.append(Field(name, numbers[0], 1, FORMAT_COLUMNS, form.text))
        for doubt in form.doubts:
            self._warn("FORMAT", str(_placed(doubt, name, numbers)))
        if doubtful:
            self._warn(
                "keypunch",
                f"{self.fields[-1].place}: one of % < [ # & @ in a literal may be an 026 keypunch "
                "character. It was read as the FORMAT's first card suggests; check the heading.",
            )
        return form

    def locate(self, error: FormatError, form: Format) -> InputError:
        """The error with its card and column, if the FORMAT came from a card."""
        origin = self._format_cards.get(form.text)
        return _placed(error, *origin) if origin else error

    def integers(self, form: str, *names: str) -> list[int]:
        return [int(value) for value in self.numbers(form, *names)]

    def numbers(self, form: str, *names: str) -> list[Any]:
        """Read a control card: each I field as an INTEGER, and the others as REAL."""
        slots = self._slots(parse_format(form), len(names), names.__getitem__)
        return [
            int(self._number(slot)) if slot.descriptor.code == "I" else self._real(slot)
            for slot in slots
        ]

    def series(self, form: Format, name: str, indices: range) -> list[Real]:
        """Read one data value for each index. `name` has a place for it, as in "DAT({})"."""
        values = []
        try:
            for slot in self._slots(form, len(indices), lambda i: name.format(indices[i])):
                if slot.descriptor.code not in REAL_CODES | {"Z"}:
                    raise FormatError(
                        f"the data are REAL, and cannot be read under {slot.descriptor}. "
                        f"Use F{slot.descriptor.width or 10}.0.",
                        slot.descriptor.offset,
                    )
                if not slot.text.strip(" "):
                    self._warn(
                        "blank field",
                        f"{slot.field.place}: the field is blank, and reads as 0. Check the "
                        "FORMAT and the count of values, and that no card is short or missing.",
                    )
                values.append(self._real(slot))
        except FormatError as error:
            raise self.locate(error, form) from None
        return values

    def items(self, form: Format, count: int) -> list[int | Real | str | bool]:
        """Read `count` values, each of the type that its descriptor stands for."""
        return [self._item(slot) for slot in self._slots(form, count, lambda i: f"item {i + 1}")]

    def _item(self, slot: _Slot) -> int | Real | str | bool:
        code = slot.descriptor.code
        if code == "A":
            return slot.text
        if code != "L":
            return int(self._number(slot)) if code == "I" else self._real(slot)
        try:
            return read_logical(slot.text)
        except FieldError as error:
            raise InputError(f"{slot.field.place}: {error}") from None

    def _take(self, name: str) -> Card:
        if self._next == len(self._cards):
            number = self._cards[-1].number + 1 if self._cards else 1
            raise InputError(
                f"card {number}, columns 1-80 ({name}): the deck ends before this card. "
                "A card is missing here or earlier, or a count is too large."
            )
        card = self._cards[self._next]
        self._next += 1
        if not card.text.isprintable():
            column, character = next((i, c) for i, c in enumerate(card.text) if not c.isprintable())
            what = "a tab" if character == "\t" else f"the control character {character!r}"
            raise InputError(
                f"{Field(name, card.number, column + 1, column + 1).place}: {what} leaves the "
                "columns in doubt. Replace it with blanks."
            )
        return card._replace(text=card.text.ljust(CARD_COLUMNS))

    def _slots(self, form: Format, count: int, name: Callable[[int], str]) -> Iterator[_Slot]:
        card, column, scale, index = self._take(name(0)), 0, 0, 0
        for descriptor in form.walk(count):
            if descriptor.code == "/":
                if index == count and self._next == len(self._cards):
                    # The last card would only be skipped, and editors drop it if it is blank.
                    return
                card, column = self._take(name(min(index, count - 1))), 0
            elif descriptor.code in "XH":
                column += descriptor.width + len(descriptor.text)
            elif descriptor.code == "T":
                column = descriptor.width - 1
            elif descriptor.code == "P":
                scale = descriptor.width
            else:
                width = descriptor.width or 4
                field = Field(name(index), card.number, column + 1, column + width)
                text = _columns(card, field)
                if "," in text and descriptor.code != "A" and not self._machine.fortran_g:
                    text = text.partition(",")[0]
                    width = len(text) + 1
                    self._warn(
                        "comma",
                        f"{field.place}: a comma ends the field early, and shifts the fields "
                        "after it. Remove it if it is a decimal comma or marks thousands.",
                    )
                yield _Slot(field, text, descriptor, scale)
                column += width
                index += 1

    def _number(self, slot: _Slot) -> Decimal:
        def convert(blank: str) -> Decimal:
            if slot.descriptor.code == "I":
                return read_integer(slot.text, blank)
            if slot.descriptor.code == "Z":
                return Decimal(Hexadecimal.from_word(read_word(slot.text)))
            return read_real(slot.text, blank, slot.descriptor.decimals, slot.scale)

        try:
            value = convert(self._blank)
            modern = convert("") if any(map(str.isdigit, slot.text)) else value
        except FieldError as error:
            raise self._refusal(slot, message_of(error)) from None
        if value != modern:
            self._warn(
                "blanks",
                f"{slot.field.place}: blanks count as zeros, so {slot.text!r} reads as {value}, "
                f"not {modern}. Use " + option("blanks", "null") + " to ignore them.",
            )
        elif " " in slot.text.strip(" +-&") and "E" not in slot.text.upper().replace("D", "E"):
            self._warn(
                "gap",
                f"{slot.field.place}: {slot.text!r} has a gap, and reads as one number, {value}. "
                "Check that the numbers line up with the FORMAT.",
            )
        self.fields.append(slot.field._replace(value=value))
        return value

    def _real(self, slot: _Slot) -> Real:
        number = self._number(slot)
        try:
            value = self._machine.real.from_decimal(number)
            if math.isfinite(value):
                return value
        except MachineError:
            pass
        raise self._refusal(
            slot,
            f"{slot.text!r} reads as {number}, too large for a REAL on {self._machine.name}. "
            "Rescale the data, or check for blanks after the exponent.",
        )

    def _refusal(self, slot: _Slot, cause: str) -> InputError:
        if self._machine.fortran_g and self._blank and slot.descriptor.code != "Z":
            cause += f" {ibm_reading(slot.text, slot.descriptor, slot.scale)}"
        return InputError(f"{slot.field.place}: " + cause)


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


def _placed(error: FormatError, name: str, numbers: list[int]) -> InputError:
    index, column = divmod(min(error.offset, len(numbers) * FORMAT_COLUMNS - 1), FORMAT_COLUMNS)
    return InputError(f"{Field(name, numbers[index], column + 1, column + 1).place}: {error}")
