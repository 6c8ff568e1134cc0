"""Changing some cards of a file, and leaving its other bytes as they are."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from operator import methodcaller

from pyboxjen._cards.column_binary import card_punches
from pyboxjen._cards.deck import card_images
from pyboxjen._cards.records import guessed_encoding
from pyboxjen.errors import InputError
from pyboxjen.fortran import CARD_COLUMNS, Card

Edits = Mapping[int, Sequence[str]]
"""The cards, none or several, that take the place of the card with each number."""

_LINE_END = re.compile("(\r\r\n|\r\n|[\r\n\x85])")
# These keep a byte order mark as a character, so that it is written back as it was.
_MARKED = {
    b"\xff\xfe\0\0": "utf-32-le",
    b"\0\0\xfe\xff": "utf-32-be",
    b"\xff\xfe": "utf-16-le",
    b"\xfe\xff": "utf-16-be",
    b"\xef\xbb\xbf": "utf-8",
}


def edited_cards(cards: Sequence[Card], edits: Edits) -> list[str]:
    return [text for card in cards for text in edits.get(card.number, [card.text])]


def _in_lines(data: bytes, encoding: str, edits: Edits) -> bytes:
    text = data.decode(encoding)
    body = text.lstrip("\ufeff").rstrip("\x1a")
    pieces = _LINE_END.split(body)
    line_end = pieces[1] if len(pieces) > 1 else "\n"
    for number, texts in edits.items():
        at = 2 * (number - 1)
        padded = pieces[at].endswith(" ") or {len(line) for line in pieces[:-1:2]} == {CARD_COLUMNS}
        width = len(pieces[at]) if padded else 0
        pieces[at] = line_end.join(text.ljust(width) for text in texts)
        if not texts:
            pieces[at + 1 : at + 2] = [""]
    return text.replace(body, "".join(pieces), 1).encode(encoding)


def _in_records(
    data: bytes, cards: Sequence[Card], edits: Edits, width: int, image_of: Callable[[str], bytes]
) -> bytes:
    """The images are sought in turn, so that whatever frames them is passed over."""
    pieces, at = [], 0
    for card in cards[: max(edits)]:
        old = card.text.ljust(width)
        start = data.index(image := image_of(old), at)
        texts = edits.get(card.number, [card.text])
        pieces += [data[at:start], *(image_of(text.ljust(len(old))) for text in texts)]
        at = start + len(image)
    return b"".join(pieces) + data[at:]


def _attempts(
    data: bytes, encoding: str | None, cards: Sequence[Card], edits: Edits
) -> Iterator[Callable[[], bytes]]:
    """The edits, made as if the file had each form in turn."""
    marked = (name for mark, name in _MARKED.items() if data.startswith(mark))
    encoding = next(marked, None) or encoding or guessed_encoding(data, [])
    yield partial(_in_lines, data, encoding, edits)
    for width in (CARD_COLUMNS, 0):
        yield partial(_in_records, data, cards, edits, width, methodcaller("encode", encoding))
    for punch in card_punches():
        yield partial(_in_records, data, cards, edits, CARD_COLUMNS, punch)


def rewritten(data: bytes, encoding: str | None, file: int | None, edits: Edits) -> bytes | None:
    """The file with the edits made, or None if its form or its encoding cannot take them."""
    if not edits:
        return data
    cards, _ = card_images(data, "", encoding, file)
    wanted = edited_cards(cards, edits)
    for attempt in _attempts(data, encoding, cards, edits):
        try:
            changed = attempt()
            if [card.text for card in card_images(changed, "", encoding, file)[0]] == wanted:
                return changed
        except (InputError, ValueError, LookupError):
            continue
    return None
