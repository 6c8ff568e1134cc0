"""Cards to statements: labels, continuations, comments, and the literals within."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pyboxjen._translator.syntax.refusals import left_out
from pyboxjen._translator.tree import SourceError
from pyboxjen.fortran import Card

MAX_CONTINUATIONS = 99
_WIDTH = 66
_END_OF_FILE = "\x1a"
"""CP/M's and DOS's mark. What follows it was left over in the disk's sector."""

_TABBED = re.compile(r"([ 0-9]{0,5})\t([1-9]?)")
_FORMAT = re.compile(r" *F *O *R *M *A *T *(?=\()", re.IGNORECASE)
_FORMAT_ELEMENT = re.compile(r"FORMAT\([A-GI-Z0-9,+*-]+\)=")
_LITERAL = re.compile(r"""['"]|[0-9][0-9 ]*[Hh]""")
_BEFORE_A_COUNT = re.compile(r"[(,/=*.+-]$")
_LENGTH_OF_A_TYPE = re.compile(r"(INTEGER|REAL|COMPLEX|LOGICAL|CHARACTER)\*")
_DIRECT_ACCESS = re.compile(r"(IF\(.*\))?(READ|WRITE|FIND)\([A-Z0-9$]+'")
_CDC_PROGRAM = re.compile(r" {6} *PROGRAM *\w+ *\(", re.IGNORECASE)
# What an 029 keypunch prints for the holes that an 026 punched.
_FROM_026 = str.maketrans("%<#&@", "()=+'")

Source = tuple[str, Sequence[Card]]
"""The name of a file, or "" for the job itself, and its cards."""


class Statement(NamedTuple):
    label: int
    text: str
    """In capitals and with no blanks. A literal stands as its index in `literals`: '0'."""
    literals: Sequence[str]
    place: str
    comments: Sequence[str]
    form: str = ""
    """What follows the word FORMAT, as punched."""


def has_cdc_program_card(cards: Sequence[Card]) -> bool:
    return any(_CDC_PROGRAM.match(card.text.expandtabs(6)) for card in cards)


def _fields(text: str) -> tuple[str, str, str]:
    """The label, the mark of continuation, and columns 7 to 72."""
    if tabbed := _TABBED.match(text):
        label, mark, rest = tabbed[1], tabbed[2], text[tabbed.end() :]
    else:
        label, mark, rest = text[:5], text[5:6].strip(" 0"), text[6:]
    return label.replace(" ", ""), mark, rest[:_WIDTH].replace("\t", " ").ljust(_WIDTH)


def _joined(source: Source) -> Iterator[tuple[int, str, str, tuple[str, ...]]]:
    """The label, text, place and comments of each statement. The last takes those after it."""
    name, cards = source
    punched = "".join(card.text[:72] for card in cards if card.text[:1] not in "Cc*")
    is_026 = "%" in punched and "(" not in punched
    label, place = 0, ""
    pieces: list[str] = []
    own: list[str] = []
    comments: list[str] = []
    for card in cards:
        text = card.text.translate(_FROM_026) if is_026 else card.text
        if text.startswith(_END_OF_FILE):
            break
        if not text[:72].strip():
            continue
        if text[0] in "Cc*$!":
            comments.append(text[1:72].rstrip())
            continue
        where = f"{name}, card {card.number}" if name else f"card {card.number}"
        digits, mark, body = _fields(text)
        if digits and not (digits.isascii() and digits.isdigit()):
            raise SourceError(
                f"{where}: columns 1 to 5 hold {digits!r}, which is no label. Begin a statement "
                "in column 7, and a comment with C."
            )
        if not mark:
            if pieces:
                yield label, "".join(pieces), place, tuple(own)
            label, place, pieces, own = int(digits or 0), where, [], []
        elif digits or not 0 < len(pieces) <= MAX_CONTINUATIONS:
            raise SourceError(
                f"{where}: column 6 marks a continuation, which can have no label, and must follow "
                f"a statement of at most {MAX_CONTINUATIONS} more cards. Check the columns."
            )
        pieces.append(body)
        own += comments
        comments = []
    if pieces:
        yield label, "".join(pieces), place, (*own, *comments)


def _squeezed(text: str) -> str:
    return text.replace(" ", "").upper()


def _without_literals(text: str, place: str) -> tuple[str, list[str]]:
    literals: list[str] = []
    squeezed, at = "", 0
    while found := _LITERAL.search(text, at):
        squeezed += _squeezed(text[at : found.start()])
        mark, at = found[0], found.end()
        if mark in "'\"":
            quoted = re.compile(f"((?:[^{mark}]|{mark}{mark})*+){mark}").match(text, at)
            if not quoted:
                raise SourceError(f"{place}: a literal is never closed. Add its {mark}.")
            literal, at = quoted[1].replace(2 * mark, mark), quoted.end()
        elif _BEFORE_A_COUNT.search(squeezed[-1:]) and not _LENGTH_OF_A_TYPE.fullmatch(squeezed):
            end = at + int(_squeezed(mark[:-1])[:9])
            if not at < end <= len(text):
                raise SourceError(
                    f"{place}: the count of {mark} does not fit. Count its text again."
                )
            literal, at = text[at:end], end
        else:
            squeezed += _squeezed(mark)
            continue
        squeezed += f"'{len(literals)}'"
        literals.append(literal or " ")
    return squeezed + _squeezed(text[at:]), literals


def statements(source: Source, cdc: bool) -> Iterator[Statement]:
    for label, punched, place, comments in _joined(source):
        word = _FORMAT.match(punched)
        if word and not _FORMAT_ELEMENT.match(_squeezed(punched)):
            yield Statement(label, "FORMAT", (), place, comments, punched[word.end() :].rstrip())
            continue
        if _DIRECT_ACCESS.match(_squeezed(punched)):
            refusal = left_out("direct access", "Keep the records in an array")
            raise SourceError(f"{place}: {refusal}")
        text, literals = _without_literals(punched, place)
        for piece in text.split("$") if cdc else [text]:
            yield Statement(label, piece, tuple(literals), place, comments)
            label, comments = 0, ()
