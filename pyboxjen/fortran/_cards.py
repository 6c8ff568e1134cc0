"""The card reader: formatted READ statements, and the place that each value came from."""

import math
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from pyboxjen._wording import message_of, option
from pyboxjen.errors import InputError
from pyboxjen.fortran._field_input import (
    FieldError,
    read_integer,
    read_logical,
    read_real,
    read_word,
)
from pyboxjen.fortran._format import REAL_CODES, Format, FormatError, parse_format
from pyboxjen.fortran._hexadecimal import Hexadecimal
from pyboxjen.fortran._ibm_repairs import ibm_reading
from pyboxjen.fortran._keypunch import parse_format_cards
from pyboxjen.fortran._machines import Machine
from pyboxjen.fortran._reading import (
    CARD_COLUMNS,
    FORMAT_COLUMNS,
    Card,
    EndOfCards,
    Field,
    Reading,
    Slot,
)
from pyboxjen.fortran._reals import Real

BLANK_MODES = ("zero", "null")
_BEYOND_IBM = 16**63
_IN_WORDS = {2: "two", 3: "three"}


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
        return [self.item(slot) for slot in self._slots(form, count, lambda i: f"item {i + 1}")]

    def item(self, slot: Slot, kind: type[Real] | None = None) -> int | Real | str | bool:
        """The value of the type that the descriptor stands for; a number with a point is `kind`."""
        code = slot.descriptor.code
        if code == "A":
            return slot.text
        if code != "L":
            return int(self._number(slot)) if code == "I" else self._real(slot, kind)
        try:
            return read_logical(slot.text)
        except FieldError as error:
            raise InputError(f"{slot.field.place}: {error}") from None

    def _take(self, name: str) -> Card:
        if self._next == len(self._cards):
            number = self._cards[-1].number + 1 if self._cards else 1
            raise EndOfCards(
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

    def reading(
        self, form: Format, name: str, take: Callable[[str], Card] | None = None
    ) -> Reading:
        """Begin a READ, of the cards that `take` gives or else of the hopper's."""
        on_comma = None if self._machine.fortran_g else self._comma
        return Reading(form, name, take or self._take, on_comma)

    def bits(self, slot: Slot, count: int) -> int:
        """The last `count` bits of a Z field."""
        try:
            return read_word(slot.text, count)
        except FieldError as error:
            raise InputError(f"{slot.field.place}: {error}") from None

    def _comma(self, field: Field) -> None:
        self._warn(
            "comma",
            f"{field.place}: a comma ends the field early, and shifts the fields "
            "after it. Remove it if it is a decimal comma or marks thousands.",
        )

    def _slots(self, form: Format, count: int, name: Callable[[int], str]) -> Iterator[Slot]:
        reading = self.reading(form, name(0))
        for index in range(count):
            yield reading.slot(name(index))
        reading.finish(name(max(count - 1, 0)))

    def _number(self, slot: Slot) -> Decimal:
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
            return self._number(self._repaired(slot, message_of(error)))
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

    def _real(self, slot: Slot, kind: type[Real] | None = None) -> Real:
        kind, number = kind or self._machine.real, self._number(slot)
        if abs(number) < _BEYOND_IBM or not self._machine.fortran_g:
            value = kind.from_decimal(number)
            if math.isfinite(value):
                return value
        self._repaired(
            slot,
            f"{slot.text!r} reads as {number}, too large for a REAL on {self._machine.name}. "
            "Rescale the data, or check for blanks after the exponent.",
        )
        largest = kind.from_word(2 ** (kind.BITS - 1) - 1)
        return -largest if number < 0 else largest

    def _repaired(self, slot: Slot, cause: str) -> Slot:
        """The field as IBM's library took it, under fix-ups. Otherwise it is refused."""
        if self._machine.fortran_g and self._blank and slot.descriptor.code != "Z":
            read = ibm_reading(slot.text, slot.descriptor, slot.scale)
            if repair := self._machine.repair:
                repair(read.message, f"{slot.field.place} holds {slot.text.strip()!r}", read.value)
                return slot._replace(text=read.punch)
            cause += " " + read.advice
        raise InputError(f"{slot.field.place}: " + cause) from None


def _placed(error: FormatError, name: str, numbers: list[int]) -> InputError:
    index, column = divmod(min(error.offset, len(numbers) * FORMAT_COLUMNS - 1), FORMAT_COLUMNS)
    return InputError(f"{Field(name, numbers[index], column + 1, column + 1).place}: {error}")
