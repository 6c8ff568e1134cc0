"""Values in storage, and their passage from one type to another through the machine's word.

Storage is a list with a cell for each word. A cell holds the value that was last stored in it, or
None if there was none, so the bits are worked out only when it is read as another type. A DOUBLE
PRECISION value takes two cells, of which the second holds it in a tuple.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import Any, Literal

from pyboxjen.errors import InputError
from pyboxjen.fortran import Complex, Machine, Real
from pyboxjen.runtime._kinds import (
    COMPLEX,
    DOUBLE,
    DOUBLE_COMPLEX,
    INTEGER,
    INTEGER2,
    LOGICAL,
    LOGICAL1,
    PART_OF,
    REAL,
    WORD,
    Kind,
    characters_in,
)

Cells = list[Any]

_DISPLAY_CODE = ":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]%\"_!&'?<>@\\^;"


class _Half(int):
    """An INTEGER*2. It keeps its size, which an A or Z field needs."""

    size = 2


class _Byte(int):
    """A LOGICAL*1, which as often holds a character."""

    size = 1
    is_logical = True


class _LogicalWord(int):
    """A LOGICAL that holds something other than true or false."""

    is_logical = True


class Memory:
    def __init__(self, machine: Machine, cdc: bool, warn: Callable[[str, str], None]) -> None:
        self.machine, self.cdc, self.warn = machine, cdc, warn
        self.bits = 60 if cdc else 32
        self.types: dict[Kind, type] = {
            INTEGER: int,
            REAL: machine.real,
            DOUBLE: machine.double,
            LOGICAL: bool,
        }
        self._kinds = {kind: name for name, kind in self.types.items()}
        self._kinds |= {_Half: INTEGER2, _Byte: LOGICAL1, _LogicalWord: LOGICAL, float: REAL}
        self._order: Literal["big", "little"] = "big" if machine.fortran_g or cdc else "little"
        self._encoding = "cp037" if machine.fortran_g else "latin-1"
        self._remembered = lru_cache(256, typed=True)(self._characters)
        # Ten characters are more bits than a REAL has here, so each text is given its own number.
        self._cdc_reals: dict[int, Real] = {0: machine.real(0)}
        self._cdc_words: dict[float, int] = {0.0: 0}

    def kind_of(self, value: Any) -> Kind:
        if isinstance(value, Complex):
            return DOUBLE_COMPLEX if type(value.real) is self.machine.double else COMPLEX
        if type(value) not in self._kinds:
            raise InputError("a routine's name or an array stands where a value belongs.")
        return self._kinds[type(value)]

    def load(self, cells: Cells, byte: int, kind: Kind) -> Any:
        """The value at `byte`, or None if nothing was ever stored there."""
        index = byte // WORD
        cell = cells[index]
        if kind is DOUBLE:
            low = cells[index + 1]
            if type(low) is tuple and low[0] is cell:
                return cell
            return None if cell is None else self._double(cell, low)
        if cell is None or type(cell) is self.types.get(kind):
            return cell
        if part := PART_OF.get(kind):
            imaginary = self.load(cells, byte + part.size, part)
            return None if imaginary is None else Complex(self.load(cells, byte, part), imaginary)
        if kind is REAL and type(cell) is float:
            return self.machine.real(cell)
        word = self._word(cell)
        if kind is REAL:
            return self._real(word)
        if kind is INTEGER:
            return _signed(word, self.bits)
        if kind is LOGICAL:
            return _LogicalWord(word) if word > 1 else bool(word)
        part_of_word = (word >> self._shift(byte, kind)) % 256**kind.size
        return _Half(_signed(part_of_word, 16)) if kind is INTEGER2 else _Byte(part_of_word)

    def store(self, cells: Cells, byte: int, kind: Kind, value: Any) -> None:
        index = byte // WORD
        if kind.size == WORD:
            cells[index] = value
        elif kind is DOUBLE:
            value = value if type(value) is self.machine.double else self.machine.double(value)
            cells[index], cells[index + 1] = value, (value,)
        elif part := PART_OF.get(kind):
            self.store(cells, byte, part, value.real)
            self.store(cells, byte + part.size, part, value.imag)
        else:
            shift, span = self._shift(byte, kind), 256**kind.size
            word = self._word(cells[index] or 0) & ~(span - 1 << shift)
            cells[index] = _signed(word | value % span << shift, self.bits)

    def converted(self, value: Any, kind: Kind) -> Any:
        """A Python value as one of `kind`. Digits that a float cannot hold come as a Decimal."""
        if isinstance(value, str):
            return self.load(self.cells_of(value, kind.size), 0, kind)
        if isinstance(value, bytes):
            return self.from_bits(int.from_bytes(value, "big"), kind)
        if part := PART_OF.get(kind):
            pair = value if isinstance(value, tuple) else (value.real, value.imag)
            return Complex(*(self.converted(number, part) for number in pair))
        if kind in (REAL, DOUBLE):
            real = self.machine.real if kind is REAL else self.machine.double
            return real.constant(value) if isinstance(value, Decimal) else real(value)
        return value

    def from_bits(self, bits: int, kind: Kind) -> Any:
        """The value that a Z field or a Z constant gives."""
        data = (bits % 256**kind.size).to_bytes(kind.size, self._order).ljust(WORD, b"\0")
        words = [data[start : start + WORD] for start in range(0, len(data), WORD)]
        return self.load(
            [int.from_bytes(word, self._order, signed=True) for word in words], 0, kind
        )

    def zero(self, kind: Kind) -> Any:
        return self.load([0] * 4, 0, kind)

    def characters_in(self, size: int) -> int:
        return characters_in(size, self.cdc)

    def cells_of(self, text: str, size: int = WORD) -> Cells:
        """Characters as words, with blanks to fill the last word and at least `size` bytes."""
        each = self.characters_in(WORD)
        text = text.ljust(self.characters_in(size))
        pieces = (text[start : start + each].ljust(each) for start in range(0, len(text), each))
        return [_signed(self._packed(piece), self.bits) for piece in pieces]

    def text_of(self, cells: Cells) -> str:
        return "".join(self._unpacked(self._word(cell)) for cell in cells)

    def characters(self, value: Any) -> str:
        """What an A field finds in a value. A plot asks for the same few again and again."""
        return self._remembered(value) if value else self._characters(value)

    def _characters(self, value: Any) -> str:
        kind = self.kind_of(value)
        cells: Cells = [0] * -(-kind.size // WORD)
        self.store(cells, 0, kind, value)
        text = self.text_of(cells)[: self.characters_in(kind.size)]
        # The printer had no slug for the other codes.
        return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)

    def _packed(self, text: str) -> int:
        if not self.cdc:
            return int.from_bytes(text.encode(self._encoding, "replace"), self._order)
        codes = (_DISPLAY_CODE.find(c.upper()) if c.upper() in _DISPLAY_CODE else 57 for c in text)
        return sum(code << 54 - 6 * place for place, code in enumerate(codes))

    def _unpacked(self, word: int) -> str:
        if self.cdc:
            return "".join(_DISPLAY_CODE[word >> shift & 63] for shift in range(54, -1, -6))
        return word.to_bytes(WORD, self._order).decode(self._encoding)

    def _shift(self, byte: int, kind: Kind) -> int:
        within = byte % WORD
        return 8 * (WORD - within - kind.size if self._order == "big" else within)

    def _word(self, cell: Any) -> int:
        if isinstance(cell, int):
            return int(cell % 2**self.bits)
        is_second = type(cell) is tuple
        value = cell[0] if is_second else cell
        if self.cdc:
            if value not in self._cdc_words:
                raise self._refusal("a number with a point is read as another type")
            return self._cdc_words[value]
        if not isinstance(value, Real):
            value = self.machine.real(value)
        word: int = value.word
        if value.BITS == 64:
            return word % 2**32 if is_second == (self._order == "big") else word >> 32
        if value == value and value.from_word(word) != value:
            raise self._refusal("a REAL is read as another type, and has more bits than a word")
        return word

    def _real(self, word: int) -> Real:
        real = self.machine.real
        if not self.cdc:
            return self._exact(real.from_word(word), word)
        if word not in self._cdc_reals:
            if abs(_signed(word, 60)) < 2**48:
                raise self._refusal("an INTEGER is read as a REAL")
            value = real(_signed(word, 60))
            while value in self._cdc_words:
                value = value + value * real.EPSILON
            self._cdc_reals[word], self._cdc_words[value] = value, word
        return self._cdc_reals[word]

    def _double(self, first: Any, second: Any) -> Real:
        words = self._word(first), self._word(second or 0)
        if self.cdc and any(words):
            raise self._refusal("words of another type are read as DOUBLE PRECISION")
        high, low = words if self._order == "big" else words[::-1]
        return self._exact(self.machine.double.from_word(high << 32 | low), high << 32 | low)

    def _exact(self, value: Real, word: int) -> Real:
        if value.word != word:
            raise self._refusal(f"the bits {word:X} are read as a number, and are no normal one")
        return value

    def _refusal(self, cause: str) -> InputError:
        where = "CDC's words" if self.cdc else self.machine.name
        return InputError(
            f"{cause}. That storage trick cannot be honoured on {where}. Give the variables that "
            "share this word, through COMMON, EQUIVALENCE or an argument, the same type."
        )


def _signed(word: int, bits: int) -> int:
    return word - (word >> bits - 1 << bits)
