"""FORTRAN's `READ (unit, *)`, for numbers."""

import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import TypeVar

from pyboxjen.errors import InputError
from pyboxjen.fortran import Card, Field

MOST_VALUES = 50_000
LONGEST_NUMBER = 50

_SEQUENCE_COLUMN = 72
_TOKEN = re.compile(r"::|[,/]|(?:(?!::)[^\s,/])+")
_REPEAT = re.compile(r"(?:([0-9]+)\*)?(.*)")
_INTEGER = re.compile(r"[+-]?[0-9]+")
_REAL = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[EDQ]([+-]?[0-9]+)|([+-][0-9]+))?", re.I)

Number = TypeVar("Number", int, Decimal)


def is_usable(number: Decimal) -> bool:
    """Whether a double holds the number, with room to square it."""
    return number.is_finite() and -999 < number.adjusted() < (150 if number else 999)


class ListReader:
    """Each READ starts on a new line, takes the lines it needs, and drops the rest of the last.

    A null value or a slash would leave a variable undefined, so they are refused.
    """

    def __init__(self, cards: Sequence[Card]) -> None:
        self.warnings: list[str] = []
        self.fields: list[Field] = []
        """Every value so far, with its place. A READ of no values has one that is empty."""
        self._cards = iter(cards)
        self._line, self._count, self._skipped = 0, 0, ""

    def refusal(self, name: str, cause: str) -> InputError:
        """An error on the line that was read last."""
        return InputError(f"line {self._line} ({name}): {cause}{self._skipped}")

    def line(self, name: str) -> str:
        """The next line's text."""
        if (card := next(self._cards, None)) is None:
            self._line += 1
            cause = (
                "the file ends before this. A value or a line is missing, or a size is too large."
            )
            raise self.refusal(name, cause)
        self._line = card.number
        return card.text[:_SEQUENCE_COLUMN] if card.sequenced else card.text

    def _values(self, name: str, count: int, spare: int) -> Iterator[Field]:
        self._count += count
        if self._count > MOST_VALUES:
            cause = f"the sizes call for more than the limit of {MOST_VALUES:,} values. Check them."
            raise self.refusal(name, cause)
        if not count:
            if count_numbers(self.line(name)):
                self._skipped = (
                    f" Line {self._line} was passed over, as the place of {name}, which has no "
                    "values: leave an empty line for it."
                )
                self.warnings.append(self._skipped.strip())
            self.fields.append(Field(name, self._line, 1, 1))
            return
        taken, separated = 0, True
        while taken < count:
            tokens = _TOKEN.finditer(text := self.line(name))
            for match in tokens:
                if match[0] == "," and not separated:
                    separated = True
                    continue
                repeat, value = self._repeated(name, match[0], taken, count)
                place = Field(name, self._line, match.start() + 1, match.end(), value)
                yield from [place] * min(repeat, count - taken)
                taken, separated = taken + repeat, False
                if taken >= count:
                    self._note_surplus(
                        name, taken - count + count_numbers(text[match.end() :]), spare
                    )
                    break

    def _repeated(self, name: str, token: str, taken: int, count: int) -> tuple[int, str]:
        if token in ("::", "/"):
            raise self.refusal(
                name,
                f"{token!r} comes after {taken} of the {count} values. A value is missing, or a "
                "size or an order is too large.",
            )
        if len(token) > LONGEST_NUMBER:
            cause = f"{token[:20]!r}... is longer than {LONGEST_NUMBER} characters. Give a number."
            raise self.refusal(name, cause)
        match = _REPEAT.fullmatch(token)
        assert match is not None
        repeat, value = int(match[1] or 1), match[2]
        if value in ("", ","):
            raise self.refusal(name, f"value {taken + 1} is empty. Give every value.")
        if not 1 <= repeat <= MOST_VALUES:
            cause = f"the repeat count is {repeat}. Keep it from 1 to {MOST_VALUES:,}."
            raise self.refusal(name, cause)
        return repeat, value

    def _note_surplus(self, name: str, surplus: int, spare: int) -> None:
        if surplus > spare:
            self.warnings.append(
                f"line {self._line} ({name}): {surplus} more than the values needed, which are "
                "ignored. Check the sizes, and that no comma is a decimal mark."
            )

    def integers(self, name: str, count: int, *, spare: int = 0) -> list[int]:
        """One READ of INTEGERs. `spare` more may follow without a warning."""
        return self._read(name, count, spare, self._integer)

    def reals(self, name: str, count: int) -> list[Decimal]:
        """One READ of REALs, exactly as written."""
        return self._read(name, count, 0, self._real)

    def _read(
        self, name: str, count: int, spare: int, convert: Callable[[str, str], Number]
    ) -> list[Number]:
        numbers = []
        for field in self._values(name, count, spare):
            numbers.append(convert(name, str(field.value)))
            self.fields.append(field._replace(value=Decimal(numbers[-1])))
        return numbers

    def _integer(self, name: str, text: str) -> int:
        if not _INTEGER.fullmatch(text) or abs(int(text)) >= 2**31:
            raise self.refusal(
                name, f"{text!r} is not an INTEGER. Give a whole number, and check the lines above."
            )
        return int(text)

    def _real(self, name: str, text: str) -> Decimal:
        if not (match := _REAL.fullmatch(text)):
            raise self.refusal(
                name,
                f"{text!r} is not a number. Separate values by blanks or commas, and check that "
                "none is missing.",
            )
        exponent = int(match[2] or match[3] or 0)
        if abs(exponent) > 999 or not is_usable(number := Decimal(f"{match[1]}E{exponent}")):
            raise self.refusal(name, f"{text!r} is out of range. Rescale the data.")
        return number

    def finish(self) -> None:
        """Warn of numbers that no READ reached."""
        if card := next((card for card in self._cards if count_numbers(card.text)), None):
            self.warnings.append(
                f"line {card.number}: the program reads nothing from here on. Check the sizes."
            )


def count_numbers(text: str) -> int:
    """The numbers that `text` begins with."""
    count = 0
    for match in _TOKEN.finditer(text):
        if match[0] != ",":
            if len(match[0]) > LONGEST_NUMBER or not _REAL.fullmatch(match[0].rpartition("*")[2]):
                break
            count += 1
    return count
