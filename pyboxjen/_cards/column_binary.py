"""Card images that record the holes of each column, in place of its character."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Literal

from pyboxjen.errors import InputError
from pyboxjen.fortran import CARD_COLUMNS

# A card's rows from the top, which is the highest of a column's twelve bits.
_ROWS = (12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9)
# The IBM 029 keypunch. Under each zone punch: no digit, the digits 1-9, then 8 with each of 2-7.
_KEYPUNCH = {
    (): " 123456789:#@'=\"",
    (12,): "&ABCDEFGHI¢.<(+|",
    (11,): "-JKLMNOPQR!$*);¬",
    (0,): "0/STUVWXYZ\\,%_>?",
}
_DIGIT_PUNCHES = [(), *((row,) for row in range(1, 10)), *((row, 8) for row in range(2, 8))]
_PACKED_MARK, _PACKED_HEADER, _PACKED_CARD = b"H80", 3, 120
_PARITIES = bytes((byte & 0x7F).bit_count() % 2 for byte in range(256))
_LEGIBLE = 0.9
# A whole number of cards in every layout, and enough to rule out other binary files quickly.
_SAMPLE = 24_000


def _holes(*rows: int) -> int:
    return sum(0x800 >> _ROWS.index(row) for row in rows)


_CHARACTERS = {
    _holes(*zone, *digits): character
    for zone, characters in _KEYPUNCH.items()
    for digits, character in zip(_DIGIT_PUNCHES, characters, strict=True)
} | {_holes(12, 0): "{", _holes(11, 0): "}"}
_HOLES = {character: holes for holes, character in _CHARACTERS.items()}
# Control Data's, in column 1. A level number may follow.
_SEPARATORS = {_holes(7, 8, 9): "7/8/9", _holes(6, 7, 9): "6/7/9", _holes(6, 7, 8, 9): "6/7/8/9"}


def _unpacked(data: bytes) -> list[int]:
    """Two columns to three bytes."""
    triples = (int.from_bytes(data[at : at + 3]) for at in range(0, len(data), 3))
    return [column for triple in triples for column in divmod(triple, 0x1000)]


def _layouts(data: bytes) -> Iterator[list[int]]:
    """The columns, under each way of storing them that leaves no bit unexplained."""
    if data.startswith(_PACKED_MARK):
        step = _PACKED_HEADER + _PACKED_CARD
        starts = range(len(_PACKED_MARK) + _PACKED_HEADER, len(data), step)
        yield _unpacked(b"".join(data[at : at + _PACKED_CARD] for at in starts))
        return
    pairs = list(zip(data[0::2], data[1::2], strict=False))
    for words in ([b << 8 | a for a, b in pairs], [a << 8 | b for a, b in pairs]):
        if not any(word & 0x000F for word in words):
            yield [word >> 4 for word in words]
        if not any(word & 0xF000 for word in words):
            yield words
    # Six rows to a byte. A seventh bit is parity, and an eighth marks the start of a card.
    yield [(upper & 0x3F) << 6 | lower & 0x3F for upper, lower in pairs]
    if len(data) % _PACKED_CARD == 0:
        yield _unpacked(data)


def _holes_of(text: str) -> list[int]:
    return [_HOLES[character] for character in text.ljust(CARD_COLUMNS)]


def _in_words(text: str, shift: int, order: Literal["little", "big"]) -> bytes:
    return b"".join((column << shift).to_bytes(2, order) for column in _holes_of(text))


def _in_halves(text: str, parity: int | None, mark: int) -> bytes:
    halves = [half for column in _holes_of(text) for half in divmod(column, 0x40)]
    if parity is not None:
        halves = [half | (_PARITIES[half] ^ parity) << 6 for half in halves]
    return bytes([halves[0] | mark, *halves[1:]])


def _packed(text: str) -> bytes:
    return bytes.fromhex("".join(f"{column:03x}" for column in _holes_of(text)))


def card_punches() -> Iterator[Callable[[str], bytes]]:
    """The inverse of each layout, for one card. A character with no holes raises KeyError."""
    for shift in (4, 0):
        yield partial(_in_words, shift=shift, order="little")
        yield partial(_in_words, shift=shift, order="big")
    for parity, mark in product((None, 1, 0), (0x80, 0)):
        yield partial(_in_halves, parity=parity, mark=mark)
    yield _packed


def _has_odd_parity(data: bytes) -> bool:
    """Whether these are six rows to a byte, with a blank's only bit the one for parity."""
    return b"\x40" * 4 in data and data.translate(_PARITIES).count(1) > 0.98 * len(data)


def _legibility(columns: Sequence[int]) -> float:
    """The share of the punched columns that hold a character."""
    punched = [column for column in columns if column]
    return sum(column in _CHARACTERS for column in punched) / len(punched) if punched else 0


def _digits(columns: Sequence[int]) -> int:
    return sum(_CHARACTERS.get(column, "") in tuple("0123456789.") for column in columns)


def column_binary_cards(data: bytes, source: object) -> list[str] | None:
    """The text of each card, if the file is a column-binary deck."""
    # Blank columns are zeros, and no text has so many together but UTF-32.
    odd_parity = _has_odd_parity(data[:_SAMPLE])
    if not odd_parity and b"\0" * 4 not in data.rstrip(b"\0"):
        return None
    if not any(_legibility(columns) > _LEGIBLE for columns in _layouts(data[:_SAMPLE])):
        return None
    layouts = [
        columns
        for columns in _layouts(data)
        # Text in UTF-16 also has many zero bytes, but no wholly blank columns.
        if _legibility(columns) > _LEGIBLE and 0 in columns and len(columns) >= CARD_COLUMNS
    ]
    if not layouts:
        return None
    columns = max(layouts, key=lambda columns: (_legibility(columns), _digits(columns)))
    if len(columns) % CARD_COLUMNS:
        raise InputError(
            f"{source}: is a column-binary deck, but its last card has only "
            f"{len(columns) % CARD_COLUMNS} columns. Copy the file again, whole and in binary mode."
        )
    if odd_parity and (at := data.translate(_PARITIES).find(0)) >= 0:
        card, place = divmod(at // 2, CARD_COLUMNS)
        raise InputError(
            f"{source}: card {card + 1}, column {place + 1}: this column-binary deck fails its "
            "parity check there, so a hole was misread. Read that card again."
        )
    for at in range(0, len(columns), CARD_COLUMNS):
        if columns[at] in _SEPARATORS and sum(map(bool, columns[at + 1 : at + CARD_COLUMNS])) <= 2:
            spelt = _SEPARATORS[columns[at]].ljust(CARD_COLUMNS)
            columns[at : at + CARD_COLUMNS] = [_HOLES[character] for character in spelt]
    for index, column in enumerate(columns):
        if column not in _CHARACTERS:
            card, place = divmod(index, CARD_COLUMNS)
            rows = "-".join(str(row) for row in _ROWS if column & _holes(row))
            raise InputError(
                f"{source}: card {card + 1}, column {place + 1}: this column-binary deck has the "
                f"punches {rows}, which are no character. Read that card again, or remove it if "
                "it is a separator or a compiled program."
            )
    text = "".join(_CHARACTERS[column] for column in columns)
    return [text[at : at + CARD_COLUMNS] for at in range(0, len(text), CARD_COLUMNS)]
